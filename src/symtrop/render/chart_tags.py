"""Find room for the label of every corner. Lengths are in points."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from symtrop.notation import tree
from symtrop.render.chart import XY, Line, Tag

_DOT = 3.0
_GAPS = (0, 6, 13, 21, 30, 40, 52, 66, 82, 100, 125)
_TURNS = 16


class Box(NamedTuple):
    x: float
    y: float
    half_width: float
    half_height: float

    def holds(self, point: XY) -> bool:
        x, y = point
        return abs(x - self.x) < self.half_width and abs(y - self.y) < self.half_height

    def meets(self, other: "Box") -> bool:
        return (
            abs(other.x - self.x) < self.half_width + other.half_width
            and abs(other.y - self.y) < self.half_height + other.half_height
        )


def number(position: int) -> tree.Node:
    """The label of the corner at ``position``, counted from 1 as in a table of corners."""
    return tree.Literal(str(position + 1), str(position + 1))


def place_tags(
    wanted: Sequence[tuple[tree.Node, XY, XY]],
    dots: Sequence[XY],
    lines: Sequence[Line],
    frame: Box,
) -> list[Tag]:
    """A tag for each of ``wanted``, which is its content, its corner, and its width and height.

    Each in turn takes the nearest place in the frame that covers no dot and no earlier tag, and
    as little of the lines as it can. None is dropped: in a crowd it moves out on a leader.
    """
    taken = [Box(x, y, _DOT, _DOT) for x, y in dots]
    ink = [point for line in lines for point in _along(line)]
    tags = []
    for content, corner, size in wanted:
        best: tuple[float, Box, Line] | None = None
        for gap, box, leader in _places(corner, size):
            if best and best[0] <= gap:
                break
            cost = gap + 1000 * sum(map(box.meets, taken)) + 12 * sum(map(box.holds, ink))
            cost += 10 * sum(other.holds(point) for point in _along(leader) for other in taken)
            if not _is_inside(box, frame):
                cost += 3000
            # Without a leader, a tag must be clearly nearer to its own corner than to any other.
            if not leader and _is_ambiguous(box, corner, dots):
                cost += 30
            if best is None or cost < best[0]:
                best = cost, box, leader
        assert best is not None
        _, box, leader = best
        taken.append(box)
        ink += _along(leader)
        tags.append(Tag(content, (box.x, box.y), leader))
    return tags


def _places(corner: XY, size: XY) -> Iterator[tuple[float, Box, Line]]:
    """Boxes in widening rings round a corner, each ring starting at the upper right."""
    (x, y), (half_width, half_height) = corner, (size[0] / 2, size[1] / 2)
    for gap in _GAPS:
        for turn in range(_TURNS):
            angle = math.pi / 4 + 2 * math.pi * turn / _TURNS
            dx, dy = math.cos(angle), math.sin(angle)
            outer = max(abs(dx), abs(dy))
            tip = x + (_DOT + 0.1 + gap) * dx / outer, y + (_DOT + 0.1 + gap) * dy / outer
            centre = tip[0] + half_width * dx / outer, tip[1] + half_height * dy / outer
            yield gap, Box(*centre, half_width, half_height), (corner, tip) if gap else ()


def _along(line: Line) -> list[XY]:
    """Points of a line, about four points apart, without its start."""
    points = []
    for (x0, y0), (x1, y1) in pairwise(line):
        count = math.ceil(math.hypot(x1 - x0, y1 - y0) / 4)
        shares = [(i + 1) / count for i in range(count)]
        points += [(x0 + (x1 - x0) * share, y0 + (y1 - y0) * share) for share in shares]
    return points


def _is_inside(box: Box, frame: Box) -> bool:
    return (
        abs(box.x - frame.x) + box.half_width <= frame.half_width
        and abs(box.y - frame.y) + box.half_height <= frame.half_height
    )


def _is_ambiguous(box: Box, corner: XY, dots: Sequence[XY]) -> bool:
    wider = Box(box.x, box.y, box.half_width + 2.5 * _DOT, box.half_height + 2.5 * _DOT)
    return any(wider.holds(dot) for dot in dots if dot != corner)
