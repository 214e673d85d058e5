"""Choose the rules for stars, radii and lemmas, which need terms that no matching would suggest.

The goal is first split into its cases. For each, plans are tried in turn on a copy: a plan adds a
rule or two, and then looks for a contradiction, perhaps with a further plan.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from symtrop.kernel.general.branches import Branch
from symtrop.kernel.general.formulas import Atom, Junction, Quantified
from symtrop.provers.general import matching, saturation
from symtrop.provers.general.case import Case, Closed, Fact, Search
from symtrop.provers.general.guesses import Guesses
from symtrop.provers.general.lemmas import Instance, Lemmas
from symtrop.provers.general.rulebook import Rulebook
from symtrop.provers.general.saturation import Effort, operator_of, saturate
from symtrop.provers.general.splitting import Closer, narrow, settle, split
from symtrop.terms import regular
from symtrop.terms.goals import Goal
from symtrop.terms.spelling import spell
from symtrop.terms.term import starred, stripped

_QUICK, _THOROUGH = Effort(distance=3, moves=40), Effort(distance=8, moves=200)
_ROUNDS = ((_QUICK, 2, 4_000), (_THOROUGH, 0, 10_000), (_QUICK, 3, 12_000), (_THOROUGH, 1, 8_000))
"""The effort of each round, how many plans may stand on one another, and what one may spend."""
_SUMS = ("sum", "big_sum")
_RADIUS_BOUNDED, _LEMMAS_USED = ("radius",), ("lemmas",)


def find_proof(root: Branch, lemmas: Mapping[str, Goal], budget: int) -> list[Any] | None:
    """The steps of a proof, or None if every plan fails. Past ``budget`` it raises ``Spent``."""
    search = Search(root, budget)
    case = Case(search)
    for name, formula in root.facts.items():
        if "." not in name:
            case.add(Fact(name, formula, is_goal=name == "claim"))
    closed = _Planner(search, lemmas).prove(case)
    return None if closed is None else closed.steps


def _is_usable(lemma: Goal, goal: Goal) -> bool:
    is_covered = lemma.covers_sizes_of(goal) and set(lemma.assumptions) <= set(goal.assumptions)
    return is_covered and bool(lemma.symbols) and not lemma.has_unknowns


def _is_unfolding(case: Case, fact: Fact) -> bool:
    """Is it a rule by which a star is one of several smaller things?"""
    assert isinstance(fact.formula, Quantified)
    shapes = matching.patterns(fact.formula.body, case.facts)
    is_of_star = len(shapes) == 1 and operator_of(case, shapes[0].atom) == "star"
    return is_of_star and fact.is_background and isinstance(fact.formula.body, Junction)


def _wanted(case: Case) -> list[tuple[Atom, int]]:
    """An atom with a positive sign is known to be small, and one with a negative to be large."""
    return [(atom, sign) for (_, sign), atoms in case.wanted.items() for atom in atoms]


class _Planner:
    def __init__(self, search: Search, lemmas: Mapping[str, Goal]) -> None:
        self._search, self._rules = search, Rulebook(search)
        goal, claim = search.root.goal, search.root.claim
        self._guesses = Guesses([*goal.assumptions, claim])
        usable = [title for title, lemma in lemmas.items() if _is_usable(lemma, goal)][::-1]
        matcher = Lemmas(lemmas, usable, goal)
        is_single = claim.meant.operator != "and"
        self._whole_chains = matcher.chains(claim, may_gap=False) if is_single else []
        chains = matcher.chains(claim, may_gap=True)
        self._chains = [chain for chain in chains if chain not in self._whole_chains]
        self._has_premises = claim.meant.operator in ("implies", "iff")
        self._instances, self._related = matcher.as_stated(), matcher.related(claim)
        self._has_words = bool(search.counts)
        self._has_closed_forms = self._guesses.has("rho", "Tr", "star", "plus")

    def prove(self, case: Case) -> Closed | None:
        """Split the goal, and give each of its cases ever more effort."""
        for low, high in self._guesses.inequalities:
            has_stars = any(starred(low)) or any(starred(high))
            if has_stars and regular.is_included(stripped(low), stripped(high)):
                self._rules.add(case, "words", spell(low), spell(high))
        goal = next((fact for fact in case.disjunctions if fact.name == "claim"), None)
        if goal is None or not self._whole_chains or not self._has_premises:
            return self._by_chain(case)
        closed = split(case, goal, self._by_chain)
        return closed and case.finish(closed)

    def _by_chain(self, case: Case) -> Closed | None:
        """Once the goal's hypotheses are known, draw from them what the lemmas allow."""
        for chain in self._whole_chains:
            followed = case.fork()
            if self._follow(chain, followed) and (
                closed := self._by_cases(followed, self._in_rounds)
            ):
                return case.finish(closed)
        return self._by_cases(case, self._in_rounds)

    def _in_rounds(self, case: Case) -> Closed | None:
        for effort, depth, allowance in _ROUNDS:
            for plan in self._plans(case, effort, depth):
                closed = None
                with self._search.allowing(allowance):
                    self._search.spend(3)
                    closed = plan(case.fork())
                if closed:
                    return closed
        return None

    def _close(self, case: Case, effort: Effort, depth: int) -> Closed | None:
        return self._by_cases(case, partial(self._try_plans, effort=effort, depth=depth))

    def _by_cases(self, case: Case, leaf: Closer) -> Closed | None:
        closed = self._prepare(case)
        if closed is None:
            goal = next((fact for fact in case.disjunctions if fact.is_goal), None)
            if goal is None:
                closed = leaf(case)
            else:
                closed = split(case, goal, partial(self._by_cases, leaf=leaf))
        return closed and case.finish(closed)

    def _prepare(self, case: Case) -> Closed | None:
        """Relate each Tr to its radius, and say which summand a large named scalar is."""
        while (closed := settle(case)) is None:
            steps = len(case.steps)
            for atom, sign in _wanted(case):
                kind = operator_of(case, atom)
                is_large_scalar = sign < 0 and atom.indices == (1, 1) and (atom, sign) in case.aims
                if kind == "Tr":
                    self._rules.add(case, "traces", self._operand(atom))
                elif kind in _SUMS and is_large_scalar and ("defined", atom, sign) not in case.done:
                    saturation.define(case, atom, sign, distance=0, is_goal=True)
            if len(case.steps) == steps:
                break
        return closed

    def _operand(self, atom: Atom) -> str:
        """The text of the matrix of whose star, radius or Tr ``atom`` is an entry."""
        return spell(self._search.translator.terms[atom.head].meant.children[0].bare)

    def _try_plans(self, case: Case, effort: Effort, depth: int) -> Closed | None:
        for plan in self._plans(case, effort, depth):
            self._search.spend(3)
            if closed := plan(case.fork()):
                return closed
        return None

    def _plans(self, case: Case, effort: Effort, depth: int) -> Iterator[Closer]:
        """Each radius is bounded at most once on the way to a contradiction, and lemmas once."""
        by_powers = partial(self._by_powers, effort=effort)
        further = partial(self._close, effort=effort, depth=depth - 1)
        may_bound = _RADIUS_BOUNDED not in case.done
        if case.universals or case.disjunctions or not self._is_about_radii_alone(case):
            yield partial(self._with_closures, effort=effort)
        if self._has_words and self._has_closed_forms:
            yield by_powers
        if depth and may_bound and _LEMMAS_USED not in case.done:
            direct = partial(self._close, effort=effort, depth=0)
            yield from (partial(self._after_chain, chain, direct) for chain in self._chains)
        has_large_radius = any(sign < 0 and operator_of(case, x) == "rho" for x, sign in case.aims)
        if may_bound and not has_large_radius and self._small_radii(case):
            yield partial(self._with_eigenvectors, effort=effort)
        is_about_stars = any(operator_of(case, atom) == "star" for atom, _ in case.aims)
        if depth and is_about_stars:
            yield from self._induction_plans(case, further)
        if depth and may_bound:
            yield from self._radius_plans(case, partial(self._close, effort=effort, depth=depth))
        if depth and not is_about_stars:
            yield from self._induction_plans(case, further)
        if self._has_closed_forms and not self._has_words and may_bound:
            yield by_powers
        if depth and _LEMMAS_USED not in case.done:
            yield from self._growth_plans(case, further)
        if may_bound and effort is _THOROUGH and (self._has_words or self._has_closed_forms):
            yield partial(self._by_powers, effort=replace(effort, recurrence=True, distance=4))
        if may_bound and depth and _LEMMAS_USED not in case.done:
            for instance in self._related:
                yield partial(self._use_lemmas, instances=[instance], further=further)
            if self._instances and self._instances != self._related[:1]:
                yield partial(self._use_lemmas, instances=self._instances[::-1], further=further)

    def _with_closures(self, case: Case, effort: Effort) -> Closed | None:
        for base in self._guesses.operands("star", "plus"):
            self._rules.add(case, "closure", base)
        if (closed := settle(case)) is not None:
            return case.finish(closed)
        if effort is _QUICK:  # To take a star apart by its first factor is seldom the way.
            case.universals = [fact for fact in case.universals if not _is_unfolding(case, fact)]
        return saturate(case, effort)

    def _is_about_radii_alone(self, case: Case) -> bool:
        """Without a rule, nothing more can then be derived."""
        return all(operator_of(case, atom) == "rho" for atom, _ in _wanted(case))

    def _small_radii(self, case: Case) -> list[str]:
        """The matrices whose radius the goal itself makes small."""
        aims = (x for x, sign in case.aims if sign > 0 and operator_of(case, x) == "rho")
        return list(dict.fromkeys(map(self._operand, aims)))

    def _with_eigenvectors(self, case: Case, effort: Effort) -> Closed | None:
        for base in self._small_radii(case):
            self._rules.eigenvector(case, base, from_above=True)
        return saturate(case, effort)

    def _by_powers(self, case: Case, effort: Effort) -> Closed | None:
        for base in self._guesses.operands("star", "plus"):
            self._rules.add(case, "powers", base)
        for base in self._guesses.operands("rho", "Tr"):
            self._rules.add(case, "cycles", base)
        return saturate(case, replace(effort, by_powers=True))

    def _radius_plans(self, case: Case, further: Closer) -> Iterator[Closer]:
        """Bound a radius in the goal by a vector. One that is known to be large comes first."""
        kinds = ("rho", "Tr")
        aims = [(self._operand(x), sign) for x, sign in case.aims if operator_of(case, x) in kinds]
        small = [
            self._operand(x)
            for x, sign in _wanted(case)
            if sign > 0 and operator_of(case, x) in kinds
        ]
        known = dict.fromkeys([*small, *self._guesses.operands(*kinds)])
        for base, sign in sorted(dict.fromkeys(aims), key=lambda aim: aim[1]):
            others = [other for other in known if other != base]
            matrix = self._rules.term(case, base)
            for sources, form in self._guesses.vectors_for(matrix, others):
                yield partial(self._bound_radius, base, sign < 0, sources, form, further)

    def _bound_radius(
        self,
        base: str,
        from_above: bool,
        sources: list[str],
        form: str,
        further: Closer,
        case: Case,
    ) -> Closed | None:
        case.done.add(_RADIUS_BOUNDED)
        vectors = [self._rules.eigenvector(case, source, from_above) for source in sources]
        rule = "radius_at_most" if from_above else "radius_at_least"
        if None in vectors or not self._rules.add(
            case, rule, base, form.format(*vectors), is_goal=True
        ):
            return None
        return further(case)

    def _induction_plans(self, case: Case, further: Closer) -> Iterator[Closer]:
        """Bound a star or a power that is known to be large, by what it cannot enlarge."""
        factors: dict[str, list[str]] = {}
        for atom, sign in _wanted(case):
            if sign < 0 and operator_of(case, atom) in ("star", "Tr"):
                factors.setdefault(self._operand(atom), ["one"])
            elif sign < 0 and len(atom.counts) == 1:
                letter = self._search.translator.terms[atom.counts[0][0]]
                factors[spell(letter)] = ["one", *self._guesses.scalars()]
        for base, scalars in factors.items():
            matrix = self._rules.term(case, base)
            for rule, *texts in self._guesses.inductions(matrix, list(case.vectors), scalars):
                yield partial(self._induct, rule, (base, *texts), further)

    def _growth_plans(self, case: Case, further: Closer) -> Iterator[Closer]:
        """Bound a power from below. This is seldom needed, so it is tried late and alone."""
        for matrix in self._guesses.raised():
            for rule, *texts in self._guesses.growths(matrix, list(case.vectors)):
                yield partial(self._induct, rule, tuple(texts), further)

    def _induct(
        self, rule: str, texts: tuple[str, ...], further: Closer, case: Case
    ) -> Closed | None:
        case.done.add(_LEMMAS_USED)
        fact = self._rules.add(case, rule, *texts)
        if fact is None or not isinstance(fact.formula, Junction) or fact.formula.is_all:
            return None
        # That a matrix cannot enlarge a vector is plain or false, so it gets no plans of its own.
        is_about_vector = (
            self._rules.term(case, texts[2]).known_shape.columns == 1 and texts[1] == texts[2]
        )
        close = partial(self._by_cases, leaf=partial(self._with_closures, effort=_QUICK))
        holds = narrow(
            case, fact, close if is_about_vector else further, len(fact.formula.parts) - 1
        )
        return further(case) if holds else None

    def _follow(self, chain: list[Instance], case: Case) -> bool:
        """Draw the conclusion of each lemma in turn, until a hypothesis cannot be shown."""
        quick = partial(self._close, effort=_QUICK, depth=0)
        for drawn, instance in enumerate(chain):
            for fact in self._rules.add_lemma(case, instance):
                if instance.has_premises and fact in case.disjunctions:
                    assert isinstance(fact.formula, Junction)
                    if not narrow(case, fact, quick, len(fact.formula.parts) - 1):
                        return drawn > 0
        return True

    def _after_chain(self, chain: list[Instance], further: Closer, case: Case) -> Closed | None:
        case.done.add(_LEMMAS_USED)
        return further(case) if self._follow(chain, case) else None

    def _use_lemmas(self, case: Case, instances: list[Instance], further: Closer) -> Closed | None:
        """Add lemmas, and draw the conclusion of each implication whose hypothesis can be shown."""
        case.done.add(_LEMMAS_USED)
        steps = len(case.steps)
        for instance in instances:
            self._rules.add_lemma(case, instance)
        quick = partial(self._close, effort=_QUICK, depth=0)
        for fact in case.disjunctions * 2:
            assert isinstance(fact.formula, Junction)
            if fact in case.disjunctions and len(fact.formula.parts) > 1:
                narrow(case, fact, quick, len(fact.formula.parts) - 1)
        return further(case) if len(case.steps) > steps else None
