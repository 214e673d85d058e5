"""The steps for a choice on the front, and for the comparison with other methods."""

from collections.abc import Callable, Iterator, Sequence

from symtrop.algebra.expression import Expression
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node
from symtrop.optimise import principles
from symtrop.optimise.comparison import Comparison
from symtrop.optimise.criteria import CriteriaWeights
from symtrop.optimise.principles import Choice
from symtrop.optimise.weights import Compromise
from symtrop.render import document as doc
from symtrop.render.derivation.presenter import Presenter
from symtrop.render.numbers import decimal

_ANSWERS = {True: "yes", False: "no", None: "too close"}
_TITLES = {
    principles.LEXICOGRAPHIC: "The lexicographic choice",
    principles.MAX_ORDERING: "The max-ordering choice",
    principles.LEXICOGRAPHIC_MAX_ORDERING: "The lexicographic max-ordering choice",
}


def choice(presenter: Presenter) -> doc.Step | None:
    findings = presenter.findings
    found = findings.choice or findings.compromise
    if found is None:
        return None
    blocks: list[doc.Block] = []
    if findings.criteria_weights:
        blocks += _criteria_table(presenter, findings.criteria_weights)
    if found.value is None:
        text = presenter.either(
            "We minimise {} in turn, each among the solutions for those before it. This gives",
            "We maximise {} in turn, each among the solutions for those before it. This gives",
        )
        blocks.append(presenter.say(text, presenter.errors))
    else:
        blocks += _level(presenter, found.weights, found.value)
        blocks.append(_how_attained(presenter, found))
    blocks += presenter.with_definitions(presenter.point(found.errors), found.errors)
    title = _TITLES[findings.choice.principle] if findings.choice else "A weighted choice"
    return doc.Step("weights", (title,), tuple(blocks))


def _criteria_table(presenter: Presenter, found: CriteriaWeights) -> Iterator[doc.Block]:
    yield presenter.say("The criteria are compared with each other by")
    yield doc.show(presenter.matrix(presenter.bold("Q", "M"), found.table))
    text = "The weights are the optimal ratings for this table, whose error is {}."
    if not found.is_unique:
        text += " There are several, and we take " + presenter.either(
            "the greatest with no entry above the unit, which have the least spread.",
            "the least with no entry below the unit, which have the least spread.",
        )
    yield presenter.say(text, presenter.cell(found.error))


def _level(
    presenter: Presenter, weights: Sequence[Expression], value: Expression
) -> Iterator[doc.Block]:
    least = Name(presenter.problem.fresh("tau"))
    presenter.define(least.name)
    if presenter.findings.compromise:
        stem = presenter.letter("omega", "nu")
        names = [Name(f"{stem}_{r}") for r in range(1, len(weights) + 1)]
        given = [doc.equation(x, w.layout()) for x, w in zip(names, weights, strict=True)]
        goal = tree.Sum(tuple(map(tree.Product, zip(names, presenter.errors, strict=True))))
        text = presenter.either(
            "With the weights {}, the least value of {} is",
            "With the weights {}, the greatest value of {} is",
        )
        yield presenter.say(text, given, goal)
    else:
        text = presenter.either("The least value of {} is", "The greatest value of {} is")
        yield presenter.say(text, tree.sum_of(presenter.errors))
    yield doc.show(presenter.value(least, value, final=True))


def _how_attained(presenter: Presenter, found: Compromise | Choice) -> doc.Paragraph:
    if isinstance(found, Compromise):
        return presenter.say("The front attains it at")
    if found.principle == principles.MAX_ORDERING:
        return presenter.say("It is attained exactly by the vectors whose errors are no worse than")
    return presenter.say(
        "We fix each error that cannot be improved at this level, and repeat for the others. That "
        "ends on the front, at"
    )


def comparison(presenter: Presenter) -> doc.Step | None:
    methods, box = presenter.findings.comparisons, presenter.problem.graph.constraints
    if not methods:
        return None

    def row(head: doc.Inline, cell: Callable[[Comparison], doc.Inline]) -> list[doc.Inline]:
        return [head, *map(cell, methods)]

    found: list[list[doc.Inline]] = [
        [name, *(decimal(method.errors[r]) for method in methods)]
        for r, name in enumerate(presenter.errors)
    ]
    if presenter.has_box:
        found.append(row("scales into the box", lambda x: _ANSWERS[x.fits_box]))
    if box.square is not None:
        found.append(row("meets the ratios", lambda x: _ANSWERS[x.fits_ratios]))
    text = (
        "The AHP eigenvector method and the weighted geometric mean give one vector each, "
        "without regard to constraints."
    )
    if len(presenter.errors) > 1:
        weights = "the chosen weights" if presenter.findings.compromise else "equal weights"
        text += f" We use {weights} for the criteria."
    text += " The ratings add up to 1, and these values are floating-point approximations:"
    columns = [list(map(decimal, method.ratings)) for method in methods]
    table = presenter.ratings(["AHP", "geometric"], columns, *found)
    blocks = (presenter.say(text), table, *_consistency(presenter))
    return doc.Step("comparison", ("Other methods",), blocks)


def _consistency(presenter: Presenter) -> Iterator[doc.Block]:
    measures = presenter.findings.consistency
    if presenter.n <= 2 or all(found.index is None for found in measures):
        return  # Two alternatives are always compared consistently.

    def cell(value: float | None) -> Node | str:
        return "none" if value is None else decimal(value, 3) if value else "0"

    yield presenter.say(
        "Saaty's consistency ratio of a reciprocal matrix comes from its ordinary principal "
        "eigenvalue. By custom it should not pass 0.1:"
    )
    rows = [
        [name, decimal(found.eigenvalue), cell(found.index), cell(found.ratio)]
        for name, found in zip(presenter.criteria, measures, strict=True)
    ]
    yield doc.table(["Criterion", "eigenvalue", "index", "ratio"], rows)
