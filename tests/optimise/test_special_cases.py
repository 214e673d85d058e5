"""What the theorem leaves out, what assumptions settle, and problems that are refused."""

import pickle

import numpy as np
import pytest
import sympy
from problems import errors, example

import symtrop as st

value = st.evaluate
UP, DOWN, FULL = [[0, 2], [0, 0]], [[0, 0], [3, 0]], [[1, 1], [3, 1]]


def derived(text):
    return st.derive(st.parse_problem(text))


def test_one_alternative():
    result = st.derive(st.Problem.generic(1))
    assert (result.front.kind, result.front.corners) == ("point", (st.symbols("a_11 b_11"),))
    assert (result.gamma, result.G.formula, result.G.pieces) == (0, 0, ())
    assert result.solutions.upper == st.Matrix(["h_1"])


@pytest.mark.parametrize("symbolic", [False, True])
@pytest.mark.parametrize(
    ("A", "B", "kind", "ends"),
    [
        (UP, FULL, "open", ("0", "2 sqrt")),
        (FULL, UP, "open", ("sqrt", "inf")),
        (UP, DOWN, "open", ("0", "inf")),
        (UP, UP, "empty", ("0", "0")),
        (UP, [[1, 1], [0, 1]], "empty", ("0", "0")),
    ],
)
def test_nilpotent_matrices(A, B, kind, ends, symbolic):
    problem = st.Problem(A, B, h=["cap", 1] if symbolic else None)
    front = st.derive(problem).front
    assert front.kind == kind
    assert (front.alpha_min, front.alpha_max) == tuple(
        value(end.replace("sqrt", "3^(1/2)")) for end in ends
    )


def test_solutions_on_an_open_front_attain_their_pair():
    result = st.derive(st.Problem(UP, DOWN))
    assert result.front.curve.formula == value("6/alpha")
    assert result.solutions.generators == value("[1; alpha/2]")
    assert errors(result.problem, result.at(100).representative) == (100, value("3/50"))
    with pytest.raises(st.DomainError, match="not on the front"):
        result.at(0)


def test_a_box_gives_a_nilpotent_matrix_a_least_error():
    assert st.derive(st.Problem(UP, UP, [0, 1], [4, "inf"])).front.corners == ((0.5, 0.5),)


def test_a_symbol_with_positive_exponents_may_be_set_to_zero():
    result = st.derive(st.Problem.generic(2))
    assert result.gamma.subs(g_2=0) == result.subs(g_2=0).gamma
    assert result.gamma.subs(h_1="inf") == result.subs(h_1="inf").gamma
    with pytest.raises(st.DomainError, match="h_1 has a negative exponent"):
        result.gamma.subs(h_1=0)


RECIPROCAL = "A = [1, a; 1/a, 1]\nB = [1, b; 1/b, 1]\n"


@pytest.mark.parametrize(
    ("assumption", "kind", "curve"),
    [
        ("", "conditional", "(a/b + b/a)/alpha"),
        ("assume a >= b", "conditional", "a/b/alpha"),
        ("assume a > b", "segment", "a/b/alpha"),
        ("assume a = b", "point", None),
        ("assume a >= 2 b or b >= 2 a", "segment", "(a/b + b/a)/alpha"),
    ],
)
def test_assumptions_settle_point_or_segment(assumption, kind, curve):
    front = derived(RECIPROCAL + assumption).front
    assert front.kind == kind
    assert curve is None or front.curve.formula == value(curve)


def test_a_symbolic_segment_has_explicit_solutions():
    result = derived(RECIPROCAL + "assume a > b")
    assert result.front.corners == ((1, value("a/b")), (value("a/b"), 1))
    assert result.solutions.uniqueness == "scale"


def test_assumptions_shorten_the_radius():
    result = derived("matrix A, B : 2 x 2\nassume a_11 >= a_22 and a_11^2 >= a_12 a_21")
    assert str(result.lambda_) == "a_11"


def test_cases_keep_to_the_allowed_values_and_single_out_a_point():
    cases = derived("A = [1, y; 1/y, 1]\nB = [1, 2; 1/2, 1]\nassume 1 < y <= 5").cases("y")
    assert [(c.start, c.end, c.includes_start, c.includes_end, c.front.kind) for c in cases] == [
        (1, 2, False, False, "segment"),
        (2, 2, True, True, "point"),
        (2, 5, False, True, "segment"),
    ]


