"""Stated problems: known closed forms, reference values, and what is refused."""

import json
import pickle
from fractions import Fraction

import pytest
from problems import EXAMPLES, example

import symtrop as st
from symtrop import limits


def derive(text, field=None):
    return st.derive(st.parse_problem(text, semifield=field))


def value(text, field=None):
    return st.evaluate(text, field or "max-times")


def point(*texts):
    return tuple(map(value, texts))


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_quadratic_form_with_linear_terms(n, semifield):
    data = f"size n = {n}; matrix A : n x n; vector p, q : n; scalar r; "
    result = derive(data + "unknown x : n; minimise x^- A x + x^- p + q^- x + r", semifield)
    theta = "rho(A) + sum(m = 0..n-1, (q^- A^m p)^(1/(m+2))) + r"
    least = value(data + theta, semifield)
    assert result.minima == (least,)
    assert len(result.minima[0].num) == least.term_count
    found, data = result.solutions, data + "scalar alpha; S = (A / alpha)^*; "
    known = st.assume(data + "assume rho(A) <= alpha", semifield)
    for ours, text in ((found.star, "S"), (found.lower, "p / alpha")):
        theirs = value(data + text, semifield)
        for x, y in ours.paired(st.Matrix([[theirs]]) if n == 1 else theirs, "compare"):
            assert x.at_most(y, known) and y.at_most(x, known)
    values = {name: st.scalar(i + 2, semifield) for i, name in enumerate(sorted(least.symbols))}
    values["alpha"] = least.subs(values)
    upper = value(data + "alpha (q^- S)^-", semifield).subs(values)
    assert found.upper.subs(values) == ([upper] if n == 1 else upper)


@pytest.mark.parametrize("n", [2, 3])
def test_location_in_a_box(n, semifield):
    data = f"size n = {n}; vector p, q, g, h : n; "
    problem = "unknown x : n; minimise x^- p + q^- x; subject to g <= x <= h"
    result = derive(data + problem, semifield)
    assert result.minima == (value(data + "(q^- p)^(1/2) + q^- g + h^- p", semifield),)
    assert set(result.conditions) == {
        value(data + f"g_{i} / h_{i}", semifield) for i in range(1, n + 1)
    }
    found, data = result.solutions, data + "scalar alpha; "
    assert found.star == st.Matrix.identity(n, semifield)
    assert found.lower == value(data + "g + p / alpha", semifield)
    assert found.upper == value(data + "(h^- + q^- / alpha)^-", semifield)


@pytest.mark.parametrize("n", [2, 3])
def test_the_span_seminorm(n, semifield):
    data = f"size n = {n}; vector p, q : n; "
    result = derive(data + "unknown x : n; minimise (q^- x) (x^- p)", semifield)
    assert result.minima == (value(data + "q^- p", semifield),)
    star = value(data + "I + p q^- / (q^- p)", semifield)
    assert result.solutions.star.subs(alpha=result.minima[0]) == star


@pytest.mark.parametrize("shape", ["2 x 2", "2 x 3"])
def test_rank_one_approximation(shape, semifield):
    data = f"matrix A : {shape}; "
    unknowns = f"unknown x : {shape[0]}; unknown y : {shape[-1]}; "
    result = derive(data + unknowns + "minimise x^- A y + y^- A^- x", semifield)
    assert result.minima == (value(data + "rho(A A^-)^(1/2)", semifield),)
    assert result.problem.unknowns[:3] == ("x_1", "x_2", "y_1")


def test_the_schedule():
    result = st.derive(example("schedule"))
    assert result.minima == (value("max(4, 1 * w)", "max-plus"),)
    assert result.conditions == (value("w / 6", "max-plus"),)
    assert result.subs(w=5).solutions.greatest == st.Matrix([1, 3, 0], "max-plus")
    assert [(case.end, case.front.alpha_min) for case in result.cases("w")] == [
        (3, 4),
        (6, value("1 * w", "max-plus")),
    ]
    with pytest.raises(st.DomainError, match=r"contradict each other: around the cycle 0 -> x_"):
        result.subs(w=7)


