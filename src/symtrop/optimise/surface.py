"""The sides of the feasible errors, and the front of three objectives or more."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import Literal, NamedTuple

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, region
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.displayed import Displayed
from symtrop.optimise.graph import Costs, error_names, power_product

Point = tuple[Expression, ...]
"""A value for each error."""


class Side(NamedTuple):
    """The product of the errors to these ``powers`` is at least ``bound``.

    The powers are whole numbers with no common divisor.

    >>> from symtrop import scalar
    >>> Side.of((2, 0, 4), scalar(9))
    Side(powers=(1, 0, 2), bound=3)
    """

    powers: tuple[int, ...]
    bound: Expression

    @classmethod
    def of(cls, costs: Costs, weight: Expression) -> Side:
        """The side that cycles with these ``costs`` and this ``weight`` give."""
        scale = Fraction(lcm(*(x.denominator for x in costs)), gcd(*(x.numerator for x in costs)))
        return cls(tuple(int(x * scale) for x in costs), weight**scale)

    @property
    def is_mixed(self) -> bool:
        """Does it tie several errors to each other?"""
        return sum(self.powers) > 1

    def product(self) -> tree.Node:
        """The product of the errors, as a formula."""
        pairs = zip(error_names(len(self.powers)), self.powers, strict=True)
        return tree.product_of([tree.power_of(tree.Name(x), power) for x, power in pairs if power])


def in_order(sides: Iterable[Side]) -> tuple[Side, ...]:
    """Sides of few errors first, then those of low degree, and then by the errors' numbers."""

    def rank(side: Side) -> tuple[object, ...]:
        used = [r for r, power in enumerate(side.powers) if power]
        return len(used), used, sum(side.powers), [-power for power in side.powers]

    return tuple(sorted(sides, key=rank))


def minima_of(sides: Iterable[Side], count: int, semifield: Semifield) -> Point:
    """The least value of each error alone. It is the zero where no side holds that error up."""
    bounds = {side.powers.index(1): side.bound for side in sides if not side.is_mixed}
    return tuple(bounds.get(r, Expression.zero(semifield)) for r in range(count))


def meeting(sides: Iterable[Side], errors: Sequence[Expression]) -> Assumptions:
    """Where ``errors`` are feasible."""
    return Assumptions.all_of(
        region(Relation(side.bound, "<=", power_product(errors, side.powers))) for side in sides
    )


@dataclass(frozen=True, repr=False)
class Surface(Displayed):
    """The front of three objectives or more: the minimal errors that meet all the ``sides``.

    ``kind`` is ``"point"``, ``"surface"``, ``"conditional"`` (the symbols decide the shape),
    ``"open"`` (a least value is not attained) or ``"empty"``. ``faces`` are the maximal bounded
    faces, as positions in ``corners``. Both are None where they depend on symbols. Past the limit
    on corners the sides are None too.

    >>> from symtrop import derive, read_problem
    >>> front = derive(read_problem("examples/three_criteria.trop")).front
    >>> front.kind, len(front.corners), front.corners[1]
    ('surface', 6, (9/4, 4/3, 8/3))
    """

    kind: Literal["point", "surface", "conditional", "open", "empty"]
    minima: Point
    sides: tuple[Side, ...] | None
    corners: tuple[Point, ...] | None = None
    faces: tuple[tuple[int, ...], ...] | None = None

    @classmethod
    def of(
        cls,
        minima: Point,
        sides: tuple[Side, ...],
        corners: tuple[Point, ...] | None = None,
        faces: tuple[tuple[int, ...], ...] | None = None,
    ) -> Surface:
        """The front with just these sides, none of which follows from the others."""
        if not all(any(side.powers[r] for side in sides) for r in range(len(minima))):
            return cls("empty", minima, sides, (), ())  # Some error falls at no cost to the rest.
        if any(least.is_zero for least in minima):
            return cls("open", minima, sides, corners, faces)
        if not any(side.is_mixed for side in sides):
            return cls("point", minima, sides, (minima,), ((0,),))
        return cls("conditional" if corners is None else "surface", minima, sides, corners, faces)

    @property
    def semifield(self) -> Semifield:
        return self.minima[0].semifield

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        names = tuple(map(tree.Name, error_names(len(self.minima))))
        minima = tree.Row(tuple(least.layout(neat, most) for least in self.minima))
        if self.kind == "empty":
            return tree.Literal(r"\emptyset", "{}")
        if self.kind == "point" or self.sides is None:
            return tree.chain(tree.Row(names), "=" if self.kind == "point" else ">=", minima)
        lines = (tree.chain(x.product(), ">=", x.bound.layout(neat, most)) for x in self.sides)
        return tree.Lines(tuple((line,) for line in lines))
