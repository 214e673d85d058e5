"""Random stated problems, kept as lists of terms so that a linear program can judge them."""

import math
import random
from dataclasses import dataclass
from fractions import Fraction

import highspy
import numpy as np
from problems import log, number

import symtrop as st

FAR = 1e4
POWERS = [Fraction(1)] * 5 + [Fraction(2), Fraction(1, 2), Fraction(2, 3)]


@dataclass
class Sample:
    """A term is `(coefficient, tail, head, power)`; the node `n` is the constant."""

    field: st.Semifield
    names: list[str]
    declarations: str
    objectives: list[list[tuple]]
    constraints: list[tuple]

    def text(self):
        lines = [f"semifield {self.field}", self.declarations]
        sums = (" + ".join(map(self.written, terms)) for terms in self.objectives)
        lines.append(f"minimise {', '.join(sums)}")
        lines += [f"subject to {self.written(term)} <= one" for term in self.constraints]
        return "\n".join(lines)

    def written(self, term):
        coefficient, tail, head, power = term
        names = [*self.names, "one"]
        return f"({coefficient!r}) ({names[head]} / {names[tail]})^({power})"

    def subs(self, values):
        def put(terms):
            return [(term[0].subs(values), *term[1:]) for term in terms]

        objectives = list(map(put, self.objectives))
        return Sample(self.field, self.names, self.declarations, objectives, put(self.constraints))

    def value(self, terms, x):
        """A sum of terms at the vector `x`, by its definition."""
        x = [*x.entries, st.Expression.one(self.field)]
        return st.Expression.sum((c * (x[j] / x[i]) ** w for c, i, j, w in terms), self.field)

    def least(self, weights, caps=None, x_weights=None):
        """The least weighted sum of the errors' logarithms, or None if nothing is feasible."""
        n, count = len(self.names), len(self.objectives)
        lp = highspy.Highs()
        lp.setOptionValue("output_flag", False)
        upper = [100 * FAR] * n + [0] + list(caps or [math.inf] * count)
        lp.addVars(
            n + 1 + count, np.array([-100 * FAR] * n + [0] + [-FAR] * count), np.array(upper)
        )
        costs = np.array([*(x_weights or [0] * n), 0, *weights], dtype=float)
        lp.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        for level, terms in [*enumerate(self.objectives, n + 1), (None, self.constraints)]:
            for coefficient, tail, head, power in terms:
                row = {} if tail == head else {head: float(power), tail: -float(power)}
                row |= {n: 1.0} if level is None and not row else {}
                row |= {} if level is None else {level: -1.0}
                columns, values = np.array(list(row), dtype=np.int32), np.array(list(row.values()))
                lp.addRow(-math.inf, -log(coefficient), len(row), columns, values)
        lp.run()
        if lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return lp.getObjectiveValue()


def random_sample(seed, field, count=None, symbols=""):
    """A few of the coefficients are multiplied by one of `symbols`, or by its inverse."""
    rng = random.Random(seed)
    size = rng.randint(1, 3)
    names, declarations = [f"x_{i + 1}" for i in range(size)], f"unknown x : {size}"
    if rng.random() < 0.4:
        names, declarations = [*names, "y"], declarations + "\nunknown y"
    nodes = len(names) + (rng.random() < 0.7)

    def term():
        coefficient = number(rng, field)
        if symbols and rng.random() < 0.3:
            coefficient *= st.scalar(rng.choice(symbols), field) ** rng.choice([1, 1, -1])
        return coefficient, rng.randrange(nodes), rng.randrange(nodes), rng.choice(POWERS)

    count = count or rng.choice([1, 1, 2, 2, 3, 4])
    objectives = [[term() for _ in range(rng.randint(2, 9))] for _ in range(count)]
    constraints = [x for x in (term() for _ in range(rng.randint(0, 4))) if x[1] != x[2]]
    return Sample(field, names, declarations, objectives, constraints)
