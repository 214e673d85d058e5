"""Long sums are settled among neighbours. The answers are those of the whole program."""

import random
from fractions import Fraction

import pytest

import symtrop as st
from symtrop.exact.constant import Offset
from symtrop.solvers import envelope, highs
from symtrop.solvers.nearby import Nearby
from symtrop.solvers.simplex import Column


def dented_paraboloid(semifield, side):
    """Some terms are lowered to a tie or beyond, and a few raised to hide distant ones."""
    x, y = st.symbols("x y", semifield)
    chance, step = random.Random(0), st.Expression.of_constant(semifield.step(), semifield)
    dents = [0] * 40 + [-1] * 8 + [-3] * 8 + [30]
    terms = [
        step ** (chance.choice(dents) - i * i - j * j) * x ** Fraction(i, 2) * y**j
        for i in range(side)
        for j in range(side)
    ]
    return st.Expression.sum(terms, semifield)


@pytest.mark.parametrize(
    ("name", "assumed"),
    [("max-plus", "one <= one"), ("min-times", "x <= y^3"), ("max-plus", "x = y")],
)
def test_neighbours_give_the_minimal_form_of_the_whole_program(monkeypatch, name, assumed):
    semifield, region = st.Semifield.of(name), st.assume(assumed, name)
    expected = dented_paraboloid(semifield, 14).simplify(region).num
    asked, propose = [], Nearby.propose
    monkeypatch.setattr(Nearby, "propose", lambda *given: asked.append(1) or propose(*given))
    monkeypatch.setattr(envelope, "_LONG", 100)
    monkeypatch.setattr(envelope, "_PAIRED", 0)
    assert dented_paraboloid(semifield, 14).simplify(region).num == expected
    assert asked


def test_a_misleading_proposal_changes_nothing(monkeypatch):
    semifield, chance = st.Semifield.MAX_PLUS, random.Random(1)
    expected = dented_paraboloid(semifield, 10).simplify().num

    def mislead(*_):
        return highs.Proposal([0, 1], [chance.randrange(40 << 64) for _ in range(3)])

    monkeypatch.setattr(Nearby, "propose", mislead)
    monkeypatch.setattr(envelope, "_LONG", 50)
    assert dented_paraboloid(semifield, 10).simplify().num == expected


@pytest.mark.parametrize("bits", [3, 39])
def test_cutting_low_bits_hides_no_column_that_ties(bits):
    chance = random.Random(bits)
    point = [chance.randint(-(2**90), 2**90) for _ in range(3)]
    columns = []
    for gap in [0, 2**130] * 100:
        entries = ((0, -1), *((v, chance.randint(-(2**bits), 2**bits)) for v in (1, 2)))
        log = -sum(point[v] * entry for v, entry in entries) - (gap >> 39 - bits)
        columns.append(Column(entries, Offset(Fraction(log, 2**64)), False))
    assert Nearby(columns, 3, 200).contenders(point) == list(range(0, 200, 2))


def test_a_symbol_with_many_exponents():
    total = st.evaluate("sum(k = 1..250, x^k y^(k^2)) + x^3 y^10 + x^100 y^9999")
    x, y = st.symbols("x y")
    expected = {x**k * y ** (k * k) for k in range(1, 251) if k != 100} | {x**100 * y**9999}
    assert set(total.terms) == expected
