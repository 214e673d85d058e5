"""The entries of a matrix that an index picks."""

import operator
from collections.abc import Sequence
from typing import Any, TypeVar

from symtrop.algebra import containers
from symtrop.algebra.reals import is_boolean

T = TypeVar("T")


def picked(rows: Sequence[Sequence[T]], index: tuple[Any, ...]) -> T | list[list[T]]:
    """One entry for two whole numbers, and otherwise a list of rows."""
    if len(index) != 2:
        raise TypeError(f"a matrix takes two indices, not {len(index)}")
    (down, across), height, width = index, len(rows), len(rows[0])
    if type(down) is type(across) is int and 0 <= down < height and 0 <= across < width:
        return rows[down][across]
    if containers.is_list(down) and containers.is_list(across):
        raise TypeError(
            "two lists of indices are ambiguous: NumPy pairs them, and SymPy crosses them. "
            "For a submatrix write A[rows, :][:, columns]"
        )
    lines, columns = positions(down, height, "row"), positions(across, width, "column")
    if is_single(down) and is_single(across):
        return rows[lines[0]][columns[0]]
    return [[rows[i][j] for j in columns] for i in lines]


def is_single(index: object) -> bool:
    return not isinstance(index, slice) and not containers.is_list(index)


def positions(index: Any, size: int, side: str) -> list[int]:
    """From a whole number, a slice or a list of whole numbers; ``side`` is for messages."""
    if isinstance(index, slice):
        found = list(range(size)[index])
    elif containers.is_list(index):
        found = [_position(x, size, side) for x in containers.listed(index, "an index")]
    else:
        found = [_position(index, size, side)]
    if not found:
        raise IndexError(f"{index!r} picks no {side}, and a matrix needs at least one entry")
    return found


def _position(index: Any, size: int, side: str) -> int:
    if is_boolean(index) or not hasattr(index, "__index__"):
        raise TypeError(f"an index is a whole number, a slice or a list of numbers, not {index!r}")
    position = operator.index(index)
    if not -size <= position < size:
        raise IndexError(f"there is no {side} {position}: they count from 0 to {size - 1}")
    return position % size
