"""The operators on ``Expression`` scalars, each by the fastest way that ``algebra`` has."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from symtrop import limits
from symtrop.algebra import closure, coercion
from symtrop.algebra.assumptions import NOTHING
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Value
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.words import word_sums
from symtrop.errors import DomainError
from symtrop.exact.semifield import Semifield
from symtrop.linear import eigen, equations, inequalities, permanent, spectrum
from symtrop.linear.roots import roots
from symtrop.terms.field import Field
from symtrop.terms.meaning import Algebra, Grid, size_of

Entries = Grid[Expression]


def as_value(grid: Entries) -> Value:
    """A 1x1 matrix is a scalar."""
    return grid[0][0] if size_of(grid) == (1, 1) else Matrix.of_rows(grid)


class Values(Algebra[Expression]):
    """A star of numbers that does not exist is an error. ``assume`` settles ``eigenvectors``."""

    def __init__(self, field: Field) -> None:
        self.field, self.semifield = field, Semifield.of(field.name)
        self.zero, self.one = Expression.zero(self.semifield), Expression.one(self.semifield)
        self.top = Expression.top(self.semifield)
        self.assume = NOTHING

    def number(self, value: Fraction) -> Expression:
        return coercion.from_number(value, self.semifield)

    def symbol(self, name: str) -> Expression:
        return Expression.symbol(name, self.semifield)

    def add(self, summands: Sequence[Expression]) -> Expression:
        return Expression.sum(summands, self.semifield)

    def times(self, left: Expression, right: Expression) -> Expression:
        return left * right

    def inverse(self, value: Expression) -> Expression:
        return value.inv()

    def raised(self, value: Expression, exponent: Fraction) -> Expression:
        return value**exponent

    def least(self, values: Sequence[Expression]) -> Expression:
        return reduce(Expression.meet, values)

    def greatest_factor(
        self, column: Sequence[Expression], bound: Sequence[Expression]
    ) -> Expression:
        return self.least([(a * b.inv()).inv() for a, b in zip(column, bound, strict=True)])

    def is_zero(self, value: Expression) -> bool:
        return value.is_zero

    def is_top(self, value: Expression) -> bool:
        return value.is_top

    def product(self, *factors: Entries) -> Entries:
        """Long entries are put in minimal form on the way, which keeps the next product small."""

        def step(total: Entries, factor: Entries) -> Entries:
            return Matrix.of_rows(self.multiply(total, factor)).pruned().rows

        return reduce(step, factors)

    def rows_by_columns(self, left: Entries, right: Entries) -> Entries:
        return (Matrix.of_rows(left) @ Matrix.of_rows(right)).rows

    def matrix_power(self, matrix: Entries, exponent: int) -> Entries:
        return Matrix.of_rows(matrix).power(exponent).rows

    def trace_sum(self, matrix: Entries) -> Entries:
        return [[Matrix.of_rows(matrix).trace_sum()]]

    def radius(self, matrix: Entries) -> Entries:
        return [[Matrix.of_rows(matrix).spectral_radius()]]

    def star(self, matrix: Entries) -> Entries:
        return closure.star(matrix, self.semifield, check=True)

    def paths(self, matrix: Entries) -> Entries:
        return matrix if closure.heavy_cycle(matrix, self.semifield) else self.star(matrix)

    def star_bound(self, matrix: Entries) -> Entries:
        return [[Matrix.of_rows(matrix).star_bound()]]

    def words(self, *operands: Any) -> Entries:
        first, m, second, k, *others = operands
        if others or min(m, k) < 0:
            return super().words(*operands)
        limits.require((m + 1) * (k + 1), limits.SUM_RANGE, "the number of partial sums in `words`")
        return dict(word_sums(Matrix.of_rows(first), Matrix.of_rows(second), (m, k)))[m, k].rows

    def residual(self, left: Entries, right: Entries) -> Entries:
        if size_of(left) == (1, 1) or not closure.are_numbers([*left, *right]):
            return super().residual(left, right)
        return inequalities.residual(Matrix.of_rows(left), Matrix.of_rows(right)).rows

    def permanent(self, matrix: Entries) -> Entries:
        return [[permanent.per(Matrix.of_rows(matrix))]]

    def minor_sum(self, matrix: Entries, k: int) -> Entries:
        return [[permanent.minor_sum(Matrix.of_rows(matrix), k)]]

    def charpoly(self, matrix: Entries, variable: Entries) -> Entries:
        return [[permanent.charpoly(Matrix.of_rows(matrix), variable[0][0])]]

    def eigenvectors(self, matrix: Entries) -> Entries:
        return eigen.eigenvectors(Matrix.of_rows(matrix), assume=self.assume).generators.rows

    def solve(self, matrix: Entries, target: Entries) -> Entries:
        left, right = Matrix.of_rows(matrix), Matrix.of_rows(target)
        return equations.solve(left, right, assume=self.assume).solution.rows

    def eigenvalues(self, matrix: Entries) -> Entries:
        found = spectrum.eigenvalues(Matrix.of_rows(matrix), assume=self.assume)
        return [[value] for value in found.values]

    def cycle_time(self, matrix: Entries) -> Entries:
        return spectrum.cycle_time(Matrix.of_rows(matrix), assume=self.assume).rows

    def roots(self, polynomial: Entries, variable: Entries) -> Entries:
        listed = roots(polynomial[0][0], variable[0][0]).repeated
        if not listed:
            raise DomainError(f"`{polynomial[0][0]!r}` has no finite roots")
        return [[root] for root in listed]
