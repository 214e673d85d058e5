"""Where numbers stand along an axis, and how they are labelled."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from symtrop.algebra.expression import Expression
from symtrop.exact.constant import Constant
from symtrop.exact.integers import LOG_BITS
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.plain import TerminalWriter
from symtrop.render.numbers import decimal

Value = Constant | float
"""An exact constant, or an ordinary number that a method in floats has found."""
Tick = tuple[float, tree.Node]

LARGEST = 1e300
"""Past this, the margins and transforms of a plot overflow."""
_SAMPLES = 16
_LABEL_LENGTH = 14


@dataclass(frozen=True)
class Scale:
    """The *level* of a value is its common logarithm, or in a plus semifield the value itself.

    A front is straight in levels. On a logarithmic axis, levels are the positions.
    """

    semifield: Semifield
    wants_logarithms: bool = False

    @property
    def is_logarithmic(self) -> bool:
        return self.wants_logarithms and self.semifield.is_times

    @property
    def is_curved(self) -> bool:
        return self.semifield.is_times and not self.wants_logarithms

    def level(self, value: Value) -> float:
        """Raises ``OverflowError`` where no float holds it."""
        if not isinstance(value, Constant):
            return math.log10(value) if self.semifield.is_times else value
        if not self.semifield.is_times:
            return float(self.semifield.number(value)[0])
        level = value.log / (1 << LOG_BITS) / math.log(10)
        return -level if self.semifield.is_min else level

    def position(self, value: Value) -> float:
        if self.is_logarithmic:
            return self.level(value)
        return float(self.semifield.decimal(value)) if isinstance(value, Constant) else value

    def can_place(self, point: Iterable[Value]) -> bool:
        floor = 0 if self.semifield.is_times else -LARGEST
        return all(isinstance(x, Constant) or floor < x < LARGEST for x in point)

    def path(self, start: Sequence[Value], end: Sequence[Value]) -> list[tuple[float, ...]]:
        """Positions along a line that is straight in levels, with both its ends."""
        between = []
        if self.is_curved:
            levels = [(self.level(a), self.level(b)) for a, b in zip(start, end, strict=True)]
            shares = (i / _SAMPLES for i in range(1, _SAMPLES))
            between = [tuple(10 ** (a + (b - a) * share) for a, b in levels) for share in shares]
        return [tuple(map(self.position, start)), *between, tuple(map(self.position, end))]

    def label(self, value: Constant, longest: int = _LABEL_LENGTH) -> tree.Node:
        """The exact value, or four digits of it where that would be long."""
        node = Expression.of_constant(value, self.semifield).layout()
        if self.length(node) <= longest:
            return node
        near = decimal(self.semifield.decimal(value))
        return tree.Literal(r"{\approx}" + near.latex, "≈" + near.text)

    def length(self, node: tree.Node) -> int:
        return len(TerminalWriter(self.semifield)(node))

    def round_ticks(self, low: float, high: float) -> list[Tick]:
        """A few round numbers between two positions."""
        if not self.is_logarithmic:
            return [(x, _numeral(x)) for x in _round_numbers(low, high)]
        if high - low > 3 or max(abs(low), abs(high)) > 300:
            powers = _round_numbers(low, high)
            return [(x, tree.Literal(f"10^{{{x:.10g}}}", f"10^{x:.10g}")) for x in powers]
        values = _round_numbers(10**low, 10**high)
        if high - low > 0.75:
            decades = range(math.floor(low), math.ceil(high))
            digits = (1, 2, 5) if high - low < 2 else (1,)
            values = [digit * 10.0**decade for decade in decades for digit in digits]
        return [(math.log10(x), _numeral(x)) for x in values if 10**low <= x <= 10**high]

    def span(self, positions: Sequence[float]) -> float:
        """The extent of the positions, or a length to stand for it where they are all one."""
        if max(positions) > min(positions):
            return max(positions) - min(positions)
        if self.is_curved:
            return positions[0] / 2
        return 0.5 if self.is_logarithmic else 2.0


def is_drawable(low: float, high: float) -> bool:
    """Whether floats can tell apart the points of an axis with these ends."""
    size = max(abs(low), abs(high))
    return 1 / LARGEST < size < LARGEST and high - low > 1e-9 * size


def _round_numbers(low: float, high: float) -> list[float]:
    unit = 10.0 ** math.floor(math.log10((high - low) / 3))
    unit *= next(times for times in (1, 2, 5, 10) if (high - low) / (unit * times) <= 5)
    return [unit * i for i in range(math.ceil(low / unit), math.floor(high / unit) + 1)]


def _numeral(value: float) -> tree.Literal:
    text = f"{value:.10g}"
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return tree.Literal(text, text)
    return tree.Literal(rf"{mantissa} \cdot 10^{{{int(exponent)}}}", text)
