"""Seeded random input, and a model of the semifields that shares no code with the package.

The model works in max-plus on logarithms: a fraction, or None for the zero. ``Model.lift`` carries
its values into any of the four semifields, with base 2 in the two that multiply.
"""

import random
from fractions import Fraction

import pytest

import symtrop as st


class Model:
    def __init__(self, semifield, seed):
        self.semifield, self.random = semifield, random.Random(seed)
        sign = -1 if semifield.is_min else 1
        self.base = st.scalar(Fraction(2) ** sign if semifield.is_times else sign, semifield)

    def log(self, zeros=0.0, low=-3, high=3):
        return None if self.random.random() < zeros else Fraction(self.random.randint(low, high))

    def logs(self, rows, columns, zeros=0.3, low=-3, high=3):
        return [[self.log(zeros, low, high) for _ in range(columns)] for _ in range(rows)]

    def lift(self, value):
        if isinstance(value, list):
            return st.Matrix([[self.lift(x) for x in row] for row in value])
        return st.Expression.zero(self.semifield) if value is None else self.base**value

    def lower(self, value):
        """The way back from ``lift``, with the float infinity for the top."""
        if isinstance(value, st.Matrix):
            return [[self.lower(x) for x in row] for row in value.rows]
        if value.is_zero or value.is_top:
            return None if value.is_zero else float("inf")
        number, root = self.semifield.number(value.simplify().constant)
        if self.semifield.is_times:
            number = Fraction(number.numerator.bit_length() - number.denominator.bit_length(), root)
        found = -number if self.semifield.is_min else number
        assert self.lift(found) == value
        return found

    def symbolic(self, rows, columns, zeros=0.25, low=-2, high=2):
        """A matrix of numbers, zeros, terms, and now and then a sum or a quotient, in p and q."""
        p, q = st.symbols("p q", self.semifield)
        one = st.Expression.one(self.semifield)
        shapes = [one] * 6 + [p, q, p, q, p / q, q**-1, p + q, p + one, (q + one) ** -1]
        numbers = self.lift(self.logs(rows, columns, zeros, low, high))
        return numbers.map(lambda x: x * self.random.choice(shapes))

    def point(self):
        """Values of p and q. They are few, so that ties are common."""
        return {name: self.lift(self.log(0, -2, 2)) for name in "pq"}

    @staticmethod
    def plus(values):
        return max((x for x in values if x is not None), default=None)

    @staticmethod
    def times(values):
        values = list(values)
        return None if None in values else sum(values, Fraction(0))


@pytest.fixture
def model(semifield, request):
    return Model(semifield, request.node.name)
