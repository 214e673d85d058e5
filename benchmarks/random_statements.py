"""Seeded random claims with quantifiers, zeros, blocks, ``exists`` and ``minimum``, beside z3.

``python -m benchmarks.random_statements [COUNT [FIRST_SEED]]`` compares the verdicts, verifies each
certificate, and exits with status 1 on any disagreement.

The judge shares nothing with symtrop. Indices are unrolled in Python, zeros are tried in every
pattern, and unknowns are bound by z3's own quantifiers.
"""

import random
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import combinations, product

import z3

from benchmarks.judge import Entry, Judge, Statement, Value, ask
from benchmarks.random_claims import SEMIFIELDS, compare

_SIGNS = ("<=", "<=", ">=", "=", "<", ">", "!=")
_WITH_ZEROS = {"p": ["p"], "q": ["q"], "u": ["u_1", "u_2"], "A": ["a_11", "a_12", "a_21", "a_22"]}
_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "i < j": lambda i, j: i < j,
    "i != j": lambda i, j: i != j,
    "i + 1 >= j": lambda i, j: i + 1 >= j,
    "2 i = j": lambda i, j: 2 * i == j,
    "j - i <= 0": lambda i, j: j - i <= 0,
}


class _Maker:
    """The same seed makes the same text, whichever entries ``zeros`` names."""

    def __init__(self, seed: int, zeros: tuple[str, ...] = ()) -> None:
        self.random = random.Random(seed)
        self.pick, self.zeros = self.random.choice, zeros
        self.semifield = SEMIFIELDS[seed % 4]
        self.at = Judge(self.semifield)
        self.with_zeros = self.pick(((), (), (), ("p", "q"), ("p", "u"), ("A",), ("u",)))
        self.n = 2 if self.with_zeros else self.pick((1, 2, 2, 2, 2, 3))
        self.span = range(self.n)
        self.definitions: list[str] = []

    def symbol(self, value: Value) -> Value:
        rows = [[None if str(x) in self.zeros else x for x in row] for row in value.rows]
        return Value(value.text, rows)

    def zero(self, like: Value) -> Value:
        return Value("zero", [[None for _ in row] for row in like.rows])

    def product(self, a: Entry, b: Entry) -> Entry:
        return None if a is None or b is None else a + b

    def extreme(self, word: str, entries: list[Entry]) -> Entry:
        """``max`` or ``min`` in the usual sense, where the zero lies at one end."""
        if (word == "min") == self.at.is_min:
            return self.at.total(entries)
        if any(entry is None for entry in entries):
            return None
        return reduce(lambda a, b: z3.If(self.at.at_most(a, b), a, b), entries)

    def quotient(self, a: Value, b: Value) -> Value:
        divisor = b.rows[0][0]
        rows = [[self.product(a.rows[0][0], z3.RealVal(0) if divisor is None else -divisor)]]
        needs = (*a.needs, *b.needs, z3.BoolVal(divisor is not None))
        return Value(f"({a.text}/({b.text}))", rows, needs)

    def scalar(self, depth: int) -> Value:
        at, kind = self.at, self.random.randrange(2, 10) if depth else self.pick((0, 0, 0, 1))
        if kind == 0:
            return self.symbol(at.scalar(self.pick("pqr")))
        if kind == 1:
            return at.constant(self.random.randint(-2, 2))
        if kind < 6:
            a, b, word = self.scalar(depth - 1), self.scalar(depth - 1), self.pick(("min", "max"))
            if kind == 2:
                rows = [[self.extreme(word, [a.rows[0][0], b.rows[0][0]])]]
                return Value(f"{word}({a.text}, {b.text})", rows, a.needs + b.needs)
            return (at.add, at.times, self.quotient)[kind - 3](a, b)
        if kind < 9:
            x, word = self.vector(depth - 1), self.pick(("min", "max", "prod"))
            entries = [row[0] for row in x.rows]
            value = reduce(self.product, entries) if word == "prod" else self.extreme(word, entries)
            return Value(f"{word}(k = 1..n, {x.text}[k])", [[value]], x.needs)
        M = self.blocks() if self.n < 3 and self.pick((0, 1)) else self.matrix(0)
        return at.traces(self.pick(("tr", "Tr")), M)

    def vector(self, depth: int) -> Value:
        at, kind = self.at, self.random.randrange(5) if depth else 0
        if kind == 0:
            return self.symbol(at.vector(self.pick("uv"), self.n))
        if kind == 1:
            return Value("ones(n)", [[z3.RealVal(0)] for _ in self.span])
        M = self.matrix(depth - 1)
        if kind == 2:
            j = self.pick(self.span)
            return Value(f"{M.text}[:, {j + 1}]", [[row[j]] for row in M.rows], M.needs)
        if kind == 3:
            return at.times(M, self.vector(0))
        return at.turned(at.times(at.turned(self.vector(0), "-"), M), "-")

    def matrix(self, depth: int) -> Value:
        at, kind = self.at, self.random.randrange(6) if depth else 0
        A = self.symbol(at.matrix(self.pick("AAB"), self.n))
        if kind < 2:
            return A
        if kind == 2:
            B = self.matrix(0)
            rows = [list(map(self.product, *pair)) for pair in zip(A.rows, B.rows, strict=True)]
            return Value(f"hadamard({A.text}, {B.text})", rows)
        x = self.vector(0)
        if kind == 3:
            rows = [[x.rows[i][0] if i == j else None for j in self.span] for i in self.span]
            return Value(f"diag({x.text})", rows)
        if kind == 4:
            rows = [
                [self.product(A.rows[j][i], x.rows[i][0]) for j in self.span] for i in self.span
            ]
            return Value(f"entries(i = 1..n, j = 1..n, {A.text}[j, i] {x.text}[i])", rows)
        return replace(at.times(A, star := at.star(A)), text=f"({A.text}^+ )", needs=star.needs)

    def blocks(self) -> Value:
        A, b, c, d = self.matrix(0), self.vector(0), self.vector(0), self.scalar(0)
        c = self.pick((self.zero(c), replace(c, text=f"{c.text}^T")))
        rows = [top + side for top, side in zip(A.rows, b.rows, strict=True)]
        rows.append([row[0] for row in c.rows] + d.rows[0])
        return Value(f"[{A.text}, {b.text}; {c.text}, {d.text}]", rows)

    def related(self, a: Value, sign: str, b: Value) -> Statement:
        if sign != "!=":
            return self.at.relation(a, sign, b)
        return replace(self.denied(self.at.relation(a, "=", b)), text=f"{a.text} != {b.text}")

    def near(self, a: Value, sign: str, b: Value) -> Statement:
        """The relation, or now and then a slip in it."""
        kind = self.random.randrange(12)
        if kind == 0:
            a = self.at.times(self.at.constant(self.pick((-1, 1))), a)
        return self.related(a, self.pick(_SIGNS) if kind == 1 else sign, b)

    def denied(self, statement: Statement) -> Statement:
        return Statement(f"not ({statement.text})", z3.Not(statement.true), statement.defined)

    def over_indices(self) -> Statement:
        """A quantifier over pairs of indices, with a comparison of them as its guard."""
        A, bound, sign = self.matrix(0), self.scalar(0), self.pick(_SIGNS)
        word, guard = self.pick(("all", "any")), self.pick(list(_COMPARISONS))
        truths = [
            self.related(Value("", [[A.rows[i][j]]]), sign, bound).true
            for i in self.span
            for j in self.span
            if _COMPARISONS[guard](i + 1, j + 1)
        ]
        link, join = ("implies", z3.And) if word == "all" else ("and", z3.Or)
        name = f"P{len(self.definitions)}"
        body = f"{guard} {link} M[i, j] {sign} s"
        self.definitions.append(f"{name}(M, s) = {word}(i = 1..n, {word}(j = 1..n, {body}))")
        return Statement(f"{name}({A.text}, {bound.text})", join(truths), z3.BoolVal(True))

    def exists(self, statement: Statement) -> Statement:
        unknowns = [row[0] for row in self.at.vector("x", self.n).rows]
        true = z3.Exists(unknowns, statement.true)
        return Statement(f"exists(x : n, {statement.text})", true, z3.BoolVal(True))

    def existence(self) -> Statement:
        """A system, and a condition that is close to its being solvable."""
        at, x = self.at, self.at.vector("x", self.n)
        A, b, d, s = self.matrix(0), self.vector(0), self.vector(0), self.scalar(0)
        Ax, one, sign = at.times(A, x), at.constant(0), self.pick(("<=", "<=", "<"))
        greatest = at.turned(at.times(at.turned(b, "-"), A), "-")
        systems = (
            lambda: (at.relation(Ax, sign, x), self.near(at.traces("Tr", A), sign, one)),
            lambda: (
                at.joined(at.relation(b, sign, x), "and", at.relation(x, "<=", d)),
                self.near(b, sign, d),
            ),
            lambda: (
                at.joined(at.relation(at.add(Ax, b), "<=", x), "and", at.relation(x, "<=", d)),
                self.near(at.times(A, b), "<=", d),
            ),
            lambda: (at.relation(Ax, "=", b), self.near(at.times(A, greatest), "=", b)),
            lambda: (
                at.joined(
                    at.relation(Ax, "=", b), "and", at.relation(x, self.pick(("<=", ">=")), d)
                ),
                self.near(at.times(A, d), ">=", b),
            ),
            lambda: (at.relation(Ax, "=", at.times(s, x)), self.near(at.traces("rho", A), "=", s)),
            lambda: (
                at.relation(at.times(at.turned(x, "-"), Ax), self.pick(("=", sign)), s),
                self.near(at.traces("rho", A), "<=", s),
            ),
        )
        system, condition = self.pick(systems)()
        parts = [self.exists(system), condition]
        self.random.shuffle(parts)
        return at.joined(parts[0], self.pick(("iff", "implies", "implies")), parts[1])

    def raised(self, a: Value, exponent: Fraction) -> Value:
        if a.rows[0][0] is None:
            return replace(a, text=f"({a.text}^({exponent}))")
        return self.at.power(a, exponent)

    def minimum(self) -> Statement:
        """The least value is at most a bound if some point is, and at least one if all are."""
        at, x = self.at, self.at.vector("x", self.n)
        A, p, q = self.matrix(0), self.vector(0), self.vector(0)
        below, above = at.times(at.turned(x, "-"), p), at.times(at.turned(q, "T"), x)
        spread, cycle = at.times(at.turned(x, "-"), at.times(A, x)), at.times(at.turned(q, "T"), p)
        objective, guess = self.pick(
            (
                (spread, at.traces("rho", A)),
                (at.add(below, above), self.raised(cycle, Fraction(1, 2))),
                (at.times(below, above), cycle),
                (
                    at.add(self.raised(below, Fraction(2)), above),
                    self.raised(cycle, Fraction(2, 3)),
                ),
                (at.add(spread, at.add(below, above)), at.traces("rho", A)),
            )
        )
        limits = (
            at.relation(p, "<=", x),
            at.relation(x, "<=", q),
            at.relation(at.times(A, x), "<=", x),
        )
        constraint = self.pick((None, None, None, *limits))
        unknowns = [row[0] for row in x.rows]

        def reaches(sign: str, bound: Value) -> z3.BoolRef:
            pieces = (Value("", [[piece]]) for piece in _pieces(objective.rows[0][0]))
            met = z3.And([at.relation(piece, sign, bound).true for piece in pieces])
            return z3.Exists(unknowns, z3.And(met, constraint.true) if constraint else met)

        # Whether the objective is bounded hangs only on the zeros, so ones stand for the rest.
        data = [x == 0 for part in (A, p, q) for row in part.rows for x in row if x is not None]
        is_unbounded = ask(reaches("<", at.constant(0)), *data) == "sat"
        defined = z3.And(
            z3.Exists(unknowns, constraint.true) if constraint else True,
            objective.rows[0][0] is None or not is_unbounded,
        )
        bound = self.pick((guess, guess, guess, self.scalar(0)))
        sign = self.pick(("<=", "=", ">=", ">="))
        sides = {"<=": reaches("<=", bound), ">=": z3.Not(reaches("<", bound))}
        true = z3.And(list(sides.values())) if sign == "=" else sides[sign]
        parts = ", ".join(part.text for part in (objective, constraint) if part)
        return Statement(f"minimum(x : n, {parts}) {sign} {bound.text}", true, defined)

    def law(self) -> Statement:
        at, near = self.at, self.near
        a, b, c = (self.scalar(self.pick((0, 1))) for _ in range(3))
        A, x, y = self.matrix(self.pick((0, 1))), self.vector(0), self.vector(self.pick((0, 1)))
        greatest = at.turned(at.times(at.turned(y, "-"), A), "-")
        laws = (
            lambda: at.joined(
                near(at.times(a, b), "=", at.times(a, c)), "implies", near(b, "=", c)
            ),
            lambda: at.joined(
                self.related(b, "!=", self.zero(b)),
                "implies",
                near(at.times(self.quotient(a, b), b), "=", a),
            ),
            lambda: at.joined(near(at.times(A, x), "<=", y), "iff", near(x, "<=", greatest)),
            lambda: near(at.times(A, greatest), "<=", y),
            lambda: at.joined(self.denied(near(a, "<", b)), "iff", near(b, "<=", a)),
            lambda: at.joined(
                near(a, "<", b),
                "implies",
                near(at.times(a, c), self.pick(("<", "<=")), at.times(b, c)),
            ),
            lambda: at.joined(
                near(at.times(A, x), "<=", x),
                "implies",
                near(at.traces("Tr", A), "<=", at.constant(0)),
            ),
            lambda: near(at.times(at.add(a, b), at.add(a, b)), ">=", at.times(a, b)),
        )
        return self.pick(laws)()

    def relation(self) -> Statement:
        make = self.pick((self.scalar, self.scalar, self.vector, self.matrix))
        return self.related(make(self.pick((1, 2))), self.pick(_SIGNS), make(self.pick((0, 1))))

    def claim(self) -> Statement:
        kind = self.random.randrange(10)
        if kind < 2:
            first, second = (self.pick((self.over_indices, self.relation))() for _ in range(2))
            word = self.pick(("implies", "or", "or"))
            return self.at.joined(first, word, self.pick((second, self.denied(first))))
        if kind < 5 or self.n == 3:
            return self.law()
        return self.existence() if kind < 8 else self.minimum()

    def text(self, claim: Statement) -> str:
        shapes = {"p": "scalar p", "q": "scalar q", "r": "scalar r", "u": "vector u : n"}
        shapes |= {"v": "vector v : n", "A": "matrix A : n x n", "B": "matrix B : n x n"}
        lines = [f"semifield {self.semifield}", f"size n = {self.n}", "section random"]
        for name, line in shapes.items():
            lines.append(f"{line} with zeros" if name in self.with_zeros else line)
        return "\n".join([*lines, *self.definitions, f"claim {claim.text}"])


