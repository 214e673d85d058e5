"""The polyhedron of errors against linear programs, brute force and reference values."""

import itertools
import math
import random
from fractions import Fraction as F

import highspy
import numpy as np
import pytest

from symtrop import limits
from symtrop.errors import DomainError, IncompatibleError, LimitError
from symtrop.exact.constant import Offset, Radical, sign_of_product
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.optimise.polyhedron import Edge, Polyhedron

THREE = [
    [[1, 2, 6], [F(1, 2), 1, 2], [F(1, 6), F(1, 2), 1]],
    [[1, 1, 2], [1, 1, 4], [F(1, 2), F(1, 4), 1]],
    [[1, F(1, 2), 1], [2, 1, 3], [1, F(1, 3), 1]],
]


def root(number, k=1):
    return MAX_TIMES.constant(F(number)) ** F(1, k)


def edges_of(tables, field=MAX_TIMES):
    return [
        Edge(i, j, field.constant(entry), tuple(int(s == r) for s in range(len(tables))))
        for r, table in enumerate(tables)
        for i, row in enumerate(table)
        for j, entry in enumerate(row)
    ]


def reciprocal(rng, n, draw):
    table = [[1] * n for _ in range(n)]
    for i, j in itertools.combinations(range(n), 2):
        table[i][j] = F(draw(rng)) ** rng.choice([-1, 1])
        table[j][i] = 1 / table[i][j]
    return table


def saaty(rng):
    return rng.randint(1, 9)


def random_graph(seed):
    """Sparse, with loops, parallel edges, constraints, roots and shared costs."""
    rng = random.Random(seed)
    field, m, n = rng.choice(list(Semifield)), rng.randint(1, 4), rng.randint(1, 4)
    numbers = rng.choice([[1, 2, 4], range(1, 10), [143, 187, 221, 11, 169, 1001]])
    edges = []
    for _ in range(rng.randint(0, 6 * n)):
        cost = [0] * m
        for _ in range(rng.choice([0, 1, 1, 1, 1, 1, 1, 2])):
            cost[rng.randrange(m)] = rng.choice([1, 1, 1, 1, 2, F(1, 2), F(2, 3)])
        weight = field.constant(F(rng.choice(numbers), rng.choice(numbers)))
        weight **= rng.choice([1, 1, -1, -1, F(1, 2)])
        edges.append(Edge(rng.randrange(n), rng.randrange(n), weight, tuple(cost)))
    return edges, m, field


def cycles(edges):
    def extend(path):
        if path[-1].head == path[0].tail:
            yield path
            return
        for edge in edges:
            is_new = all(edge.tail != step.tail for step in path)
            if is_new and edge.tail == path[-1].head > path[0].tail:
                yield from extend([*path, edge])

    return [cycle for edge in edges for cycle in extend([edge])]


def excess(cycle, errors):
    paid = [(e, -part) for edge in cycle for e, part in zip(errors, edge.cost, strict=True)]
    return sign_of_product([*((edge.weight, 1) for edge in cycle), *paid])


def slack(side, errors):
    return sign_of_product([(side.bound, -1), *zip(errors, side.powers, strict=True)])


def log(constant):
    return constant.log / 2**64


def least(objective, rows, upper=()):
    """The least of a linear form, where ``row . x >= bound`` for each of ``rows``."""
    model, size = highspy.Highs(), len(objective)
    model.silent()
    model.setOptionValue("presolve", "off")
    tops = [*upper, *[math.inf] * (size - len(upper))]
    model.addVars(size, np.full(size, -math.inf), np.array(tops))
    model.changeColsCost(size, np.arange(size), np.array(objective, float))
    for row, bound in rows:
        model.addRow(bound, math.inf, size, np.arange(size), np.array(row, float))
    model.run()
    if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return -math.inf
    return model.getObjectiveValue()


