"""Random problems in matrix form, solved for every size and then given numbers.

The judge is a linear program in logarithms, whose rows come from the generator and not from terms.
"""

import json
import math
import random
from dataclasses import dataclass
from fractions import Fraction

import highspy
import numpy as np
import pytest

import symtrop as st

SEEDS = range(16)
FIELDS = ["max-plus", "max-times", "min-plus", "min-times"]
POWERS = [Fraction(x) for x in "1 1 1 1 2 1/2 2/3".split()]
EXTENTS = {"x": "n", "y": "d", "t": "1", "": "1"}


def theorem_of(text):
    return st.derive(st.parse_problem(text))


@dataclass
class Piece:
    """(start⁻ M end)^power, where M is the product of the data called ``factors``."""

    start: str
    end: str
    factors: list
    power: Fraction = Fraction(1)


class Case:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.field, self.shapes = FIELDS[seed % 4], {}
        self.unknowns = rng.choice([["x"], ["x"], ["x", "t"], ["x", "y"], ["x", "y", "t"]])
        self.with_zeros = rng.random() < 0.3
        self.objectives = [
            [self.piece(rng.choice(POWERS)) for _ in range(k)]
            for k in rng.choice([[2], [3], [4], [2, 2], [1, 2], [1, 1, 2]])
        ]
        self.constraints = [self.piece(Fraction(1)) for _ in range(rng.randrange(4))]

    def piece(self, power):
        start, end = (self.rng.choice([*self.unknowns, "x", ""]) for _ in range(2))
        rows, columns = EXTENTS[start], EXTENTS[end]
        shapes = [(rows, columns)]
        if "1" not in (rows, columns) and self.rng.random() < 0.25:
            shapes = [(rows, "1"), ("1", columns)]
        elif rows == columns and start != end and self.rng.random() < 0.3:
            shapes = []
        names = [f"D{len(self.shapes) + k}" for k in range(len(shapes))]
        self.shapes |= dict(zip(names, shapes, strict=True))
        return Piece(start, end, names, power)

    def statement(self):
        lines = [
            f"unknown {x}" if x == "t" else f"unknown {x} : {EXTENTS[x]}" for x in self.unknowns
        ]
        sums = (" + ".join(map(self.summand, pieces)) for pieces in self.objectives)
        lines.append("minimise " + ", ".join(sums))
        for piece in self.constraints:
            left = " ".join([*piece.factors, piece.end]).strip() or "one"
            lines.append(f"subject to {left} <= {piece.start or 'one'}")
        return "\n".join(lines) + "\n"

    def summand(self, piece):
        text = " ".join([f"{piece.start}^-" if piece.start else "", *piece.factors, piece.end])
        return f"({text.strip() or 'one'})^({piece.power})"

    def declarations(self):
        zeros = " with zeros" if self.with_zeros else ""
        lines = [f"semifield {self.field}", "size n = 1..", "size d = 1.."]
        lines += [f"matrix {x} : {a} x {b}{zeros}" for x, (a, b) in self.shapes.items()]
        return "\n".join(lines) + "\n"

    def draw(self, n):
        """Logarithms for the data. Those of the constraints are small, so that most can be met."""
        self.sizes = {"n": n, "d": self.rng.randint(1, 3), "1": 1}
        bounding = {name for piece in self.constraints for name in piece.factors}
        self.logs = {}
        for name, (rows, columns) in self.shapes.items():
            values = [*(range(-6, 2) if name in bounding else range(-4, 5))]
            values += [-math.inf] * 3 if self.with_zeros else []
            self.logs[name] = np.array(
                [self.rng.choices(values, k=self.sizes[columns]) for _ in range(self.sizes[rows])]
            )
            if np.isinf(self.logs[name]).all():
                self.logs[name][0, 0] = 0

    def number(self, log):
        value = -log if self.field.startswith("min") else log
        if math.isinf(log):
            return "zero"
        return f"({Fraction(2) ** int(value) if self.field.endswith('times') else int(value)})"

    def numbers(self):
        lines = [f"semifield {self.field}", *(f"size {x} = {self.sizes[x]}" for x in "nd")]
        for name, logs in self.logs.items():
            rows = "; ".join(", ".join(map(self.number, row)) for row in logs)
            lines.append(f"{name} = [{rows}]")
        return "\n".join(lines) + "\n"

    def log(self, value):
        if value.is_zero:
            return -math.inf
        value = math.log2(float(value)) if self.field.endswith("times") else float(value)
        return -value if self.field.startswith("min") else value

    def evaluate(self, text, more=""):
        return self.log(st.evaluate(self.numbers() + more + text))

    def least(self, position=None, held=()):
        """The least logarithm of one error, with others ``held``. None if nothing is feasible."""
        solver = highspy.Highs()
        solver.silent()
        solver.setOptionValue("presolve", "off")
        free = {"lb": -highspy.kHighsInf}
        nodes = {
            x: [solver.addVariable(**free) for _ in range(self.sizes[EXTENTS[x]])] for x in EXTENTS
        }
        errors = [solver.addVariable(lb=-1000) for _ in self.objectives]
        solver.addConstr(nodes[""][0] == 0)
        for k, level in held:
            solver.addConstr(errors[k] == level)
        slack = solver.addVariable(lb=0, ub=0)
        for error, pieces in [
            *zip(errors, self.objectives, strict=True),
            (slack, self.constraints),
        ]:
            for piece in pieces:
                logs = sum(self.logs[name] for name in piece.factors) + np.zeros((1, 1))
                for (i, j), log in np.ndenumerate(logs):
                    if log > -math.inf:
                        ratio = nodes[piece.end][j] - nodes[piece.start][i]
                        solver.addConstr(ratio - error * float(1 / piece.power) <= -float(log))
        solver.minimize(errors[position or 0])
        if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return None
        found = solver.getObjectiveValue()
        return found if found > -500 else -math.inf


