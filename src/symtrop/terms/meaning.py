"""The literal definition of each operator, in terms of the arithmetic of scalars.

A subclass supplies the scalars: exact numbers, sums of monomials, or the terms of an SMT solver.
It may replace a definition by a faster way to the same value.
"""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, Generic, TypeVar

from symtrop import limits, work
from symtrop.errors import DomainError, IncompatibleError, InputError
from symtrop.terms.field import Field

S = TypeVar("S")
Grid = Sequence[Sequence[S]]
"""A matrix by rows. A scalar is a 1x1 grid."""


def size_of(grid: Grid[S]) -> tuple[int, int]:
    return len(grid), len(grid[0])


def dimensions(grid: Grid[S]) -> str:
    return "{}x{}".format(*size_of(grid))


def order(grid: Grid[S], purpose: str) -> int:
    """The size of a square matrix. The checker has seen to that, unless values set the shape."""
    if len(grid) != len(grid[0]):
        raise IncompatibleError(f"{purpose} needs a square matrix, not {dimensions(grid)}")
    return len(grid)


class Algebra(ABC, Generic[S]):
    """Matrices over scalars of type ``S``.

    Beside the semifield's own values there is a ``top``, the inverse of the zero. It absorbs sums
    and products, except that the zero absorbs it in a product.
    """

    field: Field
    zero: S
    one: S
    top: S

    @abstractmethod
    def number(self, value: Fraction) -> S:
        """An ordinary number that is neither the zero nor the top."""

    @abstractmethod
    def symbol(self, name: str) -> S: ...

    @abstractmethod
    def add(self, summands: Sequence[S]) -> S: ...

    @abstractmethod
    def times(self, left: S, right: S) -> S: ...

    @abstractmethod
    def inverse(self, value: S) -> S:
        """It exchanges the zero and the top."""

    @abstractmethod
    def raised(self, value: S, exponent: Fraction) -> S:
        """A positive power."""

    @abstractmethod
    def is_zero(self, value: S) -> bool: ...

    @abstractmethod
    def is_top(self, value: S) -> bool: ...

    def settled(self, grid: Grid[S]) -> Grid[S]:
        """The value of a term in the form in which it is handed on."""
        return grid

    def plain_inverse(self, value: S) -> S:
        """The inverse, in the form in which a term would hand it on."""
        return self.settled([[self.inverse(value)]])[0][0]

    def least(self, values: Sequence[S]) -> S:
        """The least in the semifield's order."""

        def lesser(left: S, right: S) -> S:
            return self.inverse(self.add([self.inverse(left), self.inverse(right)]))

        return reduce(lesser, values)

    def nonzero(self, value: S) -> S:
        """``value``, with the one in the place of the zero."""
        return self.one if self.is_zero(value) else value

    def reciprocal(self, value: S) -> S:
        """The inverse of a divisor, which may not be the zero."""
        if self.is_zero(value):
            raise DomainError(f"division by {self.field.zero_text}, the zero of {self.field}")
        return self.inverse(value)

    def scalar_power(self, value: S, exponent: Fraction) -> S:
        if exponent < 0:
            return self.raised(self.reciprocal(value), -exponent)
        return self.raised(value, exponent) if exponent else self.one

    def require_elements(self, matrix: Grid[S]) -> None:
        if any(self.is_top(entry) for row in matrix for entry in row):
            message = f"an entry is {self.field.top_text}, which is not an element of {self.field}"
            raise DomainError(message)

    def diagonal(self, value: S, size: int) -> Grid[S]:
        return [[value if i == j else self.zero for j in range(size)] for i in range(size)]

    def sum(self, *matrices: Grid[S]) -> Grid[S]:
        rows = zip(*matrices, strict=True)
        return [[self.add(entries) for entries in zip(*row, strict=True)] for row in rows]

    def meet(self, *matrices: Grid[S]) -> Grid[S]:
        rows = zip(*matrices, strict=True)
        return [[self.least(entries) for entries in zip(*row, strict=True)] for row in rows]

    def largest(self, *matrices: Grid[S]) -> Grid[S]:
        """``max`` in its usual sense."""
        return self.meet(*matrices) if self.field.is_min else self.sum(*matrices)

    def smallest(self, *matrices: Grid[S]) -> Grid[S]:
        """``min`` in its usual sense."""
        return self.sum(*matrices) if self.field.is_min else self.meet(*matrices)

    def product(self, *factors: Grid[S]) -> Grid[S]:
        return reduce(self.multiply, factors)

    def multiply(self, left: Grid[S], right: Grid[S]) -> Grid[S]:
        """A scalar scales its neighbour. Any other two factors multiply as matrices."""
        if size_of(left) == (1, 1):
            return [[self.times(left[0][0], entry) for entry in row] for row in right]
        if size_of(right) == (1, 1):
            return [[self.times(entry, right[0][0]) for entry in row] for row in left]
        if len(left[0]) != len(right):
            raise IncompatibleError(
                f"cannot multiply a {dimensions(left)} matrix by a {dimensions(right)} matrix"
            )
        return self.rows_by_columns(left, right)

    def rows_by_columns(self, left: Grid[S], right: Grid[S]) -> Grid[S]:
        columns = self.transpose(right)
        return [[self.dot(row, column) for column in columns] for row in left]

    def dot(self, row: Sequence[S], column: Sequence[S]) -> S:
        work.checkpoint()
        return self.add([self.times(x, y) for x, y in zip(row, column, strict=True)])

    def power(self, base: Grid[S], exponent: Fraction) -> Grid[S]:
        if size_of(base) == (1, 1):
            return [[self.scalar_power(base[0][0], exponent)]]
        if exponent.denominator != 1 or exponent < 0:
            raise InputError(f"a matrix takes only whole powers from 0 up, not {exponent}")
        order(base, "a power")
        return self.matrix_power(base, exponent.numerator)

    def matrix_power(self, matrix: Grid[S], exponent: int) -> Grid[S]:
        """By repeated squaring."""
        if exponent < 2:
            return matrix if exponent else self.diagonal(self.one, len(matrix))
        half = self.matrix_power(matrix, exponent // 2)
        square = self.multiply(half, half)
        return self.multiply(square, matrix) if exponent % 2 else square

    def powers(self, matrix: Grid[S], last: int) -> list[Grid[S]]:
        """The powers from 0 to ``last``."""
        found = [self.diagonal(self.one, len(matrix))]
        for _ in range(last):
            found.append(self.multiply(found[-1], matrix))
        return found

    def plus(self, matrix: Grid[S]) -> Grid[S]:
        """The sum of the powers from 1 to n. It means something only where the star exists."""
        return self.multiply(matrix, self.star(matrix))

    def ones(self, rows: int, columns: int = 1) -> Grid[S]:
        if min(rows, columns) < 1:
            raise InputError(f"a size must be a whole number from 1 up, not {min(rows, columns)}")
        limits.require(max(rows, columns), limits.SIZE, "the size of a matrix")
        return [[self.one] * columns] * rows

    def diag(self, vector: Grid[S]) -> Grid[S]:
        if 1 not in size_of(vector):
            raise InputError(f"`diag` takes a vector, not a {dimensions(vector)} matrix")
        entries = [entry for row in vector for entry in row]
        span = range(len(entries))
        return [[entries[i] if i == j else self.zero for j in span] for i in span]

    def hadamard(self, *matrices: Grid[S]) -> Grid[S]:
        rows = zip(*matrices, strict=True)
        return [[reduce(self.times, entries) for entries in zip(*row, strict=True)] for row in rows]

    def transpose(self, matrix: Grid[S]) -> Grid[S]:
        return list(zip(*matrix, strict=True))

    def conjugate(self, matrix: Grid[S]) -> Grid[S]:
        """The transpose with every nonzero entry inverted."""
        rows = self.transpose(matrix)
        return [[x if self.is_zero(x) else self.inverse(x) for x in row] for row in rows]

    def entry(self, matrix: Grid[S], *indices: int) -> Grid[S]:
        """``A[i, j]`` or ``x[i]``, counted from 1."""
        rows, columns = size_of(matrix)
        if len(indices) == 2:
            i, j = indices
        elif columns == 1:
            i, j = indices[0], 1
        elif rows == 1:
            i, j = 1, indices[0]
        else:
            raise InputError(f"a {dimensions(matrix)} matrix takes two indices")
        if not (1 <= i <= rows and 1 <= j <= columns):
            raise InputError(
                f"the index {list(indices)} lies outside a {dimensions(matrix)} matrix; "
                "indices count from 1"
            )
        return [[matrix[i - 1][j - 1]]]

    def trace(self, matrix: Grid[S]) -> Grid[S]:
        return [[self.add([matrix[i][i] for i in range(order(matrix, "the trace"))])]]

    def trace_sum(self, matrix: Grid[S]) -> Grid[S]:
        """Tr: the sum of the traces of the first n powers."""
        powers = self.powers(matrix, order(matrix, "Tr"))
        return self.sum(*map(self.trace, powers[1:]))

    def radius(self, matrix: Grid[S]) -> Grid[S]:
        """The sum of ``tr(A^k)^(1/k)`` for k up to n."""
        self.require_elements(matrix)
        powers = self.powers(matrix, order(matrix, "the spectral radius"))
        roots = (self.power(self.trace(powers[k]), Fraction(1, k)) for k in range(1, len(powers)))
        return self.sum(*roots)

    def star(self, matrix: Grid[S]) -> Grid[S]:
        """The sum of the powers below n. It means something only where the star exists."""
        self.require_elements(matrix)
        return self.sum(*self.powers(matrix, order(matrix, "the star") - 1))

    def paths(self, matrix: Grid[S]) -> Grid[S]:
        """The star where it exists. Elsewhere it is any matrix, and never an error."""
        return self.star(matrix)

    def star_bound(self, matrix: Grid[S]) -> Grid[S]:
        """A scalar that is at most one exactly where the star exists."""
        return self.trace_sum(matrix)

    def words(self, *operands: Any) -> Grid[S]:
        """The sum of all products in which each matrix stands as often as the number after it.

        Each such product begins with one of the matrices, which gives a recurrence.
        """
        matrices, most = operands[::2], operands[1::2]
        if min(most) < 0:
            raise InputError("`words` takes numbers of factors from 0 up")
        ranges = [range(count + 1) for count in most]
        amount = math.prod(count + 1 for count in most)
        limits.require(amount, limits.SUM_RANGE, "the number of partial sums in `words`")
        identity = self.diagonal(self.one, order(matrices[0], "a sum of words"))
        found: dict[tuple[int, ...], Grid[S]] = {}
        for counts in itertools.product(*ranges):
            parts = [
                self.multiply(matrices[k], found[*counts[:k], count - 1, *counts[k + 1 :]])
                for k, count in enumerate(counts)
                if count
            ]
            found[counts] = self.sum(*parts) if parts else identity
        return found[most]

    def residual(self, left: Grid[S], right: Grid[S]) -> Grid[S]:
        """The greatest X with ``left X <= right``. A scalar on the left acts on each entry."""
        if size_of(left) == (1, 1):
            return [[self.greatest_factor(left[0], [entry]) for entry in row] for row in right]
        if len(left) != len(right):
            raise IncompatibleError(
                "the residual needs two matrices with the same number of rows, not "
                f"{dimensions(left)} and {dimensions(right)}"
            )
        bounds = self.transpose(right)
        return [[self.greatest_factor(a, b) for b in bounds] for a in self.transpose(left)]

    def greatest_factor(self, column: Sequence[S], bound: Sequence[S]) -> S:
        """The greatest x with ``column x <= bound``: the inverse of the largest ratio."""
        return self.inverse(self.dot(column, [self.inverse(entry) for entry in bound]))

    def permanent(self, matrix: Grid[S]) -> Grid[S]:
        size = order(matrix, "the permanent")
        return [[self.minor_sums(matrix, fewest=size).get(size, self.zero)]]

    def minor_sum(self, matrix: Grid[S], k: int) -> Grid[S]:
        size = order(matrix, "a sum of principal minors")
        if not 0 <= k <= size:
            message = f"a {dimensions(matrix)} matrix has minors of sizes 0 to {size}, not {k}"
            raise InputError(message)
        if k < 2:
            self.require_elements(matrix)
            return self.trace(matrix) if k else [[self.one]]
        return [[self.minor_sums(matrix, fewest=k).get(k, self.zero)]]

    def charpoly(self, matrix: Grid[S], variable: Grid[S]) -> Grid[S]:
        """``per(A + t I)``, gathered by the powers of t."""
        self.require_elements(variable)
        size = order(matrix, "the characteristic polynomial")
        terms = [
            self.times(coefficient, self.scalar_power(variable[0][0], Fraction(size - k)))
            for k, coefficient in self.characteristic_terms(matrix).items()
        ]
        return [[self.add(terms)]]

    def characteristic_terms(self, matrix: Grid[S]) -> dict[int, S]:
        """The coefficient of ``t^(n - k)`` for each k that matters."""
        return self.minor_sums(matrix, fewest=0)

    def minor_sums(self, matrix: Grid[S], fewest: int) -> dict[int, S]:
        """For each k from ``fewest`` up, the sum of the permanents of the principal k x k minors.

        Row by row, each row takes a free column, or else drops out with its own column. Choices
        are merged when they have taken the same columns and dropped as many rows.
        """
        self.require_elements(matrix)
        size, products = len(matrix), 0
        sums = {(frozenset[int](), 0): self.one}
        for i, row in enumerate(matrix):
            later = {
                j for line in matrix[i + 1 :] for j, x in enumerate(line) if not self.is_zero(x)
            }
            last_chance = frozenset(range(i + 1)) - later
            choices = [(j, entry, 0) for j, entry in enumerate(row) if not self.is_zero(entry)]
            choices.append((i, self.one, 1))
            products += len(sums) * len(choices)
            limits.require(
                products, limits.PERMANENT_PRODUCTS, "the number of products in a permanent"
            )
            longer: dict[tuple[frozenset[int], int], list[S]] = {}
            for (taken, dropped), total in work.track(sums.items(), "expanding by rows"):
                for j, entry, drops in choices:
                    is_free = j not in taken and last_chance <= taken | {j}
                    if is_free and size - dropped - drops >= fewest:
                        key = taken | {j}, dropped + drops
                        longer.setdefault(key, []).append(self.times(total, entry))
            sums = {key: self.add(parts) for key, parts in longer.items()}
        return {size - dropped: total for (_, dropped), total in sums.items()}

    def eigenvectors(self, matrix: Grid[S]) -> Grid[S]:
        raise InputError(
            "in a proof, `eigenvectors` takes only a matrix of numbers; with symbols, write a "
            "column of `(A / rho(A))^*`"
        )

    def solve(self, matrix: Grid[S], target: Grid[S]) -> Grid[S]:
        raise InputError(
            "`solve` cannot be used in a proof; `residual(A, b)` is the greatest solution, and "
            "there is one just when `A residual(A, b) = b`"
        )

    def eigenvalues(self, matrix: Grid[S]) -> Grid[S]:
        raise InputError(
            "`eigenvalues` cannot be used in a proof; the greatest is `rho(A)`, and any other is "
            "stated as `A x = lambda x`"
        )

    def cycle_time(self, matrix: Grid[S]) -> Grid[S]:
        raise InputError(
            "`cycle_time` cannot be used in a proof; for an irreducible matrix each of its entries "
            "is `rho(A)`"
        )

    def roots(self, polynomial: Grid[S], variable: Grid[S]) -> Grid[S]:
        raise InputError(
            "`roots` cannot be used in a proof; claim the factors instead, as in "
            "`t^2 + a^2 = (t + a)^2`"
        )
