"""The exact front of a problem in numbers.

In logarithms the feasible pairs form a polygon with one side for each of a few cycles. Start from
a quadrant that holds it. At each corner, either the deepest heavy cycle cuts the corner off, or no
cycle is heavy and the corner is proved feasible.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from symtrop import work
from symtrop.exact.constant import Constant, Rational
from symtrop.optimise.problem import Problem
from symtrop.solvers.hull import upper_hull
from symtrop.solvers.network import Network, Price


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


def sides_of(problem: Problem) -> list[Side]:
    """The sides for a problem in numbers without ratio constraints."""
    field, n = problem.semifield, problem.n
    inverses = [None if x.is_top else x.constant and x.constant**-1 for x in problem.h.entries]
    box = [*([*[None] * n, x.constant] for x in problem.g.entries), inverses]
    network = Network(
        [problem.A.numbers or (), (problem.B.numbers if problem.B else None) or (), box], field.unit
    )
    # By Cramer's rule every true corner lies inside this quadrant.
    step = field.step()
    far = Fraction(1, 4 * (n + 2) ** 2 * (network.reach // step.log + 1))
    quadrant = [Side(step**-1, far, 0), Side(step**-1, 0, far)]
    sides, proved = quadrant, set[tuple[Side, Side]]()
    while corners := [pair for pair in pairwise(sides) if pair not in proved]:
        work.report("tracing the front", len(proved), len(proved) + len(corners))
        first, second = corners[0]
        powers = crossing(first[1:], second[1:])
        prices: list[Price] = [[(first.weight, x), (second.weight, y)] for x, y in powers]
        if cycle := network.deepest_cycle([*prices, ()], moving=(0, 1)):
            sides = _cut(sides, sides.index(first), Side(cycle.walk.weight, *cycle.walk.counts[:2]))
        else:
            proved.add(corners[0])
    return [side for side in hull(sides) if side not in quadrant]


def _cut(sides: list[Side], at: int, cut: Side) -> list[Side]:
    """``sides`` with one more, which cuts off the corner after position ``at``.

    It usually fits right there, in the place of a parallel neighbour if there is one.
    """
    first, second = sides[at : at + 2]
    before, after = cut.k * first.m - first.k * cut.m, second.k * cut.m - cut.k * second.m
    if before < 0 or after < 0:
        return hull([*sides, cut])
    return [*sides[: at + (before > 0)], cut, *sides[at + 1 + (after == 0) :]]
