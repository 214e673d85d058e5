"""Exact points in the space of errors, each with floats that settle all but close questions."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from symtrop.exact.constant import Constant
from symtrop.exact.integers import LOG_BITS
from symtrop.optimise.polyhedron.basis import Basis, Code
from symtrop.optimise.polyhedron.graph import Edge, Graph
from symtrop.solvers.network import Price

ROUNDING = 2.0**-44
"""Far more than the relative error of a sum of a few dozen floats, which is under ``2**-47``."""


class Point(NamedTuple):
    """Coordinate ``r`` is ``exponents[r] / denominator``, and ``logs`` go with the exponents.

    ``floats`` are the coordinates in units of the heaviest edge, and ``margin`` bounds what
    rounding does to a weighted mean of them.
    """

    exponents: list[int]
    logs: list[int]
    denominator: int
    floats: list[float]
    margin: float


class Cut(NamedTuple):
    """The inequality of a cycle: the coordinates, times ``powers``, sum to at least ``bound``."""

    powers: list[int]
    bound: Code

    def excess(self, point: Point) -> int:
        """The exponents of the left side less the right, times the denominator of ``point``."""
        return (
            sum(map(mul, self.powers, point.exponents)) - self.bound.exponents * point.denominator
        )


class Space:
    """Coordinates in which a graph has whole costs, and weights with whole exponents.

    A coordinate is an error to the power ``basis.root / cost_scale``.
    """

    def __init__(self, graph: Graph, basis: Basis) -> None:
        self.basis = basis
        self.cost_scale = scale = lcm(*[part.denominator for cost in graph.layers for part in cost])
        self.costs = {cost: [int(part * scale) for part in cost] for cost in graph.layers}
        logs = [edge.weight.log for layer in graph.layers.values() for edge in layer.values()]
        self.reach = max(map(abs, logs), default=0) + (1 << LOG_BITS)
        """A bound on the fixed logarithm of any weight."""
        self.unit = self.reach * basis.root
        """The ``log`` of a code that is 1 as a float."""
        self._errors: dict[tuple[int, int], Constant] = {}
        basis.require_small(max(map(sum, self.costs.values()), default=0))

    @property
    def doubt(self) -> float:
        """A bound on what the fixed logarithms' errors do to a point's floats and a cut's level."""
        return 2 * self.basis.doubt / self.unit

    def cut(self, cycle: Sequence[Edge]) -> Cut:
        codes = [self.basis.encode(edge.weight) for edge in cycle]
        bound = Code(*map(sum, zip(*codes, strict=True)))
        powers = list(map(sum, zip(*[self.costs[edge.cost] for edge in cycle], strict=True)))
        self.basis.require_small(sum(powers), [bound.exponents])
        return Cut(powers, bound)

    def point(self, exponents: list[int], logs: list[int], denominator: int) -> Point:
        """A point in lowest terms. A packed vector may have a divisor that its digits have not."""
        common = gcd(denominator, *logs, *exponents)
        reduced = [x // common for x in exponents] if common > 1 else exponents
        if denominator // common >> self.basis.bits or not self.basis.fit(reduced):
            common = gcd(common, *(d for x in exponents for d in self.basis.digits(x).values()))
            reduced = [x // common for x in exponents]
            self.basis.require_small(denominator // common, reduced)
        if common > 1:
            logs, denominator = [x // common for x in logs], denominator // common
        unit = denominator * self.unit
        floats = [x / unit for x in logs]
        return Point(reduced, logs, denominator, floats, ROUNDING * (1 + max(map(abs, floats))))

    def direction(self, start: Point, end: Point) -> list[int]:
        """The direction, up to sign, of an edge of the polyhedron with these ends.

        It is rational. So the difference of the ends is a multiple of it, in logs as in exponents.
        """
        near, far = start.denominator, end.denominator
        step = [y * near - x * far for x, y in zip(start.logs, end.logs, strict=True)]
        if not any(step):
            step = [y * near - x * far for x, y in zip(start.exponents, end.exponents, strict=True)]
        common = gcd(*step)
        step = [x // common for x in step]
        self.basis.require_small(max(map(abs, step)))
        return step

    def crossing(self, start: Point, direction: list[int], cut: Cut) -> Point:
        """Where the line through ``start`` meets the side of ``cut``."""
        rate, excess = sum(map(mul, cut.powers, direction)), cut.excess(start)
        log = sum(map(mul, cut.powers, start.logs)) - cut.bound.log * start.denominator
        if rate < 0:
            rate, excess, log = -rate, -excess, -log
        return self.point(
            [x * rate - excess * step for x, step in zip(start.exponents, direction, strict=True)],
            [x * rate - log * step for x, step in zip(start.logs, direction, strict=True)],
            start.denominator * rate,
        )

    def prices(self, point: Point) -> list[Price]:
        """The errors at a point, as products that are not multiplied out."""
        low = point.denominator * self.basis.root
        return [self.basis.price(x, self.cost_scale, low) for x in point.exponents]

    def errors(self, point: Point) -> tuple[Constant, ...]:
        """The errors at a point. Corners share many of them, so each is computed once."""
        errors, low = [], point.denominator * self.basis.root
        for exponents in point.exponents:
            error = self._errors.get((exponents, low))
            if error is None:
                error = self.basis.constant(exponents, self.cost_scale, low)
                self._errors[exponents, low] = error
            errors.append(error)
        return tuple(errors)
