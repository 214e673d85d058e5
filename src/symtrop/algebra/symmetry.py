"""Rows of a square matrix that differ only in the names of their symbols.

Exchanging two indices of a generic matrix, in the rows and the columns at once, gives the same
matrix with its symbols renamed. That then holds for every power, so one row of a power stands for
all the others. Symmetric and reciprocal matrices are alike in this.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from symtrop import work
from symtrop.algebra.expression import Expression
from symtrop.exact import monomial
from symtrop.exact.constant import Constant

Rows = Sequence[Sequence[Expression]]


class Exchange(NamedTuple):
    """Exchanging the indices 0 and ``other`` turns each symbol into another, or its inverse."""

    other: int
    renaming: dict[str, tuple[str, int]]
    """The new name, and the sign of its exponent."""

    def row(self, first: Sequence[Expression]) -> list[Expression]:
        """The row of a power at this index, from its first row."""
        return [self._renamed(first[j]) for j in _exchanged(len(first), self.other)]

    def _renamed(self, entry: Expression) -> Expression:
        work.checkpoint()
        factors = {}
        for name, power in {factor for _, powers in entry.num for factor in powers}:
            new_name, sign = self.renaming[name]
            factors[name, power] = new_name, sign * power
        terms = {
            (root, tuple(sorted(map(factors.__getitem__, powers)))): coefficient
            for (root, powers), coefficient in entry.num.items()
        }
        return entry.with_like_terms(terms)


def exchanges(rows: Rows) -> dict[int, Exchange]:
    """The indices whose rows follow from the first. Only entries of one factor are looked into."""
    entries = [entry for row in rows for entry in row]
    if not all(entry.is_polynomial and len(entry.num) < 2 for entry in entries):
        return {}
    if any(len(powers) > 1 for entry in entries for _, powers in entry.num):
        return {}
    found = {index: _exchange(rows, index) for index in range(1, len(rows))}
    return {index: exchange for index, exchange in found.items() if exchange}


def _exchange(rows: Rows, index: int) -> Exchange | None:
    """An exchange is its own inverse, so a renaming that is consistent is one to one."""
    order = _exchanged(len(rows), index)
    renaming: dict[str, tuple[str, int]] = {}
    for row, i in zip(rows, order, strict=True):
        for entry, j in zip(row, order, strict=True):
            image = rows[i][j]
            if entry.is_constant or image.is_constant:
                if entry.num != image.num:
                    return None
                continue
            name, exponent, coefficient = _parts(entry)
            new_name, new_exponent, new_coefficient = _parts(image)
            if abs(exponent) != abs(new_exponent) or coefficient != new_coefficient:
                return None
            target = new_name, new_exponent // exponent
            if renaming.setdefault(name, target) != target:
                return None
    return Exchange(index, renaming)


def _parts(entry: Expression) -> tuple[str, Fraction, Constant]:
    """The symbol, its exponent and the coefficient of an entry with one factor."""
    [(key, coefficient)] = entry.num.items()
    [(name, exponent)] = monomial.exponents(key).items()
    return name, exponent, coefficient


def _exchanged(size: int, index: int) -> list[int]:
    order = list(range(size))
    order[0], order[index] = index, 0
    return order
