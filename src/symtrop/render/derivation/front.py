"""The steps for the Pareto front: which case of the theorem holds, why, and the front itself."""

from collections.abc import Iterator

from symtrop.algebra.abbreviated import split
from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Function
from symtrop.algebra.printing import tree
from symtrop.algebra.printing.tree import Name, Node, chain
from symtrop.pareto.cases import Case
from symtrop.pareto.front import Front
from symtrop.render import document as doc
from symtrop.render.charts import front_chart
from symtrop.render.derivation import functions
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.presenter import ENTRY_DIGITS, Presenter
from symtrop.render.numbers import digit_count, is_plain, rounded

_REACH = z.call(z.H, z.BETA_MIN)
_CORNER = tree.Row((z.ALPHA_MIN, z.BETA_MIN))
_EMPTY = (
    "A matrix is nilpotent, and no cycle ties its error to anything else. That error can always be "
    "made smaller, so no vector is optimal and the front is empty."
)


def least_error(at: Presenter) -> doc.Step:
    found = at.result.front
    blocks: tuple[doc.Block, ...] = (doc.say(_EMPTY),)
    if found.kind != "empty":
        least = at.value(z.ALPHA, found.alpha_min, *[z.ALPHA_MIN] * at.full, final=True)
        blocks = (
            doc.say("The optimal vectors ", z.x, " are those whose error ", z.error(z.A), " is"),
            doc.show(least),
        )
    return doc.Step("front", ("The least error",), blocks)


def front(at: Presenter) -> doc.Step:
    found = at.result.front
    blocks = [*_feasible_pairs(at)]
    if found.kind == "empty":
        blocks.append(doc.say(_EMPTY))
    elif at.problem.reduced.symbols:
        blocks += _with_symbols(at, found)
    else:
        blocks += _with_numbers(at, found)
    return doc.Step("front", ("The Pareto front",), tuple(blocks))


def _feasible_pairs(at: Presenter) -> Iterator[doc.Block]:
    if at.full:
        floor = tree.Sum((z.BETA_MIN, z.call(z.G, z.ALPHA)))
        yield doc.say(
            "Some feasible ", z.x, " has ", chain(z.error(z.A), "<=", z.ALPHA), " and ",
            chain(z.error(z.B), "<=", z.BETA), " exactly when ", chain(z.ALPHA, ">=", z.ALPHA_MIN),
            " and ", chain(z.BETA, ">=", floor), ". The front consists of the minimal such pairs.",
        )  # fmt: skip


def point(at: Presenter, alpha: Expression, beta: Expression | None) -> list[Node]:
    pairs = ((z.ALPHA, alpha), (z.BETA, beta))
    return [at.value(name, value, final=True) for name, value in pairs if value is not None]


def _open_ends(found: Front) -> list[doc.Inline]:
    nilpotent = [z.A] * found.alpha_min.is_zero + [z.B] * found.alpha_max.is_top
    one = len(nilpotent) == 1
    return [
        "The matrix " if one else "The matrices ", *doc.listed(nilpotent),
        f" {'is' if one else 'are'} nilpotent, so a least error is not attained.",
        " The front is the open curve",
    ]  # fmt: skip


def _with_numbers(at: Presenter, found: Front) -> Iterator[doc.Block]:
    assert found.corners is not None and found.beta_min is not None
    is_point, inverse = found.kind == "point", at.result.H
    if found.kind == "open":
        yield doc.say(*_open_ends(found))
    else:
        reach = inverse(found.beta_min) if inverse else None
        value: list[Node | str] = []
        if reach is not None and digit_count(reach) <= ENTRY_DIGITS:
            value = ["=", reach.layout()]
        test = chain(_REACH, *value, "<=" if is_point else ">", z.ALPHA_MIN)
        yield doc.say(
            "Since ", test, ", the front is the ", "single point" if is_point else "segment"
        )
    if is_point:
        yield doc.show(*point(at, *found.corners[0]))
    else:
        yield from curve(at, found)
        yield from corners(at, found)
    if at.style.latex and at.full and (chart := front_chart(found, at.findings.comparisons)):
        what = "a single point" if is_point else "the thick line"
        caption = ("The feasible pairs ", z.PAIR, f" are shaded, and the Pareto front is {what}.")
        yield doc.say(doc.Reference("fig:front", "The figure"), " shows the front.")
        yield doc.Figure(chart, caption, "fig:front")


def curve(at: Presenter, found: Front) -> Iterator[doc.Block]:
    """A front whose pieces are all active."""
    assert found.curve is not None
    if len(found.curve.pieces) > 1:
        yield functions.pieces(at, z.BETA, found.curve)
        return
    (piece,) = found.curve.pieces
    formula = doc.equation(z.BETA, functions.term_formula(at, piece.formula, alone=True))
    yield doc.show(formula, functions.span(at, z.ALPHA, piece))


