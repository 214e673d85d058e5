"""Turn ``exists`` and ``minimum`` into conditions and values that hold no unknown.

A statement about the unknowns becomes a list of cases, each a list of constraints, and ``systems``
says when a case has a solution.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Generic

from symtrop import limits
from symtrop.errors import LimitError
from symtrop.terms.forms import Form, Forms, Outside, is_constant
from symtrop.terms.logic import Connective, Logic, Relation, all_of, any_of, needs_in, settled_truth
from symtrop.terms.meaning import S
from symtrop.terms.spelling import spell
from symtrop.terms.systems import Constraint, Edge, System, edge_for, systems
from symtrop.terms.term import Term, unknowns_of

Case = list[Constraint | Logic[Any]]
"""Constraints, and between them statements that hold no unknown."""
_DENIALS = {"<=": [">"], "<": [">="], ">=": ["<"], ">": ["<="], "=": ["<", ">"]}


def parts_of(term: Term) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
    """The unknowns, and what is said of them. An ``exists`` directly inside another joins it."""
    bounds = unknowns_of(term)
    rest = term.children[len(bounds) :]
    if term.operator == rest[0].bare.operator == "exists":
        more, rest = parts_of(rest[0].bare)
        bounds += more
    return bounds, rest


@contextmanager
def deciding(term: Term) -> Iterator[None]:
    """What lies outside the classes that are decided leaves the claim undecided."""
    try:
        yield
    except Outside as error:
        classes = "constraints such as `A x + b <= x <= h`"
        if term.operator == "exists":
            classes += ", `A x = b` and eigenvectors"
        raise LimitError(
            f"`{spell((error.term or term).bare)}` {error.fault}; `{term.operator}` is decided "
            f"only for {classes}"
        ) from None


@dataclass
class Search(Generic[S]):
    """One ``exists`` or ``minimum`` at the given ``indices``. Each unknown has its ``nodes``.

    ``is_solved`` says that there is a solution, or that ``value`` is attained.
    """

    forms: Forms
    term: Term
    indices: Mapping[str, int]
    nodes: Mapping[str, range]
    systems: list[System[S]] = field(default_factory=list)
    objective: list[Edge] = field(default_factory=list)
    value: Any = None
    is_solved: Logic[S] = field(default_factory=lambda: Connective("or", ()))

    def settle_existence(self, statement: Logic[Form]) -> None:
        self.is_solved = any_of(map(self._is_solvable, self._cases(statement, holds=True)))

    def settle_minimum(self, goal: Form, term: Term, constraint: Logic[Form]) -> tuple[Logic[S], S]:
        """Where the constraint can be met, and the least value there of ``goal``, or ``term``.

        A least bound that is the zero is attained only by an objective that is the zero.
        """
        algebra = self.forms.base
        self.settle_existence(constraint)
        feasible = self.is_solved
        for system in self.systems:
            if system.demands or system.is_eigen or any(edge.strict for edge in system.edges):
                raise Outside("is strict, or has a sum on its larger side", self.term.children[-1])
        if len(self.systems) > 1:
            raise Outside("falls into cases", self.term.children[-1])
        system = self.systems[0] if self.systems else System(algebra, self._size, self.term)
        if self.forms.is_top(goal):
            self.value = algebra.top
        else:
            self.objective = [edge_for(key, x, algebra, term) for key, x in goal.items()]
            self.value = system.least_bound(self.objective)
        is_positive = system.related(self.value, ">", algebra.zero)
        is_nothing = system.related(self.forms.coefficient_sum(goal), "<=", algebra.zero)
        self.is_solved = all_of([feasible, any_of([is_positive, is_nothing])])
        return feasible, self.value

    def objective_edges(self) -> list[Edge]:
        """The edges that hold the objective below its least value."""
        algebra, edges = self.forms.base, []
        for tail, head, weight, _, cost in self.objective:
            scale = algebra.inverse(algebra.raised(self.value, cost))
            edges.append(Edge(tail, head, algebra.times(weight, scale), strict=True))
        return edges

    @property
    def _size(self) -> int:
        return 1 + sum(map(len, self.nodes.values()))

    def _is_solvable(self, case: Case) -> Logic[S]:
        """A star is needed only where the constraints before it have a solution."""
        parts: list[Logic[S]] = []
        constraints: list[Constraint] = []
        for item in case:
            if isinstance(item, Constraint):
                constraints.append(item)
                continue
            if constraints and any(needs_in(item)):
                before = systems(constraints, self.forms, self._size, self.term)
                parts.append(any_of(system.is_solvable() for system in before))
            parts.append(item)
        found = systems(constraints, self.forms, self._size, self.term)
        self.systems += [replace(x, conditions=[*parts, *x.conditions]) for x in found]
        return all_of([*parts, any_of(system.is_solvable() for system in found)])

    def _cases(self, statement: Logic[Form], holds: bool) -> list[Case]:
        """The ways for ``statement`` to be true or, without ``holds``, false."""
        if (given := self._without_unknowns(statement)) is not None:
            if (truth := settled_truth(given)) is not None:  # A guard such as ``i < n``.
                return [[]] if truth == holds else []
            return [[given if holds else Connective("not", (given,))]]
        if isinstance(statement, Relation):
            return self._entries(statement, holds)
        word, parts = statement.word, statement.parts
        if word == "not":
            return self._cases(parts[0], not holds)
        if word in ("implies", "iff"):
            ways = _both(self._cases(parts[0], True), self._cases(parts[1], holds))
            if word == "iff":
                return ways + _both(self._cases(parts[0], False), self._cases(parts[1], not holds))
            return ways + self._cases(parts[0], False) if holds else ways
        found: list[Case] = [[]] if holds == (word == "and") else []
        for position, part in enumerate(parts):
            cases = self._cases(part, holds)
            if word == "and" and not holds and any(needs_in(part)):
                # Its stars are needed only where the parts before it hold.
                cases = _both(self._cases(Connective("and", parts[:position]), True), cases)
            found = _both(found, cases) if holds == (word == "and") else found + cases
        return found

    def _entries(self, relation: Relation[Form], holds: bool) -> list[Case]:
        one = [[self.forms.base.one]]
        start: Case = []
        if relation.needs:
            start.append(replace(relation, left=one, sign="<=", right=one))
        constraints = []
        for sign in [relation.sign] if holds else _DENIALS[relation.sign]:
            for _, _, left, right in relation.entries():
                low, high = (right, left) if ">" in sign else (left, right)
                constraints.append(Constraint(low, sign.replace(">", "<"), high, relation.term))
        return [[*start, *constraints]] if holds else [[*start, each] for each in constraints]

    def _without_unknowns(self, statement: Logic[Form]) -> Logic[Any] | None:
        """``statement`` in the values of the coefficients, if that is all it holds."""
        if isinstance(statement, Connective):
            parts = [self._without_unknowns(part) for part in statement.parts]
            kept = tuple(part for part in parts if part is not None)
            return replace(statement, parts=kept) if len(kept) == len(parts) else None
        sides = statement.left, statement.right
        if not all(is_constant(entry) for side in sides for row in side for entry in row):
            return None
        left, right = ([list(map(self.forms.coefficient_sum, row)) for row in x] for x in sides)
        return replace(statement, left=left, right=right)


def _both(first: list[Case], second: list[Case]) -> list[Case]:
    limits.require(len(first) * len(second), limits.CASES, "the number of cases in `exists`")
    return [one + other for one in first for other in second]
