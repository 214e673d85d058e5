"""Formulas about nonzero scalars, with quantifiers over whole numbers and no negation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from symtrop.terms import whole
from symtrop.terms.whole import Form

Values = Mapping[str, Form]


class Atom(NamedTuple):
    """A nonzero scalar: the entry at ``indices`` of the term called ``head``.

    With no head it is an entry of the sum of all words with so many of each letter in ``counts``.
    """

    head: str
    indices: tuple[Form, ...] = ()
    counts: tuple[tuple[str, Form], ...] = ()

    @property
    def place(self) -> tuple[Form, Form]:
        """The row and the column. Any further indices are those on which the term depends."""
        return self.indices[0], self.indices[1]

    def substituted(self, values: Values) -> Atom:
        indices = tuple([whole.substituted(index, values) for index in self.indices])
        counts = [(letter, whole.substituted(count, values)) for letter, count in self.counts]
        return Atom(self.head, indices, tuple([pair for pair in counts if pair[1] != 0]))


class Product(NamedTuple):
    """Powers of atoms, under a root whose degree is the product of positive forms."""

    powers: tuple[tuple[Atom, Form], ...] = ()
    root: tuple[Form, ...] = ()

    def raised(self, exponent: Form, root: tuple[Form, ...] = ()) -> Product:
        powers = [(atom, whole.times(power, exponent)) for atom, power in self.powers]
        return Product(tuple(powers), self.root + root)

    def times(self, other: Product) -> Product:
        if not self.root and not other.root:
            return Product(self.powers + other.powers)
        mine, theirs = Counter(self.root), Counter(other.root)
        left = self.raised(whole.product((theirs - mine).elements()))
        right = other.raised(whole.product((mine - theirs).elements()))
        return Product(left.powers + right.powers, tuple((mine | theirs).elements()))

    def substituted(self, values: Values) -> Product:
        if not values:
            return self
        powers = [(a.substituted(values), whole.substituted(e, values)) for a, e in self.powers]
        return Product(tuple(powers), tuple([whole.substituted(x, values) for x in self.root]))


@dataclass(frozen=True)
class Below:
    """``low <= high``, or with ``strict`` ``low < high``. The guards keep their roots positive."""

    low: Product
    high: Product
    strict: bool = False

    def exponents(self) -> dict[Atom, Form]:
        """With the roots cleared, the product of these powers is at most one, or below one."""
        total: dict[Atom, Form] = {}
        for atom, power in self.low.times(self.high.raised(-1)).powers:
            total[atom] = whole.plus(total[atom], power) if atom in total else power
        return {atom: power for atom, power in total.items() if power != 0}


@dataclass(frozen=True)
class Natural:
    """The whole number ``form`` is at least 0."""

    form: Form


@dataclass(frozen=True)
class Junction:
    """All of ``parts`` hold or, without ``is_all``, some part does."""

    is_all: bool
    parts: tuple[Formula, ...]


@dataclass(frozen=True)
class Quantified:
    """``body`` holds for all ``indices`` at which each guard is at least 0, or for some such."""

    is_all: bool
    indices: tuple[str, ...]
    guards: tuple[Form, ...]
    body: Formula


Formula = Below | Natural | Junction | Quantified


def _junction(is_all: bool, parts: Iterable[Formula]) -> Formula:
    flat: list[Formula] = []
    for part in parts:
        if part == Junction(not is_all, ()):
            return part
        flat += part.parts if isinstance(part, Junction) and part.is_all == is_all else [part]
    return flat[0] if len(flat) == 1 else Junction(is_all, tuple(flat))


def all_of(*parts: Formula) -> Formula:
    return _junction(True, parts)


def any_of(*parts: Formula) -> Formula:
    return _junction(False, parts)


def for_all(indices: tuple[str, ...], guards: tuple[Form, ...], body: Formula) -> Formula:
    """It passes into a conjunction, and joins a quantifier of its own kind."""
    if isinstance(body, Junction) and body.is_all:
        return all_of(*(for_all(indices, guards, part) for part in body.parts))
    if isinstance(body, Quantified) and body.is_all:
        indices, guards, body = indices + body.indices, guards + body.guards, body.body
    indices, guards, values = whole.solved(indices, guards)
    body = substituted(body, values)
    if any(isinstance(guard, int) for guard in guards):
        return all_of()
    return Quantified(True, indices, guards, body) if indices or guards else body


def exists(indices: tuple[str, ...], guards: tuple[Form, ...], body: Formula) -> Formula:
    return negated(for_all(indices, guards, negated(body))) if indices or guards else body


def negated(formula: Formula) -> Formula:
    if isinstance(formula, Below):
        return Below(formula.high, formula.low, not formula.strict)
    if isinstance(formula, Natural):
        return Natural(whole.opposite(formula.form))
    if isinstance(formula, Junction):
        return Junction(not formula.is_all, tuple(map(negated, formula.parts)))
    return Quantified(not formula.is_all, formula.indices, formula.guards, negated(formula.body))


def substituted(formula: Formula, values: Values) -> Formula:
    """No value holds a variable that the formula binds, since each binder has new names."""
    if not values:
        return formula
    if isinstance(formula, Below):
        return Below(
            formula.low.substituted(values), formula.high.substituted(values), formula.strict
        )
    if isinstance(formula, Natural):
        return Natural(whole.substituted(formula.form, values))
    if isinstance(formula, Junction):
        return Junction(formula.is_all, tuple([substituted(x, values) for x in formula.parts]))
    guards = tuple([whole.substituted(guard, values) for guard in formula.guards])
    return Quantified(formula.is_all, formula.indices, guards, substituted(formula.body, values))
