"""How a certificate spells monomials and points. Stored certificates depend on these forms."""

import re
from functools import lru_cache

from symtrop import limits
from symtrop.errors import CertificateError, InputError
from symtrop.kernel import constants
from symtrop.kernel.constants import Constant
from symtrop.kernel.numbers import Point
from symtrop.kernel.polynomials import Monomial, monomial
from symtrop.terms.field import Field
from symtrop.terms.goals import Goal
from symtrop.terms.numerals import read_number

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
    key = monomial(root, powers)
    return key if write_monomial(key) == text else None


def read_point(data: object, goal: Goal) -> Point:
    symbols, may_be_zero = goal.entries(), set(goal.entries(goal.with_zeros))
    if not isinstance(data, dict) or data.keys() != set(symbols):
        raise CertificateError("a point must give a value to each symbol in use, and to no other")
    zeros = {name for name in may_be_zero if data[name] == goal.field.zero_text}
    return {x: None if x in zeros else read_constant(data[x], x, goal.field) for x in symbols}


def read_constant(text: object, name: str, field: Field) -> Constant:
    if isinstance(text, str):
        body, root = _unrooted(text)
        try:
            number = read_number(body)
        except InputError:
            number = None
        if number is not None and (number > 0 if field.is_times else root == 1):
            return constants.constant(number, field, root)
    raise CertificateError(f"{name} is {quoted(text)}, which is not a nonzero value of {field}")
