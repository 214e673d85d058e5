"""What is said of a list of names is said of each."""

import pytest

import symtrop as st

OPENINGS = [
    "For all regular vectors $x$ and $p$, we have",
    "For all vectors $y$, $x$, and $p$, we have",
    "Let $x$ and $p$ be regular vectors. Then",
    "Suppose that $p$, $y$ and $x$ are vectors. Then",
]


def last(text):
    return st.check_manuscript(text, semifield="max-plus").claims[-1]


@pytest.mark.parametrize("opening", OPENINGS)
def test_a_law_of_scalars_is_not_proved_for_vectors(opening):
    # With x = (0, 0) and p = (0, 1) the left side is 1.
    assert last(opening + r" $x^- p \otimes p^- x = 0$.").verdict != "proved"


@pytest.mark.parametrize("opening", OPENINGS)
def test_a_law_of_vectors_is_proved_for_every_size(opening):
    found = last(opening + r" $x^- p \oplus p^- x \ge 0$.")
    assert (found.verdict, dict(found.sizes)) == ("proved", {"n": "1.."})


def test_another_noun_begins_another_list():
    law = r"For all vectors $x$ and $y$ and scalars $a$ and $b$, $a b x \oplus y = y \oplus b a x$."
    assert last(law).verdict == "proved"
