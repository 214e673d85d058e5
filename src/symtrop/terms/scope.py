"""What the statements so far have declared, defined and assumed."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from symtrop import limits
from symtrop.errors import InputError, LimitError, located
from symtrop.terms.field import Field
from symtrop.terms.names import GREEK, KEYWORDS, entry_name, indexed, symbol_name
from symtrop.terms.operators import CONSTANTS, FUNCTIONS, RESERVED
from symtrop.terms.program import Assume, Define, Symbol, require_structure
from symtrop.terms.shapes import Shapes
from symtrop.terms.term import BINDERS, SCALAR, Extent, Kind, Shape, Term, unknowns_of

_ELSEWHERE = {"trace": "tr(A)", "det": "per(A)", "sqrt": "x^(1/2)", "transpose": "A^T"}
"""How this language writes what others call by these names."""


class Entry(NamedTuple):
    """The meaning of a name such as ``a_12``. Indices count from 1."""

    owner: Term
    indices: tuple[int, ...]


Meaning = Term | Entry | Define
"""A typed symbol or size, an entry of a declared matrix, or a definition."""


def free_entries(symbol: Symbol, rows: int, columns: int) -> Iterator[tuple[str, tuple[int, ...]]]:
    """The name and the indices of each entry that the structure leaves free, row by row."""
    if symbol.rank == 0:
        yield symbol.name, ()
        return
    stem, size = symbol.name.lower(), max(rows, columns)
    for i in range(1, rows + 1):
        for j in range(1, columns + 1):
            is_free = {
                None: True,
                "upper": i <= j,
                "lower": i >= j,
                "diagonal": i == j,
                "symmetric": i <= j,
                "reciprocal": i < j,
            }[symbol.structure]
            if is_free:
                indices = (i, j)[: symbol.rank]
                yield entry_name(stem, indices, size), indices


@dataclass
class Scope:
    """The names in force at one point of a program, at one choice of sizes.

    With ``declared_only``, as in a proof, no name becomes a symbol merely by being used.
    ``open_sizes`` has the least value of each size that stands for all from there up. The entries
    of a matrix of such a size have no names of their own.
    """

    semifield: Field
    declared_only: bool
    as_format_1: bool = False
    names: dict[str, Meaning] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    open_sizes: dict[str, int] = field(default_factory=dict)
    symbols: list[Term] = field(default_factory=list)
    assumptions: list[Assume] = field(default_factory=list)

    @property
    def shapes(self) -> Shapes:
        return Shapes(self.semifield, self.sizes)

    def copy(self) -> Scope:
        return replace(
            self,
            names=dict(self.names),
            lines=dict(self.lines),
            sizes=dict(self.sizes),
            open_sizes=dict(self.open_sizes),
            symbols=list(self.symbols),
            assumptions=list(self.assumptions),
        )

    def bind(self, name: str, meaning: Meaning, line: int) -> None:
        is_function = isinstance(meaning, Define) and meaning.parameters
        if name in KEYWORDS or (is_function and name in RESERVED):
            raise InputError(f"`{name}` is a word of the language, so it cannot be given a meaning")
        if name in self.names:
            known = self.names[name]
            is_symbol = isinstance(known, Entry) or getattr(known, "shape", None) == SCALAR
            what = "a symbol" if is_symbol else "defined"
            raise InputError(f"`{name}` is already {what}, since line {self.lines[name]}")
        self.names[name], self.lines[name] = meaning, line

    def declare(self, symbol: Symbol, extents: list[Extent], line: int) -> None:
        """Bind a scalar, a vector or a matrix, and the names of its entries."""
        term = Term("symbol", datum=symbol, shape=Shape(Kind.MATRIX, *extents))
        rows, columns = map(self.shapes.known, term.known_shape[1:])
        self._require_extent(rows)
        self._require_extent(columns)
        require_structure(symbol.structure, rows, columns)
        if symbol.with_zeros and symbol.structure == "reciprocal":
            raise InputError("a reciprocal matrix cannot have zeros, since the zero has no inverse")
        self.bind(symbol.name, term, line)
        self.symbols.append(term)
        if symbol.rank:
            symbol_name(symbol.name.lower())
        if symbol.rank and isinstance(rows, int) and isinstance(columns, int):
            for name, indices in free_entries(symbol, rows, columns):
                self.bind(name, Entry(term, indices), line)
        limits.require(len(self.names), limits.TERMS, "the number of symbols")

    def _require_extent(self, extent: Extent) -> None:
        """An open extent must be whole, and at least 1, at every size."""
        if not isinstance(extent, int):
            for unknown, factor in extent.parts:
                if unknown.operator != "size" or factor < 0 or factor.denominator > 1:
                    raise InputError("with an open size, an extent must be like `n` or `2 n + 1`")
            extent = Shapes(self.semifield, self.open_sizes).known(extent)
        if not isinstance(extent, int) or extent < 1:
            raise InputError(f"a size must be a whole number from 1 up, not {extent}")
        limits.require(extent, limits.SIZE, f"the size {extent:,}")

    def admit(self, term: Term, local: Collection[str] = (), own: str | None = None) -> None:
        """Check the names in an untyped term; outside a proof, new lower-case ones become symbols.

        ``own`` is the name that the term defines.
        """
        if term.operator in ("name", "call") and term.datum not in local:
            is_known = term.datum in self.names or term.datum in CONSTANTS
            if term.operator == "call":
                is_known = is_known or term.datum in FUNCTIONS
            with located(term.place):
                if term.datum == own and not is_known:
                    raise LimitError(f"`{own}` is defined by itself: the recursion has no limit")
                if term.operator == "name" and not is_known:
                    self._introduce(term)
        if term.operator == "product":
            self._refuse_loose_calls(term, local)
        for child, bound in with_bound_names(term, local):
            self.admit(child, bound, own)

    def used_symbols(self, terms: Collection[Term]) -> list[Term]:
        """The declared symbols that untyped ``terms`` name, directly or through definitions."""
        found: set[str] = set()
        pending: list[tuple[Term, Collection[str]]] = [(term, ()) for term in terms]
        while pending:
            term, local = pending.pop()
            name = term.datum if term.operator in ("name", "call") else ""
            if name in self.names and name not in found and name not in local:
                found.add(name)
                meaning = self.names[name]
                if isinstance(meaning, Define):
                    pending.append((meaning.body, meaning.parameters))
                elif isinstance(meaning, Entry):
                    found.add(meaning.owner.datum.name)
            pending += with_bound_names(term, local)
        return [symbol for symbol in self.symbols if symbol.datum.name in found]

    def _refuse_loose_calls(self, product: Term, local: Collection[str]) -> None:
        """``tr A`` and ``rho (A)`` would be products with a new symbol, which nobody means."""
        signs = product.written or product.datum
        for left, sign, right in zip(product.children, signs, product.children[1:], strict=False):
            if left.operator != "name" or sign.strip() or left.datum not in RESERVED - {"sum"}:
                continue
            is_letter = left.datum in GREEK and right.operator != "group"
            if not (is_letter or left.datum in self.names or left.datum in local):
                message = f"a call touches its bracket, as in `{FUNCTIONS[left.datum].usage}`"
                raise InputError(message, left.place)

    def _introduce(self, term: Term) -> None:
        name = term.datum
        if self.declared_only or not name[0].islower() or name in KEYWORDS:
            raise InputError(f"`{name}` is not declared{self.suggestion(name)}")
        stem, indices = indexed(name)
        for owner in (stem, stem.upper()):
            matrix, shapes = self.names.get(owner), self.shapes
            if indices and isinstance(matrix, Term) and not shapes.is_scalar(matrix.known_shape):
                raise InputError(
                    f"`{name}` is not one of the symbols of `{owner}`, which is "
                    f"{shapes.dimensions(matrix.known_shape)}; an entry is written "
                    f"`{owner}{list(indices)}`"
                )
        if (twin := re.sub(r"(?<=[A-Za-z])(?=\d+$)", "_", name)) != name and twin in self.names:
            raise InputError(f"`{name}` is not declared; did you mean `{twin}`?")
        self.declare(Symbol(name), [], term.line)

    def suggestion(self, name: str) -> str:
        """A hint for an unknown name: the product that it may stand for, or a near miss."""
        if name in _ELSEWHERE:
            return f"; write `{_ELSEWHERE[name]}`"
        if name == "epsilon" and not self.semifield.is_times:
            return "; the zero of the semifield is written `zero`"
        known = [*self.names, *CONSTANTS]
        parts, rest = [], name
        while part := max((k for k in known if rest.startswith(k)), key=len, default=""):
            parts.append(part)
            rest = rest[len(part) :]
        if parts and not rest:
            return f"; did you mean `{' '.join(parts)}`?"
        if name in FUNCTIONS:
            return f"; a call touches its bracket, as in `{FUNCTIONS[name].usage}`"
        close = difflib.get_close_matches(name[:50], [*known, *FUNCTIONS], 1, 0.7)
        close = close or [other for other in known if other.lower() == name.lower()]
        return f"; did you mean `{close[0]}`?" if close else ""


def with_bound_names(term: Term, local: Collection[str]) -> list[tuple[Term, Collection[str]]]:
    """The children that can hold names, each with the names that are bound there."""
    pairs = [(child, local) for child in term.children if child.operator != "numeral"]
    if term.operator in BINDERS and term.children[-1].operator != "numeral":
        pairs[-1] = term.children[-1], (*local, term.datum)
    if bounds := unknowns_of(term):
        inside = (*local, *(bound.datum for bound in bounds))
        pairs[len(bounds) :] = [(child, inside) for child, _ in pairs[len(bounds) :]]
    return pairs
