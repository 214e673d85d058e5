"""Read objectives and constraints as the edges of a graph on the unknowns.

An edge from u to v with the word W stands for the inequality u⁻Wv ≤ 𝟙. One more node, the origin,
stands for the constant 𝟙.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from symtrop import limits
from symtrop.errors import InputError
from symtrop.optimise.theorem.words import Letter, Scalar, Word, bracketed, multiplied, pruned
from symtrop.optimise.theorem.writing import marked
from symtrop.terms.ordinary import Open, Ordinary
from symtrop.terms.scope import Scope
from symtrop.terms.spelling import spell
from symtrop.terms.term import IDENTITY, NUMBER, TOP, WRAPPERS, ZERO, Extent, Term

ORIGIN = ""
Edge = tuple[str, str, Word]

_SPARSE = ("upper", "lower", "diagonal")
_KEEPING_REGULAR = frozenset(
    {*WRAPPERS, "symbol", "numeral", "one", "identity", "negative", "sum", "product", "power"}
    | {"conjugate", "transpose", "star", "tr", "Tr", "rho", "words", "matrix", "ones", "size"}
    | {"diag", "max", "min"}
)
"""Operators that give no zero row or column unless an operand has one."""


@dataclass
class Graph:
    """``sizes`` has the number of entries of each node, and ``edges`` the sum between two."""

    sizes: dict[str, Extent]
    edges: dict[tuple[str, str], list[Word]]

    def add(self, start: str, end: str, word: Word) -> None:
        """A loop that is a multiple of the identity binds no unknown: it belongs to the origin."""
        if start == end and not word.letters:
            start = end = ORIGIN
            if word == Word():
                return
        self.edges[start, end] = pruned([*self.edges.get((start, end), ()), word])

    def copy(self) -> Graph:
        return Graph(dict(self.sizes), dict(self.edges))

    def without_costs(self) -> Graph:
        """The graph of the constraints alone."""
        edges = {ends: [x for x in words if not x.cost] for ends, words in self.edges.items()}
        return Graph(dict(self.sizes), {ends: words for ends, words in edges.items() if words})

    def remove(self, node: str) -> tuple[list[Word], dict[str, list[Word]], dict[str, list[Word]]]:
        """Take ``node`` out, and give its loop, the edges that reach it and those that leave it."""
        del self.sizes[node]
        loop = self.edges.pop((node, node), [])
        into = {x: self.edges.pop((x, node)) for x in self.sizes if (x, node) in self.edges}
        out = {x: self.edges.pop((node, x)) for x in self.sizes if (node, x) in self.edges}
        return loop, into, out


class Outside(InputError):
    """A term that the method does not cover."""

    def __init__(self, term: Term, reason: str) -> None:
        super().__init__(f"`{spell(term)}` {reason}", term.place)


_NOT_CONVEX = "is outside the class: it divides by a sum of unknowns, which is not convex"


class Expander:
    """Multiplies typed terms out into sums of words."""

    def __init__(self, scope: Scope, unknowns: Mapping[str, Extent]) -> None:
        self._field, self._shapes, self._unknowns = scope.semifield, scope.shapes, unknowns
        self._ordinary = Ordinary(scope.sizes)

    def objective(self, term: Term, position: int) -> Iterator[Edge]:
        """The edges that hold when ``term`` is at most the error at ``position``."""
        if self._extents(term) != (1, 1) or term.shape == IDENTITY:
            raise Outside(term, "is not a scalar, as an objective must be")
        for word in self._words(term):
            start, end, edge, power = _edge(word, term)
            yield start, end, replace(edge, cost=((position, 1 / power),))

    def constraint(self, term: Term) -> Iterator[Edge]:
        """L ≤ R is tr(R⁻L) ≤ 𝟙, when R has no zero."""
        term = term.meant
        if term.operator == "and":
            for part in term.children:
                yield from self.constraint(part)
            return
        if term.operator != "relation" or not {"<=", ">=", "="}.issuperset(term.datum):
            raise Outside(term, "is outside the class: constraints are `<=`, `>=` or `=`")
        for (left, right), sign in zip(pairwise(term.children), term.datum, strict=True):
            link = replace(term, children=(left, right), datum=(sign,))
            sides = {"<=": [(left, right)], ">=": [(right, left)]}
            for small, large in sides.get(sign, [(left, right), (right, left)]):
                for word in self._at_most(small, large, link):
                    yield _edge(word, link)[:3]

    def _at_most(self, small: Term, large: Term, link: Term) -> list[Word]:
        if large.shape == TOP or small.shape == ZERO:
            return []
        try:
            bound = self._inverse(large)
        except Outside as error:
            raise InputError(f"in `{spell(link)}`, {error.message}", link.place) from None
        return [_trace(word) for word in multiplied(bound, self._words(small))]

    def _extents(self, term: Term) -> tuple[Extent, Extent]:
        _, rows, columns = term.known_shape
        return self._shapes.known(rows), self._shapes.known(columns)

    def is_constant(self, term: Term) -> bool:
        symbols = (part.datum.name for part in term.subterms() if part.operator == "symbol")
        return self._unknowns.keys().isdisjoint(symbols)

    def _words(self, term: Term) -> list[Word]:
        term, is_constant = term.bare, self.is_constant(term)
        if term.shape == ZERO:
            return []
        if term.shape == TOP:
            raise Outside(term, f"is not an element of {self._field}")
        is_named = is_constant and term.operator in ("defined", "applied")
        if term.operator in WRAPPERS and (not is_named or term.shape == IDENTITY):
            return self._words(term.children[-1])
        if term.operator in ("one", "identity") or self._is_unit(term):
            return [Word()]
        if term.operator in ("sum", "min" if self._field.is_min else "max"):
            words = pruned(word for child in term.children for word in self._words(child))
            return [bracketed(words)] if is_constant and words else words
        if term.operator == "product":
            signed = zip(("*", *term.datum), term.children, strict=True)
            factors = [self._words(x) if sign == "*" else self._inverse(x) for sign, x in signed]
            return multiplied(*factors)
        if term.operator == "power" and (powers := self._power(term)) is not None:
            return powers
        if is_constant or term.operator == "symbol":
            return [Word.of(self._letter(term))]
        return self._with_unknowns(term)

    def _with_unknowns(self, term: Term) -> list[Word]:
        match term.operator:
            case "conjugate" | "negative":
                return self._inverse(term.children[0], term)
            case "transpose":
                words = self._words(term.children[0])
                return [x.coefficient * Word.of(*_transposed(x.letters)) for x in words]
            case "tr":
                return [_trace(word) for word in self._words(term.children[0])]
            case "max" | "min":
                raise Outside(term, "is outside the class: the least of several is not convex")
        raise Outside(
            term,
            "has no matrix form: for every size, write the unknowns in sums, products, powers and "
            "conjugates, as in `q^- x`",
        )

    def _is_unit(self, term: Term) -> bool:
        return term.operator == "numeral" and term.datum == (1 if self._field.is_times else 0)

    def _exponent(self, power: Term) -> Fraction | None:
        try:
            return self._ordinary.number(power.children[1])
        except Open:
            return None

    def _power(self, term: Term) -> list[Word] | None:
        """A power of a sum of scalars is the sum of their powers. None if it is to stay whole."""
        base, exponent = term.children[0], self._exponent(term)
        if exponent is None:
            return None
        if self._extents(base) == (1, 1):
            if exponent == 0:
                return [Word()]
            words = self._words(base) if exponent > 0 else self._inverse(base, term)
            return [word ** abs(exponent) for word in words]
        if self.is_constant(base) or exponent.denominator != 1 or exponent < 0:
            return None
        limits.require(exponent.numerator, limits.SYMBOLIC_POWER, "a power of a matrix")
        return multiplied(*[self._words(base)] * exponent.numerator)

    def _letter(self, term: Term) -> Letter:
        if term.operator == "symbol" and term.datum.name in self._unknowns:
            return Letter(term, *self._extents(term), unknown=term.datum.name)
        plain = term
        if term.operator in ("conjugate", "transpose"):  # As it would be if it were made here.
            plain = marked(term.operator, term.children[0].bare)
        return Letter(plain, *self._extents(term), is_regular=_is_regular(term))

    def _inverse(self, term: Term, whole: Term | None = None) -> list[Word]:
        """The conjugate of a term that has no zero. A complaint names ``whole``."""
        whole = whole or term
        if self.is_constant(term):
            return [self._constant_inverse(term.bare)]
        term = term.meant
        if term.shape == IDENTITY:
            raise Outside(term, _MAY_BE_ZERO)
        exponent = self._exponent(term) if term.operator == "power" else None
        if term.operator in ("conjugate", "negative"):
            self._require_no_zero(term)
            return self._words(term.children[0])
        if term.operator == ("max" if self._field.is_min else "min"):
            return pruned(word for x in term.children for word in self._inverse(x, whole))
        if exponent is not None and exponent < 0 and self._extents(term) == (1, 1):
            self._require_no_zero(term)
            return [word**-exponent for word in self._words(term.children[0])]
        words = self._words(term)
        if len(words) != 1:
            raise Outside(whole, _NOT_CONVEX)
        return [_conjugate(words[0], whole)]

    def _constant_inverse(self, term: Term) -> Word:
        rows, columns = self._extents(term)
        cells = term.meant.children if term.meant.operator == "matrix" and columns == 1 else ()
        if any(cell.shape == TOP for cell in cells):  # Such an entry is no bound.
            for cell in (cell for cell in cells if cell.shape != TOP):
                self._require_no_zero(cell)
            return Word.of(Letter(marked("conjugate", term), 1, rows, is_regular=False))
        self._require_no_zero(term)
        if (rows, columns) == (1, 1):
            return self._words(term)[0] ** Fraction(-1)
        if term.operator == "conjugate":
            return bracketed(self._words(term.children[0]))
        return Word.of(Letter(marked("conjugate", term), columns, rows))

    def _require_no_zero(self, term: Term) -> None:
        is_matrix = 1 not in self._extents(term) or term.shape == IDENTITY
        if not _is_regular(term) or (is_matrix and _is_sparse(term)):
            raise Outside(term, _MAY_BE_ZERO)


_MAY_BE_ZERO = "may hold a zero, and for every size an upper bound or a divisor must have none"


def _is_regular(term: Term) -> bool:
    """Does the way it is written show that it has no zero row or column?"""
    for part in term.subterms():
        if part.shape == NUMBER:
            continue
        if part.operator not in _KEEPING_REGULAR or part.shape in (ZERO, TOP):
            return False
        if part.operator == "symbol":
            is_square = part.known_shape.rows == part.known_shape.columns
            if part.datum.with_zeros or (part.datum.structure in _SPARSE and not is_square):
                return False
    return True


def _is_sparse(term: Term) -> bool:
    """May a regular matrix have zero entries?"""
    return any(
        part.operator in ("identity", "words", "diag")
        or (part.operator == "power" and part.known_shape.is_wide)
        or (part.operator == "symbol" and part.datum.structure in _SPARSE)
        for part in term.subterms()
    )


def _transposed(letters: Scalar) -> Scalar:
    return tuple(letter.transposed for letter in reversed(letters))


def _conjugate(word: Word, whole: Term) -> Word:
    """A product has a product for its conjugate when no entry of it is a sum of unknowns."""
    if any(len(scalar) > 1 and any(x.unknown for x in scalar) for scalar, _ in word.scalars):
        raise Outside(whole, _NOT_CONVEX)
    if not word.is_regular:
        raise Outside(whole, _MAY_BE_ZERO)
    found = word.coefficient ** Fraction(-1)
    for half in reversed(word.halves or (word,)):
        if any(letter.unknown for letter in half.letters):
            if not all(letter.unknown or _is_diagonal(letter) for letter in half.letters):
                raise Outside(whole, _NOT_CONVEX)
            found *= Word.of(*map(_conjugate_letter, reversed(half.letters)))
        elif half.letters:
            rows, columns = half.letters[0].rows, half.letters[-1].columns
            if 1 not in (rows, columns) and any(_is_sparse(x.term) for x in half.letters):
                raise Outside(whole, _MAY_BE_ZERO)
            found *= Word.of(_conjugate_letter(Letter(Word(half.letters).term(), rows, columns)))
    return found


def _is_diagonal(letter: Letter) -> bool:
    term = letter.term.meant
    if term.operator == "diag":
        return letter.rows == letter.columns
    return term.operator == "symbol" and term.datum.structure == "diagonal"


def _conjugate_letter(letter: Letter) -> Letter:
    term = marked("conjugate", letter.term)
    is_inverted = bool(letter.unknown) and not letter.is_inverted
    return Letter(term, letter.columns, letter.rows, True, letter.unknown, is_inverted)


def _trace(word: Word) -> Word:
    """The trace of a column times a row is the row times the column."""
    if halves := word.halves:
        return halves[1] * halves[0]
    if not word.letters:
        return word
    trace = Term("call", (Word(word.letters).term(),), "tr")
    return word.coefficient * Word.of(Letter(trace, is_regular=word.is_regular))


def _edge(word: Word, source: Term) -> tuple[str, str, Word, Fraction]:
    """u, v, W and w such that the scalar ``word`` is (u⁻Wv)^w."""
    starts: list[tuple[str, Scalar]] = []
    ends: list[tuple[str, Scalar]] = []
    constants, powers = [], set()
    for scalar, power in word.scalars:
        first, last = scalar[0], scalar[-1]
        if not (first.unknown or last.unknown):
            constants.append((scalar, power))
            continue
        powers.add(abs(power))
        if len(scalar) == 1:
            (starts if power < 0 else ends).append((first.unknown or "", ()))
            continue
        if (first.unknown and not first.is_inverted) or last.is_inverted:
            scalar = _transposed(scalar)
            first, last = scalar[0], scalar[-1]
        middle = tuple(letter for letter in scalar if not letter.unknown)
        if first.unknown:
            (starts if first.is_inverted else ends).append((first.unknown, middle))
        if last.unknown:
            role = starts if last.is_inverted else ends
            role.append((last.unknown, () if first.unknown else middle))
    if len(starts) > 1 or len(ends) > 1 or len(powers) > 1:
        raise InputError(
            f"`{spell(word.term())}` is outside the class: a term may hold one unknown and the "
            "inverse of one, to the same power",
            source.place,
        )
    power = powers.pop() if powers else Fraction(1)
    (start, left), (end, right) = (*starts, (ORIGIN, ()))[0], (*ends, (ORIGIN, ()))[0]
    return start, end, Word(scalars=tuple(constants)) ** (1 / power) * Word.of(*left, *right), power
