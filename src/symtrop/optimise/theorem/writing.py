"""Put terms together, and find letters that a problem has left free."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, count
from math import lcm

from symtrop.terms.names import fresh
from symtrop.terms.ordinary import combination
from symtrop.terms.term import Extent, Linear, Term

ONE, ZERO, IDENTITY = (Term("name", datum=word) for word in ("one", "zero", "I"))


class Alphabet:
    """Hands out names that are not among ``taken``, each once."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)

    def take(self, *stems: str) -> str:
        """The first of ``stems`` that is free, or else the first with a number."""
        plain = (stem for stem in stems if fresh([stem], self._taken) == stem)
        numbered = (f"{stems[0]}_{k}" for k in count())
        found = next(x for x in chain(plain, numbered) if x not in self._taken)
        self._taken.add(found)
        return found

    def take_numbered(self, amount: int, *stems: str) -> list[str]:
        """``k_1``, ``k_2`` and so on, for the first of ``stems`` that is free."""
        stem = fresh(stems, self._taken)
        names = [f"{stem}_{k}" for k in range(1, amount + 1)]
        self._taken.update(names)
        return names

    def copy(self) -> Alphabet:
        return Alphabet(self._taken)


def name(text: str) -> Term:
    return Term("name", datum=text)


def call(function: str, *arguments: Term) -> Term:
    return Term("call", arguments, function)


def group(term: Term) -> Term:
    return Term("group", (term,))


def total(terms: Iterable[Term]) -> Term:
    """The sum, with each summand once."""
    flat = (x for term in terms for x in (term.children if term.operator == "sum" else (term,)))
    summands = tuple(dict.fromkeys(flat))
    if len(summands) < 2:
        return summands[0] if summands else ZERO
    return Term("sum", summands, ("+",) * (len(summands) - 1))


def times(*terms: Term) -> Term:
    """The product, without factors that are the unit."""
    factors = tuple(term for term in terms if term != ONE)
    if len(factors) < 2:
        return factors[0] if factors else ONE
    return Term("product", factors, ("*",) * (len(factors) - 1))


def factors_of(term: Term) -> tuple[Term, ...]:
    is_plain = term.operator == "product" and "/" not in term.datum
    return term.children if is_plain else (term,)


def marked(operator: str, term: Term) -> Term:
    """The conjugate or the transpose, each of which undoes itself."""
    if term.operator == operator:
        return term.children[0].bare
    return Term(operator, (term,))


def star(term: Term) -> Term:
    return Term("star", (term,))


def relation(first: Term, *rest: Term | str) -> Term:
    """``relation(a, "<=", b, "<=", c)``."""
    sides = tuple(part for part in rest if isinstance(part, Term))
    return Term("relation", (first, *sides), tuple(part for part in rest if isinstance(part, str)))


def at_most_one(term: Term) -> Term:
    return relation(term, "<=", ONE)


def variable(text: str) -> Linear:
    """An index, as a number that can be added to others."""
    return Linear(frozenset([(name(text), Fraction(1))]), Fraction(0))


def number(value: Extent | Fraction) -> Term:
    """An ordinary number such as ``n - k - 1``."""
    if not isinstance(value, Linear):
        return Term("numeral", datum=Fraction(value))
    parts = sorted(value.parts, key=lambda part: (part[1] < 0, str(part[0].datum)))
    signed = [(x, times(number(abs(x)), part) if abs(x) != 1 else part) for part, x in parts]
    if value.constant or not signed:
        is_first = value.constant > 0 and all(factor < 0 for factor, _ in signed)
        constant = value.constant, number(abs(value.constant))
        signed.insert(0 if is_first else len(signed), constant)
    (factor, first), *others = signed
    if factor < 0:
        leading, *rest = factors_of(first)
        first = times(Term("negative", (leading,)), *rest)
    if not others:
        return first
    signs = tuple("+" if factor > 0 else "-" for factor, _ in others)
    return Term("sum", (first, *(term for _, term in others)), signs)


def raised(base: Term, top: Extent | Fraction, bottom: Extent = 1) -> Term:
    """``base`` to the power ``top / bottom``, with whole numbers above and below the stroke."""
    above, below = _as_linear(top), _as_linear(bottom)
    if (not above.parts and not above.constant) or base == ONE:
        return ONE
    ratio = _ratio(above, below)
    if ratio == 1:
        return base
    if ratio is not None:
        return Term("power", (base, number(ratio)))
    scale = lcm(*(x.denominator for x in (*_coefficients(above), *_coefficients(below))))
    above, below = combination((scale, above)), combination((scale, below))
    exponent = number(above)
    if below != _as_linear(1):
        if len(_coefficients(above)) > 1 and max(_coefficients(above)) < 0:
            exponent = Term("negative", (group(number(combination((-1, above)))),))
        exponent = Term("product", (exponent, number(below)), ("/",))
    return Term("power", (base, exponent if exponent.operator == "name" else group(exponent)))


def _as_linear(value: Extent | Fraction) -> Linear:
    return value if isinstance(value, Linear) else Linear(frozenset(), Fraction(value))


def _coefficients(value: Linear) -> list[Fraction]:
    return [x for x in (*(factor for _, factor in value.parts), value.constant) if x]


def _ratio(top: Linear, bottom: Linear) -> Fraction | None:
    """``top / bottom``, if that is the same at all values of the indices."""
    ratio = Fraction(sum(_coefficients(top))) / sum(_coefficients(bottom))
    return ratio if combination((ratio, bottom)) == top else None


def over(ranges: Sequence[tuple[str, Extent, Extent]], body: Term) -> Term:
    """The sum of ``body`` over indices, each with its first and last value."""
    for index, first, last in reversed(ranges):
        body = Term("big_sum", (number(first), number(last), body), index)
    return body
