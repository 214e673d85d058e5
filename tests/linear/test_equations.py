"""``solve`` against a search through all small vectors."""

from itertools import product

import pytest

import symtrop as st


def is_described(solved, greatest, vector):
    pairs = zip(vector, greatest, strict=True)
    is_below = all(x is None or (top is not None and x <= top) for x, top in pairs)
    return is_below and all(any(vector[j] == greatest[j] for j in row) for row in solved.covers)


def test_the_solutions_are_all_that_a_search_finds(model):
    vectors = list(product([None, *range(-3, 4)], repeat=3))
    outcomes = set()
    for _ in range(30):
        height = model.random.randint(1, 4)
        A, b = model.logs(height, 3, 0.35, -1, 1), model.logs(height, 1, 0.15, -1, 1)
        found = [
            x
            for x in vectors
            if [[model.plus(map(model.times, zip(row, x, strict=True)))] for row in A] == b
        ]
        solved = st.solve(model.lift(A), model.lift(b))
        assert (solved.exists, solved.is_unique) == (bool(found), len(found) == 1)
        outcomes.add(min(len(found), 2))
        if found:
            (greatest,) = model.lower(solved.solution.T)
            assert [x for x in vectors if is_described(solved, greatest, x)] == found
    assert outcomes >= {0, 2}


def test_conditions_hold_just_where_the_numbers_have_a_solution(model):
    one, outcomes = st.Expression.one(model.semifield), set()
    for _ in range(20):
        A, b = model.symbolic(3, 3, 0.3, -1, 1), model.symbolic(3, 1, 0.1, -1, 1)
        solved = st.solve(A, b)
        outcomes.add(solved.exists)
        for point in (model.point() for _ in range(4)):
            numeric = solved.subs(point)
            is_met = all(any(x.subs(point) <= one for x in row) for row in solved.alternatives)
            assert is_met == all(x.subs(point) <= one for x in solved.conditions)
            assert numeric.exists == (is_met and solved.exists is not False)
            assert numeric.greatest == solved.greatest.subs(point)
            assert solved.covers in (None, numeric.covers)
    assert outcomes >= {None, False}


def test_conditions_that_always_or_never_hold_are_settled():
    assert st.solve([[1, "a"], ["a", 1]], [1, 1]).exists is True
    assert st.solve([1, "a", 2], [1, 1, "a"]).exists is False
    assert st.solve([1, 2], [3, "b"]).exists is None
    assert st.solve([1, 2], [3, "b"], assume=st.assume("b = 6")).is_unique
    assert st.solve([1, 2], [3, "b"], assume=st.assume("b < 6")).exists is False


def test_operands_are_checked():
    with pytest.raises(st.IncompatibleError, match="b must be a 2x1 column, not 2x2"):
        st.solve([[1, 2], [3, 4]], [[1, 2], [3, 4]])
    with pytest.raises(st.DomainError, match=r"entry \(2, 1\) of b is inf"):
        st.solve([1, 2], [1, "inf"])
