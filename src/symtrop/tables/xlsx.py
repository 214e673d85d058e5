"""The cells of an .xlsx workbook, through openpyxl."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from symtrop.tables.stored import Book, Position, Stored, as_text, inspect_archive, not_installed

_FULL_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


class XlsxBook(Book):
    def __init__(self, data: bytes) -> None:
        inspect_archive(data)
        try:
            from openpyxl import load_workbook
        except ImportError:
            raise not_installed("openpyxl", "xlsx") from None
        self._formulas, self._values = (
            load_workbook(io.BytesIO(data), read_only=True, data_only=stored, keep_links=False)
            for stored in (False, True)
        )
        sheets = self._formulas.worksheets
        hidden = {sheet.title for sheet in sheets if sheet.sheet_state != "visible"}
        super().__init__([sheet.title for sheet in sheets], hidden)
        # openpyxl reports this flag as set wherever it is absent.
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [name for name in archive.namelist() if name.startswith("xl/workbook")]
            self.asks_for_calculation = any(
                _FULL_CALCULATION.search(archive.read(name)) for name in parts
            )

    def cells(self, name: str) -> Iterator[Stored]:
        formulas = {}
        for position, cell in self._scan(self._formulas[name]):
            if cell.data_type == "f":
                formulas[position] = cell.value if isinstance(cell.value, str) else ""
            elif cell.value is not None:
                yield Stored(position, as_text(cell.value))
        if not formulas:
            return
        values = {}
        for position, cell in self._scan(self._values[name]):
            if position in formulas and (cell.value is not None or cell.data_type == "str"):
                values[position] = as_text(cell.value)
        for position, formula in formulas.items():
            yield Stored(position, values.get(position), formula)

    def _scan(self, worksheet: Any) -> Iterator[tuple[Position, Any]]:
        """The cells that the file holds, whatever dimensions it declares."""
        from openpyxl.cell.read_only import EMPTY_CELL

        worksheet.reset_dimensions()
        for row in worksheet.iter_rows():
            self._count_area(len(row) + 1)
            yield from (((c.row, c.column), c) for c in row if c is not EMPTY_CELL)
