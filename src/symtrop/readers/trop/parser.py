"""Parse ``.trop`` text into a program of untyped terms, with Lark."""

import re
import unicodedata
from contextvars import ContextVar
from dataclasses import replace
from fractions import Fraction
from functools import cache
from importlib.resources import files
from itertools import islice
from typing import Any, NamedTuple, NoReturn

import lark
from lark import Token

from symtrop import limits, work
from symtrop.errors import IncompatibleError, InputError, located
from symtrop.readers.trop import binders, complaints, source
from symtrop.readers.trop.words import Words
from symtrop.terms.field import Field
from symtrop.terms.numerals import read_number
from symtrop.terms.operators import MARKS
from symtrop.terms.program import (
    Assume,
    Claim,
    Declare,
    Define,
    Minimise,
    Program,
    Section,
    Show,
    Size,
    Statement,
    SubjectTo,
    Unknown,
)
from symtrop.terms.spelling import LOGIC, spell
from symtrop.terms.term import Span, Term, place, ragged


class _Context(NamedTuple):
    """The statement that is being parsed. ``offset`` characters precede it on its first line."""

    origin: str
    line: int
    offset: int
    text: str
    lists_hypotheses: bool
    functions: frozenset[str]


class _Semifield(NamedTuple):
    line: int
    name: str


_context: ContextVar[_Context] = ContextVar("context")
_UNCLAIMED = "a relation must follow `claim` or `assume`"


def parse(text: str, origin: str, semifield: object, as_format_1: bool) -> Program:
    """With ``as_format_1``, ``P implies Q implies R`` is ``P implies (Q implies R)``."""
    with located(origin):
        limits.require(len(text), limits.FILE_BYTES, "the length of the text")
        tokens = islice(re.finditer(r"[\w.]+|\S", text), limits.TOKENS + 1)
        limits.require(sum(1 for _ in tokens), limits.TOKENS, "the number of words and signs")
    parts = [part for part in source.statements(text, origin) if part[2].strip()]
    words, found = Words([part for _, _, part in parts]), []
    for line, offset, part in work.track(parts, "reading"):
        context = _Context(origin, line, offset, part, as_format_1, words.functions)
        token = _context.set(context)
        try:
            found.append(_statement(context, words))
        finally:
            _context.reset(token)
        words.note(found[-1])
    statements = tuple(item for item in found if isinstance(item, Statement))
    stated = [item for item in found if isinstance(item, _Semifield)]
    return Program(origin, _field(semifield, stated, origin), statements, as_format_1=as_format_1)


def _statement(context: _Context, words: Words) -> Statement | _Semifield:
    text = context.text
    if name := words.section(text):
        return Section(context.line, name)
    declaration = words.without_zeros(text)
    try:
        found = _parser().parse(declaration or words.with_signs(text), start=words.rule(text))
    except lark.UnexpectedInput as error:
        where = place(context.origin, context.line + max(error.line or 1, 1) - 1)
        raise InputError(complaints.explain(error, text), where) from None
    statement: Statement | _Semifield = replace(found, with_zeros=True) if declaration else found
    return statement


def _field(asked: object, statements: list[_Semifield], origin: str) -> Field:
    chosen = None if asked is None else Field.named(asked)
    for line, name in statements:
        with located(place(origin, line)):
            stated = Field.named(name)
            if chosen not in (None, stated):
                raise IncompatibleError(f"cannot mix the semifields {chosen} and {stated}")
            chosen = stated
    return chosen or Field.named("max-times")


@cache
def _parser() -> Any:
    grammar = files(__package__).joinpath("trop.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", start=["start", "unreserved"], transformer=_Builder())


def _span(first: Any, last: Any = None) -> Span:
    """The span from one token or term to another."""
    if last is not None:
        return _span(first).through(_span(last))
    if isinstance(first, Term):
        assert first.span is not None
        return first.span
    origin, line, offset = _context.get()[:3]
    column = first.column + offset if first.line == 1 else first.column
    line += first.line - 1
    return Span(origin, line, column, line, column + len(first))


def _refuse(message: str, where: Any) -> NoReturn:
    raise InputError(message, _span(where).place)


def _word(token: str) -> str:
    return str(token).replace("ε", "epsilon")


def _with_spaces(sign: Token) -> str:
    """A sign as it was typed, with a space on each side where it has one."""
    text, at = _context.get().text, sign.start_pos or 0
    before = " " if text[at - 1].isspace() else ""
    after = " " if text[at + 1].isspace() else ""
    return before + sign + after


def _negated(term: Term, span: Span) -> Term:
    if term.operator == "numeral":
        return Term("numeral", datum=-term.datum, span=span, written="-" + term.written)
    return Term("negative", (term,), span=span)


def _is_whole_numeral(term: Term) -> bool:
    return term.operator == "numeral" and "/" not in term.written


def _starts_with_numeral(term: Term) -> bool:
    while term.operator in ("power", "negative"):
        term = term.children[0]
    return term.operator == "numeral"


