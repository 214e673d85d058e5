"""What a picture of the front holds, for LaTeX and Matplotlib alike. Floats only place ink."""

from dataclasses import dataclass
from typing import NamedTuple

from symtrop.notation.tree import Node

XY = tuple[float, float]
Line = tuple[XY, ...]


@dataclass(frozen=True)
class Axis:
    """``ticks`` pair a position with its exact label."""

    name: Node
    low: float
    high: float
    ticks: tuple[tuple[float, Node], ...]


class Tag(NamedTuple):
    """The label of a corner, centred ``at``. A ``leader`` joins them, unless they are adjacent."""

    content: Node
    at: XY
    leader: Line = ()


@dataclass(frozen=True)
class Chart:
    """Two criteria. ``boundary`` is that of the feasible ``region``; ``front`` is its optimal part.

    ``tags`` label the corners for which an axis has no room. If the chart ``is_logarithmic``, each
    position is the common logarithm of a value.
    """

    x: Axis
    y: Axis
    region: Line
    boundary: Line
    front: Line
    corners: tuple[XY, ...]
    marks: tuple[tuple[str, XY], ...] = ()
    tags: tuple[Tag, ...] = ()
    is_logarithmic: bool = False


class Text(NamedTuple):
    """A formula, or a user's words. ``align`` says whether ``at`` is its left, centre or right."""

    content: Node | str
    at: XY
    align: str = "center"
    angle: int = 0


@dataclass(frozen=True)
class Sketch:
    """Three criteria or more, already flattened. Lengths are in points, for type of 8 points.

    Each of ``faces`` has a shade from 0 (light) to 1. ``guides`` are dotted, ``axes`` thin and
    ``edges`` are those of the front. A mark is one point, or a line through several.
    ``description`` says in whole sentences what is drawn and what is left out.
    """

    width: float
    height: float
    description: str
    axes: tuple[Line, ...]
    texts: tuple[Text, ...]
    edges: tuple[Line, ...]
    tags: tuple[Tag, ...]
    marks: tuple[tuple[str, Line], ...]
    edge_width: float = 0.9
    guides: tuple[Line, ...] = ()
    faces: tuple[tuple[Line, float], ...] = ()
    dots: tuple[XY, ...] = ()
