"""Questions about one term of a long sum in few symbols, without a program as long as the sum.

Whether a term is needed is nearly always settled by the terms whose exponents are closest to its
own. So HiGHS is given only those, and the rest are met in one exact pass over arrays of integers.
Any that beat the target at the proposed point join the program, which is then solved again.
"""

from collections.abc import Mapping, Sequence
from math import floor

import numpy as np
from numpy.typing import NDArray

from symtrop.exact.constant import Rational
from symtrop.exact.integers import LOG_ERROR
from symtrop.solvers.highs import Proposal, Proposer
from symtrop.solvers.simplex import Column

Positions = NDArray[np.intp]
Floats = NDArray[np.float64]

_NEIGHBOURS = 24
"""A program has this many of the nearest terms for each variable."""
_ROUNDS = 8
_SLACK = 4 * LOG_ERROR
_SUM_BITS = 61
"""Two integers of this length add up safely in 64 bits."""
_ENTRY_BITS, _LOG_BITS = 40, 500


def fits(columns: Sequence[Column]) -> bool:
    """Can the arrays hold these exponents, and floats these logarithms?"""
    entries = (entry for column in columns for _, entry in column.entries)
    logs = (column.coefficient.log for column in columns)
    return max(map(abs, entries)) < 1 << _ENTRY_BITS and max(map(abs, logs)) < 1 << _LOG_BITS