def least_in_graph(objective, edges, upper=()):
    n = 1 + max([max(edge[:2]) for edge in edges], default=0)
    rows = [
        ([*e.cost, *((i == e.tail) - (i == e.head) for i in range(n))], log(e.weight))
        for e in edges
    ]
    return least([*objective, *[0] * n], rows, upper)


def rows_of(sides):
    return [(side.powers, log(side.bound)) for side in sides]


def axis(r, m):
    return [int(s == r) for s in range(m)]


def brute_corners_and_faces(sides, m):
    """Vertices from every m sides; bounded faces from every set of them, in floats."""
    powers = np.array([side.powers for side in sides], float).reshape(-1, m)
    bounds = np.array([log(side.bound) for side in sides])
    corners = {}
    for chosen in map(list, itertools.combinations(range(len(sides)), m)):
        if abs(np.linalg.det(powers[chosen])) > 0.5:
            point = np.linalg.solve(powers[chosen], bounds[chosen])
            gaps = powers @ point - bounds
            if gaps.min() > -1e-8:
                corners[frozenset(np.flatnonzero(gaps < 1e-8))] = point
    tight = sorted(corners, key=lambda on: tuple(corners[on].round(7)))
    faces = set()
    for size in range(1, m + 1):
        for chosen in itertools.combinations(range(len(sides)), size):
            face = frozenset(at for at, on in enumerate(tight) if on.issuperset(chosen))
            total = powers[list(chosen)].sum(axis=0)
            on_face = rows_of(sides) + [(-powers[s], -bounds[s] - 1e-9) for s in chosen]
            if face and total.all() and least(-powers.sum(axis=0), on_face) > -math.inf:
                faces.add(face)
    maximal = [face for face in faces if not any(face < other for other in faces)]
    return [corners[on] for on in tight], sorted(tuple(sorted(face)) for face in maximal)


def test_the_reference_front():
    region = Polyhedron(edges_of(THREE), 3, MAX_TIMES)
    assert region.corners == (
        (root("3/2", 3), root(18, 3), root(144, 3)),
        (root("9/4"), root("4/3"), root("8/3")),
        (root(16, 3), root(2, 3), root(16, 3)),
        (root("8/3"), root("4/3"), root("9/4")),
        (root(96, 3), root("16/3", 3), root("9/4", 3)),
        (root(144, 3), root(12, 3), root("3/2", 3)),
    )
    assert region.lexicographic().errors == region.corners[0]
    assert region.max_ordering().value == root(6, 2)
    assert region.lexicographic_max_ordering().errors == (root(6, 2), root("4/3"), root(6, 2))


def test_bounds_shrink_the_reference_front_to_a_point():
    box = [Edge(i, 3, root(g), (0, 0, 0)) for i, g in enumerate([1, "1/2", "1/2"])]
    box += [Edge(3, i, root(1), (0, 0, 0)) for i in range(3)]
    region = Polyhedron(edges_of(THREE) + box, 3, MAX_TIMES)
    assert region.corners == ((root(3), root(2), root(2)),)
    assert region.faces == ((0,),)


