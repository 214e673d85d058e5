"""Propose a witness for an unknown: the least solution of its constraints, or else the greatest.

The constraints that can be read are gathered as ``M x + b <= x`` and ``c x <= one``. The least
solution is ``M^* b``, and the greatest ``(c M^*)^-``. It is for the proof to show that it serves.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from symtrop.provers.confirming import read_term
from symtrop.provers.general.guesses import bracketed, inequalities
from symtrop.terms.checker import Checker
from symtrop.terms.goals import Goal
from symtrop.terms.instances import Strengthening
from symtrop.terms.symbolic import require
from symtrop.terms.term import SCALAR, Shape, Term


def propose(goal: Goal) -> list[str]:
    """The text of a witness for each unknown that the goal claims to exist."""
    texts: list[str] = []

    def witness(unknown: Term, statement: Term, parameters: Mapping[str, Shape]) -> Term:
        assert goal.scope is not None
        others = {x for x in statement.subterms() if x.operator == "unknown"} - {unknown}
        require(not others, "several unknowns at once")
        system = _System(unknown)
        for part in _conjuncts(statement):
            for low, high in inequalities(part):
                for summand in _summands(low):
                    system.read(_factors(summand), _factors(high))
        texts.append(system.solution())
        return Checker(goal.scope).value(read_term(texts[-1]), parameters)

    if goal.has_unknowns:
        Strengthening(goal, witness)
    return texts


def _conjuncts(statement: Term) -> Iterator[Term]:
    if statement.meant.operator == "and":
        for part in statement.meant.children:
            yield from _conjuncts(part)
    else:
        yield statement.meant


def _has_unknown(term: Term) -> bool:
    return any(part.operator == "unknown" for part in term.subterms())


def _summands(term: Term) -> list[Term]:
    if term.meant.operator == "sum" and _has_unknown(term):
        return [summand for child in term.meant.children for summand in _summands(child)]
    return [term]


def _factors(term: Term) -> list[Term]:
    meant = term.meant
    if meant.operator == "product" and "/" not in meant.datum and _has_unknown(term):
        return [factor for child in meant.children for factor in _factors(child)]
    return [term]


@dataclass
class _System:
    unknown: Term
    matrices: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)

    def _is_unknown(self, term: Term) -> bool:
        return term.meant == self.unknown

    def _is_conjugate(self, term: Term) -> bool:
        meant = term.meant
        return meant.operator == "conjugate" and self._is_unknown(meant.children[0])

    def read(self, low: list[Term], high: list[Term]) -> None:
        """Take in an inequality between two products, if it has one of the usual forms."""
        ends_in_unknown = self._is_unknown(low[-1])
        low = low[:-1] if ends_in_unknown else low
        is_bound_on_unknown = False
        if self._is_unknown(high[-1]):
            is_bound_on_unknown, high = True, high[:-1]
        elif conjugates := [factor for factor in low if self._is_conjugate(factor)]:
            is_bound_on_unknown, low = True, [x for x in low if x is not conjugates[0]]
        if any(map(_has_unknown, low + high)):
            return
        inverses = [bracketed(x) + ("^-1" if x.shape == SCALAR else "^-") for x in high[::-1]]
        text = " ".join([*inverses, *map(bracketed, low)])
        if is_bound_on_unknown and not any(x.known_shape.is_wide for x in high):
            if ends_in_unknown and any(x.known_shape.is_wide for x in low):
                self.matrices.append(text)
            elif not ends_in_unknown:
                self.columns.append(text)
        elif ends_in_unknown and not is_bound_on_unknown:
            self.rows.append(text)

    def solution(self) -> str:
        star = f"({' + '.join(self.matrices)})^*" if self.matrices else ""
        if self.columns:
            return f"{star} ({' + '.join(self.columns)})"
        if self.rows:
            return f"(({' + '.join(self.rows)}) {star})^-"
        length = self.unknown.known_shape.rows
        return f"{star} ones({length})" if length != 1 else "one"
