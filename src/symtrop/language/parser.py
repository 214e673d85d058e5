"""Parse ``.trop`` text into a ``Program`` with Lark."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files
from itertools import islice, pairwise
from typing import Any, NoReturn

import lark
from lark import Token

from symtrop import limits, work
from symtrop.algebra.numerals import read_number
from symtrop.errors import InputError, LimitError, located
from symtrop.language import source, syntax
from symtrop.language.syntax import Node

_where: ContextVar[tuple[str, int]] = ContextVar("where")

_FORMS = {
    "semifield": "semifield max-plus",
    "size": "size n = 3",
    "matrix": "matrix A, B : n x n",
    "vector": "vector g, h : n",
    "scalar": "scalar a, b",
}


def parse(text: str, origin: str = "<text>") -> syntax.Program:
    """The statements of ``text``; ``origin`` is the name that error messages give it."""
    with located(origin):
        limits.require(len(text), limits.FILE_BYTES, "the length of the text")
        tokens = islice(re.finditer(r"[\w.]+|\S", text), limits.TOKENS + 1)
        limits.require(sum(1 for _ in tokens), limits.TOKENS, "the number of words and signs")
    found = []
    for line, part in work.track(list(source.statements(text, origin)), "reading"):
        if part.strip():
            token = _where.set((origin, line))
            try:
                found.append(_parser().parse(part))
            except lark.UnexpectedInput as error:
                raise _explain(error, part) from None
            finally:
                _where.reset(token)
    return syntax.Program(origin, tuple(found))


@contextmanager
def depth_guard() -> Iterator[None]:
    """Report Python's own limit on recursion as the limit on nesting that it stands for."""
    try:
        yield
    except RecursionError:
        raise LimitError(f"the depth of nesting passes the limit of {limits.NESTING}") from None


@cache
def _parser() -> Any:
    grammar = files(__package__).joinpath("trop.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", transformer=_Builder())


def _line(token: Any) -> int:
    return _where.get()[1] + max(token.line or 1, 1) - 1


def _place(line: int) -> str:
    return syntax.place(_where.get()[0], line)


def _refuse(message: str, line: int) -> NoReturn:
    raise InputError(message, _place(line))


def _explain(error: Any, text: str) -> InputError:
    token = getattr(error, "token", None)
    at = error.pos_in_stream or 0
    if token is not None and token.type == "$END":
        before, found = text.rstrip(), "the statement ends too early"
    else:
        before = text[:at].rstrip()
        found = f"unexpected {(str(token) if token is not None else text[at])[:30]!r}"
    tail = " ".join(before[-30:].split())
    message = f"{found}, after `{tail}`" if tail else found
    if (word := text.split()[0]) in _FORMS:
        message += f"; the form is `{_FORMS[word]}`"
    elif before.endswith("*") and not before.endswith("^*"):
        message += "; a power is written `A^2`, and the star `A^*`"
    elif re.search(r"\n\s+(claim|assume|size|matrix|vector|scalar|\w+\s*=)", text.strip()):
        message += "; an indented line continues the line above"
    return InputError(message, _place(_line(error)))


def _is_numeral(node: Node) -> bool:
    return isinstance(node, syntax.Numeral)


def _negated(node: Node) -> Node:
    if isinstance(node, syntax.Numeral):
        return syntax.Numeral(node.line, -node.value, "-" + node.text)
    return syntax.Negative(node.line, node)


def _starts_with_numeral(node: Node) -> bool:
    while isinstance(node, syntax.Power | syntax.Negative):
        node = node.base if isinstance(node, syntax.Power) else node.inner
    return _is_numeral(node)


def _check_cell(cell: Node) -> None:
    """Refuse what would silently multiply two entries of a matrix."""
    for part in cell.items if isinstance(cell, syntax.Sum) else [cell]:
        if isinstance(part, syntax.Product):
            for (left, right), sign in zip(pairwise(part.items), part.signs, strict=True):
                if sign == " " and right.line != left.line:
                    _refuse("a row of a matrix must end with `;`", left.line)
                if sign == " " and _starts_with_numeral(right):
                    _refuse(
                        f"`{syntax.unparse(left)} {syntax.unparse(right)}` is ambiguous in a "
                        "matrix: put a comma between entries, or `*` between factors",
                        right.line,
                    )