@pytest.mark.parametrize("seed", range(150))
def test_random_graphs_against_all_their_cycles(seed):
    edges, m, field = random_graph(seed)
    region, every = Polyhedron(edges, m, field), cycles(edges)
    free = [cycle for cycle in every if not any(any(edge.cost) for edge in cycle)]
    if any(excess(cycle, [field.unit] * m) > 0 for cycle in free):
        assert excess(region.inconsistency, [field.unit] * m) > 0
        assert not any(any(edge.cost) for edge in region.inconsistency)
        with pytest.raises(DomainError):
            _ = region.minima
        return
    assert region.inconsistency is None
    for at, side in enumerate(region.sides):
        assert list(side.cycle) in every and math.gcd(*side.powers) == 1
        others = rows_of(region.sides[:at] + region.sides[at + 1 :])
        assert least(side.powers, others) < log(side.bound) - 1e-7
        assert least_in_graph(side.powers, edges) == pytest.approx(log(side.bound), abs=1e-7)
    deepest = {}
    for cycle in every:
        cost = tuple(map(sum, zip(*(edge.cost for edge in cycle), strict=True)))
        weight = sum(log(edge.weight) for edge in cycle)
        deepest[cost] = max(weight, deepest.get(cost, weight))
    for cost, weight in deepest.items():
        assert not any(cost) or least(cost, rows_of(region.sides)) > weight - 1e-7
    for corner in region.corners:
        assert all(excess(cycle, corner) <= 0 for cycle in every)
        assert region.is_on_front(corner)
        for r in range(m):
            lower = [e / field.step(80) if s == r else e for s, e in enumerate(corner)]
            higher = [e * field.step(80) if s == r else e for s, e in enumerate(corner)]
            assert excess(region.violated(lower), lower) > 0
            assert region.is_feasible(higher) and not region.is_on_front(higher)
    corners, faces = brute_corners_and_faces(region.sides, m)
    assert len(corners) == len(region.corners)
    assert np.allclose(corners, [list(map(log, corner)) for corner in region.corners])
    assert list(region.faces) == faces


@pytest.mark.parametrize("seed", range(150, 230))
def test_minima_and_choices_against_linear_programs(seed):
    edges, m, field = random_graph(seed)
    edges = [edge for edge in edges if any(edge.cost) or edge.weight <= field.unit]
    region = Polyhedron(edges, m, field)
    for r, minimum in enumerate(region.minima):
        expected = least_in_graph(axis(r, m), edges)
        assert (log(minimum) if minimum else -math.inf) == pytest.approx(expected, abs=1e-7)
    fixed = []
    while len(fixed) < m and -math.inf not in fixed:
        fixed.append(least_in_graph(axis(len(fixed), m), edges, [x + 1e-10 for x in fixed]))
    if -math.inf in fixed:
        assert region.lexicographic() is None
    else:
        assert list(map(log, region.lexicographic().errors)) == pytest.approx(fixed, abs=1e-6)
    weights = [field.constant(r + 1) for r in range(m)]
    merged = [
        Edge(e.tail, e.head, e.weight.product(zip(weights, e.cost, strict=True)), (sum(e.cost),))
        for e in edges
    ]
    choice = region.max_ordering(weights)
    value = log(choice.value) if choice else -math.inf
    assert value == pytest.approx(least_in_graph([1], merged), abs=1e-7)
    if fairest := region.lexicographic_max_ordering(weights):
        assert fairest.value == choice.value and region.is_on_front(fairest.errors)
        levels = [error * weight for error, weight in zip(fairest.errors, weights, strict=True)]
        for r, level in enumerate(levels):
            # No error can fall, even if all the smaller ones rise to its level.
            upper = [log(max(level, x) / w) + 1e-10 for x, w in zip(levels, weights, strict=True)]
            lowest = least_in_graph(axis(r, m), edges, upper)
            assert lowest == pytest.approx(log(fairest.errors[r]), abs=1e-6)
    else:
        assert None in region.minima


