"""Choose instances of the claims proved so far, by matching their terms with those of the goal.

A lemma is read as rules, each from some relations to others. ``chain`` works backwards from what
the goal concludes to what it supposes, as one would cite lemmas by hand.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from symtrop import work
from symtrop.terms.goals import Goal
from symtrop.terms.instances import replaceable, replaced
from symtrop.terms.spelling import spell
from symtrop.terms.term import SCALAR, Term, free_indices

Values = dict[Term, Term]
_MOST_LEMMAS, _MOST_AS_STATED, _MOST_INSTANCES = 30, 12, 8
_LONGEST_CHAIN, _MOST_TRIES = 5, 300
_SIGNS = {"<=": "<=", "<": "<", "=": "=", ">=": "<=", ">": "<", "!=": "!="}
_CLOSED_FORMS = ("rho", "Tr", "star", "plus", "tr")


class Instance(NamedTuple):
    """``way`` picks one direction of an equivalence. ``texts`` are the values of its symbols."""

    title: str
    texts: tuple[tuple[str, str], ...] = ()
    way: int | None = None
    has_premises: bool = False


class _Rule(NamedTuple):
    title: str
    way: int | None
    free: frozenset[Term]
    premises: list[Term]
    conclusions: list[Term]


@lru_cache(maxsize=8192)
def _meaning(term: Term) -> Term:
    """``stripped``, remembered, since the same terms are compared again and again."""
    return term.meant.map_children(_meaning)


def _links(statement: Term) -> list[Term]:
    """The parts of a conjunction, with each relation as links that point one way."""
    term = statement.meant
    if term.operator == "and":
        return [link for part in term.children for link in _links(part)]
    if term.operator != "relation":
        return [term]
    links = []
    for sides, sign in zip(pairwise(term.children), term.datum, strict=True):
        ordered = sides[::-1] if sign[0] == ">" else sides
        for pair in (ordered, ordered[::-1]) if sign == "=" else (ordered,):
            links.append(
                Term("relation", pair, ("<=" if sign == "=" else _SIGNS[sign],), term.shape)
            )
    return links


def _directions(statement: Term) -> list[tuple[list[Term], list[Term]]]:
    """What each direction of a statement supposes, and what it concludes."""
    term = statement.meant
    if term.operator not in ("implies", "iff") or len(term.children) != 2:
        return [([], _links(term))]
    first, second = map(_links, term.children)
    return [(first, second), (second, first)] if term.operator == "iff" else [(first, second)]


def _matches(pattern: Term, term: Term, free: frozenset[Term], values: Values) -> Iterator[Values]:
    """Each way to extend ``values``, for the symbols in ``free``, so that the two terms agree."""
    work.checkpoint()
    meant, other = pattern.meant, term.meant
    if meant in free:
        if meant in values:
            if _meaning(values[meant]) == _meaning(term):
                yield values
        elif term.shape == meant.shape and not free_indices(term):
            yield values | {meant: term.bare}
    elif (
        meant.operator == other.operator == "product" and "/" not in meant.datum + other.datum
    ) or _outline(meant) == _outline(other):
        yield from _runs(meant.children, other.children, free, values)


def _outline(term: Term) -> object:
    return term.operator, term.datum, term.shape, len(term.children)


def _runs(
    patterns: Sequence[Term], terms: Sequence[Term], free: frozenset[Term], values: Values
) -> Iterator[Values]:
    """Where there are more factors than patterns, a symbol may stand for several of them."""
    if not patterns or not terms:
        if not patterns and not terms:
            yield values
        return
    spare = len(terms) - len(patterns) if patterns[0].meant in free else 0
    for length in range(1, spare + 2):
        first = terms[0] if length == 1 else _product(terms[:length])
        for more in _matches(patterns[0], first, free, values):
            yield from _runs(patterns[1:], terms[length:], free, more)


def _product(factors: Sequence[Term]) -> Term:
    """Its shape is a guess, which the kernel does not rely on."""
    wide = [x.known_shape for x in factors if x.shape != SCALAR] or [SCALAR]
    shape = wide[0]._replace(columns=wide[-1].columns)
    return Term("product", tuple(factors), ("*",) * (len(factors) - 1), shape)


class Lemmas:
    """``titles`` are the lemmas that may be used, from the latest back."""

    def __init__(self, lemmas: Mapping[str, Goal], titles: Sequence[str], goal: Goal) -> None:
        self._goal, self._tries = goal, 0
        self._rules: list[_Rule] = []
        self._lemmas = {title: lemmas[title] for title in titles[:_MOST_LEMMAS]}
        for title, lemma in self._lemmas.items():
            assert lemma.claim is not None
            free = replaceable(lemma)
            directions = _directions(lemma.claim)
            for way, (premises, conclusions) in enumerate(directions):
                number = way if len(directions) > 1 else None
                self._rules.append(_Rule(title, number, free, premises, conclusions))

    def chains(self, claim: Term, may_gap: bool) -> list[list[Instance]]:
        """For each direction of the claim, the instances that lead to some of its conclusions."""
        assumed = [link for term in self._goal.assumptions for link in _links(term)]
        found = []
        parts = claim.meant.children if claim.meant.operator == "and" else (claim,)
        for premises, conclusions in (way for part in parts for way in _directions(part)):
            self._tries = 0
            chains = (self._chain(x, assumed + premises, (), may_gap) for x in conclusions)
            found.append(list(dict.fromkeys(x for chain in chains for x in chain or ())))
        return [chain for chain in found if chain]

    def _chain(
        self, wanted: Term, known: list[Term], above: tuple[Term, ...], may_gap: bool = False
    ) -> list[Instance] | None:
        """The instances, in the order of their use. A gap leaves a premise to the search."""
        key = _meaning(wanted)
        is_trivial = key.datum == ("<=",) and key.children[0] == key.children[1]
        if is_trivial or key in map(_meaning, known):
            return []
        if key in above or len(above) == _LONGEST_CHAIN:
            return None
        with_gap = None
        for rule, values in self._concluding(wanted, known):
            premises = (replaced(premise, values) for premise in rule.premises)
            chains = [self._chain(premise, known, (*above, key)) for premise in premises]
            steps = [x for chain in chains for x in chain or ()] + [_instance(rule, values)]
            if None not in chains:
                return steps
            with_gap = with_gap or steps
        return with_gap if may_gap else None

    def _concluding(self, wanted: Term, known: list[Term]) -> Iterator[tuple[_Rule, Values]]:
        """A symbol that the conclusion leaves open may take its value from what is known."""
        for rule in self._rules:
            for conclusion in rule.conclusions:
                if self._tries > _MOST_TRIES:
                    return
                for values in _matches(conclusion, wanted, rule.free, {}):
                    self._tries += 1
                    for premise in rule.premises:
                        ways = (
                            x for fact in known for x in _matches(premise, fact, rule.free, values)
                        )
                        values = next(ways, values)
                    yield rule, values

    def as_stated(self) -> list[Instance]:
        """The latest lemmas that speak of no symbol that the goal lacks."""
        symbols = set(self._goal.symbols)
        titles = [x for x, lemma in self._lemmas.items() if symbols.issuperset(lemma.symbols)]
        return [Instance(title) for title in titles[:_MOST_AS_STATED]]

    def related(self, claim: Term) -> list[Instance]:
        """Instances whose conclusion has a power, star, radius or trace that the claim has too."""
        own = [x for x in claim.subterms() if _is_closed_form(x)]
        found: dict[Instance, None] = {}
        for rule in self._rules:
            parts = (x for link in rule.conclusions for x in link.subterms())
            for pattern in filter(_is_closed_form, parts):
                for values in (x for term in own for x in _matches(pattern, term, rule.free, {})):
                    instance = _instance(rule._replace(way=None), values)
                    if set(self._goal.symbols) >= rule.free - values.keys():
                        found[instance] = None
        return sorted(found, key=lambda instance: len(instance.texts))[:_MOST_INSTANCES]


def _is_closed_form(term: Term) -> bool:
    return term.operator in _CLOSED_FORMS or (term.operator == "power" and term.known_shape.is_wide)


def _instance(rule: _Rule, values: Values) -> Instance:
    changed = {x.datum.name: spell(value) for x, value in values.items() if value != x}
    return Instance(rule.title, tuple(sorted(changed.items())), rule.way, bool(rule.premises))
