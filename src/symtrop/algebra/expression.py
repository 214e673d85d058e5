"""The public scalar: a tropical polynomial, or a quotient of two."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import chain
from operator import mul
from typing import Any

from symtrop import limits
from symtrop.algebra import containers, lattice, quotient, reals, scalars, sympy_bridge
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.errors import DomainError, IncompatibleError, InputError
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant, Rational
from symtrop.exact.polynomial import Polynomial
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.notation import layout, tree
from symtrop.notation.displayed import Displayed
from symtrop.terms.names import symbol_name

_QUOTIENT_TERMS = 500
"""A value with minima whose quotient may have more terms is multiplied out only on demand."""


class Expression(Displayed, sympy_bridge.Opaque):
    """An immutable element of a semifield of functions.

    ``+`` is tropical addition, ``*`` the product and ``**`` takes a rational exponent. ``==``,
    ``<=`` and ``<`` hold when they hold for all nonzero values of the symbols. Build values with
    ``symbols`` and ``scalar``.

    >>> a, b = symbols("a b")
    >>> (a + b) * (a + b)
    a^2 + b^2
    >>> (a * b) ** "1/2" <= a + b
    True
    """

    __slots__ = ("_form", "_minimal", "_parts", "_semifield")
    __array_ufunc__ = None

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
        self._minimal: Expression | bool = minimal or (den is None and len(num) < 2)

    @classmethod
    def _of_form(
        cls, semifield: Semifield, form: lattice.Form, minimal: bool = False
    ) -> Expression:
        """A value that is known only by its structure, until its quotient is asked for."""
        if isinstance(form, dict):
            return cls(semifield, form, minimal=minimal)
        value = cls.__new__(cls)
        value._semifield, value._parts, value._form = semifield, None, form
        value._minimal = minimal
        return value

    @staticmethod
    def _combined(
        operands: Sequence[Expression],
        as_quotient: Callable[[], Expression],
        as_form: Callable[[list[lattice.Form]], lattice.Form],
    ) -> Expression:
        """The result of an operation on values with minima, which keeps its structure."""
        if sum(x.size for x in operands) > limits.STRUCTURE_TERMS:
            return as_quotient()
        form = as_form([x._form or lattice.of_quotient(x.num, x.den) for x in operands])
        is_long = any(x._parts is None for x in operands)
        if is_long or lattice.quotient_size(form) > _QUOTIENT_TERMS:
            return Expression._of_form(operands[0].semifield, form)
        found = as_quotient()
        if found.den and not any(found is operand for operand in operands):
            found._form = form
        return found

    @classmethod
    def of_constant(cls, constant: Constant | None, semifield: Semifield) -> Expression:
        """A stored constant as an expression; None is the zero."""
        return cls(semifield, {} if constant is None else {monomial.ONE: constant})

    @classmethod
    def symbol(cls, name: str, semifield: Semifield) -> Expression:
        """The symbol of a name that has been checked already; ``symbols`` checks it.

        >>> Expression.symbol("a", Semifield.MAX_PLUS)
        a
        """
        return cls(semifield, {monomial.symbol(name): semifield.unit})

    @classmethod
    def zero(cls, semifield: Semifield | str = MAX_TIMES) -> Expression:
        """The neutral element of the sum.

        >>> Expression.zero(), Expression.zero("max-plus")
        (0, -inf)
        """
        return cls(Semifield.of(semifield), {})

    @classmethod
    def one(cls, semifield: Semifield | str = MAX_TIMES) -> Expression:
        """The neutral element of the product.

        >>> Expression.one(), Expression.one("max-plus")
        (1, 0)
        """
        return cls.of_constant(Semifield.of(semifield).unit, Semifield.of(semifield))

    @classmethod
    def top(cls, semifield: Semifield | str = MAX_TIMES) -> Expression:
        """The inverse of the zero, above every value. It stands for no upper bound.

        >>> Expression.top(), Expression.top("min-plus")
        (inf, -inf)
        """
        return cls(Semifield.of(semifield), cls.one(semifield).num, {})

    @classmethod
    def sum(cls, summands: Iterable[Expression], semifield: Semifield) -> Expression:
        """The tropical sum of any number of expressions.

        >>> Expression.sum(symbols("a b a"), Semifield.MAX_TIMES)
        a + b
        """
        items = list(summands)
        if len(items) == 1:
            return items[0]

        def as_quotient() -> Expression:
            return cls(semifield, *quotient.add((item.num, item.den) for item in items))

        if all(item.is_polynomial for item in items):
            return as_quotient()
        if any(item.is_top for item in items):
            return cls.top(semifield)
        items = [item for item in items if not item.is_zero]
        return items[0] if len(items) == 1 else cls._combined(items, as_quotient, lattice.join)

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
    def terms(self) -> tuple[Expression, ...]:
        """The monomials of the minimal form, in the order in which they are written.

        >>> a, b = symbols("a b")
        >>> ((a + b) * (a + b)).terms
        (a^2, b^2)
        """
        least = self.simplify()
        if not least.is_polynomial:
            raise DomainError(f"{self!r} is not a polynomial, so it has no list of terms")
        return tuple(Expression(self.semifield, dict([t])) for t in layout.ordered(least.num))

    @property
    def term_count(self) -> int | None:
        """The number of terms in the minimal form, or None if this is not a polynomial."""
        least = self.simplify()
        return len(least.num) if least.is_polynomial else None

    def simplify(self, assume: Assumptions = NOTHING) -> Expression:
        """The minimal form, under ``assume`` if that is given.

        >>> import symtrop as st
        >>> a, b = st.symbols("a b")
        >>> (a + b).simplify(st.assume("a <= b"))
        b
        """
        if assume is not NOTHING and assume.within(self.semifield).is_contradictory:
            raise InputError("the assumptions contradict each other")
        if assume.is_trivial and self._minimal:
            return self if self._minimal is True else self._minimal
        form = lattice.minimal(self._form, assume) if self._form else None
        if form and (isinstance(form, dict) or lattice.quotient_size(form) > _QUOTIENT_TERMS):
            least = Expression._of_form(self.semifield, form, minimal=True)
        else:
            source = Expression._of_form(self.semifield, form) if form and not self._parts else self
            if max(len(source.num), len(source.den or ())) > limits.MINIMAL_TERMS:
                return self
            num, den = quotient.minimal(source.num, source.den, assume)
            least = Expression(self.semifield, num, den, minimal=True)
            least._form = form if least.den else None
        if assume.is_trivial:
            self._minimal = least
        return least

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Expression:
        """Put numbers or expressions in the place of symbols, all at once.

        >>> a, b = symbols("a b")
        >>> (a + 2 * b).subs(a=b, b=3)
        b + 6
        """
        return self.replace(substitution(values, named, self.semifield))

    def replace(self, values: Mapping[str, Expression]) -> Expression:
        """``subs`` for values that are already expressions, keyed by name.

        >>> a, b = symbols("a b")
        >>> (a * b).replace({"a": b})
        b^2
        """
        if isinstance(self._form, lattice.Compound):
            with suppress(DomainError):
                return self._form_replaced(self._form, values)
        top = _substitute(self.num, values, self.semifield)
        if not self.den:
            return top if self.den is None else self
        bottom = _substitute(self.den, values, self.semifield)
        if bottom.is_zero or (top.is_top and bottom.is_top):
            raise DomainError(f"these values turn {self!r} into {top!r} over {bottom!r}")
        return top * bottom.inv()

    def _form_replaced(self, form: lattice.Form, values: Mapping[str, Expression]) -> Expression:
        if isinstance(form, dict):
            return _substitute(form, values, self.semifield)
        parts = [self._form_replaced(part, values) for part in form.parts]
        if form.way is lattice.Way.JOIN:
            return Expression.sum(parts, self.semifield)
        return reduce(Expression.meet if form.way is lattice.Way.MEET else mul, parts)

    def with_like_terms(self, terms: Polynomial) -> Expression:
        """A polynomial that is this one with its symbols renamed, and so minimal if this one is."""
        return Expression(self.semifield, terms, minimal=self._is_least)

    def inv(self) -> Expression:
        """The inverse, which exchanges the zero and the top.

        >>> scalar(4).inv(), scalar(0).inv()
        (1/4, inf)
        """
        return self._raised(Fraction(-1))

    def _raised(self, power: Fraction) -> Expression:
        def as_quotient() -> Expression:
            parts, unit = (self.num, self.den), self.semifield.unit
            if power == -1:
                return Expression(self.semifield, *quotient.inverse(parts, unit), self._is_least)
            return Expression(self.semifield, *quotient.power(parts, power, unit), self._is_least)

        if self._form is None:
            return as_quotient()
        return self._combined([self], as_quotient, lambda forms: lattice.power(forms[0], power))

    def conjugate(self) -> Expression:
        """The inverse, except that the zero stays the zero.

        >>> scalar(4).conjugate(), scalar(0).conjugate()
        (1/4, 0)
        """
        return self if self.is_zero else self.inv()

    def meet(self, other: object) -> Expression:
        """The lesser of the two in the semifield's order.

        >>> scalar(2).meet(3), scalar(2, "min-plus").meet(3)
        (2, 3)
        >>> a, b, c = symbols("a b c")
        >>> a.meet(b + c)
        min(a, b + c)
        """
        right = self._like(other)
        if self.is_zero or right.is_top:
            return self
        if right.is_zero or self.is_top:
            return right

        def as_quotient() -> Expression:
            unit = self.semifield.unit
            inverses = (quotient.inverse((x.num, x.den), unit) for x in (self, right))
            return Expression(self.semifield, *quotient.inverse(quotient.add(inverses), unit))

        return self._combined([self, right], as_quotient, lattice.meet)

    def at_most(self, other: object, assume: Assumptions = NOTHING, strict: bool = False) -> bool:
        """Is ``self <= other``, or ``<`` with ``strict``, wherever ``assume`` holds?

        >>> import symtrop as st
        >>> a, b = st.symbols("a b")
        >>> a.at_most(b), a.at_most(b, st.assume("2 a <= b"), strict=True)
        (False, True)
        """
        left, right = self.cleared(self._like(other))
        assume = assume.within(self.semifield) if assume.semifield else assume
        if len(left) == len(right) == 1 and left.keys() == right.keys() and assume.cases:
            (key,) = left
            return left[key] < right[key] if strict else left[key] <= right[key]
        return assume.proves(left, right, strict)

    def cleared(self, other: Expression) -> tuple[Polynomial, Polynomial]:
        """Two polynomials that compare as ``self`` and ``other`` do."""
        return quotient.cross((self.num, self.den), (other.num, other.den))

    def to_sympy(self) -> Any:
        """The minimal form in ordinary arithmetic, with ``Max`` or ``Min`` left unevaluated.

        A symbol that was read from SymPy comes back as that very symbol.

        >>> a, b = symbols("a b")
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

        >>> (scalar("4/9") ** "1/2").to_fraction()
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

    def _like(self, other: object) -> Expression:
        return scalar(other, self.semifield)

    def _operand(self, other: object) -> Expression | None:
        if isinstance(other, Expression) or scalars.is_scalar(other):
            return self._like(other)
        return None

    def __add__(self, other: object) -> Expression:
        right = self._operand(other)
        return NotImplemented if right is None else Expression.sum((self, right), self.semifield)

    def __mul__(self, other: object) -> Expression:
        if (right := self._operand(other)) is None:
            return NotImplemented
        if (self._form or right._form) and (self.is_zero or right.is_zero):
            return Expression.zero(self.semifield)
        if (self._form or right._form) and (self.is_top or right.is_top):
            return Expression.top(self.semifield)
        if self._form or right._form:
            return self._combined([self, right], lambda: self._times(right), lattice.product)
        return self._times(right)

    def _times(self, right: Expression) -> Expression:
        product = quotient.multiply((self.num, self.den), (right.num, right.den))
        by_term = any(x.den is None and len(x.num) == 1 for x in (self, right))
        return Expression(self.semifield, *product, by_term and self._is_least and right._is_least)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: object) -> Expression:
        right = self._operand(other)
        return NotImplemented if right is None else self * right**-1

    def __rtruediv__(self, other: object) -> Expression:
        left = self._operand(other)
        return NotImplemented if left is None else left * self**-1

    def __pow__(self, exponent: Rational | float | str) -> Expression:
        power = scalars.rational(exponent)
        if power < 0 and self.is_zero:
            raise DomainError(f"division by {self}, the zero of {self.semifield}")
        if not power:
            return Expression.one(self.semifield)
        return self._raised(Fraction(power))

    def __eq__(self, other: object) -> bool:
        try:
            # As with Fraction, what is equal must hash alike: no names, and floats as they are.
            is_name = isinstance(other, str) or getattr(other, "free_symbols", None)
            right = None if is_name else self._operand(reals.held(other))
        except InputError:
            return False
        if right is None:
            if containers.is_array(other) and not sympy_bridge.is_matrix(other):
                raise TypeError("compare a scalar with each entry of an array, not with the whole")
            return NotImplemented
        left_side, right_side = self.cleared(right)
        return NOTHING.proves(left_side, right_side) and NOTHING.proves(right_side, left_side)

    def __hash__(self) -> int:
        value, degrees = quotient.signature(self.num, self.den)
        if degrees:
            return hash((value, degrees))
        if value is None:
            return hash(float(self))
        number, root = self.semifield.number(value)
        return hash(number if root == 1 else value)

    def __le__(self, other: object) -> bool:
        return self.at_most(other)

    def __lt__(self, other: object) -> bool:
        return self.at_most(other, strict=True)

    def __ge__(self, other: object) -> bool:
        return self._like(other).at_most(self)

    def __gt__(self, other: object) -> bool:
        return self._like(other).at_most(self, strict=True)

    def __float__(self) -> float:
        """The ordinary value of a constant, rounded."""
        if self.is_zero or self.is_top:
            if self.is_top != self.semifield.is_min:
                return float("inf")
            return 0.0 if self.semifield.is_times else float("-inf")
        constant = self.simplify().constant
        assert constant is not None
        return float(self.semifield.decimal(constant))

    def __reduce__(self) -> tuple[Any, ...]:
        if self._form:
            return Expression._of_form, (self.semifield, self._form)
        return Expression, (self.semifield, self.num, self.den, self._is_least)


