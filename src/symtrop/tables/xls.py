"""The cells of an .xls workbook, through xlrd, which gives the values of formulas only."""

import io
from collections.abc import Iterator
from typing import Any

from symtrop.errors import InputError
from symtrop.tables.stored import SAVE_AS, Book, Stored, as_text, not_installed

_LAST_DAY = 2_957_000  # The year 9999, as spreadsheets count days.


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
        # One sheet at a time, so that the limit on the area stops a large file early.
        for sheet in map(self._book.sheet_by_name, self.names):
            self._count_area(sum(sheet.row_len(line) + 1 for line in range(sheet.nrows)))
            if sheet.visibility:
                self.hidden.add(sheet.name)

    def cells(self, name: str) -> Iterator[Stored]:
        for line, row in enumerate(self._book.sheet_by_name(name).get_rows(), start=1):
            for column, cell in enumerate(row, start=1):
                if cell.value != "":
                    yield Stored((line, column), self._text(cell))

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
