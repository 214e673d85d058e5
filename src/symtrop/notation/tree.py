"""The shape of written mathematics, apart from any one notation.

``Sum``, ``Product``, ``Power`` and ``Ratio`` are the semifield's operations, which a writer may
spell tropically or in ordinary arithmetic. ``Number`` is an ordinary real number.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
from typing import Any


class Node:
    """A piece of a formula."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Name(Node):
    """A symbol such as ``a_12`` or ``alpha``; matrices and vectors are bold."""

    name: str
    bold: bool = False


@dataclass(frozen=True, slots=True)
class Number(Node):
    """The real number ``value ** (1 / root)``."""

    value: Fraction
    root: int = 1


@dataclass(frozen=True, slots=True)
class Extreme(Node):
    """The semifield's zero, or with ``top`` its inverse, which stands for no upper bound."""

    top: bool = False


@dataclass(frozen=True, slots=True)
class Literal(Node):
    """Fixed notation in LaTeX and in plain text, which binds as tightly as a name."""

    latex: str
    text: str


@dataclass(frozen=True, slots=True)
class Sum(Node):
    items: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Meet(Node):
    """The least of ``items`` in the semifield's order."""

    items: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Product(Node):
    items: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Ratio(Node):
    top: Node
    bottom: Node


@dataclass(frozen=True, slots=True)
class Power(Node):
    """A power; the exponent is a number or an ordinary formula such as ``-m/k``."""

    base: Node
    exponent: Fraction | Literal


@dataclass(frozen=True, slots=True)
class BigSum(Node):
    """A sum over an index, with the text that stands below and above the sign."""

    below: Literal
    body: Node
    above: Literal | None = None


@dataclass(frozen=True, slots=True)
class Script(Node):
    """A matrix operation written as a superscript: a power, ``-``, ``*`` or ``T``."""

    base: Node
    mark: str


@dataclass(frozen=True, slots=True)
class Entry(Node):
    """An entry of a matrix or a vector."""

    base: Node
    indices: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Matrices(Node):
    """A product or, with ``is_sum``, a sum of matrices. It stays tropical in every notation."""

    items: tuple[Node, ...]
    is_sum: bool = False


@dataclass(frozen=True, slots=True)
class Call(Node):
    """A function applied to arguments. A ``Literal`` names an operator such as tr."""

    function: Node
    arguments: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Grid(Node):
    """A matrix written out."""

    rows: tuple[tuple[Node, ...], ...]


@dataclass(frozen=True, slots=True)
class Row(Node):
    """Items in round brackets, such as a point."""

    items: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Phrase(Node):
    """A formula after some words of our own, such as ``subject to``."""

    words: str
    formula: Node


@dataclass(frozen=True, slots=True)
class Chain(Node):
    """Relations: ``signs[i]`` is ``=``, ``~`` (about), ``<=``, ``<``, ``>=`` or ``>``."""

    items: tuple[Node, ...]
    signs: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Lines(Node):
    """Lines of words and formulas, one below another. The words hold no signs of TeX."""

    lines: tuple[tuple[Node | str, ...], ...]


def chain(first: Node, *rest: Node | str) -> Chain:
    """``chain(a, "<=", b, "=", c)``."""
    items = tuple(part for part in rest if isinstance(part, Node))
    return Chain((first, *items), tuple(part for part in rest if isinstance(part, str)))


def sum_of(items: Sequence[Node]) -> Node:
    if not items:
        return Extreme()
    return items[0] if len(items) == 1 else Sum(tuple(items))


def product_of(items: list[Node]) -> Node:
    return items[0] if len(items) == 1 else Product(tuple(items))


def power_of(base: Node, exponent: Fraction | int) -> Node:
    return base if exponent == 1 else Power(base, Fraction(exponent))


Renaming = Callable[[Name], Node]


def renamed(node: Node, rename: Renaming) -> Node:
    """``node`` with ``rename(name)`` in the place of each name in it."""

    def visit(part: Any) -> Any:
        if isinstance(part, Name):
            return rename(part)
        if isinstance(part, tuple):
            return tuple(map(visit, part))
        if isinstance(part, Node) and is_dataclass(part):
            return type(part)(*(visit(getattr(part, field.name)) for field in fields(part)))
        return part

    found: Node = visit(node)
    return found
