"""Cutting planes: a cycle that is too heavy at a vertex becomes a side, until none is."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, lcm, prod

from symtrop import limits, work
from symtrop.exact.integers import LOG_BITS
from symtrop.optimise.polyhedron.basis import Basis
from symtrop.optimise.polyhedron.graph import Graph, Side, side_of
from symtrop.optimise.polyhedron.outline import Outline


def trace(graph: Graph, minima: Sequence[Side | None]) -> Outline:
    """An outline whose vertices are all feasible, so that it is the polyhedron itself."""
    logs = [edge.weight.log for layer in graph.layers.values() for edge in layer.values()]
    reach = max(map(abs, logs), default=0) + (1 << LOG_BITS)
    basis = Basis(graph.semifield)
    outline = Outline(minima, _far(graph, len(minima), reach // basis.logs[2] + 1), basis, reach)
    waiting = dict(outline.points)
    while waiting:
        work.report("tracing the front", len(outline.points) - len(waiting), len(outline.points))
        vertex, point = waiting.popitem()
        if outline.points.get(vertex) is not point:
            continue
        if cycle := graph.heavy_cycle(point.prices(basis)):
            waiting.update({new: outline.points[new] for new in outline.cut(side_of(cycle))})
            limits.require(len(outline.points), limits.CORNERS, "the number of corners of a front")
    return outline


def _far(graph: Graph, dimension: int, heaviest: int) -> int:
    """By Cramer's rule, every face has a point whose logarithms are smaller than this in size."""
    parts = [part for cost in graph.layers for part in cost]
    scale = lcm(*(part.denominator for part in parts))
    dearest = max(1, graph.size * int(max(parts, default=0) * scale))
    return (
        factorial(dimension) * prod([dearest] * (dimension - 1)) * graph.size * scale * heaviest + 1
    )
