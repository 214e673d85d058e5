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
from symtrop.render.derivation import functions, signs
from symtrop.render.derivation.presenter import ENTRY_DIGITS, Presenter
from symtrop.render.numbers import digit_count, is_plain, rounded

_REACH = signs.call(signs.H, signs.BETA_MIN)
_CORNER = tree.Row((signs.ALPHA_MIN, signs.BETA_MIN))
_TRACE = signs.trace(signs.times(signs.A, signs.B))


def least_error(presenter: Presenter) -> doc.Step:
    found, error = presenter.result.front, signs.error(signs.A)
    blocks: tuple[doc.Block, ...]
    if found.kind == "empty":
        text = "The matrix {} is nilpotent, so {} can always be improved: no vector is optimal."
        blocks = (presenter.say(text, signs.A, error),)
    else:
        least = presenter.value(signs.ALPHA, found.alpha_min, signs.ALPHA_MIN, final=True)
        text = "The optimal vectors {} are those whose error {} is"
        blocks = (presenter.say(text, signs.x, error), doc.show(least))
    return doc.Step("front", (presenter.either("The least error", "The greatest error"),), blocks)


def front(presenter: Presenter) -> doc.Step:
    found, blocks = presenter.result.front, list[doc.Block]()
    if presenter.full:
        floor = tree.Sum((signs.BETA_MIN, signs.call(signs.G, signs.ALPHA)))
        errors = [
            chain(signs.error(signs.A), "<=", signs.ALPHA),
            chain(signs.error(signs.B), "<=", signs.BETA),
        ]
        least = [chain(signs.ALPHA, ">=", signs.ALPHA_MIN), chain(signs.BETA, ">=", floor)]
        text = "Some feasible {} has {} exactly when {}. " + presenter.either(
            "The front consists of the minimal such pairs.",
            "The front consists of the maximal such pairs.",
        )
        blocks.append(presenter.say(text, signs.x, errors, least))
    if found.kind == "empty":
        text = "{} that error can be improved at no cost to the other, and the front is empty."
        blocks.append(presenter.say(text, _nilpotent(presenter, found, " Here")))
    else:
        blocks += (_with_symbols if presenter.problem.reduced.symbols else _with_numbers)(
            presenter, found
        )
    return doc.Step("front", ("The Pareto front",), tuple(blocks))


def point(presenter: Presenter, alpha: Expression, beta: Expression | None) -> list[Node]:
    pairs = ((signs.ALPHA, alpha), (signs.BETA, beta))
    return [presenter.value(name, value, final=True) for name, value in pairs if value is not None]


def _nilpotent(presenter: Presenter, found: Front, then: str) -> doc.Paragraph:
    ends = zip((signs.A, signs.B), (found.alpha_min, found.beta_min), strict=True)
    names = [name for name, least in ends if least is not None and least.is_zero]
    subject = "The matrix {} is" if len(names) == 1 else "The matrices {} are"
    result = presenter.either("a least error is not attained", "a greatest error is not attained")
    return presenter.say(f"{subject} nilpotent, so {result}.{then}", names)


def _with_numbers(presenter: Presenter, found: Front) -> Iterator[doc.Block]:
    assert found.corners is not None and found.beta_min is not None
    is_point = found.kind == "point"
    shape = "single point" if is_point else "segment"
    if found.kind == "open":
        yield _nilpotent(presenter, found, " The front is the open curve")
    elif presenter.result.H is None:
        answer = "is" if is_point else "is not"
        yield presenter.say(
            f"The pair {{}} {answer} feasible, so the front is the {shape}", _CORNER
        )
    else:
        reach = presenter.result.H(found.beta_min)
        value: list[Node | str] = []
        if digit_count(reach) <= ENTRY_DIGITS:
            value = ["=", reach.layout()]
        test = chain(_REACH, *value, "<=" if is_point else ">", signs.ALPHA_MIN)
        yield presenter.say(f"Since {{}}, the front is the {shape}", test)
    yield from (
        [doc.show(*point(presenter, *found.corners[0]))] if is_point else _curve(presenter, found)
    )
    if (
        presenter.style.latex
        and presenter.full
        and (chart := front_chart(found, presenter.findings.marks))
    ):
        what = "a single point" if is_point else "the thick line"
        caption = (
            "The feasible pairs ",
            signs.PAIR,
            f" are shaded, and the Pareto front is {what}.",
        )
        yield presenter.say("{} shows the front.", doc.Reference("fig:front", "The figure"))
        yield doc.Figure(chart, caption, "fig:front")


def _curve(presenter: Presenter, found: Front) -> Iterator[doc.Block]:
    """A front whose pieces are all active, and its corners."""
    assert found.curve is not None
    first, *others = found.curve.pieces
    if others:
        yield functions.pieces(presenter, signs.BETA, found.curve)
    else:
        formula = doc.equation(
            signs.BETA, functions.term_formula(presenter, first.formula, alone=True)
        )
        yield doc.show(formula, functions.span(presenter, signs.ALPHA, first, whole=True))
    corners = [[value for value in pair if value] for pair in found.corners or ()]
    values = [value for pair in corners for value in pair]
    if values:
        is_long = (
            all(x.is_constant for x in values) and max(map(digit_count, values)) > ENTRY_DIGITS
        )
        presenter.used_rounding |= is_long
        text = "Its corner {} is" if len(corners) == 1 else "Its corners {} are"
        yield presenter.say(text + ", to four digits," if is_long else text, signs.PAIR)
        yield doc.show(*(_corner(pair, is_long) for pair in corners))


