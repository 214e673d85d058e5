"""Standard output and error that may be closed, full, or a pipe that nobody reads any more.

Left alone, Click and Python exit with status 1 or 120 on such a stream, or drop the text in
silence. Here a result that is lost raises ``OutputError``, and a message that is lost is passed
over, so that the exit status still tells what happened.
"""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from symtrop.errors import InputError

_CLOSED = "standard output is closed"


class OutputError(InputError):
    """Standard output did not take the result."""


class _Guarded:
    """A text stream that flushes every write. ``stream`` is None if the process began without."""

    def __init__(self, stream: TextIO | None, *, carries_result: bool) -> None:
        self._stream = None if stream is None or stream.closed else stream
        self._carries_result = carries_result
        self._fault = _CLOSED
        if isinstance(self._stream, io.TextIOWrapper):
            self._stream.reconfigure(encoding="utf-8", errors="backslashreplace")

    def write(self, text: str) -> int:
        if self._stream is not None:
            try:
                self._stream.write(text)
                self._stream.flush()
            except OSError as error:
                if not isinstance(error, BrokenPipeError):
                    self._fault = error.strerror or _CLOSED
                _discard_pending(self._stream)
                self._stream = None
        if self._stream is None and self._carries_result and text:
            raise OutputError(f"cannot write the result: {self._fault}")
        return len(text)

    def flush(self) -> None:
        """Nothing is ever left to flush."""

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def guarded() -> Iterator[None]:
    """Guard standard output and error within the block, and write both in UTF-8."""
    output: Any = _Guarded(sys.stdout, carries_result=True)
    errors: Any = _Guarded(sys.stderr, carries_result=False)
    with redirect_stdout(output), redirect_stderr(errors):
        yield


def _discard_pending(stream: TextIO) -> None:
    """Python flushes the stream again as it exits, and would then change the exit status."""
    with suppress(OSError):
        descriptor = stream.fileno()
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), descriptor)
