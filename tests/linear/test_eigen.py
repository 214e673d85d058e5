from fractions import Fraction
from itertools import permutations

import pytest
import z3

import symtrop as st
from symtrop import limits

E = "zero"


def listed_radius(model, logs):
    means = []
    for k in range(1, len(logs) + 1):
        for nodes in permutations(range(len(logs)), k):
            weight = model.times(logs[nodes[i - 1]][nodes[i]] for i in range(k))
            means.append(None if weight is None else weight / k)
    return model.plus(means)


def has_stray_eigenvector(logs, radius, columns):
    """Ask z3 for a solution of ``A v = radius v`` that no combination of the columns gives."""
    nodes = range(len(logs))
    v, live = z3.Reals([f"v{i}" for i in nodes]), z3.Bools([f"live{i}" for i in nodes])
    solver = z3.Solver()
    for i in nodes:
        edges = [j for j in nodes if logs[i][j] is not None]
        if radius is None:
            solver.add([z3.Not(live[j]) for j in edges])
            continue
        gaps = {j: v[j] - v[i] + z3.RealVal(logs[i][j] - radius) for j in edges}
        solver.add([z3.Implies(live[j], z3.And(live[i], gaps[j] <= 0)) for j in edges])
        solver.add(z3.Implies(live[i], z3.Or([z3.And(live[j], gaps[j] == 0) for j in edges])))

    def reaches(column, i):
        """Some multiple of the column stays below v, and touches it at i."""
        used = [j for j in nodes if column[j] is not None]
        if i not in used:
            return False
        return z3.And([z3.And(live[j], v[i] - v[j] <= column[i] - column[j]) for j in used])

    solver.add(z3.Or([z3.And(live[i], *(z3.Not(reaches(c, i)) for c in columns)) for i in nodes]))
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def rays(columns):
    """Columns up to a factor."""
    return {
        tuple(x / next(y for y in column if not y.is_zero) for x in column) for column in columns
    }


@pytest.mark.parametrize(("name", "radius"), [("max-plus", "20/3"), ("min-plus", "5/3")])
def test_a_known_radius(name, radius):
    matrix = st.Matrix([[E, 1, 10, E], [E, E, 3, E], [E, E, E, 2], [8, 0, E, E]], name)
    found = st.eigenvectors(matrix)
    assert found.eigenvalue == matrix.spectral_radius() == Fraction(radius)
    assert matrix @ found.generators == found.generators * found.eigenvalue


def test_consistent_comparisons_give_their_ratings():
    found = st.eigenvectors([[Fraction(i, j) for j in range(1, 13)] for i in range(1, 13)])
    assert (found.eigenvalue, found.generators) == (1, st.Matrix(range(1, 13)))


def test_generators_are_sound_complete_and_all_needed(model):
    for _ in range(14):
        n = model.random.randint(1, 5)
        logs = model.logs(n, n, model.random.choice([0.1, 0.5, 0.8]), -2, 1)
        matrix, radius = model.lift(logs), listed_radius(model, logs)
        found = st.eigenvectors(matrix)
        assert found.eigenvalue == model.lift(radius)
        assert matrix @ found.generators == found.generators * found.eigenvalue
        columns = model.lower(found.generators.T)
        assert not has_stray_eigenvector(logs, radius, columns)
        columns.pop(model.random.randrange(len(columns)))
        assert has_stray_eigenvector(logs, radius, columns)


def test_reducible_and_nilpotent_matrices():
    assert (
        str(st.eigenvectors([[2, 1, 0], [0, 1, 0], [0, 0, 2]]).generators) == "[1, 0; 0, 0; 0, 1]"
    )
    assert str(st.eigenvectors([[1, 1], [0, 2]]).generators) == "[1/2; 1]"
    assert str(st.eigenvectors([[0, "a"], [0, 0]])) == "eigenvalue 0, generators [1; 0]"


