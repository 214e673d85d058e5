"""Tropical polynomials as plain data: a dictionary from monomial to coefficient.

The empty dictionary is the zero. These functions merge like terms and nothing more; the minimal
form is the job of ``assumptions``. A polynomial is never changed once it has been returned.
"""

from collections.abc import Container, Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from symtrop import limits, work
from symtrop.exact import monomial
from symtrop.exact.constant import Constant, Rational, sign_of_product
from symtrop.exact.monomial import Monomial

Term = tuple[Monomial, Constant]
Polynomial = dict[Monomial, Constant]
Point = Mapping[str, Constant]


class Bound(NamedTuple):
    """The inequality ``term <= one``, or ``term < one`` when it is strict."""

    term: Term
    strict: bool = False

    def holds_at(self, point: Point) -> bool:
        sign = sign_of_product(_factors_at(self.term, point))
        return sign < 0 if self.strict else sign <= 0


def term_power(term: Term, exponent: Rational) -> Term:
    return monomial.power(term[0], exponent), term[1] ** exponent


def term_ratio(top: Term, bottom: Term) -> Term:
    return monomial.multiply(top[0], monomial.power(bottom[0], -1)), top[1] / bottom[1]


def term_at(term: Term, point: Point) -> Constant:
    """The value of ``term`` where every one of its symbols has a value."""
    factors = _factors_at(term, point)[1:]
    return term[1].product(factors) if factors else term[1]


def _factors_at(term: Term, point: Point) -> list[tuple[Constant, Rational]]:
    (root, powers), coefficient = term
    values = ((point[name], power) for name, power in powers)
    return [(coefficient, 1), *((x, Fraction(power, root)) for x, power in values if not x.is_one)]


def collect(terms: Iterable[Term], into: Polynomial | None = None) -> Polynomial:
    """The sum of ``terms``, added in place to ``into`` when that is given."""
    total: Polynomial = {} if into is None else into
    keep = total.setdefault
    for key, coefficient in terms:
        old = keep(key, coefficient)
        if old is not coefficient and old.compare(coefficient) < 0:
            total[key] = coefficient
    if len(total) > limits.TERMS:
        limits.require(len(total), limits.TERMS, "the number of terms in a formula")
    return total


def add(summands: Iterable[Polynomial]) -> Polynomial:
    total: Polynomial = {}
    for summand in summands:
        total = collect(summand.items(), total) if total else dict(summand)
    return total


def multiply(left: Polynomial, right: Polynomial, into: Polynomial | None = None) -> Polynomial:
    """The product, added in place to ``into`` when that is given."""
    if len(left) < len(right):
        left, right = right, left
    if len(left) * len(right) > limits.PRODUCTS:
        what = f"the product of sums of {len(left):,} and {len(right):,} terms"
        limits.require(len(left) * len(right), limits.PRODUCTS, what)
    work.spend(1 + len(left) * len(right))
    total: Polynomial = {} if into is None else into
    times = monomial.multiply
    for key, factor in right.items():
        work.checkpoint()
        if factor.is_one:
            collect([(times(other, key), value) for other, value in left.items()], total)
        else:
            collect([(times(other, key), value * factor) for other, value in left.items()], total)
    return total


def power(base: Polynomial, exponent: Rational) -> Polynomial:
    """Raise each term: that is the power of the sum for a positive exponent, or for one term."""
    if exponent == 1:
        return base
    return {monomial.power(key, exponent): value**exponent for key, value in base.items()}


def symbols(polynomial: Iterable[Monomial]) -> set[str]:
    return {name for _, powers in polynomial for name, _ in powers}


def group(polynomial: Polynomial, names: Container[str]) -> dict[Monomial, Polynomial]:
    """The coefficient, a polynomial in the other symbols, of each monomial in ``names``."""
    groups: dict[Monomial, Polynomial] = {}
    for key, coefficient in polynomial.items():
        inside, outside = monomial.split(key, names)
        groups.setdefault(inside, {})[outside] = coefficient
    return groups


def unshared(left: Polynomial, right: Polynomial) -> list[Term]:
    """The terms of ``left`` that no like term of ``right`` covers."""
    return [
        (key, coefficient)
        for key, coefficient in left.items()
        if (other := right.get(key)) is not coefficient and (other is None or other < coefficient)
    ]