class _Builder(lark.Transformer[Token, Node]):
    """One method for each rule of ``trop.lark``."""

    def _operand(self, item: Any) -> Node:
        if not isinstance(item, Token):
            return syntax.Group(item.line, item)
        return self.numeral([item]) if item.type == "NUMBER" else self.name([item])

    def numeral(self, items: list[Token]) -> Node:
        line = _line(items[0])
        with located(_place(line)):
            value = read_number(items[0])
        assert value is not None
        return syntax.Numeral(line, value, str(items[0]))

    def name(self, items: list[Token]) -> Node:
        return syntax.Name(_line(items[0]), str(items[0]))

    def group(self, items: list[Node]) -> Node:
        return syntax.Group(items[0].line, items[0])

    def negative(self, items: list[Any]) -> Node:
        return _negated(items[1])

    def row(self, items: list[Node]) -> tuple[Node, ...]:
        return tuple(items)

    def rows(self, items: list[tuple[Node, ...]]) -> tuple[tuple[Node, ...], ...]:
        return tuple(items)

    def literal(self, items: list[Any]) -> Node:
        for row in items[1]:
            for cell in row:
                _check_cell(cell)
        return syntax.Literal(_line(items[0]), items[1])

    def call(self, items: list[Any]) -> Node:
        return syntax.Call(_line(items[0]), items[0][:-1], tuple(items[1:]))

    def big_sum(self, items: list[Any]) -> Node:
        return syntax.BigSum(_line(items[0]), str(items[1]), *items[2:])

    def exponent(self, items: list[Any]) -> tuple[str, Any]:
        return str(items[0]), self._operand(items[1])

    def index(self, items: list[Any]) -> tuple[str, Any]:
        if len(items[1]) > 1 or len(items[1][0]) > 2:
            message = "a bracket that touches its left side is an index; a factor needs a space"
            _refuse(message, _line(items[0]))
        return "[", items[1][0]

    def postfix(self, items: list[Any]) -> Node:
        node: Node = items[0]
        with located(_place(node.line)):
            limits.require(len(items), limits.NESTING, "the number of nested powers")
        tower: list[tuple[str, Node]] = []
        for item in [*items[1:], None]:
            if isinstance(item, tuple) and item[0] != "[":
                tower.append(item)
                continue
            exponent = None
            while tower:  # a^b^c is a^(b^c).
                sign, base = tower.pop()
                exponent = base if exponent is None else syntax.Power(base.line, base, exponent)
                exponent = _negated(exponent) if sign == "^-" else exponent
            if exponent is not None:
                node = syntax.Power(node.line, node, exponent)
            if isinstance(item, Token):
                node = syntax.Marked(node.line, node, item.strip("^{}()"))
            elif item is not None:
                node = syntax.Index(node.line, node, item[1])
        return node

    def product(self, items: list[Any]) -> Node:
        factors, sign = [items[0]], " "
        signs: list[str] = []
        for item in items[1:]:
            if isinstance(item, Token):
                sign = str(item)
                continue
            last = factors[-1]
            if sign == "/" and _is_numeral(item) and self._is_bare_power(last):
                base, power = syntax.unparse(last.base), syntax.unparse(last.exponent)
                _refuse(
                    f"`{base}^{power}/{item.text}` is ambiguous: write "
                    f"`{base}^({power}/{item.text})` or `({base}^{power})/{item.text}`",
                    item.line,
                )
            whole = _is_numeral(last) and "/" not in last.text and signs[-1:] != ["/"]
            if sign == "/" and whole and _is_numeral(item):
                if not item.value:
                    _refuse(f"{last.text}/{item.text} divides by zero", item.line)
                text = f"{last.text}/{item.text}"
                factors[-1] = syntax.Numeral(last.line, last.value / item.value, text)
            else:
                factors.append(item)
                signs.append(sign)
            sign = " "
        first: Node = factors[0]
        return syntax.Product(first.line, tuple(factors), tuple(signs)) if signs else first

    def _is_bare_power(self, node: Node) -> bool:
        return isinstance(node, syntax.Power) and not isinstance(node.exponent, syntax.Group)

    def sum(self, items: list[Any]) -> Node:
        return syntax.Sum(items[0].line, tuple(items[::2]), tuple(map(str, items[1::2])))

    def chain(self, items: list[Any]) -> Node:
        signs = tuple(sign.replace("==", "=") for sign in items[1::2])
        return syntax.Chain(items[0].line, tuple(items[::2]), signs)

    def both(self, items: list[Node]) -> Node:
        return syntax.Logic(items[0].line, "and", tuple(items))

    def either(self, items: list[Node]) -> Node:
        return syntax.Logic(items[0].line, "or", tuple(items))

    def implies(self, items: list[Node]) -> Node:
        return syntax.Logic(items[0].line, "implies", tuple(items))

    def iff(self, items: list[Node]) -> Node:
        return syntax.Logic(items[0].line, "iff", tuple(items))

    def names(self, items: list[Token]) -> list[Token]:
        return items

    def extent(self, items: list[Any]) -> Node:
        return self._operand(items[0])

    def semifield(self, items: list[Token]) -> Node:
        return syntax.SetSemifield(_line(items[0]), str(items[0]))

    def size(self, items: list[Any]) -> Node:
        return syntax.Size(_line(items[0]), str(items[0]), items[1], items[2])

    def matrices(self, items: list[Any]) -> Node:
        return self._declare(items[0], items[1:3], items[3] and str(items[3]))

    def vectors(self, items: list[Any]) -> Node:
        return self._declare(items[0], items[1:], None)

    scalars = vectors

    def _declare(self, names: list[Token], extents: list[Node], structure: str | None) -> Node:
        return syntax.Declare(_line(names[0]), tuple(map(str, names)), tuple(extents), structure)

    def assume(self, items: list[Node]) -> Node:
        return syntax.Assume(items[0].line, items[0])

    def claim(self, items: list[Any]) -> Node:
        label, body = items
        if label is None:
            return syntax.Claim(body.line, None, body)
        return syntax.Claim(_line(label), label[:-1].strip(), body)

    def plain(self, items: list[Node]) -> Node:
        node = items[0]
        if isinstance(node, syntax.Chain) and node.signs == ("=",):
            head, body = node.items
            if isinstance(head, syntax.Name):
                return syntax.Define(node.line, head.name, (), body)
            if isinstance(head, syntax.Call):
                names = tuple(x.name for x in head.arguments if isinstance(x, syntax.Name))
                if len(set(names)) == len(head.arguments):
                    return syntax.Define(node.line, head.name, names, body)
        if isinstance(node, syntax.Chain | syntax.Logic):
            message = "a relation must follow `claim` or `assume`"
            if max(child.line for child in node.children()) > node.line:
                message += "; note that an indented line continues the line above"
            _refuse(message, node.line)
        return syntax.Show(node.line, node)
