"""The steps for a weighted choice on the front, and for the comparison with other methods."""

from collections.abc import Callable

from symtrop.notation import tree
from symtrop.notation.tree import Name
from symtrop.optimise.comparison import Comparison
from symtrop.render import document as doc
from symtrop.render.derivation import signs
from symtrop.render.derivation.front import point
from symtrop.render.derivation.presenter import Presenter
from symtrop.render.numbers import decimal

_ANSWERS = {True: "yes", False: "no", None: "too close"}


def compromise(presenter: Presenter) -> doc.Step | None:
    found = presenter.findings.compromise
    if found is None:
        return None
    names = [Name(f"{presenter.letter('omega', 'nu')}_{i}") for i in (1, 2)]
    weights = [doc.equation(x, w.layout()) for x, w in zip(names, found.weights, strict=True)]
    goal = tree.Sum((tree.Product((names[0], signs.ALPHA)), tree.Product((names[1], signs.BETA))))
    least = Name(presenter.problem.fresh("tau"))
    presenter.define(least.name)
    blocks = (
        presenter.say(
            presenter.either(
                "With the weights {}, the least value of {} is",
                "With the weights {}, the greatest value of {} is",
            ),
            weights,
            goal,
        ),
        doc.show(presenter.value(least, found.value, final=True)),
        presenter.say("The front attains it at"),
        *presenter.with_definitions(
            point(presenter, found.alpha, found.beta), (found.alpha, found.beta)
        ),
    )
    return doc.Step("weights", ("A weighted choice",), blocks)


def comparison(presenter: Presenter) -> doc.Step | None:
    methods = presenter.findings.comparisons
    if not methods:
        return None

    def row(head: doc.Inline, cell: Callable[[Comparison], doc.Inline]) -> list[doc.Inline]:
        return [head, *map(cell, methods)]

    found = [row(signs.ALPHA, lambda x: decimal(x.alpha))]
    if presenter.problem.B is not None:
        found.append(row(signs.BETA, lambda x: decimal(x.beta or 0)))
    if presenter.has_box:
        found.append(row("scales into the box", lambda x: _ANSWERS[x.fits_box]))
    if presenter.problem.C is not None:
        found.append(row("meets the ratios", lambda x: _ANSWERS[x.fits_ratios]))
    weights = "the chosen weights" if presenter.findings.compromise else "equal weights"
    blocks = (
        presenter.say(
            "The AHP eigenvector method and the weighted geometric mean give one vector each, "
            "without regard to constraints."
            + (f" We use {weights} for the criteria." if presenter.problem.B else "")
            + " The ratings add up to 1, and these values are floating-point approximations:"
        ),
        presenter.ratings(
            ["AHP", "geometric"], [list(map(decimal, x.ratings)) for x in methods], *found
        ),
    )
    return doc.Step("comparison", ("Other methods",), blocks)
