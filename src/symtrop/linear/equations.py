"""All solutions of ``A x = b``.

Every solution lies below the greatest ``x`` with ``A x <= b``. Below that vector no row exceeds b,
and row i reaches it just when x equals that vector in a column whose bound was set by row i.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, NamedTuple

from symtrop import limits, work
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, region
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, IncompatibleError
from symtrop.exact.semifield import Semifield
from symtrop.linear import conditions, operands
from symtrop.linear.inequalities import residual
from symtrop.notation import tree
from symtrop.notation.displayed import Displayed
from symtrop.notation.writer import Writer

Line = tuple[tree.Node | str, ...]


class Reach(NamedTuple):
    """``column`` can bring a row up to b: wherever ``bound`` is at most one, or always."""

    column: int
    bound: Expression | None


@dataclass(frozen=True, repr=False)
class SolvedEquation(Displayed):
    """Whether ``A @ x == b`` has solutions, and all of them.

    ``greatest`` is the greatest x with ``A @ x <= b``. It is a solution if there is any, which is
    where each of ``alternatives`` has a member that is at most one. If there never is, ``reason``
    says why.

    >>> solved = solve([[1, 2, 1], [4, 1, 4]], [2, 2])
    >>> solved.exists, solved.is_unique, solved.greatest, solved.covers
    (True, False, [1/2; 1; 1/2], ((1,), (0, 2)))
    """

    A: Matrix
    b: Matrix
    greatest: Matrix
    alternatives: tuple[tuple[Expression, ...], ...] = ()
    covers: tuple[tuple[int, ...], ...] | None = None
    """The solutions are the ``x <= greatest`` that equal it at some position of each of these.

    None if there is no solution, or if the positions depend on the values of the symbols.
    """
    obstacle: Line = ()
    """``reason`` as words and formulas."""

    @property
    def semifield(self) -> Semifield:
        return self.greatest.semifield

    @property
    def exists(self) -> bool | None:
        """Is there a solution? None means that it depends on the values of the symbols."""
        if self.obstacle:
            return False
        return None if self.alternatives else True

    @property
    def reason(self) -> str | None:
        return Writer(self.semifield)(tree.Lines((self.obstacle,))) or None

    @cached_property
    def conditions(self) -> tuple[Expression, ...]:
        """``alternatives`` as single expressions, each of which must be at most one."""
        return tuple(reduce(Expression.meet, bounds) for bounds in self.alternatives)

    @property
    def is_unique(self) -> bool | None:
        """Is there exactly one solution? None makes no statement."""
        if self.covers is None:
            return False if self.obstacle else None
        entries = self.greatest.entries
        return all(entry.is_zero or (j,) in self.covers for j, entry in enumerate(entries))

    @property
    def solution(self) -> Matrix:
        """``greatest``, where that is a solution at all values of the symbols."""
        if self.obstacle:
            raise DomainError(f"A x = b has no solution: {self.reason}")
        if self.alternatives:
            raise DomainError(
                "A x = b has a solution only at some values of the symbols; `solve` by itself "
                "gives the conditions, and `residual` the greatest x with A x <= b"
            )
        return self.greatest

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> SolvedEquation:
        """The equation with values for some symbols, solved under no assumptions.

        >>> solve([1, 2], [3, "b"]).subs(b=6)
        x = [3]
        """
        return solve(self.A.subs(values, **named), self.b.subs(values, **named))

    def choices(self, neat: bool = True, most: int | None = None) -> list[list[tree.Node]]:
        """``covers`` as equations such as ``x[2] = 3``."""
        x = tree.Name("x")
        return [
            [
                tree.chain(tree.Entry(x, (str(j + 1),)), "=", self.greatest[j].layout(neat, most))
                for j in columns
            ]
            for columns in self.covers or ()
        ]

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Lines:
        x, greatest = tree.Name("x", bold=True), self.greatest.layout(neat, most)
        lines: list[Line] = []
        if self.obstacle:
            lines.append(("no solution: ", *self.obstacle))
            lines.append(("the greatest subsolution is ", tree.chain(x, "=", greatest)))
        elif self.is_unique:
            lines.append((tree.chain(x, "=", greatest),))
        elif self.covers is not None:
            lines.append((tree.chain(x, "<=", greatest),))
            lines += [("and ", *_either(choice)) for choice in self.choices(neat, most)]
        else:
            for bounds in self.alternatives:
                relations = [conditions.relation(bound, neat, most) for bound in bounds]
                lead = "and where " if lines else "solutions exist where "
                lines.append((lead, *_either(relations)))
            lines.append(("the greatest solution is ", tree.chain(x, "=", greatest)))
        return tree.Lines(tuple(lines))


def solve(
    A: Any, b: Any, *, assume: Assumptions = NOTHING, semifield: Semifield | str | None = None
) -> SolvedEquation:
    """Every ``x`` with ``A @ x == b``, regular or not.

    >>> solve([[1, 2], [4, 1]], [2, 2])
    x = [1/2; 1]
    >>> solve([[1, 1]], [3])
    x <= [3; 3]
    and x[1] = 3 or x[2] = 3
    """
    operands.require_consistent(assume)
    operands.require_same_rows(A=A, b=b)
    field = operands.common_semifield(semifield, A, b)
    matrix, target = operands.read(A, "A", field), operands.read(b, "b", field)
    if target.shape != (matrix.shape[0], 1):
        raise IncompatibleError(
            f"A is {matrix.dimensions}, so b must be a {matrix.shape[0]}x1 column, "
            f"not {target.dimensions}"
        )
    greatest = residual(matrix, target).simplify(assume)
    rows = _reaches(matrix, target, greatest, assume)
    for i, reaches in rows.items():
        if not reaches:
            obstacle: Line = (f"row {i + 1} cannot reach ", target[i].layout())
            if any(not entry.is_zero for entry in matrix.rows[i]):
                obstacle += (" unless another row exceeds its entry of b",)
            return SolvedEquation(matrix, target, greatest, obstacle=obstacle)
    if all(reach.bound is None for reaches in rows.values() for reach in reaches):
        covers = _least_sets([tuple(reach.column for reach in row) for row in rows.values()])
        return SolvedEquation(matrix, target, greatest, covers=covers)
    alternatives = _open_alternatives(list(rows.values()), assume)
    holding = [[conditions.where([x], NOTHING) for x in bounds] for bounds in alternatives]
    if not _can_meet(holding, assume):
        reason = "no values of the symbols let all rows reach b at once"
        return SolvedEquation(matrix, target, greatest, obstacle=(reason,))
    return SolvedEquation(matrix, target, greatest, alternatives)


def _reaches(
    matrix: Matrix, target: Matrix, greatest: Matrix, assume: Assumptions
) -> dict[int, list[Reach]]:
    """For each row whose entry of b is not the zero, the columns that can bring it up to that."""
    rows = {}
    for i, goal in enumerate(work.track(target.entries, "solving")):
        if goal.is_zero:
            continue
        reaches = []
        for j, (entry, limit) in enumerate(zip(matrix.rows[i], greatest.entries, strict=True)):
            if entry.is_zero or limit.is_zero:
                continue
            shortfall = goal / entry * limit.inv()  # Never below one.
            if shortfall.is_constant:
                if shortfall.constant == matrix.semifield.unit:
                    reaches.append(Reach(j, None))
            elif not conditions.where([shortfall], assume).is_contradictory:
                bounds = conditions.still_open([shortfall], assume)
                reaches.append(Reach(j, bounds[0] if bounds else None))
        rows[i] = reaches
    return rows


def _least_sets(sets: Sequence[tuple[int, ...]]) -> tuple[tuple[int, ...], ...]:
    """The sets that hold no other, shortest first. Whatever meets these meets them all."""
    kept: list[tuple[int, ...]] = []
    for members in sorted(set(sets), key=lambda members: (len(members), members)):
        if not any(map(set(members).issuperset, kept)):
            kept.append(members)
    return tuple(kept)


def _open_alternatives(
    rows: Sequence[Sequence[Reach]], assume: Assumptions
) -> tuple[tuple[Expression, ...], ...]:
    """The bounds of each row that can fail to be reached."""
    found = []
    for reaches in rows:
        bounds = [reach.bound for reach in reaches if reach.bound is not None]
        if len(bounds) < len(reaches):
            continue
        one = Expression.one(bounds[0].semifield)
        failing = [[region(Relation(x, ">", one)) for x in conditions.summands(y)] for y in bounds]
        if _can_meet(failing, assume):
            found.append(tuple(dict.fromkeys(bounds)))
    return tuple(dict.fromkeys(found))


def _can_meet(choices: Sequence[Sequence[Assumptions]], assume: Assumptions) -> bool:
    """Is there a point of ``assume`` in one region from each list? The search is depth first."""
    pending, tried = [(0, assume, NOTHING)], 0
    while pending:
        depth, before, chosen = pending.pop()
        tried += 1
        work.checkpoint()
        limits.require(tried, limits.SOLVE_CHOICES, "the number of choices to try in `solve`")
        known = before & chosen
        if known.is_contradictory:
            continue
        if depth == len(choices):
            return True
        pending += [(depth + 1, known, option) for option in choices[depth]]
    return False


def _either(formulas: Sequence[tree.Node]) -> Line:
    parts: list[tree.Node | str] = [formulas[0]]
    for formula in formulas[1:]:
        parts += [" or ", formula]
    return tuple(parts)
