"""The problem that a program states with ``minimise``, or defines by the paper's letters."""

from collections.abc import Collection, Iterable, Iterator

from symtrop import limits
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import region
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, InputError, SymtropError, located
from symtrop.evaluation.session import Session, star_condition
from symtrop.optimise import written
from symtrop.optimise.expansion import Expander
from symtrop.optimise.problem import Problem
from symtrop.optimise.stated import AnyProblem, StatedProblem
from symtrop.terms.logic import Need, Star
from symtrop.terms.names import indexed
from symtrop.terms.program import Declare, Define, Minimise, Program, Section, SubjectTo, Unknown
from symtrop.terms.scope import free_entries
from symtrop.terms.spelling import spell
from symtrop.terms.term import IDENTITY, Term

UNNAMED = "this expression is not given a name; an objective follows the word `minimise`"
_PARTS = ("A", "B", "g", "h", "C")


def problem_of(program: Program) -> AnyProblem:
    """A stated problem that is the paper's own comes back as a ``Problem``."""
    session = Session(program, "a problem")
    if session.shown:
        raise InputError(UNNAMED, program.place(session.shown[0].line))
    if any(isinstance(x, Unknown | Minimise | SubjectTo) for x in program.statements):
        return _stated(program, session)
    return _named(program, session)


def _stated(program: Program, session: Session) -> AnyProblem:
    for statement in program.statements:
        if isinstance(statement, Section):
            raise InputError("a problem has no sections", program.place(statement.line))
    variables, unknowns = _unknowns(program, session)
    objectives, constraints = [], []
    for statement in program.statements:
        with located(program.place(statement.line)):
            if isinstance(statement, Minimise):
                objectives += [(statement.line, session.checker.value(x)) for x in statement.terms]
            elif isinstance(statement, SubjectTo):
                constraints.append((statement.line, session.checker.statement(statement.body)))
    with located(program.origin):
        if not objectives:
            raise InputError("there is nothing to minimise; add a line such as `minimise x^- A x`")
        limits.require(len(objectives), limits.CRITERIA, "the number of objectives")
    for statement in session.scope.assumptions:
        if set(session.scope.used_symbols([statement.body])) & set(variables):
            message = "an assumption is about the data; for the unknowns, write `subject to`"
            raise InputError(message, program.place(statement.line))
    assume, notes = session.start(), [*program.notes, *_unused(program, ())]
    expander = Expander(session, unknowns, len(objectives), assume)
    for position, (line, term) in enumerate([*objectives, *constraints]):
        with located(program.place(line)):
            if position < len(objectives):
                expander.objective(position, term)
            else:
                expander.constraint(term)
            assume = _where_stars_exist(expander.stars, assume, notes, unknowns)
            expander.stars.clear()
    graph = expander.graph()
    page = written.Written(
        session, variables, [x for _, x in objectives], [x for _, x in constraints]
    )
    with located(program.place(constraints[0][0]) if constraints else program.origin):
        problem = StatedProblem(
            graph,
            unknowns,
            variables,
            page.objectives,
            page.constraints,
            page.parts,
            page.matrices,
            assume,
            expander.divisors,
            criteria=page.criteria,
            notes=tuple(notes),
        )
    return page.as_published(problem) or problem


def _unknowns(program: Program, session: Session) -> tuple[tuple[Term, ...], tuple[str, ...]]:
    """The unknowns as typed terms, and the names of their entries."""
    names = {name for x in program.statements if isinstance(x, Unknown) for name in x.names}
    variables = tuple(term for term in session.scope.symbols if term.datum.name in names)
    if not variables:
        raise InputError("a problem must name its unknowns, as in `unknown x : 3`", program.origin)
    entries = []
    for term in variables:
        shape = map(session.interpreter.ordinary.extent, term.known_shape[1:])
        entries += [name for name, _ in free_entries(term.datum, *shape)]
    with located(program.origin):
        limits.require(len(entries), 2 * limits.SIZE, "the number of entries of the unknowns")
    return variables, tuple(entries)


def _where_stars_exist(
    stars: Iterable[Need[Expression]],
    assume: Assumptions,
    notes: list[str],
    unknowns: Collection[str] = (),
) -> Assumptions:
    """``assume`` and that these stars exist. ``notes`` gains a line for each that says more."""
    for star in stars:
        text, kind = spell(star.term), "star" if isinstance(star, Star) else "value"
        needed = region(star_condition(star))
        if not needed.symbols.isdisjoint(unknowns):
            raise InputError(
                f"the {kind} of `{text}` is outside the class that can be solved: the unknowns "
                "decide whether it exists"
            )
        narrower = assume & needed
        if narrower.is_contradictory:
            raise DomainError(f"the {kind} of `{text}` exists for no allowed values")
        if narrower != assume:
            notes.append(f"The {kind} of {text} is assumed to exist.")
        assume = narrower
    return assume


def _named(program: Program, session: Session) -> Problem:
    scope, interpreter = session.scope, session.interpreter
    if "A" not in scope.names:
        message = (
            "a problem must define the matrix A, as in `A = [1, 2; 1/2, 1]`, or have `minimise`"
        )
        raise InputError(message, program.origin)
    parts: dict[str, Matrix] = {}
    assume, notes = session.start(), [*program.notes, *_unused(program, _PARTS)]
    for name in (name for name in _PARTS if name in scope.names):
        with located(program.place(scope.lines[name])):
            term = session.checker.value(Term("name", datum=name))
            grid, stars = interpreter.evaluate(term)
            assume = _where_stars_exist(stars, assume, notes)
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


def _unused(program: Program, special: Collection[str]) -> Iterator[str]:
    """A note on each name that takes no part: it may be a slip for ``B``, ``g`` or ``h``."""
    used = set(special)
    for statement in program.statements:
        parts = (part for term in statement.terms for part in term.subterms())
        used.update(part.datum for part in parts if part.operator in ("name", "call"))
    stems = {indexed(name)[0].lower() for name in used if indexed(name)[1]}
    for statement in program.statements:
        names = [statement.name] if isinstance(statement, Define) else []
        if isinstance(statement, Declare):
            names = [name for name in statement.names if name.lower() not in stems]
        for name in (name for name in names if name not in used):
            hint = f"; did you mean `{name.swapcase()}`?" if name.swapcase() in special else "."
            yield f"{program.place(statement.line)}: `{name}` is never used{hint}"
