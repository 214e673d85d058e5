"""Tell results and other data, which stand beside a matrix in many files, from comparisons."""

import re
from fractions import Fraction
from itertools import combinations

from symtrop.errors import SymtropError
from symtrop.tables.blocks import PAIR_COLUMNS, Block
from symtrop.tables.cells import Cell, Kind, is_numeral, keyboard
from symtrop.tables.labels import key
from symtrop.tables.numerals import read_numeral
from symtrop.tables.sheets import Row, cell_at, count, filled, used_columns

_DIAGONALS = (re.compile(r"1(?:[.,]0*)?"), re.compile(r"0(?:[.,]0*)?"), re.compile("[-–—]?"))


def _numbers(cells: Row) -> list[Fraction] | None:
    forms = [keyboard(cell.text) for cell in cells]
    if not all(is_numeral(form) and not form[-1].isalpha() for form in forms):
        return None
    try:
        return [read_numeral(form, {"," if "," in form else "."}).value for form in forms]
    except SymtropError:
        return None


def are_weights(cells: Row) -> bool:
    """Do the cells add up to 1, but for rounding?"""
    values = _numbers(cells)
    return values is not None and 100 * abs(sum(values, Fraction(0)) - 1) <= len(values)


def result_rows(rows: list[Row]) -> int:
    """How many rows of results follow a full square of numbers, with no label to say so.

    A row of results holds weights or the sums of the columns. Or it has another length than the
    rows of the square, and holds decimals, such as an eigenvalue and a consistency ratio.
    """
    rows = [filled(row) for row in rows]
    size = len(rows[0])
    square, rest = rows[:size], rows[size:]
    if size < 2 or not rest or any(len(row) != size for row in square):
        return 0
    for index, row in enumerate(rest, start=size):
        if len(row) == size:
            is_result = are_weights(row) or _are_sums(row, square)
        else:
            has_diagonal = _DIAGONALS[0].fullmatch(cell_at(row, index).text) is not None
            is_result = not has_diagonal and any(re.search(r"[.,]\d", cell.text) for cell in row)
        if not is_result:
            return 0
    return len(rest)


def _are_sums(row: Row, square: list[Row]) -> bool:
    for column in zip(row, *square, strict=True):
        values = _numbers(list(column))
        if values is None or 100 * abs(sum(values[1:]) - values[0]) > len(values):
            return False
    return True


def resembles_comparisons(block: Block) -> bool:
    """Might a block that cannot be read be a faulty matrix or list of pairs, and not other data?

    It might if its labels come twice, or if it has a diagonal. With neither, it might if it is
    nearly square, unless its rows and its columns are labelled with different things.
    """
    rows = block.body
    used = used_columns(rows)
    if block.header is not None or _has_diagonal(rows, used):
        return True
    columns = [[cell_at(row, k) for row in rows] for k in used[:PAIR_COLUMNS]]
    names = [{key(cell.text) for cell in column if cell.is_name} for column in columns]
    if any(left & right for left, right in combinations(names, 2)):
        return True
    has_header = any(len(filled(row)) >= max(2, len(used) - 1) for row in block.above[-1:])
    has_sides = not count(columns[0], Kind.NUMBER)
    if has_header and has_sides:
        return False
    width = len(used) - 1 if has_sides else len(used)
    return abs(len(rows) - width) <= (1 if has_header or has_sides else 2)


def _has_diagonal(rows: list[Row], used: list[int]) -> bool:
    """Is most of some diagonal near the corner 1, or 0, or empty?"""
    for top in (0, 1):
        for left in (0, 1, 2):
            cells: list[Cell] = [
                cell_at(row, k) for row, k in zip(rows[top:], used[left:], strict=False)
            ]
            for pattern in _DIAGONALS:
                alike = sum(1 for cell in cells if pattern.fullmatch(cell.text))
                if alike >= 2 and 2 * alike > len(cells):
                    return True
    return False
