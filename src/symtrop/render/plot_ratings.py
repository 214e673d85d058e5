"""Ratings on Matplotlib's axes: as bars at one point, or as lines along a front."""

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

from symtrop import work
from symtrop.algebra.expression import Expression, scalar
from symtrop.errors import DomainError
from symtrop.exact.constant import Constant
from symtrop.notation.latex import LatexWriter
from symtrop.optimise.analysis import AnyAnalysis
from symtrop.optimise.front import Front
from symtrop.render.chart import Axis
from symtrop.render.chart_scale import Scale
from symtrop.render.charts import spans
from symtrop.render.numbers import decimal
from symtrop.render.plot_fronts import INK, label_axis
from symtrop.render.plot_labels import MOST_BARS, MOST_LINES, PlotLabel, labels_of, plot_labels

_SAMPLES = 90
_SIX_DIGITS = Context(prec=6, Emax=MAX_EMAX, Emin=MIN_EMIN)
_WIDE = Context(prec=20, Emax=MAX_EMAX, Emin=MIN_EMIN)
_PLAIN_DIGITS = 100
"""Ratings beyond this power of ten, either way, are drawn in units of a power of ten."""
_VISIBLE = 0.005
"""A bar shorter than this share of the longest has its value written beside it."""


def draw_bars(axes: Any, ratings: Sequence[Expression], names: Sequence[str], title: str) -> None:
    values = list(map(_decimal, ratings))
    lengths, axis_name = _in_units(values)
    places = range(1, len(ratings) + 1)
    axes.barh(places, lengths, color=INK)
    notes, least = [], _VISIBLE * max(map(abs, lengths))
    short = [i for i, value in enumerate(values) if value and abs(lengths[i]) < least]
    if len(ratings) <= MOST_BARS:
        labels = labels_of(names)
        axes.set_yticks(places, [label.text for label in labels], parse_math=False)
        notes += _set_fonts(axes.get_yticklabels(), labels)
        for i in short:
            beside = {"xytext": (3, 0), "textcoords": "offset points", "va": "center"}
            axes.annotate(f"${decimal(values[i]).latex}$", (0, places[i]), **beside)
    elif short:
        notes.append(f"{len(short)} of the bars are too short to see.")
    _footnote(axes, notes)
    axes.invert_yaxis()
    axes.set(title=title, xlabel=axis_name)


def draw_lines(axes: Any, result: AnyAnalysis, axis: Axis, scale: Scale) -> None:
    """One solution at each of many points of a front of two criteria."""
    n, writer = result.problem.n, LatexWriter(scale.semifield)
    alphas = _samples(result, scale)
    vectors = [result.at(x).representative for x in work.track(alphas, "sampling the ratings")]
    ratings = [x for vector in vectors for x in vector.entries]
    notes = []
    if scale.is_logarithmic:
        heights, axis_name = [scale.level(_constant(x)) for x in ratings], "rating"
        margin = scale.span(heights) / 20
        ticks = scale.round_ticks(min(heights) - margin, max(heights) + margin)
        axes.set_yticks([at for at, _ in ticks], [f"${writer(label)}$" for _, label in ticks])
    else:
        heights, axis_name = _in_units(list(map(_decimal, ratings)))
        if scale.is_curved and min(heights) < 1e-6 * max(heights):
            notes.append("Some ratings are too small to tell from 0 on this axis.")
    positions = [scale.position(_constant(alpha)) for alpha in alphas]
    lines = [axes.plot(positions, heights[i::n], "-" if i < 10 else "--")[0] for i in range(n)]
    if n <= MOST_LINES:
        labels = plot_labels(result.problem)
        # Matplotlib hides a line whose label starts with an underscore, so each gets a space.
        texts = [" " + label.text for label in labels]
        beside = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False}
        legend = axes.legend(lines, texts, fontsize="small", **beside)
        notes += _set_fonts(legend.get_texts(), labels)
    _footnote(axes, notes)
    label_axis(axes.xaxis, axis, writer)
    axes.set(title="One solution along the front", ylabel=axis_name)
    axes.grid(axis="x", linestyle=":", color="0.6")


def _samples(result: AnyAnalysis, scale: Scale) -> list[Expression]:
    """The ends of the pieces, and short decimals between them."""
    assert isinstance(result.front, Front)
    pieces = spans(result.front)
    count = max(1, _SAMPLES // len(pieces) // (1 + result.problem.n // 8))
    alphas: list[Expression] = []
    for piece in pieces:
        assert piece.start is not None and piece.end is not None
        low, high = scale.level(_constant(piece.start)), scale.level(_constant(piece.end))
        between = [Decimal(low + (high - low) * i / count) for i in range(1, count)]
        if scale.semifield.is_times:
            between = [_WIDE.power(10, level) for level in between]
        inside = (scalar(Fraction(_SIX_DIGITS.plus(x)), scale.semifield) for x in between)
        alphas += [piece.start, *(x for x in inside if piece.start < x < piece.end), piece.end]
    return list(dict.fromkeys(alphas))


def _constant(value: Expression) -> Constant:
    constant = None if value.is_top else value.simplify().constant
    if constant is None:
        raise DomainError("a value that is infinite, or the zero of the semifield, cannot be drawn")
    return constant


def _decimal(value: Expression) -> Decimal:
    return value.semifield.decimal(_constant(value))


def _in_units(values: Sequence[Decimal]) -> tuple[list[float], str]:
    """Floats that are safe to draw, and the name of their axis."""
    power = max((value.adjusted() for value in values if value), default=0)
    if abs(power) <= _PLAIN_DIGITS:
        return list(map(float, values)), "rating"
    scaled = [float(_WIDE.scaleb(value, -power)) for value in values]
    return scaled, f"rating, in units of $10^{{{power}}}$"


def _set_fonts(texts: Sequence[Any], labels: Sequence[PlotLabel]) -> list[str]:
    """Give each text the fonts that its name needs, and return a note if one has none."""
    for text, label in zip(texts, labels, strict=True):
        text.set(parse_math=label.is_math, fontfamily=label.families)
    if any(label.is_numbered for label in labels):
        return ["A number stands for a name that no installed font can draw."]
    return []


def _footnote(axes: Any, notes: Sequence[str]) -> None:
    if notes:
        axes.figure.supxlabel(" ".join(notes), fontsize="x-small", x=0.99, ha="right")
