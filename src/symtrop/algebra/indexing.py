"""The positions that an index picks along one side of a matrix."""

import operator
from typing import Any

from symtrop.algebra import containers
from symtrop.algebra.reals import is_boolean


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
