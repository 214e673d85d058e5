"""A polyhedron that holds every feasible point, and shrinks as sides cut it."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from operator import mul

from symtrop import limits, work
from symtrop.errors import CornerLimitError
from symtrop.optimise.polyhedron.basis import Code
from symtrop.optimise.polyhedron.graph import Edge
from symtrop.optimise.polyhedron.incidence import Incidence
from symtrop.optimise.polyhedron.points import Cut, Point, Space


class Outline:
    """The double description method: both the sides and the vertices are kept.

    Each side is one of ``cycles``. The first are the ``floors``, which bound one error each. An
    error with None there is held above the first generator to the power ``-far``.
    """

    def __init__(self, space: Space, floors: Sequence[Sequence[Edge] | None], far: int) -> None:
        self.space, self.cycles = space, list(floors)
        self.dimension = dimension = len(floors)
        self.incidence = Incidence(dimension)
        self._axes = [[int(r == s) for s in range(dimension)] for r in range(dimension)]
        cuts = []
        for axis, cycle in zip(self._axes, floors, strict=True):
            if cycle is None:
                step, depth = space.basis.steps[0], far * space.basis.root
                space.basis.require_small(depth)
                cuts.append(Cut(axis, Code(-depth * step.exponents, -depth * step.log)))
            else:
                cuts.append(space.cut(cycle))
        denominator = lcm(*(sum(cut.powers) for cut in cuts))
        space.basis.require_small(denominator)
        bounds = [(cut.bound, denominator // sum(cut.powers)) for cut in cuts]
        exponents = [bound.exponents * times for bound, times in bounds]
        logs = [bound.log * times for bound, times in bounds]
        self.points = {dimension: space.point(exponents, logs, denominator)}

    def cut(self, cycle: Sequence[Edge]) -> dict[int, Point]:
        """Add a side, and return the new vertices: one on each edge that crosses it."""
        space, incidence = self.space, self.incidence
        cut = space.cut(cycle)
        below, on = self._below_and_on(cut)
        assert below, "a cycle is cut only where it is heavy"
        on += [r for r, power in enumerate(cut.powers) if not power]
        lost = sum([1 << vertex for vertex in below])
        above = incidence.vertices - lost - sum([1 << vertex for vertex in on])
        crossings = []
        for vertex in below:
            work.checkpoint()
            point = self.points.pop(vertex)
            for other, shared in incidence.neighbours(vertex, above):
                if other < self.dimension:
                    direction = self._axes[other]
                else:
                    direction = space.direction(point, self.points[other])
                crossings.append((space.crossing(point, direction, cut), shared))
        if len(self.points) + len(crossings) > limits.CORNERS:
            raise CornerLimitError(
                f"the number of corners of a front passes the limit of {limits.CORNERS:,}"
            )
        incidence.remove(lost)
        fresh = {incidence.add_vertex(shared): point for point, shared in crossings}
        self.points.update(fresh)
        incidence.add_side([*on, *fresh])
        self.cycles.append(cycle)
        return fresh

    def _below_and_on(self, cut: Cut) -> tuple[list[int], list[int]]:
        total, doubt = sum(cut.powers), self.space.doubt
        shares = [power / total for power in cut.powers]
        level = cut.bound.log / (total * self.space.unit)
        below, on = [], []
        for vertex, point in self.points.items():
            gap, margin = sum(map(mul, shares, point.floats)) - level, point.margin + doubt
            if gap > margin:
                continue
            sign = -1 if gap < -margin else self.space.basis.sign(cut.excess(point))
            if sign < 0:
                below.append(vertex)
            elif sign == 0:
                on.append(vertex)
        return below, on
