"""The general method: every result for a problem of the class, computed when it is asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from math import comb
from typing import Any, Generic, Self, TypeVar

from symtrop import limits, work
from symtrop.algebra import containers
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression, scalar
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.scalars import name_of
from symtrop.errors import DomainError, InputError, LimitError, UndecidedError, located
from symtrop.optimise import cases, cycles, points, principles, stars
from symtrop.optimise import front as fronts
from symtrop.optimise.comparison import Comparison, Consistency
from symtrop.optimise.front import Front
from symtrop.optimise.optional import OptionalParts
from symtrop.optimise.principles import PRINCIPLES, Choice
from symtrop.optimise.problem import Problem
from symtrop.optimise.routes import CycleRoute, Route, choose_route
from symtrop.optimise.solutions import Place, Solutions
from symtrop.optimise.stated import AnyProblem, StatedProblem
from symtrop.optimise.surface import Point, Side, Surface, meeting
from symtrop.optimise.weights import Compromise, compromise

P = TypeVar("P", bound=AnyProblem, covariant=True)

_STAR_TERMS = 3_000
"""In numbers, a star in three errors or more is written out if it cannot have more terms."""
_KNOWN_TERMS = 200
"""Sides with more terms are not used to simplify a star."""
_COUNTS = "one two three four five six seven eight nine ten".split()


class Analysis(Generic[P]):
    """The least values, the front and the solutions of ``problem``."""

    _problem: P
    _points: dict[Expression | Point, Solutions]
    _splits: dict[str, tuple[cases.Case, ...]]

    def __init__(self, problem: P) -> None:
        self.__dict__.update(_problem=problem, _points={}, _splits={})

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a result cannot be changed; see `subs`")

    @property
    def problem(self) -> P:
        return self._problem

    @property
    def errors(self) -> tuple[str, ...]:
        """The names of the objectives' values."""
        return self._problem.graph.names

    @property
    def method(self) -> str:
        """How the front is found, and why."""
        return self._route.reason

    @property
    def minima(self) -> Point:
        """The least value of each objective alone; the zero where it is not attained."""
        return self._route.minima

    @property
    def sides(self) -> tuple[Side, ...] | None:
        """The inequalities that say which errors are feasible; None past the limit on corners."""
        return self._route.sides

    @cached_property
    def front(self) -> Front | Surface:
        """A ``Front`` for one objective or two, and a ``Surface`` for more."""
        return self._route.front

    @property
    def corners(self) -> tuple[Point, ...] | None:
        """The corners of the front, each with one value for each objective."""
        if self.front.corners is None:
            return None
        return tuple(tuple(filter(None, corner)) for corner in self.front.corners)

    @property
    def faces(self) -> tuple[tuple[int, ...], ...] | None:
        """The maximal bounded faces of the front, as positions in ``corners``."""
        if isinstance(self.front, Surface):
            return self.front.faces
        return faces_of(self.front)

    @cached_property
    def conditions(self) -> tuple[Expression, ...]:
        """The constraints can be met exactly where each of these terms is at most one."""
        problem = self._problem
        if isinstance(problem, StatedProblem):
            return tuple(Expression(problem.semifield, dict([x.term])) for x in problem.conditions)
        return cycles.consistency(problem.graph, problem.assume)

    @cached_property
    def solutions(self) -> Solutions | None:
        """The solutions on the whole front.

        None if the front is empty, or if a problem in numbers is past the size limit: ``at`` still
        gives the solutions at any one point.
        """
        front, graph = self.front, self._problem.graph
        if front.kind == "empty":
            return None
        if front.kind == "point":
            return self._solutions_at(Place(self.minima, is_on_front=True))
        if isinstance(front, Surface):
            return self._on_surface()
        if graph.symbols:
            found = stars.symbolic(self._problem, graph.errors, self._known_on_front)
            return replace(found, start=front.alpha_min, end=front.alpha_max)
        if len(self._along) < 2:
            return self._along[0][0] if self._along else None
        return stars.whole_front(graph, front, [star for _, star in self._along])

    @property
    def solution_pieces(self) -> tuple[Solutions, ...]:
        """The solutions along each piece of a curve in numbers; otherwise just ``solutions``."""
        if self._along:
            return tuple(solutions for solutions, _ in self._along)
        return (self.solutions,) if self.solutions else ()

    def at(self, alpha: object, *others: object) -> Solutions:
        """The solutions at a point of the front, given by all its errors or by a ``Choice``.

        With two objectives ``alpha`` alone will do, as will the ends ``"min"`` and ``"max"``.

        >>> from symtrop import derive, read_problem
        >>> derive(read_problem("examples/three_criteria.trop")).at("9/4", "4/3", "8/3").generators
        [1; 9/8; 3/8]
        """
        return self._solutions_at(self._place(alpha, *others))

    def _place(self, alpha: object, *others: object) -> Place:
        """The point that the arguments of ``at`` name, checked."""
        if isinstance(alpha, Choice | Compromise) and not others:
            return Place(alpha.errors, is_on_front=False)
        given = [alpha, *others]
        if not others and (containers.is_list(alpha) or isinstance(alpha, Matrix)):
            given = containers.listed(alpha, "the errors")
        if len(given) == 1 and isinstance(self.front, Front):
            return self._at_alpha(given[0], self.front)
        if len(given) != len(self.errors):
            raise InputError(f"a point needs {self._one_each('value')}, not {len(given)}")
        errors = tuple(map(self._error, given))
        for name, error in zip(self.errors, errors, strict=True):
            if error.is_zero or error.is_top:
                raise DomainError(f"{name} = {error!r} is not on the front")
        if self._problem.graph.symbols:
            graph, known = self._problem.graph, self._problem.region
            points.require_possible(self.sides or (), errors, graph, known)
        else:
            points.require_on_front(self._problem.graph, errors)
        return Place(errors, is_on_front=False)

    def always_holds(self, alpha: Expression, *others: Expression) -> bool:
        """Does a point that ``at`` accepts lie on the front for all values of the symbols?

        >>> from symtrop import Problem, derive, scalar
        >>> derive(Problem([[1, "a"], [1, 1]])).always_holds(scalar(2))
        False
        """
        front, known = self.front, self._problem.region
        if not self._problem.symbols:
            return True
        if others or isinstance(front, Surface):
            return points.is_always_on_front(self.sides or (), (alpha, *others), known)
        return points.always_has_alpha(front, alpha, known, not self._plain.graph.symbols)

    def cases(self, symbol: object) -> tuple[cases.Case, ...]:
        """The ranges of the problem's only symbol, with the front on each.

        >>> from symtrop import Problem, derive
        >>> [(x.end, x.front) for x in derive(Problem([[1, "a"], [1, 1]])).cases("a")]
        [(1, alpha = 1), (None, alpha = a^(1/2))]
        """
        name, plain = name_of(symbol), self._plain
        if name not in self._problem.symbols:
            raise InputError(f"{name} is not a symbol of the problem, so there are no cases")
        if isinstance(plain, StatedProblem) and plain.divisors:
            raise InputError("cases need a problem that divides by no sum of symbols")
        if others := sorted((self._problem.symbols | plain.region.symbols) - {name}):
            raise InputError(f"cases need a single symbol: give values to {', '.join(others[:20])}")
        if name not in self._splits:
            route = self._route if isinstance(self._route, CycleRoute) else CycleRoute(plain)
            if len(self.errors) > 2:
                from symtrop.optimise.surface_cases import split

                self._splits[name] = split(name, route.sides, len(self.errors), plain.region)
            else:
                field, two = plain.semifield, len(self.errors) == 2
                curve = route.curve if two else Expression.zero(field)
                floor = self.minima[1] if two else None
                constraints = fronts.constraints(self.minima[0], floor, curve)
                self._splits[name] = cases.split(name, constraints, plain.region, field, two)
        return self._splits[name]

    def choose(self, principle: str, weights: object = None) -> Choice:
        """The point that one of the three principles picks; ``at`` gives the solutions there.

        >>> from symtrop import derive, read_problem
        >>> result = derive(read_problem("examples/three_criteria.trop"))
        >>> result.choose("max-ordering").value, result.choose("lexicographic").errors
        (6^(1/2), ((3/2)^(1/3), 18^(1/3), 144^(1/3)))
        """
        if principle not in PRINCIPLES:
            raise InputError(f"unknown principle {principle!r}; choose {', '.join(PRINCIPLES)}")
        if weights is not None and principle == principles.LEXICOGRAPHIC:
            raise InputError(
                "the lexicographic principle follows the objectives' order, not weights"
            )
        if any(least.is_zero for least in self.minima) and self.front.kind == "empty":
            raise DomainError("the front is empty, so it has no points")
        if weights is None:
            weights = [Expression.one(self._problem.semifield)] * len(self.errors)
        return self._route.choose(principle, self._weights(self.in_order(weights)))

    def weighted(self, first: object, second: object, *others: object) -> Compromise | Choice:
        """The point of the front that minimises ``first * alpha + second * beta``, tropically.

        From three objectives on it is a ``Choice``, by lexicographic max-ordering. If the symbols
        decide that point, it is the choice by max-ordering, which has the same value.

        >>> from symtrop import derive, read_problem
        >>> derive(read_problem("examples/three_criteria.trop")).weighted(1, 2, 1).value
        16^(1/3)
        """
        if len(self.errors) > 2:
            is_open = self._problem.graph.symbols and self.front.kind != "point"
            name = principles.MAX_ORDERING if is_open else principles.LEXICOGRAPHIC_MAX_ORDERING
            return self.choose(name, [first, second, *others])
        front = self.front
        if len(self.errors) == 1 or front.kind == "empty":
            raise DomainError("weights need two criteria and a front that is not empty")
        assert isinstance(front, Front)
        weights = self._weights(self.in_order([first, second, *others]))
        name = self._problem.fresh("tau")
        return compromise(front, weights[0], weights[1], name, self._plain.region)

    def compare(self, weights: Sequence[object] | None = None) -> tuple[Comparison, ...]:
        """The ratings of the AHP eigenvector method and the weighted geometric mean, in floats.

        >>> from symtrop import derive, read_problem
        >>> ahp, _ = derive(read_problem("examples/three_criteria.trop")).compare()
        >>> [round(error, 2) for error in ahp.errors]
        [2.32, 1.47, 2.58]
        """
        from symtrop.optimise.methods import comparisons

        return comparisons(self._problem, None if weights is None else self.in_order(weights))

    def consistency(self) -> tuple[Consistency, ...]:
        """Saaty's consistency ratio for each criterion, in floats.

        >>> from symtrop import derive, read_problem
        >>> result = derive(read_problem("examples/three_criteria.trop"))
        >>> [round(found.ratio, 3) for found in result.consistency()]
        [0.016, 0.046, 0.016]
        """
        from symtrop.optimise.methods import consistencies

        return consistencies(self._problem)

    def in_order(self, weights: object) -> list[Any]:
        """One weight for each criterion. A pandas series is matched to the criteria's names.

        >>> from symtrop import Problem, derive
        >>> derive(Problem.generic(2)).in_order((3, 2))
        [3, 2]
        """
        names, count = tuple(name for name in self._problem.criteria if name), len(self.errors)
        if containers.is_labelled(weights) and len(names) == count > 1:
            with located("weights"):
                weights = containers.aligned(weights, names, "the criteria")
        found = containers.listed(weights, "the weights")
        if len(found) != count and (count, len(found)) != (1, 2):  # A second one is ignored there.
            raise InputError(f"there must be {self._one_each('weight')}, not {len(found)}")
        return found

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Self:
        """The results for the problem with values in the place of some symbols.

        >>> from symtrop import Problem, derive
        >>> derive(Problem([[1, "a"], [1, 1]])).subs(a=4).minima
        (2,)
        """
        changed: Any = self._problem.subs(values, **named)
        return type(self)(changed)

    @property
    def _plain(self) -> AnyProblem:
        """The problem whose graph gives the front."""
        return self._problem.reduced if isinstance(self._problem, Problem) else self._problem

    @cached_property
    def _route(self) -> Route:
        return choose_route(self._plain)

    @cached_property
    def _optional(self) -> OptionalParts:
        """What output shows of the parts that the front does not need."""
        return OptionalParts(self._with_front_alone())

    def _with_front_alone(self) -> Self:
        bare = type(self)(self._problem)
        bare.__dict__.update(front=self.front, _route=self._route, _points=self._points)
        return bare

    @cached_property
    def _along(self) -> list[tuple[Solutions, Matrix]]:
        graph, front = self._problem.graph, self.front
        if graph.symbols or graph.size > limits.SOLUTION_SIZE or front.kind == "point":
            return []
        pieces = front.curve.pieces if isinstance(front, Front) and front.curve else ()
        return [stars.along(graph, piece) for piece in work.paced(pieces, "solving pieces")]

    def _at_alpha(self, alpha: object, front: Front) -> Place:
        if front.kind == "empty":
            raise DomainError("the front is empty, so it has no points")
        ends = {"min": front.alpha_min, "max": front.alpha_max}
        is_end = isinstance(alpha, str) and alpha in ends
        value = ends[str(alpha)] if is_end else self._error(alpha)
        known, is_fixed = self._problem.region, not self._plain.graph.symbols
        is_finite = not (value.is_zero or value.is_top)
        if not (is_finite and (is_end or points.may_have_alpha(front, value, known, is_fixed))):
            where = points.alpha_range(front)
            raise DomainError(f"alpha = {points.near(value)} is not on the front, where {where}")
        errors = self.minima if front.kind == "point" else (value, front.beta(value) or value)
        return Place(errors, is_on_front=True, alpha=value)

    def _solutions_at(self, place: Place) -> Solutions:
        graph, errors = self._problem.graph, place.errors
        if graph.symbols:
            known_of = self._known_on_front if place.is_on_front else self._known_feasible
            found = stars.symbolic(self._problem, errors, known_of)
        elif errors in self._points:
            found = self._points[errors]
        else:
            found = self._points[errors] = stars.at_point(graph, errors)
        if place.alpha is not None and self._problem.symbols:
            return replace(found, start=place.alpha, end=place.alpha)
        return found

    def _on_surface(self) -> Solutions | None:
        """The star in the errors as symbols, where that is of a size to be read."""
        graph = self._problem.graph
        degrees = comb(graph.size - 1 + len(graph.objectives), graph.size - 1)
        if not graph.symbols and degrees * graph.size**2 > _STAR_TERMS:
            return None
        try:
            return stars.symbolic(self._problem, graph.errors, self._known_feasible)
        except UndecidedError:
            raise
        except LimitError:
            return None

    def _known_on_front(self) -> Assumptions:
        front, region = self.front, self._problem.region
        if isinstance(front, Surface):
            return self._known_feasible()
        known = stars.on_front(front, region)
        return known or region & fronts.feasible(front.alpha_min, front.beta_min)

    def _known_feasible(self) -> Assumptions:
        sides = self.sides or ()
        if sum(len(side.bound.num) for side in sides) > _KNOWN_TERMS:
            sides = tuple(side for side in sides if not side.is_mixed)
        return self._problem.region & meeting(sides, self._problem.graph.errors)

    def _error(self, given: object) -> Expression:
        value = scalar(given, self._problem.semifield)
        if strange := value.symbols - self._problem.symbols:
            raise InputError(f"{min(strange)} is not a symbol of the problem")
        return value

    def _weights(self, given: Sequence[object]) -> Point:
        weights = tuple(scalar(x, self._problem.semifield) for x in given[: len(self.errors)])
        for weight in weights:
            if weight.is_zero or weight.is_top or not weight.is_constant:
                raise DomainError(f"a weight must be a nonzero, finite number, not {weight!r}")
        return weights

    def _one_each(self, noun: str) -> str:
        """``three weights, one for each criterion``."""
        count = len(self.errors)
        if count == 1:
            return f"one {noun}"
        return f"{_COUNTS[count - 1] if count <= 10 else count} {noun}s, one for each criterion"


AnyAnalysis = Analysis[AnyProblem]


def faces_of(front: Front) -> tuple[tuple[int, ...], ...] | None:
    """The pieces of a curve between its corners, or its only corner."""
    if front.corners is None:
        return None
    return ((0,),) if len(front.corners) == 1 else tuple(pairwise(range(len(front.corners))))
