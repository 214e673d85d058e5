"""Whether given errors lie on a front, and what to say where they do not."""

from collections.abc import Sequence
from fractions import Fraction

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, region
from symtrop.errors import DomainError
from symtrop.optimise import front as fronts
from symtrop.optimise import polygon
from symtrop.optimise.front import Front
from symtrop.optimise.graph import Graph, power_product, price_of
from symtrop.optimise.surface import Point, Side, meeting


def near(value: Expression) -> str:
    """``value`` for a message, with a decimal if it is long."""
    text = repr(value)
    return f"{text} (about {float(value):.7g})" if value.is_constant and len(text) > 5 else text


def alpha_range(front: Front) -> str:
    """The values that alpha takes on a front, for a message."""
    low, high = front.alpha_min, front.alpha_max
    if front.kind == "point":
        return f"alpha = {near(low)}"
    first, last = ("<" if is_open else "<=" for is_open in (low.is_zero, high.is_top))
    hint = "" if front.kind == "open" else "; its ends are called min and max"
    return f"{near(low)} {first} alpha {last} {near(high)}{hint}"


def may_have_alpha(front: Front, alpha: Expression, known: Assumptions, is_fixed: bool) -> bool:
    """Does ``alpha`` lie on the front for some values of the symbols?

    ``is_fixed`` says that the front holds no symbol, though ``alpha`` may.
    """
    if not is_fixed:
        return fronts.may_hold(front, alpha, known)
    if alpha.is_constant:
        return front.alpha_min <= alpha <= front.alpha_max
    above = region(Relation(front.alpha_min, "<=", alpha))
    below = region(Relation(alpha, "<=", front.alpha_max))
    return not (known & above & below).is_contradictory


def always_has_alpha(front: Front, alpha: Expression, known: Assumptions, is_fixed: bool) -> bool:
    """The same for all values of the symbols."""
    if alpha is front.alpha_min or alpha is front.alpha_max:
        return True
    if not front.alpha_min.at_most(alpha, known):
        return False
    if front.kind == "point" or is_fixed:
        return alpha.at_most(front.alpha_max, known)
    assert front.curve is not None and front.beta_min is not None
    past_start = known & region(Relation(front.alpha_min, "<", alpha))
    return past_start.is_contradictory or front.beta_min.at_most(front.curve(alpha), past_start)


def require_on_front(graph: Graph, errors: Point) -> None:
    """For numbers: no cycle may be too heavy, and no error may have room to fall."""
    field = graph.semifield
    for cycle in graph.network().heavy_cycles(graph.prices(list(map(price_of, errors)))):
        side = Side.of(
            graph.costs(cycle.walk.counts), Expression.of_constant(cycle.walk.weight, field)
        )
        raise _off_front(errors, f"it is not feasible, since {_inequality(side, graph)} must hold")
    for r, name in enumerate(graph.names):
        least = Expression.zero(field)
        for weight, power, _ in polygon.sides_of(graph.alone(r, errors)):
            least = Expression.of_constant(weight ** (1 / Fraction(power)), field)
        if least != errors[r]:
            room = "without end" if least.is_zero else f"to {near(least)}"
            raise _off_front(errors, f"{name} can be improved {room} at no cost to the others")


def require_possible(
    sides: Sequence[Side], errors: Point, graph: Graph, known: Assumptions
) -> None:
    """For symbols: some values must make ``errors`` feasible, with a tight side on each error."""
    feasible = known & meeting(sides, errors)
    if feasible.is_contradictory:
        raise _off_front(errors, "no values of the symbols make it feasible")
    slack = [x.bound.at_most(power_product(errors, x.powers), feasible, strict=True) for x in sides]
    for r, name in enumerate(graph.names):
        if all(is_slack for side, is_slack in zip(sides, slack, strict=True) if side.powers[r]):
            raise _off_front(errors, f"{name} can be improved at no cost to the others")


def is_always_on_front(sides: Sequence[Side], errors: Point, known: Assumptions) -> bool:
    """Do ``errors`` meet all the sides, and each a tight one, for all values of the symbols?"""
    products = [(side, power_product(errors, side.powers)) for side in sides]
    if not all(side.bound.at_most(product, known) for side, product in products):
        return False
    tight = [side for side, product in products if product.at_most(side.bound, known)]
    return all(any(side.powers[r] for side in tight) for r in range(len(errors)))


def _inequality(side: Side, graph: Graph) -> str:
    order = f" in the order of {graph.semifield}" if graph.semifield.is_min else ""
    return f"{power_product(graph.errors, side.powers)!r} >= {near(side.bound)}{order}"


def _off_front(errors: Point, cause: str) -> DomainError:
    return DomainError(f"the point ({', '.join(map(repr, errors))}) is not on the front: {cause}")
