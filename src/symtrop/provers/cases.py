"""Search through the cases of the symbols that may be the zero, taking only those that matter.

A case is first worked with its open symbols left in. Where the expansion or the kernel finds that a
step hangs on one of them, that symbol gets its two cases.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from symtrop import limits, work
from symtrop.errors import DomainError, LimitError
from symtrop.exact.semifield import Semifield
from symtrop.kernel import obligations
from symtrop.kernel import points as exact
from symtrop.kernel.verdicts import check_case
from symtrop.kernel.zeros import Case, Undetermined, first_case
from symtrop.provers import points, search
from symtrop.provers.expansion import FastExpansion
from symtrop.terms.goals import Goal
from symtrop.terms.symmetry import is_symmetric


class Outcome(NamedTuple):
    """A proof, or else a point that meets the assumptions and breaks the claim, if there is one."""

    proof: search.Proof | None
    point: points.Values | None


@work.rare_collections()
def solve(goal: Goal, semifield: Semifield) -> Outcome:
    """Where renaming the indices changes nothing, only one entry of each orbit is looked at."""
    if goal.claim is None or goal.largest_extent == 1 or not is_symmetric(goal):
        return _solve_case(goal, semifield, first_case(goal))
    proof, point = _solve_case(goal, semifield, first_case(goal)._replace(by_orbits=True))
    return Outcome({"by_orbits": proof} if point is None else None, point)


def _solve_case(goal: Goal, semifield: Semifield, case: Case) -> Outcome:
    try:
        with at_zeros(case.zero):
            return _solve_whole(goal, semifield, case)
    except Undetermined as error:
        symbol = error.symbol
    depth = len(goal.entries(goal.with_zeros)) - len(case.open)
    limits.require(depth, limits.PROOF_DEPTH, "the depth of nested cases")
    proofs = {}
    for label, part in zip(("zero", "nonzero"), case.split(symbol), strict=True):
        proofs[label], point = _solve_case(goal, semifield, part)
        if point is not None:
            return Outcome(None, point)
    return Outcome({"symbol": symbol, **proofs}, None)


@contextmanager
def at_zeros(symbols: frozenset[str]) -> Iterator[None]:
    """A value that leaves the semifield only where ``symbols`` are the zero is no bad input."""
    try:
        yield
    except DomainError as error:
        if not symbols:
            raise
        raise LimitError(
            f"with the zero for {', '.join(sorted(symbols))}, {error.message}"
        ) from None


def _solve_whole(goal: Goal, semifield: Semifield, case: Case) -> Outcome:
    expansion = FastExpansion(semifield, case)
    formula = obligations.violation(goal, expansion)
    proof, found = search.solve(formula, semifield, goal.title)
    if found is None:
        if case.open:
            check_case(goal, proof, case)
        return Outcome(proof, None)
    point = {**points.small(formula, found, goal.entries(), semifield), **dict.fromkeys(case.zero)}
    if expansion.doubts and not _serves(goal, point, semifield):
        raise Undetermined(expansion.doubts[0])
    return Outcome(None, point)


def _serves(goal: Goal, point: points.Values, semifield: Semifield) -> bool:
    numbers = points.for_kernel(point, semifield)
    if goal.claim is None:
        return exact.meets_assumptions(goal, numbers)
    return exact.counterexample(goal, numbers) is not None
