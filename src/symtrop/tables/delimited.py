"""Split text into cells: CSV, TSV, columns of spaces and Markdown."""

import csv
import re
from contextlib import suppress

from symtrop import limits
from symtrop.errors import InputError, LimitError
from symtrop.tables.cells import Cell, is_numeral, keyboard
from symtrop.tables.sheets import Form, Row, Sheet, require_cells

_WIDE = "  "
_SEPARATORS = ("\t", ";", "|", ",", _WIDE, " ")
_SAMPLE_LINES = 30
_SAMPLE_LENGTH = 1_000
_DECLARED = re.compile(r'"?sep=([^\w"])"?[,;\t ]*', re.IGNORECASE)
_COMMENT = re.compile(r" *+(?:[#%]++(?: |$)|//|```|~~~)")
_RUN_TOGETHER = re.compile(r"(?:^|[ ,;|])[-\d./]++[ ,;|]++[-\d./]++$")


def read_sheet(text: str, origin: str) -> Sheet:
    lines = list(enumerate(text.split("\n"), start=1))
    if declared := _DECLARED.fullmatch(lines[0][1]):
        separator, lines = declared[1], lines[1:]
    else:
        separator = _separator([line for _, line in lines if not _COMMENT.match(line)])
    form = Form.DELIMITED if separator.strip(" ") else Form.SPACED
    rows = _rows(_without_comments(lines, separator), separator, origin)
    return Sheet(origin, form, rows)


def _without_comments(lines: list[tuple[int, str]], separator: str) -> list[tuple[int, str]]:
    """Blank the comments, but for one that heads the columns, as ``numpy.savetxt`` writes it."""
    kept = []
    for (number, line), (_, below) in zip(lines, [*lines[1:], (0, "")], strict=False):
        if comment := _COMMENT.match(line):
            is_header = separator.strip(" ") and line.count(separator) == below.count(separator) > 0
            line = line[comment.end() :] if is_header and not _COMMENT.match(below) else ""
        kept.append((number, line))
    return kept


def _separator(lines: list[str]) -> str:
    """The first of the usual separators that divides most lines of numbers cleanly."""
    with_digits = [line for line in lines if re.search(r"\d", line)] or lines
    step = 1 + len(with_digits) // _SAMPLE_LINES
    sample = [line[:_SAMPLE_LENGTH] for line in with_digits[::step]]
    scores = {
        separator: sum(1 for line in sample if _divides(line, separator))
        for separator in _SEPARATORS
        if separator == " " or any(separator in line for line in sample)
    }
    best = max(scores.values())
    if scores.get(_WIDE, 0) < scores[" "] and not _has_long_labels(sample):
        scores.pop(_WIDE, None)
    return next((s for s, score in scores.items() if 2 * score > best), next(iter(scores)))


def _has_long_labels(lines: list[str]) -> bool:
    return any(re.match(r" *+[^\W\d]\S*+ \S++  ", line) for line in lines)


def _divides(line: str, separator: str) -> bool:
    cells: Row = []
    with suppress(csv.Error):
        fields = next(csv.reader([_prepared(line, separator)], _dialect(separator)))
        cells = [
            Cell.of(text, 0, 0) for text in fields[: -1 if len(line) == _SAMPLE_LENGTH else None]
        ]
    others = [cell.text for cell in cells if not is_numeral(keyboard(cell.text))]
    if separator == " " and any(re.search("[,;|]", text) for text in others):
        return False
    is_clean = not any(_RUN_TOGETHER.search(text) for text in others)
    return is_clean and len(cells) > 1 and any(cell.is_entry for cell in cells)


def _prepared(line: str, separator: str) -> str:
    if separator == _WIDE:
        return re.sub(r"\s{2,}|\t", "\t", line.strip())
    return " ".join(line.split()) if separator == " " else line


def _dialect(separator: str) -> type[csv.Dialect]:
    class Dialect(csv.excel):
        delimiter = "\t" if separator == _WIDE else separator
        skipinitialspace = True

    return Dialect


def _rows(lines: list[tuple[int, str]], separator: str, origin: str) -> list[Row]:
    dialect = _dialect(separator)
    texts = [_prepared(line, separator) + "\n" for _, line in lines]
    require_cells(sum(text.count(dialect.delimiter) + 1 for text in texts))
    # A quote that is never closed swallows the empty line that is added at the end.
    reader = csv.reader([*texts, "\n"], dialect)
    rows = []
    while (start := reader.line_num) < len(lines):
        number = lines[start][0]
        place = f"{origin}, line {number}"
        try:
            fields = next(reader)
        except csv.Error:  # The csv module has its own, higher limit on the length of a field.
            raise LimitError(
                f"the length of a cell passes the limit of {limits.CELL_CHARACTERS:,}; "
                "is a quotation mark left open?",
                place,
            ) from None
        if reader.line_num > len(lines):
            raise InputError("a quotation mark is never closed", place)
        rows.append([Cell.of(text, number, k) for k, text in enumerate(fields, start=1)])
    return rows
