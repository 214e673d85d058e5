"""The cases of one symbol for three objectives or more.

At a sample value the feasible errors form a polyhedron in numbers. The sides that meet in a corner
give that corner as monomials in the symbol. The polyhedron keeps its shape for as long as each
corner stays on those sides and meets all the others.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.errors import DomainError
from symtrop.exact.polynomial import Bound
from symtrop.optimise.cases import Case, Splitter
from symtrop.optimise.graph import power_product
from symtrop.optimise.polyhedron import Edge, Polyhedron
from symtrop.optimise.routes import surface_of
from symtrop.optimise.surface import Point, Side, Surface, minima_of


def split(name: str, sides: Sequence[Side], count: int, assume: Assumptions) -> tuple[Case, ...]:
    """The cases over the values that ``assume`` allows. ``name`` must be the only symbol."""
    if sum(not side.is_mixed for side in sides) < count:
        raise DomainError("cases for three objectives or more need each to have a least value")
    return _SurfaceSplitter(name, sides, count).split(assume)


class _SurfaceSplitter(Splitter):
    def __init__(self, name: str, sides: Sequence[Side], count: int) -> None:
        super().__init__(name, sides[0].bound.semifield)
        self.count = count
        self.terms = [Side(side.powers, term) for side in sides for term in side.bound.terms]

    def front_at(self, value: Expression) -> Surface:
        edges = []
        for powers, term in self.terms:
            weight = term.replace({self.name: value}).constant
            assert weight is not None
            edges.append(Edge(0, 0, weight, powers))
        return surface_of(Polyhedron(edges, self.count, self.field))

    def front_near(self, sample: Expression) -> tuple[Surface, list[Bound]]:
        found = self.front_at(sample)
        assert found.corners is not None and found.sides is not None
        values = [term.bound.replace({self.name: sample}) for term in self.terms]
        formulas = {Side(x.powers, value): x for x, value in zip(self.terms, values, strict=True)}
        sides = tuple(formulas[side] for side in found.sides)
        corners, bounds = [], list[Bound]()
        for corner in found.corners:
            pairs = zip(self.terms, values, strict=True)
            tight = [x for x, value in pairs if value == power_product(corner, x.powers)]
            corners.append(_crossing(tight, self.count))
            bounds += self._conditions(corners[-1], tight)
        minima = minima_of(sides, self.count, self.field)
        return Surface.of(minima, sides, tuple(corners), found.faces), bounds

    def is_same(self, first: object, second: object) -> bool:
        """The order of the corners depends on the sample, so only the sides are compared."""
        assert isinstance(first, Surface) and isinstance(second, Surface)
        pairs = (first.sides, second.sides), (first.corners, second.corners)
        return all(set(one or ()) == set(other or ()) for one, other in pairs)

    def _conditions(self, corner: Point, tight: Sequence[Side]) -> Iterator[Bound]:
        for side in self.terms:
            ratio = side.bound / power_product(corner, side.powers)
            yield from map(Bound, ratio.num.items())
            if side in tight:
                yield from map(Bound, ratio.inv().num.items())


def _crossing(sides: Sequence[Side], count: int) -> Point:
    """The one point on all of ``sides``, by Gauss-Jordan elimination on their powers."""
    rows = [([Fraction(power) for power in side.powers], side.bound) for side in sides]
    for r in range(count):
        pivot = next(i for i in range(r, len(rows)) if rows[i][0][r])
        rows[r], rows[pivot] = rows[pivot], rows[r]
        lead = rows[r][0][r]
        powers, bound = rows[r] = [x / lead for x in rows[r][0]], rows[r][1] ** (1 / lead)
        for i, (other, value) in enumerate(rows):
            if i != r and other[r]:
                rest = [x - other[r] * y for x, y in zip(other, powers, strict=True)]
                rows[i] = rest, value / bound ** other[r]
    return tuple(value for _, value in rows[:count])
