"""The front and the ratings along it, drawn with Matplotlib."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

from symtrop.algebra.expression import Expression
from symtrop.errors import DomainError, InputError
from symtrop.exact.semifield import Semifield
from symtrop.notation.latex import LatexWriter
from symtrop.optimise.analysis import AnyAnalysis
from symtrop.optimise.front import Front
from symtrop.render import plot_fronts, plot_ratings
from symtrop.render.chart import Chart, Sketch
from symtrop.render.chart_scale import Scale
from symtrop.render.chart_sketches import Marks
from symtrop.render.charts import front_chart
from symtrop.render.plot_labels import names_of

UNDRAWABLE = "the corners of the front are too large or too close together to draw"


def draw(result: AnyAnalysis, marks: Marks = (), logarithmic: bool = False) -> Any:
    """A Matplotlib figure that belongs to no window."""
    problem = result.problem
    if problem.symbols:
        names = ", ".join(sorted(problem.symbols)[:8])
        raise DomainError(f"a plot needs numbers, but the problem has symbols: {names}")
    if result.front.kind == "empty":
        raise DomainError("the front is empty, so there is nothing to plot")
    assert isinstance(result.front, Front)
    chart = front_chart(result.front, marks, logarithmic)
    if chart is None and len(result.errors) == 2:
        raise DomainError(UNDRAWABLE)
    if chart and result.front.kind != "point":
        figure, (left, right) = _figure([5, 5], 4.2)
        plot_fronts.draw_chart(left, chart, LatexWriter(problem.semifield))
        plot_ratings.draw_lines(right, result, chart.x, Scale(problem.semifield, logarithmic))
        return figure
    assert result.solutions is not None
    title = "The solution" if result.solutions.uniqueness else "One solution"
    ratings = result.solutions.representative.entries
    return draw_chart(chart, problem.semifield, ratings, names_of(problem), title)


def draw_chart(
    chart: Chart | Sketch | None,
    semifield: Semifield,
    ratings: Sequence[Expression] = (),
    names: Sequence[str] = (),
    title: str = "One solution",
) -> Any:
    """A figure of a front, of ``ratings`` as bars with these ``names`` and ``title``, or of both.

    >>> import symtrop as st
    >>> figure = draw_chart(None, Semifield.MAX_TIMES, [st.scalar(1), st.scalar(3)], ["a", "b"])
    >>> [float(bar.get_width()) for bar in figure.axes[0].patches]
    [1.0, 3.0]
    """
    if chart is None and not ratings:
        raise DomainError(UNDRAWABLE)
    writer = LatexWriter(semifield)
    widths, height = [5.0 if chart else 5.5], 4.2
    if isinstance(chart, Sketch):
        widths, height = [chart.width / 54], chart.height / 54 + 0.6
    if chart and ratings:
        widths.append(5.0 if isinstance(chart, Chart) else 3.5)
    figure, panels = _figure(widths, height)
    if isinstance(chart, Sketch):
        plot_fronts.draw_sketch(panels[0], chart, writer)
    elif chart:
        plot_fronts.draw_chart(panels[0], chart, writer)
    if ratings:
        names = names or [str(i + 1) for i in range(len(ratings))]
        plot_ratings.draw_bars(panels[-1], ratings, names, title)
    return figure


def save(figure: Any, kind: str) -> bytes:
    """``figure`` as the bytes of a PNG or SVG file."""
    import matplotlib

    stream = io.BytesIO()
    with warnings.catch_warnings(), matplotlib.rc_context({"svg.hashsalt": "symtrop"}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(
            stream, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None
        )
    return stream.getvalue()


def _figure(widths: Sequence[float], height: float) -> tuple[Any, list[Any]]:
    """A figure with one panel for each width, in inches."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(
            'plots need Matplotlib: run `pip install ".[plot]"` in the symtrop folder'
        ) from None

    class NotebookFigure(Figure):
        def _repr_png_(self) -> bytes:
            return save(self, "png")

    figure = NotebookFigure(figsize=(sum(widths), height), layout="constrained")
    panels = list(figure.subplots(1, len(widths), squeeze=False, width_ratios=widths)[0])
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, panels
