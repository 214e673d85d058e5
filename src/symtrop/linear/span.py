"""A set of solutions ``x = S u``, and the same set with dependent columns removed."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Literal

from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.products import dot
from symtrop.errors import DomainError
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.displayed import Displayed


def are_twins(there: Expression, back: Expression, region: Assumptions | None) -> bool:
    """Are columns i and j of a star proportional on ``region``, by entries (i, j) and (j, i)?"""
    if region is None:
        return False
    cycle = there * back
    if cycle.is_constant:
        return cycle.constant is not None and cycle.semifield.unit <= cycle.constant
    return Expression.one(cycle.semifield).at_most(cycle, region)


class Span(Displayed):
    """The vectors ``x = star @ u`` with ``lower <= u <= upper``; a subclass holds the data.

    ``upper`` is closed, so that ``star @ upper`` is ``upper``. ``region`` is what is known of the
    symbols, or None where it is too large to use. With ``regular``, ``x`` may hold no zero.
    """

    star: Matrix
    lower: Matrix
    upper: Matrix
    region: Assumptions | None
    regular: bool = True

    @property
    def semifield(self) -> Semifield:
        return self.star.semifield

    @cached_property
    def classes(self) -> tuple[tuple[int, ...], ...]:
        """The columns of ``star``, counted from 0, in groups that are multiples of each other."""
        groups: list[list[int]] = []
        star = self.star
        for j in range(self.star.shape[0]):
            twins = (g for g in groups if are_twins(star[g[0], j], star[j, g[0]], self.region))
            if group := next(twins, None):
                group.append(j)
            else:
                groups.append([j])
        return tuple(map(tuple, groups))

    @cached_property
    def generators(self) -> Matrix:
        """One column from each class: the solutions are ``generators @ v``."""
        return Matrix.of_rows([row[group[0]] for group in self.classes] for row in self.star.rows)

    @cached_property
    def v_lower(self) -> Matrix:
        rows, low = self.star.rows, self.lower.entries
        sums = (
            dot([rows[group[0]][j] for j in group], [low[j] for j in group], self.semifield)
            for group in self.classes
        )
        return Matrix.of_rows([value.simplify(self.region or NOTHING)] for value in sums)

    @cached_property
    def v_upper(self) -> Matrix:
        return Matrix.of_rows([self.upper[group[0]]] for group in self.classes)

    @cached_property
    def uniqueness(self) -> Literal["unique", "scale"] | None:
        """``"unique"`` if each point has one solution, ``"scale"`` if one up to a factor.

        None makes neither statement.
        """
        if self.region is None:
            return None
        pairs = zip(self._least.entries, self.upper.entries, strict=True)
        if all(high.at_most(low, self.region) for low, high in pairs):
            return "unique"
        return "scale" if len(self.classes) == 1 else None

    @cached_property
    def least(self) -> Matrix:
        """``star @ lower``. It is the least solution, unless it holds a zero."""
        return self._settled(self._least)

    @cached_property
    def greatest(self) -> Matrix:
        """The greatest solution, which is ``upper`` itself, unless that is unbounded somewhere."""
        return self._settled(self.upper)

    @cached_property
    def representative(self) -> Matrix:
        """One solution: the greatest or the least where there is one, and else ``u`` at one.

        With no bounds at all, a vector of numbers is scaled so that its largest entry is one.
        """
        if not any(entry.is_top for entry in self.upper.entries):
            return self.greatest
        if not any(entry.is_zero for entry in self.least.entries):
            return self.least
        one = Expression.one(self.semifield)
        bounds = self.lower.paired(self.greatest, "compare")
        u = Matrix.of_rows([low + one if high.is_top else high] for low, high in bounds)
        found = self._settled(self._image(u))
        if self.lower.is_zero and found.numbers and all(x.is_top for x in self.upper.entries):
            return found / max(found.entries)
        return found

    def x(self, u: Any) -> Matrix:
        """The solution for a vector of parameters between ``lower`` and ``upper``.

        >>> import symtrop as st
        >>> st.solve_above([[0, 2], ["1/2", 0]]).solutions.x([1, 3])
        [6; 3]
        """
        vector, region = Matrix(u, self.semifield), self.region or NOTHING
        for i, (low, value) in enumerate(self.lower.paired(vector, "compare"), start=1):
            high = self.upper[i - 1]
            if value.is_top or not (low.at_most(value, region) and value.at_most(high, region)):
                raise DomainError(f"u_{i} = {value!r} does not lie between {low!r} and {high!r}")
        found = self._settled(self._image(vector))
        if self.regular and any(entry.is_zero for entry in found.entries):
            raise DomainError("these parameters give a vector that is not regular")
        return found

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        x, v = tree.Name("x", bold=True), tree.Name("v", bold=len(self.classes) > 1)
        if self.uniqueness == "unique":
            return tree.chain(x, "=", self.least.layout(neat, most))
        low, high = (
            (side if len(self.classes) > 1 else side[0]).layout(neat, most)
            for side in (self.v_lower, self.v_upper)
        )
        product = tree.Matrices((self.generators.layout(neat, most), v))
        return tree.Row((tree.chain(x, "=", product), tree.chain(low, "<=", v, "<=", high)))

    @cached_property
    def _least(self) -> Matrix:
        return self._image(self.lower)

    def _image(self, u: Matrix) -> Matrix:
        return (self.star @ u).simplify(self.region or NOTHING)

    def _settled(self, vector: Matrix) -> Matrix:
        """``vector`` with the values put in that a subclass knows for some symbols."""
        return vector
