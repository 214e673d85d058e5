"""One cell of a table, and what its text looks like before anything is known of its position."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from symtrop import limits
from symtrop.readers.characters import plain
from symtrop.terms.names import GREEK

UNCOMPUTED = "#UNCOMPUTED"
"""The text of a workbook's formula whose value was never stored."""

_USUAL = re.compile(r"[0-9]++(?:\.[0-9]++)?")
_DECIMAL = r"(?:\d++(?:[.,' ]\d{3}(?!\d))*+(?:[.,]\d++|\.)?|\.\d++)(?:[eE][-+]?\d++)?"
_NUMERAL = re.compile(
    rf"[-+]? ?(?:(?:\d++ )?\d++/\d++|{_DECIMAL}(?: ?[/:] ?{_DECIMAL})?|(?i:inf|infinity))", re.ASCII
)
_MONTH = (
    "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mrz|mär|mai|okt|dez|fév|avr|jui|aoû|déc|ene"
    "|abr|ago|dic|gen|mag|giu|lug|set|ott|fev|out|янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек)"
    r"[^\W\d]{0,6}\.?"
)
_DATE = re.compile(
    rf"\d\d?[-./ ] ?{_MONTH}(?:[-./ ]\d{{2,4}})?|{_MONTH}[-./]\d{{1,4}}|0\d[/:]\d\d|\d\d?/0\d"
    r"|(?:\d\d?([-./])\d\d?\1(?:\d\d){1,2}|\d{4}([-./])\d\d?\2\d\d?)(?:[ T][\d:.]+(?: [AP]M)?)?"
    r"|\d\d?:\d\d:\d\d(?: [AP]M)?|(?:\d{4}[年년] ?)?\d\d?[月월] ?\d\d?[日일]",
    re.IGNORECASE,
)
_MISSING = re.compile(r"(?i:n/a|n\.a\.|nan|null)|NA|None|\?+")
_ERROR = re.compile(r"#(?:[^\W\d][\w/]+[!?]|N/A|#+|UNCOMPUTED)|Err:\d+")
_SEVERAL = re.compile(r"[-\d./]++(?:[ ,;|]++[-\d./]++)++[,;|]*+")
_BLANK = re.compile(r":?[-=_]*+:?")
_NAMED = re.compile(r"_(?:\{[\w, ]*+\}|[A-Za-z0-9]++)|\\[A-Za-z]++|([A-Za-z]{2,}+)")
_FORMULA = re.compile(r"[-A-Za-z0-9 .,_^*/+(){}\[\]\\]++")
_OPERAND = re.compile(r"[A-Za-z^*(]")
_KNOWN_WORDS = frozenset([*GREEK, "sqrt", "one", "zero"])
_WRAPPED = re.compile(r"\$(.+)\$|\\\((.+)\\\)|\*\*(.+)\*\*|=?\"(.+)\"|'([^']+)'?|=(.+)")
_NUMERIC_FRACTION = re.compile(
    r"([-+]?) ?(?:(\d++) ?)?\\[a-z]{0,4}frac ?(\d|\{[\d.,]++\}) ?(\d|\{[\d.,]++\})"
)
_SPACING = re.compile(r"\\[,;:! ]|~|\\(?:q?quad|displaystyle|textstyle|left|right)(?![A-Za-z])")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_COMMANDS = {"⊕": r"\oplus ", "⊘": r"\oslash ", "⊗": "*", "⊙": "*", "∗": "*", "⋆": "*"}
_APART_SIGN = re.compile(r"[⊕⊘∗⋆]|(?<![A-Za-z)}])[⊗⊙]|[⊗⊙](?![-\d])")
"""``a⊗2`` is left as it is, and so refused: it is also what a PDF makes of a power."""
_MIXED = re.compile(r"(\d) ?([¼-¾⅐-⅞])")


class Kind(Enum):
    BLANK = auto()
    """Nothing, or a dash."""
    NUMBER = auto()
    """A numeral, or what stands where one was lost: a date, an error value, ``n/a``."""
    SYMBOL = auto()
    """A formula in short names. ``N`` and ``A1`` are of this kind, and may yet be labels."""
    WORD = auto()


