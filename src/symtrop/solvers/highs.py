"""HiGHS as a proposer. Nothing that it returns is believed before an exact check."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import highspy
import numpy as np

from symtrop.exact.constant import Rational
from symtrop.exact.integers import LOG_BITS
from symtrop.solvers.simplex import Column

_REACH = 1000.0
_MARGIN = 1e-5
_GRID = 40
_ENTRY_BITS = 20
"""A row with longer entries is scaled down to this length. HiGHS refuses entries past 10^15."""
_FARTHEST = 10**15
"""The largest target that is tried. HiGHS takes 10^20 for infinity."""


class Proposal(NamedTuple):
    """The columns of a likely certificate, and a likely counterexample in fixed logarithms.

    Both are empty where floats cannot hold the question or find no answer.
    """

    support: list[int]
    point: list[int]


class Proposer:
    """One warm-started program: the best weighted mean of the columns with given exponents.

    Variable 0 is the level of the sum: the terms carry it with exponent -1, and the bounds do not.
    Costly slack columns keep the program feasible, which keeps its dual point bounded.
    """

    def __init__(self, columns: Sequence[Column], variables: int, logs: Sequence[int] = ()) -> None:
        """``logs`` takes the place of the fixed logarithms of the coefficients."""
        logs = logs or [column.coefficient.log for column in columns]
        self._count = len(columns)
        self._scale = max(1 << LOG_BITS, *map(abs, logs))
        self._costs = [-log / self._scale for log in logs]
        self._bounds = [j for j, column in enumerate(columns) if (0, -1) not in column.entries]
        self._closed = 0
        self._shifts = shifts = _row_shifts(columns, variables)
        entries = [column.entries for column in columns]
        values = [e / (1 << shifts[v]) for column in entries for v, e in column]
        entries += [((v, side),) for v in range(variables) for side in (1, -1)]
        values += [1.0, -1.0] * variables
        costs = np.array(self._costs + [_REACH] * (2 * variables))
        costs[self._bounds] -= _MARGIN  # Aim inside the bounds, where rounding does no harm.
        starts = np.cumsum([0] + [len(column) for column in entries[:-1]], dtype=np.int32)
        rows = np.array([v for column in entries for v, _ in column], dtype=np.int32)
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_iteration_limit", 20_000)
        zeros, none = np.zeros(variables), np.zeros(0, dtype=np.int32)
        highs.addRows(variables, zeros, zeros, 0, none, none, np.zeros(0))
        lower, upper = np.zeros(len(entries)), np.full(len(entries), highspy.kHighsInf)
        highs.addCols(len(entries), costs, lower, upper, len(rows), starts, rows, np.array(values))

    def propose(self, target: Mapping[int, Rational], closed: int) -> Proposal:
        """Solve for the exponents ``target``, without the columns in the bit set ``closed``."""
        levels = [0.0] * len(self._shifts)
        for row, exponent in target.items():
            top, bottom = exponent.numerator, exponent.denominator << self._shifts[row]
            if abs(top) > _FARTHEST * bottom:
                return Proposal([], [])
            levels[row] = top / bottom
        highs = self._highs
        changed, self._closed = closed ^ self._closed, closed
        while changed:
            j = changed.bit_length() - 1
            changed ^= 1 << j
            highs.changeColBounds(j, 0, 0 if closed >> j & 1 else highspy.kHighsInf)
        for row, value in enumerate(levels):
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
        duals = solution.row_dual
        if not all(math.isfinite(x * (1 << _GRID)) for x in duals):
            return Proposal(support.tolist(), [])
        point = [
            round(x * (1 << _GRID)) * self._scale >> (_GRID + shift)
            for x, shift in zip(duals, self._shifts, strict=True)
        ]
        return Proposal(support.tolist(), point)


def _row_shifts(columns: Sequence[Column], variables: int) -> list[int]:
    """For each variable, the power of two by which its exponents must be divided."""
    shifts = [0] * variables
    for v, entry in set().union(*(column.entries for column in columns)):
        shifts[v] = max(shifts[v], entry.bit_length() - _ENTRY_BITS)
    return shifts
