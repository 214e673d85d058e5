"""The proof checker, beside z3 with max written as if-then-else."""

import subprocess
import sys
from collections.abc import Iterator
from functools import reduce
from pathlib import Path

import z3

from benchmarks import quantified
from benchmarks.harness import Row, timed
from benchmarks.judge import Judge, Statement, ask
from symtrop.api.checking import Report, check, verify

_EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
_PATIENCE = 20
_QUANTIFIED_PATIENCE = 5
_STARS = """
matrix A, B : 3 x 3
assume Tr(A + B) <= one
claim (A + B)^* = A^* (B A^*)^*
claim (A^*)^* = A^*
"""


def _proved(text: str) -> Report:
    report = check(text, timeout=None)
    if not report:
        raise AssertionError(report.to_text())
    return report


def _radii(n: int) -> Statement:
    at = Judge("max-plus")
    A, B = at.matrix("A", n), at.matrix("B", n)
    return at.relation(at.traces("rho", at.times(A, B)), "=", at.traces("rho", at.times(B, A)))


def _length_17() -> Statement:
    at = Judge("max-plus")
    words = ("AABBBABABAAABBBAA", "AABBBAAABABABBBAA")
    left, right = (reduce(at.times, (at.matrix(name, 2) for name in word)) for word in words)
    return at.relation(left, "=", right)


def _beside_z3(work: str, text: str, denial: list[z3.BoolRef], patience: int, target: str) -> Row:
    """A target is a speed-up, such as ``10× faster``, or a time, such as ``under 20 s``."""
    ours = timed(lambda: _proved(text), repeat=5)
    answers = []
    theirs = timed(lambda: answers.append(ask(*denial, seconds=patience)))
    if answers == ["sat"]:
        raise AssertionError(f"z3 refutes {work}")
    baseline = "z3" if answers == ["unsat"] else "z3, stopped with no answer"
    number = int("".join(filter(str.isdigit, target)))
    is_met = ours < number if target.startswith("under") else number * ours <= theirs
    return Row(work, ours, baseline, theirs, target, is_met)


def _only(file: str, name: str) -> str:
    """An example file with just one of its claims."""
    lines = (_EXAMPLES / file).read_text(encoding="utf-8").splitlines()
    return "\n".join(
        x for x in lines if not x.startswith("claim") or x.startswith(f"claim {name}:")
    )


def _alone(work: str, seconds: float, target: int) -> Row:
    return Row(work, seconds, "", None, f"under {target} s", seconds < target)


def rows() -> Iterator[Row]:
    for n, patience, target in ((3, 600, "100× faster"), (4, _PATIENCE, "under 20 s")):
        text = f"semifield max-plus; matrix A, B : {n} x {n}; claim rho(A B) = rho(B A)"
        denial = [z3.Not(_radii(n).true)]
        yield _beside_z3(f"prove rho(A B) = rho(B A), n = {n}", text, denial, patience, target)
    text, denial = _only("identities.trop", "length_17"), [z3.Not(_length_17().true)]
    yield _beside_z3("prove length_17", text, denial, 600, "10× faster")
    for name in quantified.NAMES:
        text, denial = _only("every_n.trop", name), quantified.counterexample(name)
        work = f"prove {name} for every n"
        yield _beside_z3(work, text, denial, _QUANTIFIED_PATIENCE, "under 1 s")
    command = [sys.executable, "-m", "symtrop", "check", str(_EXAMPLES / "every_n.trop")]
    whole = timed(lambda: subprocess.run(command, check=True, capture_output=True))
    yield _alone("`check every_n.trop`, whole process", whole, 10)
    paper = (_EXAMPLES / "paper.trop").read_text(encoding="utf-8")
    yield _alone("prove paper.trop, 58 claims for every n", timed(lambda: _proved(paper)), 60)
    yield _alone("prove two star identities, n = 3", timed(lambda: _proved(_STARS)), 10)
    theorem = (_EXAMPLES / "theorem.trop").read_text(encoding="utf-8").replace("1..3", "4")
    reports = []
    yield _alone("prove theorem.trop, n = 4", timed(lambda: reports.append(_proved(theorem))), 60)
    certificate = reports[0].certificate()
    yield _alone("verify theorem.trop, n = 4", timed(lambda: verify(certificate)), 60)
