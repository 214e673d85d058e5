"""Lists, arrays and frames as plain lists, with their labels. No library is loaded to tell."""

from collections.abc import Iterable, KeysView, Mapping, Sequence, Set
from itertools import combinations
from typing import Any

from symtrop.algebra import sympy_bridge
from symtrop.algebra.reals import is_from
from symtrop.errors import IncompatibleError, InputError

Labels = tuple[str, ...]


def is_list(value: object) -> bool:
    is_text = isinstance(value, str | bytes | bytearray)
    return isinstance(value, Iterable) and not is_text and not isinstance(value, Mapping)


def is_array(value: object) -> bool:
    """Is this an array, a frame or a series of another library, or a matrix of SymPy?"""
    if isinstance(value, sympy_bridge.Opaque):  # One of our own.
        return False
    return sympy_bridge.is_matrix(value) or (hasattr(value, "__array__") and is_list(value))


def listed(value: Any, what: str) -> list[Any]:
    """The items of ``value`` in order, as nested lists if it is an array of more dimensions.

    Floats keep their width, since widening one adds digits that were never meant.
    """
    if type(value) in (list, tuple):
        return list(value)
    if _is_unordered(value):
        raise InputError(f"a set has no order, so it cannot be {what}; pass a list")
    if sympy_bridge.is_sympy(value) and hasattr(value, "tolist"):
        return list(value.tolist())
    if is_frame(value):  # Column by column, since each has a type of its own.
        columns = [listed(value.iloc[:, j], what) for j in range(value.shape[1])]
        return [list(row) for row in zip(*columns, strict=True)]
    if not is_list(value) or getattr(value, "ndim", None) == 0:
        raise InputError(f"{what} must be a list, not {value!r}")
    if not is_array(value) and getattr(value, "typecode", None) != "f":
        return list(value)
    import numpy

    array = numpy.asanyarray(value)
    if array.dtype.names:
        return [[record[name] for name in array.dtype.names] for record in array]
    if array.dtype.kind in "iuO" or array.dtype == float:
        return list(array.tolist())
    if array.ndim == 2:
        return [[array[i, j] for j in range(array.shape[1])] for i in range(array.shape[0])]
    return list(array)


def names(value: Any, what: str) -> list[Any]:
    """``listed`` for names, which may also be the letters of a string or a dictionary's keys."""
    return list(value) if isinstance(value, str | Mapping) else listed(value, what)


def _is_unordered(value: object) -> bool:
    if sympy_bridge.is_sympy(value):  # Of its sets, only a range has a step, and so an order.
        return hasattr(value, "is_subset") and not hasattr(value, "step")
    return isinstance(value, Set) and not isinstance(value, KeysView)


def is_labelled(value: object) -> bool:
    """Is this a series or a frame of pandas?"""
    return is_from("pandas", value) and hasattr(value, "iloc")


def is_frame(value: Any) -> bool:
    return is_labelled(value) and value.ndim == 2


def labels_of(value: Any) -> Labels | None:
    """What a pandas series or frame calls the entries of a vector or the rows of a square matrix.

    A frame that only numbers its rows from 0 is labelled by its columns.
    """
    if not is_labelled(value):
        return None
    rows = _texts(value.index)
    if not is_frame(value):
        return rows
    columns = _texts(value.columns)
    if len(rows) != len(columns):
        return columns if len(rows) == 1 else rows
    if sorted(rows) == sorted(columns) or is_numbering(columns) or len(rows) == 1:
        return rows
    if is_numbering(rows):
        return columns
    raise _mismatch(columns, rows, "the columns", "the rows")


def is_numbering(labels: Labels) -> bool:
    """Are these the labels that pandas gives by itself?"""
    return labels == _texts(range(len(labels)))


def aligned(value: Any, order: Labels, owner: str) -> Any:
    """A pandas series or frame in the ``order`` of the labels of ``owner``; else ``value``."""
    own = labels_of(value)
    if own is None or len(own) != len(order):
        return value
    if sorted(own) != sorted(order) and not is_numbering(own):
        raise _mismatch(own, order, "its labels", f"those of {owner}")
    if not is_frame(value):
        return value.iloc[_positions(own, order)]
    return value.iloc[
        _positions(_texts(value.index), order), _positions(_texts(value.columns), order)
    ]


def require_one_order(**axes: Any) -> None:
    """Refuse pandas indexes that differ. One that merely numbers from 0 fits any other labels."""
    found = [(name, _texts(axis)) for name, axis in axes.items()]
    for (first, order), (second, own) in combinations(found, 2):
        if own == order or len(own) != len(order):
            continue
        if sorted(own) == sorted(order):
            raise IncompatibleError(
                f"{first} and {second} have the same labels in different orders; reindex one"
            )
        if not is_numbering(own) and not is_numbering(order):
            raise _mismatch(own, order, f"the labels of {second}", f"those of {first}")


def _positions(own: Labels, order: Labels) -> list[int]:
    """Where each label of ``order`` stands in ``own``. An axis with other labels stays as it is."""
    if own == order or sorted(own) != sorted(order):
        return list(range(len(own)))
    for label in own:
        if own.count(label) > 1:
            raise IncompatibleError(f"the label {label!r} occurs twice, so it cannot be matched")
    return [own.index(label) for label in order]


def _texts(labels: Iterable[object]) -> Labels:
    return tuple(map(str, labels))


def _mismatch(own: Sequence[str], order: Sequence[str], these: str, those: str) -> InputError:
    def sample(labels: Sequence[str], others: Sequence[str]) -> str:
        return ", ".join(map(repr, ([x for x in labels if x not in others] or labels)[:5]))

    return IncompatibleError(
        f"{these} do not match {those}: {sample(own, order)} against {sample(order, own)}; "
        "rename them, or pass `.to_numpy()` to go by position"
    )
