"""What a term needs to know of its semifield: which way the order runs, and what the product is."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from symtrop.errors import DomainError, InputError
from symtrop.terms.numerals import digits
from symtrop.terms.term import SCALAR, TOP, ZERO, Shape

NAMES = ("max-times", "max-plus", "min-plus", "min-times")


class Field(NamedTuple):
    name: str
    is_min: bool
    is_times: bool

    @classmethod
    def named(cls, name: object) -> Field:
        text = str(name)
        if text not in NAMES:
            raise InputError(f"unknown semifield {name!r}; choose one of {', '.join(NAMES)}")
        return cls(text, text.startswith("min"), text.endswith("times"))

    def __str__(self) -> str:
        return self.name

    @property
    def zero_text(self) -> str:
        """The ordinary value of the zero."""
        if self.is_min:
            return "inf"
        return "0" if self.is_times else "-inf"

    @property
    def top_text(self) -> str:
        """The ordinary value of the inverse of the zero."""
        if not self.is_min:
            return "inf"
        return "0" if self.is_times else "-inf"

    def shape_of_number(self, number: Fraction) -> Shape:
        """Is this ordinary number the zero, the top, or any other scalar?"""
        if not self.is_times or number.numerator > 0:
            return SCALAR
        if number.numerator < 0:
            raise DomainError(f"{digits(number)} is negative, and {self} has no negative values")
        return TOP if self.is_min else ZERO

    def shape_of_infinity(self, is_negative: bool) -> Shape:
        if is_negative and self.is_times:
            raise DomainError(f"-inf is negative, and {self} has no negative values")
        return TOP if is_negative == self.is_min else ZERO
