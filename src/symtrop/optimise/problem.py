"""The statement of a problem, checked once so that the rest of the layer can rely on it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from symtrop.algebra import closure, containers
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression, substitution
from symtrop.algebra.logic import Relation, region, sides, substituted
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, IncompatibleError, InputError, located
from symtrop.exact.polynomial import Bound
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.optimise.graph import Graph, Layer, unit_costs
from symtrop.optimise.labels import align
from symtrop.terms.names import PARAMETERS, entry_name, fresh

RESERVED = (*PARAMETERS, "alpha_min", "beta_min", "alpha_max", "beta_max")
STAND_INS = {"c": "d", "p": "q", "f": "r", "w": "z", "tau": ("sigma", "kappa")}


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """Minimise ``(x^- A x, x^- B x)`` over regular ``x`` with ``g <= x <= h`` and ``C x <= x``.

    Without ``B`` there is one criterion. A missing ``g`` is the zero vector, and ``"inf"`` in
    ``h`` is no upper bound. ``labels`` name the alternatives and ``criteria`` the two matrices;
    ``notes`` say how the input was read. The place of an error is the name of the part at fault.
    Frames and series of pandas give the labels, and are matched by them.

    >>> Problem([[1, 2], ["1/2", 1]], [[1, "b"], [3, 1]], h=[1, "inf"])
    <Problem in max-times: n = 2, symbols b>
    """

    A: Matrix
    B: Matrix | None
    g: Matrix
    h: Matrix
    C: Matrix | None
    assume: Assumptions
    labels: tuple[str, ...] | None
    criteria: tuple[str | None, ...]
    notes: tuple[str, ...]

    def __init__(
        self,
        A: Any,
        B: Any = None,
        g: Any = None,
        h: Any = None,
        C: Any = None,
        *,
        semifield: Semifield | str | None = None,
        assume: Assumptions = NOTHING,
        labels: Sequence[str] | None = None,
        criteria: Sequence[str | None] = (),
        notes: Sequence[str] = (),
    ) -> None:
        parts, labels = align({"A": A, "B": B, "g": g, "h": h, "C": C}, labels)
        A, B, g, h, C = parts.values()
        given = (part.semifield for part in (A, B, g, h, C) if isinstance(part, Matrix))
        first = _square("A", A, semifield or next(given, None), None)
        field, n = first.semifield, first.shape[0]
        self.__dict__.update(
            A=first,
            B=None if B is None else _square("B", B, field, n),
            g=Matrix.filled(Expression.zero(field), n, 1) if g is None else _vector("g", g, first),
            h=Matrix.filled(Expression.top(field), n, 1) if h is None else _vector("h", h, first),
            C=None if C is None else _square("C", C, field, n),
            assume=assume,
            labels=labels,
            criteria=tuple(containers.names(criteria, "the criteria")),
            notes=tuple(notes),
        )
        if self.labels is not None and len(self.labels) != n:
            raise IncompatibleError(f"there are {len(self.labels)} labels for {n} alternatives")
        for name, part in self.parts.items():
            with located(name):
                _check_entries(name, part)
        if not isinstance(assume, Assumptions):
            raise InputError("`assume` takes the result of `symtrop.assume(text, semifield)`")
        if assume.within(field).is_contradictory:
            raise InputError("the assumptions contradict each other")
        _refuse_reserved(assume.symbols)
        self.region  # noqa: B018 - It raises if the constraints cannot be met.

    @classmethod
    def generic(
        cls,
        n: int,
        *,
        reciprocal: bool = False,
        box: bool = True,
        semifield: Semifield | str = MAX_TIMES,
    ) -> Problem:
        """The problem whose entries are the symbols ``a_ij``, ``b_ij``, ``g_i`` and ``h_i``.

        >>> Problem.generic(2, reciprocal=True).B
        [1, b_12; b_12^-1, 1]
        """
        structure = "reciprocal" if reciprocal else None
        squares = [Matrix.generic(x, n, structure=structure, semifield=semifield) for x in "ab"]
        if not box:
            return cls(*squares)
        return cls(*squares, *(Matrix.generic_vector(x, n, semifield) for x in "gh"))

    @property
    def n(self) -> int:
        return self.A.shape[0]

    @property
    def semifield(self) -> Semifield:
        return self.A.semifield

    @property
    def parts(self) -> dict[str, Matrix]:
        """The matrices and vectors by name, without a missing ``B`` or ``C``."""
        named = {"A": self.A, "B": self.B, "g": self.g, "h": self.h, "C": self.C}
        return {name: part for name, part in named.items() if part is not None}

    @property
    def matrices(self) -> tuple[Matrix, ...]:
        """The matrix of each criterion."""
        return (self.A,) if self.B is None else (self.A, self.B)

    @property
    def unknowns(self) -> tuple[str, ...]:
        """The names of the entries of ``x``."""
        return tuple(entry_name("x", (i,), self.n) for i in range(1, self.n + 1))

    @cached_property
    def graph(self) -> Graph:
        """The problem as the general method sees it."""
        return rating_graph(self.matrices, self.g, self.h, self.C)

    @cached_property
    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(part.symbols for part in self.parts.values()))

    @property
    def has_lower(self) -> bool:
        return not self.g.is_zero

    @property
    def has_upper(self) -> bool:
        return not all(entry.is_top for entry in self.h.entries)

    @cached_property
    def region(self) -> Assumptions:
        """The values of the symbols for which the assumptions and the constraints can be met."""
        pairs = () if _is_box_in_numbers(self.g, self.h) else self.g.paired(self.h, "compare")
        for i, (low, high) in enumerate(pairs, start=1):
            if high.at_most(low, self.assume, strict=True):
                raise DomainError(
                    f"g > h at index {i}: the lower bound g_{i} = {low} lies above the upper "
                    f"bound h_{i} = {high}"
                    + (f" in the order of {self.semifield}" if self.semifield.is_min else ""),
                    "g",
                )
        found = self.assume
        if self.g.symbols or self.h.symbols:
            found &= region(Relation(self.g, "<=", self.h))
        if self.C is not None:
            with located("C"):
                found &= self._ratio_region(self.C)
        if found.is_contradictory:
            raise DomainError("no values of the symbols meet the constraints and assumptions")
        return found

    @cached_property
    def reduced(self) -> Problem:
        """The problem without ratio constraints that has the same front."""
        if self.C is None:
            return self
        star = self.C.star().simplify(self.region)
        parts = [x and (star @ x).simplify(self.region) for x in (self.A, self.B, self.g)]
        return self.replace(A=parts[0], B=parts[1], g=parts[2], C=None, assume=self.region)

    def replace(self, **changes: Any) -> Problem:
        """A copy with other values for some of the arguments that made it.

        >>> Problem([[1, 2], [3, 1]]).replace(h=[1, 2]).has_upper
        True
        """
        return Problem(**({x.name: getattr(self, x.name) for x in fields(self)} | changes))

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Problem:
        """The problem with numbers or expressions in the place of some of its symbols.

        >>> Problem([[1, "a"], [3, 1]]).subs(a=2).A
        [1, 2; 3, 1]
        """
        found = substitution(values, named, self.semifield)
        assume = assumed_after(found, self.assume, self.symbols, self.semifield)
        return self.replace(assume=assume, **{k: x.subs(found) for k, x in self.parts.items()})

    def fresh(self, stem: str) -> str:
        """``stem``, or a stand-in if the problem has a symbol of that name."""
        return fresh([stem, *STAND_INS.get(stem, ())], self.symbols | self.assume.symbols)

    @cached_property
    def conditions(self) -> tuple[Bound, ...]:
        """What the symbols must meet, besides the assumptions, for a solution to exist.

        A bound is left out only if every case of the assumptions implies it, or if it is the
        plain ``g_i <= h_i`` of a box in symbols of its own, which the statement already gives.
        """
        box = region(Relation(self.g, "<=", self.h))
        found = [b for b in self._beyond(box, self.assume) if not self._is_plain_box(b)]
        if self.C is not None:
            found += self._beyond(self._ratio_region(self.C), self.assume & box)
        return tuple(found)

    def _beyond(self, needs: Assumptions, known: Assumptions) -> list[Bound]:
        """The bounds of ``needs``, which has one case, that do not follow from ``known``."""
        (bounds,) = needs.cases
        one = Expression.one(self.semifield).num
        return [bound for bound in bounds if not known.proves(dict([bound.term]), one)]

    def _is_plain_box(self, bound: Bound) -> bool:
        low, high = sides(bound, self.semifield)
        names = low.symbols | high.symbols
        is_pair = len(low.symbols) == len(high.symbols) == 1
        return (
            is_pair
            and names.isdisjoint(self.assume.symbols)
            and (low, high) in zip(self.g.entries, self.h.entries, strict=True)
        )

    def _ratio_region(self, ratios: Matrix) -> Assumptions:
        field, n = self.semifield, self.n
        if cycle := closure.heavy_cycle(ratios.rows, field):
            cause = closure.describe(cycle, field)
            raise DomainError(f"the ratio constraints contradict each other: {cause}")
        boxed = Matrix.of_rows(self.graph.constraints.rows)
        if cycle := closure.heavy_cycle(boxed.rows, field):
            extra = cycle.nodes.index(n)
            path = [node + 1 for node in (*cycle.nodes[extra + 1 :], *cycle.nodes[:extra])]
            raise DomainError(
                "the ratio constraints contradict the box: the cycle "
                f"h_{path[0]} -> {' -> '.join(map(str, path))} -> g_{path[-1]} has weight "
                f"{Expression.of_constant(cycle.walk.weight, field)}"
            )
        return region(Relation(boxed.star_bound(), "<=", Expression.one(field)))

    def __repr__(self) -> str:
        return f"<Problem in {self.semifield}: n = {self.n}{listed_symbols(self.symbols)}>"


def rating_graph(matrices: Sequence[Matrix], g: Matrix, h: Matrix, C: Matrix | None) -> Graph:
    """The graph of the objectives ``x^- M x`` under ``g <= x <= h`` and ``C x <= x``."""
    count = len(matrices)
    layers = (Layer.of_square(unit_costs(r, count), x) for r, x in enumerate(matrices))
    return Graph(tuple(layers), Layer.of_box(count, g, h, C))


def assumed_after(
    values: Mapping[str, Expression], assume: Assumptions, symbols: frozenset[str], field: Semifield
) -> Assumptions:
    """What is still assumed once some of a problem's ``symbols`` have these ``values``."""
    known = symbols | assume.symbols
    for name in sorted(values.keys() - known):
        others = ", ".join(sorted(known)[:20]) or "none"
        raise InputError(f"{name} is not a symbol of the problem; its symbols are: {others}")
    remaining = substituted(assume, values, field)
    if remaining.is_contradictory:
        raise DomainError(f"the values of {', '.join(values)} break the assumptions")
    return remaining


