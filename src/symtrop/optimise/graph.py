"""The graph of a problem, from which every result follows.

The entries of the unknowns are nodes, and one more node stands for the constant one. The term
``c x_i^-1 x_j`` is an edge from i to j with the weight c. An edge of an objective costs a power of
that objective's error, and an edge of a constraint costs nothing. The errors are feasible exactly
when no cycle weighs more than it costs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, reduce

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.exact.constant import Rational
from symtrop.exact.semifield import Semifield
from symtrop.solvers import network, walks
from symtrop.solvers.network import Network, Price

Costs = tuple[Rational, ...]
"""The power of each error that an edge or a cycle costs."""


def error_names(count: int) -> tuple[str, ...]:
    """The symbols for the values of so many objectives.

    >>> error_names(2), error_names(3)
    (('alpha', 'beta'), ('alpha_1', 'alpha_2', 'alpha_3'))
    """
    if count <= 2:
        return ("alpha", "beta")[:count]
    return tuple(f"alpha_{r}" for r in range(1, count + 1))


def unit_costs(objective: int, count: int, power: Rational = 1) -> Costs:
    """The costs of an edge that belongs to one of ``count`` objectives."""
    return tuple(power if r == objective else 0 for r in range(count))


def power_product(values: Sequence[Expression], powers: Costs) -> Expression:
    """The product of ``values`` to these ``powers``."""
    factors = (value**power for value, power in zip(values, powers, strict=True) if power)
    return reduce(Expression.__mul__, factors, Expression.one(values[0].semifield))


@dataclass(frozen=True)
class Layer:
    """The edges that have the same ``costs``, as ``x^- square x + x^- column + row x + constant``.

    ``square`` is None where no edge joins two unknowns.
    """

    costs: Costs
    square: Matrix | None
    column: Matrix
    row: Matrix
    constant: Expression

    @classmethod
    def of_square(cls, costs: Costs, square: Matrix) -> Layer:
        zero = Expression.zero(square.semifield)
        column = Matrix.filled(zero, square.shape[0], 1)
        return cls(costs, square, column, Matrix.filled(zero, 1, square.shape[0]), zero)

    @classmethod
    def of_box(cls, count: int, lower: Matrix, upper: Matrix, ratios: Matrix | None) -> Layer:
        """The constraints ``lower <= x <= upper`` and ``ratios x <= x``."""
        return cls((0,) * count, ratios, lower, upper.conjugate(), Expression.zero(lower.semifield))

    @property
    def has_border(self) -> bool:
        """Does an edge meet the node of the constant?"""
        return not (self.column.is_zero and self.row.is_zero and self.constant.is_zero)

    @property
    def inner(self) -> Matrix:
        """The edges between unknowns."""
        size = self.column.shape[0]
        return self.square or Matrix.filled(Expression.zero(self.column.semifield), size, size)

    @property
    def rows(self) -> list[tuple[Expression, ...]]:
        """All the edges, with the node of the constant last."""
        pairs = zip(self.inner.rows, self.column.entries, strict=True)
        return [*((*row, last) for row, last in pairs), (*self.row.entries, self.constant)]

    @property
    def symbols(self) -> frozenset[str]:
        parts = (self.square, self.column, self.row, self.constant)
        return frozenset().union(*(part.symbols for part in parts if part is not None))

    def map(self, change: Callable[[Expression], Expression]) -> Layer:
        square = self.square and self.square.map(change)
        column, row = self.column.map(change), self.row.map(change)
        return Layer(self.costs, square, column, row, change(self.constant))

    def __add__(self, other: Layer) -> Layer:
        square = self.square or other.square
        if self.square and other.square:
            square = self.square + other.square
        column, row = self.column + other.column, self.row + other.row
        return Layer(self.costs, square, column, row, self.constant + other.constant)

    def numbers(self, bordered: bool) -> network.Layer:
        """The weights of a layer in numbers, for ``Network``."""
        size = self.column.shape[0]
        inner = (self.square.numbers if self.square else None) or [[None] * size] * size
        if not bordered:
            return inner
        column, row = self.column.numbers, self.row.numbers
        assert column and row, "only a layer in numbers has weights"
        lines = [[*line, *last] for line, last in zip(inner, column, strict=True)]
        return [*lines, [*row[0], self.constant.constant]]


@dataclass(frozen=True)
class Graph:
    """The layers of the objectives, and the one layer of the constraints."""

    objectives: tuple[Layer, ...]
    constraints: Layer

    @property
    def layers(self) -> tuple[Layer, ...]:
        return (*self.objectives, self.constraints)

    @property
    def size(self) -> int:
        """The number of entries of the unknowns, which is also the node of the constant."""
        return self.constraints.column.shape[0]

    @property
    def count(self) -> int:
        """The number of objectives."""
        return len(self.constraints.costs)

    @property
    def semifield(self) -> Semifield:
        return self.constraints.column.semifield

    @property
    def names(self) -> tuple[str, ...]:
        return error_names(self.count)

    @property
    def errors(self) -> tuple[Expression, ...]:
        """The errors as symbols."""
        return tuple(Expression.symbol(name, self.semifield) for name in self.names)

    @cached_property
    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(layer.symbols for layer in self.layers))

    @property
    def has_priced_border(self) -> bool:
        """Does an objective have a term that is not a ratio of two unknowns?"""
        return any(layer.has_border for layer in self.objectives)

    @cached_property
    def is_independent(self) -> bool:
        """Is every elementary cycle sure to be needed? See ``walks.are_independent``.

        Reciprocal pairs are allowed only in comparisons under a box.
        """
        if self.has_priced_border or self.constraints.square:
            entries = (entry for layer in self.layers for row in layer.rows for entry in row)
            return walks.are_independent([], [dict([t]) for x in entries for t in x.num.items()])
        box = self.constraints
        border = [entry.num for entry in (*box.column.entries, *box.row.entries, box.constant)]
        return walks.are_independent([edges_of(x.inner.rows) for x in self.objectives], border)

    def map(self, change: Callable[[Expression], Expression]) -> Graph:
        return Graph(tuple(x.map(change) for x in self.objectives), self.constraints.map(change))

    def only(self, objective: int) -> Graph:
        """The graph without the edges of the other objectives."""
        kept = tuple(layer for layer in self.objectives if layer.costs[objective])
        return Graph(kept, self.constraints)

    def scaled(self, errors: Sequence[Expression]) -> Layer:
        """Every edge divided by its cost at ``errors``: the problem as one inequality."""
        divided = (
            layer.map((power_product(errors, layer.costs) ** -1).__mul__)
            for layer in self.objectives
        )
        return replace(reduce(Layer.__add__, [*divided, self.constraints]), costs=())

    def alone(self, objective: int, errors: Sequence[Expression]) -> Graph:
        """The problem of one objective, where the others may not pass their ``errors``."""
        own = [layer for layer in self.objectives if layer.costs[objective]]
        rest = tuple(layer for layer in self.objectives if not layer.costs[objective])
        held = replace(Graph(rest, self.constraints).scaled(errors), costs=(0,))
        return Graph(tuple(replace(x, costs=(x.costs[objective],)) for x in own), held)

    def network(self, bordered: bool = True) -> Network:
        """A graph in numbers, with one colour for each layer.

        Without ``bordered`` the node of the constant is left out.
        """
        layers = [layer.numbers(bordered and layer.has_border) for layer in self.layers]
        return Network(layers, self.semifield.unit)

    def prices(self, errors: Sequence[Price]) -> list[Price]:
        """The price of each colour of the network."""
        return [
            [
                (base, exponent * cost)
                for error, cost in zip(errors, layer.costs, strict=True)
                for base, exponent in error
                if cost
            ]
            for layer in self.layers
        ]

    def costs(self, counts: Sequence[int]) -> Costs:
        """What a walk costs that has so many edges of each colour."""
        pairs = list(zip(self.layers, counts, strict=True))
        totals = (sum(x.costs[r] * count for x, count in pairs) for r in range(self.count))
        return tuple(x.numerator if x.denominator == 1 else Fraction(x) for x in totals)


def edges_of(rows: Sequence[Sequence[Expression]]) -> walks.Edges:
    return [[entry.num for entry in row] for row in rows]


def price_of(value: Expression) -> Price:
    """A nonzero number as a price."""
    assert value.constant is not None
    return [(value.constant, 1)]
