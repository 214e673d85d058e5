"""The step for the solutions: without dependent columns, and as tables of ratings."""

from collections.abc import Iterator

from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Piece
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.optimise.solutions import Solutions
from symtrop.render import document as doc
from symtrop.render.derivation import curves, parameters, signs, surfaces
from symtrop.render.derivation.presenter import (
    ENTRY_DIGITS,
    LARGEST_MATRIX,
    READABLE_TERMS,
    Presenter,
    size,
)
from symtrop.render.numbers import digit_count, is_plain, rounded

_TABLE_COLUMNS = 5


def solutions(presenter: Presenter) -> doc.Step | None:
    findings = presenter.findings
    if (
        findings.chosen is None
        and presenter.result.front.kind == "surface"
        and not presenter.problem.symbols
    ):
        blocks = tuple(surfaces.solutions_at_corners(presenter))
    else:
        blocks = tuple(_solutions(presenter)) if findings.pieces else ()
    return doc.Step("solutions", ("The solutions",), blocks) if blocks else None


def _solutions(presenter: Presenter) -> Iterator[doc.Block]:
    pieces = presenter.findings.pieces
    first, at_a_point = pieces[0], pieces[0].alpha.symbols != {presenter.errors[0].name}
    place = presenter.say("At this point" if at_a_point else "On the front")
    if len(presenter.errors) == 1 and not presenter.is_rating:
        place = presenter.say("At the optimum")
    elif len(presenter.errors) == 1:
        place = presenter.say(presenter.either("At the least error", "At the greatest error"))
    if presenter.problem.symbols:
        if first.uniqueness or len(first.classes) < presenter.n:
            yield from _family(presenter, first, place)
    elif at_a_point:
        yield from _at_a_point(presenter, first, place)
    elif len(presenter.errors) == 2:
        entries = [entry for piece in pieces for entry in piece.generators.entries]
        is_short = sum(map(size, entries)) <= READABLE_TERMS
        for piece in pieces if is_short and max(map(digit_count, entries)) <= ENTRY_DIGITS else ():
            ends = (None if x.is_zero or x.is_top else x for x in (piece.start, piece.end))
            place = presenter.say(
                "For {}", curves.span(presenter, signs.ALPHA, Piece(piece.alpha, *ends), True)
            )
            if (
                presenter.full
                and len(pieces) > 1
                and presenter.n <= 4
                and len(piece.classes) < presenter.n
            ):
                yield presenter.say("{}, the star matrix reduces to", place)
                yield doc.show(presenter.matrix(presenter.star, piece.star))
                place = presenter.say("There")
            yield from _family(presenter, piece, place)
        yield from _at_the_corners(presenter)


def _columns(presenter: Presenter, found: Solutions, place: doc.Paragraph) -> doc.Paragraph:
    kept = doc.listed([str(group[0] + 1) for group in found.classes], "or")
    if len(found.classes) == presenter.n:
        return presenter.say("{}, no two columns of {} are proportional.", place, presenter.star)
    return presenter.say(
        "{}, each column of {} is a multiple of column {}.", place, presenter.star, doc.say(*kept)
    )


def _family(presenter: Presenter, found: Solutions, place: doc.Paragraph) -> Iterator[doc.Block]:
    count, letter = len(found.classes), presenter.letter("v", "w", "y")
    if found.uniqueness == "unique":
        yield presenter.say("{}, the bounds leave a unique solution:", place)
        yield doc.show(presenter.matrix(presenter.unknown, found.least))
        return
    if count == presenter.n > 1 and parameters.is_written_out(presenter):
        yield _columns(presenter, found, place)
        return
    free = chain(Name(letter if count == 1 else f"{letter}_i"), ">", tree.Extreme())
    limits = parameters.bounds(presenter, letter, found.v_lower, found.v_upper) or [free]
    sign, grid = presenter.grid(found.generators)
    if count == 1:
        reason = []
        if presenter.n > 1:
            reason.append(presenter.say(" all columns of {} are proportional, so", presenter.star))
        yield presenter.say("{},{} the solution is unique up to scale:", place, reason)
        yield doc.show(chain(presenter.unknown, sign, signs.times(grid, Name(letter))), *limits)
        return
    product = doc.equation(
        presenter.unknown, signs.times(presenter.bold("X", "Y"), Name(letter, bold=True))
    )
    yield from doc.joined(
        [_columns(presenter, found, place), presenter.say("The solutions are {} with", product)]
    )
    if count <= 2 and presenter.n <= 4:
        yield doc.show(chain(presenter.bold("X", "Y"), sign, grid), *limits)
    else:
        yield from (
            doc.show(chain(presenter.bold("X", "Y"), sign, grid), end=""),
            presenter.say("and"),
            doc.show(*limits),
        )


def _at_a_point(
    presenter: Presenter, found: Solutions, place: doc.Paragraph
) -> Iterator[doc.Block]:
    is_shown = presenter.n <= LARGEST_MATRIX and not found.star.symbols
    if is_shown:
        yield from _family(presenter, found, place)
    elif found.uniqueness:
        scale = " up to scale" if found.uniqueness == "scale" else ""
        yield presenter.say("{}, the solution is unique" + scale + ".", place)
    else:
        yield _columns(presenter, found, place)
    is_bounded = not any(x.is_zero or x.is_top for x in found.least.entries + found.upper.entries)
    if is_bounded and found.uniqueness != "unique":
        yield presenter.say(
            presenter.either(
                "The least and the greatest solution are:",
                "The greatest and the least solution are:",
            )
        )
        columns = {
            presenter.either("least", "greatest"): found.least,
            presenter.either("greatest", "least"): found.greatest,
        }
    else:
        is_clear = (
            is_shown and found.uniqueness and all(map(is_plain, found.representative.entries))
        )
        if is_clear and not presenter.labels:
            return
        noun = "rating" if presenter.is_rating else "value"
        yield presenter.say(
            f"The {noun}s are:" if found.uniqueness == "unique" else "One solution is:"
        )
        columns = {noun: found.representative}
    yield presenter.ratings(
        list(columns), [list(map(presenter.cell, x.entries)) for x in columns.values()]
    )


def _at_the_corners(presenter: Presenter) -> Iterator[doc.Block]:
    corners = [corner[0] for corner in presenter.result.corners or ()]
    if not corners or (presenter.n <= 2 and not presenter.labels):
        return
    shown, last = corners, _TABLE_COLUMNS - 1
    if len(corners) > _TABLE_COLUMNS:
        shown = [corners[i * (len(corners) - 1) // last] for i in range(_TABLE_COLUMNS)]
    found = [presenter.result.at(alpha) for alpha in shown]
    vectors = [solutions.representative for solutions in found]
    exact = all(is_plain(x) for vector in vectors for x in vector.entries)
    is_bounded = all(not x.is_top for solutions in found for x in solutions.upper.entries)
    yield presenter.say(
        (
            presenter.either("The greatest solution", "The least solution")
            if is_bounded
            else "One solution"
        )
        + (" at each corner" if shown is corners else f" at {len(shown)} of the corners")
        + (" is:" if exact else " is, to four digits:")
    )
    write = Expression.layout if exact else rounded
    yield presenter.ratings(
        list(map(_heading, shown)), [list(map(write, x.entries)) for x in vectors]
    )


def _heading(alpha: Expression) -> Node:
    if digit_count(alpha) < 3:
        return chain(signs.ALPHA, "=", alpha.layout())
    return chain(signs.ALPHA, "~", rounded(alpha))
