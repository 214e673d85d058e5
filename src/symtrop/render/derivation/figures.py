"""The picture of a front in numbers, for a page or for Matplotlib."""

from collections.abc import Iterator
from typing import Any

from symtrop.errors import DomainError
from symtrop.notation import tree
from symtrop.optimise.front import Front
from symtrop.optimise.principles import LEXICOGRAPHIC_MAX_ORDERING
from symtrop.render import document as doc
from symtrop.render.chart import Chart, Sketch
from symtrop.render.charts import corner_chart, front_chart
from symtrop.render.derivation.findings import Findings
from symtrop.render.derivation.presenter import Presenter


def chart_of(findings: Findings, titles: list[str | None]) -> Chart | Sketch | None:
    """None where there is nothing to draw. ``titles`` name the criteria."""
    result, front = findings.result, findings.result.front
    if isinstance(front, Front):
        return front_chart(front, findings.marks, findings.log_axes)
    if front.kind != "surface" or front.corners is None or front.faces is None:
        return None
    return corner_chart(
        [[error.constant for error in corner if error.constant] for corner in front.corners],
        front.faces,
        list(map(tree.Name, result.errors)),
        front.semifield,
        findings.marks,
        titles=titles,
        logarithmic=findings.log_axes,
    )


def figure(presenter: Presenter) -> Iterator[doc.Block]:
    """The figure of a full derivation in LaTeX, and the sentence that points to it."""
    if not (presenter.style.latex and presenter.full):
        return
    titles = [x if x and presenter.can_show(x) else None for x in presenter.problem.criteria]
    if chart := chart_of(presenter.findings, titles):
        yield presenter.say("{} shows the front.", doc.Reference("fig:front", "The figure"))
        yield doc.Figure(chart, _caption(presenter, chart), "fig:front")


def _caption(presenter: Presenter, chart: Chart | Sketch) -> doc.Phrase:
    if isinstance(chart, Sketch):
        return (chart.description,)
    what = "a single point" if presenter.result.front.kind == "point" else "the thick line"
    text = f" are shaded, and the Pareto front is {what}."
    if chart.is_logarithmic:
        text += " The axes are logarithmic."
    return "The feasible pairs ", tree.Row(tuple(presenter.errors)), text


def plot(findings: Findings) -> Any:
    """A Matplotlib figure. From three criteria on, it shows the ratings at one point."""
    from symtrop.render.plot import draw, draw_chart
    from symtrop.render.plot_labels import names_of

    result, problem = findings.result, findings.result.problem
    if isinstance(result.front, Front) or problem.symbols or result.front.kind == "empty":
        return draw(result, findings.marks, findings.log_axes)
    if result.front.kind == "open":
        raise DomainError("an error has no least value, so the front is unbounded and is not drawn")
    found, title = None, "A solution at the marked point"
    if findings.chosen:
        found = findings.solutions
    if found is None:
        found = result.at(result.choose(LEXICOGRAPHIC_MAX_ORDERING))
        title = "A lexicographic max-ordering solution"
    chart = chart_of(findings, list(problem.criteria))
    title = title if chart else "One solution"
    return draw_chart(
        chart, problem.semifield, found.representative.entries, names_of(problem), title
    )
