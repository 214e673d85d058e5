"""Sums over the elementary cycles and paths of a matrix of polynomials.

Walks that have met the same nodes and end at the same one are merged as they grow, so numeric
entries cost far less than symbols do.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from symtrop import limits, work
from symtrop.exact import polynomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Polynomial
from symtrop.solvers.packing import Terms, arithmetic_for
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


_Layer = dict[tuple[int, int], Terms]
"""The walks of one length, by the set of nodes that they have met and by their last node."""


class _Walker:
    def __init__(self, edges: Edges, unit: Constant, budget: int | None = None) -> None:
        self.arithmetic = arithmetic = arithmetic_for(edges, unit)
        self.out = [{j: arithmetic.pack(x) for j, x in enumerate(row) if x} for row in edges]
        self.is_elementary = is_elementary(edges)
        self.steps, self.budget = 0, budget or limits.PRODUCTS

    def layers(self, start: int, lowest: int) -> Iterator[_Layer]:
        """By length from 0: the paths from ``start`` on nodes from ``lowest`` up."""
        layer = {(0, start): self.arithmetic.one}
        yield layer
        for remaining in reversed(range(len(self.out) - lowest - 1)):
            before, ends = self.steps, layer.keys()
            layer = self._extend(layer, start, lowest)
            if not self.is_elementary and ends <= layer.keys():
                # Walks go on for ever among these nodes, and their sums do not shrink.
                ahead = (self.steps - before) * remaining
                self._require_steps(self.steps + ahead)
                work.expect(ahead)
            yield layer

    def add(self, terms: Terms, edge: Terms, total: Terms) -> None:
        """Add the walks ``terms``, each followed by ``edge``, to ``total``."""
        work.spend(self.arithmetic.extend(terms, edge, total))
        limits.require(len(total), limits.TERMS, "the number of terms in a formula")

    def unpack(self, terms: Terms, length: int) -> Polynomial:
        work.spend(len(terms))
        return self.arithmetic.unpack(terms, length)

    def _extend(self, layer: _Layer, start: int, lowest: int) -> _Layer:
        longer: _Layer = {}
        held, extend = 0, self.arithmetic.extend
        for (seen, end), terms in work.track(layer.items(), "following paths"):
            steps = 0
            for head, entry in self.out[end].items():
                if head >= lowest and head not in (start, end) and not seen >> head & 1:
                    visited = seen | 1 << head if self.is_elementary else 0
                    total = longer.setdefault((visited, head), {})
                    held -= len(total)
                    steps += extend(terms, entry, total)
                    held += len(total)
            self.steps += steps
            work.spend(steps)
            limits.require(held, limits.TERMS, "the number of terms in a formula")
            self._require_steps(self.steps)
        return longer

    def _require_steps(self, steps: int) -> None:
        limits.require(steps, self.budget, "the number of paths to follow")


def cycle_sums(edges: Edges, unit: Constant) -> list[Polynomial]:
    """The sum of the cycles of each length, from 1 up."""
    walker = _Walker(edges, unit)
    sums: list[Terms] = [{} for _ in edges]
    for start in range(len(edges)):
        for total, layer in zip(sums, walker.layers(start, start), strict=False):
            for (_, end), terms in layer.items():
                if closing := walker.out[end].get(start):
                    walker.add(terms, closing, total)
            limits.require(sum(map(len, sums)), limits.TERMS, "the number of terms in a formula")
    return [walker.unpack(total, length) for length, total in enumerate(sums, start=1)]


def path_sums(edges: Edges, unit: Constant, budget: int | None = None) -> list[list[Polynomial]]:
    """The sum of the paths from each node to each: the star, wherever that exists.

    ``budget`` takes the place of the usual limit on the number of products.
    """
    walker = _Walker(edges, unit, budget)
    sums: list[list[Polynomial]] = [[{} for _ in edges] for _ in edges]
    held = 0
    for start in work.paced(range(len(edges)), "following paths"):
        for length, layer in enumerate(walker.layers(start, 0)):
            by_end: dict[int, Terms] = {}
            for (_, end), terms in layer.items():
                walker.add(terms, walker.arithmetic.one, by_end.setdefault(end, {}))
            for end, terms in by_end.items():
                polynomial.collect(walker.unpack(terms, length).items(), sums[start][end])
        held += sum(map(len, sums[start]))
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
