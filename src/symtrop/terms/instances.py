"""Statements with other terms put in: an instance of a lemma, and a claim with its witnesses."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import pairwise

from symtrop import work
from symtrop.terms import whole
from symtrop.terms.goals import Goal
from symtrop.terms.names import fresh
from symtrop.terms.spelling import spell
from symtrop.terms.symbolic import extent, require
from symtrop.terms.term import (
    SCALAR,
    STATEMENT,
    ZERO,
    Shape,
    Term,
    free_indices,
    starred,
    unknowns_of,
)

Witness = Callable[[Term, Term, Mapping[str, Shape]], Term]
"""From an unknown, what is asked of it and the parameters so far, to a term that may do it."""


def replaced(term: Term, values: Mapping[Term, Term]) -> Term:
    """``term`` with closed ``values`` for some leaves. A definition that they change is opened."""
    work.checkpoint()
    if not term.children:
        return values.get(term, term)
    changed = term.map_children(lambda child: replaced(child, values))
    if changed == term:
        return term
    if term.operator in ("defined", "applied"):
        return Term("argument", changed.children[-1:], term.datum, term.shape)
    return changed


def _standing_for(leaf: Term, value: Term) -> Term:
    """``value`` as an argument for ``leaf``, so that a proof keeps a scalar whole."""
    require(value.shape == leaf.shape and not free_indices(value), "`{}` in this place", value)
    return Term("argument", (value.bare,), spell(leaf), value.shape)


def replaceable(lemma: Goal) -> frozenset[Term]:
    """The symbols of which nothing is declared or assumed. Other terms may stand for them."""
    assumed = {part for term in lemma.assumptions for part in term.subterms()}
    return frozenset(x for x in lemma.symbols if x not in assumed and not x.datum.structure)


def lemma_instance(lemma: Goal, values: Mapping[str, Term]) -> Term:
    """The claim of ``lemma`` for other values of some symbols, which must be nonzero."""
    assert lemma.claim is not None
    free = {symbol.datum.name: symbol for symbol in replaceable(lemma)}
    require(values.keys() <= free.keys(), "another value for this symbol")
    return replaced(lemma.claim, {free[x]: _standing_for(free[x], y) for x, y in values.items()})


def _statement(word: str, *parts: Term) -> Term:
    return Term(word, parts, shape=STATEMENT) if len(parts) > 1 else parts[0]


def _relation(left: Term, sign: str, right: Term) -> Term:
    return Term("relation", (left, right), (sign,), STATEMENT)


def _has_unknowns(term: Term) -> bool:
    return any(map(unknowns_of, term.subterms()))


class Strengthening:
    """Makes a claim with no ``exists`` or ``minimum``, from which the claim of ``goal`` follows.

    An unknown that is supposed to exist becomes a new parameter, of which the claim must hold
    whatever it is. One that is claimed to exist is replaced by its ``witness``. A form that is not
    handled stays as it is.
    """

    def __init__(self, goal: Goal, witness: Witness) -> None:
        assert goal.claim is not None and goal.scope is not None
        self._witness, self._names = witness, list(goal.scope.names)
        sizes = goal.sizes | goal.open_sizes
        self._facts = frozenset(whole.minus(name, least) for name, least in sizes.items())
        self.parameters: dict[str, Shape] = {}
        self.claim = self._claimed(goal.claim)

    def _claimed(self, term: Term) -> Term:
        if not _has_unknowns(term):
            return term
        term = term.meant
        word, parts = term.operator, term.children
        if word == "and":
            return _statement("and", *map(self._claimed, parts))
        if word == "implies" and len(parts) == 2:
            return _statement("implies", self._supposed(parts[0]), self._claimed(parts[1]))
        if word == "iff":
            ways = [way for pair in pairwise(parts) for way in (pair, pair[::-1])]
            return _statement("and", *(self._claimed(_statement("implies", *x)) for x in ways))
        if word == "not":
            return replace(term, children=(self._supposed(parts[0]),))
        if word == "exists":
            unknowns, (statement,) = _opened(term)
            return self._witnessed(unknowns, statement)
        if word == "relation" and term.datum == ("=",):
            for side, value in (parts, parts[::-1]):
                if side.meant.operator == "minimum" and not _has_unknowns(value):
                    return self._least(side.meant, value)
        return term

    def _supposed(self, term: Term) -> Term:
        meant = term.meant
        if meant.operator == "and":
            return _statement("and", *map(self._supposed, meant.children))
        if meant.operator == "exists":
            unknowns, (statement,) = _opened(meant)
            return self._for_any(unknowns, statement)
        return term

    def _least(self, minimum: Term, value: Term) -> Term:
        """No feasible point is below ``value``, and some feasible point is no higher."""
        unknowns, (objective, *constraints) = _opened(minimum)
        require(value.shape == SCALAR, "`{}` as a minimum", value)
        bound = _statement("implies", *constraints, _relation(value, "<=", objective))
        attained = _statement("and", *constraints, _relation(objective, "<=", value))
        return _statement(
            "and", self._for_any(unknowns, bound), self._witnessed(unknowns, attained)
        )

    def _for_any(self, unknowns: list[Term], statement: Term) -> Term:
        """A parameter outlives any guard around it, and the rules take it to have entries."""
        values = {}
        for unknown in unknowns:
            lengths = [extent(length, {}) for length in unknown.known_shape[1:]]
            has_entries = all(whole.is_positive(self._facts, length) for length in lengths)
            require(has_entries, "`{}`, which may be empty", unknown)
            name = unknown.datum
            if name in self._names or not name.isidentifier():
                name = fresh(["x", "y", "z", "w"], self._names)
            self._names.append(name)
            self.parameters[name] = unknown.known_shape
            values[unknown] = Term("parameter", (), name, unknown.shape)
        return replaced(statement, values)

    def _witnessed(self, unknowns: list[Term], statement: Term) -> Term:
        """A witness must be regular, which is claimed with the rest."""
        parts = []
        for unknown in unknowns:
            value = _standing_for(unknown, self._witness(unknown, statement, self.parameters))
            parts.append(_relation(Term("zero", shape=ZERO), "<", value))
            statement = replaced(statement, {unknown: value})
        return _statement("and", *parts, statement)


def _opened(term: Term) -> tuple[list[Term], tuple[Term, ...]]:
    """The unknowns as they stand in the body, and the parts of the body."""
    bounds = unknowns_of(term)
    body = term.children[len(bounds) :]
    is_plain = not any(_has_unknowns(part) or any(starred(part)) for part in body)
    require(is_plain and len({x.datum for x in bounds}) == len(bounds), "`{}`", term)
    return [Term("unknown", (), x.datum, x.shape) for x in bounds], body
