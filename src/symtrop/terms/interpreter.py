"""Walk a typed term, and give it a value in some ``Algebra``, or a statement its logical form."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, Generic

from symtrop import limits, work
from symtrop.errors import IncompatibleError, InputError, SymtropError
from symtrop.terms.checker import depth_guard, in_entry
from symtrop.terms.meaning import Algebra, Grid, S, dimensions, order, size_of
from symtrop.terms.operators import OPERATORS, Operand
from symtrop.terms.ordinary import Ordinary
from symtrop.terms.scope import free_entries
from symtrop.terms.shapes import sizeless
from symtrop.terms.spelling import spell
from symtrop.terms.term import IDENTITY, STATEMENT, TOP, ZERO, Shape, Term

_SUMMANDS_HELD = 50


@dataclass(frozen=True, eq=False)
class Star(Generic[S]):
    """The star of ``matrix``, the value of ``term``, has been taken. It needs Tr at most one."""

    matrix: Grid[S]
    term: Term


@dataclass(frozen=True, eq=False)
class Relation(Generic[S]):
    """One link of a chain, entry by entry, with the stars on its two sides, inner stars first."""

    left: Grid[S]
    sign: str
    right: Grid[S]
    term: Term
    stars: tuple[Star[S], ...] = ()

    def entries(self) -> Iterator[tuple[int, int, S, S]]:
        """The row and the column of each entry, counted from 1, and its two sides."""
        for i, rows in enumerate(zip(self.left, self.right, strict=True), start=1):
            for j, (left, right) in enumerate(zip(*rows, strict=True), start=1):
                yield i, j, left, right


@dataclass(frozen=True, eq=False)
class Connective(Generic[S]):
    """``and`` or ``or`` over any number of parts; ``implies`` or ``iff`` over two."""

    word: str
    parts: tuple[Relation[S] | Connective[S], ...]


Logic = Relation[S] | Connective[S]


class Interpreter(Generic[S]):
    """Evaluates in ``algebra`` at the given ``sizes``.

    Operands are evaluated from left to right, a definition once, and an argument once for each
    call. Stored certificates depend on that order, since it is the order in which sums get names.
    """

    def __init__(self, algebra: Algebra[S], sizes: Mapping[str, int]) -> None:
        self.algebra, self.ordinary = algebra, Ordinary(sizes)
        self._known: dict[int, tuple[Term, Grid[S], tuple[Star[S], ...]]] = {}
        self._symbols: dict[str, Grid[S]] = {}
        self._stars: list[Star[S]] = []
        self._steps = 0

    @contextmanager
    def noting_stars(self) -> Iterator[list[Star[S]]]:
        """The list gains each star that is taken inside the block."""
        outer, self._stars = self._stars, []
        try:
            with depth_guard():
                yield self._stars
        finally:
            self._stars = outer

    def evaluate(self, term: Term) -> tuple[Grid[S], tuple[Star[S], ...]]:
        """The value of ``term``, and the stars in it."""
        with self.noting_stars() as stars:
            return self.value(term), tuple(dict.fromkeys(stars))

    def statement(self, term: Term) -> Logic[S]:
        """A chain of ``iff`` or of ``implies`` asserts each of its links."""
        if term.operator == "group":
            return self.statement(term.children[0])
        if term.operator == "relation":
            return self._relation(term)
        parts = [self.statement(part) for part in term.children]
        if term.operator == "hypotheses":
            return Connective("implies", (_all(parts[:-1]), parts[-1]))
        if term.operator in ("iff", "implies"):
            return _all([Connective(term.operator, pair) for pair in pairwise(parts)])
        return Connective(term.operator, tuple(parts))

    def _relation(self, chain: Term) -> Logic[S]:
        sides = [(term, *self.evaluate(term)) for term in chain.children]
        links: list[Logic[S]] = []
        for (first, second), sign in zip(pairwise(sides), chain.datum, strict=True):
            terms = first[0], second[0]
            try:
                left, right = self._alike(terms, [first[1], second[1]])
            except SymtropError as error:
                error.place = error.place or chain.place
                raise
            link = Term("relation", terms, (sign,), STATEMENT, chain.span)
            links.append(
                Relation(left, sign, right, link, tuple(dict.fromkeys(first[2] + second[2])))
            )
        return _all(links)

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
                self._step()
                for argument in term.children[:-1]:
                    self._known.pop(id(argument.children[0]), None)
                return self.value(term.children[-1])
            case "negative":
                return self._negative(term)
            case "product":
                return self._product(term)
            case "matrix":
                return self._matrix(term)
            case "big_sum":
                return self._big_sum(term)
        return self._regular(term)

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
        _, found, stars = self._known[id(term)]
        self._stars += stars
        return found

    def _negative(self, term: Term) -> Grid[S]:
        """Where the product is a sum, this is the inverse. Elsewhere only ``-0`` gets so far."""
        inner = self.value(term.children[0])
        if self.algebra.field.is_times:
            return inner
        return [[self.algebra.inverse(inner[0][0])]]

    def _product(self, term: Term) -> Grid[S]:
        factors = [self.value(term.children[0])]
        for sign, child in zip(term.datum, term.children[1:], strict=True):
            factor = self.value(child)
            if sign == "/":
                factor = [[self.algebra.reciprocal(_scalar(factor, child))]]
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

    def _big_sum(self, term: Term) -> Grid[S]:
        body = term.children[-1]
        summands: list[Grid[S]] = []
        for _ in self._over_range(term):
            summands.append(self.value(body))
            if len(summands) == _SUMMANDS_HELD:
                summands = [self.algebra.sum(*self._alike([body] * len(summands), summands))]
        if summands:
            return self.algebra.sum(*self._alike([body] * len(summands), summands))
        rows, columns = map(self.ordinary.extent, term.known_shape[1:])
        return [[self.algebra.zero] * columns] * rows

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
        if term.operator == "star":
            order(operands[0], "the star")
            self._stars.append(Star(operands[0], term.children[0].bare))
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


def _all(parts: list[Logic[S]]) -> Logic[S]:
    return parts[0] if len(parts) == 1 else Connective("and", tuple(parts))
