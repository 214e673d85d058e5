"""Every result for one problem, each computed when it is first asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Self

from symtrop import limits, work
from symtrop.algebra import containers
from symtrop.algebra.expression import Expression, scalar
from symtrop.algebra.logic import Relation, region
from symtrop.algebra.matrix import Matrix, word_sums
from symtrop.algebra.pieces import Function
from symtrop.algebra.scalars import name_of
from symtrop.errors import DomainError, InputError, located
from symtrop.optimise import cases, cycles, literal, polygon, stars
from symtrop.optimise import front as fronts
from symtrop.optimise.comparison import Comparison
from symtrop.optimise.front import Constraint, Front
from symtrop.optimise.problem import Problem
from symtrop.optimise.solutions import Solutions
from symtrop.optimise.weights import Compromise, compromise


class Derivation:
    """The closed forms, the front and the solutions of ``problem``.

    With one criterion, whatever belongs to ``B`` is None. ``gamma``, ``delta``, ``G`` and ``H``
    are also None where writing them out would pass the term limit. With ratio constraints, the
    closed forms are those of ``problem.reduced``.
    """

    _problem: Problem
    _points: dict[Expression, Solutions]
    _splits: dict[str, tuple[cases.Case, ...]]

    def __init__(self, problem: Problem) -> None:
        self.__dict__.update(_problem=problem, _points={}, _splits={})

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a result cannot be changed; see `subs`")

    @property
    def problem(self) -> Problem:
        return self._problem

    @cached_property
    def lambda_(self) -> Expression:
        """The spectral radius of A."""
        return cycles.radius(self._plain.A, self._plain)

    @cached_property
    def mu(self) -> Expression | None:
        """The spectral radius of B."""
        return cycles.radius(self._plain.B, self._plain) if self._plain.B else None

    @cached_property
    def gamma(self) -> Expression | None:
        return self._box_term(self._plain.A)

    @cached_property
    def delta(self) -> Expression | None:
        return self._box_term(self._plain.B) if self._plain.B else None

    @cached_property
    def alpha_min(self) -> Expression:
        """``lambda + gamma``, the least value of the first objective."""
        if not self._plain.symbols:
            return self.front.alpha_min
        return cycles.least_objective(self._plain.A, self._plain)

    @cached_property
    def beta_min(self) -> Expression | None:
        """``mu + delta``, the least value of the second objective."""
        if not self._plain.symbols:
            return self.front.beta_min
        return cycles.least_objective(self._plain.B, self._plain) if self._plain.B else None

    def ladder(self, name: str) -> literal.Ladder:
        """The powers of ``"A"`` or ``"B"``, with their traces and closings."""
        return literal.ladder(self._plain.parts[name], self._plain)

    def F(self, k: int, m: int) -> Matrix:
        """The sum of all products of ``k`` factors B and ``m`` factors A."""
        if self._plain.B is None or min(k, m) < 0:
            raise DomainError("F needs two criteria, and numbers of factors from 0 up")
        return dict(word_sums(self._plain.A, self._plain.B, (m, k)))[m, k]

    @cached_property
    def mixed(self) -> tuple[literal.Mixed, ...] | None:
        """The matrices ``F_km`` that G and H are made of, with their traces."""
        found = literal.mixed_sums(self._plain)
        return None if found is None else tuple(found)

    @cached_property
    def G(self) -> Function | None:
        """The paper's function of ``s``. It counts every walk; ``front.curve`` does not."""
        if self.mixed is None:
            return None
        return self._function(
            literal.g_formula(self.mixed, self._plain).simplify(self._plain.region), "s", "p"
        )

    @cached_property
    def H(self) -> Function | None:
        """The inverse of G, as a function of ``t``."""
        return self.G and self.G.inverse("t", self._plain.region)

    @cached_property
    def front(self) -> Front:
        plain, field = self._plain, self._plain.semifield
        if not plain.symbols:
            sides = polygon.sides_of(plain)
            found = [Constraint(Expression.of_constant(w, field), m, k) for w, m, k in sides]
            return fronts.from_sides(found, field, two=plain.B is not None)
        if plain.B is None:
            return fronts.one_criterion(self.alpha_min)
        curve = self._function(self._curve, "alpha", "f")
        assert self.beta_min is not None
        return fronts.from_formulas(self.alpha_min, self.beta_min, curve, plain.region)

    @cached_property
    def solutions(self) -> Solutions | None:
        """The solutions on the whole front.

        None if the front is empty, or is a curve of a problem in numbers past the size limit:
        ``at`` still gives the solutions at any one point.
        """
        problem, front = self._problem, self.front
        if front.kind == "empty":
            return None
        if problem.symbols:
            return stars.symbolic(problem, front)
        if front.kind == "point":
            return self.at(front.alpha_min)
        if len(self._along) < 2:
            return self._along[0][0] if self._along else None
        return stars.whole_front(problem, front, [star for _, star in self._along])

    @property
    def solution_pieces(self) -> tuple[Solutions, ...]:
        """The solutions along each piece of a front in numbers; otherwise just ``solutions``."""
        if self._along:
            return tuple(solutions for solutions, _ in self._along)
        return (self.solutions,) if self.solutions else ()

    def at(self, alpha: object) -> Solutions:
        """The solutions at the point with this ``alpha``, or at the end ``"min"`` or ``"max"``."""
        problem, front = self._problem, self.front
        if front.kind == "empty":
            raise DomainError("the front is empty, so it has no points")
        ends = {"min": front.alpha_min, "max": front.alpha_max}
        is_end = isinstance(alpha, str) and alpha in ends
        value = ends[str(alpha)] if is_end else scalar(alpha, problem.semifield)
        if strange := value.symbols - problem.symbols:
            raise InputError(f"{min(strange)} is not a symbol of the problem")
        if value.is_zero or value.is_top or not (is_end or self._may_hold(value)):
            raise DomainError(f"alpha = {_near(value)} is not on the front, where {self._span()}")
        if problem.symbols:
            return stars.symbolic(problem, front, value)
        if value not in self._points:
            self._points[value] = stars.at_point(problem, value, front.beta(value))
        return self._points[value]

    def cases(self, symbol: object) -> tuple[cases.Case, ...]:
        """The ranges of the problem's only symbol, with the front on each."""
        name, plain = name_of(symbol), self._plain
        names = self._problem.symbols | plain.region.symbols
        if name not in self._problem.symbols:
            raise InputError(f"{name} is not a symbol of the problem, so there are no cases")
        if others := sorted(names - {name}):
            raise InputError(f"cases need a single symbol: give values to {', '.join(others[:20])}")
        if name not in self._splits:
            field, two = plain.semifield, plain.B is not None
            curve = self._curve if two else Expression.zero(field)
            constraints = fronts.constraints(self.alpha_min, self.beta_min, curve)
            self._splits[name] = cases.split(name, constraints, plain.region, field, two)
        return self._splits[name]

    def weighted(self, first: object, second: object) -> Compromise:
        """The point of the front that minimises ``first * alpha + second * beta``, tropically."""
        weights = [scalar(weight, self._problem.semifield) for weight in (first, second)]
        if self._problem.B is None or self.front.kind == "empty":
            raise DomainError("weights need two criteria and a front that is not empty")
        for weight in weights:
            if weight.is_zero or weight.is_top or not weight.is_constant:
                raise DomainError(f"a weight must be a nonzero, finite number, not {weight!r}")
        name = self._problem.fresh("tau")
        return compromise(self.front, weights[0], weights[1], name, self._plain.region)

    def compare(self, weights: Sequence[float] = (1, 1)) -> tuple[Comparison, ...]:
        """The ratings of the AHP eigenvector method and the weighted geometric mean, in floats."""
        from symtrop.optimise.methods import comparisons

        shares = [float(weight) for weight in self.in_order(weights)]
        if not all(0 < share < float("inf") for share in shares):
            raise DomainError("the weights of the criteria must be positive")
        return comparisons(self._problem, (shares[0], shares[-1]))

    def in_order(self, weights: object) -> list[Any]:
        """One weight for each criterion. A pandas series is matched to the criteria's names."""
        names = tuple(name for name in self._problem.criteria if name)
        if containers.is_labelled(weights) and len(names) == 2:
            with located("weights"):
                weights = containers.aligned(weights, names, "the criteria")
        found = containers.listed(weights, "the weights")
        if len(found) != 2 and (len(found) != 1 or self._problem.B is not None):
            raise InputError(f"there must be two weights, one for each criterion, not {len(found)}")
        return found

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Self:
        """The results for the problem with values in the place of some symbols."""
        return type(self)(self._problem.subs(values, **named))

    @property
    def _plain(self) -> Problem:
        return self._problem.reduced

    @cached_property
    def _curve(self) -> Expression:
        return cycles.curve(self._plain)

    @cached_property
    def _along(self) -> list[tuple[Solutions, Matrix]]:
        problem, curve = self._problem, self.front.curve
        if problem.symbols or problem.n > limits.SOLUTION_SIZE or self.front.kind == "point":
            return []
        pieces = curve.pieces if curve else ()
        return [stars.along(problem, piece) for piece in work.track(pieces, "solving pieces")]

    def _may_hold(self, alpha: Expression) -> bool:
        """Does ``alpha`` lie on the front for some values of the symbols?"""
        front = self.front
        if not self._problem.symbols:
            return front.alpha_min <= alpha <= front.alpha_max
        if self._plain.symbols:
            return fronts.may_hold(front, alpha, self._problem.region)
        # The assumptions have removed every symbol from the front, but alpha may still hold one.
        above = region(Relation(front.alpha_min, "<=", alpha))
        below = region(Relation(alpha, "<=", front.alpha_max))
        return not (self._problem.region & above & below).is_contradictory

    def always_holds(self, alpha: Expression) -> bool:
        """Does ``alpha``, which ``at`` accepts, lie on the front for all values of the symbols?"""
        front, known = self.front, self._problem.region
        if not self._problem.symbols or alpha is front.alpha_min or alpha is front.alpha_max:
            return True
        if not front.alpha_min.at_most(alpha, known):
            return False
        if front.kind == "point" or not self._plain.symbols:
            return alpha.at_most(front.alpha_max, known)
        assert front.curve is not None and front.beta_min is not None
        past_start = known & region(Relation(front.alpha_min, "<", alpha))
        return past_start.is_contradictory or front.beta_min.at_most(front.curve(alpha), past_start)

    def _span(self) -> str:
        low, high = self.front.alpha_min, self.front.alpha_max
        if self.front.kind == "point":
            return f"alpha = {_near(low)}"
        first, last = ("<" if is_open else "<=" for is_open in (low.is_zero, high.is_top))
        hint = "" if self.front.kind == "open" else "; its ends are called min and max"
        return f"{_near(low)} {first} alpha {last} {_near(high)}{hint}"

    def _box_term(self, matrix: Matrix) -> Expression | None:
        closings = literal.closings(matrix, self._plain)
        return None if closings is None else literal.root_sum(closings, self._plain)

    def _function(self, value: Expression, variable: str, stem: str) -> Function:
        return Function.of(value, variable, self._problem.fresh(stem), self._plain.region)


def _near(value: Expression) -> str:
    """``value`` for a message, with a decimal if it is long."""
    text = repr(value)
    return f"{text} (about {float(value):.7g})" if value.is_constant and len(text) > 5 else text