class Nearby:
    """``columns`` as arrays. The first ``terms`` of them are terms, and the rest are bounds."""

    def __init__(self, columns: Sequence[Column], variables: int, terms: int) -> None:
        self._columns, self._variables, self._terms = columns, variables, terms
        self._exponents = np.zeros((variables, len(columns)), dtype=np.int64)
        for j, column in enumerate(columns):
            for v, entry in column.entries:
                self._exponents[v, j] = entry
        self._sizes = np.abs(self._exponents).sum(axis=0)
        self._largest = [max(most, 1) for most in np.abs(self._exponents).max(axis=1).tolist()]
        self._scratch = np.zeros(len(columns), dtype=np.int64)
        self._screened: tuple[list[int], Positions] = [0], np.arange(len(columns))
        self._logs = [column.coefficient.log for column in columns]
        self._log_bits = (max(map(abs, self._logs)) + LOG_ERROR).bit_length()
        self._ceilings: dict[int, NDArray[np.int64]] = {}
        self._places = self._exponents[1:, :terms].astype(float)
        self._heights = np.array(self._logs[:terms], dtype=float)
        self._closed = 0
        self._is_closed = np.zeros(terms, dtype=bool)
        self._held: Positions = np.arange(0)
        self._origin: dict[int, int] = {}
        self._proposer: Proposer | None = None

    def propose(self, target: Mapping[int, Rational], log: int, closed: int) -> Proposal:
        """As ``Proposer.propose``, for a target whose coefficient has the fixed logarithm ``log``.

        The last program is tried first, since one target tends to lie beside the next.
        """
        reach = 1 << _ENTRY_BITS
        if abs(log) > 1 << _LOG_BITS or not all(-reach < e < reach for e in target.values()):
            return Proposal([], [])
        self._close(closed)
        place = np.array([float(target.get(v, 0)) for v in range(1, self._variables)])
        for attempt in range(_ROUNDS):
            support, point = self._ask(target)
            if point:
                if (self._excess(self._open(self._held), point, place, log) >= 0).any():
                    return Proposal(support, [])  # These terms seem to cover it.
                level = log + sum(point[v] * e for v, e in target.items() if v > 0)
                rivals = self._contenders([floor(level) - _SLACK, *point[1:]])
                rivals = self._open(rivals[rivals < self._terms])
                excess = self._excess(rivals, point, place, log)
                if not (excess >= 0).any():
                    return Proposal(support, point)
            if attempt == 0:
                self._start_at(place)
            elif point:
                self._hold([*self._held.tolist(), *_greatest(rivals, excess, _NEIGHBOURS)])
            else:
                break
        return Proposal([], [])

    def contenders(self, point: Sequence[int]) -> list[int]:
        """All the columns that are not certainly below the unit at ``point``, and maybe others."""
        last, columns = self._screened
        if last[1:] != list(point[1:]) or point[0] < last[0]:  # A higher level only lowers terms.
            columns = self._contenders(point)
        found: list[int] = columns.tolist()
        return found

    def _contenders(self, point: Sequence[int]) -> Positions:
        """Low bits are cut off the fixed logarithms, so that no sum overflows.

        Each cut loses less than 1, so adding the absolute values of a column's exponents gives an
        upper bound.
        """
        reach = sum((abs(x) + 1) * most for x, most in zip(point, self._largest, strict=True))
        cut = max(0, max(reach.bit_length(), self._log_bits) - _SUM_BITS)
        if cut not in self._ceilings:
            ceilings = [((log + LOG_ERROR) >> cut) + 1 for log in self._logs]
            self._ceilings[cut] = np.array(ceilings, dtype=np.int64) + self._sizes
        totals = self._ceilings[cut].copy()
        for value, exponents in zip(point, self._exponents, strict=True):
            totals += np.multiply(exponents, value >> cut, out=self._scratch)
        self._screened = list(point), np.flatnonzero(totals >= 0)
        return self._screened[1]

    def _open(self, terms: Positions) -> Positions:
        return terms[~self._is_closed[terms]]

    def _excess(self, terms: Positions, point: Sequence[int], place: Floats, log: int) -> Floats:
        """Roughly, how far each of ``terms`` is above the target at ``point``."""
        slope = np.array(point[1:], dtype=float)
        excess: Floats = slope @ (self._places[:, terms] - place[:, None])
        excess += self._heights[terms] - float(log)
        return excess

    def _close(self, closed: int) -> None:
        changed, self._closed = closed ^ self._closed, closed
        while changed:
            j = changed.bit_length() - 1
            changed ^= 1 << j
            self._is_closed[j] = not self._is_closed[j]

    def _ask(self, target: Mapping[int, Rational]) -> Proposal:
        if self._proposer is None:
            return Proposal([], [])
        moved = {v: target.get(v, 0) - self._origin.get(v, 0) for v in range(self._variables)}
        shut = np.flatnonzero(self._is_closed[self._held]).tolist()
        support, point = self._proposer.propose(moved, sum(1 << k for k in shut))
        positions = [*self._held.tolist(), *range(self._terms, len(self._columns))]
        return Proposal([positions[k] for k in support], point)

    def _start_at(self, place: Floats) -> None:
        nearness = np.zeros(self._terms)
        for exponents, own in zip(self._places, place, strict=True):
            nearness -= np.square(exponents - own)
        terms = np.flatnonzero(~self._is_closed)
        self._hold(_greatest(terms, nearness[terms], _NEIGHBOURS * self._variables))

    def _hold(self, terms: list[int]) -> None:
        """Make the program for ``terms``, each over the first, so that its numbers stay small."""
        self._held, self._proposer = np.array(terms, dtype=np.intp), None
        if not terms:
            return
        first = self._columns[terms[0]]
        self._origin = {v: entry for v, entry in first.entries if v > 0}
        moved = self._exponents[:, terms]
        moved[1:] -= moved[1:, :1].copy()
        columns = [
            Column(tuple((v, e) for v, e in enumerate(exponents) if e), *self._columns[j][1:])
            for j, exponents in zip(terms, moved.T.tolist(), strict=True)
        ]
        logs = [self._logs[j] - self._logs[terms[0]] for j in terms] + self._logs[self._terms :]
        self._proposer = Proposer([*columns, *self._columns[self._terms :]], self._variables, logs)


def _greatest(terms: Positions, scores: Floats, count: int) -> list[int]:
    """Up to ``count`` of ``terms``, those with the greatest scores."""
    if len(terms) > count:
        terms = terms[np.argpartition(-scores, count)[:count]]
    found: list[int] = terms.tolist()
    return found
