"""Exact fronts of three criteria and more, against Bensolve in floats."""

import contextlib
import importlib.util
import io
import random
import time
import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.derivations import Numbers, comparisons
from benchmarks.harness import Row, in_turn
from symtrop.exact.semifield import MAX_TIMES
from symtrop.optimise.polyhedron import Edge, Polyhedron

SIZES = ((3, 10), (3, 30), (5, 5), (8, 6))
SEEDS = 3


def exact_front(tables: list[Numbers]) -> Polyhedron:
    edges = []
    for r, table in enumerate(tables):
        cost = tuple(int(s == r) for s in range(len(tables)))
        for i, row in enumerate(table):
            edges += [Edge(i, j, MAX_TIMES.constant(entry), cost) for j, entry in enumerate(row)]
    region = Polyhedron(edges, len(tables), MAX_TIMES)
    assert region.corners and region.sides
    return region


def bensolve(tables: list[Numbers]) -> tuple[np.ndarray, float]:
    """The corners in logarithms, and the time taken less that of writing Bensolve's input file."""
    import benpy

    logs, m, n = np.log(np.array(tables, dtype=float)), len(tables), len(tables[0])
    r, i, j = np.nonzero(np.broadcast_to(~np.eye(n, dtype=bool), logs.shape))
    matrix, row = np.zeros((len(r), m + n)), np.arange(len(r))
    matrix[row, r], matrix[row, m + i], matrix[row, m + j] = 1, 1, -1
    lower, upper = np.full(m + n, -np.inf), np.full(m + n, np.inf)
    lower[: m + 1], upper[m] = 0, 0  # A unit diagonal, and a first rating of 1.
    problem = benpy.vlpProblem(
        B=matrix, a=logs[r, i, j], P=np.eye(m, m + n), l=lower, s=upper, opt_dir=1
    )
    problem.options = problem.default_options | {"message_level": 0, "bounded": True}
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        start = time.process_time()
        _ = problem.vlpfile
        written = time.process_time()
        found = benpy.solve(problem).Primal
        seconds = (time.process_time() - written) - (written - start)
    return found.vertex_value[np.array(found.vertex_type) == 1], seconds


def check(region: Polyhedron, near: np.ndarray) -> None:
    """Both sets of corners have the same least value in many directions."""
    exact = np.array([[error.log / 2**64 for error in corner] for corner in region.corners])
    directions = np.random.default_rng(0).random((region.criteria, 500)) ** 4
    assert np.allclose((exact @ directions).min(0), (near @ directions).min(0), atol=1e-5)


def row(m: int, n: int, noisy: bool) -> Row:
    has_bensolve = importlib.util.find_spec("benpy") is not None
    corners, seconds, baseline = 0, 0.0, 0.0
    for seed in range(SEEDS):
        rng = random.Random(seed)
        tables = [comparisons(n, noisy, rng) for _ in range(m)]
        region = exact_front(tables)
        corners += len(region.corners)
        rounds = 7 if m < 8 else 2
        seconds += min(in_turn([partial(exact_front, tables)], rounds))
        if has_bensolve:
            runs = [bensolve(tables) for _ in range(rounds)]
            check(region, runs[0][0])
            baseline += min(taken for _, taken in runs)
    kind = "near-consistent" if noisy else "Saaty's scale"
    work = f"{SEEDS} exact fronts, {m} criteria, n = {n}, {kind} ({corners:,} corners)"
    factor, target = (1, "faster") if (m, n) == (3, 30) else (3, "at most 3× its time")
    if not has_bensolve:
        return Row(work, seconds, "Bensolve is not installed", None, target, None)
    return Row(work, seconds, "Bensolve", baseline, target, seconds <= factor * baseline)


def rows() -> Iterator[Row]:
    return (row(m, n, noisy) for m, n in SIZES for noisy in (False, True))