def _check_cell(cell: Term) -> None:
    """Refuse what would silently multiply two entries of a matrix."""
    if cell.operator == "range":
        _refuse("a range selects rows or columns, so its bracket touches a matrix: `A[:, 1]`", cell)
    for part in cell.children if cell.operator == "sum" else [cell]:
        if part.operator != "product":
            continue
        for left, sign, right in zip(part.children, part.written, part.children[1:], strict=False):
            if not sign.strip() and right.line != left.line:
                _refuse("a row of a matrix must end with `;`", left)
            if not sign.strip() and _starts_with_numeral(right):
                _refuse(
                    f"`{spell(left)} {spell(right)}` is ambiguous in a matrix: put a comma "
                    "between entries, or `*` between factors",
                    right,
                )


class _Exponent(NamedTuple):
    sign: Token
    term: Term


class _Index(NamedTuple):
    indices: tuple[Term, ...]
    close: Token


def _raised(base: Term, tower: list[_Exponent]) -> Term:
    """``a^b^c`` is ``a^(b^c)``."""
    if not tower:
        return base
    exponent = _raised(tower[0].term, tower[1:])
    if tower[0].sign == "^-":
        exponent = _negated(exponent, _span(exponent))
    return Term("power", (base, exponent), span=_span(base, exponent))


