"""A problem in the user's own words: any unknowns, objectives and constraints of the class."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import prod
from typing import Any

from symtrop import limits
from symtrop.algebra import closure, containers
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression, substitution
from symtrop.algebra.logic import Relation, region
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, InputError
from symtrop.exact.polynomial import Bound
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.optimise import cycles
from symtrop.optimise.graph import Graph, Layer
from symtrop.optimise.labels import align
from symtrop.optimise.problem import (
    STAND_INS,
    Problem,
    assumed_after,
    criterion_matrix,
    listed_symbols,
    rating_graph,
)
from symtrop.terms.names import fresh
from symtrop.terms.program import Symbol
from symtrop.terms.spelling import spell
from symtrop.terms.term import SCALAR, STATEMENT, Kind, Shape, Term

_GENERIC_STEMS = "abcdefklmnopqryz"
_DIVISOR_CASES = 32
_END_NAMES = ("alpha_min", "beta_min", "alpha_max", "beta_max")


@dataclass(frozen=True, repr=False)
class StatedProblem:
    """Minimise the ``objectives`` over regular ``variables``, subject to the ``constraints``.

    ``parse_problem`` and ``read_problem`` make one from a text with ``minimise``, and
    ``of_criteria`` from any number of matrices. ``unknowns`` names the entries of the variables,
    and ``parts`` has the value of each name in the statement. ``matrices`` is empty unless every
    objective is ``x^- M x``. A sum of symbols that the problem divides by becomes a symbol of its
    own, which ``divisors`` defines.

    >>> from symtrop import parse_problem
    >>> problem = parse_problem("unknown x, y; minimise x / y + a / x; subject to y <= 2")
    >>> problem, problem.unknowns
    (<StatedProblem in max-times: n = 2, 1 objective, symbols a>, ('x', 'y'))
    """

    graph: Graph
    unknowns: tuple[str, ...]
    variables: tuple[Term, ...]
    objectives: tuple[Term, ...]
    constraints: tuple[Term, ...]
    parts: Mapping[str, Matrix] = field(hash=False)
    matrices: tuple[Matrix, ...] = ()
    assume: Assumptions = NOTHING
    divisors: Mapping[str, Expression] = field(default_factory=dict, hash=False)
    labels: tuple[str, ...] | None = None
    criteria: tuple[str | None, ...] = ()
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        limits.require(self.graph.count, limits.CRITERIA, "the number of objectives")
        taken = self.symbols | self.assume.symbols | set(self.unknowns)
        for name in sorted(taken.intersection((*self.graph.names, *_END_NAMES, "alpha", "beta"))):
            raise InputError(f"the symbol {name} has its own meaning in a derivation; rename it")
        self.region  # noqa: B018 - It raises if the constraints cannot be met.

    @classmethod
    def of_criteria(
        cls,
        matrices: Sequence[Any] | Mapping[str, Any],
        g: Any = None,
        h: Any = None,
        C: Any = None,
        *,
        semifield: Semifield | str | None = None,
        assume: Assumptions = NOTHING,
        labels: Sequence[str] | None = None,
        criteria: Sequence[str | None] = (),
        notes: Sequence[str] = (),
    ) -> StatedProblem:
        """Minimise ``x^- M x`` for each of ``matrices``; the other arguments are as in ``Problem``.

        The keys of a mapping name the criteria.

        >>> StatedProblem.of_criteria([[[1, a], [1, 1]] for a in (2, 3, 4)], h=[1, 1])
        <StatedProblem in max-times: n = 2, 3 objectives>
        """
        if isinstance(matrices, Mapping):
            criteria, matrices = criteria or list(matrices), list(matrices.values())
        named = {f"A_{r}": matrix for r, matrix in enumerate(matrices, start=1)}
        if not named:
            raise InputError("there must be at least one matrix")
        parts, labels = align(named | {"g": g, "h": h, "C": C}, labels)
        given = (part.semifield for part in parts.values() if isinstance(part, Matrix))
        first = criterion_matrix("A_1", parts["A_1"], semifield or next(given, None), None)
        n, semifield = first.shape[0], first.semifield
        squares = {name: criterion_matrix(name, parts[name], semifield, n) for name in named}
        box = Problem(first, None, parts["g"], parts["h"], parts["C"], assume=assume, labels=labels)
        names = tuple(containers.names(criteria, "the criteria"))
        return replace(cls._of_ratings(squares, box), criteria=names, notes=tuple(notes))

    @classmethod
    def generic(
        cls,
        n: int,
        criteria: int,
        *,
        reciprocal: bool = False,
        box: bool = True,
        semifield: Semifield | str = MAX_TIMES,
    ) -> StatedProblem:
        """The comparisons whose entries are ``a_ij``, ``b_ij``, ``c_ij`` and so on.

        >>> StatedProblem.generic(2, 3, reciprocal=True, box=False)
        <StatedProblem in max-times: n = 2, 3 objectives, symbols a_12, b_12, c_12>
        """
        if criteria < 1:
            raise InputError("there must be at least one criterion")
        limits.require(criteria, len(_GENERIC_STEMS), "the number of generic criteria")
        structure = "reciprocal" if reciprocal else None
        squares = {
            stem.upper(): Matrix.generic(stem, n, structure=structure, semifield=semifield)
            for stem in _GENERIC_STEMS[:criteria]
        }
        return cls._of_ratings(
            squares, Problem.generic(n, reciprocal=reciprocal, box=box, semifield=semifield)
        )

    @classmethod
    def _of_ratings(cls, squares: dict[str, Matrix], box: Problem) -> StatedProblem:
        """The objectives of ``squares`` under the constraints of ``box``."""
        x = _named("x", box.g)
        row = Term("conjugate", (x,), shape=Shape(Kind.MATRIX, 1, box.n))
        objectives = tuple(
            Term("product", (row, _named(name, matrix), x), ("*", "*"), SCALAR)
            for name, matrix in squares.items()
        )
        constraints, bounds = _box_statement(x, box, "g", "h")
        if box.C is not None:
            left = Term("product", (_named("C", box.C), x), ("*",), x.shape)
            constraints.append(Term("relation", (left, x), ("<=",), STATEMENT))
            bounds["C"] = box.C
        matrices = tuple(squares.values())
        return cls(
            rating_graph(matrices, box.g, box.h, box.C),
            box.unknowns,
            (x,),
            objectives,
            tuple(constraints),
            squares | bounds,
            matrices,
            box.assume,
            labels=box.labels,
        )

    @property
    def n(self) -> int:
        """The number of entries of the unknowns."""
        return self.graph.size

    @property
    def semifield(self) -> Semifield:
        return self.graph.semifield

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The symbols that the results may depend on."""
        own = self.graph.symbols.difference(self.divisors)
        return own.union(*(value.symbols for value in self.divisors.values()))

    @property
    def has_lower(self) -> bool:
        return not all(layer.column.is_zero for layer in self.graph.layers)

    @property
    def has_upper(self) -> bool:
        return not all(layer.row.is_zero for layer in self.graph.layers)

    @cached_property
    def conditions(self) -> tuple[Bound, ...]:
        """What the symbols must meet, besides the assumptions, for a solution to exist."""
        terms = cycles.consistency(self.graph, self._known)
        return tuple(Bound(item) for term in terms for item in term.num.items())

    @cached_property
    def region(self) -> Assumptions:
        """The values of the symbols for which the assumptions and the constraints can be met."""
        if cycle := closure.heavy_cycle(self.graph.constraints.rows, self.semifield):
            weight = Expression.of_constant(cycle.walk.weight, self.semifield)
            raise DomainError(self._contradiction(cycle.nodes, weight))
        found = self._known & Assumptions.of_bounds(self.conditions)
        if found.is_contradictory:
            raise DomainError("no values of the symbols meet the constraints and assumptions")
        return found

    def bounded(self, lower: Any = None, upper: Any = None) -> StatedProblem:
        """A problem of one unknown that has no constraints yet, with bounds on that unknown.

        >>> from symtrop import parse_problem
        >>> parse_problem("unknown x : 2; minimise x_1 / x_2").bounded(upper=[1, 2]).has_upper
        True
        """
        if self.constraints or len(self.variables) > 1:
            raise InputError(
                "bounds can be added only to one unknown with no constraints; state them with "
                "`subject to`"
            )
        ones = Matrix.filled(Expression.one(self.semifield), self.n, self.n)
        box = Problem(ones, None, lower, upper, assume=self.assume)
        taken = [*self.parts, *self.symbols, self.variables[0].datum.name]
        names = fresh(("g", "lower"), taken), fresh(("h", "upper"), taken)
        constraints, bounds = _box_statement(self.variables[0], box, *names)
        layer = Layer.of_box(self.graph.count, box.g, box.h, None)
        graph = Graph(self.graph.objectives, layer)
        parts = {**self.parts, **bounds}
        return replace(self, graph=graph, constraints=tuple(constraints), parts=parts)

    def unconstrained(self) -> StatedProblem:
        """The same objectives with no constraints.

        >>> StatedProblem.generic(2, 3).unconstrained().has_upper
        False
        """
        used = {spell(part) for term in self.objectives for part in term.subterms()}
        parts = {name: part for name, part in self.parts.items() if name in used}
        zeros = Matrix.filled(Expression.zero(self.semifield), self.n, 1)
        free = Layer.of_box(self.graph.count, zeros, zeros.map(Expression.inv), None)
        return replace(self, graph=Graph(self.graph.objectives, free), constraints=(), parts=parts)

    def replace(self, **changes: Any) -> StatedProblem:
        """A copy with other ``labels``, ``criteria`` or ``notes``.

        >>> StatedProblem.generic(2, 3).replace(labels=["rail", "road"]).labels
        ('rail', 'road')
        """
        if unknown := changes.keys() - {"labels", "criteria", "notes"}:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        lists: dict[str, Any] = {k: x if x is None else tuple(x) for k, x in changes.items()}
        if lists.get("labels") is not None and len(lists["labels"]) != self.n:
            raise InputError(f"there are {len(lists['labels'])} labels for {self.n} unknowns")
        return replace(self, **lists)

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> StatedProblem:
        """The problem with numbers or expressions in the place of some of its symbols.

        >>> StatedProblem.generic(2, 3, reciprocal=True, box=False).subs(a_12=2).matrices[0]
        [1, 2; 1/2, 1]
        """
        found = substitution(values, named, self.semifield)
        known = self.symbols.union(*(part.symbols for part in self.parts.values()))
        assume = assumed_after(found, self.assume, known, self.semifield)
        for value in found.values():
            for name in sorted(value.symbols & {*self.unknowns, *self.divisors}):
                raise InputError(f"a value cannot hold {name}, which the problem itself defines")
        sums = {name: value.replace(found).simplify() for name, value in self.divisors.items()}
        divisors = {name: value for name, value in sums.items() if len(value.num) > 1}
        everything = found | {name: x for name, x in sums.items() if name not in divisors}

        def weight(old: Expression) -> Expression:
            new = old if old.is_constant else old.replace(everything).simplify()
            if not new.is_polynomial:
                raise DomainError(f"these values turn {old!r} into {new!r}, which is no polynomial")
            return new

        return replace(
            self,
            graph=self.graph.map(weight),
            parts={name: part.subs(found) for name, part in self.parts.items()},
            matrices=tuple(matrix.subs(found) for matrix in self.matrices),
            assume=assume,
            divisors=divisors,
        )

    def fresh(self, stem: str) -> str:
        """``stem``, or a stand-in if the problem uses that name."""
        taken = {*self.symbols, *self.assume.symbols, *self.unknowns, *self.parts, *self.divisors}
        return fresh([stem, *STAND_INS.get(stem, ())], taken)

    @cached_property
    def _known(self) -> Assumptions:
        """The assumptions, and that each divisor is its sum; with many cases, at least its sum."""
        count = prod(len(value.num) for value in self.divisors.values()) * len(self.assume.cases)
        sign = "=" if count <= _DIVISOR_CASES else ">="
        known = self.assume
        for name, value in self.divisors.items():
            known &= region(Relation(Expression.symbol(name, self.semifield), sign, value))
        return known

    def _contradiction(self, nodes: Sequence[int], weight: Expression) -> str:
        one = Expression.one(self.semifield)
        start = nodes.index(self.n if self.n in nodes else min(nodes))
        names = [(*self.unknowns, str(one))[node] for node in (*nodes[start:], *nodes[: start + 1])]
        order = f" in the order of {self.semifield}" if self.semifield.is_min else ""
        cycle = f"around the cycle {' -> '.join(names)} " if len(nodes) > 1 else ""
        return f"the constraints contradict each other: {cycle}they need {weight} <= {one}{order}"

    def __repr__(self) -> str:
        count = "1 objective" if self.graph.count == 1 else f"{self.graph.count} objectives"
        symbols = listed_symbols(self.symbols)
        return f"<StatedProblem in {self.semifield}: n = {self.n}, {count}{symbols}>"


AnyProblem = Problem | StatedProblem


def _named(name: str, model: Matrix) -> Term:
    """A typed name for a matrix of the shape of ``model``."""
    rank = 1 if model.shape[1] == 1 else 2
    return Term("symbol", datum=Symbol(name, rank), shape=Shape(Kind.MATRIX, *model.shape))


def _box_statement(
    x: Term, box: Problem, lower: str, upper: str
) -> tuple[list[Term], dict[str, Matrix]]:
    """``lower <= x <= upper`` without a side that ``box`` lacks, and the values of those names."""
    chain, values = [x], {}
    if box.has_lower:
        chain.insert(0, _named(lower, box.g))
        values[lower] = box.g
    if box.has_upper:
        chain.append(_named(upper, box.h))
        values[upper] = box.h
    relation = Term("relation", tuple(chain), ("<=",) * len(values), STATEMENT)
    return [relation] if values else [], values
