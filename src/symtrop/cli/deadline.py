"""``--timeout`` for a whole command.

The long loops poll the time budget. Where the system has an interval timer, that also stops code
that does not poll, such as the readers of files and the writers of pages.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click

from symtrop import work
from symtrop.errors import InputError, UndecidedError

_GRACE = 0.1
"""The timer comes this many seconds late, so that polling is first, and repeats at that pace."""
_LONGEST = 10**8
"""The timer cannot count much further."""

option = click.option("--timeout", type=float, metavar="SECONDS", help="Give up after this time.")

_running = ExitStack()


@contextmanager
def limited(seconds: float | None) -> Iterator[None]:
    """Stop the block with ``UndecidedError`` after ``seconds``, unless ``lift`` comes first."""
    if seconds is not None and not seconds > 0:
        raise InputError("the time must be a positive number of seconds", "--timeout")
    with _running:
        if seconds is not None and seconds < _LONGEST and _has_timer():
            _running.enter_context(_timer(seconds + _GRACE))
        _running.enter_context(work.time_budget(seconds))  # It ends first, which mutes the timer.
        try:
            yield
        except UndecidedError:
            raise
        except Exception:
            work.checkpoint()  # A library may have passed the interruption on as its own error.
            raise


def lift() -> None:
    """End the limit, so that a finished result is never cut off while it is being written."""
    _running.close()


def _has_timer() -> bool:
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and hasattr(signal, "setitimer") and not signal.getitimer(signal.ITIMER_REAL)[0]


@contextmanager
def _timer(seconds: float) -> Iterator[None]:
    before = signal.signal(signal.SIGALRM, lambda *_: work.checkpoint())
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, _GRACE)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
