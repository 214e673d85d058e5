"""What the statements so far have declared, defined and assumed."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import StarCondition, Value
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.names import GREEK, KEYWORDS, indexed
from symtrop.algebra.semifield import Semifield
from symtrop.errors import InputError, LimitError, located
from symtrop.language import syntax
from symtrop.language.builtins import BUILTINS
from symtrop.language.values import Operand

if TYPE_CHECKING:
    from symtrop.language.evaluator import Evaluator

CONSTANTS = ("one", "zero", "inf", "I")
_ELSEWHERE = {"trace": "tr(A)", "det": "per(A)", "sqrt": "x^(1/2)", "transpose": "A^T"}
"""How this language writes what others call by these names."""


@dataclass(eq=False)
class Deferred:
    """A definition or an argument, evaluated once when it is first needed.

    It may be needed as a value of the semifield or as an ordinary number. An argument keeps the
    evaluator of its ``caller``.
    """

    node: syntax.Node
    caller: Evaluator | None = None
    value: tuple[Operand, tuple[StarCondition, ...]] | None = None
    number: Fraction | None = None


Meaning = Value | int | Deferred | syntax.Define
"""A declared value, a size or the index of a sum, a definition, or a function."""


@dataclass
class Scope:
    """The names in force at one point of a program, at one choice of sizes.

    With ``literal``, as in a proof, every name must be declared, nothing is simplified on the way,
    and a star that diverges leaves a false condition where it would otherwise be an error.
    """

    program: syntax.Program
    semifield: Semifield
    literal: bool
    names: dict[str, Meaning] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    assumptions: list[syntax.Assume] = field(default_factory=list)

    def copy(self) -> Scope:
        return replace(
            self,
            names=dict(self.names),
            lines=dict(self.lines),
            sizes=dict(self.sizes),
            assumptions=list(self.assumptions),
        )

    def bind(self, name: str, meaning: Meaning, line: int) -> None:
        if name in KEYWORDS or (isinstance(meaning, syntax.Define) and name in (*BUILTINS, "sum")):
            raise InputError(f"`{name}` is a word of the language, so it cannot be given a meaning")
        if name in self.names:
            known = "a symbol" if isinstance(self.names[name], Expression) else "defined"
            raise InputError(f"`{name}` is already {known}, since line {self.lines[name]}")
        self.names[name], self.lines[name] = meaning, line

    def admit(self, node: syntax.Node, local: Collection[str] = (), own: str | None = None) -> None:
        """Check the names in ``node``; outside a proof, new lower-case ones become symbols.

        ``own`` is the name that ``node`` defines.
        """
        if isinstance(node, syntax.Name | syntax.Call) and node.name not in local:
            is_known = node.name in self.names or node.name in CONSTANTS
            if isinstance(node, syntax.Call):
                is_known = is_known or node.name in BUILTINS
            with located(self.program.place(node.line)):
                if node.name == own and not is_known:
                    raise LimitError(f"`{own}` is defined by itself: the recursion has no limit")
                if isinstance(node, syntax.Name) and not is_known:
                    self._introduce(node)
        if isinstance(node, syntax.Product):
            self._refuse_loose_calls(node, local)
        inner = [*local, node.index] if isinstance(node, syntax.BigSum) else local
        for child in node.children():
            if not isinstance(child, syntax.Numeral):
                self.admit(child, inner if child is getattr(node, "body", None) else local, own)

    def _refuse_loose_calls(self, node: syntax.Product, local: Collection[str]) -> None:
        """``tr A`` and ``rho (A)`` would be products with a new symbol, which nobody means."""
        for left, sign, right in zip(node.items, node.signs, node.items[1:], strict=False):
            name = left.name if isinstance(left, syntax.Name) and sign == " " else ""
            is_letter = name in GREEK and not isinstance(right, syntax.Group)
            if name in BUILTINS and not (is_letter or name in self.names or name in local):
                message = f"a call touches its bracket, as in `{BUILTINS[name].usage}`"
                raise InputError(message, self.program.place(left.line))

    def _introduce(self, node: syntax.Name) -> None:
        name = node.name
        if self.literal or not name[0].islower() or name in KEYWORDS:
            raise InputError(f"`{name}` is not declared{self.suggestion(name)}")
        stem, indices = indexed(name)
        for owner in (stem, stem.upper()):
            if indices and isinstance(matrix := self.names.get(owner), Matrix):
                raise InputError(
                    f"`{name}` is not one of the symbols of `{owner}`, which is "
                    f"{matrix.dimensions}; an entry is written `{owner}{list(indices)}`"
                )
        if (twin := re.sub(r"(?<=[A-Za-z])(?=\d+$)", "_", name)) != name and twin in self.names:
            raise InputError(f"`{name}` is not declared; did you mean `{twin}`?")
        self.bind(name, Expression.symbol(name, self.semifield), node.line)

    def suggestion(self, name: str) -> str:
        """A hint for an unknown name: the product that it may stand for, or a near miss."""
        if name in _ELSEWHERE:
            return f"; write `{_ELSEWHERE[name]}`"
        known = [*self.names, *CONSTANTS]
        parts, rest = [], name
        while part := max((k for k in known if rest.startswith(k)), key=len, default=""):
            parts.append(part)
            rest = rest[len(part) :]
        if parts and not rest:
            return f"; did you mean `{' '.join(parts)}`?"
        if name in BUILTINS:
            return f"; a call touches its bracket, as in `{BUILTINS[name].usage}`"
        close = difflib.get_close_matches(name[:50], [*known, *BUILTINS], 1, 0.7)
        close = close or [other for other in known if other.lower() == name.lower()]
        return f"; did you mean `{close[0]}`?" if close else ""
