"""Verdicts and counterexamples."""

import pickle
import re
from fractions import Fraction
from pathlib import Path

import pytest

from symtrop import InputError, UndecidedError
from symtrop.api.checking import check, check_file, verify
from symtrop.provers import prover

EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = "size n = 2; matrix A, B : n x n; vector x, y : n; scalar a, b, c\n"

TRUE = [
    "(a b)^(1/2) <= a + b",
    "a < b implies (a b)^(1/2) < a + b",
    "a <= b or b < a",
    "a < b < c implies a < c",
    "(a + b)^-1 <= a^-1",
    "a/(a + b) + b/(a + b) = one",
    "max(a, b) min(a, b) = a b",
    "a <= b iff a + b = b iff a/b <= one",
    "a <= b + c implies a <= b or a <= c",
    "zero < a and zero <= zero",
    "A (x^- A)^- <= x",
    "A x = a x implies rho(A) = a",
    "A A = A implies A^* = I + A",
    "Tr(A) <= one implies A^* A^* = A^*",
    "A x <= x implies A^* x = x",
    "Tr(A) <= one and A^* x <= y implies x <= y",
    "A B A B A = A (B A)^2",
]
FALSE = [
    "a b <= a + b",
    "(a b)^(1/2) < a + b",
    "a < b or b < a",
    "a <= b + c implies a <= b",
    "zero < zero",
    "A <= B or B <= A",
    "A x <= a x implies rho(A) = a",
    "A^* >= I",
    "A^* >= I and Tr(A) <= one",
    "Tr(A) > one or A^* >= I",
    "A^* x = x iff A x <= x",
    "A B A B A = A A B B A",
]


@pytest.fixture
def no_samples(monkeypatch):
    """Leave every refutation to the search."""
    monkeypatch.setattr(prover, "_FIRST_SAMPLES", 0)
    monkeypatch.setattr(prover, "_LATER_SAMPLES", 0)


def only(text, **options):
    (result,) = check(text, **options).claims
    return result


@pytest.mark.parametrize("claim", TRUE)
def test_true_in_every_semifield(claim, semifield):
    assert verify(check(f"{NAMES}claim {claim}", semifield=semifield).certificate())


@pytest.mark.parametrize("claim", FALSE)
def test_false_in_every_semifield(claim, semifield, no_samples):
    assert only(f"{NAMES}claim {claim}", semifield=semifield).verdict == "refuted"


@pytest.mark.parametrize("name", ["theorem", "identities", "paper"])
def test_true_examples(name):
    """The benchmark proves the paper for every size, which takes longer."""
    text = (EXAMPLES / f"{name}.trop").read_text(encoding="utf-8")
    assert check(text.replace("n = 1..\n", "n = 1..2\n"), timeout=None)


@pytest.mark.parametrize("name", ["mistakes", "misprints"])
def test_false_examples_fail_in_small_numbers(name):
    for result in check_file(EXAMPLES / f"{name}.trop").claims:
        assert result.verdict == "refuted"
        numbers = [value.to_fraction() for value in result.counterexample.values.values()]
        assert all(max(x.numerator, x.denominator) <= 5 for x in numbers)


@pytest.mark.parametrize(
    "dropped",
    [
        r" \+ gamma",
        r" \+ delta",
        r"(?<=G\(s\) = ).*\n *\+ ",
        r"\n *\+ sum\(k = 1..n-2, sum\(m = 1..n-k-1, s\^.*",
    ],
)
def test_every_part_of_the_feasible_region_is_needed(dropped):
    text = (EXAMPLES / "theorem.trop").read_text().replace("1..3", "3")
    text, count = re.subn(dropped, "", re.sub(r"(?m)^claim (?!feasible).*\n", "", text))
    assert count == 1
    assert only(text).verdict == "refuted"


def test_star_identities():
    text = "matrix A, B : 3 x 3; assume Tr(A + B) <= one\n"
    assert check(text + "claim (A + B)^* = A^* (B A^*)^*; claim (A^*)^* = A^*")


def test_a_refutation_names_link_size_entry_and_sides():
    report = check("size n = 1..2; matrix A, B : n x n; claim A B <= A B + A <= B A + A")
    assert [(r.sizes, r.verdict) for r in report.claims] == [
        ({"n": 1}, "proved"),
        ({"n": 2}, "refuted"),
    ]
    found = report.claims[1].counterexample
    (failure,) = found.failures
    i, j = failure.entry

    def at(stem, row, column):
        return found.values[f"{stem}_{row}{column}"].to_fraction()

    def side(first, second):
        return max(at("a", i, j), *(at(first, i, k) * at(second, k, j) for k in (1, 2)))

    assert failure.link == "A B + A <= B A + A"
    assert failure.left.to_fraction() == side("a", "b") > side("b", "a")
    assert failure.right.to_fraction() == side("b", "a")


