"""Matrices of any size. An entry is a list of summands, each over its own range of indices.

An entry is worked out under ``facts``, which is what is known of the whole numbers there.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import count, product
from typing import NamedTuple

from symtrop import limits, work
from symtrop.kernel.general.formulas import (
    Atom,
    Below,
    Formula,
    Product,
    all_of,
    any_of,
    exists,
    for_all,
)
from symtrop.terms import whole
from symtrop.terms.symbolic import require
from symtrop.terms.whole import Facts, Form, minus

_numbers = count()


def new_index(letter: str = "") -> str:
    """A name that no other variable has. ``letter`` only suggests how to print it."""
    return f"#{next(_numbers)}:{letter}"


def within(index: Form, first: Form, last: Form) -> tuple[Form, Form]:
    """The guards that put ``index`` in a range."""
    return minus(index, first), minus(last, index)


class Summand(NamedTuple):
    """The sum of ``product`` over all ``indices`` at which each guard is at least 0."""

    product: Product = Product()
    indices: tuple[str, ...] = ()
    guards: tuple[Form, ...] = ()


Family = list[Summand]


def over(indices: tuple[str, ...], guards: tuple[Form, ...], family: Family) -> Family:
    """The sum of ``family`` over a further range."""
    found = []
    for summand in family:
        free, left, values = whole.solved(indices + summand.indices, guards + summand.guards)
        if not any(isinstance(guard, int) for guard in left):
            found.append(Summand(summand.product.substituted(values), free, left))
    return found


def multiplied(left: Family, right: Family) -> Family:
    work.checkpoint()
    limits.require(len(left) * len(right), limits.SUMMANDS, "the number of kinds of summand")
    pairs = ((x, y) for x in left for y in right)
    return [Summand(x[0].times(y[0]), x.indices + y.indices, x.guards + y.guards) for x, y in pairs]


def is_nonzero(family: Family, facts: Facts) -> bool:
    """Is some summand always there? Each index is tried at its first lower bound, and its last."""
    conditions = []
    for summand, choice in product(family, (0, -1)):
        guards = summand.guards
        for index in summand.indices:
            lowest = [minus(index, x) for x in guards if whole.parts(x).get((index,)) == 1]
            guards = tuple(whole.substituted(x, {index: (lowest or [1])[choice]}) for x in guards)
        conditions.append(tuple(guard for guard in guards if not whole.follows(facts, guard)))
    return whole.covers(sorted(dict.fromkeys(conditions), key=len), facts)


class Matrix(NamedTuple):
    rows: Form
    columns: Form
    entry: Callable[[Form, Form, Facts], Family]

    @property
    def is_scalar(self) -> bool:
        return self.rows == self.columns == 1

    def any_entry(
        self, letters: tuple[str, str] = ("", "")
    ) -> tuple[Form, Form, tuple[str, ...], tuple[Form, ...]]:
        """A row and a column, as the new indices that they need, with their guards."""
        i, j = (1 if self[axis] == 1 else new_index(letters[axis]) for axis in (0, 1))
        guards = (*within(i, 1, self.rows), *within(j, 1, self.columns))
        indices = tuple(index for index in (i, j) if isinstance(index, str))
        return i, j, indices, tuple(guard for guard in guards if guard != 0)

    def is_full(self, facts: Facts) -> bool:
        i, j, _, guards = self.any_entry()
        return is_nonzero(self.entry(i, j, facts.union(guards)), facts.union(guards))

    def at(self, i: Form, j: Form, facts: Facts) -> Family:
        """``entry``, for indices that may not be in their ranges."""
        guards = (*within(i, 1, self.rows), *within(j, 1, self.columns))
        require(all(whole.follows(facts, x) for x in guards), "an index that may be out of range")
        return self.entry(i, j, facts)

    def nonzero_at(self, i: Form, j: Form, facts: Facts) -> Family:
        require(is_nonzero(family := self.at(i, j, facts), facts), "an entry that may be the zero")
        return family

    def needing(self, *operands: Matrix) -> Matrix:
        """Refused unless each entry of ``operands`` is defined, though it uses only some."""

        def entry(i: Form, j: Form, facts: Facts) -> Family:
            for operand in operands:
                row, column, _, guards = operand.any_entry()
                operand.entry(row, column, facts.union(guards))
            return self.entry(i, j, facts)

        return self._replace(entry=entry)

    def transposed(self) -> Matrix:
        return Matrix(self.columns, self.rows, lambda i, j, facts: self.entry(j, i, facts))

    def times(self, other: Matrix) -> Matrix:
        if self.is_scalar or other.is_scalar:
            factor, scaled = (self, other) if self.is_scalar else (other, self)
            return scaled.entrywise(filled(factor, scaled.rows, scaled.columns))
        require(self.columns == other.rows, "factors that fit at one size only")

        def entry(i: Form, j: Form, facts: Facts) -> Family:
            k, _, indices, guards = Matrix(other.rows, 1, other.entry).any_entry()
            inside = facts.union(guards)
            products = multiplied(self.entry(i, k, inside), other.entry(k, j, inside))
            return over(indices, guards, products)

        return Matrix(self.rows, other.columns, entry)

    def entrywise(self, other: Matrix) -> Matrix:
        require(self[:2] == other[:2], "shapes that agree at one size only")
        return self._replace(entry=lambda *at: multiplied(other.entry(*at), self.entry(*at)))

    def trace(self) -> Matrix:
        require(self.rows == self.columns, "a matrix that is square at one size only")

        def value(facts: Facts) -> Family:
            i, _, indices, guards = Matrix(self.rows, 1, self.entry).any_entry()
            return over(indices, guards, self.entry(i, i, facts.union(guards)))

        return scalar(value)


def scalar(value: Callable[[Facts], Family]) -> Matrix:
    return Matrix(1, 1, lambda i, j, facts: value(facts))


def monomial(product: Product) -> Matrix:
    return scalar(lambda facts: [Summand(product)])


def of_atom(atom: Atom) -> Family:
    return [Summand(Product(((atom, 1),)))]


ONE, ZERO = monomial(Product()), scalar(lambda facts: [])


def filled(value: Matrix, rows: Form, columns: Form) -> Matrix:
    return Matrix(rows, columns, lambda i, j, facts: value.entry(1, 1, facts))


def diagonal(column: Matrix) -> Matrix:
    def entry(i: Form, j: Form, facts: Facts) -> Family:
        return over((), within(i, j, j), column.entry(i, 1, facts))

    return Matrix(column.rows, column.rows, entry)


def conjugate(matrix: Matrix) -> Matrix:
    """Of a matrix with at most one summand in each entry."""

    def entry(i: Form, j: Form, facts: Facts) -> Family:
        return [x._replace(product=x.product.raised(-1)) for x in matrix.entry(j, i, facts)]

    return Matrix(matrix.columns, matrix.rows, entry)


def guarded(guards: tuple[Form, ...], matrix: Matrix) -> Matrix:
    """``matrix`` where the guards hold, and the zero elsewhere."""

    def entry(i: Form, j: Form, facts: Facts) -> Family:
        if whole.conflict(inside := facts.union(guards)):
            return []
        needed = tuple(guard for guard in guards if not whole.follows(facts, guard))
        return over((), needed, matrix.entry(i, j, inside))

    return matrix._replace(entry=entry)


def placed(block: Matrix, top: Form, left: Form, rows: Form, columns: Form) -> Matrix:
    """A matrix of zeros, with ``block`` below ``top`` rows and after ``left`` columns."""

    def entry(i: Form, j: Form, facts: Facts) -> Family:
        i, j = minus(i, top), minus(j, left)
        inside = guarded((*within(i, 1, block.rows), *within(j, 1, block.columns)), block)
        return inside.entry(1 if block.rows == 1 else i, 1 if block.columns == 1 else j, facts)

    return Matrix(rows, columns, entry)


def identity(size: Form) -> Matrix:
    return diagonal(filled(ONE, size, 1))


def added(*matrices: Matrix) -> Matrix:
    require(len({matrix[:2] for matrix in matrices}) == 1, "shapes that agree at one size only")
    return matrices[0]._replace(entry=lambda *at: [x for m in matrices for x in m.entry(*at)])


def summed(first: Form, last: Form, body: Callable[[Form], Matrix], letter: str = "k") -> Matrix:
    """The sum of ``body(k)`` for k from ``first`` to ``last``."""
    model = body(probe := new_index())
    require(probe not in whole.variables(whole.times(*model[:2])), "a shape that varies in a sum")

    def entry(i: Form, j: Form, facts: Facts) -> Family:
        guards = within(k := new_index(letter), first, last)
        return over((k,), guards, body(k).entry(i, j, facts.union(guards)))

    return model._replace(entry=entry)


def at_most(low: Matrix, high: Matrix, facts: Facts) -> Formula:
    """In every entry, each summand of ``low`` is at most some summand of ``high``."""
    lows, highs, indices, guards = _compared(low, high, facts)
    parts = []
    for x in lows:
        covers = [exists(y.indices, y.guards, Below(x.product, y.product)) for y in highs]
        parts.append(for_all(x.indices, x.guards, any_of(*covers)))
    return for_all(indices, guards, all_of(*parts))


def below(low: Matrix, high: Matrix, facts: Facts) -> Formula:
    """In every entry, the largest summand of ``high`` is above each summand of ``low``."""
    lows, highs, indices, guards = _compared(low, high, facts)
    return for_all(indices, guards, _one_covers(lows, highs, strict=True))


def somewhere_at_most(low: Matrix, high: Matrix, facts: Facts) -> Formula:
    """In some entry, ``low`` is the zero, or the largest summand of ``high`` covers it.

    This denies ``high < low``, and unlike the plain denial it names where a maximum is attained.
    """
    lows, highs, indices, guards = _compared(low, high, facts)
    cases = [_one_covers(lows, highs, strict=False)]
    if not is_nonzero(lows, facts.union(guards)):
        cases.append(all_of(*(for_all(x.indices, x.guards, any_of()) for x in lows)))
    return exists(indices, guards, any_of(*cases))


def _compared(
    low: Matrix, high: Matrix, facts: Facts
) -> tuple[Family, Family, tuple[str, ...], tuple[Form, ...]]:
    require(low[:2] == high[:2], "shapes that agree at one size only")
    i, j, indices, guards = low.any_entry(("row", "column"))
    lows, highs = (side.entry(i, j, facts.union(guards)) for side in (low, high))
    limits.require(len(lows) * len(highs), limits.SUMMANDS, "the number of kinds of summand")
    return lows, highs, indices, guards


def _one_covers(lows: Family, highs: Family, strict: bool) -> Formula:
    cases = []
    for y in highs:
        covered = [for_all(x.indices, x.guards, Below(x.product, y.product, strict)) for x in lows]
        cases.append(exists(y.indices, y.guards, all_of(*covered)))
    return any_of(*cases)


def equal(left: Matrix, right: Matrix, facts: Facts) -> Formula:
    return all_of(at_most(left, right, facts), at_most(right, left, facts))
