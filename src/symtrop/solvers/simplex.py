"""The exact judge of a system of monomial inequalities.

In logarithms each inequality is linear. Either some point meets them all, or nonnegative weights
multiply them into a false statement about constants (Motzkin's theorem). A revised simplex method
on integers finds one or the other. The constants enter only through signs of their products.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from symtrop import work
from symtrop.exact.constant import Constant, sign_of_product
from symtrop.exact.integers import LOG_ERROR

_FREE = -1


class Column(NamedTuple):
    """``coefficient * prod(x[v] ** e for v, e in entries) <= one``, or ``<`` when strict."""

    entries: tuple[tuple[int, int], ...]
    coefficient: Constant
    strict: bool


class Simplex:
    """Maximise the product of weighted constants, over weights that cancel every variable.

    Strictness is an infinitesimal second objective. The inverse of the basis is held as its
    adjugate and determinant, so every entry is an integer.
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        used = sorted({variable for column in columns for variable, _ in column.entries})
        self._row = {variable: row for row, variable in enumerate(used)}
        self._columns = columns
        self._entries = [[(self._row[v], e) for v, e in column.entries] for column in columns]
        self._logs = [column.coefficient.log for column in columns]
        self._strict_costs = [1 if column.strict else 0 for column in columns]
        self._plain = all(column.coefficient.is_one for column in columns)
        size = len(used)
        self._adjugate = [[0] * row + [1] + [0] * (size - row - 1) for row in range(size)]
        self._determinant = 1
        self._basis = [_FREE] * size
        self._values = [0] * size
        self._log_dual = [0] * size
        self._strict_dual = [0] * size

    def refute(self, hint: Sequence[int] = ()) -> dict[int, int] | None:
        """Weights by column that show the system to be infeasible, or None if it is feasible.

        The columns in ``hint`` are tried before the others.
        """
        everything = range(len(self._columns))
        patience = 50 + 20 * len(self._basis)
        while True:
            work.checkpoint()
            patience -= 1
            bland = patience < 0  # Bland's rule is slower, but it cannot cycle.
            entering = None if bland or not hint else self._entering(hint, bland)
            if entering is None:
                entering = self._entering(everything, bland)
            if entering is None:
                return None
            direction = self._direction(entering)
            row = self._leaving(direction)
            if row is None:
                weights = {j: -step for j, step in zip(self._basis, direction, strict=True) if step}
                weights[entering] = self._determinant
                common = gcd(*weights.values())
                return {j: weight // common for j, weight in weights.items()}
            self._pivot(entering, row, direction)

    def vertex(self, unit: Constant) -> dict[int, tuple[Constant, int]]:
        """After ``refute`` gave None: ``(c, e)`` for each variable.

        The point ``c * step ** e`` meets the system for every ``step`` close enough above one.
        """
        common = gcd(*self._strict_dual) or 1
        return {
            variable: (
                unit.product(
                    (self._columns[j].coefficient, Fraction(-line[row], self._determinant))
                    for j, line in zip(self._basis, self._adjugate, strict=True)
                    if j != _FREE
                ),
                -self._strict_dual[row] // common,
            )
            for variable, row in self._row.items()
        }

    def _gain(self, j: int, cost: int, dual: list[int]) -> int:
        """The reduced cost of column ``j``, times the determinant."""
        gain = self._determinant * cost
        for row, entry in self._entries[j]:
            gain -= dual[row] * entry
        return gain

    def _entering(self, candidates: Sequence[int], bland: bool) -> int | None:
        """A column that improves the objective: the best one, or with ``bland`` the first.

        Fixed logarithms rank the columns. One whose gain lies within their error is doubtful, and
        is judged by an exact product, if no other column gains clearly.
        """
        basic = set(self._basis)
        spread = 0 if self._plain else sum(max(map(abs, line)) for line in self._adjugate)
        best, chosen, doubtful = (0, 0), None, []
        for j in candidates:
            if j in basic:
                continue
            if self._plain:
                gain = (0, self._gain(j, self._strict_costs[j], self._strict_dual))
            else:
                gain = (self._gain(j, self._logs[j], self._log_dual), 0)
                size = sum([abs(entry) for _, entry in self._entries[j]])
                if abs(gain[0]) <= LOG_ERROR * (self._determinant + spread * size):
                    if bland and self._improves(j):
                        return j
                    doubtful.append(j)
                    continue
            if gain > best:
                if bland:
                    return j
                best, chosen = gain, j
        if chosen is None and not bland:
            return next(filter(self._improves, doubtful), None)
        return chosen

    def _improves(self, j: int) -> bool:
        """Does column ``j`` gain, exactly? A tie among the constants is decided by strictness."""
        steps = zip(self._basis, self._direction(j), strict=True)
        factors = [(self._columns[i].coefficient, -step) for i, step in steps if i != _FREE]
        first = sign_of_product([(self._columns[j].coefficient, self._determinant), *factors])
        return (first, self._gain(j, self._strict_costs[j], self._strict_dual)) > (0, 0)

    def _direction(self, j: int) -> list[int]:
        """Column ``j`` in terms of the basis, times the determinant."""
        entries = self._entries[j]
        return [sum([line[row] * entry for row, entry in entries]) for line in self._adjugate]

    def _leaving(self, direction: list[int]) -> int | None:
        """The row to give up: a free one, else by the ratio test. None means an unbounded ray."""
        best = None
        for row, step in enumerate(direction):
            if step and self._basis[row] == _FREE:
                return row
            if step > 0 and (
                best is None
                or (self._values[row] * direction[best], self._basis[row])
                < (self._values[best] * step, self._basis[best])
            ):
                best = row
        return best

    def _pivot(self, entering: int, row: int, direction: list[int]) -> None:
        """Exchange a column by Bareiss's rule: every division by the old determinant is exact."""
        old, new = self._determinant, abs(direction[row])
        lead = self._adjugate[row] if direction[row] > 0 else [-x for x in self._adjugate[row]]

        def eliminate(line: list[int], factor: int) -> list[int]:
            if not factor and old == new:
                return line
            return [(x * new - y * factor) // old for x, y in zip(line, lead, strict=True)]

        log_gain = self._gain(entering, self._logs[entering], self._log_dual)
        strict_gain = self._gain(entering, self._strict_costs[entering], self._strict_dual)
        self._log_dual = eliminate(self._log_dual, -log_gain)
        self._strict_dual = eliminate(self._strict_dual, -strict_gain)
        self._adjugate = [
            lead if i == row else eliminate(line, direction[i])
            for i, line in enumerate(self._adjugate)
        ]
        if self._basis[row] == _FREE:
            # Unboundedness does not depend on the right-hand side, so choose one without ties.
            self._values = [new * (17 + i) for i in range(len(direction))]
        else:
            value = self._values[row]
            self._values = [
                value if i == row else (x * new - value * direction[i]) // old
                for i, x in enumerate(self._values)
            ]
        self._basis[row], self._determinant = entering, new
