"""The steps for the star matrix with the bounds on its parameters, and for the solutions."""

from collections.abc import Iterator, Sequence

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.pieces import Piece
from symtrop.algebra.printing import tree
from symtrop.algebra.printing.tree import Name, Node, chain
from symtrop.pareto.cycles import scaled_sum
from symtrop.pareto.solutions import Solutions
from symtrop.render import document as doc
from symtrop.render.derivation import functions
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.front import point
from symtrop.render.derivation.presenter import ENTRY_DIGITS, Presenter, size
from symtrop.render.numbers import digit_count, is_plain, rounded

_UPPER = z.conjugate(z.times(z.conjugate(z.h), z.S))
_TABLE_COLUMNS = 5
_LARGEST_MATRIX = 12
_PIECE_TERMS = 150


def star(at: Presenter) -> doc.Step | None:
    if at.result.front.kind == "empty":
        return None
    return doc.Step("star", ("The star matrix",), tuple(_star(at, at.findings.solutions)))


def _scaled(at: Presenter) -> Node:
    parts = [
        z.times(z.inverse(z.ALPHA), z.A),
        *[z.times(z.inverse(z.BETA), z.B)] * bool(at.problem.B),
    ]
    return z.plus(*parts, *[z.C] * bool(at.problem.C))


def _star(at: Presenter, found: Solutions | None) -> Iterator[doc.Block]:
    bounds = z.between(at.problem, z.g, z.u, _UPPER)
    where = (
        ("At a point ", z.PAIR, " of the front, the solutions")
        if at.problem.B
        else ("The solutions",)
    )
    yield doc.say(
        *where,
        " are the vectors ",
        doc.equation(z.x, z.times(z.S, z.u)),
        " with a regular ",
        z.u,
        ", where",
    )
    yield doc.show(doc.equation(z.S, z.star(_scaled(at))), *bounds)
    if found is None:
        return
    if at.findings.chosen and at.findings.compromise:
        yield doc.say("We take the weighted choice for ", z.PAIR, ".")
    elif at.findings.chosen and at.result.front.kind != "point":
        is_known = found.alpha.is_constant and found.beta and found.beta.is_constant
        yield doc.say(
            "We take the point" if is_known else "Where it lies on the front, we take the point"
        )
        yield doc.show(*point(at, found.alpha, found.beta))
    if found.region is None and _is_generic(at):
        yield from _generic_star(at)
    elif at.n <= _LARGEST_MATRIX and (at.full or at.problem.symbols) and len(_pieces(at)) == 1:
        yield from _explicit_star(at, found)


def _is_generic(at: Presenter) -> bool:
    return at.problem.C is None and all(at.structures[k] for k in "AB" if k in at.structures)


def _generic_star(at: Presenter) -> Iterator[doc.Block]:
    stem = at.problem.fresh("w")
    pairs = zip((z.ALPHA, z.BETA), (at.structures.get(name) for name in "AB"), strict=True)
    entry = tree.sum_of([tree.Product((z.inverse(x), Name(f"{s[0]}_ij"))) for x, s in pairs if s])
    yield doc.say(
        "Write ", doc.equation(Name(f"{stem}_ij"), entry), ". No cycle weighs more than ", at.one,
        " here, so an entry of ", z.S, " is a sum over elementary paths. The diagonal entries are ",
        at.one, ", and for ", z.literal("i != j"), ",",
    )  # fmt: skip
    paths = Matrix.generic(stem, at.n, semifield=at.field).star()[0, 1]
    yield doc.show(doc.equation(Name("S_ij"), at.formula(paths, fixed=2)), end=",")
    yield doc.say("where the listed indices also differ from ", Name("i"), " and ", Name("j"), ".")
    if at.problem.has_upper:
        term = tree.Product((z.inverse(Name("h_i")), Name("S_ij")))
        total = tree.BigSum(z.literal("i=1"), term, z.literal(str(at.n)))
        yield doc.say("Entry by entry, the parameters range over")
        yield doc.show(*z.between(at.problem, Name("g_j"), Name("u_j"), z.inverse(total)))


def _explicit_star(at: Presenter, found: Solutions) -> Iterator[doc.Block]:
    if at.full and not at.problem.symbols and found.alpha.is_constant and at.n <= 5:
        scaled = scaled_sum(at.problem, found.alpha, found.beta or found.alpha)
        yield doc.say("Here")
        yield doc.show(at.matrix(_scaled(at), scaled), at.matrix(z.S, found.star))
    else:
        if at.full:
            place = "Along the front" if at.problem.symbols or found.start != found.end else "Here"
            yield doc.say(
                f"{place} no cycle weighs more than ", at.one, ", and the star reduces to"
            )
        yield from at.with_definitions([at.matrix(z.S, found.star)], found.star.entries)
    if at.problem.has_upper and sum(map(size, found.upper.entries)) <= _PIECE_TERMS:
        if at.full:
            yield doc.say("The parameters range over")
        yield doc.show(*_bounds(at, "u", found.lower, found.upper))


def _bounds(at: Presenter, letter: str, lower: Matrix, upper: Matrix) -> list[Node]:
    """One inequality for each parameter that has a bound."""
    items: list[Node] = []
    for i, (low, high) in enumerate(lower.paired(upper, "bound"), start=1):
        name = Name(letter if len(lower.entries) == 1 else f"{letter}_{i}")
        first, last = (functions.end_formula(at, x) for x in (low, high))
        if first == last:
            items.append(chain(name, "=", first))
        elif not high.is_top:
            items.append(
                chain(name, "<=", last) if low.is_zero else chain(first, "<=", name, "<=", last)
            )
        elif not low.is_zero:
            items.append(chain(name, ">=", first))
    return items


