"""What a counterexample would have to meet, as a formula with no negation.

A claim is true exactly when no point meets this formula. Each part has a name that depends only on
its place in the statement, and a proof refers to it by that name. ``claim.2[1,3] >`` says: in the
second part of the claim, entry (1, 3) of the left side is above that of the right side.

Stored certificates depend on these names and on the shape of the formula.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from symtrop import work
from symtrop.kernel.expansion import Expansion, Quotient
from symtrop.kernel.polynomials import Polynomial
from symtrop.terms.goals import Goal
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.logic import Logic, Relation
from symtrop.terms.meaning import size_of
from symtrop.terms.symmetry import stands_for_its_orbit


@dataclass(frozen=True, eq=False)
class Below:
    """Every term of ``low`` is at most, or with ``strict`` below, some one term of ``high``.

    The order is total, so that is the inequality of the two sums. Each term of ``high`` is a case.
    ``denied`` marks what comes from the failure of a statement, for a search to try first, and
    ``defines`` what says that a named sum has its value.
    """

    name: str
    low: Polynomial
    high: Polynomial
    strict: bool
    denied: bool
    defines: str | None = None


@dataclass(frozen=True, eq=False)
class AllOf:
    name: str
    parts: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class AnyOf:
    name: str
    parts: tuple[Formula, ...]
    denied: bool = False


Formula = Below | AllOf | AnyOf
TRUE, FALSE = AllOf("true", ()), AnyOf("false", ())

_OPPOSITE = {"<=": ">", "<": ">=", ">=": "<", ">": "<="}


def violation(goal: Goal, expansion: Expansion) -> Formula:
    """The assumptions hold, and the claim, if there is one, lacks a star or is false."""
    interpreter = Interpreter(expansion, goal.sizes)
    assumptions = [interpreter.statement(term) for term in goal.assumptions]
    builder = _Builder(expansion)
    if goal.claim is None:
        return builder.assumed(assumptions)
    claim = interpreter.statement(goal.claim)
    false = builder.truth(claim, "claim", False, expansion.case.by_orbits)
    broken = _any_of("claim broken", [builder.stars(claim, "claim", False), false], denied=True)
    return _all_of("counterexample", [builder.assumed(assumptions), broken])


def conjuncts(formula: Formula) -> Iterator[Below | AnyOf]:
    """The parts that must all hold."""
    if isinstance(formula, AllOf):
        for part in formula.parts:
            yield from conjuncts(part)
    else:
        yield formula


class _Builder:
    """Builds each formula once, so that nested equivalences share their parts."""

    def __init__(self, expansion: Expansion) -> None:
        self._expansion = expansion
        self._built: dict[tuple[str, bool, bool], Formula] = {}

    def assumed(self, statements: Sequence[Logic[Quotient]]) -> Formula:
        """Each named sum has its value, and every statement holds, with the stars in it."""
        parts: list[Formula] = []
        for name, terms in self._expansion.sums.items():
            symbol = self._expansion.symbol(name).above
            parts.append(Below(f"{name} >=", terms, symbol, False, False, defines=name))
            parts.append(Below(f"{name} <=", symbol, terms, False, False, defines=name))
        for number, statement in enumerate(statements, start=1):
            name = f"assumption {number}"
            parts += [self.stars(statement, name, True), self.truth(statement, name, True)]
        return _all_of("assumptions", parts)

    def truth(
        self, statement: Logic[Quotient], name: str, holds: bool, few: bool = False
    ) -> Formula:
        """``statement`` is true or, without ``holds``, false.

        With ``few``, a relation may be taken to fail in the first entry of an orbit. One renaming
        serves one relation, so of the parts that hold together only one inherits that.
        """
        if (name, holds, few) not in self._built:
            self._built[name, holds, few] = self._truth(statement, name, holds, few)
        return self._built[name, holds, few]

    def _truth(self, statement: Logic[Quotient], name: str, holds: bool, few: bool) -> Formula:
        label = f"{name} holds" if holds else f"{name} fails"
        if isinstance(statement, Relation):
            return _every(label, self._entries(statement, name, holds, few and not holds), holds)

        def part(number: int, holds: bool, few: bool = False) -> Formula:
            return self.truth(statement.parts[number - 1], f"{name}.{number}", holds, few)

        if statement.word == "not":
            return part(1, not holds, few)
        if statement.word == "implies" and holds:
            return _any_of(label, [part(1, False), part(2, True)])
        if statement.word == "implies":
            return _all_of(label, [part(1, True), part(2, False, few)])
        if statement.word == "iff":
            first = _all_of(f"{label} with 1", [part(1, True), part(2, holds, few)])
            second = _all_of(f"{label} without 1", [part(1, False, few), part(2, not holds)])
            return _any_of(label, [first, second], denied=not holds)
        few = few and statement.word == "and" and not holds
        parts = [part(number + 1, holds, few) for number in range(len(statement.parts))]
        if statement.word == "and":
            return _every(label, parts, holds)
        return _any_of(label, parts) if holds else _all_of(label, parts)

    def stars(self, statement: Logic[Quotient], name: str, exist: bool) -> Formula:
        """Every star or other value that is needed exists or, without ``exist``, one does not.

        To the right of ``and`` or ``implies``, a star is needed only where the left side holds.
        """
        ways = []
        if isinstance(statement, Relation):
            for number, need in enumerate(statement.needs, start=1):
                condition = need.condition(self._expansion)
                ways.append(self.truth(condition, f"{name} star {number}", exist))
            return _every(f"{name} stars", ways, exist)
        for number, part in enumerate(statement.parts, start=1):
            inner = self.stars(part, f"{name}.{number}", exist)
            if statement.word in ("and", "implies") and inner is not (TRUE if exist else FALSE):
                before = enumerate(statement.parts[: number - 1], start=1)
                guards = [self.truth(other, f"{name}.{k}", not exist) for k, other in before]
                join = _any_of if exist else _all_of
                inner = join(f"{name}.{number} guarded", [*guards, inner])
            ways.append(inner)
        return _every(f"{name} stars", ways, exist)

    def _entries(
        self, relation: Relation[Quotient], name: str, holds: bool, few: bool
    ) -> Iterator[Formula]:
        signs = ["<=", ">="] if relation.sign == "=" else [relation.sign]
        if not holds:
            signs = [_OPPOSITE[sign] for sign in signs]
        rows, columns = size_of(relation.left)
        for i, j, left, right in relation.entries():
            work.checkpoint()
            if few and not stands_for_its_orbit(i, j, rows == columns):
                continue
            entry = "" if rows == columns == 1 else f"[{i},{j}]"
            sides = self._comparable(left, right)
            for sign in signs:
                low, high = sides if sign[0] == "<" else sides[::-1]
                if not high and "=" in sign and (symbol := self._expansion.case.doubt(low)):
                    self._expansion.doubts.append(symbol)
                    yield TRUE  # A counterexample may meet it, which is all that can be said.
                else:
                    yield _below(f"{name}{entry} {sign}", low, high, "=" not in sign, not holds)

    def _comparable(self, left: Quotient, right: Quotient) -> tuple[Polynomial, Polynomial]:
        """Beside the top, one stands for it and the zero for anything else."""
        expansion = self._expansion
        assert not left.below and not right.below, "a value has no divisor"
        if expansion.is_top(left) or expansion.is_top(right):
            left, right = (x if expansion.is_top(x) else expansion.zero for x in (left, right))
        return expansion.by_name(left).above, expansion.by_name(right).above


def _below(name: str, low: Polynomial, high: Polynomial, strict: bool, denied: bool) -> Formula:
    """The inequality, without what the terms that both sides share already settle."""
    if strict:
        high = _unshared(high, low)
    else:
        low = _unshared(low, high)
    if not low and (high or not strict):
        return TRUE
    return Below(name, low, high, strict, denied) if high else FALSE


def _unshared(terms: Polynomial, others: Polynomial) -> Polynomial:
    """The terms that no like term of ``others`` is at least as large as."""
    return {
        key: value
        for key, value in terms.items()
        if key not in others or (others[key] is not value and others[key] < value)
    }


def _every(name: str, parts: Iterable[Formula], holds: bool) -> Formula:
    """A conjunction holds if all its parts hold, and fails if any fails."""
    return _all_of(name, parts) if holds else _any_of(name, parts, denied=True)


def _all_of(name: str, parts: Iterable[Formula]) -> Formula:
    kept = tuple(part for part in parts if part is not TRUE)
    if FALSE in kept:
        return FALSE
    if len(kept) < 2:
        return kept[0] if kept else TRUE
    return AllOf(name, kept)


def _any_of(name: str, parts: Iterable[Formula], denied: bool = False) -> Formula:
    kept = tuple(part for part in parts if part is not FALSE)
    if TRUE in kept:
        return TRUE
    if len(kept) < 2:
        return kept[0] if kept else FALSE
    return AnyOf(name, kept, denied)
