"""The minima, the sides and the front's curve with symbols, from elementary cycles."""

from fractions import Fraction
from math import factorial
from typing import Protocol

from symtrop import limits
from symtrop.algebra import closure
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, region
from symtrop.algebra.matrix import Matrix
from symtrop.exact import monomial, polynomial
from symtrop.exact.polynomial import Bound, Polynomial
from symtrop.optimise.graph import Costs, Graph, edges_of
from symtrop.optimise.refusals import described
from symtrop.optimise.surface import Side, in_order
from symtrop.solvers import walks

_SIFTED_CONDITIONS = 300
"""More conditions than this are not tried against each other one by one."""


class Posed(Protocol):
    """What the general method needs of a problem."""

    @property
    def graph(self) -> Graph: ...

    @property
    def assume(self) -> Assumptions: ...

    @property
    def region(self) -> Assumptions:
        """The values of the symbols for which the assumptions and the constraints can be met."""

    def fresh(self, stem: str) -> str:
        """``stem``, or a stand-in if the problem has a symbol of that name."""


def is_free(problem: Posed) -> bool:
    """Is every elementary cycle sure to be needed?"""
    return problem.assume.is_trivial and problem.graph.is_independent


def radius(matrix: Matrix, problem: Posed) -> Expression:
    """The spectral radius of one of the problem's matrices, in minimal form."""
    found = matrix.spectral_radius()
    if is_free(problem) or found.is_constant:
        return found
    return found.simplify(problem.region)


def least_objective(objective: int, problem: Posed) -> Expression:
    """The least value of one objective alone: the greatest weight of a cycle per unit of cost."""
    graph = problem.graph.only(objective)
    groups = cycles_by_cost(graph, problem)
    means = (polynomial.power(terms, 1 / Fraction(sum(costs))) for costs, terms in groups.items())
    return closure.least(polynomial.add(means), graph.semifield, problem.region, is_free(problem))


def curve(problem: Posed, groups: dict[Costs, Polynomial]) -> Expression:
    """The least beta that the cycles with edges of both objectives allow at alpha."""
    graph, field = problem.graph, problem.graph.semifield
    alpha = graph.errors[0]
    terms = polynomial.add(
        polynomial.power(polynomial.multiply(terms, (alpha**-m).num), 1 / Fraction(k))
        for (m, k), terms in groups.items()
        if m and k
    )
    if walks.is_elementary(edges_of(graph.scaled(graph.errors).rows)):
        return closure.least(terms, field, problem.region, is_free(problem))
    return _without_walks(Expression(field, terms), problem)


def _without_walks(walked: Expression, problem: Posed) -> Expression:
    """Drop what lies below the least beta, as every walk that is not elementary does or implies."""
    low, floor = least_objective(0, problem), least_objective(1, problem)
    feasible = region(Relation(low, "<=", problem.graph.errors[0]))
    least = (walked + floor).simplify(problem.region & feasible)
    terms = {key: value for key, value in least.num.items() if "alpha" in dict(key[1])}
    return Expression(walked.semifield, terms, minimal=least.is_minimal)


def mixed_sides(
    problem: Posed, groups: dict[Costs, Polynomial], minima: tuple[Expression, ...]
) -> tuple[Side, ...]:
    """The sides that tie several errors together, without the terms that other sides imply.

    Divide each cycle by its cost, and take the root that gives it degree -1 in the errors. The
    errors are feasible where the sum of these terms is at most one. Scaling all the errors scales
    that sum, so a term follows from the others exactly when its minimal form lacks the term.
    """
    graph, field = problem.graph, problem.graph.semifield
    mixed = {costs: terms for costs, terms in groups.items() if sum(map(bool, costs)) > 1}
    count = sum(map(len, mixed.values()))
    is_least = is_free(problem)
    if count and not is_least and count <= limits.MINIMAL_TERMS:
        pure = Expression.sum(map(Expression.__truediv__, minima, graph.errors), field).num
        whole = polynomial.add([pure, *(_of_degree_one(graph, *item) for item in mixed.items())])
        kept = problem.region.minimal(whole, needed=lambda term: term[0] in pure)
        mixed = _by_cost({key: value for key, value in kept.items() if key not in pure}, graph)
        is_least = True
    bounds: dict[tuple[int, ...], list[Polynomial]] = {}
    for costs, terms in mixed.items():
        side = Side.of(costs, Expression(field, terms))
        bounds.setdefault(side.powers, []).append(side.bound.num)
    return in_order(
        Side(powers, Expression(field, polynomial.add(parts), minimal=is_least))
        for powers, parts in bounds.items()
    )


def _of_degree_one(graph: Graph, costs: Costs, terms: Polynomial) -> Polynomial:
    inverse = monomial.from_exponents({x: -k for x, k in zip(graph.names, costs, strict=True)})
    divided = polynomial.multiply(terms, {inverse: graph.semifield.unit})
    return polynomial.power(divided, 1 / Fraction(sum(costs)))


def cycles_by_cost(graph: Graph, problem: Posed) -> dict[Costs, Polynomial]:
    """The sum of the cycles of ``graph`` for each cost, apart from those that cost nothing."""
    with described(problem):
        _require_few_tours(graph, problem)
        sums = walks.cycle_sums(edges_of(graph.scaled(graph.errors).rows), graph.semifield.unit)
        groups = _by_cost(polynomial.add(sums), graph)
    return {costs: terms for costs, terms in groups.items() if any(costs)}


def _by_cost(terms: Polynomial, graph: Graph) -> dict[Costs, Polynomial]:
    found: dict[Costs, Polynomial] = {}
    for key, rest in polynomial.group(terms, graph.names).items():
        powers = monomial.exponents(key)
        found[tuple(-powers.get(name, Fraction(0)) for name in graph.names)] = rest
    return found


def consistency(graph: Graph, assume: Assumptions) -> tuple[Expression, ...]:
    """The terms that must be at most one for the constraints to be met.

    They are the cycles that cost nothing, without those that the others and ``assume`` imply.
    """
    box, field = graph.constraints, graph.semifield
    if not box.symbols:
        return ()
    cycles = Expression(field, polynomial.add(walks.cycle_sums(edges_of(box.rows), field.unit)))
    one = Expression.one(field)
    if assume.is_trivial and graph.is_independent:
        return Expression(field, cycles.num, minimal=True).terms
    terms = [term for term in (cycles + one).simplify(assume).terms if term != one]
    bounds = [Bound(item) for term in terms for item in term.num.items()]
    if len(terms) > _SIFTED_CONDITIONS or (assume & Assumptions.of_bounds(bounds)).is_contradictory:
        return tuple(terms)
    kept = dict(zip(bounds, terms, strict=True))
    for bound in reversed(bounds):  # A product of conditions is implied, but no mean covers it.
        term = kept.pop(bound)
        if not term.at_most(one, assume & Assumptions((tuple(kept),))):
            kept[bound] = term
    return tuple(term for bound, term in zip(bounds, terms, strict=True) if bound in kept)


def _require_few_tours(graph: Graph, problem: Posed) -> None:
    """Refuse at once where the walks through all the nodes would alone be too many."""
    n, box = graph.size, graph.constraints
    colours = sum(not any(x.is_zero for x in layer.inner.entries) for layer in graph.objectives)
    if n > 4 and colours and is_free(problem):
        tours = factorial(n - 1) * colours**n
        if not any(x.is_zero for x in box.column.entries + box.row.entries):
            tours += factorial(n) * colours ** (n - 1)
        limits.require(tours, limits.TERMS, "the number of terms in a formula")
