"""Say what goes wrong at a counterexample, and show solutions, in the kernel's own values."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from symtrop.algebra.expression import Expression
from symtrop.evaluation.values import as_value
from symtrop.exact.semifield import Semifield
from symtrop.kernel import points, solutions
from symtrop.kernel.numbers import TOP, Number, Numbers
from symtrop.provers.points import from_kernel
from symtrop.provers.results import Answer, Counterexample, Failure
from symtrop.terms.goals import Goal
from symtrop.terms.logic import Connective, Logic, Need, Relation, Star
from symtrop.terms.meaning import size_of
from symtrop.terms.spelling import spell
from symtrop.terms.term import SCALAR, STATEMENT, Term, substitute, whole


class Describer:
    def __init__(self, goal: Goal) -> None:
        self._goal, self._semifield = goal, Semifield.of(goal.field.name)

    def solutions(self, found: Iterable[solutions.Solution]) -> tuple[Answer, ...]:
        shown = []
        for search, entries, cycle in found:
            if points.unmet_need(search.is_solved, Numbers(self._goal.field, {})):
                continue  # The statement has no meaning here, so nothing solves it.
            term, value, witness = _at(search.term, search.indices), None, None
            if entries:
                witness = {
                    name.rstrip("'"): as_value([[self._value(x)] for x in values])
                    for name, values in entries.items()
                }
                value = self._value(search.value) if term.operator == "minimum" else None
            route = tuple(name.replace("'", "") for name in cycle) if cycle else None
            solution = Answer(spell(term), value, witness, route, term)
            if (witness or route) and solution not in shown:
                shown.append(solution)
        return tuple(shown)

    def counterexample(self, evaluation: points.Evaluation) -> Counterexample:
        goal, (algebra, claim, symbols) = self._goal, evaluation
        holding: list[Term] = []
        failures: list[Failure] = []
        if need := points.unmet_need(claim, algebra):
            failures.append(self._unmet(need, algebra))
        else:
            for part in _deciding(claim):
                assert part.term is not None
                if failure := self._failure(part):
                    failures.append(failure)
                elif (term := _at(part.term, part.indices)) not in holding:
                    holding.append(term)
        values = {name: self._value(algebra.symbol(name)) for name in goal.entries()}
        values |= dict.fromkeys(goal.entries(goal.unused), Expression.one(self._semifield))
        objects = {
            name: as_value([[self._value(entry) for entry in row] for row in grid])
            for name, grid in symbols.items()
        }
        texts = tuple(map(spell, holding))
        return Counterexample(values, objects, texts, tuple(failures), tuple(holding))

    def _unmet(self, need: Need[Number], algebra: Numbers) -> Failure:
        if not isinstance(need, Star):
            return Failure(spell(need.term), "", (), None, None, term=need.term, fault=need.fault)
        sides = Term("Tr", (need.term,), shape=SCALAR), Term("one", shape=SCALAR)
        link = Term("relation", sides, ("<=",), STATEMENT)
        failure = self._failure(
            Relation(algebra.trace_sum(need.matrix), "<=", [[algebra.one]], link)
        )
        assert failure is not None
        return replace(failure, star=spell(need.term))

    def _failure(self, statement: Logic[Number]) -> Failure | None:
        assert statement.term is not None
        if points.is_true(statement):
            return None
        term = _at(statement.term, statement.indices)
        if isinstance(statement, Connective):
            return Failure(spell(term), "", (), None, None, term=term, fault="fails")
        i, j, left, right = next(points.failing_entries(statement))
        pairs = zip((i, j), size_of(statement.left), strict=True)
        entry = tuple(index for index, extent in pairs if extent > 1)
        sides = self._value(left), self._value(right)
        return Failure(spell(term), statement.sign, entry, *sides, term=term)

    def _value(self, number: Number) -> Expression:
        semifield = self._semifield
        if number is None:
            return Expression.zero(semifield)
        if number is TOP:
            return Expression.top(semifield)
        value, degree = from_kernel(number, self._goal.field)
        return Expression.of_constant(semifield.constant(value) ** Fraction(1, degree), semifield)


def _at(term: Term, indices: Mapping[str, int]) -> Term:
    """``term`` with numbers for its indices."""
    return substitute(term, {name: whole(k) for name, k in indices.items()}) if indices else term


def _deciding(statement: Logic[Number]) -> Iterator[Logic[Number]]:
    """The author's own relations whose truth or falsity settles that of ``statement``."""
    if isinstance(statement, Relation) or statement.term is not None:
        yield statement
        return
    settling = _settling_part(statement)
    for part in statement.parts if settling is None else [settling]:
        yield from _deciding(part)


def _settling_part(statement: Connective[Number]) -> Logic[Number] | None:
    """One part that settles the whole, such as a false part of ``and``."""
    for position, part in enumerate(statement.parts):
        if statement.word == "implies":
            settles_when = position == 1
        elif statement.word in ("iff", "not"):
            return None
        else:
            settles_when = statement.word == "or"
        if points.is_true(part) == settles_when:
            return part
    return None
