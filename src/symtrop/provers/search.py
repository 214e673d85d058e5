"""Find a point that meets a formula, or a proof that there is none.

The search splits disjunctions into cases until the inequalities in force contradict each other,
which is a linear program in logarithms. Each proof remembers what it rests on. So a split that
turns out not to matter is dropped, and a case that was closed once is not worked again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple

from symtrop import limits, work
from symtrop.exact.monomial import Monomial
from symtrop.exact.polynomial import Bound, Point, Term
from symtrop.exact.semifield import Semifield
from symtrop.kernel.obligations import AllOf, AnyOf, Below, Formula, conjuncts
from symtrop.kernel.spelling import write_monomial
from symtrop.provers import points
from symtrop.solvers.envelope import Envelope, contradiction, find_point

Proof = dict[str, Any]
"""A proof as plain JSON data; ``kernel.refutation`` describes it."""
_LOOK_AHEAD = 6
"""Open cases are counted up to this number when a disjunction is chosen."""

Fact = tuple[str, Monomial | None]
"""A formula that holds, by name, or one case of an inequality, by name and top term."""
Source = tuple[Fact, Monomial]
"""Where a bound comes from: a case of an inequality, and a term of its smaller side."""


class Outcome(NamedTuple):
    """One of the two is None."""

    proof: Proof | None
    point: Point | None


def solve(formula: Formula, semifield: Semifield, title: str) -> Outcome:
    """Decide ``formula``, from the claim called ``title``. A free symbol gets the unit."""
    try:
        return Outcome(_Search(semifield, title, formula).grant(_Branch(), formula).proof, None)
    except _Found as found:
        return Outcome(None, found.point)


class _Found(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


class _Closed(NamedTuple):
    proof: Proof
    needs: frozenset[Fact]


@dataclass(frozen=True)
class _Branch:
    """What holds in one case. ``pending`` lists the disjunctions that have not been split."""

    facts: frozenset[Fact] = frozenset()
    bounds: tuple[Bound, ...] = ()
    sources: tuple[Source, ...] = ()
    pending: tuple[Below | AnyOf, ...] = ()
    depth: int = 2
    envelopes: dict[str, Envelope] = field(default_factory=dict)
    open: set[Fact] = field(default_factory=set)

    def inside(
        self, cases: Iterable[tuple[Below, Term]], pending: Iterable[Below | AnyOf] = ()
    ) -> _Branch:
        """The branch where ``cases`` and ``pending`` hold as well."""
        facts, bounds, sources = set(self.facts), list(self.bounds), list(self.sources)
        for formula, top in cases:
            work.checkpoint()
            facts.add(fact := (formula.name, top[0]))
            bounds += points.bounds_of(formula, top)
            sources += [(fact, key) for key in formula.low]
        waiting = (*self.pending, *pending)
        facts.update((formula.name, None) for formula in waiting)
        return _Branch(frozenset(facts), tuple(bounds), tuple(sources), waiting, self.depth)

    def splitting(self, formula: Below | AnyOf) -> _Branch:
        """The same branch, one level down, with ``formula`` no longer pending."""
        limits.require(self.depth + 1, limits.PROOF_DEPTH, "the depth of nested cases")
        pending = tuple(other for other in self.pending if other is not formula)
        return _Branch(
            self.facts | {(formula.name, None)},
            self.bounds,
            self.sources,
            pending,
            self.depth + 1,
            self.envelopes,
            self.open,
        )


class _Search:
    """Each method closes a branch, or raises ``_Found``. A branch's bounds are consistent."""

    def __init__(self, semifield: Semifield, title: str, formula: Formula) -> None:
        self._semifield, self._title = semifield, title
        parts = conjuncts(formula)
        self._definitions = {x.name: x for x in parts if isinstance(x, Below) and x.defines}
        self._closed: dict[Fact, _Closed] = {}

    def grant(self, branch: _Branch, formula: Formula) -> _Closed:
        """Close ``branch`` with ``formula`` added."""
        new = [
            part for part in dict.fromkeys(conjuncts(formula)) if _fact(part) not in branch.facts
        ]
        cases = [(part, top) for part in new if isinstance(part, Below) if (top := _only(part))]
        inner = branch.inside(cases, [part for part in new if _fact(part)[1] is None])
        if cases and (weights := contradiction(inner.bounds)):
            return _leaf([(inner.sources[j], weight) for j, weight in weights.items()])
        return self._close(inner)

    def _close(self, branch: _Branch) -> _Closed:
        choices = [formula for formula in branch.pending if formula.denied]
        if not choices and len(branch.pending) == 1:
            choices = list(branch.pending)
        if not choices:
            found = find_point(branch.bounds, self._semifield)
            assert found is not None
            point = defaultdict(lambda: self._semifield.unit, found)
            choices = [formula for formula in branch.pending if not points.meets(formula, point)]
            if not choices:
                raise _Found(point)
            choices = self._relevant(branch, choices)
        best, fewest = choices[0], _LOOK_AHEAD
        for formula in choices if len(choices) > 1 else ():
            count = sum(1 for _ in zip(range(fewest), self._open(branch, formula), strict=False))
            if count < fewest:
                best, fewest = formula, count
        return self._split(branch, best)

    def _relevant(self, branch: _Branch, choices: list[Below | AnyOf]) -> list[Below | AnyOf]:
        """Without the cases of each named sum that nothing in the branch wants to be large.

        A sum is at least each of its terms in any case, so only a bound from below needs them.
        """
        if not any(isinstance(formula, Below) and formula.defines for formula in choices):
            return choices
        factors: dict[str | None, set[tuple[str, bool]]] = defaultdict(set)
        for bound, ((name, _), _) in zip(branch.bounds, branch.sources, strict=True):
            owner = name if name in self._definitions else None
            factors[owner].update((symbol, power < 0) for symbol, power in bound.term[0][1])
        wanted = factors[None]
        for name, definition in reversed(self._definitions.items()):
            is_upper_bound = len(definition.high) > 1
            if (definition.defines, is_upper_bound) in wanted:
                wanted |= {pair for pair in factors[name] if pair[0] != definition.defines}
        kept = [
            formula
            for formula in choices
            if not (isinstance(formula, Below) and formula.defines)
            or (formula.defines, True) in wanted
        ]
        return kept or choices

    def _open(self, branch: _Branch, formula: Formula) -> Iterator[object]:
        """The cases of ``formula`` that cannot be closed at once."""
        if isinstance(formula, Below):
            yield from (t for t in formula.high.items() if not self._at_once(branch, formula, t))
        elif isinstance(formula, AnyOf):
            for part in formula.parts:
                yield from self._open(branch, part)
        else:
            yield formula

    def _split(self, branch: _Branch, formula: Below | AnyOf) -> _Closed:
        branch = branch.splitting(formula)
        proofs, needs = {}, {_fact(formula)}
        for label, granted, closed in self._cases(branch, formula):
            if granted.isdisjoint(closed.needs):
                return closed
            proofs[label] = closed.proof
            needs |= closed.needs - granted
        return _Closed({"split": formula.name, "cases": proofs}, frozenset(needs))

    def _cases(
        self, branch: _Branch, formula: Below | AnyOf
    ) -> Iterator[tuple[str, set[Fact], _Closed]]:
        """For each case: its label, the facts that it adds, and its proof."""
        if isinstance(formula, Below):
            for top in work.track(formula.high.items(), f"checking {self._title}"):
                closed = self._case(branch, formula, top)
                yield write_monomial(top[0]), {(formula.name, top[0])}, closed
            return
        for part in formula.parts:
            granted = set(map(_fact, conjuncts(part))) - branch.facts
            if isinstance(part, AllOf) or not granted:
                closed = self.grant(branch, part)
            elif isinstance(part, Below) and (only := _only(part)):
                closed = self._case(branch, part, only)
            else:
                closed = self._split(branch, part)
            yield part.name, granted, closed

    def _case(self, branch: _Branch, formula: Below, top: Term) -> _Closed:
        closed = self._at_once(branch, formula, top)
        if closed is None:
            closed = self._close(branch.inside([(formula, top)]))
            self._closed[formula.name, top[0]] = closed
        return closed

    def _at_once(self, branch: _Branch, formula: Below, top: Term) -> _Closed | None:
        """A proof for the case ``top`` that is already known, or that needs no further split."""
        fact: Fact = formula.name, top[0]
        if (known := self._closed.get(fact)) and known.needs - {fact} <= branch.facts:
            return known
        if fact in branch.open:
            return None
        work.checkpoint()
        if formula.name not in branch.envelopes:
            branch.envelopes[formula.name] = Envelope(
                list(formula.low.items()), branch.bounds, consistent=True, ties=not formula.strict
            )
        cover = branch.envelopes[formula.name].cover(top)
        if cover is None:
            branch.open.add(fact)
            return None
        keys = list(formula.low)
        weights = [((fact, keys[j]), weight) for j, weight in cover.terms.items()]
        weights += [(branch.sources[j], weight) for j, weight in cover.bounds.items()]
        self._closed[fact] = _leaf(weights)
        return self._closed[fact]


def _only(formula: Below) -> Term | None:
    return next(iter(formula.high.items())) if len(formula.high) == 1 else None


def _fact(formula: Below | AnyOf) -> Fact:
    top = _only(formula) if isinstance(formula, Below) else None
    return formula.name, top[0] if top else None


def _leaf(weights: list[tuple[Source, Fraction]]) -> _Closed:
    scale = lcm(*(weight.denominator for _, weight in weights))
    whole = [(source, int(weight * scale)) for source, weight in weights]
    common = gcd(*(weight for _, weight in whole))
    table: dict[str, dict[str, int]] = {}
    for ((name, _), key), weight in whole:
        table.setdefault(name, {})[write_monomial(key)] = weight // common
    return _Closed({"weights": table}, frozenset(fact for (fact, _), _ in weights))
