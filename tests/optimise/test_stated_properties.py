"""Random stated problems against a linear program, and against their own substitutions."""

import json
import math
import random

import pytest
from problems import log, number
from stated import FAR, random_sample

import symtrop as st

SAMPLES = [(seed, list(st.Semifield)[seed % 4]) for seed in range(24)]
SLACK = 1e-7


def close(value):
    return pytest.approx(value, abs=1e-4)


def solved(sample):
    """The result, or None where both we and the linear program find no feasible point."""
    try:
        return st.derive(st.parse_problem(sample.text()))
    except st.DomainError as error:
        assert "contradict" in str(error)
        assert sample.least([0] * len(sample.objectives)) is None
        return None


def assert_solve(sample, found, errors, exactly=True):
    x, one = found.representative, st.Expression.one(sample.field)
    assert sample.value(sample.constraints, x) <= one
    for terms, error in zip(sample.objectives, errors, strict=True):
        assert sample.value(terms, x) == error if exactly else sample.value(terms, x) <= error


@pytest.mark.parametrize(("seed", "semifield"), SAMPLES, ids=str)
def test_minima_and_corners_agree_with_a_linear_program(seed, semifield):
    sample, rng = random_sample(seed, semifield), random.Random(seed)
    if (result := solved(sample)) is None:
        return
    count = len(sample.objectives)
    for r, least in enumerate(result.minima):
        assert sample.least([s == r for s in range(count)]) == close(max(log(least), -FAR))
    for side in result.sides:
        assert sample.least(side.powers) == close(log(side.bound))
    if result.front.kind in ("open", "empty"):
        return
    for _ in range(5):
        weights = [rng.random() ** 3 for _ in range(count)]
        sums = (sum(w * log(x) for w, x in zip(weights, c, strict=True)) for c in result.corners)
        assert sample.least(weights) == close(min(sums))
    for corner in result.corners[:4]:
        assert_solve(sample, result.at(corner), corner)


@pytest.mark.parametrize(("seed", "semifield"), SAMPLES, ids=str)
def test_the_solutions_are_all_the_solutions(seed, semifield):
    """Both sets are given by bounds on ratios, so they are equal if those bounds are."""
    sample = random_sample(seed, semifield)
    if (result := solved(sample)) is None or result.front.kind in ("open", "empty"):
        return
    found, n = result.at(result.choose("max-ordering")), len(sample.names)
    caps, none = [log(x) + SLACK for x in found.errors], [0] * len(found.errors)

    def least(direction):
        value = sample.least(none, caps, direction)
        return value if value > -FAR else -math.inf

    for i in range(n):
        assert least([k == i for k in range(n)]) == close(log(found.least[i]))
        assert -least([-(k == i) for k in range(n)]) == close(log(found.upper[i]))
        for j in range(n):
            ratio = found.star[i, j] + found.least[i] * found.upper[j].inv()
            assert least([(k == i) - (k == j) for k in range(n)]) == close(log(ratio))


@pytest.mark.parametrize(("seed", "semifield"), SAMPLES, ids=str)
def test_the_principles_agree_with_a_linear_program(seed, semifield):
    sample, rng = random_sample(seed, semifield, count=2 + seed % 3), random.Random(seed)
    if (result := solved(sample)) is None or result.front.kind in ("open", "empty"):
        return
    count, errors = len(sample.objectives), result.choose("lexicographic").errors
    for r in range(count):
        caps = [log(x) + SLACK if s < r else math.inf for s, x in enumerate(errors)]
        assert sample.least([s == r for s in range(count)], caps) == close(log(errors[r]))
    weights = [number(rng, semifield) for _ in range(count)]
    level = result.choose("max-ordering", weights)
    assert sample.least([0] * count, [log(x) + SLACK for x in level.errors]) is not None
    assert sample.least([0] * count, [log(x) - 1e-3 for x in level.errors]) is None
    best = result.choose("lexicographic-max-ordering", weights)
    assert best.value == level.value == result.weighted(*weights).value
    assert max(w * x for w, x in zip(weights, best.errors, strict=True)) == best.value
    assert_solve(sample, result.at(best.errors), best.errors)


