"""Exact points in the space of errors, each with floats that settle all but close questions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import gcd
from operator import mul

from symtrop.exact.constant import Constant
from symtrop.exact.integers import LOG_ERROR
from symtrop.optimise.polyhedron.basis import Basis, Exponents
from symtrop.solvers.network import Price

ROUNDING = 2.0**-44
"""Far more than the relative error of a sum of a few dozen floats, which is under ``2**-47``."""

Rows = dict[int, list[int]]


class Point:
    """Error ``r`` is the product of ``generator[key] ** (rows[key][r] / denominator)``.

    ``floats`` are the fixed logarithms of the errors, divided by ``reach``. A weighted mean of
    them, less a constant of size at most 1 or about that of the mean, is right within ``margin``.
    """

    __slots__ = ("denominator", "floats", "margin", "rows")

    def __init__(self, rows: Rows, denominator: int, basis: Basis, reach: int) -> None:
        common = gcd(denominator, *chain.from_iterable(rows.values()))
        if common > 1:
            rows = {key: [x // common for x in row] for key, row in rows.items()}
        self.rows, self.denominator = rows, denominator // common
        logs, scale = [basis.logs[key] for key in rows], self.denominator * reach
        columns = zip(*rows.values(), strict=True)
        self.floats = [sum(map(mul, column, logs)) / scale for column in columns]
        doubt = LOG_ERROR * sum(map(abs, chain.from_iterable(rows.values()))) / scale
        self.margin = ROUNDING * (1 + max(map(abs, self.floats))) + 2 * doubt

    def excess(self, powers: Sequence[int], bound: Exponents) -> Exponents:
        """``prod(error[r] ** powers[r]) / bound``, to the power of the denominator."""
        excess = {key: sum(map(mul, powers, row)) for key, row in self.rows.items()}
        for key, power in bound.items():
            excess[key] = excess.get(key, 0) - power * self.denominator
        return excess

    def direction_to(self, other: Point) -> list[int]:
        """The direction, up to sign, of an edge of the polyhedron that ends in these points.

        An edge has a rational direction, and the generators are independent. So the exponents of
        any generator that differ at all differ by a multiple of it.
        """
        zeros = [0] * len(self.floats)
        for key in chain(self.rows, other.rows):
            pairs = zip(self.rows.get(key, zeros), other.rows.get(key, zeros), strict=True)
            step = [y * self.denominator - x * other.denominator for x, y in pairs]
            if any(step):
                return step
        raise AssertionError("the ends of an edge differ")

    def moved(self, direction: list[int], rate: int, excess: Exponents) -> tuple[Rows, int]:
        """The point along ``direction`` at which ``excess``, which grows at ``rate``, vanishes."""
        if rate < 0:
            direction, rate = [-x for x in direction], -rate
        zeros, rows = [0] * len(direction), {}
        for key, power in excess.items():
            pairs = zip(self.rows.get(key, zeros), direction, strict=True)
            row = [x * rate - power * step for x, step in pairs]
            if any(row):
                rows[key] = row
        return rows or {2: zeros}, self.denominator * rate

    def refine(self, basis: Basis) -> None:
        """Replace the generators that have been split."""
        for old in self.rows.keys() - basis.generators.keys():
            row = self.rows.pop(old)
            for key, power in basis.refined(old).items():
                held = self.rows.get(key, [0] * len(row))
                self.rows[key] = [x + power * y for x, y in zip(held, row, strict=True)]

    def prices(self, basis: Basis) -> list[Price]:
        """The errors as products that are not multiplied out."""
        return [self._price(r, basis) for r in range(len(self.floats))]

    def errors(
        self, basis: Basis, unit: Constant, known: dict[object, Constant]
    ) -> tuple[Constant, ...]:
        """The errors as constants. Corners share many of them, which ``known`` keeps."""
        errors, keys = [], tuple(self.rows)
        for r, column in enumerate(zip(*self.rows.values(), strict=True)):
            name = keys, column, self.denominator
            if name not in known:
                known[name] = unit.product(self._price(r, basis))
            errors.append(known[name])
        return tuple(errors)

    def _price(self, r: int, basis: Basis) -> Price:
        return [
            (basis.generators[key], Fraction(row[r], self.denominator))
            for key, row in self.rows.items()
            if row[r]
        ]
