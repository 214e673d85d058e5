"""The steps that turn a stated problem into one inequality, and check its constraints."""

from collections.abc import Iterator
from typing import NamedTuple

from symtrop.algebra.matrix import Matrix
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.render import document as doc
from symtrop.render.derivation import setting, signs
from symtrop.render.derivation.presenter import (
    LARGEST_MATRIX,
    READABLE_TERMS,
    StatedPresenter,
    size,
)


class Letters(NamedTuple):
    """The parts of ``x^- W x + x^- p + q^- x + r``, in letters that the problem leaves free."""

    square: Name
    column: Name
    row: Name
    constant: Name
    parameter: Name


def letters_of(presenter: StatedPresenter) -> Letters:
    """A vector of the problem that is the whole of a bound keeps its own name."""
    problem = presenter.problem
    box, column, row = problem.graph.constraints, None, None
    for name, part in problem.parts.items():
        if presenter.n > 1 and not problem.graph.has_priced_border:
            if part == box.column:
                column = Name(name, bold=True)
            if part.conjugate() == box.row and not any(x.is_zero for x in part.entries):
                row = Name(name, bold=True)
    return Letters(
        presenter.bold("W", "V"),
        column or presenter.bold("p", "b", "f", "phi"),
        row or presenter.bold("q", "c", "l", "psi"),
        Name(presenter.letter("r", "s", "rho")),
        presenter.bold("u", "eta"),
    )


def graph(presenter: StatedPresenter) -> doc.Step:
    return doc.Step("graph", ("The problem as one inequality",), tuple(_graph(presenter)))


def _graph(presenter: StatedPresenter) -> Iterator[doc.Block]:
    problem, letters, x = presenter.problem, letters_of(presenter), presenter.unknown
    scaled, row = problem.graph.scaled(problem.graph.errors), signs.conjugate(x)
    summands: list[Node] = []
    values: list[Node | None] = []
    if presenter.has_ratios:
        summands.append(signs.times(row, letters.square, x))
        values.append(_square(presenter, letters.square, scaled.inner))
    if problem.has_lower:
        summands.append(signs.times(row, letters.column))
        if letters.column.name not in problem.parts:
            values.append(_if_readable(presenter, letters.column, scaled.column))
    if problem.has_upper:
        summands.append(signs.times(signs.conjugate(letters.row), x))
        if letters.row.name not in problem.parts:
            values.append(_if_readable(presenter, signs.conjugate(letters.row), scaled.row))
    if not scaled.constant.is_zero and not _is_plain_rating(presenter):
        summands.append(letters.constant)
        values.append(presenter.value(letters.constant, scaled.constant))
    text = f"The objectives are {presenter.either('at most', 'at least')} the errors {{}}"
    if len(presenter.errors) == 1:
        text = f"The objective is {presenter.either('at most', 'at least')} the error {{}}"
    yield presenter.say(
        text + (", and the constraints hold," if problem.constraints else "") + " exactly when",
        presenter.errors,
    )
    yield doc.show(chain(tree.sum_of(summands), "<=", presenter.one), end="," if values else ".")
    if None in values:
        yield presenter.say("where the coefficients are gathered from the terms of the problem.")
    elif values:
        yield from (presenter.say("where"), doc.show(*filter(None, values)))
    if presenter.full:
        yield _reading(presenter)


def _is_plain_rating(presenter: StatedPresenter) -> bool:
    """Is W just a sum of the problem's own matrices, each divided by its error?"""
    problem, box = presenter.problem, presenter.problem.graph.constraints
    return (
        bool(problem.matrices)
        and not box.square
        and box.constant.is_zero
        and all(_names(presenter))
    )


def _names(presenter: StatedPresenter) -> list[str | None]:
    """The name of each objective's matrix."""
    parts = presenter.problem.parts
    given = [name if name in parts else None for name in presenter.problem.criteria]
    if given and all(given):
        return given
    return [
        next((name for name, part in parts.items() if part is matrix), None)
        for matrix in presenter.problem.matrices
    ]


def _square(presenter: StatedPresenter, name: Name, value: Matrix) -> Node | None:
    if not _is_plain_rating(presenter):
        return _if_readable(presenter, name, value)
    pairs = zip(presenter.errors, _names(presenter), strict=True)
    summands = (signs.times(signs.inverse(x), Name(str(matrix), bold=True)) for x, matrix in pairs)
    return doc.equation(name, signs.plus(*summands))


def _if_readable(presenter: StatedPresenter, name: Node, value: Matrix) -> Node | None:
    if max(value.shape) > LARGEST_MATRIX or sum(map(size, value.entries)) > READABLE_TERMS:
        return None
    return presenter.matrix(name, value)


def _reading(presenter: StatedPresenter) -> doc.Paragraph:
    problem = presenter.problem
    nodes = "one node for each unknown"
    if problem.has_lower or problem.has_upper:
        nodes += ", and one more for the constant"
    return presenter.say(
        f"Read the coefficients as the edges of a graph, with {nodes}. An edge has a weight, and "
        "it costs the power of an error that it is divided by. The inequality has a regular "
        "solution exactly when "
        + presenter.either(
            "no elementary cycle weighs more than it costs.",
            "no elementary cycle weighs less than it costs.",
        )
    )


def conditions(presenter: StatedPresenter) -> doc.Step | None:
    problem = presenter.problem
    blocks: tuple[doc.Block, ...]
    if needs := [setting.inequality(bound, presenter) for bound in problem.conditions]:
        text = "A cycle of constraints costs nothing. So the constraints can be met exactly when"
        blocks = (
            presenter.say(text),
            doc.show(*needs[:READABLE_TERMS], end=","),
            presenter.say("which we take to hold."),
        )
        presenter.cut_short |= len(needs) > READABLE_TERMS
    elif problem.constraints and presenter.full:
        text = presenter.either(
            "A cycle of constraints costs nothing. None weighs more than {}, so they can be met.",
            "A cycle of constraints costs nothing. None weighs less than {}, so they can be met.",
        )
        blocks = (presenter.say(text, presenter.one),)
    else:
        return None
    return doc.Step("conditions", ("The constraints",), blocks)
