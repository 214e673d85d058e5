"""The ranges of indices, which compare as ordinary numbers in every semifield."""

from collections.abc import Sequence

from symtrop.notation import tree
from symtrop.optimise.theorem.writing import name
from symtrop.render import document as doc
from symtrop.render.theorem.page import Page
from symtrop.terms.ordinary import as_extent, combination, linear
from symtrop.terms.term import NUMBER, Term

Range = tuple[str, Term, Term]


def ranges_in_words(page: Page, ranges: Sequence[Range], ending: str) -> doc.Paragraph:
    if simplex := _simplex(page, ranges):
        return page.say("for all whole numbers {} with {}" + ending, *simplex)
    chains = [
        _joined([page.arranger.ordinary(x) for x in (first, name(index), last)], r" \leq ", " ≤ ")
        for index, first, last in ranges
    ]
    return page.say("for all whole numbers {}" + ending, chains)


def with_one_sign(page: Page, condition: Term) -> tree.Node:
    """``condition``, with a sum over three indices or more under a single sign where it can be."""
    body, ranges = condition.children[0], []
    while body.operator == "big_sum":
        ranges.append((body.datum, body.children[0], body.children[1]))
        body = body.children[-1]
    simplex = _simplex(page, ranges)
    if simplex is None:
        return page.node(condition)
    lines = _joined(simplex, r" \\ ", "; ")
    below = tree.Literal(rf"\substack{{{lines.latex}}}", lines.text)
    return tree.chain(tree.BigSum(below, page.node(body)), "<=", page.node(condition.children[1]))


def _simplex(page: Page, ranges: Sequence[Range]) -> list[tree.Literal] | None:
    """``k_1, k_2, k_3 ≥ 0`` and ``k_1 + k_2 + k_3 ≤ n``, if that is what the ranges say."""
    if len(ranges) < 3:
        return None
    left = linear(ranges[0][2])
    for index, first, last in ranges:
        if as_extent(linear(first)) != 0 or linear(last) != left:
            return None
        left = combination((1, left), (-1, linear(Term("index", datum=index, shape=NUMBER))))
    names = [page.arranger.ordinary(name(index)) for index, _, _ in ranges]
    zero, most = (page.arranger.ordinary(term) for term in ranges[0][1:])
    return [
        _joined([_joined(names, ", ", ", "), zero], r" \geq ", " ≥ "),
        _joined([_joined(names, " + ", " + "), most], r" \leq ", " ≤ "),
    ]


def _joined(parts: Sequence[tree.Literal], latex: str, text: str) -> tree.Literal:
    return tree.Literal(latex.join(x.latex for x in parts), text.join(x.text for x in parts))
