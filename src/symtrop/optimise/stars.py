"""The star matrix ``(alpha^-1 A + beta^-1 B + C)^*`` at a point, along a piece, or with symbols."""

from collections.abc import Sequence
from fractions import Fraction

from symtrop import limits, work
from symtrop.algebra.abbreviated import abbreviate, is_short
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, region
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.pieces import Piece
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant
from symtrop.linear.inequalities import residual
from symtrop.optimise import cycles
from symtrop.optimise.front import Front, feasible
from symtrop.optimise.problem import Problem
from symtrop.optimise.solutions import Solutions
from symtrop.solvers import walks
from symtrop.solvers.network import Network, Price, Walk
from symtrop.terms.names import entry_name

_WRITTEN_OUT = 400
"""A symbolic star with more terms is written in named entries, where that halves its length."""
_FRONT_CASES = 24


def upper_bounds(star: Matrix, h: Matrix, assume: Assumptions) -> Matrix:
    """``(h^- S)^-``, with no bound where no path leads from a bounded rating."""
    return residual(star, h).simplify(assume)


def at_point(problem: Problem, alpha: Expression, beta: Expression | None) -> Solutions:
    """The solutions of a problem in numbers at one feasible pair."""
    values = {"alpha": alpha, "beta": beta or Expression.one(problem.semifield)}
    paths = _network(problem).closure([*map(_price, values.values()), ()])
    star = Matrix.of_rows([_formal([walk], problem) for walk in row] for row in paths)
    known = NOTHING
    if problem.n <= limits.SOLUTION_SIZE or all(map(_is_rational, values.values())):
        star = star.subs(values)
    else:  # Thousands of long radicals would say less than two named ones do.
        symbols = (Expression.symbol(name, problem.semifield) for name in values)
        pairs = zip(symbols, values.values(), strict=True)
        known = Assumptions.all_of(region(Relation(x, "=", value)) for x, value in pairs)
    upper = upper_bounds(star, problem.h, known)
    return Solutions(star, problem.g, upper, alpha, beta, alpha, alpha, known)


def along(problem: Problem, piece: Piece) -> tuple[Solutions, Matrix]:
    """The solutions along one piece of a front in numbers, and their star before beta is put in."""
    field, (alpha, beta) = problem.semifield, _parameters(problem)
    start, end = piece.start or Expression.zero(field), piece.end or Expression.top(field)
    known = region(Relation(start, "<=", alpha)) & region(Relation(alpha, "<=", end))
    if piece.start is None or piece.end is None:
        formal = cycles.scaled_sum(problem, alpha, beta).star()
        formal = formal.simplify(known & region(Relation(beta, "=", piece.formula)))
    else:
        network = _network(problem)
        columns = [_column(network, piece, j, problem) for j in range(problem.n)]
        formal = Matrix.of_rows(columns).T
    star = formal.subs(beta=piece.formula).simplify(known)
    upper = upper_bounds(star, problem.h, known)
    return Solutions(star, problem.g, upper, alpha, piece.formula, start, end, known), formal


def whole_front(problem: Problem, front: Front, stars: Sequence[Matrix]) -> Solutions:
    """One set of formulas in alpha and beta, from the ``stars`` of all the pieces."""
    alpha, beta = _parameters(problem)
    known = on_front(front, NOTHING) or feasible(front.alpha_min, front.beta_min)
    star = sum(stars[1:], stars[0]).simplify(known)
    upper = upper_bounds(star, problem.h, known)
    return Solutions(star, problem.g, upper, alpha, beta, front.alpha_min, front.alpha_max, known)


def symbolic(problem: Problem, front: Front, at: Expression | None = None) -> Solutions:
    """The solutions from elementary paths, on the whole front or where alpha is ``at``."""
    symbols = _parameters(problem)
    if front.kind == "point":
        alpha, beta = front.alpha_min, front.beta_min
    else:
        alpha, beta = symbols if at is None else (at, front.beta(at))
    used = [x if x and is_short(x) else y for x, y in zip((alpha, beta), symbols, strict=True)]
    scaled = cycles.scaled_sum(problem, *used)
    sums = walks.path_sums(cycles.edges_of(scaled), problem.semifield.unit)
    free = cycles.is_free(problem) and not any(x.symbols & problem.symbols for x in used)
    star = Matrix.of_rows(
        [Expression(problem.semifield, x, minimal=free) for x in row] for row in sums
    )
    known = None
    if named := _with_named_edges(problem, scaled, star):
        star, upper = named
    elif free and problem.n > 2:
        upper = upper_bounds(star, problem.h, NOTHING)
    else:
        known = on_front(front, problem.region)
        known = known or problem.region & feasible(front.alpha_min, front.beta_min)
        known &= region(Relation(symbols[0], "=", used[0]))
        star = star.simplify(known)
        upper = upper_bounds(star, problem.h, known)
    ends = (front.alpha_min, front.alpha_max) if at is None else (at, at)
    return Solutions(star, problem.g, upper, alpha, beta, *ends, known)


