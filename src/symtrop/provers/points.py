"""Points in small numbers: samples to try, and ways to make a known point simpler."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from symtrop import work
from symtrop.errors import LimitError
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Bound, Point
from symtrop.exact.semifield import Semifield
from symtrop.kernel import constants, numbers
from symtrop.kernel.obligations import AllOf, Below, Formula
from symtrop.solvers.envelope import find_point
from symtrop.terms.field import Field
from symtrop.terms.numerals import digits

Values = Mapping[str, Constant | None]
"""A point where a symbol may be the zero, which is None."""

_SMALL = 12
_TRIALS = 150
_BOXES = (4, 16, 1000)
_DENOMINATORS = (1, 2, 3, 4, 6, 10, *(10 ** (1 << k) for k in range(1, 7)))


def written(point: Values, semifield: Semifield) -> dict[str, str]:
    """The ordinary value of each symbol, as a certificate holds it."""
    zero = Field.named(semifield).zero_text
    return {k: zero if x is None else write_number(*semifield.number(x)) for k, x in point.items()}


def for_kernel(point: Values, semifield: Semifield) -> numbers.Point:
    return {k: None if x is None else _kernel_constant(x, semifield) for k, x in point.items()}


@lru_cache(maxsize=256)
def _kernel_constant(value: Constant, semifield: Semifield) -> constants.Constant:
    number, root = semifield.number(value)
    return constants.constant(number, Field.named(semifield), root)


def completed(point: Point, symbols: Sequence[str], semifield: Semifield) -> Point:
    """``point`` on ``symbols``, with the unit for each that it leaves out."""
    return {name: point.get(name, semifield.unit) for name in symbols}


def bounds_of(formula: Below, top: polynomial.Term) -> list[Bound]:
    """What holds in the case ``top``: one bound for each term of the smaller side."""
    return [Bound(polynomial.term_ratio(term, top), formula.strict) for term in formula.low.items()]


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
            highest = -1 if formula.strict else 0
            signs = (polynomial.term_at(term, point).compare(level) for term in formula.low.items())
            found = {formula: top} if all(sign <= highest for sign in signs) else None
        elif isinstance(formula, AllOf):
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


def height(point: Values, semifield: Semifield) -> tuple[int, int]:
    """A measure of how hard ``point`` is to read: its deepest root, then its longest number."""
    values = [semifield.number(value) for value in point.values() if value is not None]
    return (
        max((root for _, root in values), default=1),
        max((max(abs(x.numerator), x.denominator) for x, _ in values), default=1),
    )


def is_small(point: Values, semifield: Semifield) -> bool:
    return height(point, semifield) <= (1, _SMALL)


def samples(symbols: Sequence[str], semifield: Semifield, count: int) -> Iterator[Point]:
    """The unit point, then random points in small numbers. They are the same on every run."""
    generator = random.Random(0)
    ladder = _ladder(semifield)
    for index in range(count if symbols else min(count, 1)):
        choices = ladder[: 1 + 2 * min(index, 1 + index % 4)]
        yield {name: choices[int(generator.random() * len(choices))] for name in symbols}


def with_zeros(points: Iterable[Point], symbols: Sequence[str]) -> Iterator[Values]:
    """Each point with the zero for some of ``symbols``: for all at first, then for about half."""
    generator = random.Random(0)
    for index, point in enumerate(points):
        yield {**point, **{x: None for x in symbols if not index or generator.random() < 0.5}}


def _ladder(semifield: Semifield) -> list[Constant]:
    """The unit, then ever larger whole numbers, each followed by its inverse."""
    first = 2 if semifield.is_times else 1
    wholes = [semifield.constant(k) for k in range(first, first + 4)]
    return [semifield.unit, *(value for whole in wholes for value in (whole, whole**-1))]


def plainer(values: Values, semifield: Semifield, serves: Callable[[Values], bool]) -> Values:
    """Move symbols to the unit, or else near it, while the point still ``serves``."""
    point, ladder = dict(values), _ladder(semifield)
    groups = [[name for name, value in point.items() if value is None or not value.is_one]]
    trials = iter(range(_TRIALS))
    with suppress(LimitError, StopIteration):
        for group in filter(None, groups):
            options = ladder[:1]
            if len(group) == 1:
                now = point[group[0]]
                options = (
                    ladder[: ladder.index(now)] if now is not None and now in ladder else ladder
                )
            for option in options:
                next(trials)
                if serves(trial := point | dict.fromkeys(group, option)):
                    point = trial
                    break
            else:
                if len(group) > 1:
                    groups += [group[: len(group) // 2], group[len(group) // 2 :]]
    return point


def small(formula: Formula, point: Point, symbols: Sequence[str], semifield: Semifield) -> Point:
    """A point of ``formula`` in simpler numbers, from the same convex piece as ``point``.

    The piece is cut down to a small box. Then each symbol in turn is fixed at the simplest number
    that leaves room for the others.
    """
    best = completed(point, symbols, semifield)
    if is_small(best, semifield):
        return best
    with suppress(LimitError):
        cases = _cases_at(formula, point, {}) or {}
        bounds = [bound for below, top in cases.items() for bound in bounds_of(below, top)]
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
        for name in sorted(symbols, key=degrees.__getitem__, reverse=True):
            for value in _approximations(current[name], semifield):
                rest = [_fixed(bound, name, value) for bound in bounds]
                moved: dict[str, Constant] | None = {}
                if not all(bound.holds_at(current) for bound in rest):
                    moved = find_point(rest, semifield)
                if moved is not None:
                    bounds, current = rest, current | moved | {name: value}
                    break
            latest = completed(current, symbols, semifield)
            best = min(latest, best, key=lambda found: height(found, semifield))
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
    unit = 1 if semifield.is_times else 0
    side = -1 if number < unit else 1
    size = number**side if semifield.is_times else number * side
    near = [Fraction(k) for k in (0, 1, 2, 3, 4) if unit <= k <= size]
    for denominator in _DENOMINATORS:
        near.append(size.limit_denominator(denominator))
        near += [Fraction(whole(size * denominator), denominator) for whole in (floor, ceil)]
    for simple in dict.fromkeys(near):
        yield semifield.constant(simple**side if semifield.is_times else simple * side)
    yield value


def write_number(number: Fraction, root: int) -> str:
    """An ordinary number under a root, as a certificate spells the value of a symbol."""
    return digits(number) if root == 1 else f"({digits(number)})^(1/{root})"


def from_kernel(value: constants.Constant, field: Field) -> tuple[Fraction, int]:
    """The number and the degree that ``constants.constant`` would make ``value`` from."""
    if isinstance(value, constants.Root):
        return 1 / value.value if field.is_min else value.value, value.degree
    return -value.value if field.is_min else value.value, 1
