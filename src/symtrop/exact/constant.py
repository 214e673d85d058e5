"""Exact nonzero constants.

Every semifield is held as a *max* semifield over an ordered group: positive radicals under
multiplication, or rationals under addition. ``Semifield`` mirrors the values of the two *min*
semifields on the way in and out, so each algorithm is written once.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import Self

from symtrop import limits
from symtrop.exact.integers import LOG_BITS, LOG_ERROR, exact_root, fixed_log, prime_factors

Rational = int | Fraction


def sign(value: Rational) -> int:
    if value > 0:
        return 1
    return -1 if value < 0 else 0


class Constant(ABC):
    """An element of a divisible ordered group, written multiplicatively."""

    __slots__ = ("is_one",)
    is_one: bool

    @property
    @abstractmethod
    def log(self) -> int:
        """The fixed logarithm: an enclosure that settles all but the closest comparisons."""

    @abstractmethod
    def __mul__(self, other: Self) -> Self: ...

    @abstractmethod
    def __pow__(self, exponent: Rational) -> Self: ...

    @abstractmethod
    def compare(self, other: Self) -> int:
        """-1, 0 or 1 as this constant is below, equal to or above ``other``."""

    @abstractmethod
    def product(self, factors: Iterable[tuple[Self, Rational]]) -> Self:
        """This constant times a product of powers."""

    def __truediv__(self, other: Self) -> Self:
        return self * other**-1

    def __lt__(self, other: Self) -> bool:
        return self.compare(other) < 0

    def __le__(self, other: Self) -> bool:
        return self.compare(other) <= 0


class Radical(Constant):
    """``(p / q) ** (1 / k)`` with ``p / q`` in lowest terms and ``k`` least.

    >>> Radical(8) ** Fraction(1, 6) == Radical(2) ** Fraction(1, 2)
    True
    """

    __slots__ = ("_log", "k", "p", "q")

    def __init__(self, p: int, q: int = 1, k: int = 1) -> None:
        if k > 1:
            p, q, k = _least_root(p, q, k)
        self.p, self.q, self.k = p, q, k
        self.is_one = p == q
        self._log: int | None = 0 if p == q else None

    @property
    def log(self) -> int:
        if self._log is None:
            self._log = fixed_log(self.p, self.q, self.k)
        return self._log

    @property
    def bits(self) -> int:
        return max(self.p, self.q).bit_length()

    def __mul__(self, other: Radical) -> Radical:
        if other.is_one:
            return self
        if self.is_one:
            return other
        if self.k != other.k:
            return self.product([(other, 1)])
        left, right = gcd(self.p, other.q), gcd(self.q, other.p)
        p, q = (self.p // left) * (other.p // right), (self.q // right) * (other.q // left)
        _require_bits((p | q).bit_length())
        return Radical(p, q, self.k)

    def __pow__(self, exponent: Rational) -> Radical:
        if self.is_one or exponent == 1:
            return self
        top, k = exponent.numerator, self.k * exponent.denominator
        common = gcd(top, k)
        p, q = (self.p, self.q) if top > 0 else (self.q, self.p)
        top, k = abs(top) // common, k // common
        _require_bits(self.bits * top)
        limits.require(k.bit_length(), limits.EXPONENT_BITS, "the number of bits in an exponent")
        return Radical(p**top, q**top, k)

    def compare(self, other: Radical) -> int:
        if self.k == other.k:
            return sign(self.p * other.q - other.p * self.q)
        if abs(self.log - other.log) > 2 * LOG_ERROR:
            return sign(self.log - other.log)
        p, q, _ = _multiply_out([(self, 1), (other, -1)])
        return sign(p - q)

    def product(self, factors: Iterable[tuple[Radical, Rational]]) -> Radical:
        p, q, k = _multiply_out([(self, 1), *factors])
        common = gcd(p, q)
        return Radical(p // common, q // common, k)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Radical)
            and self.p == other.p
            and self.q == other.q
            and self.k == other.k
        )

    def __hash__(self) -> int:
        return hash((self.p, self.q, self.k))

    def __repr__(self) -> str:
        return f"Radical({self.p}, {self.q}, {self.k})"


class Offset(Constant):
    """A rational number under addition."""

    __slots__ = ("value",)

    def __init__(self, value: Rational) -> None:
        self.value: Rational = value.numerator if value.denominator == 1 else value
        self.is_one = not value

    @property
    def log(self) -> int:
        return (self.value.numerator << LOG_BITS) // self.value.denominator

    def __mul__(self, other: Offset) -> Offset:
        if other.is_one:
            return self
        return other if self.is_one else Offset(self.value + other.value)

    def __pow__(self, exponent: Rational) -> Offset:
        if self.is_one:
            return self
        value = self.value * exponent
        _require_bits((abs(value.numerator) | value.denominator).bit_length())
        return Offset(value)

    def compare(self, other: Offset) -> int:
        if self.value > other.value:
            return 1
        return -1 if self.value < other.value else 0

    def product(self, factors: Iterable[tuple[Offset, Rational]]) -> Offset:
        return Offset(self.value + sum(base.value * exponent for base, exponent in factors))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Offset) and self.value == other.value

    def __hash__(self) -> int:
        return hash(self.value)

    def __repr__(self) -> str:
        return f"Offset({self.value!r})"


def sign_of_product(factors: Iterable[tuple[Constant, Rational]]) -> int:
    """-1, 0 or 1 as a product of powers is below, equal to or above the unit.

    Integer enclosures of the logarithms settle it unless they overlap; then it is multiplied out.
    """
    live = [(base, exponent) for base, exponent in factors if exponent and not base.is_one]
    if not live:
        return 0
    scale = lcm(*(exponent.denominator for _, exponent in live))
    whole = [(base, e.numerator * (scale // e.denominator)) for base, e in live]
    estimate = sum(base.log * exponent for base, exponent in whole)
    if abs(estimate) > LOG_ERROR * sum(abs(exponent) for _, exponent in whole):
        return sign(estimate)
    common = gcd(*(exponent for _, exponent in whole))
    unit = live[0][0] ** 0
    return unit.product((base, exponent // common) for base, exponent in whole).compare(unit)


def _require_bits(bits: int) -> None:
    if bits > limits.CONSTANT_BITS:
        limits.require(bits, limits.CONSTANT_BITS, "the number of bits in a computed constant")


def _multiply_out(factors: Iterable[tuple[Radical, Rational]]) -> tuple[int, int, int]:
    """``(p, q, k)`` for a product of powers, not in lowest terms.

    The exponents of equal integers are added first, so what cancels is never raised to a power.
    """
    live = [(base, exponent) for base, exponent in factors if exponent and not base.is_one]
    k = lcm(*(base.k * exponent.denominator for base, exponent in live))
    powers: dict[int, int] = {}
    for base, exponent in live:
        power = exponent.numerator * (k // (base.k * exponent.denominator))
        powers[base.p] = powers.get(base.p, 0) + power
        powers[base.q] = powers.get(base.q, 0) - power
    powers.pop(1, None)
    common = gcd(k, *powers.values())
    _require_bits(sum(n.bit_length() * abs(power) for n, power in powers.items()) // common)
    p = q = 1
    for n, power in powers.items():
        if power > 0:
            p *= n ** (power // common)
        else:
            q *= n ** (-power // common)
    return p, q, k // common


def _least_root(p: int, q: int, k: int) -> tuple[int, int, int]:
    """Take each prime of ``k`` out of the root for as long as ``p`` and ``q`` are such powers."""
    if p == q:
        return 1, 1, 1
    for prime in prime_factors(k, below=max(p, q).bit_length()):
        while k % prime == 0 and (top := exact_root(p, prime)) and (low := exact_root(q, prime)):
            p, q, k = top, low, k // prime
    return p, q, k
