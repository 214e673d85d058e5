"""Turn the values that users pass into expressions and exponents."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction

from symtrop.algebra import monomial
from symtrop.algebra.constant import Rational
from symtrop.algebra.expression import Expression
from symtrop.algebra.names import symbol_name
from symtrop.algebra.numerals import read_number
from symtrop.algebra.semifield import Semifield
from symtrop.errors import DomainError, InputError

_INFINITIES = {"inf": 1, "+inf": 1, "infinity": 1, "∞": 1, "-inf": -1, "-infinity": -1, "-∞": -1}


def is_sympy(value: object) -> bool:
    return type(value).__module__.startswith("sympy.")


def is_scalar(value: object) -> bool:
    if isinstance(value, numbers.Real | Decimal | str):
        return True
    return is_sympy(value) and not getattr(value, "is_Matrix", False)


def _simple(value: object) -> Fraction | None:
    """The fraction with a small denominator that a float stands for, if there is one."""
    if not isinstance(value, float) or not 1e-6 < abs(value) < 1e6:
        return None
    near = Fraction(value).limit_denominator(10_000)
    return near if float(near) == value else None


def rational(value: object) -> Rational:
    """An ordinary rational number, such as an exponent."""
    if isinstance(value, int | Fraction):
        return value
    found = _simple(value) or (read_number(str(value)) if is_scalar(value) else None)
    if found is None:
        raise InputError(f"{value!r} is not a rational number")
    return found


def from_number(number: Rational, semifield: Semifield) -> Expression:
    """An ordinary real number as an element of ``semifield``."""
    if not number and semifield.is_times:
        return Expression.top(semifield) if semifield.is_min else Expression.zero(semifield)
    return Expression(semifield, {monomial.ONE: semifield.constant(number)}, None, True)


def infinity(sign: int, semifield: Semifield) -> Expression:
    """Plus or minus infinity, which is the semifield's zero or its top."""
    if sign < 0 and semifield.is_times:
        raise DomainError(f"-inf is negative, and {semifield} has no negative values")
    is_zero = (sign > 0) == semifield.is_min
    return Expression.zero(semifield) if is_zero else Expression.top(semifield)


def convert(value: object, semifield: Semifield) -> Expression:
    if isinstance(value, int | Fraction):
        return from_number(value, semifield)
    if not is_scalar(value):
        raise InputError(f"{value!r} is not a number, a numeral or a symbol")
    if is_sympy(value):
        from symtrop.algebra.sympy_bridge import read_scalar

        return read_scalar(value, semifield)
    if isinstance(value, numbers.Real | Decimal) and math.isnan(value):
        raise InputError("NaN is not a number")
    text = str(value).strip().replace("−", "-")
    if (number := _simple(value) or read_number(text)) is not None:
        return from_number(number, semifield)
    if text.lower() in _INFINITIES:
        return infinity(_INFINITIES[text.lower()], semifield)
    if text in ("zero", "one"):
        return Expression.zero(semifield) if text == "zero" else Expression.one(semifield)
    try:
        return Expression.symbol(symbol_name(text), semifield)
    except InputError:
        raise InputError(f"{text!r} is not a numeral or the name of a symbol") from None
