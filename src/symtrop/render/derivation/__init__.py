"""A derivation as a document: which steps it has, and in what order."""

from symtrop.optimise.derivation import Derivation
from symtrop.render import document as doc
from symtrop.render.derivation import (
    cases,
    extras,
    forms,
    front,
    functions,
    solutions,
    star,
    stated,
    stated_front,
    stated_graph,
    stated_star,
    statement,
)
from symtrop.render.derivation.findings import Findings
from symtrop.render.derivation.presenter import (
    PaperPresenter,
    Presenter,
    StatedPresenter,
    Style,
    counted,
)


def derivation_document(findings: Findings, style: Style) -> doc.Document:
    """The statement comes first, but is made last: it explains the notation that was used."""
    if isinstance(findings.result, Derivation):
        return _published(PaperPresenter(findings, style))
    return _stated(StatedPresenter(findings, style))


def _published(presenter: PaperPresenter) -> doc.Document:
    two = presenter.problem.B is not None
    steps = [
        forms.radii(presenter),
        forms.box_terms(presenter),
        functions.mixed_sums(presenter),
        functions.g_and_h(presenter),
        front.front(presenter) if two else front.least_error(presenter),
        cases.cases(presenter),
        extras.choice(presenter),
        star.star(presenter),
        solutions.solutions(presenter),
        extras.comparison(presenter),
    ]
    goal = "The Pareto front of a bi-criteria problem" if two else "A one-criterion problem"
    title = f"{goal} with {presenter.alternatives}"
    return _document(presenter, title, [statement.problem(presenter), *steps])


def _stated(presenter: StatedPresenter) -> doc.Document:
    steps = [
        stated_graph.graph(presenter),
        stated_graph.conditions(presenter),
        stated_front.minima(presenter),
        stated_front.front(presenter),
        cases.cases(presenter),
        extras.choice(presenter),
        stated_star.star(presenter),
        solutions.solutions(presenter) if presenter.has_ratios else None,
        extras.comparison(presenter),
    ]
    count = len(presenter.errors)
    if presenter.is_rating:
        title = f"Rating {presenter.alternatives} by {counted(count, 'criterion', 'criteria')}"
    else:
        title = f"A problem with {counted(count, 'objective')} in {counted(presenter.n, 'unknown')}"
    return _document(presenter, title, [stated.problem(presenter), *steps])


def _document(presenter: Presenter, title: str, steps: list[doc.Step | None]) -> doc.Document:
    kept = tuple(filter(None, steps))
    return doc.Document(title, presenter.field, kept, presenter.style.ordinary)