def _pieces(entry: Entry) -> list[Entry]:
    """The linear terms of a sum of monomials. Under a quantifier z3 is much faster with those."""
    if z3.is_app_of(entry, z3.Z3_OP_ITE):
        return _pieces(entry.arg(1)) + _pieces(entry.arg(2))
    if z3.is_add(entry) or z3.is_mul(entry):
        return [entry.decl()(*parts) for parts in product(*map(_pieces, entry.children()))]
    return [entry]


def _patterns(names: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    entries = [entry for name in names for entry in _WITH_ZEROS[name]]
    for count in range(len(entries) + 1):
        yield from combinations(entries, count)


def sample(seed: int) -> str:
    maker = _Maker(seed)
    return maker.text(maker.claim())


def expected(seed: int) -> str:
    """The verdict of z3, over every pattern of zeros."""
    for zeros in _patterns(_Maker(seed).with_zeros):
        claim = _Maker(seed, zeros).claim()
        solver = z3.SolverFor("LRA")
        solver.set("timeout", 60_000)
        solver.add(z3.Not(z3.And(claim.defined, claim.true)))
        if (answer := solver.check()) != z3.unsat:
            return "refuted" if answer == z3.sat else "unknown to z3"
    return "proved"


def main(count: int = 2_000, first: int = 0) -> int:
    return compare((seed, sample(seed), expected(seed)) for seed in range(first, first + count))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
