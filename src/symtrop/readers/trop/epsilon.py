"""Decide whether the sign ε is the zero of a plus semifield, or a symbol."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from symtrop.errors import InputError
from symtrop.terms.checker import depth_guard
from symtrop.terms.program import (
    Assume,
    Declare,
    Define,
    Minimise,
    Program,
    Size,
    Statement,
    WithBody,
)
from symtrop.terms.term import BINDERS, Term


def resolve(program: Program, symbols: Collection[str]) -> Program:
    """``program``, with the zero for each ε that fills an entry, and a note that says so.

    It stays a symbol if the text gives it a meaning or assumes something of it, or if it is one of
    ``symbols``.
    """
    field = program.field
    signs = [
        term for statement in program.statements for term in _parts(statement) if _is_sign(term)
    ]
    if field.is_times or not signs or not {"epsilon", "ε"}.isdisjoint(symbols):
        return program
    if any(map(_makes_symbol, program.statements)):
        return program
    with depth_guard():
        changed = replace(program, statements=tuple(map(_with_zeros, program.statements)))
    left = [
        term for statement in changed.statements for term in _parts(statement) if _is_sign(term)
    ]
    if left and len(left) < len(signs):
        raise InputError(
            "ε is ambiguous here, since it also fills an entry of a matrix: write `zero` for the "
            f"zero of {field}, or declare the symbol with `scalar epsilon`",
            left[0].place,
        )
    if left:
        note = f"ε is read as a symbol; the zero of {field} is written `zero`."
    else:
        note = (
            f"ε is read as {field.zero_text}, the zero of {field}; a symbol is written `epsilon`."
        )
    return replace(changed, notes=(*program.notes, f"{signs[0].place}: {note}"))


def _parts(statement: Statement) -> Iterator[Term]:
    return (part for term in statement.terms for part in term.subterms())


def _is_sign(term: Term) -> bool:
    return term.operator == "name" and term.written == "ε"


def _makes_symbol(statement: Statement) -> bool:
    if isinstance(statement, Declare) and "epsilon" in statement.names:
        return True
    if isinstance(statement, Define) and "epsilon" in statement.parameters:
        return True
    if isinstance(statement, Define | Size) and statement.name == "epsilon":
        return True
    if isinstance(statement, Assume):
        parts = _parts(_with_zeros(statement))
        return any(term.operator == "name" and term.datum == "epsilon" for term in parts)
    return any(
        term.operator in (*BINDERS, "bound") and term.datum == "epsilon"
        for term in _parts(statement)
    )


def _with_zeros(statement: Statement) -> Statement:
    if isinstance(statement, WithBody):
        return replace(statement, body=_entries_replaced(statement.body))
    if isinstance(statement, Minimise):
        return replace(statement, objectives=tuple(map(_entries_replaced, statement.objectives)))
    return statement


def _entries_replaced(term: Term) -> Term:
    if term.operator == "matrix":
        term = term.map_children(_zero_for_sign)
    return term.map_children(_entries_replaced) if term.children else term


def _zero_for_sign(cell: Term) -> Term:
    return Term("name", datum="zero", span=cell.span) if _is_sign(cell.bare) else cell
