"""Multiply a term out into sums of monomials.

A sum that is divided by gets a symbol of its own, ``_1``, ``_2`` and so on in the order of
evaluation, so the value of every term is a polynomial or the top. Stored certificates speak of
these symbols and of the monomials here, so neither may change within a format.

A minimum is the inverse of a sum of inverses. Each of those sums gets a symbol too, so nothing is
brought to a common denominator. Format 1 did that, and its certificates still have it done.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from symtrop import limits, work
from symtrop.kernel import polynomials
from symtrop.kernel.numbers import Number, Numbers, is_below
from symtrop.kernel.polynomials import ONE, Polynomial, Polynomials
from symtrop.kernel.zeros import Case, Undetermined
from symtrop.terms.meaning import Algebra, Grid, order, size_of

_UNCOUNTED = frozenset({"alpha", "beta", "s", "t"})


class Quotient(NamedTuple):
    """``below`` is None for a polynomial and empty for the top. Otherwise it is a sum."""

    above: Polynomial
    below: Polynomial | None = None


Matrix = Grid[Quotient]


class Expansion(Algebra[Quotient]):
    """``sums`` holds what each of the new symbols stands for.

    In a ``case`` with open symbols, none of them is ever inverted: a step that hangs on one raises
    ``Undetermined``. ``doubts`` gains those on which the truth of a comparison hangs.
    """

    def __init__(
        self, arithmetic: Polynomials, case: Case | None = None, as_format_1: bool = False
    ) -> None:
        self.case, self._as_format_1 = case or Case(), as_format_1
        self.doubts: list[str] = []
        self.field, self.arithmetic = arithmetic.field, arithmetic
        self.zero, self.one = Quotient({}), Quotient({ONE: arithmetic.unit})
        self.top = Quotient(self.one.above, {})
        self.sums: dict[str, Polynomial] = {}
        self._names: dict[object, str] = {}
        self._numbers = Numbers(self.field, {})

    def number(self, value: Fraction) -> Quotient:
        return Quotient({ONE: self.arithmetic.constant(value)})

    def symbol(self, name: str) -> Quotient:
        if name in self.case.zero:
            return self.zero
        return Quotient({polynomials.symbol(name): self.arithmetic.unit})

    def is_zero(self, value: Quotient) -> bool:
        return not value.above

    def is_top(self, value: Quotient) -> bool:
        return value.below == {}

    def _require_settled(self, terms: Polynomial) -> None:
        if symbol := self.case.doubt(terms):
            raise Undetermined(symbol)

    def _quotient(self, above: Polynomial, below: Polynomial | None) -> Quotient:
        if not above or below is None:
            return Quotient(above)
        if not below:
            self._require_settled(above)
            return self.top
        if len(below) == 1:
            return Quotient(self.arithmetic.multiply(above, self.arithmetic.power(below, -1)))
        return self.one if above == below else Quotient(above, below)

    def _scaled(self, terms: Polynomial, factor: Polynomial | None) -> Polynomial:
        return terms if factor is None else self.arithmetic.multiply(terms, factor)

    def add(self, summands: Sequence[Quotient]) -> Quotient:
        """Summands with one denominator are added first, and then brought to a common one."""
        if len(summands) == 1:
            return summands[0]
        if any(map(self.is_top, summands)):
            return self.top
        above = self.arithmetic.add(x.above for x in summands if x.below is None)
        below, rest = None, [x for x in summands if x.below]
        while rest:
            shared = rest[0].below or {}
            group = self.arithmetic.add(x.above for x in rest if x.below == shared)
            above = self.arithmetic.add([self._scaled(above, shared), self._scaled(group, below)])
            below, rest = self._scaled(shared, below), [x for x in rest if x.below != shared]
        return self._quotient(above, below)

    def times(self, left: Quotient, right: Quotient) -> Quotient:
        if not left.above or not right.above:
            return self.zero
        if left.below == right.above:
            return self._quotient(left.above, right.below)
        if right.below == left.above:
            return self._quotient(right.above, left.below)
        below = right.below if left.below is None else self._scaled(left.below, right.below)
        return self._quotient(self.arithmetic.multiply(left.above, right.above), below)

    def inverse(self, value: Quotient) -> Quotient:
        self._require_settled(value.above)
        return self._quotient(self.one.above if value.below is None else value.below, value.above)

    def raised(self, value: Quotient, exponent: Fraction) -> Quotient:
        below = value.below and self.arithmetic.power(value.below, exponent)
        return self._quotient(self.arithmetic.power(value.above, exponent), below)

    def settled(self, grid: Matrix) -> Matrix:
        return [[self._without_divisor(entry) for entry in row] for row in grid]

    def _without_divisor(self, value: Quotient) -> Quotient:
        if value.below:
            return self.times(Quotient(value.above), self.inverse(self._named(value.below)))
        return self.by_name(value)

    def by_name(self, value: Quotient) -> Quotient:
        """A sum that has a name goes by it, so that it cancels with its own divisor."""
        if self._names and len(value.above) > 1 and frozenset(value.above.items()) in self._names:
            return self._named(value.above)
        return value

    def _named(self, terms: Polynomial) -> Quotient:
        self._require_settled(terms)
        name = self._names.setdefault(frozenset(terms.items()), f"_{len(self._names) + 1}")
        self.sums.setdefault(name, terms)
        return self.symbol(name)

    def least(self, values: Sequence[Quotient]) -> Quotient:
        if self._as_format_1:
            return super().least(values)
        finite = [value for value in values if not self.is_top(value)]
        if len(finite) < 2 or self.zero in finite:
            return min(finite, key=lambda value: len(value.above), default=self.top)
        return self.plain_inverse(self.add([self.inverse(self._as_term(x)) for x in finite]))

    def greatest_factor(self, column: Sequence[Quotient], bound: Sequence[Quotient]) -> Quotient:
        if not self._as_format_1:
            bound = [self._as_term(entry) for entry in bound]
        return super().greatest_factor(column, bound)

    def _as_term(self, value: Quotient) -> Quotient:
        """A sum as a monomial times a power of a named sum, which its multiples then share."""
        if len(value.above) < 2:
            return value
        arithmetic = self.arithmetic
        exponents = [{(x, Fraction(k, root)) for x, k in powers} for root, powers in value.above]
        shared = set.intersection(*exponents)
        rest = [exponent for factors in exponents for _, exponent in factors - shared]
        degree = Fraction(gcd(*(x.numerator for x in rest)), lcm(*(x.denominator for x in rest)))
        self._require_settled(value.above)
        factor = self.one.above
        for name, exponent in shared:
            factor = arithmetic.multiply(
                factor, arithmetic.power(self.symbol(name).above, exponent)
            )
        core = arithmetic.multiply(value.above, arithmetic.power(factor, -1))
        named = self._named(arithmetic.power(core, 1 / degree))
        return self.times(Quotient(factor), self.raised(named, degree))

    def power(self, base: Matrix, exponent: Fraction) -> Matrix:
        if exponent < 0 and size_of(base) == (1, 1) and len(base[0][0].above) > 1:
            base = [[self._named(base[0][0].above)]]
        return super().power(base, exponent)

    def matrix_power(self, matrix: Matrix, exponent: int) -> Matrix:
        """With symbols, one factor at a time makes far fewer products than squaring does."""
        if exponent < 2 or self.as_numbers(matrix):
            return super().matrix_power(matrix, exponent)
        limits.require(exponent, limits.SYMBOLIC_POWER, "the power of a matrix with symbols")
        return self.product(*[matrix] * exponent)

    def as_numbers(self, matrix: Matrix) -> Grid[Number] | None:
        if any(x.below is not None or x.above.keys() - {ONE} for row in matrix for x in row):
            return None
        return [[entry.above.get(ONE) for entry in row] for row in matrix]

    def from_numbers(self, numbers: Grid[Number]) -> Matrix:
        return [[Quotient({} if x is None else {ONE: x}) for x in row] for row in numbers]

    def radius(self, matrix: Matrix) -> Matrix:
        """The greatest mean of a cycle. One that meets a node twice is a mean of shorter ones."""
        if numbers := self.as_numbers(matrix):
            return self.from_numbers(self._numbers.radius(numbers))
        means = [self.raised(total, Fraction(1, length)) for length, total in self._cycles(matrix)]
        return [[self.add(means)]]

    def star_bound(self, matrix: Matrix) -> Matrix:
        """Every closed walk is at most one exactly when every cycle is."""
        if self.as_numbers(matrix):
            return self.radius(matrix)
        return [[self.add([total for _, total in self._cycles(matrix)])]]

    def star(self, matrix: Matrix) -> Matrix:
        """Where no cycle is above one, the heaviest walks are paths."""
        numbers = self.as_numbers(matrix)
        if numbers and not is_below(self._numbers.one, self._numbers.radius(numbers)[0][0]):
            return self.from_numbers(self._numbers.star(numbers))
        rows = []
        for start in range(order(matrix, "the star")):
            paths = list(self._paths(matrix, start, lowest=0))
            ends = range(len(matrix))
            rows.append([self.add([total for _, end, total in paths if end == j]) for j in ends])
        return rows

    def paths(self, matrix: Matrix) -> Matrix:
        radius = self.radius(matrix)[0][0].above if self.as_numbers(matrix) else {}
        return matrix if radius and self.arithmetic.unit < radius[ONE] else self.star(matrix)

    def _cycles(self, matrix: Matrix) -> Iterator[tuple[int, Quotient]]:
        """Sums of cycles with their length. Each is a path from its least node, closed."""
        for start in range(order(matrix, "the spectral radius")):
            for length, end, total in self._paths(matrix, start, lowest=start):
                yield length + 1, self.times(total, matrix[end][start])

    def _paths(
        self, matrix: Matrix, start: int, lowest: int
    ) -> Iterator[tuple[int, int, Quotient]]:
        """Sums of the paths from ``start`` on the nodes from ``lowest`` up, with length and end.

        Paths that have met the same nodes and end at the same one grow as one sum.
        """
        self.require_elements(matrix)
        may_return, products = _is_crowded(matrix), 0
        paths = {(frozenset([start]), start): self.one}
        for length in range(len(matrix) - lowest):
            yield from ((length, end, total) for (_, end), total in paths.items())
            if length + 1 == len(matrix) - lowest:
                break
            longer: dict[tuple[frozenset[int], int], list[Quotient]] = {}
            for (met, end), total in work.track(paths.items(), "following paths"):
                for head, entry in enumerate(matrix[end]):
                    if head >= lowest and head != end and head not in met and entry.above:
                        key = met if may_return else met | {head}, head
                        longer.setdefault(key, []).append(self.times(total, entry))
                        products += len(total.above) * len(entry.above)
                limits.require(products, limits.PRODUCTS, "the number of paths to follow")
            paths = {key: self.add(parts) for key, parts in longer.items()}

    def permanent(self, matrix: Matrix) -> Matrix:
        if numbers := self.as_numbers(matrix):
            return self.from_numbers(self._numbers.permanent(numbers))
        return super().permanent(matrix)

    def characteristic_terms(self, matrix: Matrix) -> dict[int, Quotient]:
        """Of numbers, only those that are above the mean of two others ever count."""
        terms = super().characteristic_terms(matrix)
        if not self.as_numbers(matrix):
            return terms
        value = {k: term.above[ONE] for k, term in terms.items()}
        kept: list[int] = []
        for right in sorted(terms):
            while len(kept) > 1:
                left, middle = kept[-2:]
                mean = value[left] ** (right - middle) * value[right] ** (middle - left)
                if mean < value[middle] ** (right - left):
                    break
                kept.pop()
            kept.append(right)
        return {k: terms[k] for k in kept}

    def eigenvectors(self, matrix: Matrix) -> Matrix:
        self.require_elements(matrix)
        if numbers := self.as_numbers(matrix):
            return self.from_numbers(self._numbers.eigenvectors(numbers))
        return super().eigenvectors(matrix)


def _is_crowded(matrix: Matrix) -> bool:
    """Is the graph so large and dense, with so few symbols, that walks are fewer than paths?

    A walk that returns to a node is a path times cycles, so it changes no radius and no star.
    """
    size = len(matrix)
    links = sum(1 for i, row in enumerate(matrix) for j, x in enumerate(row) if i != j and x.above)
    if size < 10 or links <= (5 * size if size <= 16 else 8):
        return False
    names = {name for row in matrix for x in row for _, powers in x.above for name, _ in powers}
    return len(names - _UNCOUNTED) <= 4
