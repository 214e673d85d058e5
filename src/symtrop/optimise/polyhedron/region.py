"""The polyhedron of feasible errors, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from symtrop import limits
from symtrop.errors import DomainError, IncompatibleError
from symtrop.exact.constant import Constant
from symtrop.exact.semifield import Semifield
from symtrop.optimise.polyhedron.graph import Edge, Graph, Side, side_of
from symtrop.optimise.polyhedron.incidence import members
from symtrop.optimise.polyhedron.outline import Outline
from symtrop.optimise.polyhedron.tracing import trace
from symtrop.solvers.network import Price

Errors = tuple[Constant, ...]


class Choice(NamedTuple):
    """The errors that a principle chooses, and the least greatest weighted error if it has one."""

    errors: Errors
    value: Constant | None


class Polyhedron:
    """The errors at which no cycle of a graph weighs more than it costs.

    Constants are in their stored form, so "least" is in the order of the semifield. Each answer is
    computed when it is first asked for. Only ``sides``, ``corners`` and ``faces`` trace the front,
    and only they raise ``LimitError`` past ``limits.CORNERS``. Where ``inconsistency`` is not None,
    nothing is feasible, and asking for minima, the front or a choice raises ``DomainError``.

    >>> field = Semifield.MAX_PLUS
    >>> c = field.constant
    >>> there = [Edge(0, 1, c(4), (1, 0)), Edge(0, 1, c(0), (0, 1))]
    >>> back = [Edge(1, 0, c(-4), (1, 0)), Edge(1, 0, c(0), (0, 1))]
    >>> region = Polyhedron(there + back, 2, field)
    >>> region.corners
    ((Offset(0), Offset(4)), (Offset(4), Offset(0)))
    >>> [(side.powers, side.bound) for side in region.sides]
    [((1, 0), Offset(0)), ((0, 1), Offset(0)), ((1, 1), Offset(4))]
    >>> region.max_ordering().value
    Offset(2)
    """

    def __init__(self, edges: Iterable[Edge], criteria: int, semifield: Semifield) -> None:
        limits.require(criteria, limits.CRITERIA, "the number of criteria")
        self.criteria, self.semifield = criteria, semifield
        self._graph = Graph(edges, semifield)
        for cost in self._graph.layers:
            if len(cost) != criteria or any(part < 0 for part in cost):
                raise IncompatibleError(f"an edge needs {criteria} costs, none of them negative")

    @cached_property
    def inconsistency(self) -> tuple[Edge, ...] | None:
        """A cycle of constraints that weighs more than the unit, if there is one."""
        cycle = self._graph.heavy_cycle([None] * self.criteria)
        return None if cycle is None else tuple(cycle)

    @cached_property
    def minima(self) -> tuple[Constant | None, ...]:
        """The least value of each error alone; None where it has none."""
        return tuple(side.bound if side else None for side in self.floors)

    @cached_property
    def floors(self) -> tuple[Side | None, ...]:
        """The ``minima`` as sides, each with its cycle."""
        floors = []
        for r in range(self.criteria):
            found = self._least([() if s == r else None for s in range(self.criteria)], [r])
            floors.append(side_of(found[1]) if found else None)
        return tuple(floors)

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        """The inequalities that define the polyhedron, none redundant, with the minima first."""
        outline = self._outline
        cycles = enumerate(outline.cycles)
        needed = [
            side_of(cycle) for at, cycle in cycles if cycle and outline.incidence.is_facet(at)
        ]
        return tuple(sorted(needed, key=lambda s: (sum(s.powers), [-power for power in s.powers])))

    @property
    def corners(self) -> tuple[Errors, ...]:
        """The vertices, in lexicographic order. There may be none if an error has no minimum."""
        return tuple(self._corners.values())

    @cached_property
    def faces(self) -> tuple[tuple[int, ...], ...]:
        """The maximal bounded faces, as rising positions in ``corners``.

        Where every error has a minimum, their union is the front.
        """
        position = {vertex: at for at, vertex in enumerate(self._corners)}
        incidence = self._outline.incidence
        faces = incidence.faces_without(incidence.vertices - sum(1 << v for v in position))
        return tuple(sorted(tuple(sorted(position[v] for v in members(face))) for face in faces))

    def violated(self, errors: Sequence[Constant]) -> tuple[Edge, ...] | None:
        """A cycle that weighs more than it costs at ``errors``; None if they are feasible."""
        cycle = self._graph.heavy_cycle(self._prices(errors))
        return None if cycle is None else tuple(cycle)

    def is_feasible(self, errors: Sequence[Constant]) -> bool:
        return self.violated(errors) is None

    def is_on_front(self, errors: Sequence[Constant]) -> bool:
        """Whether ``errors`` are feasible, and none of them can fall while the others stay."""
        if not self.is_feasible(errors):
            return False
        return all(self._is_stuck(self._prices(errors), r) for r in range(self.criteria))

    def max_ordering(self, weights: Sequence[Constant] | None = None) -> Choice | None:
        """The least value of the greatest weighted error; None if there is no least.

        Each error is the most that this value allows, so the solutions there are all the optimal
        ones, and the point may lie above the front.
        """
        scales = self._scales(weights)
        found = self._least(self._prices(scales), range(self.criteria))
        if found is None:
            return None
        return Choice(tuple(found[0] * scale for scale in scales), found[0])

    def lexicographic(self) -> Choice | None:
        """Minimise each error in turn. None means that one of them then has no least value."""
        errors: list[Constant] = []
        for r in range(self.criteria):
            later = [None] * (self.criteria - r - 1)
            found = self._least([*([(error, 1)] for error in errors), (), *later], [r])
            if found is None:
                return None
            errors.append(found[0])
        return Choice(tuple(errors), None)

    def lexicographic_max_ordering(
        self, weights: Sequence[Constant] | None = None
    ) -> Choice | None:
        """Minimise the greatest weighted error, fix those that cannot go lower, and repeat.

        By convexity each round fixes at least one. None means that a round has no least value.
        """
        errors, free, levels = self._scales(weights), list(range(self.criteria)), []
        level = self.semifield.unit
        while free:
            found = self._least(self._prices(errors), free)
            if found is None:
                return None
            level *= found[0]
            levels.append(level)
            for r in free:
                errors[r] *= found[0]
            free = [r for r in free if not self._is_stuck(self._prices(errors), r)]
        return Choice(tuple(errors), levels[0])

    @cached_property
    def _outline(self) -> Outline:
        return trace(self._graph, [side.cycle if side else None for side in self.floors])

    @cached_property
    def _corners(self) -> dict[int, Errors]:
        outline = self._outline
        artificial = sum(1 << r for r, side in enumerate(self.floors) if side is None)
        corners = {
            vertex: outline.space.errors(point)
            for vertex, point in outline.points.items()
            if not outline.incidence.sides_at[vertex] & artificial
        }
        values = sorted(sorted(set(chain(*corners.values())), key=lambda value: value.log))
        rank = {value: at for at, value in enumerate(values)}
        return dict(sorted(corners.items(), key=lambda item: [rank[error] for error in item[1]]))

    def _least(
        self, errors: Sequence[Price | None], moving: Sequence[int]
    ) -> tuple[Constant, list[Edge]] | None:
        if self.inconsistency is not None:
            raise DomainError("the constraints are inconsistent")
        return self._graph.least_level(errors, moving)

    def _is_stuck(self, errors: Sequence[Price], r: int) -> bool:
        found = self._least(errors, [r])
        return found is not None and found[0].is_one

    def _prices(self, errors: Sequence[Constant]) -> list[Price]:
        if len(errors) != self.criteria:
            raise IncompatibleError(f"{len(errors)} values are given for {self.criteria} criteria")
        return [[(error, 1)] for error in errors]

    def _scales(self, weights: Sequence[Constant] | None) -> list[Constant]:
        if weights is None:
            return [self.semifield.unit] * self.criteria
        return [weight**-1 for weight in weights]
