"""Seeded random claims, decided by symtrop and by z3.

``python -m benchmarks.random_claims [COUNT [FIRST_SEED]]`` compares the two, verifies each
certificate, and exits with status 1 on any disagreement.
"""

import random
import sys
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import z3

from benchmarks.judge import Judge, Statement, Value, ask
from symtrop.api.checking import check, verify
from symtrop.errors import InputError

SEMIFIELDS = ("max-times", "max-plus", "min-plus", "min-times")
_STRUCTURES = ("", "", "", "upper", "lower", "symmetric", "reciprocal", "diagonal")
_EXPONENTS = tuple(map(Fraction, ("2", "3", "1/2", "2/3", "-1", "-1", "-2", "-1/2")))
_SIGNS = ("<=", "<=", ">=", "=", "<", ">")


class Sample(NamedTuple):
    """A proof file with one claim, and what z3 makes of the same expressions."""

    text: str
    assumed: z3.BoolRef
    holds: z3.BoolRef

    def expected(self) -> str:
        if ask(self.assumed) == "unsat":
            return "contradictory"
        answer = ask(self.assumed, z3.Not(self.holds))
        return {"unsat": "proved", "sat": "refuted"}.get(answer, "unknown to z3")


class _Maker:
    """Chance alone makes few true claims, so most are built around a law and then disturbed."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.semifield = SEMIFIELDS[seed % 4]
        self.judge = Judge(self.semifield)
        self.n = self.pick((2, 2, 2, 2, 3))
        self.structure = self.pick(_STRUCTURES)

    def scalar(self, depth: int) -> Value:
        at, kind = self.judge, self.random.randrange(10) if depth else self.pick((0, 0, 0, 1))
        if kind < 2:
            return at.constant(self.random.randint(-2, 2)) if kind else at.scalar(self.pick("pqr"))
        if kind < 7:
            a, b = self.scalar(depth - 1), self.scalar(depth - 1)
            if kind == 6:
                return at.extreme(self.pick(("max", "min")), a, b)
            return at.add(a, b) if kind < 4 else at.times(a, b)
        if kind == 7:
            return at.power(self.scalar(depth - 1), self.pick(_EXPONENTS))
        if kind == 8:
            return at.traces(
                self.pick(("tr", "Tr", "rho")), self.matrix(min(depth - 1, 3 - self.n))
            )
        return at.times(at.turned(self.vector(depth - 1), "-"), self.vector(0))

    def vector(self, depth: int) -> Value:
        plain = self.judge.vector(self.pick("uv"), self.n)
        if not depth:
            return plain
        product = self.judge.times(self.matrix(depth - 1), plain)
        return self.pick((product, self.judge.add(product, self.vector(0))))

    def matrix(self, depth: int) -> Value:
        at, kind = self.judge, self.random.randrange(9) if depth else 0
        if kind < 2:
            return self.pick((at.matrix("A", self.n), at.matrix("B", self.n, self.structure)))
        a = self.matrix(depth - 1)
        if kind < 6:
            return (at.add if kind < 4 else at.times)(a, self.matrix(0))
        if kind == 6:
            return at.times(self.scalar(0), a)
        return at.turned(a, self.pick("T-")) if kind == 7 else at.star(a)

    def relation(self) -> Statement:
        make = self.pick((self.scalar, self.scalar, self.scalar, self.vector, self.matrix))
        return self.judge.relation(make(self.pick((0, 1, 2))), self.pick(_SIGNS), make(1))

    def disturbed(self, a: Value, sign: str, b: Value) -> Statement:
        kind = self.random.randrange(10)
        if kind == 0:
            a = self.judge.times(self.judge.constant(self.pick((-1, 1))), a)
        return self.judge.relation(a, self.pick(_SIGNS) if kind == 1 else sign, b)

    def law(self) -> Statement:
        at, near = self.judge, self.disturbed
        a, b, c = (self.scalar(self.pick((0, 1, 2))) for _ in range(3))
        A, B, x, y = self.matrix(3 - self.n), self.matrix(0), self.vector(0), self.vector(1)
        half, one, sign = Fraction(1, 2), at.constant(0), self.pick(("<", "<="))
        laws = (
            lambda: near(at.power(at.times(a, b), half), "<=", at.add(a, b)),
            lambda: near(
                at.times(at.extreme("min", a, b), at.extreme("max", a, b)), "=", at.times(a, b)
            ),
            lambda: near(
                at.times(at.add(a, b), at.add(a, b)), "=", at.add(at.times(a, a), at.times(b, b))
            ),
            lambda: near(at.traces("rho", A), "<=", at.times(at.turned(x, "-"), at.times(A, x))),
            lambda: near(at.traces("tr", at.times(A, B)), "=", at.traces("tr", at.times(B, A))),
            lambda: near(at.times(at.times(A, x), at.turned(x, "-")), ">=", A),
            lambda: at.joined(near(a, sign, b), "or", near(b, "<=", a)),
            lambda: at.joined(
                at.joined(near(a, sign, b), "and", near(b, "<=", c)), "implies", near(a, sign, c)
            ),
            lambda: at.joined(
                near(at.add(a, b), sign, c),
                "iff",
                at.joined(near(a, sign, c), "and", near(b, sign, c)),
            ),
            lambda: at.joined(
                near(at.times(B, x), sign, y),
                "iff",
                near(x, sign, at.turned(at.times(at.turned(y, "-"), B), "-")),
            ),
            lambda: at.joined(
                near(at.traces("Tr", A), "<=", one),
                "implies",
                near(at.times(A, at.star(A)), "<=", at.star(A)),
            ),
            lambda: at.joined(
                near(at.times(A, x), self.pick(("<=", "=")), x),
                "implies",
                near(at.times(at.star(A), x), "=", x),
            ),
        )
        return self.pick(laws)()

    def statement(self, depth: int) -> Statement:
        kind = self.random.randrange(6)
        if kind < 2 and depth:
            word = self.pick(("and", "or", "implies", "iff"))
            return self.judge.joined(self.statement(depth - 1), word, self.statement(depth - 1))
        return self.relation() if kind < 3 else self.law()


def sample(seed: int) -> Sample:
    maker = _Maker(seed)
    assumptions = [maker.relation() for _ in range(maker.pick((0, 0, 1, 1, 2)))]
    claim = maker.statement(2)
    lines = [
        f"semifield {maker.semifield}",
        f"size n = {maker.n}",
        f"scalar p, q, r; vector u, v : n; matrix A : n x n; matrix B : n x n {maker.structure}",
        *(f"assume {assumption.text}" for assumption in assumptions),
        f"claim {claim.text}",
    ]
    assumed = z3.And([z3.And(item.defined, item.true) for item in assumptions])
    return Sample("\n".join(lines), assumed, z3.And(claim.defined, claim.true))


def decided(text: str) -> str:
    """Our verdict, once its certificate has been verified."""
    try:
        return str(verify(check(text).certificate()).verdict)
    except InputError as error:
        if "contradict" not in error.message:
            raise
        return "contradictory"


def compare(samples: Iterable[tuple[int, str, str]]) -> int:
    """Decide each text, beside its seed and z3's verdict. The exit status says if any differs."""
    tally: Counter[str] = Counter()
    for seed, text, theirs in samples:
        ours = decided(text)
        tally[ours if ours == theirs else "DIFFERENT"] += 1
        if ours != theirs:
            print(f"seed {seed}: symtrop says {ours}, and z3 {theirs}\n{text}", flush=True)
    counts = ", ".join(f"{count:,} {name}" for name, count in tally.most_common())
    print(f"{tally.total():,} claims: {counts}")
    return int("DIFFERENT" in tally)


def main(count: int = 10_000, first: int = 0) -> int:
    samples = ((seed, sample(seed)) for seed in range(first, first + count))
    return compare((seed, item.text, item.expected()) for seed, item in samples)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
