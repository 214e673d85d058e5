"""The packed product against the plain one."""

from functools import reduce

import pytest

from symtrop import Matrix
from symtrop.algebra import packed

A, B = Matrix.generic("a", 2), Matrix.generic("b", 2, structure="upper")
R, x = Matrix.generic("r", 2, structure="reciprocal"), Matrix.generic_vector("x", 2)


@pytest.mark.parametrize(
    "factors", [[A, B, A, A, B], [x.conjugate(), R, A + B, R, x], [R, R, R, R]]
)
def test_the_terms_are_those_of_the_plain_product(factors):
    found, expected = packed.product(factors), reduce(Matrix.__matmul__, factors)
    assert [entry.num for entry in found.entries] == [entry.num for entry in expected.entries]


@pytest.mark.parametrize(
    "odd", [A * 2, A.map(lambda e: e ** "1/2"), A.map(lambda e: e**125), x, A[0, 0]]
)
def test_other_factors_are_declined(odd):
    assert packed.product([A, odd, A, A]) is None
