"""The public scalar: its laws, its equality as functions, and its ways in and out."""

import pickle
import random
from fractions import Fraction

import pytest
import sympy
from problems import log, number

import symtrop as st


def random_tree(rng, field, depth):
    """An expression, and its value in max-plus as a function of the logarithms of the symbols."""
    if not depth or rng.random() < 0.15:
        if rng.random() < 0.3:
            constant = number(rng, field)
            return constant, lambda at: log(constant)
        name = rng.choice(["a", "b", "x_12", "theta"])
        return st.scalar(name, field), lambda at: at[name]
    (x, f), (y, g) = (random_tree(rng, field, depth - 1) for _ in range(2))
    power = Fraction(rng.choice([-2, -1, 1, 2, 3]), rng.choice([1, 2, 3]))
    return rng.choice(
        [
            (x + y, lambda at: max(f(at), g(at))),
            (x + y, lambda at: max(f(at), g(at))),
            (x * y, lambda at: f(at) + g(at)),
            (x / y, lambda at: f(at) - g(at)),
            (x.meet(y), lambda at: min(f(at), g(at))),
            (x**power, lambda at: f(at) * power),
        ]
    )


@pytest.mark.parametrize("seed", range(30))
def test_every_form_of_an_expression_is_the_same_function(semifield, seed):
    rng = random.Random(seed)
    expression, function = random_tree(rng, semifield, 3)
    least, written = expression.simplify(), expression.to_sympy()
    point = {name: number(rng, semifield) for name in ["a", "b", "x_12", "theta"]}
    value = least.subs(point)
    assert log(value) == pytest.approx(function({name: log(x) for name, x in point.items()}))
    numbers = {sympy.Symbol(name): sympy.Float(float(x)) for name, x in point.items()}
    assert float(written.xreplace(numbers)) == pytest.approx(float(value))
    copies = [least, st.evaluate(str(expression), semifield), st.from_sympy(written, semifield)]
    for copy in [*copies, pickle.loads(pickle.dumps(expression))]:
        assert copy == expression
        assert hash(copy) == hash(expression)


def test_equality_is_equality_as_functions(semifield):
    a, b = st.symbols("a b", semifield)
    assert (a + b) * (a + b) == a**2 + b**2
    assert len({(a + b) * (a + b), a**2 + b**2, (a**3 + b**3) / (a + b)}) == 1
    assert str((a**3 + b**3) / (a + b)) == "a^2 + b^2"
    assert a + b != a * b
    assert a <= a + b
    assert not a < a + b
    assert not a <= b
    assert not b <= a


def test_constants_equal_and_hash_as_python_numbers():
    assert {st.scalar("3/2"), st.scalar(0), st.scalar("inf")} == {1.5, 0, float("inf")}
    assert st.scalar(2) + 3 == 3
    assert st.scalar(2, "min-plus") + 3 == 2
    assert st.scalar(2, "max-plus") * 3 == 5
    assert st.scalar(2) != -2


def test_the_zero_and_the_top(semifield):
    zero, top = st.Expression.zero(semifield), st.Expression.top(semifield)
    (a,) = st.symbols("a", semifield)
    assert (zero + a, zero * a, top + a, top * a, top * zero) == (a, zero, top, top, zero)
    assert zero < a < top
    assert (zero.conjugate(), top.conjugate()) == (zero, zero)
    assert [st.evaluate(str(x), semifield) for x in (zero, top)] == [zero, top]
    with pytest.raises(st.DomainError, match="division by"):
        a / zero


def test_assumptions_with_a_sum_on_the_larger_side_split_into_cases():
    a, b, c = st.symbols("a b c")
    assert (a + b + c).simplify(st.assume("c <= a + b")) == a + b
    assert not c.at_most(a, st.assume("c <= a + b"))


def test_semifields_do_not_mix():
    with pytest.raises(st.IncompatibleError, match="cannot mix the semifields"):
        st.scalar("a") + st.scalar("a", "max-plus")
    assert st.scalar("a") != st.scalar("a", "max-plus")


@pytest.mark.parametrize("bad", [-1, float("nan"), "2 a", "", None, 1j, "one two", sympy.pi])
def test_what_is_no_scalar_is_refused(bad):
    with pytest.raises(st.InputError):
        st.scalar(bad)


def test_sympy_sums_have_no_meaning_in_max_times():
    with pytest.raises(st.InputError, match="a \\+ b has no meaning in max-times"):
        st.from_sympy(sympy.Symbol("a") + sympy.Symbol("b"))


def test_values_show_as_mathematics_and_huge_ones_are_abridged():
    radius = st.Matrix.generic("a", 2).spectral_radius()
    assert sympy.latex(radius) == r"a_{11} \oplus a_{22} \oplus (a_{12} a_{21})^{1/2}"
    assert radius._repr_latex_() == rf"$\displaystyle {sympy.latex(radius)}$"
    huge = st.Matrix.generic("a", 6).spectral_radius()
    assert "375 more terms" in huge._repr_latex_()
    assert "375 more terms" in repr(huge)
    assert str(huge).count("+") == 414
    assert len(st.Matrix.generic("a", 60)._repr_latex_()) < 3000


def test_assumptions_keep_their_semifield():
    value = st.evaluate("a + 2", "max-plus")
    assert value.simplify(st.assume("a = 3", "max-plus")) == value.terms[0]
    for action in (
        value.simplify,
        lambda x: value.at_most(2, x),
        st.assume("a = 3", "min-plus").__and__,
    ):
        with pytest.raises(st.IncompatibleError, match="cannot mix the semifields"):
            action(st.assume("a = 3"))
    with pytest.raises(st.IncompatibleError, match="cannot mix the semifields"):
        st.Problem([["a"]], semifield="max-plus", assume=st.assume("a = 3"))


def test_a_quotient_of_two_tops_has_no_value():
    with pytest.raises(st.DomainError, match="inf over inf"):
        st.evaluate("a/(a + b)").subs(a="inf")


def test_named_parts_never_capture_a_symbol():
    a, b, c1, x = st.symbols("a b c1 x")
    assert st.Function.of((a + b) * x + c1, "x").formula.subs(a=1, b=1, c1=5, x=1) == 5
    assert st.Function.of((a + b) / x, "x")(c1) == (a + b) / c1


def test_floats_are_read_as_simple_fractions_but_compared_as_they_are():
    assert st.scalar("a") ** (1 / 3) == st.evaluate("a^(1/3)")
    assert st.scalar(0.1234567).to_fraction() == Fraction(1234567, 10**7)
    assert st.scalar(0.1) != 0.1
    assert st.scalar("a") != sympy.Symbol("a")
