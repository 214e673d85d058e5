"""Find the witness or the cycle of each ``exists`` and ``minimum`` in a claim, at one point."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from symtrop.kernel import constants, solutions
from symtrop.kernel.numbers import Number, Point, is_below
from symtrop.kernel.points import is_true
from symtrop.kernel.spelling import write_number
from symtrop.terms.goals import Goal
from symtrop.terms.meaning import Algebra
from symtrop.terms.systems import Edge, System
from symtrop.terms.unknowns import Search

_DOUBLINGS = 20


def evidence(goal: Goal, point: Point) -> dict[str, Any]:
    """What a certificate holds of them, for ``kernel.solutions`` to check."""
    if not goal.has_unknowns:
        return {}
    return {"solutions": [_entry(x, goal, point) for x in solutions.searches(goal, point)]}


def _entry(search: Search[Number], goal: Goal, point: Point) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    for values in _candidates(search) if is_true(search.is_solved) else ():
        witness = {name: [values[k] for k in nodes] for name, nodes in search.nodes.items()}
        if solutions.is_witness(witness, search, goal, point):
            entry["witness"] = {
                name: [write_number(*constants.ordinary(x, goal.field)) for x in entries]
                for name, entries in witness.items()
            }
            break
    names = solutions.node_names(search)
    if cycle := _cycle(solutions.tight_edges(search), len(names), search.forms.base):
        entry["cycle"] = [names[node] for node in cycle]
    return entry


def _candidates(search: Search[Number]) -> Iterator[list[Number]]:
    """Values for the nodes, of which one solves the search."""
    for system in search.systems:
        if not is_true(system.is_solvable()):
            continue
        if system.is_eigen:
            yield _eigenvector(system)
        elif system.demands:
            yield from _high_solutions(system)
        elif search.objective:
            yield _solution(system, solutions.tight_edges(search))
        else:
            yield _solution(system, _with_room(system))


def _two(algebra: Algebra[Number]) -> Number:
    """A small number above the one."""
    number = algebra.number(Fraction(2 if algebra.field.is_times else 1))
    return algebra.add([number, algebra.inverse(number)])


def _is_feasible(system: System[Number], edges: list[Edge]) -> bool:
    return not is_below(system.algebra.one, system.algebra.star_bound(system.matrix(edges))[0][0])


def _solution(system: System[Number], edges: list[Edge]) -> list[Number]:
    """The sums of the rows of the star, scaled to make the constant the one."""
    algebra = system.algebra
    sums = [algebra.add(row) for row in algebra.paths(system.matrix(edges))]
    return [algebra.times(x, algebra.inverse(sums[0])) for x in sums]


def _with_room(system: System[Number]) -> list[Edge]:
    """The edges, with each strict one made heavier by a factor that the cycles allow."""
    algebra, strict = system.algebra, [edge for edge in system.edges if edge.strict]

    def scaled(factor: Number) -> list[Edge]:
        return [
            *system.edges,
            *(x._replace(weight=algebra.times(x.weight, factor)) for x in strict),
        ]

    if _is_feasible(system, edges := scaled(_two(algebra))):
        return edges
    paths = algebra.paths(system.matrix(system.edges))
    heaviest = algebra.trace(algebra.multiply(system.matrix(strict), paths))[0][0]
    return scaled(algebra.raised(algebra.inverse(heaviest), Fraction(1, system.size)))


def _high_solutions(system: System[Number]) -> Iterator[list[Number]]:
    """The greatest solution, with ever higher caps on the unknowns that have no upper bound."""
    algebra = system.algebra
    bounds = algebra.paths(system.matrix(system.edges))[0]
    free = [node for node, bound in enumerate(bounds) if algebra.is_zero(bound)]
    for exponent in (0, *(2**k for k in range(_DOUBLINGS))):
        cap = algebra.scalar_power(_two(algebra), Fraction(-exponent))
        edges = [*system.edges, *(Edge(0, node, cap) for node in free)]
        if _is_feasible(system, edges):
            yield [algebra.inverse(x) for x in algebra.paths(system.matrix(edges))[0]]


def _eigenvector(system: System[Number]) -> list[Number]:
    """The sum of the columns of the star at the critical nodes."""
    algebra, matrix = system.algebra, system.matrix(system.edges)
    paths = algebra.paths(matrix)
    cycles = algebra.multiply(matrix, paths)
    critical = [j for j in range(system.size) if cycles[j][j] == algebra.one]
    values = [algebra.add([row[j] for j in critical]) for row in paths]
    if system.eigenvalue:
        values[system.eigenvalue[0]] = system.eigenvalue[1]
    return values


def _cycle(edges: list[Edge], size: int, algebra: Algebra[Number]) -> list[int] | None:
    """A cycle above the one, or at it with a strict edge, by Bellman and Ford's relaxation.

    A strict edge counts as a little heavier, so a path has a weight and a number of them.
    """
    best: list[tuple[Number, int]] = [(algebra.one, 0)] * size
    after: dict[int, int] = {}
    changed = None
    for _ in range(size):
        changed = None
        for tail, head, weight, strict, _ in edges:
            offer = algebra.times(weight, best[head][0]), best[head][1] + strict
            is_tie = offer[0] == best[tail][0]
            if is_below(best[tail][0], offer[0]) or (is_tie and offer[1] > best[tail][1]):
                best[tail], after[tail], changed = offer, head, tail
        if changed is None:
            return None
    assert changed is not None
    for _ in range(size):
        changed = after[changed]
    cycle = [changed]
    while after[cycle[-1]] != changed:
        cycle.append(after[cycle[-1]])
    first = cycle.index(min(cycle))
    return cycle[first:] + cycle[:first]
