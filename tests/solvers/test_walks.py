"""Packed sums of walks, against a list of every elementary walk."""

import random
from fractions import Fraction
from itertools import pairwise, permutations

import pytest

import symtrop as st
from symtrop.solvers import packing, walks

COEFFICIENTS = {
    "short": lambda rng, field: st.scalar(Fraction(rng.randint(1, 4), rng.randint(1, 4)), field),
    "long": lambda rng, field: st.scalar(Fraction(3**90 + rng.randint(0, 2), 3**90), field),
    "roots": lambda rng, field: st.scalar(rng.randint(1, 4), field) ** rng.choice([1, "1/2"]),
}


@pytest.mark.parametrize("field", list(st.Semifield))
@pytest.mark.parametrize("kind", COEFFICIENTS)
@pytest.mark.parametrize(("names", "packed"), [(2, True), (30, True), (2, False)])
def test_sums_of_walks(field, kind, names, packed, monkeypatch):
    if not packed:
        monkeypatch.setattr(packing, "_SYMBOLS", 0)
    rng, n = random.Random(f"{field}{kind}{names}"), 4
    letters = st.symbols(" ".join(f"x{k}" for k in range(names)), field)

    def entry():
        powers = [rng.choice([-7, -1, 0, 1, "2/3"]) for _ in range(rng.choice([0, 1, 1, 2]))]
        terms = (COEFFICIENTS[kind](rng, field) * rng.choice(letters) ** k for k in powers)
        return st.Expression.sum(terms, field)

    def total(routes):
        weights = []
        for route in routes:
            weights.append(st.Expression.one(field))
            for i, j in pairwise(route):
                weights[-1] *= matrix[i][j]
        return st.Expression.sum(weights, field).num

    matrix = [[entry() for _ in range(n)] for _ in range(n)]
    edges = [[x.num for x in row] for row in matrix]
    paths = [path for k in range(1, n + 1) for path in permutations(range(n), k)]
    assert walks.cycle_sums(edges, field.unit) == [
        total((*path, path[0]) for path in paths if len(path) == k) for k in range(1, n + 1)
    ]
    assert walks.path_sums(edges, field.unit) == [
        [total(path for path in paths if (path[0], path[-1]) == (i, j)) for j in range(n)]
        for i in range(n)
    ]
