"""The one boundary with SymPy. On SymPy's side everything is ordinary arithmetic.

On this side everything is plain data, and SymPy is loaded only by the functions that need it.
"""

import inspect
import sys
import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, NoReturn, Self

from symtrop.algebra import lattice, quotient, reals
from symtrop.algebra.quotient import Quotient
from symtrop.errors import DomainError, InputError
from symtrop.exact import monomial
from symtrop.exact.polynomial import Polynomial, Term
from symtrop.exact.semifield import Semifield
from symtrop.notation.layout import ordered
from symtrop.terms import numerals
from symtrop.terms.names import symbol_name

Symbols = Mapping[str, Any]
"""What SymPy is to write for each name."""


class SymPyName(str):
    """A name that remembers the SymPy symbol from which it was read.

    SymPy tells ``Symbol("u", real=True)`` from ``Symbol("u")``, so the way back needs the very
    symbol. To the algebra this is the plain name, and it travels inside the monomials.
    """

    symbol: Any

    @classmethod
    def of(cls, symbol: Any) -> Self:
        name = cls(symbol_name(symbol.name))
        name.symbol = symbol
        return name


class Opaque:
    """A value that SymPy must not convert, so that its operators hand over to ours.

    Otherwise SymPy takes ``float(value)``, and ``Integer(2) + scalar(3)`` is the ordinary sum.
    What has no tropical meaning is refused outright, or SymPy would make ``A - M`` into ``-M + A``.
    """

    __slots__ = ()
    __sympy__ = False
    _op_priority = 100.0

    def __sub__(self, other: object) -> NoReturn:
        raise TypeError("a semifield has no subtraction; the inverse of `*` is `/`")

    __rsub__ = __sub__

    def __rpow__(self, base: object) -> NoReturn:
        raise TypeError("an exponent is an ordinary number; see `to_fraction`")


def is_sympy(value: object) -> bool:
    return reals.is_from("sympy", value)


def is_matrix(value: object) -> bool:
    return is_sympy(value) and bool(getattr(value, "is_Matrix", False))


def declared_name(value: Any) -> str | None:
    """The name of a SymPy symbol, or None for any other value."""
    return str(value.name) if is_sympy(value) and getattr(value, "is_Symbol", False) else None


def symbols_for(names: Iterable[str]) -> dict[str, Any]:
    """One SymPy symbol for each name: the caller's own, if any use of the name remembers one."""
    import sympy

    own: dict[str, Any] = {}
    plain = set()
    for name in names:
        if not isinstance(name, SymPyName):
            plain.add(name)
        elif own.setdefault(name, name.symbol) != name.symbol:
            raise _namesakes(name)
    return {name: sympy.Symbol(name) for name in plain} | own


def write(value: Quotient, field: Semifield, symbols: Symbols) -> Any:
    """``value`` as it stands, with ``Max`` or ``Min`` left unevaluated."""
    import sympy

    num, den = value
    if not num or den == {}:
        if bool(num) != field.is_min:
            return sympy.oo
        return sympy.S.Zero if field.is_times else -sympy.oo
    top = _write_sum(num, field, symbols)
    if den is None:
        return top
    bottom = _write_sum(den, field, symbols)
    return top / bottom if field.is_times else top - bottom


def write_form(form: lattice.Form, field: Semifield, symbols: Symbols) -> Any:
    """A value that keeps its minima."""
    import sympy

    if isinstance(form, dict):
        return _write_sum(form, field, symbols)
    parts = [write_form(part, field, symbols) for part in form.parts]
    if form.way is lattice.Way.PRODUCT:
        return sympy.Mul(*parts) if field.is_times else sympy.Add(*parts)
    is_max = (form.way is lattice.Way.JOIN) != field.is_min
    return (sympy.Max if is_max else sympy.Min)(*parts, evaluate=False)


def _write_sum(terms: Polynomial, field: Semifield, symbols: Symbols) -> Any:
    import sympy

    items = [_write_term(term, field, symbols) for term in ordered(terms)]
    largest = sympy.Min if field.is_min else sympy.Max
    return items[0] if len(items) == 1 else largest(*items, evaluate=False)


def _write_term(term: Term, field: Semifield, symbols: Symbols) -> Any:
    import sympy

    number, root = field.number(term[1])
    coefficient = sympy.Rational(number)
    factors = [(symbols[name], power) for name, power in term[0][1]]
    if not field.is_times:
        return sympy.Add(coefficient, *(x * sympy.Rational(e, term[0][0]) for x, e in factors))
    # SymPy factors a radicand to simplify it, which takes too long for a large one.
    small = max(number.numerator, number.denominator).bit_length() < 64
    radical = sympy.Pow(coefficient, sympy.Rational(1, root), evaluate=small or root == 1)
    if len(factors) < 2:
        powers = (x ** sympy.Rational(e, term[0][0]) for x, e in factors)
        return reduce(sympy.Mul, powers, radical)
    return radical * sympy.Mul(*(x**e for x, e in factors)) ** sympy.Rational(1, term[0][0])


