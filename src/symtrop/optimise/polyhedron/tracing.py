"""Cutting planes: a cycle that is too heavy at a vertex becomes a side, until none is."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, lcm, prod

from symtrop import work
from symtrop.exact.constant import Constant, Offset, Radical
from symtrop.optimise.polyhedron.basis import Basis, Inadequate
from symtrop.optimise.polyhedron.graph import Edge, Graph
from symtrop.optimise.polyhedron.outline import Outline
from symtrop.optimise.polyhedron.points import Space


def trace(graph: Graph, floors: Sequence[Sequence[Edge] | None]) -> Outline:
    """An outline whose vertices are all feasible, so that it is the polyhedron itself.

    ``floors`` are the cycles that give the errors their minima.
    """
    roots = {_root(edge.weight) for layer in graph.layers.values() for edge in layer.values()}
    basis = Basis(graph.semifield, lcm(*roots))
    while True:
        try:
            space = Space(graph, basis)
            outline = Outline(space, floors, _far(graph, space, len(floors)))
            if graph.layers:
                _shrink(outline, graph)
            return outline
        except Inadequate as failure:
            basis = failure.better


def _shrink(outline: Outline, graph: Graph) -> None:
    from symtrop.optimise.polyhedron.screening import Screen  # It imports NumPy.

    screen, points = Screen(graph, outline.space), outline.points
    waiting = list(points.items())
    while waiting := [(vertex, point) for vertex, point in waiting if points.get(vertex) is point]:
        work.report("tracing the front", len(points) - len(waiting), len(points))
        batch, waiting = waiting[: screen.batch], waiting[screen.batch :]
        proposals = screen.propose([point for _, point in batch])
        for (vertex, point), proposal in zip(batch, proposals, strict=True):
            if points.get(vertex) is point and (cycle := screen.heavy_cycle(point, proposal)):
                waiting += outline.cut(cycle).items()


def _root(weight: Constant) -> int:
    if isinstance(weight, Radical):
        return weight.k
    assert isinstance(weight, Offset)
    return weight.value.denominator


def _far(graph: Graph, space: Space, dimension: int) -> int:
    """By Cramer's rule, every face has a point within this many steps of the unit."""
    dearest = max(1, graph.size * max(map(max, space.costs.values()), default=0))
    heaviest = graph.size * (space.reach // space.basis.steps[0].log + 1)
    return factorial(dimension) * prod([dearest] * (dimension - 1)) * heaviest + 1
