"""Quotients of polynomials as plain pairs.

A denominator is None for a polynomial, empty for the top (one over zero), and otherwise has at
least two terms.
"""

from collections.abc import Iterable
from fractions import Fraction

from symtrop.algebra import forecast
from symtrop.algebra.assumptions import Assumptions
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant, Rational
from symtrop.exact.polynomial import Polynomial

Quotient = tuple[Polynomial, Polynomial | None]

_DIVISION_WORK = 400
"""Exact division is tried while the two lengths multiply to no more than this."""


def normal(num: Polynomial, den: Polynomial, unit: Constant) -> Quotient:
    if not num:
        return num, None
    if not den:
        return {monomial.ONE: unit}, den
    if len(den) == 1:
        return polynomial.multiply(num, polynomial.power(den, -1)), None
    return ({monomial.ONE: unit}, None) if num == den else (num, den)


def _times(left: Polynomial, right: Polynomial | None) -> Polynomial:
    return left if right is None else polynomial.multiply(left, right)


def add(summands: Iterable[Quotient]) -> Quotient:
    """The sum. Summands that share a denominator are added before any are cross-multiplied."""
    groups: list[tuple[Polynomial | None, list[Polynomial]]] = [(None, [])]
    for num, den in summands:
        if den is not None and not den:
            return num, den
        for shared, nums in groups:
            if shared == den:
                nums.append(num)
                break
        else:
            groups.append((den, [num]))
    total, bottom = polynomial.add(groups[0][1]), None
    fractions = [(polynomial.add(nums), den) for den, nums in groups if den]
    if len(fractions) > 1:
        forecast.require_common_denominator(total, fractions)
    for num, den in fractions:
        total = polynomial.add([_times(total, den), _times(num, bottom)])
        bottom = _times(den, bottom)
    return total, bottom


def multiply(left: Quotient, right: Quotient) -> Quotient:
    """The product. The zero absorbs everything, the top included."""
    if not left[0] or not right[0]:
        return {}, None
    if left[1] == right[0]:
        return left[0], right[1]
    if right[1] == left[0]:
        return right[0], left[1]
    den = right[1] if left[1] is None else _times(left[1], right[1])
    return polynomial.multiply(left[0], right[0]), den


def inverse(value: Quotient, unit: Constant) -> Quotient:
    """The inverse, which exchanges the zero and the top."""
    num, den = value
    if den is None and len(num) == 1:
        return polynomial.power(num, -1), None
    return normal({monomial.ONE: unit} if den is None else den, num, unit)


def power(value: Quotient, exponent: Rational, unit: Constant) -> Quotient:
    if not exponent:
        return {monomial.ONE: unit}, None
    if value[1] is None and len(value[0]) == 1:
        return polynomial.power(value[0], exponent), None
    num, den = inverse(value, unit) if exponent < 0 else value
    size = -exponent if exponent < 0 else exponent
    return polynomial.power(num, size), None if den is None else polynomial.power(den, size)


def cross(left: Quotient, right: Quotient) -> tuple[Polynomial, Polynomial]:
    if left[1] == right[1]:
        return left[0], right[0]
    return _times(left[0], right[1]), _times(right[0], left[1])


def minimal(num: Polynomial, den: Polynomial | None, assume: Assumptions) -> Quotient:
    """Both parts in minimal form, and divided out when one divides the other."""
    num = assume.minimal(num)
    if not den:
        return num, den
    den = assume.minimal(den)
    if len(den) > 1 and 1 < len(num) <= _DIVISION_WORK // len(den):
        if exact := _divide(num, den, assume):
            return exact, None
        if exact := _divide(den, num, assume):
            return {monomial.ONE: next(iter(exact.values())) ** 0}, exact
    return num, den


def _divide(num: Polynomial, den: Polynomial, assume: Assumptions) -> Polynomial | None:
    """Each term of an exact quotient is a term of ``num`` over a term of ``den``."""
    ratios = {polynomial.term_ratio(top, low) for top in num.items() for low in den.items()}
    found = polynomial.collect(r for r in ratios if assume.proves(_times(dict([r]), den), num))
    return assume.minimal(found) if assume.proves(num, _times(found, den)) else None


def signature(
    num: Polynomial, den: Polynomial | None
) -> tuple[Constant | None, frozenset[tuple[str, bool, Fraction]]]:
    """What equal functions share: the value where all symbols are one, and the extreme degrees."""
    if not num or den == {}:
        return None, frozenset()
    degrees: dict[tuple[str, bool], Fraction] = {}
    for side, terms in ((1, num), (-1, den or {})):
        seen: dict[str, list[Fraction]] = {}
        for key in terms:
            for name, exponent in monomial.exponents(key).items():
                seen.setdefault(name, []).append(exponent)
        for name, found in seen.items():
            if len(found) < len(terms):
                found.append(Fraction(0))
            for high, degree in ((True, max(found)), (False, min(found))):
                degrees[name, high] = degrees.get((name, high), 0) + side * degree
    value = max(num.values()) / max(den.values()) if den else max(num.values())
    return value, frozenset((*key, degree) for key, degree in degrees.items() if degree)
