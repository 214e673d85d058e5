"""Read matrices as MATLAB, Scilab, Julia, Python and Mathematica write them.

A script is never run. Its literals are read, and its other statements are left out with a note.
Whatever would change a literal, such as a transpose or a later assignment, is refused.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from symtrop.errors import InputError
from symtrop.tables.cells import Cell
from symtrop.tables.sheets import Form, Row, Sheet, counted, require_cells

_TOKEN = re.compile(
    r"""(?P<comment>^[ \t]*+%\{[ \t]*+$(?s:.*?)(?:^[ \t]*+%\}|\Z)|\#=(?s:.*?)(?:=\#|\Z)
        |/\*(?s:.*?)(?:\*/|\Z)|(?:\#|//|```|~~~|%(?!(?:inf|nan|pi|eps|e|[01])(?![\w.]))).*+)
    |(?P<space>[^\S\n]++|\.\.\.?(?:[ \t]*+(?:%|//).*+|[ \t]*+)\n)
    |(?P<sign>[][,;\n])
    |(?P<word>(?:Fraction|Rational)\(\ ?-?\d++\ ?,\ ?\d++\ ?\)|"[^"\n]*+"|(?<![])])'[^'\n]*+'
        |(?:\d\ ?//\ ?(?=\d)|/(?!/)|\.(?!\.\.?[ \t]*+\n)|[^][\s,;\#%/.]|%(?=inf\b))++|.\w*+)""",
    re.VERBOSE | re.MULTILINE,
)
_OPENING = re.compile(
    r"(?:^|;) *+(?:(?P<name>(?:const )?[\w.]++) *+(?::?=|<-)[^[\n]{0,40}+|- |[\w.{}]++\(?)?"
    r"\[[\s\[]{0,40}+(?:[-+−\d.\"'%#εϵ]|[\w.]++[,( ])",
    re.MULTILINE,
)
_BRACES = re.compile(r"^ *+(?:\w++ *+= *+)?\{\s*+\{", re.MULTILINE)
_HEAD = re.compile(
    r"(?:(?:const )?(?P<name>[\w.]++) ?(?::?=|<-|:) ?|- )?"
    r"(?:(?:\w++\.)*+(?P<call>(?i:(?:as)?array|(?:as)?matrix|mat|tensor|dataframe|sym|double"
    r"|maxplus|minplus|mp))\( ?|(?:Float|Int|Rational|Real|Any)[\w{}]*+)?"
)
_CALL_END = re.compile(r"(?:, ?(?:dtype ?= ?)?[\w.'\"]++ ?)?,? ?\)")
_ASSIGNMENT = re.compile(r"(?:^|[\s,])([\w.]++) ?(?:[(\[][^=]*+)?(?:\.?[-+*/^])?=(?!=)")
_INFINITY = re.compile(r"(?:%|(?:np|numpy|math)\.)inf|float\(['\"](-?)inf['\"]\)|oo")
_FRACTION = re.compile(r"(?:Fraction|Rational)\( ?(-?\d++) ?, ?(\d++) ?\)")
_CODE = re.compile(r"[=()\[]|^(?:import|from|using|clear|clc|close|format|end)\b")
_FOREIGN = re.compile(r"%|\bInf\b|\[\s*+\[|\{\s*+\{|\d//\d|\[[^][,;\n]*\w +[-\w][^][,]*+\]")
_NOT_RUN = "but a script is not run; write the matrix out"
_TARGET_LENGTH = 300


class _Token(NamedTuple):
    text: str
    line: int


@dataclass
class _Statement:
    """What stands before the first bracket, within it, and after it."""

    line: int
    head: str = ""
    body: list[_Token] = field(default_factory=list)
    tail: str = ""


def has_foreign_syntax(text: str) -> bool:
    """Is there a sign of these languages that a ``.trop`` file cannot hold?

    >>> has_foreign_syntax("A = [1 2; 3 4]"), has_foreign_syntax("A = [1, 2 a; 3, 4]  # 5%")
    (True, False)
    """
    return _FOREIGN.search(re.sub("#.*", "", text)) is not None


def read_sheet(text: str, origin: str) -> Sheet | None:
    """The literals, each under its name, or None if the text is not of this kind."""
    if _BRACES.search(text):
        text = text.replace("{", "[").replace("}", "]")
    openings = list(_OPENING.finditer(text))
    if not openings:
        return None
    require_cells(sum(map(text.count, ",;[")) + len(text.split()) // 2)
    statements = list(_statements(text))
    ends_in_bracket = any(last.body and last.tail in ("", ")") for last in statements[-1:])
    if not ends_in_bracket and not any(map(_has_rows, statements)):
        return None
    is_script = any(opening["name"] for opening in openings)
    return _sheet(statements, origin, is_script)


def _sheet(statements: list[_Statement], origin: str, is_script: bool) -> Sheet:
    sheet = Sheet(origin, Form.DELIMITED, [])
    names: set[str] = set()
    skipped = []
    for statement in statements:
        place = f"{origin}, line {statement.line}"
        if head := _literal_head(statement):
            if head["name"]:
                sheet.rows.append([Cell.of(head["name"], statement.line, 1)])
            sheet.rows.extend(_rows(statement.body, origin))
            if _has_rows(statement):
                names.add(head["name"] or "")
                sheet.rows.append([])
        elif changed := names.intersection(_assigned(statement)):
            raise InputError(f"this changes {min(changed)}, {_NOT_RUN}", place)
        elif _has_rows(statement):
            raise InputError(f"the matrix is part of a formula, {_NOT_RUN}", place)
        elif statement.body and not is_script:
            raise InputError("there is text beside the brackets of this row; remove it", place)
        elif statement.body or _CODE.search(statement.head) or _is_command(statement, is_script):
            skipped.append(place)
        else:
            words = statement.head.split("," if "," in statement.head else " ")
            sheet.rows.append([Cell.of(w, statement.line, k) for k, w in enumerate(words, 1)])
    if skipped:
        more = f" (likewise {counted(len(skipped) - 1, 'other')})" if len(skipped) > 1 else ""
        sheet.notes.append(f"{skipped[0]}: this statement is no matrix and is left out{more}.")
    return sheet


def _is_command(statement: _Statement, is_script: bool) -> bool:
    """In a script, ``hold on`` is a command, while ``North East`` may be a line of labels."""
    return is_script and statement.head[:1].islower()


def _assigned(statement: _Statement) -> list[str]:
    """The names that a statement assigns to, in whole or in part."""
    text = f"{statement.head}[]{statement.tail}" if statement.body else statement.head
    return _ASSIGNMENT.findall(text[:_TARGET_LENGTH])


def _literal_head(statement: _Statement) -> re.Match[str] | None:
    """The name and the constructor, if the statement is a literal and nothing more."""
    head = _HEAD.fullmatch(statement.head)
    if head is None or not statement.body:
        return None
    is_whole = _CALL_END.fullmatch(statement.tail) if head["call"] else not statement.tail
    return head if is_whole else None


def _has_rows(statement: _Statement) -> bool:
    return any(token.text in ("[", ";", "\n") for token in statement.body[1:])


def _tokens(text: str) -> Iterator[_Token]:
    line = 1
    for match in _TOKEN.finditer(text + "\n"):
        yield _Token(match[0] if match.lastgroup in ("sign", "word") else " ", line)
        line += match[0].count("\n")


def _statements(text: str) -> Iterator[_Statement]:
    """A statement ends at a semicolon or a line end, outside its brackets."""
    before: list[_Token] = []
    body: list[_Token] = []
    after: list[_Token] = []
    depth = 0
    for token in _tokens(text):
        if token.text == "[" and body and not depth and len(after) < 4 and _joined(after) == ",":
            body += [*after, token]  # Rows with no brackets around them all.
            after, depth = [], 1
        elif depth or (token.text == "[" and not body):
            body.append(token)
            if token.text == "[":
                depth += 1
            elif token.text == "]":
                depth -= 1
        elif token.text not in (";", "\n"):
            (after if body else before).append(token)
        elif token.text == "\n" and _goes_on(before, body, after):
            continue
        else:
            head, tail = _joined(before), _joined(after).rstrip(", ")
            if head or body:
                head += " " if body and head == "-" else ""
                yield _Statement((before or body)[0].line, head, body, tail)
            before, body, after = [], [], []
    if body:
        yield _Statement(body[0].line, _joined(before), body, _joined(after))


def _goes_on(before: list[_Token], body: list[_Token], after: list[_Token]) -> bool:
    """Does ``np.array(`` or ``A =`` go on in the next line?"""
    last = next((token.text for token in reversed(before[-3:]) if token.text != " "), "")
    if last.endswith("("):
        return not any(token.text.endswith(")") for token in after[-3:])
    return last.endswith("=") and not body


def _joined(tokens: list[_Token]) -> str:
    return " ".join("".join(token.text for token in tokens).split())


def _rows(body: list[_Token], origin: str) -> Iterator[Row]:
    """Nested lists give one row each. Otherwise a semicolon or a line end divides the rows."""
    signs = [token for token in body if token.text != " "]
    texts = [token.text for token in signs]
    if texts.count("[") != texts.count("]"):
        raise InputError("the bracket [ is never closed", f"{origin}, line {body[0].line}")
    for token, following in zip(signs, texts[1:], strict=False):
        if (token.text, following) == ("]", "[") and "," in texts:
            raise InputError(
                "lists side by side may be rows or, as in Julia, columns; put commas between rows",
                f"{origin}, line {token.line}",
            )
    for token in signs:
        if "%" in token.text and "%" in _plain(token.text) and token.text[0] not in "\"'":
            message = f"{token.text[:40]!r} is not a number; write the entry out"
            raise InputError(message, f"{origin}, line {token.line}")
    is_nested = "[" in texts[1:]
    row: list[_Token] = []
    previous = ""
    for token in body:
        is_filled = any(part.text not in (" ", ",") for part in row) if token.text in "[]" else True
        if is_filled and (token.text == "[" or token.text == previous == "]"):
            message = "a row holds a list in brackets; write each entry as one number, as 1/3"
            raise InputError(message, f"{origin}, line {token.line}")
        if token.text in ("[", "]", ";") or (token.text == "\n" and not is_nested):
            if cells := _cells(row):
                yield cells
            elif token.text == previous == "]":
                yield []
            row, previous = [], token.text
        else:
            row.append(token._replace(text=" ") if token.text == "\n" else token)


def _cells(row: list[_Token]) -> Row:
    """Commas divide the entries of a row that has any, and otherwise spaces do."""
    words = [token for token in row if token.text not in (" ", ",")]
    if not words:
        return []
    text = " ".join("".join(_plain(token.text) for token in row).split()).strip(", ")
    text = re.sub(r" ?\.?//? ?", "/", text)
    fields = re.findall(r"""((?:"[^"]*+"|'[^']*+'|[^,])*+),""", text + ",")
    if len(fields) == 1:
        fields = re.findall(r"""(?:"[^"]*+"|'[^']*+'|\S)++""", text)
    return [Cell.of(entry, words[0].line, k) for k, entry in enumerate(fields, start=1)]


@lru_cache(maxsize=4096)
def _plain(word: str) -> str:
    """``-%inf`` as ``-inf``, and ``Fraction(1, 3)`` as ``1/3``."""
    unsigned = word.lstrip("+-")
    sign = word.removesuffix(unsigned)
    if infinity := _INFINITY.fullmatch(unsigned):
        return f"{sign}{infinity[1] or ''}inf"
    if fraction := _FRACTION.fullmatch(unsigned):
        return f"{sign}{fraction[1]}/{fraction[2]}"
    return word