def read(value: Any, field: Semifield) -> Quotient:
    """The value of ``Max``, ``Min``, ``Abs`` and the ordinary form of the semifield's product."""
    import sympy

    if not isinstance(value, sympy.Expr):
        raise InputError(f"{value} has no meaning in {field}")
    require_distinct([value])
    found = _read(value, field)
    for symbol in sorted(value.free_symbols, key=str):
        _check_range(symbol, field)
    return found


def read_number(value: Any) -> Fraction | None:
    """The fraction that a SymPy rational or float stands for; None for any other value."""
    import sympy

    if isinstance(value, sympy.Rational):
        return Fraction(int(value.p), int(value.q))
    if not isinstance(value, sympy.Float):
        return None
    printed = numerals.read_number(str(value))  # First, since it refuses a huge exponent.
    exact = Fraction(*map(int, sympy.Rational(value).as_numer_denom()))
    is_double = value._prec == sys.float_info.mant_dig
    if is_double and sys.float_info.min <= abs(exact) <= sys.float_info.max:
        return reals.meant(float(exact))
    return reals.simple_fraction(exact, abs(exact) / 2 ** (value._prec - 1)) or printed


def require_distinct(values: Iterable[Any]) -> None:
    """Refuse SymPy symbols that differ for SymPy, but would become one symbol here."""
    seen: dict[str, Any] = {}
    for value in values:
        for symbol in getattr(value, "free_symbols", ()):
            name = declared_name(symbol)
            if name and seen.setdefault(symbol_name(name), symbol) != symbol:
                raise _namesakes(name)


def _namesakes(name: str) -> InputError:
    return InputError(f"two different SymPy symbols are both called {name}; rename one of them")


def _check_range(symbol: Any, field: Semifield) -> None:
    """Symbols are real here, and positive where the product is the ordinary one."""
    kind = "positive" if field.is_times else "real"
    rule = f"symbols in {field} are {kind}"
    if symbol.is_real is False or (field.is_times and symbol.is_positive is False):
        raise DomainError(f"{rule}, but {symbol} is declared not to be")
    if field.is_times and symbol.is_extended_real and not symbol.is_extended_nonnegative:
        _warn(f"{rule}, so the result need not hold for {symbol} <= 0; declare it positive=True")


def _warn(message: str) -> None:
    """Warn at the line outside this package that led here."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("symtrop."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def _read(value: Any, field: Semifield) -> Quotient:
    import sympy

    if value in (sympy.oo, -sympy.oo):
        return reals.infinity(1 if value > 0 else -1, field)
    if (number := read_number(value)) is not None:
        return reals.element(number, field)
    if value.is_Symbol:
        return {monomial.symbol(SymPyName.of(value)): field.unit}, None
    if isinstance(value, sympy.Max | sympy.Min):
        items = [_read(item, field) for item in value.args]
        return _extreme(items, isinstance(value, sympy.Min), field)
    if isinstance(value, sympy.Abs):
        inner = _read(value.args[0], field)
        if field.is_times:
            return inner
        return _extreme([inner, quotient.inverse(inner, field.unit)], False, field)
    if isinstance(value, sympy.Mul if field.is_times else sympy.Add):
        factors = (_read(item, field) for item in value.args)
        return reduce(lambda x, y: _normal(quotient.multiply(x, y), field), factors)
    base, exponent = value, sympy.S.One
    if field.is_times and value.is_Pow:
        base, exponent = value.args
    elif not field.is_times and value.is_Mul:
        exponent, base = value.as_coeff_Mul()
    if base != value and (power := read_number(exponent)) is not None:
        inner = _read(base, field)
        if power < 0 and not inner[0]:
            raise DomainError(f"{value} divides by the zero of {field}")
        return quotient.power(inner, power, field.unit)
    raise InputError(f"{value} has no meaning in {field}")


def _extreme(items: list[Quotient], is_min: bool, field: Semifield) -> Quotient:
    """The ordinary least or greatest: a sum, or else the inverse of the sum of the inverses."""
    if is_min == field.is_min:
        return _normal(quotient.add(items), field)
    inverses = (quotient.inverse(item, field.unit) for item in items)
    return quotient.inverse(_normal(quotient.add(inverses), field), field.unit)


def _normal(value: Quotient, field: Semifield) -> Quotient:
    num, den = value
    return value if den is None else quotient.normal(num, den, field.unit)
