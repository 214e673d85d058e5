r"""Read an entry that is a formula, in LaTeX or as typed: ``a_{12}^{-1}``, ``2\theta``, ``1/a``."""

import re
from fractions import Fraction
from functools import cache
from typing import Any

from symtrop import limits
from symtrop.errors import InputError
from symtrop.terms.names import GREEK, entry_name, symbol_name
from symtrop.terms.numerals import read_number
from symtrop.terms.term import Term

# Juxtaposition binds no numeral on its right, and nothing follows a divisor, so that "2 3",
# "1/2a" and "a^1/2" are refused rather than read in one of their two senses.
_GRAMMAR = r"""
?sum: term (_OPLUS term)*
?term: product | product "/" power -> quotient | "-" term -> negative
     | product _OSLASH power -> division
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
_TIMES.2: "*" | "\\cdot" | "\\times" | "\\otimes" | "\\odot"
_OSLASH.2: "\\oslash"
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
_TROPICAL_POWER = re.compile(r"\^ ?([{(]?) ?\\(?:otimes|odot) ?\^?")
_JOINED = {
    "sum": ("sum", "+"),
    "product": ("product", "*"),
    "quotient": ("product", "/"),
    "division": ("product", "/"),
}
_MOST_SIGNS = 2 * limits.NESTING


@cache
def _parser() -> Any:
    from lark import Lark

    return Lark(_GRAMMAR, start="sum", parser="lalr")


def read_formula(form: str, size: int) -> Term:
    r"""The untyped term of a formula in a table of ``size`` alternatives.

    >>> from symtrop.terms.spelling import spell
    >>> spell(read_formula(r"\frac{2 a_{1,2}}{\theta^{\otimes 3}}", 3))
    '(2 a_12)/theta^3'
    """
    if _SIMPLE.fullmatch(form):
        return Term("name", datum=symbol_name(form))
    from lark import UnexpectedInput

    limits.require(len(re.findall(r"[-({]", form)), _MOST_SIGNS, "the number of brackets in a cell")
    text = _UNITS.sub(lambda match: " one " if match[1] == "1" else " zero ", form)
    text = _SHORT_SECOND.sub(r"\1{\2}", _SHORT_FIRST.sub(r"\1{\2}", text))
    text = _TROPICAL_POWER.sub(r"^\1", text)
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
    return _term(tree, size)


def _term(tree: Any, size: int) -> Term:
    if (number := _numeral(tree)) is not None:
        return Term("numeral", datum=number)
    first, last = tree.children[0], tree.children[-1]
    match tree.data:
        case "name":
            name = _name(first, size)
            return Term("name", datum=name if name in ("one", "zero", "inf") else symbol_name(name))
        case "raised":
            return Term("power", (_term(first, size), Term("numeral", datum=_exponent(last))))
        case "root":
            degree = _number(f"1/{2 if first is last else first}")
            return Term("power", (_term(last, size), Term("numeral", datum=degree)))
        case "negative":
            return Term("negative", (_term(last, size),))
    parts = tuple(_term(child, size) for child in tree.children)
    operator, sign = _JOINED[tree.data]
    return Term(operator, parts, (sign,) * (len(parts) - 1))


def _numeral(tree: Any) -> Fraction | None:
    """The ordinary value of ``3``, ``-3`` or ``1/3``, which is the same in every semifield."""
    if tree.data == "number":
        return _number(str(tree.children[0]))
    if tree.data == "quotient" and all(child.data == "number" for child in tree.children):
        return _number("/".join(child.children[0] for child in tree.children))
    if tree.data == "negative" and (number := _numeral(tree.children[0])) is not None:
        return -number
    return None


def _exponent(tree: Any) -> Fraction:
    tokens = list(tree.scan_values(lambda token: token is not None))
    return _number("/".join(tokens).replace("-/", "-"))


def _number(text: str) -> Fraction:
    number = read_number(text)
    assert number is not None, "the grammar takes only numerals here"
    return number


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
