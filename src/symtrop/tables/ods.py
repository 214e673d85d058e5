"""The cells of an OpenDocument spreadsheet, from its XML.

Runs of equal rows and cells are stored once with a count, and sheets end in runs of a million empty
ones. Only the filled runs are expanded, after their size has been checked.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from symtrop import limits
from symtrop.errors import InputError
from symtrop.tables.sheets import require_cells
from symtrop.tables.stored import SAVE_AS, Book, Stored, as_text, inspect_archive

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SPACES = (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break")
_OWN_CELL = re.compile(r"\[\.([$\w]++)\]")
_DURATION = re.compile(r"PT(\d\d?)H(\d\d)M(\d\d)[.\d]*+S")


class OdsBook(Book):
    def __init__(self, data: bytes) -> None:
        inspect_archive(data)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            manifest = "META-INF/manifest.xml"
            if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
                raise InputError(f"this workbook is locked by a password; {SAVE_AS}, unlocked")
            root = fromstring(archive.read("content.xml"))
        hiding = {
            style.get(_STYLE + "name")
            for style in root.iter(_STYLE + "style")
            if any(part.get(_TABLE + "display") == "false" for part in style)
        }
        tables = root.iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")
        self._tables = {t.get(_TABLE + "name", f"Sheet{k}"): t for k, t in enumerate(tables, 1)}
        hidden = {n for n, t in self._tables.items() if t.get(_TABLE + "style-name", "") in hiding}
        super().__init__(list(self._tables), hidden)

    def cells(self, name: str) -> Iterator[Stored]:
        line, amount = 1, 0
        for row in _rows(self._tables[name]):
            height, column = _repeats(row, "rows"), 1
            for cell in row:
                width, text, formula = _repeats(cell, "columns"), _value(cell), _formula(cell)
                if text or formula:
                    amount += height * width
                    require_cells(amount)
                    for i in range(line, line + height):
                        for j in range(column, column + width):
                            yield Stored((i, j), text, formula)
                column += width
            line += height
        self._count_area(amount)


def _rows(parent: Element) -> Iterator[Element]:
    """The rows of a sheet, also those in groups, but not those of a chart or a drawing."""
    for child in parent:
        if child.tag == _TABLE + "table-row":
            yield child
        elif child.tag.endswith(("-row-group", "-rows")):
            yield from _rows(child)


def _repeats(element: Element, direction: str) -> int:
    count = int(element.get(f"{_TABLE}number-{direction}-repeated", "1"))
    limits.require(count, 10 * limits.WORKBOOK_AREA, f"the number of {direction} in a run")
    return max(count, 1)


def _formula(cell: Element) -> str | None:
    """``of:=1/[.C2]`` as ``=1/C2``."""
    formula = cell.get(_TABLE + "formula")
    return None if formula is None else _OWN_CELL.sub(r"\1", re.sub(r"^\w++:", "", formula))


def _value(cell: Element) -> str | None:
    kind = "string" if cell.get(_CALC_TYPE) == "error" else cell.get(_OFFICE + "value-type")
    if kind in ("float", "percentage", "currency") and (number := cell.get(_OFFICE + "value")):
        return as_text(float(number))
    if kind == "date":
        return cell.get(_OFFICE + "date-value", "")[:10]
    if kind == "time" and (time := _DURATION.fullmatch(cell.get(_OFFICE + "time-value", ""))):
        return ":".join(time.groups())
    paragraphs = cell.findall(_TEXT + "p")
    if not paragraphs:
        return cell.get(_OFFICE + "string-value")
    return " ".join(map(_words, paragraphs))


def _words(element: Element) -> str:
    if element.tag in _SPACES:
        return " "
    return (element.text or "") + "".join(_words(part) + (part.tail or "") for part in element)
