"""Count the terms of a long result before building it, so that a refusal comes early.

Each monomial becomes one integer, a weighted sum of its exponents, and a product of monomials is
then a sum of integers. Two monomials that happen to share an integer only lower the count, so
nothing is refused that would have fitted.
"""

import random
from collections.abc import Sequence
from math import lcm, prod

from symtrop import limits, work
from symtrop.errors import concerning, counted
from symtrop.exact import polynomial
from symtrop.exact.polynomial import Polynomial

_WEIGHT_BITS = 48
_WHAT = "the number of terms in a sum of quotients, over their common denominator,"


def require_common_denominator(
    whole: Polynomial, fractions: Sequence[tuple[Polynomial, Polynomial]]
) -> None:
    """Refuse ``whole`` plus these quotients if the one numerator would have too many terms."""
    above = len(whole) + sum(len(num) for num, _ in fractions)
    if above * prod(len(den) for _, den in fractions) <= limits.TERMS:
        return
    keys = [*whole, *(key for num, den in fractions for key in (*num, *den))]
    common_root, draw = lcm(*(root for root, _ in keys)), random.Random(0).getrandbits
    weights = {name: draw(_WEIGHT_BITS) for name in sorted(polynomial.symbols(keys))}

    def coded(terms: Polynomial) -> set[int]:
        return {
            common_root // root * sum(weights[name] * power for name, power in powers)
            for root, powers in terms
        }

    top, bottom = coded(whole), {0}
    with concerning(lambda: f"{len(fractions):,} quotients in {counted(len(weights), 'symbol')}"):
        for num, den in fractions:
            top = _times(top, coded(den)) | _times(bottom, coded(num))
            limits.require(len(top), limits.TERMS, _WHAT)
            bottom = _times(bottom, coded(den))


def _times(left: set[int], right: set[int]) -> set[int]:
    work.checkpoint()
    limits.require(len(left) * len(right), limits.PRODUCTS, _WHAT)
    return {x + y for y in right for x in left}
