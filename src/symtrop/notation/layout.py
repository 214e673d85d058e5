"""Arrange a polynomial as a mathematician would: factors along the path, terms in a fixed order."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd
from operator import itemgetter
from typing import Any

from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant
from symtrop.exact.monomial import Monomial
from symtrop.exact.polynomial import Polynomial, Term
from symtrop.exact.semifield import Semifield
from symtrop.notation.tree import (
    Extreme,
    Literal,
    Meet,
    Name,
    Node,
    Number,
    Power,
    Product,
    Ratio,
    Sum,
    power_of,
    product_of,
    sum_of,
)
from symtrop.terms.names import PARAMETERS, indexed, natural

Factor = tuple[str, int]
_Edge = tuple[str, int, int, Factor]
"""An entry of a matrix: its stem, its tail, its head, and the factor itself."""


@lru_cache(maxsize=65536)
def _described(factor: Factor) -> tuple[Any, _Edge | None, int, Factor]:
    """The place of a factor among names, its edge if it is one, and its number of indices."""
    stem, indices = indexed(factor[0])
    edge = None
    if len(indices) == 2:
        tail, head = indices if factor[1] > 0 else indices[::-1]
        edge = stem, tail, head, factor
    return natural(factor[0]), edge, len(indices), factor


def along_path(powers: Iterable[Factor]) -> list[Factor]:
    """Scalars, then ``h_1^-1 a_12 b_23 g_3``: each factor starts where the last one ended."""
    first: list[Factor] = []
    last: list[Factor] = []
    scalars, edges = [], []
    for _, edge, indices, factor in sorted(map(_described, powers), key=itemgetter(0)):
        if edge:
            edges.append(edge)
        elif not indices:
            scalars.append(factor)
        else:
            (first if factor[1] < 0 else last).append(factor)
    if not edges:
        return scalars + first + last
    start = indexed(first[0][0])[1][0] if first else _source(edges)
    return scalars + first + _walk(edges, start) + last


def _source(edges: list[_Edge]) -> int:
    """A node that more edges leave than enter, or else the tail of the least edge."""
    surplus: dict[int, int] = {}
    for _, tail, head, (_, power) in edges:
        surplus[tail] = surplus.get(tail, 0) + abs(power)
        surplus[head] = surplus.get(head, 0) - abs(power)
    return next((node for node, excess in surplus.items() if excess > 0), min(edges)[1])


def _walk(edges: list[_Edge], node: int) -> list[Factor]:
    """The factors of ``edges``, in the order of a walk from ``node`` that jumps where it must."""
    walk = []
    leaving = {edge[1]: edge for edge in edges}
    if len(leaving) == len(edges):  # There is never a choice, as on an elementary path.
        while leaving:
            _, _, node, factor = leaving.pop(node if node in leaving else next(iter(leaving)))
            walk.append(factor)
        return walk
    while edges:
        here = [edge for edge in edges if edge[1] == node] or edges[:1]
        if len(here) > 1:  # Take loops first, and a dead end last.
            tails = {edge[1] for edge in edges}
            here.sort(key=lambda edge: (edge[1] != edge[2], edge[2] not in tails))
        edges.remove(here[0])
        walk.append(here[0][3])
        node = here[0][2]
    return walk


@lru_cache(maxsize=65536)
def _factor(name: str, power: int, root: int) -> Node:
    return power_of(Name(name), Fraction(power, root))


def _number(constant: Constant, semifield: Semifield) -> Number:
    return Number(*semifield.number(constant))


def _arranged(key: Monomial) -> tuple[Monomial, int, list[Factor]]:
    parameters, (root, powers) = monomial.split(key, PARAMETERS)
    return parameters, root, along_path(powers)


def _rank(parameters: Monomial, root: int, factors: list[Factor]) -> tuple[Any, ...]:
    """The place of a term in a sum.

    Rising powers of the parameters come before falling ones, scalars before entries, and short
    products before long ones. Names decide the rest, in their natural order.
    """
    degree = Fraction(sum(e for _, e in parameters[1]), parameters[0]) if parameters[1] else 0
    names = [natural(name) for name, _ in factors]
    lengths = {len(name[1]) for name in names}
    both = 2 in lengths and root == 1 and parameters[0] == 1 and parameters[1]
    return (
        (degree <= 0, degree < 0),
        (len(factors), [name for name, _ in parameters[1]]) if both else (0, []),
        -abs(degree),
        lengths != {0},
        lengths >= {1, 2},
        len(factors),
        root if 2 in lengths else 1,
        names,
        root,
        [-power for _, power in factors],
        parameters,
    )


def _written(
    coefficient: Constant,
    parameters: Monomial,
    root: int,
    factors: list[Factor],
    semifield: Semifield,
    ratios: bool = False,
) -> Node:
    """One term as a product. Entries of matrices follow the parameters; other symbols lead them."""
    items: list[Node] = [] if coefficient.is_one else [_number(coefficient, semifield)]
    outer = [_factor(name, power, parameters[0]) for name, power in parameters[1]]
    inner: list[Node]
    if ratios and items and len(factors) == 1 and semifield.number(coefficient)[1] == root > 1:
        side = 1 if factors[0][1] > 0 else -1  # (48 x)^(1/3) for 48^(1/3) x^(1/3).
        whole = _number(coefficient ** (side * root), semifield)
        under = (whole, _factor(factors[0][0], abs(factors[0][1]), 1))
        items, inner = [], [Power(Product(under), Fraction(side, root))]
    elif ratios and _is_ratio(factors):
        common = gcd(*(power for _, power in factors))
        top = [_factor(name, power, common) for name, power in factors if power > 0]
        bottom = [_factor(name, -power, common) for name, power in factors if power < 0]
        inner = [power_of(Ratio(product_of(top), product_of(bottom)), Fraction(common, root))]
    elif root > 1 and len(factors) > 1:
        powers = tuple([_factor(name, power, 1) for name, power in factors])
        inner = [Power(Product(powers), Fraction(1, root))]
    else:
        inner = [_factor(name, power, root) for name, power in factors]
    has_entries = outer and any(len(indexed(name)[1]) == 2 for name, _ in factors)
    items += outer + inner if has_entries else inner + outer
    return product_of(items) if items else _number(coefficient, semifield)


def _is_ratio(factors: list[Factor]) -> bool:
    return len({power > 0 for _, power in factors}) == 2 and all(
        len(indexed(name)[1]) < 2 for name, _ in factors
    )


def ordered(terms: Polynomial) -> list[Term]:
    """The terms in the order in which they are written."""
    return sorted(terms.items(), key=lambda term: _rank(*_arranged(term[0])))


def flat(terms: Polynomial, semifield: Semifield, ratios: bool = False) -> Node:
    """One summand for each term. With ``ratios``, ``c_2/c_1`` stands for ``c_1^-1 c_2``."""
    arranged = [(_arranged(key), coefficient) for key, coefficient in terms.items()]
    if len(arranged) > 1:
        arranged.sort(key=lambda pair: _rank(*pair[0]))
    return sum_of([_written(value, *parts, semifield, ratios) for parts, value in arranged])


def tidy(terms: Polynomial, semifield: Semifield) -> Node:
    """As ``flat``, with simple fractions such as ``2/(3 alpha)`` and common factors drawn out."""
    if semifield.is_times and terms and all(_is_simple(t, semifield) for t in terms.items()):
        return sum_of([_fraction(term, semifield) for term in ordered(terms)])
    if len(terms) > 1 and (common := _common_factor(terms)) != monomial.ONE:
        inverse = {monomial.power(common, -1): semifield.unit}
        rest = tidy(polynomial.multiply(terms, inverse), semifield)
        return _times(flat({common: semifield.unit}, semifield), rest)
    groups = polynomial.group(terms, PARAMETERS)
    if 1 < len(groups) < len(terms):
        items = []
        for key, _ in ordered(dict.fromkeys(groups, semifield.unit)):
            items.append(tidy(polynomial.multiply(groups[key], {key: semifield.unit}), semifield))
        return sum_of(items)
    return flat(terms, semifield, ratios=True)


def omitted(count: int) -> Literal:
    """What stands for the terms that an abridged sum leaves out."""
    return Literal(rf"\cdots\ \text{{({count:,} more terms)}}", f"... ({count:,} more terms)")


def quotient(
    top: Polynomial, bottom: Polynomial | None, semifield: Semifield, neat: bool, most: int | None
) -> Node:
    """``top / bottom``, where None is no denominator.

    ``neat`` chooses ``tidy`` over ``flat``, and a sum is cut short after ``most`` terms.
    """

    def arrange(terms: Polynomial, semifield: Semifield) -> Node:
        if most is None or len(terms) <= most:
            return tidy(terms, semifield) if neat else flat(terms, semifield)
        return Sum((flat(dict(ordered(terms)[:most]), semifield), omitted(len(terms) - most)))

    if bottom is None:
        return arrange(top, semifield)
    if not bottom:
        return Extreme(top=True)
    if len(top) > 1:
        return Ratio(arrange(top, semifield), arrange(bottom, semifield))
    inverse = polynomial.multiply(bottom, polynomial.power(top, -1))
    has_entries = any(len(indexed(name)[1]) == 2 for name in polynomial.symbols(inverse))
    if neat and not has_entries and len(inverse) <= (most or len(inverse)):
        least = ordered(polynomial.power(inverse, -1))
        return Meet(tuple(tidy(dict([term]), semifield) for term in least))
    return Power(arrange(inverse, semifield), Fraction(-1))


def _times(left: Node, right: Node) -> Node:
    return Product((*(left.items if isinstance(left, Product) else (left,)), right))


def _common_factor(terms: Polynomial) -> Monomial:
    """The powers that stand in every term, each with the very same exponent."""
    keys = iter(terms)
    common = monomial.exponents(next(keys))
    for key in keys:
        if not common:
            break
        others = monomial.exponents(key)
        common = {name: e for name, e in common.items() if others.get(name) == e}
    return monomial.from_exponents(common)


def _is_simple(term: Term, semifield: Semifield) -> bool:
    (root, powers), coefficient = term
    if not powers:
        return True
    (name, power), *others = powers
    plain = not others and root == 1 and power >= -1 and not indexed(name)[1]
    return plain and semifield.number(coefficient)[1] == 1


def _fraction(term: Term, semifield: Semifield) -> Node:
    """A number times one symbol or its inverse, as a fraction: ``2/(3 alpha)``."""
    number = _number(term[1], semifield)
    if not term[0][1]:
        return number
    ((name, power),) = term[0][1]
    numerator, denominator = number.value.as_integer_ratio()
    above: list[Node] = [] if numerator == 1 else [Number(Fraction(numerator))]
    below: list[Node] = [] if denominator == 1 else [Number(Fraction(denominator))]
    if power < 0:
        below.append(_factor(name, -power, 1))
    else:
        above.append(_factor(name, power, 1))
    top = product_of(above or [Number(Fraction(1))])
    return Ratio(top, product_of(below)) if below else top
