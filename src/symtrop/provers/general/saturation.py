"""Close a case by using its facts at more and more indices, nearest to the goal first."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from symtrop.kernel.general.branches import instance
from symtrop.kernel.general.formulas import Atom, Formula, Junction, Natural, Quantified
from symtrop.provers.general import matching
from symtrop.provers.general.case import Case, Closed, Fact, parts_of, written
from symtrop.provers.general.splitting import settle, split
from symtrop.terms import whole
from symtrop.terms.symbolic import Beyond
from symtrop.terms.whole import Form

_BY_POWERS = ("rho", "Tr", "star")
_MATCHES_PER_FACT = 8
"""So many matches take as long to weigh as one fact takes to add."""


@dataclass(frozen=True)
class Effort:
    """How far from the goal to go, and whether to define stars and radii by powers."""

    distance: int = 4
    moves: int = 60
    by_powers: bool = False
    recurrence: bool = False


class _Move(NamedTuple):
    """``run`` adds facts. A move that splits has the disjunction instead."""

    distance: int
    run: Callable[[], object] | Fact


def saturate(case: Case, effort: Effort) -> Closed | None:
    """Each round makes all the nearest moves that do not split, or else the nearest split."""
    left = effort.moves
    mover = _Mover(case, effort)
    while (closed := settle(case)) is None:
        moves = [move for move in mover.moves() if move.distance <= effort.distance]
        if not moves or left <= 0:
            return None
        nearest = min(move.distance for move in moves)
        chosen = [move.run for move in moves if move.distance == nearest]
        if runs := [run for run in chosen if not isinstance(run, Fact)]:
            for run in runs[:left]:
                run()
            left -= len(runs)
            continue
        assert isinstance(chosen[0], Fact)
        rest = replace(effort, moves=left - 2)
        closed = split(case, mover.stated(chosen[0]), partial(saturate, effort=rest))
        break
    return closed and case.finish(closed)


def _openness(formula: Formula) -> int:
    """One for new names, and two for a disjunction."""
    if isinstance(formula, Junction):
        return max(map(_openness, formula.parts), default=0) if formula.is_all else 2
    return 1 if isinstance(formula, Quantified) and not formula.is_all else 0


def define(case: Case, atom: Atom, sign: int, distance: int, is_goal: bool = False) -> None:
    """Add the part of an atom's definition that can cancel it where it has this sign."""
    case.done.add(("defined", atom, sign))
    forms = [*atom.indices, *(count for _, count in atom.counts)]
    with suppress(Beyond):
        case.search.spend(5)
        formula = case.search.translator.definition(atom, case.facts)
        name = case.search.new_name()
        counts = [[letter, written(count)] for letter, count in atom.counts]
        data = ["define", name, atom.head, list(map(written, atom.indices)), counts]
        # The kernel weighs the side conditions again, with the facts about these indices.
        names = {x for form in forms for x in whole.variables(form)}
        about = (
            needs for x, needs in case.numbers.items() if not names.isdisjoint(whole.variables(x))
        )
        needs = case.step(data, case.namings(forms).union(*about))
        for part in parts_of(Fact(name, formula, needs, distance, is_goal)):
            shapes = matching.patterns(part.formula, case.facts)
            if any(shape.atom == atom and shape.sign == -sign for shape in shapes):
                case.add(replace(part, distance=distance + min(_openness(part.formula), 1)))


def operator_of(case: Case, atom: Atom) -> str:
    """What kind of term an atom is an entry of."""
    if not atom.head:
        return "words"
    term = case.search.translator.terms[atom.head].meant
    if term.operator == "symbol" and term.datum.structure in ("symmetric", "reciprocal"):
        return "mirrored"
    return term.operator