def test_a_radical_radius_of_a_larger_matrix(model):
    rows = [[Fraction(model.random.randint(1, 999), 7) for _ in range(25)] for _ in range(25)]
    for i, row in enumerate(rows):
        row[i] = "zero"
    matrix = st.Matrix(rows, model.semifield)
    found = st.eigenvectors(matrix)
    assert matrix @ found.generators == found.generators * matrix.spectral_radius()


def assert_cases_agree(found, point):
    numbers, one = found.subs(point), st.Expression.one(found.semifield)
    holding = [x for x in found.cases if all(c.subs(point) <= one for c in x.conditions)]
    assert {case.eigenvalue.subs(point) for case in holding} == {numbers.eigenvalue}
    columns = [column for case in holding for column in case.generators.subs(point).T.rows]
    assert rays(columns) == rays(numbers.generators.T.rows)


def test_the_cases_that_hold_agree_with_numbers(model):
    for _ in range(14):
        n = model.random.randint(1, 3)
        found = st.eigenvectors(model.symbolic(n, n, model.random.choice([0.2, 0.5]), -1, 1))
        for _ in range(4):
            assert_cases_agree(found, model.point())


@pytest.mark.parametrize("assumed", ["p <= q", "p = q", "p < q^2 or one <= p"])
def test_cases_under_assumptions_agree_with_numbers(model, assumed):
    tests = {"p <= q": lambda p, q: p <= q, "p = q": lambda p, q: p == q}
    holds = tests.get(assumed, lambda p, q: p < q**2 or p**0 <= p)
    for _ in range(2):
        matrix = model.symbolic(3, 3, 0.4, -1, 1)
        found = st.eigenvectors(matrix, assume=st.assume(assumed, model.semifield))
        for point in (model.point() for _ in range(12)):
            if holds(**point):
                assert_cases_agree(found, point)


def test_a_generic_matrix_has_a_case_for_each_cycle(model):
    matrix = st.Matrix.generic("a", 3, semifield=model.semifield)
    found = st.eigenvectors(matrix)
    assert len(found.cases) == 8
    assert found.eigenvalue == matrix.spectral_radius()
    for _ in range(4):
        assert_cases_agree(
            found, {x: model.lift(model.log(0, -1, 1)) for x in sorted(matrix.symbols)}
        )


def test_one_symbol_among_ten_rows(model):
    rows = [list(row) for row in model.lift(model.logs(10, 10, 0.75)).rows]
    rows[2][5] = "p"
    found = st.eigenvectors(rows)
    for power in (-4, 0, 3, 9):
        assert_cases_agree(found, {"p": model.base**power})


def test_a_cycle_that_can_only_tie_keeps_its_case():
    a, b = st.symbols("a b")
    found = st.eigenvectors([[a, 0, 0], [0, b, 0], [0, 0, (a * b) ** "1/2"]])
    assert [case.classes for case in found.cases] == [((0,),), ((1,),), ((2,),)]


def test_assumptions_remove_cases():
    matrix = st.Matrix.generic("a", 2)
    with pytest.raises(st.DomainError, match="3 cases"):
        _ = st.eigenvectors(matrix).generators
    found = st.eigenvectors(matrix, assume=st.assume("a_22 < a_11 and a_12 a_21 <= a_11^2"))
    assert found.generators == st.evaluate("[1; a_21 / a_11]")


def test_three_reciprocal_comparisons_give_geometric_means():
    matrix = st.Matrix.generic("a", 3, structure="reciprocal")
    means = [[(a * b * c) ** "1/3" for a, b, c in matrix.rows]]
    assert rays(st.eigenvectors(matrix).generators.T.rows) == rays(means)


def test_limits(monkeypatch):
    monkeypatch.setattr(limits, "EIGEN_CASES", 5)
    with pytest.raises(st.LimitError, match="number of cases"):
        st.eigenvectors(st.Matrix.generic("a", 3))
    with pytest.raises(st.LimitError, match="cycles through one node"):
        st.eigenvectors(st.Matrix.generic("a", 6))
