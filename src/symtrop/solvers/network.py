"""Exact longest paths and heaviest cycles in a graph whose edge weights are constants.

Each edge has a colour, and is worth its weight divided by the price of that colour. Policy
iteration runs on fixed logarithms, which are integers with a known error; an edge that is too
close to call is settled by exact products.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import starmap
from operator import add, itemgetter, sub
from typing import NamedTuple

from symtrop import work
from symtrop.exact.constant import Constant, Rational, sign_of_product
from symtrop.exact.integers import LOG_BITS, LOG_ERROR

Layer = Sequence[Sequence[Constant | None]]
Price = Sequence[tuple[Constant, Rational]]
"""A product of powers that is not multiplied out. The empty product is the unit."""

_STOP = -1
_Route = list[tuple[int, int]]
"""The nodes of a cycle, each with the edge that it takes."""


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
    colours: tuple[int, ...] = ()
    """The colour of the edge that leaves each node."""


class Network:
    """A directed graph with one square layer of weights for each colour; None is no edge."""

    def __init__(self, layers: Sequence[Layer], unit: Constant) -> None:
        self.size = size = max(map(len, layers))
        self.empty = Walk(unit, (0,) * len(layers))
        palette = range(len(layers))
        self._steps = [tuple(1 if other == own else 0 for other in palette) for own in palette]
        self.heads: list[list[int]] = [[] for _ in range(size)]
        self.colours: list[list[int]] = [[] for _ in range(size)]
        self.weights: list[list[Constant]] = [[] for _ in range(size)]
        for colour, layer in enumerate(layers):
            for tail, row in enumerate(layer):
                heads = [head for head, weight in enumerate(row) if weight is not None]
                self.heads[tail] += heads
                self.colours[tail] += [colour] * len(heads)
                self.weights[tail] += filter(None, row)
        self.logs = [[weight.log for weight in row] for row in self.weights]
        self.reach = max([max(map(abs, row), default=0) for row in self.logs]) + (1 << LOG_BITS)
        """A bound on the fixed logarithm of any weight."""
        rows = zip(self.heads, self.colours, strict=True)
        self.slots = [list(map(add, heads, map(size.__mul__, colours))) for heads, colours in rows]
        """For each edge, where its head stands in a list of all nodes, repeated for each colour."""
        self.ahead = [itemgetter(*row, 0, 0) for row in self.slots]
        self.tried: list[set[int]] = [set() for _ in range(size)]
        """The edges that a search has chosen before: few, and likely to be chosen again."""
        self._policy = [_STOP] * size

    def step(self, tail: int, choice: int) -> Walk:
        return Walk(self.weights[tail][choice], self._steps[self.colours[tail][choice]])

    def heavy_cycles(self, prices: Sequence[Price]) -> list[Cycle]:
        """Some cycles that are worth more than the unit. None at all means that there are none."""
        return list(map(self._cycle, _Search(self, prices, self._policy, None).run(exact=True)))

    def deepest_cycle(self, prices: Sequence[Price], moving: Sequence[int]) -> Cycle | None:
        """The cycle that is the last to stay heavy as the ``moving`` prices rise together.

        None means that no cycle is heavy at ``prices``. Cycles without a moving colour must not
        be. The answer is always a heavy cycle, and the deepest one up to the logarithms' error.
        """
        search = _Search(self, prices, self._policy, None)

        def rise(route: _Route) -> int:
            worth = sum(starmap(search.worth, route))
            colours = [self.colours[tail][choice] for tail, choice in route]
            return worth // len([colour for colour in colours if colour in moving])

        best, routes = None, search.run(exact=True)
        while routes:
            best = max(routes, key=rise)
            extra = max(rise(best), 0) + 1
            for colour in set(moving):
                search.logs[colour] += extra
            routes = search.run(exact=False)
        return None if best is None else self._cycle(best)

    def _cycle(self, route: _Route) -> Cycle:
        walk = reduce(Walk.then, starmap(self.step, route))
        colours = tuple(self.colours[tail][choice] for tail, choice in route)
        return Cycle(walk, tuple(tail for tail, _ in route), colours)

    def paths_to(self, prices: Sequence[Price], target: int) -> list[Walk | None]:
        """The heaviest path from each node to ``target``, where no cycle is heavy."""
        return self._column(prices, target)[0]

    def tight_heads(self, prices: Sequence[Price]) -> list[list[int]]:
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
            twins += set(search.tight[node]).difference(twins)
        return [search.walk(i) if search.arrives(i) else None for i in range(self.size)], twins


class _Search:
    """Policy iteration: each node follows one edge or stops, and switches only for a strict gain.

    A cycle that such switches close is therefore heavy, and with no switch left there is none.
    """

    def __init__(
        self, network: Network, prices: Sequence[Price], policy: list[int], target: int | None
    ) -> None:
        self.network, self.prices, self.policy = network, prices, policy
        parts = [[(x.log, e.numerator, e.denominator) for x, e in price] for price in prices]
        logs = [sum([log * top // low for log, top, low in price]) for price in parts]
        doubt = max([sum([abs(top) // low + 2 for _, top, low in price]) for price in parts])
        self.error = 2 * (network.size + 1) * LOG_ERROR * (1 + doubt)
        # With a target, stopping anywhere else costs more than any path can gain.
        self.penalty = 4 * (network.size + 1) * (network.reach + max(map(abs, logs)) + self.error)
        self.stops = [0 if target in (None, i) else -self.penalty for i in range(network.size)]
        self.labels: list[int] = []
        self.tight: list[list[int]] = []
        self._offers: list[list[int]] = []
        self._walks: dict[int, Walk] = {}
        self._signs: dict[Walk, int] = {}
        self.logs = logs

    def worth(self, tail: int, choice: int) -> int:
        return self.network.logs[tail][choice] - self.logs[self.network.colours[tail][choice]]

    def run(self, exact: bool) -> list[_Route]:
        """Heavy cycles. Without ``exact``, those within the logarithms' error may be missed."""
        while True:
            work.checkpoint()
            if routes := self._evaluate():
                return routes
            paid = [label - price for price in self.logs for label in self.labels]
            if self._switch_tried(paid):
                continue
            if not self._switch_clear(paid) and not (exact and self._switch_close()):
                return []

    def arrives(self, node: int) -> bool:
        return 2 * self.labels[node] > -self.penalty

    def walk(self, node: int) -> Walk:
        """The exact walk that the policy takes from ``node``."""
        network, walks, trail = self.network, self._walks, []
        while node not in walks and self.policy[node] != _STOP:
            trail.append(node)
            node = network.heads[node][self.policy[node]]
        walk = walks.get(node, network.empty)
        for tail in reversed(trail):
            walk = network.step(tail, self.policy[tail]).then(walk)
            walks[tail] = walk
        return walk

    def _evaluate(self) -> list[_Route]:
        """Label each node with the worth of its walk. A cycle is recorded and cut open."""
        policy, heads, prices = self.policy, self.network.heads, self.logs
        logs, colours = self.network.logs, self.network.colours
        self.labels = labels = list(self.stops)
        visit = [-1 if choice == _STOP else None for choice in policy]
        routes = []
        for start in range(len(policy)):
            node, trail = start, []
            while visit[node] is None:
                visit[node] = start
                trail.append(node)
                node = heads[node][policy[node]]
            if visit[node] == start:
                routes.append([(tail, policy[tail]) for tail in trail[trail.index(node) :]])
                node = trail.pop()
                policy[node] = _STOP
            label = labels[node]
            for tail in reversed(trail):
                choice = policy[tail]
                label += logs[tail][choice] - prices[colours[tail][choice]]
                labels[tail] = label
        self._walks = {}
        return routes

    def _switch_tried(self, paid: list[int]) -> bool:
        """A cheap round among the edges tried before. ``paid`` has each label less each price."""
        network, switched = self.network, False
        for node, label in enumerate(self.labels):
            logs, slots, best = network.logs[node], network.slots[node], label + self.error
            for choice in network.tried[node]:
                if (offer := logs[choice] + paid[slots[choice]]) > best:
                    best, self.policy[node], switched = offer, choice, True
        return switched

    def _switch_clear(self, paid: list[int]) -> bool:
        """Switch for each gain beyond the error. The last offer to a node is that of stopping."""
        network, switched = self.network, False
        rows = zip(network.logs, network.ahead, self.stops, strict=True)
        self._offers = [[*map(add, logs, ahead(paid)), stop] for logs, ahead, stop in rows]
        for node, offers in enumerate(self._offers):
            if (best := max(offers)) > self.labels[node] + self.error:
                self._choose(node, offers.index(best))
                switched = True
        return switched

    def _choose(self, node: int, choice: int) -> None:
        if choice == len(self.network.heads[node]):
            self.policy[node] = _STOP
        else:
            self.policy[node] = choice
            self.network.tried[node].add(choice)

    def _switch_close(self) -> bool:
        """Judge exactly each offer within the error of a label, and keep the ties in ``tight``."""
        switches = []
        gains: dict[tuple[int, ...], int] = {}
        self.tight = [[] for _ in self.policy]
        for node, offers in enumerate(self._offers):
            floor = self.labels[node] - self.error
            for choice in [c for c, offer in enumerate(offers) if offer >= floor]:
                is_held = choice == self.policy[node] % len(offers)
                if (gain := 0 if is_held else self._gain(node, choice, gains)) > 0:
                    switches.append((node, choice))
                    break
                if gain == 0:
                    self.tight[node] += self.network.heads[node][choice : choice + 1]
        for node, choice in switches:
            self._choose(node, choice)
        return bool(switches)

    def _gain(self, node: int, choice: int, known: dict[tuple[int, ...], int]) -> int:
        """The exact sign of the gain from a switch. Ties repeat, so ``known`` keeps the answers."""
        network, held = self.network, self.walk(node)
        if choice == len(network.heads[node]):
            return self._compare(network.empty, held)
        rest = self.walk(network.heads[node][choice])
        key = id(network.weights[node][choice]), network.colours[node][choice], id(rest), id(held)
        if key not in known:
            known[key] = self._compare(network.step(node, choice).then(rest), held)
        return known[key]

    def _compare(self, walk: Walk, other: Walk) -> int:
        if walk.counts == other.counts:
            return walk.weight.compare(other.weight)
        ratio = walk.over(other)
        if ratio not in self._signs:
            self._signs[ratio] = sign_of_product(priced(ratio, self.prices))
        return self._signs[ratio]


def priced(walk: Walk, prices: Iterable[Price]) -> Price:
    """What ``walk`` is worth at ``prices``."""
    factors: list[tuple[Constant, Rational]] = [(walk.weight, 1)]
    for price, count in zip(prices, walk.counts, strict=True):
        if count:
            factors += [(base, -exponent * count) for base, exponent in price]
    return factors
