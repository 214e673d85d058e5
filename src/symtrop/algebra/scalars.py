"""Read the scalars that users pass: numbers, numerals, names and SymPy values, as plain data."""

from fractions import Fraction

from symtrop.algebra import reals, sympy_bridge
from symtrop.algebra.quotient import Quotient
from symtrop.errors import InputError
from symtrop.exact import monomial
from symtrop.exact.constant import Rational
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.terms.names import symbol_name

_INFINITIES = {"inf": 1, "+inf": 1, "infinity": 1, "∞": 1, "-inf": -1, "-infinity": -1, "-∞": -1}


def is_scalar(value: object) -> bool:
    if isinstance(value, str) or reals.is_real(value):
        return True
    return sympy_bridge.is_sympy(value) and not sympy_bridge.is_matrix(value)


def rational(value: object) -> Rational:
    """An ordinary rational number, such as an exponent."""
    if isinstance(value, int | Fraction):
        return value
    found = None
    if sympy_bridge.is_sympy(value):
        found = sympy_bridge.read_number(value)
    elif is_scalar(value):
        found = reals.meant(value)
    if found is None:
        raise InputError(f"{value!r} is not a rational number")
    return found


def read(value: object, semifield: Semifield) -> Quotient:
    """The numerator and denominator of ``value`` in ``semifield``."""
    if reals.is_boolean(value):
        if semifield is not MAX_TIMES:  # Only there are 1 and 0 the unit and the zero.
            word = "one" if value else "zero"
            raise InputError(
                f"{value} is ambiguous in {semifield}: write {int(bool(value))} or {word!r}"
            )
        value = int(bool(value))
    if isinstance(value, int | Fraction):
        return reals.element(value, semifield)
    if not is_scalar(value):
        raise InputError(f"{value!r} is not a number, a numeral or a symbol")
    if sympy_bridge.is_sympy(value):
        return sympy_bridge.read(value, semifield)
    if (number := reals.meant(value)) is not None:
        return reals.element(number, semifield)
    text = str(value).strip().replace("−", "-")
    if text.lower() in _INFINITIES:
        return reals.infinity(_INFINITIES[text.lower()], semifield)
    if not isinstance(value, str):
        raise InputError(f"{value!r} is not a number")
    if text == "zero":
        return {}, None
    if text == "one":
        return {monomial.ONE: semifield.unit}, None
    try:
        return {monomial.symbol(symbol_name(text)): semifield.unit}, None
    except InputError:
        raise InputError(f"{text!r} is not a numeral or the name of a symbol") from None


def name_of(symbol: object) -> str:
    """The name of a symbol that is given as text, as an expression or as a SymPy symbol."""
    return symbol_name(sympy_bridge.declared_name(symbol) or str(symbol))
