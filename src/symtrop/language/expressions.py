"""Evaluate ``STATEMENTS; EXPRESSION``, the input of ``symtrop eval``."""

from collections.abc import Iterable
from dataclasses import dataclass

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import StarCondition, Value
from symtrop.algebra.semifield import Semifield
from symtrop.errors import DomainError, InputError, located
from symtrop.language import runner, syntax, values
from symtrop.language.builtins import BUILTINS
from symtrop.language.evaluator import Evaluator
from symtrop.language.parser import depth_guard, parse
from symtrop.language.toolkit import Report


@dataclass(frozen=True)
class Evaluation:
    """A result in minimal form. Its stars exist where each of ``conditions`` is at most one."""

    value: Value | Report
    conditions: tuple[Expression, ...]


def evaluation(
    text: str, semifield: Semifield | str | None = None, origin: str = "<text>"
) -> Evaluation:
    program = parse(text, origin)
    scope, shown = runner.run_once(program, semifield, "an expression")
    if not shown or shown[0] is not program.statements[-1]:
        line = next((node.line for node in (*shown, *program.statements[-1:])), 1)
        raise InputError("the text must end with its one expression", program.place(line))
    assume, at = runner.assumed(scope), Evaluator(scope)
    with located(program.place(shown[0].line)):
        if report := _report(at, shown[0].body, assume):
            return Evaluation(report, _open_conditions(at.effort.conditions, assume))
        value, stars = at.evaluate(shown[0].body)
        conditions = _open_conditions(stars, assume)
        return Evaluation(values.sized(value).simplify(assume), conditions)


def _report(at: Evaluator, node: syntax.Node, assume: Assumptions) -> Report | None:
    """The full result of a call such as ``roots``, if ``node`` is one."""
    while isinstance(node, syntax.Group):
        node = node.inner
    if not isinstance(node, syntax.Call) or (builtin := BUILTINS.get(node.name)) is None:
        return None
    if builtin.report is None or not builtin.accepts(len(node.arguments)):
        return None
    with depth_guard():
        return builtin.report(at, node.arguments, assume)


def _open_conditions(stars: Iterable[StarCondition], assume: Assumptions) -> tuple[Expression, ...]:
    conditions = []
    for star in dict.fromkeys(stars):
        bound = star.matrix.star_bound()
        one = Expression.one(bound.semifield)
        if one.at_most(bound, assume, strict=True):
            raise DomainError(
                f"the star of `{star.text}` does not exist for any values of the symbols: "
                f"its cycles weigh {bound!r}"
            )
        if bound.is_polynomial:
            open_terms = [term for term in bound.terms if not term.at_most(one, assume)]
            bound = Expression.sum(open_terms, bound.semifield)
        if not bound.at_most(one, assume):
            conditions.append(bound)
    return tuple(dict.fromkeys(conditions))
