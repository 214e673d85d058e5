"""Which vertices lie on which sides. Edges, facets and faces all follow from that alone.

A set of vertices or of sides is an integer, with one bit for each. The first vertices are the
directions in which one error grows without end.
"""

from __future__ import annotations

from collections.abc import Iterable

from symtrop import work


def members(bits: int) -> list[int]:
    found = []
    while bits:
        found.append(last := bits.bit_length() - 1)
        bits ^= 1 << last
    return found


def maximal(sets: Iterable[int]) -> list[int]:
    """The distinct sets that lie in no other."""
    kept: list[int] = []
    for bits in sorted(set(sets), key=int.bit_count, reverse=True):
        for other in kept:
            if bits & other == bits:
                break
        else:
            kept.append(bits)
    return kept


class Incidence:
    """At first an orthant: side ``r`` bounds error ``r``, and vertex ``dimension`` is the apex."""

    def __init__(self, dimension: int) -> None:
        self.dimension = dimension
        self.directions = every = (1 << dimension) - 1
        self.vertices = (1 << dimension + 1) - 1
        self.sides_at = [*(every ^ 1 << r for r in range(dimension)), every]
        self.vertices_on = [self.vertices ^ 1 << r for r in range(dimension)]
        self._vacant: list[int] = []

    def neighbours(self, vertex: int, among: int) -> list[tuple[int, int]]:
        """The vertices of ``among`` that share an edge with ``vertex``, each with its sides.

        The ends of an edge share at least ``dimension - 1`` sides, and no third vertex lies on all
        of those.
        """
        own = self.sides_at[vertex]
        spare = own.bit_count() - self.dimension + 1
        # missing[k] holds the vertices that are off at most k of the sides seen so far.
        missing = [self.vertices ^ 1 << vertex] * (spare + 1)
        downwards = range(spare, 0, -1)
        for side in members(own):
            on = self.vertices_on[side]
            for k in downwards:
                missing[k] = missing[k] & on | missing[k - 1]
            missing[0] &= on
        close = missing[spare]
        found = [(other, own & self.sides_at[other]) for other in members(close & among)]
        if spare == 1:
            return found
        return [pair for pair in found if self._on_all(pair[1], close).bit_count() == 1]

    def remove(self, vertices: int) -> None:
        self.vertices &= ~vertices
        self.vertices_on = [on & self.vertices for on in self.vertices_on]
        self._vacant += members(vertices)

    def add_vertex(self, sides: int) -> int:
        if self._vacant:
            vertex = self._vacant.pop()
            self.sides_at[vertex] = sides
        else:
            vertex = len(self.sides_at)
            self.sides_at.append(sides)
        bit = 1 << vertex
        self.vertices |= bit
        for side in members(sides):
            self.vertices_on[side] |= bit
        return vertex

    def add_side(self, vertices: Iterable[int]) -> None:
        bit, on = 1 << len(self.vertices_on), 0
        for vertex in vertices:
            self.sides_at[vertex] |= bit
            on |= 1 << vertex
        self.vertices_on.append(on)

    def is_facet(self, side: int) -> bool:
        """Whether the side is needed: it has a finite vertex, and no other holds all of its own."""
        on, shared = self.vertices_on[side], -1
        for vertex in members(on):
            shared &= self.sides_at[vertex]
        return on > self.directions and shared == 1 << side

    def faces_without(self, unwanted: int) -> list[int]:
        """The maximal faces that have none of the ``unwanted`` vertices.

        A face with such a vertex is replaced by its intersections with the sides that miss it.
        """
        facets = [on for side, on in enumerate(self.vertices_on) if self.is_facet(side)]
        waiting, seen, found = [(self.vertices, facets)], set(), []
        while waiting:
            work.checkpoint()
            face, sides = waiting.pop()
            left = face & unwanted
            if not left:
                found.append(face)
                continue
            parts = [part for part in {face & on for on in sides} if part & ~unwanted]
            first = left & -left
            for part in maximal([part for part in parts if not part & first]):
                if part not in seen:
                    seen.add(part)
                    waiting.append((part, parts))
        return maximal(found)

    def _on_all(self, sides: int, vertices: int) -> int:
        for side in members(sides):
            vertices &= self.vertices_on[side]
        return vertices
