"""A document as text for a terminal."""

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from symtrop.notation import tree
from symtrop.notation.plain import TerminalWriter
from symtrop.notation.writer import ATOM, Written
from symtrop.render import document as doc

WIDTH = 88
_INDENT = "    "
_GLUE = "\u00a0"
_SLOT = "\0"


def to_text(document: doc.Document, width: int = WIDTH) -> str:
    page = _Page(document, max(width, 40))
    sections = []
    for step in document.steps:
        title = page.phrase(step.title).replace(_GLUE, " ")
        blocks = ["\n".join(lines) for block in step.blocks if (lines := list(page.block(block)))]
        heading = f"{title}\n{'─' * _cells(title)}\n" if title else ""
        sections.append(heading + "\n\n".join(blocks))
    return "\n\n".join(sections).replace(_GLUE, " ") + "\n"


def printable(text: str) -> str:
    """``text`` without the control characters that a terminal would obey."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


def _cells(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(1 for c in text if unicodedata.east_asian_width(c) in "WF")
    return len(text) + wide - sum(1 for c in text if unicodedata.combining(c))


def _columns(rows: Sequence[Sequence[str]], gap: str) -> list[str]:
    widths = [max(map(_cells, column)) for column in zip(*rows, strict=True)]
    return [
        gap.join(
            cell + " " * (width - _cells(cell)) for cell, width in zip(row, widths, strict=True)
        )
        for row in rows
    ]


def _beside(boxes: Sequence[Sequence[str]]) -> list[str]:
    """Blocks of lines side by side, each centred on the tallest."""
    height = max(map(len, boxes))
    padded = [[""] * ((height - 1) // 2 - (len(box) - 1) // 2) + list(box) for box in boxes]
    rows = [[box[i] if i < len(box) else "" for box in padded] for i in range(height)]
    return [line.rstrip() for line in _columns(rows, "")]


def _fenced(lines: list[str], left: str, right: str) -> list[str]:
    """``left`` and ``right`` hold the top, middle and bottom parts of a tall bracket."""
    parts = [0, *[1] * (len(lines) - 2), 2]
    return [left[k] + line + right[k] for k, line in zip(parts, lines, strict=True)]


class _BoxWriter(TerminalWriter):
    """Leaves a slot for each matrix of several rows, and keeps its lines in ``grids``."""

    grids: list[list[str]]

    def _grid(self, node: tree.Grid) -> Written:
        lines = _columns([[self(entry) for entry in row] for row in node.rows], "  ")
        if len(lines) == 1:
            return f"({lines[0]})", ATOM
        self.grids.append(_fenced(lines, "⎛⎜⎝", "⎞⎟⎠"))
        return _SLOT, ATOM


class _Page:
    def __init__(self, document: doc.Document, width: int) -> None:
        self.write = TerminalWriter(document.semifield, document.ordinary)
        self.boxes = _BoxWriter(document.semifield, document.ordinary)
        self.width, self.room = width, width - len(_INDENT)

    def phrase(self, parts: doc.Phrase) -> str:
        def word(part: doc.Inline) -> str:
            if isinstance(part, tree.Node):
                text = self.write(part)
                return text.replace(" ", _GLUE) if len(text) < self.room // 2 else text
            return printable(part if isinstance(part, str) else part.text)

        return "".join(map(word, parts))

    def block(self, block: doc.Block) -> Iterator[str]:
        lines: Sequence[str] = ()
        if isinstance(block, doc.Paragraph):
            text = re.sub(" +", " ", self.phrase(block.parts))
            yield from textwrap.wrap(
                text, self.width, break_long_words=False, break_on_hyphens=False
            )
        elif isinstance(block, doc.Display):
            lines = self.display(block.items)
        elif isinstance(block, doc.Cases):
            lines = self.cases(block)
        elif isinstance(block, doc.Table):
            rows = [[self.phrase(cell) for cell in row] for row in (block.header, *block.rows)]
            lines = _columns(rows, "   ")
        yield from ((_INDENT + line).rstrip() for line in lines)

    def display(self, items: Sequence[tree.Node]) -> list[str]:
        lines: list[str] = []
        row: list[str] = []
        for box in (box for item in items for box in self.item(item)):
            joined = _beside([row, [" " * 4], box]) if row else box
            if row and max(map(_cells, joined)) > self.room:
                lines += row
                if any("⎝" in line for line in row + box):  # Matrices need a line between them.
                    lines.append("")
                joined = box
            row = joined
            if any(_GLUE in line for line in box):  # A wrapped formula keeps its lines to itself.
                lines, row = lines + row, []
        return lines + row

    def item(self, node: tree.Node) -> list[list[str]]:
        self.boxes.grids = []
        first, *others = self.boxes(node).split(_SLOT)
        pairs = zip(self.boxes.grids, others, strict=True)
        box = _beside([[first], *(part for grid, text in pairs for part in (grid, [text]))])
        if max(map(_cells, box)) <= self.room:
            return [box]
        if parts := doc.spread(node):
            return [box for part in parts for box in self.item(part)]
        return [self.wrap(self.write(node))]

    def wrap(self, text: str) -> list[str]:
        """Break before a sum or a relation, or after a comma."""
        hang = " " * min(max(text.find(" = ") + 1, 2), 12)
        lines = [""]
        for piece in re.split(r" (?=[⊕=≈≤≥⪯⪰<>] )|(?<=[,;]) (?![^\[]{0,20}\])", text):
            if lines[-1] and len(lines[-1]) + 1 + len(piece) > self.room:
                lines.append(hang + piece)
            elif lines[-1]:
                lines[-1] += " " + piece
            else:
                lines[-1] = piece
        return [line.ljust(self.room, _GLUE) + _GLUE for line in lines]

    def cases(self, block: doc.Cases) -> list[str]:
        rows = [(self.write(value), "if " + self.write(when)) for value, when in block.rows]
        head = self.write(block.head) + " = "
        lines = _columns(rows, "   ")
        if len(lines) > 1 and len(head) + 2 + _cells(lines[0]) <= self.room:
            return _beside([[head], _fenced([" " + line for line in lines], "⎧⎪⎩", "   ")])
        return [line for value, when in rows for line in self.wrap(f"{head}{value}, {when}")]
