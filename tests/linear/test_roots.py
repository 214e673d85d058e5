from fractions import Fraction

import pytest

import symtrop as st


def factored(found):
    (t,) = st.symbols(found.variable, found.semifield)
    total = found.leading * t**found.zero_multiplicity
    for value, count in found.finite:
        total = (total * (t + value) ** count).simplify()
    return total


def test_a_constant_and_a_square_have_no_finite_roots():
    (t,) = st.symbols("t", "max-plus")
    assert st.roots(5, semifield="max-plus").finite == ()
    assert (st.roots(t**2).finite, st.roots(t**2).zero_multiplicity) == ((), 2)


def test_a_triple_root_in_min_plus():
    (t,) = st.symbols("t", "min-plus")
    assert st.roots(t**3 + 1).repeated == (Fraction(1, 3),) * 3


def test_numbers_factor_their_polynomial(model):
    (t,) = st.symbols("t", model.semifield)
    for _ in range(15):
        exponents = {Fraction(model.random.randint(-4, 8), 2) for _ in range(5)}
        p = st.Expression.sum((model.lift(model.log()) * t**e for e in exponents), t.semifield)
        found = st.roots(p, t)
        values = [model.lower(value) for value, _ in found.finite]
        assert values == sorted(set(values))
        assert all(count > 0 for _, count in found.finite)
        assert factored(found) == p


def test_symbols_agree_with_numbers(model):
    (t,) = st.symbols("t", model.semifield)
    for _ in range(6):
        parts = model.symbolic(4, 1).entries
        p = st.Expression.sum((c * t**k for k, c in enumerate([*parts, t**0])), t.semifield)
        found = st.roots(p)
        for _ in range(4):
            point = model.point()
            assert tuple(x.subs(point) for x in found.repeated) == st.roots(p.subs(point)).repeated


def test_assumptions_settle_a_quadratic(semifield):
    a, b, c, t = st.symbols("a b c t", semifield)
    p = a * t**2 + b * t + c
    assert factored(st.roots(p)) == p
    apart = st.roots(p, assume=st.assume("a c <= b^2", semifield))
    assert apart.finite == ((c / b, 1), (b / a, 1))
    double = st.roots(p, assume=st.assume("a c >= b^2", semifield))
    assert double.finite == (((c / a) ** "1/2", 2),)


def test_the_greatest_root_of_charpoly_is_the_radius():
    matrix = st.Matrix.generic("a", 3)
    assert st.roots(st.charpoly(matrix)).finite[-1].value == matrix.spectral_radius()


def test_multiplicities_that_cannot_be_listed():
    (t,) = st.symbols("t")
    half, many = st.roots(t ** "1/2" + 2), st.roots(t**10**9 + 1)
    assert (half.finite, many.finite) == (((4, Fraction(1, 2)),), ((1, 10**9),))
    with pytest.raises(st.DomainError, match="multiplicity 1/2"):
        _ = half.repeated
    with pytest.raises(st.LimitError):
        _ = many.repeated
