"""Sums over the elementary cycles and paths of a matrix of polynomials.

Walks that have met the same nodes and end at the same one are merged as they grow, so numeric
entries cost far less than symbols do.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from symtrop import limits, work
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Polynomial
from symtrop.terms.names import PARAMETERS

Edges = Sequence[Sequence[Polynomial]]

_FEW_SYMBOLS = 4
_MANY_NODES = 10


def is_elementary(edges: Edges) -> bool:
    """Will the sums keep to elementary walks?

    On a large, dense graph with few symbols it is far cheaper to allow every walk of the same
    lengths. The further terms are products of elementary ones, so the radius and the star do not
    change. Entries that ``are_independent`` never make such a graph.
    """
    n = len(edges)
    links = sum(1 for i, row in enumerate(edges) for j, x in enumerate(row) if x and i != j)
    if n < _MANY_NODES or links <= (5 * n if n <= 16 else 2 * _FEW_SYMBOLS):
        return True
    names = polynomial.symbols(key for row in edges for entry in row for key in entry)
    return len(names.difference(PARAMETERS)) > _FEW_SYMBOLS


class _Walker:
    def __init__(self, edges: Edges, unit: Constant, budget: int | None = None) -> None:
        self.out = [[(j, entry) for j, entry in enumerate(row) if entry] for row in edges]
        self.is_elementary = is_elementary(edges)
        self.unit, self.products, self.budget = unit, 0, budget or limits.PRODUCTS

    def layers(self, start: int, lowest: int) -> Iterator[list[tuple[int, Polynomial]]]:
        """By length from 0: the paths from ``start`` on nodes from ``lowest`` up, by last node."""
        layer = {(0, start): {monomial.ONE: self.unit}}
        for length in range(len(self.out) - lowest):
            if length:
                layer = self._extend(layer, start, lowest)
            yield [(end, terms) for (_, end), terms in layer.items()]

    def _extend(
        self, layer: dict[tuple[int, int], Polynomial], start: int, lowest: int
    ) -> dict[tuple[int, int], Polynomial]:
        longer: dict[tuple[int, int], Polynomial] = {}
        held = 0
        for (seen, end), terms in work.track(layer.items(), "following paths"):
            for head, entry in self.out[end]:
                if head >= lowest and head not in (start, end) and not seen >> head & 1:
                    visited = seen | 1 << head if self.is_elementary else 0
                    total = longer.setdefault((visited, head), {})
                    held -= len(total)
                    held += len(polynomial.multiply(terms, entry, total))
                    self.products += len(terms) * len(entry)
            limits.require(held, limits.TERMS, "the number of terms in a formula")
            limits.require(self.products, self.budget, "the number of paths to follow")
        return longer


def cycle_sums(edges: Edges, unit: Constant) -> list[Polynomial]:
    """The sum of the cycles of each length, from 1 up."""
    walker = _Walker(edges, unit)
    sums: list[Polynomial] = [{} for _ in edges]
    for start in range(len(edges)):
        for total, layer in zip(sums, walker.layers(start, start), strict=False):
            for end, terms in layer:
                polynomial.multiply(terms, edges[end][start], total)
            limits.require(sum(map(len, sums)), limits.TERMS, "the number of terms in a formula")
    return sums


def path_sums(edges: Edges, unit: Constant, budget: int | None = None) -> list[list[Polynomial]]:
    """The sum of the paths from each node to each: the star, wherever that exists.

    ``budget`` takes the place of the usual limit on the number of products.
    """
    walker = _Walker(edges, unit, budget)
    sums: list[list[Polynomial]] = [[{} for _ in edges] for _ in edges]
    for start, row in enumerate(sums):
        for layer in walker.layers(start, 0):
            for end, terms in layer:
                polynomial.collect(terms.items(), row[end])
        held = sum(len(entry) for line in sums for entry in line)
        limits.require(held, limits.TERMS, "the number of terms in a matrix")
    return sums


def are_independent(squares: Sequence[Edges], others: Sequence[Polynomial] = ()) -> bool:
    """Can the nonzero entries be chosen freely, apart from reciprocal pairs and a unit diagonal?

    Then every elementary cycle that holds a symbol is needed in a minimal form: raise its own
    entries, and it alone is the heaviest. No linear program has to show that.
    """
    seen: set[str] = set()
    for entry in chain(others, *map(_free_entries, squares)):
        for _, powers in entry:
            if len(entry) > 1 or len(powers) != 1 or powers[0][0] in seen:
                return False
            seen.add(powers[0][0])
    return True


def _free_entries(square: Edges) -> Iterator[Polynomial]:
    """The entries, without those on or below the diagonal that are the inverse of their mirror."""
    for i, row in enumerate(square):
        for j, entry in enumerate(row):
            if j > i or len(entry) != 1 or polynomial.power(entry, -1) != square[j][i]:
                yield entry
