"""The command line: arguments, exit status and progress. It does no mathematics."""

import importlib
import traceback
from collections.abc import Sequence
from pathlib import Path

import click

from symtrop import __version__, work
from symtrop.cli import streams
from symtrop.cli.progress import progress_bar
from symtrop.errors import CertificateError, LimitError, SymtropError

BAD_INPUT, PAST_LIMIT, INTERNAL, INTERRUPTED = 2, 3, 70, 130
_COMMANDS = {"derive": "derive", "check": "check", "verify": "check", "eval": "evaluate"}
"""The module of each command."""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{_COMMANDS[cmd_name]}")
        commands = (item for item in vars(module).values() if isinstance(item, click.Command))
        return next(command for command in commands if command.name == cmd_name)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="symtrop")
def symtrop() -> None:
    """Exact computer algebra for tropical mathematics.

    Exit status: 0 done, 1 a claim refuted or a certificate invalid, 2 bad input, 3 undecided or
    past a limit, 70 an internal error.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status.

    Status 1 is a verdict, so only ``check`` and ``verify`` return it, and no exception does.
    """
    with streams.guarded(), work.rare_collections():
        try:
            with progress_bar():
                return int(symtrop.main(arguments, "symtrop", standalone_mode=False) or 0)
        except SystemExit as stop:  # Click leaves this way after completing a word for the shell.
            return BAD_INPUT if stop.code else 0
        except click.ClickException as error:
            error.show()
            return BAD_INPUT
        except (Exception, KeyboardInterrupt) as error:
            message, status = _explain(error)
        try:
            from symtrop.render.text import printable
        except ImportError:  # The installation is broken, which may be the very error.
            click.echo(ascii(message), err=True)
        else:
            click.echo(printable(message), err=True)
        return status


def _explain(error: BaseException) -> tuple[str, int]:
    """The message and the exit status for whatever stopped a command."""
    if isinstance(error, click.Abort) and error.__cause__:  # Click wraps an EOFError in it too.
        error = error.__cause__
    if isinstance(error, click.Abort | KeyboardInterrupt):
        return "interrupted", INTERRUPTED
    if isinstance(error, MemoryError):
        return "error: the work passes the limit of this machine's memory", PAST_LIMIT
    if isinstance(error, LimitError):
        return f"error: {error}", PAST_LIMIT
    # `verify` reports an invalid certificate itself. Anywhere else, our own proof was wrong.
    if isinstance(error, SymtropError) and not isinstance(error, CertificateError):
        return f"error: {error}", BAD_INPUT
    if isinstance(error, OSError) and error.strerror:
        place = f"{error.filename}: " if error.filename else ""
        return f"error: {place}{error.strerror}", BAD_INPUT
    return _internal_error(error), INTERNAL


def _internal_error(error: BaseException) -> str:
    """Name the exception and the last line of this package that it passed through."""
    package = Path(__file__).parents[1]
    place = ""
    for frame in traceback.extract_tb(error.__traceback__):
        if (path := Path(frame.filename)).is_relative_to(package):
            place = f" at {path.relative_to(package).as_posix()}:{frame.lineno}"
    cause = traceback.format_exception_only(error)[-1].strip()
    return (
        f"internal error in symtrop {__version__}{place}: {cause}\n"
        "This is a fault of symtrop, and says nothing about your input. "
        "Please report it, with this message, the command and its input files."
    )
