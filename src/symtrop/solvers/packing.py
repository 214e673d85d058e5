"""Sums of walks in a form that is quick to multiply.

A monomial becomes one integer, with a field of bits for each exponent, so a product is a sum.
Rational coefficients become whole over one common denominator. Walks of equal length then share
its power, so they are multiplied and compared as plain integers.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import add, mul
from typing import Any

from symtrop import limits
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant, Offset, Radical
from symtrop.exact.integers import LOG_ERROR
from symtrop.exact.polynomial import Polynomial

Terms = dict[Any, Any]
"""A sum of walks of one length, in the form of the ``Arithmetic`` that made it."""

_SYMBOLS = 200
"""With more symbols, a packed monomial is mostly empty fields."""
_WHOLE_BITS = 128
_WHOLE_PRODUCTS = 8
"""So many products of plain integers take the time of one step."""
_BLOCK = 12
"""Exponents are unpacked in blocks of so many, which repeat from term to term."""


class Arithmetic:
    """Polynomials as they are."""

    def __init__(self, unit: Constant) -> None:
        self.one: Terms = {monomial.ONE: unit}

    def pack(self, edge: Polynomial) -> Terms:
        return edge

    def unpack(self, terms: Terms, length: int) -> Polynomial:
        return terms

    def extend(self, terms: Terms, edge: Terms, total: Terms) -> int:
        """Add the product of ``terms`` and ``edge`` to ``total``, and return the steps taken."""
        polynomial.multiply(terms, edge, total)
        return len(terms) * len(edge)


class _Block(dict[int, monomial.Powers]):
    """The factors that the bits for some neighbouring ``names`` stand for."""

    def __init__(self, names: Sequence[str], width: int) -> None:
        self._names, self._width = names, width

    def __missing__(self, bits: int) -> monomial.Powers:
        width, bias = self._width, 1 << self._width - 1
        powers = [(bits >> width * at) % (2 * bias) - bias for at in range(len(self._names))]
        self[bits] = tuple([pair for pair in zip(self._names, powers, strict=True) if pair[1]])
        return self[bits]


class Packed(Arithmetic):
    """For walks of at most ``length`` edges, whose weights are made of ``terms``."""

    def __init__(self, terms: Sequence[polynomial.Term], length: int, unit: Constant) -> None:
        keys = {key for key, _ in terms}
        names = sorted(polynomial.symbols(keys))
        self._root = lcm(*(root for root, _ in keys))
        sizes = (abs(power) * self._root // root for root, powers in keys for _, power in powers)
        width = (length * max(sizes, default=0)).bit_length() + 1
        self._shifts = {name: width * at for at, name in enumerate(names)}
        self._bias = sum(1 << shift + width - 1 for shift in self._shifts.values())
        starts = range(0, len(names), _BLOCK)
        self._blocks = [(width * at, _Block(names[at : at + _BLOCK], width)) for at in starts]
        self._mask = (1 << width * _BLOCK) - 1
        self._unit, self._scale = unit, _common_denominator({value for _, value in terms})
        self._times: Callable[[Any, Any], Any] = mul
        if self._scale is None:
            self.one = {0: unit}
        elif isinstance(unit, Offset):
            self.one, self._times = {0: 0}, add
        else:
            self.one = {0: 1}

    def pack(self, edge: Polynomial) -> Terms:
        packed = {}
        for (root, powers), value in edge.items():
            key = sum([power * self._root // root << self._shifts[name] for name, power in powers])
            packed[key] = value if self._scale is None else int(_rational(value) * self._scale)
        return packed

    def unpack(self, terms: Terms, length: int) -> Polynomial:
        constants = {value: self._constant(value, length) for value in set(terms.values())}
        found, mask = {}, self._mask
        for key, value in terms.items():
            bits = key + self._bias
            powers: monomial.Powers = ()
            for shift, block in self._blocks:
                powers += block[bits >> shift & mask]
            found[monomial.reduced(self._root, powers)] = constants[value]
        return found

    def extend(self, terms: Terms, edge: Terms, total: Terms) -> int:
        products, times, held = len(terms) * len(edge), self._times, total.get
        if products > limits.PRODUCTS:
            limits.require(products, limits.PRODUCTS, "the number of terms in a product")
        if self._scale is None:
            _extend_constants(terms, edge, total)
            return products
        for shift, factor in edge.items():
            for key, value in terms.items():
                key, value = key + shift, times(value, factor)
                if (old := held(key)) is None or old < value:
                    total[key] = value
        return 1 + products // _WHOLE_PRODUCTS

    def _constant(self, value: Any, length: int) -> Any:
        if self._scale is None:
            return value
        if isinstance(self._unit, Offset):
            return Offset(Fraction(value, self._scale))
        common = gcd(value, below := self._scale**length)
        return Radical(value // common, below // common)


def _extend_constants(terms: Terms, edge: Terms, total: Terms) -> None:
    """Long constants are multiplied only where their logarithms leave the product a chance."""
    for shift, factor in edge.items():
        reach = factor.log + 3 * LOG_ERROR
        for key, value in terms.items():
            if (old := total.get(key + shift)) is None:
                total[key + shift] = value * factor
            elif value.log + reach >= old.log and old < (product := value * factor):
                total[key + shift] = product


def arithmetic_for(edges: Sequence[Sequence[Polynomial]], unit: Constant) -> Arithmetic:
    """The quickest form for the walks on ``edges`` that have no more steps than there are nodes."""
    terms = [term for row in edges for entry in row for term in entry.items()]
    if len(polynomial.symbols(key for key, _ in terms)) > _SYMBOLS:
        return Arithmetic(unit)
    return Packed(terms, len(edges), unit)


def _rational(value: Constant) -> Fraction:
    if isinstance(value, Radical):
        return Fraction(value.p, value.q)
    assert isinstance(value, Offset)
    return Fraction(value.value)


def _common_denominator(values: set[Constant]) -> int | None:
    """None if a value is irrational, or if the whole numbers would be long."""
    scale = 1
    for value in values:
        if isinstance(value, Radical) and value.k > 1:
            return None
        top, bottom = _rational(value).as_integer_ratio()
        scale = lcm(scale, bottom)
        if max(scale, abs(top)).bit_length() > _WHOLE_BITS:
            return None
    return scale
