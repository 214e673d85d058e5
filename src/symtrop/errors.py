"""The errors that symtrop raises. Every layer may import this module."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


class SymtropError(Exception):
    """The base of every error of this package.

    ``message`` is the cause and ``place`` says where in the input it lies, when that is known.

    >>> import symtrop as st
    >>> st.Matrix([[1, None]])
    Traceback (most recent call last):
    symtrop.errors.InputError: entry (1, 2): None is not a number, a numeral or a symbol
    """

    def __init__(self, message: str, place: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(SymtropError, ValueError):
    """The input is malformed. The command line exits with status 2.

    >>> import symtrop as st
    >>> st.scalar("2 +")
    Traceback (most recent call last):
    symtrop.errors.InputError: '2 +' is not a numeral or the name of a symbol
    """


class DomainError(InputError):
    """A value lies outside the domain of an operation, such as a star that diverges.

    >>> import symtrop as st
    >>> st.scalar(-1)
    Traceback (most recent call last):
    symtrop.errors.DomainError: -1 is negative, and max-times has no negative values
    """


class IncompatibleError(InputError):
    """The operands do not fit together: their sizes or semifields differ.

    >>> import symtrop as st
    >>> st.Matrix([1, 2]).trace()
    Traceback (most recent call last):
    symtrop.errors.IncompatibleError: the trace needs a square matrix, not 2x1
    """


class CertificateError(SymtropError):
    """A certificate does not show what it says. The command line exits with status 1."""


class LimitError(SymtropError):
    """The work passes a stated limit. The command line exits with status 3.

    >>> import symtrop as st
    >>> st.Matrix.identity(10**6)
    Traceback (most recent call last):
    symtrop.errors.LimitError: the size 1,000,000 passes the limit of 300
    """

    has_subject = False


class CornerLimitError(LimitError):
    """A front has too many corners to be traced. Its minima and single points can still be had."""


class UndecidedError(LimitError):
    """The time budget ran out before an answer was found."""


def counted(count: int, noun: str) -> str:
    """``1 term`` or ``2,000 terms``, for a message."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


@contextmanager
def concerning(subject: Callable[[], str]) -> Iterator[None]:
    """Say in a ``LimitError`` from the block what the work was for, unless it already does."""
    try:
        yield
    except LimitError as error:
        if not error.has_subject:
            error.message, error.has_subject = f"{error.message} for {subject()}", True
        raise


@contextmanager
def located(place: str | None) -> Iterator[None]:
    """Give ``place`` to any error from the block that does not have one yet."""
    try:
        yield
    except SymtropError as error:
        error.place = error.place or place
        raise
