"""Values with minima kept as they were made: joins, meets and products of polynomials.

A quotient of polynomials can say the same, but its two parts grow with the product of all the
denominators. No polynomial here is the zero, and none is the top.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import reduce
from math import prod

from symtrop.algebra import quotient
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.quotient import Quotient
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Polynomial
from symtrop.exact.semifield import Semifield
from symtrop.notation import layout, tree
from symtrop.notation.writer import Writer

_PAIRS_COMPARED = 30
"""Up to this many parts of a join or a meet, each is compared with each other."""


class Way(Enum):
    JOIN = auto()
    MEET = auto()
    PRODUCT = auto()


@dataclass(frozen=True)
class Compound:
    """At least two ``parts``, none made in the same ``way``. ``size`` counts all their terms."""

    way: Way
    parts: tuple[Form, ...]
    size: int


Form = Polynomial | Compound


def size(form: Form) -> int:
    return form.size if isinstance(form, Compound) else len(form)


def leaves(form: Form) -> Iterator[Polynomial]:
    if isinstance(form, Compound):
        for part in form.parts:
            yield from leaves(part)
    else:
        yield form


def _parts(form: Form, way: Way) -> tuple[Form, ...]:
    return form.parts if isinstance(form, Compound) and form.way is way else (form,)


def _flattened(forms: Iterable[Form], way: Way) -> tuple[list[Polynomial], list[Form]]:
    parts = [part for form in forms for part in _parts(form, way)]
    return [x for x in parts if isinstance(x, dict)], [x for x in parts if isinstance(x, Compound)]


def _compound(way: Way, parts: list[Form]) -> Form:
    if way is not Way.PRODUCT:
        parts = [part for k, part in enumerate(parts) if part not in parts[:k]]
    return parts[0] if len(parts) == 1 else Compound(way, tuple(parts), sum(map(size, parts)))


def join(forms: Iterable[Form]) -> Form:
    sums, others = _flattened(forms, Way.JOIN)
    return _compound(Way.JOIN, [polynomial.add(sums), *others] if sums else others)


def meet(forms: Iterable[Form]) -> Form:
    return _compound(Way.MEET, [part for form in forms for part in _parts(form, Way.MEET)])


def product(forms: Iterable[Form]) -> Form:
    """A single term goes inside its neighbour, so that like parts look alike."""
    sums, others = _flattened(forms, Way.PRODUCT)
    if not sums:
        return _compound(Way.PRODUCT, others)
    total = reduce(polynomial.multiply, sums)
    if len(total) > 1 or not others:
        return _compound(Way.PRODUCT, [total, *others])
    first = others[0]
    assert isinstance(first, Compound)
    scaled = _rebuilt(first.way, [product([total, part]) for part in first.parts])
    return _compound(Way.PRODUCT, [scaled, *others[1:]])


def _rebuilt(way: Way, parts: Iterable[Form]) -> Form:
    return {Way.JOIN: join, Way.MEET: meet, Way.PRODUCT: product}[way](parts)


def power(form: Form, exponent: Fraction | int) -> Form:
    """A negative power exchanges joins and meets."""
    if isinstance(form, Compound):
        dual = {Way.JOIN: Way.MEET, Way.MEET: Way.JOIN}.get(form.way, form.way)
        return _rebuilt(
            dual if exponent < 0 else form.way, (power(x, exponent) for x in form.parts)
        )
    if exponent > 0:
        return polynomial.power(form, exponent)
    return meet(polynomial.power(dict([term]), exponent) for term in layout.ordered(form))


def of_quotient(num: Polynomial, den: Polynomial | None) -> Form:
    return num if den is None else product([num, power(den, -1)])


def as_quotient(form: Form, unit: Constant) -> Quotient:
    if not isinstance(form, Compound):
        return form, None
    parts = [as_quotient(part, unit) for part in form.parts]
    if form.way is Way.PRODUCT:
        return reduce(quotient.multiply, parts)
    if form.way is Way.JOIN:
        return quotient.add(parts)
    return quotient.inverse(quotient.add(quotient.inverse(x, unit) for x in parts), unit)


def quotient_size(form: Form) -> int:
    """A bound on the terms in either part of ``as_quotient``."""
    return max(_quotient_sizes(form))


def _quotient_sizes(form: Form) -> tuple[int, int]:
    if not isinstance(form, Compound):
        return len(form), 1
    sizes = [_quotient_sizes(part) for part in form.parts]
    if form.way is Way.PRODUCT:
        return prod(above for above, _ in sizes), prod(below for _, below in sizes)
    if form.way is Way.MEET:
        sizes = [pair[::-1] for pair in sizes]
    common = prod(below for _, below in sizes)
    total = sum(above * common // below for above, below in sizes)
    return (total, common) if form.way is Way.JOIN else (common, total)


def minimal(form: Form, assume: Assumptions) -> Form:
    """``form`` with each sum minimal, and without the parts that another plainly settles.

    Terms that all the parts of a meet share are drawn out: min(a + b, a + c) is a + min(b, c).
    """
    if not isinstance(form, Compound):
        return assume.minimal(form)
    found = _rebuilt(form.way, [minimal(part, assume) for part in form.parts])
    if not isinstance(found, Compound) or found.way is Way.PRODUCT:
        return found if isinstance(found, Compound) else assume.minimal(found)
    sums, others = _flattened([found], found.way)
    if found.way is Way.JOIN:
        parts: list[Form] = [dict([t]) for terms in sums for t in assume.minimal(terms).items()]
        return join(_needed(parts + others, lambda a, b: _is_at_most(a, b, assume)))
    kept = _needed(list(found.parts), lambda a, b: _is_at_most(b, a, assume))
    sums, others = _flattened(kept, Way.MEET)
    if others or len(sums) < 2:
        return meet(kept)
    shared = {key: x for key, x in sums[0].items() if all(s.get(key) == x for s in sums)}
    rests = [{key: x for key, x in terms.items() if key not in shared} for terms in sums]
    if shared and all(rests):
        return join([shared, minimal(meet(rests), assume)])
    if all(len(terms) == 1 for terms in sums):
        return power(assume.minimal(polynomial.add(polynomial.power(x, -1) for x in sums)), -1)
    return meet(kept)


def _needed(parts: list[Form], is_covered: Callable[[Form, Form], bool]) -> list[Form]:
    kept = list(parts)
    for part in reversed(parts) if len(parts) <= _PAIRS_COMPARED else ():
        if any(other is not part and is_covered(part, other) for other in kept):
            kept.remove(part)
    return kept


def _is_at_most(low: Form, high: Form, assume: Assumptions) -> bool:
    """A test by parts, which may fail to see that it holds."""
    if not isinstance(low, Compound) and not isinstance(high, Compound):
        return assume.proves(low, high)
    if len(lows := _parts(low, Way.JOIN)) > 1:
        return all(_is_at_most(part, high, assume) for part in lows)
    if len(highs := _parts(high, Way.MEET)) > 1:
        return all(_is_at_most(low, part, assume) for part in highs)
    pairs = [(part, high) for part in _parts(low, Way.MEET) if part is not low]
    pairs += [(low, part) for part in _parts(high, Way.JOIN) if part is not high]
    return low == high or any(_is_at_most(*pair, assume) for pair in pairs)


def arranged(form: Form, semifield: Semifield, neat: bool, most: int | None) -> tree.Node:
    """The formula tree. A factor that stands in every term of a meet is drawn out."""
    if not isinstance(form, Compound):
        return layout.quotient(form, None, semifield, neat, most)
    if form.way is Way.MEET and (factor := _common_factor(form, semifield)):
        rest = arranged(product([form, polynomial.power(factor, -1)]), semifield, neat, most)
        outside = layout.flat(factor, semifield)
        return tree.Product(
            (*(outside.items if isinstance(outside, tree.Product) else [outside]), rest)
        )
    items = [arranged(part, semifield, neat, most) for part in form.parts[:most]]
    if len(items) < len(form.parts):
        items.append(layout.omitted(len(form.parts) - len(items)))
    if form.way is Way.JOIN:
        return tree.Sum(tuple(items))
    if form.way is Way.MEET:
        return tree.Meet(tuple(items))
    inverse = power(form.parts[-1], -1)
    if len(items) == 2 and isinstance(form.parts[0], dict) and isinstance(inverse, dict):
        return layout.quotient(form.parts[0], inverse, semifield, neat, most)
    return tree.Product(tuple(items))


def _common_factor(form: Compound, semifield: Semifield) -> Polynomial | None:
    if any(isinstance(part, Compound) for part in form.parts):
        return None
    powers = (set(monomial.exponents(key).items()) for terms in leaves(form) for key in terms)
    shared = dict(set.intersection(*powers))
    return {monomial.from_exponents(shared): semifield.unit} if shared else None


def shortest(nodes: Iterable[tree.Node], semifield: Semifield) -> tree.Node:
    """The first of those that take the least room."""
    return min(nodes, key=lambda node: len(Writer(semifield)(node)))
