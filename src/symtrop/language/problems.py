"""Read a problem from ``.trop`` text."""

from symtrop.algebra.logic import Value, as_matrix
from symtrop.algebra.semifield import Semifield
from symtrop.errors import InputError, SymtropError, located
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
    for name in (name for name in _PARTS if name in scope.names):
        with located(program.place(scope.lines[name])):
            operand = Evaluator(scope).evaluate(syntax.Name(scope.lines[name], name))[0]
            if isinstance(operand, values.Identity) and "A" in parts:
                operand = values.fit([parts["A"], operand], "mix")[1]
            parts[name] = as_matrix(values.sized(operand)).simplify()
    try:
        return Problem(*map(parts.get, _PARTS), assume=runner.assumed(scope))
    except SymtropError as error:
        if error.place in parts:
            error.place = program.place(scope.lines[error.place])
        error.place = error.place or origin
        raise
