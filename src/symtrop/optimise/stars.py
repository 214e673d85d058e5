"""All solutions at given errors: at a point, along a piece of a front, or with symbols.

Divided by their costs, the edges make one inequality ``x^- W x + x^- p + q^- x <= one``. Its
solutions are ``x = S u`` with ``S = W^*`` and ``p <= u <= (q^- S)^-``.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from symtrop import limits, work
from symtrop.algebra.abbreviated import abbreviate, is_short
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, region
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.pieces import Piece
from symtrop.exact import monomial, polynomial
from symtrop.optimise import cycles
from symtrop.optimise.cycles import Posed
from symtrop.optimise.front import Front, feasible
from symtrop.optimise.graph import Graph, Layer, edges_of, price_of
from symtrop.optimise.point_star import PointSolutions, PointStar
from symtrop.optimise.solutions import Solutions
from symtrop.optimise.surface import Point
from symtrop.solvers import walks
from symtrop.solvers.network import Network, Price, Walk
from symtrop.terms.names import entry_name

_WRITTEN_OUT = 400
"""A symbolic star with more terms is written in named entries, where that halves its length."""
_FRONT_CASES = 24
_SMALL_STAR = 12
"""Up to this size a star in numbers is found whole."""


def at_point(graph: Graph, errors: Point) -> Solutions:
    """The solutions of a problem in numbers at feasible ``errors``."""
    # Thousands of long radicals would say less than a few named ones do.
    named = graph.size > limits.SOLUTION_SIZE and not all(map(_is_rational, errors))
    written, known = errors, NOTHING
    if named:
        written, pairs = graph.errors, zip(graph.errors, errors, strict=True)
        known = Assumptions.all_of(region(Relation(name, "=", value)) for name, value in pairs)
    paths = PointStar(graph, errors, named)
    if graph.size <= _SMALL_STAR:
        return _solutions(graph, Matrix.of_rows(paths.rows()), errors, written, known)
    star = Matrix.deferred((graph.size, graph.size), graph.semifield, paths.rows)
    lower, upper = _border(graph, written).column.simplify(known), paths.upper()
    alpha, beta = errors[0], errors[1] if graph.count > 1 else None
    return PointSolutions(
        star, lower, upper, alpha, beta, alpha, alpha, known, errors[2:], paths=paths
    )


def along(graph: Graph, piece: Piece) -> tuple[Solutions, Matrix]:
    """The solutions along one piece of a front in numbers, and their star before beta is put in."""
    field, (alpha, beta) = graph.semifield, graph.errors
    start, end = piece.start or Expression.zero(field), piece.end or Expression.top(field)
    known = region(Relation(start, "<=", alpha)) & region(Relation(alpha, "<=", end))
    if piece.start is None or piece.end is None:
        formal = graph.scaled(graph.errors).inner.star()
        formal = formal.simplify(known & region(Relation(beta, "=", piece.formula)))
    else:
        network = graph.network(bordered=False)
        formal = Matrix.of_rows(_column(network, piece, j, graph) for j in range(graph.size)).T
    star, errors = formal.subs(beta=piece.formula).simplify(known), (alpha, piece.formula)
    return replace(_solutions(graph, star, errors, errors, known), start=start, end=end), formal


def whole_front(graph: Graph, front: Front, stars: Sequence[Matrix]) -> Solutions:
    """One set of formulas in alpha and beta, from the ``stars`` of all the pieces."""
    known = on_front(front, NOTHING) or feasible(front.alpha_min, front.beta_min)
    star = sum(stars[1:], stars[0]).simplify(known)
    found = _solutions(graph, star, graph.errors, graph.errors, known)
    return replace(found, start=front.alpha_min, end=front.alpha_max)


def symbolic(problem: Posed, errors: Point, known_of: Callable[[], Assumptions]) -> Solutions:
    """The solutions from elementary paths. An error that is not one term keeps its symbol.

    ``known_of`` gives what is known of the symbols and the errors, where that helps to simplify.
    """
    graph, field = problem.graph, problem.graph.semifield
    used = tuple(x if is_short(x) else name for x, name in zip(errors, graph.errors, strict=True))
    scaled = graph.scaled(used).inner
    sums = walks.path_sums(edges_of(scaled.rows), field.unit)
    free = cycles.is_free(problem) and not any(x.symbols & graph.symbols for x in used)
    star = Matrix.of_rows([Expression(field, x, minimal=free) for x in row] for row in sums)
    if named := _with_named_edges(problem, scaled, star):
        short, parts = named
        found, wholes = _solutions(graph, short, errors, used, None), iter(star.entries)
        return replace(
            found,
            star=short.map(lambda entry: abbreviate(entry, parts, next(wholes))),
            upper=found.upper.map(lambda entry: abbreviate(entry, parts)),
        )
    if free and graph.size > 2:
        return _solutions(graph, star, errors, used, None)
    known = known_of() & region(Relation(graph.errors[0], "=", used[0]))
    if graph.count > 2:
        pairs = zip(graph.errors, used, strict=True)
        known &= Assumptions.all_of(region(Relation(name, "=", value)) for name, value in pairs)
    return _solutions(graph, star.simplify(known), errors, used, known)


def on_front(front: Front, assume: Assumptions) -> Assumptions | None:
    """The symbols, alpha and beta on the front itself; None if that takes too many cases."""
    field, floor = front.semifield, front.beta_min
    alpha, beta = (Expression.symbol(name, field) for name in ("alpha", "beta"))
    curve = front.curve.formula.simplify() if front.curve else Expression.zero(field)
    may_be_point = front.kind in ("point", "conditional")
    count = 0 if front.kind == "point" else len(curve.num)
    if may_be_point:
        count += len(front.alpha_min.num) * (len(floor.num) if floor else 1)
    if count * len(assume.cases) > _FRONT_CASES:
        return None
    tight = Assumptions(()) if front.kind == "point" else region(Relation(beta, "<=", curve))
    if may_be_point:
        low = region(Relation(alpha, "<=", front.alpha_min))
        tight |= low & region(Relation(beta, "<=", floor)) if floor else low
    return assume & feasible(front.alpha_min, floor and floor + curve) & tight


def _solutions(
    graph: Graph, star: Matrix, errors: Point, written: Point, known: Assumptions | None
) -> Solutions:
    """``star`` with the bounds on its parameters, in which the errors stand as ``written``."""
    border = _border(graph, written)
    lower = border.column.simplify(known or NOTHING) if graph.has_priced_border else border.column
    upper = (star.T @ border.row.T).map(Expression.inv).simplify(known or NOTHING)
    alpha, beta = errors[0], errors[1] if graph.count > 1 else None
    return Solutions(star, lower, upper, alpha, beta, alpha, alpha, known, errors[2:])


def _border(graph: Graph, errors: Point) -> Layer:
    """The edges to and from the node of the constant, divided by their costs at ``errors``."""
    if not graph.has_priced_border:
        return graph.constraints
    edges = tuple(replace(layer, square=None) for layer in graph.objectives)
    return Graph(edges, graph.constraints).scaled(errors)


def _with_named_edges(
    problem: Posed, scaled: Matrix, star: Matrix
) -> tuple[Matrix, Mapping[str, Expression]] | None:
    """The star in names ``w_ij`` for the entries of ``scaled``, and what the names stand for."""
    field, n, stem = scaled.semifield, scaled.shape[0], problem.fresh("w")
    count = sum(len(entry.num) for entry in star.entries)
    if count <= _WRITTEN_OUT or not walks.is_elementary(edges_of(scaled.rows)):
        return None
    names = [[entry_name(stem, (i + 1, j + 1), n) for j in range(n)] for i in range(n)]
    parts = {names[i][j]: scaled[i, j].simplify(problem.region) for i in range(n) for j in range(n)}
    edges = [
        [{} if parts[x].is_zero else Expression.symbol(x, field).num for x in row] for row in names
    ]
    if n > 7 and sum(bool(edge) for row in edges for edge in row) > 4 * n:
        return None
    sums = walks.path_sums(edges, field.unit)
    if 2 * sum(len(terms) for row in sums for terms in row) > count:
        return None
    rows = ([Expression(field, terms, minimal=True) for terms in row] for row in sums)
    return Matrix.of_rows(rows), parts


def _is_rational(value: Expression) -> bool:
    return value.constant is not None and value.semifield.number(value.constant)[1] == 1


def _formal(paths: Sequence[Walk | None], graph: Graph) -> Expression:
    """The sum of ``paths``, each divided by the errors that it costs."""
    terms = []
    for walk in filter(None, paths):
        pairs = zip(graph.names, graph.costs(walk.counts), strict=True)
        terms.append((monomial.from_exponents({name: -k for name, k in pairs}), walk.weight))
    return Expression(graph.semifield, polynomial.collect(terms))


def _column(network: Network, piece: Piece, target: int, graph: Graph) -> list[Expression]:
    """Every path that is the heaviest somewhere on the piece.

    In logarithms an entry is convex in alpha. So where the paths that are heaviest at two points
    are equal, either no path is heavier, and there is none to find between, or a new one is.
    """
    work.checkpoint()
    ((key, coefficient),) = piece.formula.num.items()
    slope: Fraction = monomial.exponents(key)["alpha"]

    def paths_at(alpha: Price) -> list[Walk | None]:
        beta: Price = [(coefficient, 1), *((base, e * slope) for base, e in alpha)]
        return network.paths_to(graph.prices([alpha, beta]), target)

    def steepness(walk: Walk) -> Fraction:
        m, k = graph.costs(walk.counts)
        return m + k * slope

    def between(first: Walk, second: Walk, row: int) -> list[Walk]:
        ratio = first.over(second)
        if not (power := steepness(ratio)):
            return []
        k = graph.costs(ratio.counts)[1]
        middle = paths_at([(ratio.weight, 1 / power), (coefficient, -k / power)])[row]
        assert middle is not None
        if not steepness(first) > steepness(middle) > steepness(second):
            return []
        return [*between(first, middle, row), middle, *between(middle, second, row)]

    assert piece.start is not None and piece.end is not None
    ends = zip(paths_at(price_of(piece.start)), paths_at(price_of(piece.end)), strict=True)
    return [
        _formal([first, *between(first, last, row), last] if first and last else [], graph)
        for row, (first, last) in enumerate(ends)
    ]
