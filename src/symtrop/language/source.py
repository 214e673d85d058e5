"""Prepare ``.trop`` text for the grammar: plain characters, no comments, single statements."""

import re
import unicodedata
from collections.abc import Iterator

from symtrop import limits
from symtrop.algebra.names import SPELLED
from symtrop.errors import InputError, located
from symtrop.language.syntax import place

_SIGNS = {
    "−‐‑‒–—﹣": "-",
    "×⊗·⋅∙∗⋆": "*",
    "⊕": "+",
    "⁄∕÷": "/",
    "≤⩽≦⪯": "<=",
    "≥⩾≧⪰": ">=",
    "≺": "<",
    "≻": ">",
    "ˆ": "^",
    "…": "..",
    "∞": "inf",
    "𝟙": " one ",
    "𝟘": " zero ",
    "∧": " and ",
    "∨": " or ",
    "⇒⟹": " implies ",
    "⇔⟺": " iff ",
    "ᵀ⊤": "^T ",
    "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad": "",
}
_PLAIN = {character: text for characters, text in _SIGNS.items() for character in characters}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_SPECIAL = re.compile(rf"(⁻?[{_SUPERSCRIPTS}]+|⁻)|([₀-₉]+)|[^\x00-\x7f]")
_GREEK = re.compile(f"[{''.join(SPELLED)}]")
_STRUCTURE = re.compile(r"[()\[\]{};]")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def plain(text: str) -> str:
    """``text`` with the characters of a paste from a PDF in their keyboard form."""
    return _GREEK.sub(_spell, _SPECIAL.sub(_keyboard, text))


def _keyboard(match: re.Match[str]) -> str:
    found = match[0]
    folded = unicodedata.normalize("NFKC", found)
    if match[1]:
        return "^" + folded.replace("−", "-") + " "
    if match[2]:
        return "_" + folded
    if found in _PLAIN or found.isspace():
        return _PLAIN.get(found, " ")
    kind = unicodedata.decomposition(found).partition(" ")[0]
    if kind == "<fraction>" and not _before(match, 4).rstrip()[-1:].isdigit():
        return f" ({folded.replace('⁄', '/')})"
    is_ligature = kind == "<compat>" and folded.isalpha()
    return folded if is_ligature or kind in ("<font>", "<wide>") else found


def _before(match: re.Match[str], count: int) -> str:
    return match.string[max(0, match.start() - count) : match.start()]


def _spell(match: re.Match[str]) -> str:
    """A Greek letter is a whole name, so ``αA`` is a product."""
    before, after = _before(match, 1), match.string[match.end() : match.end() + 1]
    return " " * before.isalnum() + SPELLED[match[0]] + " " * after.isalpha()


def statements(text: str, origin: str) -> Iterator[tuple[int, str]]:
    """The first line and the text of each statement, with its line ends kept."""
    lines = [plain(line.partition("#")[0]).rstrip() for line in re.split(r"\r\n|[\r\n]", text)]
    margin = _margin(lines)
    opened: list[tuple[str, int]] = []
    parts: list[str] = []
    start = 1
    for number, line in enumerate(lines, start=1):
        if line and not opened and _indent(line) <= margin:
            yield start, "\n".join(parts)
            start, parts = number, []
        at = 0
        for match in _STRUCTURE.finditer(line):
            if match[0] != ";":
                with located(place(origin, number)):
                    _follow(match[0], opened, number)
            elif not opened:
                yield start, "\n".join([*parts, line[at : match.start()]])
                start, parts, at = number, [], match.end()
        parts.append(line[at:])
    if opened:
        raise InputError(
            f"the bracket {opened[-1][0]} is never closed", place(origin, opened[-1][1])
        )
    yield start, "\n".join(parts)


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _margin(lines: list[str]) -> int:
    """The indent of the first statement: a text that is indented as a whole reads the same."""
    return next((_indent(line) for line in lines if line), 0)


def _follow(bracket: str, opened: list[tuple[str, int]], line: int) -> None:
    if bracket in _CLOSING:
        opened.append((bracket, line))
        limits.require(len(opened), limits.NESTING, "the depth of nested brackets")
    elif not opened:
        raise InputError(f"the bracket {bracket} closes nothing")
    elif _CLOSING[(last := opened.pop())[0]] != bracket:
        raise InputError(f"the bracket {bracket} does not match the {last[0]} on line {last[1]}")
