"""A quick search for heavy cycles, in floats whose errors are bounded.

It finds a cycle that is heavy beyond doubt, or narrows the question to a few exact ties. The bounds
rest only on the rounding of the four basic operations.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import frexp, inf
from operator import add
from typing import NamedTuple

from symtrop import work
from symtrop.exact.constant import Constant, Radical
from symtrop.exact.integers import LOG_BITS
from symtrop.solvers.network import Layer, Walk

ERROR = 2.0**-34
"""A bound on the error of a rough logarithm, or of a short sum, relative to 1 plus its size."""
_ROOT_HALF, _LOG_2 = 0.7071067811865476, 0.6931471805599453
_ROUNDS = 40
"""Where a search needs more, there are long paths or near ties, and a ``Network`` does better."""
_SAMPLE = 100
_FEW = 3
"""A row with no more edges than this is not worth scanning, so they are active from the start."""

_Edge = tuple[int, int, float]
"""A head, a colour and a rough logarithm."""
_STOP = (-1, 0, 0.0)
_Subgraph = dict[int, list[tuple[int, int]]]
"""The heads and colours of the edges from each node."""


class Finding(NamedTuple):
    """A ``heavy`` cycle; or else none is heavy, provided that all ``ties`` are worth the unit."""

    heavy: Walk | None
    ties: Iterable[Walk] = ()


def rough_logs(weights: Sequence[Constant], unit: int) -> list[float]:
    """The fixed logarithms divided by ``unit``, within ``ERROR``.

    A fraction is ``m 2^e``, and ``ln(m sqrt 2)`` is twice the series of ``atanh z`` for a ``z``
    under 0.172 in size. Six terms leave less than ``2^-35``.
    """
    try:
        ratios = [x.p / x.q for x in weights if type(x) is Radical and x.k == 1]
    except OverflowError:
        ratios = []
    if len(ratios) < len(weights) or min(ratios, default=1) < 1e-300 or unit != 1 << LOG_BITS:
        return [x.log / unit for x in weights]
    if 4 * len(set(ratios[:_SAMPLE])) > min(len(ratios), _SAMPLE):
        return _series(ratios)
    distinct = list(set(ratios))  # A scale of judgements has few values.
    return list(map(dict(zip(distinct, _series(distinct), strict=True)).__getitem__, ratios))


def _series(ratios: list[float]) -> list[float]:
    logs = []
    for m, e in map(frexp, ratios):
        z = (m - _ROOT_HALF) / (m + _ROOT_HALF)
        s = z * z
        series = 2.0 + s * (2 / 3 + s * (2 / 5 + s * (2 / 7 + s * (2 / 9 + s * (2 / 11)))))
        logs.append(z * series + (e - 0.5) * _LOG_2)
    return logs


class RoughNetwork:
    """The graph of a ``Network``, with floats for the fixed logarithms divided by ``unit``.

    Few edges ever matter. So the search follows the *active* ones, and scans the others only to
    activate those that would change its answer.
    """

    def __init__(self, layers: Sequence[Layer], one: Constant) -> None:
        self.size, self._layers, self._one = max(map(len, layers)), layers, one
        self.unit = 1 << LOG_BITS
        if not isinstance(one, Radical):
            sizes = (abs(x.log) for layer in layers for row in layer for x in row if x)
            self.unit += max(sizes, default=0)
        self.reach = 1.0
        """A bound on the size of any weight's float."""
        self._active: list[list[_Edge]] = [[] for _ in range(self.size)]
        self._idle: list[tuple[int, int, list[float]]] = []
        """Each is a tail, a colour and a row, with minus infinity for an edge that is not idle."""
        for colour, layer in enumerate(layers):
            self._add(colour, layer)

    def search(self, prices: Sequence[float], doubt: float) -> Finding | None:
        """What floats can tell at ``prices``, each of which is right within ``doubt``.

        Each node's label rises to its best edge's worth, less a toll, plus the label ahead. When
        the edges so chosen close a cycle, its mean becomes the toll, so that a better one shows.
        None means that the rounds have run out.
        """
        error = doubt + ERROR * (self.reach + max(map(abs, prices)))
        slack = 3 * self.size * error
        labels, moves = [0.0] * self.size, [_STOP] * self.size
        best: list[tuple[int, _Edge]] = []
        toll, charges, is_scanned = 0.0, prices, False
        for _ in range(_ROUNDS):
            work.checkpoint()
            changed = self._relax(labels, moves, charges, error)
            last = best
            for cycle in _cycles(moves, changed):
                edges = [moves[tail] for tail in cycle]
                mean = sum([log - prices[colour] for _, colour, log in edges]) / len(cycle)
                if mean > toll + 2 * error:
                    best, toll = list(zip(cycle, edges, strict=True)), mean
            if best is not last:
                charges = [price + toll for price in prices]
            elif best and is_scanned:
                return Finding(self._walk(best))
            elif best or not changed:
                is_scanned = True
                if not self._activate(labels, charges, slack) and not best:
                    return Finding(None, self._ties(labels, prices, slack))
        return None

    def _add(self, colour: int, layer: Layer) -> None:
        weights = [weight for row in layer for weight in row if weight is not None]
        logs, n = rough_logs(weights, self.unit), len(layer)
        self.reach = max(self.reach, 1 + max(logs, default=0), 1 - min(logs, default=0))
        if len(logs) == n * n:
            self._idle += [(tail, colour, logs[n * tail : n * (tail + 1)]) for tail in range(n)]
            return
        found = iter(logs)
        for tail, row in enumerate(layer):
            edges = [(head, colour, next(found)) for head, x in enumerate(row) if x is not None]
            if len(edges) <= _FEW:
                self._active[tail] += edges
            else:
                idle = [-inf] * n
                for head, _, log in edges:
                    idle[head] = log
                self._idle.append((tail, colour, idle))

    def _relax(
        self, labels: list[float], moves: list[_Edge], charges: Sequence[float], error: float
    ) -> list[int]:
        """One round over the active edges. It returns the nodes that have gained."""
        changed = []
        for tail, edges in enumerate(self._active):
            best, move = labels[tail] + error, None
            for edge in edges:
                head, colour, log = edge
                if (offer := log - charges[colour] + labels[head]) > best:
                    best, move = offer, edge
            if move:
                labels[tail], moves[tail] = best, move
                changed.append(tail)
        return changed

    def _activate(self, labels: list[float], charges: Sequence[float], slack: float) -> bool:
        """Activate the best idle edges of each row, unless they lose more than ``slack``."""
        found, most = False, max(labels) + self.reach
        for tail, colour, row in self._idle:
            needed = labels[tail] + charges[colour] - slack
            if most < needed:
                continue
            offers = list(map(add, row, labels))
            if (best := max(offers)) < needed:
                continue
            floor, found, heads = best - slack, True, [offers.index(best)]
            offers[heads[0]] = -inf
            if max(offers) >= floor:
                heads += [head for head, offer in enumerate(offers) if offer >= floor]
            for head in heads:
                self._active[tail].append((head, colour, row[head]))
                row[head] = -inf
        return found

    def _walk(self, cycle: list[tuple[int, _Edge]]) -> Walk:
        weight, counts = self._one, [0] * len(self._layers)
        for tail, (head, colour, _) in cycle:
            weight *= self._weight(tail, head, colour)
            counts[colour] += 1
        return Walk(weight, tuple(counts))

    def _weight(self, tail: int, head: int, colour: int) -> Constant:
        weight = self._layers[colour][tail][head]
        assert weight is not None
        return weight

    def _ties(self, labels: list[float], prices: Sequence[float], slack: float) -> Iterator[Walk]:
        """Closed walks, with edges in either direction, that generate every cycle in doubt.

        Round a cycle the labels cancel. No edge gains more than the error on them, so no edge of a
        heavy cycle loses more than ``slack``. A tree of such edges gives each node an exact
        potential, and each other edge closes a walk.
        """
        tight = {}
        for tail, edges in enumerate(self._active):
            floor = labels[tail] - slack
            tight[tail] = [(h, c) for h, c, log in edges if log - prices[c] + labels[h] >= floor]
        tight = _without_dead_ends(tight)
        colours = range(len(prices))
        steps = [tuple([int(c == d) for d in colours]) for c in colours]
        seen, done = set[tuple[Walk, Walk]](), set[int]()
        for root in tight:
            if root in done:
                continue
            potentials, reached = {root: Walk(self._one, (0,) * len(prices))}, [root]
            for tail in reached:
                for head, colour in tight[tail]:
                    if head in done:  # An edge to an earlier tree lies on no cycle.
                        continue
                    step = Walk(self._weight(tail, head, colour), steps[colour])
                    walk = potentials[tail].then(step)
                    if head not in potentials:
                        potentials[head] = walk
                        reached.append(head)
                    elif walk != potentials[head] and (walk, potentials[head]) not in seen:
                        seen.add((walk, potentials[head]))
                        yield walk.over(potentials[head])
            done.update(reached)


def _cycles(moves: list[_Edge], starts: list[int]) -> list[list[int]]:
    """The cycles that ``moves`` lead to from ``starts``."""
    visits, cycles = {_STOP[0]: -1}, []
    for start in starts:
        node = start
        while node not in visits:
            visits[node] = start
            node = moves[node][0]
        if visits[node] == start:
            cycle = [node]
            while (node := moves[node][0]) != cycle[0]:
                cycle.append(node)
            cycles.append(cycle)
    return cycles


def _without_dead_ends(edges: _Subgraph) -> _Subgraph:
    """The graph without the nodes that no edge enters or none leaves, again and again."""
    while True:
        passed = {head for row in edges.values() for head, _ in row if edges[head]}
        if len(passed) == len(edges):
            return edges
        edges = {tail: [edge for edge in edges[tail] if edge[0] in passed] for tail in passed}
