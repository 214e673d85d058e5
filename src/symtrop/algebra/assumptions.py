"""Regions of values for the symbols, and the comparison and minimal form of polynomials on them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from symtrop import limits, work
from symtrop.errors import IncompatibleError
from symtrop.exact import polynomial
from symtrop.exact.constant import Rational
from symtrop.exact.polynomial import Bound, Polynomial, Term
from symtrop.exact.semifield import Semifield
from symtrop.solvers.envelope import Envelope, contradiction
from symtrop.solvers.hull import upper_hull
from symtrop.solvers.network import Price

Case = tuple[Bound, ...]


@dataclass(frozen=True)
class Assumptions:
    """What is assumed of the symbols: at least one of ``cases`` holds.

    A case is a consistent list of monomial bounds. ``Assumptions()`` assumes nothing, ``&`` and
    ``|`` combine assumptions, and ``symtrop.assume`` builds them from a statement.

    >>> import symtrop as st
    >>> either = st.assume("a <= b") | st.assume("a <= c")
    >>> st.evaluate("a + b + c").simplify(either)
    b + c
    >>> (either & st.assume("b + c < a")).is_contradictory
    True
    """

    cases: tuple[Case, ...] = ((),)
    semifield: Semifield | None = field(default=None, compare=False)
    """That of the constants in the bounds, where it has been recorded."""

    def within(self, semifield: Semifield | None) -> Assumptions:
        """These assumptions for use in ``semifield``, which must be the one they were made in."""
        if semifield is None or semifield is self.semifield:
            return self
        if self.semifield is not None:
            raise IncompatibleError(
                f"cannot mix the semifields {semifield} and {self.semifield}: give `assume` the "
                "semifield that its statement is meant in"
            )
        return Assumptions(self.cases, semifield)

    @classmethod
    def of_bounds(cls, bounds: Iterable[Bound]) -> Assumptions:
        """All of ``bounds`` at once."""
        case = tuple(dict.fromkeys(b for b in bounds if b.term[0][1] or not b.holds_at({})))
        return cls((case,) if contradiction(case) is None else ())

    @classmethod
    def of_inequality(cls, left: Polynomial, right: Polynomial, strict: bool) -> Assumptions:
        """``left <= right`` or ``left < right``. A sum on the right splits into cases."""
        if not left:
            return cls() if right or not strict else cls(())
        terms = list(left.items()) if strict else polynomial.unshared(left, right)
        if not terms:
            return cls()
        limits.require(len(right), limits.CASES, "the number of cases in the assumptions")
        found = cls(())
        for top in right.items():
            found |= cls.of_bounds(Bound(polynomial.term_ratio(t, top), strict) for t in terms)
        return found

    @classmethod
    def all_of(cls, parts: Iterable[Assumptions]) -> Assumptions:
        """The conjunction; parts with a single case are joined first, in one check."""
        parts = list(parts)
        total = cls.of_bounds(b for part in parts if len(part.cases) == 1 for b in part.cases[0])
        for part in parts:
            if len(part.cases) != 1:
                total &= part
        return total

    def __and__(self, other: Assumptions) -> Assumptions:
        semifield = self.within(other.semifield).semifield
        if self.is_trivial or other.is_trivial:
            return (other if self.is_trivial else self).within(semifield)
        found = Assumptions((), semifield)
        for first in self.cases:
            for second in other.cases:
                found |= Assumptions.of_bounds(first + second)
        return found

    def __or__(self, other: Assumptions) -> Assumptions:
        cases = tuple(dict.fromkeys(self.cases + other.cases))
        limits.require(len(cases), limits.CASES, "the number of cases in the assumptions")
        return Assumptions(((),) if () in cases else cases, self.within(other.semifield).semifield)

    @property
    def is_trivial(self) -> bool:
        return self.cases == ((),)

    @property
    def is_contradictory(self) -> bool:
        return not self.cases

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset(polynomial.symbols(b.term[0] for case in self.cases for b in case))

    def proves(self, left: Polynomial, right: Polynomial, strict: bool = False) -> bool:
        """Is ``left <= right``, or ``left < right``, at every point of the region?

        Each term on the left must be covered by the right side in each case. For ``<``, there must
        be no point where it reaches every term on the right.
        """
        if strict:
            return bool(right) and all(
                contradiction(
                    [*case, *(Bound(polynomial.term_ratio(other, term)) for other in right.items())]
                )
                for term in left.items()
                for case in self.cases
            )
        rest = polynomial.unshared(left, right)
        if not rest:
            return True
        envelopes = (Envelope(list(right.items()), case, consistent=True) for case in self.cases)
        return all(envelope.cover(term) for envelope in envelopes for term in rest)

    def minimal(
        self, terms: Polynomial, needed: Callable[[Term], bool] | None = None
    ) -> Polynomial:
        """``terms`` without those that the others cover throughout the region.

        ``needed`` may name terms that are known to stay. Where the region is thin, so that two
        terms agree on it, the one that is shorter to write is kept.
        """
        if len(terms) < 2:
            return terms
        doubtful = [term for term in terms.items() if needed is None or not needed(term)]
        if self.is_trivial:
            # A term with a symbol of its own is the greatest where that symbol is far enough out.
            uses = Counter(name for _, powers in terms for name, _ in powers)
            doubtful = [term for term in doubtful if all(uses[name] > 1 for name, _ in term[0][1])]
        if not doubtful:
            return terms
        if self.is_trivial and len(polynomial.symbols(terms)) == 1:
            work.spend(8 * len(terms))
            return dict(upper_hull(terms.items(), _on_the_line))
        listed = list(terms.items())
        position = {key: j for j, key in enumerate(terms)}
        envelopes = [Envelope(listed, case, consistent=True) for case in self.cases]
        # What the bounds that all cases share can drop needs no question for each case.
        shared = self._shared_bounds() if len(self.cases) > 2 else None
        shortcut = None if shared is None else Envelope(listed, shared, consistent=True)
        kept, dropped = dict(terms), 0
        for term in work.paced(sorted(doubtful, key=_length, reverse=True), "simplifying"):
            own = position[term[0]]
            without = dropped | 1 << own
            if (shortcut and shortcut.covers_own(own, without)) or all(
                envelope.covers_own(own, without) for envelope in envelopes
            ):
                dropped = without
                del kept[term[0]]
        return kept

    def _shared_bounds(self) -> Case:
        first, *others = self.cases
        shared = set(first).intersection(*others)
        return tuple(bound for bound in first if bound in shared)


def _on_the_line(term: Term) -> tuple[Fraction, Price]:
    (root, powers), coefficient = term
    return Fraction(sum(power for _, power in powers), root), [(coefficient, 1)]


def _length(term: Term) -> tuple[int, Rational, object]:
    root, powers = term[0]
    degree = sum([abs(power) for _, power in powers])
    return len(powers), degree if root == 1 else Fraction(degree, root), term[0]


NOTHING = Assumptions()
