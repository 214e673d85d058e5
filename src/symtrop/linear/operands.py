"""Read the arguments of this layer's public functions."""

from collections.abc import Iterator
from typing import Any

from symtrop.algebra import containers
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.scalars import is_scalar
from symtrop.errors import DomainError, InputError
from symtrop.exact.semifield import MAX_TIMES, Semifield


def common_semifield(semifield: Semifield | str | None, *operands: object) -> Semifield:
    """The semifield that is asked for, or else the first that an operand carries."""
    return Semifield.of(semifield or next(_carried(operands, depth=3), MAX_TIMES))


def read(entries: object, name: str, field: Semifield, tops: bool = False) -> Matrix:
    """The operand that messages call ``name``. With ``tops`` it may hold the top."""
    is_single = isinstance(entries, Expression) or is_scalar(entries)
    try:
        matrix = Matrix([entries] if is_single else entries, field)
    except InputError as error:
        error.place = f"{name}, {error.place}" if error.place else name
        raise
    for i, row in enumerate(() if tops else matrix.rows, start=1):
        for j, entry in enumerate(row, start=1):
            if entry.is_top:
                raise DomainError(
                    f"entry ({i}, {j}) of {name} is {entry}, which is not an element of {field}"
                )
    return matrix


def square(entries: Any, purpose: str, semifield: Semifield | str | None) -> Matrix:
    """The square matrix that ``purpose`` needs."""
    matrix = read(entries, "A", common_semifield(semifield, entries))
    matrix.order(purpose)
    if containers.is_frame(entries) and set(entries.index) == set(entries.columns):
        containers.require_one_order(rows=entries.index, columns=entries.columns)
    return matrix


def require_same_rows(**operands: Any) -> None:
    """Results go by position, so operands from pandas must not label their rows differently."""
    labelled = {name: x.index for name, x in operands.items() if containers.is_labelled(x)}
    containers.require_one_order(**labelled)


def bare_symbol(value: Expression) -> str | None:
    """The name of ``value``, if it is one symbol and nothing more."""
    name = min(value.symbols, default="")
    is_bare = value.is_polynomial and value.num == Expression.symbol(name, value.semifield).num
    return name if is_bare else None


def require_consistent(assume: Assumptions) -> None:
    if not isinstance(assume, Assumptions):
        raise InputError(f"`assume` takes the result of `symtrop.assume`, not {assume!r}")
    if assume.is_contradictory:
        raise InputError("the assumptions contradict each other")


def _carried(value: object, depth: int) -> Iterator[Semifield]:
    if isinstance(value, Expression | Matrix):
        yield value.semifield
    elif depth and isinstance(value, list | tuple):
        for item in value:
            yield from _carried(item, depth - 1)
    elif depth and _may_hold_objects(value):
        yield from _carried(containers.listed(value, "a matrix"), depth)


def _may_hold_objects(value: object) -> bool:
    holds_objects = getattr(value, "dtype", None) == "object" and containers.is_array(value)
    return holds_objects or containers.is_frame(value)
