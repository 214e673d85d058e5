"""Atoms: the scalars that a formula does not take apart, and what each of them is.

An atom is never the zero. A term that may be, or that may be undefined at some size, is refused.
"""

from collections.abc import Callable, Sequence
from functools import partial

from symtrop import work
from symtrop.kernel.general import matrices
from symtrop.kernel.general.formulas import Atom, Formula
from symtrop.kernel.general.matrices import ONE, Family, Matrix, of_atom, scalar
from symtrop.terms import whole
from symtrop.terms.field import Field
from symtrop.terms.spelling import spell
from symtrop.terms.symbolic import Indices, Ratio, require
from symtrop.terms.term import IDENTITY, SCALAR, TOP, WRAPPERS, ZERO, Term, free_indices, stripped
from symtrop.terms.whole import Facts, Form

Meaning = Callable[[Atom, Facts], Formula]


class Atoms:
    """``facts`` are what is known of the sizes. ``terms`` has the term for each head of an atom."""

    def __init__(self, field: Field, facts: Facts) -> None:
        self.field, self.facts = field, facts
        self.terms: dict[str, Term] = {}
        self._heads: dict[Term, str] = {}
        self._built: dict[object, tuple[Term, Matrix]] = {}
        self._met: dict[int, tuple[Term, str, list[str]]] = {}
        self._full: set[str] = set()
        self._definitions: dict[str, Meaning] = {}

    def head(self, term: Term) -> str:
        """A name for the value of ``term``, which no other value has."""
        return self._about(term)[0]

    def _about(self, term: Term) -> tuple[str, list[str]]:
        """The head of ``term``, and the indices that are free in it."""
        if id(term) not in self._met:
            key = stripped(term)
            if key not in self._heads:
                name = spell(term.bare)
                while name in self.terms:
                    name += "'"
                self._heads[key], self.terms[name] = name, term.bare
            self._met[id(term)] = term, self._heads[key], sorted(free_indices(key))
        return self._met[id(term)][1:]

    def matrix(self, term: Term, indices: Indices) -> Matrix:
        """A scalar that the author gave a name, or a sum of such, is kept whole where it can be."""
        parts = term.children if term.operator == "sum" else (term,)
        if term.shape == SCALAR and all(part.operator in ("defined", "argument") for part in parts):
            return self.single(term, indices, only_if_nonzero=True)
        if term.operator in WRAPPERS:
            return self.matrix(term.children[-1], indices)
        return self._plain(term, indices)

    def _plain(self, term: Term, indices: Indices) -> Matrix:
        work.checkpoint()
        term = term.meant
        key = id(term), tuple(indices.items())
        if key not in self._built:
            require(hasattr(self, f"_of_{term.operator}") and term.shape != TOP, "`{}`", term)
            self._built[key] = term, getattr(self, f"_of_{term.operator}")(term, indices)
        return self._built[key][1]

    def alike(self, terms: Sequence[Term], indices: Indices) -> list[Matrix]:
        """The matrices, with ``I`` and ``zero`` in the shape of the others."""
        found = [self.matrix(term, indices) for term in terms]
        model = next((matrix for matrix in found if not matrix.is_scalar), ONE)
        return [fitted(x, term, *model[:2]) for x, term in zip(found, terms, strict=True)]

    def single(self, term: Term, indices: Indices, only_if_nonzero: bool = False) -> Matrix:
        """``term`` with at most one summand in each entry: a longer sum becomes an atom."""
        matrix = self._plain(term, indices)
        named = self._named(term, indices, matrix, partial(self._equal, term))

        def entry(i: Form, j: Form, facts: Facts) -> Family:
            family = matrix.entry(i, j, facts)
            if len(family) < 2 and not any(summand.indices for summand in family):
                return family
            is_nonzero = matrices.is_nonzero(family, facts)
            require(is_nonzero or only_if_nonzero, "`{}`, which may be the zero", term)
            return named.entry(i, j, facts) if is_nonzero else family

        return matrix._replace(entry=entry)

    def _equal(self, term: Term, indices: Indices) -> Meaning:
        return equal_to(self._plain(term, indices), Matrix.nonzero_at)

    def _named(
        self, term: Term, indices: Indices, shape: Matrix, meaning: Callable[[Indices], Meaning]
    ) -> Matrix:
        """Atoms for the entries of ``term``. They depend on the indices that are free in it."""
        head, free = self._about(term)

        def define(atom: Atom, facts: Facts) -> Formula:
            require(len(atom.indices) == len(free) + 2 and not atom.counts, "this atom")
            values = dict(zip(free, atom.indices[2:], strict=True))
            return meaning(values)(atom, facts)

        if head not in self._definitions:
            self._definitions[head] = define
        further = tuple(indices[name] for name in free)
        return shape._replace(entry=lambda i, j, _: of_atom(Atom(head, (i, j, *further))))

    def require_closed(self, term: Term) -> None:
        require(not self._about(term)[1], "`{}`, which varies with an index", term)

    def full(self, term: Term) -> Matrix:
        """A square matrix with no zero in it, which depends on no index."""
        self.require_closed(term)
        matrix, head = self.matrix(term, {}), self.head(term)
        if head not in self._full:
            require(matrix.rows == matrix.columns, "a matrix that is square at one size only")
            require(matrix.is_full(self.facts), "`{}`, which may hold the zero", term)
            self._full.add(head)
        return matrix

    def raised(self, base: Term, indices: Indices, exponent: Ratio = (-1, ())) -> Matrix:
        """A positive power passes to each summand. Any other needs one summand, always there."""
        (top, bottom), plain = exponent, self.matrix(base, indices)
        require(plain.is_scalar, "a matrix that is a scalar at one size only")

        def value(facts: Facts) -> Family:
            require(all(whole.is_positive(facts, x) for x in bottom), "a divisor that may be 0")
            if whole.is_linear(top) and whole.is_positive(facts, top):
                family = plain.entry(1, 1, facts)
            else:
                family = self.single(base, indices).entry(1, 1, facts)
                require(matrices.is_nonzero(family, facts), "`{}`, which may be zero", base)
            return [x._replace(product=x.product.raised(top, bottom)) for x in family]

        return scalar(value)


def fitted(matrix: Matrix, term: Term, rows: Form, columns: Form) -> Matrix:
    """``matrix``, in the given shape if ``term`` takes whichever shape fits."""
    if term.shape == IDENTITY:
        require(rows == columns, "a matrix that is square at one size only")
        return matrices.diagonal(matrices.filled(matrix, rows, 1))
    return matrices.filled(matrix, rows, columns) if term.shape == ZERO else matrix


def equal_to(matrix: Matrix, entry: Callable[..., Family] = Matrix.at) -> Meaning:
    """Unless ``entry`` sees to it, ``matrix`` must be known to hold no zero."""

    def define(atom: Atom, facts: Facts) -> Formula:
        value = scalar(partial(entry, matrix, *atom.place))
        return matrices.equal(scalar(lambda _: of_atom(atom)), value, facts)

    return define
