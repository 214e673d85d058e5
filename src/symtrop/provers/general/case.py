"""What is known in one case of a search, and what each piece of it rests on.

A proof keeps only the steps that its contradiction needs. So a search may derive many facts that
lead nowhere, and a split that turns out not to matter is dropped.
"""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import count
from typing import Any, NamedTuple

from symtrop import work
from symtrop.errors import LimitError
from symtrop.exact.constant import Constant
from symtrop.exact.semifield import Semifield
from symtrop.kernel.general import formulas
from symtrop.kernel.general.branches import Branch, instance
from symtrop.kernel.general.formulas import Atom, Below, Formula, Junction, Natural, Quantified
from symtrop.provers.general import matching, weights
from symtrop.terms import whole
from symtrop.terms.whole import Facts, Form

_FAR = 10


@dataclass(eq=False)
class Step:
    """A step as a certificate holds it. With no ``data`` it stands for the entry into a case."""

    data: list[Any]
    needs: frozenset[Step] = frozenset()


Needs = frozenset[Step]


class Closed(NamedTuple):
    """A proof, and the steps outside it that it rests on."""

    steps: list[list[Any]]
    needs: Needs


@dataclass(frozen=True, eq=False)
class Fact:
    """``distance`` grows with each atom that had to be brought in on the way from the goal.

    The cases of a fact that ``is_goal`` must all be closed, so it is split at once. One that
    ``is_background`` comes from a rule or a lemma, and is split only late.
    """

    name: str
    formula: Formula
    needs: Needs = frozenset()
    distance: int = 0
    is_goal: bool = False
    is_background: bool = False


class Inequality(NamedTuple):
    fact: Fact
    exponents: weights.Exponents
    sides: tuple[tuple[Atom, int], ...]
    """Each atom that is no numeral, with each sign that its exponent may have."""


class Spent(LimitError):
    """The search has taken all the steps that it may."""


class Abandoned(Exception):
    """A plan has taken all the steps that it may, though the search has not."""


class Search:
    """What all the cases of one search share. ``budget`` counts facts, so it is deterministic."""

    def __init__(self, root: Branch, budget: int) -> None:
        self.root, self.translator, self.budget = root, root.translator, budget
        self.semifield = Semifield.of(root.goal.field.name)
        counts = (x for fact in root.facts.values() for x in matching.word_counts(fact))
        self.counts = list(dict.fromkeys(counts))
        """The exponents in the goal that are not numbers."""
        self._floor = 0
        self._names = count(1)
        self._values: dict[str, Constant | None] = {"": None}

    def new_name(self) -> str:
        return str(next(self._names))

    def spend(self, amount: int = 1) -> None:
        work.checkpoint()
        self.budget -= amount
        if self.budget < 0:
            raise Spent("no proof was found within the number of steps allowed")
        if self.budget < self._floor:
            raise Abandoned

    @contextmanager
    def allowing(self, amount: int) -> Iterator[None]:
        """Give up what is done within, once it has spent ``amount``."""
        self._floor = self.budget - amount
        with suppress(Abandoned):
            yield
        self._floor = 0

    def value_of(self, atom: Atom) -> Constant | None:
        if atom.head not in self._values:
            term = self.translator.terms[atom.head].meant
            is_numeral = term.operator == "numeral"
            self._values[atom.head] = self.semifield.constant(term.datum) if is_numeral else None
        return self._values[atom.head]


def written(form: Form) -> Any:
    """A form as a certificate holds it."""
    if isinstance(form, frozenset):
        return [[coefficient, *names] for names, coefficient in sorted(form)]
    return form


