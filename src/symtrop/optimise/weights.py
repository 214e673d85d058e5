"""The point of the front that minimises the larger of two weighted objectives."""

from dataclasses import dataclass
from fractions import Fraction

from symtrop.algebra.abbreviated import abbreviate
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.exact import monomial, polynomial
from symtrop.optimise.front import Front


@dataclass(frozen=True)
class Compromise:
    """``value`` is the least ``w1 alpha + w2 beta`` on the front, at ``(alpha, beta)``.

    >>> from symtrop import Problem, derive
    >>> derive(Problem([[1, 2], ["1/2", 1]], [[1, "1/3"], [3, 1]])).weighted(3, 2)
    Compromise(weights=(3, 2), value=6, alpha=2, beta=3)
    """

    weights: tuple[Expression, Expression]
    value: Expression
    alpha: Expression
    beta: Expression

    @property
    def errors(self) -> tuple[Expression, Expression]:
        return self.alpha, self.beta


def compromise(
    front: Front, first: Expression, second: Expression, name: str, assume: Assumptions
) -> Compromise:
    """With symbols, the least value is a named part called ``name``.

    The value t is attained when ``(t / w1, t / w2)`` is feasible, and each term of the front's
    bounds gives a least such t. That pair, moved back to the front's ends if it lies past them,
    is the point.
    """
    assert front.curve is not None and front.beta_min is not None
    field = front.semifield
    summands = [first * front.alpha_min, second * front.beta_min]
    for key, terms in polynomial.group(front.curve.formula.simplify().num, {"alpha"}).items():
        r = -monomial.exponents(key).get("alpha", 0)
        summands.append((Expression(field, terms) * second * first**r) ** (1 / (Fraction(1) + r)))
    value = Expression.sum(summands, field).simplify(assume)
    if front.kind == "point":
        return Compromise((first, second), value, front.alpha_min, front.beta_min)
    highest = Expression.top(field) if front.alpha_min.is_zero else front.beta(front.alpha_min)
    assert highest is not None
    parts = {name: value, "alpha_max": front.alpha_max, "beta_max": highest}
    t, *ends = (Expression.symbol(part, field) for part in parts)
    pairs = zip((first, second), ends, strict=True)
    alpha, beta = (abbreviate((t / weight).meet(end), parts) for weight, end in pairs)
    return Compromise((first, second), value, alpha, beta)
