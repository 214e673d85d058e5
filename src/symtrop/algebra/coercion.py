"""Numbers, infinities and other single values as expressions, for the package's readers."""

from symtrop.algebra import reals, scalars
from symtrop.algebra.expression import Expression
from symtrop.algebra.scalars import is_scalar, rational
from symtrop.exact.constant import Rational
from symtrop.exact.semifield import Semifield

__all__ = ["convert", "from_number", "infinity", "is_scalar", "rational"]


def from_number(number: Rational, semifield: Semifield) -> Expression:
    """An ordinary real number as an element of ``semifield``."""
    return Expression(semifield, *reals.element(number, semifield))


def infinity(sign: int, semifield: Semifield) -> Expression:
    """Plus or minus infinity, which is the semifield's zero or its top."""
    return Expression(semifield, *reals.infinity(sign, semifield))


def convert(value: object, semifield: Semifield) -> Expression:
    """A number, a numeral, a name or a SymPy scalar as an expression."""
    return Expression(semifield, *scalars.read(value, semifield))
