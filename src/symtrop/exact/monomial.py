"""Monomials with rational exponents, as plain hashable data.

``(d, (("a", i), ("b", j)))`` is ``(a**i * b**j) ** (1 / d)``. Names are sorted, no power is zero,
and ``d`` is least, so equal monomials are equal tuples.
"""

from bisect import bisect_left
from collections.abc import Container, Mapping
from fractions import Fraction
from math import gcd, lcm

from symtrop import limits
from symtrop.exact.constant import Rational

Powers = tuple[tuple[str, int], ...]
Monomial = tuple[int, Powers]

ONE: Monomial = (1, ())


def symbol(name: str) -> Monomial:
    return 1, ((name, 1),)


def reduced(root: int, powers: Powers) -> Monomial:
    """The monomial of sorted nonzero ``powers`` under a ``root`` that need not be least."""
    if root > 1 and (common := gcd(root, *[power for _, power in powers])) > 1:
        return root // common, tuple([(name, power // common) for name, power in powers])
    return root, powers


def from_exponents(exponents: Mapping[str, Rational]) -> Monomial:
    root = lcm(*(exponent.denominator for exponent in exponents.values()))
    return root, tuple(sorted((name, int(e * root)) for name, e in exponents.items() if e))


def exponents(monomial: Monomial) -> dict[str, Fraction]:
    return {name: Fraction(power, monomial[0]) for name, power in monomial[1]}


def multiply(left: Monomial, right: Monomial) -> Monomial:
    (root, powers), (other_root, others) = left, right
    if not others:
        return left
    if not powers:
        return right
    if root != other_root:
        common = lcm(root, other_root)
        powers = tuple([(name, power * (common // root)) for name, power in powers])
        others = tuple([(name, power * (common // other_root)) for name, power in others])
        root = common
    if len(others) == 1:
        name = others[0][0]
        at = bisect_left(powers, (name,))
        if at == len(powers) or powers[at][0] != name:  # The root stays least.
            return root, (*powers[:at], *others, *powers[at:])
    merged = dict(powers)
    for name, power in others:
        if total := merged.get(name, 0) + power:
            merged[name] = total
        else:
            del merged[name]
    powers = tuple(sorted(merged.items()))
    return (1, powers) if root == 1 else reduced(root, powers)


def power(monomial: Monomial, exponent: Rational) -> Monomial:
    root, powers = monomial
    top = exponent.numerator
    if not top or not powers:
        return ONE
    if top != 1:
        powers = tuple([(name, old * top) for name, old in powers])
    root *= exponent.denominator
    largest = max(root, *[abs(new) for _, new in powers])
    limits.require(largest.bit_length(), limits.EXPONENT_BITS, "the number of bits in an exponent")
    return reduced(root, powers)


def split(monomial: Monomial, names: Container[str]) -> tuple[Monomial, Monomial]:
    """The part of ``monomial`` in ``names``, and the rest."""
    root, powers = monomial
    inside = tuple([pair for pair in powers if pair[0] in names])
    if not inside:
        return ONE, monomial
    outside = tuple([pair for pair in powers if pair[0] not in names])
    return reduced(root, inside), reduced(root, outside)
