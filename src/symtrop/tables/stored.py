"""What the readers of .xlsx, .ods and .xls share: the cells as stored, and the guards."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from symtrop import limits
from symtrop.errors import InputError, SymtropError

Position = tuple[int, int]

SAVE_AS = "save it as .xlsx or CSV"


class Stored(NamedTuple):
    """A cell at (line, column). ``text`` is None for a formula that was saved with no value."""

    position: Position
    text: str | None
    formula: str | None = None


class Book:
    """A workbook in one format. ``hidden`` holds those of the worksheets that do not show."""

    def __init__(self, names: list[str], hidden: set[str]) -> None:
        limits.require(len(names), limits.TABLES, "the number of sheets")
        self.names, self.hidden = names, hidden
        self.asks_for_calculation = False
        self._area = 0

    def cells(self, name: str) -> Iterator[Stored]:
        raise NotImplementedError

    def _count_area(self, cells: int) -> None:
        self._area += cells
        limits.require(self._area, limits.WORKBOOK_AREA, "the area of the sheets in cells")


@contextmanager
def guarded() -> Iterator[None]:
    """Silence a library's remarks on styles, and report whatever it raises on a broken file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (SymtropError, MemoryError):
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise InputError(f"the workbook is damaged ({cause}); {SAVE_AS} again") from None


def not_installed(library: str, extra: str) -> InputError:
    return InputError(
        f'reading an .{extra} workbook needs {library}: run `pip install ".[{extra}]"` in the '
        "checkout of symtrop, or save the sheets as CSV"
    )


def inspect_archive(data: bytes) -> None:
    """Refuse an archive that unpacks to more than can be parsed quickly."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        limits.require(size, limits.WORKBOOK_BYTES, "the unpacked size of the workbook in bytes")
        elements = 0
        for part in archive.infolist():
            if not part.filename.startswith(("xl/media/", "Pictures/")):
                content = archive.read(part)
                if b"<!ENTITY" in content:
                    raise InputError(f"the workbook defines XML entities; {SAVE_AS} again")
                elements += content.count(b"<") - content.count(b"</")
        limits.require(elements, limits.WORKBOOK_ELEMENTS, "the number of XML elements")


def as_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    if isinstance(value, float):
        # A fourth place keeps 1.125 from being taken for thousands beside text such as 0,5.
        return re.sub(r"^(-?[1-9]\d*\.\d{3})$", r"\g<1>0", repr(value).removesuffix(".0"))
    return "" if value is None else str(value)
