"""Sums of monomials in the entries of unknowns, with coefficients from another ``Algebra``."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from symtrop import limits
from symtrop.terms.meaning import Algebra, Grid
from symtrop.terms.term import Term

Powers = tuple[tuple[int, Fraction], ...]
"""A monomial. The entries of the unknowns are numbered from 1, and each comes with its exponent."""
Form = dict[Powers, Any]
"""The coefficient of each monomial. None is the zero, so the empty form is."""


class Outside(Exception):
    """``term`` is beyond what can be decided. ``fault`` completes a sentence about it."""

    def __init__(self, fault: str, term: Term | None = None) -> None:
        self.fault, self.term = fault, term


def ratio(above: Powers, below: Powers) -> Powers:
    return _product(above, _raised(below, Fraction(-1)))


def _product(left: Powers, right: Powers) -> Powers:
    total = dict(left)
    for node, exponent in right:
        total[node] = total.get(node, Fraction(0)) + exponent
    return tuple(sorted(pair for pair in total.items() if pair[1]))


def _raised(powers: Powers, exponent: Fraction) -> Powers:
    return tuple((node, power * exponent) for node, power in powers)


def is_constant(form: Form) -> bool:
    return not any(form)


class Forms(Algebra[Form]):
    """The unknowns are regular, so a monomial is never the zero and has an inverse."""

    def __init__(self, base: Algebra[Any]) -> None:
        self.base, self.field = base, base.field
        self.zero, self.one, self.top = {}, {(): base.one}, {(): base.top}

    def constant(self, value: Any) -> Form:
        return self._collected([((), value)])

    def unknown(self, node: int) -> Form:
        return {((node, Fraction(1)),): self.base.one}

    def coefficient_sum(self, form: Form) -> Any:
        """The value where every unknown is the one. For a constant, that is its value."""
        return self.base.add(list(form.values())) if form else self.base.zero

    def number(self, value: Fraction) -> Form:
        return self.constant(self.base.number(value))

    def symbol(self, name: str) -> Form:
        return self.constant(self.base.symbol(name))

    def is_zero(self, value: Form) -> bool:
        return not value

    def is_top(self, value: Form) -> bool:
        return any(map(self.base.is_top, value.values()))

    def _collected(self, terms: Iterable[tuple[Powers, Any]]) -> Form:
        like: dict[Powers, list[Any]] = {}
        for powers, coefficient in terms:
            if not self.base.is_zero(coefficient):
                like.setdefault(powers, []).append(coefficient)
        return {powers: self.base.add(coefficients) for powers, coefficients in like.items()}

    def add(self, summands: Sequence[Form]) -> Form:
        return self._collected(term for summand in summands for term in summand.items())

    def times(self, left: Form, right: Form) -> Form:
        limits.require(len(left) * len(right), limits.TERMS, "the number of terms in a product")
        return self._collected(
            (_product(first, second), self.base.times(a, b))
            for first, a in left.items()
            for second, b in right.items()
        )

    def raised(self, value: Form, exponent: Fraction) -> Form:
        return {_raised(key, exponent): self.base.raised(x, exponent) for key, x in value.items()}

    def inverse(self, value: Form) -> Form:
        if not value:
            return self.top
        powers, coefficient = _only_term(value)
        return self._collected([(ratio((), powers), self.base.plain_inverse(coefficient))])

    def conjugate(self, matrix: Grid[Form]) -> Grid[Form]:
        """The coefficients have the last word on which entries are the zero."""

        def turned(entry: Form) -> Form:
            powers, coefficient = _only_term(entry)
            ((inverse,),) = self.base.settled(self.base.conjugate([[coefficient]]))
            return self._collected([(ratio((), powers), inverse)])

        return [[turned(x) if x else x for x in row] for row in self.transpose(matrix)]


def _only_term(form: Form) -> tuple[Powers, Any]:
    if len(form) > 1:
        raise Outside("inverts a sum of unknowns, or takes the least of several")
    return next(iter(form.items()))
