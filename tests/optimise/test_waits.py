"""Optional parts within their budget, stars that are found on demand, and refusals."""

import json
import pickle
import random
from fractions import Fraction
from pathlib import Path

import pytest

import symtrop as st
from symtrop import limits, work
from symtrop.errors import UndecidedError
from symtrop.optimise import literal, stars
from symtrop.optimise.point_star import PointStar
from symtrop.optimise.polyhedron.outline import Outline
from symtrop.solvers.highs import Proposal, Proposer

A = "A = [1, a, 2; 1/a, 1, 3; 1/2, 1/3, 1]"
B = "B = [1, 1/4, 5; 4, 1, 1/2; 1/5, 2, 1]"
PROBLEMS = {
    "paper": f"{A}; {B}; g = [1; 1/9; 1/9]; h = [1; 9; 9]",
    "one criterion": f"{A}; g = [1; 1/9; 1/9]; h = [1; 9; 9]",
    "stated": f"{A}; {B}; unknown y : 3; minimise y^- A y, y^- B y; subject to y[1] <= 9 y[2]",
    "three": f"{A}; {B}; unknown y : 3; minimise y^- A y, y^- B y, y^- B^T y",
}
STAR_NOTE = "The star is left in matrix form"


def derived(name):
    return st.derive(st.parse_problem(PROBLEMS[name]))


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize("extras", [{}, {"cases": "a"}, {"principle": "max-ordering"}])
def test_the_rest_stands_without_the_optional_parts(name, extras, monkeypatch):
    whole = json.loads(derived(name).to_json(**extras))
    assert whole["solutions"]["star"] and not any("budget" in x for x in whole["notes"])
    monkeypatch.setattr(limits, "OPTIONAL_STEPS", 0)
    result = derived(name)
    short = json.loads(result.to_json(**extras))
    for key in ("front", "minima", "lambda", "cases", "choice"):
        assert short.get(key) == whole.get(key)
    assert short["solutions"]["star"] is short["gamma"] is short["G"] is None
    assert any(note.startswith(STAR_NOTE) for note in short["notes"])
    assert "The star matrix" in result.to_text(detail="full", **extras)
    assert r"^{\ast}" in result.to_latex(**extras)


@pytest.mark.parametrize("steps", [0, 30, 300, 1_000, 3_000])
@pytest.mark.parametrize("at", [None, "min", 3, (3, 4)])
def test_output_does_not_depend_on_what_was_read_before(steps, at, monkeypatch):
    expected = derived("paper")
    monkeypatch.setattr(limits, "OPTIONAL_STEPS", steps)
    fresh, used = derived("paper"), derived("paper")
    assert (used.gamma, used.G.formula) == (expected.gamma, expected.G.formula)
    assert used.solutions.generators == expected.solutions.generators
    assert used.to_latex(at=at) and used.to_json(at=at) == fresh.to_json(at=at)
    assert used.to_text(at=at) == fresh.to_text(at=at)
    assert fresh.solutions.star == expected.solutions.star and fresh.H is not None
    assert pickle.loads(pickle.dumps(fresh)).notes(at=at) == fresh.notes(at=at)


def test_a_point_is_named_without_its_star(monkeypatch):
    monkeypatch.setattr(limits, "OPTIONAL_STEPS", 0)
    assert "α = 3" in derived("paper").to_text(at=3)
    assert any("may be off the front" in note for note in derived("paper").notes(at=(3, 4)))


def test_steps_do_not_depend_on_what_floats_propose(monkeypatch):
    def steps():
        counts = []
        monkeypatch.setattr(work, "spend", counts.append)
        x, y = st.symbols("x y", "max-plus")
        terms = (-(i * i + j * j) * x**i * y**j for i in range(9) for j in range(9))
        assert st.Expression.sum(terms, x.semifield).term_count == 81
        return sum(counts)

    usual, asked = steps(), []
    monkeypatch.setattr(Proposer, "propose", lambda *_: asked.append(1) or Proposal([], []))
    assert steps() == usual and asked


def test_a_sensitivity_analysis():
    path = Path(__file__).parents[2] / "benchmarks/data/one_symbol_10.trop"
    found = json.loads(st.derive(st.read_problem(path)).to_json(cases="theta"))
    assert len(found["cases"]) == 27
    assert found["notes"][-1].startswith(STAR_NOTE)


