"""Find the matrices and tabular environments of LaTeX text, and split them into cells."""

import re
from collections.abc import Iterator

from symtrop import limits
from symtrop.errors import InputError
from symtrop.notation.labels import MathLabel
from symtrop.tables.cells import Cell
from symtrop.tables.latex_labels import split_mathematics, with_letters
from symtrop.tables.sheets import Form, Row, Sheet, require_cells
from symtrop.terms.names import GREEK

BEGIN = re.compile(
    r"\\begin\s*+\{((?:[pbBvV]?(?:small|Nice)?[mM]atrix|array|tabular[xy]?|longtable)\*?)\}"
    r"|\\(k?bordermatrix|pmatrix|matrix)\s*+(?=\{)"
)
_COMMENT = re.compile(r"(\\.)|%.*")
_TOKEN = re.compile(r"\\\\\*?(?:\s*+\[[-\d. ]++[a-z]{2}\])?|\\(?:cr|tabularnewline)\b|\\.|[{}&]")
_RULE = re.compile(
    r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace|centering|bf|it|rm|bfseries"
    r"|boldmath)"
    r"(?![A-Za-z])(?:\[[^][]*+\])?|(?<!\\)\$"
    r"|\\(?:cline|cmidrule(?:\(\w*+\))?|rowcolor|cellcolor|[hv]?phantom|label|[hv]space)\{[^{}]*+\}"
)
_STYLE = re.compile(
    r"\\(?:text(?:bf|it|rm|sf|tt|sc)?|math(?:rm|bf|it|sf)|mbox|emph|bm|boldsymbol|num|caption)"
    r"\s*+\{((?:[^{}]|\{[^{}]*+\})*+)\}"
)
_SPAN = re.compile(r"\\multicolumn\s*+\{(\d{1,3})\}\s*+\{(?:[^{}]|\{[^{}]*+\})*+\}\s*+\{(.*)\}")
_NAME = re.compile(
    r"(?<![\w\\])([A-Za-z]\w*+(?:\{\w++\})?)[\s&]*+=[\s&]*+(?:\\left\s*+\\?.|[(\[])?\s*+$"
)
_LETTERS = re.compile(r"_\{[^{}]*+\}|\\[A-Za-z]++|([A-Za-z]{2,}+)")
_KEPT = ("$", r"\rm", r"\it", r"\bf")
"""What ``_RULE`` takes from an entry, but a label needs."""
_TEXT = re.compile(r"\||\\hline|\\midrule|\\text(?!style)|\\mbox")


