"""The published problem: the general results, and beside them the paper's own quantities."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.pieces import Function
from symtrop.algebra.words import word_sums
from symtrop.errors import DomainError
from symtrop.optimise import cycles, literal
from symtrop.optimise.analysis import Analysis
from symtrop.optimise.comparison import Comparison
from symtrop.optimise.front import Front
from symtrop.optimise.optional import PaperParts
from symtrop.optimise.problem import Problem


class Derivation(Analysis[Problem]):
    """The closed forms, the front and the solutions of ``problem``.

    With one criterion, whatever belongs to ``B`` is None. ``gamma``, ``delta``, ``G`` and ``H``
    are also None where writing them out would pass the term limit. With ratio constraints, the
    closed forms are those of ``problem.reduced``.
    """

    @cached_property
    def lambda_(self) -> Expression:
        """The spectral radius of A."""
        return cycles.radius(self._plain.A, self._plain)

    @cached_property
    def mu(self) -> Expression | None:
        """The spectral radius of B."""
        return cycles.radius(self._plain.B, self._plain) if self._plain.B else None

    @cached_property
    def gamma(self) -> Expression | None:
        return self._box_term(self._plain.A)

    @cached_property
    def delta(self) -> Expression | None:
        return self._box_term(self._plain.B) if self._plain.B else None

    @cached_property
    def alpha_min(self) -> Expression:
        """``lambda + gamma``, the least value of the first objective."""
        return self._route.minimum(0)

    @cached_property
    def beta_min(self) -> Expression | None:
        """``mu + delta``, the least value of the second objective."""
        return self._route.minimum(1) if self._plain.B else None

    def ladder(self, name: str) -> literal.Ladder:
        """The powers of ``"A"`` or ``"B"``, with their traces and closings.

        >>> Derivation(Problem([[1, 2], [3, 1]])).ladder("A").traces
        (1, 6)
        """
        return literal.ladder(self._plain.parts[name], self._plain)

    def F(self, k: int, m: int) -> Matrix:
        """The sum of all products of ``k`` factors B and ``m`` factors A.

        >>> Derivation(Problem([[1, 2], [3, 1]], [[1, 1], [1, 1]])).F(1, 1)
        [3, 2; 3, 3]
        """
        if self._plain.B is None or min(k, m) < 0:
            raise DomainError("F needs two criteria, and numbers of factors from 0 up")
        return dict(word_sums(self._plain.A, self._plain.B, (m, k)))[m, k]

    @cached_property
    def mixed(self) -> tuple[literal.Mixed, ...] | None:
        """The matrices ``F_km`` that G and H are made of, with their traces."""
        found = literal.mixed_sums(self._plain)
        return None if found is None else tuple(found)

    @cached_property
    def G(self) -> Function | None:
        """The paper's function of ``s``. It counts every walk; ``front.curve`` does not."""
        if self.mixed is None:
            return None
        return self._function(
            literal.g_formula(self.mixed, self._plain).simplify(self._plain.region), "s", "p"
        )

    @cached_property
    def H(self) -> Function | None:
        """The inverse of G, as a function of ``t``."""
        return self.G and self.G.inverse("t", self._plain.region)

    @cached_property
    def front(self) -> Front:
        found = self._route.front
        assert isinstance(found, Front)
        return found

    def compare(self, weights: Sequence[object] | None = (1, 1)) -> tuple[Comparison, ...]:
        """The ratings of the AHP eigenvector method and the weighted geometric mean, in floats.

        >>> found = Derivation(Problem([[1, 2], ["1/2", 1]], [[1, 1], [1, 1]])).compare((3, 1))
        >>> round(found[0].ratings[0], 3)
        0.625
        """
        return super().compare(weights)

    @property
    def _plain(self) -> Problem:
        return self._problem.reduced

    @cached_property
    def _optional(self) -> PaperParts:
        return PaperParts(self._with_front_alone())

    def _box_term(self, matrix: Matrix) -> Expression | None:
        closings = literal.closings(matrix, self._plain)
        return None if closings is None else literal.root_sum(closings, self._plain)

    def _function(self, value: Expression, variable: str, stem: str) -> Function:
        return Function.of(value, variable, self._problem.fresh(stem), self._plain.region)
