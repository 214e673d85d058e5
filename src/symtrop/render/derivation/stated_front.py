"""The steps for the least values and the front of a stated problem."""

from collections.abc import Iterator
from fractions import Fraction

from symtrop.algebra.expression import Expression
from symtrop.notation import tree
from symtrop.notation.tree import Name, chain
from symtrop.optimise import cycles
from symtrop.optimise.front import Front
from symtrop.optimise.surface import Side, Surface
from symtrop.render import document as doc
from symtrop.render.derivation import curves, figures, signs, surfaces
from symtrop.render.derivation.presenter import (
    READABLE_TERMS,
    StatedPresenter,
    flowing,
)

_WORKED_SIZE = 6
"""Up to so many unknowns, the weights of the cycles are shown."""


def minima(presenter: StatedPresenter) -> doc.Step:
    if len(presenter.errors) == 1:
        title = presenter.either("The least value", "The greatest value")
        return doc.Step("minima", (title,), tuple(_least_value(presenter)))
    title = presenter.either(
        "The least value of each objective", "The greatest value of each objective"
    )
    return doc.Step("minima", (title,), tuple(_least_values(presenter)))


def _least_value(presenter: StatedPresenter) -> Iterator[doc.Block]:
    (least,), (alpha,) = presenter.result.minima, presenter.errors
    if least.is_zero:
        yield presenter.say(
            "No cycle has an edge of the objective, so the objective can always be improved: no "
            "solution is optimal."
        )
        return
    stem, problem = presenter.letter("kappa", "sigma"), presenter.problem
    weights: dict[Fraction, Expression] = {}
    if presenter.full and presenter.n <= _WORKED_SIZE and len(least.num) <= READABLE_TERMS:
        groups = cycles.cycles_by_cost(problem.graph, problem)
        if sum(map(len, groups.values())) <= READABLE_TERMS:
            for (cost,), terms in sorted(groups.items()):
                weights[Fraction(cost)] = Expression(presenter.field, terms).simplify(
                    problem.region
                )
    if len(weights) < 2:
        text = presenter.either(
            "The least value is the greatest weight of a cycle for each unit of its cost:",
            "The greatest value is the least weight of a cycle for each unit of its cost:",
        )
        yield from (presenter.say(text), doc.show(presenter.value(alpha, least, final=True)))
        return
    names = [Name(f"{stem}_{i}") for i in range(1, len(weights) + 1)]
    costs = [tree.power_of(alpha, cost) for cost in weights]
    yield presenter.say("The cycles that cost {} have the total weights", costs)
    yield doc.show(*map(presenter.value, names, weights.values()))
    roots = [tree.power_of(name, 1 / cost) for name, cost in zip(names, weights, strict=True)]
    yield presenter.say(presenter.either("So the least value is", "So the greatest value is"))
    yield doc.show(presenter.value(alpha, least, tree.sum_of(roots), final=True))


def _least_values(presenter: StatedPresenter) -> Iterator[doc.Block]:
    result, count = presenter.result, len(presenter.errors)
    if count == 2:
        pairs = zip((signs.ALPHA_MIN, signs.BETA_MIN), result.minima, strict=True)
        if values := [presenter.value(x, y, final=True) for x, y in pairs if not y.is_zero]:
            yield presenter.say("Taken alone, an objective is at best")
            yield doc.show(*values)
    elif bounds := [
        Side(tuple(int(r == objective) for r in range(count)), least)
        for objective, least in enumerate(result.minima)
        if not least.is_zero
    ]:
        yield presenter.say(
            "The cycles that cost only one error give these bounds. Each is attained when its "
            "objective is taken alone:"
        )
        yield from surfaces.inequalities(presenter, bounds)
    names = zip(presenter.errors, result.minima, strict=True)
    if loose := [name for name, least in names if least.is_zero]:
        yield presenter.say("Taken alone, {} can always be improved.", loose)


def front(presenter: StatedPresenter) -> doc.Step | None:
    if len(presenter.errors) == 1:
        return None
    return doc.Step("front", ("The Pareto front",), flowing(_front(presenter)))


def _front(presenter: StatedPresenter) -> Iterator[doc.Block]:
    found, sides = presenter.result.front, presenter.result.sides
    if sides is None:
        yield presenter.say("The front has too many corners to be traced.")
        return
    if found.kind == "empty":
        text = "One error can always be improved at no cost to the rest, so the front is empty."
        yield presenter.say(text)
        return
    if found.kind == "point":
        text = "These values can be had together, so the front is the single point"
        yield from (presenter.say(text), doc.show(*presenter.point(presenter.result.minima)))
    else:
        yield presenter.say(
            "The cycles that cost several errors tie them together. Errors within the bounds above "
            "are feasible exactly when"
        )
        yield from surfaces.inequalities(presenter, [side for side in sides if side.is_mixed])
        yield from _shape(presenter, found)
    if not presenter.problem.symbols:
        yield from figures.figure(presenter)


def _shape(presenter: StatedPresenter, found: Front | Surface) -> Iterator[doc.Block]:
    best = presenter.either(
        "The front consists of the minimal such errors.",
        "The front consists of the maximal such errors.",
    )
    if isinstance(found, Surface):
        yield presenter.say(best)
        yield from surfaces.corners(presenter, found)
    elif not presenter.problem.graph.symbols:
        shape = "open curve" if found.kind == "open" else "segment"
        yield presenter.say(f"{best} It is the {shape}")
        yield from curves.curve(presenter, found)
    elif not presenter.findings.cases:
        assert found.curve is not None
        if found.kind == "conditional":
            corner = tree.Row((signs.ALPHA_MIN, signs.BETA_MIN))
            text = f"{best} It is the point {{}} where that is feasible, and otherwise the segment"
            yield presenter.say(text, corner)
        else:
            yield presenter.say(
                f"{best} It is the {'open curve' if found.kind == 'open' else 'segment'}"
            )
        low = (tree.Extreme(), "<") if found.alpha_min.is_zero else (signs.ALPHA_MIN, "<=")
        high = () if found.alpha_max.is_top else ("<=", found.alpha_max.layout())
        formula = doc.equation(signs.BETA, curves.function_formula(presenter, found.curve))
        span = chain(low[0], low[1], signs.ALPHA, *high)
        yield from presenter.with_definitions(
            [formula, span], [found.curve.formula, found.alpha_max]
        )
