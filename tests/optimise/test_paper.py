"""The examples of Krivulin (2022), and the counts of terms for generic problems."""

from fractions import Fraction

import pytest
from problems import example

import symtrop as st

value = st.evaluate


def test_example_1():
    result = st.derive(st.Problem.generic(2))
    assert str(result.lambda_) == "a_11 + a_22 + (a_12 a_21)^(1/2)"
    assert str(result.mu) == "b_11 + b_22 + (b_12 b_21)^(1/2)"
    gamma = "h_1^-1 a_11 g_1 + h_1^-1 a_12 g_2 + h_2^-1 a_21 g_1 + h_2^-1 a_22 g_2"
    assert (str(result.gamma), str(result.delta)) == (gamma, gamma.replace("a_", "b_"))
    A, B = result.problem.A, result.problem.B
    assert result.F(1, 1) == A @ B + B @ A
    trace = value("a_11 b_11 + a_12 b_21 + a_21 b_12 + a_22 b_22")
    assert (result.G.formula, result.H.formula) == (trace / "s", trace / "t")
    assert result.front.kind == "conditional"
    assert result.front.corners is None
    assert result.front.alpha_max == result.alpha_min + trace / result.beta_min
    star = "[1, a_12/alpha + b_12/beta; a_21/alpha + b_21/beta, 1]"
    assert result.solutions.star == value(star)
    assert result.solutions.upper == value(
        "[(1/h_1 + (a_21/alpha + b_21/beta)/h_2)^-1; ((a_12/alpha + b_12/beta)/h_1 + 1/h_2)^-1]"
    )


def test_example_2():
    result = st.derive(example("two_alternatives"))
    assert (result.lambda_, result.mu, result.gamma, result.delta) == (1, 1, Fraction(4, 3), 2)
    assert result.front.kind == "segment"
    assert result.front.curve.formula == value("6/alpha")
    assert result.front.corners == ((Fraction(4, 3), Fraction(9, 2)), (3, 2))
    solutions = result.solutions
    assert solutions.generators == value("[1; alpha/2]")
    assert solutions.v_lower[0] == value("1/3 + 2/(3 alpha)")
    assert solutions.v_upper[0] == value("min(1/2, 1/alpha)")
    assert solutions.uniqueness == "scale"


def test_example_3():
    result = st.derive(example("four_alternatives"))
    assert (result.lambda_, result.mu, result.gamma, result.delta) == (2, 2, 2, 3)
    assert str(result.H.formula) == "24 t^-3 + 24^(1/3) t^(-1/3)"
    assert [(p.start, p.end) for p in result.H.pieces] == [
        (None, value("24^(1/4)")),
        (value("24^(1/4)"), None),
    ]
    assert [x.trace for x in result.mixed] == [Fraction(3, 2), 8, 24, 8, 24, 24]
    assert [x.closing for x in result.mixed] == [3, 8, None, 8, None, None]
    assert (result.front.kind, result.front.corners) == ("point", ((2, 3),))
    star = "[1, 6, 2, 4; 1/6, 1, 1/3, 2/3; 1/2, 3, 1, 2; 1/4, 3/2, 1/2, 1]"
    assert result.solutions.star == value(star)
    assert result.solutions.uniqueness == "unique"
    assert result.solutions.least == st.Matrix([1, "1/6", "1/2", "1/4"])


def test_example_3_without_its_box():
    result = st.derive(example("four_alternatives").replace(g=None, h=None))
    middle = value("24^(1/4)")
    assert result.front.corners == ((2, 3), (middle, middle), (3, 2))
    assert (result.gamma, result.delta) == (0, 0)
    assert result.at(2).representative == st.Matrix([1, "1/6", "1/2", "1/4"])
    assert result.at(3).generators == st.Matrix([1, "1/4", "1/2", "1/4"])


def test_example_3_by_the_cap_of_the_second_rating():
    cases = st.derive(example("sensitivity")).cases("theta")
    ends = [None, Fraction(1, 6), value("24^(-1/4)/2"), Fraction(1, 4), None]
    assert [case.start for case in cases] == ends[:-1]
    assert [case.end for case in cases] == ends[1:]
    assert [(c.includes_start, c.includes_end) for c in cases] == [
        (False, True),
        (False, True),
        (False, False),
        (True, False),
    ]
    assert cases[0].front.corners == ((value("1/(3 theta)"), value("1/(2 theta)")),)
    for case, pieces in zip(cases[1:3], (1, 2), strict=True):
        assert len(case.front.curve.pieces) == pieces
        assert case.front.corners[0] == (2, 3)
        assert case.front.corners[-1][1] == value("1/(2 theta)")
    unboxed = st.derive(example("four_alternatives").replace(g=None, h=None))
    assert cases[3].front == unboxed.front


@pytest.mark.parametrize(
    ("n", "reciprocal", "counts"),
    [
        (2, False, (3, 4, 5, 4, 2)),
        (3, False, (8, 33, 20, 96, 30)),
        (4, False, (24, 280, 84, 1928, 336)),
        (2, True, (1, 4, 3, 2, 2)),
        (3, True, (2, 21, 14, 54, 30)),
        (4, True, (14, 120, 74, 832, 336)),
    ],
)
def test_counts_of_terms(n, reciprocal, counts):
    r = st.derive(st.Problem.generic(n, reciprocal=reciprocal))
    formulas = (r.lambda_, r.gamma, r.alpha_min, r.G.formula, r.front.curve.formula)
    assert tuple(formula.term_count for formula in formulas) == counts
    assert r.H.formula.term_count == counts[3]


def test_counts_of_terms_past_the_literal_formulas():
    five, six = (st.derive(st.Problem.generic(n)) for n in (5, 6))
    assert (five.lambda_.term_count, five.alpha_min.term_count) == (89, 409)
    assert five.front.curve.formula.term_count == 3800
    assert (six.lambda_.term_count, six.alpha_min.term_count) == (415, 2365)
    assert five.G is None


@pytest.mark.parametrize("reciprocal", [False, True])
def test_the_shortcut_for_free_entries_agrees_with_linear_programs(reciprocal):
    result = st.derive(st.Problem.generic(4, reciprocal=reciprocal))
    for formula in (result.lambda_, result.alpha_min, result.front.curve.formula.simplify()):
        assert result.problem.region.minimal(formula.num) == formula.num
