"""Sections, quantifiers, blocks, zeros and unknowns, from the text to the certificate."""

import copy
import json
from collections import Counter
from itertools import pairwise, product
from pathlib import Path

import pytest
import z3

import symtrop as st
from benchmarks import random_statements
from benchmarks.judge import ask
from benchmarks.random_claims import SEMIFIELDS, decided
from symtrop.provers import prover
from symtrop.readers.trop import read_program
from symtrop.terms.continuity import continuity_serves
from symtrop.terms.goals import goals

EXAMPLES = Path(__file__).parents[2] / "examples"
SETTING = "size n = 2; matrix A, B : n x n; vector x, b : n; scalar s, t\n"


def only(text, **options):
    (result,) = st.check(text, **options).claims
    return result


@pytest.mark.parametrize(
    ("name", "verdict"), [("statements", "proved"), ("forgotten_zeros", "refuted")]
)
def test_examples_and_their_certificates(name, verdict):
    report = st.verify(st.check_file(EXAMPLES / f"{name}.trop").certificate())
    assert {claim.verdict for claim in report.claims} == {verdict}


@pytest.mark.parametrize("first", [0, 100])
def test_random_claims_agree_with_z3(first, monkeypatch):
    if first:  # The search must find the counterexamples with no help from sampling.
        monkeypatch.setattr(prover, "_FIRST_SAMPLES", 0)
        monkeypatch.setattr(prover, "_LATER_SAMPLES", 0)
    tally = Counter()
    for seed in range(first, first + 100):
        tally[verdict := decided(text := random_statements.sample(seed))] += 1
        assert verdict == random_statements.expected(seed), text
    assert min(tally["proved"], tally["refuted"]) > 25


def test_exported_scripts_agree():
    answers = Counter()
    for text in map(random_statements.sample, range(200, 260)):
        report = st.check(text)
        for script in report.to_smt2().files.values():
            answers["zeros" in text, answer := ask(*z3.parse_smt2_string(script))] += 1
            assert answer == {"proved": "unsat", "refuted": "sat"}[report.verdict], text
    assert len(answers) == 4


@pytest.mark.parametrize("semifield", SEMIFIELDS)
@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("all(i = 1..n, i < n implies x[i] x[i + 1] = prod(k = 1..n, x[k]))", "proved"),
        ("all(i = 1..n, i = n or x[i + 1] = x[2])", "proved"),
        ("all(i = 1..n, s = s implies i < n)", "refuted"),
        ("all(i = 1..n, i > n implies s != s implies i > n)", "proved"),
        ("any(i = 1..n, j = 1..n, i + 1 < j)", "refuted"),
        ("all(i = 1..0, s != s) and not any(i = 1..0, s = s)", "proved"),
        ("all(k = 1..n, rho(A[1..k, 1..k]) <= rho(A))", "proved"),
        ("[A, I; zero, A]^2 = [A^2, A; zero, A^2]", "proved"),
        ("[x^T; b^T][2, :] = b^T and (b^T)[1..2] = b^T", "proved"),
        ("prod(k = 1..2, A^k B) = A B A^2 B and prod(k = 1..0, A) = I", "proved"),
        ("A != B implies A[1, 1] != B[1, 1]", "refuted"),
        ("A ≠ B iff ¬(A <= B and B <= A)", "proved"),
        ("A^+ = A + A^2", "refuted"),
        ("exists(y : n, A y < y) iff rho(A) < one", "proved"),
        ("exists(r, s < r < t) iff s < t", "proved"),
        ("exists(r, exists(y : n, A y = r y and y != zero))", "proved"),
        ("exists(y : n, A y + b = y) iff Tr(A) <= one", "proved"),
        ("exists(y : n, A y = s y) iff s = rho(A)", "proved"),
        ("exists(y : n, y^- A y = s) iff s >= rho(A)", "proved"),
        ("exists(y : n, A y <= y and A^* y <= y) iff Tr(A) <= one", "proved"),
        ("not exists(y : n, A^* y < y)", "refuted"),
        ("all(i = 1..n, exists(r, A[i, :] x = r b[i]))", "proved"),
        ("minimum(y : n, z : n, y^- A z + z^- A^- y) = rho(A A^-)^(1/2)", "proved"),
        ("minimum(r, r^2 + s/r) = s^(2/3)", "proved"),
        ("minimum(r, r) <= s", "refuted"),
        ("minimum(r, r, s <= r <= t) = s", "refuted"),
        ("s <= t implies minimum(r, r, s <= r <= t) = s", "proved"),
    ],
)
def test_verdicts(claim, verdict, semifield):
    report = st.check(f"{SETTING}claim {claim}", semifield=semifield)
    assert st.verify(report.certificate()).verdict == verdict
    assert (
        only(f"{SETTING}claim {report.claims[0].statement}").statement == report.claims[0].statement
    )
    assert report.to_latex()


