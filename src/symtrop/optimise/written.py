"""A stated problem as it was written: the terms to show, their data, and its familiar forms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.errors import InputError
from symtrop.evaluation.session import Session
from symtrop.optimise.problem import Problem
from symtrop.optimise.stated import StatedProblem
from symtrop.terms.program import Define
from symtrop.terms.spelling import spell
from symtrop.terms.term import Kind, Term, whole

_LETTERS = ("A", "B", "g", "h", "C")


class Written:
    """The ``objectives`` and ``constraints``, whose names are all unknowns or ``parts``.

    ``matrices`` has the M of each objective if all are ``x^- M x``, and ``criteria`` their names.
    """

    def __init__(
        self,
        session: Session,
        variables: Sequence[Term],
        objectives: Sequence[Term],
        constraints: Sequence[Term],
    ) -> None:
        self._session, self._variables = session, variables
        self.objectives = tuple(map(self._unfolded, objectives))
        self.constraints = tuple(map(self._unfolded, constraints))
        named = {spell(x): x for t in (*self.objectives, *self.constraints) for x in self._data(t)}
        order = sorted(named, key=list(session.scope.names).index)
        self.parts = {name: self._value(named[name]) for name in order}
        self._middles = [term for term in map(self._middle, self.objectives) if term]
        if len(self._middles) < len(objectives):
            self._middles = []
        self.matrices = tuple(map(self._value, self._middles))
        self.criteria = tuple(spell(x) if spell(x) in named else None for x in self._middles)

    def as_published(self, problem: StatedProblem) -> Problem | None:
        """The same problem in the paper's form, if it is written in that form.

        The paper's output has its own letters, so none of them may stand for something else here.
        """
        if not 1 <= len(self._middles) <= 2 or spell(self._variables[0]) != "x":
            return None
        terms = dict(zip("AB", self._middles, strict=False))
        for low, high in (link for term in self.constraints for link in _links(term)):
            role = self._role(low, high)
            if role is None or role[0] in terms:
                return None
            terms[role[0]] = role[1]
        names = {letter: spell(term) for letter, term in terms.items()}
        if any(name in _LETTERS and name != letter for letter, name in names.items()):
            return None
        renamed = [
            f"{x} is {name}" for x, name in names.items() if name in self.parts and name != x
        ]
        notes = [f"In the letters of the paper, {', '.join(renamed)}."] if renamed else []
        try:
            return Problem(
                *(self._value(terms[x]) if x in terms else None for x in _LETTERS),
                assume=problem.assume,
                criteria=() if set(self.criteria) <= {"A", "B", None} else self.criteria,
                notes=[*problem.notes, *notes],
            )
        except InputError:  # The paper's form is narrower: it has no symbol s, for one.
            return None

    def _role(self, low: Term | None, high: Term) -> tuple[str, Term] | None:
        """The paper's letter and its value, if ``low <= high`` is one of its constraints."""
        x = self._variables[0]
        if low is None:
            return None
        if high == x and self._is_data(low):
            return "g", low
        if low == x and self._is_data(high):
            return "h", high
        if high == x and low.operator == "product" and low.datum == ("*",):
            matrix, vector = (factor.bare for factor in low.children)
            if vector == x and self._is_data(matrix):
                return "C", matrix
        return None

    def _middle(self, objective: Term) -> Term | None:
        """The M of ``x^- M x``, where x is the only unknown."""
        product, x = objective.bare, self._variables[0]
        if len(self._variables) > 1 or product.operator != "product" or product.datum != ("*", "*"):
            return None
        first, middle, last = (factor.bare for factor in product.children)
        is_form = first.operator == "conjugate" and first.children[0].bare == x == last
        if is_form and self._is_data(middle):
            n = len(self._value(x).entries)
            return middle if self._value(middle).shape == (n, n) else None
        return None

    def _has_unknown(self, term: Term) -> bool:
        return any(part in self._variables for part in term.subterms() if part.operator == "symbol")

    def _is_data(self, term: Term) -> bool:
        return term.known_shape.kind is Kind.MATRIX and not self._has_unknown(term)

    def _is_definition(self, term: Term) -> bool:
        """An entry such as ``a_12`` is a defined name too, but it has no ``Define``."""
        names = self._session.scope.names
        return term.operator == "defined" and isinstance(names.get(term.datum), Define)

    def _unfolded(self, term: Term) -> Term:
        """``term`` with sizes, calls and names of anything but data written out."""
        if term.operator == "size":
            return replace(whole(self._session.scope.sizes[term.datum]), shape=term.shape)
        if self._is_definition(term) and self._is_data(term):
            return term
        if self._is_definition(term) or term.operator in ("applied", "argument"):
            inner = self._unfolded(term.children[-1])
            if inner.operator in ("sum", "product", "power", "negative"):
                return replace(term, operator="group", children=(inner,), datum=None)
            return inner
        return term.map_children(self._unfolded)

    def _data(self, term: Term) -> Iterator[Term]:
        """The names of data in an unfolded term."""
        if self._is_definition(term) or (term.operator == "symbol" and self._is_data(term)):
            yield term
        else:
            for child in term.children:
                yield from self._data(child)

    def _value(self, term: Term) -> Matrix:
        grid = self._session.interpreter.evaluate(term)[0]
        return Matrix.of_rows(grid).map(Expression.simplify)


def _links(constraint: Term) -> Iterator[tuple[Term | None, Term]]:
    """The smaller and the larger side of each inequality; None stands for any other relation."""
    term = constraint.bare
    if term.operator == "and":
        for child in term.children:
            yield from _links(child)
    elif term.operator == "relation":
        for (left, right), sign in zip(pairwise(term.children), term.datum, strict=True):
            low, high = (right.bare, left.bare) if sign == ">=" else (left.bare, right.bare)
            yield low if sign in ("<=", ">=") else None, high
    else:
        yield None, term
