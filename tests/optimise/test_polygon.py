"""The polygon of two criteria, and the floats that it leans on, against the polyhedron."""

import random
from fractions import Fraction as F

import pytest

import symtrop as st
from symtrop.exact.constant import Radical
from symtrop.optimise.polyhedron import Edge, Polyhedron
from symtrop.solvers.rough import ERROR, rough_logs


def test_rough_logarithms_keep_their_bound():
    rng = random.Random(0)
    ratios = [
        F(rng.getrandbits(rng.randint(1, 900)) + 1, rng.getrandbits(60) + 1) for _ in "x" * 999
    ]
    ratios += [F(2) ** k + F(nudge, 2**52) for k in (-1, 0, 1) for nudge in (-1, 0, 1)]
    for extreme in (1, F(10) ** 400, F(10) ** -320):
        weights = [Radical(*x.as_integer_ratio()) for x in (*ratios, extreme)]
        for weight, log in zip(weights, rough_logs(weights, 2**64), strict=True):
            assert abs(log - weight.log / 2**64) < ERROR / 2


@pytest.mark.parametrize("seed", range(30))
def test_the_polygon_agrees_with_the_polyhedron(seed, semifield):
    """Ties are exact, or broken at or below the precision of floats; some edges are missing."""
    rng = random.Random(seed)
    n, nudge = rng.randint(2, 9), rng.choice([0, 1e-3, 1e-8, 1e-10, 1e-12, 1e-15, 1e-30])
    density = rng.choice([0.3, 0.7, 1])

    def entry(is_needed):
        if not is_needed and rng.random() > density:
            return st.Expression.zero(semifield)
        return st.scalar(rng.choice([1, 2, 4]) + F(nudge) * rng.randint(-2, 2), semifield)

    tables = [[[entry(i == r != j) for j in range(n)] for i in range(n)] for r in (0, 1)]
    edges = [
        Edge(i, j, x.constant, (1 - r, r))
        for r, table in enumerate(tables)
        for i, row in enumerate(table)
        for j, x in enumerate(row)
        if not x.is_zero
    ]
    front = st.derive(st.Problem(*tables)).front
    corners = tuple((alpha.constant, beta.constant) for alpha, beta in front.corners)
    if front.kind != "empty":
        assert corners == Polyhedron(edges, 2, semifield).corners
    else:
        assert Polyhedron(edges, 2, semifield).faces == ()
