"""Long products of generic matrices, with each monomial packed into one integer.

A symbol's exponent takes one byte, so the product of two monomials is the sum of two integers.
The terms are unpacked once, after the last factor.
"""

from collections.abc import Sequence
from itertools import pairwise
from operator import getitem

from symtrop import limits, work
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix

_FACTORS = 4
"""From this many factors up, packing saves more than it costs."""
_SYMBOLS = 64
_BIAS = 128

Packed = list[list[set[int]]]


def product(factors: Sequence[object]) -> Matrix | None:
    """The product of matrices with whole exponents and no coefficients; None for other factors."""
    matrices = [factor for factor in factors if isinstance(factor, Matrix)]
    if not _FACTORS <= len(matrices) == len(factors) or not _suit(matrices):
        return None
    names = sorted(frozenset().union(*(matrix.symbols for matrix in matrices)))
    if not 0 < len(names) <= _SYMBOLS:
        return None
    shift = {name: 8 * place for place, name in enumerate(names)}

    def pack(entry: Expression) -> set[int]:
        return {sum([power << shift[name] for name, power in key[1]]) for key in entry.num}

    total, *others = ([[pack(entry) for entry in row] for row in m.rows] for m in matrices)
    for other in others:
        total = _multiply(total, other)
    field, size = matrices[0].semifield, len(names)
    bias = int.from_bytes([_BIAS] * size)
    # For each symbol and each byte, its factor in a monomial. Terms then share these pairs.
    powers = range(-_BIAS, _BIAS)
    factor_of = [[(name, power) if power else None for power in powers] for name in names]

    def unpack(terms: set[int]) -> Expression:
        work.checkpoint()
        lines = ((term + bias).to_bytes(size, "little") for term in sorted(terms))
        keys = ((1, tuple(filter(None, map(getitem, factor_of, line)))) for line in lines)
        return Expression(field, dict.fromkeys(keys, field.unit))

    return Matrix.of_rows(map(unpack, row) for row in total)


def _suit(matrices: Sequence[Matrix]) -> bool:
    """Do the factors fit, with unit coefficients and exponents that stay within a byte?"""
    reach = 0
    for matrix in matrices:
        terms = [term for entry in matrix.entries for term in entry.num.items()]
        if not all(entry.is_polynomial for entry in matrix.entries):
            return False
        if any(key[0] > 1 or not value.is_one for key, value in terms):
            return False
        reach += max((abs(power) for key, _ in terms for _, power in key[1]), default=0)
    return reach < _BIAS and all(a.shape[1] == b.shape[0] > 1 for a, b in pairwise(matrices))


def _multiply(left: Packed, right: Packed) -> Packed:
    result: Packed = [[set() for _ in right[0]] for _ in left]
    held = 0
    for row, line in zip(left, result, strict=True):
        for column, total in zip(zip(*right, strict=True), line, strict=True):
            for first, second in zip(row, column, strict=True):
                work.checkpoint()
                size = len(first) * len(second)
                limits.require(size, limits.PRODUCTS, "the number of terms in a product")
                total.update([x + y for x in first for y in second])
                limits.require(len(total), limits.TERMS, "the number of terms in a formula")
            held += len(total)
            limits.require(held, limits.MATRIX_TERMS, "the number of terms in a matrix")
    return result
