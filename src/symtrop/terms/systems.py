"""When a system of constraints on regular unknowns has a solution, and its least objective.

The entries of the unknowns are the nodes of a graph, and node 0 stands for the constant one. A
constraint ``c x_j <= x_i`` is an edge from i to j of weight c. Four classical facts are used.

- The edges have a solution exactly when no cycle weighs more than one, and none with a strict edge
  weighs one.
- The solutions then have a greatest, perhaps with the top in some entries. A demand such as
  ``b <= a_1 x_1 + a_2 x_2`` is met by some solution exactly when it is met by that one.
- ``M x = x`` has a regular solution exactly when no cycle weighs more than one, and every node has
  a path to a cycle that weighs one.
- A bound on an objective is one more edge for each of its terms. So the least bound is the
  greatest ratio of a cycle's weight, in logarithms, to the number of such edges in it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Generic, NamedTuple

from symtrop import limits, work
from symtrop.terms.forms import Form, Forms, Outside, Powers, is_constant, ratio
from symtrop.terms.logic import Connective, Logic, Relation, all_of, any_of
from symtrop.terms.meaning import Algebra, Grid, S
from symtrop.terms.term import Term

_FEW_NODES = 8
"""Up to here only elementary cycles are summed. Beyond, closed walks are cheaper to follow."""


class Constraint(NamedTuple):
    """One entry of ``term``. Its sign is ``<=``, ``<`` or ``=``."""

    low: Form
    sign: str
    high: Form
    term: Term


class Edge(NamedTuple):
    """``weight x_head <= x_tail``. An edge of an objective has its bound to the power ``cost``."""

    tail: int
    head: int
    weight: Any
    strict: bool = False
    cost: Fraction = Fraction(0)


def edge_for(powers: Powers, coefficient: S, algebra: Algebra[S], term: Term) -> Edge:
    """The edge for ``coefficient powers <= bound``."""
    heads = [(node, power) for node, power in powers if power > 0]
    tails = [(node, -power) for node, power in powers if power < 0]
    degrees = {power for _, power in heads + tails} or {Fraction(1)}
    if len(heads) > 1 or len(tails) > 1 or len(degrees) > 1:
        raise Outside("has a term that is no power of c x_j/x_i, c x_j or c/x_i", term)
    cost = 1 / degrees.pop()
    tail, head = (ends[0][0] if ends else 0 for ends in (tails, heads))
    return Edge(tail, head, algebra.raised(coefficient, cost), cost=cost)


@dataclass
class System(Generic[S]):
    """Edges and demands on ``size`` nodes, with ``conditions`` that hold no unknown.

    With ``is_eigen`` each node equals the sum over its edges. ``eigenvalue`` is the node and
    the value of an unknown that has been divided out of them.
    """

    algebra: Algebra[S]
    size: int
    term: Term
    conditions: list[Logic[S]] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    demands: list[Constraint] = field(default_factory=list)
    is_eigen: bool = False
    eigenvalue: tuple[int, S] | None = None

    def matrix(self, edges: Iterable[Edge]) -> Grid[S]:
        weights: list[list[list[S]]] = [[[] for _ in range(self.size)] for _ in range(self.size)]
        for edge in edges:
            weights[edge.tail][edge.head].append(edge.weight)
        return [[self.algebra.add(x) if x else self.algebra.zero for x in row] for row in weights]

    def related(self, left: S, sign: str, right: S) -> Logic[S]:
        return Relation([[left]], sign, [[right]], self.term)

    def is_solvable(self) -> Logic[S]:
        algebra, matrix = self.algebra, self.matrix(self.edges)
        parts = [*self.conditions]
        if self.edges:
            parts.append(self.related(algebra.star_bound(matrix)[0][0], "<=", algebra.one))
        if strict := [edge for edge in self.edges if edge.strict]:
            cycles = algebra.trace(algebra.multiply(self.matrix(strict), algebra.paths(matrix)))
            parts.append(self.related(cycles[0][0], "<", algebra.one))
        if self.demands:
            greatest = [algebra.plain_inverse(x) for x in algebra.paths(matrix)[0]]
            parts += [self.is_met(demand, greatest) for demand in self.demands]
        if self.is_eigen:
            parts += self._reach_critical_cycles(matrix)
        return all_of(parts)

    def is_met(self, demand: Constraint, values: Sequence[S]) -> Logic[S]:
        algebra, terms = self.algebra, []
        for powers, coefficient in demand.high.items():
            for node, power in powers:
                coefficient = algebra.times(coefficient, algebra.raised(values[node], power))
            terms.append(coefficient)
        return self.related(demand.low[()], demand.sign, algebra.add(terms))

    def _reach_critical_cycles(self, matrix: Grid[S]) -> list[Logic[S]]:
        algebra, nodes = self.algebra, range(self.size)
        paths = algebra.paths(matrix)
        is_critical = {
            j: self.related(algebra.dot(matrix[j], [row[j] for row in paths]), ">=", algebra.one)
            for j in nodes
        }
        return [
            any_of(
                all_of([self.related(paths[i][j], ">", algebra.zero), is_critical[j]])
                for j in nodes
            )
            for i in nodes
        ]

    def add(self, constraint: Constraint) -> None:
        """Take in an inequality between two sums that are not empty."""
        algebra, (low, sign, high, term) = self.algebra, constraint
        if len(high) > 1:
            self.demands += [Constraint({key: x}, sign, high, term) for key, x in low.items()]
            return
        ((top, bound),) = high.items()
        for powers, coefficient in low.items():
            if algebra.is_top(coefficient):
                self.conditions.append(self.related(coefficient, sign, bound))
                continue
            weight = algebra.times(coefficient, _divisor(bound, algebra))
            edge = edge_for(ratio(powers, top), weight, algebra, term)
            ends = (top[0][0],) * 2 if powers == top and len(top) == 1 else edge[:2]
            self.edges.append(Edge(ends[0], ends[1], edge.weight, strict=sign == "<"))

    def least_bound(self, objective: list[Edge]) -> S:
        """The least bound on the objective, where the system has a solution."""
        algebra, costs = self.algebra, {edge.cost for edge in objective}
        if not self.edges and len(costs) == 1:
            return algebra.raised(algebra.radius(self.matrix(objective))[0][0], 1 / costs.pop())
        cycles = self._cycles([*self.edges, *objective])
        means = [algebra.raised(weight, 1 / cost) for cost, weight in cycles if cost]
        return algebra.add(means) if means else algebra.zero

    def _cycles(self, edges: list[Edge]) -> Iterable[tuple[Fraction, S]]:
        """Sums of cycles with their cost. Each is a path from its least node, closed."""
        algebra, products = self.algebra, 0
        leaving = [[edge for edge in edges if edge.tail == node] for node in range(self.size)]
        for start in range(self.size):
            paths = {(frozenset[int](), start, Fraction(0)): algebra.one}
            for _ in range(self.size - start):
                longer: dict[tuple[frozenset[int], int, Fraction], list[S]] = {}
                for (met, end, cost), total in work.track(paths.items(), "following paths"):
                    products += len(leaving[end])
                    limits.require(products, limits.PRODUCTS, "the number of paths to follow")
                    for _, head, weight, _, more in leaving[end]:
                        if head == start:
                            yield cost + more, algebra.times(total, weight)
                        elif head > start and head not in met:
                            now = met | {head} if self.size <= _FEW_NODES else met
                            key = now, head, cost + more
                            longer.setdefault(key, []).append(algebra.times(total, weight))
                paths = {key: algebra.add(parts) for key, parts in longer.items()}


def _divisor(value: S, algebra: Algebra[S]) -> S:
    """The inverse of a coefficient. Asking for the top stops an algebra that cannot tell."""
    inverse = algebra.plain_inverse(value)
    if algebra.is_top(inverse):
        raise Outside("has the zero as a factor of its larger side")
    return inverse


def systems(
    constraints: list[Constraint], forms: Forms, size: int, term: Term
) -> list[System[Any]]:
    """Systems whose solutions, taken together, are those of all the ``constraints``."""
    system, proper = System(forms.base, size, term), []
    for constraint in constraints:
        low, sign, high, _ = constraint
        if low and high and not (is_constant(low) and is_constant(high)):
            proper.append(constraint)
        else:
            sums = map(forms.coefficient_sum, (low, high))
            system.conditions.append(system.related(next(sums), sign, next(sums)))
    try:
        return _by_inequalities(
            replace(system, conditions=[*system.conditions], edges=[], demands=[]), proper
        )
    except Outside:
        equations = [x for x in constraints if x.sign == "=" and any([*x.low, *x.high])]
        if all(x.sign == "=" for x in proper):
            for sides in (
                [(x.low, x.high) for x in equations],
                [(x.high, x.low) for x in equations],
            ):
                if eigen := _as_eigenproblem(system, sides):
                    return [eigen]
        raise


def _by_inequalities(system: System[S], constraints: list[Constraint]) -> list[System[S]]:
    """A single demand of any form is met by one of its terms, which gives a system for each."""
    for low, sign, high, term in constraints:
        system.add(Constraint(low, "<" if sign == "<" else "<=", high, term))
        if sign == "=":
            system.add(Constraint(high, "<=", low, term))
    is_closed = not any(edge.strict for edge in system.edges)
    hard = [x for x in system.demands if not (is_closed and _is_rising(x, system.algebra))]
    if not hard:
        return [system]
    if len(system.demands) > 1:
        raise Outside("has a sum of unknowns on its larger side", hard[0].term)
    cases = []
    for key, coefficient in hard[0].high.items():
        case = replace(system, conditions=[*system.conditions], edges=[*system.edges], demands=[])
        case.add(hard[0]._replace(high={key: coefficient}))
        cases.append(case)
    return cases


def _is_rising(demand: Constraint, algebra: Algebra[S]) -> bool:
    """Is it a finite constant below a sum of powers of single unknowns?"""
    if any(map(algebra.is_top, [*demand.low.values(), *demand.high.values()])):
        return False
    rises = (len(key) < 2 and all(power > 0 for _, power in key) for key in demand.high)
    return is_constant(demand.low) and all(rises)


def _node(powers: Powers) -> int:
    return powers[0][0] if powers else 0


def _as_eigenproblem(system: System[S], sides: list[tuple[Form, Form]]) -> System[S] | None:
    """``A x + b = D x`` for a diagonal D, or ``A x = t D x`` for an unknown t, as ``M x = x``."""
    algebra = system.algebra
    keys = [key for pair in sides for side in pair for key in side]
    if any(len(right) != 1 for _, right in sides) or any(p != 1 for key in keys for _, p in key):
        return None
    if any(algebra.is_top(x) for pair in sides for side in pair for x in side.values()):
        return None
    owners = [{node for node, _ in next(iter(right))} for _, right in sides]
    shared = set.intersection(*owners) if len(owners) > 1 else set()
    tails = [node for nodes in owners for node in nodes - shared]
    lefts = {key for left, _ in sides for key in left}
    if len(shared) > 1 or any(len(nodes - shared) != 1 for nodes in owners):
        return None
    if len(set(tails)) < len(tails) or any(len(key) > 1 for key in lefts):
        return None
    if shared and not set(map(_node, lefts)) <= set(tails):
        return None
    edges = []
    for tail, (left, right) in zip(tails, sides, strict=True):
        scale = _divisor(next(iter(right.values())), algebra)
        edges += [Edge(tail, _node(key), algebra.times(x, scale)) for key, x in left.items()]
    if shared:
        radius = algebra.radius(system.matrix(edges))[0][0]
        if algebra.is_zero(radius):
            return replace(system, conditions=[Connective("or", ())])
        scale, system.eigenvalue = _divisor(radius, algebra), (shared.pop(), radius)
        edges = [edge._replace(weight=algebra.times(edge.weight, scale)) for edge in edges]
    loops = [Edge(node, node, algebra.one) for node in range(system.size) if node not in tails]
    return replace(system, edges=edges + loops, is_eigen=True)
