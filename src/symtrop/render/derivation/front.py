"""The steps for the Pareto front: which case of the theorem holds, why, and the front itself."""

from collections.abc import Iterator

from symtrop.algebra.abbreviated import split
from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Function
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.optimise.cases import Case
from symtrop.optimise.front import Front
from symtrop.render import document as doc
from symtrop.render.charts import front_chart
from symtrop.render.derivation import functions
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.presenter import ENTRY_DIGITS, Presenter
from symtrop.render.numbers import digit_count, is_plain, rounded

_REACH = z.call(z.H, z.BETA_MIN)
_CORNER = tree.Row((z.ALPHA_MIN, z.BETA_MIN))
_TRACE = z.trace(z.times(z.A, z.B))


def least_error(at: Presenter) -> doc.Step:
    found, error = at.result.front, z.error(z.A)
    blocks: tuple[doc.Block, ...]
    if found.kind == "empty":
        text = "The matrix {} is nilpotent, so {} can always be improved: no vector is optimal."
        blocks = (at.say(text, z.A, error),)
    else:
        least = at.value(z.ALPHA, found.alpha_min, z.ALPHA_MIN, final=True)
        text = "The optimal vectors {} are those whose error {} is"
        blocks = (at.say(text, z.x, error), doc.show(least))
    return doc.Step("front", (at.worded("The least error"),), blocks)


def front(at: Presenter) -> doc.Step:
    found, blocks = at.result.front, list[doc.Block]()
    if at.full:
        floor = tree.Sum((z.BETA_MIN, z.call(z.G, z.ALPHA)))
        errors = [chain(z.error(z.A), "<=", z.ALPHA), chain(z.error(z.B), "<=", z.BETA)]
        least = [chain(z.ALPHA, ">=", z.ALPHA_MIN), chain(z.BETA, ">=", floor)]
        text = (
            "Some feasible {} has {} exactly when {}. The front consists of the minimal such pairs."
        )
        blocks.append(at.say(text, z.x, errors, least))
    if found.kind == "empty":
        text = "{} that error can be improved at no cost to the other, and the front is empty."
        blocks.append(at.say(text, _nilpotent(at, found, " Here")))
    else:
        blocks += (_with_symbols if at.problem.reduced.symbols else _with_numbers)(at, found)
    return doc.Step("front", ("The Pareto front",), tuple(blocks))


def point(at: Presenter, alpha: Expression, beta: Expression | None) -> list[Node]:
    pairs = ((z.ALPHA, alpha), (z.BETA, beta))
    return [at.value(name, value, final=True) for name, value in pairs if value is not None]


def _nilpotent(at: Presenter, found: Front, then: str) -> doc.Paragraph:
    ends = zip((z.A, z.B), (found.alpha_min, found.beta_min), strict=True)
    names = [name for name, least in ends if least is not None and least.is_zero]
    subject = "The matrix {} is" if len(names) == 1 else "The matrices {} are"
    return at.say(f"{subject} nilpotent, so a least error is not attained.{then}", names)


def _with_numbers(at: Presenter, found: Front) -> Iterator[doc.Block]:
    assert found.corners is not None and found.beta_min is not None
    is_point = found.kind == "point"
    shape = "single point" if is_point else "segment"
    if found.kind == "open":
        yield _nilpotent(at, found, " The front is the open curve")
    elif at.result.H is None:
        answer = "is" if is_point else "is not"
        yield at.say(f"The pair {{}} {answer} feasible, so the front is the {shape}", _CORNER)
    else:
        reach = at.result.H(found.beta_min)
        value: list[Node | str] = ["=", reach.layout()]
        value *= digit_count(reach) <= ENTRY_DIGITS
        test = chain(_REACH, *value, "<=" if is_point else ">", z.ALPHA_MIN)
        yield at.say(f"Since {{}}, the front is the {shape}", test)
    yield from [doc.show(*point(at, *found.corners[0]))] if is_point else _curve(at, found)
    if at.style.latex and at.full and (chart := front_chart(found, at.findings.marks)):
        what = "a single point" if is_point else "the thick line"
        caption = ("The feasible pairs ", z.PAIR, f" are shaded, and the Pareto front is {what}.")
        yield at.say("{} shows the front.", doc.Reference("fig:front", "The figure"))
        yield doc.Figure(chart, caption, "fig:front")


def _curve(at: Presenter, found: Front) -> Iterator[doc.Block]:
    """A front whose pieces are all active, and its corners."""
    assert found.curve is not None
    first, *others = found.curve.pieces
    if others:
        yield functions.pieces(at, z.BETA, found.curve)
    else:
        formula = doc.equation(z.BETA, functions.term_formula(at, first.formula, alone=True))
        yield doc.show(formula, functions.span(at, z.ALPHA, first, whole=True))
    corners = [[value for value in pair if value] for pair in found.corners or ()]
    values = [value for pair in corners for value in pair]
    if values:
        is_long = (
            all(x.is_constant for x in values) and max(map(digit_count, values)) > ENTRY_DIGITS
        )
        at.used_rounding |= is_long
        text = "Its corner {} is" if len(corners) == 1 else "Its corners {} are"
        yield at.say(text + ", to four digits," * is_long, z.PAIR)
        yield doc.show(*(_corner(pair, is_long) for pair in corners))


