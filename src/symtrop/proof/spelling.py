"""How a certificate spells monomials and points. Stored certificates depend on these forms."""

import re
from fractions import Fraction
from functools import lru_cache

from symtrop import limits
from symtrop.algebra import monomial
from symtrop.algebra.constant import Constant
from symtrop.algebra.integers import digits
from symtrop.algebra.monomial import Monomial
from symtrop.algebra.numerals import read_number
from symtrop.algebra.polynomial import Point
from symtrop.algebra.semifield import Semifield
from symtrop.errors import CertificateError, InputError

_ROOT = re.compile(r"\((.*)\)\^\(1/([1-9][0-9]{0,39})\)")
_FACTOR = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)(?:\^(-?[0-9]{1,40}))?")


def quoted(value: object) -> str:
    """A short and printable form of something read from a certificate, for a message."""
    return ascii(value[:60]) if isinstance(value, str) else f"a {type(value).__name__}"


def _rooted(text: str, root: int) -> str:
    return text if root == 1 else f"({text})^(1/{root})"


def _unrooted(text: str) -> tuple[str, int]:
    match = _ROOT.fullmatch(text)
    return (match[1], int(match[2])) if match else (text, 1)


def write_monomial(key: Monomial) -> str:
    """
    >>> write_monomial((2, (("a", 1), ("b", -3))))
    '(a b^-3)^(1/2)'
    """
    factors = [name if power == 1 else f"{name}^{power}" for name, power in key[1]]
    return _rooted(" ".join(factors) or "one", key[0])


@lru_cache(maxsize=16384)
def read_monomial(text: str) -> Monomial | None:
    """The monomial that ``write_monomial`` spells as ``text``, if there is one."""
    body, root = _unrooted(text[: limits.PROOF_CHARACTERS])
    powers = {name: int(power or 1) for name, power in _FACTOR.findall(body) if name != "one"}
    key = monomial.reduced(root, tuple(sorted(pair for pair in powers.items() if pair[1])))
    return key if write_monomial(key) == text else None


def write_point(point: Point, semifield: Semifield) -> dict[str, str]:
    """The ordinary value of each symbol."""
    numbers = {name: semifield.number(value) for name, value in point.items()}
    return {name: _rooted(digits(number), root) for name, (number, root) in numbers.items()}


def read_point(data: object, symbols: tuple[str, ...], semifield: Semifield) -> Point:
    if not isinstance(data, dict) or data.keys() != set(symbols):
        raise CertificateError("a point must give a value to each symbol in use, and to no other")
    return {name: _read_constant(data[name], name, semifield) for name in symbols}


def _read_constant(text: object, name: str, semifield: Semifield) -> Constant:
    if isinstance(text, str):
        body, root = _unrooted(text)
        try:
            number = read_number(body)
            if number is not None and (root == 1 or semifield.is_times):
                return semifield.constant(number) ** Fraction(1, root)
        except InputError:
            pass
    raise CertificateError(f"{name} is {quoted(text)}, which is not a nonzero value of {semifield}")
