"""Random problems, and a linear program on logarithms that judges them independently."""

import math
import random
from fractions import Fraction
from pathlib import Path

import highspy
import numpy as np

import symtrop as st

EXAMPLES = Path(__file__).parents[1] / "examples"


def example(name):
    return st.read_problem(EXAMPLES / f"{name}.trop")


def number(rng, field):
    if field.is_times:
        return st.scalar(Fraction(rng.randint(1, 9), rng.randint(1, 9)), field)
    return st.scalar(Fraction(rng.randint(-12, 12), rng.choice([1, 1, 2])), field)


def log(value):
    """The image of a constant in max-plus, as a float."""
    if value.is_zero or value.is_top:
        return math.inf if value.is_top else -math.inf
    image = math.log(float(value)) if value.semifield.is_times else float(value)
    return -image if value.semifield.is_min else image


def random_matrix(rng, n, field, zeros=0.0, reciprocal=False):
    zero = st.Expression.zero(field)
    rows = [
        [zero if rng.random() < zeros else number(rng, field) for _ in range(n)] for _ in range(n)
    ]
    for i in range(n * reciprocal):
        rows[i][i] = st.Expression.one(field)
        for j in range(i):
            rows[i][j] = rows[j][i].conjugate()
    if all(x.is_zero for row in rows for x in row):
        rows[0][-1] = number(rng, field)
    return st.Matrix(rows)


def random_problem(seed, field, n=None, ratios=False, zeros=None):
    rng = random.Random(seed)
    n = n or rng.randint(1, 6)
    zeros = rng.choice([0, 0, 0.3]) if zeros is None else zeros
    reciprocal = rng.random() < 0.6
    A, B = (random_matrix(rng, n, field, zeros, reciprocal) for _ in "AB")
    x = [number(rng, field) for _ in range(n)]

    def slack():
        return (number(rng, field) + st.Expression.one(field)) ** rng.randint(0, 3)

    g = [st.Expression.zero(field) if rng.random() < 0.3 else v / slack() for v in x]
    h = [st.Expression.top(field) if rng.random() < 0.2 else v * slack() for v in x]
    C = [[u / v / slack() if rng.random() < 0.2 else "zero" for v in x] for u in x]
    box = (g, h) if rng.random() < 0.75 else (None, None)
    return st.Problem(A, B, *box, C if ratios else None)


def least_weighted(problem, weights, caps=(math.inf, math.inf)):
    """The least ``w1 log alpha + w2 log beta``, with both logarithms at most ``caps``."""
    n, lp = problem.n, highspy.Highs()
    lp.setOptionValue("output_flag", False)
    lower = [*map(log, problem.g.entries), -1e4, -1e4]
    upper = [*map(log, problem.h.entries), *caps]
    lp.addVars(n + 2, np.array(lower), np.array(upper))
    lp.changeColsCost(2, np.array([n, n + 1], dtype=np.int32), np.array(weights, dtype=float))
    for level, matrix in ((n, problem.A), (n + 1, problem.B), (None, problem.C)):
        for i, j in np.ndindex(n, n):
            if matrix is not None and not matrix[i, j].is_zero:
                row = {} if i == j else {j: 1.0, i: -1.0}
                row |= {} if level is None else {level: -1.0}
                columns, values = np.array(list(row), dtype=np.int32), np.array(list(row.values()))
                lp.addRow(-math.inf, -log(matrix[i, j]), len(row), columns, values)
    lp.run()
    assert lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return lp.getObjectiveValue()


def errors(problem, x):
    """The objectives of ``x``, by their definition."""
    return tuple(M and (x.conjugate() @ M @ x)[0, 0] for M in (problem.A, problem.B))


def is_feasible(problem, x):
    regular = not any(entry.is_zero or entry.is_top for entry in x.entries)
    return regular and problem.g <= x <= problem.h and (problem.C is None or problem.C @ x <= x)
