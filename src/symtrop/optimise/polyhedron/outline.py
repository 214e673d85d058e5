"""A polyhedron that holds every feasible point, and shrinks as sides cut it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import lcm
from operator import mul

from symtrop.exact.constant import Constant
from symtrop.optimise.polyhedron.basis import Basis, Exponents
from symtrop.optimise.polyhedron.graph import Side
from symtrop.optimise.polyhedron.incidence import Incidence
from symtrop.optimise.polyhedron.points import Point


class Outline:
    """The double description method: both the sides and the vertices are kept.

    It starts as the orthant above the ``minima``. An error that has none is held above the
    generator 2 to the power ``-far``, and its entry in ``sides`` is None.
    """

    def __init__(self, minima: Sequence[Side | None], far: int, basis: Basis, reach: int) -> None:
        self.basis, self.reach = basis, reach
        self.dimension = dimension = len(minima)
        self.sides = list(minima)
        self.incidence = Incidence(dimension)
        self.points: dict[int, Point] = {}
        self.admit(side.bound for side in minima if side)
        floors = [basis.express(side.bound) if side else ({2: -far}, 1) for side in minima]
        denominator = lcm(*(root for _, root in floors))
        rows = {
            key: [floor.get(key, 0) * denominator // root for floor, root in floors]
            for key in basis.generators
        }
        self.points[dimension] = Point(rows, denominator, basis, reach)

    def admit(self, constants: Iterable[Constant]) -> None:
        """Extend the basis, and keep the vertices written in it."""
        splits = self.basis.splits
        for constant in constants:
            self.basis.admit(constant)
        if self.basis.splits > splits:
            for point in self.points.values():
                point.refine(self.basis)

    def cut(self, side: Side) -> list[int]:
        """Add a side, and return the new vertices: one on each edge that crosses it."""
        self.admit([side.bound])
        bound, root = self.basis.express(side.bound)
        powers = [power * root for power in side.powers]
        below, on = self._below_and_on(side, powers, bound)
        on += [r for r, power in enumerate(powers) if not power]
        lost = sum([1 << vertex for vertex in below])
        above = self.incidence.vertices - lost - sum([1 << vertex for vertex in on])
        crossings = []
        for vertex in below:
            point = self.points[vertex]
            excess = point.excess(powers, bound)
            for other, shared in self.incidence.neighbours(vertex, above):
                if other < self.dimension:
                    direction = [int(r == other) for r in range(self.dimension)]
                else:
                    direction = point.direction_to(self.points[other])
                rows, denominator = point.moved(direction, sum(map(mul, powers, direction)), excess)
                crossings.append((Point(rows, denominator, self.basis, self.reach), shared))
        self.incidence.remove(lost)
        for vertex in below:
            del self.points[vertex]
        fresh = {self.incidence.add_vertex(shared): point for point, shared in crossings}
        self.points.update(fresh)
        self.incidence.add_side([*on, *fresh])
        self.sides.append(side)
        return list(fresh)

    def _below_and_on(
        self, side: Side, powers: list[int], bound: Exponents
    ) -> tuple[list[int], list[int]]:
        total = sum(side.powers)
        shares = [power / total for power in side.powers]
        level = side.bound.log / (total * self.reach)
        below, on = [], []
        for vertex, point in self.points.items():
            gap = sum(map(mul, shares, point.floats)) - level
            if gap > point.margin:
                continue
            sign = -1 if gap < -point.margin else self.basis.sign(point.excess(powers, bound))
            if sign < 0:
                below.append(vertex)
            elif sign == 0:
                on.append(vertex)
        return below, on
