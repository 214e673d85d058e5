"""Run a program that has no claims and no ranges: the input of ``eval``, or a problem."""

from collections.abc import Iterator
from contextlib import suppress

from symtrop.algebra import logic
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.errors import InputError, located
from symtrop.evaluation.values import Values, as_value
from symtrop.terms import goals
from symtrop.terms.checker import Checker, depth_guard
from symtrop.terms.field import Field
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.logic import Logic, Need, Proviso, Relation, needs_in
from symtrop.terms.program import Claim, Declare, Define, Program, Show, Size, Symbol
from symtrop.terms.scope import Scope
from symtrop.terms.spelling import spell
from symtrop.terms.term import Term


class Session:
    """The scope at the end of a program, with its definitions evaluated.

    ``purpose`` is what messages call the text. Everything is typed before anything is evaluated.
    """

    def __init__(self, program: Program, purpose: str) -> None:
        _require_single_run(program, purpose)
        self.program = program
        *_, (_, self.checker) = goals.run(program, declared_only=False)
        self.scope = self.checker.scope
        self.values = Values(program.field)
        self.interpreter = Interpreter(self.values, self.scope.sizes)
        self._definitions = list(self._typed_definitions())
        self._assumptions = [self.checker.statement(x.body) for x in self.scope.assumptions]
        self.shown = [item for item in program.statements if isinstance(item, Show)]

    def _typed_definitions(self) -> Iterator[Term]:
        """``m = n - 1`` is only an ordinary number, and has no value in the semifield."""
        for statement in self.program.statements:
            if isinstance(statement, Define) and not statement.parameters:
                name = Term("name", datum=statement.name, span=statement.body.span)
                try:
                    yield self.checker.value(name)
                except InputError as error:
                    if not self._is_number_or_statement(name):
                        raise error from None

    def _is_number_or_statement(self, name: Term) -> bool:
        with suppress(InputError):
            self.interpreter.ordinary.number(self.checker.number(name))
            return True
        with suppress(InputError):
            self.checker.statement(name)
            return True
        return False

    def start(self) -> Assumptions:
        """Evaluate the assumptions and the definitions, and give the region that is assumed.

        It lies where the stars in the assumptions exist.
        """
        total = Assumptions(semifield=self.values.semifield)
        for term in self._assumptions:
            with located(term.place), depth_guard():
                stated = self.interpreter.statement(term)
                needs = (need.condition(self.values) for need in needs_in(stated))
                total &= Assumptions.all_of(map(region, (stated, *needs)))
                if total.is_contradictory:
                    raise InputError(
                        f"the assumptions contradict each other: `{spell(term)}` cannot hold for "
                        "nonzero values of the symbols"
                    )
        self.values.assume = total
        for term in self._definitions:
            self.interpreter.evaluate(term)
        return total


def _require_single_run(program: Program, purpose: str) -> None:
    for statement in program.statements:
        place = program.place(statement.line)
        if isinstance(statement, Claim):
            raise InputError(f"{purpose} cannot hold a claim; use `symtrop check`", place)
        if isinstance(statement, Declare) and statement.with_zeros:
            message = f"the symbols of {purpose} are never the zero; `with zeros` is for claims"
            raise InputError(message, place)
        if isinstance(statement, Size) and (statement.stop or statement.is_open):
            raise InputError(f"{purpose} needs a single size, not a range", place)


def star_condition(need: Need[Expression]) -> logic.Statement:
    """Where a star, or another value that is needed, exists."""
    if isinstance(need, Proviso):
        return _as_logic(need.statement)
    matrix = Matrix.of_rows(need.matrix)
    return logic.Relation(matrix.star_bound(), "<=", Expression.one(matrix.semifield))


def region(statement: Logic[Expression]) -> Assumptions:
    """Where ``statement`` is true."""
    return logic.region(_as_logic(statement))


def _as_logic(statement: Logic[Expression]) -> logic.Statement:
    if isinstance(statement, Relation):
        return logic.Relation(as_value(statement.left), statement.sign, as_value(statement.right))
    return logic.Connective(statement.word, tuple(map(_as_logic, statement.parts)))


def scalar_value(term: Term, field: Field) -> Expression:
    """The value of an untyped term in which every name but a constant's is a scalar symbol."""
    scope = Scope(field, declared_only=True)
    for name in {part.datum for part in term.subterms() if part.operator == "name"}:
        if name not in ("one", "zero", "inf"):
            scope.declare(Symbol(name), [], line=0)
    return Interpreter(Values(field), {}).evaluate(Checker(scope).value(term))[0][0][0]
