"""Read ordinary numbers exactly: ``0.1`` is one tenth, and ``1/3`` is one third."""

import re
from decimal import Decimal
from fractions import Fraction

from symtrop import limits
from symtrop.errors import InputError

UNSIGNED = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NUMBER = re.compile(rf"\s*([-+]?{UNSIGNED})\s*(?:/\s*({UNSIGNED})\s*)?")


def read_number(text: str) -> Fraction | None:
    """The value of a decimal or a fraction of decimals, or None if ``text`` is neither."""
    match = _NUMBER.fullmatch(text)
    if match is None:
        return None
    if match[2] is None:
        return _decimal(match[1])
    top, bottom = _decimal(match[1]), _decimal(match[2])
    if not bottom:
        raise InputError(f"{text.strip()} divides by zero")
    return top / bottom


def _decimal(text: str) -> Fraction:
    if len(text) < 100 and text.isdigit():
        return Fraction(int(text))
    mantissa, _, exponent = text.lower().partition("e")
    shift = int(exponent.lstrip("+-").lstrip("0")[:12] or 0)
    limits.require(
        len(mantissa) + shift, limits.NUMERAL_DIGITS, "the number of digits in a numeral"
    )
    return Fraction(Decimal(text))


def digits(value: int | Fraction) -> str:
    """``str(value)`` without Python's cap on the length of an integer."""
    if value.denominator != 1:
        return f"{digits(value.numerator)}/{digits(value.denominator)}"
    return str(Decimal(value.numerator))
