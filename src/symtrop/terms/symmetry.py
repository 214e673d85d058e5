"""When a goal says the same after its indices are renamed."""

from symtrop.terms.goals import Goal
from symtrop.terms.term import WRAPPERS, Term

_BLIND_TO_ORDER = WRAPPERS | frozenset(
    "symbol parameter numeral size index one zero infinity identity ones sum product power "
    "negative transpose conjugate star plus tr Tr rho words max min per minor_sum residual diag "
    "hadamard big_sum big_product big_min big_max relation comparison not and or implies iff all "
    "any".split()
)
"""The operators that commute with permuting all rows and columns of one length alike."""


def is_symmetric(goal: Goal) -> bool:
    """Nothing in it singles out an entry, a block or a triangle."""
    statements = [term for term in (*goal.assumptions, goal.claim) if term]
    if any(x.operator not in _BLIND_TO_ORDER for term in statements for x in term.subterms()):
        return False
    return all(map(_keeps_its_structure, goal.symbols))


def _keeps_its_structure(symbol: Term) -> bool:
    """Rows and columns of different lengths are renamed apart, which moves a diagonal."""
    if symbol.datum.structure == "diagonal":
        return symbol.known_shape.rows == symbol.known_shape.columns
    return symbol.datum.structure in (None, "symmetric", "reciprocal")


def stands_for_its_orbit(row: int, column: int, is_square: bool) -> bool:
    """Every entry can be renamed to (1, 1) or, off the diagonal of a square matrix, to (1, 2)."""
    return row == 1 and column <= (2 if is_square else 1)
