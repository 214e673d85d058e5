"""A theorem for every size as a document: which steps it has, and in what order."""

from symtrop.optimise.theorem.derivation import MatrixForm
from symtrop.render import document as doc
from symtrop.render.theorem import results, statement, working
from symtrop.render.theorem.page import Page


def theorem_document(form: MatrixForm, full: bool, ordinary: bool) -> doc.Document:
    page = Page(form, full, ordinary)
    steps = [statement.problem(page)]
    if full:
        steps += [working.inequality(page), working.expansion(page)]
    steps += [results.errors(page), results.solutions(page)]
    goal = f"The {page.least} value" if len(form.errors) == 1 else "The Pareto front"
    title = f"{goal} and all solutions, for every size"
    return doc.Document(title, page.field, tuple(x for x in steps if x.blocks), ordinary)
