"""Words: products of matrices with a scalar coefficient, at no size in particular."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from symtrop import limits
from symtrop.optimise.theorem import writing
from symtrop.optimise.theorem.writing import ONE, marked, raised, times
from symtrop.terms.term import Extent, Term

Cost = tuple[tuple[int, Fraction], ...]
"""A product of errors: the position of each, with its positive power."""


class Loop(NamedTuple):
    """A square matrix of the given ``size``: a sum of words, each with a cost of its own."""

    size: Extent
    words: tuple[Word, ...]


@dataclass(frozen=True)
class Letter:
    """A factor that is not looked into.

    A regular letter has no zero row or column. ``unknown`` names the unknown that it is, whose
    entries are inverted if ``is_inverted``. ``parts`` are the summands of a sum in brackets.
    With a ``loop``, it is the star of that loop, which is still to be expanded.
    """

    term: Term
    rows: Extent = 1
    columns: Extent = 1
    is_regular: bool = field(default=True, compare=False)
    unknown: str | None = None
    is_inverted: bool = False
    parts: tuple[Word, ...] = field(default=(), compare=False)
    loop: Loop | None = None

    @property
    def transposed(self) -> Letter:
        if (self.rows, self.columns) == (1, 1):
            return self
        term = marked("transpose", self.term)
        return replace(self, term=term, rows=self.columns, columns=self.rows, parts=())


Scalar = tuple[Letter, ...]
"""A scalar letter, or a row times matrices times a column."""


@dataclass(frozen=True)
class Word:
    """Powers of ``scalars`` times ``letters``, divided by the errors in ``cost``.

    With no letters it is a scalar, or that multiple of the identity matrix.
    """

    letters: tuple[Letter, ...] = ()
    scalars: tuple[tuple[Scalar, Fraction], ...] = ()
    cost: Cost = ()

    @classmethod
    def of(cls, *letters: Letter) -> Word:
        """The product of ``letters``, with each stretch from a row to a column as a scalar."""
        kept: list[Letter] = []
        scalars = []
        for letter in letters:
            kept.append(letter)
            starts = [k for k, x in enumerate(kept) if x.rows == 1]
            if letter.columns == 1 and starts:
                scalars.append((tuple(kept[starts[-1] :]), Fraction(1)))
                del kept[starts[-1] :]
        return cls(tuple(kept), _gathered(scalars))

    def __mul__(self, other: Word) -> Word:
        joined = Word.of(*self.letters, *other.letters)
        scalars = _gathered([*self.scalars, *joined.scalars, *other.scalars])
        powers = dict(self.cost)
        for error, power in other.cost:
            powers[error] = powers.get(error, Fraction(0)) + power
        return Word(joined.letters, scalars, tuple(sorted(powers.items())))

    def __pow__(self, power: Fraction) -> Word:
        """A power of the coefficient."""
        return replace(self, scalars=_gathered((x, own * power) for x, own in self.scalars))

    @property
    def free(self) -> Word:
        return replace(self, cost=())

    @property
    def coefficient(self) -> Word:
        return replace(self, letters=())

    @property
    def every_letter(self) -> list[Letter]:
        return [*(letter for scalar, _ in self.scalars for letter in scalar), *self.letters]

    @property
    def is_regular(self) -> bool:
        return all(letter.is_regular for letter in self.every_letter)

    @property
    def halves(self) -> tuple[Word, Word] | None:
        """A column and a row whose product this is, if it has rank one as it is written."""
        for k, letter in enumerate(self.letters[:-1], start=1):
            if letter.columns == 1:
                return replace(self, letters=self.letters[:k]), Word(self.letters[k:])
        return None

    def covers(self, other: Word) -> bool:
        """Is ``other`` this word without some of its stars? A star is at least the identity."""
        if self.cost != other.cost or len(self.scalars) != len(other.scalars):
            return False
        if not _without_stars(self.letters, other.letters):
            return False
        pairs = zip(self.scalars, other.scalars, strict=True)
        return set(self.scalars) == set(other.scalars) or all(
            power == own > 0 and _without_stars(large, small)
            for (large, power), (small, own) in pairs
        )

    def term(self, errors: Sequence[str] = (), unit: Term = ONE) -> Term:
        """``errors`` names the errors. ``unit`` is written where there is no letter."""
        return self.term_with([raised(writing.name(errors[k]), -x) for k, x in self.cost], unit)

    def term_with(self, factors: Sequence[Term], unit: Term = ONE) -> Term:
        """The word without its cost: numerals, then ``factors``, the other scalars, the letters."""
        numerals, scalars = [], []
        for scalar, power in sorted(self.scalars, key=lambda pair: len(pair[0]) > 1):
            if scalar[0].term.operator == "numeral":
                numerals.append(raised(scalar[0].term, power))
            else:
                scalars.append((times(*(letter.term for letter in scalar)), power))
        matrices = [letter.term for letter in self.letters] or [unit]
        powers = {power for _, power in scalars}
        if matrices == [ONE] and len(scalars) == 1 and powers == {1}:
            middle = [*writing.factors_of(scalars[0][0])]
        elif len(powers) == 1 and powers != {1}:
            middle = [raised(times(*(term for term, _ in scalars)), powers.pop())]
        else:
            middle = [raised(term, power) for term, power in scalars]
        return times(*numerals, *factors, *middle, *matrices)


def _gathered(
    scalars: Iterable[tuple[Scalar, Fraction]],
) -> tuple[tuple[Scalar, Fraction], ...]:
    powers: dict[Scalar, Fraction] = {}
    for scalar, power in scalars:
        first, last = scalar[0], scalar[-1]
        is_unit = len(scalar) == 2 and last.is_regular
        if not (is_unit and first.term == marked("conjugate", last.term)):
            powers[scalar] = powers.get(scalar, Fraction(0)) + power
    return tuple(pair for pair in powers.items() if pair[1])


def _without_stars(large: Sequence[Letter], small: Sequence[Letter]) -> bool:
    rest = list(small)
    for letter in large:
        if rest and rest[0] == letter:
            del rest[0]
        elif letter.term.operator != "star":
            return False
    return not rest


def pruned(words: Iterable[Word]) -> list[Word]:
    """A sum with its brackets opened, and without the words that others cover."""
    return _uncovered(part for word in words for part in _opened(word))


def _uncovered(words: Iterable[Word]) -> list[Word]:
    kept: list[Word] = []
    for word in words:
        if not any(other.covers(word) for other in kept):
            kept = [*(other for other in kept if not word.covers(other)), word]
            limits.require(len(kept), limits.THEOREM_TERMS, "the number of terms in a theorem")
    return kept


def _opened(word: Word) -> list[Word]:
    if len(word.letters) == 1 and word.letters[0].parts and not word.scalars:
        return [word.coefficient * part for part in word.letters[0].parts]
    return [word]


def multiplied(*sums: Sequence[Word]) -> list[Word]:
    """The product of sums, multiplied out."""
    found = [Word()]
    for factor in sums:
        found = _uncovered(left * right for left, right in product(found, factor))
    return found


def sum_term(words: Sequence[Word], errors: Sequence[str] = (), unit: Term = ONE) -> Term:
    """A sum as a term, with the words of one cost under one bracket."""
    return writing.total(word.term(errors, unit) for word in by_cost(words))


def bracketed(words: Sequence[Word], errors: Sequence[str] = ()) -> Word:
    """A sum of one or more words as a single word. A cost that they share stays outside."""
    if len(words) == 1:
        return words[0]
    if len({word.cost for word in words}) == 1 and words[0].cost:
        return Word(cost=words[0].cost) * bracketed([word.free for word in words])
    model = next((word.letters for word in words if word.letters), None)
    unit = writing.IDENTITY if model else ONE
    shown = by_cost(words) if any(word.cost for word in words) else words
    term = writing.total(word.term(errors, unit) for word in shown)
    rows, columns = (model[0].rows, model[-1].columns) if model else (1, 1)
    is_regular = any(word.is_regular for word in words)
    return Word.of(Letter(term, rows, columns, is_regular, parts=tuple(words)))


def by_cost(words: Sequence[Word]) -> list[Word]:
    """The same sum, with one word for each cost. Words with a star to expand stay apart."""
    groups: dict[Cost | Word, list[Word]] = {}
    for word in words:
        has_loop = any(letter.loop for letter in word.every_letter)
        groups.setdefault(word if has_loop else word.cost, []).append(word)
    return [bracketed(group) for group in groups.values()]
