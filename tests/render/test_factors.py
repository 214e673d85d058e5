"""Factors never run together, and different names never print alike."""

from fractions import Fraction

import pytest

import symtrop as st
from symtrop.notation import tree
from symtrop.notation.latex import LatexWriter
from symtrop.notation.plain import TerminalWriter
from symtrop.notation.writer import Writer

COST, TIME = r"\mathit{cost}", r"\mathit{time}"
A, TWO, THREE = tree.Name("a"), tree.Number(Fraction(2)), tree.Number(Fraction(3))


@pytest.mark.parametrize(
    ("text", "semifield", "tropical", "ordinary"),
    [
        ("cost time", "max-times", rf"{COST} \cdot {TIME}", None),
        ("a b cost^2", "max-times", rf"a \cdot b \cdot {COST}^{{2}}", None),
        ("2 cost time", "min-times", rf"2 \, {COST} \cdot {TIME}", None),
        ("cost time/3", "max-times", rf"\tfrac{{1}}{{3}} \, {COST} \cdot {TIME}", None),
        (
            "cost (a + b)",
            "max-times",
            rf"{COST} \cdot (a \oplus b)",
            rf"{COST} \cdot \max\{{a, b\}}",
        ),
        ("cost time", "max-plus", rf"{COST} \otimes {TIME}", f"{COST} + {TIME}"),
        ("cost^2", "max-plus", rf"{COST}^{{2}}", rf"2 \, {COST}"),
        ("2 a b_cost alpha", "max-times", r"2 a b_{cost} \alpha", None),
    ],
)
def test_a_word_stands_apart_from_its_neighbours(text, semifield, tropical, ordinary):
    value = st.evaluate(text, semifield)
    assert (value.to_latex(), value.to_latex("ordinary")) == (tropical, ordinary or tropical)
    assert tropical in value._repr_latex_()


def test_every_gap_of_a_long_product_has_its_sign():
    tex = st.evaluate(" ".join(f"cost{letter}" for letter in "abcdefghij")).to_latex()
    assert tex.count(r"\cdot") == 9


@pytest.mark.parametrize(
    ("node", "semifield", "ordinary", "latex", "text"),
    [
        (tree.Product((A, TWO, THREE)), "max-times", True, r"a \cdot 2 \cdot 3", "a · 2 · 3"),
        (tree.Product((TWO, A, THREE)), "max-plus", False, r"2 \otimes a \otimes 3", "2 ⊗ a ⊗ 3"),
        (tree.Matrices((TWO, THREE, A)), "max-times", False, r"2 \cdot 3 a", "2 · 3 a"),
        (tree.Power(TWO, Fraction(3)), "max-plus", True, r"3 \cdot 2", "3 · 2"),
        (
            tree.Product((tree.Number(Fraction(1, 3)), TWO)),
            "max-times",
            False,
            r"\tfrac{1}{3} \cdot 2",
            "(1/3) · 2",
        ),
        (
            tree.Matrices((tree.Name("cost", bold=True), tree.Call(tree.Name("f"), (A,)))),
            "max-times",
            False,
            rf"\boldsymbol{{{COST}}} \cdot f(a)",
            "cost f(a)",
        ),
    ],
)
def test_numerals_and_calls_stand_apart(node, semifield, ordinary, latex, text):
    field = st.scalar(1, semifield).semifield
    assert LatexWriter(field, ordinary)(node) == latex
    assert TerminalWriter(field, ordinary)(node) == text


def test_a_product_of_numerals_reads_back(semifield):
    text = Writer(semifield)(tree.Product((TWO, THREE, A, TWO)))
    two, three, a = (st.scalar(x, semifield) for x in (2, 3, "a"))
    assert st.evaluate(text, semifield) == two * three * a * two


def test_a_numbered_name_keeps_its_subscript_unless_its_twin_is_there():
    assert st.evaluate("a1 + b_1").to_latex() == r"a_{1} \oplus b_{1}"
    assert st.evaluate("a1^2 + a_1").to_latex() == r"\mathit{a1}^{2} \oplus a_{1}"


def test_twins_differ_from_the_first_line_of_a_document():
    result = st.derive(st.Problem([[1, "c1"], [2, 1]], [[1, "c_1"], [3, 1]]))
    for page in (result.to_latex(), result._repr_markdown_()):
        assert r"1 & \mathit{c1} \\ 2 & 1" in page
        assert r"1 & c_{1} \\ 3 & 1" in page
