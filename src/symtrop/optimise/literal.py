"""The paper's own quantities, by its own formulas: gamma, delta, F_km, G and H.

They count every walk, so they grow much faster than the front does. Past a limit they are None.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from symtrop import limits, work
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.words import word_sums
from symtrop.errors import LimitError, UndecidedError
from symtrop.optimise.problem import Problem
from symtrop.solvers import numeric


@dataclass(frozen=True)
class Mixed:
    """``F_km``, the sum of the products of k factors B and m factors A, and its two scalars.

    ``closing`` is ``h^- F_km g``, which takes part only while ``k + m < n``.
    """

    k: int
    m: int
    matrix: Matrix
    trace: Expression
    closing: Expression | None

    @property
    def coefficient(self) -> Expression:
        return self.trace if self.closing is None else self.trace + self.closing


@dataclass(frozen=True)
class Ladder:
    """For k from 1: ``A^k`` and its trace up to n, and ``h^- A^k g`` up to n - 1."""

    powers: tuple[Matrix, ...]
    traces: tuple[Expression, ...]
    closings: tuple[Expression, ...]


def ladder(matrix: Matrix, problem: Problem) -> Ladder:
    powers = tuple(matrix.powers(problem.n))
    ends = (value.simplify(problem.region) for value in closings(matrix, problem) or ())
    return Ladder(powers, tuple(x.trace().simplify(problem.region) for x in powers), tuple(ends))


def closings(matrix: Matrix, problem: Problem) -> list[Expression] | None:
    """``h^- A^k g`` for k from 1 to n - 1."""
    field = problem.semifield
    if not (problem.has_lower and problem.has_upper):
        return [Expression.zero(field)] * (problem.n - 1)
    steps = work.paced(range(problem.n - 1), "following walks")
    if matrix.numbers and problem.g.numbers and (last := problem.h.conjugate().numbers):
        step, close = numeric.Multiplier(matrix.numbers), numeric.Multiplier(last)
        column = [entry.constant for entry in problem.g.entries]
        return [Expression.of_constant(close(column := step(column))[0], field) for _ in steps]
    found, walked = [], problem.g
    try:
        for _ in steps:
            found.append((problem.h.conjugate() @ (walked := matrix @ walked))[0, 0])
            _require_terms(found)
    except UndecidedError:
        raise
    except LimitError:
        return None
    return found


def root_sum(values: list[Expression], problem: Problem) -> Expression:
    """The sum of the k-th roots of the k-th values, in minimal form."""
    roots = (value ** Fraction(1, k) for k, value in enumerate(values, start=1))
    return Expression.sum(roots, problem.semifield).simplify(problem.region)


def mixed_sums(problem: Problem) -> list[Mixed] | None:
    """Every ``F_km`` with ``k, m >= 1`` and ``k + m <= n``, ordered by k and then by m."""
    n, found = problem.n, []
    if problem.B is None or n > limits.PAPER_SIZE:
        return None
    inverses = problem.h.conjugate()
    words, count = word_sums(problem.A, problem.B, (n - 1, n - 1)), n * (n + 3) // 2 - 1
    try:
        for _, ((m, k), matrix) in zip(
            work.paced(range(count), "summing words"), words, strict=False
        ):
            if k and m:
                closing = (inverses @ (matrix @ problem.g))[0, 0] if k + m < n else None
                found.append(Mixed(k, m, matrix, matrix.trace(), closing))
                _require_terms([x for item in found for x in (item.trace, item.closing) if x])
    except UndecidedError:
        raise
    except LimitError:
        return None
    return sorted(found, key=lambda item: (item.k, item.m))


def g_formula(mixed: Sequence[Mixed], problem: Problem) -> Expression:
    """G with its like terms merged, and nothing more."""
    s = Expression.symbol("s", problem.semifield)
    terms = ((item.coefficient * s**-item.m) ** Fraction(1, item.k) for item in mixed)
    return Expression.sum(terms, problem.semifield)


def _require_terms(values: list[Expression]) -> None:
    limits.require(sum(len(value.num) for value in values), limits.PAPER_TERMS, "the terms")
