"""Timing, and one row of the table."""

import gc
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    """``baseline_seconds`` is None for work that has a target of its own and no baseline.

    ``met`` is None where the baseline is not installed. ``ratio`` takes the place of the usual
    "faster" or "slower".
    """

    work: str
    seconds: float
    baseline: str
    baseline_seconds: float | None
    target: str
    met: bool | None
    ratio: str = ""


def timed(function: Callable[[], object], repeat: int = 1) -> float:
    """The least wall time of ``repeat`` calls, in seconds."""
    best = float("inf")
    for _ in range(repeat):
        start = time.perf_counter()
        function()
        best = min(best, time.perf_counter() - start)
    return best


def in_turn(functions: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The least processor time of each function, when they are called in turn.

    The garbage collector runs, but is kept off the libraries that the benchmarks have imported.
    """
    best = [float("inf")] * len(functions)
    gc.collect()
    gc.freeze()
    for _ in range(rounds):
        for at, function in enumerate(functions):
            start = time.process_time()
            function()
            best[at] = min(best[at], time.process_time() - start)
    gc.unfreeze()
    return best
