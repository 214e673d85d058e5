"""Radicals and fixed logarithms, against SymPy's integer roots and the decimal module."""

import random
from decimal import Context, Decimal
from fractions import Fraction

import pytest
import sympy

import symtrop as st
from symtrop.exact.constant import Radical, sign_of_product
from symtrop.exact.integers import LOG_BITS, LOG_ERROR, exact_root, fixed_log, shortest_digits
from symtrop.terms.numerals import read_number


def test_fixed_logarithms_keep_within_their_stated_error():
    rng, wide = random.Random(0), Context(prec=60)
    edges = [(2**e + d, 1, 1) for e in (1, 8, 9, 64, 113, 5000) for d in (-1, 0, 1)]
    sizes = (1, 3, 20, 70, 300, 4000)
    drawn = [
        (
            rng.getrandbits(rng.choice(sizes)) + 1,
            rng.getrandbits(rng.choice(sizes)) + 1,
            rng.randint(1, 9),
        )
        for _ in range(1500)
    ]
    for p, q, k in edges + drawn:
        true = wide.divide(wide.multiply(wide.ln(wide.divide(p, q)), 2**LOG_BITS), k)
        assert abs(wide.subtract(true, fixed_log(p, q, k))) < LOG_ERROR


def test_integer_roots_agree_with_sympy():
    rng = random.Random(0)
    for _ in range(500):
        k = rng.randint(2, 11)
        n = max(
            1, rng.getrandbits(rng.choice([3, 15, 17, 40, 200])) ** k + rng.choice([-1, 0, 0, 1])
        )
        root, is_exact = sympy.integer_nthroot(n, k)
        assert exact_root(n, k) == (root if is_exact else None)


def test_a_radical_has_one_form():
    assert Radical(576, 1, 8) == Radical(24, 1, 4)
    assert Radical(2, 1, 2) * Radical(8, 1, 2) == Radical(4)
    assert Radical(2, 1, 2) * Radical(3, 2, 3) == Radical(18, 1, 6)


def test_close_radicals_are_told_apart_and_equal_ones_are_not():
    near = Radical(10**60 * 2 + 1, 10**60, 2)
    assert Radical(2, 1, 2) < near
    assert Radical(8, 1, 6).compare(Radical(2, 1, 2)) == 0
    assert sign_of_product([(Radical(6), 2), (Radical(4), -1), (Radical(3), -2)]) == 0
    assert sign_of_product([(near, 2), (Radical(2), -1)]) == 1


@pytest.mark.parametrize(
    ("value", "text"),
    [("1/4", "1/4"), ("617/500", "1.234"), ("-617/500", "-1.234"), ("1/0.123457", "1/0.123457")],
)
def test_numerals_are_shown_in_their_shortest_exact_form(value, text):
    assert shortest_digits(read_number(value)) == text


def test_numbers_are_read_exactly(semifield):
    for tenth in (
        0.1,
        "0.1",
        "1e-1",
        "1/10",
        Fraction(1, 10),
        Decimal("0.1"),
        sympy.Rational(1, 10),
    ):
        assert st.scalar(tenth, semifield).to_fraction() == Fraction(1, 10)


def test_a_constant_longer_than_pythons_cap_on_digits_still_prints():
    assert str(st.scalar(10) ** 5000) == "1" + "0" * 5000
