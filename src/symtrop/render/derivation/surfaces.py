"""The sides of the feasible errors, and the corners and faces of a front of three or more."""

from collections.abc import Iterator, Sequence

from symtrop.algebra.expression import Expression
from symtrop.notation import tree
from symtrop.notation.tree import Node, chain
from symtrop.optimise.principles import LEXICOGRAPHIC_MAX_ORDERING
from symtrop.optimise.surface import Side, Surface
from symtrop.render import document as doc
from symtrop.render.derivation.presenter import Presenter, counted
from symtrop.render.numbers import digit_count, is_plain, leading_digits, rounded

_MOST_SIDES, _MOST_CORNERS, _MOST_FACES = 60, 40, 30
"""Longer lists are left to the JSON output."""
_SOLVED_CORNERS = 8
_CELL_DIGITS = 8


def inequalities(presenter: Presenter, sides: Sequence[Side]) -> Iterator[doc.Block]:
    """A display of ``sides``, and how many of them it leaves out."""
    items: list[Node] = []
    for side in sides[:_MOST_SIDES]:
        equation = presenter.value(side.product(), side.bound, final=not side.is_mixed)
        assert isinstance(equation, tree.Chain)
        if equation.signs[0] == "~":  # Only the decimal is shown.
            items.append(chain(side.product(), ">=", leading_digits(side.bound)))
        else:
            items.append(tree.Chain(equation.items, (">=", *equation.signs[1:])))
    left_out = len(sides) - len(items)
    yield doc.show(*items, end="," if left_out else ".")
    if left_out:
        yield presenter.say(f"and {left_out:,} more, which the JSON output has.")


def corners(presenter: Presenter, front: Surface, subject: str = "It") -> Iterator[doc.Block]:
    """The table of the corners, and the faces by the numbers in that table."""
    if not front.corners or front.faces is None:
        return
    count = counted(len(front.corners), "corner")
    if len(front.corners) > _MOST_CORNERS:
        faces = counted(len(front.faces), "maximal face")
        yield presenter.say(f"{subject} has {count} and {faces}, which the JSON output lists.")
        return
    values = [value for corner in front.corners for value in corner]
    is_long = any(x.is_constant and digit_count(x) > _CELL_DIGITS for x in values)
    presenter.used_rounding |= is_long
    yield presenter.say(f"{subject} has {count}" + (", to four digits:" if is_long else ":"))

    def cell(value: Expression) -> Node:
        if is_long and not is_plain(value):
            return rounded(value)
        return presenter.cell(value) if len(presenter.errors) <= 4 else presenter.formula(value)

    numbered = enumerate(front.corners, start=1)
    rows: list[list[doc.Inline]] = [[str(i), *map(cell, corner)] for i, corner in numbered]
    yield doc.table(["Corner", *presenter.errors], rows)
    if len(front.corners) > 1:
        yield _faces(presenter, front.faces, is_whole=front.kind != "open")


def _faces(presenter: Presenter, faces: Sequence[Sequence[int]], is_whole: bool) -> doc.Paragraph:
    opening = "It is the union of" if is_whole else "Its bounded part is the union of"
    if len(faces) == 1:
        opening = "It consists of" if is_whole else "Its bounded part consists of"
    text = f"{opening} {counted(len(faces), 'face')}"
    if len(faces) > _MOST_FACES:
        return presenter.say(f"{text}, which the JSON output lists.")
    sets = ["{" + ", ".join(str(i + 1) for i in face) + "}" for face in faces]
    mean = "weighted geometric means" if presenter.field.is_times else "weighted means"
    listed = "".join(doc.listed(sets))
    return doc.say(f"{text}, with the corners {listed}. A face holds the {mean} of its corners.")


def case(presenter: Presenter, front: Surface, opening: doc.Paragraph) -> Iterator[doc.Block]:
    """The front on one range of a symbol."""
    if front.kind == "point":
        yield presenter.say("{}, the front is the point", opening)
        yield doc.show(*presenter.point(front.minima))
    else:
        yield presenter.say("{}, the sides are", opening)
        yield from inequalities(presenter, front.sides or ())
        yield from corners(presenter, front, "The front")


def solutions_at_corners(presenter: Presenter) -> Iterator[doc.Block]:
    """A table with one solution for each of the first corners, or for one balanced point."""
    listed = presenter.result.corners or ()
    if not listed or len(listed) > _MOST_CORNERS:
        choice = presenter.result.choose(LEXICOGRAPHIC_MAX_ORDERING)
        yield presenter.say("As an example, lexicographic max-ordering picks the point")
        yield doc.show(*presenter.point(choice.errors))
        yield presenter.say("One solution there is:")
        vector = presenter.result.at(choice).representative
        noun = "rating" if presenter.is_rating else "value"
        yield presenter.ratings([noun], [list(map(presenter.cell, vector.entries))])
        return
    found = [presenter.result.at(corner) for corner in listed[:_SOLVED_CORNERS]]
    vectors = [solutions.representative for solutions in found]
    is_exact = all(is_plain(x) for vector in vectors for x in vector.entries)
    text = "One solution"
    if not any(x.is_top for solutions in found for x in solutions.upper.entries):
        text = presenter.either("The greatest solution", "The least solution")
    if len(found) == len(listed):
        text += " at each corner"
    else:
        text += f" at each of the first {counted(len(found), 'corner')}"
    yield presenter.say(text + (" is:" if is_exact else " is, to four digits:"))
    write = Expression.layout if is_exact else rounded
    header = [f"corner {i}" for i in range(1, len(found) + 1)]
    yield presenter.ratings(header, [list(map(write, vector.entries)) for vector in vectors])
