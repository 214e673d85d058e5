"""The permanent and the characteristic polynomial. Nothing here solves a linear program."""

from collections.abc import Container, Sequence
from math import prod
from typing import Any

from symtrop import limits, work
from symtrop.algebra import closure
from symtrop.algebra.expression import Expression, scalar
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, InputError, concerning
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Polynomial
from symtrop.exact.semifield import Semifield
from symtrop.linear import assignment, operands
from symtrop.solvers.walks import Edges

_VARIABLE = "#t"
_SMALL = 6
"""Up to this size a matrix with symbols is always expanded by rows."""
_ASSIGNMENT_WORK = 3_000_000
"""How many entries the assignments for one matrix with symbols may hold in all."""


def per(A: Any, *, semifield: Semifield | str | None = None) -> Expression:
    """The permanent: the sum, over all permutations, of the product of the entries they pick.

    >>> per([["a", "b"], ["c", "d"]])
    a d + b c
    """
    return _permanent(operands.square(A, "the permanent", semifield), None)


def charpoly(A: Any, t: Any = "t", *, semifield: Semifield | str | None = None) -> Expression:
    """The characteristic polynomial ``per(A + t I)``, for a symbol or any other scalar ``t``.

    Like every expression it is a function, so a term that never exceeds the others is left out.
    ``minor_sum`` gives the formal coefficients.

    >>> charpoly([[1, 4], [4, 1]])
    t^2 + 16
    """
    field = operands.common_semifield(semifield, A, t)
    matrix = operands.square(A, "the characteristic polynomial", field)
    value = scalar(t, field)
    if value.is_top:
        raise DomainError(f"t is {value}, which is not an element of {field}")
    if value.is_constant:
        return _permanent(matrix + Matrix.identity(matrix.shape[0], field) * value, None)
    limits.require(matrix.shape[0], limits.CHARPOLY_SIZE, "the size of the matrix in `charpoly`")
    name = operands.bare_symbol(value)
    if name and name not in matrix.symbols:
        return _permanent(matrix, name)
    return _permanent(matrix, _VARIABLE).replace({_VARIABLE: value})


def minor_sum(A: Any, k: int, *, semifield: Semifield | str | None = None) -> Expression:
    """The sum of the permanents of the principal k x k submatrices.

    It is the formal coefficient of ``t^(n - k)`` in the characteristic polynomial.

    >>> [minor_sum([[1, 4], [4, 1]], k) for k in range(3)]
    [1, 1, 16]
    """
    matrix = operands.square(A, "a sum of principal minors", semifield)
    size, field = matrix.shape[0], matrix.semifield
    if k not in range(size + 1):
        raise InputError(f"a {matrix.dimensions} matrix has minors of sizes 0 to {size}, not {k!r}")
    if k == 0:
        return Expression.one(field)
    if k == 1:
        return matrix.trace()
    if k == size:
        return per(matrix)
    power = monomial.from_exponents({_VARIABLE: size - int(k)})
    if _SMALL < size <= limits.CHARPOLY_SIZE and not matrix.symbols:
        essential = _permanent(matrix, _VARIABLE).num.get(power)
        if essential is not None:
            return Expression.of_constant(essential, field)
    edges, quotients = closure.as_edges(matrix.rows, field)
    with concerning(lambda: closure.outline(matrix.rows)):
        terms = polynomial.group(_by_rows(edges, _VARIABLE, field), {_VARIABLE}).get(power, {})
    return _finished(terms, None, quotients, field)


def _permanent(matrix: Matrix, variable: str | None) -> Expression:
    """The permanent, with ``variable`` added to the diagonal if there is one."""
    with concerning(lambda: closure.outline(matrix.rows)):
        return _expanded(matrix, variable)


def _expanded(matrix: Matrix, variable: str | None) -> Expression:
    size, field = matrix.shape[0], matrix.semifield
    edges, quotients = closure.as_edges(matrix.rows, field)
    symbolic = [[{k: c for k, c in entry.items() if k[1]} for entry in row] for row in edges]
    choices = prod(1 + sum(1 for entry in row if entry) for row in symbolic)
    effort = choices * size ** (3 if variable else 2)
    if choices > 1 and (size <= _SMALL or effort > _ASSIGNMENT_WORK):
        return _finished(_by_rows(edges, variable, field), variable, quotients, field)
    # Choose the entries that give a symbol; an assignment of numbers does best with the rest.
    numbers = closure.numeric_part(matrix.rows)
    total: Polynomial = {}
    for (rows, columns), terms in _matchings(symbolic, field.unit, partial=True).items():
        down, across = ([i for i in range(size) if not x >> i & 1] for x in (rows, columns))
        rest = [[numbers[i][j] for j in across] for i in down]
        marked = {k: across.index(i) for k, i in enumerate(down) if variable and i in across}
        powers = assignment.parametric(rest, marked, field).items()
        factor = {monomial.from_exponents({variable or "": k}): c for k, c in powers}
        polynomial.multiply(terms, factor, total)
    if choices == 1:
        return Expression(field, total, minimal=True)
    return _finished(total, variable, quotients, field)


def _by_rows(edges: Edges, variable: str | None, field: Semifield) -> Polynomial:
    """The formal permanent, in which only like terms are merged."""
    rows = [list(row) for row in edges]
    if variable:
        for i, row in enumerate(rows):
            row[i] = {**row[i], monomial.symbol(variable): field.unit}
    return polynomial.add(_matchings(rows, field.unit, partial=False).values())


def _matchings(edges: Edges, unit: Constant, partial: bool) -> dict[tuple[int, int], Polynomial]:
    """The sum of the matchings on each pair of bit sets of rows and columns.

    Without ``partial`` every row is matched, and a column must be taken by its last chance.
    """
    last = {j: i for i, row in enumerate(edges) for j, entry in enumerate(row) if entry}
    sums = {(0, 0): {monomial.ONE: unit}}
    products = 0
    for i, row in enumerate(work.track(edges, "expanding by rows")):
        due = 0 if partial else sum(1 << j for j in range(len(edges)) if last.get(j, 0) <= i)
        choices = [(1 << j, entry) for j, entry in enumerate(row) if entry]
        longer = dict(sums) if partial else {}
        held = 0
        for (rows, columns), terms in sums.items():
            for bit, entry in choices:
                if not columns & bit and (columns | bit) & due == due:
                    total = longer.setdefault((rows | 1 << i, columns | bit), {})
                    held -= len(total)
                    held += len(polynomial.multiply(terms, entry, total))
                    products += len(terms) * len(entry)
            limits.require(held, limits.TERMS, "the number of terms in a permanent")
            limits.require(
                products, limits.PERMANENT_PRODUCTS, "the number of products in a permanent"
            )
        sums = longer
    return sums


def _finished(
    terms: Polynomial, variable: str | None, quotients: dict[str, Expression], field: Semifield
) -> Expression:
    if not quotients and _are_corners(list(terms), [variable]):
        return Expression(field, terms, minimal=True)
    return closure.restored(terms, quotients, field)


def _are_corners(keys: Sequence[monomial.Monomial], apart: Container[str | None]) -> bool:
    """Are these, without ``apart``, different corners of the unit cube? Then none is redundant."""
    rests = {(root, tuple(x for x in powers if x[0] not in apart)) for root, powers in keys}
    return len(rests) == len(keys) and all(
        root == power == 1 for root, powers in rests for _, power in powers
    )
