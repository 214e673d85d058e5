"""Read a survey: a column for each pair, such as ``P vs Q``, and a row for each respondent."""

import re
from typing import NamedTuple

from symtrop import limits
from symtrop.tables.blocks import Block
from symtrop.tables.cells import Cell, Kind
from symtrop.tables.labels import key
from symtrop.tables.pairs import table_of_pairs
from symtrop.tables.sheets import Row, Sheet, Table, cell_at, count, filled, used_columns

_VERSUS = re.compile(r"(?i)[ _.-](?:vs?|versus|over|against|compared (?:to|with))\.?[ _.-]")
_JOINER = re.compile(r" (?:to|x|or) |[-–/:>_×]")
_CRITERION = re.compile(r"(?i)[ _](?:wrt|w\.r\.t\.|with respect to)[ _]")
_HEADING_LENGTH = 300


class _Question(NamedTuple):
    first: Cell
    second: Cell
    criterion: str


def read_survey(sheet: Sheet, block: Block) -> list[Table]:
    """A table for each respondent and criterion, or none if the block is not a survey.

    The pairs may also run down a column, with the respondents across.
    """
    if block.header is not None:
        return []
    rows = [*block.above[-1:], *block.body]
    is_unanswered = not any(count(row, Kind.NUMBER) for row in rows)
    if is_unanswered and len(_split(rows[0], _VERSUS)) > 1:
        raise sheet.error(filled(rows[0])[0], "this survey has no answers that are numbers")
    columns = [[cell_at(row, k) for row in rows] for k in used_columns(rows)[: limits.SIZE]]
    for lines in (rows, columns):
        for start, headings in enumerate(lines[:2]):
            answers = [line for line in lines[start + 1 :] if count(line, Kind.NUMBER)]
            if answers and (questions := _questions(headings, answers)):
                return _tables(sheet, questions, answers)
    return []


def _questions(headings: Row, answers: list[Row]) -> dict[int, _Question]:
    """The pairs that the headings name, by their position.

    ``A-B`` may be a route, and ``Cost over time`` a criterion. So the headings must hold every
    pair of their names, or else join them by ``vs`` and repeat some. Answers with the diagonal of
    a matrix are a survey only if both signs are there.
    """
    for joiner in (_VERSUS, _JOINER):
        found = _split(headings, joiner)
        kinds = {cell_at(line, k).kind for line in answers for k in found}
        if len(found) < 2 or Kind.NUMBER not in kinds:
            continue
        pairs = {frozenset(key(cell.text) for cell in question[:2]) for question in found.values()}
        size = len(frozenset().union(*pairs))
        is_complete = len(pairs) == size * (size - 1) // 2
        diagonal = {cell_at(line, k).text for line, k in zip(answers, found, strict=False)}
        has_diagonal = len(answers) == len(found) and len(diagonal) == 1
        if joiner is _VERSUS:
            if is_complete or (size < 2 * len(found) and not has_diagonal):
                return found
        elif is_complete and size > 2 and not has_diagonal and Kind.SYMBOL not in kinds:
            return found
    return {}


def _split(headings: Row, joiner: re.Pattern[str]) -> dict[int, _Question]:
    found = {}
    for k, cell in enumerate(headings):
        if cell.is_name and len(cell.text) <= _HEADING_LENGTH:
            pair, *criterion = _CRITERION.split(cell.text, maxsplit=1)
            sides = [Cell.of(side, cell.line, cell.column) for side in joiner.split(pair)]
            is_entry = joiner is _JOINER and count(sides, Kind.NUMBER) > 0  # Such as 1/a.
            if len(filled(sides)) == len(sides) == 2 and not is_entry:
                found[k] = _Question(sides[0], sides[1], "".join(criterion))
    return found


def _tables(sheet: Sheet, questions: dict[int, _Question], answers: list[Row]) -> list[Table]:
    tables = []
    for number, line in enumerate(answers, start=1):
        own = [cell.text for k, cell in enumerate(line) if cell.is_name and k not in questions]
        respondent = own[0] if own else f"respondent {number}"
        parts: dict[str, list[Row]] = {}
        for k, (first, second, criterion) in questions.items():
            parts.setdefault(criterion, []).append([first, second, cell_at(line, k)])
        for criterion, triples in parts.items():
            if len(answers) > 1:
                name = f"{respondent}, {criterion}" if criterion else respondent
            else:
                name = criterion
            tables.append(table_of_pairs(sheet, triples, (name or None, None), is_survey=True))
            limits.require(len(tables), limits.TABLES, "the number of tables")
    return tables
