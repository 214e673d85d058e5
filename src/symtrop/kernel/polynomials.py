"""Sums of monomials as plain data. Like terms are merged, and nothing else is simplified.

``(d, (("a", i), ("b", j)))`` is the monomial ``(a^i b^j)^(1/d)``, with names sorted, no power zero
and ``d`` least. A polynomial maps monomials to coefficients, and the empty one is the zero.
"""

from bisect import bisect_left
from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm

from symtrop import limits, work
from symtrop.kernel import constants
from symtrop.kernel.constants import Constant
from symtrop.terms.field import Field

Monomial = tuple[int, tuple[tuple[str, int], ...]]
Polynomial = dict[Monomial, Constant]

ONE: Monomial = (1, ())


def symbol(name: str) -> Monomial:
    return 1, ((name, 1),)


def monomial(root: int, powers: dict[str, int]) -> Monomial:
    """The normal form of a product of ``powers`` under a ``root``."""
    if root > 1:
        common = gcd(root, *powers.values())
        root, powers = root // common, {name: power // common for name, power in powers.items()}
    if 0 in powers.values():
        powers = {name: power for name, power in powers.items() if power}
    return root, tuple(sorted(powers.items()))


def monomial_product(left: Monomial, right: Monomial) -> Monomial:
    """Put each factor of ``right`` in its place among those of ``left``."""
    root = 1
    if left[0] > 1 or right[0] > 1:
        root = lcm(left[0], right[0])
        left, right = _under_root(left, root), _under_root(right, root)
    factors = list(left[1])
    for name, power in right[1]:
        place = bisect_left(factors, (name,))
        if place < len(factors) and factors[place][0] == name:
            power += factors.pop(place)[1]
        if power:
            factors.insert(place, (name, power))
    return (1, tuple(factors)) if root == 1 else monomial(root, dict(factors))


def _under_root(base: Monomial, root: int) -> Monomial:
    """The same monomial, written under a multiple of its own root."""
    return root, tuple([(name, power * root // base[0]) for name, power in base[1]])


def monomial_power(base: Monomial, exponent: Fraction | int) -> Monomial:
    root, powers = base[0] * exponent.denominator, dict(base[1])
    powers = {name: power * exponent.numerator for name, power in powers.items()}
    largest = max([root, *map(abs, powers.values())]) if powers else 1
    limits.require(largest.bit_length(), limits.EXPONENT_BITS, "the number of bits in an exponent")
    return monomial(root, powers)


class Polynomials:
    """The arithmetic of polynomials in one semifield. No operand is ever changed."""

    def __init__(self, field: Field) -> None:
        self.field, self.unit = field, constants.unit(field)

    def constant(self, number: Fraction) -> Constant:
        return constants.constant(number, self.field)

    def add(self, summands: Iterable[Polynomial]) -> Polynomial:
        total: Polynomial = {}
        for summand in summands:
            for key, coefficient in summand.items():
                _include(total, key, coefficient)
            _require_terms(total)
        return total

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        limits.require(len(left) * len(right), limits.PRODUCTS, "the number of terms in a product")
        total: Polynomial = {}
        for second, factor in right.items():
            work.checkpoint()
            for first, coefficient in left.items():
                product = coefficient if factor is self.unit else coefficient * factor
                _include(total, monomial_product(first, second), product)
            _require_terms(total)
        return total

    def power(self, base: Polynomial, exponent: Fraction | int) -> Polynomial:
        """Raise each term: that is the power of a sum for a positive exponent, or of one term."""
        return {
            monomial_power(key, exponent): value if value is self.unit else value**exponent
            for key, value in base.items()
        }


def _include(total: Polynomial, key: Monomial, coefficient: Constant) -> None:
    old = total.setdefault(key, coefficient)
    if old is not coefficient and old < coefficient:
        total[key] = coefficient


def _require_terms(total: Polynomial) -> None:
    limits.require(len(total), limits.TERMS, "the number of terms in a formula")
