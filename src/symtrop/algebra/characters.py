"""The keyboard form of the signs and letters that come with mathematics pasted from a PDF."""

import re
import unicodedata

from symtrop.algebra.names import SPELLED

_SIGNS = {
    "−‐‑‒–—﹣": "-",
    "×⊗·⋅∙∗⋆": "*",
    "⊕": "+",
    "⁄∕÷": "/",
    "≤⩽≦⪯": "<=",
    "≥⩾≧⪰": ">=",
    "≺": "<",
    "≻": ">",
    "ˆ": "^",
    "…": "..",
    "∞": "inf",
    "𝟙": " one ",
    "𝟘": " zero ",
    "∧": " and ",
    "∨": " or ",
    "⇒⟹": " implies ",
    "⇔⟺": " iff ",
    "ᵀ⊤": "^T ",
    "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad": "",
}
_PLAIN = {character: text for characters, text in _SIGNS.items() for character in characters}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_SPECIAL = re.compile(rf"(⁻?[{_SUPERSCRIPTS}]+|⁻)|([₀-₉]+)|[^\x00-\x7f]")
_GREEK = re.compile(f"[{''.join(SPELLED)}]")


def plain(text: str) -> str:
    """``text`` with the characters of a paste from a PDF in their keyboard form."""
    return _GREEK.sub(_spell, _SPECIAL.sub(_keyboard, text))


def _keyboard(match: re.Match[str]) -> str:
    found = match[0]
    folded = unicodedata.normalize("NFKC", found)
    if match[1]:
        return "^" + folded.replace("−", "-") + " "
    if match[2]:
        return "_" + folded
    if found in _PLAIN or found.isspace():
        return _PLAIN.get(found, " ")
    kind = unicodedata.decomposition(found).partition(" ")[0]
    if kind == "<fraction>" and not _before(match, 4).rstrip()[-1:].isdigit():
        return f" ({folded.replace('⁄', '/')})"
    is_ligature = kind == "<compat>" and folded.isalpha()
    return folded if is_ligature or kind in ("<font>", "<wide>") else found


def _before(match: re.Match[str], count: int) -> str:
    return match.string[max(0, match.start() - count) : match.start()]


def _spell(match: re.Match[str]) -> str:
    """A Greek letter is a whole name, so ``αA`` is a product."""
    before, after = _before(match, 1), match.string[match.end() : match.end() + 1]
    return " " * before.isalnum() + SPELLED[match[0]] + " " * after.isalpha()