def corners(at: Presenter, found: Front) -> Iterator[doc.Block]:
    items = []
    for corner in found.corners or ():
        values = [value for value in corner if value is not None]
        exact: Node = tree.Row(tuple(value.layout() for value in values))
        if all(x.is_constant for x in values) and not all(map(is_plain, values)):
            near = tree.Row(tuple(x.layout() if is_plain(x) else rounded(x) for x in values))
            is_long = max(map(digit_count, values)) > 3 * ENTRY_DIGITS
            at.used_rounding |= is_long
            exact = near if is_long else chain(exact, "~", near)
        items.append(exact)
    if items:
        yield doc.say(
            "Its corner " if len(items) == 1 else "Its corners ",
            z.PAIR,
            " is" if len(items) == 1 else " are",
        )
        yield doc.show(*items)


def _with_symbols(at: Presenter, found: Front) -> Iterator[doc.Block]:
    assert found.curve is not None
    at_corner = doc.equation(z.PAIR, _CORNER)
    test: list[doc.Inline] = [chain(_REACH, ">" if found.kind == "segment" else "<=", z.ALPHA_MIN)]
    if at.n == 2 and found.kind == "conditional":
        product = tree.Product((z.ALPHA_MIN, z.BETA_MIN))
        test += [", that is, if ", chain(z.trace(z.times(z.A, z.B)), "<=", product)]
    if found.kind == "point":
        yield doc.say(
            "Since ",
            *test,
            " for all admissible values of the symbols, the front is the single point",
        )
        yield doc.show(*point(at, found.alpha_min, found.beta_min))
        return
    if found.kind == "open":
        yield doc.say(*_open_ends(found))
    elif found.kind == "segment":
        yield doc.say(
            "Since ", *test, " for all admissible values of the symbols, the front is the segment"
        )
    else:
        yield doc.say(
            "If ",
            *test,
            ", the front is the single point ",
            at_corner,
            ". Otherwise it is the segment",
        )
    value, reach = z.call(z.G, z.ALPHA), _REACH
    if at.n == 2:
        trace = z.trace(z.times(z.A, z.B))
        value, reach = (tree.Product((z.inverse(x), trace)) for x in (z.ALPHA, z.BETA_MIN))
    low = (tree.Extreme(), "<") if found.alpha_min.is_zero else (z.ALPHA_MIN, "<=")
    high = () if found.alpha_max.is_top else ("<=", reach)
    yield doc.show(doc.equation(z.BETA, value), chain(low[0], low[1], z.ALPHA, *high))
    if not at.findings.cases:
        yield from _shorter_curve(at, found, found.curve)


def _shorter_curve(at: Presenter, found: Front, function: Function) -> Iterator[doc.Block]:
    head = z.call(z.CURVE, z.ALPHA)
    yield doc.say(
        "Along it, ",
        z.G,
        " agrees with the front's curve ",
        z.CURVE,
        ", which counts only elementary cycles and paths:",
    )
    parts = function.definitions if len(function.pieces) == 1 and at.n == 2 else {}

    def written(value: Expression) -> Node:
        def rename(name: Name) -> Node:
            return parts[name.name].layout() if name.name in parts else name

        return tree.renamed(split(value)[0].layout(), rename)

    if parts:
        yield doc.show(at.value(head, function.formula.simplify()))
    else:
        yield from at.with_definitions(
            [doc.equation(head, written(function.formula))], [function.formula]
        )
    if not found.alpha_max.is_top:
        yield doc.say(
            "In either case the front ends at"
            if found.kind == "conditional"
            else "The front ends at"
        )
        yield doc.show(doc.equation(z.ALPHA_MAX, written(found.alpha_max)))
    if at.full and 1 < len(function.pieces) <= functions.MOST_SYMBOLIC_PIECES:
        yield doc.say("Piece by piece, on intervals that may be empty,")
        yield functions.pieces(at, z.CURVE, function)


def cases(at: Presenter) -> doc.Step | None:
    if at.findings.symbol is None:
        return None
    name = Name(at.findings.symbol)
    blocks = [block for case in at.findings.cases for block in _case(at, name, case)]
    return doc.Step("cases", ("The front for each value of ", name), tuple(blocks))


def _case(at: Presenter, name: Name, case: Case) -> Iterator[doc.Block]:
    low, high = ("<=" if closed else "<" for closed in (case.includes_start, case.includes_end))
    opening: list[doc.Inline]
    if case.start is None and case.end is None:
        opening = ["For every ", name]
    elif case.start is None or case.end is None or case.start == case.end:
        end = case.end or case.start
        assert end is not None
        sign = "=" if case.start == case.end else high if case.end else low.replace("<", ">")
        near: list[Node | str] = [] if is_plain(end) else ["~", rounded(end)]
        opening = ["For ", chain(name, sign, end.layout(), *near)]
    else:
        opening = ["For ", chain(case.start.layout(), low, name, high, case.end.layout())]
        if not is_plain(case.end):
            opening += [", where ", chain(case.end.layout(), "~", rounded(case.end))]
    found = case.front
    if found.kind == "empty":
        yield doc.say(*opening, ", the front is empty.")
    elif found.kind == "point":
        yield doc.say(
            *opening, ", the front is the point" if found.beta_min else ", the least error is"
        )
        yield doc.show(*point(at, found.alpha_min, found.beta_min))
    else:
        yield doc.say(
            *opening, ", the front is the ", "open curve" if found.kind == "open" else "segment"
        )
        yield from curve(at, found)
        yield from corners(at, found)
