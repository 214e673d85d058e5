"""The kernel's own arithmetic, against the literal formulas and against integers."""

import random
import re
from fractions import Fraction
from itertools import permutations
from math import prod
from pathlib import Path

import pytest

import symtrop as st
from symtrop import kernel
from symtrop.kernel.constants import Root, constant, sign_of_product
from symtrop.kernel.numbers import Numbers
from symtrop.terms.field import Field
from symtrop.terms.meaning import Algebra
from symtrop.terms.ordinary import exact_root


def random_matrix(seed, field):
    chance = random.Random(seed)
    size, density = chance.randint(1, 5), chance.choice((0.3, 0.6, 1))

    def entry():
        number = Fraction(chance.randint(1, 6), chance.randint(1, 6))
        return constant(number, field) if chance.random() < density else None

    return [[entry() for _ in range(size)] for _ in range(size)]


@pytest.mark.parametrize("seed", range(40))
def test_the_quick_algorithms_give_the_literal_values(seed, semifield):
    field = Field.named(semifield)
    numbers, matrix = Numbers(field, {}), random_matrix(seed, field)
    ((radius,),) = numbers.radius(matrix)
    assert [[radius]] == Algebra.radius(numbers, matrix)
    picks = (
        [row[j] for row, j in zip(matrix, p, strict=True)] for p in permutations(range(len(matrix)))
    )
    products = [prod(pick, start=numbers.one) for pick in picks if None not in pick]
    assert (
        numbers.permanent(matrix) == Algebra.permanent(numbers, matrix) == [[numbers.add(products)]]
    )
    if radius is not None:
        scaled = numbers.multiply([[numbers.inverse(radius)]], matrix)
        assert numbers.star(scaled) == Algebra.star(numbers, scaled)
    vectors = numbers.eigenvectors(matrix)
    assert numbers.multiply(matrix, vectors) == numbers.multiply([[radius]], vectors)


@pytest.mark.parametrize("seed", range(50))
def test_roots_compare_as_their_powers_do(seed):
    chance = random.Random(seed)
    a, b = (Fraction(chance.randint(1, 40), chance.randint(1, 9)) for _ in "ab")
    k, m = chance.randint(1, 6), chance.randint(1, 6)
    assert (Root.of(a, k) < Root.of(b, m)) == (a**m < b**k)
    assert Root.of(a, k) * Root.of(b, m) == Root.of(a**m * b**k, k * m)
    big = chance.getrandbits(chance.randint(2, 400)) + 2
    assert exact_root(Fraction(big**k), k) == big
    assert k == 1 or exact_root(Fraction(big**k + 1), k) is None


def test_a_near_tie_is_multiplied_out():
    big = 10**80
    above, below = Root(Fraction(big + 1, big)), Root(Fraction(big - 1, big))
    assert sign_of_product([(above, 1), (below, 1)]) == -1
    assert (
        sign_of_product([(Root(Fraction(6)), 2), (Root(Fraction(4)), -1), (Root(Fraction(3)), -2)])
        == 0
    )


def test_large_matrices_of_numbers_are_within_reach():
    chance = random.Random(1)
    rows = [[chance.randint(-20, 20) for _ in range(25)] for _ in range(25)]
    matrix = st.Matrix(rows, "max-plus")
    text = f"semifield max-plus; N = {matrix}; claim per(N) = {st.per(matrix)}\n"
    assert st.check(text + f"claim rho(N) = {matrix.spectral_radius()}")


def test_the_kernel_stays_small_and_imports_only_what_it_may():
    texts = [path.read_text("utf-8") for path in Path(kernel.__file__).parent.rglob("*.py")]
    assert sum(text.count("\n") for text in texts) < 3000
    imported = set(re.findall(r"from symtrop\.(\w+)", "".join(texts)))
    for names in re.findall(r"from symtrop import (.*)", "".join(texts)):
        imported.update(names.split(", "))
    assert imported == {"kernel", "terms", "errors", "limits", "work"}
