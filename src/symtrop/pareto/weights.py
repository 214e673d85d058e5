"""The point of the front that minimises the larger of two weighted objectives."""

from dataclasses import dataclass
from fractions import Fraction

from symtrop.algebra import monomial, polynomial
from symtrop.algebra.abbreviated import abbreviate, split
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.pareto.front import Front


@dataclass(frozen=True)
class Compromise:
    """``value`` is the least ``w1 alpha + w2 beta`` on the front, at ``(alpha, beta)``."""

    weights: tuple[Expression, Expression]
    value: Expression
    alpha: Expression
    beta: Expression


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
    right, parts = split(front.alpha_max)
    body, coefficients = split(front.curve.formula)
    parts |= coefficients | {"alpha_min": front.alpha_min, "beta_min": front.beta_min, name: value}
    low, floor, t = (Expression.symbol(x, field) for x in ("alpha_min", "beta_min", name))
    top = Expression.top(field) if front.alpha_min.is_zero else floor + body.replace({"alpha": low})
    alpha, beta = (
        abbreviate((t / w).meet(end), parts) for w, end in ((first, right), (second, top))
    )
    return Compromise((first, second), value, alpha, beta)
