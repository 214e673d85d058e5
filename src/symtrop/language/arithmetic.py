"""Ordinary arithmetic, for exponents, sizes, indices and the bounds of a sum."""

from collections.abc import Callable
from fractions import Fraction

from symtrop import limits
from symtrop.algebra.constant import Radical
from symtrop.errors import InputError
from symtrop.language import syntax


def number(node: syntax.Node, look_up: Callable[[syntax.Name], Fraction]) -> Fraction:
    """The rational value of ``node``, with ``look_up`` for the names in it."""
    match node:
        case syntax.Numeral():
            return node.value
        case syntax.Name():
            return look_up(node)
        case syntax.Group():
            return number(node.inner, look_up)
        case syntax.Negative():
            return -number(node.inner, look_up)
        case syntax.Sum() | syntax.Product():
            total = number(node.items[0], look_up)
            for sign, item in zip(node.signs, node.items[1:], strict=True):
                total = _bounded(_combine(total, sign, number(item, look_up)))
            return total
        case syntax.Power():
            return _bounded(_power(number(node.base, look_up), number(node.exponent, look_up)))
        case syntax.Call(name="max" | "min"):
            return (max if node.name == "max" else min)(number(x, look_up) for x in node.arguments)
    raise not_a_number(syntax.unparse(node))


def not_a_number(text: str) -> InputError:
    return InputError(f"`{text}` is not an ordinary number, as an exponent, size or index must be")


def _combine(left: Fraction, sign: str, right: Fraction) -> Fraction:
    if sign in "+-":
        return left + right if sign == "+" else left - right
    return left * (_power(right, Fraction(-1)) if sign == "/" else right)


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if not base and exponent < 0:
        raise InputError("division by zero")
    if base and abs(base) != 1:
        _require_bits(abs(int(exponent)))
    if exponent.denominator == 1 or not base:
        return base**exponent.numerator
    if base > 0 and (root := Radical(base.numerator, base.denominator) ** exponent).k == 1:
        return Fraction(root.p, root.q)
    raise InputError(
        f"({base})^({exponent}) is not rational, as an exponent, size or index must be"
    )


def _bounded(value: Fraction) -> Fraction:
    _require_bits((abs(value.numerator) | value.denominator).bit_length())
    return value


def _require_bits(bits: int) -> None:
    limits.require(bits, limits.EXPONENT_BITS, "the number of bits in an exponent, size or index")
