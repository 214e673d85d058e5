"""SymPy values, on either side of an operator and on the way in and back."""

import operator
import pickle
import random
import subprocess
import sys
import warnings
from fractions import Fraction

import pytest
import sympy

import symtrop as st

u, v = sympy.symbols("u v", real=True)
p, q = sympy.symbols("p q", positive=True)
ORDER = [operator.le, operator.lt, operator.ge, operator.gt]
FOREIGN = [operator.sub, operator.mod, operator.floordiv, operator.matmul]
SCALARS = [sympy.Integer(2), sympy.S.One, sympy.Rational(7, 2), sympy.Float(2.5), p]


@pytest.mark.parametrize("theirs", [*SCALARS, sympy.Max(p, 2), 2 * p, sympy.oo], ids=str)
@pytest.mark.parametrize("text", ["3", "2", "p + 3"])
def test_operators_are_tropical_on_either_side(semifield, theirs, text):
    ours, read = st.evaluate(text, semifield), st.from_sympy(theirs, semifield)
    for sign in [operator.add, operator.mul, *ORDER, *([] if read.is_zero else [operator.truediv])]:
        for found, expected in [
            (sign(theirs, ours), sign(read, ours)),
            (sign(ours, theirs), sign(ours, read)),
        ]:
            assert type(found) is type(expected)
            assert found == expected
    assert (theirs == ours) is (ours == theirs) is (ours.is_constant and ours == read)
    assert (theirs != ours) is (ours != theirs) is not (ours == theirs)


def test_a_sympy_integer_on_the_left_is_not_added_in_the_ordinary_way():
    assert repr(sympy.Integer(2) + st.scalar(3)) == "3"
    assert repr(sympy.Integer(2) * st.scalar(3, "max-plus")) == "5"
    assert st.scalar(4) ** sympy.Rational(1, 2) == st.scalar(4) ** sympy.Float(0.5) == 2


@pytest.mark.parametrize("theirs", SCALARS, ids=str)
@pytest.mark.parametrize("ours", [st.scalar(3), st.scalar("a"), st.Matrix([[1, 2], [3, 4]])])
def test_operators_without_a_tropical_meaning_are_refused(theirs, ours):
    attempts = [(sign, *pair) for sign in FOREIGN for pair in [(theirs, ours), (ours, theirs)]]
    for sign, left, right in [*attempts, (operator.pow, theirs, ours)]:
        with pytest.raises(TypeError):
            sign(left, right)


@pytest.mark.parametrize("kind", [sympy.Matrix, sympy.ImmutableMatrix, sympy.SparseMatrix])
def test_sympy_matrices_are_read_on_either_side(semifield, kind):
    theirs, ours = kind([[1, 5], [2, 3]]), st.Matrix([[4, 1], [7, 2]], semifield)
    read = st.Matrix([[1, 5], [2, 3]], semifield)
    for sign in [operator.add, operator.mul, operator.matmul, operator.le, operator.ge]:
        assert repr(sign(theirs, ours)) == repr(sign(read, ours))
        assert repr(sign(ours, theirs)) == repr(sign(ours, read))
    assert (theirs == read, read == theirs, theirs == ours, theirs != read) == (1, 1, 0, 0)
    assert sympy.Integer(2) * ours == ours * sympy.Integer(2) == ours * 2
    for sign in [operator.sub, operator.truediv, operator.pow, operator.lt]:
        for pair in [(theirs, ours), (ours, theirs)]:
            with pytest.raises((TypeError, st.InputError)):
                sign(*pair)
    for sign in [operator.add, operator.mul, operator.truediv, operator.pow]:
        for pair in [(theirs, ours[0, 0]), (ours[0, 0], theirs)]:
            with pytest.raises((TypeError, st.InputError)):
                sign(*pair)


def test_the_way_back_keeps_the_callers_symbols():
    read = st.from_sympy(sympy.Max(u, v), "max-plus")
    assert read.to_sympy().subs({u: 2, v: 5}) == 5
    assert read == st.evaluate("u + v", "max-plus")
    for value in [read**2 / "v", pickle.loads(pickle.dumps(read)), st.Matrix([[read, "u"]])]:
        assert value.to_sympy().free_symbols == {u, v}
    assert st.scalar("u", "max-plus").to_sympy() == sympy.Symbol("u")


