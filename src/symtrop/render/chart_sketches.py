"""Flat pictures of fronts with three criteria or more. Lengths are in points."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from symtrop.exact.constant import Constant
from symtrop.notation.tree import Node
from symtrop.render.chart import XY, Line, Sketch, Tag, Text
from symtrop.render.chart_scale import Scale, Tick, Value, is_drawable
from symtrop.render.chart_tags import Box, number, place_tags

Corners = Sequence[Sequence[Constant]]
Marks = Sequence[tuple[str, Sequence[Value]]]

MOST_NUMBERED_DOTS, MOST_NUMBERED_LINES, MOST_LINES = 80, 40, 400
_TITLE_LENGTH = 18
_ORIGIN = (178.0, 135.0)
_ARMS = ((-122.0, -62.0), (142.0, -50.0), (0.0, 145.0))
"""The three axes on the page, seen from the feasible side."""


class _Ruler:
    """One axis, on which the best value is at 0 and the worst at 1, but for a margin."""

    def __init__(self, values: Sequence[Value], scale: Scale, margin: float) -> None:
        self.scale = scale
        positions = list(map(scale.position, values))
        span, middle = scale.span(positions), (min(positions) + max(positions)) / 2
        self.low, self.high = middle - (0.5 + margin) * span, middle + (0.5 + margin) * span
        if scale.is_curved:
            self.low = max(self.low, 0.0)

    def share(self, position: float) -> float:
        share = (position - self.low) / (self.high - self.low)
        return 1 - share if self.scale.semifield.is_min else share

    def ticks(self) -> list[Tick]:
        return [(self.share(at), x) for at, x in self.scale.round_ticks(self.low, self.high)]


def _rulers(corners: Corners, marks: Marks, scale: Scale, margin: float) -> list[_Ruler] | None:
    columns = zip(*corners, *(point for _, point in marks), strict=True)
    rulers = [_Ruler(column, scale, margin) for column in columns]
    return rulers if all(is_drawable(ruler.low, ruler.high) for ruler in rulers) else None


def faces_sketch(
    corners: Corners,
    faces: Sequence[Sequence[int]],
    names: Sequence[Node],
    titles: Sequence[str | None],
    marks: Marks,
    scale: Scale,
) -> Sketch | None:
    """The faces in a box. No point of a front dominates another, so none hides another here."""
    rulers = _rulers(corners, marks, scale, margin=0.08)
    if rulers is None:
        return None

    def shares(positions: Sequence[float]) -> list[float]:
        return [ruler.share(at) for ruler, at in zip(rulers, positions, strict=True)]

    def path(start: int, end: int) -> Line:
        return tuple(_project(shares(p)) for p in scale.path(corners[start], corners[end]))

    spots = [shares(list(map(scale.position, corner))) for corner in corners]
    levels = [list(map(scale.level, corner)) for corner in corners]
    edges: dict[tuple[int, int], Line] = {}
    shaded = []
    for face in faces:
        ring = _in_turn(face, levels)
        pairs = list(pairwise([*ring, ring[0]]))
        edges.update({(min(pair), max(pair)): path(*pair) for pair in pairs if len(ring) > 1})
        if len(ring) > 2:
            outline = tuple(point for pair in pairs for point in path(*pair)[1:])
            shaded.append((outline, _shade([spots[at] for at in ring])))
    axes, texts = _box(rulers, names, titles)
    guides: list[Line] = []
    dots = list(map(_project, spots))
    marked = [(name, _project(shares(list(map(scale.position, p))))) for name, p in marks]
    description = "The faces of the front, seen from the feasible side."
    if not shaded:
        description = "The front, which has no face of two dimensions."
    tags: list[Tag] = []
    if len(corners) <= MOST_NUMBERED_DOTS:
        description += " Its corners are numbered, and a dotted line joins each to the floor."
        guides += [(_project(spot), _project([*spot[:2], 0])) for spot in spots]
        wanted = [(number(at), dot, (10.0, 8.0)) for at, dot in enumerate(dots)]
        obstacles = [*dots, *(point for _, point in marked)]
        tags = place_tags(wanted, obstacles, [*edges.values(), *axes], Box(188, 160, 132, 128))
    else:
        description += f" Its {len(corners):,} corners are too many to number."
    return Sketch(
        width=380,
        height=292,
        description=description + _on_axes(scale),
        axes=tuple(axes),
        texts=tuple(texts),
        edges=tuple(edges.values()),
        tags=tuple(tags),
        marks=tuple((name, (point,)) for name, point in marked),
        guides=tuple(guides),
        faces=tuple(shaded),
        dots=tuple(dots),
    )


def _project(shares: Sequence[float]) -> XY:
    x, y = (sum(share * arm[k] for share, arm in zip(shares, _ARMS, strict=True)) for k in (0, 1))
    return _ORIGIN[0] + x, _ORIGIN[1] + y


def _in_turn(face: Sequence[int], levels: Sequence[Sequence[float]]) -> list[int]:
    """The corners of a convex face, in their order round it."""
    flat = {at: (levels[at][0] - levels[at][2], levels[at][1] - levels[at][2]) for at in face}
    x, y = (fmean(point[k] for point in flat.values()) for k in (0, 1))
    return sorted(face, key=lambda at: math.atan2(flat[at][1] - y, flat[at][0] - x))


def _shade(ring: Sequence[Sequence[float]]) -> float:
    """A face is lightest where it is level, and darkest where it faces the second axis."""
    pairs = list(pairwise([*ring, ring[0]]))
    normal = [
        abs(sum(p[k - 2] * q[k - 1] - p[k - 1] * q[k - 2] for p, q in pairs)) for k in range(3)
    ]
    return (normal[0] / 2 + normal[1]) / (sum(normal) or 1)


def _box(
    rulers: Sequence[_Ruler], names: Sequence[Node], titles: Sequence[str | None]
) -> tuple[list[Line], list[Text]]:
    """The floor and the two far walls: their edges, the ticks, and the labels."""
    walls = [[(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 0), (0, 0, 1)]]
    walls.append([(1, 0, 0), (1, 0, 1), (0, 0, 1), (0, 1, 1), (0, 1, 0)])
    axes: list[Line] = [tuple(map(_project, wall)) for wall in walls]
    texts = []
    # For each axis: the edge of the box that bears its ticks, and the way that they point.
    bearers = [((0, 1, 0), (0.94, -0.33)), ((1, 0, 0), (-0.89, -0.45)), ((1, 0, 0), (-1.0, 0.0))]
    for r, (start, (dx, dy)) in enumerate(bearers):
        for share, label in rulers[r].ticks():
            x, y = _project([share if k == r else start[k] for k in range(3)])
            axes.append(((x, y), (x + 3 * dx, y + 3 * dy)))
            texts.append(Text(label, (x + 5 * dx, y + 10 * dy), "left" if dx > 0 else "right"))
    for name, title, (x, y) in zip(names, titles, [(296, 26), (92, 24), (38, 252)], strict=True):
        texts.append(Text(name, (x, y)))
        if title:
            texts.append(Text(_short(title), (x, y - 10)))
    return axes, texts


def parallel_sketch(
    corners: Corners,
    names: Sequence[Node],
    titles: Sequence[str | None],
    marks: Marks,
    scale: Scale,
) -> Sketch | None:
    """One upright axis for each criterion, and one line across them for each corner."""
    rulers = _rulers(corners, marks, scale, margin=0.0)
    if rulers is None:
        return None
    is_numbered = len(corners) <= MOST_NUMBERED_LINES
    height = max(170.0, 7.5 * len(corners)) if is_numbered else 190.0
    step = max(46.0, 330 / (len(names) - 1))
    left, floor = 44.0, 66.0 if any(titles) else 30.0

    def line(point: Sequence[Value]) -> Line:
        shares = (ruler.share(scale.position(x)) for ruler, x in zip(rulers, point, strict=True))
        return tuple((left + step * r, floor + height * share) for r, share in enumerate(shares))

    axes: list[Line] = []
    texts, shown = [], set()
    for r, column in enumerate(zip(*corners, strict=True)):
        x, positions = left + step * r, list(map(scale.position, column))
        axes.append(((x, floor - 3), (x, floor + height + 3)))
        extremes = [positions.index(min(positions)), positions.index(max(positions))]
        shown.update(extremes)
        if scale.semifield.is_min:
            extremes.reverse()
        for at, share, offset in zip(extremes, (0, 1), (-11, 11), strict=True):
            reached = rulers[r].share(positions[at])
            axes.append(((x - 3, floor + height * reached), (x + 3, floor + height * reached)))
            label = scale.label(column[at], longest=10)
            if abs(reached - share) < 1e-6:
                texts.append(Text(label, (x, floor + height * share + offset)))
            elif share == 0 or extremes[0] != extremes[1]:
                texts.append(Text(label, (x + 4, floor + height * reached + offset / 2), "left"))
        texts.append(Text(names[r], (x, floor - 24)))
        if title := titles[r]:
            texts.append(Text(_short(title), (x + 6, floor - 33), "right", angle=25))
    description = "The corners of the front in parallel coordinates: each line is one corner."
    stride = math.ceil(len(corners) / MOST_LINES)
    shown.update(range(0, len(corners), stride))
    if stride > 1:
        description += (
            f" Of the {len(corners):,} corners {len(shown)} are drawn, with the extreme ones."
        )
    lines = [line(corners[at]) for at in sorted(shown)]
    return Sketch(
        width=left + step * (len(names) - 1) + 36,
        height=floor + height + 20,
        description=description + " Each axis has a scale of its own." + _on_axes(scale),
        axes=tuple(axes),
        texts=tuple(texts),
        edges=tuple(lines),
        tags=_numbers([line[0] for line in lines], floor, height) if is_numbered else (),
        marks=tuple((name, line(point)) for name, point in marks),
        edge_width=0.5 if is_numbered else 0.15,
    )


def _numbers(starts: Sequence[XY], floor: float, height: float) -> tuple[Tag, ...]:
    """A column of the corners' numbers, evenly spaced, each with a leader to its line."""
    order = sorted(range(len(starts)), key=lambda at: starts[at][1])
    tags = {}
    for rank, at in enumerate(order):
        x, y = starts[at][0], floor + height * (rank + 0.5) / len(order)
        tags[at] = Tag(number(at), (x - 36, y), (starts[at], (x - 30, y)))
    return tuple(tags[at] for at in range(len(starts)))


def _short(title: str) -> str:
    return title if len(title) <= _TITLE_LENGTH else title[: _TITLE_LENGTH - 1] + "…"


def _on_axes(scale: Scale) -> str:
    return " The axes are logarithmic." if scale.is_logarithmic else ""
