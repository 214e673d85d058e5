"""Evaluate a goal with numbers in the place of its symbols. Nothing is expanded."""

from collections.abc import Iterator
from typing import NamedTuple

from symtrop.kernel.numbers import Number, Numbers, Point, is_below
from symtrop.terms.goals import Goal
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.logic import Logic, Need, Relation, combined
from symtrop.terms.meaning import Grid


class Evaluation(NamedTuple):
    """A claim with numbers on the sides of its relations, and the declared symbols there."""

    algebra: Numbers
    claim: Logic[Number]
    symbols: dict[str, Grid[Number]]


def meets_assumptions(goal: Goal, point: Point) -> bool:
    return _assumed(goal, point) is not None


def counterexample(goal: Goal, point: Point) -> Evaluation | None:
    """The claim at ``point``; None if it holds there, or an assumption does not."""
    interpreter = _assumed(goal, point)
    if interpreter is None or goal.claim is None:
        return None
    algebra, claim = Numbers(goal.field, point), interpreter.statement(goal.claim)
    if _is_sound(claim, algebra):
        return None
    symbols = {symbol.datum.name: interpreter.value(symbol) for symbol in goal.symbols}
    return Evaluation(algebra, claim, symbols)


def _assumed(goal: Goal, point: Point) -> Interpreter[Number] | None:
    algebra = Numbers(goal.field, point)
    interpreter = Interpreter(algebra, goal.sizes)
    holds = all(_is_sound(interpreter.statement(term), algebra) for term in goal.assumptions)
    return interpreter if holds else None


def _is_sound(statement: Logic[Number], algebra: Numbers) -> bool:
    return unmet_need(statement, algebra) is None and is_true(statement)


def is_true(statement: Logic[Number]) -> bool:
    if isinstance(statement, Relation):
        return next(failing_entries(statement), None) is None
    return combined(statement.word, map(is_true, statement.parts))


def unmet_need(statement: Logic[Number], algebra: Numbers) -> Need[Number] | None:
    """To the right of ``and`` or ``implies``, a value is needed only where the left side holds."""
    if isinstance(statement, Relation):
        return next((x for x in statement.needs if not is_true(x.condition(algebra))), None)
    for part in statement.parts:
        if found := unmet_need(part, algebra):
            return found
        if statement.word in ("and", "implies") and not is_true(part):
            break
    return None


def failing_entries(relation: Relation[Number]) -> Iterator[tuple[int, int, Number, Number]]:
    for i, j, left, right in relation.entries():
        if is_below(left, right):
            found = "<"
        elif is_below(right, left):
            found = ">"
        else:
            found = "="
        if found not in relation.sign:
            yield i, j, left, right
