"""The terms that a rule might be used with: small ones, built from those in the goal."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

from symtrop.terms.spelling import spell
from symtrop.terms.term import SCALAR, Term, free_indices, stripped

Induction = tuple[str, str, str, str]
"""The rule, and the texts of its terms Y, X and N."""


def bracketed(term: Term) -> str:
    text = spell(term.bare)
    return text if re.fullmatch(r"\w+(\^[-*T])?", text) else f"({text})"


def _texts(terms: Iterable[Term]) -> list[str]:
    return list(dict.fromkeys(spell(term.bare) for term in terms if not free_indices(term)))


def _depends_on_size(number: Term) -> bool:
    return any(part.operator == "size" for part in number.subterms())


class Guesses:
    def __init__(self, statements: Iterable[Term]) -> None:
        self._terms = [term for statement in statements for term in statement.subterms()]
        self._shapes = {spell(x): x.shape for x in self._terms if x.operator == "symbol"}
        self._operators = {term.operator for term in self._terms}
        self.inequalities = [pair for term in self._terms for pair in inequalities(term)]
        """The smaller and the larger side of each inequality in the goal."""

    def has(self, *operators: str) -> bool:
        return not self._operators.isdisjoint(operators)

    def operands(self, *operators: str) -> list[str]:
        """The matrices to which the goal applies one of ``operators``."""
        return _texts(x.children[0] for x in self._terms if x.operator in operators and x.shape)

    def raised(self) -> list[Term]:
        """The declared matrices that are raised to a power that depends on a size."""
        powers = (x.children for x in self._terms if x.operator == "power")
        bases = (x.meant for x, exponent in powers if _depends_on_size(exponent))
        return list(dict.fromkeys(x for x in bases if x.operator == "symbol" and x.datum.rank == 2))

    def _terms_of_radii(self) -> list[Term]:
        radii = (x for x in self._terms if x.operator == "rho" and not free_indices(x))
        return list(dict.fromkeys(x.children[0].meant for x in radii))

    def columns(self) -> list[str]:
        """Those that the goal uses most often come first."""
        named = (
            x for x in self._terms if x.operator in ("symbol", "defined", "parameter") and x.shape
        )
        columns = [x for x in named if x.known_shape.columns == 1 and x.known_shape.rows != 1]
        uses = Counter(child for term in self._terms for child in term.children)
        return _texts(sorted(columns, key=lambda column: -uses[column]))

    def scalars(self) -> list[str]:
        named = ("defined", "symbol", "rho")
        bounds = [high for _, high in self.inequalities if high.meant.operator == "product"]
        found = [x for x in self._terms if x.operator in named] + bounds
        return _texts(x for x in found if x.shape == SCALAR)

    def vectors_for(self, matrix: Term, others: list[str]) -> Iterator[tuple[list[str], str]]:
        """Vectors that may bound the radius of ``matrix``: some matrices, and a text with a gap
        for an eigenvector of each.

        An eigenvector v of A B gives B v for B A, and its conjugate serves for the transpose.
        """
        matrix = matrix.meant
        forms = ["{}"]
        if matrix.operator == "product":
            wide = [bracketed(child) for child in matrix.children if child.known_shape.is_wide]
            forms = [*(" ".join([*wide[:k], "{}"]) for k in range(1, len(wide))), *forms]
        if self.has("transpose", "conjugate"):
            forms += [form.replace("{}", "({}^-)^T") for form in reversed(forms)]
        if matrix.operator == "hadamard" and len(matrix.children) == 2:
            yield [spell(child.bare) for child in matrix.children], "hadamard({}, {})"
        for other, form in product(others, forms):
            yield [other], form
        # Where another matrix begins with a star, so does its image, which that star then fixes.
        for base in self._terms_of_radii():
            if base.operator == "product" and base.children[0].meant.operator == "star":
                yield [spell(base)], f"{spell(base)} {{}}"
        for column, form in product(self.columns(), dict.fromkeys(["{}", *forms])):
            yield [], form.format(column)
        ones = f"ones({matrix.known_shape.rows})"
        yield others[:1], ones
        for symbol in _texts(x for x in self._terms if x.operator == "symbol"):
            if self._shapes[symbol] == matrix.shape:
                yield [], f"{symbol} {ones}"

    def growths(self, matrix: Term, vectors: list[str]) -> Iterator[tuple[str, ...]]:
        """Ways to bound the powers of ``matrix`` from below: a rule and all its terms."""
        text = spell(matrix.bare)
        for factor, column in product(self.scalars(), [*vectors, *self.columns()]):
            yield "induction_right", factor, column, column, text
        yield "induction_left", text, text, text, text
        yield "induction_right", text, text, text, text

    def inductions(self, matrix: Term, vectors: list[str], factors: list[str]) -> list[Induction]:
        """Ways to bound the powers of ``matrix``: by an inequality of the goal, or by a vector."""
        key = stripped(matrix)
        found = [x for pair in self.inequalities for x in _simulations(key, *pair)]
        found += [x for pair in self.inequalities for x in _bounds(key, *pair)]
        named, declared = (
            [("induction_left", x, x, factor) for x, factor in product(columns, factors)]
            for columns in (vectors, self.columns())
        )
        return list(dict.fromkeys(named + found + declared))


def inequalities(term: Term) -> Iterator[tuple[Term, Term]]:
    if term.operator == "relation" and term.shape and not free_indices(term):
        for (left, right), sign in zip(pairwise(term.children), term.datum, strict=True):
            if sign[0] != ">":
                yield left.bare, right.bare
            if sign[0] != "<":
                yield right.bare, left.bare


def _bounds(key: Term, low: Term, high: Term) -> Iterator[Induction]:
    """The inductions that give ``low <= high``, where a star of ``key`` begins or ends ``low``."""
    low = low.meant
    if low.operator == "transpose":
        yield from _bounds(key, low.children[0], Term("transpose", (Term("group", (high,)),)))
    factors = low.children if low.operator == "product" and "/" not in low.datum else (low,)
    ends = {
        "induction_left": (factors[0], factors[1:]),
        "induction_right": (factors[-1], factors[:-1]),
    }
    for rule, (end, rest) in ends.items():
        if end.meant.operator == "star" and stripped(end.meant.children[0]) == key:
            yield rule, " ".join(map(bracketed, rest)) or "I", spell(high), "one"


def _simulations(key: Term, low: Term, high: Term) -> Iterator[Induction]:
    """The inductions on ``key`` whose condition is ``low <= high``."""
    if stripped(low) == key and high.known_shape.is_wide:
        yield "induction_left", "I", "I", spell(high)
    low, high = low.meant, high.meant
    if low.operator == high.operator == "product" and low.datum == high.datum == ("*",):
        (a, b), (c, d) = low.children, high.children
        if stripped(a) == key and stripped(b) == stripped(c):
            yield "induction_left", spell(b.bare), spell(b.bare), spell(d.bare)
        if stripped(b) == key and stripped(a) == stripped(d):
            yield "induction_right", spell(a.bare), spell(a.bare), spell(c.bare)
