"""A progress bar on a terminal, which appears once the work has taken a second."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from symtrop import work

_DELAY, _REFRESH = 1.0, 0.1


class _Bar(threading.Thread):
    """Draws the latest report from its own thread, so a step that reports nothing still shows."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.finished = threading.Event()
        self.latest: tuple[str, int, int | None] = ("working", 0, None)

    def observe(self, label: str, done: int, total: int) -> None:
        self.latest = label, done, total

    def run(self) -> None:
        if self.finished.wait(_DELAY):
            return
        from rich import console, progress

        columns = (
            progress.SpinnerColumn(),
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
        )
        with progress.Progress(
            *columns,
            console=console.Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as bar:
            task = bar.add_task("")
            while not self.finished.is_set():
                label, done, total = self.latest
                bar.update(task, description=label, completed=done, total=total, refresh=True)
                self.finished.wait(_REFRESH)


_running: list[_Bar] = []


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show the progress of the block on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    _running.append(bar := _Bar())
    bar.start()
    try:
        with work.observed(bar.observe):
            yield
    finally:
        clear()


def clear() -> None:
    """Take the bar off the screen for good, before anything else is printed."""
    while _running:
        bar = _running.pop()
        bar.finished.set()
        bar.join()
