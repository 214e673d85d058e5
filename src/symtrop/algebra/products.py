"""Products and powers of matrices with symbols, as rows of expressions, within the limits."""

from collections.abc import Iterable
from operator import mul

from symtrop import limits, work
from symtrop.algebra import symmetry
from symtrop.algebra.expression import Expression
from symtrop.algebra.symmetry import Rows
from symtrop.exact import polynomial
from symtrop.exact.semifield import Semifield

_PRUNE_FROM = 32


def dot(row: Iterable[Expression], column: Iterable[Expression], field: Semifield) -> Expression:
    """The product of a row and a column."""
    total: polynomial.Polynomial = {}
    quotients = []
    for left, right in zip(row, column, strict=True):
        if left.is_polynomial and right.is_polynomial:
            polynomial.multiply(left.num, right.num, total)
        else:
            quotients.append(left * right)
    value = Expression(field, total)
    return Expression.sum([value, *quotients], field) if quotients else value


def product(left: Rows, right: Rows, field: Semifield) -> Rows:
    """Of two matrices that are known to fit."""
    lines = zip(*left, strict=True), right
    sizes = ([sum(x.size for x in line) for line in side] for side in lines)
    limits.require(sum(map(mul, *sizes)), limits.MATRIX_PRODUCTS, "the number of products of terms")
    columns, rows, held = list(zip(*right, strict=True)), [], 0
    for row in left:
        rows.append([dot(row, column, field) for column in columns])
        held += sum(entry.size for entry in rows[-1])
        limits.require(held, limits.MATRIX_TERMS, "the number of terms in a matrix")
    return rows


def pruned(entry: Expression) -> Expression:
    """``entry``, in minimal form if it is long."""
    return entry.simplify() if entry.size >= _PRUNE_FROM else entry


def power(base: Rows, identity: Rows, exponent: int, prune: bool) -> Rows:
    """One factor at a time, for only the rows that do not follow from the first by symmetry."""
    size, field = len(base), base[0][0].semifield
    alike = symmetry.exchanges(base) if prune else {}
    own = [i for i in range(size) if i not in alike]
    part: Rows = [identity[i] for i in own]

    def terms_in(part: Rows) -> int:
        lengths = [sum(len(entry.num) for entry in row) for row in part]
        return sum(lengths) + len(alike) * lengths[0]

    for done in work.track(range(exponent), "raising to a power"):
        part = product(part, base, field)
        limits.require(terms_in(part), limits.MATRIX_TERMS, "the number of terms in a matrix")
        if prune:
            part = [list(map(pruned, row)) for row in part]
        ahead = terms_in(part) * (exponent - done - 1)
        limits.require(ahead, limits.TERMS, "the number of terms on the way to this power")
    rows = dict(zip(own, part, strict=True))
    return [list(alike[i].row(rows[0])) if i in alike else rows[i] for i in range(size)]
