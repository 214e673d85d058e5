"""Names of symbols: Greek letters, and the indices that entries of matrices and vectors carry."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, count

from symtrop.errors import InputError

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
        "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        strict=True,
    )
)
"""The letter for each spelled-out name."""

SPELLED = {letter: name for name, letter in GREEK.items()} | {
    "ϵ": "epsilon",
    "ϑ": "theta",
    "ϕ": "phi",
    "µ": "mu",
}
PARAMETERS = ("alpha", "beta", "s", "t")
"""The arguments of the functions in a derivation."""
KEYWORDS = frozenset(
    "one zero inf I and or implies iff semifield size matrix vector scalar assume claim".split()
)

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_NUMBERED = re.compile(r"([A-Za-z]+)(\d{1,6})")
_INDEXED = re.compile(r"([A-Za-z][A-Za-z0-9]*)_(?:(\d{1,6})_(\d{1,6})|([1-9])([1-9])|(\d{1,6}))")


def symbol_name(text: str) -> str:
    """``text`` as the name of a symbol, with Greek letters spelled out."""
    name = "".join(SPELLED.get(letter, letter) for letter in text)
    if not _NAME.fullmatch(name) or name in KEYWORDS:
        raise InputError(f"{text!r} cannot be the name of a symbol")
    return name


def entry_name(stem: str, indices: tuple[int, ...], size: int) -> str:
    """``a_12``, or ``a_1_2`` when ``size`` passes 9. Indices count from 1."""
    return stem + "_" + ("_" if size > 9 else "").join(map(str, indices))


@lru_cache(maxsize=65536)
def indexed(name: str) -> tuple[str, tuple[int, ...]]:
    """The stem and the indices of a name: ``a_12`` has two, ``g_1`` one and ``theta`` none."""
    if match := _INDEXED.fullmatch(name):
        return match[1], tuple(int(part) for part in match.groups()[1:] if part)
    return name, ()


@lru_cache(maxsize=65536)
def natural(name: str) -> tuple[str, tuple[int, ...], str]:
    """A sort key that puts ``g_2`` before ``g_10``."""
    if match := _NUMBERED.fullmatch(name):
        return match[1], (), match[2].zfill(6)
    return *indexed(name), name


def fresh(stems: Sequence[str], names: Iterable[str]) -> str:
    """The first of ``stems`` that is none of ``names``, with or without their numbers."""
    taken = {name.rstrip("0123456789_") for name in names}
    longer = (stems[0] * times for times in count(2))
    return next(stem for stem in chain(stems, longer) if stem not in taken)
