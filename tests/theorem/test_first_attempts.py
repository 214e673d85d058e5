"""A first attempt at stating a problem is told how to go on."""

import pytest

import symtrop as st

DATA = "matrix A : n x n; vector h : n; unknown x : n\n"


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (DATA + "minimise x^- A x", "`size n = 1..` for every n"),
        ("size n\n" + DATA + "minimise x^- A x", "`size n = 1..` for every n"),
        ("size n >= 1\n" + DATA + "minimise x^- A x", "`size n = 1..` for every n"),
        ("size n = 1..\n" + DATA + "maximise x^- A x", "follows the word `minimise`"),
        ("size n = 2\n" + DATA + "x^- A x", "follows the word `minimise`"),
        ("size n = 2\n" + DATA + "minimise x^- A x subject to x <= h", "begins a statement"),
        ("size n = 1..\n" + DATA + "minimise x^- A x\n  subject to x <= h", "with no indent"),
    ],
)
def test_the_error_gives_the_form(text, advice):
    with pytest.raises(st.InputError) as caught:
        st.derive(st.parse_problem(text))
    assert advice in str(caught.value)
