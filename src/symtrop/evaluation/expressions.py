"""Evaluate ``STATEMENTS; EXPRESSION``, the input of ``symtrop eval``."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Value
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, InputError, located
from symtrop.evaluation import existence
from symtrop.evaluation.session import Session
from symtrop.evaluation.values import as_value
from symtrop.linear import critical, eigen, equations, inequalities, spectrum
from symtrop.linear.roots import Roots, roots
from symtrop.terms.checker import depth_guard
from symtrop.terms.logic import Need, Star, needs_in
from symtrop.terms.operators import OPERATORS, Operand
from symtrop.terms.program import Minimise, Program, SubjectTo, Unknown
from symtrop.terms.spelling import spell
from symtrop.terms.term import IDENTITY, Term

Description = (
    Roots
    | existence.Existence
    | eigen.Eigenspace
    | spectrum.Spectrum
    | critical.CriticalGraph
    | critical.Cyclicity
    | equations.SolvedEquation
    | inequalities.SolvedInequality
)
"""A result that says more than a scalar or a matrix can."""

_DESCRIBED: dict[str, Callable[..., Description]] = {
    "eigenvectors": eigen.eigenvectors,
    "eigenvalues": spectrum.eigenvalues,
    "critical": critical.critical,
    "cyclicity": critical.Cyclicity.of,
    "roots": roots,
    "solve": equations.solve,
    "solve_below": inequalities.solve_below,
    "solve_above": inequalities.solve_above,
    "solve_between": inequalities.solve_between,
}
"""What these operators give where they are the whole expression."""


@dataclass(frozen=True)
class Evaluation:
    """A result in minimal form. Its stars exist where each of ``conditions`` is at most one.

    ``subject`` is what a message calls the thing that needs them.
    """

    value: Value | Description
    conditions: tuple[Expression, ...]
    notes: tuple[str, ...] = ()
    subject: str = "star"


def evaluation(program: Program) -> Evaluation:
    for statement in program.statements:
        if isinstance(statement, Unknown | Minimise | SubjectTo):
            message = "this states a problem, which is for `symtrop derive`; see also `minimum`"
            raise InputError(message, program.place(statement.line))
    session = Session(program, "an expression")
    shown = session.shown
    if not shown or shown[0] is not program.statements[-1]:
        line = next((item.line for item in (*shown, *program.statements[-1:])), 1)
        raise InputError("the text must end with its one expression", program.place(line))
    with located(program.place(shown[0].line)):
        if shown[0].body.bare.operator == "exists":
            return _existence(session, session.checker.statement(shown[0].body).bare)
        term = session.checker.result(shown[0].body).bare
        session.scope.shapes.require_sized(term)
        assume = session.start()
        if term.operator in _DESCRIBED:
            with session.interpreter.noting_needs() as stars:
                found = _DESCRIBED[term.operator](*_arguments(session, term), assume=assume)
            return Evaluation(found, _open_conditions(stars, assume), program.notes)
        grid, taken = session.interpreter.evaluate(term)
        conditions = _open_conditions(taken, assume)
        subject = "star" if all(isinstance(need, Star) for need in taken) else "value"
        return Evaluation(as_value(grid).simplify(assume), conditions, program.notes, subject)


def _existence(session: Session, term: Term) -> Evaluation:
    assume = session.start()
    with depth_guard():
        statement = session.interpreter.statement(term)
    conditions = _open_conditions(needs_in(statement), assume)
    answer = existence.existence(session, statement, term)
    return Evaluation(answer, conditions, session.program.notes)


def _arguments(session: Session, call: Term) -> list[Value]:
    """An ``I`` in the first place takes as many rows as the other operands have."""
    interpreter, kinds = session.interpreter, OPERATORS[call.operator].operands
    first, *others = interpreter.operands(call)
    if call.children[0].shape == IDENTITY:
        size = max(map(len, others))
        first = session.values.diagonal(first[0][0], size)
        others = [
            interpreter.beside(term, grid, size)
            for term, grid in zip(call.children[1:], others, strict=True)
        ]
    pairs = zip([first, *others], kinds, strict=True)
    return [grid[0][0] if kind is Operand.SCALAR else Matrix.of_rows(grid) for grid, kind in pairs]


def _open_conditions(
    stars: Iterable[Need[Expression]], assume: Assumptions
) -> tuple[Expression, ...]:
    conditions: list[Expression] = []
    for star in dict.fromkeys(stars):
        if not isinstance(star, Star):
            bounds = existence.conditions(star.statement, assume, star.term)
            if bounds is None:
                raise DomainError(f"`{spell(star.term)}` {star.fault}")
            conditions += bounds
            continue
        bound = Matrix.of_rows(star.matrix).star_bound()
        one = Expression.one(bound.semifield)
        if one.at_most(bound, assume, strict=True):
            raise DomainError(
                f"the star of `{spell(star.term)}` does not exist for any values of the symbols: "
                f"its cycles weigh {bound!r}"
            )
        if (rest := existence.open_part(bound, assume)) is not None:
            conditions.append(rest)
    return tuple(dict.fromkeys(conditions))
