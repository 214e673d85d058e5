"""The Pareto front, from the least objectives and the curve between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple

from symtrop import work
from symtrop.algebra.abbreviated import Abbreviated, abbreviate, is_short, split
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, region
from symtrop.algebra.pieces import Function, Piece, invert
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant, Rational
from symtrop.exact.polynomial import Bound
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.displayed import Displayed
from symtrop.optimise import polygon
from symtrop.optimise.surface import Side, in_order
from symtrop.solvers.envelope import contradiction, find_point

Kind = Literal["point", "segment", "conditional", "open", "empty"]
Corner = tuple[Expression, Expression | None]
"""``(alpha, beta)``; with one criterion there is no beta."""

_SHORT = 6


@dataclass(frozen=True, repr=False)
class Front(Displayed):
    """The pairs ``(alpha, beta_min + curve(alpha))`` for ``alpha_min <= alpha <= alpha_max``.

    ``kind`` is ``"point"``, ``"segment"``, ``"conditional"`` (a point or a segment, as the symbols
    decide), ``"open"`` (an end is not attained) or ``"empty"``. ``corners`` run by rising alpha,
    and are None where their number depends on the symbols. With one criterion, ``beta_min`` and
    ``curve`` are None.

    >>> from symtrop import Problem, derive
    >>> derive(Problem([[1, 2], ["1/2", 1]], [[1, "1/3"], [3, 1]])).front.kind
    'segment'
    """

    kind: Kind
    alpha_min: Expression
    alpha_max: Expression
    beta_min: Expression | None
    curve: Function | None
    corners: tuple[Corner, ...] | None

    @property
    def semifield(self) -> Semifield:
        return self.alpha_min.semifield

    def beta(self, alpha: object) -> Expression | None:
        """The least feasible beta at a feasible ``alpha``.

        >>> from symtrop import Problem, derive
        >>> derive(Problem([[1, 2], ["1/2", 1]], [[1, "1/3"], [3, 1]])).front.beta(4)
        3/2
        """
        if self.curve is None or self.beta_min is None:
            return None
        if alpha is self.alpha_max and self.kind != "open":
            return self.beta_min
        if alpha is self.alpha_min and not is_short(self.alpha_min):
            body, parts = split(self.curve.formula)
            low, floor = (Expression.symbol(x, self.semifield) for x in ("alpha_min", "beta_min"))
            parts |= {"alpha_min": self.alpha_min, "beta_min": self.beta_min}
            return abbreviate(floor + body.replace({"alpha": low}), parts)
        return (self.beta_min + self.curve(alpha)).simplify()

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        alpha, beta = tree.Name("alpha"), tree.Name("beta")
        low = self.alpha_min.layout(neat, most)
        if self.kind == "empty":
            return tree.Literal(r"\emptyset", "{}")
        if self.curve is None or self.beta_min is None:
            return tree.chain(alpha, "=", low)
        floor = self.beta_min.layout(neat, most)
        if self.kind == "point":
            return tree.chain(tree.Row((alpha, beta)), "=", tree.Row((low, floor)))
        curve = self.curve.layout(neat, most)
        curve = tree.Sum((floor, curve)) if self.kind == "conditional" else curve
        signs = ["<" if end else "<=" for end in (self.alpha_min.is_zero, self.alpha_max.is_top)]
        span = tree.chain(low, signs[0], alpha, signs[1], self.alpha_max.layout(neat, most))
        return tree.Row((tree.chain(beta, "=", curve), span))


class Constraint(NamedTuple):
    """``weight <= alpha^m beta^k``, where the weight is a single term."""

    weight: Expression
    m: Rational
    k: Rational


def corner(first: Constraint, second: Constraint) -> tuple[Expression, Expression]:
    powers, field = polygon.crossing(first[1:], second[1:]), first.weight.semifield
    u, v = first.weight.num.get(monomial.ONE), second.weight.num.get(monomial.ONE)
    if u and v:  # Numbers need only one root each.
        roots = (field.unit.product([(u, x), (v, y)]) for x, y in powers)
        alpha, beta = (Expression.of_constant(root, field) for root in roots)
    else:
        alpha, beta = (first.weight**x * second.weight**y for x, y in powers)
    return alpha, beta


def constraints(
    alpha_min: Expression, beta_min: Expression | None, curve: Expression
) -> list[Constraint]:
    """One constraint for each term of the three."""
    field = curve.semifield
    found = [Constraint(term, 1, 0) for term in alpha_min.terms]
    for key, terms in polynomial.group(curve.num, {"alpha"}).items():
        m = -monomial.exponents(key)["alpha"]
        found += [Constraint(Expression(field, dict([term])), m, 1) for term in terms.items()]
    return found + [Constraint(term, 0, 1) for term in (beta_min.terms if beta_min else ())]


def from_sides(sides: Sequence[Constraint], semifield: Semifield, two: bool) -> Front:
    """The front of a polygon with just these sides, by rising alpha; ``two`` counts criteria."""
    zero, x = Expression.zero(semifield), Expression.symbol("alpha", semifield)
    low = next((side.weight ** Fraction(1, side.m) for side in sides if not side.k), zero)
    if not two:
        return one_criterion(low)
    floor = next((side.weight ** Fraction(1, side.k) for side in sides if not side.m), zero)
    corners = tuple(corner(*pair) for pair in pairwise(sides))
    ends: list[Expression | None] = [alpha for alpha, _ in corners]
    if low.is_zero:
        ends.insert(0, None)
    if floor.is_zero:
        ends.append(None)
    terms = [(s.weight * x**-s.m) ** Fraction(1, s.k) for s in sides if s.m and s.k]
    is_open = low.is_zero or floor.is_zero
    if not terms and is_open:
        return Front("empty", low, low, floor, Function("alpha", zero, ()), ())
    if not terms:
        return Front(
            "point", low, low, floor, Function("alpha", floor, (Piece(floor, low, low),)), corners
        )
    pieces = tuple(Piece(term, *span) for term, span in zip(terms, pairwise(ends), strict=True))
    whole = Expression(semifield, Expression.sum(terms, semifield).num, minimal=True)
    high = ends[-1] or Expression.top(semifield)
    return Front(
        "open" if is_open else "segment",
        low,
        high,
        floor,
        Function("alpha", whole, pieces),
        corners,
    )


def sides_of(front: Front) -> tuple[Side, ...]:
    """The sides of a front that ``from_sides`` has made."""
    if front.curve is None or front.beta_min is None:
        return () if front.alpha_min.is_zero else (Side((1,), front.alpha_min),)
    found = [Side((1, 0), front.alpha_min), Side((0, 1), front.beta_min)]
    if front.kind != "point":
        zero = Expression.zero(front.semifield)
        mixed = constraints(zero, None, front.curve.formula)
        found += [Side.of((m, k), weight) for weight, m, k in mixed]
    return in_order(side for side in found if not side.bound.is_zero)


def one_criterion(least: Expression) -> Front:
    if least.is_zero:
        return Front("empty", least, least, None, None, ())
    return Front("point", least, least, None, None, ((least, None),))


def from_formulas(
    low: Expression, floor: Expression, curve: Function, assume: Assumptions
) -> Front:
    """The front with symbols, between the least objectives ``low`` and ``floor``."""
    field, whole = low.semifield, curve.formula.simplify()
    kind: Kind
    if low.is_zero or floor.is_zero:
        kind = "empty" if whole.is_zero else "open"
    elif _is_always_point(low, floor, whole, assume):
        kind = "point"
    else:
        kind = "conditional" if _may_be_point(low, floor, whole, assume) else "segment"
    if kind in ("empty", "point"):
        return Front(kind, low, low, floor, curve, ((low, floor),) if kind == "point" else ())
    high = Expression.top(field) if floor.is_zero else _right_end(low, floor, curve, kind, assume)
    corners = None
    if kind == "segment" and len(curve.pieces) == 1:
        corners = ((low, _value_at(curve, low, assume)), (high, floor))
    return Front(kind, low, high, floor, curve, corners)


def feasible(low: Expression, floor: Expression | None) -> Assumptions:
    """``alpha >= low`` and ``beta >= floor``."""
    pairs = (("alpha", low), ("beta", floor))
    return Assumptions.all_of(
        region(Relation(least, "<=", Expression.symbol(name, low.semifield)))
        for name, least in pairs
        if least is not None
    )


def may_hold(front: Front, alpha: Expression, assume: Assumptions) -> bool:
    """Can ``alpha`` lie on a front with symbols?

    It must be feasible, and be either the least such value or one where the curve has not yet
    fallen below ``beta_min``.
    """
    known = assume & region(Relation(front.alpha_min, "<=", alpha))
    if known.is_contradictory:
        return False
    if not front.alpha_min.at_most(alpha, known, strict=True):
        return True
    if front.curve is None or front.beta_min is None:
        return False
    return not front.curve(alpha).at_most(front.beta_min, known, strict=True)


def _shortened(value: Expression, assume: Assumptions) -> Expression:
    """A polynomial is written out when that is short."""
    if value.is_polynomial and len(value.num) <= 20 * _SHORT:
        least = value.simplify(assume)
        if len(least.num) <= _SHORT or not isinstance(value, Abbreviated):
            return least
    return value


def _right_end(
    low: Expression, floor: Expression, curve: Function, kind: Kind, assume: Assumptions
) -> Expression:
    body, parts = split(curve.formula)
    end = invert(body, "alpha", "beta_min")
    if kind == "conditional":
        end += Expression.symbol("alpha_min", low.semifield)
    return _shortened(abbreviate(end, {"alpha_min": low, "beta_min": floor} | parts), assume)


def _value_at(curve: Function, low: Expression, assume: Assumptions) -> Expression:
    body, parts = split(curve.formula)
    value = body.replace({"alpha": Expression.symbol("alpha_min", low.semifield)})
    return _shortened(abbreviate(value, {"alpha_min": low} | parts), assume)


def _is_always_point(
    low: Expression, floor: Expression, curve: Expression, assume: Assumptions
) -> bool:
    """Does the curve stay under every feasible beta?"""
    beta = Expression.symbol("beta", low.semifield)
    return curve.at_most(beta, assume & feasible(low, floor))


def _may_be_point(
    low: Expression, floor: Expression, curve: Expression, assume: Assumptions
) -> bool:
    """Is ``curve(low) <= floor`` anywhere? One sample often shows it; if it is, then it is
    with some single term of each in their place.
    """
    field = low.semifield
    point = defaultdict(lambda: field.unit, find_point(assume.cases[0], field) or {})

    def value_at(value: Expression) -> Constant:
        return max(polynomial.term_at(term, point) for term in value.num.items())

    point["alpha"] = value_at(low)
    if value_at(curve) <= value_at(floor):
        return True
    for alpha in work.track(low.num.items(), "point or segment"):
        value = curve.replace({"alpha": Expression(field, dict([alpha]))})
        for beta in floor.num.items():
            inverse = dict([polynomial.term_power(beta, -1)])
            bounds = [Bound(term) for term in polynomial.multiply(value.num, inverse).items()]
            if any(contradiction([*case, *bounds]) is None for case in assume.cases):
                return True
    return False
