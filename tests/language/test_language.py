"""The .trop language, one line for each rule."""

import pytest

import symtrop as st
from symtrop.evaluation.expressions import evaluation
from symtrop.readers.trop import read_program


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a ⊕ b ⊗ c + d * e / f", "a + b c + d e f^-1"),
        ("0.1 + 1e-2", "1/10"),
        ("2x^2 + x/2/3", "2 x^2 + (1/6) x"),
        ("1/24^(1/4)", "24^(-1/4)"),
        ("rho x", "rho x"),
        ("min(I, 2 I) + [0, a; 0, 0]", "[1, a; 0, 1]"),
        ("assume [0, a; b, 0]^* >= I; a b + 1", "1"),
        ("x^2^3", "x^8"),
        ("size n = 3; m = n - 1; x^(1/m) y^-n", "(x y^-6)^(1/2)"),
        ("f(k, y) = y^(k + 1); f(1 + 1, a + b)", "a^3 + b^3"),
        ("sum(k = 1..3, x^k)", "x^3 + x"),
        ("sum(k = 2..1, x) + [a; b]", "[a; b]"),
        ("max(a, b) min(a, b)", "a b"),
        ("[1, 2] [a; b]", "a + 2 b"),
        ("A = [1, 2; 3, 4]; A[2, 1] A [1; 0]", "[3; 9]"),
        ("A = [1, 2; 3, 4]; (A^T A)[1, 2]", "12"),
        ("[a; 0; inf]^-", "[a^-1, 0, 0]"),
        ("a I + [0, b; 0, 0] + zero", "[a, b; 0, a]"),
        ("matrix A : 2x2 upper; A", "[a_11, a_12; 0, a_22]"),
        ("matrix A : 2 x 2 lower; A", "[a_11, 0; a_21, a_22]"),
        ("matrix A : 2 × 2 symmetric; A", "[a_11, a_12; a_12, a_22]"),
        ("matrix A : 2 x 2 diagonal; Tr(A)", "a_11^2 + a_11 + a_22^2 + a_22"),
        ("size n = 2; vector g, h : n; assume g <= h; h^- g + one", "1"),
        ("words([0, a; 0, 0], 1, [0, 0; b, 0], 1)", "[a b, 0; 0, a b]"),
        ("star([0, 2; 1/2, 0])", "[1, 2; 1/2, 1]"),
        ("y = a  # a comment; with a semicolon\n  + b\ny", "a + b"),
        ("    A = [1, 2;\n3, 4]\n    tr(A)", "4"),
        ("a + b\r\n", "a + b"),
        ("α⁻¹\u00a0× a₁₂ ⊕ ½", "1/2 + alpha^-1 a_12"),
        ("αβ + ﬁ", "alpha beta + fi"),
        ("assume a ≤ b; a + b", "b"),
        ("assume a <= b implies a <= c; assume a <= b; a + c", "c"),
        ("assume (a <= b iff c <= b) and a <= b; c + b", "b"),
        ("semifield max-plus; 1/2 (−3) x^2 + -inf", "(-5/2) x^2"),
        ("semifield max-plus; x/2 + 0 x^0", "(-2) x + 0"),
        ("semifield min-plus; 2 + 3 + inf", "2"),
        ("semifield min-plus; max(2, 3) min(4, 5)", "7"),
        ("semifield min-times; assume 3 <= a; a + 3", "a"),
    ],
)
def test_a_text_has_its_value(text, expected):
    assert str(st.evaluate(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x^1/2", "`x\\^1/2` is ambiguous"),
        ("x^-k/2", "is ambiguous"),
        ("a - b", "no tropical subtraction"),
        ("-a", "only a numeral can take a minus sign"),
        ("[1 2; 3 4]", "put a comma between entries"),
        ("[1, 2\n 3, 4]", "a row of a matrix must end with `;`"),
        ("1.2.3", "unexpected"),
        ("1½", "unexpected '½'"),
        ("a\n\n(b", "line 3: the bracket \\( is never closed"),
        ("(a]", "does not match"),
        ("a $ b", "unexpected '\\$', after `a`"),
        ("matrix A : 2\nA", "line 1: .* the form is `matrix A, B : n x n`"),
        ("matrix A : 2 x 2 odd; A", "unknown structure 'odd'"),
        ("matrix A, B : 2 x 2\nAB", "line 2: `AB` is not declared; did you mean `A B`\\?"),
        ("matrix A : 2 x 2; a_13", "`a_13` is not one of the symbols of `A`"),
        ("matrix A : 2 x 2; A*", "the star `A\\^\\*`"),
        ("matrix A : 2 x 2; A[0, 1]", "indices count from 1"),
        ("matrix A : 2 x 2; A + 1", "cannot add a scalar and a 2x2 matrix"),
        ("matrix A : 2 x 2; A^(1/2)", "whole powers"),
        ("matrix A : 2 x 2; 1/A", "cannot divide by a matrix"),
        ("matrix A : 2 x 2; tr (A)", "a call touches its bracket"),
        ("matrix A : 2 x 2; vector x : 2; x^-A x", "needs a space after it"),
        ("matrix A : 2 x 2; tr A", "a call touches its bracket"),
        ("matrix A : 2 x 2; rho (A)", "a call touches its bracket"),
        ("assume I < 2 I; 1", "the size of `I` cannot be told"),
        ("assume inf I = inf; 1", "the size of `I` cannot be told"),
        ("matrix A : 2 x 2; a12", "did you mean `a_12`"),
        ("sqrt(a)", "write `x"),
        ("a(b + c)", "for a product, leave a space"),
        ("x^y", "`y` is not an ordinary number"),
        ("x^(2^(1/2))", "is not rational"),
        ("1/0", "divides by zero"),
        ("a/zero", "division by 0"),
        ("I", "the size of `I` cannot be told"),
        ("tr(1, 2)", "the call is `tr\\(A\\)`"),
        ("a = 1; a = 2; a", "`a` is already defined"),
        ("one = 2; one", "a word of the language"),
        ("a <= b", "must follow `claim` or `assume`"),
        ("a; b", "must end with its one expression"),
        ("", "must end with its one expression"),
        ("size n = 1..2; n", "a single size"),
        ("semifield tropical; 1", "unknown semifield"),
        ("[0, 2 a; 1/a, 0]^*", "does not exist for any values"),
        ("assume a < 1 and a > 1; a", "contradict each other"),
    ],
)
def test_a_bad_text_names_its_line_and_cause(text, message):
    with pytest.raises(st.InputError, match=message) as caught:
        st.evaluate(text)
    assert caught.value.place.startswith("<text>, line ")


