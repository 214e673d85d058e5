"""Values of the unknowns that solve an ``exists``, or attain a ``minimum``, in any ``Algebra``."""

from collections.abc import Callable
from fractions import Fraction
from typing import Generic

from symtrop.terms.logic import Logic, all_of
from symtrop.terms.meaning import S
from symtrop.terms.systems import Edge, System
from symtrop.terms.unknowns import Search

_DOUBLINGS = 20


def witness(search: Search[S], holds: Callable[[Logic[S]], bool]) -> dict[str, list[S]] | None:
    """The entries of each unknown, if a system is known to be solvable. ``holds`` tells that."""
    for system in search.systems:
        if not holds(system.is_solvable()):
            continue
        solver = _Solver(system, holds)
        if system.is_eigen:
            values = solver.eigenvector()
        elif system.demands:
            values = solver.high_solution()
        else:
            values = solver.solution(solver.with_room() + search.objective_edges())
        if values:
            return {name: [values[k] for k in nodes] for name, nodes in search.nodes.items()}
    return None


class _Solver(Generic[S]):
    def __init__(self, system: System[S], holds: Callable[[Logic[S]], bool]) -> None:
        self._system, self._algebra, self._holds = system, system.algebra, holds
        number = self._algebra.number(Fraction(2 if system.algebra.field.is_times else 1))
        self._step = self._algebra.add([number, self._algebra.inverse(number)])

    def _is_feasible(self, edges: list[Edge]) -> bool:
        bound = self._algebra.star_bound(self._system.matrix(edges))[0][0]
        return self._holds(self._system.related(bound, "<=", self._algebra.one))

    def solution(self, edges: list[Edge]) -> list[S]:
        """The sums of the rows of the star, scaled to make the constant the one."""
        algebra = self._algebra
        sums = [algebra.add(row) for row in algebra.paths(self._system.matrix(edges))]
        return [algebra.times(x, algebra.inverse(sums[0])) for x in sums]

    def with_room(self) -> list[Edge]:
        """The edges, with each strict one made heavier by a factor that the cycles allow."""
        system, algebra = self._system, self._algebra
        strict = [edge for edge in system.edges if edge.strict]

        def scaled(factor: S) -> list[Edge]:
            return system.edges + [
                x._replace(weight=algebra.times(x.weight, factor)) for x in strict
            ]

        if not strict or self._is_feasible(scaled(self._step)):
            return scaled(self._step)
        paths = algebra.paths(system.matrix(system.edges))
        heaviest = algebra.trace(algebra.multiply(system.matrix(strict), paths))[0][0]
        return scaled(algebra.raised(algebra.inverse(heaviest), Fraction(1, system.size)))

    def high_solution(self) -> list[S] | None:
        """The greatest solution, with ever higher caps on the unknowns that have no upper bound."""
        system, algebra = self._system, self._algebra
        bounds = algebra.paths(system.matrix(system.edges))[0]
        free = [node for node, bound in enumerate(bounds) if algebra.is_zero(bound)]
        for exponent in (0, *(2**k for k in range(_DOUBLINGS))):
            cap = algebra.scalar_power(self._step, Fraction(-exponent))
            edges = [*system.edges, *(Edge(0, node, cap) for node in free)]
            if self._is_feasible(edges):
                values = [algebra.inverse(x) for x in algebra.paths(system.matrix(edges))[0]]
                if self._holds(all_of(system.is_met(x, values) for x in system.demands)):
                    return values
        return None

    def eigenvector(self) -> list[S] | None:
        """The sum of the columns of the star at the critical nodes."""
        system, algebra = self._system, self._algebra
        matrix = system.matrix(system.edges)
        paths = algebra.paths(matrix)
        cycles = algebra.multiply(matrix, paths)
        nodes = range(system.size)
        critical = [j for j in nodes if self._holds(system.related(cycles[j][j], "=", algebra.one))]
        values = [algebra.add([row[j] for j in critical]) for row in paths]
        values = [algebra.times(x, algebra.inverse(values[0])) for x in values]
        if system.eigenvalue:
            values[system.eigenvalue[0]] = system.eigenvalue[1]
        return None if any(map(algebra.is_zero, values)) else values
