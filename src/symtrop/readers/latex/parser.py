r"""One formula as an untyped term that keeps what was written.

Whether ``2 x`` is a tropical product, or ``f(x)`` a call, depends on the text around it. So these
terms have operators of their own, which ``manuscripts`` and the reader of cells turn into those of
the language:

    numeral, name, dots      group, tuple, set, list       matrix, cases (value, guard, ...)
    oplus                    plus, with its signs          product, with its signs; "" is none
    negative, fraction       power; the datum says that it was marked as tropical
    star, closure (A^+), conjugate, transpose              subscript (base, index, ...)
    apply (name, argument, ...), as in f(x) and x^{(k)}    call, of an operator such as tr
    big (body, upper bound, condition, ...)                repeated (formula, count), under a brace
    relation, with its signs
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NoReturn

from symtrop import limits
from symtrop.errors import InputError, SymtropError
from symtrop.readers.latex.displays import divided, nesting, outermost, stretches
from symtrop.readers.latex.symbols import BREAK, DOTS, FUNCTIONS, OTHER_RELATIONS, RELATIONS
from symtrop.readers.latex.tokens import Token, group_at, spelled
from symtrop.terms.checker import depth_guard
from symtrop.terms.numerals import read_number
from symtrop.terms.term import Term, ragged

NOTHING = Term("nothing")
_TIMES = {"⊗": "⊗", "·": "·", "×": "·", "*": "·", "/": "/", "⊘": "⊘", "⧵": "⧵"}
_BIG = {"\\bigoplus": "oplus", "\\bigotimes": "otimes", "\\sum": "plus", "\\prod": "times"}
_BIG |= {"\\max": "max", "\\min": "min", "⊕": "oplus"}
_BRACKETS = {"(": ")", "[": "]", "\\{": "\\}", "{": "}"}
_MARKS = {"*": "star", "+": "closure", "-": "conjugate", "T": "transpose", "\\top": "transpose"}
_MATRICES = frozenset(
    "pmatrix bmatrix Bmatrix matrix array smallmatrix psmallmatrix bsmallmatrix pNiceMatrix "
    "bNiceMatrix".split()
)
_ENDS = {*RELATIONS, *_BRACKETS.values(), *_TIMES, "⊕", "+", "-", ",", ";", "&", "\\\\"}
_DIGITS = frozenset("0123456789")


def parse(tokens: Sequence[Token]) -> Term:
    r"""The term of one formula, whose tokens have been made plain. ``InputError`` says why not.

    >>> from symtrop.readers.latex.symbols import plain
    >>> from symtrop.readers.latex.tokens import tokens_of
    >>> term = parse(plain(list(tokens_of(r"A^{\otimes 2} \oplus B \le C", ""))))
    >>> term.datum, [part.operator for part in term.children[0].children]
    (('<=',), ['power', 'name'])
    """
    with depth_guard():
        return _Parser(tokens, 0).whole(_Parser.relation)


def parse_sides(tokens: Sequence[Token]) -> Term:
    """A chain in which each side that cannot be read is ``unread``, with the reason as its datum.

    Its children are the names in it.
    """
    signs = [token for _, token in outermost(tokens) if token.sign in RELATIONS]
    sides = []
    for side, beside in zip(divided(tokens, *RELATIONS), [*signs, signs[-1]], strict=True):
        try:
            sides.append(parse(side))
        except SymtropError as error:
            span = side[0].span.through(side[-1].span) if side else beside.span
            texts = dict.fromkeys(["?", *(token.text for token in side if token.kind == "name")])
            names = tuple(Term("name", datum=text) for text in texts)
            sides.append(Term("unread", names, error.message, span=span))
    span = tokens[0].span.through(tokens[-1].span)
    return Term("relation", tuple(sides), tuple(token.sign for token in signs), span=span)


def is_wide_name(name: str) -> bool:
    """Is it set as a matrix or a vector is, in bold or as a capital?"""
    return "bold " in name or name.split()[-1][0].isupper()


class _Parser:
    def __init__(self, tokens: Sequence[Token], depth: int) -> None:
        limits.require(depth, limits.NESTING // 2, "the depth of nesting")
        self._tokens, self._position, self._depth = tokens, 0, depth

    def whole(self, rule: Callable[["_Parser"], Term]) -> Term:
        term = rule(self)
        if self._position < len(self._tokens):
            self._refuse()
        return term

    def _inner(
        self, tokens: Sequence[Token], rule: Callable[["_Parser"], Term] | None = None
    ) -> Term:
        return _Parser(tokens, self._depth + 1).whole(rule or _Parser.sum)

    def _peek(self, ahead: int = 0) -> Token:
        position = self._position + ahead
        return (
            self._tokens[position] if position < len(self._tokens) else Token("", "", 0, 0, "last")
        )

    def _take(self, *signs: str) -> str | None:
        if (sign := self._peek().sign) not in signs:
            return None
        self._position += 1
        return sign

    def _argument(self) -> list[Token]:
        if self._peek().sign == "{":
            return self._enclosed()
        self._position += 1
        return list(self._tokens[self._position - 1 : self._position])

    def _refuse(self) -> NoReturn:
        token = self._peek()
        if token.kind == "fault":
            raise InputError(token.text)
        if token.kind == "last":
            raise InputError("the formula breaks off")
        if token.kind in ("text", "word"):
            raise InputError(f"`{token.text[:40]}` has no meaning here")
        if token.sign in OTHER_RELATIONS:
            raise InputError(f"the relation {token.text} is not checked")
        raise InputError(f"`{spelled([token]) or token.text}` is not read here")

    def _made(
        self, start: int, operator: str, parts: Sequence[Term] = (), datum: Any = None
    ) -> Term:
        last = self._tokens[min(self._position, len(self._tokens)) - 1]
        span = self._tokens[start].span.through(last.span)
        return Term(operator, tuple(parts), datum, span=span)

    def _joined(self, operator: str, rule: Callable[[], Term], *signs: str) -> Term:
        start, parts, between = self._position, [rule()], []
        while sign := self._take(*signs):
            between.append(sign)
            parts.append(rule())
        return self._made(start, operator, parts, tuple(between)) if between else parts[0]

    def relation(self) -> Term:
        return self._joined("relation", self.listed, *RELATIONS)

    def listed(self) -> Term:
        return self._joined("list", self.sum, ",")

    def sum(self) -> Term:
        return self._joined("oplus", self._ordinary_sum, "⊕")

    def _ordinary_sum(self) -> Term:
        return self._joined("plus", self._product, "+", "-")

    def _product(self) -> Term:
        start, parts, signs = self._position, [self._signed()], list[str]()
        while True:
            if sign := self._take(*_TIMES):
                signs.append(_TIMES[sign])
            elif self._peek().kind != "last" and self._peek().sign not in _ENDS:
                if signs[-1:] == ["/"]:
                    raise InputError("it is not clear where the divisor after `/` ends")
                if self._peek().sign in _DIGITS and parts[-1].operator == "numeral":
                    raise InputError("two numbers stand side by side")
                signs.append("")
            else:
                return self._made(start, "product", parts, tuple(signs)) if signs else parts[0]
            parts.append(self._signed())

    def _signed(self) -> Term:
        start, sign = self._position, self._take("-", "+")
        term = self._scripted(self._position, self._atom())
        return self._made(start, "negative", [term]) if sign == "-" else term

    def _scripted(self, start: int, term: Term) -> Term:
        """An index belongs to its letter before a power does, whichever is typed first."""
        while True:
            scripts: dict[str, list[Token]] = {}
            while self._peek().sign not in scripts and (sign := self._take("_", "^")):
                scripts[sign] = self._argument()
            if (
                "_" in scripts
                and "^" in scripts
                and spelled(scripts["^"]) in ("*", "+")
                and term.operator == "name"
                and is_wide_name(term.datum)
                and self._has_two_indices(scripts["_"])
            ):
                term = self._raised(start, term, scripts.pop("^"))
            if "_" in scripts:
                term = self._lowered(start, term, scripts["_"])
            if "^" in scripts:
                term = self._raised(start, term, scripts["^"])
            if self._peek().sign in scripts:
                raise InputError("a double superscript or subscript has two meanings")
            if term.operator == "name" and self._take("'"):
                term = self._made(start, "name", datum=term.datum + "'")
            elif self._peek().sign == "(" and _may_be_function(term):
                inside = self._atom()
                term = (
                    self._made(start, "apply", [term, *inside.children])
                    if inside.operator in ("group", "tuple")
                    else self._made(start, "product", [term, inside], ("",))
                )
            elif not scripts:
                return term

    def _has_two_indices(self, tokens: list[Token]) -> bool:
        return len([x for x in tokens if x.sign != ","]) == 2

    def _lowered(self, start: int, base: Term, tokens: list[Token]) -> Term:
        """An index that is a word, as in ``x_{min}``, is part of the name."""
        text = "".join(x.text.lstrip("\\") for x in tokens if x.sign not in ("{", "}"))
        is_word = any(x.kind in ("word", "text") or x.sign[1:] in FUNCTIONS for x in tokens)
        is_set = base.operator == "name" and base.datum.startswith("set ")
        if base.operator == "name" and (is_word or is_set or text in ("min", "max", "opt", "*")):
            return self._made(start, "name", datum=f"{base.datum}_{text.replace(' ', '')}")
        parts = divided(tokens, ",")
        if len(parts) > 1 or len(divided(tokens, "+", "-")) > 1:
            indices = [self._inner(part) for part in parts]
        else:
            indices = list(self._inner(tokens, _Parser._indices).children)
        return self._made(start, "subscript", [base, *indices])

    def _indices(self) -> Term:
        """Indices with nothing between them: each digit is one."""
        found: list[Term] = []
        while not found or self._peek().kind != "last":
            start = self._position
            if digit := self._take(*_DIGITS):
                found.append(self._made(start, "numeral", datum=Fraction(digit)))
            elif not self._take(" "):
                found.append(self._atom())
                if self._take("_"):
                    found[-1] = self._lowered(start, found[-1], self._argument())
        return Term("list", tuple(found))

    def _raised(self, start: int, base: Term, tokens: list[Token]) -> Term:
        is_tropical = bool(tokens) and tokens[0].sign == "⊗"
        if is_tropical:
            tokens = tokens[2:] if spelled(tokens[1:2]) == "^" else tokens[1:]
            if not tokens and self._take("^"):
                tokens = self._argument()
        text = spelled(x for x in tokens if x.sign not in ("{", "}"))
        if base.operator == "name" and (base.datum, text) == ("lambda", "*"):
            return self._made(start, "name", datum="lambda_star")
        if text == "⊕" and spelled(self._tokens[start : start + 1]) in ("I", "E"):
            return base
        if text in _MARKS:
            return self._made(start, _MARKS[text], [base])
        if text == "'" and base.operator == "name":
            return self._made(start, "name", datum=base.datum + "'")
        if text == "t" and base.operator in ("tuple", "matrix"):
            return self._made(start, "transpose", [base])
        exponent = self._inner(tokens)
        if exponent.operator == "group" and not is_tropical and _may_be_function(base):
            return self._made(start, "apply", [base, exponent.children[0]], "above")
        return self._made(start, "power", [base, exponent], is_tropical)

    def _atom(self) -> Term:
        start, token = self._position, self._peek()
        sign = token.sign
        if sign in _DIGITS or (sign == "." and self._peek(1).sign in _DIGITS):
            return self._numeral()
        if sign in _BRACKETS:
            return self._bracketed()
        if token.kind == "begin":
            return self._environment()
        if sign in _BIG and self._peek(1).sign in ("_", "^"):
            return self._big()
        if sign.startswith("\\") and sign[1:] in FUNCTIONS:
            return self._call()
        self._position += 1
        if token.kind == "name" or sign in ("∞", "\\top"):
            return self._made(start, "name", datum=token.text)
        if sign == DOTS:
            return self._made(start, "dots")
        if sign in ("\\frac", "\\binom"):
            parts = [self._inner(self._argument()), self._inner(self._argument())]
            is_fraction = sign == "\\frac"
            return self._made(
                start, "fraction" if is_fraction else "matrix", parts, None if is_fraction else 1
            )
        if sign == "\\sqrt":
            return self._root(start)
        if sign in ("\\underbrace", "\\overbrace"):
            return self._braced(start)
        if sign == "\\pmatrix":
            return self._matrix(start, self._argument())
        self._position = start
        self._refuse()

    def _root(self, start: int) -> Term:
        degree = Term("numeral", datum=Fraction(2))
        if self._peek().sign == "[":
            inside, self._position = group_at(self._tokens, self._position, "[]")
            degree = self._inner(inside)
        base = self._bracketed() if self._peek().sign == "(" else self._inner(self._argument())
        exponent = Term("fraction", (Term("numeral", datum=Fraction(1)), degree))
        return self._made(start, "power", [Term("group", (base,)), exponent], False)

    def _numeral(self) -> Term:
        start = self._position
        while self._take(*_DIGITS) or (self._peek(1).sign in _DIGITS and self._take(".")):
            pass
        text = spelled(self._tokens[start : self._position])
        if (number := read_number(text)) is None or self._peek().sign == " ":
            raise InputError("two numbers stand side by side")
        term = self._made(start, "numeral", datum=number)
        return Term("numeral", datum=number, span=term.span, written=text)

    def _enclosed(self) -> list[Token]:
        """What stands between the opening token here and its partner."""
        start, depth = self._position, 0
        for position in range(start, len(self._tokens)):
            depth += nesting(self._tokens[position])
            if not depth:
                self._position = position + 1
                return list(self._tokens[start + 1 : position])
        raise InputError("a bracket is never closed")

    def _bracketed(self) -> Term:
        start, opening = self._position, self._peek().sign
        inside = self._enclosed()
        if self._tokens[self._position - 1].sign != _BRACKETS[opening]:
            raise InputError("the brackets do not match")
        if (
            opening in ("(", "[")
            and len(columns := divided(inside, BREAK, " ")) > 1
            and all(
                x and x[-1].sign not in _ENDS and x[0].sign not in _ENDS - {"-"} for x in columns
            )
        ):
            return self._made(start, "tuple", [self._inner(part) for part in columns])
        inside = [token for part in divided(inside, BREAK, "&", "\\\\") for token in part]
        term = self._inner(inside, _Parser.listed)
        if opening == "\\{":
            return self._made(start, "set", term.children if term.operator == "list" else [term])
        if term.operator == "list" and opening != "{":
            return self._made(start, "tuple", term.children)
        if term.operator == "matrix" or (opening == "{" and not term.children):
            return (
                self._made(start, term.operator, term.children, term.datum)
                if term.children
                else term
            )
        return self._made(start, "group", [term])

    def _environment(self) -> Term:
        start, name = self._position, self._peek().text
        inside = self._enclosed()
        if name.endswith("*") and spelled(inside[:1]) == "[":
            inside = inside[group_at(inside, 0, "[]")[1] :]
        if name == "array":
            inside = inside[group_at(inside, 0)[1] :]
        if name in ("cases", "dcases"):
            return self._cases(start, inside)
        if name.rstrip("*") not in _MATRICES:
            raise InputError(f"the environment {name} is not read")
        return self._matrix(start, inside)

    def _matrix(self, start: int, inside: list[Token]) -> Term:
        """A dot is the zero."""
        inside = [token for token in inside if token.sign != BREAK]
        rows = [divided(row, "&") for row in divided(inside, "\\\\") if row]
        if not rows:
            raise InputError("the matrix is empty")
        limits.require(max(len(rows), len(rows[0])), limits.SIZE, "the size of a matrix")
        if any(spelled(cell) == DOTS for row in rows for cell in row):
            raise InputError("the matrix has dots in the place of entries")
        cells = []
        for number, row in enumerate(rows, start=1):
            if len(row) != len(rows[0]):
                raise ragged(number, len(row), len(rows[0]))
            for cell in row:
                if not cell:
                    raise InputError("an entry of the matrix is blank")
                if spelled(cell) in (".", "·", "\\bullet"):
                    cells.append(Term("name", datum="set 0", span=cell[0].span))
                else:
                    cells.append(self._inner(cell[:-1] if cell[-1].sign == "," else cell))
        return self._made(start, "matrix", cells, len(rows[0]))

    def _cases(self, start: int, inside: list[Token]) -> Term:
        parts = []
        for row in filter(None, divided(inside, "\\\\")):
            value, *rest = divided(row, "&")
            guards = [x.tokens for cell in rest for x in stretches(cell) if x.tokens]
            value = value[:-1] if value and value[-1].sign in (",", ";") else value
            parts.append(self._inner(value))
            parts.append(Term("list", tuple(self._inner(x, _Parser.relation) for x in guards)))
        return self._made(start, "cases", parts)

    def _braced(self, start: int) -> Term:
        """A count under a brace matters only where dots stand above it."""
        term = self._inner(self._argument())
        note = self._argument() if self._take("_", "^") else []
        if not any(part.operator == "dots" for part in term.children):
            return self._made(start, "group", [term])
        count = self._inner([x for x in note if x.kind != "text" and x.sign != BREAK])
        return self._made(start, "repeated", [term, count])

    def _big(self) -> Term:
        start, kind = self._position, _BIG[self._peek().sign]
        self._position += 1
        scripts: dict[str, list[Token]] = {"_": [], "^": []}
        while sign := self._take("_", "^"):
            scripts[sign] = self._argument()
        below = scripts["_"]
        if below and below[0].sign == "\\substack":
            below = group_at(below, 1)[0]
        rows = [x.tokens for x in stretches(below) if x.tokens]
        if any(token.kind == "text" for token in below):
            raise InputError("the range under an operator is given in words")
        conditions = [self._inner(row, _Parser.relation) for row in rows]
        upper = self._inner(scripts["^"]) if scripts["^"] else NOTHING
        self._depth += 1
        limits.require(self._depth, limits.NESTING // 2, "the depth of nesting")
        body = self._product()
        self._depth -= 1
        if body.operator == "set" and len(body.children) == 1:
            body = replace(body, operator="group")
        if kind in ("max", "min", "oplus"):
            body = self._extended(body, {x.text for x in below if x.kind == "name"})
        return self._made(start, "big", [body, upper, *conditions], kind)

    def _extended(self, body: Term, indices: set[str]) -> Term:
        """In ``max_k a_k + b_k``, the operator reaches as far as its index does."""
        parts, signs = [body], []
        while self._peek().sign in ("+", "-"):
            before, sign = self._position, self._take("+", "-")
            is_operator = self._peek().sign in _BIG
            part = NOTHING if is_operator else self._product()
            if not any(x.operator == "name" and x.datum in indices for x in part.subterms()):
                self._position = before
                break
            parts.append(part)
            signs.append(sign)
        return Term("plus", tuple(parts), tuple(signs), span=body.span) if signs else body

    def _call(self) -> Term:
        """``tr^2(A)`` is a power of the trace, and ``tr A B`` takes all the matrices after it."""
        start, name = self._position, self._peek().text[1:]
        self._position += 1
        exponent = self._argument() if self._take("^") else None
        is_bracketed = self._peek().sign in ("(", "[", "\\{")
        if is_bracketed:
            inside = self._atom()
            arguments = (inside,) if inside.operator == "matrix" else inside.children
        elif name in ("max", "min"):
            raise InputError(f"`{name}` has neither a range nor brackets")
        else:
            self._depth += 1
            limits.require(self._depth, limits.NESTING // 2, "the depth of nesting")
            first, factors = self._position, [self._signed()]
            while self._peek().kind == "name" and is_wide_name(self._peek().text):
                factors.append(self._signed())
            self._depth -= 1
            product = self._made(first, "product", factors, ("",) * (len(factors) - 1))
            arguments = (product if len(factors) > 1 else factors[0],)
        term = self._made(start, "call", arguments, name)
        term = replace(term, written="brackets") if is_bracketed else term
        return (
            term
            if exponent is None
            else self._raised(start, self._made(start, "group", [term]), exponent)
        )


def _may_be_function(term: Term) -> bool:
    base = term.children[0] if term.operator == "subscript" else term
    return base.operator == "name"
