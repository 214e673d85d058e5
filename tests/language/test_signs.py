"""Each sign, and each pair of operators that can touch, reads as it is meant or is refused."""

import json
import re

import pytest

import symtrop as st

NAMES = "size n = 2; size k = 3; A = [-1, -2; -3, -1]; x = [0; 5]; scalar a, b, e\nf(M) = M\n"


def value(text):
    return st.evaluate(NAMES + text, "max-plus")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((f"A^{form}", "A A") for form in ("⊗2", "{⊗2}", "(⊗2)", "⊗{2}", "⊗n", "{⊗ n}", "⊗^2")),
        *((f"A^{form}", "A A") for form in ("⊙2", "{⊙n}", "{⊗^n}", "⊗(k-1)", "⊗²", "⨂2", " ⊗ 2")),
        ("A⊗²", "A A"),
        ("Aˆ⊗2", "A A"),
        ("a^⊗-1", "one/a"),
        ("a^⊗−1", "one/a"),
        ("a^{⊗-n}", "one/(a a)"),
        ("a^⊗(1/2)", "a^(1/2)"),
        ("a^⊗½", "a^(1/2)"),
        ("a^-½", "a^(-1/2)"),
        ("Aᵏ⁻¹", "A A"),
        ("a³⁻¹", "a a"),
        ("a⁻ⁿ b", "b/(a a)"),
        ("x⁻A x", "x^- A x"),
        ("A ⊙ x", "A x"),
        ("A⊗x", "A x"),
        ("2⊗3", "5"),
        ("a ∗ b", "a b"),
        ("a∗b", "a b"),
        ("a ⋆ b", "a b"),
        ("A*x", "A x"),
        *((f"A{star} x", "star(A) x") for star in ("∗", "⋆", "^∗", "^⋆", "^{∗}", "^*")),
        ("(A∗)∗ ⊗ x", "star(A) x"),
        ("(A ⊕ A²)∗", "star(A)"),
        ("A²∗ x", "star(A A) x"),
        ("A^*x", "star(A) x"),
        *((f"x{mark} A", "[0, 5] A") for mark in ("ᵀ", "⊤", "^⊤", "^{⊤}", "^T")),
        ("6 ⊘ 2", "4"),
        ("6⊘2", "4"),
        ("a² ⊘ 3", "(-3) a a"),
        ("A ⊘ a", "a^-1 A"),
        ("6/2", "3"),
        ("y₁z₁", "y_1 z_1"),
        ("a∞", "inf"),
        ("-a", "a^-1"),
        ("a/b e", "(a/b) e"),
        ("a^2/b", "(a a)/b"),
    ],
)
def test_a_sign_reads_as_it_is_meant(typed, meant):
    assert value(typed) == value(meant)
    report = st.check(f"{NAMES}scalar y_1, z_1; claim {typed} = {meant}", semifield="max-plus")
    assert report
    shown = json.loads(report.to_json())["claims"][0]["understood"]
    assert value(shown.split(" = ")[0]) == value(meant)


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("A∗x", "`A^* x` or `A x`"),
        ("A⋆(x)", "`A^* (x)`"),
        ("A* x", "`A^* x` or `A x`"),
        ("f(A)∗x", "`f(A)^* x`"),
        ("a∗ b", "`a^* b` or `a b`"),
        ("A⊗2", "`A^2` or `A ⊗ 2`"),
        ("a⊗n", "`a^n`"),
        ("a⊙-1", "`a^-1`"),
        ("A^*2", "`A^2` or `A^* 2`"),
        ("a^1/k", "`a^(1/k)` or `(a^1)/k`"),
        ("sum(j = 1..2, a^1/(j + 1))", "is ambiguous"),
        ("g(j) = a^1/j; g(2)", "`a^(1/j)`"),
        ("a^2k", "`a^(2 k)`"),
        ("1/2a", "`1/(2 a)` or `(1/2) a`"),
        ("a/2b", "`a/(2 b)` or `(a/2) b`"),
        ("a^(2 ⊕ 3)", "ambiguous in an exponent"),
        ("m = 2 ⊗ 3; a^m", "ambiguous in an exponent"),
        ("T = 3; a^T", "`T` is a number here"),
        ("2e+1", "`2e1` or `2 e + 1`"),
        ("1 000", "`1000`"),
        ("a ⊕ 𝟎", "the bold `𝟎` is ambiguous in max-plus"),
        ("A′ x", "a prime is ambiguous"),
        ("A' x", "a prime is ambiguous"),
        ("a ⊕′ b", "the dual sum is ambiguous"),
        ("A ⊗′ x", "the dual product is ambiguous"),
        ("A \\ x", "`residual(A, B)`"),
        ("A \\otimes x", "this is not LaTeX"),
        ("A ⊘ A", "cannot divide by a matrix"),
        ("a ⊤", "ambiguous after a space"),
        ("a⁻½", "superscript is ambiguous"),
        ("a²^3", "superscript is ambiguous"),
        ("A^×2", "is ambiguous"),
    ],
)
def test_a_form_with_two_readings_is_refused(typed, advice):
    with pytest.raises(st.InputError, match=f"line 3: .*{re.escape(advice)}"):
        value(typed)


def verdicts(text):
    return [str(claim.verdict) for claim in st.check(text).claims]


