"""Is a term covered by a sum of terms, wherever some monomial bounds hold?

This is the one question behind minimal forms, equality and proofs. Three stages answer it: signs
of exponents rule out most of the sum; HiGHS proposes an answer for what is left when that is
large; and exact arithmetic decides.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count
from math import lcm
from typing import TYPE_CHECKING, NamedTuple

from symtrop import work
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant, Rational, sign_of_product
from symtrop.exact.integers import LOG_ERROR
from symtrop.exact.polynomial import Bound, Term
from symtrop.exact.semifield import Semifield
from symtrop.solvers.simplex import Column, Simplex

if TYPE_CHECKING:
    from symtrop.solvers.highs import Proposer
    from symtrop.solvers.nearby import Nearby

_SMALL = 60
"""Up to this many columns the exact simplex is quicker than a proposal and its check."""
_LONG, _FEW_VARIABLES = 500, 13
"""A sum of this many terms, in no more variables than this, is asked about piece by piece."""
_PAIRED = 400
"""Among this many columns, a search for a pair costs less than a proposal."""
_MANY_VARIABLES = 50
_MANY_EXPONENTS = 200
"""A variable with more exponents than this is left out of the first stage."""
_QUESTION_STEPS, _PROPOSAL_STEPS = 10, 250
"""The work of the first stage, and the least work of a proposal with its check."""
_DIGIT_ONE = ord("1")


class Cover(NamedTuple):
    """Positive weights, by position, on the terms of the sum and on the bounds.

    The weights on the terms add up to 1. The weighted product then has the exponents of the
    covered term and a coefficient at least as large. When ``terms`` is empty, the bounds
    contradict each other: their weighted product is a constant that breaks its own bound.
    """

    terms: dict[int, Fraction]
    bounds: dict[int, Fraction]


class _Entries(dict[tuple[str, int], tuple[int, int]]):
    """The variable and the scaled exponent for each factor of a monomial, worked out once."""

    def __init__(self, variable: dict[str, int], scale: int) -> None:
        self._variable, self._scale = variable, scale

    def __missing__(self, factor: tuple[str, int]) -> tuple[int, int]:
        self[factor] = self._variable[factor[0]], factor[1] * self._scale
        return self[factor]


class Envelope:
    """A sum of ``terms`` under ``bounds``, prepared for many questions.

    With ``consistent`` the caller vouches that some point meets the bounds. With ``ties`` a target
    counts as above the terms that it only equals, so a cover shows that it is strictly below.
    """

    def __init__(
        self,
        terms: Sequence[Term],
        bounds: Sequence[Bound] = (),
        consistent: bool = False,
        ties: bool = False,
    ) -> None:
        everything = [*terms, *(bound.term for bound in bounds)]
        work.spend(_QUESTION_STEPS + 2 * len(everything))
        names = sorted(polynomial.symbols(key for key, _ in everything))
        self._variable = {name: v for v, name in enumerate(names, start=1)}
        self._root = lcm(*(key[0] for key, _ in everything))
        self._scaled: dict[int, _Entries] = {}
        self._terms, self._ties = terms, ties
        self._count, self._consistent = len(terms), consistent
        self._term_bits = (1 << len(terms)) - 1
        self._columns = [Column(((0, -1), *self._entries(t)), t[1], not ties) for t in terms]
        self._columns += [Column(self._entries(t), t[1], strict) for t, strict in bounds]
        users: dict[tuple[int, int], list[int]] = defaultdict(list)
        for j, column in enumerate(self._columns):
            for pair in column.entries:
                users[pair].append(j)
        self._uses: list[dict[int, int]] = [{} for _ in range(len(names) + 1)]
        """For each variable and each of its exponents, the bit set of the columns that have it."""
        variety = Counter(v for v, _ in users)
        self._varied = {v for v, exponents in variety.items() if exponents > _MANY_EXPONENTS}
        self._all_bits = (1 << len(self._columns)) - 1
        for (v, entry), positions in users.items():
            if v not in self._varied:
                self._uses[v][entry] = _bits(positions)
        self._sides: dict[tuple[int, Rational], tuple[int, int]] = {}
        self._proposer: Proposer | None = None

    def cover(self, target: Term, without: int = 0) -> Cover | None:
        """Weights that cover ``target``, or None if somewhere it is above every term.

        The terms whose positions are in the bit set ``without`` take no part.
        """
        if any(name not in self._variable for name, _ in target[0][1]):
            if self._consistent:
                return None
            target, without = (monomial.ONE, target[1]), self._term_bits
        scale = lcm(self._root, target[0][0]) // self._root
        entries = self._entries(target, scale)
        return self._cover_on(self._face(entries, scale, without), target, entries, scale, without)

    def _cover_on(
        self,
        alive: int,
        target: Term,
        entries: tuple[tuple[int, int], ...],
        scale: int,
        without: int,
    ) -> Cover | None:
        """The second and third stages, for the columns that the first has left ``alive``."""
        if not alive or (self._consistent and not alive & self._term_bits):
            return None
        above = Column(((0, scale), *((v, -e) for v, e in entries)), target[1] ** -scale, False)
        if alive.bit_count() <= _SMALL:
            work.spend(2 * _QUESTION_STEPS + alive.bit_count() * min(len(self._uses), 8))
            return self._solve(_positions(alive), above)
        work.spend(_PROPOSAL_STEPS + min(alive.bit_count(), _LONG) // 2 + 4 * len(self._uses))
        support: list[int] = []
        for support, point in self._proposals(target, scale, without):
            if point and self._beats(above, alive, point):
                return None
            if found := self._solve(support, above):
                return found
        chosen, proposed = _positions(alive), set(support)
        return self._solve(chosen, above, [i for i, j in enumerate(chosen) if j in proposed])

    def covers_own(self, position: int, without: int) -> bool:
        """Is the term at ``position`` covered by those outside ``without``, which must hold it?

        In an expanded product most covered terms are the mean of two others, and need no simplex.
        """
        target = self._terms[position]
        entries = self._columns[position].entries[1:]
        alive = self._face(entries, 1, without)
        if alive and alive.bit_count() <= _PAIRED and self._is_mean(position, alive):
            return True
        return self._cover_on(alive, target, entries, 1, without) is not None

    def _is_mean(self, position: int, alive: int) -> bool:
        """Do two terms of ``alive`` have a product that is at least the square of this one?"""
        if len(self._uses) > _MANY_VARIABLES:
            return False
        packed, terms = self._packed, self._terms
        others = {packed[j]: j for j in _positions(alive & self._term_bits)}
        twice = 2 * packed[position]
        for exponents, j in others.items():
            if (k := others.get(twice - exponents)) is not None:
                ratio = [(terms[j][1], 1), (terms[k][1], 1), (terms[position][1], -2)]
                if sign_of_product(ratio) >= (1 if self._ties else 0):
                    return True
        return False

    @cached_property
    def _packed(self) -> list[int]:
        """The exponents of each term as one integer, with room to add two without a carry."""
        rows = [column.entries for column in self._columns[: self._count]]
        width = max(abs(entry) for _, entry in set().union(*rows)).bit_length() + 3
        return [sum([entry << width * v for v, entry in row]) for row in rows]

    @cached_property
    def _sides_of_zero(self) -> list[tuple[int, int]]:
        return [self._split(v, 0) for v in range(1, len(self._uses))]

    def _entries(self, term: Term, scale: int = 1) -> tuple[tuple[int, int], ...]:
        """The variables and exponents of ``term``, made whole by the common root and ``scale``."""
        root, powers = term[0]
        factor = self._root * scale // root
        if factor not in self._scaled:
            self._scaled[factor] = _Entries(self._variable, factor)
        return tuple(map(self._scaled[factor].__getitem__, powers))

    def _split(self, v: int, level: Rational) -> tuple[int, int]:
        """The bit sets of the columns that pull variable ``v`` above and below ``level``.

        A term pulls toward its own exponent, which is 0 where it lacks the variable. A bound is
        multiplied in and not averaged, so it pulls by the sign of its exponent at any level.
        """
        if v in self._varied:
            return self._all_bits, self._all_bits
        if (v, level) not in self._sides:
            up = down = 0
            absent = self._term_bits
            for entry, columns in self._uses[v].items():
                absent &= ~columns
                terms, bounds = columns & self._term_bits, columns & ~self._term_bits
                if entry > level:
                    up |= terms
                elif entry < level:
                    down |= terms
                if entry > 0:
                    up |= bounds
                else:
                    down |= bounds
            if level < 0:
                up |= absent
            elif level > 0:
                down |= absent
            self._sides[v, level] = up, down
        return self._sides[v, level]

    def _face(self, entries: tuple[tuple[int, int], ...], scale: int, without: int) -> int:
        """The bit set of the columns that can have any weight in a cover of the target.

        A cover averages terms to the exponents of the target. So if some terms have a greater
        exponent of a variable than the target and none has a lesser one, those terms cannot take
        part: nothing would pull the average back. ``a b`` needs both ``a^2`` and ``b^2``, and can
        never use ``a c``. Dropping them may leave another variable pulled to one side only, so this
        repeats until every variable is pulled both ways or not at all.

        Bit j stands for column j, so one ``&`` tests a variable against all columns at once.
        """
        work.spend(_QUESTION_STEPS)
        alive = self._all_bits ^ without
        own = {v: self._split(v, e if scale == 1 else Fraction(e, scale)) for v, e in entries}
        if len(self._uses) > _MANY_VARIABLES and not self._narrowed(alive, list(own.values())):
            return 0  # The target's own variables were enough, and the others are many.
        sides = list(self._sides_of_zero)
        for v, split in own.items():
            sides[v - 1] = split
        return self._narrowed(alive, sides)

    @staticmethod
    def _narrowed(alive: int, sides: list[tuple[int, int]]) -> int:
        while alive:
            both = []
            for up, down in sides:
                higher, lower = up & alive, down & alive
                if higher and lower:
                    both.append((up, down))
                else:
                    alive ^= higher or lower
            if len(both) == len(sides):
                break
            sides = both
        return alive

    def _proposals(
        self, target: Term, scale: int, without: int
    ) -> Iterator[tuple[list[int], list[int]]]:
        """From HiGHS: the columns of a likely cover, and a point where the target may win.

        In a long sum the terms near the target are asked first, and all only if that fails.
        """
        exponents: dict[int, Rational] = {0: -1}
        for v, entry in self._entries(target, scale):
            exponents[v] = entry if scale == 1 else Fraction(entry, scale)
        if self._nearby is not None:
            support, point = self._nearby.propose(exponents, target[1].log, without)
            yield [j for j in support if not without >> j & 1], point
        if self._proposer is None:
            from symtrop.solvers.highs import Proposer

            self._proposer = Proposer(self._columns, len(self._uses))
        support, point = self._proposer.propose(exponents, without)
        yield [j for j in support if not without >> j & 1], point

    @cached_property
    def _nearby(self) -> Nearby | None:
        if self._count < _LONG or len(self._uses) > _FEW_VARIABLES:
            return None
        from symtrop.solvers import nearby

        if not nearby.fits(self._columns):
            return None
        return nearby.Nearby(self._columns, len(self._uses), self._count)

    def _beats(self, above: Column, alive: int, point: list[int]) -> bool:
        """Do integer enclosures prove that the target wins at ``point``?"""
        (_, scale), *entries = above.entries
        level = -_ceiling(above.coefficient) - sum([point[v] * e for v, e in entries])
        point = [level // scale, *point[1:]]
        if self._nearby is None:
            rivals = _positions(alive)
        else:
            rivals = [j for j in self._nearby.contenders(point) if alive >> j & 1]
        for j in rivals:
            exponents, coefficient, strict = self._columns[j]
            total = _ceiling(coefficient) + (1 if strict else 0)
            for v, entry in exponents:
                total += point[v] * entry
            if total > 0:
                return False
        return True

    def _solve(self, chosen: list[int], above: Column, hint: Sequence[int] = ()) -> Cover | None:
        """The exact answer from the ``chosen`` columns alone.

        The system says that the target is above every term and that the bounds hold. Weights that
        refute it, divided by the weight of the target, are a cover.
        """
        columns = [self._columns[j] for j in chosen]
        weights = Simplex([*columns, above]).refute([*hint, len(chosen)] if hint else ())
        if weights is None:
            return None
        total = weights.pop(len(chosen), 0) * above.entries[0][1] or 1
        found = Cover({}, {})
        for position, weight in weights.items():
            if (j := chosen[position]) < self._count:
                found.terms[j] = Fraction(weight, total)
            else:
                found.bounds[j - self._count] = Fraction(weight, total)
        return found


def contradiction(bounds: Sequence[Bound]) -> dict[int, Fraction] | None:
    """Weights by position that show ``bounds`` to be contradictory, or None if they are not."""
    if not bounds:
        return None
    found = Envelope((), bounds).cover((monomial.ONE, bounds[0].term[1]))
    return None if found is None else found.bounds


def find_point(bounds: Sequence[Bound], semifield: Semifield) -> dict[str, Constant] | None:
    """Exact values of the symbols that meet every bound, or None if there are none.

    The simplex gives a vertex of the region and a direction that leads off the strict bounds. The
    step along it is halved until the point meets them all.
    """
    names = sorted(polynomial.symbols(bound.term[0] for bound in bounds))
    variable = {name: v for v, name in enumerate(names)}
    simplex = Simplex(
        [
            Column(tuple((variable[name], power) for name, power in powers), value**root, strict)
            for ((root, powers), value), strict in bounds
        ]
    )
    if simplex.refute() is not None:
        return None
    vertex = simplex.vertex(semifield.unit)
    steps = (semifield.step((1 << doublings) - 1) for doublings in count())
    points = ({names[v]: base * step**e for v, (base, e) in vertex.items()} for step in steps)
    return next(point for point in points if all(bound.holds_at(point) for bound in bounds))


def _ceiling(constant: Constant) -> int:
    return 0 if constant.is_one else constant.log + LOG_ERROR


def _bits(positions: list[int]) -> int:
    """The bit set of rising ``positions``."""
    if len(positions) < 8:
        return sum(1 << j for j in positions)
    text = bytearray(b"0" * (positions[-1] + 1))
    for j in positions:
        text[j] = _DIGIT_ONE
    return int(text[::-1], 2)


def _positions(bits: int) -> list[int]:
    """The members of a bit set, rising. Searching its text is quicker than shifting it."""
    lowest_first = bin(bits)[:1:-1]
    found, position = [], -1
    while (position := lowest_first.find("1", position + 1)) >= 0:
        found.append(position)
    return found