def test_hopeless_work_is_given_up_early():
    done = []
    with pytest.raises(work.OutOfSteps), work.step_budget(100):
        for item in work.paced(range(100), "working"):
            work.spend(3)
            done.append(item)
    assert len(done) == 10


def in_numbers(seed):
    rng, n = random.Random(seed), 5
    field = rng.choice(["max-times", "max-plus", "min-plus"])

    def vector(values):
        return f"[{'; '.join(rng.choice(values) for _ in range(n))}]"

    def square():
        rows = (", ".join(rng.choices(["1", "2", "2", "3", "zero"], k=n)) for _ in range(n))
        return f"[{'; '.join(rows)}]"

    wide = "-9" if field == "min-plus" else "9"
    border = rng.choice(["", f" + x^- {vector(['2', 'zero'])} + {vector(['3', 'zero'])}^- x"])
    bounds = rng.choices(
        ["x[1] = 1", f"x >= {vector(['1', 'zero'])}", f"x[2] <= {wide}", "x[3] <= x[4]"], k=2
    )
    return st.parse_problem(
        f"semifield {field}; A = {square()}; B = {square()}; unknown x : {n}\n"
        f"minimise x^- A x{border}, x^- B x; subject to {' and '.join(bounds)}"
    )


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("named_from", [2, 10])
def test_solutions_without_their_star(seed, named_from, monkeypatch):
    monkeypatch.setattr(limits, "SOLUTION_SIZE", named_from)
    problem = in_numbers(seed)
    whole = st.derive(problem).at("min")
    monkeypatch.setattr(stars, "_SMALL_STAR", 0)
    found = st.derive(problem).at("min")
    with monkeypatch.context() as patch:
        patch.setattr(PointStar, "rows", lambda _: pytest.fail("the star was written out"))
        unread = st.derive(problem).at("min")
        for name in ("classes", "uniqueness", "least", "greatest", "representative"):
            assert getattr(unread, name) == getattr(whole, name)
    assert (found.star, found.lower, found.generators) == (
        whole.star,
        whole.lower,
        whole.generators,
    )
    assert pickle.loads(pickle.dumps(found)).representative == whole.representative
    x = found.representative
    assert found.x(x) == x


def test_a_front_in_numbers_builds_no_entries(monkeypatch):
    rng, made, init = random.Random(0), [], st.Expression.__init__
    tables = [[[Fraction(rng.random()) for _ in range(30)] for _ in range(30)] for _ in "AB"]
    expected = st.derive(st.Problem(*([list(map(st.scalar, x)) for x in t] for t in tables))).front
    monkeypatch.setattr(st.Expression, "__init__", lambda *x, **y: made.append(init(*x, **y)))
    problem = st.Problem(*tables)
    assert st.derive(problem).front.corners == expected.corners
    assert len(made) < 900
    assert problem.A[3, 4] == tables[0][3][4] == problem.A.conjugate().T[3, 4].inv()


@pytest.mark.parametrize("error", [UndecidedError("out of time"), st.LimitError("too many bits")])
def test_only_the_limit_on_corners_is_reported_as_that(error, monkeypatch):
    def fail(*_):
        raise error

    monkeypatch.setattr(Outline, "cut", fail)
    with pytest.raises(st.LimitError, match=error.message):
        st.derive(st.read_problem("examples/three_criteria.trop")).notes()


def test_a_timeout_is_not_taken_for_the_term_limit():
    problem = st.Problem.generic(3)
    for part in (lambda: literal.closings(problem.A, problem), lambda: literal.mixed_sums(problem)):
        with pytest.raises(UndecidedError), work.time_budget(-1):
            part()


def test_a_refusal_describes_the_problem(monkeypatch):
    monkeypatch.setattr(limits, "PRODUCTS", 3)
    with pytest.raises(st.LimitError) as refusal:
        derived("paper").notes()
    assert "n = 3, 2 objectives and 1 symbol (a), in 2 of its 24 nonzero" in str(refusal.value)
    assert "every entry" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "subject"),
    [("rho(A)", "the spectral radius of"), ("A^*", "the star of"), ("A^9", "the power 9 of")],
)
def test_a_refusal_describes_the_matrix(text, subject, monkeypatch):
    monkeypatch.setattr(limits, "TERMS", 20)
    wanted = f"for {subject} a matrix of size 4x4 with 16 terms in 16 symbols"
    with pytest.raises(st.LimitError, match=wanted):
        st.evaluate(f"matrix A : 4 x 4; {text}")
