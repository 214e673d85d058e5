"""Tell LaTeX from delimited text whose labels happen to hold ``&`` and backslashes."""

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


def is_latex(text: str) -> bool:
    r"""Is there an environment, or are there bare rows? What divides the numbers decides.

    >>> is_latex(r"1 & 0,5 \\ 2 & 1"), is_latex("R&D,A\\\\B\n1,2\n1/2,1")
    (True, False)
    """
    if BEGIN.search(text):
        return True
    if not _BARE_ROW.search(text):
        return False
    outside = _GROUP.sub("", text)
    return bool(_LATEX_CELL.search(outside)) or not _DELIMITED_CELL.search(outside)
