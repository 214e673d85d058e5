"""What a counterexample would have to meet, as a formula with no negation.

A claim is true exactly when no point meets this formula. Each part has a name that depends only on
its place in the statement, and a proof refers to it by that name. ``claim.2[1,3] >`` says: in the
second part of the claim, entry (1, 3) of the left side is above that of the right side.

Stored certificates depend on these names and on the shape of the formula.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from symtrop import work
from symtrop.algebra import monomial, polynomial
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, Statement, as_matrix
from symtrop.algebra.polynomial import Bound, Polynomial, Term
from symtrop.proof.claim import Expansion


@dataclass(frozen=True, eq=False)
class Below:
    """Every term of ``low`` is at most, or with ``strict`` below, some one term of ``high``.

    The order is total, so that is the inequality of the two sums. Each term of ``high`` is a case.
    ``denied`` marks what comes from the failure of a statement, for the search to try first.
    """

    name: str
    low: Polynomial
    high: Polynomial
    strict: bool
    denied: bool

    def bounds(self, top: Term) -> list[Bound]:
        """What holds in the case ``top``: one bound for each term of ``low``."""
        return [Bound(polynomial.term_ratio(term, top), self.strict) for term in self.low.items()]


@dataclass(frozen=True, eq=False)
class Every:
    name: str
    parts: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class Some:
    name: str
    parts: tuple[Formula, ...]
    denied: bool = False


Formula = Below | Every | Some
TRUE, FALSE = Every("true", ()), Some("false", ())

_OPPOSITE = {"<=": ">", "<": ">=", ">=": "<", ">": "<="}


def assumed(expansion: Expansion) -> Formula:
    """Each named sum has its value, and every statement holds, with the stars in it."""
    builder = _Builder(expansion.sums)
    parts: list[Formula] = []
    for name, terms in expansion.sums.items():
        symbol = {monomial.symbol(name): next(iter(terms.values())) ** 0}
        parts.append(Below(f"{name} >=", terms, symbol, strict=False, denied=False))
        parts.append(Below(f"{name} <=", symbol, terms, strict=False, denied=False))
    for number, statement in enumerate(expansion.statements, start=1):
        name = f"assumption {number}"
        parts += [builder.stars(statement, name, True), builder.truth(statement, name, True)]
    return _join("assumptions", parts, every=True)


def violation(expansion: Expansion) -> Formula:
    """The last statement lacks a star or is false, where those before it are assumed."""
    *assumptions, claim = expansion.statements
    builder = _Builder(expansion.sums)
    ways = [builder.stars(claim, "claim", False), builder.truth(claim, "claim", False)]
    broken = _join("claim broken", ways, every=False, denied=True)
    granted = assumed(Expansion(expansion.sums, assumptions))
    return _join("counterexample", [granted, broken], every=True)


def conjuncts(formula: Formula) -> Iterator[Below | Some]:
    """The parts that must all hold."""
    if isinstance(formula, Every):
        for part in formula.parts:
            yield from conjuncts(part)
    else:
        yield formula


class _Builder:
    """Builds each formula once, so that nested equivalences share their parts."""

    def __init__(self, sums: Mapping[str, Polynomial]) -> None:
        self._names = {frozenset(terms.items()): name for name, terms in sums.items()}
        self._built: dict[tuple[str, bool], Formula] = {}

    def truth(self, statement: Statement, name: str, holds: bool) -> Formula:
        """``statement`` is true or, without ``holds``, false."""
        if (name, holds) not in self._built:
            self._built[name, holds] = self._truth(statement, name, holds)
        return self._built[name, holds]

    def _truth(self, statement: Statement, name: str, holds: bool) -> Formula:
        label = f"{name} {'holds' if holds else 'fails'}"
        if isinstance(statement, Relation):
            return _join(label, self._entries(statement, name, holds), holds, not holds)

        def part(number: int, holds: bool) -> Formula:
            return self.truth(statement.parts[number - 1], f"{name}.{number}", holds)

        if statement.word == "implies":
            return _join(label, [part(1, not holds), part(2, holds)], not holds)
        if statement.word == "iff":
            first = _join(f"{label} with 1", [part(1, True), part(2, holds)], every=True)
            second = _join(f"{label} without 1", [part(1, False), part(2, not holds)], every=True)
            return _join(label, [first, second], False, not holds)
        parts = [part(number + 1, holds) for number in range(len(statement.parts))]
        return _join(label, parts, holds == (statement.word == "and"), not holds)

    def stars(self, statement: Statement, name: str, exist: bool) -> Formula:
        """Every star that is needed exists or, without ``exist``, one does not.

        To the right of ``and`` or ``implies``, a star is needed only where the left side holds.
        """
        ways = []
        if isinstance(statement, Relation):
            for number, condition in enumerate(statement.conditions, start=1):
                ways.append(self.truth(condition.relation(), f"{name} star {number}", exist))
        else:
            for number, part in enumerate(statement.parts, start=1):
                inner = self.stars(part, f"{name}.{number}", exist)
                if statement.word in ("and", "implies") and inner not in (TRUE, FALSE):
                    before = enumerate(statement.parts[: number - 1], start=1)
                    guards = [self.truth(other, f"{name}.{k}", not exist) for k, other in before]
                    inner = _join(f"{name}.{number} guarded", [*guards, inner], not exist)
                ways.append(inner)
        return _join(f"{name} stars", ways, exist, not exist)

    def _entries(self, relation: Relation, name: str, holds: bool) -> Iterator[Formula]:
        signs = ("<=", ">=") if relation.sign == "=" else (relation.sign,)
        matrix = as_matrix(relation.left)
        for position, (left, right) in enumerate(
            matrix.paired(as_matrix(relation.right), "compare")
        ):
            work.checkpoint()
            row, column = divmod(position, matrix.shape[1])
            entry = f"[{row + 1},{column + 1}]" if matrix.shape != (1, 1) else ""
            sides = self._short(left).cleared(self._short(right))
            for sign in signs if holds else map(_OPPOSITE.__getitem__, signs):
                low, high = sides if sign[0] == "<" else sides[::-1]
                yield _below(f"{name}{entry} {sign}", low, high, "=" not in sign, not holds)

    def _short(self, side: Expression) -> Expression:
        """A side that is one of the named sums goes by that name, which saves splitting it."""
        name = self._names and side.is_polynomial and self._names.get(frozenset(side.num.items()))
        return Expression.symbol(name, side.semifield) if isinstance(name, str) else side


def _below(name: str, low: Polynomial, high: Polynomial, strict: bool, denied: bool) -> Formula:
    """The inequality, without what the terms that both sides share already settle."""
    if strict:
        high = dict(polynomial.unshared(high, low))
    else:
        low = dict(polynomial.unshared(low, high))
    if not low and (high or not strict):
        return TRUE
    return Below(name, low, high, strict, denied) if high else FALSE


def _join(name: str, parts: Iterable[Formula], every: bool, denied: bool = False) -> Formula:
    neutral, absorbing = (TRUE, FALSE) if every else (FALSE, TRUE)
    kept = tuple(part for part in parts if part is not neutral)
    if absorbing in kept:
        return absorbing
    if len(kept) < 2:
        return kept[0] if kept else neutral
    return Every(name, kept) if every else Some(name, kept, denied)
