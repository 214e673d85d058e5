"""What a picture of the front holds, for pgfplots and Matplotlib alike. Floats only place ink."""

from dataclasses import dataclass

from symtrop.notation.tree import Node

XY = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    """``ticks`` pair a position with its exact label."""

    name: Node
    low: float
    high: float
    ticks: tuple[tuple[float, Node], ...]


@dataclass(frozen=True)
class Chart:
    """``boundary`` is that of the feasible ``region``; ``front`` is its optimal part."""

    x: Axis
    y: Axis
    region: tuple[XY, ...]
    boundary: tuple[XY, ...]
    front: tuple[XY, ...]
    corners: tuple[XY, ...]
    marks: tuple[tuple[str, XY], ...] = ()
