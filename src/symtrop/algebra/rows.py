"""Build the rows of a matrix: from what users pass, or from a name and a structure."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import chain, starmap
from numbers import Integral
from typing import Any, NamedTuple

from symtrop import limits
from symtrop.algebra import containers, sympy_bridge
from symtrop.algebra.abbreviated import Abbreviated
from symtrop.algebra.coercion import from_number
from symtrop.algebra.expression import Expression, scalar
from symtrop.errors import InputError, SymtropError
from symtrop.exact.constant import Radical
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.solvers.network import Layer
from symtrop.terms.names import entry_name, symbol_name
from symtrop.terms.program import require_structure
from symtrop.terms.term import ragged

Rows = tuple[tuple[Expression, ...], ...]
_EXACT = (int, Fraction)
_LISTS = (list, tuple)
_SAMPLE = 200
_PLAIN = frozenset((*_EXACT, float, str, Expression))


class Deferred(NamedTuple):
    """The rows that ``build`` will give, if they are ever read."""

    shape: tuple[int, int]
    semifield: Semifield
    build: Callable[[], Iterable[Iterable[Expression]]]


def of_numbers(layer: Layer, field: Semifield) -> Deferred:
    """The rows for stored constants. Entries that share a constant share an expression."""

    def build() -> list[list[Expression]]:
        distinct = {id(x): x for row in layer for x in row}
        made = {key: Expression.of_constant(x, field) for key, x in distinct.items()}
        return [[made[id(x)] for x in row] for row in layer]

    return Deferred((len(layer), len(layer[0])), field, build)


def positive_fractions(entries: Any) -> Layer | None:
    """The usual input, as constants of max-times: lists of equally many positive fractions.

    Anything else gives None, and is left to ``read``.
    """
    if type(entries) not in _LISTS or not 0 < len(entries) <= limits.SIZE:
        return None
    rows = [row if type(row) in _LISTS else [row] for row in entries]
    widths = set(map(len, rows))
    if len(widths) > 1 or not 0 < min(widths) <= limits.SIZE:
        return None
    flat = list(chain.from_iterable(rows))
    if not set(map(type, flat)).issubset(_EXACT):
        return None
    ratios = [x.as_integer_ratio() for x in flat]
    if min(ratios)[0] <= 0:
        return None
    distinct = set(ratios[:_SAMPLE])
    if 2 * len(distinct) > min(len(ratios), _SAMPLE):
        constants = list(starmap(Radical, ratios))
    else:  # Equal entries share a constant, and so its logarithm.
        shared = {ratio: Radical(*ratio) for ratio in distinct.union(ratios)}
        constants = list(map(shared.__getitem__, ratios))
    width = len(rows[0])
    return [constants[start : start + width] for start in range(0, len(flat), width)]


def require_shape(rows: int, columns: int) -> None:
    for size in (rows, columns):
        if not isinstance(size, Integral) or size < 1:
            raise InputError(f"a size must be a whole number from 1 up, not {size!r}")
        limits.require(int(size), limits.SIZE, f"the size {int(size):,}")


def read(entries: Any, semifield: Semifield | str | None) -> Rows:
    """Nested lists, a flat list (a column), an array, a frame or a SymPy matrix, checked."""
    if not containers.is_list(entries) and not containers.is_array(entries):
        raise InputError(f"a matrix is a list of rows, not {entries!r}")
    rows = [_row(row) for row in containers.listed(entries, "a matrix")]
    if not rows or not rows[0]:
        raise InputError("a matrix needs at least one entry")
    require_shape(len(rows), len(rows[0]))
    for i, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise ragged(i, len(row), len(rows[0]))
    others = (x for row in rows for x in row if type(x) not in _PLAIN)
    sympy_bridge.require_distinct(filter(sympy_bridge.is_sympy, others))
    found = (x.semifield for row in rows for x in row if type(x) in (Expression, Abbreviated))
    field = Semifield.of(semifield or next(found, MAX_TIMES))
    lines: list[list[Expression]] = []
    seen: dict[tuple[int, int], Expression] = {}  # Equal entries then share their logarithm.
    try:
        for row in rows:
            lines.append(line := [])
            for x in row:
                if type(x) not in _EXACT:
                    line.append(scalar(x, field))
                elif (known := seen.get(key := x.as_integer_ratio())) is not None:
                    line.append(known)
                else:
                    line.append(seen.setdefault(key, from_number(x, field)))
    except SymtropError as error:
        error.place = f"entry ({len(lines)}, {len(lines[-1]) + 1})"
        raise
    return tuple(map(tuple, lines))


def generic(name: str, rows: int, columns: int, structure: str | None, field: Semifield) -> Rows:
    require_shape(rows, columns)
    require_structure(structure, rows, columns)
    stem, size = symbol_name(name), max(rows, columns)

    def entry(i: int, j: int) -> Expression:
        if i > j and structure in ("upper", "diagonal"):
            return Expression.zero(field)
        if i < j and structure in ("lower", "diagonal"):
            return Expression.zero(field)
        if structure == "reciprocal" and i >= j:
            return Expression.one(field) if i == j else entry(j, i).inv()
        if structure == "symmetric" and i > j:
            return entry(j, i)
        return Expression.symbol(entry_name(stem, (i + 1, j + 1), size), field)

    return tuple(tuple(entry(i, j) for j in range(columns)) for i in range(rows))


def generic_vector(name: str, size: int, field: Semifield) -> Rows:
    require_shape(size, 1)
    names = (entry_name(symbol_name(name), (i + 1,), size) for i in range(size))
    return tuple((Expression.symbol(entry, field),) for entry in names)


def _row(value: Any) -> list[Any]:
    """One item of a list of rows. A scalar is a row of one entry."""
    if type(value) in _PLAIN or not (containers.is_list(value) or containers.is_array(value)):
        return [value]
    shape: tuple[int, ...] = getattr(value, "shape", ())
    if len(shape) == 2 and shape[0] != 1:
        raise InputError("a {}x{} matrix cannot be a row of another".format(*shape))
    items = containers.listed(value, "a row")
    return list(items[0]) if len(shape) == 2 and containers.is_array(value) else items
