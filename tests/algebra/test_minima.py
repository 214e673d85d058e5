"""Results keep their minima, read back, and agree with plain arithmetic."""

import pickle
import random
from fractions import Fraction

import pytest

import symtrop as st


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("min(a, max(b, min(c, d)))", "min(a, b + min(c, d))"),
        ("semifield min-plus; max(a, min(b, max(c, 2 d)))", "max(a, b + max(c, 2 d))"),
        ("min(a, b) max(a, b)", "a b"),
        ("min(a, b) + a", "a"),
        ("1/(a + b)", "(a + b)^-1"),
        ("assume c <= d; min(a, b + min(c, d))", "min(a, b + c)"),
        (
            "matrix A : 2 x 2; vector d : 2; (A (d^- A)^-)^- d",
            "1 + d_2^-1 d_1 min(a_21 a_11^-1, a_22 a_12^-1) "
            "+ d_1^-1 d_2 min(a_11 a_21^-1, a_12 a_22^-1)",
        ),
    ],
)
def test_forms(text, shown):
    value = st.evaluate(text)
    assert str(value) == str(pickle.loads(pickle.dumps(value))) == shown
    assert st.evaluate(shown, value.semifield) == value


def formula(generator, depth, point):
    """A text in max-times, and its value at ``point``."""
    if not depth:
        name = generator.choice([*point, "2"])
        return name, point.get(name, Fraction(2))
    (a, x), (b, y) = (formula(generator, generator.randrange(depth), point) for _ in range(2))
    return generator.choice(
        [
            (f"min({a}, {b})", min(x, y)),
            (f"min({a}, {b})", min(x, y)),
            (f"({a} + {b})", max(x, y)),
            (f"({a} * {b})", x * y),
            (f"({a}/({b}))", x / y),
            (f"({a}^-2)", x**-2),
        ]
    )


def test_random_formulas_read_back_to_their_values():
    generator = random.Random(1)
    for _ in range(150):
        point = {
            name: Fraction(generator.randint(1, 9), generator.randint(1, 9)) for name in "abcd"
        }
        text, expected = formula(generator, 6, point)
        value = st.evaluate(text)
        assert value.subs(point) == st.evaluate(str(value)).subs(point) == expected, text


def test_a_long_quotient_is_not_multiplied_out():
    value = st.evaluate("sum(k = 1..80, (a + b^k)/(c + d^k))")
    assert str(value).count("/") == 80
    assert value.subs(a=1, b=2, c=3, d=1) == Fraction(2**80, 3)
    assert value.to_sympy().func.__name__ == "Max"


def test_unknowns_in_eval():
    assert st.evaluate("minimum(x : 2, x^- [1, 8; 2, 1] x)") == 4
    assert not st.evaluate("exists(x : 2, [1, 2; 3, 4] x = [2; 40])")
    A, b = st.Matrix([[1, 2], [3, 4]]), st.Matrix([2, 4])
    assert A @ st.evaluate(f"exists(x : 2, {A} x = {b})").witness["x"] == b
    with pytest.raises(st.DomainError, match="nothing meets its constraint"):
        st.evaluate("minimum(t, t, 3 <= t <= 2)")
    with pytest.raises(st.UndecidedError):
        bool(st.evaluate("exists(t, a <= t <= b)"))


def test_builders_agree_with_the_language():
    A, x = st.Matrix.generic("a", 2), st.Matrix.generic_vector("x", 2)
    built = st.blocks([[st.hadamard(A, A.T), st.ones(2)], [st.diag(x), None]])
    text = "matrix A : 2 x 2; vector x : 2; [hadamard(A, A^T), ones(2); diag(x), zero]"
    assert built == st.evaluate(text)
    with pytest.raises(st.InputError, match="from 1"):
        st.ones(0)