def test_a_missing_star_is_named():
    (failure,) = only(NAMES + "claim (A + B)^* >= I").counterexample.failures
    assert failure.star == "A + B"
    assert failure.left.to_fraction() > 1


def test_an_assumption_grants_its_stars():
    assert check(NAMES + "assume A^* x <= y; claim Tr(A) <= one")


def test_an_assumption_covers_only_what_follows():
    report = check("scalar a, b; claim a <= b; assume a < b; claim a <= b")
    assert [result.verdict for result in report.claims] == ["refuted", "proved"]


@pytest.mark.parametrize(
    ("structure", "law"),
    [
        ("reciprocal", "R^- = R and rho(R) >= one"),
        ("symmetric", "R^T = R"),
        ("upper", "rho(R) = tr(R)"),
        ("lower", "R[1, 3] = zero"),
        ("diagonal", "R R^- = I"),
    ],
)
def test_structured_matrices(structure, law):
    assert check(f"matrix R : 3 x 3 {structure}; claim {law}")
    assert not check(f"matrix R : 3 x 3; claim {law}")


def test_ties_are_exact():
    assert check("scalar t; claim 24^(1/2) t^-1 <= 24 t^-3 + 24^(1/3) t^(-1/3)")
    assert not check("scalar t; claim 24^(1/2) t^-1 < 24 t^-3 + 24^(1/3) t^(-1/3)")
    close = f"24.{'0' * 60}1"
    assert not check(f"scalar t; claim {close}^(1/2) t^-1 <= 24 t^-3 + 24^(1/3) t^(-1/3)")


def test_a_narrow_gap_gets_a_short_fraction():
    value = only("scalar a; claim a^2 <= 2 or a^3 >= 2.83").counterexample.values["a"].to_fraction()
    assert value**2 > 2
    assert value**3 < Fraction("2.83")
    assert value.denominator <= 100


def test_a_root_appears_only_where_it_must():
    assert (
        str(only("scalar a; assume a^2 = 2; claim a < 1").counterexample.values["a"]) == "2^(1/2)"
    )
    values = only("scalar a, b; assume a^2 = b > 50; claim a < 1").counterexample.values
    assert values["a"].to_fraction() ** 2 == values["b"].to_fraction() > 50


def test_a_false_claim_is_refuted_past_the_limit_on_terms():
    assert only("matrix A, B : 6 x 6; claim A^9 B^9 = B^9 A^9").verdict == "refuted"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("scalar a, b\nassume a < b\nassume b <= a\nclaim a = b", "line 3: the assumptions contra"),
        ("scalar a, b\nassume a + b < (a b)^(1/2)\nclaim a = a", "line 2: the assumptions contra"),
        ("scalar a\nclaim a = a\nassume a < a", "line 3: the assumptions contra"),
        ("size n = 1..2; matrix A : n x n; assume A[1, 1] < tr(A); claim A = A", "at n = 1"),
        ("matrix A, B : 2 x 2\nclaim AB = A", "line 2: `AB` is not declared; did you mean `A B`"),
        ("matrix A : 2 x 2\nclaim A = 3", "line 2: cannot compare"),
        ("scalar a\na + a", "line 2: `a + a` is only a value"),
        ("scalar a\nclaim a", "line 2: `a` is a value"),
        ("scalar a", "there is no claim"),
    ],
)
def test_bad_input(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check(text)


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "5"])
def test_bad_timeout(timeout):
    with pytest.raises(InputError, match="timeout"):
        check("claim 1 = 1", timeout=timeout)


def test_a_spent_budget_leaves_a_claim_undecided():
    result = only("matrix A, B : 5 x 5; claim rho(A B) = rho(B A)", timeout=1e-4)
    assert result.verdict == "undecided"
    assert "time budget" in result.reason


def test_undecided_is_neither_true_nor_false_and_the_rest_still_run():
    report = check("scalar a; claim 9^9^9 a >= a; claim a = a")
    assert [result.verdict for result in report.claims] == ["undecided", "proved"]
    for item in (report, report.claims[0]):
        with pytest.raises(UndecidedError, match="limit"):
            bool(item)
    assert not check("scalar a; claim 9^9^9 a >= a; claim a < a")


def test_a_report_pickles():
    report = check_file(EXAMPLES / "mistakes.trop")
    copy = pickle.loads(pickle.dumps(report))
    assert copy.claims == report.claims
    assert copy.certificate() == report.certificate()