def _corner(values: list[Expression], is_long: bool) -> Node:
    exact = tree.Row(tuple(value.layout() for value in values))
    if all(map(is_plain, values)) or not all(value.is_constant for value in values):
        return exact
    near = tree.Row(tuple(x.layout() if is_plain(x) else rounded(x) for x in values))
    return near if is_long else chain(exact, "~", near)


def _with_symbols(presenter: Presenter, found: Front) -> Iterator[doc.Block]:
    assert found.curve is not None
    test = chain(_REACH, ">" if found.kind == "segment" else "<=", signs.ALPHA_MIN)
    always = "Since {} for all admissible values of the symbols, the front is the "
    if found.kind == "point":
        yield presenter.say(always + "single point", test)
        yield doc.show(*point(presenter, found.alpha_min, found.beta_min))
        return
    if found.kind == "open":
        yield _nilpotent(presenter, found, " The front is the open curve")
    elif found.kind == "segment":
        yield presenter.say(always + "segment", test)
    else:
        plainly = chain(_TRACE, "<=", tree.Product((signs.ALPHA_MIN, signs.BETA_MIN)))
        yield presenter.say(
            "If {}{}, the front is the single point {}. Otherwise it is the segment",
            test,
            presenter.say(", that is, if {}", plainly) if presenter.n == 2 else "",
            doc.equation(signs.PAIR, _CORNER),
        )
    value, reach = signs.call(signs.G, signs.ALPHA), _REACH
    if presenter.n == 2:
        value, reach = (
            tree.Product((signs.inverse(x), _TRACE)) for x in (signs.ALPHA, signs.BETA_MIN)
        )
    low = (tree.Extreme(), "<") if found.alpha_min.is_zero else (signs.ALPHA_MIN, "<=")
    high = () if found.alpha_max.is_top else ("<=", reach)
    yield doc.show(doc.equation(signs.BETA, value), chain(low[0], low[1], signs.ALPHA, *high))
    if not presenter.findings.cases:
        yield from _shorter_curve(presenter, found, found.curve)


def _shorter_curve(presenter: Presenter, found: Front, function: Function) -> Iterator[doc.Block]:
    name = presenter.greek("phi")
    head = signs.call(name, signs.ALPHA)
    parts = function.definitions if presenter.n == 2 else {}

    def written(value: Expression) -> Node:
        body = split(value)[0].layout()
        return tree.renamed(body, lambda x: parts[x.name].layout() if x.name in parts else x)

    paper = presenter.result.G
    if not (parts and paper and paper.formula.term_count == function.formula.term_count):
        text = "Along it, {} agrees with the front's curve {}, which counts only elementary cycles"
        yield presenter.say(
            text + " and paths:" if presenter.has_box else text + ":", signs.G, name
        )
        if parts:
            yield doc.show(presenter.value(head, function.formula.simplify()))
        else:
            formula = doc.equation(head, written(function.formula))
            yield from presenter.with_definitions([formula], [function.formula])
    if not found.alpha_max.is_top:
        either = found.kind == "conditional"
        yield presenter.say("In either case the front ends at" if either else "The front ends at")
        yield doc.show(doc.equation(signs.ALPHA_MAX, written(found.alpha_max)))
        presenter.define("alpha_max")
    if presenter.full and 1 < len(function.pieces) <= functions.MOST_SYMBOLIC_PIECES:
        yield presenter.say("Piece by piece, on intervals that may be empty,")
        yield functions.pieces(presenter, name, function)


def cases(presenter: Presenter) -> doc.Step | None:
    if presenter.findings.symbol is None:
        return None
    name, subject = (
        Name(presenter.findings.symbol),
        "front" if presenter.problem.B else presenter.either("least error", "greatest error"),
    )
    blocks = [block for case in presenter.findings.cases for block in _case(presenter, name, case)]
    return doc.Step(
        "cases", presenter.say(f"The {subject} for each value of {{}}", name).parts, tuple(blocks)
    )


def _range(presenter: Presenter, name: Name, case: Case) -> doc.Paragraph:
    low, high = ("<=" if closed else "<" for closed in (case.includes_start, case.includes_end))
    end = case.end or case.start
    if end is None:
        return presenter.say("For every {}", name)
    near: list[Node | str] = [] if is_plain(end) else ["~", rounded(end)]
    if case.start is None or case.end is None or case.start == case.end:
        sign = "=" if case.start == case.end else high if case.end else low.replace("<", ">")
        return presenter.say("For {}", chain(name, sign, end.layout(), *near))
    span = chain(case.start.layout(), low, name, high, end.layout())
    if near:
        return presenter.say("For {}, where {}", span, chain(end.layout(), *near))
    return presenter.say("For {}", span)


def _case(presenter: Presenter, name: Name, case: Case) -> Iterator[doc.Block]:
    found, opening = case.front, _range(presenter, name, case)
    if found.kind == "empty":
        yield presenter.say("{}, no vector is optimal.", opening)
    elif found.kind == "point":
        subject = (
            "the front is the point"
            if found.beta_min
            else presenter.either("the least error is", "the greatest error is")
        )
        yield presenter.say("{}, " + subject, opening)
        yield doc.show(*point(presenter, found.alpha_min, found.beta_min))
    else:
        shape = "open curve" if found.kind == "open" else "segment"
        yield presenter.say("{}, the front is the " + shape, opening)
        yield from _curve(presenter, found)
