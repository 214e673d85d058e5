"""From a statement to what follows if it is true, if it is false, and if it lacks a star.

These formulas are only ever assumed, on the way to a contradiction, so they may say too little but
never too much.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from symtrop.kernel.general import matrices
from symtrop.kernel.general.formulas import (
    Formula,
    Junction,
    Natural,
    all_of,
    any_of,
    exists,
    for_all,
    negated,
)
from symtrop.kernel.general.translation import Translator
from symtrop.terms import whole
from symtrop.terms.symbolic import Indices, integer, require
from symtrop.terms.term import SCALAR, Term, starred
from symtrop.terms.whole import Facts, Form


class Outcomes(NamedTuple):
    true: Formula
    false: Formula
    starless: Formula


def outcomes(term: Term, translator: Translator, indices: Indices, facts: Facts) -> Outcomes:
    term = term.meant
    if term.operator in ("relation", "comparison"):
        link = _link if term.operator == "relation" else _comparison
        links = zip(pairwise(term.children), term.datum, strict=True)
        return reduce(_both, (link(*pair, translator, indices, facts) for pair in links))
    if term.operator in ("all", "any"):
        k, bounds = matrices.new_index(term.datum), (integer(x, indices) for x in term.children[:2])
        guards = matrices.within(k, *bounds)
        body = outcomes(
            term.children[2], translator, {**indices, term.datum: k}, facts.union(guards)
        )
        if_true, if_false = (for_all, exists) if term.operator == "all" else (exists, for_all)
        starless = exists((k,), guards, body.starless)
        return Outcomes(
            if_true((k,), guards, body.true), if_false((k,), guards, body.false), starless
        )
    require(term.operator in ("not", "and", "or", "implies", "iff"), "`{}`", term)
    parts = []
    for child in term.children:
        parts.append(outcomes(child, translator, indices, facts))
        if term.operator == "and" or (term.operator == "implies" and len(term.children) == 2):
            # What follows counts only where this part holds, so a guard on indices may be used.
            facts = facts.union(_guards(child, translator, indices))
    if term.operator == "not":
        return Outcomes(parts[0].false, parts[0].true, parts[0].starless)
    if term.operator in ("and", "or"):
        return reduce(_both if term.operator == "and" else _either, parts)
    join = _implication if term.operator == "implies" else _equivalence
    return reduce(_both, (join(*pair) for pair in pairwise(parts)))


def _guards(term: Term, translator: Translator, indices: Indices) -> Iterator[Form]:
    """The comparisons with which a conjunction begins. At a fixed size no later one guards."""
    for part in term.meant.children if term.meant.operator == "and" else [term]:
        if any(x.operator == "relation" for x in part.subterms()):
            if part.meant.operator == "and":
                yield from _guards(part, translator, indices)
            return
        true = outcomes(part, translator, indices, translator.facts).true
        parts = true.parts if isinstance(true, Junction) and true.is_all else [true]
        yield from (x.form for x in parts if isinstance(x, Natural))


def _both(p: Outcomes, q: Outcomes) -> Outcomes:
    false = any_of(p.false, all_of(p.true, q.false))
    return Outcomes(all_of(p.true, q.true), false, any_of(p.starless, all_of(p.true, q.starless)))


def _either(p: Outcomes, q: Outcomes) -> Outcomes:
    return Outcomes(
        any_of(p.true, q.true), all_of(p.false, q.false), any_of(p.starless, q.starless)
    )


def _implication(p: Outcomes, q: Outcomes) -> Outcomes:
    return Outcomes(any_of(p.false, q.true), all_of(p.true, q.false), _both(p, q).starless)


def _equivalence(p: Outcomes, q: Outcomes) -> Outcomes:
    true = all_of(any_of(p.false, q.true), any_of(q.false, p.true))
    false = any_of(all_of(p.true, q.false), all_of(q.true, p.false))
    return Outcomes(true, false, any_of(p.starless, q.starless))


def _comparison(
    sides: tuple[Term, Term], sign: str, _: Translator, indices: Indices, __: Facts
) -> Outcomes:
    gap = whole.minus(integer(sides[1], indices), integer(sides[0], indices))
    up, down = Natural(gap), Natural(whole.times(-1, gap))
    signs = {"<=": up, ">=": down, "=": all_of(up, down)}
    true = signs.get(sign) or negated(signs[{">": "<=", "<": ">=", "!=": "="}[sign]])
    return Outcomes(true, negated(true), any_of())


def _link(
    sides: tuple[Term, Term], sign: str, translator: Translator, indices: Indices, facts: Facts
) -> Outcomes:
    """A star within a sum need not exist where that sum is empty, so it is never taken as known."""
    low, high = translator.alike(sides[::-1] if sign[0] == ">" else sides, indices)
    if sign in ("<", ">"):
        holds, fails = (
            matrices.below(low, high, facts),
            matrices.somewhere_at_most(high, low, facts),
        )
    else:
        holds = (
            matrices.equal(low, high, facts)
            if sign in ("=", "!=")
            else matrices.at_most(low, high, facts)
        )
        holds, fails = (negated(holds), holds) if sign == "!=" else (holds, negated(holds))
    before: list[Formula] = []
    known, starless = [], []
    for base, is_always_taken in dict.fromkeys(x for side in sides for x in starred(side)):
        has_star = star_exists(base, translator)
        starless.append(all_of(*before, negated(has_star)))
        before.append(has_star)
        if is_always_taken:
            known.append(has_star)
    return Outcomes(all_of(*known, holds), all_of(*known, fails), any_of(*starless))


def radius(base: Term) -> Term:
    return Term("rho", (base.bare,), shape=SCALAR, written="call")


def star_exists(base: Term, translator: Translator) -> Formula:
    translator.require_closed(base)
    return matrices.at_most(translator.matrix(radius(base), {}), matrices.ONE, translator.facts)
