"""The three principles that choose a point, worked out from the sides of the feasible errors."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from symtrop.algebra.abbreviated import Abbreviated, abbreviate
from symtrop.algebra.expression import Expression
from symtrop.errors import DomainError
from symtrop.optimise.cycles import Posed
from symtrop.optimise.front import Front
from symtrop.optimise.graph import power_product
from symtrop.optimise.surface import Point, Side, Surface
from symtrop.optimise.weights import compromise

LEXICOGRAPHIC = "lexicographic"
MAX_ORDERING = "max-ordering"
LEXICOGRAPHIC_MAX_ORDERING = "lexicographic-max-ordering"
PRINCIPLES = (LEXICOGRAPHIC, MAX_ORDERING, LEXICOGRAPHIC_MAX_ORDERING)


@dataclass(frozen=True)
class Choice:
    """The ``errors`` that a ``principle`` chooses.

    ``value`` is the least possible sum of the errors times their ``weights``; the lexicographic
    principle has none. Max-ordering gives each error the most that this value allows, so that the
    solutions there are all the optimal ones. The other two give a point of the front.

    >>> from symtrop import derive, read_problem
    >>> result = derive(read_problem("examples/three_criteria.trop"))
    >>> result.choose("lexicographic-max-ordering").errors
    (6^(1/2), 4/3, 6^(1/2))
    """

    principle: str
    errors: Point
    value: Expression | None
    weights: Point


def not_attained(principle: str) -> DomainError:
    return DomainError(
        f"the {principle} principle chooses no point: an error that it minimises can always be "
        "improved"
    )


def from_sides(
    principle: str, weights: Point, sides: Sequence[Side], front: Front | Surface, problem: Posed
) -> Choice:
    """With symbols, long parts of the errors have names."""
    if principle == LEXICOGRAPHIC:
        return Choice(principle, _lexicographic(sides, problem), None, weights)
    field, name = problem.graph.semifield, problem.fresh("tau")
    value = least_level(sides, weights).simplify(problem.region)
    if value.is_zero:
        raise not_attained(principle)
    if principle == MAX_ORDERING:
        level = Expression.symbol(name, field)
        errors = tuple(abbreviate(level / weight, {name: value}) for weight in weights)
    elif front.kind == "point":
        errors = tuple(side.bound for side in sides if not side.is_mixed)
    elif isinstance(front, Front):
        errors = compromise(front, weights[0], weights[1], name, problem.region).errors
    else:
        raise DomainError(
            f"the {principle} point of three errors or more has no single formula, since the "
            "symbols decide which errors are fixed first; give them values, or use max-ordering"
        )
    return Choice(principle, errors, value, weights)


def least_level(sides: Sequence[Side], weights: Point) -> Expression:
    """The least t for which the errors ``t / weight`` meet every side."""
    levels = (
        (side.bound * power_product(weights, side.powers)) ** Fraction(1, sum(side.powers))
        for side in sides
    )
    return Expression.sum(levels, weights[0].semifield)


def _lexicographic(sides: Sequence[Side], problem: Posed) -> Point:
    """Each error in turn, from the sides that hold only it and the errors before it."""
    field, errors = problem.graph.semifield, list[Expression]()
    bound_stem, error_stem = problem.fresh("k"), problem.fresh("e")
    for r in range(problem.graph.count):
        parts = {f"{error_stem}{s}": error for s, error in enumerate(errors, start=1)}
        earlier = [Expression.symbol(name, field) for name in parts]
        summands = []
        for position, (powers, bound) in enumerate(sides, start=1):
            if powers[r] and not any(powers[r + 1 :]):
                name = f"{bound_stem}{position}"
                parts[name] = bound
                paid = power_product(earlier, powers[:r]) if r else Expression.one(field)
                summands.append((Expression.symbol(name, field) / paid) ** Fraction(1, powers[r]))
        if not summands:
            raise not_attained(LEXICOGRAPHIC)
        least = abbreviate(Expression.sum(summands, field), parts)
        if not isinstance(least, Abbreviated) or least.is_polynomial:
            least = least.simplify(problem.region)
        errors.append(least)
    return tuple(errors)
