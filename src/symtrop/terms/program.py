"""What a reader makes of a text: a list of declarations, definitions, assumptions and claims."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from symtrop.errors import IncompatibleError, InputError
from symtrop.terms.field import Field
from symtrop.terms.term import Term, place

STRUCTURES = ("reciprocal", "upper", "lower", "symmetric", "diagonal")


def require_structure(structure: str | None, rows: object, columns: object) -> None:
    if structure is not None and structure not in STRUCTURES:
        raise InputError(f"unknown structure {structure!r}; choose one of {', '.join(STRUCTURES)}")
    if structure in ("reciprocal", "symmetric") and rows != columns:
        raise IncompatibleError(f"a {structure} matrix must be square, not {rows}x{columns}")


class Symbol(NamedTuple):
    """What a declaration gives a name to. ``rank`` is 0, 1 or 2: a scalar, vector or matrix."""

    name: str
    rank: int = 0
    structure: str | None = None
    with_zeros: bool = False


@dataclass(frozen=True)
class Statement:
    line: int

    @property
    def terms(self) -> tuple[Term, ...]:
        raise NotImplementedError


@dataclass(frozen=True)
class Section(Statement):
    """It drops what the section before it declared, defined and assumed."""

    name: str

    @property
    def terms(self) -> tuple[Term, ...]:
        return ()


@dataclass(frozen=True)
class Size(Statement):
    """``stop`` is None for a single size, and for an open one: every size from ``start`` up."""

    name: str
    start: Term
    stop: Term | None = None
    is_open: bool = False

    @property
    def terms(self) -> tuple[Term, ...]:
        return (self.start,) if self.stop is None else (self.start, self.stop)


@dataclass(frozen=True)
class Declare(Statement):
    """Scalars have no ``extents``, vectors one and matrices two."""

    names: tuple[str, ...]
    extents: tuple[Term, ...] = ()
    structure: str | None = None
    with_zeros: bool = False

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.extents


@dataclass(frozen=True)
class Unknown(Declare):
    """Regular vectors, or nonzero scalars, that a problem is to find."""


@dataclass(frozen=True)
class Minimise(Statement):
    objectives: tuple[Term, ...]

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.objectives


@dataclass(frozen=True)
class WithBody(Statement):
    body: Term

    @property
    def terms(self) -> tuple[Term, ...]:
        return (self.body,)


@dataclass(frozen=True)
class Define(WithBody):
    """A value, or a function when there are ``parameters``."""

    name: str
    parameters: tuple[str, ...] = ()


@dataclass(frozen=True)
class Assume(WithBody):
    pass


@dataclass(frozen=True)
class SubjectTo(WithBody):
    pass


@dataclass(frozen=True)
class Claim(WithBody):
    name: str | None = None


@dataclass(frozen=True)
class Show(WithBody):
    """A statement that is only an expression."""


@dataclass(frozen=True)
class Program:
    """The statements of one text. Messages call it ``origin``; ``notes`` say how it was read.

    With ``as_format_1`` the text is that of a stored certificate of that format.
    """

    origin: str
    field: Field
    statements: tuple[Statement, ...]
    notes: tuple[str, ...] = ()
    as_format_1: bool = False

    def place(self, line: int) -> str:
        return place(self.origin, line)
