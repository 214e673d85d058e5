"""Powers whose exponent is not a small number, as sums of words with so many of each letter."""

from functools import reduce

from symtrop import work
from symtrop.kernel.general import matrices
from symtrop.kernel.general.atoms import Atoms, equal_to
from symtrop.kernel.general.formulas import Atom, Formula
from symtrop.kernel.general.matrices import ONE, Family, Matrix, added, of_atom, summed
from symtrop.terms import whole
from symtrop.terms.symbolic import Indices, integer, require, without_identity
from symtrop.terms.term import Term
from symtrop.terms.whole import Facts, Form, minus

Letter = tuple[list[tuple[Term, int]], Term]
"""A matrix, after the scalars that it is multiplied by (1) or divided by (-1)."""

_WRITTEN_OUT = 8
"""A power up to this is a product. A higher one is an atom."""


class Powers(Atoms):
    def definition(self, atom: Atom, facts: Facts) -> Formula:
        """What ``atom`` is, as a formula. Its indices must lie in their ranges."""
        if not atom.head:
            return self._recurrence(atom, facts)
        require(atom.head in self._definitions, "an atom that has no definition")
        return self._definitions[atom.head](atom, facts)

    def power(self, base: Term, exponent: Form, indices: Indices) -> Matrix:
        """A power of a sum is the sum of all words in its summands, by the count of each."""
        matrix = self.matrix(base, indices)
        require(matrix.rows == matrix.columns, "a matrix that is square at one size only")
        if exponent == 0:
            return matrices.identity(matrix.rows).needing(matrix)
        if isinstance(exponent, int) and 0 < exponent <= _WRITTEN_OUT:
            return reduce(Matrix.times, [matrix] * exponent)
        if matrix.is_scalar:
            return self.raised(base, indices, (exponent, ()))
        if rest := without_identity(base):
            powers = summed(0, exponent, lambda k: self.power(rest, k, indices))
            return _where_natural([exponent], powers)
        letters = self._letters(base)

        def spread(counts: list[Form], rest: Form) -> Matrix:
            if len(counts) == len(letters) - 1:
                return self._words(letters, [*counts, rest], indices)
            return summed(0, rest, lambda m: spread([*counts, m], minus(rest, m)), "m")

        return _where_natural([exponent], spread([], exponent))

    def _of_words(self, term: Term, indices: Indices) -> Matrix:
        bases, counts = term.children[::2], [integer(x, indices) for x in term.children[1::2]]
        factors = self.alike(bases, indices)
        if all(isinstance(x, int) and 0 <= x <= _WRITTEN_OUT for x in counts):
            return _written_words(factors, counts).needing(*factors)
        letters = [letter for base in bases for letter in self._letters(base)]
        require(len({self.head(x) for _, x in letters}) == len(letters) == 2, "`{}`", term)
        return self._words(letters, counts, indices)

    def _letters(self, term: Term) -> list[Letter]:
        """``term`` as a sum of different matrices, each with powers of scalars for its factor."""
        meant = term.meant
        if meant.operator == "sum" and not any(x.known_shape.is_loose for x in meant.children):
            letters = [letter for child in meant.children for letter in self._letters(child)]
            if len({self.head(letter) for _, letter in letters}) == len(letters):
                return letters
        if meant.operator == "product":
            pairs = list(zip(meant.children, ("*", *meant.datum), strict=True))
            wide = [child for child, _ in pairs if child.known_shape.is_wide]
            scalars = [(x, 1 if sign == "*" else -1) for x, sign in pairs if x not in wide]
            if len(wide) == 1:
                return [(scalars + own, letter) for own, letter in self._letters(wide[0])]
        return [([], term)]

    def _words(self, letters: list[Letter], counts: list[Form], indices: Indices) -> Matrix:
        factor, sizes = ONE, {self.full(letter).rows for _, letter in letters}
        require(len(sizes) == 1, "shapes that agree at one size only")
        for (scalars, _), count in zip(letters, counts, strict=True):
            for base, sign in scalars:
                factor = factor.times(self.raised(base, indices, (whole.times(sign, count), ())))
        heads = [self.head(letter) for _, letter in letters]
        words = _word_atoms(sizes.pop(), dict(zip(heads, counts, strict=True)))
        return _where_natural(counts, factor.times(words))

    def _recurrence(self, atom: Atom, facts: Facts) -> Formula:
        """Each word begins with one of its letters."""
        counts, parts = dict(atom.counts), []
        require(len(counts) == len(atom.counts) > 0 and counts.keys() <= self._full, "this atom")
        require(whole.is_positive(facts, reduce(whole.plus, counts.values())), "an empty word")
        require(len({self.full(self.terms[letter]).rows for letter in counts}) == 1, "this atom")
        for letter, count in counts.items():
            first = self.full(self.terms[letter])
            rest = first.times(_word_atoms(first.rows, counts | {letter: minus(count, 1)}))
            parts.append(matrices.guarded((minus(count, 1),), rest))
        return equal_to(_where_natural(list(counts.values()), added(*parts)))(atom, facts)


def _where_natural(counts: list[Form], matrix: Matrix) -> Matrix:
    def entry(i: Form, j: Form, facts: Facts) -> Family:
        require(all(whole.follows(facts, x) for x in counts), "a power that may be negative")
        return matrix.entry(i, j, facts)

    return matrix._replace(entry=entry)


def _word_atoms(size: Form, counts: dict[str, Form]) -> Matrix:
    """The empty word is the identity, and any other sum of words is an atom."""
    listed, length = tuple(sorted(counts.items())), reduce(whole.plus, counts.values())
    atoms = Matrix(size, size, lambda i, j, _: of_atom(Atom("", (i, j), listed).substituted({})))
    empty = matrices.guarded((whole.times(-1, length),), matrices.identity(size))
    return added(empty, matrices.guarded((minus(length, 1),), atoms))


def _written_words(letters: list[Matrix], counts: list[Form]) -> Matrix:
    parts = []
    for k, (letter, count) in enumerate(zip(letters, counts, strict=True)):
        if count != 0:
            fewer = [*counts[:k], minus(count, 1), *counts[k + 1 :]]
            parts.append(letter.times(_written_words(letters, fewer)) if any(fewer) else letter)
    require(letters[0].rows == letters[0].columns, "a matrix that is square at one size only")
    work.checkpoint()
    return added(*parts) if parts else matrices.identity(letters[0].rows)
