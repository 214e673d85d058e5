"""A problem as typed terms, with the scope in which further names are defined."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from symtrop.errors import InputError, located
from symtrop.optimise.reading import UNNAMED
from symtrop.optimise.theorem import writing
from symtrop.optimise.theorem.writing import Alphabet
from symtrop.readers.trop import read_program
from symtrop.terms import goals
from symtrop.terms.names import KEYWORDS
from symtrop.terms.program import (
    Claim,
    Define,
    Minimise,
    Program,
    Section,
    Show,
    Size,
    SubjectTo,
    Symbol,
    Unknown,
)
from symtrop.terms.spelling import spell
from symtrop.terms.term import NUMBER, SCALAR, Extent, Term, free_indices


class Stated:
    """What a program with ``minimise`` says. ``unknowns`` has the number of entries of each.

    ``assumptions`` include that the stars in the data exist. ``definitions`` holds the names that
    ``define`` has added, with typed bodies.
    """

    def __init__(self, program: Program) -> None:
        _require_problem(program)
        self.program, self.field = program, program.field
        *_, (_, self._checker) = goals.run(program, declared_only=False)
        self.scope = scope = self._checker.scope
        self.symbols = tuple(scope.symbols)
        self.unknowns: dict[str, Extent] = {}
        self.objectives: list[Term] = []
        self.constraints: list[Term] = []
        for statement in program.statements:
            with located(program.place(statement.line)):
                if isinstance(statement, Unknown):
                    for name in statement.names:
                        shape = self._checker.value(writing.name(name)).known_shape
                        self.unknowns[name] = scope.shapes.known(shape.rows)
                elif isinstance(statement, Minimise):
                    self.objectives += map(self._checker.value, statement.objectives)
                elif isinstance(statement, SubjectTo):
                    self.constraints.append(self._checker.statement(statement.body))
        self.assumptions = [self._checker.statement(x.body) for x in scope.assumptions]
        for term in self.assumptions:
            if self.holds_unknown(term):
                message = f"`{spell(term)}` holds an unknown, so it belongs after `subject to`"
                raise InputError(message, term.place)
        self.assumptions += [x for x in self._star_conditions() if x not in self.assumptions]
        self.definitions: dict[str, Define] = {}
        stems = [x.datum.name.lower() for x in self.symbols if x.datum.rank and x.datum.name]
        self.alphabet = Alphabet([*scope.names, *stems, *KEYWORDS])

    def fixed_sizes(self, sizes: dict[str, int]) -> dict[str, int]:
        """All sizes, with these values for the open ones."""
        scope = self.scope
        goal = goals.Goal(self.field, scope.sizes, self.symbols, (), (), None, None, line=0)
        return replace(goal, open_sizes=scope.open_sizes).at(sizes).sizes

    def holds_unknown(self, term: Term) -> bool:
        return any(
            x.operator == "symbol" and x.datum.name in self.unknowns for x in term.subterms()
        )

    def _star_conditions(self) -> list[Term]:
        parts = [x for term in (*self.objectives, *self.constraints) for x in term.subterms()]
        matrices = [x.children[0].bare for x in reversed(parts) if x.operator == "star"]
        closed = [x for x in matrices if not free_indices(x) and not self.holds_unknown(x)]
        conditions = (self.statement(writing.at_most_one(writing.call("Tr", x))) for x in closed)
        return list(dict.fromkeys(conditions))

    def given(self) -> Iterator[Define]:
        """The user's own definitions that the problem uses, with typed bodies."""
        terms = (*self.objectives, *self.constraints, *self.assumptions)
        parts = (x for term in terms for x in term.subterms())
        used = {x.datum: x for x in parts if x.operator in ("defined", "applied")}
        for statement in self.program.statements:
            if isinstance(statement, Define) and statement.name in used:
                if statement.parameters:
                    shapes = self._checker.parameter_shapes[statement]
                    yield replace(statement, body=self._checker.value(statement.body, shapes))
                else:
                    yield replace(statement, body=used[statement.name].children[0])

    def written_out(self, term: Term, keep: Sequence[str] = ()) -> Term:
        """A typed term with what ``define`` has named in the place of each name, but ``keep``."""
        if term.operator in ("defined", "applied"):
            is_own = term.datum in self.definitions and term.datum not in keep
            return self.written_out(term.children[-1], keep) if is_own else term
        children = [self.written_out(child, keep) for child in term.children]
        if term.operator == "sum" and term.shape != NUMBER:
            return replace(writing.total(children), shape=term.shape)
        return replace(term, children=tuple(children))

    def _read(self, term: Term) -> Term:
        """``term`` as the reader takes its text, so that what is shown is what would be read."""
        (claim,) = read_program(f"claim {spell(term)}", "<theorem>", self.field).statements
        return claim.terms[0]

    def _read_value(self, term: Term) -> Term:
        return self._read(writing.at_most_one(term)).children[0]

    def value(self, term: Term) -> Term:
        """A value that has been put together, as a typed term."""
        return self._checker.value(self._read_value(term))

    def statement(self, term: Term) -> Term:
        return self._checker.statement(self._read(term))

    def declare(self, name: str, size: Extent = 1) -> None:
        extents = [] if size == 1 else [size]
        self.scope.declare(Symbol(name, len(extents)), extents, line=0)

    def define(self, name: str, body: Term, parameters: Sequence[str] = ()) -> Term:
        """Give ``body`` a name, and return that name as a term."""
        definition = Define(0, self._read_value(body), name, tuple(parameters))
        typed = self._checker.value(definition.body, dict.fromkeys(parameters, SCALAR))
        self.scope.bind(name, definition, line=0)
        self.definitions[name] = replace(definition, body=typed)
        return writing.name(name)


def _require_problem(program: Program) -> None:
    for statement in program.statements:
        place = program.place(statement.line)
        if isinstance(statement, Claim):
            raise InputError("a problem cannot hold a claim; use `symtrop check`", place)
        if isinstance(statement, Section):
            raise InputError("a problem cannot have sections", place)
        if isinstance(statement, Show):
            raise InputError(UNNAMED, place)
        if isinstance(statement, Size) and statement.stop:
            message = f"a problem needs one size, or every size as in `size {statement.name} = 1..`"
            raise InputError(message, place)
    kinds = {type(statement) for statement in program.statements}
    if not {Minimise, Unknown} <= kinds:
        raise InputError(
            "a problem for every size needs `unknown` and `minimise`, as in `unknown x : n` and "
            "`minimise x^- A x`",
            program.origin,
        )
