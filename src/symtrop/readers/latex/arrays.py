"""Environments with rows and columns: matrices and cases."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symtrop import limits
from symtrop.errors import InputError
from symtrop.readers.latex.displays import divided, stretches
from symtrop.readers.latex.symbols import BREAK, DOTS
from symtrop.readers.latex.tokens import Token, group_at, spelled
from symtrop.terms.term import Term, ragged

if TYPE_CHECKING:
    from symtrop.readers.latex.parser import Parser

_MATRICES = frozenset(
    "pmatrix bmatrix Bmatrix matrix array smallmatrix psmallmatrix bsmallmatrix pNiceMatrix "
    "bNiceMatrix".split()
)


def environment(parser: Parser) -> Term:
    start, name = parser.position, parser.peek().text
    inside = parser.enclosed()
    if name.endswith("*") and spelled(inside[:1]) == "[":
        inside = inside[group_at(inside, 0, "[]")[1] :]
    if name == "array":
        inside = inside[group_at(inside, 0)[1] :]
    if name in ("cases", "dcases"):
        return _cases(parser, start, inside)
    if name.rstrip("*") not in _MATRICES:
        raise InputError(f"the environment {name} is not read")
    return matrix(parser, start, inside)


def matrix(parser: Parser, start: int, inside: list[Token]) -> Term:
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
                cells.append(parser.inner(cell[:-1] if cell[-1].sign == "," else cell))
    return parser.made(start, "matrix", cells, len(rows[0]))


def _cases(parser: Parser, start: int, inside: list[Token]) -> Term:
    parts = []
    for row in filter(None, divided(inside, "\\\\")):
        value, *rest = divided(row, "&")
        guards = [x.tokens for cell in rest for x in stretches(cell) if x.tokens]
        value = value[:-1] if value and value[-1].sign in (",", ";") else value
        parts.append(parser.inner(value))
        parts.append(Term("list", tuple(parser.inner_relation(x) for x in guards)))
    return parser.made(start, "cases", parts)
