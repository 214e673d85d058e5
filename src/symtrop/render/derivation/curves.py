"""Functions of one error, piece by piece, and the curve of a front with its corners."""

from collections.abc import Iterator

from symtrop.algebra.abbreviated import split
from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Function, Piece
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.optimise.front import Front
from symtrop.render import document as doc
from symtrop.render.derivation import signs
from symtrop.render.derivation.presenter import ENTRY_DIGITS, Presenter
from symtrop.render.numbers import digit_count, is_plain, leading_digits, rounded


def term_formula(presenter: Presenter, term: Expression, alone: bool = False) -> Node:
    """One piece of a function; a very long coefficient is cut short."""
    if digit_count(term) <= ENTRY_DIGITS or not term.is_polynomial or len(term.num) != 1:
        return term.layout(neat=alone)
    presenter.used_rounding = True
    ((key, value),) = term.num.items()
    power = Expression(presenter.field, {key: presenter.field.unit}).layout(neat=False)
    return tree.Product((leading_digits(Expression.of_constant(value, presenter.field)), power))


def function_formula(presenter: Presenter, function: Function) -> Node:
    if digit_count(function.formula) <= ENTRY_DIGITS:
        return split(function.formula)[0].layout()
    return tree.sum_of([term_formula(presenter, piece.formula) for piece in function.pieces])


def end_formula(presenter: Presenter, end: Expression) -> Node:
    if end.is_constant and not end.is_top and digit_count(end) > ENTRY_DIGITS:
        presenter.used_rounding = True
        return leading_digits(end)
    return end.layout()


def span(presenter: Presenter, variable: Node, piece: Piece, whole: bool = False) -> Node:
    """The range of a piece; ``whole`` also says that an open lower end is not the zero."""
    start, end = (end_formula(presenter, x) if x else None for x in (piece.start, piece.end))
    if start and end:
        return chain(start, "<=", variable, "<=", end)
    if end:
        is_open = whole and presenter.field.is_times and not presenter.field.is_min
        return (
            chain(tree.Extreme(), "<", variable, "<=", end)
            if is_open
            else chain(variable, "<=", end)
        )
    return chain(variable, ">=", start) if start else chain(variable, ">", tree.Extreme())


def pieces(presenter: Presenter, name: Node, function: Function, end: str = ".") -> doc.Cases:
    variable = Name(function.variable)
    rows = tuple(
        (term_formula(presenter, p.formula), span(presenter, variable, p, name == signs.BETA))
        for p in function.pieces
    )
    return doc.Cases(name if name == signs.BETA else signs.call(name, variable), rows, end)


def curve(presenter: Presenter, found: Front) -> Iterator[doc.Block]:
    """A front whose pieces are all active, and its corners."""
    assert found.curve is not None
    first, *others = found.curve.pieces
    if others:
        yield pieces(presenter, signs.BETA, found.curve)
    else:
        formula = doc.equation(signs.BETA, term_formula(presenter, first.formula, alone=True))
        yield doc.show(formula, span(presenter, signs.ALPHA, first, whole=True))
    corners = [[value for value in pair if value] for pair in found.corners or ()]
    values = [value for pair in corners for value in pair]
    if values:
        is_long = (
            all(x.is_constant for x in values) and max(map(digit_count, values)) > ENTRY_DIGITS
        )
        presenter.used_rounding |= is_long
        text = "Its corner {} is" if len(corners) == 1 else "Its corners {} are"
        yield presenter.say(text + ", to four digits," if is_long else text, signs.PAIR)
        yield doc.show(*(corner(pair, is_long) for pair in corners))


def corner(values: list[Expression], is_long: bool) -> Node:
    exact = tree.Row(tuple(value.layout() for value in values))
    if all(map(is_plain, values)) or not all(value.is_constant for value in values):
        return exact
    near = tree.Row(tuple(x.layout() if is_plain(x) else rounded(x) for x in values))
    return near if is_long else chain(exact, "~", near)
