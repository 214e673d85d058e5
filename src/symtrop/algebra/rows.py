"""Build the rows of a matrix: from what users pass, or from a name and a structure."""

from fractions import Fraction
from numbers import Integral
from typing import Any

from symtrop import limits
from symtrop.algebra import containers, sympy_bridge
from symtrop.algebra.abbreviated import Abbreviated
from symtrop.algebra.coercion import from_number
from symtrop.algebra.expression import Expression, scalar
from symtrop.errors import InputError, SymtropError
from symtrop.exact.constant import Radical
from symtrop.exact.monomial import ONE
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.terms.names import entry_name, symbol_name
from symtrop.terms.program import require_structure
from symtrop.terms.term import ragged

Rows = tuple[tuple[Expression, ...], ...]
_EXACT = (int, Fraction)
_PLAIN = frozenset((*_EXACT, float, str, Expression))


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
    is_plain = field is MAX_TIMES
    try:
        for row in rows:
            lines.append(line := [])
            for x in row:
                if type(x) not in _EXACT:
                    line.append(scalar(x, field))
                elif (known := seen.get(key := x.as_integer_ratio())) is not None:
                    line.append(known)
                elif is_plain and key[0] > 0:  # The usual entry, by the shortest way.
                    seen[key] = known = Expression(field, {ONE: Radical(*key)})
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
