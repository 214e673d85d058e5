"""A derivation as a document: which steps it has, and in what order."""

from symtrop.render import document as doc
from symtrop.render.derivation import extras, forms, front, functions, solutions, star, statement
from symtrop.render.derivation.findings import Findings
from symtrop.render.derivation.presenter import Presenter, Style


def derivation_document(findings: Findings, style: Style) -> doc.Document:
    presenter = Presenter(findings, style)
    two = presenter.problem.B is not None
    steps = [
        forms.radii(presenter),
        forms.box_terms(presenter),
        functions.mixed_sums(presenter),
        functions.g_and_h(presenter),
        front.front(presenter) if two else front.least_error(presenter),
        front.cases(presenter),
        extras.compromise(presenter),
        star.star(presenter),
        solutions.solutions(presenter),
        extras.comparison(presenter),
    ]
    # The statement comes first, but it explains the notation that the other steps turn out to use.
    steps.insert(0, statement.problem(presenter))
    goal = "The Pareto front of a bi-criteria problem" if two else "A one-criterion problem"
    title = f"{goal} with {presenter.alternatives}"
    return doc.Document(title, presenter.field, tuple(filter(None, steps)), style.ordinary)
