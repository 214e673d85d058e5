"""Find the tables of one file, whatever its format."""

import re
from collections.abc import Callable

from symtrop import files
from symtrop.decoding import decode
from symtrop.errors import InputError, located
from symtrop.tables import delimited, latex, workbook
from symtrop.tables.blocks import Block, find_blocks
from symtrop.tables.comparisons import is_normalised
from symtrop.tables.labels import key
from symtrop.tables.markup import is_latex
from symtrop.tables.pairs import read_pairs
from symtrop.tables.sheets import Form, Sheet, Table, filled, listing
from symtrop.tables.squares import read_square

_DEFAULT_NAME = re.compile(r"(?:sheet|tabelle|feuil|hoja|foglio|planilha|blad|лист|工作表)\d*")


class Source:
    """An input file. ``notes`` grows as its tables are asked for."""

    def __init__(self, path: files.PathLike, encoding: str | None) -> None:
        self.origin = files.display_name(path)
        self.notes: list[str] = []
        self._hidden: set[str] = set()
        data = files.read_bytes(path)
        self.is_workbook = workbook.is_workbook(data)
        self._names: list[str]
        self._sheet: Callable[[int], Sheet]
        with located(self.origin):
            if self.is_workbook:
                book = workbook.Workbook(data, self.origin)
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
        if is_latex(text):
            return latex.read_sheets(text, self.origin)
        return [delimited.read_sheet(text, self.origin)]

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
        tables: list[Table] = []
        slight: list[tuple[Sheet, Block]] = []
        unused = []
        for sheet in map(self._sheet, indices):
            try:
                with located(sheet.origin):
                    found, rest = self._search(sheet)
            except InputError as error:
                if len(indices) > 1:
                    error.message += " (--sheet chooses the tables to read)"
                raise
            tables += found
            slight += [(sheet, block) for block in rest]
            if self.is_workbook and sheet.rows and not found and not rest:
                unused.append(repr(sheet.name))
        if not tables:
            if not slight:
                raise InputError("the file holds no table of numbers or symbols", self.origin)
            # With nothing larger, what looked like a remark is a tiny table, or a faulty one.
            sheet, block = max(slight, key=lambda pair: sum(map(len, pair[1].body)))
            table = read_pairs(sheet, block) or [read_square(sheet, block)]
            if len(slight) > 1:
                message = "the rows do not form one table; look for text or a gap among them"
                raise sheet.error(filled(slight[1][1].body[0])[0], message)
            return table
        if unused:
            self.notes.append(
                f"{self.origin}: sheets with no table are left out: {listing(unused)}."
            )
        if slight:
            sheet, block = slight[0]
            more = f", as are {len(slight) - 1:,} more such parts" if len(slight) > 1 else ""
            sentence = f"what starts here is not a matrix and is left out{more}"
            self.notes.append(sheet.note(filled(block.body[0])[0], sentence))
        return tables

    def _search(self, sheet: Sheet) -> tuple[list[Table], list[Block]]:
        """The tables of a sheet, and the blocks that are too slight to be tables."""
        tables: list[Table] = []
        slight = []
        if sheet.form is Form.MATRIX:
            block = Block(body=[row for row in sheet.rows if filled(row)])
            if len(block.body) > 1 and max(map(len, block.body)) > 1:
                return [read_square(sheet, block)], []
            return [], [block] if block.body else []
        for block in find_blocks(sheet.rows):
            if len(block.body) > 1 and (lists := read_pairs(sheet, block)):
                tables += lists
            elif block.is_slight:
                slight.append(block)
            else:
                table = read_square(sheet, block)
                if tables and is_normalised(table):
                    sentence = "this table is left out, as its columns are normalised to sum to 1"
                    self.notes.append(sheet.note(table.cells[0][0], sentence))
                else:
                    tables.append(table)
        return tables, slight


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