def test_three_criteria():
    result = st.derive(example("three_criteria"))
    assert result.corners == (
        point("(3/2)^(1/3)", "18^(1/3)", "144^(1/3)"),
        point("9/4", "4/3", "8/3"),
        point("16^(1/3)", "2^(1/3)", "16^(1/3)"),
        point("8/3", "4/3", "9/4"),
        point("96^(1/3)", "(16/3)^(1/3)", "(9/4)^(1/3)"),
        point("144^(1/3)", "12^(1/3)", "(3/2)^(1/3)"),
    )
    assert result.choose("lexicographic").errors == result.corners[0]
    assert result.choose("max-ordering").value == value("6^(1/2)")
    best = result.choose("lexicographic-max-ordering")
    assert best.errors == point("6^(1/2)", "4/3", "6^(1/2)")
    boxed = st.derive(result.problem.bounded([1, "1/2", "1/2"], [1, 1, 1]))
    assert (boxed.front.kind, boxed.corners) == ("point", ((3, 2, 2),))


def test_max_ordering_is_the_problem_of_the_weighted_sum():
    result, weights = st.derive(example("three_criteria")), [3, 1, 2]
    first, second, third = (w * x for w, x in zip(weights, result.problem.matrices, strict=True))
    single = st.derive(st.Problem(first + second + third))
    choice = result.choose("max-ordering", weights)
    assert (choice.value, result.at(choice).star) == (single.alpha_min, single.solutions.star)


def test_the_papers_problem_keeps_its_output_when_it_is_stated():
    text = (EXAMPLES / "four_alternatives.trop").read_text()
    stated = text + "unknown x : 4\nminimise x^- A x, x^- B x\nsubject to g <= x <= h"
    assert derive(stated).to_latex() == derive(text).to_latex()


@pytest.mark.parametrize("n", [2, 3])
def test_the_general_method_gives_the_papers_results(n):
    data = f"size n = {n}; matrix A, B : n x n; vector g, h : n; unknown y : n; "
    general = derive(data + "minimise y^- A y, y^- B y; subject to g <= y <= h")
    paper = st.derive(st.Problem.generic(n))
    assert isinstance(general, st.StatedResult)
    assert (general.minima, general.sides) == (paper.minima, paper.sides)
    assert general.front.curve.formula == paper.front.curve.formula
    assert general.conditions == paper.conditions


def test_the_papers_letters_mean_nothing_special():
    result = derive("A = [0, 3; 0, 0]; g = 5; B = [1, 2; 1, 1]; unknown x : 2; minimise x^- B x")
    assert result.minima == (value("2^(1/2)"),)
    assert sum("is never used" in note for note in result.notes()) == 2


@pytest.mark.parametrize(
    ("problem", "least"),
    [
        ("unknown x; minimise x^2 + 8 / x", "4"),
        ("unknown x, y; minimise (x / y)^(1/2) + 8 y / x", "2"),
        ("A = [1, 4; 1, 1]; unknown x : 2; minimise (x^- A x) (x^- A x)", "4"),
        ("unknown x, y; minimise x^2 + y^2 + x y + 1 / x + 1 / y", "1"),
        ("unknown x, y; minimise x + 4 / y; subject to x = 4 y", "4"),
        ("unknown x, y; minimise 1 / x; subject to x <= min(3, y) and y <= 2", "1/2"),
        (
            "unknown x : 3; minimise x_1; subject to all(i = 1..2, 2 x[i+1] <= x[i]) and 1 <= x_3",
            "4",
        ),
        ("f(u) = u + 9 / u; unknown x; far = f(x); minimise far", "3"),
    ],
)
def test_forms_within_the_class(problem, least):
    result = derive(problem)
    assert result.minima == (value(least),)
    assert r"\end{document}" in result.to_latex()


def test_a_sum_of_symbols_that_is_divided_by_gets_a_name():
    result = derive("unknown x; minimise c / x; subject to x <= a + b")
    assert result.minima[0].subs(result.problem.divisors) == value("c / (a + b)")
    assert json.loads(result.to_json())["definitions"]["d1"]["text"] == "a + b"
    assert result.subs(a=2, b=4, c=1).minima == (Fraction(1, 4),)


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("minimise x^- d + (A x)^- d", r"line 5: `\(A x\)\^- d` is outside the class.*divides by"),
        ("minimise x^- A x\nsubject to x <= A x", r"line 6: `x <= A x` is outside.*in entry 1"),
        ("minimise x^- A x\nsubject to A x = x", r"`A x = x` is outside"),
        ("minimise x^- A x + x^T d x_1", r"`x\^T d x_1` is outside.*a term in x_1 x_2"),
        ("minimise x_1^2 / x_2", r"a term in x_2\^-1 x_1\^2"),
        ("minimise min(x_1, x_2)", r"`min\(x_1, x_2\)` is outside"),
        ("minimise x_1\nsubject to d < x", r"`d < x` is outside"),
        ("minimise x_1\nsubject to 1 <= x_1 or 1 <= x_2", "cannot use `or`"),
        ("minimise A x", "must be a scalar, but `A x` is 2x1"),
        ("minimise 0 x_1", "nothing to minimise"),
        ("subject to d <= x", "nothing to minimise"),
        ("assume x_1 <= 2\nminimise x_1", "line 5: an assumption is about the data"),
        ("minimise x_1\nsubject to x <= [1; 0]", r"cannot hold: in entry 2"),
        (
            "minimise x_1\nsubject to 2 x_1 <= x_2 <= x_1",
            r"cycle x_1 -> x_2 -> x_1 they need 2 <= 1",
        ),
        ("minimise alpha x_1 + 1 / x_1", "the symbol alpha has its own meaning"),
        ("minimise d^- (x x^- / 2)^* x x_1", "outside the class"),
    ],
)
def test_what_is_refused_is_named(statements, message):
    with pytest.raises(st.InputError, match=message):
        derive(f"# Data\nA = [1/4, 1/2; 1/3, 1/4]\nd = [1; 2]\nunknown x : 2\n{statements}")


