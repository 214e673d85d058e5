"""Fast exact matrix operations for matrices of constants; None is the zero."""

from fractions import Fraction
from operator import add

from symtrop import work
from symtrop.algebra.constant import Constant
from symtrop.algebra.integers import LOG_ERROR
from symtrop.algebra.network import Cycle, Layer, Network, Price
from symtrop.algebra.semifield import Semifield


def product(left: Layer, right: Layer) -> list[list[Constant | None]]:
    """The matrix product. Only the summands that enclosures cannot rule out are multiplied."""
    columns = list(zip(*right, strict=True))
    reach = max((abs(x.log) for row in (*left, *right) for x in row if x), default=0)
    absent = -4 * (reach + 4 * LOG_ERROR)
    column_logs = [[absent if x is None else x.log for x in column] for column in columns]
    result = []
    for row in work.track(left, "multiplying matrices"):
        logs = [absent if x is None else x.log for x in row]
        line = []
        for column, others in zip(columns, column_logs, strict=True):
            sums = list(map(add, logs, others))
            floor = max(sums) - 4 * LOG_ERROR
            close = [(row[k], column[k]) for k, total in enumerate(sums) if total >= floor]
            line.append(max({x * y for x, y in close if x and y}, default=None))
        result.append(line)
    return result


def heaviest_mean(layer: Layer, semifield: Semifield) -> tuple[Constant, Cycle] | None:
    """The greatest geometric mean of a cycle, with one such cycle; None if there is no cycle."""
    network = Network([layer], semifield.unit)
    step = semifield.step()
    price: Price = [(step, -2 - network.reach // step.log)]
    best = None
    while cycle := network.deepest_cycle([price], [0]):
        best, price = cycle, [(cycle.walk.weight, Fraction(1, len(cycle.nodes)))]
    return best and (semifield.unit.product(price), best)
