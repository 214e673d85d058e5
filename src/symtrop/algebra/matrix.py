"""The public matrix, whose entries mix symbols, numbers and zeros."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, overload

from symtrop import limits
from symtrop.algebra import closure, containers, grids, indexing, products, sympy_bridge
from symtrop.algebra import rows as building
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression, scalar, substitution
from symtrop.algebra.scalars import is_scalar, rational
from symtrop.errors import IncompatibleError, InputError, concerning
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.notation import tree
from symtrop.notation.displayed import Displayed
from symtrop.solvers import numeric
from symtrop.solvers.network import Layer

_NUMERIC_FROM = 6
Several = slice | Sequence[int]


class Matrix(Displayed, sympy_bridge.Opaque):
    """An immutable matrix. A flat list is a column, and indices count from 0.

    ``+`` is the tropical sum, ``@`` the product, and ``*`` scales. Comparisons go entry by entry.

    >>> A = Matrix([[1, 2], ["1/2", "a"]])
    >>> A @ A
    [1, 2 a + 2; (1/2) a + 1/2, a^2 + 1]
    >>> A.spectral_radius()
    a + 1
    >>> A[:, 0], A[-1, :], A[0, 1]
    ([1; 1/2], [1/2, a], 2)
    """

    __slots__ = ("_numbers", "_rows")
    _numbers: Layer | None
    _rows: building.Rows | building.Deferred
    __array_ufunc__ = None
    __pandas_priority__ = 5000  # Above a frame's, so that its operators hand over to ours.

    def __init__(self, entries: Any, semifield: Semifield | str | None = None) -> None:
        is_max_times = semifield in (None, MAX_TIMES, "max-times")
        if is_max_times and (layer := building.positive_fractions(entries)):
            self._rows, self._numbers = building.of_numbers(layer, MAX_TIMES), layer
        else:
            given = entries.rows if isinstance(entries, Matrix) else entries
            self._rows = building.read(given, semifield)

    @classmethod
    def of_rows(cls, rows: Iterable[Iterable[Expression]]) -> Matrix:
        """A matrix from rows of expressions that are known to fit together.

        >>> Matrix.of_rows([[scalar(1), scalar("a")]])
        [1, a]
        """
        matrix = cls.__new__(cls)
        matrix._rows = tuple(map(tuple, rows))
        return matrix

    @classmethod
    def deferred(
        cls,
        shape: tuple[int, int],
        semifield: Semifield,
        build: Callable[[], Iterable[Iterable[Expression]]],
    ) -> Matrix:
        """``of_rows(build())``, where ``build`` is called only when an entry is first read.

        >>> later = Matrix.deferred((1, 2), MAX_TIMES, lambda: [[scalar(1), scalar("a")]])
        >>> later.shape, later
        ((1, 2), [1, a])
        """
        matrix = cls.__new__(cls)
        matrix._rows = building.Deferred(shape, semifield, build)
        return matrix

    @classmethod
    def _of_numbers(cls, layer: Layer, semifield: Semifield) -> Matrix:
        matrix = cls.deferred(*building.of_numbers(layer, semifield))
        matrix._numbers = layer
        return matrix

    @classmethod
    def generic(
        cls,
        name: str,
        rows: int,
        columns: int | None = None,
        *,
        structure: str | None = None,
        semifield: Semifield | str = MAX_TIMES,
    ) -> Matrix:
        """The matrix of the symbols ``name_11``, ``name_12``, and so on.

        ``structure`` is reciprocal, upper, lower, symmetric or diagonal.

        >>> Matrix.generic("a", 2, structure="reciprocal")
        [1, a_12; a_12^-1, 1]
        """
        width = rows if columns is None else columns
        return cls.of_rows(building.generic(name, rows, width, structure, Semifield.of(semifield)))

    @classmethod
    def generic_vector(cls, name: str, size: int, semifield: Semifield | str = MAX_TIMES) -> Matrix:
        """The column of the symbols ``name_1``, ``name_2``, and so on.

        >>> Matrix.generic_vector("x", 2)
        [x_1; x_2]
        """
        return cls.of_rows(building.generic_vector(name, size, Semifield.of(semifield)))

    @classmethod
    def filled(cls, value: Expression, rows: int, columns: int) -> Matrix:
        """The matrix with ``value`` in every place.

        >>> Matrix.filled(scalar("a"), 1, 3)
        [a, a, a]
        """
        building.require_shape(rows, columns)
        matrix = cls.of_rows([(value,) * columns] * rows)
        if value.is_zero:
            matrix._numbers = [[None] * columns] * rows
        return matrix

    @classmethod
    def identity(cls, size: int, semifield: Semifield | str = MAX_TIMES) -> Matrix:
        """One on the diagonal, and the zero elsewhere.

        >>> Matrix.identity(2, "max-plus")
        [0, -inf; -inf, 0]
        """
        building.require_shape(size, size)
        zero, one = Expression.zero(semifield), Expression.one(semifield)
        return cls.of_rows([one if i == j else zero for j in range(size)] for i in range(size))

    @property
    def rows(self) -> tuple[tuple[Expression, ...], ...]:
        if isinstance(self._rows, building.Deferred):
            self._rows = tuple(map(tuple, self._rows.build()))
        return self._rows

    @property
    def entries(self) -> tuple[Expression, ...]:
        """All entries, row by row."""
        return tuple(itertools.chain.from_iterable(self.rows))

    @property
    def shape(self) -> tuple[int, int]:
        if isinstance(self._rows, building.Deferred):
            return self._rows.shape
        return len(self._rows), len(self._rows[0])

    @property
    def dimensions(self) -> str:
        """The shape as ``2x3``, for messages."""
        return "{}x{}".format(*self.shape)

    @property
    def semifield(self) -> Semifield:
        if isinstance(self._rows, building.Deferred):
            return self._rows.semifield
        return self._rows[0][0].semifield

    @property
    def numbers(self) -> Layer | None:
        """The stored constants, for the package's own algorithms; None unless all are finite."""
        if not hasattr(self, "_numbers"):
            self._numbers = closure.numbers(self.rows)
        return self._numbers

    @property
    def _known_numbers(self) -> Layer | None:
        """``numbers``, if that takes no work."""
        return getattr(self, "_numbers", None)

    @property
    def symbols(self) -> frozenset[str]:
        if self.numbers:
            return frozenset()
        return frozenset().union(*(x.symbols for x in self.entries if not x.is_constant))

    @property
    def is_zero(self) -> bool:
        if layer := self._known_numbers:
            return not any(map(any, layer))
        return all(entry.is_zero for row in self.rows for entry in row)

    @property
    def T(self) -> Matrix:
        if isinstance(self._rows, building.Deferred) and (layer := self._known_numbers):
            return Matrix._of_numbers(list(zip(*layer, strict=True)), self.semifield)
        return Matrix.of_rows(zip(*self.rows, strict=True))

    def map(self, function: Callable[[Expression], Expression]) -> Matrix:
        """The matrix of the values of ``function`` at the entries.

        >>> Matrix([2, "a"]).map(lambda entry: entry**2)
        [4; a^2]
        """
        return Matrix.of_rows(map(function, row) for row in self.rows)

    def conjugate(self) -> Matrix:
        """The transpose with every nonzero entry inverted.

        >>> Matrix([2, 0, "a"]).conjugate()
        [1/2, 0, a^-1]
        """
        if layer := self._known_numbers:
            inverses = [[x and x**-1 for x in column] for column in zip(*layer, strict=True)]
            return Matrix._of_numbers(inverses, self.semifield)
        return self.T.map(Expression.conjugate)

    def trace(self) -> Expression:
        """The sum of the diagonal.

        >>> Matrix.generic("a", 2).trace()
        a_11 + a_22
        """
        size = self.order("the trace")
        return Expression.sum((self.rows[i][i] for i in range(size)), self.semifield)

    def trace_sum(self) -> Expression:
        """Tr: the sum of the traces of the first n powers.

        >>> Matrix.generic("a", 2).trace_sum()
        a_11^2 + a_11 + a_22^2 + a_22 + a_12 a_21
        """
        return Expression.sum((p.trace() for p in self.powers(self.order("Tr"))), self.semifield)

    def spectral_radius(self) -> Expression:
        """The greatest geometric mean of a cycle, which is the greatest eigenvalue.

        >>> Matrix([[1, 8], [2, 1]]).spectral_radius()
        4
        """
        self.order("the spectral radius")
        return closure.spectral_radius(self.rows, self.semifield)

    def star(self) -> Matrix:
        """The Kleene star. With symbols it is valid where ``star_bound()`` is at most one.

        >>> Matrix([[0, "a"], ["b", 0]]).star()
        [1, a; b, 1]
        """
        self.order("the star")
        return Matrix.of_rows(closure.star(self.rows, self.semifield, check=True))

    def plus(self) -> Matrix:
        """The star without the identity: the heaviest paths of at least one step.

        >>> Matrix([[0, 2], ["1/4", 0]]).plus()
        [1/2, 2; 1/4, 1/2]
        """
        return self @ self.star()

    def star_bound(self) -> Expression:
        """A value that is at most one exactly where the star exists.

        >>> Matrix([[0, "a"], ["b", 0]]).star_bound()
        a b
        """
        self.order("the star")
        return closure.cycle_bound(self.rows, self.semifield)

    def simplify(self, assume: Assumptions = NOTHING) -> Matrix:
        """Every entry in minimal form, under ``assume`` if that is given.

        >>> import symtrop as st
        >>> st.evaluate("[a + b, a]").simplify(st.assume("a <= b"))
        [b, a]
        """
        return self.map(lambda entry: entry.simplify(assume))

    def pruned(self) -> Matrix:
        """The same matrix, with its long entries in minimal form."""
        return self.map(products.pruned)

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Matrix:
        """Put numbers or expressions in the place of symbols, all at once.

        >>> Matrix(["a", "b"]).subs(a=2, b="a")
        [2; a]
        """
        found = substitution(values, named, self.semifield)
        return self.map(lambda entry: entry if entry.is_constant else entry.replace(found))

    def powers(self, count: int) -> Iterator[Matrix]:
        """The first ``count`` powers, from the matrix itself.

        >>> list(Matrix([[0, 2], [3, 0]]).powers(2))
        [[0, 2; 3, 0], [6, 0; 0, 6]]
        """
        power = self
        for k in range(count):
            if k > 0:
                power = power @ self
            yield power

    def power(self, exponent: int, prune: bool = True) -> Matrix:
        """A whole power. Without ``prune`` like terms are merged and nothing more.

        >>> Matrix([[0, "a"], ["b", 0]]).power(3)
        [0, a^2 b; a b^2, 0]
        """
        size = self.order("a power")
        if (number := rational(exponent)).denominator != 1 or number < 0:
            raise InputError(f"a matrix takes only whole powers from 0 up, not {exponent}")
        exponent = int(number)
        if not self.symbols:
            result = Matrix.identity(size, self.semifield)
            for bit in f"{exponent:b}":
                result = result @ result
                if bit == "1":
                    result = result @ self
            return result
        limits.require(exponent, limits.SYMBOLIC_POWER, "the power of a matrix with symbols")
        with concerning(lambda: f"the power {exponent} of {closure.outline(self.rows)}"):
            units = Matrix.identity(size, self.semifield).rows
            return Matrix.of_rows(products.power(self.rows, units, exponent, prune))

    def order(self, purpose: str) -> int:
        """The size of a square matrix; ``purpose`` names what needs it to be square."""
        if self.shape[0] != self.shape[1]:
            raise IncompatibleError(f"{purpose} needs a square matrix, not {self.dimensions}")
        return self.shape[0]

    def paired(self, other: Matrix, verb: str) -> Iterator[tuple[Expression, Expression]]:
        """The entries of two matrices of one shape, side by side."""
        self._common_semifield(other)
        if self.shape != other.shape:
            raise IncompatibleError(
                f"cannot {verb} a {self.dimensions} matrix and a {other.dimensions} matrix"
            )
        return zip(self.entries, other.entries, strict=True)

    def to_sympy(self) -> Any:
        """An immutable SymPy matrix of the entries in ordinary arithmetic.

        >>> Matrix([["a", 2]], "max-plus").to_sympy()
        Matrix([[a, 2]])
        """
        import sympy

        symbols = sympy_bridge.symbols_for(name for x in self.entries for name in x.names_used())
        return sympy.ImmutableMatrix([[x.in_sympy(symbols) for x in row] for row in self.rows])

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        return grids.layout(self.rows, neat, most)

    @overload
    def __getitem__(self, index: int | tuple[int, int]) -> Expression: ...

    @overload
    def __getitem__(
        self, index: slice | list[int] | tuple[Several, int | Several] | tuple[int, Several]
    ) -> Matrix: ...

    def __getitem__(self, index: Any) -> Expression | Matrix:
        """``A[i, j]``, or ``x[i]`` for a row or a column. A slice or a list gives a matrix."""
        if not isinstance(index, tuple):
            self._require_vector("takes two indices")
            index = (index, 0) if self.shape[1] == 1 else (0, index)
        found = indexing.picked(self.rows, index)
        return Matrix.of_rows(found) if isinstance(found, list) else found

    def __iter__(self) -> Iterator[Expression]:
        """The entries of a row or a column."""
        self._require_vector("is not one sequence")
        return iter(self.entries)

    def __len__(self) -> int:
        self._require_vector("has no single length")
        return max(self.shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """For ``numpy.array(A)``: the entries, or with ``dtype=float`` their ordinary values."""
        import numpy

        return numpy.array(self.rows, dtype=object if dtype is None else dtype)

    def __bool__(self) -> bool:
        return True

    def _common_semifield(self, other: Matrix) -> Semifield:
        if other.semifield is not self.semifield:
            scalar(other[0, 0], self.semifield)  # It raises, and names the two.
        return self.semifield

    def _require_vector(self, complaint: str) -> None:
        if 1 not in self.shape:
            raise TypeError(f"a {self.dimensions} matrix {complaint}; see also .rows and .entries")

    def _operand(self, other: object) -> Matrix | None:
        """The other side of an operator as a matrix, or None if it is none."""
        if isinstance(other, Matrix):
            return other
        if sympy_bridge.is_matrix(other):
            return Matrix(other, self.semifield)
        if containers.is_array(other):  # Its `*` and its flat vectors mean something else.
            raise TypeError(f"make this {type(other).__name__} a symtrop.Matrix first")
        return None

    def __add__(self, other: object) -> Matrix:
        if (other := self._operand(other)) is None:
            return NotImplemented
        is_large = self.shape == other.shape and self.shape[1] >= _NUMERIC_FROM
        if is_large and self.numbers and other.numbers:
            field = self._common_semifield(other)
            return Matrix._of_numbers(numeric.total(self.numbers, other.numbers), field)
        sums = iter([Expression.sum(pair, self.semifield) for pair in self.paired(other, "add")])
        return self.map(lambda _: next(sums))

    __radd__ = __add__

    def __matmul__(self, other: object) -> Matrix:
        if (other := self._operand(other)) is None:
            return NotImplemented
        field = self._common_semifield(other)
        if self.shape[1] != other.shape[0]:
            raise IncompatibleError(
                f"cannot multiply a {self.dimensions} matrix by a {other.dimensions} matrix"
            )
        if self.shape[1] >= _NUMERIC_FROM and self.numbers and other.numbers:
            return Matrix._of_numbers(numeric.product(self.numbers, other.numbers), field)
        with concerning(lambda: " times ".join(closure.outline(x.rows) for x in (self, other))):
            return Matrix.of_rows(products.product(self.rows, other.rows, field))

    def __rmatmul__(self, other: object) -> Matrix:
        left = self._operand(other)
        return NotImplemented if left is None else left @ self

    def __mul__(self, other: object) -> Matrix:
        if (right := self._operand(other)) is not None:
            return self @ right
        if not isinstance(other, Expression) and not is_scalar(other):
            return NotImplemented
        return self.map(scalar(other, self.semifield).__mul__)

    def __rmul__(self, other: object) -> Matrix:
        left = self._operand(other)
        return self.__mul__(other) if left is None else left @ self

    def __truediv__(self, other: object) -> Matrix:
        return self * scalar(other, self.semifield) ** -1

    def __pow__(self, exponent: int) -> Matrix:
        return self.power(exponent)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Matrix):
            return self.rows == other.rows
        if not isinstance(other, list | tuple) and not containers.is_array(other):
            return NotImplemented
        items = containers.listed(other, "a matrix")
        if any(map(containers.is_list, items)):
            return all(map(containers.is_list, items)) and self.rows == tuple(map(tuple, items))
        return 1 in self.shape and self.entries == tuple(items)

    def __hash__(self) -> int:
        return hash(self.rows)

    def __le__(self, other: Matrix) -> bool:
        return all(x <= y for x, y in self.paired(Matrix(other, self.semifield), "compare"))

    def __ge__(self, other: Matrix) -> bool:
        return Matrix(other, self.semifield) <= self

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix.of_rows, (self.rows,)
