"""The solutions that belong to a point or a part of the front."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.linear.span import Span
from symtrop.optimise.graph import error_names


class Place(NamedTuple):
    """A point whose solutions are wanted.

    With ``is_on_front`` it is known to lie on the front wherever it is feasible. ``alpha`` is the
    value that named it, if one did.
    """

    errors: tuple[Expression, ...]
    is_on_front: bool
    alpha: Expression | None = None


@dataclass(frozen=True, repr=False)
class Solutions(Span):
    """The regular vectors ``x = star @ u`` with ``lower <= u <= upper``.

    They belong to the part of the front from ``start`` to ``end``, where the objectives are
    ``alpha`` and ``beta``: numbers at a single point, and otherwise formulas in the symbols
    ``alpha`` and ``beta``. The matrices may hold those symbols. ``region`` is what is known of
    the symbols there, or None where it is too large to use. From three objectives on, ``later``
    has the errors after the second, and the symbols are ``alpha_1``, ``alpha_2`` and so on.

    >>> from symtrop import Problem, derive
    >>> found = derive(Problem([[1, 2], ["1/2", 1]], [[1, "1/3"], [3, 1]])).at(2)
    >>> found.errors, found.generators
    ((2, 3), [1; 1])
    """

    star: Matrix
    lower: Matrix
    upper: Matrix
    alpha: Expression
    beta: Expression | None
    start: Expression
    end: Expression
    region: Assumptions | None = NOTHING
    later: tuple[Expression, ...] = ()

    @property
    def errors(self) -> tuple[Expression, ...]:
        """The value of each objective."""
        return (self.alpha,) if self.beta is None else (self.alpha, self.beta, *self.later)

    def _settled(self, vector: Matrix) -> Matrix:
        pairs = zip(error_names(len(self.errors)), self.errors, strict=True)
        return vector.subs({name: value for name, value in pairs if value.is_constant})
