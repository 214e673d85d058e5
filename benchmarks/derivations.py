"""Closed forms against SymPy's Max, and exact fronts against floating-point linear programs."""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import highspy
import numpy as np
import sympy

import symtrop as st
from benchmarks.harness import Row, in_turn, timed

Numbers = list[list[Fraction]]
SYMPY = "SymPy's Max, n = 5"


def sympy_radius(n: int) -> sympy.Expr:
    """The literal formula: the k-th roots of the traces of the powers, with Max as the sum."""
    span = range(n)
    matrix = [[sympy.Symbol(f"a_{i + 1}{j + 1}", positive=True) for j in span] for i in span]
    power, roots = matrix, []
    for k in range(1, n + 1):
        roots.append(sympy.Max(*(power[i][i] for i in span)) ** sympy.Rational(1, k))
        if k < n:
            power = [
                [sympy.Max(*(row[m] * matrix[m][j] for m in span)) for j in span] for row in power
            ]
    return sympy.Max(*roots)


def process(*arguments: str) -> tuple[float, float, bytes]:
    """The wall time, the peak memory in GB and the output of a new Python process."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(
            [sys.executable, *arguments], stdout=output, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds, child.returncode = time.perf_counter() - start, status
        assert status == 0, arguments
        output.seek(0)
        return seconds, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6), output.read()


def formulas(data: object) -> Iterator[dict]:
    if isinstance(data, dict) and "minimal" in data:
        yield data
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from formulas(item)


def counts(document: dict) -> tuple[int, ...]:
    parts = (document["lambda"], document["alpha_min"], document["front"]["curve"]["formula"])
    return tuple(part["terms"] for part in parts)


def radius(n: int, terms: int) -> None:
    assert st.Matrix.generic("a", n).spectral_radius().term_count == terms


def symbolic_rows() -> Iterator[Row]:
    baseline = timed(lambda: sympy_radius(5))
    seconds = timed(lambda: radius(5, 89), repeat=5)
    yield Row(
        "generic λ, n = 5", seconds, SYMPY, baseline, "1,000× faster", 1000 * seconds <= baseline
    )

    derive = ("-m", "symtrop", "derive", "--generic")
    start_up = min(process("-c", "import sympy")[0] for _ in range(5))
    seconds = min(process(*derive, "2")[0] for _ in range(5))
    work, target = "`derive --generic 2`, whole process", "at most 1.5× its time"
    yield Row(work, seconds, "`import sympy`", start_up, target, seconds <= 1.5 * start_up)

    seconds, _, output = process(*derive, "4", "--format", "json")
    document = json.loads(output)
    assert all(formula["minimal"] for formula in formulas(document))
    assert document["G"]["formula"]["terms"] == 1928
    work, target = "`derive --generic 4 --format json`", "at most half its time"
    yield Row(work, seconds, SYMPY, baseline, target, 2 * seconds <= baseline)

    seconds, memory, output = process(*derive, "6", "--format", "json")
    assert counts(json.loads(output)) == (415, 2365, 47370)
    work, target = (
        f"`derive --generic 6 --format json` ({memory:.2f} GB)",
        "at most 2× its time, under 2 GB",
    )
    yield Row(work, seconds, SYMPY, baseline, target, seconds <= 2 * baseline and memory < 2)

    seconds = timed(lambda: radius(8, 16072), repeat=3)
    target = "at most 1/10 of its time"
    yield Row("generic λ, n = 8", seconds, SYMPY, baseline, target, 10 * seconds <= baseline)


def comparisons(n: int, noisy: bool, rng: random.Random) -> Numbers:
    """A reciprocal matrix: random on Saaty's scale, or consistent times real-valued noise."""
    weights = [rng.uniform(1, 9) for _ in range(n)]
    rows = [[Fraction(1)] * n for _ in range(n)]
    for i in range(n):
        for j in range(i):
            if noisy:
                entry = Fraction(repr(weights[i] / weights[j] * math.exp(rng.gauss(0, 0.1))))
            else:
                entry = Fraction(rng.randint(1, 9)) ** rng.choice([1, -1])
            rows[i][j], rows[j][i] = entry, 1 / entry
    return rows


def float_model(A: np.ndarray, B: np.ndarray, g: np.ndarray, h: np.ndarray) -> highspy.Highs:
    """The constraints on log x, log α and log β, from the logarithms of the data."""
    n, lp = len(A), highspy.Highs()
    lp.setOptionValue("output_flag", False)
    lp.addVars(n + 2, np.r_[g, 0, 0], np.r_[h, np.inf, np.inf])  # A unit diagonal: α, β ≥ 1.
    i, j = np.nonzero(~np.eye(n, dtype=bool))
    for level, matrix in enumerate((A, B), start=n):
        columns = np.c_[j, i, np.full(len(i), level)].ravel().astype(np.int32)
        starts, values = 3 * np.arange(len(i), dtype=np.int32), np.tile([1.0, -1, -1], len(i))
        caps = -matrix[i, j]
        lp.addRows(len(i), np.full(len(i), -np.inf), caps, len(columns), starts, columns, values)
    return lp


def float_front(data: tuple) -> list[np.ndarray]:
    """The corners in logarithms: by weighted sums in one model that keeps its basis."""
    logs, n = [np.log(np.array(part, dtype=float)) for part in data], len(data[0])
    lp = float_model(*logs)

    def best(weights: np.ndarray) -> np.ndarray:
        lp.changeColsCost(2, np.array([n, n + 1], dtype=np.int32), weights / weights.sum())
        lp.run()
        return np.array(lp.getSolution().col_value[n:])

    def between(left: np.ndarray, right: np.ndarray) -> list[np.ndarray]:
        weights = np.array([left[1] - right[1], right[0] - left[0]])
        if weights.min() < 1e-9 or weights @ (left - (middle := best(weights))) < 1e-9:
            return []
        return [*between(left, middle), middle, *between(middle, right)]

    first, last = best(np.array([1, 1e-4])), best(np.array([1e-4, 1]))
    return [first, *between(first, last), last]


def numeric_row(n: int, noisy: bool) -> Row:
    rng = random.Random(n)
    data = (comparisons(n, noisy, rng), comparisons(n, noisy, rng))
    data += ([Fraction(1)] + [Fraction(1, 20)] * (n - 1), [Fraction(1)] + [Fraction(9)] * (n - 1))

    def exact() -> st.Front:
        return st.derive(st.Problem(*data)).front

    corners, near = exact().corners, float_front(data)
    logs = np.log([[float(alpha), float(beta)] for alpha, beta in corners])
    assert all(np.abs(logs - point).max(axis=1).min() < 1e-5 for point in near)
    assert all(left[0] < right[0] for left, right in pairwise(corners))
    seconds, baseline = in_turn([exact, lambda: float_front(data)], 25 if n < 100 else 7)
    kind = "near-consistent" if noisy else "Saaty's scale"
    count = "1 corner" if len(corners) == 1 else f"{len(corners)} corners"
    work = f"exact front, n = {n}, {kind} ({count})"
    factor, target = (1, "no slower") if n < 100 else (5, "5× faster")
    return Row(work, seconds, "HiGHS", baseline, target, factor * seconds <= baseline)


def numeric_rows() -> Iterator[Row]:
    return (numeric_row(n, noisy) for n in (10, 30, 100) for noisy in (False, True))
