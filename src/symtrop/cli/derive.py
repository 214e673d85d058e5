"""``symtrop derive``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from symtrop import files
from symtrop.algebra.expression import Expression, scalar
from symtrop.api.deriving import Extras, Result, read_comparisons, read_problem
from symtrop.api.expressions import evaluate
from symtrop.cli.common import Output, encoding_option, output_options, semifield_option, tell
from symtrop.errors import InputError, SymtropError, located
from symtrop.exact.semifield import Semifield
from symtrop.optimise.problem import Problem
from symtrop.render.label_notes import label_notes
from symtrop.terms.names import symbol_name

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".tex", ".json")
_SCRIPTS = (".m", ".sce", ".sci", ".jl", ".py", ".wl", ".r")
_STATEMENT = re.compile(r"(^|;)\s*([ABC]\s*=\s*[^\\\s]|matrix\s+\w[\w, ]*:)", re.MULTILINE)
_EPSILON_ENTRY = re.compile(r"(^|[\[,;]) *(?:[εϵ]|\\(?:var)?epsilon) *(?=[\],;]|$)")
_PROBLEM_ONLY = re.compile(
    r"(^|;)[ \t]*((semifield|matrix|vector|scalar|assume|let) +\w|[Cgh] *=)", re.MULTILINE
)


@dataclass(frozen=True)
class _Source:
    """The options that say what the problem is."""

    paths: Sequence[str]
    generic: int | None
    reciprocal: bool
    no_box: bool
    lower: str | None
    upper: str | None
    semifield: str | None
    settings: Sequence[str]
    as_typed: bool
    sheets: Sequence[str]
    encoding: str | None
    cases: str | None

    @property
    def symbols(self) -> frozenset[str]:
        """The names that options give to symbols, so that an ε among them is not the zero."""
        texts = [setting.partition("=")[0] for setting in self.settings]
        names = set()
        for text in [*texts, self.cases or ""]:
            with suppress(InputError):  # The option itself reports a faulty name.
                names.add(symbol_name(text.strip()))
        return frozenset(names)


@click.command("derive")
@click.argument("paths", metavar="[PROBLEM.trop | TABLE [TABLE]]", nargs=-1)
@click.option("--generic", type=int, metavar="N", help="The problem with a symbol in every entry.")
@click.option(
    "--reciprocal", is_flag=True, help="Reciprocal matrices: symbols, or a triangle to fill."
)
@click.option("--no-box", is_flag=True, help="Drop the bounds g and h.")
@click.option("--lower", metavar="G1,G2,...", help="Lower bounds on the ratings.")
@click.option("--upper", metavar="H1,H2,...", help="Upper bounds; inf is no bound.")
@semifield_option
@click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="Substitute for a symbol."
)
@click.option("--at", metavar="ALPHA", help="The solutions at one point: a value, min or max.")
@click.option("--weights", metavar="W1,W2", help="The point with the least larger weighted error.")
@click.option("--cases", metavar="NAME", help="Split on the one remaining symbol.")
@click.option("--compare", is_flag=True, help="Add the AHP and geometric mean ratings.")
@click.option(
    "--detail",
    type=click.Choice(["brief", "full"]),
    help="How much of the working to show.  [default: full, but brief for text past n = 2]",
)
@click.option("--as-typed", is_flag=True, help="In tables, do not read 0.33 as 1/3.")
@click.option(
    "--sheet", "sheets", multiple=True, metavar="NAME", help="A sheet of a workbook to read."
)
@encoding_option
@output_options(plots=True)
def derive(
    at: str | None,
    weights: str | None,
    cases: str | None,
    compare: bool,
    detail: str | None,
    output: Output,
    **source: Any,
) -> None:
    """Find the closed forms, the Pareto front and all solutions of a problem.

    \b
        symtrop derive --generic 2
        symtrop derive problem.trop -o appendix.pdf
        symtrop derive price.csv quality.csv --lower 1,0,0 --upper 1,1/6,inf
    """
    output.protect(*source["paths"])
    result = Result(_problem(_Source(cases=cases, **source)))
    field = result.problem.semifield
    extras = Extras(cases=cases, compare=compare)
    if at is not None:
        extras["at"] = at if at in ("min", "max") else _value(at, field, "--at")
    if weights is not None:
        extras["weights"] = _values(weights, field, "--weights")
    notes = result.notes(**extras) if output.kind not in ("png", "svg") else result.problem.notes
    notes = [*notes, *label_notes(result, output.kind)]
    output.write(_content(result, extras, detail, output))
    tell(notes)


def _content(result: Result, extras: Extras, detail: str | None, output: Output) -> str | bytes:
    if output.kind == "text":
        return result.to_text(detail=detail, notation=output.notation, width=output.width, **extras)
    if output.kind == "json":
        return result.to_json(notation=output.notation, **extras)
    if output.kind in ("latex", "pdf"):
        return result.to_latex(detail=detail, **output.latex_options, **extras)
    from symtrop.render.plot import save

    return save(result.plot(**extras), output.kind)


def _value(text: str, semifield: Semifield, option: str) -> Expression:
    try:
        try:
            return scalar(text, semifield)
        except InputError:
            found = evaluate(text, semifield)
        if isinstance(found, Expression):
            return found
        raise InputError(f"`{text}` is not a scalar")
    except SymtropError as error:
        error.place = option
        raise


def _values(text: str, semifield: Semifield, option: str) -> list[Expression]:
    parts = re.split(r"[,;](?![^(]*\))", text.strip().removeprefix("[").removesuffix("]"))
    for i, part in enumerate(parts, start=1):
        if not part.strip() or re.search(r"\d\s+\d", part):
            raise InputError("give the values with one comma between them", f"{option}, entry {i}")
    return [
        _value(part, semifield, f"{option}, entry {i}") for i, part in enumerate(parts, start=1)
    ]


def _problem(source: _Source) -> Problem:
    problem = _stated(source)
    field = problem.semifield
    options = {"g": "--lower", "h": "--upper"}
    texts = {
        name: text for name, text in (("g", source.lower), ("h", source.upper)) if text is not None
    }
    if source.no_box and texts:
        raise click.UsageError("--no-box does not go with --lower or --upper")
    if not field.is_times and "epsilon" not in {*source.symbols, *problem.symbols}:
        for name, text in texts.items():
            texts[name], amount = _EPSILON_ENTRY.subn(r"\1zero", text)
            if amount:
                note = f"{options[name]}: ε is read as the zero, {Expression.zero(field)}."
                problem = problem.replace(notes=[*problem.notes, note])
    bounds = {name: _values(text, field, options[name]) for name, text in texts.items()}
    if source.no_box or bounds:
        try:
            problem = problem.replace(**(bounds or dict.fromkeys(options)))
        except InputError as error:
            error.place = options.get(error.place or "", error.place)
            raise
    values = {}
    for setting in source.settings:
        name, sign, text = (part.strip() for part in setting.partition("="))
        if not (name and sign and text) or name in values:
            raise InputError("the form is NAME=VALUE, once for each name", f"--set {setting}")
        values[name] = _value(text, field, f"--set {name}")
    with located("--set"):
        return problem.subs(values) if values else problem


def _stated(source: _Source) -> Problem:
    if (source.generic is None) == (not source.paths) or len(source.paths) > 2:
        raise click.UsageError("give one problem file, one or two tables, or --generic N")
    semifield = source.semifield or "max-times"
    if source.generic is not None:
        with located("--generic"):
            return Problem.generic(
                source.generic, reciprocal=source.reciprocal, semifield=semifield
            )
    held = {path: files.hold(path) for path in dict.fromkeys(source.paths)}
    if not any(_is_problem(file, source.encoding) for file in held.values()):
        return read_comparisons(
            *(held[path] for path in source.paths),
            semifield=semifield,
            reciprocal=source.reciprocal,
            as_typed=source.as_typed,
            encoding=source.encoding,
            sheets=source.sheets,
            symbols=source.symbols,
        )
    if len(source.paths) > 1:
        raise click.UsageError("a problem file stands alone: it defines both matrices")
    if source.reciprocal or source.as_typed or source.sheets:
        raise click.UsageError(
            "--reciprocal, --as-typed and --sheet do not apply to a problem file"
        )
    return read_problem(
        held[source.paths[0]],
        semifield=source.semifield,
        encoding=source.encoding,
        symbols=source.symbols,
    )


def _is_problem(file: files.Held, encoding: str | None) -> bool:
    """By the file's ending, and where that says nothing, by whether it defines a matrix.

    Matrices in the syntax of MATLAB or NumPy are tables, unless a statement beside them is one
    that only a problem has.
    """
    from symtrop.decoding import decode
    from symtrop.tables.literals import has_foreign_syntax
    from symtrop.tables.markup import unread_format

    suffix = Path(file.name).suffix.lower()
    if suffix in (".trop", *_TABLES, *_SCRIPTS):
        return suffix == ".trop"
    try:
        text = decode(file.data, encoding).text
    except InputError:
        return False
    if not _STATEMENT.search(text) or unread_format(text):
        return False
    return bool(_PROBLEM_ONLY.search(text)) or not has_foreign_syntax(text)
