"""What ``eval`` says of ``exists``, and of the conditions under which a value exists."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Value
from symtrop.errors import LimitError, UndecidedError
from symtrop.evaluation.session import Session, region
from symtrop.evaluation.values import as_value
from symtrop.evaluation.witnesses import witness
from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.notation.displayed import Displayed
from symtrop.terms.logic import Connective, Logic, Relation, combined
from symtrop.terms.spelling import spell
from symtrop.terms.term import Term


@dataclass(frozen=True, repr=False)
class Existence(Displayed):
    """The answer to ``exists``. It is true or false, or else ``holds`` is None.

    Then there is a solution exactly where each of ``conditions`` is at most one. ``witness`` has
    values of the unknowns that do it there, if one formula serves throughout.

    >>> import symtrop as st
    >>> st.evaluate("exists(x : 2, [0, 4; 1/8, 0] x <= x)")
    true, with x = [4; 1]
    >>> st.evaluate("exists(x : 2, [0, a; b, 0] x <= x)").conditions
    (a b,)
    """

    holds: bool | None
    conditions: tuple[Expression, ...]
    witness: dict[str, Value] | None
    field: Semifield

    @property
    def semifield(self) -> Semifield:
        return self.field

    def __bool__(self) -> bool:
        if self.holds is None:
            raise UndecidedError("whether there is a solution depends on the symbols")
        return self.holds

    def layout(self, neat: bool = True, most: int | None = None) -> tree.Node:
        line: list[tree.Node | str] = ["false" if self.holds is False else "true"]
        one = Expression.one(self.field).layout()
        for count, bound in enumerate(self.conditions):
            line += [
                " and " if count else " where ",
                tree.chain(bound.layout(neat, most), "<=", one),
            ]
        for count, (name, value) in enumerate((self.witness or {}).items()):
            unknown = tree.Name(name, bold=not isinstance(value, Expression))
            line += [
                ", " if count else ", with ",
                tree.chain(unknown, "=", value.layout(neat, most)),
            ]
        return tree.Lines((tuple(line),))


def existence(session: Session, statement: Logic[Expression], term: Term) -> Existence:
    """``statement`` is the logical form of ``term``, the last that the session has evaluated."""
    assume, field = session.values.assume, session.values.semifield
    bounds = conditions(statement, assume, term)
    if bounds is None:
        return Existence(False, (), None, field)
    if bounds:
        assume &= region(statement)
    found = witness(session.interpreter.searches[-1], lambda part: bool(truth(part, assume)))
    values = {
        name.rstrip("'"): as_value([[x] for x in entries]).simplify(assume)
        for name, entries in (found or {}).items()
    }
    return Existence(None if bounds else True, bounds, values or None, field)


def truth(statement: Logic[Expression], assume: Assumptions) -> bool | None:
    """True or false if ``statement`` is so wherever ``assume`` holds."""
    if isinstance(statement, Relation) and _is_throughout(statement, assume):
        return True
    if isinstance(statement, Connective):
        truths = [truth(part, assume) for part in statement.parts]
        settling = {"and": False, "or": True}.get(statement.word)
        if settling is not None and settling in truths:
            return settling
        if None not in truths:
            return combined(statement.word, map(bool, truths))
    if (assume & region(statement)).is_contradictory:
        return False
    return True if (assume & region(Connective("not", (statement,)))).is_contradictory else None


def _is_throughout(relation: Relation[Expression], assume: Assumptions) -> bool:
    if relation.sign == "=":
        return all(a.at_most(b, assume) and b.at_most(a, assume) for *_, a, b in relation.entries())
    pairs = ((b, a) if ">" in relation.sign else (a, b) for *_, a, b in relation.entries())
    return all(low.at_most(high, assume, "=" not in relation.sign) for low, high in pairs)


def conditions(
    statement: Logic[Expression], assume: Assumptions, term: Term
) -> tuple[Expression, ...] | None:
    """Values that are all at most one exactly where ``statement`` holds; None if it never does."""
    bounds: list[Expression] = []
    for part in _conjuncts(statement):
        if (is_true := truth(part, assume)) is False:
            return None
        if is_true:
            continue
        if not isinstance(part, Relation) or "=" not in part.sign:
            raise LimitError(
                f"whether `{spell(term)}` has a solution depends on the symbols, and the condition "
                "is strict or has cases; state it as a claim for `symtrop check`"
            )
        for *_, left, right in part.entries():
            if part.sign != ">=":
                bounds.append(left * right.inv())
            if part.sign != "<=":
                bounds.append(right * left.inv())
    least = (open_part(bound.simplify(assume), assume) for bound in bounds)
    return tuple(dict.fromkeys(bound for bound in least if bound is not None))


def open_part(bound: Expression, assume: Assumptions) -> Expression | None:
    """``bound`` without the terms that are at most one anyway; None if all are."""
    one = Expression.one(bound.semifield)
    if bound.is_polynomial:
        terms = [term for term in bound.terms if not term.at_most(one, assume)]
        bound = Expression.sum(terms, bound.semifield)
    return None if bound.at_most(one, assume) else bound


def _conjuncts(statement: Logic[Expression]) -> Iterator[Logic[Expression]]:
    if isinstance(statement, Connective) and statement.word == "and":
        for part in statement.parts:
            yield from _conjuncts(part)
    else:
        yield statement
