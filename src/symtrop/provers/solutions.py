"""Find the witness or the cycle of each ``exists`` and ``minimum`` in a claim, at one point."""

from typing import Any

from symtrop.evaluation.witnesses import witness
from symtrop.kernel import solutions
from symtrop.kernel.numbers import Number, Point, is_below
from symtrop.kernel.points import is_true
from symtrop.provers.points import from_kernel, write_number
from symtrop.terms.goals import Goal
from symtrop.terms.meaning import Algebra
from symtrop.terms.systems import Edge
from symtrop.terms.unknowns import Search


def evidence(goal: Goal, point: Point) -> dict[str, Any]:
    """What a certificate holds of them, for ``kernel.solutions`` to check."""
    if not goal.has_unknowns:
        return {}
    return {"solutions": [_entry(x, goal) for x in solutions.searches(goal, point)]}


def _entry(search: Search[Number], goal: Goal) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    if is_true(search.is_solved) and (found := witness(search, is_true)):
        entry["witness"] = {
            name: [write_number(*from_kernel(x, goal.field)) for x in entries]
            for name, entries in found.items()
        }
    names = solutions.node_names(search)
    if cycle := _cycle(solutions.tight_edges(search), len(names), search.forms.base):
        entry["cycle"] = [names[node] for node in cycle]
    return entry


def _cycle(edges: list[Edge], size: int, algebra: Algebra[Number]) -> list[int] | None:
    """A cycle above the one, or at it with a strict edge, by Bellman and Ford's relaxation.

    A strict edge counts as a little heavier, so a path has a weight and a number of them.
    """
    best: list[tuple[Number, int]] = [(algebra.one, 0)] * size
    after: dict[int, int] = {}
    changed = None
    for _ in range(size):
        changed = None
        for tail, head, weight, strict, _ in edges:
            offer = algebra.times(weight, best[head][0]), best[head][1] + strict
            is_tie = offer[0] == best[tail][0]
            if is_below(best[tail][0], offer[0]) or (is_tie and offer[1] > best[tail][1]):
                best[tail], after[tail], changed = offer, head, tail
        if changed is None:
            return None
    assert changed is not None
    for _ in range(size):
        changed = after[changed]
    cycle = [changed]
    while after[cycle[-1]] != changed:
        cycle.append(after[cycle[-1]])
    first = cycle.index(min(cycle))
    return cycle[first:] + cycle[:first]
