"""Prepare ``.trop`` text for the grammar: plain characters, no comments, single statements."""

import re
from collections.abc import Iterator

from symtrop import decoding, files, limits
from symtrop.algebra.characters import plain
from symtrop.errors import InputError, located
from symtrop.language.syntax import place

_STRUCTURE = re.compile(r"[()\[\]{};]")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def read_source(path: files.PathLike, encoding: str | None) -> decoding.Decoded:
    """The text of a ``.trop`` file; ``-`` is standard input. Errors name the file."""
    with located(files.display_name(path)):
        return decoding.decode(files.read_bytes(path), encoding)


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
