r"""Read an entry that is a formula, in LaTeX or as typed: ``a_{12}^{-1}``, ``2\theta``, ``1/a``.

What is typed is respelled as LaTeX, for the parser that reads manuscripts. A cell has no context,
so whatever could be meant in two ways is refused, such as ``2 3``, ``1/2a`` and ``a^1/2``.
"""

import re
from fractions import Fraction

from symtrop import limits
from symtrop.errors import InputError
from symtrop.readers.latex import parser, symbols
from symtrop.readers.latex.tokens import Token
from symtrop.terms.names import GREEK, entry_name, symbol_name
from symtrop.terms.term import Term

_SIMPLE = re.compile(r"[A-Za-z][0-9]*(?:_[0-9]+(?:_[0-9]+)?)?")
_UNITS = re.compile(r"\\math(?:bbm?|ds) ?\{?([01])\}?")
_AMBIGUOUS = re.compile(r"\^ ?-?[\d.]++ ?/ ?\d|\d ?\\[a-z]{0,4}frac ?\{?\d++\}? ?\{?\d")
_TROPICAL_POWER = re.compile(r"\^ ?([{(]?) ?\\(?:otimes|odot) ?\^?")
_TYPED_POWER = re.compile(r"\^ ?(?:(-? ?[\d.]++)|\(([^()]*+)\))")
_SHORT_FRACTION = re.compile(r"(\\[a-z]{0,4}frac ?(?:\{(?:[^{}]|\{[^{}]*+\})*+\})? ?)(\w)")
_TOKEN = re.compile(
    r"(?P<command>\\(?:oplus|otimes|odot|oslash|cdot|times|[a-z]{0,4}frac|sqrt))|(?P<root>sqrt)"
    r"|(?P<name>\\?[A-Za-z]+[0-9]*(?:_(?:\{[A-Za-z0-9, ]+\}|[0-9]+(?:_[0-9]+)?|[A-Za-z]))?)|."
)
_WORDS = ("one", "zero", "inf")
_MOST_SIGNS = 2 * limits.NESTING


class _Refused(Exception):
    """The formula has two meanings, or none."""


def read_formula(form: str, size: int) -> Term:
    r"""The untyped term of a formula in a table of ``size`` alternatives.

    >>> from symtrop.terms.spelling import spell
    >>> spell(read_formula(r"\frac{2 a_{1,2}}{\theta^{\otimes 3}}", 3))
    '(2 a_12)/theta^3'
    """
    if _SIMPLE.fullmatch(form):
        return Term("name", datum=symbol_name(form))
    limits.require(len(re.findall(r"[-({]", form)), _MOST_SIGNS, "the number of brackets in a cell")
    if "+" in form:
        raise InputError(
            rf"the + in {form!r} may be ordinary or tropical; write \oplus or a number"
        )
    try:
        return _term(_parsed(form), size)
    except _Refused:
        raise InputError(
            f"cannot read {form[:40]!r} as a number or a formula with one meaning; "
            "write products, quotients and powers with brackets, such as 1/(2a) or a^(1/2)"
        ) from None


def _parsed(form: str) -> Term:
    """In a cell a word is one name, and an exponent or a root needs no braces."""
    text = _UNITS.sub(lambda match: " one " if match[1] == "1" else " zero ", form)
    text = _TROPICAL_POWER.sub(r"^\1", text)
    if _AMBIGUOUS.search(text):
        raise _Refused
    text = _TYPED_POWER.sub(lambda match: f"^{{{match[1] or match[2]}}}", text)
    text = _SHORT_FRACTION.sub(r"\1{\2}", _SHORT_FRACTION.sub(r"\1{\2}", text))
    tokens = []
    for match in _TOKEN.finditer(text):
        sign = "\\sqrt" if match["root"] else re.sub(r"\\[a-z]*frac", r"\\frac", match[0])
        tokens.append(Token(sign, "", 1, match.start() + 1, "name" if match["name"] else ""))
    try:
        return parser.parse(symbols.plain(tokens))
    except InputError:
        raise _Refused from None


def _term(written: Term, size: int) -> Term:
    if (number := _number(written)) is not None:
        return Term("numeral", datum=number)
    children = written.children
    match written.operator:
        case "name":
            name = _name(written.datum, size)
            return Term("name", datum=name if name in _WORDS else symbol_name(name))
        case "group":
            return _term(children[0], size)
        case "negative":
            return Term("negative", (_term(children[0], size),))
        case "power" if children[0].operator == "apply":  # In a(b)^2, the bracket is a factor.
            factor, *inside = children[0].children
            power = Term("power", (Term("list", tuple(inside)), children[1]))
            return _term(Term("apply", (factor, power)), size)
        case "list" if len(children) == 1:
            return _term(children[0], size)
        case "power" if (exponent := _number(children[1])) is not None:
            return Term("power", (_term(children[0], size), Term("numeral", datum=exponent)))
        case "oplus":
            operator, signs = "sum", ("+",) * (len(children) - 1)
        case "fraction":
            operator, signs = "product", ("/",)
        case "apply" if len(children) == 2 and not written.datum:
            operator, signs = "product", ("*",)
        case "product" if _is_plain(written):
            operator = "product"
            signs = tuple("/" if sign in ("/", "⊘") else "*" for sign in written.datum)
        case _:
            raise _Refused
    return Term(operator, tuple(_term(child, size) for child in children), signs)


def _is_plain(product: Term) -> bool:
    """Nothing follows a divisor, no factor has a sign, and a number after a factor has a dot."""
    if {"/", "⊘"}.intersection(product.datum[:-1]) or "⧵" in product.datum:
        return False
    for sign, factor in zip(("·", *product.datum), product.children, strict=True):
        base = factor.children[0] if factor.operator == "power" else factor
        if factor.operator == "negative" or (not sign and base.operator == "numeral"):
            return False
    return product.datum[-1] not in ("/", "⊘") or not _is_call(product.children[-1])


def _is_call(factor: Term) -> bool:
    return (factor.children[0] if factor.operator == "power" else factor).operator == "apply"


def _number(term: Term) -> Fraction | None:
    """The ordinary value of ``3``, ``-3`` or ``1/3``, which is the same in every semifield."""
    term = term.bare
    if term.operator == "numeral":
        return Fraction(term.datum)
    if term.operator == "negative":
        number = _number(term.children[0])
        return None if number is None else -number
    if term.operator != "fraction" and (term.operator, term.datum) != ("product", ("/",)):
        return None
    top, bottom = (child.bare for child in term.children)
    is_signed = top.operator == "negative" and top is term.children[0] and term.datum
    dividend = top.children[0] if is_signed else top
    if dividend.operator != "numeral" or bottom.operator != "numeral":
        return None
    if not bottom.datum:
        raise InputError(f"{dividend.datum}/0 divides by zero")
    return Fraction((-dividend.datum if is_signed else dividend.datum) / bottom.datum)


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
