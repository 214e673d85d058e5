"""Scalars for an SMT script in which symbols may be the zero."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from symtrop.errors import LimitError
from symtrop.terms.meaning import Algebra, Grid


class Flagged(NamedTuple):
    """The zero or the top where one of those conditions holds, and elsewhere ``real``."""

    zero: str
    top: str
    real: str


class WithZeros(Algebra[Flagged]):
    """``writer`` has the arithmetic of the reals, and gives names to what is written."""

    def __init__(self, writer: Any, symbols: Collection[str]) -> None:
        self.field, self._writer, self._symbols = writer.field, writer, symbols
        self.one = Flagged("false", "false", writer.one)
        self.zero, self.top = self.one._replace(zero="true"), self.one._replace(top="true")
        writer.lines += [f"(declare-const z.{name} Bool)" for name in symbols]

    def _joined(self, word: str, *conditions: str) -> str:
        neutral, absorbing = ("true", "false") if word == "and" else ("false", "true")
        kept = [condition for condition in conditions if condition != neutral] or [neutral]
        if absorbing in kept:
            return absorbing
        name: str = kept[0]
        if len(kept) > 1:
            name = self._writer.defined(f"({word} {' '.join(kept)})", "Bool")
        return name

    def _chosen(self, condition: str, first: str, second: str) -> str:
        name: str = first if condition == "true" else second
        if condition not in ("true", "false"):
            name = self._writer.defined(f"(ite {condition} {first} {second})")
        return name

    def number(self, value: Fraction) -> Flagged:
        return self.one._replace(real=self._writer.number(value))

    def symbol(self, name: str) -> Flagged:
        is_zero = f"z.{name}" if name in self._symbols else "false"
        return Flagged(is_zero, "false", self._writer.symbol(name))

    def is_zero(self, value: Flagged) -> bool:
        """Is it the zero at every point?"""
        return value.zero == "true"

    def is_top(self, value: Flagged) -> bool:
        if value.top not in ("true", "false"):
            raise LimitError("a formula in it depends on which entries are the zero")
        return value.top == "true"

    def add(self, summands: Sequence[Flagged]) -> Flagged:
        def larger(a: Flagged, b: Flagged) -> Flagged:
            real = self._chosen(b.zero, a.real, self._writer.add([a.real, b.real]))
            zero, top = self._joined("and", a.zero, b.zero), self._joined("or", a.top, b.top)
            return Flagged(zero, top, self._chosen(a.zero, b.real, real))

        return reduce(larger, summands) if summands else self.zero

    def times(self, left: Flagged, right: Flagged) -> Flagged:
        zero = self._joined("or", left.zero, right.zero)
        top = self._joined("and", _denied(zero), self._joined("or", left.top, right.top))
        return Flagged(zero, top, self._writer.times(left.real, right.real))

    def inverse(self, value: Flagged) -> Flagged:
        return Flagged(value.top, value.zero, self._writer.inverse(value.real))

    def raised(self, value: Flagged, exponent: Fraction) -> Flagged:
        return value._replace(real=self._writer.raised(value.real, exponent))

    def nonzero(self, value: Flagged) -> Flagged:
        return Flagged("false", value.top, self._chosen(value.zero, self.one.real, value.real))

    def conjugate(self, matrix: Grid[Flagged]) -> Grid[Flagged]:
        def turned(x: Flagged) -> Flagged:
            return Flagged(self._joined("or", x.zero, x.top), "false", self._writer.inverse(x.real))

        return [list(map(turned, row)) for row in self.transpose(matrix)]

    def eigenvectors(self, matrix: Grid[Flagged]) -> Grid[Flagged]:
        raise LimitError("`eigenvectors` has no formula")

    def compared(self, left: Flagged, sign: str, right: Flagged) -> str:
        if sign == "=":
            return self._joined("and", self._at_most(left, right), self._at_most(right, left))
        low, high = (left, right) if sign in ("<=", ">") else (right, left)
        return self._at_most(low, high) if "=" in sign else _denied(self._at_most(low, high))

    def _at_most(self, low: Flagged, high: Flagged) -> str:
        in_order = f"(<= {low.real} {high.real})"
        between = self._joined("and", _denied(low.top), _denied(high.zero), in_order)
        return self._joined("or", low.zero, high.top, between)


def _denied(condition: str) -> str:
    return {"true": "false", "false": "true"}.get(condition, f"(not {condition})")
