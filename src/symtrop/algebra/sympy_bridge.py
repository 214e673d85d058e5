"""The one boundary with SymPy. On SymPy's side everything is ordinary arithmetic."""

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from symtrop.algebra import coercion
from symtrop.algebra.expression import Expression
from symtrop.algebra.names import symbol_name
from symtrop.algebra.polynomial import Polynomial, Term
from symtrop.algebra.printing.layout import ordered
from symtrop.algebra.semifield import Semifield
from symtrop.errors import InputError


def to_sympy(value: Expression, parts: Mapping[str, Any] | None = None) -> Any:
    """``value`` as it stands, with ``parts`` in the place of the symbols that they name."""
    field = value.semifield
    if value.is_zero or value.is_top:
        number = float(value)
        return sympy.S.Zero if number == 0 else sympy.oo if number > 0 else -sympy.oo
    top = _polynomial(value.num, field, parts or {})
    if value.den is None:
        return top
    bottom = _polynomial(value.den, field, parts or {})
    return top / bottom if field.is_times else top - bottom


def _polynomial(terms: Polynomial, field: Semifield, parts: Mapping[str, Any]) -> Any:
    items = [_term(term, field, parts) for term in ordered(terms)]
    largest = sympy.Min if field.is_min else sympy.Max
    return items[0] if len(items) == 1 else largest(*items, evaluate=False)


def _term(term: Term, field: Semifield, parts: Mapping[str, Any]) -> Any:
    number, root = field.number(term[1])
    coefficient = sympy.Rational(number)
    factors = [(parts.get(name, sympy.Symbol(name)), power) for name, power in term[0][1]]
    if not field.is_times:
        return sympy.Add(coefficient, *(x * sympy.Rational(e, term[0][0]) for x, e in factors))
    # SymPy factors a radicand to simplify it, which takes too long for a large one.
    small = max(number.numerator, number.denominator).bit_length() < 64
    radical = sympy.Pow(coefficient, sympy.Rational(1, root), evaluate=small or root == 1)
    if len(factors) < 2:
        powers = (x ** sympy.Rational(e, term[0][0]) for x, e in factors)
        return reduce(sympy.Mul, powers, radical)
    return radical * sympy.Mul(*(x**e for x, e in factors)) ** sympy.Rational(1, term[0][0])


def read_scalar(value: Any, field: Semifield) -> Expression:
    """An expression from ``Max``, ``Min`` and the ordinary form of the semifield's product."""
    if value in (sympy.oo, -sympy.oo):
        return coercion.infinity(1 if value > 0 else -1, field)
    if value.is_Rational:
        return coercion.from_number(_fraction(value), field)
    if value.is_Float:
        return coercion.convert(float(value), field)
    if value.is_Symbol:
        return Expression.symbol(symbol_name(value.name), field)
    if isinstance(value, sympy.Max | sympy.Min):
        items = [read_scalar(item, field) for item in value.args]
        if isinstance(value, sympy.Min) == field.is_min:
            return Expression.sum(items, field)
        return reduce(Expression.meet, items)
    if isinstance(value, sympy.Mul if field.is_times else sympy.Add):
        return reduce(Expression.__mul__, (read_scalar(item, field) for item in value.args))
    base, exponent = value, sympy.S.One
    if field.is_times and value.is_Pow:
        base, exponent = value.args
    elif not field.is_times and value.is_Mul:
        exponent, base = value.as_coeff_Mul()
    if base != value and (exponent.is_Rational or exponent.is_Float):
        power = _fraction(exponent) if exponent.is_Rational else float(exponent)
        return read_scalar(base, field) ** power
    raise InputError(f"{value} has no meaning in {field}")


def _fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))
