"""A label that was mathematics where it was read."""

from collections.abc import Sequence
from typing import Self


class MathLabel(str):
    """A string that remembers its source: text and LaTeX mathematics by turns, text first.

    The mathematics is the user's, and is not safe to give to TeX as it is.

    >>> label = MathLabel("Plan K_1", ["Plan ", "K_1"])
    >>> label == "Plan K_1", str(label).parts
    (True, ('Plan ', 'K_1'))
    """

    parts: tuple[str, ...]

    def __new__(cls, text: str, parts: Sequence[str] = ()) -> Self:
        label = super().__new__(cls, text)
        label.parts = tuple(parts)
        return label

    def __str__(self) -> str:
        return self
