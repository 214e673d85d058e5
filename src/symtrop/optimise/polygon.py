"""The exact front of one or two objectives in numbers.

In logarithms the feasible pairs form a polygon with one side for each of a few cycles. Start from
a quadrant that holds it. At each corner, either a heavy cycle cuts the corner off, or no cycle is
heavy and the corner is proved feasible.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import chain, pairwise
from math import ceil, lcm
from operator import mul
from typing import NamedTuple

from symtrop import work
from symtrop.exact.constant import Constant, Rational, sign_of_product
from symtrop.exact.integers import LOG_ERROR
from symtrop.optimise.graph import Graph
from symtrop.solvers.hull import upper_hull
from symtrop.solvers.network import Network, Price, Walk
from symtrop.solvers.rough import RoughNetwork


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
    low = m * q - p * k
    return [(Fraction(q, low), Fraction(-k, low)), (Fraction(-p, low), Fraction(m, low))]


def sides_of(graph: Graph) -> list[Side]:
    """The sides for a graph in numbers whose constraints can be met."""
    judge, step = _Judge(graph), graph.semifield.step()
    # By Cramer's rule every true corner lies inside this quadrant.
    costs = [sum(layer.costs) for layer in graph.objectives]
    spread = ceil(max(costs, default=1) * lcm(*(cost.denominator for cost in costs)) ** 2)
    heaviest = ceil(judge.rough.reach) * judge.rough.unit // step.log + 1
    far = Fraction(1, 4 * spread * (graph.size + 2) ** 2 * heaviest)
    quadrant = [Side(step**-1, far, 0), Side(step**-1, 0, far)]
    sides, proved = quadrant, list[tuple[Side, Side]]()
    while len(proved) < len(sides) - 1:
        position = len(proved)
        work.report("tracing the front", position, len(sides) - 1)
        first, second = sides[position : position + 2]
        if cut := judge.violated(first, second):
            sides = _cut(sides, position, cut)
            while proved != list(pairwise(sides[: len(proved) + 1])):
                proved.pop()
        else:
            proved.append((first, second))
    return [side for side in _without_touching(sides) if side not in quadrant]


def _without_touching(sides: list[Side]) -> list[Side]:
    """The sides of a convex polygon, without those that meet it only in a corner."""
    kept: list[Side] = []
    for side in sides:
        while len(kept) > 1 and _is_through(kept[-1], kept[-2], side):
            kept.pop()
        kept.append(side)
    return kept


class _Judge:
    """Decides whether a corner is feasible: by floats and a few exact ties, or else exactly.

    Data that floats cannot settle at one corner are much the same at the next, so from then on the
    exact network decides alone.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        layers = [layer.numbers(layer.has_border) for layer in graph.layers]
        self.rough = RoughNetwork(layers, graph.semifield.unit)
        self._network: Network | None = None
        self._costs = [(*layer.costs, 0, 0)[:2] for layer in graph.layers]

    def violated(self, first: Side, second: Side) -> Side | None:
        """The side of a cycle that is heavy where two sides meet, if there is one."""
        if self._network is None:
            finding = self.rough.search(*self._rough_prices(first, second))
            if finding and finding.heavy:
                return self._side(finding.heavy)
            if finding and all(_is_through(self._side(x), first, second) for x in finding.ties):
                return None
            self._network = self._graph.network()
        powers = crossing(first[1:], second[1:])
        errors = [[(first.weight, x), (second.weight, y)] for x, y in powers]
        exact = self._graph.prices(errors[: self._graph.count])
        cycle = self._network.deepest_cycle(exact, moving=range(len(self._graph.objectives)))
        return self._side(cycle.walk) if cycle else None

    def _rough_prices(self, first: Side, second: Side) -> tuple[list[float], float]:
        """The price of each layer where two sides meet, and a bound on the error in any."""
        (u, m, k), (v, p, q) = _whole(first), _whole(second)
        scale = (m * q - p * k) * self.rough.unit
        left, right = first.weight.log, second.weight.log
        # The weights of the two sides, to these powers over the determinant, make up each price.
        powers = [(u * (a * q - b * p), v * (b * m - a * k)) for a, b in self._costs]
        doubt = 2 * LOG_ERROR * max([max(x, -x) for x in chain(*powers)]) / abs(scale)
        return [float((x * left + y * right) / scale) for x, y in powers], float(doubt)

    def _side(self, walk: Walk) -> Side:
        m, k = (sum(map(mul, costs, walk.counts)) for costs in zip(*self._costs, strict=True))
        return Side(walk.weight, m, k)


def _whole(side: Side) -> tuple[int, int, int]:
    """The powers of the weight, alpha and beta, when a side is raised to make them whole."""
    (m, low_m), (k, low_k) = side.m.as_integer_ratio(), side.k.as_integer_ratio()
    return low_m * low_k, m * low_k, k * low_m


def _is_through(side: Side, first: Side, second: Side) -> bool:
    """Whether ``side`` passes through the point where the other two meet."""
    if side in (first, second):
        return True
    (w, a, b), (u, m, k), (v, p, q) = side, first, second
    return sign_of_product([(w, m * q - p * k), (u, b * p - a * q), (v, a * k - b * m)]) == 0


def _cut(sides: list[Side], position: int, cut: Side) -> list[Side]:
    """``sides`` with one more, which cuts off the corner after ``position``.

    It usually fits right there, in the place of a parallel neighbour if there is one.
    """
    first, second = sides[position : position + 2]
    (_, a, b), (_, m, k), (_, p, q) = _whole(first), _whole(cut), _whole(second)
    before, after = k * a - b * m, q * m - k * p
    if before < 0 or after < 0:
        return hull([*sides, cut])
    start = position if before == 0 else position + 1
    stop = position + 2 if after == 0 else position + 1
    return [*sides[:start], cut, *sides[stop:]]
