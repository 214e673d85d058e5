"""What every value that shows as mathematics has in common."""

from abc import ABC, abstractmethod

from symtrop.errors import InputError
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.latex import LatexWriter
from symtrop.notation.writer import Writer

NOTEBOOK_TERMS = 40
"""A notebook shows this many terms of a value, and says how many it leaves out."""


def is_ordinary(notation: str) -> bool:
    if notation not in ("tropical", "ordinary"):
        raise InputError(f"unknown notation {notation!r}; choose tropical or ordinary")
    return notation == "ordinary"


class Displayed(ABC):
    """A value that prints as ``.trop`` text, and as LaTeX in Jupyter and in ``sympy.latex``."""

    __slots__ = ()

    @property
    @abstractmethod
    def semifield(self) -> Semifield: ...

    @abstractmethod
    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        """The formula tree; ``neat`` draws out common factors and ``most`` abridges long sums."""

    def to_latex(self, notation: str = "tropical") -> str:
        r"""LaTeX for math mode, in ``"tropical"`` or ``"ordinary"`` (max, min) notation.

        >>> import symtrop as st
        >>> a, b = st.symbols("a b")
        >>> print((a + b).to_latex(), (a + b).to_latex("ordinary"), sep="  or  ")
        a \oplus b  or  \max\{a, b\}
        """
        return LatexWriter(self.semifield, is_ordinary(notation))(self.layout())

    def __str__(self) -> str:
        return Writer(self.semifield)(self.layout(neat=False))

    def __repr__(self) -> str:
        return Writer(self.semifield)(self.layout(neat=False, most=NOTEBOOK_TERMS))

    def _repr_latex_(self) -> str:
        tex = LatexWriter(self.semifield).unbroken(self.layout(most=NOTEBOOK_TERMS))
        return rf"$\displaystyle {tex}$"

    def _latex(self, printer: object) -> str:
        return self.to_latex()
