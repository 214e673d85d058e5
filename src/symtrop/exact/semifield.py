"""The four semifields, and the map between their ordinary numbers and stored constants."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from enum import Enum
from fractions import Fraction

from symtrop.errors import DomainError, InputError
from symtrop.exact.constant import Constant, Offset, Radical, Rational
from symtrop.terms.numerals import digits


class Semifield(Enum):
    """One of the four tropical semifields. Functions that take one also take its name.

    >>> Semifield.of("min-plus").is_min
    True
    """

    MAX_TIMES = "max-times"
    MAX_PLUS = "max-plus"
    MIN_PLUS = "min-plus"
    MIN_TIMES = "min-times"

    def __init__(self, name: str) -> None:
        self.is_min = name.startswith("min")
        self.is_times = name.endswith("times")
        self.unit: Constant = Radical(1) if self.is_times else Offset(0)

    def __str__(self) -> str:
        return str(self.value)

    @classmethod
    def of(cls, name: Semifield | str) -> Semifield:
        """The semifield of a name. A semifield is returned as it is.

        >>> Semifield.of("max-plus") is Semifield.MAX_PLUS
        True
        """
        try:
            return name if isinstance(name, Semifield) else cls(name)
        except ValueError:
            known = ", ".join(map(str, cls))
            raise InputError(f"unknown semifield {name!r}; choose one of {known}") from None

    def constant(self, number: Rational) -> Constant:
        """The stored form of an ordinary number that is neither the zero nor its inverse."""
        if not self.is_times:
            return Offset(-number if self.is_min else number)
        p, q = number.as_integer_ratio()
        if p <= 0:
            raise DomainError(f"{digits(number)} is negative, and {self} has no negative values")
        return Radical(q, p) if self.is_min else Radical(p, q)

    def number(self, constant: Constant) -> tuple[Fraction, int]:
        """``(r, k)`` such that ``constant`` is the ordinary number ``r ** (1 / k)``."""
        if isinstance(constant, Radical):
            p, q = (constant.q, constant.p) if self.is_min else (constant.p, constant.q)
            return Fraction(p, q), constant.k
        assert isinstance(constant, Offset)
        return Fraction(-constant.value if self.is_min else constant.value), 1

    def decimal(self, constant: Constant, places: int = 20) -> Decimal:
        """The ordinary value of ``constant``, rounded to ``places`` significant digits."""
        number, root = self.number(constant)
        wide = Context(prec=places + 20, Emax=MAX_EMAX, Emin=MIN_EMIN)
        value = wide.divide(number.numerator, number.denominator)
        if root > 1:
            value = wide.power(value, wide.divide(1, root))
        return Context(prec=places, Emax=MAX_EMAX, Emin=MIN_EMIN).plus(value)

    def step(self, halvings: int = 0) -> Constant:
        """A constant above the unit, which comes closer to it as ``halvings`` grows."""
        size = 1 << halvings
        return Radical(size + 1, size) if self.is_times else Offset(Fraction(1, size))


MAX_TIMES = Semifield.MAX_TIMES
