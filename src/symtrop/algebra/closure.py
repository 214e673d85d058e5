"""The spectral radius and the Kleene star, by the graph of a square matrix."""

from collections.abc import Sequence
from fractions import Fraction

from symtrop import limits
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.errors import DomainError, concerning, counted
from symtrop.exact import polynomial
from symtrop.exact.polynomial import Polynomial
from symtrop.exact.semifield import Semifield
from symtrop.solvers import numeric, walks
from symtrop.solvers.network import Cycle, Layer, Network

Rows = Sequence[Sequence[Expression]]


def numeric_part(rows: Rows) -> Layer:
    """The constant terms of the entries."""
    return [[x.num.get((1, ())) if x.is_polynomial else None for x in row] for row in rows]


def numbers(rows: Rows) -> Layer | None:
    """The entries as constants, or None if one of them is not a finite number."""
    layer = []
    for row in rows:
        terms = [x.num for x in row if x.is_polynomial]
        line = [x.get((1, ())) for x in terms]
        constants = len([constant for constant in line if constant is not None])
        if len(terms) < len(row) or sum(map(len, terms)) > constants:
            return None
        layer.append(line)
    return layer


def are_numbers(rows: Rows) -> bool:
    return numbers(rows) is not None


def outline(rows: Rows) -> str:
    """``a matrix of size 5x5 with 25 terms in 25 symbols``, for a refusal."""
    entries = [entry for row in rows for entry in row]
    terms, names = sum(x.size for x in entries), {name for x in entries for name in x.symbols}
    shape = f"a matrix of size {len(rows)}x{len(rows[0])}"
    if not names:
        return f"{shape} in numbers"
    return f"{shape} with {counted(terms, 'term')} in {counted(len(names), 'symbol')}"


def route(cycle: Cycle) -> str:
    """``1 -> 2 -> 1``, with nodes counted from 1."""
    first = cycle.nodes.index(min(cycle.nodes))
    return " -> ".join(str(node + 1) for node in (*cycle.nodes[first:], *cycle.nodes[: first + 1]))


def describe(cycle: Cycle, semifield: Semifield) -> str:
    """``the cycle 1 -> 2 -> 1 has weight 3``."""
    weight = Expression.of_constant(cycle.walk.weight, semifield)
    return f"the cycle {route(cycle)} has weight {weight}"


def heavy_cycle(rows: Rows, semifield: Semifield) -> Cycle | None:
    """A cycle of numbers that weighs more than the unit, whatever the symbols are."""
    return next(iter(Network([numeric_part(rows)], semifield.unit).heavy_cycles([()])), None)


def least(terms: Polynomial, semifield: Semifield, assume: Assumptions, free: bool) -> Expression:
    """The minimal form of a sum of elementary cycles; ``free`` is ``walks.are_independent``."""
    if not free:
        return Expression(semifield, terms).simplify(assume)
    kept = assume.minimal(terms, needed=lambda term: bool(term[0][1]))
    return Expression(semifield, kept, minimal=True)


def spectral_radius(rows: Rows, semifield: Semifield, simplify: bool = True) -> Expression:
    """The greatest mean of a cycle. Without ``simplify`` no linear program is ever solved."""
    if (layer := numbers(rows)) is not None:
        found = numeric.heaviest_mean(layer, semifield)
        return Expression.of_constant(found[0] if found else None, semifield)
    edges, quotients = as_edges(rows, semifield)
    with concerning(lambda: f"the spectral radius of {outline(rows)}"):
        sums = enumerate(walks.cycle_sums(edges, semifield.unit), start=1)
    total = polynomial.add(polynomial.power(terms, Fraction(1, k)) for k, terms in sums)
    if simplify and not quotients and walks.are_independent([edges]):
        return least(total, semifield, NOTHING, free=True)
    return restored(total, quotients, semifield)


def cycle_bound(rows: Rows, semifield: Semifield) -> Expression:
    """A value that is at most the unit exactly when Tr is: the sum of the elementary cycles."""
    if are_numbers(rows):
        return spectral_radius(rows, semifield)
    edges, quotients = as_edges(rows, semifield)
    with concerning(lambda: f"the cycles of {outline(rows)}"):
        total = polynomial.add(walks.cycle_sums(edges, semifield.unit))
    return restored(total, quotients, semifield)


def star(rows: Rows, semifield: Semifield, check: bool) -> list[list[Expression]]:
    """The sums of the elementary paths. With ``check`` a cycle of numbers above one is an error."""
    cycle = heavy_cycle(rows, semifield)
    if cycle and check:
        raise DomainError(
            f"the star does not exist: {describe(cycle, semifield)}, and in {semifield} no cycle "
            f"may weigh {'less' if semifield.is_min else 'more'} than {Expression.one(semifield)}"
        )
    if cycle is None and (layer := numbers(rows)) is not None:
        paths = Network([layer], semifield.unit).closure([()])
        return [[Expression.of_constant(w and w.weight, semifield) for w in row] for row in paths]
    edges, quotients = as_edges(rows, semifield)
    with concerning(lambda: f"the star of {outline(rows)}"):
        sums = walks.path_sums(edges, semifield.unit)
    return [[restored(terms, quotients, semifield) for terms in row] for row in sums]


def as_edges(rows: Rows, semifield: Semifield) -> tuple[walks.Edges, dict[str, Expression]]:
    """The entries as polynomials: each quotient is replaced by a symbol that no user can name."""
    limits.require(len(rows), limits.SIZE, "the size of a matrix")
    quotients: dict[str, Expression] = {}

    def edge(entry: Expression) -> Polynomial:
        if entry.is_top:
            raise DomainError(f"an entry is {entry}, which is not an element of {semifield}")
        if entry.is_polynomial:
            return entry.num
        quotients[name := f"#{len(quotients)}"] = entry
        return Expression.symbol(name, semifield).num

    return [[edge(entry) for entry in row] for row in rows], quotients


def restored(terms: Polynomial, quotients: dict[str, Expression], field: Semifield) -> Expression:
    """A result on the output of ``as_edges``, with the quotients put back."""
    value = Expression(field, terms)
    return value.replace(quotients) if quotients else value