@pytest.mark.parametrize(("seed", "semifield"), SAMPLES, ids=str)
def test_no_term_of_a_side_or_a_condition_follows_from_the_others(seed, semifield):
    try:
        result = st.derive(st.parse_problem(random_sample(seed, semifield, symbols="ab").text()))
    except st.DomainError:
        return
    errors, ratios = st.symbols(" ".join(result.errors), semifield), list(result.conditions)
    for powers, bound in result.sides:
        cost = math.prod((x**k for x, k in zip(errors, powers, strict=True)), start=bound**0)
        ratios += [term / cost for term in bound.terms]
    for position, ratio in enumerate(ratios):
        others = [f"{x!r} <= one" for x in ratios[:position] + ratios[position + 1 :]]
        known = st.assume(" and ".join(["one <= one", *others]), semifield)
        assert not ratio.at_most(ratio**0, known)


def values_for(result, rng):
    return {name: number(rng, result.problem.semifield) for name in sorted(result.problem.symbols)}


@pytest.mark.parametrize(("seed", "semifield"), SAMPLES, ids=str)
def test_deriving_and_substituting_commute(seed, semifield):
    sample, rng = random_sample(seed, semifield, symbols="ab"), random.Random(seed)
    try:
        general = st.derive(st.parse_problem(sample.text()))
    except st.DomainError:
        assert solved(sample.subs({"a": "one", "b": "one"})) is None
        return
    one = st.Expression.one(semifield)
    for _ in range(3):
        values = values_for(general, rng)
        special = solved(sample.subs({"a": one, "b": one} | values))
        assert (special is not None) == all(x.subs(values) <= one for x in general.conditions)
        if special is None:
            continue
        assert tuple(x.subs(values) for x in general.minima) == special.minima
        assert general.subs(values).sides == special.sides
        bounds = {side.powers: side.bound.subs(values) for side in general.sides}
        assert all(bounds[side.powers] == side.bound for side in special.sides)
        if special.front.kind in ("open", "empty"):
            continue
        for principle in ("lexicographic", "max-ordering"):
            choice, expected = general.choose(principle), special.choose(principle)
            assert tuple(x.subs(values) for x in choice.errors) == expected.errors
            there = values | dict(zip(general.errors, expected.errors, strict=True))
            found, wanted = general.at(choice), special.at(expected)
            assert found.star.subs(there) == wanted.star
            assert (found.star @ found.lower).subs(there) == wanted.least
            assert found.upper.subs(there) == wanted.upper
        if general.solutions is not None:
            corner = special.corners[-1]
            there = values | dict(zip(general.errors, corner, strict=True))
            assert general.solutions.star.subs(there) == special.at(corner).star
            assert general.solutions.upper.subs(there) == special.at(corner).upper


@pytest.mark.parametrize(("seed", "semifield"), SAMPLES, ids=str)
def test_each_case_holds_on_its_range(seed, semifield):
    sample = random_sample(seed, semifield, count=1 + seed % 3, symbols="a")
    try:
        general = st.derive(st.parse_problem(sample.text()))
    except st.DomainError:
        return
    if not general.problem.symbols or any(least.is_zero for least in general.minima):
        return
    step = st.Expression.of_constant(semifield.step(), semifield)
    for case in general.cases("a"):
        start = case.start or (case.end or step) / step**9
        end = case.end or start * step**19
        for value in (start, (start * end**2) ** "1/3", end):
            special = st.derive(st.parse_problem(sample.subs({"a": value}).text()))
            corners = {tuple(x.subs(a=value) for x in c if x) for c in case.front.corners}
            assert corners == set(special.corners)


@pytest.mark.parametrize(("seed", "semifield"), SAMPLES, ids=str)
def test_every_result_can_be_shown(seed, semifield):
    sample = random_sample(seed, semifield, symbols=("", "a", "ab")[seed % 3])
    try:
        result = st.derive(st.parse_problem(sample.text()))
    except st.DomainError:
        return
    options = [{}]
    if result.front.kind not in ("open", "empty"):
        options += [{"principle": "lexicographic"}, {"principle": "max-ordering", "compare": True}]
        if len(result.problem.symbols) == 1:
            options.append({"cases": min(result.problem.symbols)})
    for extras in options:
        assert len(json.loads(result.to_json(**extras))["minima"]) == len(sample.objectives)
        notation = ("tropical", "ordinary")[seed // 4 % 2]
        assert "The problem" in result.to_text(detail="full", notation=notation, **extras)
    assert r"\end{document}" in result.to_latex(**options[-1])
