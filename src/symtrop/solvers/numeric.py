"""Fast exact matrix operations for matrices of constants; None is the zero."""

from collections.abc import Sequence
from fractions import Fraction
from operator import add

from symtrop import work
from symtrop.exact.constant import Constant, Radical
from symtrop.exact.integers import LOG_ERROR
from symtrop.exact.semifield import Semifield
from symtrop.solvers.network import Cycle, Layer, Network, Price

Vector = Sequence[Constant | None]


class Multiplier:
    """A matrix, ready to multiply many columns."""

    def __init__(self, rows: Layer) -> None:
        self._rows = rows
        self._present = [[k for k, x in enumerate(row) if x] for row in rows]
        self._logs = [[x.log for x in row if x] for row in rows]
        self._reach = max((abs(log) for row in self._logs for log in row), default=0)

    def __call__(self, column: Vector) -> list[Constant | None]:
        """The product. Only the summands that enclosures cannot rule out are multiplied."""
        work.spend(len(self._rows) * _steps_for_an_entry(column))
        absent = -4 * (self._reach + max((abs(x.log) for x in column if x), default=0) + LOG_ERROR)
        others = [absent if x is None else x.log for x in column]
        result = []
        for row, present, logs in zip(self._rows, self._present, self._logs, strict=True):
            sums = list(map(add, logs, map(others.__getitem__, present)))
            floor = max(sums, default=0) - 4 * LOG_ERROR
            close = [present[k] for k, total in enumerate(sums) if total >= floor]
            pairs = ((row[k], column[k]) for k in close)
            result.append(max((x * y for x, y in pairs if x and y), default=None))
        return result


def _steps_for_an_entry(column: Vector) -> int:
    """A scan of the column, and one product, which takes longer as the numbers grow."""
    bits = max((x.bits for x in column if isinstance(x, Radical)), default=0)
    return 1 + len(column) // 32 + bits // 64


def product(left: Layer, right: Layer) -> Layer:
    times, columns = Multiplier(left), list(zip(*right, strict=True))
    return list(zip(*map(times, work.track(columns, "multiplying matrices")), strict=True))


def total(left: Layer, right: Layer) -> Layer:
    """The sum of two matrices of one shape."""
    lines = (zip(*rows, strict=True) for rows in zip(left, right, strict=True))
    return [[max(x, y) if x and y else x or y for x, y in line] for line in lines]


def heaviest_mean(layer: Layer, semifield: Semifield) -> tuple[Constant, Cycle] | None:
    """The greatest geometric mean of a cycle, with one such cycle; None if there is no cycle.

    This is Dinkelbach's iteration. The price of an edge starts below every mean, and rises to the
    mean of a cycle that is heavy at that price, until none is.
    """
    network = Network([layer], semifield.unit)
    step = semifield.step()
    price: Price = [(step, -2 - network.reach // step.log)]
    best = None
    while cycle := network.deepest_cycle([price], [0]):
        best, price = cycle, [(cycle.walk.weight, Fraction(1, len(cycle.nodes)))]
    if best is None:
        return None
    return semifield.unit.product(price), best
