"""A plain evaluator of the formulas that proofs for every size are made of.

It takes a size and a point, and asks the kernel for fixed sizes what each atom is there.
"""

import math
from fractions import Fraction
from functools import reduce

from symtrop.kernel.general.formulas import Below, Junction, Natural
from symtrop.kernel.numbers import Numbers, is_below
from symtrop.terms import whole
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.term import free_indices


class _WithVectors(Interpreter):
    def __init__(self, algebra, sizes, indices, vectors):
        super().__init__(algebra, sizes)
        self.ordinary.indices, self._vectors = indices, vectors

    def _value(self, term):
        return self._vectors[term.datum] if term.operator == "parameter" else super()._value(term)


def number(form, values):
    parts = whole.parts(form).items()
    return sum(factor * math.prod(values[name] for name in names) for names, factor in parts)


def depth(formula):
    """The most indices that are bound at one place."""
    if isinstance(formula, Junction):
        return max(map(depth, formula.parts), default=0)
    return 0 if isinstance(formula, Below | Natural) else len(formula.indices) + depth(formula.body)


class Model:
    """``terms`` has the term of each head. An index with no upper bound stops at ``n + 1``."""

    def __init__(self, terms, goal, point):
        self.terms, self.goal, self.point = terms, goal, point
        self.algebra, self.vectors, self._grids = Numbers(goal.field, point), {}, {}
        self._farthest = max(goal.sizes.values()) + 1

    def grid(self, term, indices=None):
        return _WithVectors(self.algebra, self.goal.sizes, indices or {}, self.vectors).value(term)

    def atom(self, atom, values):
        i, j, *further = [number(index, values) for index in atom.indices] or (1, 1)
        counts = tuple((letter, number(count, values)) for letter, count in atom.counts)
        key = atom.head, tuple(further), counts
        if key not in self._grids and atom.head:
            term = self.terms[atom.head]
            indices = dict(zip(sorted(free_indices(term)), further, strict=True))
            self._grids[key] = self.grid(term, indices)
        elif key not in self._grids:
            pairs = [(self.grid(self.terms[letter]), count) for letter, count in counts]
            self._grids[key] = self.algebra.words(*(x for pair in pairs for x in pair))
        ((value,),) = self.algebra.entry(self._grids[key], i, j)
        assert not self.algebra.is_zero(value) and not self.algebra.is_top(value)
        return value

    def _powers(self, powers, values, root=1):
        pairs = [(self.atom(atom, values), number(power, values)) for atom, power in powers]
        factors = (
            base if power == root else base ** Fraction(power, root) for base, power in pairs
        )
        return reduce(self.algebra.times, factors, self.algebra.one)

    def product(self, product, values):
        roots = [number(form, values) for form in product.root]
        assert all(root > 0 for root in roots)
        return self._powers(product.powers, values, math.prod(roots))

    def choices(self, indices, guards, values):
        """Each way to give ``indices`` values at which no guard is negative."""
        if not indices:
            if all(number(guard, values) >= 0 for guard in guards):
                yield values
            return
        index, firsts, lasts = indices[0], [], []
        assert index not in values
        for guard in guards:
            if whole.variables(guard) - values.keys() == {index}:
                slope, start = whole.parts(guard)[(index,)], number(guard, values | {index: 0})
                if slope > 0:
                    firsts.append(-(start // slope))
                else:
                    lasts.append(start // -slope)
        for value in range(max(firsts), min(lasts, default=self._farthest) + 1):
            yield from self.choices(indices[1:], guards, values | {index: value})

    def total(self, family, values):
        summands = [
            self.product(summand.product, inside)
            for summand in family
            for inside in self.choices(summand.indices, summand.guards, values)
        ]
        return self.algebra.add(summands)

    def holds(self, formula, values):
        if isinstance(formula, Natural):
            return number(formula.form, values) >= 0
        if isinstance(formula, Below):
            low, high = self.product(formula.low, values), self.product(formula.high, values)
            if formula.low.root or formula.high.root:
                cleared, one = self._powers(formula.exponents().items(), values), self.algebra.one
                assert (cleared < one, cleared == one) == (low < high, low == high)
            return is_below(low, high) or (low == high and not formula.strict)
        join = all if formula.is_all else any
        if isinstance(formula, Junction):
            return join(self.holds(part, values) for part in formula.parts)
        choices = self.choices(formula.indices, formula.guards, values)
        return join(self.holds(formula.body, inside) for inside in choices)
