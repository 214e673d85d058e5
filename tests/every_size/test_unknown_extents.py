"""An unknown becomes a new symbol, so like a symbol it must have entries at every size."""

import pytest

import symtrop as st
from symtrop.errors import CertificateError

OPENING = "size n = 1..; scalar a\nclaim "


def test_an_unknown_that_may_be_empty_gives_no_index():
    """The rule names an entry of u, though at n = 1, where the claim is false, there is none."""
    claim = "(n - 2 >= 0 implies not exists(u : n - 1, n - 1 < 0)) and n - 2 >= 0"
    assert st.check(OPENING + claim).claims[0].verdict == "refuted"
    steps = [
        ["rule", "r", "radius_at_most", ["u u^T", "u"]],
        ["name", "q", "r", ["@i", "@k"]],
        ["cases", "c", "claim", [[["impossible"]]] * 2],
    ]
    forged = st.check(OPENING + "a <= a").certificate() | {"source": OPENING + claim}
    forged["claims"][0] |= {"statement": claim, "steps": steps}
    with pytest.raises(CertificateError, match="may be empty"):
        st.verify(forged)


@pytest.mark.parametrize("extent", ["n - 1", "9 - n", "(n + 1)/2"])
def test_an_unknown_with_no_meaning_at_some_size_is_not_proved(extent):
    try:
        verdict = st.check(f"{OPENING}not exists(u : {extent}, a < a)").claims[0].verdict
    except st.InputError as error:
        assert "a size must be a whole number" in str(error)
    else:
        assert verdict == "undecided"


def test_an_unknown_may_be_shorter_than_a_size_that_starts_higher():
    assert st.check("size n = 2..; claim not exists(u : n - 1, u < u)")
