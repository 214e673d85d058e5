"""The command line: arguments, exit status and progress. It does no mathematics."""

import importlib
import io
import os
import sys
from collections.abc import Sequence

import click

from symtrop import __version__
from symtrop.cli.progress import progress_bar
from symtrop.errors import LimitError, SymtropError

BAD_INPUT, PAST_LIMIT, INTERRUPTED = 2, 3, 130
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
    past a limit.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with progress_bar():
            return int(symtrop.main(arguments, "symtrop", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except SymtropError as error:
        return _fail(f"error: {error}", PAST_LIMIT if isinstance(error, LimitError) else BAD_INPUT)
    except MemoryError:
        return _fail("error: the work passes the limit of this machine's memory", PAST_LIMIT)
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted", INTERRUPTED)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _fail(f"error: cannot write the result: {error.strerror}", BAD_INPUT)


def _fail(message: str, status: int) -> int:
    from symtrop.render.text import printable

    click.echo(printable(message), err=True)
    return status
