"""The roots of a polynomial in one of its symbols: the points where its slope changes."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from symtrop import limits, work
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression, scalar
from symtrop.errors import DomainError, InputError
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Rational
from symtrop.exact.polynomial import Polynomial
from symtrop.exact.semifield import Semifield
from symtrop.linear import operands
from symtrop.notation import tree
from symtrop.notation.displayed import Displayed
from symtrop.solvers.hull import upper_hull

Coefficients = list[tuple[Fraction, Expression]]
"""Exponents in rising order, each with its coefficient."""


class Root(NamedTuple):
    """The exponent of the greatest term rises by ``multiplicity`` at ``value``.

    >>> import symtrop as st
    >>> roots(st.evaluate("t^2 + 9")).finite
    (Root(value=3, multiplicity=2),)
    """

    value: Expression
    multiplicity: Rational


@dataclass(frozen=True, repr=False)
class Roots(Displayed):
    """A polynomial as ``leading * t**zero_multiplicity`` times each ``(t + value)**multiplicity``.

    ``finite`` rises in the semifield's order for all values of the symbols, though neighbours may
    meet. It never holds the zero, whose multiplicity is the least exponent and may be negative.

    >>> import symtrop as st
    >>> found = roots(st.evaluate("2 t^3 + 18 t"))
    >>> found.repeated, found.zero_multiplicity, found.leading
    ((3, 3), 1, 2)
    """

    variable: str
    finite: tuple[Root, ...]
    zero_multiplicity: Rational
    leading: Expression

    @property
    def semifield(self) -> Semifield:
        return self.leading.semifield

    @property
    def can_be_listed(self) -> bool:
        """Are the multiplicities whole, and small enough for ``repeated``?"""
        counts = [count for _, count in self.finite]
        return sum(counts) <= limits.ROOTS and all(count.denominator == 1 for count in counts)

    @property
    def repeated(self) -> tuple[Expression, ...]:
        """Each finite root as many times as its multiplicity, which must be whole."""
        for value, count in self.finite:
            if count.denominator != 1:
                raise DomainError(
                    f"the root {value!r} has multiplicity {count}, so it cannot be repeated"
                )
        total = int(sum(count for _, count in self.finite))
        limits.require(total, limits.ROOTS, "the number of roots to list")
        return tuple(value for value, count in self.finite for _ in range(int(count)))

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        name = tree.Name(self.variable)
        lines = tuple(
            (tree.chain(name, "=", value.layout(neat, most)), f" (multiplicity {count})")
            for value, count in self.finite
        )
        return tree.Lines(lines or (("no finite roots",),))


def roots(
    p: Any, t: Any = "t", *, assume: Assumptions = NOTHING, semifield: Semifield | str | None = None
) -> Roots:
    """The roots of ``p`` as a polynomial in the symbol ``t``.

    >>> from symtrop import symbols
    >>> a, t = symbols("a t")
    >>> roots(t**2 + a * t + 1)
    t = (a + 1)^-1 (multiplicity 1)
    t = a + 1 (multiplicity 1)
    """
    operands.require_consistent(assume)
    field = operands.common_semifield(semifield, p, t)
    value, variable = scalar(p, field), operands.bare_symbol(scalar(t, field))
    if variable is None:
        raise InputError(f"roots are taken in a symbol, and {t!r} is not one")
    if variable in assume.symbols:
        raise InputError(f"the roots range over all values of {variable}, so assume nothing of it")
    if value.is_zero:
        raise DomainError(f"the polynomial is {value}, the zero, so every value is a root")
    if value.symbols != {variable} or not value.is_polynomial:
        value = value.simplify(assume)
    if value.is_top or variable in polynomial.symbols(value.den or ()):
        raise DomainError(f"{value!r} is not a polynomial in {variable}")
    hull = _concave(_coefficients(value.num, variable, field), assume)
    found: list[Root] = []
    for (low, first), (high, second) in pairwise(hull):
        root, count = ((first / second) ** (1 / (high - low))).simplify(assume), high - low
        if found and root.symbols and root.at_most(found[-1].value, assume):
            count += found.pop().multiplicity
        found.append(Root(root, _plain(count)))
    leading = Expression(field, hull[-1][1].num, value.den)
    return Roots(variable, tuple(found), _plain(hull[0][0]), leading)


def _coefficients(terms: Polynomial, variable: str, field: Semifield) -> Coefficients:
    groups = polynomial.group(terms, {variable})
    exponents = {monomial.exponents(key).get(variable, Fraction(0)): key for key in groups}
    return [(e, Expression(field, groups[exponents[e]])) for e in sorted(exponents)]


def _concave(points: Coefficients, assume: Assumptions) -> Coefficients:
    """The same function, with every coefficient as great as it can be: on the upper hull.

    With symbols the hull has no fixed vertices, so each coefficient becomes the sum of itself and
    of every chord that passes over it.
    """
    if all(part.is_constant for _, part in points):
        return upper_hull(points, lambda point: (point[0], [(point[1].num[monomial.ONE], 1)]))
    sizes = [len(part.num) for _, part in points]
    means = sum(sum(sizes[:k]) * sum(sizes[k + 1 :]) for k in range(len(sizes)))
    limits.require(means, limits.ROOT_TERMS, "the number of terms in the formulas for the roots")
    raised = []
    for k, (degree, own) in enumerate(work.track(points, "finding roots")):
        chords = [
            left ** ((high - degree) / (high - low)) * right ** ((degree - low) / (high - low))
            for low, left in points[:k]
            for high, right in points[k + 1 :]
        ]
        raised.append((degree, Expression.sum([own, *chords], own.semifield).simplify(assume)))
    return raised


def _plain(number: Fraction) -> Rational:
    return number.numerator if number.denominator == 1 else number
