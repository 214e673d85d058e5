"""Read the worksheets of an .xlsx, .ods or .xls workbook as cells of text."""

from collections.abc import Callable

from symtrop import decoding
from symtrop.errors import located
from symtrop.tables.calculation import calculated
from symtrop.tables.cells import Cell
from symtrop.tables.ods import OdsBook
from symtrop.tables.sheets import Form, Sheet, require_cells
from symtrop.tables.stored import Book, guarded
from symtrop.tables.xls import XlsBook
from symtrop.tables.xlsx import XlsxBook

READERS: dict[str, Callable[[bytes], Book]] = {
    decoding.XLSX: XlsxBook,
    decoding.ODS: OdsBook,
    decoding.XLS: XlsBook,
}


class Workbook:
    """An open workbook. ``names`` lists its worksheets, and ``hidden`` those that do not show."""

    def __init__(self, data: bytes, kind: str, origin: str) -> None:
        with guarded():
            self._book = READERS[kind](data)
        self.names, self.hidden = self._book.names, self._book.hidden
        self._origin = origin
        self._cells = 0

    def sheet(self, name: str) -> Sheet:
        origin = f"{self._origin}, sheet {name!r}"
        with located(origin), guarded():
            values = calculated(self._book.cells(name), self._book.asks_for_calculation)
            texts = {position: text for position, text in values.items() if text.strip()}
            lines, columns = (_with_gaps({p[axis] for p in texts}) for axis in (0, 1))
            self._cells += len(lines) * len(columns)
            require_cells(self._cells)
            rows = [[Cell.of(texts.get((i, j), ""), i, j) for j in columns] for i in lines]
        return Sheet(origin, Form.WORKBOOK, rows, name)


def _with_gaps(used: set[int]) -> list[int]:
    """The used lines or columns, with one empty one standing for each run between them."""
    return sorted(used | {index + 1 for index in used})[:-1]
