"""The names of the alternatives as Matplotlib can draw them."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from symtrop.optimise.stated import AnyProblem
from symtrop.render.math_labels import with_mathematics
from symtrop.render.text import printable

MOST_LINES, MOST_BARS = 12, 36
"""A plot with more lines or bars than this has no room to name them."""
LONGEST = 30
_SHAPING = (3, 11)
"""From this version Matplotlib joins letters, and writes from right to left."""


@dataclass(frozen=True)
class PlotLabel:
    """``families`` are the fonts to try, in order."""

    text: str
    families: tuple[str, ...]
    is_math: bool = False
    is_numbered: bool = False
    is_cut: bool = False


def plot_labels(problem: AnyProblem) -> list[PlotLabel]:
    """One label for each alternative: its name, or its number where that cannot be drawn."""
    return labels_of(names_of(problem))


def names_of(problem: AnyProblem) -> Sequence[str]:
    if not problem.matrices:
        return problem.labels or problem.unknowns
    return problem.labels or [str(i + 1) for i in range(problem.n)]


def labels_of(names: Sequence[str]) -> list[PlotLabel]:
    return [_label(name, number) for number, name in enumerate(names, start=1)]


def _label(name: str, number: int) -> PlotLabel:
    import matplotlib

    default = tuple(matplotlib.rcParams["font.family"])
    text = printable(name)
    families = _families(text)
    if families is None:
        return PlotLabel(f"({number})", default, is_numbered=True)
    if not families and (formula := _mathtext(name)):
        return PlotLabel(formula, default, is_math=True)
    if len(text) > LONGEST:  # The number tells apart names that begin alike.
        return PlotLabel(f"({number}) {text[: LONGEST - 1]}…", default + families, is_cut=True)
    return PlotLabel(text, default + families)


def _mathtext(name: str) -> str | None:
    """Matplotlib knows only a part of TeX."""
    from matplotlib.mathtext import MathTextParser

    formula = with_mathematics(name, lambda words: printable(words).replace("$", r"\$"))
    if formula is None:
        return None
    try:
        MathTextParser("path").parse(formula)
    except ValueError:
        return None
    return formula


def _families(text: str) -> tuple[str, ...] | None:
    """The fonts that ``text`` needs besides the default one, or None if it cannot be drawn."""
    import matplotlib
    from matplotlib import font_manager

    is_shaped = any(
        unicodedata.bidirectional(c) in ("R", "AL") or unicodedata.category(c) == "Mc" for c in text
    )
    if is_shaped and matplotlib.__version_info__[:2] < _SHAPING:
        return None
    default = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    missing = {ord(c) for c in text if not default.get_char_index(ord(c))}
    found: list[str] = []
    for entry in sorted(font_manager.fontManager.ttflist, key=lambda entry: entry.name):
        if not missing:
            break
        is_regular = entry.style == "normal" and entry.weight in (400, "normal")
        if not is_regular or entry.name.startswith(("Last Resort", "cm")):
            continue  # Those show boxes, or have their signs in TeX's own places.
        try:
            font = font_manager.get_font(entry.fname)
        except (OSError, RuntimeError):  # Matplotlib's list of fonts may be out of date.
            continue
        if covered := {code for code in missing if font.get_char_index(code)}:
            found.append(entry.name)
            missing -= covered
    return None if missing else tuple(found)
