"""One entry stands for its orbit only where renaming the indices changes nothing."""

import pytest

import symtrop as st
from symtrop.errors import CertificateError
from symtrop.readers.trop import read_program
from symtrop.terms.goals import goals
from symtrop.terms.symmetry import is_symmetric

OPENING = (
    "matrix A : 2 x 2; matrix U : 2 x 2 upper; matrix L : 2 x 2 lower; vector x : 2\n"
    "matrix D : 2 x 3 diagonal; matrix E : 2 x 2 diagonal; vector z : 3\n"
)
FALSE_BEYOND_THE_FIRST_ENTRY = [
    "x <= x[1] ones(2)",
    "x <= x_1 ones(2)",
    "A ones(2) <= ones(2) A[1, :] ones(2)",
    "x <= [x_1; 1]",
    "[x; x] <= [x; zero x]",
    "x <= entries(i = 1..2, x[1])",
    "U > zero",
    "L^T > zero",
    "D^T ones(2) > zero",
    "D^- D z = z",
]


def forged(text):
    """It says that no first entry of an orbit can fail, for which no case is needed."""
    found = st.check(text).certificate()
    (entry,) = found["claims"]
    kept = {key: entry[key] for key in ("name", "line", "statement", "sizes")}
    proof = {"by_orbits": {"split": "false", "cases": {}}}
    return found | {"claims": [kept | {"verdict": "proved", "proof": proof}]}


@pytest.mark.parametrize("claim", FALSE_BEYOND_THE_FIRST_ENTRY)
def test_what_singles_out_an_entry_is_not_reduced(claim):
    text = f"{OPENING}claim {claim}"
    assert not is_symmetric(goals(read_program(text))[0])
    with pytest.raises(CertificateError):
        st.verify(forged(text))
    rare = f"{OPENING}scalar a; assume a = 1234; claim {claim}"  # No sample meets this.
    assert st.check(rare).verdict == "refuted"


def test_an_assumption_may_single_out_an_entry():
    text = f"{OPENING}assume x[1] = 1234; claim x <= 1234 ones(2)"
    assert st.check(text).verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        "A <= E + tr(A) ones(2, 2)",
        "x <= ones(2) or ones(2) <= x",
        "not (x <= ones(2)) implies ones(2) <= x",
        "x <= ones(2) iff not (ones(2) <= x) or x = ones(2)",
        "not (x != ones(2) and not (x < ones(2)) and not (x > ones(2)) and x != x^T^T)"
        " implies (x <= ones(2) or x >= ones(2))",
    ],
)
def test_two_relations_may_fail_in_different_entries(claim):
    text = f"{OPENING}scalar a; assume a = 1234; claim {claim}"
    assert is_symmetric(goals(read_program(text))[0])
    assert st.check(text).verdict == "refuted"


def test_a_symmetric_claim_is_reduced():
    report = st.check(f"{OPENING}claim E^- E A = A")
    assert report.certificate()["claims"][0]["proof"].keys() == {"by_orbits"}
    assert st.verify(report.certificate())
