"""Evaluate ``STATEMENTS; EXPRESSION``, the input of ``symtrop eval``."""

from dataclasses import dataclass

from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Value
from symtrop.algebra.semifield import Semifield
from symtrop.errors import DomainError, InputError, located
from symtrop.language import runner, values
from symtrop.language.evaluator import Evaluator
from symtrop.language.parser import parse


@dataclass(frozen=True)
class Evaluation:
    """A value in minimal form. It holds where each of ``conditions`` is at most one."""

    value: Value
    conditions: tuple[Expression, ...]


def evaluation(
    text: str, semifield: Semifield | str | None = None, origin: str = "<text>"
) -> Evaluation:
    program = parse(text, origin)
    scope, shown = runner.run_once(program, semifield, "an expression")
    if not shown or shown[0] is not program.statements[-1]:
        line = next((node.line for node in (*shown, *program.statements[-1:])), 1)
        raise InputError("the text must end with its one expression", program.place(line))
    assume = runner.assumed(scope)
    with located(program.place(shown[0].line)):
        value, stars = Evaluator(scope).evaluate(shown[0].body)
        one, conditions = Expression.one(scope.semifield), []
        for star in stars:
            bound = star.matrix.star_bound()
            if one.at_most(bound, assume, strict=True):
                raise DomainError(
                    f"the star of `{star.text}` does not exist for any values of the symbols: "
                    f"its cycles weigh {bound!r}"
                )
            if bound.is_polynomial:
                open_terms = [term for term in bound.terms if not term.at_most(one, assume)]
                bound = Expression.sum(open_terms, scope.semifield)
            if not bound.at_most(one, assume):
                conditions.append(bound)
        return Evaluation(values.sized(value).simplify(assume), tuple(dict.fromkeys(conditions)))
