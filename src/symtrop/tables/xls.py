"""The cells of an .xls workbook, through xlrd, which gives the values of formulas only."""

import io
import struct
from collections.abc import Iterator
from typing import Any

from symtrop.errors import InputError
from symtrop.tables.stored import SAVE_AS, Book, Position, Stored, as_text, not_installed

_LAST_DAY = 2_957_000  # The year 9999, as spreadsheets count days.
_FORMULA, _END, _SHEET = 0x06, 0x0A, 0x85  # Kinds of record.


class XlsBook(Book):
    def __init__(self, data: bytes) -> None:
        try:
            import xlrd
        except ImportError:
            raise not_installed("xlrd", "xls") from None
        try:
            self._book = xlrd.open_workbook(
                file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
            )
        except xlrd.XLRDError as error:
            if "encrypted" in str(error):
                message = f"this workbook is locked by a password; {SAVE_AS}, unlocked"
                raise InputError(message) from None
            raise
        super().__init__(self._book.sheet_names(), set())
        document = xlrd.compdoc.CompDoc(data, logfile=io.StringIO())
        self._stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
        starts = [
            int.from_bytes(body[:4], "little")
            for kind, body in _records(self._stream, 0)
            if kind == _SHEET and body[5] == 0  # A worksheet, as opposed to a chart or macros.
        ]
        self._starts = dict(zip(self.names, starts, strict=True))
        # One sheet at a time, so that the limit on the area stops a large file early.
        for sheet in map(self._book.sheet_by_name, self.names):
            self._count_area(sum(sheet.row_len(line) + 1 for line in range(sheet.nrows)))
            if sheet.visibility:
                self.hidden.add(sheet.name)

    def cells(self, name: str) -> Iterator[Stored]:
        formulas = self._formula_positions(name)
        for line, row in enumerate(self._book.sheet_by_name(name).get_rows(), start=1):
            for column, cell in enumerate(row, start=1):
                if cell.value != "":
                    formula = "" if (line, column) in formulas else None
                    yield Stored((line, column), self._text(cell), formula)

    def _formula_positions(self, name: str) -> set[Position]:
        """xlrd does not tell a typed 0 from one that a formula stores, but the records do."""
        records = _records(self._stream, self._starts[name])
        places = (struct.unpack_from("<HH", body) for kind, body in records if kind == _FORMULA)
        return {(line + 1, column + 1) for line, column in places}

    def _text(self, cell: Any) -> str:
        import xlrd

        match cell.ctype:
            case xlrd.XL_CELL_ERROR:
                return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
            case xlrd.XL_CELL_BOOLEAN:
                return as_text(bool(cell.value))
            case xlrd.XL_CELL_DATE if 0 <= cell.value < _LAST_DAY:
                return as_text(xlrd.xldate_as_datetime(cell.value, self._book.datemode))
        return as_text(cell.value)


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The kind and the body of each record, from ``start`` to the end of that part."""
    while start + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, start)
        if kind == _END:
            return
        yield kind, stream[start + 4 : start + 4 + length]
        start += 4 + length
