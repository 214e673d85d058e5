"""Ordinary real numbers of any type as exact fractions, and as elements of a semifield."""

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

from symtrop.algebra.quotient import Quotient
from symtrop.errors import DomainError, InputError
from symtrop.exact import monomial
from symtrop.exact.constant import Rational
from symtrop.exact.semifield import Semifield
from symtrop.terms.numerals import read_number

_DENOMINATOR = 10_000
_COINCIDENCE = Fraction(1, 100)


def is_from(library: str, value: object) -> bool:
    """Is ``value`` of a class of ``library``, or of a subclass? The library is not imported."""
    return library in sys.modules and any(
        str(kind.__module__).partition(".")[0] == library for kind in type(value).__mro__
    )


def is_real(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal) or is_boolean(value)


def is_boolean(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return isinstance(value, bool) or (numpy is not None and isinstance(value, numpy.bool_))


def is_float(value: object) -> bool:
    """Is this a float of Python, or one of NumPy of any width?"""
    numpy = sys.modules.get("numpy")
    return isinstance(value, float) or (numpy is not None and isinstance(value, numpy.floating))


def meant(value: object) -> Fraction | None:
    """The fraction that a number or a numeral stands for; None for infinities and other text."""
    if is_float(value):
        return _meant_by_float(value)
    if isinstance(value, Decimal) and value.is_nan():
        raise InputError("NaN is not a number")
    return read_number(str(value).strip().replace("−", "-"))


def held(value: Any) -> Any:
    """A finite float or a boolean as the very number that it holds; anything else unchanged."""
    if is_boolean(value):
        return int(value)
    if is_float(value) and value == value and abs(value) != math.inf:
        return Fraction(*value.as_integer_ratio())
    return value


def simple_fraction(exact: Fraction, gap: Fraction) -> Fraction | None:
    """The simple fraction that rounds to ``exact``, among floats that lie ``gap`` apart.

    Fractions with denominators up to q lie about ``1 / q^2`` apart. With few digits almost every
    float is near one of them, so a match counts only while ``q^2 gap`` is small.
    """
    largest = min(_DENOMINATOR, math.isqrt(int(_COINCIDENCE / gap))) if gap else 0
    if not largest:
        return None
    near = exact.limit_denominator(largest)
    return near if 2 * abs(near - exact) <= gap else None


def element(number: Rational, semifield: Semifield) -> Quotient:
    """An ordinary real number as an element of ``semifield``."""
    if not number and semifield.is_times:
        return top(semifield) if semifield.is_min else ({}, None)
    return {monomial.ONE: semifield.constant(number)}, None


def infinity(sign: int, semifield: Semifield) -> Quotient:
    """Plus or minus infinity, which is the semifield's zero or its top."""
    if sign < 0 and semifield.is_times:
        raise DomainError(f"-inf is negative, and {semifield} has no negative values")
    is_zero = (sign > 0) == semifield.is_min
    return ({}, None) if is_zero else top(semifield)


def top(semifield: Semifield) -> Quotient:
    return {monomial.ONE: semifield.unit}, {}


def _meant_by_float(value: Any) -> Fraction | None:
    if value != value:
        raise InputError("NaN is not a number")
    if abs(value) == math.inf:
        return None
    if isinstance(value, float):
        return _meant_by_double(float(value))
    import numpy

    exact = Fraction(*value.as_integer_ratio())
    is_widened = value.itemsize > 8 and abs(exact) <= sys.float_info.max and float(exact) == exact
    if is_widened:
        return _meant_by_double(float(exact))
    printed = numpy.format_float_scientific(value, unique=True)
    if exact.denominator == 1:
        # 2^30 prints rounded, and 10^11 is held rounded. Only the second prints in few digits.
        digits = len(Decimal(printed).normalize().as_tuple().digits)
        return read_number(printed) if digits < numpy.finfo(value.dtype).precision else exact
    gap = Fraction(*numpy.spacing(abs(value)).as_integer_ratio())
    return simple_fraction(exact, gap) or read_number(printed)


def _meant_by_double(value: float) -> Fraction | None:
    if 1e-6 < abs(value) < 1e6:
        near = Fraction(value).limit_denominator(_DENOMINATOR)
        if float(near) == value:
            return near
    return read_number(repr(value))
