"""Read the worksheets of an .xlsx workbook as cells of text, through openpyxl."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from symtrop import limits
from symtrop.algebra.numerals import UNSIGNED, read_number
from symtrop.errors import InputError, SymtropError, located
from symtrop.tables.cells import UNCOMPUTED, Cell
from symtrop.tables.sheets import Form, Sheet, require_cells

Position = tuple[int, int]

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AS = "save it as .xlsx or CSV"
_OPERAND = rf"(\$?[A-Z]{{1,3}}\$?[0-9]{{1,7}}|{UNSIGNED})"
_QUOTIENT = re.compile(rf"=\+?(-)?\(?{_OPERAND}(?:/{_OPERAND})?\)?")
_FORMULA_LENGTH = 60


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


class Workbook:
    """An open workbook. ``names`` lists its worksheets, and ``hidden`` those that do not show."""

    def __init__(self, data: bytes, origin: str) -> None:
        if data.startswith(_OLD_OFFICE):
            raise InputError(
                f"this is an old .xls workbook, or one locked by a password; {_SAVE_AS}, unlocked"
            )
        with _guarded():
            _inspect(data)
        try:
            from openpyxl import load_workbook
        except ImportError:
            raise InputError(
                'reading a workbook needs openpyxl: run `pip install ".[xlsx]"` in the checkout '
                "of symtrop, or save the sheets as CSV"
            ) from None
        with _guarded():
            self._formulas, self._values = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=stored, keep_links=False)
                for stored in (False, True)
            )
            sheets = self._formulas.worksheets
        limits.require(len(sheets), limits.TABLES, "the number of sheets")
        self._origin = origin
        self._area = self._cells = 0
        self.names: list[str] = [sheet.title for sheet in sheets]
        self.hidden = {sheet.title for sheet in sheets if sheet.sheet_state != "visible"}

    def sheet(self, name: str) -> Sheet:
        origin = f"{self._origin}, sheet {name!r}"
        with located(origin), _guarded():
            texts = self._texts(name)
            lines, columns = (_with_gaps({p[axis] for p in texts}) for axis in (0, 1))
            self._cells += len(lines) * len(columns)
            require_cells(self._cells)
            rows = [[Cell.of(texts.get((i, j), ""), i, j) for j in columns] for i in lines]
        return Sheet(origin, Form.WORKBOOK, rows, name)

    def _texts(self, name: str) -> dict[Position, str]:
        texts, formulas = {}, {}
        for position, cell in self._scan(self._formulas[name]):
            if cell.data_type == "f":
                formulas[position] = cell.value if isinstance(cell.value, str) else ""
            elif cell.value is not None:
                texts[position] = _text(cell.value)
        if formulas:
            texts |= dict.fromkeys(formulas, UNCOMPUTED)
            for position, cell in self._scan(self._values[name]):
                if position in formulas and (cell.value is not None or cell.data_type == "str"):
                    texts[position] = _text(cell.value)
            for position in list(formulas):
                _evaluate(position, formulas, texts, 0)
        return {position: text for position, text in texts.items() if text.strip()}

    def _scan(self, worksheet: Any) -> Iterator[tuple[Position, Any]]:
        """The cells that the file holds, whatever dimensions it declares."""
        from openpyxl.cell.read_only import EMPTY_CELL

        worksheet.reset_dimensions()
        for row in worksheet.iter_rows():
            self._area += len(row) + 1
            limits.require(self._area, limits.WORKBOOK_AREA, "the area of the sheets in cells")
            yield from (((c.row, c.column), c) for c in row if c is not EMPTY_CELL)


@contextmanager
def _guarded() -> Iterator[None]:
    """Silence openpyxl's remarks on styles, and report whatever it raises on a broken file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (SymtropError, MemoryError):
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise InputError(f"the workbook is damaged ({cause}); {_SAVE_AS} again") from None


def _inspect(data: bytes) -> None:
    """Refuse other kinds of archive, and one that unpacks to more than can be parsed quickly."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            raise InputError(f"this is an OpenDocument file, such as .ods; {_SAVE_AS}")
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
            raise InputError(f"this archive is not an .xlsx workbook; open it and {_SAVE_AS}")
        size = sum(part.file_size for part in archive.infolist())
        limits.require(size, limits.WORKBOOK_BYTES, "the unpacked size of the workbook in bytes")
        elements = 0
        for part in archive.infolist():
            if not part.filename.startswith("xl/media/"):
                content = archive.read(part)
                if b"<!ENTITY" in content:
                    raise InputError(f"the workbook defines XML entities; {_SAVE_AS} again")
                elements += content.count(b"<") - content.count(b"</")
        limits.require(elements, limits.WORKBOOK_ELEMENTS, "the number of XML elements")


def _with_gaps(used: set[int]) -> list[int]:
    """The used lines or columns, with one empty one standing for each run between them."""
    return sorted(used | {index + 1 for index in used})[:-1]


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    if isinstance(value, float):
        # A fourth place keeps 1.125 from being taken for thousands beside text such as 0,5.
        return re.sub(r"^(-?[1-9]\d*\.\d{3})$", r"\g<1>0", repr(value).removesuffix(".0"))
    return "" if value is None else str(value)


def _evaluate(
    position: Position, formulas: dict[Position, str], texts: dict[Position, str], depth: int
) -> str:
    """Work out ``=1/3``, ``=1/C2`` or ``=A2`` exactly. Other formulas keep their stored value."""
    from openpyxl.utils.cell import coordinate_to_tuple

    def operand(text: str) -> str:
        if text[0] in "0123456789.":
            return text
        return _evaluate(coordinate_to_tuple(text.replace("$", "")), formulas, texts, depth + 1)

    formula = formulas.pop(position, "").replace(" ", "") if depth < limits.NESTING else ""
    if len(formula) <= _FORMULA_LENGTH and (match := _QUOTIENT.fullmatch(formula)):
        top, bottom = operand(match[2]), operand(match[3] or "1")
        if not match[1] and not match[3]:
            texts[position] = top
        elif (a := _number(top)) is not None and (b := _number(bottom)) is not None:
            texts[position] = str((-a if match[1] else a) / b) if b else "#DIV/0!"
    return texts.get(position, "")


def _number(text: str) -> Fraction | None:
    try:
        return read_number(text or "0") if len(text) <= _FORMULA_LENGTH else None
    except SymtropError:
        return None