def test_a_parameter_that_serves_as_an_index_is_compared_as_one():
    text = f"{SETTING}P(i, j) = i < j implies A[i, j] = zero\nclaim P(1, 2)"
    assert only(text, semifield="min-plus").verdict == "refuted"


@pytest.mark.parametrize(
    ("claim", "semifield", "verdict"),
    [("n <= 3", "min-plus", "refuted"), ("n + 2 <= 3", "max-times", "proved")],
)
def test_a_size_with_no_index_stays_a_value(claim, semifield, verdict):
    assert only(f"size n = 2; claim {claim}", semifield=semifield).verdict == verdict


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        ("s != t != s", "ambiguous"),
        ("all(i = 1..n, 1 <= i <= s)", "ambiguous"),
        ("all(i = 1..n, n + 1 <= 3)", "ambiguous"),
        ("[A B; B A] = [A; B]", "ambiguous"),
        ("exists(r, y : n, A y = r y)", "ambiguous"),
        ("[A, x; b, s] = zero", "the blocks in column 1 have the widths n and 1"),
        ("[A, zero] = zero", r"the size of block \(1, 2\) cannot be told"),
        ("A[2..1, 1] = zero", "is empty"),
        ("A[1..3, 1] = zero", "lies outside a 2x2 matrix"),
        ("A[1:2, 1] = zero", "is written `1..k`"),
        ("diag(A) = x", "takes a vector"),
        ("sum(k = 1..n, x[1..k]) = x", "changes with `k`"),
        ("exists(y : n, A y)", "is a value, where a relation is needed"),
        ("minimum(y : n, A y) = s", "where a scalar is needed"),
        ("minimum(y : n) = s", "the form is"),
        ("ones(0) = zero", "from 1 up"),
    ],
)
def test_refusals(claim, cause):
    with pytest.raises(st.InputError, match=f"line 2: .*{cause}"):
        st.check(f"{SETTING}claim {claim}")


@pytest.mark.parametrize(
    "text",
    [
        "scalar a, b; minimum(u, v) = u + v; claim minimum(a, b) = a + b",
        "scalar a; f(u) = exists(u, u); exists(u, v) = u v; claim f(a) = a^2",
        "scalar not, a; claim not a = a not",
        "scalar a; f(not) = not a; claim f(a) = a^2",
        "scalar a; claim not true: a = a",
        "scalar section, with, zeros, all; claim section with zeros all = all zeros with section",
        "scalar a; ones(k) = a^k; diag(u) = 2 u; claim diag(ones(2)) = 2 a^2",
    ],
)
def test_no_word_is_reserved(text):
    assert st.check(text)


def test_a_section_drops_the_one_before_it():
    text = """
        scalar a
        section first
        size n = 1..2
        scalar b
        assume a <= b
        claim a <= b
        section second
        vector b : 2
        claim a <= b[1]
    """
    report = st.check(text)
    assert [(x.sizes, x.verdict) for x in report.claims] == [
        ({"n": 1}, "proved"),
        ({"n": 2}, "proved"),
        ({}, "refuted"),
    ]
    last = json.loads(report.to_json())["claims"][-1]
    assert (last["declarations"], last["assumptions"]) == (["scalar a", "vector b : 2"], [])
    assert "second" in report.to_latex()


def test_every_form_is_typed_at_an_open_size():
    text = (EXAMPLES / "statements.trop").read_text().replace("1..3", "1..")
    found = goals(read_program(text))
    assert [(goal.open_sizes, goal.obstacle) for goal in found] == [({"n": 1}, None)] * 16


@pytest.mark.parametrize(
    ("claim", "term"),
    [
        ("exists(y : n, y <= A y)", "`y <= A y`"),
        ("minimum(y : n, (A y)^- b + b^- A y) >= one", "`(A y)^-`"),
        ("minimum(y : n, y^T A y + y^- b) >= one", "`y^T A y + y^- b`"),
    ],
)
def test_outside_the_classes_the_reason_names_the_term(claim, term):
    result = only(f"{SETTING}claim {claim}")
    assert result.verdict == "undecided"
    assert result.reason.startswith(term)


def test_a_two_sided_equation_by_its_residuals():
    claim = "A x = B x iff x <= min(residual(A, B x), residual(B, A x))"
    assert st.check(f"matrix A, B : 3 x 3; vector x : 3; claim {claim}")


ZEROS = "matrix A, B : 2 x 2 with zeros; vector x : 2; scalar a, b with zeros; scalar c\n"


