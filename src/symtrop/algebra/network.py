"""Exact longest paths and heaviest cycles in a graph whose edge weights are constants.

Each edge has a colour, and is worth its weight divided by the price of that colour. Policy
iteration runs on fixed logarithms, which are integers with a known error; an edge that is too
close to call is settled by exact products.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import add, sub
from typing import NamedTuple

from symtrop import work
from symtrop.algebra.constant import Constant, Rational, sign_of_product
from symtrop.algebra.integers import LOG_BITS, LOG_ERROR

Layer = Sequence[Sequence[Constant | None]]
Price = Sequence[tuple[Constant, Rational]]
"""A product of powers that is not multiplied out. The empty product is the unit."""

_STOP = -1


class Walk(NamedTuple):
    """The product of the weights along a walk, and its number of edges of each colour."""

    weight: Constant
    counts: tuple[int, ...]

    def then(self, other: Walk) -> Walk:
        return Walk(self.weight * other.weight, tuple(map(add, self.counts, other.counts)))

    def over(self, other: Walk) -> Walk:
        return Walk(self.weight / other.weight, tuple(map(sub, self.counts, other.counts)))


class Cycle(NamedTuple):
    walk: Walk
    nodes: tuple[int, ...]


def price_log(price: Price) -> int:
    return sum(base.log * e.numerator // e.denominator for base, e in price)


class Network:
    """A directed graph with one square layer of weights for each colour; None is no edge."""

    def __init__(self, layers: Sequence[Layer], unit: Constant) -> None:
        self.size = max(map(len, layers))
        self.empty = Walk(unit, (0,) * len(layers))
        self._steps = [tuple(int(c == d) for d in range(len(layers))) for c in range(len(layers))]
        self.edges: list[list[tuple[int, int, Constant]]] = [[] for _ in range(self.size)]
        for colour, layer in enumerate(layers):
            for tail, row in enumerate(layer):
                self.edges[tail] += [(j, colour, w) for j, w in enumerate(row) if w is not None]
        self.heads = [[edge[0] for edge in edges] for edges in self.edges]
        self._logs = [[(w.log, colour) for _, colour, w in edges] for edges in self.edges]
        self.reach = max((abs(log) for row in self._logs for log, _ in row), default=0)
        self.reach += 1 << LOG_BITS
        """A bound on the fixed logarithm of any weight."""
        self._policy = [_STOP] * self.size

    def step(self, tail: int, choice: int) -> Walk:
        _, colour, weight = self.edges[tail][choice]
        return Walk(weight, self._steps[colour])

    def worth(self, prices: Sequence[int]) -> list[list[int]]:
        return [[log - prices[colour] for log, colour in row] for row in self._logs]

    def heavy_cycles(self, prices: Sequence[Price], exact: bool = True) -> list[Cycle]:
        """Some cycles that are worth more than the unit. None at all means that there are none.

        Without ``exact``, cycles within the error of the fixed logarithms may be missed.
        """
        return _Search(self, prices, self._policy, None).run(exact)

    def deepest_cycle(self, prices: Sequence[Price], moving: Sequence[int]) -> Cycle | None:
        """The cycle that is the last to stay heavy as the ``moving`` prices rise together.

        None means that no cycle is heavy at ``prices``. Cycles without a moving colour must not
        be. The answer is always a heavy cycle, and the deepest one up to the logarithms' error.
        """

        def rise(cycle: Cycle) -> Price:
            share = Fraction(1, sum(cycle.walk.counts[colour] for colour in moving))
            return [(base, exponent * share) for base, exponent in priced(cycle.walk, prices)]

        best, cycles = None, self.heavy_cycles(prices)
        while cycles:
            best = max(cycles, key=lambda cycle: price_log(rise(cycle)))
            factor = rise(best)
            raised = [[*p, *factor] if c in moving else p for c, p in enumerate(prices)]
            cycles = self.heavy_cycles(raised, exact=False)
        return best

    def paths_to(self, prices: Sequence[Price], target: int) -> list[Walk | None]:
        """The heaviest path from each node to ``target``, where no cycle is heavy."""
        return self._column(prices, target)[0]

    def tight_heads(self, prices: Sequence[Price]) -> list[set[int]]:
        """A subgraph whose cycles are those worth exactly the unit, where no cycle is heavy."""
        search = _Search(self, prices, [_STOP] * self.size, None)
        cycles = search.run(exact=True)
        assert not cycles, "edges are tight only where no cycle is heavy"
        return search.tight

    def closure(self, prices: Sequence[Price]) -> list[list[Walk | None]]:
        """The values of all heaviest paths, by rows. Counts may be negative.

        Nodes on one cycle that is worth exactly the unit have proportional columns.
        """
        columns: dict[int, list[Walk | None]] = {}
        for target in work.track(range(self.size), "longest paths"):
            if target not in columns:
                column, twins = self._column(prices, target)
                for twin in twins:
                    offset = column[twin]
                    assert offset is not None
                    columns[twin] = [walk and walk.over(offset) for walk in column]
        return [[columns[j][i] for j in range(self.size)] for i in range(self.size)]

    def _column(self, prices: Sequence[Price], target: int) -> tuple[list[Walk | None], list[int]]:
        search = _Search(self, prices, [_STOP] * self.size, target)
        cycles = search.run(exact=True)
        assert not cycles, "longest paths exist only where no cycle is heavy"
        twins = [target]
        for node in twins:
            twins += [head for head in search.tight[node] if head not in twins]
        return [search.walk(i) if search.arrives(i) else None for i in range(self.size)], twins


class _Search:
    """Policy iteration: each node follows one edge or stops, and switches only for a strict gain.

    A cycle that such switches close is therefore heavy, and with no switch left there is none.
    """

    def __init__(
        self, network: Network, prices: Sequence[Price], policy: list[int], target: int | None
    ) -> None:
        self.network, self.prices, self.policy = network, prices, policy
        logs = [price_log(price) for price in prices]
        self.worth = network.worth(logs)
        doubt = max(
            sum(LOG_ERROR * (abs(e.numerator) // e.denominator + 2) for _, e in price)
            for price in prices
        )
        self.error = 2 * (network.size + 1) * (LOG_ERROR + doubt)
        # With a target, stopping anywhere else costs more than any path can gain.
        self.penalty = 4 * (network.size + 1) * (network.reach + max(map(abs, logs)) + self.error)
        self.stops = [0 if target in (None, i) else -self.penalty for i in range(network.size)]
        self.labels: list[int] = []
        self.tight: list[set[int]] = []
        self._order: list[int] = []
        self._walks: dict[int, Walk] = {}
        self._signs: dict[Walk, int] = {}

    def run(self, exact: bool) -> list[Cycle]:
        while True:
            work.checkpoint()
            if cycles := self._evaluate():
                return cycles
            if not self._switch_clear() and not (exact and self._switch_close()):
                return []

    def arrives(self, node: int) -> bool:
        return 2 * self.labels[node] > -self.penalty

    def walk(self, node: int) -> Walk:
        return self._walks[node]

    def _evaluate(self) -> list[Cycle]:
        """Label each node with the worth of its walk. A cycle is recorded and cut open."""
        policy, heads = self.policy, self.network.heads
        labels: dict[int, int] = {}
        cycles = []
        for node in range(len(policy)):
            trail: dict[int, None] = {}
            while node not in labels and node not in trail and policy[node] != _STOP:
                trail[node] = None
                node = heads[node][policy[node]]
            if node in trail:
                nodes = tuple(trail)[list(trail).index(node) :]
                walk = self.network.empty
                for member in nodes:
                    walk = walk.then(self.network.step(member, policy[member]))
                cycles.append(Cycle(walk, nodes))
                policy[nodes[-1]] = _STOP
                node = trail.popitem()[0]
            label = labels.setdefault(node, self.stops[node])
            for tail in reversed(trail):
                labels[tail] = label = label + self.worth[tail][policy[tail]]
        self._order = list(labels)
        self.labels = [labels[node] for node in range(len(policy))]
        return cycles

    def _offers(self, node: int) -> list[int]:
        """The worth of each choice; the last, at index ``_STOP``, is that of stopping."""
        ahead = map(self.labels.__getitem__, self.network.heads[node])
        return [*map(add, self.worth[node], ahead), self.stops[node]]

    def _choose(self, node: int, choice: int) -> None:
        self.policy[node] = _STOP if choice == len(self.worth[node]) else choice

    def _switch_clear(self) -> bool:
        switched = False
        for node, label in enumerate(self.labels):
            offers = self._offers(node)
            if (best := max(offers)) > label + self.error:
                self._choose(node, offers.index(best))
                switched = True
        return switched

    def _switch_close(self) -> bool:
        network, walks = self.network, self._walks
        for node in self._order:
            if (choice := self.policy[node]) == _STOP:
                walks[node] = network.empty
            else:
                walks[node] = network.step(node, choice).then(walks[network.heads[node][choice]])
        switched = False
        self.tight = [set() for _ in self.labels]
        for node, label in enumerate(self.labels):
            floor, heads = label - self.error, network.heads[node]
            for choice in [c for c, offer in enumerate(self._offers(node)) if offer >= floor]:
                if choice == len(heads):
                    gain = self._compare(network.empty, walks[node])
                elif choice == self.policy[node]:
                    gain = 0
                else:
                    other = network.step(node, choice).then(walks[heads[choice]])
                    gain = self._compare(other, walks[node])
                if gain > 0:
                    self._choose(node, choice)
                    switched = True
                    break
                if gain == 0 and choice < len(heads):
                    self.tight[node].add(heads[choice])
        return switched

    def _compare(self, walk: Walk, other: Walk) -> int:
        if walk.counts == other.counts:
            return walk.weight.compare(other.weight)
        ratio = walk.over(other)
        if ratio not in self._signs:
            self._signs[ratio] = sign_of_product(priced(ratio, self.prices))
        return self._signs[ratio]


def priced(walk: Walk, prices: Iterable[Price]) -> Price:
    """What ``walk`` is worth at ``prices``."""
    paid = zip(prices, walk.counts, strict=True)
    return [(walk.weight, 1), *((base, -e * count) for p, count in paid for base, e in p if count)]
