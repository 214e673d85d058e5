r"""Read an entry that is a formula, in LaTeX or as typed: ``a_{12}^{-1}``, ``2\theta``, ``1/a``."""

import re
from fractions import Fraction
from functools import cache, reduce
from operator import mul
from typing import Any

from symtrop import limits
from symtrop.algebra.coercion import from_number, rational
from symtrop.algebra.expression import Expression, scalar
from symtrop.algebra.names import GREEK, entry_name
from symtrop.algebra.semifield import Semifield
from symtrop.errors import InputError

# Juxtaposition binds no numeral on its right, and nothing follows a divisor, so that "2 3",
# "1/2a" and "a^1/2" are refused rather than read in one of their two senses.
_GRAMMAR = r"""
?sum: term (_OPLUS term)*
?term: product | product "/" power -> quotient | "-" term -> negative
?product: power (named | _TIMES power)*
?power: named | number | number "^" exponent -> raised
?named: atom | atom "^" exponent -> raised
?atom: NAME -> name
     | group
     | _FRAC group group -> quotient
     | _SQRT group -> root
     | _SQRT "[" NUMBER "]" group -> root
?group: "(" sum ")" | "{" sum "}"
number: NUMBER
exponent: MINUS? NUMBER | "(" ratio ")" | "{" ratio "}"
ratio: MINUS? (NUMBER ("/" NUMBER)? | _FRAC "{" NUMBER "}" "{" NUMBER "}")
MINUS: "-"
_OPLUS.2: "\\oplus"
_TIMES.2: "*" | "\\cdot" | "\\times" | "\\otimes"
_FRAC.2: /\\[a-z]{0,4}frac/
_SQRT.2: /\\?sqrt/
NAME: /\\?[A-Za-z]+[0-9]*(_(\{[A-Za-z0-9, ]+\}|[0-9]+(_[0-9]+)?|[A-Za-z]))?/
NUMBER: /[0-9]+(\.[0-9]+)?/
%ignore " "
"""
_SIMPLE = re.compile(r"[A-Za-z][0-9]*(?:_[0-9]+(?:_[0-9]+)?)?")
_TOKEN = r" ?(\\[A-Za-z]++|\w)"
_SHORT_FIRST = re.compile(rf"(\\[a-z]{{0,4}}frac|\\sqrt){_TOKEN}")
_SHORT_SECOND = re.compile(r"(\\[a-z]{0,4}frac ?\{(?:[^{}]|\{[^{}]*+\})*+\})" + _TOKEN)
_UNITS = re.compile(r"\\math(?:bbm?|ds) ?\{?([01])\}?")
_AMBIGUOUS = re.compile(r"\^ ?-?[\d.]++ ?/ ?\d|\d ?\\[a-z]{0,4}frac\{\d++\}\{\d++\}")
_MOST_SIGNS = 2 * limits.NESTING


@cache
def _parser() -> Any:
    from lark import Lark

    return Lark(_GRAMMAR, start="sum", parser="lalr")


def read_formula(form: str, semifield: Semifield, size: int) -> Expression:
    """The value of a formula in a table of ``size`` alternatives."""
    if _SIMPLE.fullmatch(form):
        return scalar(form, semifield)
    from lark import UnexpectedInput

    limits.require(len(re.findall(r"[-({]", form)), _MOST_SIGNS, "the number of brackets in a cell")
    text = _UNITS.sub(lambda match: " one " if match[1] == "1" else " zero ", form)
    text = _SHORT_SECOND.sub(r"\1{\2}", _SHORT_FIRST.sub(r"\1{\2}", text))
    if "+" in text:
        raise InputError(
            rf"the + in {form!r} may be ordinary or tropical; write \oplus or a number"
        )
    try:
        tree = None if _AMBIGUOUS.search(text) else _parser().parse(text)
    except UnexpectedInput:
        tree = None
    if tree is None:
        raise InputError(
            f"cannot read {form[:40]!r} as a number or a formula with one meaning; "
            "write products, quotients and powers with brackets, such as 1/(2a) or a^(1/2)"
        )
    return _value(tree, semifield, size)


def _value(tree: Any, semifield: Semifield, size: int) -> Expression:
    if (number := _numeral(tree)) is not None:
        return from_number(number, semifield)
    first, last = tree.children[0], tree.children[-1]
    match tree.data:
        case "name":
            return scalar(_name(first, size), semifield)
        case "raised":
            return _value(first, semifield, size) ** _exponent(last)
        case "root":
            degree = rational(f"1/{2 if first is last else first}")
            return _value(last, semifield, size) ** degree
        case "negative" if semifield.is_times:
            raise InputError(f"{semifield} has no negative values")
        case "negative" if last.data == "name":
            return _value(last, semifield, size) ** -1
        case "negative":
            raise InputError("a minus sign may stand only before a number or a single symbol")
    parts = [_value(child, semifield, size) for child in tree.children]
    if tree.data == "sum":
        return Expression.sum(parts, semifield)
    return parts[0] / parts[1] if tree.data == "quotient" else reduce(mul, parts)


def _numeral(tree: Any) -> Fraction | None:
    """The ordinary value of ``3``, ``-3`` or ``1/3``, which is the same in every semifield."""
    if tree.data == "number":
        return Fraction(rational(str(tree.children[0])))
    if tree.data == "quotient" and all(child.data == "number" for child in tree.children):
        return Fraction(rational("/".join(child.children[0] for child in tree.children)))
    if tree.data == "negative" and (number := _numeral(tree.children[0])) is not None:
        return -number
    return None


def _exponent(tree: Any) -> Fraction:
    tokens = list(tree.scan_values(lambda token: token is not None))
    return Fraction(rational("/".join(tokens).replace("-/", "-")))


def _name(token: str, size: int) -> str:
    stem, _, index = token.partition("_")
    if stem.startswith("\\"):
        command = stem[1:].removeprefix("var")
        if command not in GREEK:
            raise InputError(f"the command {stem} has no value as an entry; write the entry out")
        stem = command
    parts = index.strip("{}").replace(" ", "").split(",")
    if len(parts) == 2 and all(part.isdigit() and len(part) < 7 for part in parts):
        indices = tuple(map(int, parts))
        return entry_name(stem, indices, max(size, *indices))
    return "_".join([stem, *parts]) if index else stem