def read_sheets(text: str, origin: str) -> list[Sheet]:
    """One sheet for each environment. Rows pasted without an environment make one sheet."""
    require_cells(text.count("&") + (text.count("\\") + text.count("{") + text.count("%")) // 4)
    text = _COMMENT.sub(lambda match: match[1] or "", text)
    sheets: list[Sheet] = []
    done, line = 0, 1
    while begin := BEGIN.search(text, done):
        limits.require(len(sheets) + 1, limits.TABLES, "the number of tables")
        line += text.count("\n", done, begin.start())
        start, done = _extent(text, begin, f"{origin}, line {line}")
        kind = begin[1] or begin[2]
        has_labels = kind.startswith(("tabular", "long")) or "border" in kind
        has_labels |= _TEXT.search(text, begin.end(), done) is not None
        name = _NAME.search(_STYLE.sub(r"\1", text[max(0, begin.start() - 80) : begin.start()]))
        first = line + text.count("\n", begin.start(), start)
        is_math_mode = not kind.startswith(("tabular", "long"))
        rows = list(_rows(text[start:done], first, has_labels, is_math_mode))
        form = Form.DELIMITED if has_labels else Form.MATRIX
        title = re.sub("[{}]", "", name[1]) if name else None
        sheets.append(Sheet(origin, form, rows, title, len(sheets) + 1))
        line += text.count("\n", begin.start(), done)
    return sheets or [Sheet(origin, Form.DELIMITED, list(_rows(text, 1, True, False)))]


def _extent(text: str, begin: re.Match[str], place: str) -> tuple[int, int]:
    """Where the cells of an environment start and end."""
    if begin[2]:
        return begin.end() + 1, _group_end(text, begin.end(), place) - 1
    start = _after(r"\s*+\[[tbclr]\]", text, begin.end())
    if begin[1].startswith(("array", "tabular", "long")):
        for _ in range(2 if begin[1][-1] in "*x" or begin[1] == "tabulary" else 1):
            start = _after(r"\s*+", text, start)
            if text.startswith("{", start):
                start = _group_end(text, start, place)
    end = re.compile(rf"\\end\s*+\{{{re.escape(begin[1])}\}}").search(text, start)
    if end is None:
        raise InputError(rf"\begin{{{begin[1]}}} has no \end{{{begin[1]}}}", place)
    return start, end.start()


def _after(pattern: str, text: str, start: int) -> int:
    match = re.compile(pattern).match(text, start)
    return match.end() if match else start


def _group_end(text: str, start: int, place: str) -> int:
    depth = 0
    for token in _TOKEN.finditer(text, start):
        if token[0] == "{":
            depth += 1
        elif token[0] == "}":
            depth -= 1
        if not depth:
            return token.end()
    raise InputError("the bracket { is never closed", place)


def _rows(body: str, line: int, has_labels: bool, is_math_mode: bool) -> Iterator[Row]:
    row: Row = []
    start = 0
    body += " \\\\"
    for token in _TOKEN.finditer(body):
        if token[0] != "&" and not token[0].startswith(("\\\\", r"\cr", r"\tab")):
            continue
        raw = body[start : token.start()]
        limits.require(len(raw), limits.CELL_CHARACTERS, f"the length of a cell on line {line}")
        own_line = line + raw.rstrip().count("\n")
        for text in _texts(raw, has_labels):
            cell = Cell.of(text, own_line, len(row) + 1)
            row.append(_with_source(cell, raw, is_math_mode) if has_labels else cell)
        require_cells(len(row))
        line += body.count("\n", start, token.end())
        start = token.end()
        if token[0] != "&":
            if any(cell.text for cell in row):
                yield row
            row = []


def _texts(raw: str, has_labels: bool) -> list[str]:
    """The cell without its rules and type styles, and a blank for each further column it spans."""
    text = " ".join(_RULE.sub(" ", raw).split())
    span = _SPAN.fullmatch(text)
    text = span[2] if span else text
    text = _words(text).strip()
    text = re.sub(r"^\{([^{}]*+)\}$", r"\1", text)
    if not has_labels:
        text = _LETTERS.sub(_product, text)
    return [text] + [""] * (int(span[1]) - 1 if span else 0)


def _words(text: str) -> str:
    """``text`` without type styles, and with the signs and letters that its commands stand for."""
    text = _STYLE.sub(r"\1", _STYLE.sub(r"\1", with_letters(text)))
    return re.sub(r"\\([&%#_$])", r"\1", text)


def _with_source(cell: Cell, raw: str, is_math_mode: bool) -> Cell:
    """``cell``, whose text remembers its mathematics if it may be a label."""
    if not cell.is_name:
        return cell
    source = _RULE.sub(lambda match: match[0] if match[0] in _KEPT else " ", raw)
    source = " ".join(source.split())
    if span := _SPAN.fullmatch(source):
        source = span[2]
    source = _STYLE.sub(lambda match: match[1] if "$" in match[1] else match[0], source)
    parts = split_mathematics(re.sub(r"^\{(\$[^$]*+\$)\}$", r"\1", source), is_math_mode)
    if len(parts) == 1:
        return cell
    readable = [_words(_RULE.sub("", part)).replace("{ ", "{") for part in parts]
    parts[::2] = readable[::2]
    text = " ".join("".join(readable).split()) or cell.text
    return cell._replace(text=MathLabel(text, parts))


def _product(match: re.Match[str]) -> str:
    """In mathematics ``ab`` is a product. Three letters or more are taken for a word."""
    is_product = match[1] and len(match[1]) == 2 and match[1] not in (*GREEK, "NA")
    return " ".join(match[1]) if is_product else match[0]
