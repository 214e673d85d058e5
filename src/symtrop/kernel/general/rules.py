"""What characterises stars and the radius. Each rule gives a formula that is true at every size.

A rule's conditions are part of its formula, so it is for the proof to meet them. ``M`` and ``N``
are square and hold no zero, as ``Translator.full`` makes sure.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

from symtrop.kernel.general import matrices
from symtrop.kernel.general.atoms import fitted
from symtrop.kernel.general.formulas import Formula, all_of, any_of, for_all, negated
from symtrop.kernel.general.matrices import ONE, Matrix, added, at_most, somewhere_at_most
from symtrop.kernel.general.statements import radius, star_exists
from symtrop.kernel.general.translation import Translator
from symtrop.terms import regular
from symtrop.terms.symbolic import require
from symtrop.terms.term import Term, starred, stripped
from symtrop.terms.whole import Facts, Form, minus


class Rules:
    def __init__(self, translator: Translator) -> None:
        self._translator, self._facts = translator, translator.facts

    def _matrix(self, term: Term) -> Matrix:
        return self._translator.matrix(term, {})

    def _star(self, m: Term) -> Matrix:
        return self._matrix(Term("star", (m,), shape=m.shape))

    def _scaled(self, m: Term, y: Term) -> tuple[Matrix, Matrix]:
        """``M y`` and ``rho(M) y``, for a regular column ``y``."""
        matrix, column = self._translator.full(m), self._matrix(y)
        require(column[:2] == (matrix.rows, 1) and column.is_full(self._facts), "this vector")
        return matrix.times(column), self._matrix(radius(m)).times(column)

    def _for_powers(self, first: int, claim: Callable[[Form, Facts], Formula]) -> Formula:
        guard = minus(k := matrices.new_index("k"), first)
        return for_all((k,), (guard,), claim(k, self._facts | {guard}))

    def eigenvector(self, m: Term, v: Term) -> Formula:
        """``M v = rho(M) v``. This is true only of a new name ``v``, which it gives a meaning."""
        return matrices.equal(*self._scaled(m, v), self._facts)

    def radius_at_most(self, m: Term, y: Term) -> Formula:
        """``rho(M) y_i <= (M y)_i`` for some i."""
        return somewhere_at_most(*self._scaled(m, y)[::-1], self._facts)

    def radius_at_least(self, m: Term, y: Term) -> Formula:
        """``(M y)_i <= rho(M) y_i`` for some i."""
        return somewhere_at_most(*self._scaled(m, y), self._facts)

    def cycles(self, m: Term) -> Formula:
        """``tr(M^k) <= rho(M)^k`` for every k from 1 up."""
        self._translator.full(m)
        (rho,) = self._translator.single(radius(m), {}).entry(1, 1, self._facts)

        def bounded(k: Form, facts: Facts) -> Formula:
            bound = matrices.scalar(lambda _: [rho._replace(product=rho.product.raised(k))])
            return at_most(self._translator.power(m, k, {}).trace(), bound, facts)

        return self._for_powers(1, bounded)

    def traces(self, m: Term) -> Formula:
        """``Tr(M)`` lies on the same side of one as ``rho(M)``, and no nearer to it above one."""
        rho, total = self._matrix(radius(m)), self._matrix(replace(radius(m), operator="Tr"))

        def le(low: Matrix, high: Matrix) -> Formula:
            return at_most(low, high, self._facts)

        return all_of(
            any_of(negated(le(total, ONE)), le(rho, ONE)),
            any_of(negated(le(rho, ONE)), le(total, rho)),
            any_of(le(ONE, total), negated(le(ONE, rho))),
            any_of(negated(le(ONE, rho)), le(rho, total)),
        )

    def closure(self, m: Term) -> Formula:
        """Where it exists, ``I + M M^* = M^* = I + M^* M``, and ``M^* M^* <= M^*``."""
        matrix, star, facts = self._translator.full(m), self._star(m), self._facts
        unit = matrices.identity(matrix.rows)
        sums = [added(unit, matrix.times(star)), added(unit, star.times(matrix))]
        laws = [at_most(added(unit, matrix, star.times(star)), star, facts)]
        laws += [at_most(x, star, facts) for x in (matrix.times(star), star.times(matrix))]
        laws += [at_most(star, total, facts) for total in sums]
        return any_of(negated(star_exists(m, self._translator)), all_of(*laws))

    def powers(self, m: Term) -> Formula:
        """Where ``M^*`` exists, every power of ``M`` is at most it."""
        power, star = self._translator.power, self._star(m)
        bounded = self._for_powers(0, lambda k, facts: at_most(power(m, k, {}), star, facts))
        return any_of(negated(star_exists(m, self._translator)), bounded)

    def induction_left(self, m: Term, y: Term, x: Term, n: Term) -> Formula:
        """``Y <= X`` and ``M X <= X N`` give ``M^k Y <= X N^k``, and so ``M^* Y <= X N^*``."""
        return self._induction(m, y, x, n, lambda matrix: matrix)

    def induction_right(self, m: Term, y: Term, x: Term, n: Term) -> Formula:
        """``Y <= X`` and ``X M <= N X`` give ``Y M^k <= N^k X``, and so ``Y M^* <= N^* X``."""
        return self._induction(m, y, x, n, Matrix.transposed)

    def _induction(
        self, m: Term, y: Term, x: Term, n: Term, turn: Callable[[Matrix], Matrix]
    ) -> Formula:
        """Either may be a scalar. The star of ``N`` must exist, for the conclusion about stars."""
        translator, facts = self._translator, self._facts
        size = translator.full(m).rows
        start, bound = (turn(fitted(self._matrix(term), term, size, size)) for term in (y, x))
        require(
            bound.rows == size and not (m.known_shape.is_loose or n.known_shape.is_loose),
            "these shapes",
        )

        def passes(left: Matrix, inner: Matrix, right: Matrix, facts: Facts) -> Formula:
            return at_most(turn(left).times(inner), bound.times(turn(right)), facts)

        def for_power(k: Form, facts: Facts) -> Formula:
            return passes(translator.power(m, k, {}), start, translator.power(n, k, {}), facts)

        conditions = [passes(self._matrix(m), bound, self._matrix(n), facts)]
        if y != x:
            conditions.append(at_most(start, bound, facts))
        for_stars = passes(self._star(m), start, self._star(n), facts)
        for_stars = any_of(negated(star_exists(n, translator)), for_stars)
        return any_of(*map(negated, conditions), all_of(for_stars, self._for_powers(0, for_power)))

    def words(self, low: Term, high: Term) -> Formula:
        """Where their stars exist, ``low <= high`` if each word of the one is in the other."""
        left, right = self._translator.alike((low, high), {})
        require(
            regular.is_included(stripped(low), stripped(high)), "words that the other side lacks"
        )
        return self._where_stars_exist((low, high), at_most(left, right, self._facts))

    def where_regular(self, terms: Collection[Term], formula: Formula) -> Formula:
        """``formula``, which is true if each of ``terms`` has a value with no zero in it."""
        for term in terms:
            require(self._matrix(term).is_full(self._facts), "`{}`, which may hold the zero", term)
        return self._where_stars_exist(terms, formula)

    def _where_stars_exist(self, terms: Collection[Term], formula: Formula) -> Formula:
        bases = dict.fromkeys(base for term in terms for base, _ in starred(term))
        return any_of(*(negated(star_exists(base, self._translator)) for base in bases), formula)


NAMES = "radius_at_most radius_at_least cycles traces closure powers words".split()
NAMES += ["induction_left", "induction_right"]
"""The rules that hold of any terms."""
