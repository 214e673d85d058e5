"""Weights for the criteria, from a table that compares the criteria with each other."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, IncompatibleError, InputError
from symtrop.optimise.analysis import Analysis
from symtrop.optimise.problem import Problem
from symtrop.optimise.stated import AnyProblem
from symtrop.optimise.surface import Point


class CriteriaWeights(NamedTuple):
    """The ``weights`` from ``table``, whose least ``error`` they have, in the criteria's order."""

    table: Matrix
    weights: Point
    error: Expression
    is_unique: bool
    notes: tuple[str, ...]


def criteria_weights(table: Problem, problem: AnyProblem) -> CriteriaWeights:
    """The optimal ratings of ``table``: of several, the greatest with no entry above one.

    That is ``(1^T S)^-``, and no optimal vector has less spread.

    >>> criteria_weights(Problem([[1, 3], ["1/3", 1]]), Problem.generic(2)).weights
    (1, 1/3)
    """
    count, notes = problem.graph.count, list(table.notes)
    if table.B is not None or table.symbols:
        raise InputError("the weights need a single table of numbers")
    if table.semifield is not problem.semifield:
        raise IncompatibleError(f"cannot mix {problem.semifield} and {table.semifield}")
    if table.n != count:
        raise IncompatibleError(f"this table compares {table.n} criteria, but there are {count}")
    order = _order(table.labels, problem.criteria, count, notes)
    matrix = table.A[order, :][:, order]
    ones = [Expression.one(table.semifield)] * count
    found = Analysis(Problem(matrix, h=ones)).solutions
    if found is None:
        raise DomainError("the table of the criteria has no cycle, so no weights are optimal")
    is_unique = len(found.classes) == 1
    if not is_unique:
        notes.append(
            "The table of the criteria has several optimal ratings. The weights are the greatest "
            f"with no entry above {ones[0]}, which have the least spread."
        )
    return CriteriaWeights(matrix, found.greatest.entries, found.alpha, is_unique, tuple(notes))


def are_same_names(first: Iterable[str | None], second: Iterable[str | None]) -> bool:
    """Do two lists hold the same names, in any order and whatever their case?"""
    return sorted(map(_key, first)) == sorted(map(_key, second))


def _key(name: str | None) -> str:
    return " ".join((name or "").replace("_", " ").casefold().split())


def _order(
    labels: Sequence[str] | None, names: Sequence[str | None], count: int, notes: list[str]
) -> list[int]:
    """The row of the table for each criterion: by name where the names agree, else by position."""
    if labels is None:
        return list(range(count))
    rows, wanted = list(map(_key, labels)), list(map(_key, names))
    if are_same_names(labels, names) and len(set(rows)) == count:
        return [rows.index(name) for name in wanted]
    for position, name in enumerate(wanted):
        if name in rows and rows.index(name) != position:
            raise IncompatibleError(
                f"{names[position]!r} is criterion {position + 1}, but row {rows.index(name) + 1} "
                "of this table, and the other names do not match; rename or reorder them"
            )
    notes.append(
        "The names in the table of the criteria are not those of the problem, so its rows are "
        f"taken in order: {', '.join(labels)}."
    )
    return list(range(count))
