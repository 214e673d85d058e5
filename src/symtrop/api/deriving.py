"""Read a problem, and derive its closed forms."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from symtrop import files
from symtrop.api.results import Extras, Result, StatedResult
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.files import PathLike
from symtrop.optimise.problem import Problem
from symtrop.optimise.stated import StatedProblem
from symtrop.optimise.theorem.problem import OpenProblem, open_sizes

if TYPE_CHECKING:
    from symtrop.api.theorems import Theorem

__all__ = ["Extras", "Result", "derive", "parse_problem", "read_comparisons", "read_problem"]
"""Stored pickles look for ``Result`` in this module."""


@overload
def derive(problem: Problem) -> Result: ...


@overload
def derive(problem: StatedProblem) -> StatedResult: ...


@overload
def derive(problem: OpenProblem) -> Theorem: ...


def derive(problem: Problem | StatedProblem | OpenProblem) -> Result | StatedResult | Theorem:
    """The closed forms, the Pareto front and the solutions of ``problem``.

    >>> derive(Problem([[1, 8], [2, 1]])).lambda_
    4
    """
    if isinstance(problem, OpenProblem):
        from symtrop.api.theorems import Theorem

        return Theorem(problem)
    if isinstance(problem, StatedProblem):
        return StatedResult(problem)
    if not isinstance(problem, Problem):
        raise TypeError(f"derive needs a Problem, not {type(problem).__name__}; see parse_problem")
    return Result(problem)


def parse_problem(
    text: str, *, semifield: Semifield | str | None = None
) -> Problem | StatedProblem | OpenProblem:
    """The problem that ``.trop`` text states. It is a ``Problem`` if it has the paper's form.

    >>> parse_problem("A = [1, 8; 2, 1]").A
    [1, 8; 2, 1]
    """
    from symtrop.optimise.reading import problem_of
    from symtrop.readers.trop import read_program

    program = read_program(text, semifield=semifield)
    return OpenProblem(program) if open_sizes(program) else problem_of(program)


def read_problem(
    path: PathLike,
    *,
    semifield: Semifield | str | None = None,
    encoding: str | None = None,
    symbols: Collection[str] = (),
) -> Problem | StatedProblem | OpenProblem:
    """The problem in a ``.trop`` file. An ε among ``symbols`` is not read as the zero.

    >>> read_problem("examples/four_alternatives.trop").A.shape
    (4, 4)
    """
    from symtrop.optimise.reading import problem_of
    from symtrop.readers.trop import read_program, read_source

    origin = files.display_name(path)
    text, note = read_source(path, encoding)
    program = read_program(text, origin, semifield, symbols)
    if note:
        program = replace(program, notes=(f"{origin}: {note}", *program.notes))
    return OpenProblem(program) if open_sizes(program) else problem_of(program)


def read_comparisons(
    *paths: PathLike,
    lower: Any = None,
    upper: Any = None,
    semifield: Semifield | str = MAX_TIMES,
    reciprocal: bool = False,
    as_typed: bool = False,
    encoding: str | None = None,
    sheets: Sequence[str] = (),
    symbols: Collection[str] = (),
) -> Problem | StatedProblem:
    """The problem for tables of comparisons: CSV, TSV, text, xlsx or LaTeX.

    One or two tables give a ``Problem``, and more a ``StatedProblem``. The bounds follow the order
    of the first table. ``notes`` says how the tables were read.

    >>> read_comparisons("examples/tables/price.csv").labels
    ('Riverside', 'Old town', 'Airport')
    """
    from symtrop.tables import read_tables

    tables = read_tables(
        paths,
        semifield=semifield,
        reciprocal=reciprocal,
        as_typed=as_typed,
        encoding=encoding,
        sheets=sheets,
        symbols=symbols,
    )
    first, *rest = tables.matrices
    about: dict[str, Any] = {key: getattr(tables, key) for key in ("labels", "criteria", "notes")}
    if len(rest) > 1:
        stems = [Path(files.display_name(path)).stem for path in paths]
        if len(set(stems)) == len(tables.matrices) > len(set(filter(None, tables.criteria))):
            about["criteria"] = stems  # The tables' own names do not tell them apart.
        return StatedProblem.of_criteria(tables.matrices, lower, upper, **about)
    return Problem(first, rest[0] if rest else None, lower, upper, **about)