def test_conditions_are_complete_and_none_follows_from_the_others():
    start = "unknown x, y; minimise x + 1 / x; subject to "
    result = derive(start + "a x <= y <= x / b and a <= 1 and b <= 1 and a^3 <= 8")
    assert result.conditions == point("a", "b")
    with pytest.raises(st.DomainError, match="no values of the symbols"):
        derive(start + "2 a x <= y <= a x")


@pytest.mark.parametrize("name", ["schedule", "three_criteria"])
def test_a_result_that_has_been_used_can_be_pickled(name):
    result = st.derive(example(name))
    text = result.to_text()
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.problem, copy.to_text()) == (result.problem, text)


def test_a_problem_needs_unknowns():
    with pytest.raises(st.InputError, match="must name its unknowns"):
        derive("minimise a + 1 / a")


def test_a_least_value_that_is_not_attained():
    result = derive("unknown x; minimise x")
    assert (result.front.kind, result.solutions) == ("empty", None)
    assert derive("unknown x, y; minimise x, y / x, 1 / y").front.kind == "open"
    assert derive("unknown x; minimise x + 1 / x, 2 / x, 3 x").front.kind == "open"
    assert derive("unknown x, y; minimise x + 1 / x, x, y").front.kind == "empty"


def test_a_point_off_the_front_is_refused_with_its_cause():
    result = st.derive(example("three_criteria"))
    with pytest.raises(st.DomainError, match=r"not feasible, since alpha_1 alpha_3 >= 6"):
        result.at(2, 2, 2)
    with pytest.raises(st.DomainError, match=r"alpha_2 can be improved to 4/3"):
        result.at("8/3", 2, "9/4")
    with pytest.raises(st.InputError, match="three values"):
        result.at(2)


def test_past_the_limit_on_corners_the_minima_and_the_choice_remain(monkeypatch):
    whole = json.loads(st.derive(example("three_criteria")).to_json(principle="lexicographic"))
    monkeypatch.setattr(limits, "CORNERS", 3)
    result = st.derive(example("three_criteria"))
    data = json.loads(result.to_json(principle="lexicographic"))
    assert [data["front"][key] for key in ("corners", "sides", "faces")] == [None] * 3
    assert all(data[key] == whole[key] for key in ("minima", "choice", "solutions"))
    assert "limit of 3 corners" in " ".join(data["notes"])
    assert "too many corners" in result.to_latex(weights=[1, 2, 3])


def test_weights_from_a_table_with_several_optimal_ratings():
    table = [[1, 4, 1, 1], ["1/4", 1, 4, 1], [1, "1/4", 1, 1], [1, 1, 1, 1]]
    result = st.derive(st.StatedProblem.generic(2, 4, reciprocal=True))
    found, star = result.weights_from(table), st.derive(st.Problem(table)).solutions.star
    assert st.Matrix(found.weights) == (st.Matrix([[1] * 4]) @ star).conjugate()
    assert "several optimal ratings" in " ".join(result.notes(weights_from=table))


def test_the_consistency_ratio():
    """The eigenvalue of a 3x3 matrix is 1 + c + 1/c, with c^3 = a_12 a_23 / a_13."""
    (found,) = st.derive(st.Problem([[1, 7, 3], ["1/7", 1, "1/3"], ["1/3", 3, 1]])).consistency()
    c = (7 / 9) ** (1 / 3)
    assert found.ratio == pytest.approx((c + 1 / c - 2) / 2 / 0.58)
    assert st.derive(st.Problem([[1, 2], [2, 1]])).consistency()[0].ratio is None