class _Mover:
    """Lists what could be done next in one case."""

    def __init__(self, case: Case, effort: Effort) -> None:
        self._case, self._effort = case, effort
        counts = case.search.counts
        self._counts = [x for x in counts if not any(y[0] == "#" for y in whole.variables(x))]
        self._shapes: dict[Fact, list[matching.Pattern]] = {}
        self._matches: dict[Fact, tuple[object, list[tuple[int, tuple[Form, ...]]]]] = {}

    def moves(self) -> Iterator[_Move]:
        case = self._case
        for fact in case.disjunctions:
            yield _Move(fact.distance + (3 if fact.is_background else 0), fact)
        for (_, sign), atoms in case.wanted.items():
            for atom, distance in atoms.items():
                yield from self._about(atom, sign, distance)
        for fact in case.universals:
            yield from self._uses(fact)

    def _about(self, atom: Atom, sign: int, distance: int) -> Iterator[_Move]:
        case, kind = self._case, operator_of(self._case, atom)
        if kind in ("symbol", "parameter") or (kind in _BY_POWERS and not self._effort.by_powers):
            return
        if kind == "words":
            for _, count in atom.counts:
                if not whole.follows(case.facts, whole.minus(count, 1)):
                    yield self._comparison(whole.minus(count, 1), distance)
            if not all(isinstance(count, int) for _, count in atom.counts):
                if not self._effort.recurrence:
                    return
                distance += 1
        if ("defined", atom, sign) not in case.done:
            yield _Move(distance, partial(define, case, atom, sign, distance))

    def _comparison(self, form: Form, distance: int) -> _Move:
        cases = Junction(False, (Natural(form), Natural(whole.opposite(form))))
        return _Move(distance, Fact("", cases, distance=distance))

    def stated(self, fact: Fact) -> Fact:
        """A comparison of whole numbers becomes a step only when it is split."""
        if fact.name:
            return fact
        form, name = fact.formula.parts[0].form, self._case.search.new_name()  # type: ignore[union-attr]
        needs = self._case.step(["compare", name, written(form)], self._case.namings([form]))
        return replace(fact, name=name, needs=needs)

    def _uses(self, fact: Fact) -> Iterator[_Move]:
        case, formula = self._case, fact.formula
        assert isinstance(formula, Quantified)
        if fact not in self._shapes:
            shapes = matching.patterns(formula.body, case.facts.union(formula.guards))
            own = [
                x
                for x in shapes
                if not x.variables and (fact.is_goal or case.search.value_of(x.atom))
            ]
            self._shapes[fact] = [x for x in shapes if x not in own]
        shapes = self._shapes[fact]
        sizes = [len(case.wanted.get((x.atom.head, -x.sign), ())) for x in shapes]
        stamp = sizes, len(case.origins)
        if fact not in self._matches or self._matches[fact][0] != stamp:
            case.search.spend()
            spare: list[Form] = [*case.origins] or [1]
            reach = self._effort.distance
            found = matching.matches(formula, shapes, case.wanted, spare, self._counts, reach)
            found = [forms for forms in found if (fact.name, forms) not in case.done]
            self._matches[fact] = stamp, [(self._distance(fact, shapes, x), x) for x in found]
            case.search.spend(len(found) // _MATCHES_PER_FACT)
        near = [
            (distance, forms)
            for distance, forms in self._matches[fact][1]
            if distance <= self._effort.distance and (fact.name, forms) not in case.done
        ]
        case.search.spend(len(near) // _MATCHES_PER_FACT)
        for distance, forms in near:
            yield from self._use(fact, forms, distance)

    def _distance(self, fact: Fact, shapes: list[matching.Pattern], forms: tuple[Form, ...]) -> int:
        """That of the farthest entry that it cancels, and more for all that it brings in.

        An atom that nothing cancels counts one, as do new names and cases. An index that no atom
        calls for is a mere guess, and counts two.
        """
        case, formula = self._case, fact.formula
        assert isinstance(formula, Quantified)
        values = dict(zip(formula.indices, forms, strict=True))
        placed = [(shape, shape.atom.substituted(values)) for shape in shapes]
        sides = {(atom, shape.sign) for shape, atom in placed}
        farthest, missed, guessed = fact.distance, set(), set(formula.indices)
        guessed -= {x for x in guessed if matching.is_count(x) and values[x] in self._counts}
        for shape, atom in placed:
            if (atom, -shape.sign) in sides:
                continue
            distance = case.distance(atom, -shape.sign)
            if distance is None:
                missed.add(atom)
            elif shape.variables:
                farthest = max(farthest, distance)
                guessed -= shape.variables
        return farthest + len(missed) + 2 * len(guessed) + _openness(formula.body)

    def _use(self, fact: Fact, forms: tuple[Form, ...], distance: int) -> Iterator[_Move]:
        case, formula = self._case, fact.formula
        assert isinstance(formula, Quantified)
        values = dict(zip(formula.indices, forms, strict=True))
        guards = [whole.substituted(guard, values) for guard in formula.guards]
        doubtful = [guard for guard in guards if not whole.follows(case.facts, guard)]
        if not doubtful:
            yield _Move(distance, partial(self._at, fact, forms, distance))
        elif whole.conflict(case.facts.union(doubtful)):
            case.done.add((fact.name, forms))
        else:
            yield self._comparison(doubtful[0], distance + 2)

    def _at(self, fact: Fact, forms: tuple[Form, ...], distance: int) -> None:
        case = self._case
        assert isinstance(fact.formula, Quantified)
        case.done.add((fact.name, forms))
        guards, body = instance(fact.formula, list(forms))
        needs = fact.needs | case.namings(forms) | (case.reasons(guards) or frozenset())
        name = case.search.new_name()
        step = case.step(["at", name, fact.name, list(map(written, forms))], needs)
        case.add(Fact(name, body, step, distance))
