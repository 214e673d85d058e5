"""What the commands share: the options for output, and writing to a file or the terminal."""

from __future__ import annotations

import functools
import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from symtrop import files
from symtrop.cli import deadline, progress
from symtrop.errors import InputError
from symtrop.exact.semifield import Semifield
from symtrop.files import PathLike

_SUFFIXES = {".txt": "text", ".json": "json", ".tex": "latex", ".pdf": "pdf"}
_PLOTS = {".png": "png", ".svg": "svg"}

semifield_option = click.option(
    "--semifield",
    type=click.Choice([str(field) for field in Semifield]),
    help="The semifield, where the input names none.  [default: max-times]",
)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The encoding of the input, when it cannot be told."
)
_OUTPUT_OPTIONS = (
    click.option(
        "--format",
        "chosen",
        type=click.Choice(["text", "json", "latex"]),
        help="The form of the result.  [default: text, or by the ending of -o]",
    ),
    click.option("-o", "--output", "path", metavar="FILE", help="Write to FILE, by its ending."),
    click.option("--fragment", is_flag=True, help="LaTeX for \\input, without a preamble."),
    click.option(
        "--notation",
        type=click.Choice(["tropical", "ordinary"]),
        default="tropical",
        help="Write sums with a circled plus, or with max and min.  [default: tropical]",
    ),
    click.option("--label-prefix", metavar="TEXT", help="Begin every LaTeX label with TEXT."),
    click.option("--templates", metavar="DIR", help="Look for LaTeX templates in DIR first."),
)


@dataclass(frozen=True)
class Output:
    """Where the result goes. ``kind`` is text, json, latex, pdf, png or svg."""

    kind: str
    path: str | None
    fragment: bool
    notation: str
    label_prefix: str | None
    templates: str | None

    @property
    def width(self) -> int:
        """The number of columns for text."""
        is_terminal = self.path is None and sys.stdout.isatty()
        return min(shutil.get_terminal_size().columns - 1, 110) if is_terminal else 88

    @property
    def latex_options(self) -> dict[str, Any]:
        """Keyword arguments for ``to_latex``. The file's name is the default prefix of labels."""
        stem = Path(self.path).stem if self.path else ""
        stem = "".join(c if c.isascii() and c.isalnum() else "-" for c in stem).strip("-")
        return {
            "fragment": self.fragment,
            "notation": self.notation,
            "label_prefix": self.label_prefix or stem or "symtrop",
            "templates": self.templates,
        }

    def protect(self, *inputs: str) -> None:
        """Refuse to write over an input."""
        target = Path(self.path or "")
        if target.is_file() and any(Path(x).exists() and target.samefile(x) for x in inputs):
            raise InputError("the output would replace an input file", self.path)

    def write(
        self,
        content: str | bytes,
        others: Sequence[tuple[PathLike, str]] = (),
        folder: str | None = None,
    ) -> None:
        """Deliver ``content``. For a PDF it is the LaTeX source.

        The files in ``others``, and the ``folder`` that some of them need, are written with it or
        not at all. Standard output comes after them, so a reader that has left costs no file.
        """
        if self.kind == "pdf" and self.path is not None:
            from symtrop.render.pdf import compile_pdf

            content = compile_pdf(str(content), self.path, self.templates)
        deadline.lift()
        if self.path is None:
            files.write_together(others, folder)
            progress.clear()
            click.echo(content, nl=False)
            return
        files.write_together([(self.path, content), *others], folder)


def output_options(plots: bool = False) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Add the options for output to a command, which receives them as one ``output`` argument."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def run(
            chosen: str | None,
            path: str | None,
            fragment: bool,
            notation: str,
            label_prefix: str | None,
            templates: str | None,
            **others: Any,
        ) -> Any:
            path = None if path == "-" else path
            kind = _kind(chosen, path, fragment, _SUFFIXES | _PLOTS if plots else _SUFFIXES)
            output = Output(kind, path, fragment, notation, label_prefix, templates)
            return command(output=output, **others)

        for option in reversed(_OUTPUT_OPTIONS):
            run = option(run)
        return run

    return decorate


def _kind(chosen: str | None, path: str | None, fragment: bool, known: dict[str, str]) -> str:
    kind = chosen or ("latex" if fragment else "text")
    if path is not None:
        suffix = Path(path).suffix.lower()
        if suffix not in known and (chosen is None or suffix in _PLOTS):
            raise InputError(f"the file's ending must be one of {' '.join(known)}", path)
        kind = known.get(suffix, kind)
        if chosen not in (None, "latex" if kind == "pdf" else kind):
            raise InputError(f"--format {chosen} does not agree with the file's ending", path)
        files.require_folder(path)
    if fragment and kind != "latex":
        raise InputError("--fragment is for LaTeX source: use --format latex or -o FILE.tex")
    return kind


def tell(notes: Iterable[str]) -> None:
    """Print notes on standard error."""
    from symtrop.render.text import printable

    for note in notes:
        progress.clear()
        click.echo(f"note: {printable(note)}", err=True)
