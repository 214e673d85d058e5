"""The public scalar: a tropical polynomial, or a quotient of two."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

from symtrop import limits
from symtrop.algebra import containers, lattice, quotient, reals, scalars, sympy_bridge
from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.held import Held
from symtrop.errors import DomainError, IncompatibleError, InputError
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import Constant, Rational
from symtrop.exact.polynomial import Polynomial
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.notation import layout
from symtrop.terms.names import symbol_name

_QUOTIENT_TERMS = 500
"""A value with minima whose quotient may have more terms is multiplied out only on demand."""


class Expression(Held):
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

    __slots__ = ()
    _minimal: Expression | bool
    __array_ufunc__ = None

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

        if self._form is None and self.den is None and len(self.num) == 1:
            return Expression(self.semifield, polynomial.power(self.num, power))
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
        if len(left_side) == len(right_side) == 1:
            return left_side == right_side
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
