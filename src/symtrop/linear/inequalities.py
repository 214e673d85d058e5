"""Residuation, and all solutions of ``A x <= d``, ``A x + c <= x`` and ``A x + c <= x <= d``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from symtrop.algebra import closure
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.errors import IncompatibleError
from symtrop.exact.semifield import Semifield
from symtrop.linear import conditions, operands
from symtrop.linear.span import Span
from symtrop.notation import tree
from symtrop.notation.displayed import NOTEBOOK_TERMS, Displayed
from symtrop.notation.writer import Writer

_REGION_TERMS = 150
"""A star with more terms that hold symbols is not shortened by the condition for its existence."""


@dataclass(frozen=True, repr=False)
class SolutionSet(Span):
    """The vectors ``x = star @ u`` with ``lower <= u <= upper``.

    The top in ``upper`` is no bound. ``generators``, ``v_lower`` and ``v_upper`` describe the same
    set without dependent columns. With ``regular``, only vectors without a zero are meant.

    >>> found = solve_between([[0, 2], ["1/2", 0]], [1, 1], [6, 6]).solutions
    >>> found.generators, found.least, found.greatest
    ([1; 1/2], [2; 1], [6; 3])
    """

    star: Matrix
    lower: Matrix
    upper: Matrix
    region: Assumptions | None = NOTHING
    regular: bool = True

    def formulas(self, neat: bool = True, most: int | None = None) -> list[tree.Node]:
        """What ``x`` is, and then any bounds on its parameters; nothing if every ``x`` will do."""
        x = tree.Name("x", bold=True)
        if self.uniqueness == "unique":
            return [tree.chain(x, "=", self.least.layout(neat, most))]
        is_box = sum(1 for entry in self.star.entries if not entry.is_zero) == self.star.shape[0]
        is_scalar = len(self.classes) == 1
        v = x if is_box else tree.Name("v", bold=not is_scalar)
        low, high = (
            (side[0] if is_scalar else side).layout(neat, most)
            for side in (self.v_lower, self.v_upper)
        )
        links = [] if self.v_lower.is_zero else [low]
        links += [v] if all(entry.is_top for entry in self.v_upper.entries) else [v, high]
        signs = ("<=",) * (len(links) - 1)
        bounds: list[tree.Node] = [tree.Chain(tuple(links), signs)] if signs else []
        if is_box:
            return bounds
        return [tree.chain(x, "=", tree.Matrices((self.generators.layout(neat, most), v))), *bounds]

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Lines:
        if formulas := self.formulas(neat, most):
            return tree.Lines(tuple((formula,) for formula in formulas))
        if self.regular:
            return tree.Lines((("every regular vector is a solution",),))
        return tree.Lines((("every vector is a solution",),))


@dataclass(frozen=True, repr=False)
class SolvedInequality(Displayed):
    """When an inequality has solutions, and all of them.

    ``solutions`` is valid exactly where each of ``conditions`` is at most one; elsewhere there are
    none. If there never are any, it is None and ``reason`` says why.

    >>> solved = solve_above([[0, 2], [3, 0]])
    >>> solved.exists, solved.reason
    (False, 'the cycle 1 -> 2 -> 1 has weight 6')
    """

    conditions: tuple[Expression, ...]
    solutions: SolutionSet | None
    obstacle: tuple[tree.Node | str, ...] = ()
    """``reason`` as words and formulas."""

    @property
    def semifield(self) -> Semifield:
        return (self.solutions or self.conditions[0]).semifield

    @property
    def exists(self) -> bool | None:
        """Is there a solution? None means that it depends on the values of the symbols."""
        if self.solutions is None:
            return False
        return None if self.conditions else True

    @property
    def reason(self) -> str | None:
        return Writer(self.semifield)(tree.Lines((self.obstacle,))) or None

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        if self.solutions is None:
            return tree.Lines((("no regular solution: ", *self.obstacle),))
        stated = (
            ("and " if k else "solutions exist where ", conditions.relation(bound, neat, most))
            for k, bound in enumerate(self.conditions)
        )
        return tree.Lines((*stated, *self.solutions.layout(neat, most).lines))


def residual(A: Any, B: Any, *, semifield: Semifield | str | None = None) -> Matrix:
    """The greatest ``X`` with ``A @ X <= B``. An entry that nothing bounds is the top.

    >>> residual([[1, 2, 0], [4, 1, 0]], [2, 2])
    [1/2; 1; inf]
    """
    operands.require_same_rows(A=A, B=B)
    field = operands.common_semifield(semifield, A, B)
    left, right = (operands.read(x, name, field, tops=True) for x, name in ((A, "A"), (B, "B")))
    if left.shape[0] != right.shape[0]:
        raise IncompatibleError(
            f"the residual needs two matrices with the same number of rows, not {left.dimensions} "
            f"and {right.dimensions}"
        )
    # The conjugate passes over the zeros of B. Each forces a zero wherever its row of A has none.
    inverses = left.T @ right.conjugate().T
    used = [{i for i, x in enumerate(column) if not x.is_zero} for column in left.T.rows]
    closed = [{i for i, x in enumerate(column) if x.is_zero} for column in right.T.rows]
    zero = Expression.zero(field)
    return Matrix.of_rows(
        [x.inv() if rows.isdisjoint(shut) else zero for x, shut in zip(line, closed, strict=True)]
        for line, rows in zip(inverses.rows, used, strict=True)
    )


def solve_below(
    A: Any, d: Any, *, assume: Assumptions = NOTHING, semifield: Semifield | str | None = None
) -> SolvedInequality:
    """Every ``x`` with ``A @ x <= d``, regular or not. The zero vector is always one of them.

    >>> solve_below([[1, 2], [4, 1]], [2, 2])
    x <= [1/2; 1]
    """
    operands.require_consistent(assume)
    operands.require_same_rows(A=A, d=d)
    field = operands.common_semifield(semifield, A, d)
    matrix = operands.read(A, "A", field)
    upper = residual(matrix, _column(d, "d", matrix)).simplify(assume)
    size = matrix.shape[1]
    lower = Matrix.filled(Expression.zero(field), size, 1)
    found = SolutionSet(Matrix.identity(size, field), lower, upper, assume, regular=False)
    return SolvedInequality((), found)


def solve_above(
    A: Any,
    c: Any = None,
    *,
    assume: Assumptions = NOTHING,
    semifield: Semifield | str | None = None,
) -> SolvedInequality:
    """Every regular ``x`` with ``A @ x + c <= x``. Without ``c`` it is the zero vector.

    >>> solve_above([[0, "a"], ["b", 0]], [1, 0])
    solutions exist where a b <= 1
    x = [1, a; b, 1] v
    [1; 0] <= v
    """
    return solve_between(A, c, None, assume=assume, semifield=semifield)


def solve_between(
    A: Any,
    c: Any,
    d: Any,
    *,
    assume: Assumptions = NOTHING,
    semifield: Semifield | str | None = None,
) -> SolvedInequality:
    """Every regular ``x`` with ``A @ x + c <= x <= d``. None for ``c`` or ``d`` is no bound.

    >>> solve_between([[0, 2], ["1/2", 0]], [1, 1], [6, 6])
    x = [1; 1/2] v
    2 <= v <= 6
    """
    operands.require_consistent(assume)
    operands.require_same_rows(A=A, c=c, d=d)
    field = operands.common_semifield(semifield, A, c, d)
    matrix = operands.square(A, "this inequality", field)
    lower, ceiling = _column(c, "c", matrix), _column(d, "d", matrix)
    if cycle := closure.heavy_cycle(matrix.rows, field):
        weight = Expression.of_constant(cycle.walk.weight, field)
        route = closure.route(cycle)
        path = tree.Literal(route.replace("->", r"\to"), route)
        return _unsolvable([weight], "the cycle ", path, " has weight ", weight.layout())
    for i, entry in enumerate(ceiling.entries, start=1):
        if entry.is_zero:
            return _unsolvable([entry.inv()], f"entry {i} of d is the zero, ", entry.layout())
    star = matrix.star()
    least = star @ lower
    gaps = [low * high.inv() for low, high in least.paired(ceiling, "compare")]
    for i, gap in enumerate(gaps):
        if gap.is_constant and not gap.at_most(Expression.one(field)):
            x = tree.Entry(tree.Name("x"), (str(i + 1),))
            squeeze = tree.chain(least[i].layout(), "<=", x, "<=", ceiling[i].layout())
            return _unsolvable([gap], "it would need ", squeeze)
    bounds = [matrix.star_bound()] if matrix.symbols else []
    bounds += [Expression.sum((gap for gap in gaps if gap.is_polynomial), field)]
    bounds += [gap for gap in gaps if not gap.is_polynomial]
    left = conditions.still_open(bounds, assume)
    known = conditions.where(left, assume)
    if known.is_contradictory:
        total = conditions.relation(Expression.sum(left, field), most=NOTEBOOK_TERMS)
        return _unsolvable(left, "no values of the symbols give ", total)
    return SolvedInequality(left, _solutions(star, lower, ceiling, known, assume))


def _unsolvable(bounds: Iterable[Expression], *obstacle: tree.Node | str) -> SolvedInequality:
    return SolvedInequality(tuple(bounds), None, obstacle)


def _solutions(
    star: Matrix, lower: Matrix, ceiling: Matrix, known: Assumptions, assume: Assumptions
) -> SolutionSet:
    is_short = sum(len(x.num) for x in star.entries if not x.is_constant) <= _REGION_TERMS
    region = known if is_short else assume
    star = star.simplify(region)
    upper = residual(star, ceiling).simplify(region)
    return SolutionSet(star, lower.simplify(region), upper, known if is_short else None)


def _column(entries: Any, name: str, matrix: Matrix) -> Matrix:
    """The bound ``c`` or ``d``, with an entry for each row of ``matrix``."""
    field, size = matrix.semifield, matrix.shape[0]
    if entries is None:
        unbounded = Expression.top(field) if name == "d" else Expression.zero(field)
        return Matrix.filled(unbounded, size, 1)
    column = operands.read(entries, name, field, tops=name == "d")
    if column.shape != (size, 1):
        raise IncompatibleError(
            f"A is {matrix.dimensions}, so {name} must be a {size}x1 column, "
            f"not {column.dimensions}"
        )
    return column
