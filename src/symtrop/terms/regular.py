"""Compare two regular expressions in matrices by the words that they stand for."""

from itertools import pairwise

from symtrop import limits, work
from symtrop.terms.term import SCALAR, Term

Rest = tuple[Term, ...]
"""What is still to be read: a product of terms, none of which has brackets or definitions."""


def is_included(low: Term, high: Term) -> bool:
    """Is every word of ``low`` one of ``high``? A part that is not regular counts as a letter.

    Both are read letter by letter, and what may still follow is a set of partial derivatives. The
    pairs of sets that are met form a simulation, unless ``low`` can end where ``high`` cannot.
    """
    start: tuple[frozenset[Rest], ...] = frozenset([(low,)]), frozenset([(high,)])
    pairs, seen = [start], {start}
    for left, right in pairs:
        limits.require(len(pairs), limits.SUM_RANGE, "the number of partial derivatives")
        (left_ends, left_moves), (right_ends, right_moves) = _moves(left), _moves(right)
        if left_ends and not right_ends:
            return False
        for letter, rests in left_moves.items():
            pair = frozenset(rests), frozenset(right_moves.get(letter, ()))
            if pair not in seen:
                seen.add(pair)
                pairs.append(pair)
    return True


def _moves(rests: frozenset[Rest]) -> tuple[bool, dict[Term, set[Rest]]]:
    """Can one of ``rests`` be the empty word? And what follows each letter that can come first?"""
    moves: dict[Term, set[Rest]] = {}
    pending, seen = list(rests), set(rests)
    for rest in filter(None, pending):
        work.checkpoint()
        ways = _ways(rest[0])
        if ways is None:
            moves.setdefault(rest[0], set()).add(rest[1:])
        for way in ways or ():
            if (longer := way + rest[1:]) not in seen:
                seen.add(longer)
                pending.append(longer)
    return () in seen, moves


def _ways(term: Term) -> list[Rest] | None:
    """The products whose sum is ``term``, or None for a letter."""
    children = term.children
    if term.operator == "identity":
        return [()]
    if term.operator == "star":
        return [(), (children[0], term)]
    if term.operator == "plus":
        return [(children[0],), (children[0], term)]
    if term.operator == "sum":
        return [(child,) for child in children]
    if (
        term.operator == "power"
        and children[0].shape != SCALAR
        and children[1].operator == "numeral"
    ):
        exponent = children[1].datum
        return [children[:1] * int(exponent)] if exponent in range(limits.NESTING) else None
    if term.operator == "product" and "/" not in term.datum:
        shapes = [child.known_shape for child in children if child.operator != "identity"]
        is_chain = all(a.columns == b.rows for a, b in pairwise(shapes))
        if is_chain and all(x.is_wide and not x.is_loose for x in shapes):
            return [children]
    return None
