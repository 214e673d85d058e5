"""Values that floats cannot hold, and proposals that are useless, never change an answer."""

import random
from fractions import Fraction
from math import lcm

import pytest

import symtrop as st
from symtrop.solvers import highs

SIDE = "sum(k=1..720, x^(1/k) y^(1/(721-k)))"


@pytest.mark.parametrize(("power", "verdict"), [("1/2", "proved"), ("3/2", "refuted")])
def test_exponents_whose_common_denominator_passes_the_floats(power, verdict):
    assert lcm(*range(1, 721)) > 2**1024
    report = st.check(f"scalar x, y; claim (x y)^({power}) <= {SIDE} + x y + one")
    assert st.verify(report.certificate()).verdict == verdict


@pytest.mark.parametrize("unit", [1, 10**9, 10**18, Fraction(1, 10**18)], ids=range(4))
@pytest.mark.parametrize("constant", [1, 10**400, Fraction(1, 10**400)], ids=range(3))
def test_minimal_forms_at_any_scale(unit, constant):
    """Terms on a strictly concave surface are all needed, and a mean of two never is."""
    x, y = st.symbols("x y", "max-plus")
    step = st.scalar(constant, "max-plus")
    grid = [(i, j) for i in range(9) for j in range(9)]
    needed = [step ** -(i * i + j * j) * x ** (i * unit) * y**j for i, j in grid]
    chance = random.Random(0)
    means = [(a * b) ** Fraction(1, 2) for a, b in (chance.sample(needed, 2) for _ in range(10))]
    assert set(st.Expression.sum([*needed, *means], x.semifield).terms) == set(needed)


def test_a_target_too_far_for_a_proposal():
    ring = "sum(k=1..70, x^k y^(-k^2) + x^(-k) y^(k^2 + 1))"
    report = st.check(f"scalar x, y; assume x <= y; assume y <= one; claim x^(10^18) <= {ring}")
    assert st.verify(report.certificate()).verdict == "proved"


@pytest.mark.parametrize("proposal", [highs.Proposal([], []), highs.Proposal([0, 1], [0, 0, 0])])
def test_a_useless_proposal_falls_back_to_exact_arithmetic(monkeypatch, proposal):
    text = "semifield max-plus; sum(i=0..9, sum(j=0..9, (-1)^(i^2 + j^2 + i*j) x^i y^j)) + x y"
    expected, asked = st.evaluate(text).terms, []
    monkeypatch.setattr(highs.Proposer, "propose", lambda *_: asked.append(1) or proposal)
    assert st.evaluate(text).terms == expected
    assert asked
