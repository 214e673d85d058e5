"""The means of the cycles of a matrix with symbols, and where each of them is the greatest."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from symtrop import limits, work
from symtrop.algebra import closure
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.errors import concerning
from symtrop.exact import monomial, polynomial
from symtrop.linear import conditions
from symtrop.solvers import walks

RADIUS = "#radius"
"""A symbol that no user can name. Its exponent in the weight of a walk counts the edges."""


class Paths:
    """The elementary paths of ``matrix / RADIUS``, with a symbol in the place of each quotient."""

    def __init__(self, matrix: Matrix) -> None:
        self._field = matrix.semifield
        edges, self._quotients = closure.as_edges(matrix.rows, self._field)
        scale = Expression.symbol(RADIUS, self._field).inv().num
        self._edges = [[polynomial.multiply(entry, scale) for entry in row] for row in edges]
        with concerning(lambda: f"the paths of {closure.outline(matrix.rows)}"):
            self._sums = walks.path_sums(self._edges, self._field.unit, limits.EIGEN_PATHS)

    def star(self) -> Matrix:
        return Matrix.of_rows(
            [closure.restored(terms, self._quotients, self._field) for terms in row]
            for row in self._sums
        )

    def means_at(self, node: int, assume: Assumptions) -> list[Expression]:
        """Enough means of cycles through ``node`` that the greatest is always among them."""
        total = self._sum_of_means(node, range(len(self._edges)))
        return self._restored(total.simplify(assume).terms)

    def means_along(self, edges: Sequence[tuple[int, int]]) -> list[list[Expression]]:
        """The means of the cycles through each edge, with those that can at best tie.

        A mean is left out if some other cycle has the same symbols and a greater coefficient.
        """
        listing = work.track(edges, "listing cycles")
        sums = [self._sum_of_means(tail, [head]).num for tail, head in listing]
        best = polynomial.add(sums)
        means = self._restored(conditions.summands(Expression(self._field, best)))
        mean_of = dict(zip(best.items(), means, strict=True))
        return [[mean_of[term] for term in terms.items() if term in mean_of] for terms in sums]

    def _sum_of_means(self, tail: int, heads: Iterable[int]) -> Expression:
        """A cycle is an edge from ``tail`` and a path back."""
        cycles = polynomial.add(
            polynomial.multiply(self._edges[tail][head], self._sums[head][tail]) for head in heads
        )
        total = polynomial.add(
            polynomial.power(terms, -1 / monomial.exponents(key)[RADIUS])
            for key, terms in polynomial.group(cycles, {RADIUS}).items()
        )
        limits.require(len(total), limits.EIGEN_CYCLES, "the number of cycles through one node")
        return Expression(self._field, total)

    def _restored(self, terms: Iterable[Expression]) -> list[Expression]:
        return [term.replace(self._quotients).simplify() for term in terms]


class Contest(NamedTuple):
    """``mean`` is the greatest wherever none of ``rivals`` exceeds it."""

    mean: Expression
    owners: list[int]
    rivals: tuple[Expression, ...]


def contests(means: Sequence[Sequence[Expression]], assume: Assumptions) -> list[Contest]:
    """Each mean that can be the greatest. Its owners are the positions of the lists that hold it.

    A mean that can only tie stays, since it may then make more of the graph critical. Those that
    are always the greatest are joined into one, which comes first.
    """
    owners: dict[Expression, list[int]] = {}
    for position, row in enumerate(means):
        for mean in row:
            owners.setdefault(mean, []).append(position)
    everyone = sorted(owners, key=lambda x: (len(x.symbols), len(owners[x]), owners[x]))
    possible = []
    for mean in work.track(everyone, "comparing cycles"):
        if not conditions.where([other / mean for other in everyone], assume).is_contradictory:
            possible.append(mean)
            limits.require(
                len(possible), limits.EIGEN_CASES, "the number of cases of critical cycles"
            )
    always, sometimes = [], []
    for mean in work.track(possible, "shortening conditions"):
        if kept := conditions.needed([other / mean for other in possible], assume):
            sometimes.append(Contest(mean, owners[mean], tuple(possible[k] for k in kept)))
        else:
            always.append(mean)
    if not always:
        return sometimes
    joined = sorted({position for mean in always for position in owners[mean]})
    return [Contest(always[0], joined, ()), *sometimes]
