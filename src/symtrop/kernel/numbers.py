"""The operators on exact numbers. The zero is None.

The literal formulas for the radius, the star and the permanent cost too much on a large matrix,
so three textbook algorithms stand in for them.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from symtrop import work
from symtrop.kernel import constants
from symtrop.kernel.constants import Constant
from symtrop.terms.field import Field
from symtrop.terms.meaning import Algebra, Grid, order

TOP = "top"
Number = Constant
"""A constant, None or ``TOP``."""
Point = Mapping[str, Constant]


def is_below(left: Number, right: Number) -> bool:
    if left is TOP or right is None:
        return False
    return left is None or right is TOP or bool(left < right)


class Numbers(Algebra[Number]):
    """Each symbol has its value at ``point``."""

    def __init__(self, field: Field, point: Point) -> None:
        self.field, self._point = field, point
        self.zero, self.one, self.top = None, constants.unit(field), TOP

    def number(self, value: Fraction) -> Number:
        return constants.constant(value, self.field)

    def symbol(self, name: str) -> Number:
        return self._point[name]

    def add(self, summands: Sequence[Number]) -> Number:
        largest = None
        for summand in summands:
            if is_below(largest, summand):
                largest = summand
        return largest

    def times(self, left: Number, right: Number) -> Number:
        if left is None or right is None:
            return None
        return TOP if left is TOP or right is TOP else left * right

    def inverse(self, value: Number) -> Number:
        if value is None:
            return TOP
        return None if value is TOP else value**-1

    def raised(self, value: Number, exponent: Fraction) -> Number:
        return value if value is None or value is TOP else value**exponent

    def is_zero(self, value: Number) -> bool:
        return value is None

    def is_top(self, value: Number) -> bool:
        return value is TOP

    def radius(self, matrix: Grid[Number]) -> Grid[Number]:
        """Karp's formula, from the heaviest walks of each length that start at each node."""
        self.require_elements(matrix)
        size = order(matrix, "the spectral radius")
        walks = [[self.one] * size]
        for _ in range(size):
            walks.append([self.dot(row, walks[-1]) for row in matrix])
        means = []
        for node, longest in enumerate(walks[size]):
            if longest is not None:
                ratios = [self.times(longest, self.inverse(walks[k][node])) for k in range(size)]
                roots = [self.raised(x, Fraction(1, size - k)) for k, x in enumerate(ratios)]
                means.append(self.least(roots))
        return [[self.add(means)]]

    def star_bound(self, matrix: Grid[Number]) -> Grid[Number]:
        return self.radius(matrix)

    def star(self, matrix: Grid[Number]) -> Grid[Number]:
        """Floyd and Warshall's closure, where the star exists: let paths pass each node in turn."""
        if is_below(self.one, self.radius(matrix)[0][0]):
            return super().star(matrix)
        paths = self.sum(matrix, self.diagonal(self.one, len(matrix)))
        for middle in work.track(range(len(matrix)), "longest paths"):
            through = [[self.times(row[middle], x) for x in paths[middle]] for row in paths]
            paths = self.sum(paths, through)
        return paths

    def paths(self, matrix: Grid[Number]) -> Grid[Number]:
        return matrix if is_below(self.one, self.radius(matrix)[0][0]) else self.star(matrix)

    def permanent(self, matrix: Grid[Number]) -> Grid[Number]:
        """Assign the rows one at a time, each along the chain of exchanges that gains most.

        The rows so far are assigned as well as they can be, so no circle of exchanges gains, and
        Bellman and Ford's relaxation finds that chain.
        """
        self.require_elements(matrix)
        size, total = order(matrix, "the permanent"), self.one
        owner: dict[int, int] = {}
        for new in work.track(range(size), "assigning rows"):
            gain, before = list(matrix[new]), dict[int, int]()
            pending = set(owner)
            while pending:
                taken = pending.pop()
                row = matrix[owner[taken]]
                freed = self.times(gain[taken], self.inverse(row[taken]))
                for column in range(size):
                    if is_below(gain[column], offer := self.times(freed, row[column])):
                        gain[column], before[column] = offer, taken
                        pending |= owner.keys() & {column}
            best = self.add([gain[j] for j in range(size) if j not in owner])
            if best is None:
                return [[None]]
            column = next(j for j in range(size) if j not in owner and gain[j] == best)
            while column in before:
                owner[column], column = owner[before[column]], before[column]
            owner[column], total = new, total * best
        return [[total]]

    def eigenvectors(self, matrix: Grid[Number]) -> Grid[Number]:
        """The column of ``(A / rho(A))^*`` at the first node of each critical class.

        Where the radius is the zero, they are the unit vectors at the columns of zeros.
        """
        size, radius = order(matrix, "`eigenvectors`"), self.radius(matrix)[0][0]
        if radius is None:
            units = self.diagonal(self.one, size)
            empty = [j for j in range(size) if all(row[j] is None for row in matrix)]
            return [[row[j] for j in empty] for row in units]
        scaled = self.multiply([[self.inverse(radius)]], matrix)
        star = self.star(scaled)
        cycles = self.multiply(scaled, star)
        firsts: list[int] = []
        for j in range(size):
            is_new = all(self.times(star[i][j], star[j][i]) != self.one for i in firsts)
            if cycles[j][j] == self.one and is_new:
                firsts.append(j)
        return [[row[j] for j in firsts] for row in star]
