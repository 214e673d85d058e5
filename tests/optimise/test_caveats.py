"""Conditions on symbols, points off the front and extras that do not apply are all told."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest

import symtrop as st
from symtrop import limits
from symtrop.algebra import pieces
from symtrop.algebra.assumptions import NOTHING
from symtrop.optimise import cycles
from symtrop.solvers import walks

DATA = Path(__file__).parent / "data"
PAIR = "A = [1, 2; 1/2, 1]; "
VALUES = [Fraction(x) for x in "1/8 1/4 1/3 1/2 2/3 1 3/2 2 3 4 6 8".split()]


def derived(text):
    return st.derive(st.parse_problem(text))


def test_one_case_of_an_assumption_does_not_hide_a_condition(symtrop):
    ran = symtrop("derive", DATA / "or_assumption.trop")
    assert "The constraints can be met only if c <= 1." in ran.err
    assert "only if c ≤ 1" in " ".join(ran.out.split())


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        ("C = [0, c; 1, 0]; assume c >= 5 or c <= 1", "c <= 1"),
        ("C = [0, c; 1, 0]; assume c <= 1 + d", "c <= 1"),
        ("C = [0, c; 1, 0]; assume c <= 1/2 or c = 1", None),
        ("g = [c, 1]; h = [2, 3]", "c <= 2"),
        ("g = [c, 1]; h = [2, 3]; assume c <= 2 or c >= 5", "c <= 2"),
        ("g = [c, 1]; h = [2, 3]; assume c <= 1", None),
        ("g = [c, 1]; h = [d, 3]", None),
        ("g = [c, 1]; h = [d, 3]; assume c <= d or c >= 5 d", "c <= d"),
    ],
)
def test_a_condition_is_told_exactly_when_the_assumptions_leave_it_open(text, condition):
    told = [note for note in derived(PAIR + text).notes() if "only if" in note]
    assert told == ([f"The constraints can be met only if {condition}."] if condition else [])


def test_a_point_off_a_front_without_symbols_is_refused(symtrop):
    ran = symtrop("derive", DATA / "off_front.trop", "--at", 100)
    assert (ran.status, ran.out) == (2, "")
    assert "alpha = 100 is not on the front, where alpha = 1" in ran.err
    assert symtrop("derive", DATA / "off_front.trop", "--at", 1).status == 0


def test_a_point_that_only_some_values_reach_comes_with_its_condition():
    result = derived("A = [1, c; 1, 1]")
    assert "The front has a point with alpha = 3 only if c^(1/2) + 1 = 3." in result.notes(at=3)
    assert "has the chosen point only where α_min = 3" in result.to_text(at=3)
    assert result.notes(at="min") == []


@pytest.mark.parametrize("seed", range(25))
def test_points_and_weights_agree_with_the_fronts_in_numbers(seed):
    rng = random.Random(seed)

    def matrix():
        return "[{}, {}; {}, {}]".format(*rng.choices(["1", "2", "1/2", "1/2", "c", "1/c"], k=4))

    assumed = rng.choice(["c <= 1/2", "c <= 1/3 or c >= 2", "c = 1", "c >= 1/2"])
    ratios = rng.choice(["[0, c/8; 0, 0]", "[0, c; 1/2, 0]"])
    result = derived(f"A = {matrix()}; B = {matrix()}; C = {ratios}; assume {assumed}")
    instances = {}
    for c in VALUES:
        if not (result.problem.region & st.assume(f"c = {c}")).is_contradictory:
            instances[c] = result.subs(c=c)
    for alpha in [1, 2, 3, 100]:
        reached = [x.front.alpha_min <= alpha <= x.front.alpha_max for x in instances.values()]
        try:
            notes = result.notes(at=alpha)
        except st.DomainError:
            assert not any(reached)
        else:
            assert all(reached) or any("has a point" in note for note in notes)
    choice = result.weighted(3, 2)
    for c, instance in instances.items():
        alpha, beta = choice.alpha.subs(c=c), choice.beta.subs(c=c)
        assert instance.at(alpha).beta == beta
        assert 3 * alpha + 2 * beta == instance.weighted(3, 2).value


def test_an_incomplete_table_is_derived_without_the_comparison(symtrop):
    ran = symtrop("derive", DATA / "incomplete_compare.csv", "--compare")
    assert ran.status == 0
    assert "λ = 12^(1/3)" in ran.out
    assert "There is no comparison" in ran.err
    assert "entry (1, 2) of A is 0" in ran.err


@pytest.mark.parametrize(
    "text", ["A = [1, c; 1, 1]", "semifield max-plus; A = [0, 1; 2, 0]", "A = [1, 1e200; 1, 1]"]
)
def test_a_comparison_that_does_not_apply_becomes_a_note(text):
    result = derived(text)
    data, plain = json.loads(result.to_json(compare=True)), json.loads(result.to_json())
    assert data.pop("compare") == []
    assert data["notes"].pop().startswith("There is no comparison: ")
    assert data == plain
    with pytest.raises(st.DomainError):
        result.compare()


def test_a_curve_that_was_too_long_to_simplify_is_not_called_minimal(monkeypatch):
    problem = st.parse_problem("A = [1, c; 1, 1]; B = [1, 1; c, 1]")
    c, alpha = st.symbols("c alpha")
    walked = c**2 / alpha + c**4 / alpha + c**3 / alpha + c**6 / alpha**2
    monkeypatch.setattr(limits, "MINIMAL_TERMS", 3)
    curve = cycles._without_walks(walked, problem)
    assert len(curve.num) == 4
    assert not curve.is_minimal
    function = st.Function.of(curve, "alpha")
    assert not function.formula.is_minimal
    assert not function.inverse("t").formula.is_minimal


def test_the_inverse_of_a_sum_that_was_never_simplified_is_minimal():
    (s,) = st.symbols("s")
    assert pieces.invert(s**-1 + s**-2 + s**-3, "s", "t").term_count == 2


@pytest.mark.parametrize("seed", range(12))
def test_whatever_is_marked_as_minimal_is_minimal(monkeypatch, seed):
    rng, marked, create = random.Random(seed), [], st.Expression.__init__

    def recording(self, semifield, num, den=None, minimal=False):
        create(self, semifield, num, den, minimal)
        if minimal and len(self.num) > 1:
            marked.append(self.num)

    monkeypatch.setattr(st.Expression, "__init__", recording)
    if seed % 4 == 3:
        monkeypatch.setattr(limits, "MINIMAL_TERMS", 6)
        monkeypatch.setattr(walks, "is_elementary", lambda edges: False)
    if seed < 2:
        problem = st.Problem.generic(3, reciprocal=bool(seed))
    else:
        entries = [1, 2, "1/3", "c", "d", st.evaluate("1/c")]
        problem = st.Problem(*([rng.choices(entries, k=3) for _ in range(3)] for _ in "AB"))
    assert st.derive(problem).solutions
    assert st.charpoly(problem.A) and st.charpoly(problem.A.subs(c=2, d=3))
    assert marked
    for terms in marked:
        assert NOTHING.minimal(terms) == terms
