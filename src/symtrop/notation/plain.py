"""Two more plain-text notations: for a terminal, and for ``sympy.sympify``."""

import keyword
from collections.abc import Sequence
from fractions import Fraction
from typing import ClassVar

from symtrop.exact.integers import shortest_digits
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.writer import ATOM, Writer, Written
from symtrop.terms.names import GREEK


class TerminalWriter(Writer):
    """Unicode signs and Greek letters."""

    PLUS = " ⊕ "
    SPELLED_TIMES = " ⊗ "
    DOT = " · "
    INFINITY = "∞"
    SIGNS: ClassVar[dict[str, str]] = {"<=": "≤", ">=": "≥", "!=": "≠", "~": "≈"}
    MIRRORED_SIGNS: ClassVar[dict[str, str]] = {"<=": "⪯", ">=": "⪰", "<": "≺", ">": "≻"}

    def big(self, name: str, below: str, above: str) -> str:
        return super().big(name or "⨁", below, above)

    def numeral(self, value: Fraction) -> str:
        return shortest_digits(value)

    def _name(self, node: tree.Name) -> Written:
        stem, bar, rest = node.name.partition("_")
        return GREEK.get(stem, stem) + bar + rest, ATOM


class SympyWriter(Writer):
    """Ordinary arithmetic with ``Max``, ``Min`` and ``oo``."""

    TIMES = SPELLED_TIMES = DOT = "*"
    INFINITY = "oo"

    def __init__(self, semifield: Semifield) -> None:
        super().__init__(semifield, ordinary=True)

    def raised(self, base: str, exponent: str) -> str:
        return f"{base}**{exponent}" if exponent.isdigit() else f"{base}**({exponent})"

    def extremum(self, name: str, items: Sequence[str]) -> str:
        return super().extremum(name.title(), items)

    def _name(self, node: tree.Name) -> Written:
        taken = keyword.iskeyword(node.name) or node.name in ("Max", "Min", "oo", "Symbol")
        return (f"Symbol({node.name!r})" if taken else node.name), ATOM
