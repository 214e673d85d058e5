"""Long-running work: budgets of time and of steps, and progress that a front end may show."""

import gc
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from symtrop.errors import UndecidedError

T = TypeVar("T")
Observer = Callable[[str, int, int], None]

_RARE_THRESHOLD = 200_000
_deadline: ContextVar[tuple[float, float] | None] = ContextVar("deadline", default=None)
_steps_left: ContextVar[list[int] | None] = ContextVar("steps_left", default=None)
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


class OutOfSteps(Exception):
    """The budget of steps is spent. Only the code that set it catches this."""


@contextmanager
def step_budget(steps: int) -> Iterator[None]:
    """Make ``spend`` raise ``OutOfSteps`` once the block has taken more than ``steps``.

    A step is about the work of one product of two terms. It is counted from the sizes of exact
    data, never from a clock or from what floats propose, so every machine counts alike.
    """
    token = _steps_left.set([steps])
    try:
        yield
    finally:
        _steps_left.reset(token)


def spend(steps: int) -> None:
    """Count ``steps`` against the budget, if there is one."""
    if (left := _steps_left.get()) is not None:
        left[0] -= steps
        if left[0] < 0:
            raise OutOfSteps


def expect(steps: int) -> None:
    """Give up now if the ``steps`` that lie ahead would pass the budget."""
    if (left := _steps_left.get()) is not None and steps > left[0]:
        raise OutOfSteps


def paced(items: Collection[T], label: str) -> Iterator[T]:
    """``track`` for items that cost much alike, or more and more.

    After a tenth of them, it gives up as soon as their pace would pass the budget twice over.
    """
    left = _steps_left.get() or [0]
    at_first = left[0]
    for done, item in enumerate(track(items, label)):
        if 10 * done >= len(items):
            expect((at_first - left[0]) * (len(items) - done) // (2 * done))
        yield item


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


@contextmanager
def rare_collections() -> Iterator[None]:
    """A long formula is millions of tuples with no cycles, which Python would scan repeatedly.

    Only the block that raises the collector's threshold puts it back, so blocks may overlap.
    """
    before = gc.get_threshold()
    if not 0 < before[0] < _RARE_THRESHOLD:
        yield
        return
    gc.set_threshold(_RARE_THRESHOLD, *before[1:])
    try:
        yield
    finally:
        gc.set_threshold(*before)
