"""A polynomial seen as a function of one of its symbols, piece by piece."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from symtrop.algebra import sympy_bridge
from symtrop.algebra.abbreviated import abbreviate, definitions_of, is_short, split
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression, scalar, substitution
from symtrop.errors import DomainError
from symtrop.exact import monomial, polynomial
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.displayed import Displayed
from symtrop.terms.names import fresh


@dataclass(frozen=True)
class Piece:
    """The function equals ``formula`` from ``start`` to ``end``; None is an unbounded end.

    The ends follow the semifield's order. With symbols, a piece whose start lies above its end
    is empty.

    >>> import symtrop as st
    >>> Function.of(st.evaluate("2 + s"), "s").pieces[1]
    Piece(formula=s, start=2, end=None)
    """

    formula: Expression
    start: Expression | None
    end: Expression | None


@dataclass(frozen=True, repr=False)
class Function(Displayed):
    """``formula`` as a function of ``variable``, with its pieces by rising argument.

    >>> import symtrop as st
    >>> f = Function.of(st.evaluate("4/s^2 + a/s"), "s")
    >>> f(2), len(f.pieces)
    ((1/2) a + 1, 2)
    """

    variable: str
    formula: Expression
    pieces: tuple[Piece, ...]

    @classmethod
    def of(
        cls, value: Expression, variable: str, stem: str = "c", assume: Assumptions = NOTHING
    ) -> Function:
        """Split a polynomial in minimal form. Long coefficients become ``c1``, ``c2`` and so on.

        >>> import symtrop as st
        >>> f = Function.of(st.evaluate("a s + b s + 1"), "s")
        >>> f.formula, f.definitions
        (c1 s + 1, {'c1': a + b})
        """
        if not value.is_polynomial:
            raise DomainError(f"{value!r} is not a polynomial, so it cannot be split into pieces")
        field, least = value.semifield, value.simplify()
        groups = {
            monomial.exponents(key).get(variable, Fraction(0)): terms
            for key, terms in polynomial.group(least.num, {variable}).items()
        }
        names: dict[str, Expression] = {}
        stem = fresh([stem], {variable, *least.symbols, *assume.symbols})
        lines = []
        for exponent in sorted(groups):
            part = Expression(field, groups[exponent], minimal=least.is_minimal)
            if not is_short(part):
                names[name := f"{stem}{len(names) + 1}"] = part
                part = Expression.symbol(name, field)
            lines.append((exponent, part))
        x = Expression.symbol(variable, field)
        pieces = []
        for i, (exponent, part) in enumerate(lines):
            start = [(other / part) ** (1 / (exponent - e)) for e, other in lines[:i]]
            end = [(other / part) ** (1 / (e - exponent)) for e, other in lines[i + 1 :]]
            low, high = (Expression.sum(side, field).simplify(assume) for side in (start, end))
            pieces.append(
                Piece(
                    abbreviate(part * x**exponent, names),
                    abbreviate(low, names) if start else None,
                    abbreviate(high.inv(), names) if end else None,
                )
            )
        body = Expression.sum((part * x**exponent for exponent, part in lines), field)
        body = Expression(field, body.num, minimal=least.is_minimal)
        return cls(variable, abbreviate(body, names, least, least.is_minimal), tuple(pieces))

    @property
    def semifield(self) -> Semifield:
        return self.formula.semifield

    @property
    def expressions(self) -> list[Expression]:
        """The formula, and the formula and the ends of each piece."""
        parts = (x for piece in self.pieces for x in (piece.formula, piece.start, piece.end))
        return [self.formula, *(part for part in parts if part is not None)]

    @property
    def definitions(self) -> dict[str, Expression]:
        """The named coefficients."""
        return definitions_of(self.expressions)

    def __call__(self, argument: object) -> Expression:
        return self.formula.replace({self.variable: scalar(argument, self.semifield)})

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Function:
        """The function with values for other symbols; pieces that become inactive are dropped.

        >>> import symtrop as st
        >>> f = Function.of(st.evaluate("4/s^2 + a/s"), "s")
        >>> f.subs(a=2).pieces[0]
        Piece(formula=4 s^-2, start=None, end=2)
        """
        found = substitution(values, named, self.semifield)
        stem = next(iter(self.definitions), "c").rstrip("0123456789")
        return Function.of(self.formula.simplify().replace(found), self.variable, stem)

    def inverse(self, variable: str, assume: Assumptions = NOTHING) -> Function:
        """The inverse of a function whose exponents are all negative, in the same named parts.

        >>> import symtrop as st
        >>> f = Function.of(st.evaluate("4/s^2 + a/s"), "s")
        >>> f.inverse("t")
        a t^-1 + 2 t^(-1/2)
        """
        body, parts = split(self.formula)
        short = Function.of(invert(body, self.variable, variable), variable, assume=assume)
        pieces = (
            Piece(
                abbreviate(p.formula, parts),
                *(x and abbreviate(x, parts) for x in (p.start, p.end)),
            )
            for p in short.pieces
        )
        whole = invert(self.formula.simplify(), self.variable, variable)
        formula = abbreviate(short.formula, parts, whole, whole.is_minimal)
        return Function(variable, formula, tuple(pieces))

    def to_sympy(self, piecewise: bool = False) -> Any:
        """``Max`` or ``Min`` of the terms, or with ``piecewise`` a SymPy ``Piecewise``.

        >>> import symtrop as st
        >>> f = Function.of(st.evaluate("4/s^2 + a/s"), "s")
        >>> f.subs(a=2).to_sympy(piecewise=True)
        Piecewise((4/s**2, s <= 2), (2/s, True))
        """
        import sympy

        if not piecewise or len(self.pieces) < 2:
            return self.formula.to_sympy()
        names = (name for part in self.expressions for name in part.names_used())
        symbols = sympy_bridge.symbols_for([self.variable, *names])
        x = symbols[self.variable]
        below = sympy.Ge if self.semifield.is_min else sympy.Le
        branches = []
        for piece in self.pieces[:-1]:
            # The earlier pieces have been passed over, so the upper end decides alone.
            assert piece.end is not None
            condition = below(x, piece.end.in_sympy(symbols), evaluate=False)
            branches.append((piece.formula.in_sympy(symbols), condition))
        return sympy.Piecewise(
            *branches, (self.pieces[-1].formula.in_sympy(symbols), True), evaluate=False
        )

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        shown = self.formula.simplify() if not neat or most else self.formula
        return shown.layout(neat, most)


def invert(falling: Expression, variable: str, other: str) -> Expression:
    """The inverse of a polynomial whose powers of ``variable`` are all negative.

    Each term ``c s^-r`` becomes ``(c / t)^(1/r)``. Both describe the same set of pairs ``(s, t)``,
    so a minimal form stays minimal.
    """
    field = falling.semifield
    if any(dict(key[1]).get(variable, 0) >= 0 for key in falling.num):
        raise DomainError(f"{falling!r} does not fall as {variable} rises, so it has no inverse")
    least = falling.simplify()
    divisor = {monomial.power(monomial.symbol(other), -1): field.unit}
    terms = (
        polynomial.power(polynomial.multiply(rest, divisor), -1 / monomial.exponents(key)[variable])
        for key, rest in polynomial.group(least.num, {variable}).items()
    )
    return Expression(field, polynomial.add(terms), minimal=least.is_minimal)