def test_a_consistent_matrix_has_radius_one_and_its_own_ratings():
    result = st.derive(st.Problem([[f"{i}/{j}" for j in range(1, 13)] for i in range(1, 13)]))
    assert (result.alpha_min, result.solutions.uniqueness) == (1, "scale")
    assert result.solutions.generators == st.Matrix(range(1, 13))


def test_differences_far_below_floating_point_decide_the_front():
    tiny = "1." + "0" * 40 + "1"
    assert derived("A = [1, 1; 1, 1]\nB = [1, 1; 1, 1]").front.kind == "point"
    front = derived(f"A = [1, {tiny}; 1/{tiny}, 1]\nB = [1, 1; 1, 1]").front
    assert front.corners == ((1, value(tiny)), (value(tiny), 1))


def test_other_methods_agree_with_numpy_and_never_beat_the_front():
    problem = example("four_alternatives")
    ahp, mean = st.derive(problem).compare((3, 1))
    A, B = (np.array([list(map(float, row)) for row in M.rows]) for M in (problem.A, problem.B))
    first, second = (np.linalg.matrix_power(M / 5, 200).sum(axis=1) for M in (A, B))
    assert ahp.ratings == pytest.approx(0.75 * first / first.sum() + 0.25 * second / second.sum())
    x = A.prod(axis=1) ** (3 / 16) * B.prod(axis=1) ** (1 / 16)
    assert mean.ratings == pytest.approx(x / x.sum())
    assert mean.alpha == pytest.approx(max(A[i, j] * x[j] / x[i] for i, j in np.ndindex(4, 4)))
    assert (ahp.fits_box, mean.fits_box) == (False, False)
    free = st.derive(problem.replace(g=None, h=None))
    assert all(
        x.fits_box and x.beta >= float(free.front.beta(x.alpha)) - 1e-9 for x in free.compare()
    )


def test_a_tie_with_the_box_is_not_called_either_way():
    problem = st.Problem([[1, 3], ["1/3", 1]], None, [3, 1], [3, 1])
    assert [method.fits_box for method in st.derive(problem).compare()] == [None, None]


def test_a_function_converts_to_piecewise(semifield):
    result = st.derive(st.Problem.generic(3, box=False, semifield=semifield))
    values = {name: 1 + (7 * i) % 5 for i, name in enumerate(sorted(result.problem.symbols))}
    for s in (sympy.Rational(1, 9), 2, 30):
        here = {sympy.Symbol(k): sympy.S(v) for k, v in (values | {"s": s}).items()}
        expected = float(result.G(s).subs(values))
        assert float(result.G.to_sympy(piecewise=True).xreplace(here)) == pytest.approx(expected)
        assert float(result.G.to_sympy().xreplace(here)) == pytest.approx(expected)


def test_results_pickle_and_cannot_be_changed():
    result = st.derive(st.Problem.generic(3))
    assert result.front.alpha_max.definitions
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.problem, copy.G.formula) == (result.problem, result.G.formula)
    assert str(copy.front) == str(result.front)
    with pytest.raises(AttributeError):
        result.problem.A = None
    with pytest.raises(AttributeError):
        result.lambda_ = None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A = [1, 2;\n 3]", "line 2: ragged rows: row 2 has 1 entry, but row 1 has 2"),
        ("A = [1, 2; 3, 4]\nB = [1]", "line 2: sizes differ: A is 2x2, but B is 1x1"),
        ("A = [1, 2]", "line 1: A must be square"),
        ("A = [1, 2; 3, 4]\ng = [1; 2; 3]", "line 2: sizes differ: A is 2x2, so g needs 2"),
        ("A = [1, 2; 3, 4]\ng = [1; 3]\nh = [1; 2]", "line 2: g > h at index 2"),
        ("A = [1, 2; 3, 4]\nh = [1; 0]", "line 2: h_2 is 0, the zero of max-times"),
        ("A = [1, 2; 3, 4]\nB = [0, 0; 0, 0]", "line 2: B is the zero matrix"),
        ("A = [1, 2;\n -3, 4]", r"line 2: entry \(2, 1\): -3 is negative"),
        ("A = [1, inf; 3, 4]", r"entry \(1, 2\) of A is inf"),
        ("semifield max-plus\nsemifield min-plus\nA = 1", "line 2: cannot mix the semifields"),
        ("A = [1, t; 3, 4]", "the symbol t has its own meaning"),
        ("A = [1, p; 3, 4]\np = 2", "line 2: `p` is already a symbol, since line 1"),
        ("A = [1, b; 3, 4]; assume b <= alpha", "the symbol alpha has its own meaning"),
        ("B = [1, 2; 3, 4]", "must define the matrix A"),
        ("A = [1, 2; 3, 4]\nC = [0, 2; 1, 0]", "line 2: .* the cycle 1 -> 2 -> 1 has weight 2"),
        ("A = [1, 2; 3, 4]\nC = [0, 2; 0, 0]\ng = [0; 1]\nh = [1; 1]", "h_1 -> 1 -> 2 -> g_2"),
        ("A = [1, a; 3, 4]\nassume a < 1\nassume a > 2", "line 3: the assumptions contradict"),
        ("A = [1, 2; 3, 4]\ng = [a; 1/a]\nh = [1/2; 1/2]", "no values of the symbols"),
    ],
)
def test_a_bad_problem_names_the_place_and_the_cause(text, message):
    with pytest.raises(st.InputError, match=message):
        st.parse_problem(text)


