"""The syntax tree of the ``.trop`` language. Each node knows the line where it starts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields
from fractions import Fraction


@dataclass(frozen=True, eq=False)
class Node:
    line: int

    def children(self) -> Iterator[Node]:
        pending = [getattr(self, field.name) for field in reversed(fields(self))]
        while pending:
            item = pending.pop()
            if isinstance(item, Node):
                yield item
            elif isinstance(item, tuple):
                pending += reversed(item)


@dataclass(frozen=True, eq=False)
class Numeral(Node):
    """An ordinary number, with its sign and its fraction bar."""

    value: Fraction
    text: str


@dataclass(frozen=True, eq=False)
class Name(Node):
    name: str


@dataclass(frozen=True, eq=False)
class Group(Node):
    """Round brackets, as the user wrote them."""

    inner: Node


@dataclass(frozen=True, eq=False)
class Negative(Node):
    inner: Node


@dataclass(frozen=True, eq=False)
class Sum(Node):
    """``signs[i]``, a plus or a minus, stands before ``items[i + 1]``."""

    items: tuple[Node, ...]
    signs: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Product(Node):
    """``signs[i]``, one of ``*``, ``/`` and a space, stands before ``items[i + 1]``."""

    items: tuple[Node, ...]
    signs: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True, eq=False)
class Marked(Node):
    """The conjugate ``-``, the star ``*`` or the transpose ``T``."""

    base: Node
    mark: str


@dataclass(frozen=True, eq=False)
class Index(Node):
    base: Node
    indices: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Literal(Node):
    rows: tuple[tuple[Node, ...], ...]


@dataclass(frozen=True, eq=False)
class Call(Node):
    name: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class BigSum(Node):
    index: str
    start: Node
    stop: Node
    body: Node


@dataclass(frozen=True, eq=False)
class Chain(Node):
    items: tuple[Node, ...]
    signs: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Logic(Node):
    """Two or more parts joined by one of ``and``, ``or``, ``implies`` and ``iff``."""

    word: str
    parts: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class SetSemifield(Node):
    name: str


@dataclass(frozen=True, eq=False)
class Size(Node):
    name: str
    start: Node
    stop: Node | None


@dataclass(frozen=True, eq=False)
class Declare(Node):
    """Scalars have no ``extents``, vectors one and matrices two."""

    names: tuple[str, ...]
    extents: tuple[Node, ...]
    structure: str | None = None


@dataclass(frozen=True, eq=False)
class Define(Node):
    """A value, or a function when there are ``parameters``."""

    name: str
    parameters: tuple[str, ...]
    body: Node


@dataclass(frozen=True, eq=False)
class Assume(Node):
    body: Node


@dataclass(frozen=True, eq=False)
class Claim(Node):
    name: str | None
    body: Node


@dataclass(frozen=True, eq=False)
class Show(Node):
    """A statement that is only an expression."""

    body: Node


@dataclass(frozen=True)
class Program:
    """The statements of one text, and the name by which messages call it."""

    origin: str
    statements: tuple[Node, ...]

    def place(self, line: int) -> str:
        return place(self.origin, line)


def place(origin: str, line: int) -> str:
    return f"{origin}, line {line}"


def unparse(node: Node) -> str:
    """An expression or a statement about expressions as one line of ``.trop`` text."""
    match node:
        case Numeral():
            return node.text
        case Name():
            return node.name
        case Group():
            return f"({unparse(node.inner)})"
        case Negative():
            return f"-{unparse(node.inner)}"
        case Sum() | Product() | Chain():
            signs = [sign if sign in "/ " else f" {sign} " for sign in node.signs]
            pairs = zip(["", *signs], node.items, strict=True)
            return "".join(sign + unparse(item) for sign, item in pairs)
        case Power():
            return f"{unparse(node.base)}^{unparse(node.exponent)}"
        case Marked():
            return f"{unparse(node.base)}^{node.mark}"
        case Index():
            return f"{unparse(node.base)}[{_listed(node.indices)}]"
        case Literal():
            return f"[{'; '.join(map(_listed, node.rows))}]"
        case Call():
            return f"{node.name}({_listed(node.arguments)})"
        case BigSum():
            span = f"{unparse(node.start)}..{unparse(node.stop)}"
            return f"sum({node.index} = {span}, {unparse(node.body)})"
    assert isinstance(node, Logic)
    return f" {node.word} ".join(map(unparse, node.parts))


def _listed(nodes: tuple[Node, ...]) -> str:
    return ", ".join(map(unparse, nodes))
