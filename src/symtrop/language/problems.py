"""Read a problem from ``.trop`` text."""

from collections.abc import Iterator

from symtrop.algebra.logic import Value, as_matrix, region
from symtrop.algebra.names import indexed
from symtrop.algebra.semifield import Semifield
from symtrop.errors import DomainError, InputError, SymtropError, located
from symtrop.language import runner, syntax, values
from symtrop.language.evaluator import Evaluator
from symtrop.language.parser import parse
from symtrop.pareto.problem import Problem

_PARTS = ("A", "B", "g", "h", "C")


def parse_problem(
    text: str, semifield: Semifield | str | None = None, origin: str = "<text>"
) -> Problem:
    """The problem that ``text`` defines through ``A``, ``B``, ``g``, ``h`` and ``C``."""
    program = parse(text, origin)
    scope, shown = runner.run_once(program, semifield, "a problem")
    if shown:
        raise InputError("this expression is not given a name", program.place(shown[0].line))
    if "A" not in scope.names:
        raise InputError("a problem must define the matrix A, as in `A = [1, 2; 1/2, 1]`", origin)
    parts: dict[str, Value] = {}
    assume, notes = runner.assumed(scope), list(_unused(program))
    for name in (name for name in _PARTS if name in scope.names):
        with located(program.place(scope.lines[name])):
            operand, stars = Evaluator(scope).evaluate(syntax.Name(scope.lines[name], name))
            for star in stars:
                narrower = assume & region(star.relation())
                if narrower.is_contradictory:
                    raise DomainError(f"the star of `{star.text}` exists for no allowed values")
                if narrower != assume:
                    notes.append(f"The star of {star.text} is assumed to exist.")
                assume = narrower
            if isinstance(operand, values.Identity) and "A" in parts:
                operand = values.fit([parts["A"], operand], "mix")[1]
            parts[name] = as_matrix(values.sized(operand)).simplify()
    try:
        return Problem(*map(parts.get, _PARTS), assume=assume, notes=notes)
    except SymtropError as error:
        if error.place in parts:
            error.place = program.place(scope.lines[error.place])
        error.place = error.place or origin
        raise


def _unused(program: syntax.Program) -> Iterator[str]:
    """A note on each name that takes no part: it may be a slip for ``B``, ``g`` or ``h``."""
    used, pending = set(_PARTS), list(program.statements)
    while pending:
        node = pending.pop()
        if isinstance(node, syntax.Name | syntax.Call):
            used.add(node.name)
        pending += (child for child in node.children() if not isinstance(child, syntax.Numeral))
    stems = {indexed(name)[0].lower() for name in used if indexed(name)[1]}
    for statement in program.statements:
        names = [statement.name] if isinstance(statement, syntax.Define) else []
        if isinstance(statement, syntax.Declare):
            names = [name for name in statement.names if name.lower() not in stems]
        for name in (name for name in names if name not in used):
            hint = f"; did you mean `{name.swapcase()}`?" if name.swapcase() in _PARTS else "."
            yield f"{program.place(statement.line)}: `{name}` is never used{hint}"
