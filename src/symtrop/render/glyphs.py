"""The LaTeX for each character that pdflatex can set with no package but ``amsmath``.

The default font encoding has most Latin letters. The others, and many signs, come from the
encodings T1 and TS1, which LaTeX itself declares, so a fragment needs no preamble for them.
"""

import unicodedata
from functools import lru_cache

from symtrop.terms.names import GREEK


def _each(characters: str, names: str, form: str) -> dict[str, str]:
    return {c: form % name for c, name in zip(characters, names.split(), strict=True)}


_ASCII = {
    **{sign: "\\" + sign for sign in "#%&_{}"},
    **_each(
        "\\~^<>|`", "backslash asciitilde asciicircum less greater bar asciigrave", r"\text%s{}"
    ),
    "$": r"{\upshape\char36}",
    '"': r"{\ttfamily\char34}",
    "[": "{[}",
    "]": "{]}",
}
_PUNCTUATION = {
    "–": "--",
    "—": "---",
    "―": "---",
    "‘": "{`}",
    "’": "{'}",
    "ʻ": "{`}",
    "ʼ": "{'}",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "\u00a0": "~",
    **dict.fromkeys("\u2010\u2011\u2012", "{-}"),
    **dict.fromkeys("⁄∕", "/"),
    **dict.fromkeys("\u00ad\u200b\u2060\ufe0e\ufe0f\ufeff", "{}"),  # These have no ink.
    **_each("¡¿", "exclamdown questiondown", r"\text%s{}"),
}
_LETTERS = {
    **_each("ßæÆøØłŁœŒıȷ", "ss ae AE o O l L oe OE i j", r"{\%s}"),
    **_each(
        "ðÐþÞđĐŋŊ«»‹›„‚",
        "dh DH th TH dj DJ ng NG guillemotleft guillemotright guilsinglleft guilsinglright "
        "quotedblbase quotesinglbase",
        r"\UseTextSymbol{T1}{\%s}",
    ),
    **{
        letter: rf"\mbox{{\rlap{{\kern{left}em\rule[{up}ex]{{{width}em}}{{.04em}}}}{base}}}"
        for letter, base, left, up, width in (
            ("ħ", "h", 0.02, 1.2, 0.33),
            ("Ħ", "H", 0.03, 1.15, 0.69),
            ("ŧ", "t", 0.02, 0.5, 0.3),
            ("Ŧ", "T", 0.19, 0.75, 0.34),
        )
    },
}
_SIGNS = _each(
    "€£¥¢¤₩₦₱₫₡₤฿ƒ§¶©®™℠℗№‰‱†‡•·¦℃´",
    "euro sterling yen cent currency won naira peso dong colonmonetary lira baht florin "
    "section paragraph copyright registered trademark servicemark circledP numero perthousand "
    "pertenthousand dagger daggerdbl bullet periodcentered brokenbar celsius asciiacute",
    r"\text%s{}",
)
SYMBOLS = {
    **{letter: name for name, letter in GREEK.items()},
    **_each("ϵϑϕϖϱςµΥ∆", "epsilon vartheta phi varpi varrho varsigma mu Upsilon Delta", "%s"),
    **_each(
        "±∓×÷⋅∙∘∗⋆⊕⊗⊖⊘⊙≤≥⩽⩾≠≈≃≅≡∼∝≪≫≺≻⪯⪰∞∂∇∑∏∫√∈∉⊂⊃⊆⊇∪∩∅∧∨¬∀∃⊥∥∠ℓℏ→←↔↑↓⇒⇐⇔↗↘△▽◇♠♣♡♢♭♯",
        "pm mp times div cdot bullet circ ast star oplus otimes ominus oslash odot leq geq leq geq "
        "neq approx simeq cong equiv sim propto ll gg prec succ preceq succeq infty partial nabla "
        "sum prod int surd in notin subset supset subseteq supseteq cup cap emptyset wedge vee neg "
        "forall exists perp parallel angle ell hbar rightarrow leftarrow leftrightarrow uparrow "
        "downarrow Rightarrow Leftarrow Leftrightarrow nearrow searrow bigtriangleup "
        "bigtriangledown diamond spadesuit clubsuit heartsuit diamondsuit flat sharp",
        "%s",
    ),
}
"""The name of the mathematical command for each sign."""
_MATHEMATICS = {
    **{sign: rf"\ensuremath{{\{name}}}" for sign, name in SYMBOLS.items()},
    **_each("°−′″ο", r"^\circ - {}' {}'' o", r"\ensuremath{%s}"),
    **_each("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "A B E Z H I K M N O P T X", "%s"),
}
_KNOWN = _ASCII | _PUNCTUATION | _LETTERS | _SIGNS | _MATHEMATICS

_ABOVE = {
    "\u0300": ("`", "grave"),
    "\u0301": ("'", "acute"),
    "\u0302": ("^", "hat"),
    "\u0303": ("~", "tilde"),
    "\u0304": ("=", "bar"),
    "\u0306": ("u", "breve"),
    "\u0307": (".", "dot"),
    "\u0308": ('"', "ddot"),
    "\u030a": ("r", "mathring"),
    "\u030b": ("H", None),
    "\u030c": ("v", "check"),
}
"""The command of each accent in text and in mathematics. Only the second kind can be stacked."""
_HOOK, _DOT_BELOW, _CEDILLA = "\u0309", "\u0323", "\u0327"
_ATTACHED = {
    _DOT_BELOW: r"\d{%s}",
    "\u0326": r"\textcommabelow{%s}",
    _CEDILLA: r"\c{%s}",
    "\u0328": r"{\fontencoding{T1}\selectfont\k{%s}}",
    "\u0331": r"\b{%s}",
    "\u031b": r"\mbox{%s\kern-.19em\raisebox{\dimexpr\fontcharht\font`%s-1.15ex}{'}\kern-.04em}",
}
_COMPATIBLE = {
    "<super>": r"\textsuperscript{%s}",
    "<sub>": r"\textsubscript{%s}",
    "<circle>": "(%s)",
    "<fraction>": r"\,%s",
    **dict.fromkeys(["<compat>", "<wide>", "<square>"], "%s"),
}
"""What to make of the parts into which Unicode divides a character, by the kind of division."""


def clusters(text: str) -> list[str]:
    """The characters of ``text``, each with the accents that follow it.

    >>> [len(cluster) for cluster in clusters("aq\\u0301")]
    [1, 2]
    """
    found: list[str] = []
    for character in unicodedata.normalize("NFC", text):
        if found and unicodedata.combining(character):
            found[-1] += character
        else:
            found.append(character)
    return found


@lru_cache(maxsize=4096)
def glyph(cluster: str) -> str | None:
    r"""The LaTeX for a character and its accents, or None if pdflatex has no such sign.

    >>> print(glyph("é"), glyph("²"), glyph("Ж"))
    \'{e} \textsuperscript{2} None
    """
    if cluster in _KNOWN:
        return _KNOWN[cluster]
    if cluster.isspace():
        return " "
    if cluster.isascii():
        return cluster if cluster.isprintable() else " "
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    if marks:
        return _accented(base, marks)
    kind, *codes = unicodedata.decomposition(base).split() or [""]
    if kind not in _COMPATIBLE:
        return None
    parts = [glyph(chr(int(code, 16))) for code in codes]
    return None if None in parts else _COMPATIBLE[kind] % "".join(filter(None, parts))


def _accented(base: str, marks: list[str]) -> str | None:
    tex = glyph(base)
    if tex is None or not base.isalpha():
        return None
    if base in "ij" and all(mark in _ABOVE or mark == _HOOK for mark in marks):
        tex = rf"\{base}"  # The dot gives way to the accent.
    if base in "DdEeHh" and marks[0] == _CEDILLA:  # LuaLaTeX's own font lacks these.
        tex = rf"\UseTextAccent{{OT1}}{{\c}}{{{tex}}}"
        marks.pop(0)
    elif base.isascii() and marks[0] in _ATTACHED:  # A text accent fits only on a plain letter.
        tex = _ATTACHED[marks.pop(0)].replace("%s", tex)
    elif base.isascii() and marks[0] in _ABOVE:
        tex = rf"\{_ABOVE[marks.pop(0)][0]}{{{tex}}}"
    if not marks:
        return tex
    if marks == [_DOT_BELOW]:
        return _ATTACHED[_DOT_BELOW] % tex
    formula = rf"\text{{{tex}}}"
    for mark in marks:
        if mark == _HOOK:  # The fonts have no hook, and a comma is nearest in shape.
            formula = rf"\overset{{\text{{\smash{{,}}}}}}{{{formula}}}"
        elif mark in _ABOVE and (command := _ABOVE[mark][1]):
            formula = rf"\{command}{{{formula}}}"
        else:
            return None
    return rf"\ensuremath{{{formula}}}"
