"""How formulas are written: order, common factors, the notations, and index sums."""

import itertools
import re

import pytest

import symtrop as st
from symtrop.notation.indexed import Indexer, sums
from symtrop.notation.writer import Writer


@pytest.mark.parametrize(
    ("text", "semifield", "tropical", "ordinary"),
    [
        ("g_2 a_12 / h_1", "max-times", "h_{1}^{-1} a_{12} g_{2}", None),
        ("a_31 b_23 a_12", "max-times", "a_{12} b_{23} a_{31}", None),
        ("a_12 a_21^2", "max-times", "a_{21}^{2} a_{12}", None),
        (
            "a_11 a_12 + a_12 a_22",
            "max-times",
            r"a_{12} (a_{11} \oplus a_{22})",
            r"a_{12} \max\{a_{11}, a_{22}\}",
        ),
        (
            "2/(3 alpha) + 1/3",
            "max-times",
            r"1/3 \oplus 2/(3 \alpha)",
            r"\max\{1/3, 2/(3 \alpha)\}",
        ),
        ("48^(1/3) theta^(1/3)", "max-times", r"(48 \theta)^{1/3}", None),
        ("a + 2 b", "min-times", r"a \oplus 2 b", r"\min\{a, 2 b\}"),
        (
            "3 a^2 + (-1) b^(1/2)",
            "max-plus",
            r"3 \otimes a^{2} \oplus (-1) \otimes b^{1/2}",
            r"\max\{3 + 2 a, b/2 - 1\}",
        ),
        ("max(a, b)/c", "min-plus", r"\max\{a/c, b/c\}", r"\max\{a - c, b - c\}"),
        ("cost_2 x_min", "max-times", r"x_{\min} \cdot \mathit{cost}_{2}", None),
    ],
)
def test_latex_in_both_notations(text, semifield, tropical, ordinary):
    value = st.evaluate(text, semifield)
    assert (value.to_latex(), value.to_latex("ordinary")) == (tropical, ordinary or tropical)


def expanded(text, n, reciprocal):
    """Read the printed sums back: give their letters all distinct values, and evaluate."""
    terms = []
    for summand in text.split(" + "):
        letters, body = re.fullmatch(r"(?:\+\[(.*?)\] )?(.*)", summand).groups("")
        letters = letters.replace(",", "")
        for values in itertools.permutations("123456789"[:n], len(letters)):
            table = str.maketrans(letters, "".join(values))
            terms.append(re.sub(r"_\w+", lambda match, t=table: match[0].translate(t), body))
    value = st.evaluate(" + ".join(terms))
    mirrored = [
        (x, i, j) for x in "ab" * reciprocal for j in range(1, n) for i in range(j + 1, n + 1)
    ]
    return value.subs({f"{x}_{i}{j}": st.scalar(f"{x}_{j}{i}") ** -1 for x, i, j in mirrored})


@pytest.mark.parametrize(("n", "reciprocal"), [(3, False), (3, True), (4, False), (4, True)])
def test_expanding_the_sums_gives_the_formula_back(n, reciprocal):
    result, indexer = (
        st.derive(st.Problem.generic(n, reciprocal=reciprocal)),
        Indexer(n, "ab" * reciprocal),
    )
    formulas = [
        result.lambda_,
        result.gamma,
        result.alpha_min,
        result.front.curve.formula.simplify(),
    ]
    formulas += [result.G.formula.simplify(), result.alpha_min.subs(g_1=0)] * (n == 3)
    for formula in formulas:
        text = Writer(formula.semifield)(sums(indexer.orbits(formula.num), formula.semifield))
        assert expanded(text, n, reciprocal).num == formula.num


def test_the_number_of_sums():
    result = st.derive(st.Problem.generic(4))
    assert len(Indexer(4).orbits(result.lambda_.num)) == 4
    assert len(Indexer(4).orbits(result.front.curve.formula.num)) == 15
    assert "λ = ⨁[i] a_ii ⊕ ⨁[i,j] (a_ij a_ji)^(1/2) ⊕ ⨁[i,j,k]" in result.to_text()


@pytest.mark.parametrize("width", [60, 88])
def test_text_keeps_to_its_width(width):
    text = st.derive(st.Problem.generic(3)).to_text(detail="full", width=width)
    assert max(map(len, text.splitlines())) <= width


def test_labels_stay_text_on_a_terminal_and_in_a_notebook():
    result = st.derive(st.Problem([[1, 2], [3, 1]], labels=["\x1b[31m", "<b>*$x$*"]))
    assert "\x1b" not in result.to_text()
    assert "<b>" not in result._repr_markdown_()
    assert "$x$" not in result._repr_markdown_()


def test_a_users_symbol_keeps_its_letter():
    problem = st.parse_problem("A = [1, gamma; 1/gamma, 1]; B = [1, tau; 1/tau, lambda]")
    text = st.derive(problem).to_text(weights=(1, 1))
    assert "λ' = " in text
    assert "γ' = δ = 0" in text
    assert "σ = " in text


def test_words_follow_the_notation_and_labels_do_not():
    problem = st.Problem([[0, 2], [-3, 0]], semifield="min-plus", labels=["least", "more"])
    tropical, ordinary = (
        st.derive(problem).to_text(notation=x, width=200) for x in ("tropical", "ordinary")
    )
    assert "minimise" in tropical and "greatest mean weight" in tropical
    assert "maximise" in ordinary and "least mean weight" in ordinary
    assert "(1) least, (2) more" in ordinary


def test_a_long_product_in_max_plus_spells_its_first_sign():
    assert st.evaluate("3 a b c d e f g h", "max-plus").to_latex().startswith(r"3 \otimes a ")
