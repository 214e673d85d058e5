"""The step for the front on each range of one symbol."""

from collections.abc import Iterator

from symtrop.notation.tree import Name, Node, chain
from symtrop.optimise.cases import Case
from symtrop.optimise.surface import Surface
from symtrop.render import document as doc
from symtrop.render.derivation import curves, surfaces
from symtrop.render.derivation.presenter import Presenter
from symtrop.render.numbers import is_plain, rounded


def cases(presenter: Presenter) -> doc.Step | None:
    if presenter.findings.symbol is None:
        return None
    name, subject = (
        Name(presenter.findings.symbol),
        "front" if len(presenter.errors) > 1 else presenter.optimum,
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
    elif isinstance(found, Surface):
        yield from surfaces.case(presenter, found, opening)
    elif found.kind == "point":
        subject = "the front is the point" if found.beta_min else f"the {presenter.optimum} is"
        yield presenter.say("{}, " + subject, opening)
        yield doc.show(*presenter.point([found.alpha_min, found.beta_min]))
    else:
        shape = "open curve" if found.kind == "open" else "segment"
        yield presenter.say("{}, the front is the " + shape, opening)
        yield from curves.curve(presenter, found)
