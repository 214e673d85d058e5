"""The theorem of a problem: its least values, the sides of its front, and all its solutions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from symtrop import limits
from symtrop.errors import DomainError, InputError, located
from symtrop.evaluation.values import Values
from symtrop.optimise.theorem import writing
from symtrop.optimise.theorem.cycles import Expansion, Family, cycles_of
from symtrop.optimise.theorem.edges import ORIGIN, Expander, Graph
from symtrop.optimise.theorem.elimination import Stage, eliminate, inequalities
from symtrop.optimise.theorem.stated import Stated
from symtrop.optimise.theorem.words import Loop, Word
from symtrop.optimise.theorem.writing import at_most_one, call, name, raised, relation, times, total
from symtrop.terms.checker import depth_guard
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.program import Program
from symtrop.terms.spelling import spell
from symtrop.terms.term import Term


class Side(NamedTuple):
    """``product``, the errors to the ``powers``, is at least ``bound`` at all values of indices.

    Each of ``ranges`` is an index with its first and last value.
    """

    product: Term
    powers: tuple[Term, ...]
    bound: Term
    ranges: tuple[tuple[str, Term, Term], ...]


class Least(NamedTuple):
    """The least value of one objective: its ``name``, and the names of the parts that it has.

    If it is not ``is_regular``, zeros in the data may make it the zero.
    """

    name: Term
    radius: Term | None
    rest: Term | None
    is_regular: bool


class MatrixForm:
    """The steps of the paper's method for one problem, each as typed terms.

    With ``errors`` for bounds on the objectives, the problem is ``inequalities``. They have a
    solution under ``conditions``, which are the same as ``expansions``, and again as
    ``consistency`` together with ``feasible``. ``least`` is None for an objective that comes as
    near the zero as one likes. ``stages`` give the solutions at the errors ``levels``, and the
    ``conditions_met`` hold there.
    """

    def __init__(self, program: Program) -> None:
        with located(program.origin), depth_guard():
            self.stated = stated = Stated(program)
            count = len(stated.objectives)
            limits.require(count, limits.CRITERIA, "the number of criteria")
            self._expander = Expander(stated.scope, stated.unknowns)
            graph = self._graph()
            self.errors = self._name_errors(count)
            self.inequalities = list(map(stated.statement, inequalities(graph, self.errors)))
            self.conditions = self._at_most_one(eliminate(graph, self.errors)[1])
            self._expand(graph)
            self.least = [self._least(k) for k in range(count)]
            self._join_errors()
            self._solve(graph)

    def _graph(self) -> Graph:
        graph = Graph({**self.stated.unknowns, ORIGIN: 1}, {})
        for position, objective in enumerate(self.stated.objectives):
            with located(objective.place):
                for edge in self._expander.objective(objective, position):
                    graph.add(*edge)
        for constraint in self.stated.constraints:
            with located(constraint.place):
                for edge in self._expander.constraint(constraint):
                    graph.add(*edge)
        return graph

    def _name_errors(self, count: int) -> list[str]:
        alphabet = self.stated.alphabet
        if count > 2:
            errors = alphabet.take_numbered(count, "alpha", "eta", "xi")
        else:
            stems = (("alpha", "eta", "xi"), ("beta", "zeta", "chi"))
            errors = [alphabet.take(*choices) for choices in stems[:count]]
        for error in errors:
            self.stated.declare(error)
        return errors

    def _at_most_one(self, scalars: Iterable[Term]) -> list[Term]:
        proper = (scalar for scalar in scalars if scalar != writing.ONE)
        return list(dict.fromkeys(self.stated.statement(at_most_one(x)) for x in proper))

    def _expand(self, graph: Graph) -> None:
        stated = self.stated
        cycles = cycles_of(graph, stated.alphabet)
        for label, block in cycles.blocks.items():
            stated.define(label, block)
        self.blocks = list(cycles.blocks)
        self.mixtures: dict[tuple[Term, ...], str] = {}
        found: list[Loop | Word] = [*cycles.loops, *cycles.paths]
        self._cycles = [Expansion(cycle, stated.alphabet.copy(), self._mixture) for cycle in found]
        traces = [call("Tr", matrix) for matrix in cycles.constraints]
        weights = [cycle.whole.weight(self.errors) for cycle in self._cycles]
        self.expansions = self._at_most_one([*traces, *weights])
        free = [family.weight(()) for family in self._families(set())]
        if self.blocks:  # The constraints alone need no blocks, and are plainer without them.
            plain = cycles_of(graph.without_costs(), stated.alphabet)
            traces = [call("Tr", matrix) for matrix in plain.constraints]
            free = [word.term() for word in plain.paths]
        assumed = self._assumed()
        needed = [x for x in self._at_most_one([*traces, *free]) if x not in assumed]
        self.consistency = [x for x in needed if not self._is_settled(x)]

    def _is_settled(self, condition: Term) -> bool:
        """Is it a condition on numbers alone? If one of those fails, there is no theorem."""
        weight = condition.children[0]
        if any(part.operator in ("symbol", "size") for part in weight.subterms()):
            return False
        values = Values(self.stated.field)
        if Interpreter(values, {}).evaluate(weight)[0][0][0] <= values.one:
            return True
        message = f"the constraints contradict each other: they need `{spell(condition)}`"
        raise DomainError(message, self.stated.constraints[0].place)

    def _assumed(self) -> list[Term]:
        """What the assumptions say in the form of a condition, as ``g <= h`` says h⁻g ≤ 𝟙."""
        words = []
        for assumption in self.stated.assumptions:
            with suppress(InputError):  # An assumption need not be in the class.
                words += [word for _, _, word in self._expander.constraint(assumption)]
        return self._at_most_one(word.term() for word in words)

    def _mixture(self, matrices: Sequence[Term], counts: Sequence[Term]) -> Term:
        """A call of F, which is defined on first use. As in the paper, F(k, m) has k of B."""
        order = -1 if len(matrices) == 2 else 1
        if tuple(matrices) not in self.mixtures:
            label = self.mixtures[tuple(matrices)] = self.stated.alphabet.take("F", "E", "W")
            pairs = (term for pair in zip(matrices, counts, strict=True) for term in pair)
            self.stated.define(label, call("words", *pairs), [x.datum for x in counts[::order]])
        return call(self.mixtures[tuple(matrices)], *counts[::order])

    def _families(self, errors: set[int]) -> list[Family]:
        """Those that hold ``errors`` and no other: first the radii, and last the sums."""
        found = (family for cycle in self._cycles for family in cycle.within(errors))
        own = []
        for family in found:
            if family.powers.keys() == errors:
                own.append(family)
                limits.require(len(own), limits.THEOREM_TERMS, "the number of terms in a theorem")
        return sorted(own, key=lambda family: (not family.is_radius, len(family.ranges)))

    def _least(self, position: int) -> Least | None:
        stated, families = self.stated, self._families({position})
        if not families:
            return None
        radii = [family.solved(position) for family in families if family.is_radius]
        others = [family.solved(position) for family in families if not family.is_radius]
        radius, rest = (total(terms) if terms else None for terms in (radii, others))
        if radius and rest and len(self.errors) == 2:
            radius = stated.define(stated.alphabet.take(("lambda", "mu")[position], "nu"), radius)
            rest = stated.define(stated.alphabet.take(("gamma", "delta")[position], "kappa"), rest)
        label = self._name_least(position)
        stated.define(label, total(part for part in (radius, rest) if part))
        is_regular = any(x.bound.is_regular and _has_members(x) for x in families)
        typed = (stated.value(part) if part else None for part in (radius, rest))
        return Least(stated.value(name(label)), next(typed), next(typed), is_regular)

    def _name_least(self, position: int) -> str:
        alphabet = self.stated.alphabet
        if len(self.errors) == 1:
            return alphabet.take("theta", "omega", "phi")
        if len(self.errors) == 2:
            return alphabet.take(f"{self.errors[position]}_min")
        return alphabet.take(f"theta_{position + 1}")

    def _join_errors(self) -> None:
        """The bounds on the errors. Two errors are joined by a function G and its inverse H."""
        stated = self.stated
        named = zip(map(name, self.errors), self.least, strict=True)
        bounds = [(error, [least.name] if least else []) for error, least in named]
        self.functions: list[str] = []
        joint: list[Term] = []
        if len(self.errors) == 2:
            mixed = self._families({0, 1})
            if mixed:
                s, t = (stated.alphabet.copy().take(*stems) for stems in ("sab", "tcd"))
                self.functions = [
                    stated.alphabet.take("G", "Phi"),
                    stated.alphabet.take("H", "Psi"),
                ]
                stated.define(self.functions[0], total(x.solved(1, [s]) for x in mixed), [s])
                stated.define(self.functions[1], total(x.solved(0, [s, t]) for x in mixed), [t])
                bounds[1][1].append(call(self.functions[0], name(self.errors[0])))
        else:
            mixed = [cycle.whole for cycle in self._cycles if len(cycle.whole.powers) > 1]
            joint = self._at_most_one(family.weight(self.errors) for family in mixed)
        self.sides = list(dict.fromkeys(map(self._side, mixed)))
        own = [relation(error, ">=", total(parts)) for error, parts in bounds if parts]
        self.feasible = [*map(stated.statement, own), *joint]

    def _side(self, family: Family) -> Side:
        """Its indices are typed inside their sums, which are then taken off."""
        product = times(*(raised(name(self.errors[k]), x) for k, x in family.powers.items()))
        left, right = (
            self.stated.value(writing.over(family.ranges, body))
            for body in (product, family.bound.term())
        )
        ranges = []
        for _ in family.ranges:
            ranges.append((left.datum, left.children[0], left.children[1]))
            left, right = left.children[-1], right.children[-1]
        powers = (writing.number(family.powers.get(k, 0)) for k in range(len(self.errors)))
        return Side(left, tuple(powers), right, tuple(ranges))

    def _solve(self, graph: Graph) -> None:
        stated, least = self.stated, self.least[0]
        self.levels = [least.name.datum] if least and len(self.errors) == 1 else self.errors
        self.stars: list[str] = []

        def abbreviate(star: Term) -> Term:
            self.stars.append(stated.alphabet.take("S", "R", "V", "U"))
            return stated.define(self.stars[-1], star)

        self.conditions_met = self._at_most_one(eliminate(graph, self.levels)[1])
        self.stages = [self._typed(stage) for stage in eliminate(graph, self.levels, abbreviate)[0]]
        self.parameters = {x.unknown: stated.alphabet.take("u", "v", "w", "z") for x in self.stages}
        for stage in self.stages:
            stated.declare(self.parameters[stage.unknown], stage.size)

    def _typed(self, stage: Stage) -> Stage:
        def typed(term: Term | None) -> Term | None:
            return self.stated.value(term) if term else None

        star, lower, row, upper = map(typed, (stage.star, stage.lower, stage.row, stage.upper))
        return replace(stage, star=star, lower=lower, row=row, upper=upper)

    def description(self, stage: Stage) -> list[Term]:
        """The relations that give the values of one unknown."""
        unknown, parameter = name(stage.unknown), name(self.parameters[stage.unknown])
        if stage.star is None:
            relations = stage.bounds(unknown)
        else:
            relations = [relation(unknown, "=", times(stage.star, parameter))]
            relations += stage.bounds(parameter)
        return list(map(self.stated.statement, relations))


def _has_members(family: Family) -> bool:
    """Is the family not empty, even where every size is 1?"""
    return all(first == 0 for _, first, _ in family.ranges)
