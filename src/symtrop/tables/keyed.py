"""Read the matrices of a JSON document that keeps them under keys."""

import json
import re
from collections.abc import Iterator
from typing import Any

from symtrop import limits
from symtrop.errors import InputError
from symtrop.tables.cells import Cell
from symtrop.tables.sheets import Form, Sheet, listing, require_cells

_START = re.compile(r"""\s*+(?:\[\s*+)?\{\s*+["'(}]""")
_REMARK = re.compile(r"^[ \t]*+(?://|#|```).*+", re.MULTILINE)
_LABEL_KEYS = re.compile(r"(?i)label|name|alternative|criteri|item|option|column|header")
_ADVICE = 'give each matrix as a list of rows, as in {"price": [[1, 3], ["1/3", 1]]}'


class _Number(str):
    """A JSON number with its digits as they were written."""


def is_keyed(text: str) -> bool:
    return _START.match(_REMARK.sub("", text)) is not None and ":" in text


def read_sheets(text: str, origin: str) -> list[Sheet]:
    """One sheet for each list of rows, named by its key, with the labels that stand beside it."""
    require_cells(text.count(",") + text.count("["))
    try:
        document = json.loads(
            _REMARK.sub("", text),
            parse_float=_Number,
            parse_int=_Number,
            parse_constant=_Number,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is a Python dictionary or faulty JSON ({error.msg.lower()}); {_ADVICE}",
            f"{origin}, line {error.lineno}, column {error.colno}",
        ) from None
    except RecursionError:
        raise InputError(f"this JSON is nested too deeply; {_ADVICE}") from None
    sheets: list[Sheet] = []
    used: set[int] = set()
    for path, rows, parents in _matrices(document, (), ()):
        limits.require(len(sheets) + 1, limits.TABLES, "the number of tables")
        used.add(id(rows))
        name = _name(path, parents, used)
        cells = _labelled(rows, parents, used)
        place = f"{origin}, key {'.'.join(path)!r}"
        sheets.append(Sheet(place, Form.KEYED, cells, name))
    if not sheets:
        # Objects within objects are rows to some programs and columns to others, such as pandas.
        raise InputError(f"this is JSON that holds no list of rows; {_ADVICE}")
    if unused := [repr(key) for key in dict.fromkeys(_unused(document, "", used))]:
        sheets[0].notes.append(f"{origin}: these keys are left out: {listing(unused)}.")
    return sheets


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {key[:40]!r} is repeated in one JSON object; keep one")
        found[key] = value
    return found


def _is_flat(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(part, list | dict) for part in value)


def _matrices(
    value: Any, path: tuple[str, ...], parents: tuple[dict[str, Any], ...]
) -> Iterator[tuple[tuple[str, ...], list[list[Any]], tuple[dict[str, Any], ...]]]:
    """Each list of rows, with the keys that lead to it and the objects around it, nearest first."""
    limits.require(len(path), limits.NESTING, "the nesting of the JSON")
    if isinstance(value, dict):
        for key, part in value.items():
            yield from _matrices(part, (*path, key), (value, *parents))
    elif isinstance(value, list) and value and all(map(_is_flat, value)):
        yield path, value, parents
    elif isinstance(value, list):
        for number, part in enumerate(value, start=1):
            yield from _matrices(part, (*path, str(number)), parents)


def _name(path: tuple[str, ...], parents: tuple[dict[str, Any], ...], used: set[int]) -> str:
    """The name beside the matrix, or else the last key that says more than ``matrix``."""
    for key in ("name", "criterion"):
        if type(name := parents[0].get(key)) is str and path[-1] in parents[0]:
            used.add(id(name))
            return name
    telling = [key for key in path if key.lower() not in ("matrix", "table", "data", "values")]
    return (telling or path)[-1]


def _labelled(
    rows: list[list[Any]], parents: tuple[dict[str, Any], ...], used: set[int]
) -> list[list[Cell]]:
    """The cells, under the nearest list of labels of their number, if there is just one."""
    header: list[Any] = []
    sides: list[list[Any]] = [[] for _ in rows]
    for parent in parents:
        lists = {k: v for k, v in parent.items() if _is_flat(v) and len(v) == len(rows)}
        if "index" in lists and "columns" in lists:  # As pandas writes with orient="split".
            header, sides = ["", *lists["columns"]], [[label] for label in lists["index"]]
            used.update((id(lists["index"]), id(lists["columns"])))
            break
        candidates = [labels for key, labels in lists.items() if _LABEL_KEYS.search(key)]
        if len(candidates) == 1 and all(len(row) == len(rows) for row in rows):
            header, sides = ["", *candidates[0]], [[label] for label in candidates[0]]
            used.add(id(candidates[0]))
        if candidates:
            break
    lines = [header, *([*side, *row] for side, row in zip(sides, rows, strict=True))]
    first = 0 if header else 1
    return [
        [Cell.of("" if part is None else str(part), i, j) for j, part in enumerate(line, first)]
        for i, line in enumerate(lines)
    ]


def _unused(value: Any, key: str, used: set[int]) -> Iterator[str]:
    if id(value) in used:
        return
    if isinstance(value, dict):
        for own, part in value.items():
            yield from _unused(part, own, used)
    elif isinstance(value, list) and not _is_flat(value):
        for part in value:
            yield from _unused(part, key, used)
    else:
        yield key
