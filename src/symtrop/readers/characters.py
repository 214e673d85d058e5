"""The keyboard form of the signs and letters that come with mathematics pasted from a PDF.

A sign is translated only where it has one meaning. Any other stays as it is, for the reader to
weigh or to refuse.
"""

import re
import unicodedata

from symtrop.terms.names import SPELLED

_SIGNS = {
    "−‐‑‒–—﹣": "-",
    "×·⋅∙": "*",
    "⁄∕÷": "/",
    "≤⩽≦⪯≼": "<=",
    "≥⩾≧⪰≽": ">=",
    "≠": "!=",
    "≺": "<",
    "≻": ">",
    "ˆ": "^",
    "…": "..",
    "𝟙": " one ",
    "𝟘": " zero ",
    "∧": " and ",
    "∨": " or ",
    "⇒⟹": " implies ",
    "⇔⟺": " iff ",
    "⨁": "⊕",
    "⨂": "⊗",
    "⨀": "⊙",
    "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad": "",
}
_PLAIN = {character: text for characters, text in _SIGNS.items() for character in characters}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱʲᵏˡᵐⁿᵖʳˢ"
_SPECIAL = re.compile(rf"([⊗⊙]?[{_RAISED}]+)|([₀-₉]+)|[^\x00-\x7f]")
_GREEK = re.compile(f"[{''.join(SPELLED)}]")
_TROPICAL_POWER = re.compile(r"\^ ?([{(]?) ?[⊗⊙] ?\^? ?(?=[-\w{(¼-¾])")
_RAISED_MARK = re.compile(r"\^(?:([∗⋆⊤ᵀ])|\{([∗⋆⊤ᵀ])\}|\(([∗⋆])\))")
_EPSILON = re.compile(r"\\(?:var)?epsilon(?![A-Za-z])|[ϵ𝜀𝜖]")


def plain(text: str, kept: str = "") -> str:
    """``text`` in keyboard form, apart from the tropical signs, the stars and those ``kept``.

    >>> plain("α⁻¹ a₁₂ ⊕ A^{⊗2} ≤ ∞")
    'alpha^-1  a_12 ⊕ A^{2} <= inf'
    """
    if "ε" in kept:
        text = _EPSILON.sub("ε", text)
    if text.isascii():
        return text
    text = _RAISED_MARK.sub(_mark, text.replace("ˆ", "^"))
    text = _SPECIAL.sub(lambda match: _keyboard(match, kept), text)
    text = _TROPICAL_POWER.sub(r"^\1", text)
    return _GREEK.sub(lambda match: _spell(match, kept), text)


def _mark(match: re.Match[str]) -> str:
    return "^*" if match[match.lastindex or 0] in "∗⋆" else "^T "


def _keyboard(match: re.Match[str], kept: str) -> str:
    found = match[0]
    folded = unicodedata.normalize("NFKC", found)
    before, after = _before(match, 1), _after(match)
    if match[1]:
        return _exponent(match, folded.lstrip("⊗⊙").replace("−", "-"))
    if match[2]:
        return f"_{folded} " if after.isalnum() and after not in _RAISED else f"_{folded}"
    if found in "ᵀ⊤":  # After a space it may be the top of a lattice.
        return "^T " if before.strip() else found
    if found == "∞":
        return _apart(match, "inf")
    if found in _PLAIN or found.isspace():
        return _PLAIN.get(found, " ")
    kind = unicodedata.decomposition(found).partition(" ")[0]
    if kind == "<fraction>" and not _before(match, 4).rstrip()[-1:].isdigit():
        fraction = f"({folded.replace('⁄', '/')})"
        return f" {fraction}" if before.isalnum() or before == "⁻" else fraction
    is_ligature = kind == "<compat>" and folded.isalpha()
    is_styled = kind in ("<font>", "<wide>") and found not in kept
    return folded if is_ligature or is_styled else found


def _exponent(match: re.Match[str], text: str) -> str:
    """A run of raised characters is one exponent, so ``xⁿ⁻¹`` is ``x^(n-1)``."""
    after = _after(match)
    if after == "^" or unicodedata.decomposition(after or " ").startswith("<fraction>"):
        return match[0]
    caret = "" if _before(match, 1) == "^" else "^"
    if re.fullmatch(r"-?(\d+|[a-z])|[-+]", text):
        touches = after in ("ᵀ", "⊤", "∗", "⋆") or (text in ("-", "+") and after == "[")
        return f"{caret}{text}" if touches else f"{caret}{text} "
    return f"{caret}({' '.join(re.findall('[0-9]+|.', text))}) "


def _before(match: re.Match[str], count: int) -> str:
    return match.string[max(0, match.start() - count) : match.start()]


def _after(match: re.Match[str]) -> str:
    return match.string[match.end() : match.end() + 1]


def _apart(match: re.Match[str], word: str) -> str:
    """``word``, with a space on each side where it would run into a name."""
    before = " " if _before(match, 1).isalnum() else ""
    after = " " if _after(match).isalpha() else ""
    return before + word + after


def _spell(match: re.Match[str], kept: str) -> str:
    """A Greek letter is a whole name, so ``αA`` is a product."""
    stands_alone = not re.match(r"[\w(]", _after(match)) and not re.match(r"\w", _before(match, 1))
    return match[0] if match[0] in kept and stands_alone else _apart(match, SPELLED[match[0]])