def scalar(value: object, semifield: Semifield | str | None = None) -> Expression:
    """A number, a numeral such as ``"1/3"``, a symbol's name or a SymPy value as an expression.

    A float is read as the simple fraction that rounds to it, if its denominator is at most 10,000,
    and otherwise as the decimal that it prints as. So ``1 / 3`` is one third. A narrow float of
    NumPy is read in the same way, at its own precision.

    >>> scalar(1 / 3), scalar("0.25"), scalar("-inf", "max-plus").is_zero
    (1/3, 1/4, True)
    """
    if not isinstance(value, Expression):
        field = Semifield.of(semifield or MAX_TIMES)
        return Expression(field, *scalars.read(value, field))
    if semifield not in (None, value.semifield) and Semifield.of(semifield) is not value.semifield:
        raise IncompatibleError(f"cannot mix the semifields {semifield} and {value.semifield}")
    return value


def symbols(names: str, semifield: Semifield | str = MAX_TIMES) -> tuple[Expression, ...]:
    """One symbol for each name in a list divided by spaces or commas.

    >>> a, b = symbols("a, b", "min-plus")
    >>> (a + 2 * b).subs(a=5, b=1)
    3
    """
    field = Semifield.of(semifield)
    return tuple(Expression.symbol(symbol_name(n), field) for n in names.replace(",", " ").split())


def substitution(
    values: Mapping[Any, Any] | None, named: Mapping[str, Any], semifield: Semifield
) -> dict[str, Expression]:
    """The arguments of ``subs``, keyed by names or symbols, as expressions keyed by name."""
    given = named if values is None else {**values, **named}
    return {scalars.name_of(key): scalar(value, semifield) for key, value in given.items()}


def _substitute(
    terms: Polynomial, values: Mapping[str, Expression], field: Semifield
) -> Expression:
    summands = []
    for key, rest in polynomial.group(terms, values).items():
        summand = Expression(field, rest)
        for name, exponent in monomial.exponents(key).items():
            if exponent < 0 and values[name].is_zero:
                raise DomainError(f"{name} has a negative exponent, so it cannot be the zero")
            summand *= values[name] ** exponent
        summands.append(summand)
    return Expression.sum(summands, field)
