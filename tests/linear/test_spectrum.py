"""Eigenvalues, cycle times and critical graphs, against listed cycles and long powers."""

import pickle
from fractions import Fraction
from itertools import permutations, product
from math import gcd, lcm

import pytest

import symtrop as st


def cycles(model, logs):
    """The edges and the mean of each elementary cycle."""
    for length in range(1, len(logs) + 1):
        for nodes in permutations(range(len(logs)), length):
            edges = list(zip(nodes, (*nodes[1:], nodes[0]), strict=True))
            weight = model.times(logs[i][j] for i, j in edges)
            if weight is not None and nodes[0] == min(nodes):
                yield edges, weight / length


def apply(model, logs, vector):
    return [model.plus(map(model.times, zip(row, vector, strict=True))) for row in logs]


def combination(model, generators, vector):
    """The greatest combination of the generators that lies below ``vector``."""
    factors = []
    for column in generators:
        pairs = [(x, y) for x, y in zip(vector, column, strict=True) if y is not None]
        is_usable = all(x is not None for x, _ in pairs)
        factors.append(min(x - y for x, y in pairs) if is_usable else None)
    return apply(model, list(zip(*generators, strict=True)), factors)


def holding(model, cases, point):
    one = st.Expression.one(model.semifield)
    return [case for case in cases if all(x.subs(point) <= one for x in case.conditions)]


def generators_by_value(model, cases, point):
    found = {}
    for case in cases:
        columns = model.lower(case.generators.subs(point).T)
        found.setdefault(model.lower(case.eigenvalue.subs(point)), []).extend(columns)
    return found


def test_the_eigenvectors_are_all_that_a_search_finds(model):
    """Multiples of 6 have whole means, so a small grid holds an eigenvector for each value."""
    grid = [None, *range(-12, 1, 3)]
    vectors = [list(v) for v in product(grid, repeat=3) if model.plus(v) == 0]
    several = 0
    for _ in range(30):
        logs = [[x and 6 * x for x in row] for row in model.logs(3, 3, 0.55, 0, 1)]
        spectrum = st.eigenvalues(model.lift(logs))
        found = generators_by_value(model, spectrum.cases, {})
        assert list(map(model.lower, spectrum.values)) == list(found)
        assert spectrum.values[0] == model.lift(logs).spectral_radius()
        several += len(found) > 1
        for value, columns in found.items():
            for k, column in enumerate(columns):
                assert apply(model, logs, column) == [model.times([value, x]) for x in column]
                others = columns[:k] + columns[k + 1 :]
                assert not others or combination(model, others, column) != column
        for vector in vectors:
            image = apply(model, logs, vector)
            value = image[vector.index(0)]
            if image == [model.times([value, x]) for x in vector]:
                assert combination(model, found[value], vector) == vector
    assert several > 5


def test_cases_of_eigenvalues_agree_with_numbers_at_each_point(model):
    for _ in range(12):
        A = model.symbolic(4, 4, zeros=0.6)
        spectrum = st.eigenvalues(A)
        for point in (model.point() for _ in range(4)):
            found = generators_by_value(model, holding(model, spectrum.cases, point), point)
            expected = generators_by_value(model, spectrum.subs(point).cases, {})
            assert found.keys() == expected.keys()
            for value, columns in expected.items():
                assert all(combination(model, found[value], x) == x for x in columns)
                assert all(combination(model, columns, x) == x for x in found[value])


def test_the_cycle_time_is_the_growth_of_long_powers(model):
    for _ in range(15):
        logs = model.logs(4, 4, zeros=0.65)
        early = model.lift(logs) ** 600 @ model.lift([[0]] * 4)
        late = model.lift(logs) ** 12 @ early
        pairs = zip(model.lower(early.T)[0], model.lower(late.T)[0], strict=True)
        growth = [None if after is None else (after - before) / 12 for before, after in pairs]
        assert model.lower(st.cycle_time(model.lift(logs)).T) == [growth]
        A, point = model.symbolic(4, 4, zeros=0.6), model.point()
        assert st.cycle_time(A).subs(point) == st.cycle_time(A.subs(point))


def test_the_critical_graph_is_the_union_of_the_best_cycles(model):
    for _ in range(40):
        logs = model.logs(5, 5, zeros=0.6, low=-1, high=1)
        listed = list(cycles(model, logs))
        best = model.plus(mean for _, mean in listed)
        chosen = [edges for edges, mean in listed if mean == best]
        graph = st.critical(model.lift(logs))
        assert graph.edges == tuple(sorted({edge for edges in chosen for edge in edges}))
        assert model.lower(graph.eigenvalue) == best
        lengths = [[len(x) for x in chosen if x[0][0] in nodes] for nodes in graph.classes]
        assert graph.cyclicity == lcm(*(gcd(*own) for own in lengths))


def test_the_cyclicity_is_the_period_of_the_powers_of_an_irreducible_matrix(model):
    seen = set()
    for _ in range(15):
        logs = model.logs(4, 4, zeros=0.7)
        for i in range(4):
            logs[i][(i + 1) % 4] = model.log()
        A = model.lift(logs)
        scaled = A / A.spectral_radius()
        late = scaled**600
        period = next(c for c in range(1, 13) if late @ scaled**c == late)
        assert st.cyclicity(A) == period
        seen.add(period)
    assert len(seen) > 2


def test_cases_of_the_critical_graph_agree_with_numbers_at_each_point(model):
    for _ in range(12):
        graph = st.critical(model.symbolic(3, 3, zeros=0.35, low=-1, high=1))
        for point in (model.point() for _ in range(5)):
            edges = {edge for case in holding(model, graph.cases, point) for edge in case.edges}
            assert edges == set(graph.subs(point).edges)


def test_a_dense_graph_with_one_symbol_has_only_the_cases_that_it_needs():
    rows = [[1] * 10 for _ in range(10)]
    rows[0][0], rows[1][2], rows[2][1] = "a", 2, 2
    cases = st.critical(rows).cases
    assert sorted(case.edges for case in cases) == [((0, 0),), ((1, 2), (2, 1))]


def test_means_closer_than_any_float_are_told_apart():
    close = 1 + Fraction(1, 10**40)
    assert st.critical([[1, 1], [1, close]]).edges == ((1, 1),)
    assert st.eigenvalues([[1, 1], [0, close]]).values == (close, 1)
    assert st.eigenvalues([[close, 1], [0, 1]]).values == (close,)


def test_what_depends_on_the_symbols_is_refused_until_assumptions_settle_it():
    A = [["a", 1], [1, 0]]
    with pytest.raises(st.DomainError, match="2 cases"):
        st.cyclicity(A)
    with pytest.raises(st.DomainError, match="2 cases"):
        st.cyclicity(A, assume=st.assume("a <= 1"))
    with pytest.raises(st.DomainError, match="2 cases"):
        _ = st.eigenvalues(A).values
    assert st.cyclicity(A, assume=st.assume("a < 1")) == 2
    assert st.cyclicity(st.evaluate("[0, a + b; c, 0]")) == 2


@pytest.mark.parametrize("function", [st.eigenvalues, st.cycle_time, st.critical, st.cyclicity])
def test_operands_are_checked_and_results_pickle(function):
    with pytest.raises(st.IncompatibleError, match=f"`{function.__name__}` needs a square"):
        function([[1, 2]])
    with pytest.raises(st.DomainError, match=r"entry \(1, 1\)"):
        function([["inf"]])
    result = function([[1, 2], [0, 3]])
    assert pickle.loads(pickle.dumps(result)) == result
