"""The steps for the Pareto front: which case of the theorem holds, why, and the front itself."""

from collections.abc import Iterator

from symtrop.algebra.abbreviated import split
from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Function
from symtrop.notation import tree
from symtrop.notation.tree import Node, chain
from symtrop.optimise.front import Front
from symtrop.render import document as doc
from symtrop.render.derivation import curves, figures, functions, signs
from symtrop.render.derivation.presenter import ENTRY_DIGITS, PaperPresenter
from symtrop.render.numbers import digit_count

_REACH = signs.call(signs.H, signs.BETA_MIN)
_CORNER = tree.Row((signs.ALPHA_MIN, signs.BETA_MIN))
_TRACE = signs.trace(signs.times(signs.A, signs.B))


def least_error(presenter: PaperPresenter) -> doc.Step:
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


def front(presenter: PaperPresenter) -> doc.Step:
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


def _nilpotent(presenter: PaperPresenter, found: Front, then: str) -> doc.Paragraph:
    ends = zip((signs.A, signs.B), (found.alpha_min, found.beta_min), strict=True)
    names = [name for name, least in ends if least is not None and least.is_zero]
    subject = "The matrix {} is" if len(names) == 1 else "The matrices {} are"
    result = presenter.either("a least error is not attained", "a greatest error is not attained")
    return presenter.say(f"{subject} nilpotent, so {result}.{then}", names)


def _with_numbers(presenter: PaperPresenter, found: Front) -> Iterator[doc.Block]:
    assert found.corners is not None and found.beta_min is not None
    is_point = found.kind == "point"
    shape = "single point" if is_point else "segment"
    if found.kind == "open":
        yield _nilpotent(presenter, found, " The front is the open curve")
    elif presenter.optional.H is None:
        answer = "is" if is_point else "is not"
        yield presenter.say(
            f"The pair {{}} {answer} feasible, so the front is the {shape}", _CORNER
        )
    else:
        reach = presenter.optional.H(found.beta_min)
        value: list[Node | str] = []
        if digit_count(reach) <= ENTRY_DIGITS:
            value = ["=", reach.layout()]
        test = chain(_REACH, *value, "<=" if is_point else ">", signs.ALPHA_MIN)
        yield presenter.say(f"Since {{}}, the front is the {shape}", test)
    yield from (
        [doc.show(*presenter.point(found.corners[0]))]
        if is_point
        else curves.curve(presenter, found)
    )
    yield from figures.figure(presenter)


def _with_symbols(presenter: PaperPresenter, found: Front) -> Iterator[doc.Block]:
    assert found.curve is not None
    test = chain(_REACH, ">" if found.kind == "segment" else "<=", signs.ALPHA_MIN)
    always = "Since {} for all admissible values of the symbols, the front is the "
    if found.kind == "point":
        yield presenter.say(always + "single point", test)
        yield doc.show(*presenter.point([found.alpha_min, found.beta_min]))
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


def _shorter_curve(
    presenter: PaperPresenter, found: Front, function: Function
) -> Iterator[doc.Block]:
    name = presenter.greek("phi")
    head = signs.call(name, signs.ALPHA)
    parts = function.definitions if presenter.n == 2 else {}

    def written(value: Expression) -> Node:
        body = split(value)[0].layout()
        return tree.renamed(body, lambda x: parts[x.name].layout() if x.name in parts else x)

    paper = presenter.optional.G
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
        yield curves.pieces(presenter, name, function)