class Case:
    """Facts by their kind. ``steps`` are those taken since this case was entered."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.steps: list[Step] = []
        self.numbers: dict[Form, Needs] = dict.fromkeys(search.translator.facts, frozenset())
        self.facts: Facts = search.translator.facts
        self.origins: dict[str, Step] = {}
        self.vectors = {name: (shape, Step([])) for name, shape in search.root.vectors.items()}
        self.inequalities: dict[object, Inequality] = {}
        self.universals: list[Fact] = []
        self.disjunctions: list[Fact] = []
        self.wanted: dict[tuple[str, int], dict[Atom, int]] = {}
        self.aims: dict[tuple[Atom, int], None] = {}
        """The atoms, with their signs, that come straight from the goal."""
        self.mentions: dict[Atom, int] = {}
        self.done: set[tuple[Any, ...]] = set()
        """What has been used or tried already."""
        self._unchecked: set[object] = set()
        self._numbers_changed = False

    def fork(self) -> Case:
        other = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, list | dict | set):
                setattr(other, name, value.copy())
        other.wanted = {key: dict(atoms) for key, atoms in self.wanted.items()}
        other.steps = []
        return other

    def step(self, data: list[Any], needs: Iterable[Step] = ()) -> Needs:
        self.steps.append(Step(data, frozenset(needs)))
        return frozenset(self.steps[-1:])

    def finish(self, closed: Closed) -> Closed:
        """The proof of this case: those of its steps that ``closed`` needs, and then ``closed``."""
        needs, kept = set(closed.needs), []
        for step in reversed(self.steps):
            if step in needs:
                needs |= step.needs
                kept.append(step.data)
        return Closed(kept[::-1] + closed.steps, frozenset(needs.difference(self.steps)))

    def reasons(self, forms: Iterable[Form]) -> Needs | None:
        """What shows each of ``forms`` to be at least 0, or None if one may not be."""
        needs: set[Step] = set()
        for form in forms:
            if form in self.numbers:
                needs |= self.numbers[form]
            elif not (isinstance(form, int) and form >= 0):
                core = whole.conflict(self.facts | {whole.opposite(form)})
                if core is None:
                    return None
                needs.update(step for fact in core for step in self.numbers.get(fact, ()))
        return frozenset(needs)

    def namings(self, forms: Iterable[Form]) -> Needs:
        names = (name for form in forms for name in whole.variables(form))
        return frozenset(self.origins[name] for name in names if name in self.origins)

    def add(self, fact: Fact) -> None:
        formula = fact.formula
        self.search.spend()
        if isinstance(formula, Below):
            self._add_inequality(fact, formula)
        elif isinstance(formula, Natural):
            self._add_numbers([formula.form], fact.needs)
            self._numbers_changed = True
        elif isinstance(formula, Junction) and formula.is_all:
            for part in parts_of(fact):
                self.add(part)
        elif isinstance(formula, Junction):
            self.disjunctions.append(fact)
        elif formula.is_all:
            self.universals.append(fact)
            if fact.is_goal:
                shapes = matching.patterns(formula, self.facts)
                self._want(
                    fact, [(x.atom, x.sign) for x in shapes if not self.search.value_of(x.atom)]
                )
        else:
            self._name(fact, formula)

    def _add_numbers(self, forms: Iterable[Form], needs: Needs) -> None:
        for form in forms:
            self.numbers.setdefault(form, needs)
        self.facts = frozenset(self.numbers)

    def _name(self, fact: Fact, formula: Quantified) -> None:
        name = self.search.new_name()
        variables = [f"@{self.search.new_name()}" for _ in formula.indices]
        needs = self.step(["name", name, fact.name, variables], fact.needs)
        self.origins |= dict.fromkeys(variables, self.steps[-1])
        guards, body = instance(formula, list(variables))
        self._add_numbers(guards, needs)
        # The ranges of new rows and columns say nothing of the other numbers.
        ranges = {end for variable in variables for end in self._range_of(variable)}
        self._numbers_changed |= not ranges.issuperset(guards)
        self.add(replace(fact, name=name, formula=body, needs=needs))

    def _range_of(self, variable: str) -> Iterator[Form]:
        yield whole.minus(variable, 1)
        goal = self.search.root.goal
        yield from (whole.minus(size, variable) for size in goal.sizes | goal.open_sizes)

    def _add_inequality(self, fact: Fact, formula: Below) -> None:
        exponents = formula.exponents()
        key = frozenset(exponents.items()), formula.strict
        if key in self.inequalities or not (exponents or formula.strict):
            return
        sides = tuple(
            (atom, sign)
            for atom, power in exponents.items()
            if not self.search.value_of(atom)
            for sign in weights.signs(power, self.facts)
        )
        self.inequalities[key] = Inequality(fact, exponents, sides)
        self._unchecked.add(key)
        for atom in exponents:
            self.mentions[atom] = self.mentions.get(atom, 0) + 1
        self._want(fact, sides)

    def _want(self, fact: Fact, sides: Iterable[tuple[Atom, int]]) -> None:
        for atom, sign in sides:
            if fact.is_goal:
                self.aims[atom, sign] = None
            # An atom that this inequality was brought in to cancel is no new lead.
            is_answer = fact.distance > 0 and self.distance(atom, -sign) is not None
            distance = fact.distance + 2 if is_answer else fact.distance
            atoms = self.wanted.setdefault((atom.head, sign), {})
            atoms[atom] = min(distance, atoms.get(atom, distance))

    def set_aside(self) -> None:
        """Make way for another goal: the entries that led here are no longer leads."""
        self.aims = {}
        self.universals = [replace(fact, is_goal=False) for fact in self.universals]
        self.disjunctions = [
            replace(fact, is_goal=False, distance=_FAR) if fact.is_goal else fact
            for fact in self.disjunctions
        ]
        for atoms in self.wanted.values():
            for atom in atoms:
                if whole.variables(reduce(whole.plus, atom.indices)):
                    atoms[atom] += _FAR

    def distance(self, atom: Atom, sign: int) -> int | None:
        """How far from the goal ``atom`` stands with an exponent of this sign, if it does."""
        return self.wanted.get((atom.head, sign), {}).get(atom)

    def contradiction(self) -> Closed | None:
        """A contradiction among the whole numbers or the inequalities, as they stand."""
        while self._numbers_changed:
            self._numbers_changed = False
            if core := whole.conflict(self.facts):
                needs = frozenset(step for form in core for step in self.numbers[form])
                return Closed([["impossible"]], needs)
            self._put_equal()
            self._unchecked.update(self.inequalities)
        rows = self._cancellable()
        is_new, self._unchecked = not self._unchecked.isdisjoint(rows), set()
        return self._weigh(list(rows.values())) if is_new else None

    def _cancellable(self) -> dict[object, Inequality]:
        """The inequalities that are left once none has an atom that no other can cancel."""
        rows = self.inequalities
        while not self._unchecked.isdisjoint(rows):
            sides = {side for row in rows.values() for side in row.sides}
            kept = {k: x for k, x in rows.items() if all((a, -s) in sides for a, s in x.sides)}
            if len(kept) == len(rows):
                break
            rows = kept
        return rows

    def _weigh(self, rows: list[Inequality]) -> Closed | None:
        search = self.search
        offered = [(row.exponents, row.fact.formula.strict) for row in rows]  # type: ignore[union-attr]
        found = weights.find(
            offered, self.facts, search.value_of, search.semifield.unit, search.spend
        )
        if found is None:
            return None
        listed, needs = [], set[Step]()
        for position, number, forms in found:
            fact = rows[position].fact
            listed.append([fact.name, [number, *map(written, forms)]])
            needs |= fact.needs | self.namings(forms)
            for form in forms:
                positive = self.reasons([whole.minus(form, 1)])
                needs |= (self.reasons([form]) or set()) if positive is None else positive
        return Closed([["weights", listed]], frozenset(needs))

    def _put_equal(self) -> None:
        """Where the facts force a named index to equal some form, put that form in its place."""
        for form in sorted(self.numbers, key=lambda form: repr(written(form))):
            coefficients = whole.parts(form)
            names = [x for x in reversed(self.origins) if coefficients.get((x,)) in (1, -1)]
            if names and (needs := self.reasons([form, whole.minus(0, form)])) is not None:
                value = whole.minus(names[0], whole.times(coefficients[(names[0],)], form))
                needs |= self.namings([form])
                self._put({names[0]: value}, self.step(["put", names[0], written(value)], needs))
                return

    def _put(self, values: dict[str, Form], needs: Needs) -> None:
        numbers, self.numbers = self.numbers, {}
        for form, reasons in numbers.items():
            changed = whole.substituted(form, values)
            self._add_numbers([changed], reasons if changed == form else reasons | needs)
        self.origins = {name: step for name, step in self.origins.items() if name not in values}
        facts = [
            *(x.fact for x in self.inequalities.values()),
            *self.universals,
            *self.disjunctions,
        ]
        self.inequalities, self.universals, self.disjunctions = {}, [], []
        self.wanted, self.aims = {}, {}
        for fact in facts:
            formula = formulas.substituted(fact.formula, values)
            is_same = formula == fact.formula
            self.add(fact if is_same else replace(fact, formula=formula, needs=fact.needs | needs))
        self._numbers_changed = True


def parts_of(fact: Fact) -> Iterator[Fact]:
    """The parts of a conjunction, under the names that the kernel gives them."""
    if not (isinstance(fact.formula, Junction) and fact.formula.is_all):
        yield fact
        return
    for number, part in enumerate(fact.formula.parts, start=1):
        yield from parts_of(replace(fact, name=f"{fact.name}.{number}", formula=part))
