"""The least objectives and the front's curve with symbols, from elementary cycles and paths."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from math import factorial

from symtrop import limits
from symtrop.algebra import closure
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, region
from symtrop.algebra.matrix import Matrix
from symtrop.errors import LimitError
from symtrop.exact import monomial, polynomial
from symtrop.exact.polynomial import Polynomial
from symtrop.optimise.problem import Problem, with_box
from symtrop.solvers import walks

_WHAT_CAN_BE_HAD = (
    "With a symbol in every entry, the front can be had up to n = 6, and the spectral radius up to "
    "n = 9 (`symtrop eval 'matrix A : 9 x 9; rho(A)'`). Zeros and numbers in the entries allow "
    f"more, and numbers alone allow n = {limits.SIZE}"
)


def edges_of(matrix: Matrix) -> walks.Edges:
    return [[entry.num for entry in row] for row in matrix.rows]


def is_free(problem: Problem) -> bool:
    """Is every elementary cycle sure to be needed? See ``walks.are_independent``."""
    squares = [edges_of(x) for x in (problem.A, problem.B, problem.C) if x]
    box = [entry.num for entry in problem.g.entries + problem.h.conjugate().entries]
    return problem.assume.is_trivial and not problem.C and walks.are_independent(squares, box)


def scaled_sum(problem: Problem, alpha: Expression, beta: Expression) -> Matrix:
    """``alpha^-1 A + beta^-1 B + C``."""
    total = problem.A / alpha
    total = total + problem.B / beta if problem.B else total
    return total + problem.C if problem.C else total


def radius(matrix: Matrix, problem: Problem) -> Expression:
    found = matrix.spectral_radius()
    if is_free(problem) or found.is_constant:
        return found
    return found.simplify(problem.region)


def least_objective(matrix: Matrix, problem: Problem) -> Expression:
    """``lambda + gamma`` for ``matrix``: the greatest mean of a cycle or of a path in the box."""
    alpha = Expression.symbol("alpha", problem.semifield)
    with _reach(problem, matrix):
        groups = _grouped_cycles(matrix / alpha, problem)
    means = (polynomial.power(terms, 1 / m) for (m, _), terms in groups.items() if m)
    return closure.least(polynomial.add(means), problem.semifield, problem.region, is_free(problem))


def curve(problem: Problem) -> Expression:
    """The least beta that the cycles with both colours allow at alpha."""
    field = problem.semifield
    alpha, beta = (Expression.symbol(name, field) for name in ("alpha", "beta"))
    with _reach(problem, *filter(None, (problem.A, problem.B))):
        scaled = scaled_sum(problem, alpha, beta)
        groups = _grouped_cycles(scaled, problem)
    terms = polynomial.add(
        polynomial.power(polynomial.multiply(terms, (alpha**-m).num), 1 / k)
        for (m, k), terms in groups.items()
        if m and k
    )
    if walks.is_elementary(edges_of(with_box(scaled, problem))):
        return closure.least(terms, field, problem.region, is_free(problem))
    return _without_walks(Expression(field, terms), problem)


def _without_walks(walked: Expression, problem: Problem) -> Expression:
    """Drop what lies below the least beta, as every walk that is not elementary does or implies."""
    assert problem.B is not None
    alpha = Expression.symbol("alpha", problem.semifield)
    floor = least_objective(problem.B, problem)
    feasible: Assumptions = region(Relation(least_objective(problem.A, problem), "<=", alpha))
    least = (walked + floor).simplify(problem.region & feasible)
    terms = {key: value for key, value in least.num.items() if "alpha" in dict(key[1])}
    return Expression(problem.semifield, terms, minimal=least.is_minimal)


def _grouped_cycles(
    scaled: Matrix, problem: Problem
) -> dict[tuple[Fraction, Fraction], Polynomial]:
    """The cycles through the box too, by their numbers of edges of A and of B."""
    sums = walks.cycle_sums(edges_of(with_box(scaled, problem)), problem.semifield.unit)
    found = {}
    for key, terms in polynomial.group(polynomial.add(sums), ("alpha", "beta")).items():
        powers = monomial.exponents(key)
        found[-powers.get("alpha", Fraction(0)), -powers.get("beta", Fraction(0))] = terms
    return found


@contextmanager
def _reach(problem: Problem, *matrices: Matrix) -> Iterator[None]:
    """Where the cycles of ``matrices`` pass a limit, say what can be had instead."""
    try:
        _require_few_tours(problem, matrices)
        yield
    except LimitError as error:
        error.message += f" at n = {problem.n}. {_WHAT_CAN_BE_HAD}"
        raise


def _require_few_tours(problem: Problem, matrices: Sequence[Matrix]) -> None:
    """Refuse at once where the walks through all the nodes would alone be too many."""
    n, colours = problem.n, len(matrices)
    full = all(not x.is_zero for matrix in matrices for x in matrix.entries)
    if n > 4 and full and is_free(problem):
        boxed = not any(x.is_zero or x.is_top for x in problem.g.entries + problem.h.entries)
        tours = factorial(n - 1) * colours**n + boxed * factorial(n) * colours ** (n - 1)
        limits.require(tours, limits.TERMS, "the number of terms in a formula")
