"""The exact front of one or two objectives in numbers.

In logarithms the feasible pairs form a polygon with one side for each of a few cycles. Start from
a quadrant that holds it. At each corner, either the deepest heavy cycle cuts the corner off, or no
cycle is heavy and the corner is proved feasible.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import ceil, lcm
from typing import NamedTuple

from symtrop import work
from symtrop.exact.constant import Constant, Rational
from symtrop.optimise.graph import Graph
from symtrop.solvers.hull import upper_hull
from symtrop.solvers.network import Price


class Side(NamedTuple):
    """The constraint ``weight <= alpha^m beta^k``."""

    weight: Constant
    m: Rational
    k: Rational

    def point(self) -> tuple[Fraction, Price]:
        """The direction of the side, from 0 (vertical) to 1, and how far out it lies."""
        share = 1 / Fraction(self.m + self.k)
        return self.k * share, [(self.weight, share)]


def hull(sides: Iterable[Side]) -> list[Side]:
    """The sides that the polygon really has, by rising alpha."""
    return upper_hull(sides, Side.point)


def crossing(
    first: tuple[Rational, Rational], second: tuple[Rational, Rational]
) -> list[tuple[Fraction, Fraction]]:
    """Where two sides with these ``(m, k)`` meet: the powers of their weights in alpha and beta."""
    (m, k), (p, q) = first, second
    scale = 1 / Fraction(m * q - p * k)
    return [(q * scale, -k * scale), (-p * scale, m * scale)]


def sides_of(graph: Graph) -> list[Side]:
    """The sides for a graph in numbers whose constraints can be met."""
    network, step = graph.network(), graph.semifield.step()
    # By Cramer's rule every true corner lies inside this quadrant.
    costs = [sum(layer.costs) for layer in graph.objectives]
    spread = ceil(max(costs, default=1) * lcm(*(cost.denominator for cost in costs)) ** 2)
    far = Fraction(1, 4 * spread * (graph.size + 2) ** 2 * (network.reach // step.log + 1))
    quadrant = [Side(step**-1, far, 0), Side(step**-1, 0, far)]
    sides, proved = quadrant, set[tuple[Side, Side]]()
    while corners := [pair for pair in pairwise(sides) if pair not in proved]:
        work.report("tracing the front", len(proved), len(proved) + len(corners))
        first, second = corners[0]
        powers = crossing(first[1:], second[1:])
        errors: list[Price] = [[(first.weight, x), (second.weight, y)] for x, y in powers]
        prices = graph.prices(errors[: graph.count])
        if cycle := network.deepest_cycle(prices, moving=range(len(graph.objectives))):
            m, k, *_ = (*graph.costs(cycle.walk.counts), 0)
            sides = _cut(sides, sides.index(first), Side(cycle.walk.weight, m, k))
        else:
            proved.add(corners[0])
    return [side for side in hull(sides) if side not in quadrant]


def _cut(sides: list[Side], position: int, cut: Side) -> list[Side]:
    """``sides`` with one more, which cuts off the corner after ``position``.

    It usually fits right there, in the place of a parallel neighbour if there is one.
    """
    first, second = sides[position : position + 2]
    before, after = cut.k * first.m - first.k * cut.m, second.k * cut.m - cut.k * second.m
    if before < 0 or after < 0:
        return hull([*sides, cut])
    start = position if before == 0 else position + 1
    stop = position + 2 if after == 0 else position + 1
    return [*sides[:start], cut, *sides[stop:]]
