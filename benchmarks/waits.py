"""Commands that must not keep a user waiting, and the growth of a minimal form.

Times are CPU times. A unit is that of ``python -c "import sympy"``, measured beside each command.
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path

import symtrop as st
from benchmarks.derivations import comparisons
from benchmarks.harness import Row

DATA = Path(__file__).with_name("data")
RUNS = 2
SHORT, LONG = 2_000, 20_000
GROWTH = 20
"""Ten times the terms may take this many times as long. Quadratic growth would give 100."""


def rows() -> Iterator[Row]:
    for name, options, units in (
        ("one_symbol_10.trop", ["--cases", "theta"], 10),
        ("one_symbol_20.trop", ["--cases", "theta"], 20),
        ("two_symbols_10.trop", [], 35),
    ):
        work = f"`{' '.join(['derive', name, *options])}`"
        yield _command(work, ["derive", str(DATA / name), *options], units)
    generic = ["derive", "--generic", "6", "--format", "json"]
    yield _command(f"`{' '.join(generic)}`", generic, 15)
    yield _command("`A^8`, generic 5×5", ["eval", "matrix A : 5 x 5; A^8"], 35)
    quotients = ["eval", "sum(k = 1..80, (a + b^k)/(c + d^k))"]
    yield _command("A sum of 80 quotients, or its refusal", quotients, 15, statuses=(0, 3))
    with tempfile.TemporaryDirectory() as folder:
        tables = [_table(Path(folder, f"{seed}.csv"), 100, seed) for seed in (1, 2)]
        yield _command("`derive`, two tables at n = 100 with 17 digits", ["derive", *tables], 5)
        yield _one_point("17 digits", [_table(Path(folder, f"{s}.csv"), 300, s) for s in (1, 2)])
        yield _one_point(
            "Saaty's scale", [_judgements(Path(folder, f"{s}.csv"), 300, s) for s in (1, 2)]
        )
    yield from growth_rows()


def growth_rows() -> Iterator[Row]:
    """In each family, every term is a vertex of the hull, and so is needed."""
    x, y = st.symbols("x y", "max-plus")

    def paraboloid(k: int, count: int) -> st.Expression:
        i, j = divmod(k, int(count**0.5))
        return -(i * i + j * j) * x**i * y**j

    def pair(k: int, count: int) -> st.Expression:
        i, j = divmod(k, int(count**0.5))
        return st.scalar(f"u{i}", "max-plus") * st.scalar(f"v{j}", "max-plus")

    families: dict[str, Callable[[int, int], st.Expression]] = {
        "on a paraboloid": paraboloid,
        "on a parabola": lambda k, _: x**k * y ** (k * k),
        "of two symbols each": pair,
    }
    _minimal_seconds(paraboloid, 200)  # Load HiGHS and NumPy.
    for name, term in families.items():
        short, long = _minimal_seconds(term, SHORT), _minimal_seconds(term, LONG)
        work = f"Minimal form, {LONG:,} terms {name}"
        yield _within(work, long, f"{SHORT:,} terms", short, GROWTH)


def _within(work: str, seconds: float, baseline: str, base: float, factor: float) -> Row:
    target, ratio = f"at most {factor}× its time", f"{seconds / base:.1f}× its time"
    return Row(work, seconds, baseline, base, target, seconds <= factor * base, ratio)


def _one_point(kind: str, tables: list[str]) -> Row:
    plain = ["-m", "symtrop", "derive", *tables]
    runs = [(_python(plain, (0,)), _python([*plain, "--at", "min"], (0,))) for _ in range(RUNS)]
    without, seconds = map(min, zip(*runs, strict=True))
    work = f"`derive --at min`, two tables at n = 300, {kind}"
    return _within(work, seconds, "without `--at`", without, 1.5)


def _minimal_seconds(term: Callable[[int, int], st.Expression], count: int) -> float:
    total = st.Expression.sum((term(k, count) for k in range(count)), st.Semifield.MAX_PLUS)
    start = time.process_time()
    assert total.term_count == count
    return time.process_time() - start


def _command(work: str, arguments: list[str], units: int, statuses: tuple[int, ...] = (0,)) -> Row:
    unit = min(_python(["-c", "import sympy"], (0,)) for _ in range(3))
    seconds = min(_python(["-m", "symtrop", *arguments], statuses) for _ in range(RUNS))
    target, ratio = f"at most {units} units", f"{seconds / unit:.1f} units"
    return Row(work, seconds, "one unit", unit, target, seconds <= units * unit, ratio)


def _python(arguments: list[str], statuses: tuple[int, ...]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([sys.executable, *arguments], capture_output=True, check=False)
    assert done.returncode in statuses, done.stderr
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _judgements(path: Path, size: int, seed: int) -> str:
    rows = comparisons(size, noisy=False, rng=random.Random(seed))
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), "utf-8")
    return str(path)


def _table(path: Path, size: int, seed: int) -> str:
    """A reciprocal matrix of floats, as a program would export it."""
    chance = random.Random(seed)
    entries = [[1.0] * size for _ in range(size)]
    for i, j in combinations(range(size), 2):
        entries[i][j] = 9 ** chance.uniform(-1, 1)
        entries[j][i] = 1 / entries[i][j]
    path.write_text("\n".join(",".join(f"{x:.17g}" for x in row) for row in entries), "utf-8")
    return str(path)
