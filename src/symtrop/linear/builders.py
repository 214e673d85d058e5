"""More ways to build a matrix, as the language has them."""

import operator
from collections.abc import Sequence
from typing import Any

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.errors import InputError
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.linear import operands
from symtrop.terms.blocks import block_extents
from symtrop.terms.term import ZERO, Kind, Shape, ragged


def ones(rows: int, columns: int = 1, *, semifield: Semifield | str = MAX_TIMES) -> Matrix:
    """A column, or a matrix, with the semifield's one in every entry.

    >>> ones(2), ones(1, 2, semifield="max-plus")
    ([1; 1], [0, 0])
    """
    return Matrix.filled(Expression.one(semifield), rows, columns)


def diag(x: Any, *, semifield: Semifield | str | None = None) -> Matrix:
    """The diagonal matrix with the entries of a row or a column.

    >>> diag([2, "a"])
    [2, 0; 0, a]
    """
    vector = operands.read(x, "x", operands.common_semifield(semifield, x), tops=True)
    if 1 not in vector.shape:
        raise InputError(f"`diag` takes a vector, not a {vector.dimensions} matrix")
    entries, zero = vector.entries, Expression.zero(vector.semifield)
    span = range(len(entries))
    return Matrix.of_rows([entries[i] if i == j else zero for j in span] for i in span)


def hadamard(A: Any, B: Any, *, semifield: Semifield | str | None = None) -> Matrix:
    """The product entry by entry.

    >>> hadamard([[1, 2], [3, 4]], [[2, 0], ["a", 1]])
    [2, 0; 3 a, 4]
    """
    operands.require_same_rows(A=A, B=B)
    field = operands.common_semifield(semifield, A, B)
    left, right = operands.read(A, "A", field, tops=True), operands.read(B, "B", field, tops=True)
    products = iter([a * b for a, b in left.paired(right, "multiply, entry by entry,")])
    return Matrix.of_rows([next(products) for _ in row] for row in left.rows)


def blocks(rows: Sequence[Sequence[Any]], *, semifield: Semifield | str | None = None) -> Matrix:
    """A matrix from rows of blocks. None is a zero of the size that fits.

    >>> blocks([[Matrix.generic("a", 2), [1, 2]], [None, "d"]])
    [a_11, a_12, 1; a_21, a_22, 2; 0, 0, d]
    """
    if not isinstance(rows, list | tuple) or not all(isinstance(x, list | tuple) for x in rows):
        raise InputError("`blocks` takes a list of rows, each a list of blocks")
    if not rows or not rows[0]:
        raise InputError("`blocks` needs at least one block")
    field = operands.common_semifield(semifield, *(cell for row in rows for cell in row))
    cells: list[Matrix | None] = []
    for i, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise ragged(i, len(row), len(rows[0]))
        for j, x in enumerate(row, start=1):
            cells.append(None if x is None else operands.read(x, f"block ({i}, {j})", field, True))
    shapes = [ZERO if cell is None else Shape(Kind.MATRIX, *cell.shape) for cell in cells]
    heights, widths = block_extents(shapes, len(rows[0]), operator.eq)
    remaining, zero, lines = iter(cells), Expression.zero(field), []
    for height in heights:
        line = [(next(remaining), width) for width in widths]
        parts = [Matrix.filled(zero, height, width) if x is None else x for x, width in line]
        lines += [[x for part in parts for x in part.rows[i]] for i in range(parts[0].shape[0])]
    return Matrix.of_rows(lines)