def listed_symbols(symbols: frozenset[str]) -> str:
    """The end of a problem's ``repr``."""
    names = sorted(symbols)
    if len(names) >= 9:
        return f", symbols {names[0]}, ..., {names[-1]}"
    return f", symbols {', '.join(names)}" if names else ""


def criterion_matrix(name: str, value: Any, field: Semifield | str | None, n: int | None) -> Matrix:
    """``value`` as the checked matrix of a criterion; messages call it ``name``."""
    matrix = _square(name, value, field, None)
    if n not in (None, matrix.shape[0]):
        message = f"sizes differ: the first matrix is {n}x{n}, but {name} is {matrix.dimensions}"
        raise IncompatibleError(message, name)
    with located(name):
        _check_entries(name, matrix)
    return matrix


def _read(name: str, value: Any, field: Semifield | str | None) -> Matrix:
    try:
        with located(name):
            if isinstance(value, Matrix) and field in (None, value.semifield):
                return value
            return Matrix([value] if isinstance(value, Expression) else value, field)
    except InputError as error:
        error.place = name if error.place == name else f"{name}, {error.place}"
        raise


def _square(name: str, value: Any, field: Semifield | str | None, n: int | None) -> Matrix:
    matrix = _read(name, value, field)
    if matrix.shape[0] != matrix.shape[1]:
        raise IncompatibleError(f"{name} must be square, but it is {matrix.dimensions}", name)
    if n not in (None, matrix.shape[0]):
        raise IncompatibleError(
            f"sizes differ: A is {n}x{n}, but {name} is {matrix.dimensions}", name
        )
    return matrix


