"""The values that indices take, as conditions such as ``k = 1, ..., n`` state them."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from symtrop.manuscripts import surface
from symtrop.manuscripts.surface import name, numeral
from symtrop.terms.term import Term

INFINITY = name("∞")


class Range(NamedTuple):
    """Without a ``stop``, the index runs over the rows or columns that it is an index of."""

    letter: str
    start: Term
    stop: Term | None


@dataclass
class Domain:
    """The values of some indices: those in the ``ranges`` that pass the ``filters``.

    It is ``written_out`` if it has the index 0, which no entry has.
    """

    ranges: list[Range] = field(default_factory=list)
    filters: list[Term] = field(default_factory=list)
    is_distinct: bool = False
    is_written_out: bool = False


def letters_of(term: Term) -> list[str]:
    parts = surface.members(term)
    return [x.datum for x in parts] if all(x.operator == "name" for x in parts) else []


def _plus(term: Term, step: int) -> Term:
    if term.operator == "numeral":
        return numeral(term.datum + step)
    return Term("plus", (term, numeral(abs(step))), ("+" if step > 0 else "-",)) if step else term


def stated_ranges(term: Term) -> list[Range]:
    """The ranges in ``k = 1, ..., n``, ``i = 1, 2``, ``1 <= i, j <= n`` or ``k >= 0``."""
    if term.operator != "relation":
        return []
    sides, signs = term.children, term.datum
    if signs in (("=",), ("∈",)) and sides[1].operator in ("list", "set"):
        bounds = _listed_bounds(sides[1].children)
        return [Range(letter, *bounds) for letter in letters_of(sides[0])] if bounds else []
    if len(signs) >= 2 and set(signs) <= {"<", "<="}:
        start = _plus(sides[0], 1) if signs[0] == "<" else sides[0]
        stop = _plus(sides[-1], -1) if signs[-1] == "<" else sides[-1]
        return [Range(letter, start, stop) for side in sides[1:-1] for letter in letters_of(side)]
    if signs in ((">",), (">=",)) and sides[1].operator == "numeral":
        start = _plus(sides[1], 1) if signs[0] == ">" else sides[1]
        return [Range(letter, start, INFINITY) for letter in letters_of(sides[0])]
    return []


def _listed_bounds(values: tuple[Term, ...]) -> tuple[Term, Term] | None:
    """The first and the last of values that go by steps of one."""
    gap = next((k for k, value in enumerate(values) if value.operator == "dots"), None)
    listed = values[:gap]
    if not listed or (len(listed) > 1 and any(value.operator != "numeral" for value in listed)):
        return None
    if any(b.datum != a.datum + 1 for a, b in pairwise(listed)):
        return None
    return values[0], INFINITY if values[-1].operator == "dots" else values[-1]


def bound_letters(big: Term) -> set[str]:
    """The letters that the conditions under an operator bind."""
    found = set()
    for condition in big.children[2:]:
        found |= {bounds.letter for bounds in stated_ranges(condition)}
        first = condition.children[0] if condition.operator == "relation" else condition
        found |= set(letters_of(first))
    return found
