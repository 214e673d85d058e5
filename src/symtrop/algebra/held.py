"""How a scalar is held, and read out as a number, a formula or SymPy. ``Expression`` computes."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from typing import Any, Self

from symtrop.algebra import lattice, quotient, sympy_bridge
from symtrop.errors import DomainError
from symtrop.exact import monomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Polynomial
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.notation import layout, tree
from symtrop.notation.displayed import Displayed


class Held(Displayed, sympy_bridge.Opaque):
    """A value as a quotient of polynomials, as a structure of minima, or as both."""

    __slots__ = ("_form", "_minimal", "_parts", "_semifield")

    def __init__(
        self,
        semifield: Semifield,
        num: Polynomial,
        den: Polynomial | None = None,
        minimal: bool = False,
    ) -> None:
        if den is not None:
            num, den = quotient.normal(num, den, semifield.unit)
        self._semifield = semifield
        self._parts: quotient.Quotient | None = num, den
        self._form: lattice.Form | None = None
        self._minimal: Held | bool = minimal or (den is None and len(num) < 2)

    @classmethod
    def _of_form(cls, semifield: Semifield, form: lattice.Form, minimal: bool = False) -> Self:
        """A value that is known only by its structure, until its quotient is asked for."""
        if isinstance(form, dict):
            return cls(semifield, form, minimal=minimal)
        value = cls.__new__(cls)
        value._semifield, value._parts, value._form = semifield, None, form
        value._minimal = minimal
        return value

    @abstractmethod
    def simplify(self) -> Held:
        """The minimal form, which is the one that is read out."""

    @property
    def semifield(self) -> Semifield:
        return self._semifield

    @property
    def num(self) -> Polynomial:
        """The numerator as plain data, for the package's own algorithms. Do not change it."""
        return (self._parts or self._multiplied_out())[0]

    @property
    def den(self) -> Polynomial | None:
        """The denominator as plain data, or None for a polynomial."""
        return (self._parts or self._multiplied_out())[1]

    def _multiplied_out(self) -> quotient.Quotient:
        assert self._form is not None
        num, den = lattice.as_quotient(self._form, self.semifield.unit)
        self._parts = (num, den) if den is None else quotient.normal(num, den, self.semifield.unit)
        return self._parts

    @property
    def size(self) -> int:
        """The number of terms that are held, as a measure of work."""
        return lattice.size(self._form) if self._form else len(self.num)

    @property
    def is_zero(self) -> bool:
        return self._parts is not None and not self._parts[0]

    @property
    def is_top(self) -> bool:
        return self._parts is not None and self._parts[1] == {}

    @property
    def is_polynomial(self) -> bool:
        return self._parts is not None and self._parts[1] is None

    @property
    def is_constant(self) -> bool:
        """Is this free of symbols, as it stands? The zero and the top count."""
        if self._parts is None:
            return False
        return not self.den and (not self.num or (len(self.num) == 1 and monomial.ONE in self.num))

    @property
    def is_minimal(self) -> bool:
        """Is every sum in the printed formula minimal? Only a very long one may not be."""
        return self.simplify()._is_least

    @property
    def constant(self) -> Constant | None:
        """The stored value of a constant, with None for the zero."""
        if self.is_top or not self.is_constant:
            raise DomainError(f"{self!r} is not a finite number")
        return self.num.get(monomial.ONE)

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset(self.names_used())

    @property
    def term_count(self) -> int | None:
        """The number of terms in the minimal form, or None if this is not a polynomial."""
        least = self.simplify()
        return len(least.num) if least.is_polynomial else None

    def to_sympy(self) -> Any:
        """The minimal form in ordinary arithmetic, with ``Max`` or ``Min`` left unevaluated.

        A symbol that was read from SymPy comes back as that very symbol.

        >>> import symtrop as st
        >>> a, b = st.symbols("a b")
        >>> (a + 2 * b).to_sympy()
        Max(a, 2*b)
        """
        return self.in_sympy(sympy_bridge.symbols_for(self.names_used()))

    def in_sympy(self, symbols: sympy_bridge.Symbols) -> Any:
        """``to_sympy`` with the symbols already chosen, for a part of a larger value."""
        least = self.simplify()
        if least._form and least.layout() == least._arranged_form(True, None):
            return sympy_bridge.write_form(least._form, self.semifield, symbols)
        return sympy_bridge.write((least.num, least.den), self.semifield, symbols)

    def names_used(self) -> Iterator[str]:
        """The name at every use of a symbol; some uses may remember a SymPy symbol."""
        sums = (self.num, self.den or {}) if self._parts else lattice.leaves(self._form or {})
        for _, powers in chain.from_iterable(sums):
            for name, _ in powers:
                yield name

    def to_fraction(self) -> Fraction:
        """The ordinary value of a rational constant.

        >>> import symtrop as st
        >>> (st.scalar("4/9") ** "1/2").to_fraction()
        Fraction(2, 3)
        """
        constant = self.simplify().constant
        if constant is None and self.semifield is MAX_TIMES:
            return Fraction(0)
        if constant is None or self.semifield.number(constant)[1] > 1:
            raise DomainError(f"{self!r} is not a rational number")
        return self.semifield.number(constant)[0]

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        least = self.simplify()
        if least._parts is None:
            return least._arranged_form(neat, most)
        whole = layout.quotient(least.num, least.den, self.semifield, neat, most)
        if least._form is None:
            return whole
        return lattice.shortest([whole, least._arranged_form(neat, most)], self.semifield)

    def _arranged_form(self, neat: bool, most: int | None) -> tree.Node:
        assert self._form is not None
        return lattice.arranged(self._form, self.semifield, neat, most)

    @property
    def _is_least(self) -> bool:
        """Is this very object known to be minimal? Powers and multiples of it then are, too."""
        return self._minimal is True

    def __float__(self) -> float:
        """The ordinary value of a constant, rounded."""
        if self.is_zero or self.is_top:
            if self.is_top != self.semifield.is_min:
                return float("inf")
            return 0.0 if self.semifield.is_times else float("-inf")
        constant = self.simplify().constant
        assert constant is not None
        return float(self.semifield.decimal(constant))
