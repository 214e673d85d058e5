"""A derivation as a document: which steps it has, and in what order."""

from symtrop.render import document as doc
from symtrop.render.derivation import extras, forms, front, functions, solutions, star, statement
from symtrop.render.derivation.findings import Findings
from symtrop.render.derivation.presenter import Presenter, Style


def derivation_document(findings: Findings, style: Style) -> doc.Document:
    at = Presenter(findings, style)
    two = at.problem.B is not None
    steps = [
        forms.radii(at),
        forms.box_terms(at),
        functions.mixed_sums(at),
        functions.g_and_h(at),
        front.front(at) if two else front.least_error(at),
        front.cases(at),
        extras.compromise(at),
        star.star(at),
        solutions.solutions(at),
        extras.comparison(at),
    ]
    # The statement comes first, but it explains the notation that the other steps turn out to use.
    steps.insert(0, statement.problem(at))
    goal = "The Pareto front of a bi-criteria problem" if two else "A one-criterion problem"
    title = f"{goal} with {at.alternatives}"
    return doc.Document(title, at.field, tuple(filter(None, steps)), style.ordinary)
