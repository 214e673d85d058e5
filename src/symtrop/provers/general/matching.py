"""Choose the indices at which to use a fact that holds for all of them.

An inequality helps towards a contradiction only if its atoms cancel. So the atoms of the fact are
matched with atoms that stand on the other side of inequalities already known.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from symtrop.kernel.general.formulas import Atom, Below, Formula, Junction, Quantified
from symtrop.provers.general.weights import signs
from symtrop.terms import whole
from symtrop.terms.whole import Facts, Form

Wanted = Mapping[tuple[str, int], Mapping[Atom, int]]
"""By head and by the sign of its exponent, each atom in a known inequality, with its distance."""
Values = dict[str, Form]

_MOST_MISSES = 4
_MOST_TRIES = 400
_MOST_GUESSES = 30


class Pattern(NamedTuple):
    atom: Atom
    sign: int
    variables: frozenset[str]


def patterns(formula: Formula, facts: Facts, hidden: frozenset[str] = frozenset()) -> list[Pattern]:
    """The atoms in ``formula``, apart from those with an index that it binds."""
    if isinstance(formula, Below):
        found = []
        for atom, power in formula.exponents().items():
            forms = (*atom.indices, *(count for _, count in atom.counts))
            names = frozenset(x for form in forms for x in whole.variables(form) if x[0] == "#")
            if names.isdisjoint(hidden):
                found += [Pattern(atom, sign, names) for sign in signs(power, facts)]
        return found
    if isinstance(formula, Junction):
        return list(
            dict.fromkeys(x for part in formula.parts for x in patterns(part, facts, hidden))
        )
    if isinstance(formula, Quantified):
        return patterns(formula.body, facts.union(formula.guards), hidden.union(formula.indices))
    return []


def word_counts(formula: Formula) -> Iterator[Form]:
    """How many times a letter comes in each word, whatever variables that holds."""
    if isinstance(formula, Below):
        for atom, _ in formula.low.powers + formula.high.powers:
            yield from (count for _, count in atom.counts)
    elif isinstance(formula, Junction):
        yield from (count for part in formula.parts for count in word_counts(part))
    elif isinstance(formula, Quantified):
        yield from word_counts(formula.body)


def is_count(index: str) -> bool:
    return index.endswith(":k")


def unified(pattern: Atom, atom: Atom, values: Values) -> Values | None:
    """``values``, extended so that the pattern becomes ``atom``."""
    pairs = list(zip(pattern.indices, atom.indices, strict=True))
    if pattern.counts:
        counts = dict(atom.counts)
        pairs += [(count, counts.pop(letter, 0)) for letter, count in pattern.counts]
        if counts:
            return None
    values, postponed = dict(values), 0
    while pairs and postponed <= len(pairs):
        form, target = pairs.pop(0)
        form = whole.substituted(form, values)
        if isinstance(form, str) and form[0] == "#":
            values[form] = target
            continue
        unknown = [name for name in whole.variables(form) if name[0] == "#"]
        if not unknown and form != target:
            return None
        if len(unknown) == 1 and (factor := whole.parts(form)[(unknown[0],)]) in (1, -1):
            values[unknown[0]] = whole.minus(
                unknown[0], whole.times(factor, whole.minus(form, target))
            )
        elif unknown:
            pairs.append((form, target))
            postponed += 1
    return None if pairs else values


def matches(
    fact: Quantified,
    shapes: Sequence[Pattern],
    wanted: Wanted,
    spare: Sequence[Form],
    counts: Sequence[Form],
    reach: int,
) -> list[tuple[Form, ...]]:
    """Values for the indices of ``fact``. One that no atom settles is tried at each of ``spare``,
    or at each of ``counts`` if it counts factors.

    Matches that would plainly lie farther than ``reach`` are left out.
    """
    found: dict[tuple[Form, ...], None] = {}
    tries = 0

    def extend(values: Values, left: list[Pattern], misses: int) -> Iterator[Values]:
        nonlocal tries
        left = [shape for shape in left if not shape.variables <= values.keys()]
        tries += 1
        if not left or tries > _MOST_TRIES:
            yield values
            return
        shape = max(left, key=lambda x: len(x.variables & values.keys()))
        rest = [other for other in left if other is not shape]
        for atom, distance in wanted.get((shape.atom.head, -shape.sign), {}).items():
            if distance <= reach and (more := unified(shape.atom, atom, values)) is not None:
                yield from extend(more, rest, misses)
        if misses < min(reach, _MOST_MISSES):
            yield from extend(values, rest, misses + 1)

    for values in extend({}, list(shapes), 0):
        free = [index for index in fact.indices if index not in values]
        choices = [counts if counts and is_count(index) else spare for index in free]
        guesses = sum(1 for choice in choices if choice is spare)
        if 3 * guesses <= reach and prod(map(len, choices)) <= _MOST_GUESSES:
            for chosen in product(*choices):
                full = values | dict(zip(free, chosen, strict=True))
                found[tuple(full[index] for index in fact.indices)] = None
    return list(found)