def on_front(front: Front, assume: Assumptions) -> Assumptions | None:
    """The symbols, alpha and beta on the front itself; None if that takes too many cases."""
    field, floor = front.semifield, front.beta_min
    alpha, beta = (Expression.symbol(name, field) for name in ("alpha", "beta"))
    curve = front.curve.formula.simplify() if front.curve else Expression.zero(field)
    at_corner = front.kind in ("point", "conditional")
    count = at_corner * len(front.alpha_min.num) * len(floor.num if floor else [1])
    if (count + (front.kind != "point") * len(curve.num)) * len(assume.cases) > _FRONT_CASES:
        return None
    tight = Assumptions(()) if front.kind == "point" else region(Relation(beta, "<=", curve))
    if at_corner:
        low = region(Relation(alpha, "<=", front.alpha_min))
        tight |= low & region(Relation(beta, "<=", floor)) if floor else low
    return assume & feasible(front.alpha_min, floor and floor + curve) & tight


def _parameters(problem: Problem) -> tuple[Expression, Expression]:
    return Expression.symbol("alpha", problem.semifield), Expression.symbol(
        "beta", problem.semifield
    )


def _with_named_edges(
    problem: Problem, scaled: Matrix, star: Matrix
) -> tuple[Matrix, Matrix] | None:
    """The star and the upper bounds in names ``w_ij`` for the entries of ``scaled``."""
    field, n, stem = problem.semifield, problem.n, problem.fresh("w")
    count = sum(len(entry.num) for entry in star.entries)
    if count <= _WRITTEN_OUT or not walks.is_elementary(cycles.edges_of(scaled)):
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
    short = Matrix.of_rows(
        [Expression(field, terms, minimal=True) for terms in row] for row in sums
    )
    wholes = iter(star.entries)
    upper = upper_bounds(short, problem.h, NOTHING)
    return short.map(lambda x: abbreviate(x, parts, next(wholes))), upper.map(
        lambda x: abbreviate(x, parts)
    )


def _network(problem: Problem) -> Network:
    layers = [(x.numbers if x else None) or () for x in (problem.A, problem.B, problem.C)]
    return Network(layers, problem.semifield.unit)


def _constant(value: Expression) -> Constant:
    constant = value.constant
    assert constant is not None
    return constant


def _price(value: Expression) -> Price:
    return [(_constant(value), 1)]


def _is_rational(value: Expression) -> bool:
    return value.semifield.number(_constant(value))[1] == 1


def _formal(paths: Sequence[Walk | None], problem: Problem) -> Expression:
    terms = (
        (monomial.from_exponents({"alpha": -walk.counts[0], "beta": -walk.counts[1]}), walk.weight)
        for walk in paths
        if walk
    )
    return Expression(problem.semifield, polynomial.collect(terms))


def _column(network: Network, piece: Piece, target: int, problem: Problem) -> list[Expression]:
    """Every path that is the heaviest somewhere on the piece.

    In logarithms an entry is convex in alpha. So where the paths that are heaviest at two points
    are equal, either no path is heavier, and there is none to find between, or a new one is.
    """
    work.checkpoint()
    ((key, coefficient),) = piece.formula.num.items()
    slope: Fraction = monomial.exponents(key)["alpha"]

    def paths_at(alpha: Price) -> list[Walk | None]:
        beta: Price = [(coefficient, 1), *((base, e * slope) for base, e in alpha)]
        return network.paths_to([alpha, beta, ()], target)

    def between(first: Walk, second: Walk, row: int) -> list[Walk]:
        weight, (m, k, _) = first.over(second)
        if not (power := m + k * slope):
            return []
        middle = paths_at([(weight, Fraction(1, power)), (coefficient, Fraction(-k, power))])[row]
        assert middle is not None
        steep = [walk.counts[0] + walk.counts[1] * slope for walk in (first, middle, second)]
        if not steep[0] > steep[1] > steep[2]:
            return []
        return [*between(first, middle, row), middle, *between(middle, second, row)]

    assert piece.start is not None and piece.end is not None
    ends = zip(paths_at(_price(piece.start)), paths_at(_price(piece.end)), strict=True)
    return [
        _formal([first, *between(first, last, row), last] if first and last else [], problem)
        for row, (first, last) in enumerate(ends)
    ]
