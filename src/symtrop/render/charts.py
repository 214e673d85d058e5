"""Lay out the picture of a front in numbers."""

import math
from collections.abc import Sequence
from dataclasses import replace

from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Piece
from symtrop.exact import monomial
from symtrop.notation import tree
from symtrop.notation.plain import TerminalWriter
from symtrop.optimise.front import Front
from symtrop.render.chart import XY, Axis, Chart
from symtrop.render.numbers import rounded

_SAMPLES = 16
_LABEL_LENGTH = 14
_GAPS = (0.125, 0.08)
"""The least distance between two labelled ticks, as a share of each axis."""


def front_chart(front: Front, marks: Sequence[tuple[str, XY]] = ()) -> Chart | None:
    """None where there is nothing to draw, or floats cannot tell the corners apart."""
    curve = front.curve
    if curve is None or front.kind == "empty" or front.corners is None:
        return None
    corners = [(alpha, beta) for alpha, beta in front.corners if beta is not None]
    if curve.formula.symbols - {"alpha"} or any(x.symbols for pair in corners for x in pair):
        return None
    try:
        line = [point for piece in spans(front) for point in _trace(piece)]
        points = [*line, *(point for _, point in marks)]
        x, y = (_axis(k, [p[k] for p in points], [c[k] for c in corners], front) for k in (0, 1))
    except (OverflowError, ZeroDivisionError, ValueError):
        return None
    if not all(
        math.isfinite(a.high - a.low) and a.high - a.low > 1e-9 * abs(a.high) for a in (x, y)
    ):
        return None
    far = (x.low, y.low) if front.semifield.is_min else (x.high, y.high)
    boundary = [*[(line[0][0], far[1])] * (not front.alpha_min.is_zero), *line]
    boundary += [(far[0], line[-1][1])] * (not front.alpha_max.is_top)
    region = ((line[0][0], far[1]), *line, (far[0], line[-1][1]), far)
    spots = tuple((float(alpha), float(beta)) for alpha, beta in corners)
    return Chart(x, y, region, tuple(boundary), tuple(dict.fromkeys(line)), spots, tuple(marks))


def spans(front: Front) -> list[Piece]:
    """The pieces of the curve, with an open end cut off a little past the last corner."""
    assert front.curve is not None
    step = Expression.of_constant(front.semifield.step() ** 2, front.semifield)
    found = []
    for piece in front.curve.pieces:
        start = piece.start or (piece.end or step) / step ** (1 if piece.end else 2)
        found.append(
            replace(piece, start=start, end=piece.end or (start * step if piece.start else step))
        )
    return found


def _trace(piece: Piece) -> list[XY]:
    assert piece.start is not None and piece.end is not None
    ((key, _),) = piece.formula.num.items()
    slope = float(monomial.exponents(key).get("alpha", 0))
    first, last = float(piece.start), float(piece.end)
    level = float(piece.formula.replace({"alpha": piece.start}))
    if not piece.formula.semifield.is_times:
        return [(first, level), (last, level + slope * (last - first))]
    ratios = ((last / first) ** (i / _SAMPLES) for i in range(_SAMPLES + 1))
    return [(first * ratio, level * ratio**slope) for ratio in ratios]


def _axis(k: int, values: list[float], exact: list[Expression], front: Front) -> Axis:
    low, high = min(values), max(values)
    span = high - low or (abs(high) / 2 if front.semifield.is_times else 2.0)
    near, far = 0.25 * span, 0.35 * span
    is_open = front.alpha_max.is_top if k == 0 else front.alpha_min.is_zero
    far = 0.0 if is_open else far
    low, high = (low - far, high + near) if front.semifield.is_min else (low - near, high + far)
    low = max(low, 0.0) if front.semifield.is_times else low
    ticks: list[tuple[float, tree.Node]] = []
    for value in [*exact[:1], *exact[:0:-1]]:  # The two ends have the first claim to a label.
        if all(abs(float(value) - at) > _GAPS[k] * (high - low) for at, _ in ticks):
            ticks.append((float(value), _label(value)))
    if len(ticks) < 2:  # One tick gives no scale, so add round numbers where there is room.
        unit = 10.0 ** math.floor(math.log10((high - low) / 3))
        unit *= next(times for times in (1, 2, 5, 10) if (high - low) / (unit * times) <= 5)
        for at in (unit * i for i in range(math.ceil(low / unit), math.floor(high / unit) + 1)):
            if all(abs(at - other) > _GAPS[k] * (high - low) for other, _ in ticks):
                ticks.append((at, tree.Literal(f"{at:.10g}", f"{at:.10g}")))
    return Axis(
        tree.Name(("alpha", "beta")[k]), low, high, tuple(sorted(ticks, key=lambda t: t[0]))
    )


def _label(value: Expression) -> tree.Node:
    node = value.layout()
    if len(TerminalWriter(value.semifield)(node)) <= _LABEL_LENGTH:
        return node
    near = rounded(value)
    assert isinstance(near, tree.Literal)
    return tree.Literal(r"{\approx}" + near.latex, "≈" + near.text)
