"""HiGHS as a proposer. Nothing that it returns is believed before an exact check."""

from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np

from symtrop.algebra.integers import LOG_BITS
from symtrop.algebra.simplex import Column

_REACH = 1000.0
_MARGIN = 1e-5
_GRID = 40


class Proposal(NamedTuple):
    """The columns of a likely certificate, and a likely counterexample in fixed logarithms."""

    support: list[int]
    point: list[int]


class Proposer:
    """One warm-started program: the best weighted mean of the columns with given exponents.

    Variable 0 is the level of the sum: the terms carry it with exponent -1, and the bounds do not.
    Costly slack columns keep the program feasible, which keeps its dual point bounded.
    """

    def __init__(self, columns: Sequence[Column], variables: int) -> None:
        self._count = len(columns)
        self._scale = max(1 << LOG_BITS, *(abs(column.coefficient.log) for column in columns))
        self._costs = [-column.coefficient.log / self._scale for column in columns]
        self._bounds = [j for j, column in enumerate(columns) if (0, -1) not in column.entries]
        self._closed = 0
        entries = [column.entries for column in columns]
        entries += [((v, side),) for v in range(variables) for side in (1, -1)]
        costs = np.array(self._costs + [_REACH] * (2 * variables))
        costs[self._bounds] -= _MARGIN  # Aim inside the bounds, where rounding does no harm.
        starts = np.cumsum([0] + [len(column) for column in entries[:-1]], dtype=np.int32)
        rows = np.array([v for column in entries for v, _ in column], dtype=np.int32)
        values = np.array([e for column in entries for _, e in column], dtype=float)
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_iteration_limit", 20_000)
        zeros, none = np.zeros(variables), np.zeros(0, dtype=np.int32)
        highs.addRows(variables, zeros, zeros, 0, none, none, np.zeros(0))
        lower, upper = np.zeros(len(entries)), np.full(len(entries), highspy.kHighsInf)
        highs.addCols(len(entries), costs, lower, upper, len(rows), starts, rows, values)

    def propose(self, target: Sequence[float], closed: int) -> Proposal:
        """Solve for the exponents ``target``, without the columns in the bit set ``closed``."""
        highs = self._highs
        changed, self._closed = closed ^ self._closed, closed
        while changed:
            j = changed.bit_length() - 1
            changed ^= 1 << j
            highs.changeColBounds(j, 0, 0 if closed >> j & 1 else highspy.kHighsInf)
        for row, value in enumerate(target):
            highs.changeRowBounds(row, value, value)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal and self._bounds:
            while self._bounds:  # The bounds may have no inside: they can hold equations.
                j = self._bounds.pop()
                highs.changeColCost(j, self._costs[j])
            highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return Proposal([], [])
        solution = highs.getSolution()
        support = np.flatnonzero(np.array(solution.col_value[: self._count]) > 1e-9)
        point = [round(x * (1 << _GRID)) * self._scale >> _GRID for x in solution.row_dual]
        return Proposal(support.tolist(), point)