class Cell(NamedTuple):
    """The text of a cell with its spaces tidied. Lines and columns count from 1."""

    text: str
    kind: Kind
    line: int
    column: int

    @classmethod
    def of(cls, text: str, line: int, column: int) -> "Cell":
        if len(text) > limits.CELL_CHARACTERS:
            what = f"the length of the cell on line {line}, column {column}"
            limits.require(len(text), limits.CELL_CHARACTERS, what)
        return cls(*_classified(text), line, column)

    @property
    def is_entry(self) -> bool:
        return self.kind in (Kind.NUMBER, Kind.SYMBOL)

    @property
    def is_name(self) -> bool:
        return self.kind in (Kind.WORD, Kind.SYMBOL)

    @property
    def quoted(self) -> str:
        return repr(self.text if len(self.text) <= 40 else self.text[:37] + "...")


@lru_cache(maxsize=4096)
def _classified(raw: str) -> tuple[str, Kind]:
    if _USUAL.fullmatch(raw):
        return raw, Kind.NUMBER
    text = unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", raw).split()))
    if wrapped := _WRAPPED.fullmatch(text):
        text = wrapped[wrapped.lastindex or 0].strip()
    form = keyboard(text)
    if _BLANK.fullmatch(form):
        return text, Kind.BLANK
    if is_numeral(form) or damage(text):
        return text, Kind.NUMBER
    words = {word for word in _NAMED.findall(form) if word}
    is_formula = _FORMULA.fullmatch(form) and _OPERAND.search(form) and words <= _KNOWN_WORDS
    return text, Kind.SYMBOL if is_formula else Kind.WORD


def keyboard(text: str) -> str:
    r"""``text`` as it would be typed: ``½``, ``1⁄2`` and ``\tfrac12`` all give ``1/2``."""
    if not text.isascii():
        text = _MIXED.sub(lambda m: f"{m[1]} {unicodedata.normalize('NFKC', m[2])}", text)
        text = _APART_SIGN.sub(lambda match: _COMMANDS[match[0]], plain(text.replace("’", "'")))
        text = text.strip()
        if re.fullmatch(r"-? ?\(\d+/\d+\)", text):
            text = re.sub("[() ]", "", text)
    if "\\" in text or "{" in text:
        text = _SPACING.sub(" ", text.replace("{,}", ",")).replace(r"\infty", "inf").strip()
        if match := _NUMERIC_FRACTION.fullmatch(text):
            whole = f"{match[2]} " if match[2] else ""
            return f"{match[1]}{whole}{match[3].strip('{}')}/{match[4].strip('{}')}"
    return text


def is_epsilon(text: str) -> bool:
    """Is this the sign ε, which books on max-plus write for the zero? The spelled name is not."""
    return unicodedata.normalize("NFKC", text) in ("ε", r"\varepsilon", r"\epsilon")


def is_numeral(form: str) -> bool:
    return _NUMERAL.fullmatch(form) is not None


def damage(text: str) -> str | None:
    """What has become of the number that belongs in a cell with this text, and how to mend it."""
    if _USUAL.fullmatch(text):
        return None
    if _DATE.fullmatch(text):
        return turned_into_date(text)
    if text == UNCOMPUTED:
        return (
            "the workbook stores no value for this formula, or a 0 that may never have been "
            "calculated; open it in a spreadsheet program, recalculate it (Ctrl+Shift+F9 in "
            "LibreOffice) and save it, or type the value"
        )
    if _ERROR.fullmatch(text):
        return f"the spreadsheet left the error {text} in place of a number; mend the cell"
    if _MISSING.fullmatch(text):
        return f"{text!r} marks a missing value; give the comparison, or the zero for none"
    if _SEVERAL.fullmatch(text) and not is_numeral(text):
        return "the cell holds several numbers; divide all the cells by one kind of separator"
    return None


def turned_into_date(text: str) -> str:
    return (
        f"{text!r} is a date: a spreadsheet has turned a fraction into a date; "
        "type the fraction as a formula, such as =1/3, or format the cells as text first"
    )
