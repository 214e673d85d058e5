"""The ways to a front. They answer one interface, and ``choose_route`` says which fits and why."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Function
from symtrop.errors import CornerLimitError
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Polynomial
from symtrop.optimise import cycles, polygon, principles
from symtrop.optimise import front as fronts
from symtrop.optimise.cycles import Posed
from symtrop.optimise.front import Constraint, Front
from symtrop.optimise.graph import Costs
from symtrop.optimise.principles import Choice
from symtrop.optimise.surface import Point, Side, Surface, in_order, minima_of

if TYPE_CHECKING:
    from symtrop.optimise.polyhedron import Polyhedron


def choose_route(problem: Posed) -> Route:
    """The quickest way that is exact for ``problem``.

    >>> from symtrop import Problem
    >>> choose_route(Problem([[1, "a"], [2, 1]])).reason
    'the weights hold symbols, so every elementary cycle is followed'
    """
    if problem.graph.symbols:
        return CycleRoute(problem)
    if problem.graph.count <= 2:
        return PolygonRoute(problem)
    return PolyhedronRoute(problem)


class Route(ABC):
    """The minima, the sides and the front of a problem, each computed when it is asked for."""

    reason: str
    """Why this route is taken."""

    def __init__(self, problem: Posed) -> None:
        self.problem, self.graph, self.field = problem, problem.graph, problem.graph.semifield

    @abstractmethod
    def minimum(self, objective: int) -> Expression:
        """The least value of one objective alone, or the zero if it has none."""

    @property
    @abstractmethod
    def sides(self) -> tuple[Side, ...] | None:
        """None past the limit on corners."""

    @property
    @abstractmethod
    def front(self) -> Front | Surface: ...

    @property
    def minima(self) -> Point:
        return tuple(map(self.minimum, range(self.graph.count)))

    def choose(self, principle: str, weights: Point) -> Choice:
        """The point that ``principle`` picks on a front that is not empty."""
        assert self.sides is not None
        return principles.from_sides(principle, weights, self.sides, self.front, self.problem)


class PolygonRoute(Route):
    reason = "the weights are numbers and the errors lie in a plane, so a polygon is cut out"

    def minimum(self, objective: int) -> Expression:
        return minima_of(self.sides, self.graph.count, self.field)[objective]

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        return in_order(Side.of(x[1:][: self.graph.count], x.weight) for x in self._polygon)

    @cached_property
    def front(self) -> Front:
        return fronts.from_sides(self._polygon, self.field, two=self.graph.count == 2)

    @cached_property
    def _polygon(self) -> list[Constraint]:
        sides = polygon.sides_of(self.graph)
        return [Constraint(Expression.of_constant(w, self.field), m, k) for w, m, k in sides]


class PolyhedronRoute(Route):
    reason = "the weights are numbers and there are three errors or more, so a polyhedron is cut"

    def minimum(self, objective: int) -> Expression:
        return Expression.of_constant(self._polyhedron.minima[objective], self.field)

    @property
    def sides(self) -> tuple[Side, ...] | None:
        return self.front.sides

    @cached_property
    def front(self) -> Surface:
        try:
            return surface_of(self._polyhedron)
        except CornerLimitError:
            is_open = any(least.is_zero for least in self.minima)
            return Surface("open" if is_open else "surface", self.minima, None)

    def choose(self, principle: str, weights: Point) -> Choice:
        scales = [weight.constant for weight in weights if weight.constant]
        if principle == principles.LEXICOGRAPHIC:
            found = self._polyhedron.lexicographic()
        elif principle == principles.MAX_ORDERING:
            found = self._polyhedron.max_ordering(scales)
        else:
            found = self._polyhedron.lexicographic_max_ordering(scales)
        if found is None:
            raise principles.not_attained(principle)
        value = None if found.value is None else Expression.of_constant(found.value, self.field)
        return Choice(principle, _point(found.errors, self._polyhedron), value, weights)

    @cached_property
    def _polyhedron(self) -> Polyhedron:
        from symtrop.optimise.polyhedron import Edge, Polyhedron

        edges = [
            Edge(tail, head, weight, layer.costs)
            for layer in self.graph.layers
            for tail, row in enumerate(layer.numbers(layer.has_border))
            for head, weight in enumerate(row)
            if weight is not None
        ]
        return Polyhedron(edges, self.graph.count, self.field)


class CycleRoute(Route):
    reason = "the weights hold symbols, so every elementary cycle is followed"

    def __init__(self, problem: Posed) -> None:
        super().__init__(problem)
        self._minima: dict[int, Expression] = {}

    def minimum(self, objective: int) -> Expression:
        if objective not in self._minima:
            self._minima[objective] = cycles.least_objective(objective, self.problem)
        return self._minima[objective]

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        count = self.graph.count
        groups = self._cycles if count > 2 else {}
        if count == 2:  # The curve has already lost most of the cycles that are not needed.
            parts = polynomial.group(self.curve.num, {"alpha"}).items()
            groups = {(-monomial.exponents(key)["alpha"], 1): terms for key, terms in parts}
        pure = (
            Side(tuple(int(r == objective) for r in range(count)), least)
            for objective, least in enumerate(self.minima)
            if not least.is_zero
        )
        return (*pure, *cycles.mixed_sides(self.problem, groups, self.minima))

    @cached_property
    def curve(self) -> Expression:
        """With two objectives, the least beta that the mixed cycles allow at alpha."""
        return cycles.curve(self.problem, self._cycles)

    @cached_property
    def front(self) -> Front | Surface:
        if self.graph.count == 1:
            return fronts.one_criterion(self.minimum(0))
        if self.graph.count > 2:
            sides = self.sides  # These come first, since they are the first to pass a limit.
            return Surface.of(self.minima, sides)
        region = self.problem.region
        curve = Function.of(self.curve, "alpha", self.problem.fresh("f"), region)
        return fronts.from_formulas(self.minimum(0), self.minimum(1), curve, region)

    @cached_property
    def _cycles(self) -> dict[Costs, Polynomial]:
        return cycles.cycles_by_cost(self.graph, self.problem)


def surface_of(polyhedron: Polyhedron) -> Surface:
    field = polyhedron.semifield
    sides = (Side(x.powers, Expression.of_constant(x.bound, field)) for x in polyhedron.sides)
    corners = tuple(_point(corner, polyhedron) for corner in polyhedron.corners)
    minima = _point(polyhedron.minima, polyhedron)
    return Surface.of(minima, in_order(sides), corners, polyhedron.faces)


def _point(constants: Iterable[Constant | None], polyhedron: Polyhedron) -> Point:
    return tuple(Expression.of_constant(value, polyhedron.semifield) for value in constants)
