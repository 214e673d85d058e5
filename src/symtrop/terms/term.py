"""Terms as data: their parts, their shapes, and the place in the source that they come from.

A typed term has an operator from the table in ``operators``, or one of these.

============================== ============================= ===================================
operator                       children                      datum
============================== ============================= ===================================
numeral                                                      its ``Fraction``
one, zero, infinity, identity
symbol                                                       its ``Symbol``
size, index, unknown                                         the name
group, defined, argument       what it stands for            the name
applied                        the arguments, then the body  the name of the function
negative                       a number or a scalar
sum, product                   the operands                  the signs between them
matrix, blocks                 the cells, row by row         the number of cells in a row
slice                          a matrix, and one or two of:
                               an index, or a range
range                          start and stop; none for all
big_sum, big_product,          start, stop, body             the index
big_min, big_max, all, any
entries, entries_across        start, stop, body             the index; a column, and a row. A
                                                             matrix is a column of rows
relation                       values                        the signs, ``!=`` among them
comparison                     ordinary numbers              the signs
not, and, or, implies, iff     statements
hypotheses                     statements, as in format 1
exists                         bounds, a statement
minimum                        bounds, an objective, and
                               perhaps a constraint
bound                          the extent; none for a scalar the name of the unknown
============================== ============================= ===================================

``min``, ``max``, ``big_min`` and ``big_max`` have their usual sense in every semifield.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from fractions import Fraction
from typing import Any, NamedTuple

from symtrop import work
from symtrop.errors import IncompatibleError


class Span(NamedTuple):
    """A stretch of a source. Lines and columns count from 1, and the last column lies outside."""

    origin: str
    line: int
    column: int
    end_line: int
    end_column: int

    @property
    def place(self) -> str:
        return place(self.origin, self.line)

    def through(self, other: Span) -> Span:
        """From the start of this span to the end of ``other``."""
        return Span(self.origin, self.line, self.column, other.end_line, other.end_column)

    def touches(self, other: Span) -> bool:
        """Does ``other`` begin where this span ends?"""
        return (self.end_line, self.end_column) == (other.line, other.column)


def place(origin: str, line: int) -> str:
    """How a message names a line."""
    return f"{origin}, line {line}"


def ragged(row: int, length: int, first: int, where: str | None = None) -> IncompatibleError:
    """The complaint about a row of a written matrix that is not as long as the first."""
    entries = "entry" if length == 1 else "entries"
    message = f"ragged rows: row {row} has {length} {entries}, but row 1 has {first}"
    return IncompatibleError(message, where)


@dataclass(frozen=True)
class Linear:
    """``constant`` plus multiples of sizes and indices, such as ``2 n + 1``.

    A part that is not linear, such as ``m n``, counts as one more unknown.
    """

    parts: frozenset[tuple[Term, Fraction]]
    constant: Fraction

    def __str__(self) -> str:
        words = []
        for unknown, factor in self.parts:
            name = "(...)" if unknown.children else unknown.datum
            words.append(name if factor == 1 else f"{factor} {name}")
        words.sort()
        if self.constant:
            words.append(str(self.constant))
        return " + ".join(words).replace("+ -", "- ")


Extent = int | Linear
"""A number of rows or columns."""


class Kind(Enum):
    """What a term stands for."""

    MATRIX = auto()
    """A matrix of known extents. A scalar is a 1x1 matrix."""
    IDENTITY = auto()
    """A multiple of the identity matrix, of whichever size fits."""
    ZERO = auto()
    """The zero, in whichever shape fits."""
    TOP = auto()
    """The inverse of the zero, in whichever shape fits."""
    UNKNOWN = auto()
    """A matrix whose extents depend on values, as that of the eigenvectors does."""
    NUMBER = auto()
    """An ordinary number: an exponent, a size or an index."""
    STATEMENT = auto()


class Shape(NamedTuple):
    kind: Kind
    rows: Extent = 1
    columns: Extent = 1

    @property
    def is_wide(self) -> bool:
        """Is this a vector or a matrix as it is written, whatever the sizes turn out to be?"""
        return self.kind in (Kind.IDENTITY, Kind.UNKNOWN) or (self.rows, self.columns) != (1, 1)

    @property
    def is_loose(self) -> bool:
        """Does it take its extents from what stands beside it?"""
        return self.kind in (Kind.IDENTITY, Kind.ZERO, Kind.TOP)


SCALAR = Shape(Kind.MATRIX)
IDENTITY = Shape(Kind.IDENTITY)
ZERO = Shape(Kind.ZERO)
TOP = Shape(Kind.TOP)
UNKNOWN = Shape(Kind.UNKNOWN)
NUMBER = Shape(Kind.NUMBER)
STATEMENT = Shape(Kind.STATEMENT)

BINDERS = frozenset(
    {"big_sum", "big_product", "big_min", "big_max", "entries", "entries_across", "all", "any"}
)
"""Operators whose datum is an index. It runs from the first child to the second in the third."""
WRAPPERS = frozenset({"group", "defined", "applied", "argument"})
"""Operators that mean what their last child means, and only record how it was written."""


@dataclass(frozen=True, slots=True)
class Term:
    """An operator applied to ``children``. ``datum`` is its name, its number or its signs.

    A reader leaves ``shape`` empty, and the checker fills it in. Where a term stands (``span``)
    and which of several notations it was typed in (``written``) take no part in equality.

    >>> a, b = Term("name", datum="a"), Term("name", datum="b")
    >>> Term("sum", (a, b), ("+",), written=("⊕",)) == Term("sum", (a, b), ("+",))
    True
    """

    operator: str
    children: tuple[Term, ...] = ()
    datum: Any = None
    shape: Shape | None = None
    span: Span | None = field(default=None, compare=False, repr=False)
    written: Any = field(default=None, compare=False, repr=False)
    _hash: int | None = field(default=None, compare=False, repr=False, init=False)

    def __hash__(self) -> int:
        """Kept once it is known, since a definition is one term that many others share."""
        known = self._hash
        if known is None:
            known = hash((self.operator, self.children, self.datum, self.shape))
            object.__setattr__(self, "_hash", known)
        return known

    def __reduce__(self) -> tuple[Any, ...]:
        return Term, (self.operator, self.children, self.datum, self.shape, self.span, self.written)

    @property
    def line(self) -> int:
        return self.span.line if self.span else 0

    @property
    def place(self) -> str | None:
        return self.span.place if self.span else None

    @property
    def known_shape(self) -> Shape:
        """The shape of a term that has been through the checker."""
        assert self.shape is not None, "the term has not been checked"
        return self.shape

    @property
    def bare(self) -> Term:
        """The term without the brackets around it."""
        term = self
        while term.operator == "group":
            term = term.children[0]
        return term

    @property
    def meant(self) -> Term:
        """The term that brackets, a defined name or a call stand for."""
        term = self
        while term.operator in WRAPPERS:
            term = term.children[-1]
        return term

    def map_children(self, change: Callable[[Term], Term]) -> Term:
        return replace(self, children=tuple(map(change, self.children)))

    def subterms(self) -> Iterator[Term]:
        """This term and all below it, from left to right. A part that is shared comes once."""
        pending, seen = [self], set()
        while pending:
            term = pending.pop()
            if id(term) not in seen:
                seen.add(id(term))
                yield term
                pending += reversed(term.children)


def whole(number: int) -> Term:
    """An ordinary whole number as a typed term."""
    return Term("numeral", datum=Fraction(number), shape=NUMBER)


def unknowns_of(term: Term) -> tuple[Term, ...]:
    """The ``bound`` terms that come first in ``exists`` and ``minimum``."""
    if term.operator not in ("exists", "minimum"):
        return ()
    return tuple(child for child in term.children if child.operator == "bound")


def has_zeros(term: Term) -> bool:
    """Does a typed term hold a symbol that is declared ``with zeros``?"""
    return any(part.operator == "symbol" and part.datum.with_zeros for part in term.subterms())


def parameters_in(term: Term) -> set[tuple[str, Shape | None]]:
    """The name and the shape of each part that stands for no value in particular."""
    return {(part.datum, part.shape) for part in term.subterms() if part.operator == "parameter"}


def free_indices(term: Term) -> frozenset[str]:
    """The indices in a typed term that no binder inside it binds."""
    if term.operator == "index":
        return frozenset([term.datum])
    if term.operator == "defined":
        return frozenset()
    found = [free_indices(child) for child in term.children]
    if term.operator in BINDERS:
        found[-1] -= {term.datum}
    return frozenset().union(*found)


def indices_in(extent: Extent) -> frozenset[str]:
    """The indices that an extent depends on, as that of ``A[1..k, 1]`` does."""
    parts = () if isinstance(extent, int) else extent.parts
    return frozenset().union(*(free_indices(unknown) for unknown, _ in parts))


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    """A typed term with ``values`` for its free indices. A binder in the way gets another name.

    >>> k, m = (Term("index", datum=name, shape=NUMBER) for name in "km")
    >>> total = Term("big_sum", (whole(1), m, Term("sum", (k, m), ("+",))), "k")
    >>> renamed = substitute(total, {"m": k})
    >>> renamed.datum, [child.datum for child in renamed.children[-1].children]
    ("k'", ["k'", 'k'])
    """
    if term.operator == "index":
        return values.get(term.datum, term)
    if term.operator == "defined" or not term.children:
        return term
    if term.operator not in BINDERS:
        return term.map_children(lambda child: substitute(child, values))
    *bounds, body = term.children
    taken = free_indices(body).difference([term.datum]).union(*map(free_indices, values.values()))
    index = term.datum
    while index in taken:
        index += "'"
    inside = {**values, term.datum: Term("index", datum=index, shape=NUMBER)}
    children = (*(substitute(bound, values) for bound in bounds), substitute(body, inside))
    return replace(term, children=children, datum=index)


def stripped(term: Term) -> Term:
    """What a typed term means, with no trace of its brackets and definitions."""
    work.checkpoint()
    return term.meant.map_children(stripped)


def starred(term: Term, is_always_taken: bool = True) -> Iterator[tuple[Term, bool]]:
    """Each matrix whose star is in ``term``, inner ones first. In an empty sum none is taken."""
    work.checkpoint()
    for child in term.children[-1:] if term.operator in WRAPPERS else term.children:
        yield from starred(child, is_always_taken and term.operator not in BINDERS)
    if term.operator in ("star", "plus"):
        yield term.children[0], is_always_taken
