"""Prepare the blocks of a document for the templates: LaTeX strings and a choice of layout.

The width of the final page is not known here, so whatever may be too wide for a narrow column is
given to TeX in a form that it can measure and break (see ``macros.tex.j2``).
"""

import math
import re
from dataclasses import dataclass

from symtrop.notation import tree
from symtrop.notation.latex import LatexWriter, Spelling
from symtrop.notation.writer import ATOM, Written
from symtrop.render import document as doc
from symtrop.render.escape import can_set, escape, escape_code
from symtrop.render.math_labels import with_mathematics
from symtrop.render.scripts import font_for, in_font, is_settable, script_tag

NARROW, WIDE = 185.0, 620.0
"""Estimated widths in points: the first fits every column, and the second fits no page."""
_LINE = 600.0
TALL = 24
"""A matrix or a table with more rows than this must be able to break across pages."""

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[_^]\{|.", re.DOTALL)
_WIDTHS = {r"\qquad": 24, r"\quad": 12, r"\max": 23, r"\min": 21, r"\bigoplus": 24, r"\cdot": 9}
_WIDTHS |= dict.fromkeys([r"\oplus", r"\otimes", "+", "-", "=", "<", ">"], 16)
_WIDTHS |= dict.fromkeys([r"\leq", r"\geq", r"\preceq", r"\succeq", r"\approx", r"\ldots"], 17)
_WIDTHS |= dict.fromkeys([r"\boldsymbol", r"\allowbreak", r"\operatorname", r"\text", " "], 1)


@dataclass(frozen=True)
class Item:
    """One formula of a display. ``kind`` says how TeX is to treat it.

    ``short`` is measured and broken only if need be, ``long`` is always broken, and ``fit`` is
    a block that cannot break: where it is too wide, ``fallback`` takes its place.
    """

    kind: str
    tex: str
    fallback: tuple["Item", ...] = ()


def width(tex: str) -> float:
    """A generous estimate, in points, of the width of a formula."""
    if len(tex) > 20_000:
        return WIDE + 1
    pattern = r"\\begin\{(pmatrix|cases|array)\}(.*?)\\end\{\1\}"
    total = 0.0
    for _, body in re.findall(pattern, tex):
        rows = [[width(cell) for cell in row.split(" & ")] for row in body.split(r" \\ ")]
        total += 12 + sum(max(column) + 10 for column in zip(*rows, strict=False))
    scales = [1.0]
    for token in _TOKEN.findall(re.sub(pattern, "", tex)):
        if token[-1] == "{" and token[0] != "\\":
            scales.append(scales[-1] * (0.7 if len(token) > 1 else 1))
        elif token == "}":
            scales = scales[:-1] or [1.0]
        else:
            total += scales[-1] * (_WIDTHS.get(token, 6.5) if scales[-1] == 1 else 7)
    return total


class _FlowWriter(LatexWriter):
    """Matrices and rows as running lists, which can break."""

    def _row(self, node: tree.Row) -> Written:
        items = [self(item) for item in node.items]
        return self.brackets(
            (r", \allowbreak " if sum(map(len, items)) > 30 else ", ").join(items)
        ), ATOM

    def _grid(self, node: tree.Grid) -> Written:
        rows = (r", \allowbreak ".join(map(self, row)) for row in node.rows)
        return "[" + r"; \allowbreak ".join(rows) + "]", ATOM


class Typesetter:
    """The functions that templates call to turn parts of a document into LaTeX."""

    def __init__(self, document: doc.Document, prefix: str, spelling: Spelling) -> None:
        self.math = LatexWriter(document.semifield, document.ordinary, spelling)
        self._flow = _FlowWriter(document.semifield, document.ordinary, spelling)
        self._prefix = prefix
        self.fonts: set[str] = set()
        """The families that the labels written so far ask for."""

    def text(self, text: str, stand_in: str | None = None) -> str:
        """A user's words. Where they cannot be set, ``stand_in`` is, or else their code points."""
        if can_set(text):
            return with_mathematics(text, escape) or escape(text)
        otherwise = escape(text if stand_in is None else stand_in)
        if not is_settable(text) or (font := font_for(text)) is None:
            return otherwise
        self.fonts.add(font)
        tex = with_mathematics(text, in_font) or in_font(text)
        return rf"\symtropscript{{{font}}}{{{script_tag(text)}}}{{{tex}}}{{{otherwise}}}"

    def label(self, name: str) -> str:
        return self._prefix + name

    def phrase(self, parts: doc.Phrase) -> str:
        return "".join(map(self._inline, parts))

    def plain(self, display: doc.Display) -> list[str] | None:
        """The items with their punctuation, if they surely fit on one line of any column."""
        items = self._punctuated([self.math(item) for item in display.items], display.end)
        tall = any(item.count(r" \\ ") >= TALL for item in items)
        fits = not tall and sum(width(item) + 24 for item in items) - 24 <= NARROW
        return items if fits or display.label else None

    def items(self, display: doc.Display) -> list[Item]:
        ends = self._punctuated([""] * len(display.items), display.end)
        pairs = zip(display.items, ends, strict=True)
        items = [item for node, end in pairs for item in self._item(node, end)]
        if any(item.kind == "fit" for item in items) or max(width(x.tex) for x in items) < _LINE:
            return items
        # Keep one left margin for them all.
        return [x if r"\begin{" in x.tex else Item("long", x.tex) for x in items]

    def cases(self, block: doc.Cases) -> list[Item]:
        ends = self._punctuated([""] * len(block.rows), block.end, ";")
        pairs = list(zip(block.rows, ends, strict=True))
        rows = r" \\ ".join(f"{self.math(v)}, & {self.math(when)}{end}" for (v, when), end in pairs)
        head = self.math(block.head)
        lines = [
            self._running(rf"{head} = {self._chain(v)}\symtropif {self._chain(when)}{end}")
            for (v, when), end in pairs
        ]
        whole = rf"{head} = \begin{{cases}} {rows} \end{{cases}}"
        return self._fitted(whole, lines) if len(lines) > 1 else lines

    def table_fits(self, table: doc.Table) -> bool:
        """Is it worth trying to set ``table`` as a ``tabular``?"""
        cells = (cell for row in table.rows for cell in row)
        return max(map(self._length, cells), default=0) < 400

    def _length(self, cell: doc.Phrase) -> int:
        return sum(len(x.text if isinstance(x, doc.Label) else self._inline(x)) for x in cell)

    def by_rows(self, table: doc.Table) -> list[doc.Table]:
        """``table`` in equal parts, each short enough to stay on one page."""
        count = len(table.rows)
        height = math.ceil(count / math.ceil(count / TALL)) if count else 1
        return [
            doc.Table(table.header, table.rows[i : i + height]) for i in range(0, count, height)
        ]

    def by_columns(self, table: doc.Table) -> list[doc.Table]:
        """Two narrower tables that share the first column, or none if ``table`` is narrow."""
        count = len(table.header)
        halves = (slice(1, count // 2 + 1), slice(count // 2 + 1, count)) if count > 3 else ()
        lines = ([(row[0], *row[half]) for row in (table.header, *table.rows)] for half in halves)
        return [doc.Table(header, tuple(rows)) for header, *rows in lines]

    def _inline(self, part: doc.Inline) -> str:
        if isinstance(part, str):
            return escape(part)
        if isinstance(part, tree.Node):
            return f"${self._flow(part)}$"
        if isinstance(part, doc.Label):
            return self.text(part.text, part.stand_in)
        if isinstance(part, doc.Code):
            return rf"\texttt{{{escape_code(part.text)}}}"
        if isinstance(part, doc.Strong):
            return rf"\textbf{{{escape(part.text)}}}"
        label = self.label(part.label)
        return rf"Figure~\ref{{{label}}}" if part.label.startswith("fig") else rf"\eqref{{{label}}}"

    def _punctuated(self, items: list[str], end: str, between: str = ",") -> list[str]:
        return [item + between for item in items[:-1]] + [items[-1] + end]

    def _chain(self, node: tree.Node) -> str:
        """A formula with a good place to break before each relation but the first."""
        if not isinstance(node, tree.Chain) or len(node.items) < 2:
            return self._flow(node)
        node = self._flow.upward(node)
        links = [
            f"{self._flow.sign(s)} {self._flow(x)}"
            for s, x in zip(node.signs, node.items[1:], strict=True)
        ]
        first = self._flow(node.items[0])
        return (
            first
            + (r" \symtropbreak " if width(first) > 60 else " ")
            + r" \symtropbreak ".join(links)
        )

    def _running(self, tex: str) -> Item:
        return Item("long" if width(tex) > 2 * WIDE else "short", tex)

    def _fitted(self, tex: str, fallback: list[Item]) -> list[Item]:
        if tex.count(r" \\ ") >= TALL or width(tex) > WIDE:
            return fallback
        return [Item("short", tex) if width(tex) <= NARROW else Item("fit", tex, tuple(fallback))]

    def _item(self, node: tree.Node, end: str) -> list[Item]:
        tex = self.math(node) + end
        if r"\begin{" not in tex:
            return [self._running(self._chain(node) + end)]
        parts = doc.spread(node) or [node]
        lines = self._punctuated([self._chain(part) for part in parts], end)
        return self._fitted(tex, [self._running(line) for line in lines])
