"""Read a list of pairs: two alternatives and the number of times the first is preferred."""

import re
from itertools import combinations

from symtrop.tables.blocks import PAIR_COLUMNS, Block
from symtrop.tables.cells import Cell, Kind
from symtrop.tables.labels import is_summary, key
from symtrop.tables.sheets import Row, Sheet, Table, cell_at, count, filled, listing, used_columns
from symtrop.tables.squares import require_size

_HEADINGS = re.compile(
    r"i j|first second|from to|row col(?:umn)?|left right|source target|winner loser"
)
_OPERATOR = re.compile(r"[/^\\*]|_\{?\d\d")


def read_pairs(sheet: Sheet, block: Block) -> list[Table]:
    """A table for each criterion in the list, or none if the block is not a list of pairs."""
    if block.header is not None or len(used_columns(block.body)) > PAIR_COLUMNS:
        return []
    header, rows = _header_and_pairs(block)
    columns = {k: [cell_at(row, k) for row in rows] for k in used_columns(rows)}
    names = {k: cell_at(header, k).text if header else "" for k in columns}
    sides = _sides(sheet, columns, names) if len(columns) > 2 else None
    if sides is None:
        return []
    others = [k for k in columns if k not in sides]
    values = [k for k in others if any(cell.is_entry for cell in columns[k])]
    groups = next((k for k in others if key(names[k]).startswith("criteri")), None)
    values = [k for k in values if k != groups]
    if not 1 <= len(values) <= 2 or (len(values) == 2 and header is None):
        return []
    first, second = sides
    if _is_reversed(names, sides):
        first, second = second, first
    parts: dict[str, list[Row]] = {}
    for row in rows:
        parts.setdefault("" if groups is None else cell_at(row, groups).text, []).append(row)
    return [
        table_of_pairs(
            sheet,
            [[cell_at(row, first), cell_at(row, second), cell_at(row, k)] for row in part],
            (name or (names[k] if len(values) > 1 else None), block.title),
        )
        for name, part in parts.items()
        for k in values
    ]


def _header_and_pairs(block: Block) -> tuple[Row | None, list[Row]]:
    """Headings such as ``i, j, a`` look like symbols, and a row of totals is no pair."""
    rows = block.body
    header = next((row for row in reversed(block.above) if len(filled(row)) > 2), None)
    has_numbers = [count(row, Kind.NUMBER) > 0 for row in rows]
    if len(rows) > 1 and not has_numbers[0] and all(has_numbers[1:]):
        is_symbolic_pair = {key(c.text) for c in rows[0]} & {key(c.text) for c in rows[1]} - {""}
        header, rows = (header, rows) if is_symbolic_pair else (rows[0], rows[1:])
    last = filled(rows[-1])
    is_total = is_summary(last[0]) and len(last) < len(filled(rows[0]))
    return header, rows[:-1] if is_total else rows


def _is_reversed(names: dict[int, str], sides: tuple[int, int]) -> bool:
    """Do the headings put the second alternative before the first, as ``B, A`` or ``j, i`` do?"""
    left, right = (key(names[k]) for k in sides)
    is_numbered = left[:-1] == right[:-1] and left[-1:] + right[-1:] in ("21", "ba")
    return is_numbered or _HEADINGS.fullmatch(f"{right} {left}") is not None


def _sides(sheet: Sheet, columns: dict[int, Row], names: dict[int, str]) -> tuple[int, int] | None:
    """The two columns that name the alternatives."""
    for p, q in combinations(columns, 2):
        headings = key(names[p]), key(names[q])
        if any(_HEADINGS.fullmatch(" ".join(order)) for order in (headings, headings[::-1])):
            return p, q
    size = len(next(iter(columns.values())))
    named = [k for k, cells in columns.items() if all(map(_is_label, cells))]
    for p, q in combinations(named, 2):
        left, right = ({key(cell.text) for cell in columns[k]} for k in (p, q))
        are_words = count(columns[p] + columns[q], Kind.WORD) > size
        is_matrix = size == len(named) == len(columns) < len(left | right) and not are_words
        is_list = len(columns) == 3 and (are_words or size == 1 or len(left) < size)
        if (left & right or is_list) and not is_matrix:
            return p, q
    p, q = list(columns)[:2]
    if len(columns) == 3 and _are_index_pairs(columns[p], columns[q]):
        if size > 3:
            return p, q
        raise sheet.error(
            columns[p][0],
            "the table is ambiguous: it may be a 3x3 matrix or a list of numbered pairs; head a "
            "list with the line i,j,value, or give a matrix labels for its rows and columns",
        )
    return None


def _is_label(cell: Cell) -> bool:
    return cell.kind is Kind.WORD or (cell.kind is Kind.SYMBOL and not _OPERATOR.search(cell.text))


def _are_index_pairs(left: Row, right: Row) -> bool:
    """Do two columns hold every pair of the numbers from 0 or 1 up to some n?"""
    texts = {cell.text for cell in left + right}
    size = len(texts)
    pairs = {frozenset((a.text, b.text)) for a, b in zip(left, right, strict=True)}
    is_range = any(texts == {str(k + start) for k in range(size)} for start in (0, 1))
    is_whole = sum(1 for pair in pairs if len(pair) == 2) == size * (size - 1) // 2
    return is_range and is_whole and len(left) > 2 and (size > 2 or len(left) == len(texts) ** 2)


def table_of_pairs(
    sheet: Sheet, triples: list[Row], names: tuple[str | None, str | None], is_survey: bool = False
) -> Table:
    """The table for cells that give, three at a time, two alternatives and a value."""
    labels: dict[str, str] = {}
    given: dict[tuple[str, str], Cell] = {}
    for first, second, value in triples:
        for cell in (first, second, value):
            if cell.kind is Kind.BLANK:
                raise sheet.error(cell, "the cell is empty; a pair has two names and a value")
        pair = key(first.text), key(second.text)
        labels.setdefault(pair[0], first.text)
        labels.setdefault(pair[1], second.text)
        earlier = given.setdefault(pair, value)
        if earlier.text != value.text:
            raise sheet.error(
                value,
                f"{first.quoted} is compared with {second.quoted} twice: {value.quoted} here and "
                f"{earlier.quoted} at {sheet.where(earlier)}; keep one of them",
            )
    require_size(sheet, len(labels))
    order = list(labels)
    if all(name.isdigit() for name in order):
        order.sort(key=lambda name: (len(name), name))
    start = triples[0][0]
    missing = [
        f"{labels[a]!r} with {labels[b]!r}"
        for a, b in combinations(order, 2)
        if (a, b) not in given and (b, a) not in given
    ]
    if missing:
        raise sheet.error(
            start,
            f"the list of pairs does not compare {listing(missing)}; check the spelling of the "
            "names, and add each missing pair, with the zero as its value if it is unknown",
        )
    blank = start._replace(text="", kind=Kind.BLANK)
    cells = [[given.get((a, b), blank) for b in order] for a in order]
    first, second, value = triples[0]
    form = "survey with a table for each respondent" if is_survey else "list of pairs"
    note = sheet.note(
        value if is_survey else start,
        f"the table is read as a {form}, so {first.quoted} is preferred to "
        f"{second.quoted} by {value.text[:40]}",
    )
    ordered = [labels[name] for name in order]
    return Table(sheet, cells, ordered, names, [note], is_pair_list=True, is_survey=is_survey)
