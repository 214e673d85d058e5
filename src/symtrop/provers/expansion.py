"""The kernel's expansion, with the arithmetic of ``algebra`` in the place of its own.

The search works on these polynomials. The kernel then works them out again for itself, so a proof
stands only if two separate programs agree on every term that it uses.
"""

from collections.abc import Iterable
from fractions import Fraction

from symtrop.algebra import closure, packed
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.exact import polynomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Polynomial
from symtrop.exact.semifield import Semifield
from symtrop.kernel.expansion import Expansion, Quotient
from symtrop.kernel.polynomials import Polynomials
from symtrop.kernel.zeros import Case
from symtrop.linear import eigen, permanent
from symtrop.terms.field import Field
from symtrop.terms.meaning import Grid, size_of

Entries = Grid[Quotient]


class _FastPolynomials(Polynomials):
    def __init__(self, semifield: Semifield) -> None:
        self.field, self.unit, self._semifield = Field.named(semifield), semifield.unit, semifield

    def constant(self, number: Fraction) -> Constant:
        return self._semifield.constant(number)

    def add(self, summands: Iterable[Polynomial]) -> Polynomial:
        return polynomial.add(summands)

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        return polynomial.multiply(left, right)

    def power(self, base: Polynomial, exponent: Fraction | int) -> Polynomial:
        return polynomial.power(base, exponent)


class FastExpansion(Expansion):
    """Like terms are merged and nothing more, so no linear program is solved on the way."""

    def __init__(self, semifield: Semifield, case: Case | None = None) -> None:
        super().__init__(_FastPolynomials(semifield), case)
        self._semifield = semifield

    def _matrix(self, grid: Entries) -> Matrix:
        return Matrix.of_rows(
            [Expression(self._semifield, *entry) for entry in row] for row in grid
        )

    def product(self, *factors: Entries) -> Entries:
        are_matrices = all(size_of(factor) != (1, 1) for factor in factors)
        if are_matrices and (whole := packed.product(list(map(self._matrix, factors)))):
            return _entries(whole.rows)
        return super().product(*factors)

    def rows_by_columns(self, left: Entries, right: Entries) -> Entries:
        return _entries((self._matrix(left) @ self._matrix(right)).rows)

    def matrix_power(self, matrix: Entries, exponent: int) -> Entries:
        return _entries(self._matrix(matrix).power(exponent, prune=False).rows)

    def trace_sum(self, matrix: Entries) -> Entries:
        return _entries([[self._matrix(matrix).trace_sum()]])

    def radius(self, matrix: Entries) -> Entries:
        rows = self._matrix(matrix).rows
        return _entries([[closure.spectral_radius(rows, self._semifield, simplify=False)]])

    def star(self, matrix: Entries) -> Entries:
        return _entries(closure.star(self._matrix(matrix).rows, self._semifield, check=False))

    def star_bound(self, matrix: Entries) -> Entries:
        return _entries([[self._matrix(matrix).star_bound()]])

    def permanent(self, matrix: Entries) -> Entries:
        return _entries([[permanent.per(self._matrix(matrix))]])

    def eigenvectors(self, matrix: Entries) -> Entries:
        if not self.as_numbers(matrix):
            return super().eigenvectors(matrix)
        return _entries(eigen.eigenvectors(self._matrix(matrix)).generators.rows)


def _entries(rows: Grid[Expression]) -> Entries:
    return [[Quotient(entry.num, entry.den) for entry in row] for row in rows]