def _corner(values: list[Expression], is_long: bool) -> Node:
    exact = tree.Row(tuple(value.layout() for value in values))
    if all(map(is_plain, values)) or not all(value.is_constant for value in values):
        return exact
    near = tree.Row(tuple(x.layout() if is_plain(x) else rounded(x) for x in values))
    return near if is_long else chain(exact, "~", near)


def _with_symbols(at: Presenter, found: Front) -> Iterator[doc.Block]:
    assert found.curve is not None
    test = chain(_REACH, ">" if found.kind == "segment" else "<=", z.ALPHA_MIN)
    always = "Since {} for all admissible values of the symbols, the front is the "
    if found.kind == "point":
        yield at.say(always + "single point", test)
        yield doc.show(*point(at, found.alpha_min, found.beta_min))
        return
    if found.kind == "open":
        yield _nilpotent(at, found, " The front is the open curve")
    elif found.kind == "segment":
        yield at.say(always + "segment", test)
    else:
        plainly = chain(_TRACE, "<=", tree.Product((z.ALPHA_MIN, z.BETA_MIN)))
        yield at.say(
            "If {}{}, the front is the single point {}. Otherwise it is the segment",
            *(test, [at.say(", that is, if {}", plainly)] * (at.n == 2)),
            doc.equation(z.PAIR, _CORNER),
        )
    value, reach = z.call(z.G, z.ALPHA), _REACH
    if at.n == 2:
        value, reach = (tree.Product((z.inverse(x), _TRACE)) for x in (z.ALPHA, z.BETA_MIN))
    low = (tree.Extreme(), "<") if found.alpha_min.is_zero else (z.ALPHA_MIN, "<=")
    high = () if found.alpha_max.is_top else ("<=", reach)
    yield doc.show(doc.equation(z.BETA, value), chain(low[0], low[1], z.ALPHA, *high))
    if not at.findings.cases:
        yield from _shorter_curve(at, found, found.curve)


def _shorter_curve(at: Presenter, found: Front, function: Function) -> Iterator[doc.Block]:
    name = at.greek("phi")
    head = z.call(name, z.ALPHA)
    parts = function.definitions if at.n == 2 else {}

    def written(value: Expression) -> Node:
        body = split(value)[0].layout()
        return tree.renamed(body, lambda x: parts[x.name].layout() if x.name in parts else x)

    paper = at.result.G
    if not (parts and paper and paper.formula.term_count == function.formula.term_count):
        text = "Along it, {} agrees with the front's curve {}, which counts only elementary cycles"
        yield at.say(text + " and paths:" if at.has_box else text + ":", z.G, name)
        if parts:
            yield doc.show(at.value(head, function.formula.simplify()))
        else:
            formula = doc.equation(head, written(function.formula))
            yield from at.with_definitions([formula], [function.formula])
    if not found.alpha_max.is_top:
        either = found.kind == "conditional"
        yield at.say("In either case the front ends at" if either else "The front ends at")
        yield doc.show(doc.equation(z.ALPHA_MAX, written(found.alpha_max)))
        at.define("alpha_max")
    if at.full and 1 < len(function.pieces) <= functions.MOST_SYMBOLIC_PIECES:
        yield at.say("Piece by piece, on intervals that may be empty,")
        yield functions.pieces(at, name, function)


def cases(at: Presenter) -> doc.Step | None:
    if at.findings.symbol is None:
        return None
    name, subject = Name(at.findings.symbol), "front" if at.problem.B else "least error"
    blocks = [block for case in at.findings.cases for block in _case(at, name, case)]
    return doc.Step(
        "cases", at.say(f"The {subject} for each value of {{}}", name).parts, tuple(blocks)
    )


def _range(at: Presenter, name: Name, case: Case) -> doc.Paragraph:
    low, high = ("<=" if closed else "<" for closed in (case.includes_start, case.includes_end))
    end = case.end or case.start
    if end is None:
        return at.say("For every {}", name)
    near: list[Node | str] = [] if is_plain(end) else ["~", rounded(end)]
    if case.start is None or case.end is None or case.start == case.end:
        sign = "=" if case.start == case.end else high if case.end else low.replace("<", ">")
        return at.say("For {}", chain(name, sign, end.layout(), *near))
    span = chain(case.start.layout(), low, name, high, end.layout())
    return at.say("For {}{}", span, [at.say(", where {}", chain(end.layout(), *near))] * bool(near))


def _case(at: Presenter, name: Name, case: Case) -> Iterator[doc.Block]:
    found, opening = case.front, _range(at, name, case)
    if found.kind == "empty":
        yield at.say("{}, no vector is optimal.", opening)
    elif found.kind == "point":
        subject = "the front is the point" if found.beta_min else "the least error is"
        yield at.say("{}, " + subject, opening)
        yield doc.show(*point(at, found.alpha_min, found.beta_min))
    else:
        shape = "open curve" if found.kind == "open" else "segment"
        yield at.say("{}, the front is the " + shape, opening)
        yield from _curve(at, found)