@pytest.mark.parametrize("symbol", [sympy.Symbol("θ"), sympy.Dummy("d"), p], ids=str)
def test_a_symbol_survives_a_derivation(symbol):
    problem = st.Problem(sympy.Matrix([[1, symbol], [1 / symbol, 1]]), [[1, 2], ["1/2", 1]])
    result = st.derive(problem)
    for value in (result.front.alpha_max.to_sympy(), result.G.to_sympy(piecewise=True)):
        assert value.free_symbols - {sympy.Symbol("s")} == {symbol}
    assert result.subs({symbol: 6}).front.corners == ((1, 3), (3, 1))
    assert result.cases(symbol)


def test_different_symbols_of_one_name_are_not_merged():
    twin = sympy.Symbol("p")
    for action in (
        lambda: st.from_sympy(sympy.Max(p, twin)),
        lambda: st.from_sympy(sympy.Symbol("θ") * sympy.Symbol("theta")),
        lambda: st.Matrix([[p, twin]]),
        lambda: (st.scalar(p) + st.scalar(twin) ** 2).to_sympy(),
    ):
        with pytest.raises(st.InputError, match="two different SymPy symbols"):
            action()


@pytest.mark.parametrize("field", ["max-times", "min-times"])
def test_symbols_of_a_times_semifield_are_positive(field):
    for declared in ("negative", "nonpositive", "imaginary"):
        symbol = sympy.Symbol("v", **{declared: True})
        with pytest.raises(st.DomainError, match="are positive, but v is declared not to be"):
            st.from_sympy(symbol**2 if declared == "imaginary" else 1 / symbol**2, field)
    with pytest.raises(st.DomainError, match="are positive"):
        st.from_sympy(sympy.Max(0, sympy.Symbol("v", negative=True), evaluate=False), field)
    with pytest.warns(UserWarning, match="need not hold for v <= 0") as caught:
        assert st.from_sympy(sympy.Max(0, v), field) == st.scalar("v", field)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert st.from_sympy(sympy.Max(p, sympy.Symbol("w")), field).symbols == {"p", "w"}


@pytest.mark.parametrize("seed", range(5))
def test_a_round_trip_has_sympys_own_value(semifield, seed):
    rng, (x, y) = random.Random(seed), (p, q) if semifield.is_times else (u, v)
    times, power = (
        (operator.mul, operator.pow) if semifield.is_times else (operator.add, operator.mul)
    )

    def tree(depth):
        if not depth:
            return rng.choice([x, y, sympy.Rational(rng.randint(1, 9), 2)])
        left, right = tree(depth - 1), tree(depth - 1)
        extremes = [kind(left, right, evaluate=False) for kind in (sympy.Max, sympy.Min)]
        size = sympy.Abs(left, evaluate=False)
        return rng.choice([*extremes, times(left, right), power(left, -2), size])

    value, point = tree(3), {x: sympy.Integer(3), y: sympy.Rational(1 if y is q else -7, 2)}
    assert st.from_sympy(value, semifield).to_sympy().subs(point) == value.subs(point).doit()


def test_an_absolute_value_is_a_sum_with_the_inverse():
    assert str(st.from_sympy(sympy.Abs(u), "max-plus")) == "u + u^-1"
    assert st.from_sympy(sympy.Abs(u - v), "min-plus").subs(u=2, v=5) == 3


def test_a_sympy_float_is_read_at_its_own_precision():
    third, long = sympy.Rational(1, 3), "0.12345678901234567890123456789"
    assert {st.scalar(third.n(digits)) for digits in (5, 15, 40)} == {Fraction(1, 3)}
    assert st.scalar(sympy.Float(long)) == Fraction(long)


@pytest.mark.parametrize("text", ["1e400", "1e-400", "2.5e308", "1.5e-320"])
@pytest.mark.parametrize("digits", [None, 15, 30])
def test_a_sympy_float_outside_the_range_of_doubles_keeps_its_value(text, digits, semifield):
    number = sympy.Float(text, digits)
    assert st.scalar(number, semifield).to_fraction() == Fraction(text)
    assert st.from_sympy(sympy.Matrix([number]), semifield)[0].to_fraction() == Fraction(text)


@pytest.mark.parametrize(
    "bad",
    [sympy.true, sympy.nan, sympy.zoo, sympy.I, p < q, sympy.FiniteSet(1, 2), p**q, sympy.log(p)],
    ids=str,
)
def test_other_sympy_values_are_refused(bad):
    with pytest.raises(st.InputError):
        st.from_sympy(bad)


def test_no_other_library_loads_until_it_is_used():
    program = (
        "import sys, symtrop as st; A = st.Matrix([[1, 0.5], ['a', 2]]); (A @ A)[:, 0] * 2\n"
        "st.Problem(A); print(sorted({'sympy', 'numpy', 'pandas'} & set(sys.modules)))"
    )
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert ran.stdout == "[]\n"
