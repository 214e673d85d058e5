"""Run the statements of a program, once for each choice of sizes."""

from collections.abc import Iterator

from symtrop import limits
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import region, star_conditions
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.semifield import MAX_TIMES, Semifield
from symtrop.errors import IncompatibleError, InputError, located
from symtrop.language import syntax, values
from symtrop.language.evaluator import Evaluator
from symtrop.language.parser import depth_guard
from symtrop.language.scope import Deferred, Scope

Stop = tuple[syntax.Claim | syntax.Show | None, Scope]
"""A claim or a bare expression with the scope in force there; None marks the end of one run."""


def run(
    program: syntax.Program, semifield: Semifield | str | None = None, literal: bool = False
) -> Iterator[Stop]:
    """Carry out declarations and definitions, and yield the rest to the caller.

    A scope is valid until the next one is asked for. With ``literal`` (see ``Scope``), definitions
    are evaluated when they are first used; otherwise at once.
    """
    scope = Scope(program, _semifield(program, semifield), literal)
    for runs, stop in enumerate(_continue(scope, 0), start=1):
        with located(program.origin):
            limits.require(runs, limits.STEPS, "the number of claims at all sizes")
        yield stop


def run_once(
    program: syntax.Program, semifield: Semifield | str | None, purpose: str
) -> tuple[Scope, list[syntax.Show]]:
    """The final scope and the bare expressions of a program without claims or ranges."""
    for statement in program.statements:
        place = program.place(statement.line)
        if isinstance(statement, syntax.Claim):
            raise InputError(f"{purpose} cannot hold a claim; use `symtrop check`", place)
        if isinstance(statement, syntax.Size) and statement.stop is not None:
            raise InputError(f"{purpose} needs a single size, not a range", place)
    stops = list(run(program, semifield))
    return stops[-1][1], [item for item, _ in stops if isinstance(item, syntax.Show)]


def assumed(scope: Scope) -> Assumptions:
    """The region that the ``assume`` statements describe. It lies where their stars exist."""
    total = Assumptions(semifield=scope.semifield)
    for statement in scope.assumptions:
        with located(scope.program.place(statement.line)), depth_guard():
            stated = Evaluator(scope).statement(statement.body)
            stars = (condition.relation() for condition in star_conditions(stated))
            total &= Assumptions.all_of(map(region, (stated, *stars)))
            if total.is_contradictory:
                raise InputError(
                    f"the assumptions contradict each other: `{syntax.unparse(statement.body)}` "
                    "cannot hold for nonzero values of the symbols"
                )
    return total


def _semifield(program: syntax.Program, asked: Semifield | str | None) -> Semifield:
    chosen = None if asked is None else Semifield.of(asked)
    for statement in program.statements:
        if isinstance(statement, syntax.SetSemifield):
            with located(program.place(statement.line)):
                stated = Semifield.of(statement.name)
                if chosen not in (None, stated):
                    raise IncompatibleError(f"cannot mix the semifields {chosen} and {stated}")
                chosen = stated
    return chosen or MAX_TIMES


def _continue(scope: Scope, first: int) -> Iterator[Stop]:
    statements = scope.program.statements
    for position in range(first, len(statements)):
        statement = statements[position]
        with located(scope.program.place(statement.line)), depth_guard():
            sizes = _carry_out(statement, scope)
        if isinstance(statement, syntax.Claim | syntax.Show):
            yield statement, scope
        elif isinstance(statement, syntax.Size):
            for size in sizes:
                inner = scope.copy()
                inner.names[statement.name] = inner.sizes[statement.name] = size
                yield from _continue(inner, position + 1)
            return
    yield None, scope


def _carry_out(statement: syntax.Node, scope: Scope) -> range:
    """Apply one statement to ``scope``. A ``size`` gives back its range."""
    at = Evaluator(scope)
    if isinstance(statement, syntax.Define):
        scope.admit(statement.body, statement.parameters, statement.name)
        meaning = statement if statement.parameters else Deferred(statement.body)
        scope.bind(statement.name, meaning, statement.line)
        if not scope.literal and isinstance(meaning, Deferred):
            _force(meaning, at)
        return range(0)
    scope.admit(statement)
    if isinstance(statement, syntax.Assume):
        scope.assumptions.append(statement)
    elif isinstance(statement, syntax.Declare):
        extents = [at.integer(extent) for extent in statement.extents]
        for name in statement.names:
            _declare(scope, name, extents, statement)
    elif isinstance(statement, syntax.Size):
        start, stop = at.integer(statement.start), at.integer(statement.stop or statement.start)
        if not 1 <= start <= stop:
            raise InputError("sizes run upwards from 1 or more")
        limits.require(stop, limits.SIZE, f"the size {stop:,}")
        limits.require(len(scope.sizes), limits.NESTING, "the number of sizes")
        scope.bind(statement.name, start, statement.line)
        return range(start, stop + 1)
    return range(0)


def _force(definition: Deferred, at: Evaluator) -> None:
    """Evaluate now, so that an error names this line. ``m = n - 1`` is only an ordinary number."""
    try:
        definition.value = at.evaluate(definition.node)
    except InputError as error:
        try:
            definition.number = at.number(definition.node)
        except InputError:
            raise error from None


def _declare(scope: Scope, name: str, extents: list[int], statement: syntax.Declare) -> None:
    field, stem = scope.semifield, name.lower()
    if not extents:
        scope.bind(name, Expression.symbol(name, field), statement.line)
        return
    if len(extents) == 1:
        matrix = Matrix.generic_vector(stem, extents[0], field)
    else:
        matrix = Matrix.generic(stem, *extents, structure=statement.structure, semifield=field)
    scope.bind(name, values.collapse(matrix), statement.line)
    for entry in sorted(matrix.symbols):
        scope.bind(entry, Expression.symbol(entry, field), statement.line)
    limits.require(len(scope.names), limits.TERMS, "the number of symbols")
