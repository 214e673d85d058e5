"""Symmetry in powers and the forecast of a refusal, against the work that they spare."""

import pytest

import symtrop as st
from symtrop import limits
from symtrop.algebra import forecast, symmetry


@pytest.mark.parametrize(
    ("text", "alike"),
    [
        ("matrix A : 3 x 3; A", {1, 2}),
        ("matrix A : 3 x 3 reciprocal; A", {1, 2}),
        ("matrix A : 3 x 3 symmetric; 2 A", {1, 2}),
        ("matrix A : 3 x 3 upper; A", set()),
        ("[a, b, 2; c, d, 2; e, e^-1, zero]", {1}),
        ("[a, b; 2 c, d]", set()),
        ("[a, a; b, c]", set()),
        ("[a, b; b^2, a]", set()),
        ("[a^(1/2), b^-1; b, c^(-1/2)]", {1}),
    ],
)
def test_a_power_is_the_product_of_its_factors(text, alike, semifield):
    A = st.evaluate(text, semifield)
    assert set(symmetry.exchanges(A.rows)) == alike
    assert str(A**5) == str(A @ A @ A @ A @ A)
    assert st.Matrix.identity(A.shape[0], semifield) == A**0


@pytest.mark.parametrize("count", range(5, 12))
def test_the_forecast_refuses_just_what_would_not_fit(monkeypatch, count):
    a, b, c, d = st.symbols("a b c d")
    summands = [(a + b**k) / (c + d ** f"{k}/2") for k in range(1, count + 1)]

    def fits():
        try:
            return bool(st.Expression.sum(summands, a.semifield).num)
        except st.LimitError:
            return False

    monkeypatch.setattr(limits, "TERMS", 1_000)
    forecast_fits = fits()
    monkeypatch.setattr(forecast, "require_common_denominator", lambda *_: None)
    assert forecast_fits == fits() == (count < 9)
