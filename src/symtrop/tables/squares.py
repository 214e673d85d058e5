"""Tell the labels of a block from its entries, and set aside the sums and remarks around them."""

import re
from collections.abc import Sequence

from symtrop import limits
from symtrop.errors import InputError, located
from symtrop.tables.blocks import Block
from symtrop.tables.cells import Cell, Kind
from symtrop.tables.labels import is_serial, is_summary, key, positions
from symtrop.tables.results import are_weights, result_rows
from symtrop.tables.sheets import (
    Form,
    Row,
    Sheet,
    Table,
    cell_at,
    count,
    counted,
    filled,
    listing,
    used_columns,
)

_PLAIN_NAME = re.compile(r"[^\W\d](?:\d*|_\d|_\{\d\})")
_TITLE_WORDS = ("matrix", "table", "criterion")


def read_square(sheet: Sheet, block: Block) -> Table:
    return _Layout(sheet, block).table()


def require_size(sheet: Sheet, size: int) -> None:
    with located(sheet.origin):
        limits.require(size, limits.SIZE, f"the size {size:,}")


class _Layout:
    """The rows and the entry columns of a block, narrowed step by step to a square."""

    def __init__(self, sheet: Sheet, block: Block) -> None:
        self.sheet, self.block = sheet, block
        self.rows, self.header, self.label_column = block.body, block.header, block.label_column
        self.title = block.title
        self.corner: str | None = None
        self.notes: list[str] = []
        self.doubt: InputError | None = None
        self.columns: list[int] = []

    def table(self) -> Table:
        is_bare = self.sheet.form is Form.MATRIX
        if self.header is None and not is_bare:
            self._drop_remarks()
            self._find_header_in_body()
            self._find_label_column()
            self._drop_result_rows()
        self._align_triangle()
        self.columns = [k for k in used_columns(self.rows) if k != self.label_column]
        if self.header is None and not is_bare:
            self._find_header_above()
        self._align_header()
        if not is_bare:
            self._drop_extras()
            self._find_numbering()
            self._drop_weights()
        self._require_square()
        labels = self._match_labels()
        cells = [[cell_at(row, k) for k in self.columns] for row in self.rows]
        return Table(self.sheet, cells, labels, (self.corner, self.title), self.notes, self.doubt)

    def _suspect(self, cell: Cell, reading: str, mend: str) -> None:
        """Take a reading that only a reciprocal matrix can confirm."""
        self.notes.append(self.sheet.note(cell, reading))
        message = f"the table is ambiguous: it is not reciprocal if {reading}; {mend}"
        self.doubt = self.doubt or self.sheet.error(cell, message)

    def _drop_remarks(self) -> None:
        """Titles such as ``Survey of 2024`` hold a number, but are not rows."""
        start = 0
        for row, following in zip(self.rows, self.rows[1:], strict=False):
            cells, next_cells = filled(row), filled(following)
            growth = len(next_cells) - len(cells)
            is_row = next_cells[0].is_name and growth in (0, 1) and count(cells[1:], Kind.WORD) == 0
            if not _is_remark(row) or is_row or (growth == 0 and _is_remark(following)):
                break
            is_spaced = self.sheet.form is Form.SPACED
            is_title = is_spaced and key(cells[0].text) in _TITLE_WORDS
            if growth in (0, 1) and not count(cells, Kind.NUMBER) and not is_title:
                break
            start += 1
            if is_spaced:
                self.title = " ".join(cell.text for cell in cells)
            elif growth == 0:
                self.notes.append(self.sheet.note(cells[0], "this row is left out as a title"))
        self.rows = self.rows[start:]

    def _find_header_in_body(self) -> None:
        """A first row such as ``A, B, C`` holds labels unless the shape shows it to be symbols."""
        first, *rest = self.rows
        cells = filled(first)
        if not rest or count(cells, Kind.NUMBER):
            return
        used = used_columns(self.rows)
        has_corner = not cell_at(first, used[0]).text and bool(cell_at(rest[0], used[0] + 1).text)
        has_symbols = any(count(row[used[0] + 1 :], Kind.SYMBOL) for row in rest)
        are_names = all(c.kind is Kind.WORD or _PLAIN_NAME.fullmatch(c.text) for c in cells)
        width = len(used) if cell_at(first, used[-1]).text else len(used) - 1
        is_spare = has_corner or len(self.rows) > width
        has_word = count(cells, Kind.WORD) > 0
        if (is_spare and (are_names or not has_symbols)) or (
            (are_names or has_word) and not has_symbols
        ):
            self.header, self.rows = first, rest

    def _find_label_column(self) -> None:
        first, *others = used_columns(self.rows)
        cells = [cell_at(row, first) for row in self.rows if not is_summary(cell_at(row, first))]
        words = count(cells, Kind.WORD)
        header = self.header or next(reversed(self.block.above), None)
        is_under_corner = header and not cell_at(header, first).text and len(filled(header)) > 1
        are_names = not count(cells, Kind.NUMBER) and (
            words
            or len(others) >= len(self.rows)
            or not any(count(row[first + 1 :], Kind.SYMBOL) for row in self.rows)
        )
        is_spare = is_under_corner and len(others) >= len(cells)
        if others and filled(cells) and (are_names or 2 * words > len(cells) or is_spare):
            self.label_column = first

    def _drop_result_rows(self) -> None:
        """Calculators write the weights and the consistency below the matrix, with no labels."""
        if self.label_column is None and (amount := result_rows(self.rows)):
            start, self.rows = filled(self.rows[-amount])[0], self.rows[:-amount]
            reading = f"the {counted(amount, 'row')} of results from here on"
            reading += " is left out" if amount == 1 else " are left out"
            self._suspect(start, reading, "give the matrix alone")

    def _drop_weights(self) -> None:
        """A last column with no heading, which is one too many and adds up to 1, holds weights."""
        if self.header is None and len(self.columns) == len(self.rows) + 1 > 2:
            cells = [cell_at(row, self.columns[-1]) for row in self.rows]
            if are_weights(cells):
                self.columns.pop()
                reading = "the last column holds weights and is left out"
                self._suspect(cells[0], reading, "give the matrix alone")

    def _align_triangle(self) -> None:
        """Move an upper triangle that was typed flush left to its place."""
        start = 0 if self.label_column is None else self.label_column + 1
        tails = [row[start:] for row in self.rows]
        size = len(tails)
        if all(
            len(filled(tail)) == len(filled(tail[: size - i])) == size - i
            for i, tail in enumerate(tails)
        ):
            self.rows = [
                row[:start] + [row[start]._replace(text="", kind=Kind.BLANK)] * i + row[start:]
                for i, row in enumerate(self.rows)
            ]

    def _find_header_above(self) -> None:
        for row in reversed(self.block.above[-2:]):
            cells = filled(row)
            spare = len(cells) - len(self.columns)
            fits = spare == 0 or (spare == 1 and self.label_column is not None)
            if fits and self._is_sentence(cells):
                self.notes.append(
                    self.sheet.note(cells[0], "this line is read as a title, not as labels")
                )
            elif fits and len({cell.text for cell in cells}) > 1:
                self.header = row
                return
        row = next(reversed(self.block.above), [])
        cells = filled(row)
        if self.sheet.form is Form.SPACED:
            self.title = self.title or " ".join(cell.text for cell in cells) or None
        elif len(cells) > 2 or len(cells) == len(self.rows) > 1:
            self.header = row

    def _is_sentence(self, cells: Row) -> bool:
        """``Quality of sites`` is a title, though spaces divide it into as many words as labels."""
        first, *rest = words = [cell.text for cell in cells]
        is_prose = first.istitle() and any(re.fullmatch("[a-z]{2,}", word) for word in rest)
        return self.sheet.form is Form.SPACED and (is_prose or words[-1].endswith((":", "=")))

    def _align_header(self) -> None:
        """A header with no corner cell, as R writes it, starts above the labels of the rows."""
        if self.header is None:
            return
        first, *others = (key(cell.text) for cell in self.header)
        if self.label_column == 0 and self.columns and first:
            row_keys = self._row_keys()
            is_short = len(self.header) <= self.columns[-1] and row_keys.isdisjoint(others)
            if is_short or (first in row_keys and first not in others):
                self.header = [self.header[0]._replace(text="", kind=Kind.BLANK), *self.header]
        used = used_columns([self.header, *self.rows])
        self.columns = [k for k in used if k != self.label_column]
        has_empty_side = self.label_column is None and used[0] not in used_columns(self.rows)
        if has_empty_side and len(used) == len(self.rows) + 1:
            self.corner, self.columns = self.header[used[0]].text, used[1:]
        elif self.label_column is not None and filled([cell_at(self.header, self.label_column)]):
            self.corner = self.header[self.label_column].text

    def _row_keys(self) -> set[str]:
        column = self.label_column
        return (
            set()
            if column is None
            else {key(cell_at(row, column).text) for row in self.rows} - {""}
        )

    def _drop_extras(self) -> None:
        """Leave out the rows and columns of sums, weights and remarks."""
        column_keys = {key(cell.text) for cell in filled(self.header or [])}
        row_keys = self._row_keys()
        size = len(self.columns)
        rows = {i: cell for i in range(len(self.rows)) if (cell := self._extra_row(i, column_keys))}
        columns = {k: cell for k in self.columns if (cell := self._extra_column(k, row_keys))}
        extras = [*columns.values(), *rows.values()]
        if not extras or len(rows) == len(self.rows) or len(columns) == size:
            return
        if len(self.rows) == size and not (row_keys and column_keys) and not (rows and columns):
            reading = f"{extras[0].quoted} is read as part of the matrix"
            if self.columns[-1] in columns or size - 1 in rows:
                mend = (
                    "if it heads results, a row or a column is missing; if it is an alternative, "
                    "label both the rows and the columns"
                )
                self._suspect(
                    extras[-1], f"{extras[-1].quoted} is read as part of the matrix", mend
                )
            else:
                self.notes.append(self.sheet.note(extras[0], reading))
            return
        # Among other labels, Weight is an alternative if the matrix is not square without it.
        while size - len(columns) < len(self.rows) - len(rows) and _is_inner(columns, self.columns):
            del columns[min(columns)]
        while size - len(columns) > len(self.rows) - len(rows) and _is_inner(
            rows, range(len(self.rows))
        ):
            del rows[min(rows)]
        extras = [*columns.values(), *rows.values()]
        if not extras:
            return
        unnamed = [cell for cell in extras if cell.kind is Kind.NUMBER]
        if len({cell in rows.values() for cell in unnamed}) > 1:
            return
        self.rows = [row for i, row in enumerate(self.rows) if i not in rows]
        self.columns = [k for k in self.columns if k not in columns]
        parts = [f"the column {_called(cell)}" for cell in columns.values()]
        parts += [f"the row {_called(cell)}" for cell in rows.values()]
        reading = f"{listing(parts)} {'is' if len(parts) == 1 else 'are'} left out"
        if unnamed:
            self._suspect(unnamed[0], reading, "look for a stray cell or an unquoted decimal comma")
        else:
            self.notes.append(self.sheet.note(extras[0], reading))

    def _extra_row(self, index: int, column_keys: set[str]) -> Cell | None:
        """The first cell of a row that compares nothing."""
        row = self.rows[index]
        first = filled(row)[0]
        label = first if self.label_column is None else cell_at(row, self.label_column)
        if label.is_name and key(label.text) in column_keys:
            return None
        is_late = index >= len(self.columns) or (index > 1 and index == len(self.rows) - 1)
        is_unlabelled = not label.text and bool(column_keys)
        if is_summary(label) or (is_late and is_unlabelled):
            return label if label.text else first
        return first if index >= len(self.columns) and _is_remark(row) else None

    def _extra_column(self, column: int, row_keys: set[str]) -> Cell | None:
        """The heading, or else the first cell, of a column that compares nothing."""
        cells = filled(cell_at(row, column) for row in self.rows)
        name = cell_at(self.header, column) if self.header else None
        if name and key(name.text) in row_keys:
            return None
        is_index = self.label_column is not None and column < self.label_column and is_serial(cells)
        is_prose = bool(cells) and count(cells, Kind.WORD) == len(cells)
        if name and name.text:
            return name if is_summary(name) or is_prose or is_index else None
        is_spare = (
            name is not None and len(cells) >= len(row_keys) > 0 and column == self.columns[-1]
        )
        return cells[0] if cells and (is_prose or is_index or is_spare) else None

    def _find_numbering(self) -> None:
        """A first row or column that counts 1, 2, 3 and is one too many numbers the others."""
        spare = len(self.rows) - len(self.columns)
        if spare == 1 and self.header is None and len(self.columns) > 1:
            cells = [cell_at(self.rows[0], k) for k in self.columns]
            if is_serial(cells):
                self.rows = self.rows[1:]
                self._suspect(cells[0], "the first row only numbers the columns", "make it square")
        elif spare == -1 and self.label_column is None and len(self.rows) > 1:
            cells = [cell_at(row, self.columns[0]) for row in self.rows]
            if is_serial(cells):
                self.columns = self.columns[1:]
                self._suspect(cells[0], "the first column only numbers the rows", "make it square")

    def _require_square(self) -> None:
        size, width = len(self.rows), len(self.columns)
        require_size(self.sheet, min(size, width))
        lengths = [sum(1 for k in self.columns if k < len(row)) for row in self.rows]
        is_triangle = all(length - i == lengths[0] <= 1 for i, length in enumerate(lengths))
        if not is_triangle and min(lengths) < max(lengths):
            odd = next(i for i, length in enumerate(lengths) if length != lengths[0])
            hint = ""
            if lengths[odd] > lengths[0]:
                hint = "; a decimal comma needs quotes or semicolons"
            raise self.sheet.error(
                filled(self.rows[odd])[0],
                f"ragged rows: this row has {counted(lengths[odd], 'cell')} for entries, "
                f"but the first has {lengths[0]}{hint}",
            )
        if size != width:
            raise self._not_square(size, width)

    def _not_square(self, size: int, width: int) -> InputError:
        shape = f"the table has {counted(size, 'row')} and {counted(width, 'column')} of entries"
        cell, mend = filled(self.rows[0])[0], "a comparison matrix is square"
        if self.header is not None and self.label_column is not None:
            heads = [cell_at(self.header, k) for k in self.columns]
            sides = [cell_at(row, self.label_column) for row in self.rows]
            long, short = (heads, sides) if width > size else (sides, heads)
            known = {key(label.text) for label in short}
            own, other = ("column", "row") if width > size else ("row", "column")
            odd = max(k for k, c in enumerate(long) if key(c.text) not in known or k == 0)
            line = (
                [cell_at(row, self.columns[odd]) for row in self.rows]
                if width > size
                else self.rows[odd]
            )
            cell = (filled([long[odd], *line]) or [cell])[0]
            mend = f"the {own} {_called(cell)} has no {other}, so add one or remove the {own}"
        elif self.sheet.form is Form.SPACED and self.label_column is not None:
            mend += ", and a label with a space in it needs quotation marks"
        elif size == 2 * width:
            mend += ", and two matrices need an empty line between them"
        return self.sheet.error(cell, f"{shape}; {mend}")

    def _match_labels(self) -> list[str] | None:
        """The labels of the alternatives, with the columns put in the order of the rows."""
        heads = [cell_at(self.header, k) for k in self.columns] if self.header else []
        column = self.label_column
        sides = [] if column is None else [cell_at(row, column) for row in self.rows]
        head_at, side_at = positions(self.sheet, heads), positions(self.sheet, sides)
        if head_at.keys() == side_at.keys():
            self.columns = [self.columns[head_at[name]] for name in side_at] or self.columns
        elif heads and sides:
            self._match_by_position(heads, sides, head_at.keys() & side_at.keys())
            sides = [] if is_serial(sides) else sides
        return [cell.text for cell in sides or heads] or None

    def _match_by_position(self, heads: Row, sides: Row, shared: set[str]) -> None:
        differing = [
            (h, s) for h, s in zip(heads, sides, strict=True) if key(h.text) != key(s.text)
        ]
        # Weights beside a matrix and sums below it are reciprocal too, so the last must match.
        is_last_odd = bool(shared) and key(sides[-1].text) not in shared
        if is_last_odd or any(key(cell.text) in shared for pair in differing for cell in pair):
            odd = next(cell for cell in sides if key(cell.text) not in shared)
            spare = listing([cell.quoted for cell in heads if key(cell.text) not in shared])
            message = f"the row {odd.quoted} has no column of that name; the header has {spare}"
            raise self.sheet.error(odd, message)
        if not is_serial(heads) and not is_serial(sides):
            head, side = differing[0]
            reading = f"the row {side.quoted} and the column {head.quoted} are one alternative"
            if len(differing) > 1:
                reading += ", and so on by position"
            self._suspect(side, reading, "give the rows and the columns the same labels")


def _is_inner(extras: dict[int, Cell], lines: Sequence[int]) -> bool:
    """Has the first of the extras a summary's name, though a line of the matrix follows it?"""
    if not extras or not is_summary(extras[min(extras)]):
        return False
    return any(k > min(extras) and k not in extras for k in lines)


def _is_remark(row: Row) -> bool:
    return count(row, Kind.WORD) >= max(1, sum(1 for cell in row if cell.is_entry))


def _called(cell: Cell) -> str:
    return f"that starts with {cell.quoted}" if cell.kind is Kind.NUMBER else cell.quoted
