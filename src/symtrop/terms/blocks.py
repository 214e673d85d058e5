"""The heights and widths in a matrix of blocks, where ``I`` and ``zero`` take what fits."""

from collections.abc import Callable, Sequence
from typing import Any

from symtrop.errors import IncompatibleError, InputError
from symtrop.terms.ordinary import combination
from symtrop.terms.shapes import Shapes
from symtrop.terms.spelling import spell
from symtrop.terms.term import IDENTITY, ZERO, Extent, Kind, Shape, Term


def refuse_nested_list(cell: Term, height: int) -> None:
    """``[[1, 2], [3, 4]]`` would be one row of four entries, which nobody means."""
    is_row = cell.operator == "matrix" and len(cell.children) == cell.datum > 1
    if is_row and height == 1:
        raise InputError("it must be a scalar; a matrix is written `[1, 2; 3, 4]`", cell.place)


def refuse_spaced_index(factors: Sequence[Term], signs: Sequence[str], shapes: Shapes) -> None:
    """``x [1]`` would be x times a 1x1 matrix. ``signs`` are as they were typed."""
    for left, sign, right in zip(factors, signs, factors[1:], strict=False):
        if sign != " " or right.operator != "matrix" or len(right.children) > 1:
            continue
        cell = right.children[0]
        is_whole = cell.operator == "numeral" and cell.datum.denominator == 1 and cell.datum > 0
        may_be_index = is_whole or cell.operator in ("index", "size")
        if may_be_index and not shapes.is_scalar(left.known_shape):
            a, b = spell(left), spell(right)
            raise InputError(
                f"`{a} {b}` is ambiguous: write `({a}){b}` for an entry, or `{a} * {b}`",
                right.place,
            )


def shape_of(cells: Sequence[Term], width: int, shapes: Shapes) -> Shape:
    """The shape of typed blocks. ``[A B; C D]`` may be meant as four blocks, so it is refused."""
    is_spaced = all(
        cell.operator == "product"
        and set(cell.written or ()) == {" "}
        and all(_may_be_block(part, len(cells)) for part in cell.children)
        and (cell.known_shape.is_loose or not shapes.same(cell.known_shape.columns, 1))
        for cell in cells
    )
    if width == 1 and is_spaced:
        raise InputError(
            "a space between blocks is ambiguous: put a comma between them, or `*` between factors"
        )
    lists = block_extents([cell.known_shape for cell in cells], width, shapes.same)
    return Shape(Kind.MATRIX, *(shapes.extent(combination(*((1, x) for x in xs))) for xs in lists))


def _may_be_block(factor: Term, count: int) -> bool:
    """Around a single cell the brackets may only group, as in ``[(A + B) C]^2``."""
    is_block = factor.known_shape.is_wide or factor.shape == ZERO
    return is_block and (count > 1 or not factor.children)


def block_extents(
    cells: Sequence[Shape], width: int, same: Callable[[Extent, Extent], bool]
) -> tuple[list[Any], list[Any]]:
    """The height of each row of blocks, and the width of each column. Cells come row by row.

    The blocks that have a shape set them. An ``I`` is square, so it passes one on to the other. A
    zero with nothing beside it is a single entry, if it lies in one row or column.
    """
    heights: dict[int, Extent] = {}
    widths: dict[int, Extent] = {}
    placed = [(*divmod(position, width), shape) for position, shape in enumerate(cells)]

    def settle(i: int, j: int, rows: Extent, columns: Extent) -> None:
        for line, number, what, found, wanted in (
            ("row", i, "heights", heights.setdefault(i, rows), rows),
            ("column", j, "widths", widths.setdefault(j, columns), columns),
        ):
            if not same(found, wanted):
                raise IncompatibleError(
                    f"the blocks in {line} {number + 1} have the {what} {found} and {wanted}"
                )

    for i, j, shape in placed:
        if not shape.is_loose:
            settle(i, j, shape.rows, shape.columns)
    for _ in range(len(cells)):
        count = len(heights) + len(widths)
        for i, j, shape in placed:
            if shape == IDENTITY and (size := heights.get(i, widths.get(j))) is not None:
                settle(i, j, size, size)
        if count == len(heights) + len(widths):
            break
    for i, j, shape in placed:
        if shape != IDENTITY and 1 in (heights.get(i), widths.get(j)):
            settle(i, j, heights.get(i, 1), widths.get(j, 1))
    for i, j, _ in placed:
        if i not in heights or j not in widths:
            raise InputError(
                f"the size of block ({i + 1}, {j + 1}) cannot be told; write `A^0` for `I`, and "
                "`zero A` or `zero ones(m, n)` for a zero"
            )
    return [heights[i] for i in sorted(heights)], [widths[j] for j in sorted(widths)]
