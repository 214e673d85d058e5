"""What the search proves for every size, and what it must not."""

import json
from pathlib import Path

import pytest
from tex import compile_cleanly, needs_tex

import symtrop as st
from symtrop.errors import CertificateError

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
NAMES = """size n = 1..
matrix A, B, C : n x n
vector x, y, p, q : n
scalar s
"""


def decided(claim, names=NAMES, **options):
    return st.check(f"{names}claim {claim}", **options).claims[-1]


def assert_general(report):
    assert [
        c.title for c in report.claims if not (c.verdict == "proved" and "steps" in c.evidence)
    ] == []


@pytest.fixture(scope="module")
def every_n():
    return st.check_file(EXAMPLES / "every_n.trop", explain=True, timeout=None)


def test_the_examples_are_proved_and_their_certificate_verifies(every_n):
    assert_general(every_n)
    verified = st.verify(json.loads(every_n.certificate_json()), explain=True, timeout=None)
    assert verified.claims == every_n.claims
    assert verified.to_text().count("  proof  ") == len(every_n.claims) == 30


def test_the_theorem_is_proved_for_every_size():
    text = (EXAMPLES / "theorem.trop").read_text(encoding="utf-8").replace("1..3", "1..")
    assert_general(st.check(text, timeout=None))


def test_a_derived_theorem_is_proved_for_every_size():
    theorem = st.derive(st.read_problem(EXAMPLES / "general_theorem.trop"))
    assert_general(st.check(theorem.to_proof(), timeout=None))


def test_late_failures_are_refuted_at_the_size_in_their_name():
    for result in st.check_file(EXAMPLES / "late_failures.trop", timeout=None).claims:
        assert (result.verdict, result.sizes) == ("refuted", {"n": int(result.name[-1])})


@pytest.mark.parametrize(
    "claim",
    [
        "(A x)^- (A y) <= x^- y",
        "Tr(A) <= one implies (A^T)^* = (A^*)^T",
        "Tr(A) <= one implies A^* = (I + A)^(n - 1)",
        "I + A B <= B implies A^* <= B",
        "rho(hadamard(A, B)) <= rho(A) rho(B)",
        "rho(A) rho(A^-) >= one",
        "Tr(B) <= one and rho(B^* A) <= s implies Tr(s^-1 A + B) <= one",
        "A < B implies rho(A) < rho(B)",
        "A x = s x implies A^n x = s^n x",
        "residual(A, residual(B, C)) = residual(B A, C)",
        "A min(x, y) <= min(A x, A y)",
        "all(i = 1..n, A[i, i] <= rho(A))",
        "tr([A, B; C, A]) = tr(A)",
        "minimum(x : n, x^- A x) = rho(A)",
        "minimum(x : n, x^- p + q^- x) = (q^- p)^(1/2)",
        "exists(x : n, A x + p <= x) iff Tr(A) <= one",
        "exists(x : n, A x = p) iff A (p^- A)^- = p",
    ],
)
def test_other_claims_of_the_same_kinds(claim):
    report = st.check(f"{NAMES}claim {claim}", explain=True, timeout=None)
    assert_general(report)
    assert "  proof  " in st.verify(report.certificate(), explain=True).to_text()


@pytest.mark.parametrize("semifield", ["max-plus", "min-plus", "min-times"])
def test_rectangular_matrices_with_several_open_sizes(semifield):
    names = "size m = 1..; size n = 2..; matrix A : m x n; matrix B : n x m\n"
    result = decided("rho(A B) = rho(B A)", names, semifield=semifield)
    assert (result.verdict, result.sizes) == ("proved", {"m": "1..", "n": "2.."})


def test_a_large_fixed_size_has_the_proof_of_every_size():
    names = NAMES.replace("1..", "50")
    assert decided("rho(A B) = rho(B A)", names).evidence == decided("rho(A B) = rho(B A)").evidence


def test_zeros_are_covered_by_continuity_alone():
    names = "size n = 1..; matrix A, B : n x n with zeros\n"
    assert decided("rho(A B) = rho(B A)", names).verdict == "proved"
    assert decided("rho(A) rho(B) <= rho(A) implies rho(B) <= one", names).verdict == "refuted"


def test_an_undecided_claim_lists_the_sizes_that_were_proved():
    report = st.check(f"{NAMES}claim per(A^T) = per(A)")
    *proved, last = report.claims
    assert [(x.verdict, x.sizes["n"]) for x in proved[:3]] == [("proved", n) for n in (1, 2, 3)]
    assert last.verdict == report.verdict == "undecided"
    assert "per(" in last.reason


