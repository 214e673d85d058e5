"""Points in small numbers: samples to try, and ways to make a known point simpler."""

import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import ceil, floor

from symtrop import work
from symtrop.algebra import monomial, polynomial
from symtrop.algebra.constant import Constant
from symtrop.algebra.envelope import find_point
from symtrop.algebra.polynomial import Bound, Point
from symtrop.algebra.semifield import Semifield
from symtrop.errors import LimitError
from symtrop.proof.claim import Claim
from symtrop.proof.obligations import Below, Every, Formula

_SMALL = 12
_TRIALS = 150
_BOXES = (4, 16, 1000)
_DENOMINATORS = (1, 2, 3, 4, 6, 10, *(10 ** (1 << k) for k in range(1, 7)))


def meets(formula: Formula, point: Point) -> bool:
    return _cases_at(formula, point, {}) is not None


Cases = dict[Below, polynomial.Term]


def _cases_at(formula: Formula, point: Point, seen: dict[Formula, Cases | None]) -> Cases | None:
    """Cases that hold at ``point`` and make ``formula`` true, or None if it is false there."""
    if formula not in seen:
        work.checkpoint()
        found: Cases | None
        if isinstance(formula, Below):
            top = max(formula.high.items(), key=lambda term: polynomial.term_at(term, point))
            level = polynomial.term_at(top, point)
            signs = (polynomial.term_at(term, point).compare(level) for term in formula.low.items())
            found = {formula: top} if all(sign <= -formula.strict for sign in signs) else None
        elif isinstance(formula, Every):
            found = {}
            for part in formula.parts:
                if (cases := _cases_at(part, point, seen)) is None:
                    found = None
                    break
                found |= cases
        else:
            parts = (_cases_at(part, point, seen) for part in formula.parts)
            found = next((cases for cases in parts if cases is not None), None)
        seen[formula] = found
    return seen[formula]


def height(point: Point, semifield: Semifield) -> tuple[int, int]:
    """A measure of how hard ``point`` is to read: its deepest root, then its longest number."""
    numbers = [semifield.number(value) for value in point.values()]
    return (
        max((root for _, root in numbers), default=1),
        max((max(abs(x.numerator), x.denominator) for x, _ in numbers), default=1),
    )


def is_small(point: Point, semifield: Semifield) -> bool:
    return height(point, semifield) <= (1, _SMALL)


def samples(symbols: Sequence[str], semifield: Semifield, count: int) -> Iterator[Point]:
    """The unit point, then random points in small numbers. They are the same on every run."""
    generator = random.Random(0)
    ladder = _ladder(semifield)
    for index in range(count if symbols else min(count, 1)):
        choices = ladder[: 1 + 2 * min(index, 1 + index % 4)]
        yield {name: choices[int(generator.random() * len(choices))] for name in symbols}


def _ladder(semifield: Semifield) -> list[Constant]:
    """The unit, then ever larger whole numbers, each followed by its inverse."""
    wholes = [semifield.constant(k + semifield.is_times) for k in range(1, 5)]
    return [semifield.unit, *(value for whole in wholes for value in (whole, whole**-1))]


def plainer(point: Point, semifield: Semifield, serves: Callable[[Point], bool]) -> Point:
    """Move symbols to the unit, or else near it, while the point still ``serves``."""
    point, ladder = dict(point), _ladder(semifield)
    groups = [[name for name, value in point.items() if not value.is_one]]
    trials = iter(range(_TRIALS))
    with suppress(LimitError, StopIteration):
        for group in filter(None, groups):
            options = ladder[:1]
            if len(group) == 1:
                now = point[group[0]]
                options = ladder[: ladder.index(now)] if now in ladder else ladder
            for option in options:
                next(trials)
                if serves(trial := point | dict.fromkeys(group, option)):
                    point = trial
                    break
            else:
                if len(group) > 1:
                    groups += [group[: len(group) // 2], group[len(group) // 2 :]]
    return point


def rounded(formula: Formula, point: Point, claim: Claim) -> Point:
    """A point of ``formula`` in simpler numbers, from the same convex piece as ``point``.

    The piece is cut down to a small box. Then each symbol in turn is fixed at the simplest number
    that leaves room for the others.
    """
    best, semifield = claim.completed(point), claim.semifield
    with suppress(LimitError):
        cases = _cases_at(formula, point, {}) or {}
        bounds = [bound for below, top in cases.items() for bound in below.bounds(top)]
        degrees = Counter[str]()
        for bound in bounds:
            for name, power in bound.term[0][1]:
                degrees[name] = max(degrees[name], abs(power))
        current = {name: point[name] for name in (*best, *degrees)}
        for size in _BOXES:
            if inside := find_point(boxed := [*bounds, *_box(best, size, semifield)], semifield):
                bounds, current = boxed, inside
                break
        # A symbol with a high power goes first, or it would be left to be a root of the others.
        for name in sorted(claim.symbols, key=degrees.__getitem__, reverse=True):
            for value in _approximations(current[name], semifield):
                rest = [_fixed(bound, name, value) for bound in bounds]
                moved: dict[str, Constant] | None = {}
                if not all(bound.holds_at(current) for bound in rest):
                    moved = find_point(rest, semifield)
                if moved is not None:
                    bounds, current = rest, current | moved | {name: value}
                    break
            best = min(claim.completed(current), best, key=lambda found: height(found, semifield))
    return best


def _box(point: Point, size: int, semifield: Semifield) -> list[Bound]:
    edge = min(semifield.constant(size), semifield.constant(size) ** -1)
    return [Bound(((1, ((name, power),)), edge)) for name in point for power in (1, -1)]


def _fixed(bound: Bound, name: str, value: Constant) -> Bound:
    key, coefficient = bound.term
    (root, powers), rest = monomial.split(key, (name,))
    if not powers:
        return bound
    return Bound((rest, coefficient * value ** Fraction(powers[0][1], root)), bound.strict)


def _approximations(value: Constant, semifield: Semifield) -> Iterator[Constant]:
    """Simple numbers that close in on ``value`` from both sides, and last ``value`` itself."""
    number, root = semifield.number(value)
    if root > 1:
        number = Fraction(semifield.decimal(value, 80))
    side = -1 if number < semifield.is_times else 1
    size = number**side if semifield.is_times else number * side
    near = [Fraction(k) for k in (0, 1, 2, 3, 4) if semifield.is_times <= k <= size]
    for denominator in _DENOMINATORS:
        near.append(size.limit_denominator(denominator))
        near += [Fraction(whole(size * denominator), denominator) for whole in (floor, ceil)]
    for simple in dict.fromkeys(near):
        yield semifield.constant(simple**side if semifield.is_times else simple * side)
    yield value
