"""Read the comparison matrices of any number of criteria, and align them by label."""

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from symtrop import limits
from symtrop.algebra.matrix import Matrix
from symtrop.errors import IncompatibleError, InputError, LimitError, located
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.files import PathLike
from symtrop.tables.comparisons import read_matrix
from symtrop.tables.labels import key
from symtrop.tables.sheets import Table, listing
from symtrop.tables.sources import Source, describe, titles

_ADVICE = (
    "; choose the tables with --sheet, and give one that compares the criteria to --weights-from"
)


@dataclass(frozen=True)
class Tables:
    """Square matrices whose rows and columns are in the order of ``labels``.

    ``criteria`` has the sheet name, corner cell or title of each matrix. ``notes`` tells of all
    that was guessed, filled in or left out.

    >>> tables = read_tables(["examples/tables/price.csv", "examples/tables/access.csv"])
    >>> tables.labels, tables.criteria
    (('Riverside', 'Old town', 'Airport'), ('Price', 'Access'))
    """

    matrices: tuple[Matrix, ...]
    labels: tuple[str, ...] | None
    criteria: tuple[str | None, ...]
    notes: tuple[str, ...]


def read_tables(
    paths: Sequence[PathLike],
    *,
    semifield: Semifield | str = MAX_TIMES,
    reciprocal: bool = False,
    as_typed: bool = False,
    encoding: str | None = None,
    sheets: Sequence[str] = (),
    symbols: Collection[str] = (),
) -> Tables:
    """Read tables from text files or workbooks; ``-`` is standard input.

    Entry (i, j) is how many times alternative i is preferred to j. ``reciprocal`` completes each
    matrix from one triangle, ``as_typed`` keeps 0.33 from being read as 1/3, and ``sheets``
    chooses among the sheets or tables of a file by name or number. In a plus semifield a cell that
    holds the sign ε is the zero, unless ``symbols`` has the name ``epsilon``.

    >>> read_tables(["examples/tables/upper_only.csv"], reciprocal=True).matrices
    ([1, 3, 7; 1/3, 1, 2; 1/7, 1/2, 1],)
    """
    field = Semifield.of(semifield)
    paths = [paths] if isinstance(paths, str | os.PathLike) else paths
    if not paths:
        raise InputError("give at least one file of tables")
    distinct = {os.fspath(path): path for path in paths}
    is_epsilon_zero = not field.is_times and "epsilon" not in symbols
    sources = [Source(path, encoding, is_epsilon_zero) for path in distinct.values()]
    chosen = _choose(sources, [sheets] if isinstance(sheets, str) else sheets)
    by_path = dict(zip(distinct, chosen, strict=True))
    tables = [table for own in chosen for table in own]
    if all(len(own) == 1 for own in chosen):  # A file that is named twice then counts twice.
        tables = [by_path[os.fspath(path)][0] for path in paths]
    with located(" and ".join(source.origin for source in sources)):
        _require_few(tables)
    notes = [note for source in sources for note in source.notes]
    if len(tables) > 2 and all(table.is_survey for table in tables):
        notes.append(f"This is a survey: each of its {len(tables)} respondents is one criterion.")
    matrices = []
    for table in tables:
        matrix, own_notes = read_matrix(table, field, reciprocal, as_typed, is_epsilon_zero)
        matrices.append(matrix)
        notes += own_notes
    model = tables[0]
    for position, table in enumerate(tables[1:], start=1):
        try:
            matrices[position] = _aligned(model, table, matrices[position], notes)
        except IncompatibleError as error:
            if len(tables) > 2:
                error.message += _ADVICE
            raise
        if table.labels and not model.labels:
            model = table
    labels = next((tuple(table.labels) for table in tables if table.labels), None)
    return Tables(tuple(matrices), labels, _criteria(tables), tuple(dict.fromkeys(notes)))


def _choose(sources: list[Source], names: Sequence[str]) -> list[list[Table]]:
    """The tables of each source.

    As many names as files go one to each file. Beside a workbook, a text file needs none.
    """
    targets = [source for source in sources if source.is_workbook] or sources
    chosen = []
    for source in sources:
        own = names if source in targets else []
        if len(own) == len(targets):
            own = [own[targets.index(source)]]
        chosen.append([t for name in own for t in source.chosen(name)] if own else source.tables())
    return chosen


def _require_few(tables: list[Table]) -> None:
    limits.require(len(tables), limits.TABLES, "the number of tables")
    if len(tables) > limits.CRITERIA:
        is_survey = all(table.is_survey for table in tables)
        cause = "this is a survey, with a table for each respondent: " if is_survey else ""
        raise LimitError(
            f"{cause}there are {len(tables)} tables, {listing(describe(tables))}, which passes the "
            f"limit of {limits.CRITERIA} criteria; choose each with --sheet NAME or --sheet NUMBER"
        )


def _aligned(first: Table, second: Table, matrix: Matrix, notes: list[str]) -> Matrix:
    """``matrix``, which is that of ``second``, in the order of the alternatives of ``first``."""
    here, there = (table.sheet.place(table.cells[0][0]) for table in (second, first))
    if first.labels and second.labels:
        wanted, own = ({key(name): name for name in x} for x in (first.labels, second.labels))
        if wanted.keys() != own.keys():
            differences = [
                f"only {which} has {listing(names)}"
                for which, a, b in (("this one", own, wanted), ("the other", wanted, own))
                if (names := [repr(label) for name, label in a.items() if name not in b])
            ]
            raise IncompatibleError(
                f"this table and the one at {there} compare different alternatives: "
                + ", and ".join(differences),
                here,
            )
        position = {name: index for index, name in enumerate(own)}
        order = [position[name] for name in wanted]
        if order != sorted(order):
            notes.append(f"{here}: the alternatives are put in the order of the first table.")
        return Matrix.of_rows([matrix.rows[i][j] for j in order] for i in order)
    if len(first.cells) != len(second.cells):
        raise IncompatibleError(
            f"this table compares {len(second.cells)} alternatives, but the one at {there} "
            f"compares {len(first.cells)}",
            here,
        )
    if labels := first.labels or second.labels:
        notes.append(
            f"{here if first.labels else there}: this table has no labels, so it is taken to "
            f"list the alternatives as the other does: {listing(labels)}."
        )
    return matrix


def _criteria(tables: list[Table]) -> tuple[str | None, ...]:
    """The best names that tell the tables apart, or else the best that each has."""
    candidates = [titles(table) for table in tables]
    for names in zip(*candidates, strict=True):
        if all(names) and len(set(names)) == len(names):
            return names
    return tuple(next(filter(None, names), None) for names in candidates)
