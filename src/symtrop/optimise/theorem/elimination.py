"""Solve the inequality of a graph, one unknown after another.

The regular x with Lx ⊕ g ≤ x and h⁻x ≤ 𝟙 exist when Tr L ≤ 𝟙 and h⁻L*g ≤ 𝟙. They are x = L*u with
g ≤ u ≤ (h⁻L*)⁻. Here g and h⁻ may hold the other unknowns, and then h⁻L*g gives edges among those.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from symtrop.optimise.theorem import writing
from symtrop.optimise.theorem.edges import ORIGIN, Graph
from symtrop.optimise.theorem.words import Letter, Word, bracketed, by_cost, multiplied, sum_term
from symtrop.optimise.theorem.writing import IDENTITY, ONE, marked, raised, relation, times
from symtrop.terms.term import Extent, Term


@dataclass(frozen=True)
class Stage:
    """The values of one unknown, given those of the stages before: ``star`` times a parameter.

    The parameter is at least ``lower``, and ``row`` times it is at most one. Where ``row`` surely
    has no zero, that is the bound ``upper``. Whatever is absent is None.
    """

    unknown: str
    size: Extent
    star: Term | None
    lower: Term | None
    row: Term | None
    upper: Term | None
    is_lower_regular: bool

    def bounds(self, parameter: Term) -> list[Term]:
        """The relations that ``parameter`` must satisfy."""
        if self.lower and self.upper:
            return [relation(self.lower, "<=", parameter, "<=", self.upper)]
        found = [relation(parameter, ">=", self.lower)] if self.lower else []
        if self.upper:
            found.append(relation(parameter, "<=", self.upper))
        elif self.row:
            found.append(writing.at_most_one(times(*writing.factors_of(self.row), parameter)))
        return found


def inequalities(graph: Graph, errors: Sequence[str]) -> Iterator[Term]:
    """One inequality for each node: the sum over the edges that leave it is at most the node."""
    for node in sorted(graph.sizes, key=lambda node: node == ORIGIN):
        summands = []
        for end in sorted(graph.sizes, key=lambda end: (end == ORIGIN, end != node)):
            words = graph.edges.get((node, end))
            if words and end == ORIGIN:
                summands.append(sum_term(words, errors))
            elif words:
                factors = writing.factors_of(bracketed(words, errors).term(errors))
                summands.append(times(*factors, writing.name(end)))
        if summands:
            yield relation(writing.total(summands), "<=", writing.name(node) if node else ONE)


def eliminate(
    graph: Graph, errors: Sequence[str], abbreviate: Callable[[Term], Term] = lambda term: term
) -> tuple[list[Stage], list[Term]]:
    """The stages in the order in which values are chosen, and the scalars that must be at most one.

    ``abbreviate`` may give a name to each star that depends on the errors.
    """
    graph, stages, conditions = graph.copy(), [], []
    while unknowns := [node for node in reversed(graph.sizes) if node != ORIGIN]:
        node = min(unknowns, key=lambda x: (graph.sizes[x] != 1, (x, x) in graph.edges))
        size = graph.sizes[node]
        loop, into, out = graph.remove(node)
        star, closure = Word(), None
        if loop:
            matrix = sum_term(loop, errors)
            conditions.append(writing.call("Tr", matrix))
            closure = _star(loop, size, errors)
            if any(x.operator == "name" and x.datum in errors for x in matrix.subterms()):
                closure = abbreviate(closure)
            star = Word.of(Letter(closure, size, size))
        lower = [w * _column(x, graph.sizes[x]) for x, words in out.items() for w in by_cost(words)]
        rows = [_row(x, graph.sizes[x]) * w for x, words in into.items() for w in by_cost(words)]
        row = bracketed(rows, errors) * star if rows else None
        stages.append(
            Stage(
                node,
                size,
                closure,
                sum_term(lower, errors) if lower else None,
                row.term(errors) if row else None,
                _upper(row, errors) if row and row.is_regular else None,
                any(word.is_regular for word in lower),
            )
        )
        for start, before in into.items():
            for end, after in out.items():
                sides = [[bracketed(words, errors)] for words in (before, after)]
                for word in multiplied(sides[0], [star], sides[1]):
                    graph.add(start, end, word)
    conditions += [word.term(errors) for word in graph.edges.get((ORIGIN, ORIGIN), ())]
    return stages[::-1], conditions


def _column(node: str, size: Extent) -> Word:
    return Word.of(Letter(writing.name(node), size)) if node else Word()


def _row(node: str, size: Extent) -> Word:
    if size == 1:
        return _column(node, size) ** Fraction(-1)
    return Word.of(Letter(marked("conjugate", writing.name(node)), 1, size))


def _star(loop: Sequence[Word], size: Extent, errors: Sequence[str]) -> Term:
    """A word of rank one is needed at most once in a path: (C ⊕ pq⁻)* = C* ⊕ C*pq⁻C*."""
    narrow = [word for word in loop if word.halves]
    others = [word for word in loop if not word.halves]
    if len(narrow) != 1 or any(word.cost for word in others):
        return writing.star(sum_term(loop, errors))
    rest = Word.of(Letter(writing.star(sum_term(others)), size, size)) if others else Word()
    return writing.total(word.term(errors, IDENTITY) for word in (rest, rest * narrow[0] * rest))


def _upper(row: Word, errors: Sequence[str]) -> Term:
    """The conjugate of a regular row, with its coefficient in front."""
    factors = [raised(writing.name(errors[k]), power) for k, power in row.cost]
    column = marked("conjugate", Word(row.letters).term()) if row.letters else ONE
    return (row.coefficient ** Fraction(-1)).term_with(factors, unit=column)
