"""Evaluators that put a new symbol in the place of a sum, so as not to multiply it out.

The symbols are ``_1``, ``_2`` and so on in the order of evaluation. No user can write such a name.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.polynomial import Polynomial
from symtrop.errors import InputError
from symtrop.language import syntax, values
from symtrop.language.evaluator import Evaluator
from symtrop.language.values import Identity, Operand


@dataclass(frozen=True)
class NamingDivisors(Evaluator):
    """Names each sum that is divided by, so every value is a polynomial.

    Stored certificates depend on which sums are named, and in what order.
    """

    sums: dict[str, Polynomial] = field(default_factory=dict)
    _names: dict[object, str] = field(default_factory=dict)

    def value(self, node: syntax.Node) -> Operand:
        return self._short(super().value(node))

    def _power(self, base: Operand, exponent: syntax.Node) -> Operand:
        if isinstance(base, Expression) and len(base.num) > 1:
            with suppress(InputError):  # A bad exponent is explained below.
                base = self._named_sum(base.num) if self.number(exponent) < 0 else base
        return super()._power(base, exponent)

    def _short(self, operand: Operand) -> Operand:
        if isinstance(operand, Identity):
            return Identity(self._entry(operand.scale))
        return operand.map(self._entry) if isinstance(operand, Matrix) else self._entry(operand)

    def _entry(self, entry: Expression) -> Expression:
        if entry.den:
            return Expression(entry.semifield, entry.num) / self._named_sum(entry.den)
        if self._names and frozenset(entry.num.items()) in self._names:
            return self._named_sum(entry.num)  # By its name it can cancel with the divisor.
        return entry

    def _named_sum(self, terms: Polynomial) -> Expression:
        name = self._names.setdefault(frozenset(terms.items()), f"_{len(self._names) + 1}")
        self.sums.setdefault(name, terms)
        return Expression.symbol(name, self.scope.semifield)


@dataclass(frozen=True)
class NamingSums(NamingDivisors):
    """Names every sum on the way, so the statement keeps the shape in which it was written."""

    def multiplied(self, factors: list[Operand]) -> Operand:
        return reduce(lambda total, factor: values.multiply(self._short(total), factor), factors)

    def _entry(self, entry: Expression) -> Expression:
        entry = super()._entry(entry)
        return self._named_sum(entry.num) if len(entry.num) > 1 else entry
