"""Take a disjunction apart: close every case of it, or every case but one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from symtrop.kernel.general.formulas import Below, Formula, Junction, Natural
from symtrop.provers.general import matching
from symtrop.provers.general.case import Case, Closed, Fact, Step
from symtrop.terms import whole

Closer = Callable[[Case], Closed | None]


def entered(case: Case, fact: Fact, name: str, part: Formula) -> tuple[Case, Step]:
    """The case in which ``part`` of a disjunction holds, and the step that stands for that."""
    inner, entry = case.fork(), Step([])
    inner.add(replace(fact, name=name, formula=part, needs=frozenset([entry])))
    return inner, entry


def split(case: Case, fact: Fact, close: Closer) -> Closed | None:
    """Close each case of a disjunction. A proof that does not use its case serves for them all."""
    assert isinstance(fact.formula, Junction)
    case.disjunctions = [other for other in case.disjunctions if other is not fact]
    name, proofs, needs = case.search.new_name(), [], set(fact.needs)
    for part in fact.formula.parts:
        inner, entry = entered(case, fact, name, part)
        if (closed := close(inner)) is None:
            return None
        if entry not in closed.needs:
            return closed
        proofs.append(closed.steps)
        needs |= closed.needs - {entry}
    return Closed([["cases", name, fact.name, proofs]], frozenset(needs))


def narrow(case: Case, fact: Fact, close: Closer, kept: int) -> bool:
    """Take the case ``kept`` of a disjunction as known, if ``close`` closes all the others."""
    assert isinstance(fact.formula, Junction)
    rest = case.fork()
    rest.disjunctions = [other for other in case.disjunctions if other is not fact]
    remaining = rest.disjunctions
    if close is not at_once:
        rest.set_aside()
    name, needs = case.search.new_name(), set(fact.needs)
    proofs: list[Any] = [None] * len(fact.formula.parts)
    for number, part in enumerate(fact.formula.parts):
        if number != kept:
            inner, entry = entered(rest, replace(fact, is_goal=True, distance=0), name, part)
            if (closed := close(inner)) is None:
                return False
            proofs[number] = closed.steps
            needs |= closed.needs - {entry}
    case.disjunctions = remaining
    known = case.step(["cases", name, fact.name, proofs], needs)
    case.add(replace(fact, name=name, formula=fact.formula.parts[kept], needs=known))
    return True


def at_once(case: Case) -> Closed | None:
    closed = case.contradiction()
    return closed and case.finish(closed)


def settle(case: Case) -> Closed | None:
    """Look for a contradiction, and take the last case of each disjunction whose others fail."""
    while (closed := case.contradiction()) is None:
        for fact in case.disjunctions:
            assert isinstance(fact.formula, Junction)
            parts = fact.formula.parts
            if not parts:
                return split(case, fact, at_once)
            if any(_is_known(case, part) for part in parts):
                case.disjunctions = [other for other in case.disjunctions if other is not fact]
                break
            left = [k for k, part in enumerate(parts) if not _may_fail(case, part)]
            atoms = (atom for part in parts if isinstance(part, Below) for atom in part.exponents())
            stamp = fact.name, sum(case.mentions.get(atom, 0) for atom in atoms), case.facts
            if len(left) < 2 and stamp not in case.done:
                case.done.add(stamp)
                if any(
                    narrow(case, fact, at_once, kept) for kept in left or range(len(parts))[::-1]
                ):
                    break
        else:
            return None
    return closed


def _is_known(case: Case, formula: Formula) -> bool:
    if isinstance(formula, Natural):
        return whole.follows(case.facts, formula.form)
    if isinstance(formula, Below):
        powers = frozenset(formula.exponents().items())
        is_trivial = not powers and not formula.strict
        return is_trivial or any((powers, x) in case.inequalities for x in (True, formula.strict))
    return False


def _may_fail(case: Case, formula: Formula) -> bool:
    """Could ``formula`` contradict what is known, with no further step?"""
    if isinstance(formula, Natural):
        return whole.follows(case.facts, whole.opposite(formula.form))
    if isinstance(formula, Below):
        shapes = matching.patterns(formula, case.facts)
        unmet = (x for x in shapes if case.distance(x.atom, -x.sign) is None)
        return all(case.search.value_of(x.atom) for x in unmet)
    if isinstance(formula, Junction):
        join = any if formula.is_all else all
        return join(_may_fail(case, part) for part in formula.parts)
    return not formula.is_all and whole.conflict(case.facts.union(formula.guards)) is not None
