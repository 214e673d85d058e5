"""The heaviest assignment in a square of constants, alone and as some entries rise together.

The Hungarian method runs on fixed logarithms and so only proposes. Exchanges that those are too
coarse to judge are then settled by exact products.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import NamedTuple

from symtrop import work
from symtrop.exact.constant import Constant, sign_of_product
from symtrop.exact.integers import LOG_ERROR
from symtrop.exact.semifield import Semifield
from symtrop.linear.components import cyclic_components
from symtrop.solvers.hull import upper_hull
from symtrop.solvers.network import Layer, Network

_FREE = -1


class Assignment(NamedTuple):
    """The column of each row, and the prices of the columns that show it to be nearly best."""

    columns: list[int]
    prices: list[int]


class _Vertex(NamedTuple):
    degree: int
    coefficient: Constant
    assignment: Assignment


def heaviest(layer: Layer, unit: Constant, start: Assignment | None = None) -> Assignment | None:
    """A heaviest assignment, or None if each meets a zero. ``start`` solves a similar square."""
    logs = [{j: x.log for j, x in enumerate(row) if x} for row in layer]
    found = _hungarian(logs, start or Assignment([_FREE] * len(layer), [0] * len(layer)))
    if found is None:
        return None
    columns, prices = found
    # No assignment that uses an entry with more slack than all the errors can be heavier.
    doubt = 2 * LOG_ERROR * len(layer)
    close = []
    for row, own in zip(logs, columns, strict=True):
        floor = row[own] - prices[own] - doubt
        close.append([j for j, log in row.items() if log - prices[j] >= floor])
    while cycles := _gains(layer, close, columns, unit):
        for nodes in cycles:
            taken = [columns[i] for i in (*nodes[1:], nodes[0])]
            for i, column in zip(nodes, taken, strict=True):
                columns[i] = column
    return found


def weight(entries: Sequence[Constant | None], unit: Constant) -> Constant:
    """The product of the entries that are present."""
    return reduce(mul, filter(None, entries), unit)


def parametric(layer: Layer, marked: Mapping[int, int], field: Semifield) -> dict[int, Constant]:
    """The heaviest weight as a polynomial in t, where t is added at ``marked[row]`` of some rows.

    It maps degree to coefficient, for just the terms that are somewhere the only greatest. The
    weight is convex in logarithms: where two known terms are equal, either a new term is greater
    or there is none between them. That takes at most two assignments for each term.
    """

    def solve(t: Constant, start: Assignment | None) -> _Vertex | None:
        raised = {i: j for i, j in marked.items() if (x := layer[i][j]) is None or x < t}
        rows = [list(row) for row in layer]
        for i, j in raised.items():
            rows[i][j] = t
        if (found := heaviest(rows, field.unit, start)) is None:
            return None
        others = [layer[i][j] for i, j in enumerate(found.columns) if raised.get(i) != j]
        return _Vertex(len(layer) - len(others), weight(others, field.unit), found)

    step = field.step()
    reach = max((abs(x.log) for row in layer for x in row if x), default=0)
    far = step ** (2 * len(layer) * (reach // step.log + 2))
    low = solve(far**-1, None)
    high = solve(far, None) if marked else low
    if low is None or high is None:
        return {}
    terms = {low.degree: low.coefficient, high.degree: high.coefficient}
    gaps, settled = [(low, high)], 0
    while gaps:
        work.report("finding the terms", settled, len(layer))
        left, right = gaps.pop()
        if (span := right.degree - left.degree) > 1:
            t = (left.coefficient / right.coefficient) ** Fraction(1, span)
            middle = solve(t, right.assignment if span < len(layer) // 2 else None)
            assert middle is not None
            gain = [(middle.coefficient, 1), (left.coefficient, -1)]
            if sign_of_product([*gain, (t, middle.degree - left.degree)]) > 0:
                terms[middle.degree] = middle.coefficient
                gaps += [(left, middle), (middle, right)]
                continue
        settled += span
    return dict(upper_hull(terms.items(), lambda term: (Fraction(term[0]), [(term[1], 1)])))


def _hungarian(logs: Sequence[Mapping[int, int]], start: Assignment) -> Assignment | None:
    """Shortest augmenting paths. Each placed row always has its best column at the prices."""
    prices, columns, owners = list(start.prices), [_FREE] * len(logs), [_FREE] * len(logs)
    for i, (row, old) in enumerate(zip(logs, start.columns, strict=True)):
        if not row:
            return None
        if old in row and row[old] - prices[old] == max([x - prices[j] for j, x in row.items()]):
            columns[i], owners[old] = old, i
    for first in [i for i, column in enumerate(columns) if column == _FREE]:
        work.checkpoint()
        waiting: dict[int, int] = {}
        reached: dict[int, int] = {}
        origin: dict[int, int] = {}
        current, level = first, 0
        while current != _FREE:
            for j, log in logs[current].items():
                if j not in reached:
                    loss = level + prices[j] - log
                    if j not in waiting or loss < waiting[j]:
                        waiting[j], origin[j] = loss, current
            if not waiting:
                return None
            least = min(waiting.values())
            ties = [j for j, loss in waiting.items() if loss == least]
            column = min(ties, key=owners.__getitem__)  # A free column ends the search.
            reached[column] = waiting.pop(column)
            current = owners[column]
            if current != _FREE:
                level = least + logs[current][column] - prices[column]
        for j, loss in reached.items():
            prices[j] += least - loss
        while column != _FREE:
            current = origin[column]
            owners[column] = current
            columns[current], column = column, columns[current]
    return Assignment(columns, prices)


def _gains(
    layer: Layer, close: Sequence[Sequence[int]], columns: Sequence[int], unit: Constant
) -> list[tuple[int, ...]]:
    """Disjoint cycles of rows that gain, exactly, when each takes the column of the next."""
    owner = {column: row for row, column in enumerate(columns)}
    heads = [{owner[j] for j in row} - {i} for i, row in enumerate(close)]
    cycles = []
    for rows in cyclic_components(heads):
        exchanges = []
        for i in rows:
            given_up = weight([layer[i][columns[i]]], unit) ** -1
            offers = (layer[i][columns[k]] if k in heads[i] else None for k in rows)
            exchanges.append([offer and offer * given_up for offer in offers])
        for cycle in Network([exchanges], unit).heavy_cycles([()])[:1]:
            cycles.append(tuple(rows[node] for node in cycle.nodes))
    return cycles