def _pieces(at: Presenter) -> Sequence[Solutions]:
    return [at.findings.chosen] if at.findings.chosen else at.result.solution_pieces


def solutions(at: Presenter) -> doc.Step | None:
    pieces, blocks = _pieces(at), list[doc.Block]()
    if len(pieces) == 1 and pieces[0].alpha.is_constant and not at.problem.symbols:
        blocks += _at_a_point(at, pieces[0])
    elif at.problem.symbols:
        if pieces and (pieces[0].uniqueness or len(pieces[0].classes) < at.n):
            blocks += _family(
                at, pieces[0], ["On the front"] if at.problem.B else ["At the least error"]
            )
    elif pieces:
        entries = [x for piece in pieces for x in piece.generators.entries]
        if (
            sum(map(size, entries)) <= _PIECE_TERMS
            and max(map(digit_count, entries)) <= ENTRY_DIGITS
        ):
            for piece in pieces:
                ends = (None if x.is_zero or x.is_top else x for x in (piece.start, piece.end))
                span = functions.span(at, z.ALPHA, Piece(piece.alpha, *ends))
                blocks += _family(at, piece, ["For ", span], with_star=at.full and len(pieces) > 1)
        blocks += _at_the_corners(at)
    return doc.Step("solutions", ("The solutions",), tuple(blocks)) if blocks else None


def _family(
    at: Presenter, found: Solutions, place: list[doc.Inline], with_star: bool = False
) -> Iterator[doc.Block]:
    count = len(found.classes)
    if with_star and at.n <= 4:
        yield doc.say(*place, ", the star matrix reduces to")
        yield doc.show(at.matrix(z.S, found.star))
        place = ["There"]
    if found.uniqueness == "unique":
        yield doc.say(*place, ", the bounds leave a unique solution:")
        yield doc.show(at.matrix(z.x, found.least))
        return
    sign, grid = at.grid(found.generators)
    if count == 1:
        yield doc.say(
            *place,
            ", all columns of ",
            z.S,
            " are proportional, so the solution is unique up to scale:",
        )
        items = [chain(z.x, sign, z.times(grid, Name("v")))]
    else:
        kept = [str(group[0] + 1) for group in found.classes]
        reason = [", each column of ", z.S, " is a multiple of column ", *doc.listed(kept, "or")]
        yield doc.say(
            *place,
            *(reason if count < at.n else [", no two columns of ", z.S, " are proportional"]),
            ". The solutions are",
        )
        items = [doc.equation(z.x, z.times(z.X, z.v)), chain(z.X, sign, grid)]
    limits = _bounds(at, "v", found.v_lower, found.v_upper)
    yield doc.show(
        *items, *(limits or [chain(Name("v" if count == 1 else "v_i"), ">", tree.Extreme())])
    )


def _at_a_point(at: Presenter, found: Solutions) -> Iterator[doc.Block]:
    place: list[doc.Inline] = ["At this point" if at.problem.B else "At the least error"]
    short = at.n <= _LARGEST_MATRIX and not found.star.symbols
    if short:
        yield from _family(at, found, place)
    elif found.uniqueness:
        yield doc.say(
            *place,
            ", the solution is unique",
            " up to scale." if found.uniqueness == "scale" else ".",
        )
    else:
        yield doc.say(
            *place, f", the solutions are generated by {len(found.classes)} columns of ", z.S, "."
        )
    columns = {"rating": found.representative}
    is_bounded = not any(x.is_zero or x.is_top for x in found.least.entries + found.upper.entries)
    if is_bounded and found.uniqueness != "unique":
        columns = {"least": found.least, "greatest": found.greatest}
    elif (
        short
        and not at.labels
        and found.uniqueness
        and all(map(is_plain, found.representative.entries))
    ):
        return
    if found.uniqueness == "unique":
        yield doc.say("The ratings are:")
    else:
        yield doc.say(
            "The least and the greatest solution are:"
            if len(columns) > 1
            else "One of the solutions is:"
        )
    yield at.ratings(list(columns), [list(map(at.cell, x.entries)) for x in columns.values()])


def _at_the_corners(at: Presenter) -> Iterator[doc.Block]:
    corners = [alpha for alpha, _ in at.result.front.corners or ()]
    if not corners or (at.n <= 2 and not at.labels):
        return
    shown = corners
    if len(corners) > _TABLE_COLUMNS:
        shown = [
            corners[i * (len(corners) - 1) // (_TABLE_COLUMNS - 1)] for i in range(_TABLE_COLUMNS)
        ]
    found = [at.result.at(alpha) for alpha in shown]
    vectors = [solutions.representative for solutions in found]
    exact = all(is_plain(x) for vector in vectors for x in vector.entries)
    greatest = all(not x.is_top for solutions in found for x in solutions.upper.entries)
    yield doc.say(
        "The greatest solution" if greatest else "One solution",
        " at each corner" if shown is corners else f" at {len(shown)} of the corners",
        " is:" if exact else " is, to four digits:",
    )
    write = Expression.layout if exact else rounded
    yield at.ratings(list(map(_heading, shown)), [list(map(write, x.entries)) for x in vectors])


def _heading(alpha: Expression) -> Node:
    return (
        chain(z.ALPHA, "=", alpha.layout())
        if digit_count(alpha) < 6
        else chain(z.ALPHA, "~", rounded(alpha))
    )
