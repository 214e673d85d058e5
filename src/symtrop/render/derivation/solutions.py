"""The step for the solutions: without dependent columns, and as tables of ratings."""

from collections.abc import Iterator

from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Piece
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.optimise.solutions import Solutions
from symtrop.render import document as doc
from symtrop.render.derivation import functions, star
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.presenter import (
    ENTRY_DIGITS,
    LARGEST_MATRIX,
    READABLE_TERMS,
    Presenter,
    size,
)
from symtrop.render.numbers import digit_count, is_plain, rounded

_TABLE_COLUMNS = 5


def solutions(at: Presenter) -> doc.Step | None:
    blocks = tuple(_solutions(at)) if at.findings.pieces else ()
    return doc.Step("solutions", ("The solutions",), blocks) if blocks else None


def _solutions(at: Presenter) -> Iterator[doc.Block]:
    pieces = at.findings.pieces
    first, at_a_point = pieces[0], pieces[0].alpha.symbols != {"alpha"}
    place = at.say("At this point" if at_a_point else "On the front")
    place = place if at.problem.B else at.say("At the least error")
    if at.problem.symbols:
        if first.uniqueness or len(first.classes) < at.n:
            yield from _family(at, first, place)
    elif at_a_point:
        yield from _at_a_point(at, first, place)
    else:
        entries = [entry for piece in pieces for entry in piece.generators.entries]
        is_short = sum(map(size, entries)) <= READABLE_TERMS
        for piece in pieces if is_short and max(map(digit_count, entries)) <= ENTRY_DIGITS else ():
            ends = (None if x.is_zero or x.is_top else x for x in (piece.start, piece.end))
            place = at.say("For {}", functions.span(at, z.ALPHA, Piece(piece.alpha, *ends), True))
            if at.full and len(pieces) > 1 and at.n <= 4 and len(piece.classes) < at.n:
                yield at.say("{}, the star matrix reduces to", place)
                yield doc.show(at.matrix(z.S, piece.star))
                place = at.say("There")
            yield from _family(at, piece, place)
        yield from _at_the_corners(at)


def _columns(at: Presenter, found: Solutions, place: doc.Paragraph) -> doc.Paragraph:
    kept = doc.listed([str(group[0] + 1) for group in found.classes], "or")
    if len(found.classes) == at.n:
        return at.say("{}, no two columns of {} are proportional.", place, z.S)
    return at.say("{}, each column of {} is a multiple of column {}.", place, z.S, doc.say(*kept))


def _family(at: Presenter, found: Solutions, place: doc.Paragraph) -> Iterator[doc.Block]:
    count, letter = len(found.classes), at.letter("v", "w", "y")
    if found.uniqueness == "unique":
        yield at.say("{}, the bounds leave a unique solution:", place)
        yield doc.show(at.matrix(z.x, found.least))
        return
    if count == at.n > 1 and star.is_written_out(at):
        yield _columns(at, found, place)
        return
    free = chain(Name(letter if count == 1 else f"{letter}_i"), ">", tree.Extreme())
    limits = star.bounds(at, letter, found.v_lower, found.v_upper) or [free]
    sign, grid = at.grid(found.generators)
    if count == 1:
        reason = [at.say(" all columns of {} are proportional, so", z.S)] * (at.n > 1)
        yield at.say("{},{} the solution is unique up to scale:", place, reason)
        yield doc.show(chain(z.x, sign, z.times(grid, Name(letter))), *limits)
        return
    product = doc.equation(z.x, z.times(z.X, Name(letter, bold=True)))
    yield from doc.joined(
        [_columns(at, found, place), at.say("The solutions are {} with", product)]
    )
    if count <= 2 and at.n <= 4:
        yield doc.show(chain(z.X, sign, grid), *limits)
    else:
        yield from (doc.show(chain(z.X, sign, grid), end=""), at.say("and"), doc.show(*limits))


def _at_a_point(at: Presenter, found: Solutions, place: doc.Paragraph) -> Iterator[doc.Block]:
    is_shown = at.n <= LARGEST_MATRIX and not found.star.symbols
    if is_shown:
        yield from _family(at, found, place)
    elif found.uniqueness:
        scale = " up to scale" * (found.uniqueness == "scale")
        yield at.say("{}, the solution is unique" + scale + ".", place)
    else:
        yield _columns(at, found, place)
    is_bounded = not any(x.is_zero or x.is_top for x in found.least.entries + found.upper.entries)
    if is_bounded and found.uniqueness != "unique":
        yield at.say("The least and the greatest solution are:")
        columns = {at.worded("least"): found.least, at.worded("greatest"): found.greatest}
    else:
        is_clear = (
            is_shown and found.uniqueness and all(map(is_plain, found.representative.entries))
        )
        if is_clear and not at.labels:
            return
        yield at.say("The ratings are:" if found.uniqueness == "unique" else "One solution is:")
        columns = {"rating": found.representative}
    yield at.ratings(list(columns), [list(map(at.cell, x.entries)) for x in columns.values()])


def _at_the_corners(at: Presenter) -> Iterator[doc.Block]:
    corners = [alpha for alpha, _ in at.result.front.corners or ()]
    if not corners or (at.n <= 2 and not at.labels):
        return
    shown, last = corners, _TABLE_COLUMNS - 1
    if len(corners) > _TABLE_COLUMNS:
        shown = [corners[i * (len(corners) - 1) // last] for i in range(_TABLE_COLUMNS)]
    found = [at.result.at(alpha) for alpha in shown]
    vectors = [solutions.representative for solutions in found]
    exact = all(is_plain(x) for vector in vectors for x in vector.entries)
    is_bounded = all(not x.is_top for solutions in found for x in solutions.upper.entries)
    yield at.say(
        ("The greatest solution" if is_bounded else "One solution")
        + (" at each corner" if shown is corners else f" at {len(shown)} of the corners")
        + (" is:" if exact else " is, to four digits:")
    )
    write = Expression.layout if exact else rounded
    yield at.ratings(list(map(_heading, shown)), [list(map(write, x.entries)) for x in vectors])


def _heading(alpha: Expression) -> Node:
    if digit_count(alpha) < 3:
        return chain(z.ALPHA, "=", alpha.layout())
    return chain(z.ALPHA, "~", rounded(alpha))
