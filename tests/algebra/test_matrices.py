"""Matrices, against their definitions written out entry by entry."""

import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from problems import log, number, random_matrix

import symtrop as st


def literal_radius(A):
    powers = enumerate(A.powers(A.shape[0]), start=1)
    return st.Expression.sum((P.trace() ** Fraction(1, k) for k, P in powers), A.semifield)


def literal_star(A):
    return sum(A.powers(A.shape[0] - 1), st.Matrix.identity(A.shape[0], A.semifield))


@pytest.mark.parametrize("seed", range(12))
def test_numeric_operations_follow_their_definitions(semifield, seed):
    rng = random.Random(seed)
    n, zeros = rng.randint(1, 8), rng.choice([0, 0.5, 0.8])
    A, B = (random_matrix(rng, n, semifield, zeros) for _ in "AB")
    first, second = (np.array([list(map(log, row)) for row in M.rows]) for M in (A, B))
    expected = (first[:, :, None] + second[None]).max(axis=1)
    assert [log(x) for x in (A @ B).entries] == pytest.approx(list(expected.ravel()))
    assert list(A.powers(5))[-1] == A**5
    radius = A.spectral_radius()
    assert radius == literal_radius(A)
    scaled = A if radius.is_zero else A / radius
    assert scaled.star() == literal_star(scaled)


@pytest.mark.parametrize("seed", range(6))
def test_symbolic_operations_follow_their_definitions(semifield, seed):
    rng = random.Random(seed)
    a, b = st.symbols("a b", semifield)
    choices = [a, b, a**-1, a * b + number(rng, semifield), st.Expression.zero(semifield)]
    A = st.Matrix([rng.choices(choices, k=3), rng.choices(choices, k=3), [a / (a + b), b, b]])
    assert A.spectral_radius() == literal_radius(A)
    values = {"a": number(rng, semifield), "b": number(rng, semifield)}
    scale = A.subs(values).spectral_radius()
    assert (A / scale / "c").star().subs(values | {"c": "one"}) == literal_star(
        A.subs(values) / scale
    )


def test_a_large_matrix_with_few_symbols():
    rows = [list(row) for row in random_matrix(random.Random(0), 14, st.Semifield.MAX_TIMES).rows]
    rows[0][1] = "y"
    radius = st.Matrix(rows).spectral_radius()
    for y in (1, 20, 5000):
        assert radius.subs(y=y) == st.Matrix(rows).subs(y=y).spectral_radius()


def test_the_zeroth_power_is_the_identity():
    A = st.Matrix([["-inf", 2], [-2, "-inf"]], "max-plus")
    assert st.Matrix([[0, "-inf"], ["-inf", 0]], "max-plus") == A**0
    assert st.Matrix([[-4, "-inf"], ["-inf", 4]], "max-plus") == A.T @ A


def test_every_kind_of_input_gives_the_same_matrix():
    expected = st.Matrix([[1, Fraction(1, 4)], [0, 3]])
    forms = [[["1", "1/4"], ["0", "3"]], np.array([[1, 0.25], [0, 3]]), expected.to_sympy()]
    assert {st.Matrix(form) for form in forms} == {expected, pickle.loads(pickle.dumps(expected))}
    assert st.Matrix(np.array([1, 2])) == st.Matrix([[1], [2]])
    assert st.Matrix(sympy.Matrix([[sympy.Max("a", 2)]]))[0, 0] == st.evaluate("a + 2")
    assert np.float64(2) * expected == expected * 2


def test_entries_are_named_by_their_indices():
    assert str(st.Matrix.generic("a", 2, structure="reciprocal")) == "[1, a_12; a_12^-1, 1]"
    assert str(st.Matrix.generic("a", 10)[0, 9]) == "a_1_10"
    assert str(st.Matrix([1, 0, "a"]).conjugate()) == "[1, 0, a^-1]"


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: st.Matrix([]), "at least one entry"),
        (lambda: st.Matrix([[1, 2], [3]]), "row 2 has 1 entry, but row 1 has 2"),
        (lambda: st.Matrix([[1, 2], [3, -4]]), r"entry \(2, 2\): -4 is negative"),
        (lambda: st.Matrix([1, 2]) @ st.Matrix([1, 2]), "a 2x1 matrix by a 2x1 matrix"),
        (lambda: st.Matrix([1, 2]) + st.Matrix([[1, 2]]), "add a 2x1 matrix and a 1x2 matrix"),
        (lambda: st.Matrix([1, 2]).trace(), "needs a square matrix"),
        (lambda: st.Matrix([1]) + st.Matrix([1], "min-plus"), "cannot mix the semifields"),
        (lambda: st.Matrix([[1]]) ** -1, "whole powers from 0 up"),
        (
            lambda: st.Matrix([[0, 2, 0], [0, 0, 3], ["1/5", 0, 0]]).star(),
            "1 -> 2 -> 3 -> 1 has weight 6/5",
        ),
        (lambda: st.Matrix([["a", 2], [1, 0]]).star(), "1 -> 2 -> 1 has weight 2"),
        (lambda: st.Matrix([[1, 2], [-2, -3]], "max-plus").star(), "1 -> 1 has weight 1"),
    ],
)
def test_bad_matrices_are_refused(action, message):
    with pytest.raises(st.InputError, match=message):
        action()
