"""Is any cycle heavy at a point? Floats propose the answer for many points at once."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from symtrop import work
from symtrop.optimise.polyhedron.graph import Edge, Graph
from symtrop.optimise.polyhedron.points import Point, Space

_ENTRIES = 500_000
"""The size of the arrays for one batch of points."""


class Proposal(NamedTuple):
    """What the floats have found at one point.

    A ``walk`` of nodes holds a cycle that looks heavy. If it is empty, every heavy cycle is made of
    the ``tight`` edges, given as layer, tail and head. No edge's worth is off by ``tolerance``.
    """

    walk: list[int]
    tight: list[list[int]]
    prices: list[float]
    tolerance: float


class Screen:
    def __init__(self, graph: Graph, space: Space) -> None:
        self._graph, self._space = graph, space
        self._layers = list(graph.layers.values())
        self._costs = list(space.costs.values())
        self._weights = np.full((len(self._layers), graph.size, graph.size), -np.inf)
        for weights, layer in zip(self._weights, self._layers, strict=True):
            tails, heads = zip(*layer, strict=True)
            weights[tails, heads] = [edge.weight.log / space.reach for edge in layer.values()]
        self.batch = max(1, _ENTRIES // max(1, self._weights.size))
        """How many points to give to ``propose``."""

    def propose(self, points: Sequence[Point]) -> list[Proposal]:
        """The Bellman–Ford method: the heaviest walks stop gaining unless a cycle is heavy."""
        size, count = self._graph.size, len(points)
        costs = np.array(self._costs, dtype=float)
        prices = np.einsum("pr,cr->pc", np.array([point.floats for point in points]), costs)
        margins = np.array([point.margin for point in points]) + self._space.doubt
        tolerances = margins * size * (1 + costs.sum(axis=1).max())
        worths = self._weights - prices[:, :, None, None]
        best = worths.max(axis=1)
        labels, moves = np.zeros((count, size)), []
        everywhere = np.arange(count * size) * size
        for _ in range(size + 1):
            work.checkpoint()
            offers = best + labels[:, None, :]
            moves.append(offers.argmax(axis=2))
            gains = offers.ravel()[everywhere + moves[-1].ravel()].reshape(count, size) - labels
            is_settled = gains.max(axis=1) <= tolerances
            if is_settled.all():
                break
            before, labels = labels, labels + np.maximum(gains, 0)
        else:
            labels = before
        nodes = [gains.argmax(axis=1)]
        for move in reversed(moves):
            nodes.append(move[np.arange(count), nodes[-1]])
        walks = np.array(nodes).T.tolist()
        tight: list[list[list[int]]] = [[] for _ in points]
        settled = np.flatnonzero(is_settled)
        floors = -3 * size * tolerances[settled]
        for at, *edge in _tight_edges(worths[settled], labels[settled], floors).tolist():
            tight[settled[at]].append(edge)
        for at in settled.tolist():
            walks[at] = []
        return list(map(Proposal, walks, tight, prices.tolist(), tolerances.tolist()))

    def heavy_cycle(self, point: Point, proposal: Proposal) -> list[Edge] | None:
        """A heavy cycle; None if there is none. Where the proposal is in doubt, search exactly."""
        if proposal.walk:
            if cycle := self._deepest_cycle(proposal):
                return cycle
        elif self._is_balanced(point, proposal.tight):
            return None
        return self._graph.heavy_cycle(self._space.prices(point))

    def _deepest_cycle(self, proposal: Proposal) -> list[Edge] | None:
        """Of the walk's cycles that are heavy beyond doubt, the heaviest for its cost."""
        path: list[int] = []
        cycles = set()
        for node in proposal.walk:
            if node in path:
                cycles.add(tuple(path[path.index(node) :]))
                del path[path.index(node) :]
            path.append(node)
        best, depth = None, 0.0
        for nodes in sorted(cycles):
            cycle, worth, cost = [], 0.0, 0
            for tail, head in zip(nodes, (*nodes[1:], nodes[0]), strict=True):
                offers = list(
                    map(float.__sub__, self._weights[:, tail, head].tolist(), proposal.prices)
                )
                layer = offers.index(max(offers))
                worth, cost = worth + offers[layer], cost + sum(self._costs[layer])
                cycle.append((layer, tail, head))
            if worth > len(nodes) * proposal.tolerance and worth > depth * cost:
                best, depth = cycle, worth / cost
        return None if best is None else [self._layers[layer][t, h] for layer, t, h in best]

    def _is_balanced(self, point: Point, edges: list[list[int]]) -> bool:
        """Whether each edge is worth exactly the difference of potentials at its ends.

        Then every cycle of these edges is worth exactly the unit.
        """
        encode = self._space.basis.encode
        prices = [sum(map(mul, cost, point.exponents)) for cost in self._costs]
        waiting = []
        for layer, tail, head in edges:
            weight = encode(self._layers[layer][tail, head].weight).exponents
            waiting.append((tail, head, weight * point.denominator - prices[layer]))
        potentials: dict[int, int] = {}
        while waiting:
            later = []
            for edge in waiting:
                tail, head, worth = edge
                if head in potentials:
                    potential = potentials[head] + worth
                    if potentials.setdefault(tail, potential) != potential:
                        return False
                elif tail in potentials:
                    potentials[head] = potentials[tail] - worth
                else:
                    later.append(edge)
            if len(later) == len(waiting):
                potentials[later[0][0]] = 0
            waiting = later
        return True


def _tight_edges(worths: Any, labels: Any, floors: Any) -> Any:
    """Rows of point, layer, tail and head, for the edges that may lie on a heavy cycle.

    Round a cycle the labels cancel. No edge gains more than the tolerance on them, so no edge of a
    heavy cycle loses much. Of those edges, the ones that lead into or out of nothing are dropped.
    """
    needed = labels[:, :, None] - labels[:, None, :] + floors[:, None, None]
    is_tight = worths >= needed[:, None]
    links = is_tight.any(axis=1)
    while True:
        is_passed = links.any(axis=1) & links.any(axis=2)
        kept = links & is_passed[:, :, None] & is_passed[:, None, :]
        if np.array_equal(kept, links):
            return np.argwhere(is_tight & links[:, None])
        links = kept
