"""Divide a sheet into blocks: runs of rows with entries, each with the text that stands above."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from symtrop import limits
from symtrop.tables.cells import Kind
from symtrop.tables.labels import is_summary, key
from symtrop.tables.sheets import Row, cell_at, count, filled, require_cells, used_columns

PAIR_COLUMNS = 6
"""The most columns that a list of pairs may have."""
_MOST_ROWS = limits.SIZE + 50  # Sums and remarks may follow the rows of a matrix.


@dataclass
class Block:
    """``header`` is set when its labels come again in the column ``label_column`` of the body."""

    above: list[Row] = field(default_factory=list)
    body: list[Row] = field(default_factory=list)
    header: Row | None = None
    label_column: int | None = None
    awaited: set[str] = field(default_factory=set)
    width: int = 0

    def add(self, row: Row) -> None:
        self.body.append(row)
        if len(self.body) == _MOST_ROWS and not 3 <= len(filled(self.body[-2])) <= PAIR_COLUMNS:
            limits.require(len(self.body), limits.SIZE, "the number of rows")
        self.width = max(self.width, _entries(row))
        if self.label_column is not None:
            self.awaited.discard(key(cell_at(row, self.label_column).text))

    def awaits(self, row: Row) -> bool:
        column = self.label_column
        return column is not None and key(cell_at(row, column).text) in self.awaited

    def ends_before(self, row: Row) -> bool:
        """Does an empty line above ``row`` end the block, or is it only spacing?"""
        if not self.body or (_is_pair(self.body[-1]) and _is_pair(row) and self.header is None):
            return False
        is_growing = _entries(row) > self.width and self.header is None
        return len(self.body) >= self.width - _has_letter_label(self.body[-1]) and not is_growing

    @property
    def title(self) -> str | None:
        """The nearest line above that holds one cell."""
        return next((c[0].text for c in map(filled, reversed(self.above)) if len(c) == 1), None)

    @property
    def is_slight(self) -> bool:
        """Is this a remark, a vector or a column of results, as opposed to a matrix?"""
        if self.header is not None:
            return False
        if len(self.body) == 1:
            return True
        headings = filled(self.above[-1])[1:] if self.above else []
        if headings and all(map(is_summary, headings)) and len(self.body) != self.width:
            return True
        return all(_entries(row) - _has_letter_label(row) < 2 for row in self.body)


def _entries(row: Row) -> int:
    return sum(1 for cell in row if cell.is_entry)


def _has_letter_label(row: Row) -> bool:
    first, *rest = filled(row)
    return first.kind is Kind.SYMBOL and bool(rest) and not count(rest, Kind.SYMBOL)


def _is_pair(row: Row) -> bool:
    cells = filled(row)
    return 3 <= len(cells) <= PAIR_COLUMNS and cells[0].is_name and cells[1].is_name


def find_blocks(rows: list[Row]) -> list[Block]:
    blocks = []
    for strip in _strips(rows):
        for block in _stacked(strip):
            if block.body:
                blocks.append(block)
                limits.require(len(blocks), limits.TABLES, "the number of tables")
    return blocks


def _strips(rows: list[Row]) -> Iterator[list[Row]]:
    """Parts that stand side by side: an empty column after two columns of entries divides them."""
    rows = [row for is_full, run in groupby(rows, _has_text) for row in (run if is_full else [[]])]
    used = used_columns(rows)
    require_cells(len(used) * sum(map(_has_text, rows)))
    numeric = {k for row in rows for k, cell in enumerate(row) if cell.kind is Kind.NUMBER}
    strip: list[int] = []
    for column, following in zip(used, [*used[1:], None], strict=False):
        strip.append(column)
        if following is None or (following > column + 1 and len(numeric.intersection(strip)) > 1):
            yield [[row[k] for k in strip if k < len(row)] for row in rows]
            strip = []


def _has_text(row: Row) -> bool:
    return any(cell.text for cell in row)


def _stacked(strip: list[Row]) -> Iterator[Block]:
    indices = [index for index, row in enumerate(strip) if filled(row)]
    rows = [strip[index] for index in indices]
    block = Block()
    for k, row in enumerate(rows):
        if block.awaits(row):
            block.add(row)
            continue
        below = rows[k + 1 : k + len(row) + 3]
        column = _label_column(row, below)
        is_text = (
            column is None and _is_text(row) and not _is_lost_pair(row, rows[max(0, k - 2) : k + 3])
        )
        is_size = len(block.body) >= block.width and _is_size_line(rows, indices, k)
        is_apart = k and indices[k] > indices[k - 1] + 1 and block.ends_before(row)
        if block.body and (column is not None or is_text or is_size or is_apart):
            yield block
            block = Block()
        if column is not None:
            block.header, block.label_column = row, column
            block.awaited = {key(cell.text) for cell in filled(row)}
            if len(row) >= len(below[0]):
                block.awaited -= {key(cell_at(row, column).text)}
        elif is_text:
            if block.header is None:
                block.above.append(row)
        elif not is_size:
            block.add(row)
    yield block


def _is_text(row: Row) -> bool:
    cells = filled(row)
    return not count(cells, Kind.NUMBER) and (len(cells) == 1 or count(cells[1:], Kind.WORD) > 0)


def _is_lost_pair(row: Row, around: list[Row]) -> bool:
    """Is this a line of a list of pairs whose value is missing, or is a word?"""
    names = {key(cell.text) for cell in filled(row)[:2]}
    pairs = [other for other in around if _is_pair(other) and count(other, Kind.NUMBER)]
    known = {key(cell.text) for pair in pairs for cell in filled(pair)[:2]}
    return len(names) == 2 and names <= known


def _is_size_line(rows: list[Row], indices: list[int], k: int) -> bool:
    """Is row ``k`` a line such as ``3`` or ``3 3`` above that many rows of that many entries?"""
    texts = [cell.text for cell in filled(rows[k])]
    if len(texts) > 2 or texts[0] != texts[-1] or not texts[0].isascii() or len(texts[0]) > 3:
        return False
    size = int(texts[0]) if texts[0].isdigit() else 0
    if size < 2 or k + size >= len(rows) or _entries(rows[k + 1]) not in (1, size):
        return False
    if len(texts) == size and indices[k + size] > indices[k] + size:
        return False
    return max(_entries(rows[k + 1]), _entries(rows[k + size])) == size


def _label_column(row: Row, below: list[Row]) -> int | None:
    """The column of the rows ``below`` that repeats the labels in ``row``, if there is one."""
    cells = filled(row)
    below = below[1:] if len(below) > 2 and _is_units(below[0], row) else below
    if len(cells) < 2 or len(below) < 2:
        return None
    used = [k for k, cell in enumerate(below[0]) if cell.kind is not Kind.BLANK]
    if count(cells, Kind.NUMBER):
        return used[0] if _repeats_numbers(row, below, used[0]) else None
    for column in (*used[:2], used[-1]):
        corner = cell_at(row, column)
        is_shifted = len(row) < len(below[0]) and column == 0
        keys = [key(c.text) for c in row if c.text and (is_shifted or c is not corner)]
        labels = [key(cell_at(other, column).text) for other in below[: len(keys)]]
        if len(set(keys) & set(labels)) < 2 or (labels[0] not in keys and len(keys) < 3):
            continue
        # A symmetric matrix of symbols repeats its first row in its first column, too.
        is_symbolic = count([*cells, cell_at(below[0], column + 1)], Kind.SYMBOL) > len(cells)
        if is_symbolic and corner.text and not is_shifted:
            continue
        if not _is_text(below[0]) or labels[0] in keys:
            return column
    return None


def _is_units(row: Row, header: Row) -> bool:
    """Is this a second line of the header, with no label and one unit for all the columns?"""
    units = {key(cell.text) for cell in filled(row)}
    is_new = units.isdisjoint(key(cell.text) for cell in header)
    return row[0].kind is Kind.BLANK and _is_text(row) and len(units) == 1 and is_new


def _repeats_numbers(row: Row, below: list[Row], column: int) -> bool:
    """Labels that are numbers count only if they all come again, in their order."""
    corner = cell_at(row, column)
    if corner.kind is Kind.NUMBER or filled(row[:column]):
        return False
    labels = [key(cell.text) for cell in filled(row[column + 1 :]) if not is_summary(cell)]
    if labels != [key(cell_at(other, column).text) for other in below[: len(labels)]]:
        return False
    has_diagonal = cell_at(below[0], column + 1).kind is not Kind.BLANK
    return len(set(labels)) == len(labels) > 1 and (has_diagonal or corner.kind is Kind.WORD)
