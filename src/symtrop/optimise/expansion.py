"""Expand objectives and constraints into the edges of a graph, or name the term that is no edge."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, InputError
from symtrop.evaluation.session import Session
from symtrop.exact import monomial, polynomial
from symtrop.exact.polynomial import Polynomial
from symtrop.optimise.graph import Costs, Graph, Layer, unit_costs
from symtrop.terms.logic import Logic, Need, Relation, settled_truth
from symtrop.terms.names import fresh
from symtrop.terms.spelling import spell
from symtrop.terms.term import Term

_CLASS = (
    "must be a sum of terms c x_i^-1 x_j, c x_j, c x_i^-1 and c, each perhaps to a positive power"
)
_Edge = tuple[int, int, Fraction, Expression]
"""The tail, the head, the power of ``x_tail^-1 x_head``, and its coefficient."""


class _Outside(Exception):
    """A value is not a sum of edges; the argument says why."""


class Expander:
    """Gathers the edges of a problem. ``stars`` are those that its terms have taken."""

    def __init__(
        self, session: Session, unknowns: Sequence[str], count: int, assume: Assumptions
    ) -> None:
        self.interpreter, self.field = session.interpreter, session.values.semifield
        self.nodes = {name: node for node, name in enumerate(unknowns)}
        self.count, self.assume, self.taken = count, assume, set(session.scope.names)
        self.stars: list[Need[Expression]] = []
        self.divisors: dict[str, Expression] = {}
        self._weights: dict[Costs, dict[tuple[int, int], list[Expression]]] = {}

    def objective(self, position: int, term: Term) -> None:
        """Add the edges of an objective.

        Its summands are taken one by one. One that is outside the class is forgiven only if the
        others make it redundant.
        """
        edges: list[_Edge] = []
        for summand in _summands(term):
            try:
                edges += self._edges(self._scalar(summand))
            except _Outside as fault:
                try:
                    edges = self._edges(self._scalar(term))
                    break
                except _Outside:
                    message = f"`{spell(summand)}` is outside the class that can be solved: {fault}"
                    raise InputError(f"{message}. An objective {_CLASS}") from None
        if not edges:
            zero = Expression.zero(self.field)
            raise DomainError(f"`{spell(term)}` is always {zero}, so there is nothing to minimise")
        for tail, head, power, weight in edges:
            cost = 1 / power if power.numerator > 1 else power.denominator
            self._add(unit_costs(position, self.count, cost), tail, head, weight ** (1 / power))

    def constraint(self, term: Term) -> None:
        """Add the edges of a relation, or of several that are joined by ``and``."""
        for link in _links(self.interpreter.statement(term), term):
            self.stars += link.needs
            text = spell(link.term)
            if link.sign not in ("<=", ">=", "="):
                raise InputError(
                    f"`{text}` is outside the class that can be solved: a constraint must use "
                    "`<=`, `>=` or `=`, since otherwise a least value need not be attained"
                )
            for i, j, left, right in link.entries():
                entry = ""
                if len(link.left) > 1 or len(link.left[0]) > 1:
                    entry = f" in entry {i}" if len(link.left[0]) == 1 else f" in entry ({i}, {j})"
                try:
                    if link.sign != ">=":
                        self._at_most(left, right)
                    if link.sign != "<=":
                        self._at_most(right, left)
                except _Outside as fault:
                    raise InputError(
                        f"`{text}` is outside the class that can be solved:{entry} {fault}. "
                        f"Divided by its larger side, a constraint {_CLASS}"
                    ) from None
                except DomainError as error:
                    error.message = f"`{text}` cannot hold:{entry} {error.message}"
                    raise

    def graph(self) -> Graph:
        free = (0,) * self.count
        costly = sorted((costs for costs in self._weights if any(costs)), key=_by_objective)
        return Graph(tuple(map(self._layer, costly)), self._layer(free))

    def _scalar(self, term: Term) -> Expression:
        grid, stars = self.interpreter.evaluate(term)
        self.stars += stars
        if (len(grid), len(grid[0])) != (1, 1):
            shape = f"{len(grid)}x{len(grid[0])}"
            raise InputError(f"an objective must be a scalar, but `{spell(term)}` is {shape}")
        if grid[0][0].is_top:
            raise DomainError(f"`{spell(term)}` is {grid[0][0]}, whatever the unknowns are")
        return grid[0][0]

    def _at_most(self, low: Expression, high: Expression) -> None:
        if low.is_zero or high.is_top:
            return
        if low.is_top or high.is_zero:
            raise DomainError(f"it needs {low!r} <= {high!r}, but the unknowns are regular")
        left, right = low.cleared(high)
        if len(polynomial.group(right, self.nodes)) > 1:
            right = self.assume.minimal(right)
            left = {k: c for k, c in left.items() if not self.assume.proves({k: c}, right)}
        if left and len(polynomial.group(right, self.nodes)) > 1:
            raise _Outside(
                f"its larger side is a sum in the unknowns, {_short(high)}, so its solutions are "
                "not convex in logarithms"
            )
        for tail, head, power, weight in self._edges(Expression(self.field, left, right)):
            self._add((0,) * self.count, tail, head, weight ** (1 / power))

    def _edges(self, value: Expression) -> list[_Edge]:
        """The edges of ``value`` as it stands, or failing that of its minimal form."""
        try:
            return list(self._terms(value))
        except _Outside:
            return list(self._terms(value.simplify(self.assume)))

    def _terms(self, value: Expression) -> Iterator[_Edge]:
        numerator, divisor = value.num, None
        if value.den:
            (key, divisor), *others = polynomial.group(value.den, self.nodes).items()
            if others:
                raise _Outside(
                    "it divides by a sum in the unknowns, or takes the least of several, which is "
                    "not convex in logarithms"
                )
            numerator = polynomial.multiply(numerator, {monomial.power(key, -1): self.field.unit})
        for key, terms in polynomial.group(numerator, self.nodes).items():
            powers = monomial.exponents(key)
            tails = [name for name, power in powers.items() if power < 0]
            heads = [name for name, power in powers.items() if power > 0]
            sizes = {abs(power) for power in powers.values()} or {Fraction(1)}
            if len(tails) > 1 or len(heads) > 1 or len(sizes) > 1:
                product = Expression(self.field, {key: self.field.unit})
                raise _Outside(f"it has a term in {product!r}")
            ends = [self.nodes[names[0]] if names else len(self.nodes) for names in (tails, heads)]
            yield ends[0], ends[1], sizes.pop(), self._coefficient(terms, divisor)

    def _coefficient(self, terms: Polynomial, divisor: Polynomial | None) -> Expression:
        """A sum of symbols that is divided by gets a name, so that weights stay polynomials."""
        value = Expression(self.field, terms, divisor)
        if value.den:
            value = value.simplify(self.assume)
        if not value.den:
            return value
        total = Expression(self.field, value.den)
        name = next((name for name, known in self.divisors.items() if known == total), None)
        if name is None:
            name = f"{fresh(('d', 'e'), self.taken)}{len(self.divisors) + 1}"
            self.divisors[name] = total
        return Expression(self.field, value.num) / Expression.symbol(name, self.field)

    def _add(self, costs: Costs, tail: int, head: int, weight: Expression) -> None:
        self._weights.setdefault(costs, {}).setdefault((tail, head), []).append(weight)

    def _layer(self, costs: Costs) -> Layer:
        n, weights = len(self.nodes), self._weights.get(costs, {})
        rows = [[Expression.zero(self.field)] * (n + 1) for _ in range(n + 1)]
        for (tail, head), parts in weights.items():
            rows[tail][head] = Expression.sum(parts, self.field).simplify()
        square = Matrix.of_rows(row[:n] for row in rows[:n])
        column = Matrix.of_rows(row[n:] for row in rows[:n])
        layer = Layer(costs, square, column, Matrix.of_rows([rows[n][:n]]), rows[n][n])
        return replace(layer, square=None) if square.is_zero else layer


def _by_objective(costs: Costs) -> list[tuple[int, Fraction | int]]:
    return [(r, cost) for r, cost in enumerate(costs) if cost]


def _summands(term: Term) -> Iterator[Term]:
    """The parts of a sum, through brackets and defined names."""
    inner = term.meant
    if inner.operator == "sum" and term.operator != "applied":
        for child in inner.children:
            yield from _summands(child)
    else:
        yield term


def _links(statement: Logic[Expression], whole: Term) -> Iterator[Relation[Expression]]:
    if isinstance(statement, Relation):
        yield statement
    elif (truth := settled_truth(statement)) is not None:  # It compares only indices.
        if not truth:
            raise DomainError(f"`{spell(whole)}` cannot hold")
    elif statement.word == "and" or (statement.word == "or" and len(statement.parts) == 1):
        for part in statement.parts:
            yield from _links(part, whole)
    elif statement.word == "implies" and (truth := settled_truth(statement.parts[0])) is not None:
        if truth:
            yield from _links(statement.parts[1], whole)
    else:
        raise InputError(
            f"`{spell(whole)}` is outside the class that can be solved: constraints may be "
            f"joined by `and`, but they cannot use `{statement.word}`"
        )


def _short(value: Expression) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
