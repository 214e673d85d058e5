"""Exact nonzero constants, in the semifield's order.

The values of a min semifield are mirrored as they are read, so the order here is always the usual
one, and the sum is always the maximum.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Any

from symtrop import limits
from symtrop.terms.field import Field
from symtrop.terms.ordinary import exact_root

_LOGARITHMS = Context(prec=50)
_LOG_ERROR = Fraction(1, 10**40)
"""Decimal rounds a logarithm correctly, and within the limits it is below 10^9."""


@dataclass(frozen=True, slots=True)
class Shift:
    """A constant of a plus semifield: a rational number, whose product is its sum."""

    value: Fraction

    def __mul__(self, other: Shift) -> Shift:
        return Shift(self.value + other.value)

    def __pow__(self, exponent: Fraction | int) -> Shift:
        return Shift(_bounded(self.value * exponent))

    def __lt__(self, other: Shift) -> bool:
        return self.value < other.value


@dataclass(frozen=True, slots=True)
class Root:
    """A constant of a times semifield: ``value ** (1 / degree)``, with the least such degree."""

    value: Fraction
    degree: int = 1

    @staticmethod
    def of(value: Fraction, degree: int) -> Root:
        if value == 1:
            return Root(value)
        limits.require(
            degree.bit_length(), limits.EXPONENT_BITS, "the number of bits in an exponent"
        )
        for factor in range(2, min(degree, _bits(value)) + 1):
            while degree % factor == 0 and (root := exact_root(value, factor)) is not None:
                value, degree = root, degree // factor
        return Root(value, degree)

    def __mul__(self, other: Root) -> Root:
        if self.degree == other.degree == 1:
            return Root(_bounded(self.value * other.value))
        degree = lcm(self.degree, other.degree)
        left, right = (_power(root.value, degree // root.degree) for root in (self, other))
        return Root.of(left * right, degree)

    def __pow__(self, exponent: Fraction | int) -> Root:
        power = Fraction(exponent, self.degree)
        return Root.of(_power(self.value, power.numerator), power.denominator)

    def __lt__(self, other: Root) -> bool:
        if self.degree == other.degree:
            return self.value < other.value
        return sign_of_product([(self, 1), (other, -1)]) < 0


Constant = Any
"""A ``Shift`` or a ``Root``. One goal never has both."""


def constant(number: Fraction, field: Field, degree: int = 1) -> Constant:
    """The ordinary number ``number ** (1 / degree)``, which is neither the zero nor the top."""
    if field.is_times:
        return Root.of(1 / number if field.is_min else number, degree)
    return Shift(-number if field.is_min else number)


def unit(field: Field) -> Constant:
    return constant(Fraction(1 if field.is_times else 0), field)


def sign_of_product(factors: Iterable[tuple[Constant, int]]) -> int:
    """-1, 0 or 1 as a product of whole powers is below, equal to or above the unit.

    Roots are first gathered as powers of integers. Logarithms with a known error settle all but
    near ties, and those are multiplied out.
    """
    factors = list(factors)
    if all(isinstance(base, Shift) for base, _ in factors):
        return _sign(sum(base.value * weight for base, weight in factors))
    degree = lcm(*(base.degree for base, _ in factors))
    gathered = Counter[int]()
    for base, weight in factors:
        gathered[base.value.numerator] += weight * degree // base.degree
        gathered[base.value.denominator] -= weight * degree // base.degree
    powers = {number: power for number, power in gathered.items() if power and number > 1}
    estimate = sum((power * _logarithm(number) for number, power in powers.items()), Fraction(0))
    if not powers or abs(estimate) > _LOG_ERROR * sum(abs(power) for power in powers.values()):
        return _sign(estimate)
    product, common = Fraction(1), gcd(*powers.values())
    for number, power in powers.items():
        product = _bounded(product * _power(Fraction(number), power // common))
    return _sign(product - 1)


@lru_cache(maxsize=4096)
def _logarithm(number: int) -> Fraction:
    """Digits past the first 200 bits change it by far less than the error that is allowed."""
    dropped = max(0, number.bit_length() - 200)
    return Fraction(_LOGARITHMS.ln(number >> dropped)) + dropped * Fraction(_LOGARITHMS.ln(2))


def _sign(number: Fraction | int) -> int:
    if number == 0:
        return 0
    return 1 if number > 0 else -1


def _bits(number: Fraction) -> int:
    return max(abs(number.numerator), number.denominator).bit_length()


def _power(number: Fraction, exponent: int) -> Fraction:
    if number == 1:
        return number
    _require_bits(_bits(number) * abs(exponent))
    return number**exponent


def _bounded(number: Fraction) -> Fraction:
    _require_bits(_bits(number))
    return number


def _require_bits(bits: int) -> None:
    limits.require(bits, limits.CONSTANT_BITS, "the number of bits in a computed constant")
