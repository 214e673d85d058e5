"""A graph whose edges have weights and costs, and exact questions about its cycles."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from symtrop.exact.constant import Constant, Rational
from symtrop.exact.semifield import Semifield
from symtrop.solvers.network import Cycle, Network, Price

Cost = tuple[Rational, ...]


class Edge(NamedTuple):
    """``weight * x[head] / x[tail] <= prod(error[r] ** cost[r])``, with nodes numbered from 0.

    No cost is negative, and those of a constraint are all zero.
    """

    tail: int
    head: int
    weight: Constant
    cost: Cost


class Side(NamedTuple):
    """``bound <= prod(error[r] ** powers[r])``, which is the product of the edges of ``cycle``."""

    powers: tuple[int, ...]
    bound: Constant
    cycle: tuple[Edge, ...]


def total_cost(cycle: Iterable[Edge]) -> list[Rational]:
    return [sum(column) for column in zip(*[edge.cost for edge in cycle], strict=True)]


def total_weight(cycle: Sequence[Edge]) -> Constant:
    weight = cycle[0].weight
    for edge in cycle[1:]:
        weight *= edge.weight
    return weight


def side_of(cycle: Sequence[Edge]) -> Side:
    """The inequality of a cycle that costs something, with whole powers in lowest terms."""
    cost = total_cost(cycle)
    scale = lcm(*[part.denominator for part in cost])
    whole = [int(part * scale) for part in cost]
    common = gcd(*whole)
    first = cycle.index(min(cycle, key=lambda edge: edge.tail))
    return Side(
        tuple([part // common for part in whole]),
        total_weight(cycle) ** Fraction(scale, common),
        (*cycle[first:], *cycle[:first]),
    )


class Graph:
    """Edges in layers, one for each cost. Of parallel edges in a layer, the heaviest is kept."""

    def __init__(self, edges: Iterable[Edge], semifield: Semifield) -> None:
        self.semifield = semifield
        self.layers: dict[Cost, dict[tuple[int, int], Edge]] = {}
        for edge in edges:
            layer = self.layers.setdefault(edge.cost, {})
            rival = layer.setdefault(edge[:2], edge)
            if rival is not edge and rival.weight < edge.weight:
                layer[edge[:2]] = edge
        self.size = 1 + max([max(map(max, layer)) for layer in self.layers.values()], default=0)
        self._networks: dict[tuple[Cost, ...], Network] = {}

    def heavy_cycle(self, errors: Sequence[Price | None]) -> list[Edge] | None:
        """A cycle that weighs more than it costs. An error of None pays for any weight."""
        costs = self._payable([error is not None for error in errors])
        if not costs:
            return None
        cycles = self._network(costs).heavy_cycles([_price(cost, errors) for cost in costs])
        return self._edges(cycles[0], costs) if cycles else None

    def least_level(
        self, errors: Sequence[Price | None], moving: Collection[int]
    ) -> tuple[Constant, list[Edge]] | None:
        """The least feasible factor on the ``moving`` errors, with a cycle that demands it.

        None means that any factor will do. Some factor must. This is Dinkelbach's method: raise
        the factor until a heavy cycle is just paid for, and repeat while one is left.
        """
        costs = self._payable([error is not None for error in errors])
        rates = [sum([cost[r] for r in moving]) for cost in costs]
        if not any(rates):
            return None
        network, step = self._network(costs), self.semifield.step()
        fixed = [_price(cost, errors) for cost in costs]
        # At this level one moving edge gains more than the rest of a cycle can lose.
        sizes = [Fraction((abs(base.log) + 2) * e) for price in fixed for base, e in price]
        loss = self.size * (network.reach + sum(map(abs, sizes)))
        level: Price = [(step, -2 - loss // (step.log * min(filter(None, rates))))]
        colours = [colour for colour, rate in enumerate(rates) if rate]
        best = None
        while True:
            prices = [
                [*price, *[(base, e * rate) for base, e in level]]
                for price, rate in zip(fixed, rates, strict=True)
            ]
            cycle = network.deepest_cycle(prices, colours)
            if cycle is None:
                break
            best = self._edges(cycle, costs)
            cost = total_cost(best)
            share = 1 / Fraction(sum([cost[r] for r in moving]))
            paid = _price(cost, errors)
            level = [(cycle.walk.weight, share), *[(base, -e * share) for base, e in paid]]
        return None if best is None else (self.semifield.unit.product(level), best)

    def _payable(self, is_finite: Sequence[bool]) -> tuple[Cost, ...]:
        """The costs that involve only finite errors."""
        unlimited = [r for r, finite in enumerate(is_finite) if not finite]
        return tuple(cost for cost in self.layers if not any(cost[r] for r in unlimited))

    def _network(self, costs: tuple[Cost, ...]) -> Network:
        if costs not in self._networks:
            squares = []
            for cost in costs:
                rows: list[list[Constant | None]] = [[None] * self.size for _ in range(self.size)]
                for tail, head, weight, _ in self.layers[cost].values():
                    rows[tail][head] = weight
                squares.append(rows)
            self._networks[costs] = Network(squares, self.semifield.unit)
        return self._networks[costs]

    def _edges(self, cycle: Cycle, costs: Sequence[Cost]) -> list[Edge]:
        steps = zip(cycle.nodes, [*cycle.nodes[1:], cycle.nodes[0]], cycle.colours, strict=True)
        return [self.layers[costs[colour]][tail, head] for tail, head, colour in steps]


def _price(cost: Sequence[Rational], errors: Sequence[Price | None]) -> Price:
    parts = zip(cost, errors, strict=True)
    return [(base, e * part) for part, error in parts if part for base, e in error or ()]