def test_values_must_keep_to_the_assumptions():
    with pytest.raises(st.DomainError, match="break the assumptions"):
        derived(RECIPROCAL + "assume a > b").subs(a=1, b=2)
    with pytest.raises(st.InputError, match="c is not a symbol of the problem"):
        derived(RECIPROCAL).subs(c=1)


@pytest.mark.parametrize("n", [8, 9, 10, 20])
def test_a_large_sparse_problem_with_few_symbols_is_minimal(n):
    rows = [[0] * n for _ in range(n)]
    rows[0][1], rows[1][0], rows[1][2], rows[2][1] = "abcd"
    result = st.derive(st.Problem(rows))
    assert str(result.alpha_min) == str(result.lambda_) == "(a b)^(1/2) + (c d)^(1/2)"
    assert str(result.solutions.star[0, 2]) == "a c alpha^-2"


def test_a_star_in_a_problem_keeps_its_condition():
    problem = st.parse_problem("A = [1, y; 2, 1]^*")
    assert "assumed to exist" in problem.notes[0]
    with pytest.raises(st.DomainError, match="break the assumptions"):
        problem.subs(y=5)
    with pytest.raises(st.DomainError, match="exists for no allowed values"):
        st.parse_problem("A = [y, 1; 1, 4/y]^*")


def test_a_point_that_no_values_put_on_the_front_is_refused():
    result = derived(
        "matrix A, B : 2 x 2; vector g, h : 2; J = [1, 1; 1, 1]\n"
        "assume J <= A <= 2 J and J <= B <= 2 J and g <= [1; 1] <= h"
    )
    assert result.at(2).alpha == 2
    for alpha in ("1/2", 1000):
        with pytest.raises(st.DomainError, match="not on the front"):
            result.at(alpha)


def test_the_ends_of_a_symbolic_front_keep_their_named_parts():
    result = st.derive(st.Problem.generic(2))
    assert str(result.at("min").beta) == "beta_min + alpha_min^-1 f1"
    assert result.at("max").beta == result.beta_min
    assert str(result.weighted(2, 1).alpha) == "min(alpha_max, (1/2) tau)"


def test_symbolic_ratio_constraints_state_their_condition():
    result = derived("A = [1, 2; 1/2, 1]; C = [0, c; d, 0]")
    assert "The constraints can be met only if c d <= 1." in result.notes()
    assert "only if c d ≤ 1" in result.to_text(detail="brief", width=200)


@pytest.mark.parametrize("slip", ["b = [1, 3; 1/3, 1]", "H = [1; 1]", "vector G : 2"])
def test_a_name_that_takes_no_part_gets_a_note(slip):
    (note,) = st.parse_problem(f"y = 2; A = [1, y; 1/y, 1]\n{slip}").notes
    assert "line 2" in note
    assert "is never used; did you mean" in note


def test_floats_that_stand_for_simple_fractions_give_the_exact_answer():
    result = st.derive(st.Problem(np.array([[1, 3, 6], [1 / 3, 1, 2], [1 / 6, 1 / 2, 1]])))
    assert (result.alpha_min, result.solutions.uniqueness) == (1, "scale")


def test_a_zero_may_meet_the_assumptions_in_one_of_their_cases():
    problem = st.parse_problem("A = [a, 1; 1, b]; assume 1 <= a + b")
    assert st.Matrix([[0, 1], [1, 2]]) == problem.subs(a=0, b=2).A
