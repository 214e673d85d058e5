"""Constants as vectors of exponents, so that a tie is an equality of integers.

A vector is packed into one integer, with a signed digit for each generator. Sums and multiples of
vectors are then those of integers, for as long as no digit overflows.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from symtrop import limits, work
from symtrop.exact.constant import Constant, Offset, Radical, sign_of_product
from symtrop.exact.integers import LOG_ERROR
from symtrop.exact.semifield import Semifield
from symtrop.solvers.network import Price


class Code(NamedTuple):
    """Packed exponents, and the same combination of the generators' fixed logarithms."""

    exponents: int
    log: int


class Inadequate(Exception):
    """The work must start again with a ``better`` basis."""

    def __init__(self, better: Basis) -> None:
        self.better = better


class Basis:
    """Generators for the ``root``-th powers of the constants met so far.

    Offsets have one generator. Radicals have the pairwise coprime integers ``known``, and one more
    for each new fraction that is left when those are divided out. Such fractions are taken to be
    independent until a tie shows otherwise; only then is it worth splitting them.

    Every number that is kept has at most ``bits`` bits, and a digit holds a product of four.
    """

    def __init__(
        self, semifield: Semifield, root: int, bits: int = 15, known: Iterable[int] = (2, 3, 5, 7)
    ) -> None:
        self.semifield, self.root, self.bits, self._known = semifield, root, bits, tuple(known)
        self._width = 4 * bits + 4
        self._generators: list[Constant] = []
        self._bias, self._overflow = 0, -1
        self._codes: dict[Constant, Code] = {}
        self._fractions: dict[tuple[int, int], Code] = {}
        first = map(Radical, self._known) if semifield.is_times else [Offset(1)]
        self.steps = [self._add(generator) for generator in first]
        """The codes of the first generators, each of which is above the unit."""

    @property
    def doubt(self) -> int:
        """A bound on the error in the ``log`` of exponents that fit."""
        return LOG_ERROR * len(self._generators) << self.bits if self.semifield.is_times else 0

    def encode(self, constant: Constant) -> Code:
        code = self._codes.get(constant)
        if code is None:
            exponents = log = 0
            for part, power in self._parts(constant):
                self.require_small(abs(power))
                exponents, log = exponents + part.exponents * power, log + part.log * power
            code = self._codes[constant] = Code(exponents, log)
        return code

    def fit(self, vectors: Iterable[int]) -> bool:
        """Whether every digit is small enough to be kept."""
        bias, overflow = self._bias, self._overflow
        return not any((exponents + bias) & overflow for exponents in vectors)

    def require_small(self, number: int, vectors: Iterable[int] = ()) -> None:
        if number >> self.bits or not self.fit(vectors):
            bits = max(2 * self.bits, number.bit_length() + 15)
            raise Inadequate(Basis(self.semifield, self.root, bits, self._known))

    def digits(self, exponents: int) -> dict[int, int]:
        """The exponents that are not zero, by the position of their generator."""
        digits, width = {}, self._width
        while exponents:
            position = exponents.bit_length() // width
            shift = position * width
            digit = (exponents >> shift - 1) + 1 >> 1 if shift else exponents
            digits[position] = digit
            exponents -= digit << shift
        return digits

    def sign(self, exponents: int) -> int:
        """-1, 0 or 1 as the product is below, equal to or above the unit."""
        if not exponents:
            return 0
        sign = sign_of_product(self.price(exponents, 1, 1))
        if sign == 0:
            known = _coprime(self._known, [n for pair in self._fractions for n in pair])
            raise Inadequate(Basis(self.semifield, self.root, self.bits, known))
        return sign

    def price(self, exponents: int, top: int, low: int) -> Price:
        """The product to the power ``top / low``, not multiplied out."""
        digits = self.digits(exponents).items()
        return [(self._generators[at], Fraction(digit * top, low)) for at, digit in digits]

    def constant(self, exponents: int, top: int, low: int) -> Constant:
        """The product to the power ``top / low``."""
        if not self.semifield.is_times:
            return Offset(Fraction(exponents * top, low))
        digits = self.digits(exponents)
        common = gcd(low, top * gcd(*digits.values()))
        p = q = 1
        for at, digit in digits.items():
            base, power = self._generators[at], digit * top // common
            assert isinstance(base, Radical)
            if (size := abs(power) * (base.p | base.q).bit_length()) > limits.CONSTANT_BITS:
                limits.require(size, limits.CONSTANT_BITS, "the number of bits in a corner")
            if power > 0:
                p, q = p * base.p**power, q * base.q**power
            else:
                p, q = p * base.q**-power, q * base.p**-power
        shared = gcd(p, q)
        return Radical(p // shared, q // shared, low // common)

    def _parts(self, constant: Constant) -> list[tuple[Code, int]]:
        if isinstance(constant, Offset):
            return [(self.steps[0], int(constant.value * self.root))]
        assert isinstance(constant, Radical)
        parts, p, q, power = [], constant.p, constant.q, self.root // constant.k
        for factor, code in zip(self._known, self.steps, strict=True):
            if p % factor == 0:
                p, count = _divide_out(p, factor)
                parts.append((code, count * power))
            elif q % factor == 0:
                q, count = _divide_out(q, factor)
                parts.append((code, -count * power))
        if p < q:
            p, q, power = q, p, -power
        if p > 1:
            if (p, q) not in self._fractions:
                self._fractions[p, q] = self._add(Radical(p, q))
            parts.append((self._fractions[p, q], power))
        return parts

    def _add(self, generator: Constant) -> Code:
        unit = 1 << self._width * len(self._generators)
        self._generators.append(generator)
        self._bias += unit << self.bits
        self._overflow -= (unit << self.bits + 1) - unit
        return Code(unit, generator.log)


def _coprime(known: Iterable[int], numbers: Iterable[int]) -> list[int]:
    """Refine the pairwise coprime integers ``known`` until they generate ``numbers`` too."""
    found, waiting = list(known), list(numbers)
    while waiting:
        work.checkpoint()
        rest = waiting.pop()
        for factor in found:
            rest, _ = _divide_out(rest, factor)
            if (common := gcd(rest, factor)) > 1:
                found.remove(factor)
                waiting += [common, factor // common, rest // common]
                break
        else:
            if rest > 1:
                found.append(rest)
    return found


def _divide_out(number: int, factor: int) -> tuple[int, int]:
    """``number`` without its powers of ``factor``, and how many there were."""
    if number % factor:
        return number, 0
    rest, squares = _divide_out(number // factor, factor * factor)
    if rest % factor:
        return rest, 2 * squares + 1
    return rest // factor, 2 * squares + 2
