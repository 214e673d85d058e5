"""Labels in scripts that pdflatex cannot set: the engine, the font and the LaTeX for them.

The source that results compiles with every engine. LuaLaTeX and XeLaTeX set such a label where
they find its font, and otherwise TeX sets what stands in for it (see ``scripts.tex.j2``).
"""

import re
import shutil
import subprocess
import unicodedata
from functools import cache, lru_cache
from itertools import groupby

from symtrop.render.escape import can_set, escape
from symtrop.render.glyphs import clusters

_SECONDS = 30
_PREFERRED = ("CMU Serif", "Noto Serif", "DejaVu Serif", "Noto Sans", "DejaVu Sans")
_FAMILY = re.compile(r"[A-Za-z0-9][A-Za-z0-9 -]*")
_UNPRINTABLE = ("Cc", "Cs", "Co", "Cn")
_SHAPED = dict(
    zip(
        "ARABIC SYRIAC HEBREW THAANA NKO DEVANAGARI BENGALI GURMUKHI GUJARATI ORIYA TAMIL TELUGU "
        "KANNADA MALAYALAM SINHALA THAI LAO TIBETAN MYANMAR KHMER MONGOLIAN".split(),
        "arab syrc hebr thaa nko deva beng guru gujr orya taml telu "
        "knda mlym sinh thai lao tibt mymr khmr mong".split(),
        strict=True,
    )
)
"""The OpenType tags of scripts whose letters join or move, by how Unicode's names begin."""


def _ask(program: str, *arguments: str) -> str:
    """What ``program`` prints, or nothing if it is missing or fails."""
    try:
        done = subprocess.run(
            [program, *arguments], stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout.decode(errors="replace")


@cache
def unicode_engine() -> str | None:
    """The installed program that can load the system's fonts, if there is one."""
    # Debian's smallest TeX has a lualatex that lacks its loader of fonts.
    if shutil.which("lualatex") and _ask("kpsewhich", "luaotfload-main.lua"):
        return "lualatex"
    return "xelatex" if shutil.which("xelatex") else None


@lru_cache(maxsize=1024)
def font_for(label: str) -> str | None:
    """An installed family with those words of ``label`` that pdflatex lacks."""
    foreign = {c for word in _runs(label) if not can_set(word) for c in word}
    if not foreign or any(unicodedata.category(c) in _UNPRINTABLE for c in foreign):
        return None
    if any(c.isascii() and not c.isalpha() for c in foreign):  # An accent on a sign of TeX's own.
        return None
    if _is_right_to_left(label) and not all(map(_has_one_direction, label.split())):
        return None
    codes = " ".join(f"{ord(c):x}" for c in sorted(foreign))
    pattern = f":charset={codes}:outline=true:color=false:slant=0:width=100"
    families = _ask("fc-list", "--format", "%{family[0]}\n", pattern).splitlines()
    return min(filter(_FAMILY.fullmatch, families), key=_preference, default=None)


def _preference(family: str) -> tuple[int, bool, str]:
    ranks = (rank for rank, start in enumerate(_PREFERRED) if family.startswith(start))
    return next(ranks, len(_PREFERRED)), "Mono" in family, family


def script_tag(label: str) -> str:
    """LuaTeX joins the letters of a script only if it is told which script that is.

    >>> script_tag("خطة"), script_tag("План")
    ('arab', 'dflt')
    """
    starts = (unicodedata.name(c, "").partition(" ")[0] for c in label)
    return next((_SHAPED[start] for start in starts if start in _SHAPED), "dflt")


def is_settable(label: str) -> bool:
    """Can some engine of this machine set ``label``?"""
    return can_set(label) or (unicode_engine() is not None and font_for(label) is not None)


def _is_right_to_left(text: str) -> bool:
    return any(unicodedata.bidirectional(c) in ("R", "AL") for c in text)


def _has_one_direction(word: str) -> bool:
    """Is this a word of a right-to-left label that can be placed whole?"""
    kinds = set(map(unicodedata.bidirectional, word))
    return kinds <= {"R", "AL", "NSM"} or kinds <= {"EN"}


def in_font(text: str) -> str:
    r"""``text`` with each word that pdflatex lacks marked for the font of its label.

    >>> print(in_font("Plan Б & 1"))
    Plan \symtropword{Б} \& 1
    """
    if _is_right_to_left(text):
        words = reversed(text.split())
        return "~".join(escape(x) if can_set(x) else rf"\symtropleftward{{{x}}}" for x in words)
    return "".join(escape(run) if can_set(run) else _word(run) for run in _runs(text))


def _runs(text: str) -> list[str]:
    """The words of ``text``, and what stands between them."""
    return ["".join(run) for _, run in groupby(clusters(text), key=_is_letter)]


def _is_letter(cluster: str) -> bool:
    """The letters of a word stay together in one font."""
    return cluster.isalpha() or not can_set(cluster)


def _word(word: str) -> str:
    """A script without spaces may be broken anywhere."""
    is_wide = any(unicodedata.east_asian_width(c) == "W" for c in word)
    parts = clusters(word) if is_wide else [word]
    return r"\allowbreak".join(rf"\symtropword{{{part}}}" for part in parts)
