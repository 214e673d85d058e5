"""Decimals for the reader. They stand beside exact values, and never decide anything."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_DOWN, Context, Decimal

from symtrop.algebra.abbreviated import Abbreviated
from symtrop.algebra.expression import Expression
from symtrop.notation import tree
from symtrop.notation.tree import Node


def decimal(value: Decimal | float, places: int = 4) -> tree.Literal:
    """A rounded number, with a power of ten only where it is very large or small."""
    rounded = Decimal(f"{value:.{places - 1}e}")
    if not rounded or -5 < rounded.adjusted() < 7:
        return tree.Literal(f"{rounded:f}", f"{rounded:f}")
    mantissa, exponent = f"{rounded:e}".split("e")
    return tree.Literal(rf"{mantissa} \cdot 10^{{{int(exponent)}}}", f"{mantissa}e{int(exponent)}")


def digit_count(value: Expression) -> int:
    """About how many digits the longest constant in ``value`` has."""
    if isinstance(value, Abbreviated):
        return 0
    constants = {*value.num.values(), *(value.den or {}).values()}
    numbers = (value.semifield.number(constant)[0] for constant in constants)
    return max(((x.numerator * x.denominator).bit_length() * 3 // 10 for x in numbers), default=0)


def rounded(value: Expression) -> Node:
    constant = None if value.is_top else value.constant
    return value.layout() if constant is None else decimal(value.semifield.decimal(constant))


def leading_digits(value: Expression) -> Node:
    """``1.414...`` for a nonzero constant: cut, not rounded, so it may stand in an equation."""
    assert value.constant is not None
    cut = Context(prec=4, rounding=ROUND_DOWN, Emax=MAX_EMAX, Emin=MIN_EMIN)
    short = decimal(cut.plus(value.semifield.decimal(value.constant, 40)))
    latex, times, scale = short.latex.partition(r" \cdot")
    text, mark, exponent = short.text.partition("e")
    is_tight = not times and text[0] != "-"
    forms = latex + r"{\ldots}" + times + scale, f"{text}…{mark}{exponent}"
    return tree.Literal(*(form if is_tight else f"({form})" for form in forms))


def is_plain(value: Expression) -> bool:
    """Would a decimal beside ``value`` tell the reader nothing?"""
    if not value.is_constant or value.is_top or (constant := value.constant) is None:
        return True
    number, root = value.semifield.number(constant)
    return root == 1 and number.denominator < 100
