"""Past the budget for optional parts, the claims keep the star in matrix form and still hold."""

import pytest

import symtrop as st
from symtrop import limits

A, B = [[1, "a"], [2, 1]], [[1, 3], ["1/3", 1]]


@pytest.mark.parametrize(
    ("problem", "last"),
    [
        (st.Problem([[1, "a"], [2, 1]]), "attained"),
        (st.Problem([[1, "a"], [2, 1]], g=[1, 2], h=[3, 4]), "attained"),
        (st.Problem(A, B), "front_attained"),
    ],
)
def test_the_star_is_left_in_matrix_form(monkeypatch, problem, last):
    assert "\nS = " in st.derive(problem).to_proof()
    monkeypatch.setattr(limits, "OPTIONAL_STEPS", 0)
    text = st.derive(problem).to_proof()
    assert "W^*" in text and "\nS = " not in text
    report = st.check(text, timeout=None)
    assert report and report.claims[-1].name == last
