"""The solutions at one point of a problem in numbers, without the whole of their star.

A page needs only the star times a few vectors, and the groups of its proportional columns. Each
is one search for heaviest paths, where the star itself takes one for every column.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.exact import monomial
from symtrop.exact.polynomial import Term
from symtrop.linear.components import cyclic_components
from symtrop.optimise.graph import Graph, price_of
from symtrop.optimise.solutions import Solutions
from symtrop.optimise.surface import Point
from symtrop.solvers import network
from symtrop.solvers.network import Network, Walk


class PointStar:
    """The star of ``graph`` at feasible ``errors``. With ``named`` they stay symbols in it."""

    def __init__(self, graph: Graph, errors: Point, named: bool) -> None:
        self._graph, self._errors, self._named = graph, errors, named
        self._prices = graph.prices(list(map(price_of, errors)))
        self._divisors: dict[tuple[int, ...], Term] = {}

    def rows(self) -> list[list[Expression]]:
        return [list(map(self._value, row)) for row in self._network.closure(self._prices)]

    def classes(self) -> tuple[tuple[int, ...], ...]:
        """Two columns are proportional where a cycle through both is worth exactly the unit."""
        groups = cyclic_components([set(row) for row in self._network.tight_heads(self._prices)])
        alone = set(range(self._graph.size)).difference(*groups)
        return tuple(sorted([*groups, *((node,) for node in alone)]))

    def least(self) -> Matrix:
        """The star times the lower bounds."""
        return self._paths_out([layer.column for layer in self._graph.layers])

    def upper(self) -> Matrix:
        """The upper bounds on the parameters."""
        rows = [layer.row for layer in self._graph.layers]
        return self._paths_out(rows, backward=True).map(Expression.inv)

    def times(self, vector: Matrix) -> Matrix:
        """The star times a vector of numbers."""
        zero = Matrix.filled(Expression.zero(vector.semifield), self._graph.size, 1)
        return self._paths_out([zero] * len(self._graph.objectives) + [vector])

    @cached_property
    def _network(self) -> Network:
        return self._graph.network(bordered=False)

    def _paths_out(self, exits: Sequence[Matrix], backward: bool = False) -> Matrix:
        """The heaviest paths to one more node, to which each layer has the edges in ``exits``."""
        graph = self._graph
        if all(vector.is_zero for vector in exits):
            return Matrix.filled(Expression.zero(graph.semifield), graph.size, 1)
        layers: list[network.Layer] = []
        for layer, vector in zip(graph.layers, exits, strict=True):
            inner = layer.numbers(bordered=False)
            rows = zip(*inner, strict=True) if backward else inner
            pairs = zip(rows, vector.entries, strict=True)
            layers.append([*([*row, last.constant] for row, last in pairs), []])
        paths = Network(layers, graph.semifield.unit).paths_to(self._prices, graph.size)
        return Matrix.of_rows([self._value(walk)] for walk in paths[:-1])

    def _value(self, walk: Walk | None) -> Expression:
        """The weight of a path, divided by the errors that it costs."""
        if walk is None:
            return Expression.zero(self._graph.semifield)
        if walk.counts not in self._divisors:
            self._divisors[walk.counts] = self._inverse_cost(walk.counts)
        key, factor = self._divisors[walk.counts]
        return Expression(self._graph.semifield, {key: walk.weight * factor})

    def _inverse_cost(self, counts: tuple[int, ...]) -> Term:
        graph, unit = self._graph, self._graph.semifield.unit
        powers = [-cost for cost in graph.costs(counts)]
        if self._named:
            return monomial.from_exponents(dict(zip(graph.names, powers, strict=True))), unit
        errors = [error.constant or unit for error in self._errors]
        return monomial.ONE, unit.product(zip(errors, powers, strict=True))


@dataclass(frozen=True, repr=False)
class PointSolutions(Solutions):
    """``Solutions`` whose ``star`` is written out only when its entries are read."""

    paths: PointStar = field(kw_only=True, compare=False)

    @cached_property
    def classes(self) -> tuple[tuple[int, ...], ...]:
        return self.paths.classes()

    @cached_property
    def _least(self) -> Matrix:
        return self.paths.least()

    def _image(self, u: Matrix) -> Matrix:
        numbers = self._settled(u)
        return self.paths.times(numbers) if numbers.numbers else super()._image(u)
