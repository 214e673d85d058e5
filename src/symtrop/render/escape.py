"""Keep text as text in LaTeX, with nothing but the fonts that every pdflatex has."""

import re
import unicodedata

from symtrop.algebra.names import GREEK

_SPECIAL = {
    **{sign: "\\" + sign for sign in "#%&_{}"},
    **{letter: rf"\ensuremath{{\{name}}}" for name, letter in GREEK.items()},
    "$": r"{\upshape\char36}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"{\ttfamily\char34}",
    "`": r"{\ttfamily\char18}",
    "[": "{[}",
    "]": "{]}",
    "–": "--",
    "—": "---",
    "‘": "{`}",
    "’": "{'}",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "°": r"\ensuremath{^\circ}",
    "×": r"\ensuremath{\times}",
    "−": r"\ensuremath{-}",
    "≤": r"\ensuremath{\leq}",
    "≥": r"\ensuremath{\geq}",
    "⊕": r"\ensuremath{\oplus}",
    "\u00a0": "~",
    **{
        letter: rf"{{\{name}}}"
        for letter, name in zip("ßæÆøØłŁœŒı", "ss ae AE o O l L oe OE i".split(), strict=True)
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_LONG_WORD = 18


def _character(character: str) -> str | None:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isspace():
        return " "
    if character.isascii():
        return character if character.isprintable() else " "
    base, *marks = list(unicodedata.normalize("NFD", character))
    if len(marks) != 1 or not base.isascii() or marks[0] not in _ACCENTS:
        return None
    accent = _ACCENTS[marks[0]]
    return rf"\{accent}{{{_SPECIAL['ı'] if base == 'i' and accent not in 'dc' else base}}}"


def can_set(text: str) -> bool:
    """Can pdflatex set every character of ``text``?"""
    return all(_character(c) is not None for c in unicodedata.normalize("NFC", text))


def escape(text: str) -> str:
    """LaTeX that prints ``text``. A character that cannot be set shows its code point."""
    words = []
    for word in re.split(r"( )", unicodedata.normalize("NFC", text)):
        letters = [_character(c) or f"{{[}}U+{ord(c):04X}{{]}}" for c in word]
        for i in range(1, len(word)):
            if word[i - 1] + word[i] in ("--", "''"):  # These would become one sign.
                letters[i - 1] += "{}"
        is_long = len(word) > _LONG_WORD or not can_set(word)
        words.append((r"\allowbreak{}" if is_long else "").join(letters))
    return "".join(words)


def escape_code(text: str) -> str:
    """As ``escape``, for typewriter type, which has every ASCII sign in its own place."""
    parts = re.split(r"([\\{}_^~<>|$])", text)
    return "".join(rf"\char{ord(p)}{{}}" if i % 2 else escape(p) for i, p in enumerate(parts))
