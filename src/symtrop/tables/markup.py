"""Tell the kinds of markup from delimited text: LaTeX, and those that are not read."""

import re

from symtrop.tables.latex import BEGIN

_BARE_ROW = re.compile(r"&[^&\n]*+(?<=\\\\)|&[^&\n\\]*+\\\\")
_GROUP = re.compile(r"\{[^{}]*+\}")
_NUMERAL = r"-?\d[\d./]*+"
_LATEX_CELL = re.compile(
    rf"&[\s$]*+{_NUMERAL}(?:,\d++)?[ \t$]*+(?:&|\\\\|$)|^[ \t$]*+{_NUMERAL}(?:,\d++)?[ \t$]*+&",
    re.MULTILINE,
)
_DELIMITED_CELL = re.compile(
    rf"([,;|\t]) *+{_NUMERAL} *+(?:\1|$)|^{_NUMERAL}[,;|\t]| {_NUMERAL} ++{_NUMERAL} *+$",
    re.MULTILINE,
)
_UNREAD = {
    r"(?i)\s*+(?:<\?xml[^>]*+>\s*+)?<(?:!doctype )?svg": "an image",
    r"(?i)\s*+<(?:[?!]|(?:html|table|meta|div|body|head|style)\b|\w[^<>\n]*+>\s*+<\w)": (
        "HTML or XML"
    ),
    r"(?i)%%MatrixMarket": "a Matrix Market file",
    r'(?s)\s*+\{\s*+"cells".*"nbformat"': "a Jupyter notebook",
    r"ID;P": "a SYLK file",
    r'TABLE\n0,1\n"': "a DIF file",
}
_R_CODE = re.compile(r"\b(?:matrix|rbind|cbind)\(\s*+(?:\w++ ?= ?)?c\(")


def unread_format(text: str) -> str | None:
    """What a message calls the format of text that must not be taken for a table."""
    kinds = (kind for start, kind in _UNREAD.items() if re.match(start, text))
    return next(kinds, "R code" if _R_CODE.search(text) and not is_latex(text) else None)


def is_latex(text: str) -> bool:
    r"""Is there an environment, or are there bare rows? What divides the numbers decides.

    >>> is_latex(r"1 & 0,5 \\ 2 & 1"), is_latex("R&D,A\\\\B\n1,2\n1/2,1")
    (True, False)
    """
    if BEGIN.search(text):
        return True
    if not _BARE_ROW.search(text):
        return False
    outside = _GROUP.sub("", text).replace('"', "")
    return bool(_LATEX_CELL.search(outside)) or not _DELIMITED_CELL.search(outside)
