"""Keep text as text in LaTeX, with nothing but the fonts that every pdflatex has."""

import re

from symtrop.render.glyphs import clusters, glyph

_LONG_WORD = 18
_LIGATURES = ("--", "''", ",,", "?`", "!`")
"""Pairs that would become one sign."""


def can_set(text: str) -> bool:
    """Can pdflatex set every character of ``text``?"""
    return all(glyph(cluster) is not None for cluster in clusters(text))


def escape(text: str) -> str:
    """LaTeX that prints ``text``. A character that cannot be set shows its code point."""
    words = []
    for word in re.split(r"( )", text):
        parts = clusters(word)
        letters = [glyph(part) or _code_points(part) for part in parts]
        for i in range(1, len(parts)):
            if letters[i - 1][-1] + letters[i][0] in _LIGATURES:
                letters[i - 1] += r"\mbox{}"  # LuaTeX joins across an empty group.
        is_long = len(parts) > _LONG_WORD or not can_set(word)
        words.append((r"\allowbreak{}" if is_long else "").join(letters))
    return "".join(words)


def _code_points(cluster: str) -> str:
    return "".join(glyph(c) or f"{{[}}U+{ord(c):04X}{{]}}" for c in cluster)


def escape_code(text: str) -> str:
    """As ``escape``, for typewriter type, which has every ASCII sign in its own place."""
    parts = re.split(r"([\\{}_^~<>|$])", text)
    return "".join(rf"\char{ord(p)}{{}}" if i % 2 else escape(p) for i, p in enumerate(parts))
