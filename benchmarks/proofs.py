"""The proof checker, beside z3 with max written as if-then-else."""

from collections.abc import Iterator
from functools import reduce
from pathlib import Path

import z3

from benchmarks.harness import Row, timed
from benchmarks.judge import Judge, Statement, ask
from symtrop.api.checking import Report, check, verify

_EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
_PATIENCE = 20
_SPEED_UP = 10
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


def _beside_z3(work: str, text: str, claim: Statement, patience: int = 600) -> Row:
    ours = timed(lambda: _proved(text), repeat=3)
    answers = []
    theirs = timed(lambda: answers.append(ask(z3.Not(claim.true), seconds=patience)))
    if answers == ["sat"]:
        raise AssertionError(f"z3 refutes {work}")
    baseline = "z3" if answers == ["unsat"] else "z3, stopped with no answer"
    if patience == _PATIENCE:
        return Row(work, ours, baseline, theirs, f"under {_PATIENCE} s", ours < _PATIENCE)
    return Row(work, ours, baseline, theirs, f"{_SPEED_UP}× faster", _SPEED_UP * ours <= theirs)


def _alone(work: str, seconds: float, target: int) -> Row:
    return Row(work, seconds, "", None, f"under {target} s", seconds < target)


def rows() -> Iterator[Row]:
    for n, patience in ((3, 600), (4, _PATIENCE)):
        text = f"semifield max-plus; matrix A, B : {n} x {n}; claim rho(A B) = rho(B A)"
        yield _beside_z3(f"prove rho(A B) = rho(B A), n = {n}", text, _radii(n), patience)
    lines = (_EXAMPLES / "identities.trop").read_text(encoding="utf-8").splitlines()
    kept = (line for line in lines if not line.startswith("claim") or "length_17" in line)
    yield _beside_z3("prove length_17", "\n".join(kept), _length_17())
    yield _alone("prove two star identities, n = 3", timed(lambda: _proved(_STARS)), 10)
    theorem = (_EXAMPLES / "theorem.trop").read_text(encoding="utf-8").replace("1..3", "4")
    reports = []
    yield _alone("prove theorem.trop, n = 4", timed(lambda: reports.append(_proved(theorem))), 60)
    certificate = reports[0].certificate()
    yield _alone("verify theorem.trop, n = 4", timed(lambda: verify(certificate)), 60)
