"""The solutions that belong to a point or a part of the front."""

from __future__ import annotations

from dataclasses import dataclass

from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.linear.span import Span


@dataclass(frozen=True, repr=False)
class Solutions(Span):
    """The regular vectors ``x = star @ u`` with ``lower <= u <= upper``.

    They belong to the part of the front from ``start`` to ``end``, where the objectives are
    ``alpha`` and ``beta``: numbers at a single point, and otherwise formulas in the symbols
    ``alpha`` and ``beta``. The matrices may hold those symbols. ``region`` is what is known of
    the symbols there, or None where it is too large to use.
    """

    star: Matrix
    lower: Matrix
    upper: Matrix
    alpha: Expression
    beta: Expression | None
    start: Expression
    end: Expression
    region: Assumptions | None = NOTHING

    def _settled(self, vector: Matrix) -> Matrix:
        values = {"alpha": self.alpha, "beta": self.beta}
        return vector.subs({name: x for name, x in values.items() if x and x.is_constant})