@pytest.mark.parametrize("seed", SEEDS)
def test_a_theorem_agrees_with_a_linear_program(seed):
    case = Case(seed)
    theorem = theorem_of(case.declarations() + case.statement())
    data = json.loads(theorem.to_json())
    definitions = "".join(f"{name} = {body}\n" for name, body in theorem.definitions.items())
    for n in (1, 2, 3, 4):
        case.draw(n)
        is_consistent = all(case.evaluate(x["text"]) <= 1e-9 for x in data["conditions"])
        assert is_consistent == (case.least() is not None)
        if not is_consistent:
            continue
        minima = [case.evaluate(formula["text"]) for formula in data["minima"]]
        assert minima == pytest.approx([case.least(k) for k in range(len(minima))])
        if len(minima) == 1 or n != 3:
            continue
        levels = [math.ceil(max(least, -5)) + case.rng.randrange(-1, 5) for least in minima]
        named = zip(theorem.errors, levels, strict=True)
        text = case.numbers() + "".join(f"{name} = {case.number(x)}\n" for name, x in named)
        claim = " and ".join(map(str, theorem.feasible)) or "one <= one"
        report = st.check(f"{text}{definitions}claim {claim}")
        assert bool(report) == (case.least(held=enumerate(levels)) is not None)


def consistent_case(seed, n):
    """A case with data that meet its constraints, and under which a least value is attained."""
    case = Case(seed)
    theorem = theorem_of(case.declarations() + case.statement())
    for _ in range(50):
        case.draw(n)
        least = case.least()
        if least is not None and (least > -math.inf or str(theorem.minima[0]) == "zero"):
            return case, theorem
    raise AssertionError("no such data were found")


@pytest.mark.parametrize("n", [1, 2, 3, 4])
@pytest.mark.parametrize("seed", SEEDS[:5])
def test_a_theorem_agrees_with_the_result_at_a_fixed_size(seed, n):
    case, theorem = consistent_case(seed + 8 * n, n)
    fixed = st.derive(st.parse_problem(case.numbers() + case.statement()))
    assert tuple(st.evaluate(f"{case.numbers()}{x}") for x in theorem.minima) == fixed.minima
    if len(theorem.errors) > 1:
        definitions = "".join(f"{name} = {body}\n" for name, body in theorem.definitions.items())
        products = [
            " ".join(f"{x}^{k}" for x, k in zip(fixed.errors, side.powers, strict=True))
            for side in fixed.sides
        ]
        sides = [f"{x} >= {side.bound}" for x, side in zip(products, fixed.sides, strict=True)]
        left, right = (" and ".join(map(str, x)) or "one <= one" for x in (theorem.feasible, sides))
        errors = f"scalar {', '.join(theorem.errors)}\n"
        assert st.check(f"{case.numbers()}{errors}{definitions}claim {left} iff {right}")


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_claims_hold_for_numbers(seed):
    """The unknowns stay symbols, so this compares the whole sets of solutions."""
    case, theorem = consistent_case(seed, 1 + seed % 3 % 2)
    claims = theorem.to_proof().split("\n", 4 + len(case.shapes))[-1]
    fixed = st.derive(st.parse_problem(case.numbers() + case.statement()))
    for text in (case.numbers() + claims, fixed.to_proof()):
        report = st.check(text)
        assert report, report.to_text()