def test_a_lemma_is_used_at_other_terms():
    claims = "scaled: rho(A) <= s iff Tr(s^-1 A) <= one\nclaim Tr(rho(B)^-1 B) <= one"
    result = decided(claims, explain=True)
    assert ["scaled", {"A": "B", "s": "rho(B)"}] in [step[2:] for step in result.evidence["steps"]]


def forged(text, claim, **evidence):
    """A certificate for ``text``, with ``claim`` in place of its last claim, and that proof."""
    certificate = st.check(text).certificate()
    last = certificate["claims"][-1]
    certificate["source"] = text[: text.rindex("claim ")] + f"claim {claim}"
    last.update(statement=claim, **evidence)
    return certificate


@pytest.mark.parametrize(
    ("declared", "lemma", "values", "complaint"),
    [
        ("scalar a, b; assume a <= one", "a <= one", {"a": "b"}, "another value"),
        ("matrix R, A : n x n reciprocal", "R^- = R", {"R": "A A"}, "another value"),
        ("matrix A : n x n; vector x : n", "zero < A", {"A": "diag(x)"}, "may hold the zero"),
        ("matrix A : n x n; vector x : n", "zero < A", {"A": "x"}, "in this place"),
        ("scalar a", "zero < a", {"a": "zero"}, "in this place"),
        ("scalar a", "zero < a", {"n": "a"}, "another value"),
    ],
)
def test_a_lemma_takes_no_value_that_it_was_not_proved_for(declared, lemma, values, complaint):
    text = f"size n = 1..; {declared}\nclaim known: {lemma}\nclaim one <= one"
    steps = [["lemma", "1", "known", values], ["impossible"]]
    with pytest.raises(CertificateError, match=complaint):
        st.verify(forged(text, "one <= one", steps=steps))


def test_a_lemma_at_a_star_does_not_say_that_the_star_exists():
    text = "size n = 1..; matrix A : n x n\nclaim known: A <= A\nclaim one <= one"
    steps = [["lemma", "1", "known", {"A": "A^*"}], ["weights", [["claim", [1]], ["1.1", [1]]]]]
    with pytest.raises(CertificateError, match="no such fact"):
        st.verify(forged(text, "rho(A) <= one", steps=steps))


@pytest.mark.parametrize(
    "claim",
    [
        "exists(x : n, A x <= x)",
        "exists(x : n, x <= p) implies q <= p",
        "exists(x : n, x <= p) implies x <= p",
        "not exists(x : n, A x <= x)",
        "minimum(x : n, x^- A x) = tr(A)",
        "minimum(x : n, x^- A x, p <= x <= q) = rho(A)",
        "minimum(x : n, q^- x) = zero",
    ],
)
def test_false_claims_with_unknowns_are_refuted(claim):
    assert decided(claim).verdict == "refuted"


def test_a_witness_must_be_regular():
    text = "size n = 1..; vector p : n; scalar s\nclaim exists(x : n, x <= p)"
    certificate = st.check(text).certificate()
    certificate["claims"][0]["witnesses"] = ["zero p"]
    with pytest.raises(CertificateError):
        st.verify(certificate)


def test_a_short_proof_is_written_out_and_a_long_one_summarised(every_n):
    entries = json.loads(every_n.to_json())["claims"]
    texts = {entry["name"]: " ".join(entry["explanation"]) for entry in entries}
    assert "Let k attain the maximum. Then" in texts["monotone"]
    assert "which the certificate holds" in texts["commuting"]
    assert "every word on the left is one on the right" in texts["unfold"]


def test_a_proof_about_scalars_names_its_inequalities():
    proof = st.check("scalar a, b; claim (a b)^(1/2) <= a + b").certificate()
    text = st.verify(proof, explain=True).to_text(width=200)
    assert "a < (a b)^(1/2) and b < (a b)^(1/2). Their product is absurd." in text


@needs_tex
def test_explanations_compile(every_n, tmp_path):
    assert compile_cleanly(every_n.to_latex(), tmp_path).text.count("Proof.") == 30


@pytest.mark.parametrize("size", [4, 12])
def test_assumptions_must_be_met_at_the_size_that_is_stated(size):
    with pytest.raises(st.InputError, match="contradict each other"):
        st.check(f"size n = {size}; vector x : n; assume n <= 3; claim x <= x")