class _Builder(lark.Transformer[Token, Any]):
    """One method for each rule of ``trop.lark``."""

    def numeral(self, items: list[Token]) -> Term:
        span, text = _span(items[0]), str(items[0])
        if len(text) < 20 and text.isascii() and text.isdigit():  # Most are, so be quick.
            return Term("numeral", (), Fraction(int(text)), None, span, text)
        with located(span.place):
            value = read_number(text if text.isascii() else unicodedata.normalize("NFKC", text))
        return Term("numeral", (), value, None, span, text)

    def name(self, items: list[Token]) -> Term:
        return Term("name", datum=_word(items[0]), span=_span(items[0]), written=str(items[0]))

    def group(self, items: list[Any]) -> Term:
        return Term("group", (items[1],), span=_span(items[0], items[2]))

    def negative(self, items: list[Any]) -> Term:
        return _negated(items[1], _span(*items))

    def row(self, items: list[Term]) -> tuple[Term, ...]:
        return tuple(items)

    def rows(self, items: list[tuple[Term, ...]]) -> list[tuple[Term, ...]]:
        return items

    def literal(self, items: list[Any]) -> Term:
        rows = items[1]
        cells = tuple(cell for row in rows for cell in row)
        for cell in cells:
            _check_cell(cell)
        for number, row in enumerate(rows, start=1):
            if len(row) != len(rows[0]):
                raise ragged(number, len(row), len(rows[0]), row[0].place)
        return Term("matrix", cells, len(rows[0]), span=_span(items[0], items[2]))

    def call(self, items: list[Any]) -> Term:
        name, span = items[0][:-1], _span(items[0], items[-1])
        return binders.call(name, items[1:-1], name in _context.get().functions, span)

    def bound(self, items: list[Any]) -> Term:
        return Term("bound", (items[2],), _word(items[0]), span=_span(items[0], items[2]))

    def run(self, items: list[Any]) -> binders.Run:
        return binders.Run(_word(items[0]), items[1], items[2])

    def binder(self, items: list[Any]) -> Term:
        span = _span(items[0], items[-1])
        return binders.over_indices(items[0][:-1], items[1:-2:2], items[-2], span)

    def stretch(self, items: list[Term]) -> Term:
        return Term("range", tuple(items), span=_span(*items))

    def everything(self, items: list[Token]) -> Term:
        return Term("range", span=_span(items[0]))

    def denial(self, items: list[Any]) -> Term:
        return Term("not", (items[1],), span=_span(*items))

    def exponent(self, items: list[Any]) -> _Exponent:
        return _Exponent(*items)

    def index(self, items: list[Any]) -> _Index:
        if len(items[1]) > 1 or len(items[1][0]) > 2:
            message = "a bracket that touches its left side is an index; a factor needs a space"
            _refuse(message, items[0])
        return _Index(items[1][0], items[2])

    def postfix(self, items: list[Any]) -> Term:
        term: Term = items[0]
        with located(term.place):
            limits.require(len(items), limits.NESTING, "the number of nested powers")
        tower: list[_Exponent] = []
        for item in items[1:]:
            if isinstance(item, _Exponent):
                tower.append(item)
                continue
            term, tower = _raised(term, tower), []
            if isinstance(item, _Index):
                is_slice = any(index.operator == "range" for index in item.indices)
                term = Term(
                    "slice" if is_slice else "entry",
                    (term, *item.indices),
                    span=_span(term, item.close),
                )
            else:
                operator = MARKS["*" if item in "∗⋆" else item.strip("^{}()")]
                term = Term(operator.name, (term,), span=_span(term, item), written=str(item))
        return _raised(term, tower)

    def product(self, items: list[Any]) -> Term:
        """Two numerals with a stroke between them are one numeral, in every semifield."""
        factors: list[Term] = [items[0]]
        written: list[str] = []
        sign = None
        for item in items[1:]:
            if isinstance(item, Token):
                sign = item
                continue
            last = factors[-1]
            is_divisor = bool(written) and written[-1].strip() in ("/", "⊘")
            if (
                sign == "/"
                and _is_whole_numeral(last)
                and _is_whole_numeral(item)
                and not is_divisor
            ):
                text = f"{last.written}/{item.written}"
                if not item.datum:
                    _refuse(f"{text} divides by zero", item)
                factors[-1] = Term(
                    "numeral", (), last.datum / item.datum, None, _span(last, item), text
                )
            else:
                factors.append(item)
                gap = "" if _span(last).touches(_span(item)) else " "
                written.append(gap if sign is None else _with_spaces(sign))
            sign = None
        if len(factors) == 1:
            return factors[0]
        signs = tuple("/" if text.strip() in ("/", "⊘") else "*" for text in written)
        span = _span(factors[0], factors[-1])
        return Term("product", tuple(factors), signs, span=span, written=tuple(written))

    def sum(self, items: list[Any]) -> Term:
        written = tuple(map(str, items[1::2]))
        signs = tuple("-" if sign == "-" else "+" for sign in written)
        return Term(
            "sum", tuple(items[::2]), signs, span=_span(items[0], items[-1]), written=written
        )

    def chain(self, items: list[Any]) -> Term:
        signs = tuple(sign.replace("==", "=") for sign in items[1::2])
        if signs.count("!=") > 1:
            _refuse("a chain of `!=` is ambiguous: join the pairs that differ by `and`", items[0])
        return Term("relation", tuple(items[::2]), signs, span=_span(items[0], items[-1]))

    def _logic(self, word: str, parts: list[Term]) -> Term:
        return Term(word, tuple(parts), span=_span(parts[0], parts[-1]))

    def both(self, items: list[Term]) -> Term:
        return self._logic("and", items)

    def either(self, items: list[Term]) -> Term:
        return self._logic("or", items)

    def implies(self, items: list[Term]) -> Term:
        is_list = len(items) > 2 and _context.get().lists_hypotheses
        return self._logic("hypotheses" if is_list else "implies", items)

    def iff(self, items: list[Term]) -> Term:
        return self._logic("iff", items)

    def names(self, items: list[Token]) -> list[Token]:
        return items

    def semifield(self, items: list[Token]) -> _Semifield:
        return _Semifield(_span(items[0]).line, str(items[0]))

    def size(self, items: list[Any]) -> Statement:
        return Size(_span(items[0]).line, _word(items[0]), items[1], items[2])

    def open_size(self, items: list[Any]) -> Statement:
        return Size(_span(items[0]).line, _word(items[0]), items[1], is_open=True)

    def unknowns(self, items: list[Any]) -> Statement:
        names, extent = items
        extents = () if extent is None else (extent,)
        return Unknown(_span(names[0]).line, tuple(map(_word, names)), extents)

    def minimise(self, items: list[Any]) -> Statement:
        return Minimise(_span(items[0]).line, tuple(items[1:]))

    def subject_to(self, items: list[Term]) -> Statement:
        return SubjectTo(items[0].line, items[0] if len(items) == 1 else self.both(items))

    def matrices(self, items: list[Any]) -> Statement:
        return replace(self.vectors(items[:3]), structure=items[3] and str(items[3]))

    def vectors(self, items: list[Any]) -> Declare:
        return Declare(_span(items[0][0]).line, tuple(map(_word, items[0])), tuple(items[1:]))

    scalars = vectors

    def assume(self, items: list[Term]) -> Statement:
        return Assume(items[0].line, items[0])

    def claim(self, items: list[Any]) -> Statement:
        label, body = items
        if label is None:
            return Claim(body.line, body)
        return Claim(_span(label).line, body, _word(label[:-1].strip()))

    def named(self, items: list[Any]) -> Statement:
        head, _, body = items
        names = tuple(child.datum for child in head.children if child.operator == "name")
        if head.operator not in ("name", "call") or len(set(names)) < len(head.children):
            _refuse(_UNCLAIMED, head)
        if body.operator in ("relation", "hypotheses", *LOGIC):
            _require_plain_definition(head, body)
        return Define(head.line, body, head.datum, names)

    def plain(self, items: list[Term]) -> Statement:
        term = items[0]
        if term.operator in ("relation", "hypotheses", "not", *LOGIC):
            _refuse(_UNCLAIMED + _continuation(term, term), term)
        return Show(term.line, term)


def _continuation(first: Term, statement: Term) -> str:
    if statement.children[-1].line > first.line:
        return "; note that an indented line continues the line above"
    return ""


def _require_plain_definition(head: Term, body: Term) -> None:
    """``a = b = c`` is more often a claim without its word than a name for ``b = c``."""
    if body.operator == "relation" and set(body.datum) == {"="} and not head.children:
        hint = f"; to name the statement, write `{head.datum} = ({spell(body)})`"
        _refuse(_UNCLAIMED + (_continuation(head, body) or hint), head)
