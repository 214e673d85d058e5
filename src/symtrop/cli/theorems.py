"""The parts of ``symtrop derive`` that serve a problem for every size, and ``--proof``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from symtrop import files
from symtrop.api.deriving import derive
from symtrop.cli.common import Output, tell
from symtrop.errors import InputError
from symtrop.optimise.theorem.problem import OpenProblem, open_sizes

if TYPE_CHECKING:
    from symtrop.api.theorems import Theorem

EVERY_SIZE = "n"
_NEED_ENTRIES = frozenset(
    "lower upper settings at principle weights weights_from cases compare log_axes".split()
)


class GenericSize(click.ParamType[int | str]):
    """A whole number, or ``n`` for every size."""

    name = "size"

    def convert(self, value: Any, param: Any, ctx: Any) -> int | str:
        if value == EVERY_SIZE:
            return EVERY_SIZE
        try:
            return int(value)
        except ValueError:
            self.fail(f"{value!r} is neither a whole number nor n, for every size", param, ctx)


def require_proof_path(path: str, output: Output, *inputs: str) -> None:
    """Refuse before any work is done. The ending guards a table that was meant as an input."""
    if Path(path).suffix.lower() != ".trop":
        raise InputError("the file of --proof must end in .trop", path)
    files.require_folder(path)
    replace(output, path=path).protect(*inputs)


def set_sizes(problem: OpenProblem, settings: Sequence[str]) -> tuple[dict[str, int], list[str]]:
    """The open sizes that ``--set`` fixes, and the settings that are left for symbols."""
    names = open_sizes(problem.program)
    sizes, others = {}, []
    for setting in settings:
        name, _, text = (part.strip() for part in setting.partition("="))
        if name not in names:
            others.append(setting)
        elif name in sizes or not re.fullmatch(r"[0-9]{1,9}", text):
            raise InputError("a size is set once, to a whole number", f"--set {setting}")
        else:
            sizes[name] = int(text)
    return sizes, others


def derive_theorem(
    problem: OpenProblem, detail: str | None, proof: str | None, output: Output
) -> None:
    _refuse_what_needs_entries(problem, output)
    theorem = derive(problem)
    output.write(_content(theorem, detail, output), [(proof, theorem.to_proof())] if proof else [])
    tell(theorem.notes())


def _refuse_what_needs_entries(problem: OpenProblem, output: Output) -> None:
    context = click.get_current_context()
    example = " ".join(f"--set {name}=3" for name in open_sizes(problem.program))
    advice = f"needs a fixed size, such as `{example}`"
    for option in context.command.params:
        if option.name in _NEED_ENTRIES and context.params[option.name] not in (None, False, ()):
            raise InputError(f"{option.opts[0]} {advice}")
    if context.params["no_box"] and context.params["paths"]:
        raise InputError("this problem states its constraints with `subject to`", "--no-box")
    if output.kind in ("png", "svg"):
        raise InputError(f"a plot {advice}", output.path)


def _content(theorem: Theorem, detail: str | None, output: Output) -> str:
    if output.kind == "text":
        return theorem.to_text(detail=detail, notation=output.notation, width=output.width)
    if output.kind == "json":
        return theorem.to_json(notation=output.notation)
    return theorem.to_latex(detail=detail, **output.latex_options)
