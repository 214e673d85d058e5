"""The problem that a program defines through the names ``A``, ``B``, ``g``, ``h`` and ``C``."""

from collections.abc import Iterator

from symtrop.algebra.logic import region
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, InputError, SymtropError, located
from symtrop.evaluation.session import Session, star_condition
from symtrop.optimise.problem import Problem
from symtrop.terms.names import indexed
from symtrop.terms.program import Declare, Define, Program
from symtrop.terms.spelling import spell
from symtrop.terms.term import IDENTITY, Term

_PARTS = ("A", "B", "g", "h", "C")


def problem_of(program: Program) -> Problem:
    session = Session(program, "a problem")
    scope, interpreter = session.scope, session.interpreter
    if session.shown:
        raise InputError(
            "this expression is not given a name", program.place(session.shown[0].line)
        )
    if "A" not in scope.names:
        message = "a problem must define the matrix A, as in `A = [1, 2; 1/2, 1]`"
        raise InputError(message, program.origin)
    parts: dict[str, Matrix] = {}
    assume, notes = session.start(), [*program.notes, *_unused(program)]
    for name in (name for name in _PARTS if name in scope.names):
        with located(program.place(scope.lines[name])):
            term = session.checker.value(Term("name", datum=name))
            grid, stars = interpreter.evaluate(term)
            for star in stars:
                narrower = assume & region(star_condition(star))
                if narrower.is_contradictory:
                    raise DomainError(
                        f"the star of `{spell(star.term)}` exists for no allowed values"
                    )
                if narrower != assume:
                    notes.append(f"The star of {spell(star.term)} is assumed to exist.")
                assume = narrower
            if term.shape == IDENTITY and "A" in parts:
                grid = interpreter.fitted(term, grid, *parts["A"].shape)
            else:
                scope.shapes.require_sized(term)
            parts[name] = Matrix.of_rows(grid).simplify()
    try:
        return Problem(*map(parts.get, _PARTS), assume=assume, notes=notes)
    except SymtropError as error:
        if error.place in parts:
            error.place = program.place(scope.lines[error.place])
        error.place = error.place or program.origin
        raise


def _unused(program: Program) -> Iterator[str]:
    """A note on each name that takes no part: it may be a slip for ``B``, ``g`` or ``h``."""
    used = set(_PARTS)
    for statement in program.statements:
        parts = (part for term in statement.terms for part in term.subterms())
        used.update(part.datum for part in parts if part.operator in ("name", "call"))
    stems = {indexed(name)[0].lower() for name in used if indexed(name)[1]}
    for statement in program.statements:
        names = [statement.name] if isinstance(statement, Define) else []
        if isinstance(statement, Declare):
            names = [name for name in statement.names if name.lower() not in stems]
        for name in (name for name in names if name not in used):
            hint = f"; did you mean `{name.swapcase()}`?" if name.swapcase() in _PARTS else "."
            yield f"{program.place(statement.line)}: `{name}` is never used{hint}"
