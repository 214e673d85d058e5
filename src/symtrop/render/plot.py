"""The front and the ratings along it, drawn with Matplotlib."""

import io
import math
import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from symtrop import work
from symtrop.algebra.expression import Expression, scalar
from symtrop.errors import DomainError, InputError
from symtrop.notation.latex import LatexWriter
from symtrop.optimise.derivation import Derivation
from symtrop.render.chart import XY, Axis, Chart
from symtrop.render.charts import front_chart, spans
from symtrop.render.plot_labels import MOST_BARS, MOST_LINES, PlotLabel, plot_labels

_SAMPLES = 90
_INK, _SHADE = "#1f4e79", "#dfe8f1"


def draw(result: Derivation, marks: Sequence[tuple[str, XY]] = ()) -> Any:
    """A Matplotlib figure that belongs to no window."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(
            'plots need Matplotlib: run `pip install ".[plot]"` in the symtrop folder'
        ) from None
    if result.problem.symbols:
        names = ", ".join(sorted(result.problem.symbols)[:8])
        raise DomainError(f"a plot needs numbers, but the problem has symbols: {names}")
    if result.front.kind == "empty":
        raise DomainError("the front is empty, so there is nothing to plot")
    chart = front_chart(result.front, marks)
    if chart is None and result.problem.B is not None:
        raise DomainError("the corners of the front are too large or too close together to draw")

    class NotebookFigure(Figure):
        def _repr_png_(self) -> bytes:
            return save(self, "png")

    figure = NotebookFigure(figsize=(10 if chart else 5.5, 4.2), layout="constrained")
    *left, right = figure.subplots(1, 2 if chart else 1, squeeze=False)[0]
    writer = LatexWriter(result.problem.semifield)
    if chart:
        _front(left[0], chart, writer)
    if chart and result.front.kind != "point":
        _ratings_along(right, result, chart.x, writer)
    else:
        _ratings_at_point(right, result)
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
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


def _scale(side: Any, axis: Axis, writer: LatexWriter) -> None:
    side.set_ticks([at for at, _ in axis.ticks], [f"${writer(label)}$" for _, label in axis.ticks])
    side.set_label_text(f"${writer(axis.name)}$")


def _front(axes: Any, chart: Chart, writer: LatexWriter) -> None:
    axes.fill(*zip(*chart.region, strict=True), color=_SHADE, linewidth=0, label="feasible")
    axes.plot(*zip(*chart.boundary, strict=True), color="0.5", linewidth=1)
    if len(chart.front) > 1:
        axes.plot(*zip(*chart.front, strict=True), color=_INK, linewidth=2.5, label="Pareto front")
    if chart.corners:
        label = "Pareto front" if len(chart.front) == 1 else None
        axes.plot(*zip(*chart.corners, strict=True), "o", color=_INK, markersize=5, label=label)
    for (name, point), marker in zip(chart.marks, "s^D", strict=False):
        axes.plot(*point, marker, fillstyle="none", markersize=9, label=name)
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high), title="Errors")
    _scale(axes.xaxis, chart.x, writer)
    _scale(axes.yaxis, chart.y, writer)
    axes.grid(linestyle=":", color="0.6")
    axes.legend(fontsize="small", loc="best")


def _footnote(axes: Any, labels: Sequence[PlotLabel]) -> None:
    if any(label.is_numbered for label in labels):
        note = "A number stands for a name that no installed font can draw."
        axes.figure.supxlabel(note, fontsize="x-small", x=0.99, ha="right")


def _ratings_along(axes: Any, result: Derivation, axis: Axis, writer: LatexWriter) -> None:
    pieces = spans(result.front)
    count = max(1, _SAMPLES // len(pieces) // (1 + result.problem.n // 8))
    alphas: list[Expression] = []
    for piece in pieces:
        assert piece.start is not None and piece.end is not None
        low, high = float(piece.start), float(piece.end)
        shares = [i / count for i in range(1, count)]
        between = [low + (high - low) * share for share in shares]
        if result.problem.semifield.is_times:
            between = [low * (high / low) ** share for share in shares]
        inside = (scalar(Fraction(f"{x:.6g}"), piece.start.semifield) for x in between)
        alphas += [piece.start, *(x for x in inside if piece.start < x < piece.end), piece.end]
    alphas = list(dict.fromkeys(alphas))
    vectors = [result.at(x).representative for x in work.track(alphas, "sampling the ratings")]
    lines = [
        axes.plot(
            list(map(float, alphas)), [float(x[i]) for x in vectors], "-" if i < 10 else "--"
        )[0]
        for i in range(result.problem.n)
    ]
    if len(lines) <= MOST_LINES:
        labels = plot_labels(result.problem)
        legend = axes.legend(
            lines,
            [" " + label.text for label in labels],
            fontsize="small",
            loc="center left",
            bbox_to_anchor=(1, 0.5),
            frameon=False,
        )
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(parse_math=label.is_math, fontfamily=label.families)
        _footnote(axes, labels)
    _scale(axes.xaxis, axis, writer)
    axes.set(title="One solution along the front", ylabel="rating")
    axes.grid(axis="x", linestyle=":", color="0.6")


def _ratings_at_point(axes: Any, result: Derivation) -> None:
    assert result.solutions is not None
    ratings = [float(x) for x in result.solutions.representative.entries]
    if not all(map(math.isfinite, ratings)):
        raise DomainError("the ratings are too large to draw")
    places = range(1, len(ratings) + 1)
    axes.barh(places, ratings, color=_INK)
    if len(ratings) <= MOST_BARS:
        labels = plot_labels(result.problem)
        axes.set_yticks(places, [label.text for label in labels], parse_math=False)
        for text, label in zip(axes.get_yticklabels(), labels, strict=True):
            text.set(parse_math=label.is_math, fontfamily=label.families)
        _footnote(axes, labels)
    axes.invert_yaxis()
    title = "The solution" if result.solutions.uniqueness else "One solution"
    axes.set(title=title, xlabel="rating")
