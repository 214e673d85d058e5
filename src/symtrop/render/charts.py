"""Lay out the picture of a front in numbers."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Piece
from symtrop.exact.constant import Constant
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.optimise.front import Front
from symtrop.render.chart import XY, Axis, Chart, Sketch, Tag
from symtrop.render.chart_scale import Scale, Tick, Value, is_drawable
from symtrop.render.chart_sketches import Corners, Marks, faces_sketch, parallel_sketch
from symtrop.render.chart_tags import Box, number, place_tags

_NAMES = (tree.Name("alpha"), tree.Name("beta"))
_GAPS = (0.125, 0.08)
"""The least distance between two labelled ticks, as a share of each axis."""
_SIZE = (210.0, 157.5)
"""The axes of a chart on a page, in points."""
_MOST_PAIRS = 6
"""Where more corners than this lack a tick, each corner is labelled with its number instead."""


def corner_chart(
    corners: Corners,
    faces: Sequence[Sequence[int]],
    names: Sequence[tree.Node],
    semifield: Semifield,
    marks: Marks = (),
    *,
    titles: Sequence[str | None] = (),
    logarithmic: bool = False,
) -> Chart | Sketch | None:
    """The picture of a front that is the union of its bounded faces.

    Two criteria give a curve, three the ``faces``, and more give parallel coordinates; only three
    read ``faces``. ``names`` are the errors' symbols, and ``titles`` the user's names for the
    criteria. Corners are numbered from 1 in the order given. None means that there is nothing to
    draw, or that floats cannot tell the corners apart.

    >>> field = Semifield.MAX_PLUS
    >>> corners = [[field.constant(x) for x in corner] for corner in [(0, 4), (4, 0)]]
    >>> corner_chart(corners, [(0, 1)], [tree.Name("alpha"), tree.Name("beta")], field).front
    ((0.0, 4.0), (4.0, 0.0))
    """
    if not corners or len(names) < 2:
        return None
    scale = Scale(semifield, logarithmic)
    marks = [(name, point) for name, point in marks if scale.can_place(point)]
    try:
        if len(names) == 2:
            knots = sorted(corners, key=lambda corner: corner[0])
            return _chart(knots, corners, names, marks, scale, is_open=(False, False))
        titles = titles or [None] * len(names)
        if len(names) == 3:
            return faces_sketch(corners, faces, names, titles, marks, scale)
        return parallel_sketch(corners, names, titles, marks, scale)
    except OverflowError:
        return None


def front_chart(front: Front, marks: Marks = (), logarithmic: bool = False) -> Chart | None:
    """As ``corner_chart``, for a front of two criteria whose ends may be open."""
    curve = front.curve
    if curve is None or front.kind == "empty" or front.corners is None:
        return None
    pairs = [(alpha, beta) for alpha, beta in front.corners if beta is not None]
    if curve.formula.symbols - {"alpha"} or any(x.symbols for pair in pairs for x in pair):
        return None
    pieces = spans(front)
    ends = [(pieces[0], pieces[0].start), *((piece, piece.end) for piece in pieces)]
    knots = _constants([(x, piece.formula.replace({"alpha": x})) for piece, x in ends if x])
    corners = _constants(pairs)
    if not knots:
        return None
    scale = Scale(front.semifield, logarithmic)
    marks = [(name, point) for name, point in marks if scale.can_place(point)]
    is_open = (front.alpha_max.is_top, front.alpha_min.is_zero)
    try:
        return _chart(knots, corners, _NAMES, marks, scale, is_open)
    except OverflowError:
        return None


def spans(front: Front) -> list[Piece]:
    """The pieces of the curve, with an open end cut off a little past the last corner."""
    assert front.curve is not None
    step = Expression.of_constant(front.semifield.step() ** 2, front.semifield)
    found = []
    for piece in front.curve.pieces:
        if piece.start is not None:
            found.append(replace(piece, end=piece.end or piece.start * step))
        elif piece.end is not None:
            found.append(replace(piece, start=piece.end / step))
        else:
            found.append(replace(piece, start=step**-1, end=step))
    return found


def _constants(pairs: Sequence[tuple[Expression, Expression]]) -> list[tuple[Constant, Constant]]:
    """The pairs that have a place on the axes: neither the zero nor its inverse has one."""
    found = [[None if x.is_top else x.simplify().constant for x in pair] for pair in pairs]
    return [(x, y) for x, y in found if x is not None and y is not None]


def _chart(
    knots: Corners,
    corners: Corners,
    names: Sequence[tree.Node],
    marks: Marks,
    scale: Scale,
    is_open: tuple[bool, bool],
) -> Chart | None:
    """``knots`` end the pieces. ``is_open`` says whether the front goes on along each axis."""

    def spot(point: Sequence[Value]) -> XY:
        return scale.position(point[0]), scale.position(point[1])

    line = [(x, y) for ends in pairwise(knots) if ends[0] != ends[1] for x, y in scale.path(*ends)]
    line = list(dict.fromkeys(line or [spot(knots[0])]))
    marked = tuple((name, spot(point)) for name, point in marks)
    points = [*line, *(point for _, point in marked)]
    ranges = [_range([point[k] for point in points], scale, is_open[k]) for k in (0, 1)]
    if not all(is_drawable(*ends) for ends in ranges):
        return None
    x, y = (
        Axis(names[k], *ranges[k], _ticks([c[k] for c in corners], *ranges[k], _GAPS[k], scale))
        for k in (0, 1)
    )
    far = (x.low, y.low) if scale.semifield.is_min else (x.high, y.high)
    first, last = (line[0][0], far[1]), (far[0], line[-1][1])
    boundary = list(line)
    if not is_open[1]:
        boundary.insert(0, first)
    if not is_open[0]:
        boundary.append(last)
    spots = tuple(map(spot, corners))
    chart = Chart(x, y, (first, *line, last, far), tuple(boundary), tuple(line), spots, marked)
    return replace(chart, tags=_tags(chart, corners, scale), is_logarithmic=scale.is_logarithmic)


def _range(positions: list[float], scale: Scale, is_open: bool) -> XY:
    span = scale.span(positions)
    near, far = 0.25 * span, 0.0 if is_open else 0.35 * span
    if scale.semifield.is_min:
        low, high = min(positions) - far, max(positions) + near
    else:
        low, high = min(positions) - near, max(positions) + far
    return max(low, 0.0) if scale.is_curved else low, high


def _ticks(
    exact: list[Constant], low: float, high: float, gap: float, scale: Scale
) -> tuple[Tick, ...]:
    ticks: list[Tick] = []

    def has_room(at: float) -> bool:
        return all(abs(at - other) > gap * (high - low) for other, _ in ticks)

    for value in [*exact[:1], *exact[:0:-1]]:  # The two ends have the first claim to a label.
        if has_room(scale.position(value)):
            ticks.append((scale.position(value), scale.label(value)))
    if len(ticks) < 2:  # One tick gives no scale, so add round numbers where there is room.
        for tick in scale.round_ticks(low, high):
            if has_room(tick[0]):
                ticks.append(tick)
    return tuple(sorted(ticks, key=lambda tick: tick[0]))


def _tags(chart: Chart, corners: Corners, scale: Scale) -> tuple[Tag, ...]:
    """Labels beside the corners whose two values are not both on the axes."""
    x, y = chart.x, chart.y
    per_x, per_y = _SIZE[0] / (x.high - x.low), _SIZE[1] / (y.high - y.low)

    def on_page(point: XY) -> XY:
        return (point[0] - x.low) * per_x, (point[1] - y.low) * per_y

    def on_axes(point: XY) -> XY:
        return x.low + point[0] / per_x, y.low + point[1] / per_y

    wanted: list[tuple[tree.Node, XY, XY]] = []
    for corner, spot in zip(corners, chart.corners, strict=True):
        if spot[0] not in dict(x.ticks) or spot[1] not in dict(y.ticks):
            pair = tree.Row(tuple(map(scale.label, corner)))
            wanted.append((pair, on_page(spot), (3.4 * scale.length(pair), 12)))
    dots = list(map(on_page, chart.corners))
    if len(wanted) > _MOST_PAIRS:
        wanted = [(number(at), dot, (10, 8)) for at, dot in enumerate(dots)]
    dots += [on_page(point) for _, point in chart.marks]
    frame = Box(_SIZE[0] / 2, _SIZE[1] / 2, _SIZE[0] / 2, _SIZE[1] / 2)
    tags = place_tags(wanted, dots, [tuple(map(on_page, chart.boundary))], frame)
    return tuple(Tag(t.content, on_axes(t.at), tuple(map(on_axes, t.leader))) for t in tags)