def _vector(name: str, value: Any, model: Matrix) -> Matrix:
    vector = _read(name, value, model.semifield)
    if 1 not in vector.shape or max(vector.shape) != model.shape[0]:
        found = f"has {len(vector.entries)}" if 1 in vector.shape else f"is {vector.dimensions}"
        message = f"sizes differ: A is {model.dimensions}, so {name} needs {model.shape[0]} entries"
        raise IncompatibleError(f"{message}, but it {found}", name)
    return vector if vector.shape[1] == 1 else vector.T


def _is_box_in_numbers(g: Matrix, h: Matrix) -> bool:
    """Are the bounds finite numbers, with ``g <= h``?"""
    if not (g.numbers and h.numbers):
        return False
    pairs = zip(g.numbers, h.numbers, strict=True)
    return all(high and (low is None or low <= high) for (low,), (high,) in pairs)


def _refuse_reserved(symbols: frozenset[str]) -> None:
    for symbol in sorted(symbols.intersection(RESERVED)):
        raise InputError(f"the symbol {symbol} has its own meaning in a derivation; rename it")


def _check_entries(name: str, part: Matrix) -> None:
    field = part.semifield
    if name not in ("g", "h", "C") and part.is_zero:
        raise DomainError(f"{name} is the zero matrix, so there is nothing to minimise")
    _refuse_reserved(part.symbols)
    if part.numbers and (name != "h" or all(map(all, part.numbers))):
        return
    for i, row in enumerate(part.rows, start=1):
        for j, entry in enumerate(row, start=1):
            if name == "h" and entry.is_zero:
                raise DomainError(
                    f"h_{i} is {entry}, the zero of {field}, but h must be regular; for no upper "
                    f"bound write {Expression.top(field)}"
                )
            if not (entry.inv() if name == "h" else entry).is_polynomial:
                where = f"{name}_{i}" if name in ("g", "h") else f"entry ({i}, {j}) of {name}"
                if entry.is_top:
                    raise DomainError(f"{where} is {entry}, which only an upper bound may be")
                needed = "one term, or the least of several" if name == "h" else "a polynomial"
                raise DomainError(f"{where} is {entry!r}, but it must be {needed}")