@pytest.mark.parametrize(
    ("claim", "is_continuous", "verdict"),
    [
        ("claim rho(A B) = rho(B A)", True, "proved"),
        ("claim sum(k = 1..2, tr(A^k)^(1/k)) <= x^- A x", True, "proved"),
        ("claim a < b implies a/c <= min(b/c, b/c + a)", True, "proved"),
        ("claim a > zero", False, "refuted"),
        ("claim a < 2 a", False, "refuted"),
        ("claim a/a = one", False, "refuted"),
        ("claim a^-1 >= zero", False, "refuted"),
        ("claim sum(k = -1..0, a^k) >= one", False, "refuted"),
        ("claim a inf = inf", False, "refuted"),
        ("claim a residual(zero, c) >= c", False, "refuted"),
        ("claim residual(a, a) <= one", False, "refuted"),
        ("claim a != zero implies a/a = one", False, "proved"),
        ("claim a = zero implies c = one", False, "refuted"),
        ("assume a = zero; claim a b = zero", False, "proved"),
        ("assume a b <= zero; claim a = zero", False, "refuted"),
        ("assume c <= one implies one/(zero a) = one; claim c >= 2", False, "refuted"),
        ("claim minimum(y : 2, y^- A y) = rho(A)", False, "refuted"),
        ("claim rho(A) != zero implies minimum(y : 2, y^- A y) = rho(A)", False, "proved"),
        ("claim exists(y : 2, A y = rho(A) y)", False, "refuted"),
    ],
)
def test_zeros(claim, is_continuous, verdict, monkeypatch):
    monkeypatch.setattr(prover, "_FIRST_SAMPLES", 0)
    assert continuity_serves(goals(read_program(ZEROS + claim))[0]) is is_continuous
    assert decided(ZEROS + claim) == verdict


def test_zeros_that_do_not_matter_get_no_cases():
    result = only("matrix A : 3 x 3 with zeros; claim Tr(A) <= one implies A^* = I + A A^*")
    assert result.verdict == "proved"
    assert "symbol" not in result.evidence["proof"]


@pytest.mark.parametrize(
    "claim", ["a b = a c implies b = c", "a/a = one", "a > zero", "a^- a = one"]
)
def test_a_proof_for_nonzero_values_is_rejected_with_zeros(claim):
    certificate = st.check(f"scalar a, b, c; claim {claim}").certificate()
    certificate["source"] = certificate["source"].replace(";", " with zeros;")
    with pytest.raises(st.CertificateError):
        st.verify(certificate)


def test_a_zero_is_no_value_for_other_symbols():
    certificate = st.check("scalar a with zeros; claim a > zero").certificate()
    certificate["source"] = "scalar a; claim a > zero"
    with pytest.raises(st.CertificateError, match="not a nonzero value"):
        st.verify(certificate)


def test_the_witness_and_the_cycle_are_checked():
    report = st.check("claim minimum(x : 2, x^- [1, 8; 2, 1] x) = 4")
    certificate = report.certificate()
    assert certificate["claims"][0]["solutions"] == [
        {"witness": {"x": ["2", "1"]}, "cycle": ["x[1]", "x[2]"]}
    ]
    assert "x = [2; 1]" in report.to_text()
    for key, wrong in (("witness", {"x": ["1", "1"]}), ("witness", None), ("cycle", ["x[1]"])):
        changed = copy.deepcopy(certificate)
        changed["claims"][0]["solutions"][0][key] = wrong
        with pytest.raises(st.CertificateError, match=key):
            st.verify(changed)


def test_a_refutation_names_the_index():
    report = st.check(f"{SETTING}claim all(i = 1..n, i > 1 implies A[i, i] <= A[1, 1])")
    assert "A[2, 2] <= A[1, 1] fails" in report.to_text()


@pytest.mark.parametrize(
    ("matrix", "route"),
    [("[2, 1; 1, 1]", "x[1] -> x[1]"), ("[1, 2; 1, 1]", "x[1] -> x[2] -> x[1]")],
)
def test_a_refutation_shows_the_cycle(matrix, route):
    assert route in st.check(f"claim exists(x : 2, {matrix} x <= x)").to_text(width=200)


def test_logic_with_comparisons_among_its_parts_agrees_with_truth_tables():
    atoms = {"i < n": True, "i = n": False, "2 = 2": True, "2 = 3": False}
    words = {
        "and": all,
        "or": any,
        "implies": lambda xs: all(b or not a for a, b in pairwise(xs)),
        "iff": lambda xs: len(set(xs)) == 1,
    }
    claims = {}
    for (word, meaning), count in product(words.items(), (2, 3)):
        for parts in product(atoms, repeat=count):
            claims[f" {word} ".join(parts)] = meaning([atoms[part] for part in parts])
    report = st.check("size n = 2\n" + "\n".join(f"claim all(i = 1..1, {x})" for x in claims))
    assert [bool(result) for result in report.claims] == list(claims.values())
