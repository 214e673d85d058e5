"""The table of operators: how each is spelled, what it takes, its shape and its meaning.

The checker, the interpreter and the printers all read this table, so a new operator is one entry
here, with a rule in ``Shapes`` and a definition in ``Algebra``. Only the forms that give structure
(names, products with their signs, matrices written out, binders and logic) have code of their own.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from symtrop.terms.shapes import Shapes
from symtrop.terms.term import Shape


class Operand(Enum):
    VALUE = auto()
    """A scalar or a matrix."""
    SCALAR = auto()
    ALIKE = auto()
    """A value of the same shape as the other operands of this kind."""
    BESIDE = auto()
    """A value with as many rows as the first operand."""
    WHOLE = auto()
    """An ordinary whole number."""
    RATIONAL = auto()
    """An ordinary rational number."""


class Operator(NamedTuple):
    """``usage`` shows how it is written; ``...`` there repeats the last ``period`` of ``operands``.

    ``meaning`` names its method of ``Algebra``. An operator with none describes a set, and may
    only be the whole of what ``eval`` is asked. ``mark`` is the superscript that spells it.
    """

    name: str
    usage: str
    operands: tuple[Operand, ...]
    shape: Callable[..., Shape]
    meaning: str | None
    mark: str | None = None
    period: int = 1

    @property
    def is_call(self) -> bool:
        return self.usage.startswith(f"{self.name}(")

    def operands_for(self, count: int) -> tuple[Operand, ...] | None:
        """What each of ``count`` operands must be; None if it does not take so many."""
        repeats, odd = divmod(count - len(self.operands), self.period)
        if not odd and (repeats == 0 or (repeats > 0 and "..." in self.usage)):
            return self.operands + self.operands[-self.period :] * repeats
        return None


_VALUE, _SCALAR, _ALIKE, _BESIDE, _WHOLE, _RATIONAL = Operand

_TABLE = (
    Operator("sum", "a + ...", (_ALIKE,), Shapes.sum, "sum"),
    Operator("power", "a^k", (_VALUE, _RATIONAL), Shapes.power, "power"),
    Operator("entry", "A[i, ...]", (_VALUE, _WHOLE), Shapes.entry, "entry"),
    Operator("conjugate", "x^-", (_VALUE,), Shapes.conjugate, "conjugate", mark="-"),
    Operator("transpose", "A^T", (_VALUE,), Shapes.transpose, "transpose", mark="T"),
    Operator("star", "star(A)", (_VALUE,), Shapes.star, "star", mark="*"),
    Operator("plus", "A^+", (_VALUE,), Shapes.plus, "plus", mark="+"),
    Operator("ones", "ones(n, ...)", (_WHOLE,), Shapes.ones, "ones"),
    Operator("diag", "diag(x)", (_VALUE,), Shapes.diag, "diag"),
    Operator("hadamard", "hadamard(A, ...)", (_ALIKE,), Shapes.hadamard, "hadamard"),
    Operator("tr", "tr(A)", (_VALUE,), Shapes.trace, "trace"),
    Operator("Tr", "Tr(A)", (_VALUE,), Shapes.trace_sum, "trace_sum"),
    Operator("rho", "rho(A)", (_VALUE,), Shapes.radius, "radius"),
    Operator(
        "words", "words(A, m, B, k, ...)", (_ALIKE, _WHOLE) * 2, Shapes.words, "words", period=2
    ),
    Operator("max", "max(a, ...)", (_ALIKE,), Shapes.largest, "largest"),
    Operator("min", "min(a, ...)", (_ALIKE,), Shapes.smallest, "smallest"),
    Operator("per", "per(A)", (_VALUE,), Shapes.permanent, "permanent"),
    Operator("charpoly", "charpoly(A, t)", (_VALUE, _SCALAR), Shapes.charpoly, "charpoly"),
    Operator("minor_sum", "minor_sum(A, k)", (_VALUE, _WHOLE), Shapes.minor_sum, "minor_sum"),
    Operator("residual", "residual(A, B)", (_VALUE, _BESIDE), Shapes.residual, "residual"),
    Operator("eigenvectors", "eigenvectors(A)", (_VALUE,), Shapes.eigenvectors, "eigenvectors"),
    Operator("roots", "roots(p, t)", (_SCALAR, _SCALAR), Shapes.unknown, "roots"),
    Operator("solve", "solve(A, b)", (_VALUE, _BESIDE), Shapes.unknown, "solve"),
    Operator("eigenvalues", "eigenvalues(A)", (_VALUE,), Shapes.of_square, "eigenvalues"),
    Operator("cycle_time", "cycle_time(A)", (_VALUE,), Shapes.of_square, "cycle_time"),
    Operator("critical", "critical(A)", (_VALUE,), Shapes.of_square, None),
    Operator("cyclicity", "cyclicity(A)", (_VALUE,), Shapes.of_square, None),
    Operator("solve_below", "solve_below(A, d)", (_VALUE, _BESIDE), Shapes.unknown, None),
    Operator("solve_above", "solve_above(A, c)", (_VALUE, _BESIDE), Shapes.unknown, None),
    Operator(
        "solve_between", "solve_between(A, c, d)", (_VALUE, _BESIDE, _BESIDE), Shapes.unknown, None
    ),
)

OPERATORS = {operator.name: operator for operator in _TABLE}
FUNCTIONS = {operator.name: operator for operator in _TABLE if operator.is_call}
"""The operators that are written as calls."""
MARKS = {operator.mark: operator for operator in _TABLE if operator.mark}
CONSTANTS = {"one": "one", "zero": "zero", "inf": "infinity", "I": "identity"}
"""The operator for each word that stands for a constant."""
RESERVED = frozenset(
    "sum star tr Tr rho words max min per charpoly minor_sum residual eigenvectors roots "
    "solve_below solve_above solve_between".split()
)
"""No function may be defined by these names. Stored files may define any other."""
