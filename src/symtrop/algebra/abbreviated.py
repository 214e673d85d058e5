"""An expression written with named parts, so that long sums stand once and are never inverted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from symtrop.algebra import sympy_bridge
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.exact.polynomial import Polynomial
from symtrop.notation import tree


class Abbreviated(Expression):
    """A ``body`` in which some symbols stand for the expressions in ``definitions``.

    It prints as its body and behaves as the whole function. The parts are written out only when
    arithmetic needs them; ``subs`` and ``to_sympy`` work on the parts as they are. Without
    ``reduced``, a term of one part may be covered by the terms of others.

    >>> import symtrop as st
    >>> part = st.Abbreviated(st.evaluate("p t"), {"p": st.evaluate("a + b")}, None)
    >>> part, part.definitions, part.subs(a=2, b=3)
    (p t, {'p': a + b}, 3 t)
    """

    __slots__ = ("_body", "_definitions", "_reduced", "_whole")

    def __init__(
        self,
        body: Expression,
        definitions: Mapping[str, Expression],
        whole: Expression | None,
        reduced: bool = True,
    ) -> None:
        self._semifield, self._minimal, self._reduced = body.semifield, False, reduced
        self._body, self._definitions, self._whole = body, dict(definitions), whole

    @property
    def body(self) -> Expression:
        return self._body

    @property
    def definitions(self) -> dict[str, Expression]:
        return dict(self._definitions)

    def expand(self) -> Expression:
        """The same function with every part written out.

        >>> import symtrop as st
        >>> part = st.Abbreviated(st.evaluate("p t"), {"p": st.evaluate("a + b")}, None)
        >>> part.expand()
        a t + b t
        """
        if self._whole is None:
            self._whole = self._body.replace(self._definitions)
        return self._whole

    @property
    def num(self) -> Polynomial:
        return self.expand().num

    @property
    def den(self) -> Polynomial | None:
        return self.expand().den

    @property
    def is_zero(self) -> bool:
        return self._body.is_zero

    @property
    def is_top(self) -> bool:
        return self._body.is_top

    @property
    def is_constant(self) -> bool:
        return next(self._own_names(), None) is None

    @property
    def is_polynomial(self) -> bool:
        inverted = {name for _, powers in self._body.num for name, power in powers if power < 0}
        return self._body.is_polynomial and all(
            part.is_polynomial and (name not in inverted or len(part.num) == 1)
            for name, part in self._definitions.items()
        )

    @property
    def is_minimal(self) -> bool:
        parts = (self._body, *self._definitions.values())
        return self._reduced and all(part.is_minimal for part in parts)

    @property
    def term_count(self) -> int | None:
        return self.expand().term_count if self.is_polynomial else None

    @property
    def symbols(self) -> frozenset[str]:
        own = self._body.symbols.difference(self._definitions)
        return own.union(*(part.symbols for part in self._definitions.values()))

    def simplify(self, assume: Assumptions = NOTHING) -> Expression:
        return self.expand().simplify(assume)

    def replace(self, values: Mapping[str, Expression]) -> Expression:
        if any(not value.symbols.isdisjoint(self._definitions) for value in values.values()):
            return self.expand().replace(values)  # Those symbols are not our named parts.
        parts = {name: part.replace(values) for name, part in self._definitions.items()}
        free = {name: value for name, value in values.items() if name not in parts}
        return abbreviate(self._body.replace(free), parts)

    def in_sympy(self, symbols: sympy_bridge.Symbols) -> Any:
        if self._whole is not None and self.is_polynomial:
            return self._whole.in_sympy(symbols)
        parts = {name: part.in_sympy(symbols) for name, part in self._definitions.items()}
        return self._body.in_sympy({**symbols, **parts})

    def names_used(self) -> Iterator[str]:
        yield from self._own_names()
        if self._whole is not None:
            yield from self._whole.names_used()

    def _own_names(self) -> Iterator[str]:
        yield from (name for name in self._body.names_used() if name not in self._definitions)
        for part in self._definitions.values():
            yield from part.names_used()

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        return self._body.layout(neat, most)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Abbreviated) and split(self) == split(other):
            return True
        return super().__eq__(other)

    __hash__ = Expression.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        return Abbreviated, (self._body, self._definitions, self._whole, self._reduced)


def abbreviate(
    body: Expression,
    definitions: Mapping[str, Expression],
    whole: Expression | None = None,
    reduced: bool = True,
) -> Expression:
    """``body`` with its named parts. A part of one term is not worth a name, and is written in.

    ``whole`` is the written-out form, for a caller that has it already. See ``Abbreviated`` for
    ``reduced``.
    """
    used = body.symbols
    parts = {name: part for name, part in definitions.items() if name in used}
    short = {name: part for name, part in parts.items() if is_short(part)}
    if len(short) == len(parts):
        return body.replace(short) if whole is None else whole
    named = {name: part for name, part in parts.items() if name not in short}
    return Abbreviated(body.replace(short) if short else body, named, whole, reduced)


def is_short(part: Expression) -> bool:
    return not isinstance(part, Abbreviated) and not part.den and len(part.num) < 2


def definitions_of(values: Iterable[Expression]) -> dict[str, Expression]:
    """Every named part in ``values``, each after the parts that it uses."""
    found: dict[str, Expression] = {}
    for value in values:
        if isinstance(value, Abbreviated):
            found |= definitions_of(value.definitions.values()) | value.definitions
    return found


def split(value: Expression) -> tuple[Expression, dict[str, Expression]]:
    """The body of ``value`` and its named parts, which a plain expression does not have."""
    return (value.body, value.definitions) if isinstance(value, Abbreviated) else (value, {})
