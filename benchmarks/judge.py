"""An independent judge: expressions built twice over, as ``.trop`` text and as terms for z3.

Nothing here comes from symtrop. A value is its logarithm, with max written as if-then-else, and in
the times semifields every constant is a power of 2. None is the zero of the semifield.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

import z3

Entry = z3.ArithRef | None


@dataclass(frozen=True)
class Value:
    """A matrix, of which a scalar is the 1x1 case. ``needs`` says that its stars exist."""

    text: str
    rows: list[list[Entry]]
    needs: tuple[z3.BoolRef, ...] = ()

    @property
    def is_scalar(self) -> bool:
        return len(self.rows) == len(self.rows[0]) == 1


@dataclass(frozen=True)
class Statement:
    text: str
    true: z3.BoolRef
    defined: z3.BoolRef


class Judge:
    """The operations of one semifield."""

    def __init__(self, semifield: str) -> None:
        self.is_min, self.is_times = semifield.startswith("min"), semifield.endswith("times")

    def at_most(self, a: Entry, b: Entry) -> z3.BoolRef:
        if a is None or b is None:
            return z3.BoolVal(a is None)
        return a >= b if self.is_min else a <= b

    def total(self, entries: list[Entry]) -> Entry:
        live = [entry for entry in entries if entry is not None]
        return reduce(lambda a, b: z3.If(self.at_most(b, a), a, b), live) if live else None

    def constant(self, log: int) -> Value:
        return Value(f"({Fraction(2) ** log if self.is_times else log})", [[z3.RealVal(log)]])

    def scalar(self, name: str) -> Value:
        return Value(name, [[z3.Real(name)]])

    def vector(self, name: str, n: int) -> Value:
        return Value(name, [[z3.Real(f"{name}_{i + 1}")] for i in range(n)])

    def matrix(self, name: str, n: int, structure: str = "") -> Value:
        def entry(i: int, j: int) -> Entry:
            kept = {"upper": i <= j, "lower": i >= j, "diagonal": i == j}.get(structure, True)
            if structure == "reciprocal" and i >= j:
                return z3.RealVal(0) if i == j else -entry(j, i)
            if structure == "symmetric" and i > j:
                return entry(j, i)
            return z3.Real(f"{name.lower()}_{i + 1}{j + 1}") if kept else None

        return Value(name, [[entry(i, j) for j in range(n)] for i in range(n)])

    def add(self, a: Value, b: Value) -> Value:
        lines = (zip(*pair, strict=True) for pair in zip(a.rows, b.rows, strict=True))
        rows = [[self.total(list(pair)) for pair in line] for line in lines]
        return Value(f"({a.text} + {b.text})", rows, a.needs + b.needs)

    def times(self, a: Value, b: Value) -> Value:
        def product(x: Entry, y: Entry) -> Entry:
            return None if x is None or y is None else x + y

        if a.is_scalar:
            rows = [[product(a.rows[0][0], entry) for entry in row] for row in b.rows]
        else:
            columns = list(zip(*b.rows, strict=True))
            rows = [[self.total(list(map(product, r, c))) for c in columns] for r in a.rows]
        return Value(f"({a.text} {b.text})", rows, a.needs + b.needs)

    def power(self, a: Value, exponent: Fraction) -> Value:
        rows = [[a.rows[0][0] * z3.RealVal(exponent)]]
        return Value(f"({a.text}^({exponent}))", rows, a.needs)

    def extreme(self, name: str, a: Value, b: Value) -> Value:
        """``max`` or ``min`` of two scalars, in the usual sense."""
        x, y = a.rows[0][0], b.rows[0][0]
        rows = [[z3.If(x >= y if name == "max" else x <= y, x, y)]]
        return Value(f"{name}({a.text}, {b.text})", rows, a.needs + b.needs)

    def turned(self, a: Value, mark: str) -> Value:
        """The transpose ``T`` or the conjugate ``-``."""
        columns = zip(*a.rows, strict=True)
        rows = [[x if x is None or mark == "T" else -x for x in column] for column in columns]
        return Value(f"({a.text}^{mark} )", rows, a.needs)

    def powers(self, a: Value) -> list[Value]:
        found = [a]
        while len(found) < len(a.rows):
            found.append(self.times(found[-1], a))
        return found

    def traces(self, name: str, a: Value) -> Value:
        """``tr``, ``Tr`` or ``rho``, each by its definition."""
        powers = [a] if name == "tr" else self.powers(a)
        sums = [self.total([row[i] for i, row in enumerate(power.rows)]) for power in powers]
        if name == "rho":
            sums = [None if x is None else x / k for k, x in enumerate(sums, start=1)]
        return Value(f"{name}({a.text})", [[self.total(sums)]], a.needs)

    def star(self, a: Value) -> Value:
        span = range(len(a.rows))
        identity = Value("I", [[z3.RealVal(0) if i == j else None for j in span] for i in span])
        exists = self.at_most(self.traces("Tr", a).rows[0][0], z3.RealVal(0))
        rows = reduce(self.add, self.powers(a)[:-1], identity).rows
        return Value(f"({a.text}^*)", rows, (*a.needs, exists))

    def relation(self, a: Value, sign: str, b: Value) -> Statement:
        def holds(x: Entry, y: Entry) -> z3.BoolRef:
            below, above = self.at_most(x, y), self.at_most(y, x)
            strict = {"<": z3.Not(above), ">": z3.Not(below)}
            return {"<=": below, ">=": above, "=": z3.And(below, above), **strict}[sign]

        pairs = zip(a.rows, b.rows, strict=True)
        true = z3.And([truth for left, right in pairs for truth in map(holds, left, right)])
        return Statement(f"{a.text} {sign} {b.text}", true, z3.And(*a.needs, *b.needs))

    def joined(self, a: Statement, word: str, b: Statement) -> Statement:
        connect = {"and": z3.And, "or": z3.Or, "implies": z3.Implies, "iff": lambda p, q: p == q}
        second = z3.Implies(a.true, b.defined) if word in ("and", "implies") else b.defined
        true = connect[word](a.true, b.true)
        return Statement(f"({a.text}) {word} ({b.text})", true, z3.And(a.defined, second))


def ask(*facts: z3.BoolRef, seconds: float = 60) -> str:
    """``sat``, ``unsat`` or ``unknown``."""
    solver = z3.Solver()
    solver.set("timeout", int(seconds * 1000))
    solver.add(*facts)
    return str(solver.check())