@pytest.mark.parametrize(("m", "n"), [(2, 20), (3, 8), (4, 5), (5, 4), (6, 4)])
@pytest.mark.parametrize("draw", [saaty, lambda rng: F(rng.randint(1000, 9000), 1000)])
def test_comparison_tables_against_linear_programs(m, n, draw):
    rng = random.Random(m * n)
    edges = edges_of([reciprocal(rng, n, draw) for _ in range(m)])
    region = Polyhedron(edges, m, MAX_TIMES)
    points = np.array([list(map(log, corner)) for corner in region.corners])
    for _ in range(8):
        objective = [rng.random() ** 3 for _ in range(m)]
        expected = least_in_graph(objective, edges)
        assert (points @ objective).min() == pytest.approx(expected, abs=1e-6)
        assert least(objective, rows_of(region.sides)) == pytest.approx(expected, abs=1e-6)
    assert len(set(region.corners)) == len(region.corners)
    for corner in region.corners[:: 1 + len(region.corners) // 20]:
        assert region.is_feasible(corner)
        tight = [side.powers for side in region.sides if slack(side, corner) == 0]
        assert np.linalg.matrix_rank(tight) == m


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("field", [MAX_TIMES, Semifield.MAX_PLUS])
def test_ties_broken_far_below_the_precision_of_floats(seed, field):
    """The front has the same shape whether the ties are broken by 2^-20 or by 2^-90."""
    shapes = []
    for halvings in (20, 90):
        rng = random.Random(seed)
        edges = [
            Edge(i, j, field.step() ** rng.randint(0, 2), tuple(axis(r, 3)))
            for r, i, j in itertools.product(range(3), repeat=3)
            if i != j
        ]
        nudge = field.step(halvings)
        edges = [e._replace(weight=e.weight * nudge ** rng.randint(-2, 2)) for e in edges]
        region = Polyhedron(edges, 3, field)
        assert all(map(region.is_on_front, region.corners))
        shapes.append(([side.powers for side in region.sides], region.faces))
    assert shapes[0] == shapes[1]


@pytest.mark.parametrize("scale", [F(10) ** 400, F(10) ** -400])
def test_numbers_beyond_the_range_of_floats(scale):
    rng, field = random.Random(1), Semifield.MAX_PLUS
    tables = [[[rng.randint(-5, 5) for _ in range(4)] for _ in range(4)] for _ in range(3)]
    plain = edges_of(tables, field)
    scaled = Polyhedron([e._replace(weight=e.weight**scale) for e in plain], 3, field)
    expected = Polyhedron(plain, 3, field).corners
    assert scaled.corners == tuple(tuple(e**scale for e in corner) for corner in expected)


def test_a_front_without_corners():
    edges = [Edge(0, 1, Offset(3), (1, 0)), Edge(1, 0, Offset(1), (0, 1))]
    region = Polyhedron(edges, 2, Semifield.MAX_PLUS)
    assert [side[:2] for side in region.sides] == [((1, 1), Offset(4))]
    assert (region.minima, region.corners, region.faces) == ((None, None), (), ())
    assert region.is_on_front([Offset(-96), Offset(100)])
    assert region.lexicographic_max_ordering().errors == (Offset(2), Offset(2))


def test_past_the_limit_on_corners_the_minima_and_choices_remain(monkeypatch):
    monkeypatch.setattr(limits, "CORNERS", 4)
    region = Polyhedron(edges_of(THREE), 3, MAX_TIMES)
    with pytest.raises(LimitError, match="corners"):
        _ = region.corners
    assert region.minima == (root("3/2", 3), root(2, 3), root("3/2", 3))
    assert region.max_ordering().value == Radical(6, 1, 2)


def test_sizes_that_do_not_fit():
    with pytest.raises(LimitError, match="criteria"):
        Polyhedron([], limits.CRITERIA + 1, MAX_TIMES)
    with pytest.raises(IncompatibleError):
        Polyhedron(edges_of(THREE), 2, MAX_TIMES)
    with pytest.raises(IncompatibleError):
        Polyhedron(edges_of(THREE), 3, MAX_TIMES).max_ordering([root(1)])


@pytest.mark.parametrize("seed", range(10))
def test_ties_between_products_of_large_numbers(seed):
    """Exchanging primes for numbers that are nearly their 61st powers keeps the shape."""
    shapes = []
    for primes in ([2, 3, 5], [2**61 - 1, 3**61 + 2, 5**61 + 4]):
        rng = random.Random(seed)

        def draw(rng, primes=primes):
            return math.prod(F(prime) ** rng.randint(-1, 1) for prime in primes)

        region = Polyhedron(edges_of([reciprocal(rng, 4, draw) for _ in range(4)]), 4, MAX_TIMES)
        shapes.append([side.powers for side in region.sides])
        assert all(map(region.is_on_front, region.corners))
        shapes.append(region.faces)
    assert shapes[:2] == shapes[2:]
