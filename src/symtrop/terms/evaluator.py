"""Walk a typed term, and give it a value in some ``Algebra``."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, Generic

from symtrop import limits, work
from symtrop.errors import IncompatibleError, InputError, SymtropError
from symtrop.terms.blocks import block_extents
from symtrop.terms.checker import depth_guard, in_entry
from symtrop.terms.logic import Need, Proviso, Relation, Star
from symtrop.terms.meaning import Algebra, Grid, S, dimensions, order, size_of
from symtrop.terms.operators import OPERATORS, Operand
from symtrop.terms.ordinary import Ordinary
from symtrop.terms.scope import free_entries
from symtrop.terms.shapes import sizeless
from symtrop.terms.spelling import spell
from symtrop.terms.term import (
    IDENTITY,
    TOP,
    ZERO,
    Kind,
    Shape,
    Term,
    has_zeros,
)

_SUMMANDS_HELD = 50


class Evaluator(Generic[S]):
    """Evaluates in ``algebra`` at the given ``sizes``.

    Operands are evaluated from left to right, a definition once, and an argument once for each
    call. Stored certificates depend on that order, since it is the order in which sums get names.
    """

    def __init__(self, algebra: Algebra[S], sizes: Mapping[str, int]) -> None:
        self.algebra, self.ordinary = algebra, Ordinary(sizes)
        self._known: dict[int, tuple[Term, Grid[S], tuple[Need[S], ...]]] = {}
        self._symbols: dict[str, Grid[S]] = {}
        self._needs: list[Need[S]] = []
        self._steps = 0
        self._met_zeros = False

    @contextmanager
    def noting_needs(self) -> Iterator[list[Need[S]]]:
        """The list gains what each value inside the block needs, such as that a star exists."""
        outer, self._needs = self._needs, []
        try:
            with depth_guard():
                yield self._needs
        finally:
            self._needs = outer

    def evaluate(self, term: Term) -> tuple[Grid[S], tuple[Need[S], ...]]:
        """The value of ``term``, and what it needs."""
        with self.noting_needs() as needs:
            return self.value(term), tuple(dict.fromkeys(needs))

    def integer(self, term: Term) -> int:
        found = self.ordinary.number(term)
        if found.denominator != 1:
            raise InputError(f"`{spell(term)}` is {found}, where a whole number is needed")
        return found.numerator

    def value(self, term: Term) -> Grid[S]:
        """A multiple of ``I``, or a zero of no fixed shape, is held as its one scalar."""
        try:
            found = self._value(term)
            return self.algebra.settled(found) if term.children else found
        except SymtropError as error:
            error.place = error.place or term.place
            raise

    def _value(self, term: Term) -> Grid[S]:
        match term.operator:
            case "numeral":
                return [[self._number(term.datum)]]
            case "size" | "index":
                return [[self._number(self.ordinary.number(term))]]
            case "one" | "identity":
                return [[self.algebra.one]]
            case "zero" | "infinity":
                return [[self._extreme(term.known_shape)]]
            case "symbol":
                return self._symbol(term)
            case "group":
                return self.value(term.children[0])
            case "defined" | "argument":
                return self._once(term.children[0])
            case "applied":
                self._enter(term)
                return self.value(term.children[-1])
            case "negative":
                return self._negative(term)
            case "product":
                return self._product(term)
            case "matrix":
                return self._matrix(term)
            case "blocks":
                return self._blocks(term)
            case "slice":
                return self._slice(term)
            case "entries" | "entries_across":
                return self._entries(term)
            case "big_sum" | "big_max" | "big_min":
                return self._big_sum(term)
            case "big_product":
                return self._big_product(term)
        return self._regular(term)

    def _enter(self, call: Term) -> None:
        """Forget what the arguments were in the last call."""
        self._step()
        for argument in call.children[:-1]:
            self._known.pop(id(argument.children[0]), None)

    def _extreme(self, shape: Shape) -> S:
        return self.algebra.zero if shape == ZERO else self.algebra.top

    def _number(self, number: Fraction) -> S:
        if number.numerator > 0:
            return self.algebra.number(number)
        shape = self.algebra.field.shape_of_number(number)
        return self._extreme(shape) if shape.is_loose else self.algebra.number(number)

    def _symbol(self, term: Term) -> Grid[S]:
        """A declared matrix has a symbol in each entry that its structure leaves free."""
        algebra, symbol = self.algebra, term.datum
        if symbol.name not in self._symbols:
            self._met_zeros |= symbol.with_zeros
            rows, columns = map(self.ordinary.extent, term.known_shape[1:])
            grid = [[algebra.zero] * columns for _ in range(rows)]
            for name, indices in free_entries(symbol, rows, columns):
                i, j, *_ = (index - 1 for index in (*indices, 1, 1))
                grid[i][j] = algebra.symbol(name)
                if symbol.structure == "symmetric":
                    grid[j][i] = grid[i][j]
                elif symbol.structure == "reciprocal":
                    grid[j][i] = algebra.inverse(grid[i][j])
            if symbol.structure == "reciprocal":
                for i in range(rows):
                    grid[i][i] = algebra.one
            self._symbols[symbol.name] = grid
        return self._symbols[symbol.name]

    def _once(self, term: Term) -> Grid[S]:
        if id(term) not in self._known:
            self._known[id(term)] = term, *self.evaluate(term)
        _, found, needs = self._known[id(term)]
        self._needs += needs
        return found

    def _negative(self, term: Term) -> Grid[S]:
        """Where the product is a sum, this is the inverse. Elsewhere only ``-0`` gets so far."""
        inner = self.value(term.children[0])
        if self.algebra.field.is_times:
            return inner
        return [[self.algebra.inverse(self._divisor(inner[0][0], term.children[0]))]]

    def _divisor(self, value: S, term: Term) -> S:
        """A divisor that is the zero is an error, unless a symbol ``with zeros`` may be the cause.

        Then the quotient needs it not to be, as a star needs to exist, and is the one meanwhile.
        """
        if not self._met_zeros or not has_zeros(term):
            return value
        is_nonzero = Relation([[value]], ">", [[self.algebra.zero]], term)
        self._note(Proviso(is_nonzero, term.bare, "is the zero, which has no inverse"))
        return self.algebra.nonzero(value)

    def _note(self, need: Need[S]) -> None:
        self._needs.append(need)

    def _product(self, term: Term) -> Grid[S]:
        factors = [self.value(term.children[0])]
        for sign, child in zip(term.datum, term.children[1:], strict=True):
            factor = self.value(child)
            if sign == "/":
                factor = [[self.algebra.reciprocal(self._divisor(_scalar(factor, child), child))]]
            factors.append(factor)
        return self.algebra.product(*factors)

    def _matrix(self, term: Term) -> Grid[S]:
        width, cells = term.datum, []
        for position, cell in enumerate(term.children):
            if cell.operator == "numeral":
                cells.append(self._number(cell.datum))
                continue
            with in_entry(position, width):
                cells.append(_scalar(self.value(cell), cell))
        return [cells[start : start + width] for start in range(0, len(cells), width)]

    def _blocks(self, term: Term) -> Grid[S]:
        grids = [self.value(cell) for cell in term.children]
        shapes = [
            cell.known_shape if cell.known_shape.is_loose else Shape(Kind.MATRIX, *size_of(grid))
            for cell, grid in zip(term.children, grids, strict=True)
        ]
        heights, widths = block_extents(shapes, term.datum, operator.eq)
        cells, rows = zip(term.children, grids, strict=True), []
        for height in map(self.ordinary.extent, heights):
            line = [self.fitted(*next(cells), height, self.ordinary.extent(x)) for x in widths]
            rows += [[entry for block in line for entry in block[i]] for i in range(height)]
        return rows

    def _slice(self, term: Term) -> Grid[S]:
        grid, selectors = self.value(term.children[0]), term.children[1:]
        if len(selectors) == 1:
            everything = Term("range")
            if 1 not in size_of(grid):
                raise InputError(f"a {dimensions(grid)} matrix takes two indices")
            selectors = (everything, *selectors) if len(grid) == 1 else (*selectors, everything)
        chosen = []
        for selector, extent in zip(selectors, size_of(grid), strict=True):
            ends = selector.children if selector.operator == "range" else (selector, selector)
            start, stop = map(self.integer, ends) if ends else (1, extent)
            if not 1 <= start <= stop <= extent:
                fault = "is empty" if start > stop else f"lies outside a {dimensions(grid)} matrix"
                raise InputError(f"the range {start}..{stop} {fault}; indices count from 1")
            chosen.append(slice(start - 1, stop))
        return [row[chosen[1]] for row in grid[chosen[0]]]

    def _entries(self, term: Term) -> Grid[S]:
        body = term.children[-1]
        parts = [self.value(body) for _ in self._over_range(term)]
        if not parts:
            raise InputError("a range of `entries` is empty")
        limits.require(len(parts), limits.SIZE, "the size of a matrix")
        if body.operator == "entries_across":
            return [row for (row,) in parts]
        scalars = [_scalar(part, body) for part in parts]
        return [[x] for x in scalars] if term.operator == "entries" else [scalars]

    def _big_sum(self, term: Term) -> Grid[S]:
        """``sum``, ``max`` or ``min`` over an index."""
        algebra, body = self.algebra, term.children[-1]
        is_sum = term.operator != ("big_max" if algebra.field.is_min else "big_min")
        join = algebra.sum if is_sum else algebra.meet
        parts: list[Grid[S]] = []
        for _ in self._over_range(term):
            parts.append(self.value(body))
            if len(parts) == _SUMMANDS_HELD:
                parts = [join(*self._alike([body] * len(parts), parts))]
        if parts:
            return join(*self._alike([body] * len(parts), parts))
        if not is_sum and term.shape == IDENTITY:
            raise sizeless()
        rows, columns = map(self.ordinary.extent, term.known_shape[1:])
        return [[algebra.zero if is_sum else algebra.top] * columns] * rows

    def _big_product(self, term: Term) -> Grid[S]:
        factors = [self.value(term.children[-1]) for _ in self._over_range(term)]
        if factors:
            return self.algebra.product(*factors)
        return self.algebra.diagonal(self.algebra.one, self.ordinary.extent(term.known_shape.rows))

    def _over_range(self, binder: Term) -> Iterator[None]:
        """Give the binder's index each of its values in turn."""
        start, stop = map(self.integer, binder.children[:2])
        limits.require(stop - start + 1, limits.SUM_RANGE, "the range of a sum")
        outer, before = self.ordinary.indices, self._steps
        try:
            for index in range(start, stop + 1):
                self._step()
                self.ordinary.indices = {**outer, binder.datum: index}
                yield
                if index == start:  # Stop early where the rest would plainly cost too much.
                    _require_steps((self._steps - before) * (stop - start) // 10)
        finally:
            self.ordinary.indices = outer

    def _step(self) -> None:
        work.checkpoint()
        self._steps += 1
        _require_steps(self._steps)

    def _regular(self, term: Term) -> Grid[S]:
        """An operator that its entry in the table describes in full."""
        operands = self.operands(term)
        if term.operator in ("star", "plus"):
            order(operands[0], "the star")
            self._note(Star(operands[0], term.children[0].bare))
        if term.operator == "power" and operands[1] < 0 and size_of(operands[0]) == (1, 1):
            operands[0] = [[self._divisor(operands[0][0][0], term.children[0])]]
        is_sizeless = term.operator == "residual" and term.shape == IDENTITY
        if is_sizeless and self.algebra.is_zero(operands[0][0][0]):
            raise sizeless()
        meaning = OPERATORS[term.operator].meaning
        assert meaning is not None
        found: Grid[S] = getattr(self.algebra, meaning)(*operands)
        return found

    def operands(self, term: Term) -> list[Any]:
        """The values of the operands, with ``I`` and ``zero`` in the shapes that fit."""
        kinds = OPERATORS[term.operator].operands_for(len(term.children)) or ()
        found: list[Any] = []
        for child, kind in zip(term.children, kinds, strict=True):
            if kind is Operand.WHOLE:
                found.append(self.integer(child))
            elif kind is Operand.RATIONAL:
                found.append(self.ordinary.number(child))
            elif kind is Operand.SCALAR:
                found.append([[_scalar(self.value(child), child)]])
            elif kind is Operand.BESIDE and size_of(found[0]) != (1, 1):
                found.append(self.beside(child, self.value(child), len(found[0])))
            else:
                found.append(self.value(child))
        alike = [k for k, kind in enumerate(kinds) if kind is Operand.ALIKE]
        fitted = self._alike([term.children[k] for k in alike], [found[k] for k in alike])
        for k, grid in zip(alike, fitted, strict=True):
            found[k] = grid
        return found

    def _alike(self, terms: Sequence[Term], grids: list[Grid[S]]) -> list[Grid[S]]:
        model = next((grid for grid in grids if size_of(grid) != (1, 1)), None)
        if model is None:
            return grids
        pairs = zip(terms, grids, strict=True)
        fitted = [self.fitted(term, grid, *size_of(model)) for term, grid in pairs]
        for grid in fitted:
            if size_of(grid) != size_of(model):
                raise IncompatibleError(
                    f"a {dimensions(model)} matrix and a {dimensions(grid)} matrix do not fit"
                )
        return fitted

    def beside(self, term: Term, grid: Grid[S], rows: int) -> Grid[S]:
        """``grid``, with so many rows if ``term`` has no shape of its own."""
        return self.fitted(term, grid, rows, rows if term.shape == IDENTITY else 1)

    def fitted(self, term: Term, grid: Grid[S], rows: int, columns: int) -> Grid[S]:
        """``grid``, in the given shape if ``term`` takes whichever shape fits."""
        algebra, scalar = self.algebra, grid[0][0]
        if term.shape == IDENTITY:
            if rows != columns:
                raise IncompatibleError(f"`I` needs a square matrix, not {rows}x{columns}")
            return algebra.diagonal(scalar, rows)
        if term.shape in (ZERO, TOP) and (algebra.is_zero(scalar) or algebra.is_top(scalar)):
            return [[scalar] * columns] * rows
        return grid


def _scalar(grid: Grid[S], term: Term) -> S:
    if size_of(grid) != (1, 1):
        raise InputError(f"`{spell(term)}` is a matrix, where a scalar is needed", term.place)
    return grid[0][0]


def _require_steps(steps: int) -> None:
    limits.require(steps, limits.STEPS, "the number of calls and summands")
