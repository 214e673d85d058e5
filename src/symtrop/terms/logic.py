"""The logical form of a statement, with values of some ``Algebra`` in its relations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Generic

from symtrop.terms.meaning import Algebra, Grid, S
from symtrop.terms.term import Term


@dataclass(frozen=True, eq=False)
class Star(Generic[S]):
    """The star of ``matrix``, the value of ``term``, has been taken. It needs Tr at most one."""

    matrix: Grid[S]
    term: Term

    def condition(self, algebra: Algebra[S]) -> Logic[S]:
        return Relation(algebra.star_bound(self.matrix), "<=", [[algebra.one]], self.term)


@dataclass(frozen=True, eq=False)
class Proviso(Generic[S]):
    """``term`` has a value only where ``statement`` holds. ``fault`` says what is lacking."""

    statement: Logic[S]
    term: Term
    fault: str

    def condition(self, _algebra: Algebra[S]) -> Logic[S]:
        return self.statement


Need = Star[S] | Proviso[S]
"""What must hold for a value to exist."""


@dataclass(frozen=True, eq=False)
class Relation(Generic[S]):
    """One link of a chain, entry by entry, with the needs of its two sides, inner ones first.

    ``indices`` has the values of the indices that are free in ``term``.
    """

    left: Grid[S]
    sign: str
    right: Grid[S]
    term: Term
    needs: tuple[Need[S], ...] = ()
    indices: Mapping[str, int] = field(default_factory=dict)

    def entries(self) -> Iterator[tuple[int, int, S, S]]:
        """The row and the column of each entry, counted from 1, and its two sides."""
        for i, rows in enumerate(zip(self.left, self.right, strict=True), start=1):
            for j, (left, right) in enumerate(zip(*rows, strict=True), start=1):
                yield i, j, left, right


@dataclass(frozen=True, eq=False)
class Connective(Generic[S]):
    """``and`` or ``or`` over any number of parts, ``implies`` or ``iff`` over two, or ``not``.

    With no parts, ``and`` is true and ``or`` is false. There is a ``term`` where the parts are not
    the author's own: for a comparison of indices, and for the conditions that ``exists`` comes to.
    """

    word: str
    parts: tuple[Logic[S], ...]
    term: Term | None = None
    indices: Mapping[str, int] = field(default_factory=dict)


Logic = Relation[S] | Connective[S]


def all_of(parts: Iterable[Logic[S]]) -> Logic[S]:
    kept = tuple(parts)
    return kept[0] if len(kept) == 1 else Connective("and", kept)


def any_of(parts: Iterable[Logic[S]]) -> Logic[S]:
    kept = tuple(parts)
    return kept[0] if len(kept) == 1 else Connective("or", kept)


def settled_truth(statement: Logic[S]) -> bool | None:
    """The truth of a statement that holds no relation between values; None for any other."""
    if isinstance(statement, Relation):
        return None
    truths = []
    for part in statement.parts:
        if (truth := settled_truth(part)) is None:
            return None
        truths.append(truth)
    return combined(statement.word, truths)


def combined(word: str, truths: Iterable[bool]) -> bool:
    """The truth of a connective, from that of its parts."""
    if word == "and":
        return all(truths)
    if word == "or":
        return any(truths)
    if word == "not":
        return not all(truths)
    first, second = truths
    return first == second if word == "iff" else second or not first


def needs_in(statement: Logic[S]) -> Iterator[Need[S]]:
    if isinstance(statement, Relation):
        yield from statement.needs
    else:
        for part in statement.parts:
            yield from needs_in(part)
