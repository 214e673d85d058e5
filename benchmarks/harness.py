"""Timing, and one row of the table."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    """``baseline_seconds`` is None for work that has a target of its own and no baseline."""

    work: str
    seconds: float
    baseline: str
    baseline_seconds: float | None
    target: str
    met: bool


def timed(function: Callable[[], object], repeat: int = 1) -> float:
    """The least wall time of ``repeat`` calls, in seconds."""
    best = float("inf")
    for _ in range(repeat):
        start = time.perf_counter()
        function()
        best = min(best, time.perf_counter() - start)
    return best
