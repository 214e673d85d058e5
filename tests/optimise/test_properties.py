"""Seeded problems in all four semifields, against a linear program and the literal formulas."""

import itertools
import random
from fractions import Fraction

import pytest
from problems import errors, is_feasible, least_weighted, log, number, random_problem

import symtrop as st


def points_of(front):
    """The corners, and a point inside each piece."""
    alphas = [alpha for alpha, _ in front.corners]
    return alphas + [(a * b**2) ** Fraction(1, 3) for a, b in itertools.pairwise(alphas)]


def closed_result(seed, semifield, **options):
    problems = (random_problem(f"{seed} {k}", semifield, **options) for k in itertools.count())
    return next(r for r in map(st.derive, problems) if r.front.kind in ("point", "segment"))


@pytest.mark.parametrize("ratios", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_the_front_agrees_with_a_linear_program(semifield, seed, ratios):
    result = closed_result(seed, semifield, ratios=ratios)
    problem, front = result.problem, result.front
    for weights in [(1, 0), (0, 1), (1, 1), (1, 7), (5, 2)]:
        best = min(weights[0] * log(a) + weights[1] * log(b) for a, b in front.corners)
        assert best == pytest.approx(least_weighted(problem, weights), abs=1e-6)
    for alpha in points_of(front):
        beta = log(front.beta(alpha))
        assert beta == pytest.approx(least_weighted(problem, (0, 1), (log(alpha), 1e4)), abs=1e-5)
        assert log(alpha) == pytest.approx(least_weighted(problem, (1, 0), (1e4, beta)), abs=1e-5)


@pytest.mark.parametrize("n", [12, 25])
def test_a_larger_front_agrees_with_a_linear_program(semifield, n):
    result = closed_result(n, semifield, n=n)
    for weights in [(1, 0), (0, 1), (1, 1), (3, 1)]:
        best = min(weights[0] * log(a) + weights[1] * log(b) for a, b in result.front.corners)
        assert best == pytest.approx(least_weighted(result.problem, weights), abs=1e-6)
    corner = result.front.corners[len(result.front.corners) // 2]
    x = result.at(corner[0]).representative
    assert is_feasible(result.problem, x)
    assert errors(result.problem, x) == corner


@pytest.mark.parametrize("ratios", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_each_solution_lies_in_the_box_and_attains_its_pair(semifield, seed, ratios):
    result, rng = closed_result(seed, semifield, ratios=ratios), random.Random(seed)
    for alpha in points_of(result.front):
        found, pair = result.at(alpha), (alpha, result.front.beta(alpha))
        bounds = zip(found.lower.entries, found.upper.entries, strict=True)
        u = [(low + number(rng, semifield)).meet(high) for low, high in bounds]
        for x in (found.x(u), found.representative):
            assert is_feasible(result.problem, x)
            assert errors(result.problem, x) == pair
        if found.uniqueness == "unique":
            assert found.x(u) == found.least == found.greatest


@pytest.mark.parametrize("seed", range(12))
def test_the_star_along_a_piece_is_the_star_at_each_point(semifield, seed):
    result = closed_result(seed, semifield, ratios=seed % 3 == 0)
    for alpha in points_of(result.front):
        point, beta = result.at(alpha), result.front.beta(alpha)
        problem = result.problem
        step = problem.A / alpha + problem.B / beta + (problem.C or problem.A / alpha)
        assert point.star == sum(step.powers(problem.n), st.Matrix.identity(problem.n, semifield))
        pieces = [p for p in result.solution_pieces if p.start <= alpha <= p.end]
        assert pieces
        for found in (*pieces, result.solutions):
            assert found.star.subs(alpha=alpha, beta=beta) == point.star
            assert found.upper.subs(alpha=alpha, beta=beta) == point.upper


@pytest.mark.parametrize("seed", range(15))
def test_the_fast_routes_agree_with_the_literal_formulas(semifield, seed):
    result = closed_result(seed, semifield)
    A, front = result.problem.A, result.front
    traces = (power.trace() ** Fraction(1, k) for k, power in enumerate(A.powers(A.shape[0]), 1))
    assert result.lambda_ == st.Expression.sum(traces, semifield)
    assert result.alpha_min == result.lambda_ + result.gamma
    assert result.beta_min == result.mu + result.delta
    assert front.alpha_max == result.alpha_min + result.H(result.beta_min)
    for alpha in points_of(front):
        assert front.beta(alpha) == result.beta_min + result.G(alpha)
    for function in (result.G, result.H, front.curve):
        for piece in function.pieces:
            assert piece.start is None or piece.end is None or piece.start <= piece.end
            for end in filter(None, (piece.start, piece.end)):
                assert piece.formula.subs({function.variable: end}) == function(end)


def with_symbols(problem, rng, share):
    """The problem with symbols for some nonzero entries, and the values that they replace."""
    values = {}

    def disguise(entry):
        if entry.is_zero or entry.is_top or rng.random() > share:
            return entry
        values[name := f"y{len(values)}"] = entry
        return st.scalar(name, entry.semifield)

    return problem.replace(**{k: x.map(disguise) for k, x in problem.parts.items()}), values


@pytest.mark.parametrize("seed", range(16))
def test_deriving_then_substituting_equals_substituting_then_deriving(semifield, seed):
    rng = random.Random(seed)
    numeric = closed_result(seed, semifield, n=rng.randint(1, 3), ratios=seed % 4 == 3)
    problem, values = with_symbols(numeric.problem, rng, rng.choice([0.2, 0.5, 1]))
    symbolic = st.derive(problem)
    for name in ("lambda_", "mu", "gamma", "delta", "alpha_min", "beta_min"):
        assert getattr(symbolic, name).subs(values) == getattr(numeric, name)
    assert symbolic.G.subs(values) == numeric.G
    assert symbolic.H.subs(values) == numeric.H
    assert symbolic.front.kind in ("conditional", numeric.front.kind)
    assert symbolic.front.alpha_max.subs(values) == numeric.front.alpha_max
    assert symbolic.subs(values).front == numeric.front
    for alpha in points_of(numeric.front):
        here = values | {"alpha": alpha, "beta": numeric.front.beta(alpha)}
        assert symbolic.front.beta(alpha).subs(values) == here["beta"]
        assert symbolic.solutions.star.subs(here) == numeric.at(alpha).star
        assert symbolic.solutions.upper.subs(here) == numeric.at(alpha).upper
    weights = number(rng, semifield), number(rng, semifield)
    general, special = symbolic.weighted(*weights), numeric.weighted(*weights)
    assert (general.alpha.subs(values), general.beta.subs(values)) == (special.alpha, special.beta)


@pytest.mark.parametrize("seed", range(4))
def test_symbolic_pieces_cover_the_line_and_agree_with_their_function(semifield, seed):
    rng, result = (
        random.Random(seed),
        st.derive(st.Problem.generic(3, box=False, semifield=semifield)),
    )
    values = {name: number(rng, semifield) for name in sorted(result.problem.symbols)}
    for function in (result.G, result.H, result.front.curve):
        for x in (number(rng, semifield) for _ in range(4)):
            active = [
                piece.formula.subs(values | {function.variable: x})
                for piece in function.pieces
                if (piece.start is None or piece.start.subs(values) <= x)
                and (piece.end is None or x <= piece.end.subs(values))
            ]
            assert set(active) == {function(x).subs(values)}


def test_a_star_in_named_entries_is_the_star():
    numeric = closed_result(1, st.Semifield.MAX_TIMES, n=5, zeros=0)
    problem, values = with_symbols(numeric.problem, random.Random(0), 1)
    found, (alpha, beta) = st.derive(problem).solutions, numeric.front.corners[0]
    assert isinstance(found.star[0, 1], st.Abbreviated)
    here = values | {"alpha": alpha, "beta": beta}
    assert found.star.subs(here) == numeric.at(alpha).star
    assert found.upper.subs(here) == numeric.at(alpha).upper


def contains(case, value):
    above = (
        case.start is None or case.start < value or (case.includes_start and case.start == value)
    )
    below = case.end is None or value < case.end or (case.includes_end and case.end == value)
    return above and below


@pytest.mark.parametrize("seed", range(10))
def test_each_value_falls_in_one_case_with_the_right_front(semifield, seed):
    rng = random.Random(seed)
    n = 10 if seed == 0 and semifield.is_times else rng.randint(2, 4)
    numeric = random_problem(seed, semifield, n=n, zeros=rng.choice([0, 0, 0.6]) * (n < 10))
    theta, rows = st.scalar("theta", semifield), [list(row) for row in numeric.A.rows]
    rows[0][1], rows[1][0] = theta, rows[1][0] if seed % 2 else theta**-1
    result = st.derive(numeric.replace(A=rows))
    cases = result.cases("theta")
    assert all(first.front != second.front for first, second in itertools.pairwise(cases))
    for value in [number(rng, semifield) for _ in range(3)] + [case.end for case in cases[:-1]]:
        (case,) = (case for case in cases if contains(case, value))
        expected = result.subs(theta=value).front
        assert case.front.kind == expected.kind
        assert (
            tuple(tuple(x.subs(theta=value) for x in c) for c in case.front.corners)
            == expected.corners
        )


@pytest.mark.parametrize("seed", range(12))
def test_weights_choose_the_best_point_of_the_front(semifield, seed):
    result, rng = closed_result(seed, semifield), random.Random(seed)
    first, second = number(rng, semifield), number(rng, semifield)
    found, problem = result.weighted(first, second), result.problem
    assert result.front.alpha_min <= found.alpha <= result.front.alpha_max
    assert found.beta == result.front.beta(found.alpha)
    assert found.value == first * found.alpha + second * found.beta
    merged = problem.replace(A=first * problem.A + second * problem.B, B=None)
    assert log(found.value) == pytest.approx(least_weighted(merged, (1, 0)), abs=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_one_criterion_agrees_with_a_linear_program(semifield, seed):
    problem = random_problem(seed, semifield, ratios=seed % 2, zeros=0).replace(B=None)
    result = st.derive(problem)
    assert log(result.alpha_min) == pytest.approx(least_weighted(problem, (1, 0)), abs=1e-6)
    x = result.solutions.representative
    assert is_feasible(problem, x)
    assert errors(problem, x) == (result.alpha_min, None)
