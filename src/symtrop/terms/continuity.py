"""When a claim about nonzero symbols carries over to symbols that may be the zero.

The zero is a limit of nonzero values. So a claim that is true of those is true with zeros too, if
the points where it holds form a closed set, and those of its assumptions an open one.
"""

from symtrop.terms.goals import Goal
from symtrop.terms.term import BINDERS, NUMBER, TOP, WRAPPERS, Term, has_zeros, whole

_CONTINUOUS = WRAPPERS | frozenset(
    "symbol sum product power matrix blocks slice entry transpose tr Tr rho words max min per "
    "charpoly minor_sum diag hadamard big_sum big_product big_min big_max entries "
    "entries_across".split()
)
_GUARDED = ("star", "plus", "minimum")


def continuity_serves(goal: Goal) -> bool:
    """Does the claim follow for all values once it holds for nonzero ones? No size is used."""
    if goal.claim is None or not _is_shaped(goal.claim, goal, closed=True):
        return False
    return all(_is_shaped(term, goal, closed=False) for term in goal.assumptions)


def _is_shaped(statement: Term, goal: Goal, closed: bool) -> bool:
    """Is the set where it holds surely closed or, without ``closed``, open?"""
    statement = statement.meant
    word, parts = statement.operator, statement.children
    if not has_zeros(statement):
        return True
    if word == "relation":
        signs = {"<=", ">=", "="} if closed else {"<", ">", "!="}
        return signs >= set(statement.datum) and all(_is_continuous(x, goal) for x in parts)
    guards = parts if word in BINDERS else parts[:-1]
    if any(map(has_zeros, guards)) and any(x.operator in _GUARDED for x in statement.subterms()):
        return False
    if word in ("and", "or", "all", "any"):
        return all(_is_shaped(part, goal, closed) for part in parts)
    if word == "not":
        return _is_shaped(parts[0], goal, not closed)
    if word == "implies":
        are_hypotheses = all(_is_shaped(part, goal, not closed) for part in parts[:-1])
        return are_hypotheses and all(_is_shaped(part, goal, closed) for part in parts[1:])
    return False


def _is_continuous(value: Term, goal: Goal) -> bool:
    """Nothing that may be the zero is inverted, and nothing beside it may be the top."""
    if not has_zeros(value):
        return True
    meet = "big_max" if goal.field.is_min else "big_min"
    zero_is_top = goal.field.is_min and goal.field.is_times  # An index may run through 0.
    for term in value.subterms():
        if term.shape == TOP or term.operator in ("residual", meet):
            return False
        if term.operator == "negative" and term.shape != NUMBER:
            return False
        if term.operator == "index" and term.shape != NUMBER and zero_is_top:
            return False
        if not has_zeros(term):
            continue
        if term.operator not in _CONTINUOUS:
            return False
        if term.operator == "product":
            signs = zip(term.datum, term.children[1:], strict=True)
            if any(sign == "/" and has_zeros(factor) for sign, factor in signs):
                return False
        if term.operator == "power" and not _is_never_negative(term.children[1], goal):
            return False
    return True


def _is_never_negative(number: Term, goal: Goal) -> bool:
    """Sizes are at least 1, and an index is at least the start of each range of its name."""
    number = number.meant
    if number.operator == "numeral":
        return bool(number.datum >= 0)
    if number.operator == "index":
        terms = (x for term in (*goal.assumptions, goal.claim) if term for x in term.subterms())
        starts = [x.children[0] for x in terms if x.operator in BINDERS and x.datum == number.datum]
        return all(x.operator == "numeral" and x.datum >= 0 for x in starts)
    if number.operator == "sum" and "-" in number.datum:
        first, last = number.children[0].meant, number.children[-1].meant
        return len(number.datum) == 1 and first.operator == "size" and last == whole(1)
    is_rising = number.operator in ("size", "sum", "product", "max", "min")
    return is_rising and all(_is_never_negative(part, goal) for part in number.children)
