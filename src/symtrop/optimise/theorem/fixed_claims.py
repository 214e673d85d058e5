"""The result for a problem of a fixed size as claims, with its formulas written out."""

from __future__ import annotations

from collections.abc import Sequence

from symtrop import limits
from symtrop.algebra.abbreviated import Abbreviated
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import sides
from symtrop.algebra.matrix import Matrix
from symtrop.errors import LimitError
from symtrop.notation.writer import Writer
from symtrop.optimise.analysis import Analysis
from symtrop.optimise.front import Front
from symtrop.optimise.graph import power_product
from symtrop.optimise.problem import Problem
from symtrop.optimise.solutions import Solutions
from symtrop.optimise.stated import AnyProblem
from symtrop.optimise.theorem import writing
from symtrop.optimise.theorem.claims import ProofFile, within
from symtrop.optimise.theorem.writing import Alphabet, call, name, relation, times, total
from symtrop.readers.trop import read_program
from symtrop.terms.names import KEYWORDS, natural
from symtrop.terms.term import Term

_SHORT = 60
"""A matrix of fewer characters is written on one line."""


def result_claims(result: Analysis[AnyProblem]) -> str:
    """The lower bound, the set of solutions and a solution that attains the bound."""
    text = str(_Claims(result).proof)
    limits.require(len(text), limits.PROOF_CHARACTERS, "the length of the proof file")
    return text


