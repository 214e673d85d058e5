"""Find the tables of one file, whatever its format."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from symtrop import files
from symtrop.decoding import DAMAGED_ZIP, binary_format, decode
from symtrop.errors import InputError, located
from symtrop.tables import delimited, keyed, latex, literals, workbook
from symtrop.tables.blocks import Block, find_blocks
from symtrop.tables.cells import UNCOMPUTED, Kind, damage, is_epsilon, keyboard
from symtrop.tables.comparisons import is_normalised
from symtrop.tables.labels import key
from symtrop.tables.markup import is_latex, unread_format
from symtrop.tables.pairs import read_pairs
from symtrop.tables.results import resembles_comparisons
from symtrop.tables.sheets import Form, Sheet, Table, filled, listing, require_cells
from symtrop.tables.squares import read_square
from symtrop.tables.surveys import read_survey

_DEFAULT_NAME = re.compile(r"(?:sheet|tabelle|feuil|hoja|foglio|planilha|blad|лист|工作表)\d*")


@dataclass
class _Findings:
    """The tables of some sheets, and the blocks that were set aside.

    ``slight`` blocks are too small to be tables. The ``unlike`` ones do not resemble comparisons:
    each has the error that it gave, or the table that it gave in doubt.
    """

    tables: list[Table] = field(default_factory=list)
    slight: list[tuple[Sheet, Block]] = field(default_factory=list)
    unlike: list[tuple[Sheet, Block, InputError | Table]] = field(default_factory=list)


class Source:
    """An input file. ``notes`` grows as its tables are asked for."""

    def __init__(self, path: files.PathLike, encoding: str | None, is_epsilon_zero: bool) -> None:
        self._is_epsilon_zero = is_epsilon_zero
        self.origin = files.display_name(path)
        self.notes: list[str] = []
        self._hidden: set[str] = set()
        data = files.read_bytes(path)
        kind = binary_format(data)
        self.is_workbook = kind in workbook.READERS
        self._names: list[str]
        self._sheet: Callable[[int], Sheet]
        with located(self.origin):
            if kind and not self.is_workbook:
                raise _not_read(kind)
            if kind:
                book = workbook.Workbook(data, kind, self.origin)
                self._names, self._hidden = book.names, book.hidden
                self._sheet = lambda index: book.sheet(book.names[index])
            else:
                sheets = self._text_sheets(data, encoding)
                self._names, self._sheet = [s.name or "" for s in sheets], sheets.__getitem__

    def _text_sheets(self, data: bytes, encoding: str | None) -> list[Sheet]:
        text, note = decode(data, encoding)
        if note:
            self.notes.append(f"{self.origin}: {note[0].lower()}{note[1:]}")
        if not text.strip():
            raise InputError("the file is empty")
        if kind := unread_format(text):
            raise _not_read(kind)
        if keyed.is_keyed(text):
            return keyed.read_sheets(text, self.origin)
        if is_latex(text):
            return latex.read_sheets(text, self.origin)
        require_cells(text.count("\n"))
        text = text.replace("，", ",").replace("；", ";")
        return [literals.read_sheet(text, self.origin) or delimited.read_sheet(text, self.origin)]

    def tables(self) -> list[Table]:
        """The tables of all the sheets that show."""
        if self._hidden:
            hidden = listing([repr(name) for name in self._names if name in self._hidden])
            self.notes.append(f"{self.origin}: hidden sheets are left out: {hidden}.")
        return self._tables([k for k, name in enumerate(self._names) if name not in self._hidden])

    def chosen(self, name: str) -> list[Table]:
        """The tables of the sheet with this name or number, or the one table that has it."""
        matches = [k for k, own in enumerate(self._names) if own and key(own) == key(name)]
        if not matches and len(self._names) > 1:
            matches = [k for k in range(len(self._names)) if name == str(k + 1)]
        if matches:
            return self._tables(matches)
        tables = self.tables()
        for number, table in enumerate(tables, start=1):
            if key(name) in (str(number), *(key(own) for own in table.names if own)):
                return [table]
        names = [repr(own) for own in self._names if own] or describe(tables)
        message = f"there is no sheet or table {name!r}; the file has {listing(names)}"
        raise InputError(message, self.origin)

    def _tables(self, indices: list[int]) -> list[Table]:
        found = _Findings()
        sheets = []
        for sheet in map(self._sheet, indices):
            if self._is_epsilon_zero:
                _count_epsilon_as_number(sheet)
            sheets.append(sheet)
            self.notes += sheet.notes
            try:
                with located(sheet.origin):
                    self._search(sheet, found)
            except InputError as error:
                if len(indices) > 1:
                    error.message += " (--sheet chooses the tables to read)"
                raise
        if not found.tables:
            return self._last_resort(found)
        aside = [*found.slight, *((sheet, block) for sheet, block, _ in found.unlike)]
        if self.is_workbook:
            used = {table.sheet.name for table in found.tables}
            aside = [(sheet, block) for sheet, block in aside if sheet.name in used]
            if unused := [repr(s.name) for s in sheets if s.rows and s.name not in used]:
                self.notes.append(
                    f"{self.origin}: sheets with no comparisons are left out: {listing(unused)}."
                )
        if aside:
            sheet, block = aside[0]
            more = f", as are {len(aside) - 1:,} more such parts" if len(aside) > 1 else ""
            sentence = f"what starts here is not a matrix and is left out{more}"
            self.notes.append(sheet.note(filled(block.body[0])[0], sentence))
        return found.tables

    def _last_resort(self, found: _Findings) -> list[Table]:
        """With nothing better, what was set aside is a tiny table, or a faulty one."""
        tables = []
        for _, _, outcome in found.unlike:
            if isinstance(outcome, InputError):
                raise outcome
            tables.append(outcome)
        if tables:
            if found.slight:
                sheet, block = found.slight[0]
                sentence = "what starts here is not a matrix and is left out"
                self.notes.append(sheet.note(filled(block.body[0])[0], sentence))
            return tables
        if not found.slight:
            raise InputError("the file holds no table of numbers or symbols", self.origin)
        sheet, block = max(found.slight, key=lambda pair: sum(map(len, pair[1].body)))
        tables = read_pairs(sheet, block) or [read_square(sheet, block)]
        if len(found.slight) > 1:
            message = "the rows do not form one table; look for text or a gap among them"
            sheet, block = found.slight[1]
            raise sheet.error(filled(block.body[0])[0], message)
        return tables

    def _search(self, sheet: Sheet, found: _Findings) -> None:
        """Add what one sheet holds to the findings."""
        if sheet.form is Form.MATRIX:
            block = Block(body=[row for row in sheet.rows if filled(row)])
            if len(block.body) > 1 and max(map(len, block.body)) > 1:
                found.tables.append(read_square(sheet, block))
            elif block.body:
                found.slight.append((sheet, block))
            return
        earlier = len(found.tables)
        for block in find_blocks(sheet.rows):
            try:
                tables = _read_block(sheet, block)
            except InputError as error:
                if resembles_comparisons(block):
                    raise (_uncalculated(sheet, block) or error) from None
                found.unlike.append((sheet, block, _uncalculated(sheet, block) or error))
                continue
            if not tables:
                found.slight.append((sheet, block))
            elif len(found.tables) > earlier and is_normalised(tables[0]):
                sentence = "this table is left out, as its columns are normalised to sum to 1"
                self.notes.append(sheet.note(tables[0].cells[0][0], sentence))
            elif tables[0].doubt and not resembles_comparisons(block):
                found.unlike.append((sheet, block, tables[0]))
            else:
                found.tables += tables


def _count_epsilon_as_number(sheet: Sheet) -> None:
    """Keep a row or a column of zeros from being taken for labels, unless those run α to ε."""
    names = {cell.text for row in sheet.rows for cell in row if cell.kind is Kind.SYMBOL}
    if any(keyboard(name).lstrip("\\") == "delta" for name in names):
        return
    signs = set(filter(is_epsilon, names))
    for row in sheet.rows:
        row[:] = [cell._replace(kind=Kind.NUMBER) if cell.text in signs else cell for cell in row]


def _read_block(sheet: Sheet, block: Block) -> list[Table]:
    """The tables of a block; none if it is too slight to be one."""
    if tables := read_survey(sheet, block):
        return tables
    if len(block.body) > 1 and (tables := read_pairs(sheet, block)):
        return tables
    return [] if block.is_slight else [read_square(sheet, block)]


def _uncalculated(sheet: Sheet, block: Block) -> InputError | None:
    """The real cause of a faulty layout, where labels come from formulas that have no value."""
    edge = [*block.body[0], *(filled(row)[0] for row in block.body)]
    cell = next((cell for cell in edge if cell.text == UNCOMPUTED), None)
    return None if cell is None else sheet.error(cell, str(damage(UNCOMPUTED)))


def _not_read(kind: str) -> InputError:
    if kind == DAMAGED_ZIP:
        return InputError(f"this is {kind}; save the table again, as CSV or .xlsx")
    return InputError(f"this is {kind}, which is not read; save the table as CSV or .xlsx")


def titles(table: Table) -> list[str | None]:
    """What may name the criterion of a table, the best first."""
    name = table.sheet.name
    return [None if name is None or _DEFAULT_NAME.fullmatch(key(name)) else name, *table.names]


def describe(tables: list[Table]) -> list[str]:
    """Each table by the name that ``--sheet`` takes, or else by where it starts."""
    sheets = [table.sheet.name for table in tables]
    descriptions = []
    for table in tables:
        own = table.sheet.name if sheets.count(table.sheet.name) == 1 else None
        name = own or table.names[1] or table.names[0]
        start, number = table.cells[0][0], table.sheet.number
        place = f"number {number} (line {start.line})" if number else None
        descriptions.append(
            repr(name) if name else place or f"the one at {table.sheet.where(start)}"
        )
    return descriptions
