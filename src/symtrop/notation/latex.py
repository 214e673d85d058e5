"""Spell a formula tree in LaTeX. It needs ``amsmath`` and nothing more.

Brackets are never ``\\left`` and ``\\right``, so TeX can break a long formula anywhere.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar

from symtrop.exact.integers import shortest_digits
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.writer import ATOM, POWER, PRODUCT, SUM, Writer, Written
from symtrop.terms.names import GREEK

_LONG_NUMERAL = 24
_PLAIN_COLUMNS = 10
_BREAK = r"\allowbreak "
_LONG_PRODUCT = 8
_WORD = (r"\mathit{", r"\boldsymbol{\mathit{")
"""How a name of several letters begins."""


class Spelling:
    """The LaTeX of the names on one page.

    ``a1`` is written like ``a_1``, unless the page has both. Then it joins ``twins``, and keeps its
    digits on the line. What was written before ``twins`` grew must be written again.
    """

    def __init__(self) -> None:
        self.twins: set[str] = set()
        self._owners: dict[str, str] = {}

    def __call__(self, node: tree.Name) -> str:
        tex = _symbol(node.name, node.bold)
        owner = self._owners.setdefault(tex, node.name)
        if owner != node.name:
            self.twins.add(min(owner, node.name, key=len))
        if node.name not in self.twins:
            return tex
        whole = rf"\mathit{{{node.name}}}"
        return rf"\boldsymbol{{{whole}}}" if node.bold else whole


class LatexWriter(Writer):
    """Tropical notation, or with ``ordinary`` max, min and ordinary arithmetic."""

    PLUS = r" \oplus "
    SPELLED_TIMES = r" \otimes "
    DOT = r" \cdot "
    INFINITY = r"\infty"
    SIGNS: ClassVar[dict[str, str]] = {
        "<=": r"\leq",
        ">=": r"\geq",
        "!=": r"\neq",
        "~": r"\approx",
        "and": r"\mathrel{\text{ and }}",
        "or": r"\mathrel{\text{ or }}",
        "implies": r"\implies",
        "iff": r"\iff",
    }
    MIRRORED_SIGNS: ClassVar[dict[str, str]] = {
        "<=": r"\preceq",
        ">=": r"\succeq",
        "<": r"\prec",
        ">": r"\succ",
    }

    def __init__(
        self, semifield: Semifield, ordinary: bool = False, spelling: Spelling | None = None
    ) -> None:
        super().__init__(semifield, ordinary)
        self.spelling = spelling or Spelling()
        self._twins_seen = 0

    def __call__(self, node: tree.Node) -> str:
        known = len(self.spelling.twins)
        text = self.write(node)[0]
        if len(self.spelling.twins) == known:
            return text
        return self.write(node)[0]

    def unbroken(self, node: tree.Node) -> str:
        """``node`` without the hints for breaking lines, which only TeX itself needs."""
        return self(node).replace(_BREAK, "")

    def brackets(self, text: str) -> str:
        if any(tall in text for tall in (r"\bigoplus", r"\max_", r"\min_", r"\frac")):
            return rf"\Bigl({text}\Bigr)"
        return rf"\bigl({text}\bigr)" if "(" in text else f"({text})"

    def numeral(self, value: Fraction) -> str:
        text = shortest_digits(value)
        if len(text) <= _LONG_NUMERAL:
            return text
        return re.sub(r"(\d{8})(?=\d)|(/)", lambda match: match[0] + _BREAK, text)

    def raised(self, base: str, exponent: str) -> str:
        marks = {"*": r"\ast", "T": r"\mathsf{T}"}
        return f"{base}^{{{marks.get(exponent, exponent)}}}"

    def extremum(self, name: str, items: Sequence[str]) -> str:
        text = (", " + _BREAK if sum(map(len, items)) > 30 else ", ").join(items)
        if "_{\\substack" in text or r"\max_" in text or r"\min_" in text:
            return rf"\{name}\Bigl\{{{text}\Bigr\}}"
        return rf"\{name}\{{{text}\}}"

    def big(self, name: str, below: str, above: str) -> str:
        if name and above:
            index, _, start = below.partition("=")
            return rf"\{name}_{{{start} \leq {index} \leq {above}}}\,"
        return rf"\{name or 'bigoplus'}_{{{below}}}" + (f"^{{{above}}}" if above else "")

    def multiplied(self, factors: Sequence[str], dot: str) -> str:
        """TeX ignores spaces, so a product with a word in it has a sign between all its factors.

        A leading numeral needs only a thin space, as in ``2 cost``.
        """
        if all(factor[:1].isalpha() for factor in factors[1:]) and "mathit" not in factors[0]:
            if len(factors) <= _LONG_PRODUCT:
                return self.TIMES.join(factors)
            return factors[0] + self.TIMES + (self.TIMES + _BREAK).join(factors[1:])
        has_word = any(factor.startswith(_WORD) for factor in factors)
        text = factors[0]
        for position, factor in enumerate(factors[1:], start=1):
            if factor[:1].isdigit():
                sign = dot
            elif not has_word:
                sign = self.TIMES
            elif position == 1 and (text.isdigit() or text.startswith(r"\tfrac")):
                sign = r" \, "
            else:
                sign = dot
            may_break = len(factors) > _LONG_PRODUCT and position > 1
            text += sign + (_BREAK if may_break else "") + factor
        return text

    def _literal(self, node: tree.Literal) -> Written:
        return node.latex, ATOM

    def _name(self, node: tree.Name) -> Written:
        return self.spelling(node), ATOM

    def _product(self, node: tree.Product) -> Written:
        if self._twins_seen != len(self.spelling.twins):
            self._twins_seen = len(self.spelling.twins)
            self._factors.clear()
        first, *rest = node.items
        if self.semifield.is_times and _is_short_fraction(first):
            assert isinstance(first, tree.Number)
            top, bottom = first.value.as_integer_ratio()
            factors = [rf"\tfrac{{{top}}}{{{bottom}}}", *(self.tight(x, POWER) for x in rest)]
            return self.multiplied(factors, self.product_sign), PRODUCT
        return super()._product(node)

    def _phrase(self, node: tree.Phrase) -> Written:
        return rf"\text{{{node.words} }} {self(node.formula)}", SUM

    def _entry(self, node: tree.Entry) -> Written:
        base = self.tight(node.base, ATOM)
        base = self.brackets(base) if isinstance(node.base, tree.Name) and "_" in base else base
        below = ("," if max(map(len, node.indices)) > 1 else "").join(node.indices)
        return f"{base}_{{{below}}}", ATOM

    def _call(self, node: tree.Call) -> Written:
        first = node.arguments[0]
        simple = isinstance(first.base if isinstance(first, tree.Script) else first, tree.Name)
        if isinstance(node.function, tree.Literal) and len(node.arguments) == 1 and simple:
            return f"{self(node.function)} {self(first)}", PRODUCT
        return super()._call(node)

    def _lines(self, node: tree.Lines) -> Written:
        body = r" \\[1ex] ".join(
            " ".join(rf"\text{{{x}}}" if isinstance(x, str) else self(x) for x in line)
            for line in node.lines
        )
        return rf"\begin{{array}}{{l}} {body} \end{{array}}", ATOM

    def _grid(self, node: tree.Grid) -> Written:
        body = r" \\ ".join(" & ".join(map(self, row)) for row in node.rows)
        if (width := len(node.rows[0])) > _PLAIN_COLUMNS:
            columns = f"@{{}}*{{{width}}}{{c}}@{{}}"
            return rf"\left(\begin{{array}}{{{columns}}} {body} \end{{array}}\right)", ATOM
        return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}", ATOM


def _is_short_fraction(node: tree.Node) -> bool:
    if not isinstance(node, tree.Number) or node.root > 1:
        return False
    return bool(re.fullmatch(r"\d{1,8}/\d{1,8}", shortest_digits(node.value)))


def _word(word: str) -> str:
    if word in GREEK or word in ("min", "max"):
        return "\\" + word
    return word if len(word) < 2 or word.isdigit() else rf"\mathit{{{word}}}"


@lru_cache(maxsize=65536)
def _symbol(name: str, bold: bool) -> str:
    stem, *indices = name.split("_")
    if "" in indices:
        return r"\mathit{" + name.replace("_", r"\_") + "}"
    if not indices and (match := re.fullmatch(r"([A-Za-z]+)(\d+)", stem)):
        stem, indices = match[1], [match[2]]
    text = rf"\boldsymbol{{{_word(stem)}}}" if bold else _word(stem)
    below = ",".join(_word(i) if i in GREEK or i in ("min", "max") else i for i in indices)
    return f"{text}_{{{below}}}" if indices else text
