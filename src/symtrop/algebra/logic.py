"""Statements about expressions and matrices, and the regions where they hold."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.exact.polynomial import Bound
from symtrop.exact.semifield import Semifield

Value = Expression | Matrix


@dataclass(frozen=True, eq=False)
class Relation:
    """One link of a chain: ``=``, ``<=``, ``<``, ``>=`` or ``>``, entry by entry."""

    left: Value
    sign: str
    right: Value

    def inequalities(self) -> Iterator[tuple[Expression, Expression, bool]]:
        """``(low, high, strict)`` for each inequality of scalars that the relation makes."""
        for left, right in as_matrix(self.left).paired(as_matrix(self.right), "compare"):
            if self.sign[0] in "<=":
                yield left, right, self.sign == "<"
            if self.sign[0] in ">=":
                yield right, left, self.sign == ">"


@dataclass(frozen=True, eq=False)
class Connective:
    """``and`` or ``or`` over any number of parts; ``implies`` or ``iff`` over two; ``not``."""

    word: str
    parts: tuple[Statement, ...]


Statement = Relation | Connective


def as_matrix(value: Value) -> Matrix:
    return value if isinstance(value, Matrix) else Matrix.of_rows([[value]])


def region(statement: Statement, holds: bool = True) -> Assumptions:
    """Where ``statement`` is true or, without ``holds``, where it is false."""
    if isinstance(statement, Relation):
        parts = [
            Assumptions.of_inequality(*low.cleared(high), strict)
            if holds
            else Assumptions.of_inequality(*high.cleared(low), not strict)
            for low, high, strict in statement.inequalities()
        ]
        return _join(parts, every=holds)
    if statement.word == "not":
        return region(statement.parts[0], not holds)
    if statement.word in ("and", "or"):
        parts = [region(part, holds) for part in statement.parts]
        return _join(parts, every=holds == (statement.word == "and"))
    first, second = statement.parts
    if statement.word == "implies":
        return _join([region(first, not holds), region(second, holds)], every=not holds)
    agree = region(first) & region(second, holds)
    return agree | (region(first, False) & region(second, not holds))


def _join(parts: list[Assumptions], every: bool) -> Assumptions:
    return (
        Assumptions.all_of(parts) if every else reduce(Assumptions.__or__, parts, Assumptions(()))
    )


def substituted(
    assume: Assumptions, values: Mapping[str, Expression], semifield: Semifield
) -> Assumptions:
    """What ``assume`` still says once some symbols have values."""

    def relation(bound: Bound) -> Relation:
        low, high = (side.replace(values) for side in sides(bound, semifield))
        return Relation(low, "<" if bound.strict else "<=", high)

    cases = (Assumptions.all_of(map(region, map(relation, case))) for case in assume.cases)
    return reduce(Assumptions.__or__, cases, Assumptions((), semifield))


def sides(bound: Bound, semifield: Semifield) -> tuple[Expression, Expression]:
    """``a`` and ``2 b`` for the bound on ``a b^-1 / 2``: no exponent is negative or a fraction."""
    (root, powers), coefficient = bound.term
    low, high = (tuple((name, side * e) for name, e in powers if side * e > 0) for side in (1, -1))
    left, right = (
        (semifield.unit, coefficient**-root) if low else (coefficient**root, semifield.unit)
    )
    return Expression(semifield, {(1, low): left}), Expression(semifield, {(1, high): right})