def test_a_tropical_power_is_no_star():
    text = "semifield max-plus; A = [-1, -2; -3, -1]\n"
    assert verdicts(text + "claim A^⊗2 = A ⊗ A; claim A^⊗2 = [2, 0; -1, 2]") == [
        "proved",
        "refuted",
    ]


def test_a_pasted_star_is_no_product():
    text = "matrix A : 2 x 2; vector x : 2; assume Tr(A) <= one\n"
    assert verdicts(text + "claim x <= A∗ x; claim A∗ x = A x") == ["proved", "refuted"]


def test_a_chain_of_implications_asserts_each_step():
    report = st.check("scalar a, b; claim a <= b implies 2 a <= b implies a <= b/2")
    assert [failure.link for failure in report.claims[0].counterexample.failures] == ["2 a <= b"]
    assert "write `and`" in " ".join(report.to_text().split())
    assert st.check("scalar a, b; claim 3 a <= b implies 2 a <= b implies a <= b")


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("Z^* > zero", "refuted"),
        ("Z^0 > zero", "refuted"),
        ("Z^* = A^0 and Z[2, 1] = zero", "proved"),
        ("(Z + I)[1, 2] = zero", "proved"),
        ("inf I + I + A = inf", "refuted"),
        ("words(I, 1, I, 1) + A = I + A", "proved"),
    ],
)
def test_an_empty_sum_and_the_identity_keep_their_shapes(claim, verdict):
    text = "size n = 2; matrix A : n x n; Z = sum(k = 1..n-2, A^k)\n"
    assert verdicts(f"{text}claim {claim}") == [verdict]


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("a^⊗2 = a a", "a^2 = a a"),
        ("a/b a = a", "(a/b) a = a"),
        ("a^2^3 = a", "a^(2^3) = a"),
        ("a = a and b = b or a < b", "(a = a and b = b) or a < b"),
        ("a < b implies a <= b iff a = a", "(a < b implies a <= b) iff a = a"),
    ],
)
def test_a_report_shows_each_claim_as_it_was_understood(typed, shown):
    assert shown in st.check(f"scalar a, b; claim named: {typed}").to_text()


def test_a_page_brackets_an_implication_within_an_equivalence():
    page = st.check("scalar a, b; claim a < b implies a <= b iff a = a").to_latex()
    assert r"(a < b \implies a \leq b)" in page


def test_json_says_what_each_claim_rests_on():
    text = "scalar a, b; claim a = a; c = a b; assume a <= b; claim a <= b"
    first, second = json.loads(st.verify(st.check(text).certificate()).to_json())["claims"]
    keys = ("declarations", "definitions", "assumptions")
    assert [first[key] for key in keys] == [["scalar a, b"], [], []]
    assert [second[key] for key in keys] == [["scalar a, b"], ["c = a b"], ["a <= b"]]


@pytest.mark.parametrize("sign", ["ε", "ϵ", "\\varepsilon", "𝜀"])
def test_epsilon_in_an_entry_is_the_zero_of_a_plus_semifield(sign, symtrop):
    ran = symtrop("eval", f"semifield max-plus; rho([1, {sign}; 2, 3])")
    assert ran.out == "3\n"
    assert "ε is read as -inf" in ran.err
    assert st.evaluate(f"rho([1, {sign}; -9, 3])", "min-plus") == 1
    assert st.check(f"claim [1, {sign}] [0; 7] = 1", semifield="max-plus")


@pytest.mark.parametrize(
    "text",
    [
        "semifield max-plus; rho([1, epsilon; 2, 3])",
        "semifield max-plus; scalar ε; rho([1, ε; 2, 3])",
        "semifield max-plus; assume ε >= 0; rho([1, ε; 2, 3])",
        "semifield max-plus; 3 + ε",
        "rho([1, ε; 2, 3])",
    ],
)
def test_epsilon_stays_a_symbol(text):
    assert st.evaluate(text).symbols == {"epsilon"}


def test_epsilon_in_two_roles_is_refused():
    with pytest.raises(st.InputError, match="ε is ambiguous"):
        st.evaluate("rho([1, ε; 2, 3]) ε", "max-plus")


def test_an_option_makes_epsilon_a_symbol(symtrop, tmp_path):
    (path := tmp_path / "p.trop").write_text("semifield max-plus\nA = [1, ε; 2, 3]", "utf-8")

    def radius(*options):
        return json.loads(symtrop("derive", path, "--format", "json", *options).out)["lambda"][
            "text"
        ]

    assert (radius(), radius("--set", "ε=8")) == ("3", "5")


@pytest.mark.parametrize(
    ("cell", "meant"),
    [("a^⊗2", "a a"), ("a^{\\otimes 2}", "a a"), ("a ⊙ 2", "2 a"), ("6 ⊘ a", "6/a"), ("a⊗2", None)],
)
def test_cells_read_the_same_signs(cell, meant, tmp_path):
    (path := tmp_path / "a.csv").write_text(f"0,1,2\n-1,0,{cell}\n1,1,0\n", "utf-8")
    if meant is None:
        with pytest.raises(st.InputError, match="a⊗2"):
            st.read_comparisons(path, semifield="max-plus")
    else:
        assert st.read_comparisons(path, semifield="max-plus").A[1, 2] == value(meant)
