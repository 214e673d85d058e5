"""The rules that give an operator's shape from the shapes of its operands.

Extents stay as they were written, so ``A B`` is n x n at every size. Where two extents differ as
formulas, the values of the sizes that are fixed decide whether they fit.
"""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from symtrop import limits
from symtrop.errors import IncompatibleError, InputError
from symtrop.terms.field import Field
from symtrop.terms.ordinary import Open, Ordinary, as_extent, combination, linear
from symtrop.terms.term import (
    IDENTITY,
    SCALAR,
    TOP,
    UNKNOWN,
    ZERO,
    Extent,
    Kind,
    Linear,
    Shape,
    Term,
)


def sizeless() -> InputError:
    return InputError("the size of `I` cannot be told here; write `A^0` for a matrix A")


class Shapes:
    """The shape rules in one semifield, with ``sizes`` for the sizes that are fixed."""

    def __init__(self, field: Field, sizes: Mapping[str, int]) -> None:
        self.field, self._ordinary = field, Ordinary(sizes)

    def known(self, extent: Extent) -> Extent:
        """``extent`` with the values of the fixed sizes put in."""
        if isinstance(extent, int):
            return extent
        multiples: list[tuple[int | Fraction, Extent]] = [(extent.constant, 1)]
        for unknown, factor in extent.parts:
            try:
                multiples.append((factor * self._ordinary.number(unknown), 1))
            except Open:
                multiples.append((1, Linear(frozenset([(unknown, factor)]), Fraction(0))))
        return as_extent(combination(*multiples))

    def same(self, first: Extent, second: Extent) -> bool:
        return first == second or self.known(first) == self.known(second)

    def is_scalar(self, shape: Shape) -> bool:
        """Is it 1x1? What takes its extents from its neighbours is, where it has none."""
        return self.same(shape.rows, 1) and self.same(shape.columns, 1)

    def dimensions(self, shape: Shape) -> str:
        """``2x3`` or ``n x (n + 1)``, for a message."""
        extents = [self.known(shape.rows), self.known(shape.columns)]
        if all(isinstance(extent, int) for extent in extents):
            return "{}x{}".format(*extents)
        return " x ".join(f"({x})" if " " in str(x) else str(x) for x in extents)

    def require_square(self, term: Term, purpose: str) -> Shape:
        shape = term.known_shape
        if not self.same(shape.rows, shape.columns):
            message = f"{purpose} needs a square matrix, not {self.dimensions(shape)}"
            raise IncompatibleError(message)
        return shape

    def require_sized(self, term: Term) -> Shape:
        if term.known_shape == IDENTITY:
            raise sizeless()
        return term.known_shape

    def common(self, terms: tuple[Term, ...], verb: str) -> Shape | None:
        """The shape that operands must share; None if each takes the shape of the others."""
        shapes = [term.known_shape for term in terms]
        if UNKNOWN in shapes:
            return UNKNOWN
        firm = [shape for shape in shapes if not shape.is_loose]
        if not firm:
            return None
        model = next((shape for shape in firm if not self.is_scalar(shape)), None)
        if model is None:
            return max(firm, key=lambda shape: shape.is_wide)
        for term, shape in zip(terms, shapes, strict=True):
            if shape == IDENTITY:
                self.require_square(Term(term.operator, shape=model), "`I`")
            elif not shape.is_loose:
                self._require_same(model, shape, verb)
        return model

    def _require_same(self, model: Shape, shape: Shape, verb: str) -> None:
        if self.same(model.rows, shape.rows) and self.same(model.columns, shape.columns):
            return
        first = f"a {self.dimensions(model)} matrix"
        if self.is_scalar(shape):
            raise IncompatibleError(f"cannot {verb} a scalar and {first}")
        raise IncompatibleError(f"cannot {verb} {first} and a {self.dimensions(shape)} matrix")

    def sum(self, *terms: Term) -> Shape:
        return self.common(terms, "add") or _first_of((TOP, IDENTITY, ZERO), terms)

    def meet(self, *terms: Term) -> Shape:
        return self.common(terms, "compare") or _first_of((IDENTITY, ZERO, TOP), terms)

    def largest(self, *terms: Term) -> Shape:
        return self.meet(*terms) if self.field.is_min else self.sum(*terms)

    def smallest(self, *terms: Term) -> Shape:
        return self.sum(*terms) if self.field.is_min else self.meet(*terms)

    def link(self, left: Term, sign: str, right: Term) -> None:
        """The truth of a relation may not hang on the size of an ``I`` that has none."""
        shapes = (left.known_shape, right.known_shape)
        is_sizeless = self.common((left, right), "compare") is None and IDENTITY in shapes
        if is_sizeless and (sign in ("<", ">") or TOP in shapes):
            raise sizeless()

    def product(self, left: Shape, right: Shape) -> Shape:
        """A scalar scales its neighbour. Any other two factors multiply as matrices."""
        if UNKNOWN in (left, right):
            return UNKNOWN
        left_scales, right_scales = ((x.rows, x.columns) == (1, 1) for x in (left, right))
        if left_scales and right_scales:
            return next(x for x in (IDENTITY, ZERO, TOP, SCALAR) if x in (left, right))
        if not left_scales and not right_scales and self.same(left.columns, right.rows):
            return Shape(Kind.MATRIX, left.rows, right.columns)
        if left_scales or (self.is_scalar(left) and not right_scales):
            return right
        if self.is_scalar(right):
            return left
        raise IncompatibleError(
            f"cannot multiply a {self.dimensions(left)} matrix by a {self.dimensions(right)} matrix"
        )

    def divisor(self, term: Term) -> Shape:
        shape = term.known_shape
        if shape == IDENTITY or not self.is_scalar(shape):
            raise InputError("cannot divide by a matrix; see `residual(A, B)`")
        return ZERO if shape == TOP else SCALAR

    def power(self, base: Term, exponent: Term) -> Shape:
        shape = self.require_square(base, "a power")
        if shape not in (ZERO, TOP):
            return shape
        with suppress(Open):
            if power := self._ordinary.number(exponent):
                return shape if power > 0 else ZERO
        return SCALAR

    def transpose(self, term: Term) -> Shape:
        shape = term.known_shape
        return Shape(shape.kind, shape.columns, shape.rows)

    def conjugate(self, term: Term) -> Shape:
        return ZERO if term.known_shape == TOP else self.transpose(term)

    def star(self, term: Term) -> Shape:
        shape = self.require_square(term, "the star")
        return SCALAR if shape in (ZERO, TOP) else shape

    def plus(self, term: Term) -> Shape:
        shape = self.require_square(term, "`^+`")
        return SCALAR if shape == TOP else shape

    def ones(self, *extents: Term) -> Shape:
        if len(extents) > 2:
            raise InputError("the call is `ones(n)` or `ones(m, n)`")
        return Shape(Kind.MATRIX, *(self.extent(linear(extent)) for extent in extents))

    def extent(self, count: Linear) -> Extent:
        """``count`` as a number of rows or columns."""
        known = self.known(count)
        if isinstance(known, int):
            limits.require(known, limits.SIZE, f"the size {known:,}")
        elif not known.parts:
            raise InputError(f"a size must be a whole number from 1 up, not {known}")
        return as_extent(count)

    def length(self, start: Term, stop: Term) -> Linear:
        return combination((1, linear(stop)), (-1, linear(start)), (1, 1))

    def diag(self, term: Term) -> Shape:
        shape = self.require_sized(term)
        if shape == UNKNOWN:
            return UNKNOWN
        if shape.columns == 1 or (shape.rows != 1 and self.same(shape.columns, 1)):
            return Shape(Kind.MATRIX, shape.rows, shape.rows)
        if self.same(shape.rows, 1):
            return Shape(Kind.MATRIX, shape.columns, shape.columns)
        raise InputError(
            "`diag` takes a vector; the diagonal of a matrix is `hadamard(A, I)` as a matrix, and "
            "`entries(i = 1..n, A[i, i])` as a vector"
        )

    def hadamard(self, *terms: Term) -> Shape:
        return self.common(terms, "multiply, entry by entry,") or _first_of(
            (ZERO, IDENTITY, TOP), terms
        )

    def slice(self, base: Term, *selectors: Term) -> Shape:
        """One selector runs along a vector, whether that is a column or a row."""
        shape = self.require_sized(base)
        self.entry(base, *selectors)
        if shape == UNKNOWN:
            return UNKNOWN
        extents = [shape.rows, shape.columns]
        is_row = len(selectors) == 1 and shape.columns != 1 and self.same(shape.rows, 1)
        for axis, selector in enumerate(selectors, start=int(is_row)):
            if selector.operator != "range":
                extents[axis] = 1
            elif selector.children:
                extents[axis] = self.extent(self.length(*selector.children))
        return Shape(Kind.MATRIX, *extents)

    def entry(self, base: Term, *indices: Term) -> Shape:
        shape = self.require_sized(base)
        if len(indices) == 1 and not (self.same(shape.rows, 1) or self.same(shape.columns, 1)):
            raise InputError(f"a {self.dimensions(shape)} matrix takes two indices")
        return SCALAR

    def trace(self, term: Term) -> Shape:
        self.require_square(term, "the trace")
        return ZERO if term.known_shape == ZERO else SCALAR

    def trace_sum(self, term: Term) -> Shape:
        """The sum runs up to the size, which matters for every multiple of ``I`` but ``I``."""
        self.require_square(term, "Tr")
        if term.meant.operator != "identity":
            self.require_sized(term)
        return SCALAR

    def radius(self, term: Term) -> Shape:
        self.require_square(term, "the spectral radius")
        return SCALAR

    def words(self, *operands: Term) -> Shape:
        shape = self.common(operands[::2], "mix")
        if shape is None:
            loose = [matrix.shape for matrix in operands[::2]]
            if TOP in loose and IDENTITY in loose:
                raise sizeless()
            return IDENTITY if IDENTITY in loose else SCALAR
        return self.require_square(Term("words", shape=shape), "a sum of words")

    def permanent(self, term: Term) -> Shape:
        self.require_sized(term)
        self.require_square(term, "the permanent")
        return SCALAR

    def minor_sum(self, term: Term, _order: Term) -> Shape:
        self.require_sized(term)
        self.require_square(term, "a sum of principal minors")
        return SCALAR

    def charpoly(self, term: Term, _variable: Term) -> Shape:
        self.require_sized(term)
        self.require_square(term, "the characteristic polynomial")
        return SCALAR

    def residual(self, left: Term, right: Term) -> Shape:
        """A scalar on the left acts on each entry of the right side alone."""
        first, second = left.known_shape, right.known_shape
        if UNKNOWN in (first, second):
            return UNKNOWN
        if not first.is_wide or first == IDENTITY:
            return SCALAR if second in (ZERO, TOP) and first in (ZERO, TOP) else second
        if second.is_loose:
            return Shape(Kind.MATRIX, first.columns, first.rows if second == IDENTITY else 1)
        if self.same(first.rows, second.rows):
            return Shape(Kind.MATRIX, first.columns, second.columns)
        if self.is_scalar(first):
            return second
        raise IncompatibleError(
            "the residual needs two matrices with the same number of rows, not "
            f"{self.dimensions(first)} and {self.dimensions(second)}"
        )

    def eigenvectors(self, term: Term) -> Shape:
        self.require_sized(term)
        self.require_square(term, "`eigenvectors`")
        return UNKNOWN

    def of_square(self, term: Term) -> Shape:
        self.require_sized(term)
        self.require_square(term, "this function")
        return UNKNOWN

    def unknown(self, *_terms: Term) -> Shape:
        return UNKNOWN

    def big_sum(self, start: Term, stop: Term, body: Term) -> Shape:
        """An empty sum is the zero of its body's shape; that of scalars fits any shape."""
        length = self.known(self.length(start, stop))
        is_empty = isinstance(length, int) and length < 1
        if is_empty and body.known_shape in (SCALAR, TOP):
            return ZERO
        return body.known_shape

    def big_meet(self, _start: Term, _stop: Term, body: Term) -> Shape:
        """The range may be empty, and the least of nothing is the top."""
        return SCALAR if body.known_shape == ZERO else body.known_shape

    def big_max(self, *parts: Term) -> Shape:
        return self.big_meet(*parts) if self.field.is_min else self.big_sum(*parts)

    def big_min(self, *parts: Term) -> Shape:
        return self.big_sum(*parts) if self.field.is_min else self.big_meet(*parts)

    def big_product(self, _start: Term, _stop: Term, body: Term) -> Shape:
        shape = self.require_square(body, "`prod`")
        return SCALAR if shape in (ZERO, TOP) else shape

    def entries(self, start: Term, stop: Term, body: Term) -> Shape:
        is_row = body.operator == "entries_across"
        columns = body.known_shape.columns if is_row else self.require_scalar(body).columns
        return Shape(Kind.MATRIX, self.extent(self.length(start, stop)), columns)

    def entries_across(self, start: Term, stop: Term, body: Term) -> Shape:
        self.require_scalar(body)
        return Shape(Kind.MATRIX, 1, self.extent(self.length(start, stop)))

    def require_scalar(self, term: Term) -> Shape:
        if term.shape == IDENTITY or not self.is_scalar(term.known_shape):
            raise InputError("each entry of `entries` must be a scalar", term.place)
        return SCALAR


def _first_of(order: tuple[Shape, ...], terms: tuple[Term, ...]) -> Shape:
    return next(shape for shape in order if any(term.shape == shape for term in terms))
