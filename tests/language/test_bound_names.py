"""Texts whose literal reading is not what their author meant, and their plain neighbours."""

import pytest

import symtrop as st
from symtrop.readers.trop import read_program
from symtrop.terms.continuity import continuity_serves
from symtrop.terms.goals import goals

DECLARED = "size n = 3; scalar a, b; vector x, y : 2; matrix A, B : 2 x 2; "


def verdict(text):
    report = st.check(text)
    assert st.verify(report.certificate()).claims == report.claims
    return report.verdict


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("claim minimum(a, b) = b", r"`min\(a, ...\)`"),
        ("claim minimum(a, a + b) = b", r"`min\(a, ...\)`"),
        ("f(s, t) = minimum(s, s + t); claim f(a, b) = b", r"`min\(s, ...\)`"),
        ("P = a < a; Q = a <= a; claim exists(z : 2, P, Q)", "`and` between"),
        ("claim exists(x, A x <= B x) implies A <= B", "`x : n` for a vector"),
        ("f = x^- A x; claim minimum(x : 2, f) = x^- A x", "give it a parameter"),
        ("f(M) = x^- M x; claim minimum(x : 2, f(A)) = x^- A x", "give it a parameter"),
        ("least(f) = minimum(x : 2, f); claim least(x^- A x) = x^- A x", "cannot mention it"),
        ("claim exists(x : 2, x_1 > x_2) implies x[1] > x[2]", r"as in `x\[1\]`"),
        ("f(x) = x_1; claim f(y) = x[1]", r"as in `x\[1\]`"),
        ("claim exists(zero, zero > 0)", "a word of the language"),
        ("claim x^-[1] = y^-[1] implies x = y", r"`\(x\^-\)\[1\]` or `x\^- \* \[1\]`"),
        ("claim x⁻[1]^2 = y⁻[1]^2 implies x = y", "ambiguous"),
        ("claim n + 1 > 3 implies a = b", "n - 3 <= 0"),
        ("semifield min-plus; claim n >= 2 implies a = b", "n - 3 <= 0"),
        ("semifield max-plus; claim 2 n != 6 or a = b", "n - 3 <= 0"),
        ("semifield min-times; large = n >= 2; claim large implies a = b", "n - 3 <= 0"),
        ("next(k) = k + 1; claim all(i = 3..3, next(i) > 3 implies a = b)", "with no call"),
        ("claim all(i = 2..2, sum(k = 1..i, k) > 2 implies a = b)", "with no call"),
        ("claim x [1] <= y [1] implies x <= y", "for an entry"),
        ("claim all(i = 1..1, (A x) [i] <= y [i]) implies A x <= y", "for an entry"),
        ("claim max(x) <= max(y) implies x <= y", "entry by entry"),
        ("claim [A zero; zero B] = zero", "a space between blocks"),
        ("claim [A^T B; zero I] = [A; B]", "a space between blocks"),
        ("claim exists(z : 0, z = z)", "from 1 up"),
        ("claim sum(k = 1..0, ones(0)) = zero", "from 1 up"),
    ],
)
def test_a_claim_that_would_be_misread_is_refused(text, advice):
    with pytest.raises(st.InputError, match=advice):
        st.check(DECLARED + text)


@pytest.mark.parametrize(
    "text",
    [
        "minimum(x : 2, x_1/x_2 + x_2/x_1)",
        "minimum(x : 2, x1/x2 + x2/x1)",
        "f = t + 1/t; minimum(t, f)",
        "minimum(a, b)",
        "f(x) = x_1 + x_2; f([1; 2])",
        "sum(i = 1..3, a_i)",
        "sum(i = 1..2, j = 1..2, a_ij)",
    ],
)
def test_no_new_symbol_stands_in_for_a_bound_name(text):
    with pytest.raises(st.InputError, match=r"ambiguous|does not run with"):
        st.evaluate(text)


@pytest.mark.parametrize(
    "text",
    [
        "f(x) = x^- A x; claim minimum(x : 2, f(x)) = rho(A)",
        "r = x^- A x; claim minimum(x : 2, x^- A x) <= r",
        "claim exists(a, a > b) and minimum(a : 1, a + b) = b",
        "scalar z_1; f(z) = z + z_1; claim exists(z : 2, z[1] = z_1) and f(a) >= a",
        "claim (x^-)[1] x[1] = 1 and x^-[1; 2] = x⁻[1; 2]",
        "assume Tr(A) <= 1; claim A^+[1, 2] = A[1, 2] and A⁺[2, 1] = A[2, 1]",
        "claim exists(t, (a > 2 and t = 1) or (a <= 2 and t = 2))",
        "claim minimum(z : n, z[n]/z[1], all(i = 1..n, i < n implies 2 z[i] <= z[i + 1])) = 4",
        "claim minimum(z : n, z[n]/z[1], all(i = 1..n, i = n or 2 z[i] <= z[i + 1])) = 4",
        "claim exists(z : 12, all(i = 1..12, i < 12 implies 2 z[i] <= z[i + 1]))",
        "f(k) = k + 1; claim f(n) = n and all(i = 3..3, f(i) = 3 one)",
        "f(k) = tr(A^k); claim all(i = 1..2, f(i) <= rho(A)^i) and x * [2] = 2 x",
        "claim [A x; B y] = [A, zero; zero, B] [x; y] and max(a) = a",
        "claim 2 n = 6 and n > 0",
        "semifield min-plus; claim n - 2 >= 0 and n one <= 2",
        "claim exists(z : 2, not (A z <= z and A^* z <= z/2))",
        "scalar c with zeros; claim c > 0 implies minimum(t, (c t)^-1 + t) = c^(-1/2)",
        "scalar c with zeros; claim c > 0 implies exists(t, t = 1 and exists(s, s/(c t) <= 1))",
    ],
)
def test_a_plain_neighbour_is_proved(text):
    assert verdict(DECLARED + text) == "proved"


def test_a_subscript_that_is_no_index_stays_a_name():
    assert st.evaluate("sum(n = 1..2, a_min^n)") == st.evaluate("a_min + a_min^2")


def test_a_divisor_with_an_unknown_needs_a_nonzero_coefficient():
    (claim,) = st.check("scalar a with zeros; claim exists(t, 1/(a t) <= 1)").claims
    assert claim.counterexample.values == {"a": 0}
    assert not claim.solutions


def test_a_witness_comes_from_a_case_that_holds():
    assert st.evaluate("exists(t, (1 > 2 and t = 1) or t = 2)").witness == {"t": 2}


def test_an_entry_of_a_conjugate_is_shown_as_it_may_be_typed():
    report = st.check("vector x : 2; claim x^{-}[1] x[1] = 1")
    assert report.claims[0].statement == "x^-[1] x[1] = 1"  # As stored certificates have it.
    assert "(x^-)[1] x[1] = 1" in report.to_text()


def test_an_index_that_is_the_top_breaks_continuity():
    text = "semifield min-times; scalar a with zeros; claim all(i = 0..0, i a >= 2)"
    assert not continuity_serves(goals(read_program(text))[0])
