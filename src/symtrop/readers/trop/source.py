"""Prepare ``.trop`` text for the grammar: plain characters, no comments, single statements."""

import re
from collections.abc import Iterator

from symtrop import decoding, files, limits
from symtrop.errors import InputError, located
from symtrop.readers.characters import plain
from symtrop.terms.term import place

_STRUCTURE = re.compile(r"[()\[\]{};]")
_KEPT = "ε𝟎𝟏"
"""What these stand for depends on the semifield."""
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def read_source(path: files.PathLike, encoding: str | None) -> decoding.Decoded:
    """The text of a ``.trop`` file; ``-`` is standard input. Errors name the file."""
    with located(files.display_name(path)):
        return decoding.decode(files.read_bytes(path), encoding)


def statements(text: str, origin: str) -> Iterator[tuple[int, int, str]]:
    """Each statement's first line, the length of what precedes it there, and its text."""
    lines = re.split(r"\r\n|[\r\n]", text)
    lines = [plain(line.partition("#")[0], _KEPT).rstrip() for line in lines]
    margin = _margin(lines)
    opened: list[tuple[str, int]] = []
    parts: list[str] = []
    start = 1, 0
    for number, line in enumerate(lines, start=1):
        if line and not opened and _indent(line) <= margin:
            yield *start, "\n".join(parts)
            start, parts = (number, 0), []
        at = 0
        for match in _STRUCTURE.finditer(line):
            if match[0] != ";":
                with located(place(origin, number)):
                    _follow(match[0], opened, number)
            elif not opened:
                yield *start, "\n".join([*parts, line[at : match.start()]])
                start, parts, at = (number, match.end()), [], match.end()
        parts.append(line[at:])
    if opened:
        raise InputError(
            f"the bracket {opened[-1][0]} is never closed", place(origin, opened[-1][1])
        )
    yield *start, "\n".join(parts)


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
