"""The ordinary numbers of a typed term as polynomials in its sizes and indices."""

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce

from symtrop import work
from symtrop.errors import LimitError
from symtrop.terms import whole
from symtrop.terms.spelling import spell
from symtrop.terms.term import Extent, Term
from symtrop.terms.whole import Form, minus

Indices = Mapping[str, Form]
"""The value of each index of a term."""
Ratio = tuple[Form, tuple[Form, ...]]
"""A form, over a product of linear forms."""


class Beyond(LimitError):
    """The term cannot be handled for all sizes at once, or may be undefined at some size."""


def require(condition: bool, what: str, *terms: Term) -> None:
    """``what`` has a gap for each of ``terms``."""
    if not condition:
        raise Beyond("a proof for every size cannot handle " + what.format(*map(spell, terms)))


def ratio(term: Term, indices: Indices) -> Ratio:
    """An ordinary number."""
    work.checkpoint()
    term = term.meant
    if term.operator == "numeral":
        return whole.form_of([((), term.datum)]), ()
    if term.operator in ("size", "index"):
        return (term.datum if term.operator == "size" else indices[term.datum]), ()
    require(term.operator in ("negative", "sum", "product"), "the number `{}`", term)
    (top, bottom), *others = (ratio(child, indices) for child in term.children)
    for sign, (other, under) in zip(term.datum or (), others, strict=True):
        if sign in "+-":
            left, right = reduce(whole.times, under, top), reduce(whole.times, bottom, other)
            top = whole.plus(left, right) if sign == "+" else minus(left, right)
        elif sign == "*":
            top = whole.times(top, other)
        else:
            require(other != 0 and not under and whole.is_linear(other), "this divisor")
            if isinstance(other, int | Fraction):
                top = whole.times(top, 1 / Fraction(other))
            else:
                under = (other,)
        bottom += under
    return whole.times(-1, top) if term.operator == "negative" else top, bottom


def integer(term: Term, indices: Indices) -> Form:
    top, bottom = ratio(term, indices)
    require(not bottom and whole.is_whole(top), "the whole number `{}`", term)
    return top


def extent(length: Extent, indices: Indices) -> Form:
    if isinstance(length, int):
        return length
    multiples = (whole.times(factor, integer(part, indices)) for part, factor in length.parts)
    total = reduce(whole.plus, multiples, whole.form_of([((), length.constant)]))
    require(whole.is_whole(total), "an extent that may not be whole")
    return total


def without_identity(term: Term) -> Term | None:
    """``M``, if ``term`` is the sum ``I + M``."""
    term = term.meant
    rest = tuple(child for child in term.children if child.meant.operator != "identity")
    if term.operator != "sum" or len(rest) != len(term.children) - 1:
        return None
    if any(child.shape != term.shape for child in rest):
        return None
    return rest[0] if len(rest) == 1 else Term("sum", rest, term.datum[1:], term.shape)
