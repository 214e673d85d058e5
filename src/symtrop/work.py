"""Long-running work: a time budget that loops poll, and progress that a front end may show."""

import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from symtrop.errors import UndecidedError

T = TypeVar("T")
Observer = Callable[[str, int, int], None]

_deadline: ContextVar[tuple[float, float] | None] = ContextVar("deadline", default=None)
_observer: ContextVar[Observer | None] = ContextVar("observer", default=None)


@contextmanager
def time_budget(seconds: float | None) -> Iterator[None]:
    """Make ``checkpoint`` raise ``UndecidedError`` once the block has run for ``seconds``."""
    token = _deadline.set(None if seconds is None else (time.monotonic() + seconds, seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


def checkpoint() -> None:
    """Stop here if the time budget is spent."""
    deadline = _deadline.get()
    if deadline is not None and time.monotonic() > deadline[0]:
        raise UndecidedError(f"the time budget of {deadline[1]:g} s ran out")


@contextmanager
def observed(observer: Observer) -> Iterator[None]:
    """Call ``observer(label, done, total)`` as the loops inside the block advance."""
    token = _observer.set(observer)
    try:
        yield
    finally:
        _observer.reset(token)


def report(label: str, done: int, total: int) -> None:
    """Tell the observer how far a loop has come, and poll the time budget."""
    checkpoint()
    observer = _observer.get()
    if observer is not None:
        observer(label, done, total)


def track(items: Collection[T], label: str) -> Iterator[T]:
    """Iterate over ``items`` with a ``report`` before each."""
    for done, item in enumerate(items):
        report(label, done, len(items))
        yield item
