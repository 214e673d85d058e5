"""Sums of all products of two matrices, by the number of factors of each."""

import itertools
from collections.abc import Iterator

from symtrop import limits
from symtrop.algebra import closure
from symtrop.algebra.matrix import Matrix
from symtrop.errors import concerning


def word_sums(
    first: Matrix, second: Matrix, most: tuple[int, int]
) -> Iterator[tuple[tuple[int, int], Matrix]]:
    """``(m, k)`` with the sum of all products of m factors ``first`` and k factors ``second``.

    The counts run up to ``most``, shortest products first. The products are never listed.
    """
    first.paired(second, "mix")
    found = {(0, 0): Matrix.identity(first.order("a sum of words"), first.semifield)}
    yield (0, 0), found[0, 0]
    held = 0
    for m, k in sorted(itertools.product(range(most[0] + 1), range(most[1] + 1)), key=sum)[1:]:
        if k == 0:
            found[m, k] = first @ found[m - 1, k]
        elif m == 0:
            found[m, k] = second @ found[m, k - 1]
        else:
            found[m, k] = first @ found[m - 1, k] + second @ found[m, k - 1]
        if found[m, k].numbers is None:
            held += sum(len(entry.num) for entry in found[m, k].entries if not entry.is_constant)
        with concerning(lambda: " and ".join(closure.outline(x.rows) for x in (first, second))):
            limits.require(held, limits.TERMS, "the number of terms in the sums of words")
        yield (m, k), found[m, k]
