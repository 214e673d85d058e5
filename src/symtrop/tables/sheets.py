"""The data that passes between the readers: sheets of cells, and the tables found in them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from symtrop import limits
from symtrop.errors import InputError
from symtrop.tables.cells import Cell, Kind

Row = list[Cell]
_LISTED = 4


class Form(Enum):
    DELIMITED = auto()
    SPACED = auto()
    """Divided by white space, so a title falls into words and no cell can be empty."""
    WORKBOOK = auto()
    MATRIX = auto()
    """A LaTeX matrix, all of whose cells are entries."""
    KEYED = auto()
    """A list of rows in JSON, whose cells are found by row and entry."""


@dataclass(frozen=True)
class Sheet:
    """A text file, a worksheet or a LaTeX environment.

    ``origin`` names it in messages, and ``number`` counts the environments of a LaTeX file.
    ``notes`` tells of what its reader left out.
    """

    origin: str
    form: Form
    rows: list[Row]
    name: str | None = None
    number: int | None = None
    notes: list[str] = field(default_factory=list)

    def where(self, cell: Cell) -> str:
        if self.form is Form.WORKBOOK:
            return f"cell {_column_letters(cell.column)}{cell.line}"
        if self.form is Form.KEYED:
            is_label = not cell.line or not cell.column
            number = cell.line or cell.column
            return f"label {number}" if is_label else f"row {cell.line}, entry {cell.column}"
        return f"line {cell.line}, column {cell.column}"

    def place(self, cell: Cell) -> str:
        return f"{self.origin}, {self.where(cell)}"

    def error(self, cell: Cell, message: str) -> InputError:
        return InputError(message, self.place(cell))

    def note(self, cell: Cell, sentence: str) -> str:
        return f"{self.place(cell)}: {sentence}."


@dataclass
class Table:
    """A square of cells whose rows and columns are in one order.

    ``names`` are the corner cell and the title. ``doubt`` is set when the layout allowed another
    reading; it is raised unless the matrix turns out reciprocal, which confirms this one.
    """

    sheet: Sheet
    cells: list[Row]
    labels: list[str] | None = None
    names: tuple[str | None, str | None] = (None, None)
    notes: list[str] = field(default_factory=list)
    doubt: InputError | None = None
    is_pair_list: bool = False
    is_survey: bool = False


def _column_letters(column: int) -> str:
    """A for 1, Z for 26, AA for 27."""
    before, last = divmod(column - 1, 26)
    return (_column_letters(before) if before > 0 else "") + chr(ord("A") + last)


def filled(row: Iterable[Cell]) -> Row:
    return [cell for cell in row if cell.kind is not Kind.BLANK]


def count(row: Iterable[Cell], kind: Kind) -> int:
    return sum(1 for cell in row if cell.kind is kind)


def cell_at(row: Row, index: int) -> Cell:
    """A cell of a row that is not empty; past its end the cells are blank."""
    if index < len(row):
        return row[index]
    return Cell("", Kind.BLANK, row[-1].line, row[-1].column + index + 1 - len(row))


def used_columns(rows: Iterable[Row]) -> list[int]:
    return sorted({index for row in rows for index, cell in enumerate(row) if cell.text})


def require_cells(amount: int) -> None:
    limits.require(amount, limits.TABLE_CELLS, "the number of cells")


def listing(items: Sequence[str]) -> str:
    """``a, b and c``, cut short when there are many."""
    if len(items) > _LISTED + 1:
        items = [*items[:_LISTED], f"{len(items) - _LISTED:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"