def test_a_symbolic_star_states_only_the_conditions_that_are_open():
    (condition,) = evaluation(read_program("assume a <= 1; [a, b; c, 1/2]^*")).conditions
    assert condition == st.evaluate("b c")
    assert not evaluation(read_program("[0, a; 1/a, 0]^*")).conditions


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9",
        "x^(9^9^9)",
        "((x^(2^60))^(2^60))",
        "1e999999999",
        "9" * 5000,
        "matrix A : 2 x 2; A^1000000000",
        "[1, 2; 3, 4]^1000000000",
        "sum(k = 1..10^9, x^k)",
        "sum(k = 1..10000, sum(m = 1..10000, x^k y^m))",
        "matrix A : 4 x 4; A^1000",
        "a+" * 800_000 + "a",
        "f(x) = f(x); f(1)",
        "f(x) = g(x); g(x) = f(x); f(1)",
        "a = a + 1; a",
        "(" * 10_000 + "1" + ")" * 10_000,
        "x" + "^T" * 10_000,
        "matrix A : 100000 x 100000; A",
        "size n = 10^9; 1",
        "words(a, 10^6, b, 10^6)",
    ],
    ids=lambda text: text[:30],
)
def test_a_text_past_a_limit_says_so(text):
    with pytest.raises(st.LimitError, match="limit"):
        st.evaluate(text)


def test_a_huge_power_of_numbers_is_exact_in_max_plus():
    assert st.evaluate("tr([1, 0; 0, -1]^1000000000)", "max-plus") == 10**9
