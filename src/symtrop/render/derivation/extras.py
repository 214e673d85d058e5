"""The steps for a weighted choice on the front, and for the comparison with other methods."""

from collections.abc import Callable

from symtrop.notation import tree
from symtrop.notation.tree import Name
from symtrop.optimise.comparison import Comparison
from symtrop.render import document as doc
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.front import point
from symtrop.render.derivation.presenter import Presenter
from symtrop.render.numbers import decimal

_ANSWERS = {True: "yes", False: "no", None: "too close"}


def compromise(at: Presenter) -> doc.Step | None:
    found = at.findings.compromise
    if found is None:
        return None
    names = [Name(f"{at.letter('omega', 'nu')}_{i}") for i in (1, 2)]
    weights = [doc.equation(x, w.layout()) for x, w in zip(names, found.weights, strict=True)]
    goal = tree.Sum((tree.Product((names[0], z.ALPHA)), tree.Product((names[1], z.BETA))))
    least = Name(at.problem.fresh("tau"))
    at.define(least.name)
    blocks = (
        at.say("With the weights {}, the least value of {} is", weights, goal),
        doc.show(at.value(least, found.value, final=True)),
        at.say("The front attains it at"),
        *at.with_definitions(point(at, found.alpha, found.beta), (found.alpha, found.beta)),
    )
    return doc.Step("weights", ("A weighted choice",), blocks)


def comparison(at: Presenter) -> doc.Step | None:
    methods = at.findings.comparisons
    if not methods:
        return None

    def row(head: doc.Inline, cell: Callable[[Comparison], doc.Inline]) -> list[doc.Inline]:
        return [head, *map(cell, methods)]

    found = [row(z.ALPHA, lambda x: decimal(x.alpha))]
    if at.problem.B is not None:
        found.append(row(z.BETA, lambda x: decimal(x.beta or 0)))
    if at.has_box:
        found.append(row("scales into the box", lambda x: _ANSWERS[x.fits_box]))
    if at.problem.C is not None:
        found.append(row("meets the ratios", lambda x: _ANSWERS[x.fits_ratios]))
    weights = "the chosen weights" if at.findings.compromise else "equal weights"
    blocks = (
        at.say(
            "The AHP eigenvector method and the weighted geometric mean give one vector each, "
            "without regard to constraints."
            + f" We use {weights} for the criteria." * bool(at.problem.B)
            + " The ratings add up to 1, and these values are floating-point approximations:"
        ),
        at.ratings(["AHP", "geometric"], [list(map(decimal, x.ratings)) for x in methods], *found),
    )
    return doc.Step("comparison", ("Other methods",), blocks)
