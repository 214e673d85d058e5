"""Split the values of one symbol into ranges, on each of which the front has one set of formulas.

At a sample value the front is a polygon. Its corners are monomials in the symbol, and the polygon
keeps its sides for as long as they meet every constraint. That gives the range around the sample,
and what lies on either side of it is split in the same way.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from symtrop import work
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.exact.polynomial import Bound
from symtrop.exact.semifield import Semifield
from symtrop.optimise import front as fronts
from symtrop.optimise.front import Constraint, Front
from symtrop.optimise.polygon import Side
from symtrop.optimise.surface import Surface
from symtrop.solvers.hull import upper_hull
from symtrop.solvers.network import Price


@dataclass(frozen=True)
class Case:
    """``front`` holds while the symbol lies between ``start`` and ``end``; None is unbounded.

    The ends follow the semifield's order.

    >>> from symtrop import Problem, derive
    >>> last = derive(Problem([[1, "a"], [1, 1]])).cases("a")[-1]
    >>> last.start, last.includes_start, last.end, last.front
    (1, True, None, alpha = a^(1/2))
    """

    start: Expression | None
    end: Expression | None
    includes_start: bool
    includes_end: bool
    front: Front | Surface


Span = tuple[Expression, Expression]
"""A closed range, whose ends may be the zero and the top."""


def split(
    name: str, constraints: Sequence[Constraint], assume: Assumptions, field: Semifield, two: bool
) -> tuple[Case, ...]:
    """The cases over the values that ``assume`` allows. ``name`` must be the only symbol."""
    return _PolygonSplitter(name, constraints, field, two).split(assume)


def _span(bounds: Iterable[Bound], field: Semifield) -> Span:
    low, high = Expression.zero(field), Expression.top(field)
    for ((root, powers), coefficient), _ in bounds:
        for _, power in powers:
            end = Expression.of_constant(coefficient ** Fraction(-root, power), field)
            low, high = (low, min(high, end)) if power > 0 else (max(low, end), high)
    return low, high


def _domain(assume: Assumptions, field: Semifield) -> list[tuple[Span, bool, bool]]:
    """The allowed values as separate ranges, each with whether its ends belong to it."""
    parts = []
    for case in assume.cases:
        span, strict = _span(case, field), _span((b for b in case if b.strict), field)
        parts.append((span, span[0] != strict[0], span[1] != strict[1]))
    merged: list[tuple[Span, bool, bool]] = []
    for (low, high), has_low, has_high in sorted(parts, key=lambda p: (p[0][0], not p[1])):
        if merged:
            (first, last), has_first, has_last = merged[-1]
            if low < last or (low == last and (has_low or has_last)):
                end, has_end = max((last, has_last), (high, has_high))
                merged[-1] = (first, end), has_first, has_end
                continue
        merged.append(((low, high), has_low, has_high))
    return merged


class Splitter(ABC):
    """Covers the values of the symbol ``name`` with ranges. A subclass finds the fronts."""

    def __init__(self, name: str, field: Semifield) -> None:
        self.name, self.field = name, field

    @abstractmethod
    def front_at(self, value: Expression) -> Front | Surface:
        """The front in numbers at one value."""

    @abstractmethod
    def front_near(self, sample: Expression) -> tuple[Front | Surface, list[Bound]]:
        """The front at ``sample`` as formulas in the symbol, and the bounds where they hold."""

    def is_same(self, first: object, second: object) -> bool:
        return first == second

    def split(self, assume: Assumptions) -> tuple[Case, ...]:
        return tuple(case for part in _domain(assume, self.field) for case in self._cases(*part))

    def _cases(self, span: Span, has_low: bool, has_high: bool) -> list[Case]:
        """Ranges with one front each. A common end goes to a side whose shape it shares."""
        if span[0] == span[1]:
            return [self._single(span[0])]
        found: list[Case] = []
        for (low, high), front in self._cover(*span):
            start, end = None if low.is_zero else low, None if high.is_top else high
            if found and self.is_same(found[-1].front, front):
                found[-1] = replace(found[-1], end=end)
            else:
                found.append(Case(start, end, False, False, front))
        settled: list[Case] = []
        for after in [*found, None]:
            before = settled[-1] if settled else None
            value = after.start if after else span[1]
            wanted = (has_low if before is None else has_high) if None in (before, after) else True
            if wanted and value is not None:
                single = self._single(value)
                if after and _shape(after.front) == _shape(single.front):
                    after = replace(after, includes_start=True)
                elif before and _shape(before.front) == _shape(single.front):
                    settled[-1] = replace(before, includes_end=True)
                else:
                    settled.append(single)
            if after:
                settled.append(after)
        return settled

    def _single(self, value: Expression) -> Case:
        return Case(value, value, True, True, self.front_at(value))

    def _cover(self, low: Expression, high: Expression) -> Iterator[tuple[Span, Front | Surface]]:
        if not low < high:
            return
        work.checkpoint()
        step = Expression.of_constant(self.field.step(), self.field)
        if low.is_zero:
            sample = step if high.is_top else high / step
        else:
            sample = low * step if high.is_top else (low * high) ** Fraction(1, 2)
        front, bounds = self.front_near(sample)
        start, end = _span(bounds, self.field)
        start, end = max(start, low), min(end, high)
        yield from self._cover(low, start)
        if start < end:
            yield (start, end), front
        yield from self._cover(end, high)


class _PolygonSplitter(Splitter):
    def __init__(
        self, name: str, constraints: Sequence[Constraint], field: Semifield, two: bool
    ) -> None:
        super().__init__(name, field)
        self.constraints, self.two = constraints, two

    def front_at(self, value: Expression) -> Front:
        sides = [
            s._replace(weight=s.weight.replace({self.name: value})) for s in self._sides(value)
        ]
        return fronts.from_sides(sides, self.field, self.two)

    def front_near(self, sample: Expression) -> tuple[Front, list[Bound]]:
        sides = self._sides(sample)
        return fronts.from_sides(sides, self.field, self.two), list(self._conditions(sides))

    def _sides(self, value: Expression) -> list[Constraint]:
        def point(side: Constraint) -> tuple[Fraction, Price]:
            weight = side.weight.replace({self.name: value}).constant
            assert weight is not None
            return Side(weight, side.m, side.k).point()

        return upper_hull(self.constraints, point)

    def _conditions(self, sides: list[Constraint]) -> Iterator[Bound]:
        corners = [fronts.corner(*pair) for pair in pairwise(sides)]
        for weight, m, k in self.constraints:
            ratios = [weight / (alpha**m * beta**k) for alpha, beta in corners]
            if not corners:  # There is one side, and all constraints are parallel to it.
                ratios = [weight / sides[0].weight ** Fraction(m + k, sides[0].m + sides[0].k)]
            yield from (Bound(term) for ratio in ratios for term in ratio.num.items())


def _shape(front: Front | Surface) -> tuple[str, int]:
    return front.kind, len(front.corners or ())
