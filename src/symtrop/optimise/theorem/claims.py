"""A derived result as claims, which ``check`` proves without trusting the derivation."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence

from symtrop.optimise.theorem import writing
from symtrop.optimise.theorem.derivation import MatrixForm
from symtrop.optimise.theorem.elimination import Stage
from symtrop.optimise.theorem.stated import Stated
from symtrop.optimise.theorem.writing import ONE, ZERO, call, name, relation, times, total
from symtrop.terms.program import Assume, Declare, Define, Size, Statement
from symtrop.terms.spelling import spell
from symtrop.terms.term import Extent, Term

_WIDTH = 100


class ProofFile:
    """The lines of a ``.trop`` file. A list of relations stands for all of them together."""

    def __init__(self) -> None:
        self._lines: list[str] = []

    def __str__(self) -> str:
        return "\n".join(self._lines).strip() + "\n"

    def write(self, line: str) -> None:
        self._lines.append(line)

    def remark(self, text: str) -> None:
        self._lines += [
            "",
            *textwrap.wrap(text, _WIDTH, initial_indent="# ", subsequent_indent="# "),
        ]

    def restate(self, stated: Stated) -> None:
        """The data of a problem, with its unknowns as symbols like any other."""
        self.write(f"semifield {stated.field}")
        statements = stated.program.statements
        declared = {x for item in statements if isinstance(item, Declare) for x in item.names}
        if loose := [x.datum.name for x in stated.symbols if x.datum.name not in declared]:
            self.write(f"scalar {', '.join(loose)}")
        for statement in statements:
            self.state(statement)
        self.assume(stated.assumptions[len(stated.scope.assumptions) :])

    def state(self, statement: Statement) -> None:
        if isinstance(statement, Size):
            ending = ".." if statement.is_open else ""
            self.write(f"size {statement.name} = {spell(statement.start)}{ending}")
        elif isinstance(statement, Declare):
            self.write(_declaration(statement))
        elif isinstance(statement, Define):
            parameters = f"({', '.join(statement.parameters)})" if statement.parameters else ""
            self.write(f"{statement.name}{parameters} = {spell(statement.body)}")
        elif isinstance(statement, Assume):
            self.assume([statement.body])

    def declare(self, names: Sequence[str], size: Extent = 1) -> None:
        self.state(Declare(0, tuple(names), () if size == 1 else (writing.number(size),)))

    def assume(self, relations: Iterable[Term]) -> None:
        for item in relations:
            self.write(f"assume {spell(item)}")

    def implies(self, title: str, given: Sequence[Term], then: Sequence[Term]) -> None:
        if then:
            self._claim(title, given, "implies", then)

    def iff(self, title: str, left: Sequence[Term], right: Sequence[Term]) -> None:
        if not (left and right):
            self.implies(title, (), left or right)
        elif list(map(spell, left)) != list(map(spell, right)):
            self._claim(title, left, "iff", right)

    def _claim(self, title: str, left: Sequence[Term], word: str, right: Sequence[Term]) -> None:
        """A long claim takes a line for each relation."""
        joints = ["", *["and "] * (len(left) - 1), f"{word} "] if left else [""]
        joints += ["and "] * (len(right) - 1)
        parts = [x + spell(item) for x, item in zip(joints, (*left, *right), strict=True)]
        line = f"claim {title}: {' '.join(parts)}"
        self.write(line if len(line) <= _WIDTH else f"claim {title}: " + "\n    ".join(parts))


def _declaration(statement: Declare) -> str:
    word = ("scalar", "vector", "matrix")[len(statement.extents)]
    words = [word, ", ".join(statement.names)]
    if statement.extents:
        bracketed = len(statement.extents) == 2
        extents = [writing.group(x) if bracketed and x.children else x for x in statement.extents]
        words += [":", " x ".join(map(spell, extents))]
    if statement.structure:
        words.append(statement.structure)
    if statement.with_zeros:
        words.append("with zeros")
    return " ".join(words)


def within(objectives: Sequence[Term], errors: Sequence[str], sign: str = "<=") -> list[Term]:
    """Each objective is at most its error."""
    return [relation(x, sign, name(error)) for x, error in zip(objectives, errors, strict=True)]


def theorem_claims(form: MatrixForm) -> str:
    """The steps of the derivation in order, so that each can serve as a lemma for the next."""
    stated, proof = form.stated, ProofFile()
    proof.remark("The solution of a problem, step by step, as claims for `symtrop check`.")
    proof.restate(stated)
    proof.declare(form.errors)
    for stage in form.stages:
        if stage.star or not (stage.is_lower_regular or stage.upper):
            proof.declare([form.parameters[stage.unknown]], stage.size)
    proof.write("")
    for definition in stated.definitions.values():
        proof.state(definition)
    _errors(form, proof)
    _solutions(form, proof)
    return str(proof)


def _raises_a_star(statements: Sequence[Term]) -> bool:
    bases = (x.children[0] for term in statements for x in term.subterms() if x.operator == "power")
    return any(part.operator == "star" for base in bases for part in base.subterms())


def _errors(form: MatrixForm, proof: ProofFile) -> None:
    objectives, constraints = form.stated.objectives, form.stated.constraints
    bounded = [*within(objectives, form.errors), *constraints]
    proof.remark("The parametrised inequality, the conditions for a solution, and their solution.")
    proof.iff("inequality", bounded, form.inequalities)
    proof.implies("conditions", form.inequalities, form.conditions)
    solved = [*form.consistency, *form.feasible]
    if _raises_a_star(form.expansions):
        # The expansion is then no mere sum of words, and is easiest to reach from the result.
        proof.iff("solved", form.conditions, solved)
        proof.iff("feasible", form.expansions, solved)
        proof.iff("expansion", form.conditions, form.expansions)
    else:
        proof.iff("expansion", form.conditions, form.expansions)
        proof.iff("feasible", form.expansions, solved)
    if form.consistency:
        proof.remark("The constraints can be met only under conditions, which are then assumed.")
        proof.implies("consistency", constraints, form.consistency)
        proof.assume(form.consistency)
    proof.remark("The lower bound.")
    if form.functions:
        (first, second), (alpha, beta) = form.functions, map(name, form.errors)
        forward = relation(call(first, alpha), "<=", beta)
        backward = relation(call(second, beta), "<=", alpha)
        proof.iff("inverse", [forward], [backward])
    if len(objectives) > 1:
        proof.implies("lower_bound", bounded, form.feasible)
    elif least := form.least[0]:
        proof.implies("lower_bound", constraints, [relation(least.name, "<=", objectives[0])])


def _solutions(form: MatrixForm, proof: ProofFile) -> None:
    objectives, constraints = form.stated.objectives, form.stated.constraints
    is_least = form.levels != form.errors
    bounded = [*within(objectives, form.levels), *constraints]
    proof.remark("All solutions: each that is described is one, and each is described.")
    if not is_least:
        proof.assume(form.feasible)
    elif (least := form.least[0]) and not least.is_regular:
        proof.assume([relation(ZERO, "<", least.name)])
    for number, condition in enumerate(form.conditions_met, start=1):
        proof.implies(f"solvable_{number}", (), [condition])
    proof.implies("sufficient", [x for y in form.stages for x in form.description(y)], bounded)
    proof.implies("necessary", bounded, [x for stage in form.stages for x in _fixed(stage)])
    proof.remark("The bound is attained.")
    chosen = [_example(stage, name(form.parameters[stage.unknown])) for stage in form.stages]
    first = form.stages[0]
    if first.lower and first.upper:
        proof.implies("nonempty", (), [relation(first.lower, "<=", first.upper)])
    if is_least:
        proof.implies("example", chosen, bounded)
        proof.implies("attained", chosen, within(objectives, form.levels, "="))
    else:
        proof.implies("attained", chosen, bounded)


def _fixed(stage: Stage) -> list[Term]:
    """A solution is its own parameter."""
    unknown = name(stage.unknown)
    fixed = [relation(unknown, "=", times(stage.star, unknown))] if stage.star else []
    return [*fixed, *stage.bounds(unknown)]


def _example(stage: Stage, any_vector: Term) -> Term:
    """One regular value: from the least parameter, the greatest, or any that is scaled to fit."""
    if stage.lower and stage.is_lower_regular:
        parameter = stage.lower
    elif stage.upper:
        parameter = stage.upper
    else:
        parameter = any_vector
        if stage.row:
            excess = total([ONE, times(*writing.factors_of(stage.row), any_vector)])
            parameter = times(writing.raised(excess, -1), any_vector)
        if stage.lower:
            parameter = total([stage.lower, parameter])
    return relation(name(stage.unknown), "=", times(stage.star or ONE, parameter))
