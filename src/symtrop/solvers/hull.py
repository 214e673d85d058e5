"""The upper convex hull of points whose heights are logarithms of constants."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TypeVar

from symtrop.exact.constant import Rational, sign_of_product
from symtrop.solvers.network import Price

T = TypeVar("T")


def upper_hull(items: Iterable[T], point: Callable[[T], tuple[Fraction, Price]]) -> list[T]:
    """The items at the vertices of the hull, from left to right.

    ``point`` gives the position and the height of an item. For the terms of a polynomial in one
    variable these are the exponent and the coefficient, and the result is the minimal form.

    The points are swept from the left, and each removes those before it that it leaves on or under
    a chord.
    """
    hull: list[tuple[Fraction, Price, T]] = []
    for x, height, item in sorted(((*point(item), item) for item in items), key=lambda p: p[0]):
        if hull and hull[-1][0] == x:
            if _sign((height, 1), (hull[-1][1], -1)) <= 0:
                continue
            hull.pop()
        while len(hull) > 1:
            (left, first, _), (middle, second, _) = hull[-2:]
            if _sign((second, x - left), (first, middle - x), (height, left - middle)) > 0:
                break
            hull.pop()
        hull.append((x, height, item))
    return [item for _, _, item in hull]


def _sign(*powers: tuple[Price, Rational]) -> int:
    return sign_of_product((base, e * power) for price, power in powers for base, e in price)
