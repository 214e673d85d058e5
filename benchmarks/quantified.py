"""The star-free claims of ``examples/every_n.trop`` for z3, at every size, in max-plus.

Indices have a sort with no structure. A product is a new function that is at least each summand,
and equal to the one at an index that another function chooses.
"""

from collections.abc import Callable
from functools import reduce
from itertools import permutations
from typing import NamedTuple

import z3

_INDEX = z3.DeclareSort("Index")
_I, _J, _K = z3.Consts("i j k", _INDEX)


class Matrix(NamedTuple):
    """A vector or a scalar ignores the indices that it does not have."""

    entry: Callable[[z3.ExprRef, z3.ExprRef], z3.ArithRef]
    has_rows: bool = True
    has_columns: bool = True

    def own(self, i: z3.ExprRef, j: z3.ExprRef) -> list[z3.ExprRef]:
        return [index for index, has in ((i, self.has_rows), (j, self.has_columns)) if has]


def _for_all(indices: list[z3.ExprRef], body: z3.BoolRef) -> z3.BoolRef:
    return z3.ForAll(indices, body) if indices else body


def _new(has_rows: bool = True, has_columns: bool = True, sort: z3.SortRef | None = None) -> Matrix:
    domain = [_INDEX] * (has_rows + has_columns)
    function = z3.FreshFunction(*domain, z3.RealSort() if sort is None else sort)
    made = Matrix(lambda i, j: function(*made.own(i, j)), has_rows, has_columns)
    return made


def _transpose(m: Matrix) -> Matrix:
    return Matrix(lambda i, j: m.entry(j, i), m.has_columns, m.has_rows)


def _conjugate(m: Matrix) -> Matrix:
    return Matrix(lambda i, j: -m.entry(j, i), m.has_columns, m.has_rows)


def _plus(a: Matrix, b: Matrix) -> Matrix:
    def entry(i: z3.ExprRef, j: z3.ExprRef) -> z3.ArithRef:
        return z3.If(a.entry(i, j) >= b.entry(i, j), a.entry(i, j), b.entry(i, j))

    return a._replace(entry=entry)


def _scaled(factor: Matrix, m: Matrix) -> Matrix:
    return m._replace(entry=lambda i, j: factor.entry(i, j) + m.entry(i, j))


def _at_most(a: Matrix, b: Matrix) -> z3.BoolRef:
    return _for_all(a.own(_I, _J), a.entry(_I, _J) <= b.entry(_I, _J))


def _equal(a: Matrix, b: Matrix) -> z3.BoolRef:
    return _for_all(a.own(_I, _J), a.entry(_I, _J) == b.entry(_I, _J))


class _Theory:
    def __init__(self) -> None:
        self.axioms: list[z3.BoolRef] = []

    def _maximum(self, result: Matrix, summand: Callable[[z3.ExprRef], z3.ArithRef]) -> Matrix:
        choice = _new(result.has_rows, result.has_columns, _INDEX).entry(_I, _J)
        value, indices = result.entry(_I, _J), result.own(_I, _J)
        self.axioms.append(_for_all([*indices, _K], summand(_K) <= value))
        self.axioms.append(_for_all(indices, summand(choice) == value))
        return result

    def times(self, *factors: Matrix) -> Matrix:
        def product(a: Matrix, b: Matrix) -> Matrix:
            result = _new(a.has_rows, b.has_columns)
            return self._maximum(result, lambda k: a.entry(_I, k) + b.entry(k, _J))

        return reduce(product, factors)

    def trace(self, m: Matrix) -> Matrix:
        return self._maximum(_new(False, False), lambda k: m.entry(k, k))


def counterexample(name: str) -> list[z3.BoolRef]:
    """Facts that cannot all hold if the claim of this name is true at every size."""
    theory = _Theory()
    times, bar = theory.times, _conjugate
    A, B, C = _new(), _new(), _new()
    x, y, d = (_new(has_columns=False) for _ in range(3))
    alpha = _new(False, False)

    def cube() -> z3.BoolRef:
        orders = {*permutations((0, 0, 1)), *permutations((0, 1, 1)), (0, 0, 0), (1, 1, 1)}
        words = [times(*((A, B)[k] for k in order)) for order in sorted(orders)]
        return _equal(times(*[_plus(A, B)] * 3), reduce(_plus, words))

    def chebyshev() -> z3.BoolRef:
        error = _plus(times(bar(times(A, x)), d), times(bar(d), A, x))
        return _at_most(times(bar(times(A, bar(times(bar(d), A)))), d), _scaled(error, error))

    claims: dict[str, Callable[[], z3.BoolRef]] = {
        "associative": lambda: _equal(times(A, B, C), times(A, times(B, C))),
        "monotone": lambda: z3.Implies(
            _at_most(A, B),
            z3.And(_at_most(times(A, C), times(B, C)), _at_most(times(C, A), times(C, B))),
        ),
        "rotation": lambda: _equal(theory.trace(times(A, B, C)), theory.trace(times(C, A, B))),
        "transpose": lambda: _equal(_transpose(times(A, B)), times(_transpose(B), _transpose(A))),
        "cube": cube,
        "triangle": lambda: _at_most(times(bar(x), d), _scaled(times(bar(x), y), times(bar(y), d))),
        "residuation": lambda: _at_most(times(A, x), d) == _at_most(x, bar(times(bar(d), A))),
        "galois": lambda: _equal(times(A, bar(times(bar(times(A, x)), A))), times(A, x)),
        "left_residual": lambda: _at_most(times(A, B), C) == _at_most(B, bar(times(bar(C), A))),
        "objective": lambda: (
            _at_most(times(bar(x), A, x), alpha) == _at_most(times(A, x), _scaled(alpha, x))
        ),
        "chebyshev": chebyshev,
    }
    denied = z3.Not(claims[name]())
    return [*theory.axioms, denied]


NAMES = "associative monotone rotation transpose cube triangle residuation galois".split()
NAMES += ["left_residual", "objective", "chebyshev"]
