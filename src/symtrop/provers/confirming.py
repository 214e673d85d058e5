"""Take evidence to the kernel. Every result that says proved or refuted is made here."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from symtrop import kernel
from symtrop.algebra.expression import Expression
from symtrop.evaluation.values import as_value
from symtrop.exact.semifield import Semifield
from symtrop.kernel import constants, points
from symtrop.kernel.numbers import TOP, Number
from symtrop.provers.results import ClaimResult, Counterexample, Failure, Verdict
from symtrop.terms.goals import Goal
from symtrop.terms.logic import Connective, Logic, Relation, Star
from symtrop.terms.meaning import size_of
from symtrop.terms.spelling import spell
from symtrop.terms.term import SCALAR, STATEMENT, Term


def proved(goal: Goal, evidence: dict[str, Any]) -> ClaimResult:
    """Raises ``CertificateError`` unless the kernel accepts ``evidence``."""
    kernel.confirm_proof(goal, evidence)
    return _result(goal, Verdict.PROVED, evidence=evidence)


def refuted(goal: Goal, evidence: dict[str, Any]) -> ClaimResult:
    """Raises ``CertificateError`` unless the kernel finds the claim false at the point."""
    found = _Describer(goal, kernel.confirm_counterexample(goal, evidence)).counterexample()
    return _result(goal, Verdict.REFUTED, counterexample=found, evidence=evidence)


def undecided(goal: Goal, reason: str) -> ClaimResult:
    return _result(goal, Verdict.UNDECIDED, reason=reason)


def _result(goal: Goal, verdict: Verdict, **details: Any) -> ClaimResult:
    return ClaimResult(goal.name, goal.line, goal.text, goal.sizes, verdict, goal=goal, **details)


class _Describer:
    """Says what goes wrong at a counterexample, in the kernel's own values."""

    def __init__(self, goal: Goal, evaluation: points.Evaluation) -> None:
        self._goal, self._evaluation = goal, evaluation
        self._semifield = Semifield.of(goal.field.name)

    def counterexample(self) -> Counterexample:
        goal, (algebra, claim, symbols) = self._goal, self._evaluation
        holding: list[Term] = []
        failures: list[Failure] = []
        if star := points.unmet_need(claim, algebra):
            assert isinstance(star, Star)
            failures.append(self._missing(star))
        else:
            for relation in _deciding(claim):
                if failure := self._failure(relation):
                    failures.append(failure)
                elif relation.term not in holding:
                    holding.append(relation.term)
        values = {name: self._value(algebra.symbol(name)) for name in goal.entries()}
        values |= dict.fromkeys(goal.entries(goal.unused), Expression.one(self._semifield))
        objects = {
            name: as_value([[self._value(entry) for entry in row] for row in grid])
            for name, grid in symbols.items()
        }
        texts = tuple(map(spell, holding))
        return Counterexample(values, objects, texts, tuple(failures), tuple(holding))

    def _missing(self, star: Star[Number]) -> Failure:
        algebra = self._evaluation.algebra
        sides = Term("Tr", (star.term,), shape=SCALAR), Term("one", shape=SCALAR)
        link = Term("relation", sides, ("<=",), STATEMENT)
        failure = self._failure(
            Relation(algebra.trace_sum(star.matrix), "<=", [[algebra.one]], link)
        )
        assert failure is not None
        return replace(failure, star=spell(star.term))

    def _failure(self, relation: Relation[Number]) -> Failure | None:
        for i, j, left, right in points.failing_entries(relation):
            pairs = zip((i, j), size_of(relation.left), strict=True)
            entry = tuple(index for index, extent in pairs if extent > 1)
            sides = self._value(left), self._value(right)
            return Failure(spell(relation.term), relation.sign, entry, *sides, term=relation.term)
        return None

    def _value(self, number: Number) -> Expression:
        semifield = self._semifield
        if number is None:
            return Expression.zero(semifield)
        if number is TOP:
            return Expression.top(semifield)
        value, degree = constants.ordinary(number, self._goal.field)
        return Expression.of_constant(semifield.constant(value) ** Fraction(1, degree), semifield)


def _deciding(statement: Logic[Number]) -> Iterator[Relation[Number]]:
    """Relations whose truth or falsity settles that of ``statement``."""
    if isinstance(statement, Relation):
        yield statement
        return
    settling = _settling_part(statement)
    for part in statement.parts if settling is None else [settling]:
        yield from _deciding(part)


def _settling_part(statement: Connective[Number]) -> Logic[Number] | None:
    """One part that settles the whole, such as a false part of ``and``."""
    for position, part in enumerate(statement.parts):
        if statement.word == "implies":
            settles_when = position == 1
        elif statement.word in ("iff", "not"):
            return None
        else:
            settles_when = statement.word == "or"
        if points.is_true(part) == settles_when:
            return part
    return None