class _Claims:
    def __init__(self, result: Analysis[AnyProblem]) -> None:
        self._result, self._problem = result, result.problem
        self._writer = Writer(self._problem.semifield)
        self.proof = ProofFile()
        self.proof.remark("The solution of a problem, as claims for `symtrop check`.")
        self._restate()
        if result.conditions:
            conditions = [writing.at_most_one(self._term(x)) for x in result.conditions]
            self.proof.remark("The constraints can be met only under conditions.")
            self.proof.implies("consistency", self._constraints, conditions)
            self.proof.assume(conditions)
        if result.front.kind == "point":
            self._point()
        else:
            self._front()

    def _text(self, value: Expression | Matrix) -> str:
        if isinstance(value, Matrix):
            rows = [", ".join(map(self._text, row)) for row in value.rows]
            joint = "; " if sum(map(len, rows)) < _SHORT else ";\n    "
            return f"[{joint.join(rows)}]"
        whole = value.expand() if isinstance(value, Abbreviated) else value
        return self._writer(whole.layout(neat=False))

    def _term(self, value: Expression) -> Term:
        text = self._text(value)
        limits.require(len(text), limits.PROOF_CHARACTERS, "the length of the proof file")
        return read_program(text, "<proof>", value.semifield).statements[0].terms[0]

    def _define(self, stem: str, value: Expression | Matrix) -> Term:
        label = self._alphabet.take(stem)
        self.proof.write(f"{label} = {self._text(value)}")
        return name(label)

    def _restate(self) -> None:
        """Each symbol is a scalar, and each matrix is defined by its entries."""
        problem, proof = self._problem, self.proof
        divisors = {} if isinstance(problem, Problem) else problem.divisors
        in_parts = (symbol for part in problem.parts.values() for symbol in part.symbols)
        symbols = {*problem.symbols, *problem.assume.symbols, *in_parts}
        proof.write(f"semifield {problem.semifield}")
        if symbols:
            proof.declare(sorted(symbols, key=natural))
        for label, value in divisors.items():
            proof.write(f"{label} = {self._text(value)}")
        taken = {*symbols, *divisors, *self._result.errors, *KEYWORDS}
        if isinstance(problem, Problem):
            self._alphabet = Alphabet(taken)
            self._restate_published(problem)
        else:
            unknowns = {x.datum.name: x for x in problem.variables}
            self._alphabet = Alphabet({*taken, *problem.parts, *problem.unknowns, *unknowns})
            parts = {label: part for label, part in problem.parts.items() if label not in symbols}
            renamed = {x: self._alphabet.take(x) if x in taken else x for x in parts}
            for label, part in parts.items():
                proof.write(f"{renamed[label]} = {self._text(part)}")
            for label, unknown in unknowns.items():
                length = _length(unknown, problem.unknowns)
                proof.write(
                    f"vector {label} : {length}" if unknown.datum.rank else f"scalar {label}"
                )
            self._objectives = [_renamed(term, renamed) for term in problem.objectives]
            self._constraints = [_renamed(term, renamed) for term in problem.constraints]
            stacked = Term("matrix", tuple(map(name, unknowns)), 1)
            self._x = stacked if len(unknowns) > 1 else stacked.children[0]
        self._assume(problem.assume)

    def _restate_published(self, problem: Problem) -> None:
        absent = {"g": not problem.has_lower, "h": not problem.has_upper}
        parts = {x: self._define(x, part) for x, part in problem.parts.items() if not absent.get(x)}
        self._x = x = name(self._alphabet.take("x", "y", "z"))
        self.proof.declare([x.datum], problem.n)
        row = writing.marked("conjugate", x)
        self._objectives = [times(row, parts[letter], x) for letter in "AB" if letter in parts]
        box = tuple(term for term in (parts.get("g"), x, parts.get("h")) if term)
        self._constraints = []
        if len(box) > 1:
            self._constraints.append(Term("relation", box, ("<=",) * (len(box) - 1)))
        if "C" in parts:
            self._constraints.append(relation(times(parts["C"], x), "<=", x))

    def _assume(self, assumptions: Assumptions) -> None:
        if assumptions.is_trivial:
            return
        cases = []
        for case in assumptions.cases:
            relations = []
            for bound in case:
                low, high = map(self._term, sides(bound, self._problem.semifield))
                relations.append(relation(low, "<" if bound.strict else "<=", high))
            cases.append(Term("and", tuple(relations)))
        self.proof.assume([Term("or", tuple(cases))])

    def _point(self) -> None:
        """Every objective takes its least value at once."""
        result, proof = self._result, self.proof
        proof.remark("The lower bound.")
        for error, least in zip(result.errors, result.minima, strict=True):
            proof.write(f"{error} = {self._text(least)}")
        proof.implies(
            "lower_bound", self._constraints, within(self._objectives, result.errors, ">=")
        )
        self._solutions(result._optional.solutions, "", "=")

    def _front(self) -> None:
        """The sides are necessary, and wherever they hold there is a solution."""
        result, proof, front = self._result, self.proof, self._result.front
        if result.sides is None:
            raise LimitError("the front has too many corners to be written as claims")
        errors = self._problem.graph.errors
        feasible = [
            relation(self._term(power_product(errors, x.powers)), ">=", self._term(x.bound))
            for x in result.sides
        ]
        proof.declare(result.errors)
        if feasible:
            proof.remark("The lower bound: the errors lie within the sides.")
        proof.implies("lower_bound", self._bounded("<="), feasible)
        proof.assume(feasible)
        if not isinstance(front, Front) or front.kind == "empty":
            self._solutions(result._optional.solutions, "", "<=")
            return
        self._solutions(None, "", "<=")
        alpha, beta = map(name, result.errors)
        curve = self._term(front.beta(errors[0]) or errors[1])
        proof.remark("The front: for each alpha the least beta.")
        proof.implies("curve", (), [relation(beta, ">=", curve)])
        if not front.alpha_max.is_top:
            proof.assume([relation(alpha, "<=", self._term(front.alpha_max))])
        proof.assume([relation(beta, "=", curve)])
        found = result._optional.solutions
        if found or self._problem.graph.symbols:
            self._solutions(found, "front_", "=")

    def _bounded(self, sign: str) -> list[Term]:
        return [*within(self._objectives, self._result.errors, sign), *self._constraints]

    def _solutions(self, found: Solutions | None, prefix: str, sign: str) -> None:
        """With nothing ``found`` in the budget, the star is left for the checker to compute."""
        proof, x = self.proof, self._x
        proof.remark("All solutions: each that is described is one, and each is described.")
        u = name(self._alphabet.take("u", "v", "w"))
        proof.declare([u.datum], self._problem.n)
        if found:
            star = self._define("S", found.star)
            least, has_upper = found.lower, not all(x.is_top for x in found.upper.entries)
            upper = self._define(f"{u.datum}_max", found.upper) if has_upper else None
        else:
            edges = self._problem.graph.scaled(self._problem.graph.errors)
            star = writing.star(self._define("W", edges.inner))
            least, upper = edges.column, None
            if not edges.row.is_zero:
                upper = call("residual", times(self._define("c", edges.row), star), writing.ONE)
        lower = None if least.is_zero else self._define(f"{u.datum}_min", least)

        def between(vector: Term) -> list[Term]:
            chain = tuple(term for term in (lower, vector, upper) if term)
            return [Term("relation", chain, ("<=",) * (len(chain) - 1))] if lower or upper else []

        described = [relation(x, "=", times(star, u)), *between(u)]
        proof.implies(f"{prefix}sufficient", described, self._bounded("<="))
        fixed = [relation(x, "=", times(star, x)), *between(x)]
        proof.implies(f"{prefix}necessary", self._bounded("<="), fixed)
        proof.remark("The bound is attained.")
        meet = "max" if self._problem.semifield.is_min else "min"
        inside = total(term for term in (lower, call(meet, u, upper) if upper else u) if term)
        if lower and not any(entry.is_zero for entry in least.entries):
            inside = lower
        chosen = relation(x, "=", times(star, inside))
        proof.implies(f"{prefix}attained", [chosen], self._bounded(sign))


def _length(unknown: Term, entries: Sequence[str]) -> int:
    stem = unknown.datum.name.lower()
    return sum(1 for entry in entries if entry.rpartition("_")[0] == stem)


def _renamed(term: Term, names: dict[str, str]) -> Term:
    """``term`` with other names for its data."""
    if term.operator in ("symbol", "defined"):
        own = term.datum.name if term.operator == "symbol" else term.datum
        return name(names.get(own, own))
    return term.map_children(lambda child: _renamed(child, names))
