"""A document as data: titled steps made of blocks. Every output format renders the same steps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.tree import Node
from symtrop.render.chart import Chart, Sketch


@dataclass(frozen=True)
class Code:
    """Text in typewriter type."""

    text: str


@dataclass(frozen=True)
class Strong:
    """Text in bold type."""

    text: str


@dataclass(frozen=True)
class Label:
    """A user's name for an alternative or a criterion, and what is set if it cannot be."""

    text: str
    stand_in: str = "[name not set]"


@dataclass(frozen=True)
class Reference:
    """The number of a labelled display or figure; ``text`` serves where nothing is numbered."""

    label: str
    text: str


T = TypeVar("T")
Inline = str | Node | Code | Strong | Label | Reference
"""A string is always text, never markup; a node is mathematics."""
Phrase = tuple[Inline, ...]


@dataclass(frozen=True)
class Paragraph:
    parts: Phrase


@dataclass(frozen=True)
class Display:
    """Formulas set off from the text, side by side as far as they fit, and then ``end``.

    A display with a ``label`` is numbered, and its items must be narrow.
    """

    items: tuple[Node, ...]
    end: str = "."
    label: str | None = None


@dataclass(frozen=True)
class Cases:
    """``head`` equals each value under the condition beside it."""

    head: Node
    rows: tuple[tuple[Node, Node], ...]
    end: str = "."


@dataclass(frozen=True)
class Table:
    header: tuple[Phrase, ...]
    rows: tuple[tuple[Phrase, ...], ...]


@dataclass(frozen=True)
class Figure:
    chart: Chart | Sketch
    caption: Phrase
    label: str


Block = Paragraph | Display | Cases | Table | Figure


@dataclass(frozen=True)
class Step:
    """One section. ``key`` names it for templates and labels."""

    key: str
    title: Phrase
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Document:
    """With ``ordinary``, formulas use max, min and ordinary arithmetic."""

    title: str
    semifield: Semifield
    steps: tuple[Step, ...]
    ordinary: bool = False


def say(*parts: Inline) -> Paragraph:
    return Paragraph(parts)


def with_code(text: str) -> Phrase:
    """A sentence of our own, in which backquotes mark code."""
    return tuple(Code(part) if k % 2 else part for k, part in enumerate(text.split("`")))


def joined(sentences: Iterable[Paragraph]) -> list[Paragraph]:
    """One paragraph of all the sentences, or none if there are none."""
    parts = [part for sentence in sentences for part in (" ", *sentence.parts)]
    return [Paragraph(tuple(parts[1:]))] if parts else []


def show(*items: Node, end: str = ".", label: str | None = None) -> Display:
    return Display(items, end, label)


def table(header: Sequence[Inline], rows: Iterable[Sequence[Inline]]) -> Table:
    """A table with one part in each cell."""
    head, *body = (tuple((cell,) for cell in row) for row in (header, *rows))
    return Table(head, tuple(body))


def listed(items: Sequence[T], word: str = "and") -> list[T | str]:
    """``a, b and c``."""
    parts: list[T | str] = []
    for position, item in enumerate(items):
        if position > 0:
            parts.append(f" {word} " if position == len(items) - 1 else ", ")
        parts.append(item)
    return [part for part in parts if part != ""]


def equation(*sides: Node) -> tree.Chain:
    """``a = b = c``, with a side left out when it repeats the one before."""
    kept = [side for i, side in enumerate(sides) if i == 0 or side != sides[i - 1]]
    return tree.Chain(tuple(kept), ("=",) * (len(kept) - 1))


def spread(node: Node) -> list[Node] | None:
    """``M = [...]`` as one equation for each row or entry, for a matrix too wide to show whole."""
    if not isinstance(node, tree.Chain) or not isinstance(grid := node.items[-1], tree.Grid):
        return None
    name, sign = node.items[0], node.signs[-1]
    letter = tree.Name(name.name) if isinstance(name, tree.Name) else name
    short = all(
        isinstance(x, tree.Number | tree.Extreme | tree.Literal) for r in grid.rows for x in r
    )
    if short and len(grid.rows[0]) == 1:
        return [tree.chain(name, sign, tree.Script(tree.Row(tuple(r[0] for r in grid.rows)), "T"))]
    found: list[Node] = []
    for i, row in enumerate(grid.rows, start=1):
        if short:
            found.append(tree.chain(tree.Phrase(f"row {i} of", name), sign, tree.Row(row)))
            continue
        for j, entry in enumerate(row, start=1):
            indices = (str(i), str(j)) if len(row) > 1 else (str(i),)
            found.append(tree.chain(tree.Entry(letter, indices), sign, entry))
    return found
