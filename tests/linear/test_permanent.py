from fractions import Fraction
from itertools import combinations, permutations

import pytest

import symtrop as st
from symtrop import limits


def listed_per(model, logs, nodes):
    return model.plus(
        model.times(logs[i][j] for i, j in zip(nodes, image, strict=True))
        for image in permutations(nodes)
    )


def listed_minors(model, logs, k):
    return model.plus(listed_per(model, logs, x) for x in combinations(range(len(logs)), k))


def test_two_by_two(semifield):
    a, b, c, d = st.symbols("a b c d", semifield)
    assert st.per([[a, b], [c, d]]) == a * d + b * c


def test_one_on_the_diagonal_of_a_hundred():
    rows = [[int(i == j) for j in range(100)] for i in range(100)]
    assert st.per(rows, semifield="max-plus") == 100


def test_numbers_agree_with_permutations_and_minors(model):
    (t,) = st.symbols("t", model.semifield)
    for _ in range(25):
        n = model.random.randint(1, 5)
        logs = model.logs(n, n, model.random.choice([0, 0.3, 0.6]))
        matrix = model.lift(logs)
        formal = [model.lift(listed_minors(model, logs, k)) for k in range(n + 1)]
        assert st.per(matrix) == formal[n]
        assert [st.minor_sum(matrix, k) for k in range(n + 1)] == formal
        whole = st.Expression.sum((c * t ** (n - k) for k, c in enumerate(formal)), t.semifield)
        assert st.charpoly(matrix).terms == whole.terms


def test_differences_that_no_logarithm_shows(model):
    """The entries differ by a part in 10^40, so only the exact stage can choose."""
    field, tiny = model.semifield, Fraction(1, 10**40)
    for _ in range(3):
        rows = [[3 + model.random.randint(0, 50) * tiny for _ in range(5)] for _ in range(5)]
        matrix = st.Matrix(rows, field)
        one = st.Expression.one(field)
        products = []
        for image in permutations(range(5)):
            product = one
            for i, j in enumerate(image):
                product *= matrix[i, j]
            products.append(product)
        assert st.per(matrix) == st.Expression.sum(products, field)
        assert st.charpoly(matrix).subs(t=matrix[0, 0]) == st.charpoly(matrix, matrix[0, 0])


def test_a_planted_assignment_is_found_among_sixty(model):
    n = 60
    image = model.random.sample(range(n), n)
    u, v = model.logs(2, n, 0, -20, 20)
    logs = [
        [u[i] + v[j] - (j != image[i]) * model.log(0, 0, 4) for j in range(n)] for i in range(n)
    ]
    assert st.per(model.lift(logs)) == model.lift(sum(u) + sum(v))


def test_charpoly_at_thirty(model):
    matrix = model.lift(model.logs(30, 30, 0.2, -40, 40))
    found = st.charpoly(matrix)
    values = [root.value for root in st.roots(found).finite]
    assert values[-1] == matrix.spectral_radius()
    assert found.subs(t=model.lift(None)) == st.per(matrix)
    for t in values:  # Agreeing at the corners, the convex functions agree everywhere.
        assert found.subs(t=t) == st.per(matrix + st.Matrix.identity(30, model.semifield) * t)


def test_formal_coefficients_may_be_missing_from_the_function():
    assert str(st.charpoly([[1, 4], [4, 1]])) == "t^2 + 16"
    assert st.minor_sum([[1, 4], [4, 1]], 1) == 1
    assert (
        st.minor_sum(st.Matrix([[i * j for j in range(30)] for i in range(30)], "max-plus"), 2)
        == 29**2 + 28**2
    )


def test_symbols_agree_with_numbers(model):
    for n in (1, 2, 3, 3, 4):
        matrix = model.symbolic(n, n)
        found = st.per(matrix), st.charpoly(matrix), st.minor_sum(matrix, n // 2)
        for _ in range(3):
            point = model.point()
            numbers = matrix.subs(point)
            expected = st.per(numbers), st.charpoly(numbers), st.minor_sum(numbers, n // 2)
            assert tuple(x.subs(point) for x in found) == expected


def test_a_few_symbols_in_a_large_matrix(model):
    rows = [list(row) for row in model.lift(model.logs(16, 16)).rows]
    p, q = st.symbols("p q", model.semifield)
    rows[0][0], rows[3][7] = p, q + model.lift(Fraction(1))
    matrix = st.Matrix(rows)
    found = st.per(matrix), st.charpoly(matrix)
    for _ in range(3):
        point = {name: value**3 for name, value in model.point().items()}
        numbers = matrix.subs(point)
        assert tuple(x.subs(point) for x in found) == (st.per(numbers), st.charpoly(numbers))


def test_generic_matrices():
    assert st.per(st.Matrix.generic("a", 6)).term_count == 720
    assert st.charpoly(st.Matrix.generic("a", 4)).term_count == 65
    assert st.per(st.Matrix.generic("a", 25, structure="upper")).term_count == 1


def test_the_argument_may_be_any_scalar():
    a, t = st.symbols("a t")
    assert st.charpoly([[t, 1], [4, 0]], t).terms == (t**2 + 4).terms
    assert st.charpoly([[1, 4], [4, 1]], a + t) == a**2 + t**2 + 16
    assert st.charpoly([[1, 4], [4, 1]], 5) == 25


def test_limits(monkeypatch):
    monkeypatch.setattr(limits, "PERMANENT_PRODUCTS", 1_000)
    with pytest.raises(st.LimitError, match="products in a permanent"):
        st.per(st.Matrix.generic("a", 7))
    with pytest.raises(st.LimitError, match="charpoly"):
        st.charpoly(st.Matrix.identity(limits.CHARPOLY_SIZE + 1))
