"""Find the rule behind dots, as in ``A ⊕ A^2 ⊕ ... ⊕ A^n``.

A letter or a number in the term on one side of the dots becomes a variable. The rule is accepted if
some value of that variable gives the term on the other side, and its neighbours do not skip.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from symtrop import work
from symtrop.errors import InputError
from symtrop.manuscripts import surface
from symtrop.manuscripts.surface import name, numeral
from symtrop.terms.term import Term

_VARIABLE = "j of dots"
_STARTS = range(10)
_MOST_PLACES = 4
_UNITS = ("I", "E", "bold I", "bold E", "e", "set 1")
Block = tuple[Term, ...]


class StrayName(InputError):
    """The formula uses ``term``, which nothing defines."""

    def __init__(self, message: str, term: Term) -> None:
        super().__init__(message)
        self.term = term


def resolved(items: Sequence[Term], widest: int = 1) -> list[Term]:
    """``items`` with a ``run`` for the dots and their neighbours.

    The datum of a run is its variable. Its children are the start, the stop, and the terms that
    repeat, of which a product may have up to ``widest``.
    """
    items = list(items)
    while (gap := next((k for k, x in enumerate(items) if x.operator == "dots"), None)) is not None:
        found = (_run(items[:gap], items[gap + 1 :], width) for width in range(1, widest + 1))
        joined = next(filter(None, found), None)
        if joined is None:
            _blame(items[:gap], items[gap + 1 :])
            raise InputError("the rule behind the dots is not clear")
        items = joined
    return items


def _run(before: list[Term], after: list[Term], width: int) -> list[Term] | None:
    if len(before) < width or 0 < len(after) < width:
        return None
    first, last = tuple(before[-width:]), tuple(after[:width])
    if not after:
        for rule, end in _rules(first):
            if end.operator == "numeral" and len(before) >= 2 * width:
                rest, start = _absorbed(before[:-width], rule, end)
                if start != end:
                    return [*rest, Term("run", (start, name("∞"), *rule), _VARIABLE)]
        return None
    for rule, end in _rules(last):
        if value := _value_for(rule, first, end):
            rest, start = _absorbed(before[:-width], rule, value)
            return [*rest, Term("run", (start, end, *rule), _VARIABLE), *after[width:]]
    for rule, end in _rules(first) if width == 1 else ():
        if value := _value_for(rule, last, end):  # The terms run downwards.
            rest, start = _absorbed(after[:0:-1], rule, value)
            return [
                *before[:-1],
                Term("run", (start, end, *rule), _VARIABLE, written="down"),
                *rest[::-1],
            ]
    return None


def _places(term: Term, is_number: bool = False) -> Iterator[Term]:
    """The letters and numerals in exponents and indices."""
    if is_number and term.operator in ("name", "numeral"):
        yield term
    numbers = surface.number_parts(term) or (term.children[1:] if term.operator == "apply" else ())
    for child in term.children:
        yield from _places(child, is_number or any(child is part for part in numbers))


def _rules(block: Block) -> Iterator[tuple[Block, Term]]:
    """Each way to put the variable for one letter or number, with what it stands for there."""
    places = [place for term in block for place in _places(term)]
    for end in sorted(dict.fromkeys(places), key=lambda x: x.operator):
        same = [place for place in places if place == end][:_MOST_PLACES]
        for count in range(len(same), 0, -1):
            for chosen in combinations(same, count):
                work.checkpoint()
                yield tuple(_with_variable(term, chosen) for term in block), end


def _with_variable(term: Term, chosen: Sequence[Term]) -> Term:
    if any(term is place for place in chosen):
        return name(_VARIABLE)
    return term.map_children(lambda child: _with_variable(child, chosen))


def _gives(rule: Block, value: Term, block: Sequence[Term]) -> bool:
    made = [_normal(surface.substituted(term, {_VARIABLE: value})) for term in rule]
    return made == [_normal(term) for term in block]


def _value_for(rule: Block, block: Block, end: Term) -> Term | None:
    numbers = [numeral(k) for k in _STARTS if end.operator == "name" or k < end.datum]
    letters = [x for term in block for x in _places(term) if x.operator == "name" and x != end]
    return next((value for value in (*numbers, *letters) if _gives(rule, value, block)), None)


def _absorbed(before: list[Term], rule: Block, start: Term) -> tuple[list[Term], Term]:
    """Take into the run the terms before it that follow its rule."""
    width = len(rule)
    while start.operator == "numeral" and len(before) >= width:
        if _gives(rule, numeral(start.datum - 1), before[-width:]):
            before, start = before[:-width], numeral(start.datum - 1)
        elif any(_gives(rule, numeral(k), before[-width:]) for k in _STARTS):
            raise InputError("the terms before the dots do not go by steps of one")
        else:
            break
    return before, start


def _blame(before: list[Term], after: list[Term]) -> None:
    """Raise ``StrayName`` if the dots would be clear with one letter in the place of another."""
    letters = [x for x in _places(after[0]) if x.operator == "name"] if before and after else []
    known = surface.names_in(*before)
    for stray in [x for x in letters if x.datum != "n"][:_MOST_PLACES]:
        for meant in dict.fromkeys(x for x in letters if x != stray and stray.datum not in known):
            mended = surface.substituted(after[0], {stray.datum: replace(meant)})
            if _run(before, [mended], 1):
                message = f"nothing defines {stray.datum} here; the dots suggest {meant.datum}"
                raise StrayName(message, stray)


def _normal(term: Term) -> Term:
    """Without brackets, powers of one, and arithmetic that can be done."""
    term = term.bare.map_children(_normal)
    if term.operator == "name" and term.datum in _UNITS:
        return name("I")
    if (number := _folded(term)) is not None:
        return numeral(number)
    if term.operator == "power":
        base, exponent = term.children
        if exponent in (numeral(0), numeral(1)):
            return base if exponent.datum else name("I")
        return Term("power", term.children)
    if term.operator == "plus" and term.children[-1] == numeral(0) and len(term.children) == 2:
        return term.children[0]
    if term.operator == "product":
        factors = tuple(x for x in term.children if x != name("I"))
        if len(factors) == 1 and "/" not in term.datum:
            return factors[0]
    return term


def _folded(term: Term) -> Fraction | None:
    if not term.children or any(child.operator != "numeral" for child in term.children):
        return None
    total, *others = (child.datum for child in term.children)
    if term.operator == "negative":
        return Fraction(-total)
    if term.operator not in ("plus", "product", "fraction"):
        return None
    for sign, number in zip(term.datum or "/", others, strict=True):
        if sign in ("+", "-"):
            total += number if sign == "+" else -number
        elif sign in ("", "·"):
            total *= number
        elif sign == "/" and number:
            total /= number
        else:
            return None
    return Fraction(total)
