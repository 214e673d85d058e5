from itertools import product

import numpy as np
import pytest
import z3

import symtrop as st

TOP = float("inf")


def is_satisfiable(*formulas):
    solver = z3.Solver()
    solver.add(*formulas)
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def within(x, lower, upper):
    rules = [low <= value for value, (low,) in zip(x, lower, strict=True) if low is not None]
    for value, (high,) in zip(x, upper, strict=True):
        rules += [False] if high is None else [] if high == TOP else [value <= high]
    return z3.And(rules)


def is_image(x, rows, u):
    """``x = rows @ u``, for regular vectors."""
    rules = []
    for value, row in zip(x, rows, strict=True):
        terms = [parameter + s for s, parameter in zip(row, u, strict=True) if s is not None]
        rules += [*(term <= value for term in terms), z3.Or([term == value for term in terms])]
    return z3.And(rules)


def test_residual_is_the_greatest_solution(model):
    for _ in range(20):
        m, n, k = (model.random.randint(1, 7) for _ in range(3))
        a, b = model.logs(m, n, model.random.choice([0.2, 0.7])), model.logs(m, k, 0.15)
        found = model.lower(st.residual(model.lift(a), model.lift(b)))
        for j, column in product(range(n), range(k)):
            pairs = [(a[i][j], b[i][column]) for i in range(m) if a[i][j] is not None]
            room = [-TOP if high is None else high - factor for factor, high in pairs]
            expected = min(room, default=TOP)
            assert found[j][column] == (None if expected == -TOP else expected)


def test_residual_takes_the_top():
    assert str(st.residual([[1, 2], [4, 0]], ["inf", 2])) == "[1/2; inf]"
    assert str(st.residual([["inf", 2]], [[4, "inf"]])) == "[0, inf; 2, inf]"


def test_solve_below_is_sound_and_complete(model):
    grid = [[[x], [y]] for x, y in product([None, *range(-3, 4)], repeat=2)]
    for _ in range(4):
        a, d = model.logs(3, 2, 0.5, -1, 1), model.logs(3, 1, 0.15, -1, 1)
        solved = st.solve_below(model.lift(a), model.lift(d))
        assert solved.exists
        for x in grid:
            sums = [
                model.plus(model.times([s, v]) for s, (v,) in zip(row, x, strict=True)) for row in a
            ]
            if all(model.plus([s, high]) == high for s, (high,) in zip(sums, d, strict=True)):
                assert solved.solutions.x(model.lift(x)) == model.lift(x)
            else:
                with pytest.raises(st.DomainError):
                    solved.solutions.x(model.lift(x))


@pytest.mark.parametrize("bounded", [False, True], ids=["above", "between"])
def test_the_set_is_sound_and_complete(model, bounded):
    outcomes, top = set(), st.Expression.top(model.semifield)
    for _ in range(14):
        n = model.random.randint(1, 4)
        a, c = model.logs(n, n, 0.5, -2, 1), model.logs(n, 1, 0.4, -2, 1)
        d = [[TOP] for _ in range(n)]
        if bounded:
            d = [model.random.choice([[TOP], row, row]) for row in model.logs(n, 1, 0.05, 0, 3)]
            ceiling = [top if high == TOP else model.lift(high) for (high,) in d]
            solved = st.solve_between(model.lift(a), model.lift(c), ceiling)
        else:
            solved = st.solve_above(model.lift(a), model.lift(c))
        x = z3.RealVector("x", n)
        edges = [(i, j) for i, j in product(range(n), repeat=2) if a[i][j] is not None]
        solves = z3.And(within(x, c, d), *(x[j] + a[i][j] <= x[i] for i, j in edges))
        outcomes.add(solved.exists)
        assert solved.exists == is_satisfiable(solves)
        if not solved.exists:
            assert solved.reason
            continue
        found = solved.solutions
        long = found.star, found.lower, found.upper
        short = found.generators, found.v_lower, found.v_upper
        for parts, chosen in ((long, x), (short, [x[group[0]] for group in found.classes])):
            rows, lower, upper = map(model.lower, parts)
            u = z3.RealVector("u", len(chosen))
            assert not is_satisfiable(is_image(x, rows, u), within(u, lower, upper), z3.Not(solves))
            given = z3.And(is_image(x, rows, chosen), within(chosen, lower, upper))
            assert not is_satisfiable(solves, z3.Not(given))
        sample = [value for (value,) in model.lower(found.representative)]
        at_sample = [v == value for v, value in zip(x, sample, strict=True)]
        assert is_satisfiable(solves, *at_sample)
        assert (found.uniqueness == "unique") != is_satisfiable(solves, z3.Not(z3.And(at_sample)))
    assert outcomes == {True, False}


def test_symbols_agree_with_numbers(model):
    one, outcomes = st.Expression.one(model.semifield), set()
    for _ in range(14):
        n = model.random.randint(1, 3)
        a, c = model.symbolic(n, n, 0.4, -3, 0), model.symbolic(n, 1, 0.4, -2, 0)
        d = model.symbolic(n, 1, 0, 0, 3)
        solved, greatest = st.solve_between(a, c, d), st.residual(a, d)
        for _ in range(3):
            point = model.point()
            assert greatest.subs(point) == st.residual(a.subs(point), d.subs(point))
            numbers = st.solve_between(a.subs(point), c.subs(point), d.subs(point))
            holds = all(bound.subs(point) <= one for bound in solved.conditions)
            assert numbers.exists == holds
            assert solved.exists in (None, holds)
            outcomes.add(holds)
            for part in ("star", "lower", "upper") if holds else ():
                expected = getattr(numbers.solutions, part)
                assert getattr(solved.solutions, part).subs(point) == expected
    assert outcomes == {True, False}


def test_the_generic_conditions_are_those_of_the_paper():
    a = st.Matrix.generic("a", 3)
    c, d = (st.Matrix.generic_vector(name, 3) for name in "cd")
    cycles, box = st.solve_between(a, c, d).conditions
    assert cycles == a.star_bound()
    assert box == (d.conjugate() @ a.star() @ c)[0]


def test_assumptions_settle_existence():
    matrix = [[0, "a"], ["b", 0]]
    verdicts = [
        st.solve_above(matrix, assume=st.assume(text)).exists
        for text in ("a <= 1/b", "a <= 1", "a b > 1")
    ]
    assert verdicts == [True, None, False]
    tight = st.solve_above(matrix, assume=st.assume("a b = 1")).solutions
    assert (tight.uniqueness, tight.generators.shape) == ("scale", (2, 1))


def test_arrays_and_strings():
    found = st.solve_below(np.array([[1, 2], [4, 1]]), ["1/3", 2], semifield="max-plus")
    assert found.solutions.greatest == st.Matrix(["-2", "-5/3"], "max-plus")


def test_an_operand_is_named_in_its_error():
    with pytest.raises(st.InputError, match=r"d, entry \(2, 1\)"):
        st.solve_below([[1], [1]], [1, "?"])
    with pytest.raises(st.IncompatibleError, match="semifields"):
        st.residual(st.Matrix([1], "max-plus"), st.Matrix([1], "min-plus"))
