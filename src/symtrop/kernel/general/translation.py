"""From a typed term to a matrix of any size: one method for each operator.

Sums and products are multiplied out. What cannot be, such as a star, becomes an atom.
"""

from collections.abc import Callable
from functools import partial, reduce
from itertools import accumulate

from symtrop.kernel.general import matrices
from symtrop.kernel.general.atoms import equal_to, fitted
from symtrop.kernel.general.formulas import Atom, Formula, Product, all_of, any_of, exists, for_all
from symtrop.kernel.general.matrices import ONE, Family, Matrix, added, of_atom, scalar, summed
from symtrop.kernel.general.powers import Powers
from symtrop.terms import whole
from symtrop.terms.blocks import block_extents
from symtrop.terms.symbolic import Indices, extent, integer, ratio, require
from symtrop.terms.term import IDENTITY, ZERO, Term
from symtrop.terms.whole import Facts, Form, minus


class Translator(Powers):
    def _of_numeral(self, term: Term, indices: Indices) -> Matrix:
        if term.shape == ZERO:
            return matrices.ZERO
        is_one = term.datum == (1 if self.field.is_times else 0)
        return ONE if is_one else scalar(lambda facts: of_atom(Atom(self.head(term))))

    def _of_one(self, term: Term, indices: Indices) -> Matrix:
        return ONE

    def _of_zero(self, term: Term, indices: Indices) -> Matrix:
        return matrices.ZERO

    _of_identity, _of_infinity = _of_one, _of_zero

    def _of_symbol(self, term: Term, indices: Indices) -> Matrix:
        head, structure = self.head(term), getattr(term.datum, "structure", None)
        rows, columns = (extent(length, {}) for length in term.known_shape[1:])

        def entry(i: Form, j: Form, facts: Facts) -> Family:
            above, below = minus(j, i), minus(i, j)
            guards = {"upper": (above,), "lower": (below,), "diagonal": (above, below)}
            return matrices.over((), guards.get(structure or "", ()), of_atom(Atom(head, (i, j))))

        matrix = Matrix(rows, columns, entry)
        if structure in ("symmetric", "reciprocal"):
            mirror = matrix.transposed() if structure == "symmetric" else matrices.conjugate(matrix)
            self._definitions[head] = equal_to(mirror)
        return matrix

    _of_parameter = _of_symbol

    def _of_sum(self, term: Term, indices: Indices) -> Matrix:
        return added(*self.alike(term.children, indices))

    def _of_product(self, term: Term, indices: Indices) -> Matrix:
        factors = [self.matrix(term.children[0], indices)]
        for sign, child in zip(term.datum, term.children[1:], strict=True):
            factors.append(
                self.matrix(child, indices) if sign == "*" else self.raised(child, indices)
            )
        return reduce(Matrix.times, factors)

    def _of_negative(self, term: Term, indices: Indices) -> Matrix:
        require(not self.field.is_times, "this minus sign")
        if term.shape == ZERO:
            return matrices.ZERO
        return self.raised(term.children[0], indices)

    def _of_power(self, term: Term, indices: Indices) -> Matrix:
        base, exponent = term.children
        if base.shape != IDENTITY and base.known_shape.is_wide:
            return self.power(base, integer(exponent, indices), indices)
        return self.raised(base, indices, ratio(exponent, indices))

    def _of_transpose(self, term: Term, indices: Indices) -> Matrix:
        return self.matrix(term.children[0], indices).transposed()

    def _of_conjugate(self, term: Term, indices: Indices) -> Matrix:
        return matrices.conjugate(self.single(term.children[0], indices))

    def _of_entry(self, term: Term, indices: Indices) -> Matrix:
        matrix = self.matrix(term.children[0], indices)
        i, j = _place(matrix, [integer(child, indices) for child in term.children[1:]])
        return scalar(partial(matrix.at, i, j)).needing(matrix)

    def _of_tr(self, term: Term, indices: Indices) -> Matrix:
        matrix = self.matrix(term.children[0], indices)
        return matrix.trace().needing(matrix)

    def _of_big_sum(self, term: Term, indices: Indices) -> Matrix:
        first, last = (integer(bound, indices) for bound in term.children[:2])

        def body(index: Form) -> Matrix:
            return self.matrix(term.children[2], {**indices, term.datum: index})

        return summed(first, last, body, term.datum)

    def _of_max(self, term: Term, indices: Indices) -> Matrix:
        """The larger in the semifield's order is the sum. The lesser is an atom."""
        is_big = term.operator.startswith("big")
        if term.operator.endswith("min") == self.field.is_min:
            return (self._of_big_sum if is_big else self._of_sum)(term, indices)

        def define(values: Indices, atom: Atom, facts: Facts) -> Formula:
            own = scalar(lambda _: of_atom(atom))
            new: tuple[str, ...] = ()
            guards: tuple[Form, ...] = ()
            if is_big:
                first, last = (integer(bound, values) for bound in term.children[:2])
                require(whole.follows(facts, minus(last, first)), "`{}`, which may be empty", term)
                new = (k := matrices.new_index(term.datum),)
                values, guards = {**values, term.datum: k}, matrices.within(k, first, last)
            parts, facts = (
                self.alike(term.children[2 if is_big else 0 :], values),
                facts.union(guards),
            )
            items = [scalar(partial(part.nonzero_at, *atom.place)) for part in parts]
            lowest = any_of(*(matrices.at_most(item, own, facts) for item in items))
            below_all = all_of(*(matrices.at_most(own, item, facts) for item in items))
            return all_of(exists(new, guards, lowest), for_all(new, guards, below_all))

        require(not term.known_shape.is_loose, "`{}`", term)
        named = self._named(term, indices, ONE, lambda values: partial(define, values))

        def entry(i: Form, j: Form, facts: Facts) -> Family:
            """The definition sees to it that no part is the zero."""
            self.definition(named.entry(i, j, facts)[0].product.powers[0][0], facts)
            return named.entry(i, j, facts)

        return self._shaped(term, indices, entry)

    _of_min = _of_big_min = _of_big_max = _of_max

    def _of_residual(self, term: Term, indices: Indices) -> Matrix:
        """The conjugate of ``B^- A``, where neither has a zero."""
        left, right = term.children
        require(left.known_shape.is_wide and not left.known_shape.is_loose, "`{}`", term)
        a, b = self.matrix(left, indices), self.matrix(right, indices)
        require(a.rows == b.rows, "`{}`", term)
        self.require_closed(term)
        require(b.is_full(self.facts), "`{}`, which may hold the zero", right)
        ratios = matrices.conjugate(self.single(right, indices)).times(a).transposed()
        require(ratios.is_full(self.facts), "`{}`, which may hold the zero", left)

        def define(atom: Atom, facts: Facts) -> Formula:
            inverse = matrices.monomial(Product(((atom, -1),)))
            return matrices.equal(inverse, scalar(partial(ratios.at, *atom.place)), facts)

        return self._named(term, indices, ratios, lambda values: define)

    def _of_rho(self, term: Term, indices: Indices) -> Matrix:
        """For ``Tr`` too: the sum of the traces of n powers, under their roots for the radius."""
        (base,) = term.children
        if self.matrix(base, indices).is_scalar:
            return self.matrix(base, indices)

        def mean(k: Form) -> Matrix:
            trace, root = self.power(base, k, {}).trace(), (k,) if term.operator == "rho" else ()
            return scalar(lambda facts: [_rooted(x, root) for x in trace.entry(1, 1, facts)])

        size = self.full(base).rows
        return self._named(term, {}, ONE, lambda values: equal_to(summed(1, size, mean)))

    _of_Tr = _of_rho

    def _of_star(self, term: Term, indices: Indices) -> Matrix:
        """The sum of the powers below n, which is the star wherever that exists."""
        (base,) = term.children
        if (matrix := self.matrix(base, indices)).is_scalar:
            return ONE
        last = minus(self.full(base).rows, 1)
        power = partial(self.power, base, indices={})
        return self._named(term, {}, matrix, lambda values: equal_to(summed(0, last, power)))

    def _of_plus(self, term: Term, indices: Indices) -> Matrix:
        star = Term("star", term.children, shape=term.children[0].shape)
        return self.matrix(term.children[0], indices).times(self.matrix(star, indices))

    def _of_ones(self, term: Term, indices: Indices) -> Matrix:
        return self._shaped(term, indices, lambda i, j, facts: ONE.entry(1, 1, facts))

    def _of_diag(self, term: Term, indices: Indices) -> Matrix:
        vector = self.matrix(term.children[0], indices)
        require(1 in vector[:2], "a matrix that is a vector at one size only")
        return matrices.diagonal(vector if vector.columns == 1 else vector.transposed())

    def _of_hadamard(self, term: Term, indices: Indices) -> Matrix:
        return reduce(Matrix.entrywise, self.alike(term.children, indices))

    def _of_entries(self, term: Term, indices: Indices) -> Matrix:
        before = minus(integer(term.children[0], indices), 1)

        def entry(i: Form, j: Form, facts: Facts) -> Family:
            own, other = (i, j) if term.operator == "entries" else (j, i)
            body = self.matrix(term.children[2], {**indices, term.datum: whole.plus(before, own)})
            return body.at(1, other, facts)

        return self._shaped(term, indices, entry)

    _of_entries_across = _of_entries

    def _of_slice(self, term: Term, indices: Indices) -> Matrix:
        matrix, *selectors = self.matrix(term.children[0], indices), *term.children[1:]
        starts = [x.children[:1] if x.operator == "range" else (x,) for x in selectors]
        down, across = _place(matrix, [integer(x[0], indices) if x else 1 for x in starts])
        down, across = minus(down, 1), minus(across, 1)
        return self._shaped(
            term,
            indices,
            lambda i, j, facts: matrix.at(whole.plus(i, down), whole.plus(j, across), facts),
        ).needing(matrix)

    def _shaped(self, term: Term, indices: Indices, entry: Callable[..., Family]) -> Matrix:
        """A matrix in the shape of ``term``, which must not be empty."""
        rows, columns = (extent(length, indices) for length in term.known_shape[1:])
        is_there = all(whole.is_positive(self.facts, length) for length in (rows, columns))
        require(is_there, "`{}`, which may be empty", term)
        return Matrix(rows, columns, entry)

    def _of_blocks(self, term: Term, indices: Indices) -> Matrix:
        shapes = [cell.known_shape for cell in term.children]
        lengths = block_extents(shapes, term.datum, lambda a, b: True)
        heights, widths = ([extent(x, indices) for x in line] for line in lengths)
        tops, lefts = ([0, *accumulate(line, whole.plus)] for line in (heights, widths))
        parts = []
        for position, cell in enumerate(term.children):
            i, j = divmod(position, term.datum)
            block = fitted(self.matrix(cell, indices), cell, heights[i], widths[j])
            require(block[:2] == (heights[i], widths[j]), "shapes that agree at one size only")
            parts.append(matrices.placed(block, tops[i], lefts[j], tops[-1], lefts[-1]))
        return added(*parts)


def _place(matrix: Matrix, indices: list[Form]) -> list[Form]:
    """A row and a column. One index runs along a vector."""
    require(len(indices) == 2 or 1 in matrix[:2], "a matrix that is a vector at one size only")
    return ([*indices, 1] if len(indices) == 2 or matrix.columns == 1 else [1, *indices])[:2]


def _rooted(summand: matrices.Summand, root: tuple[Form, ...]) -> matrices.Summand:
    return summand._replace(product=summand.product.raised(1, root))
