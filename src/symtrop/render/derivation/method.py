"""The steps of the general method, from the graph of a stated problem to its star matrix."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.optimise import cycles
from symtrop.optimise.front import Front
from symtrop.optimise.solutions import Solutions
from symtrop.optimise.surface import Side, Surface
from symtrop.render import document as doc
from symtrop.render.derivation import curves, figures, parameters, setting, signs, surfaces
from symtrop.render.derivation.presenter import (
    LARGEST_MATRIX,
    READABLE_TERMS,
    StatedPresenter,
    size,
)

_WORKED_SIZE = 6
"""Up to so many unknowns, the weights of the cycles are shown."""


class _Letters(NamedTuple):
    """The parts of ``x^- W x + x^- p + q^- x + r``, in letters that the problem leaves free."""

    square: Name
    column: Name
    row: Node
    constant: Name
    parameter: Name


def _letters(presenter: StatedPresenter) -> _Letters:
    return _Letters(
        presenter.bold("W", "V"),
        presenter.bold("p", "b", "f", "phi"),
        signs.conjugate(presenter.bold("q", "c", "l", "psi")),
        Name(presenter.letter("r", "s", "rho")),
        presenter.bold("u", "eta"),
    )


def graph(presenter: StatedPresenter) -> doc.Step:
    return doc.Step("graph", ("The problem as one inequality",), tuple(_graph(presenter)))


def _graph(presenter: StatedPresenter) -> Iterator[doc.Block]:
    problem, letters, x = presenter.problem, _letters(presenter), presenter.unknown
    scaled, row = problem.graph.scaled(problem.graph.errors), signs.conjugate(x)
    summands: list[Node] = []
    values: list[Node] = []
    if presenter.has_ratios:
        summands.append(signs.times(row, letters.square, x))
        values += _square(presenter, letters.square, scaled.inner)
    if problem.has_lower:
        summands.append(signs.times(row, letters.column))
        values += _if_readable(presenter, letters.column, scaled.column)
    if problem.has_upper:
        summands.append(signs.times(letters.row, x))
        values += _if_readable(presenter, letters.row, scaled.row)
    if not scaled.constant.is_zero and not _is_plain_rating(presenter):
        summands.append(letters.constant)
        values.append(presenter.value(letters.constant, scaled.constant))
    subject = "The objective is" if len(presenter.errors) == 1 else "The objectives are"
    yield presenter.say(
        f"{subject} {presenter.either('at most', 'at least')} {{}}"
        + (", and the constraints hold," if problem.constraints else "")
        + " exactly when",
        presenter.errors,
    )
    is_whole = len(values) == len(summands)
    yield doc.show(chain(tree.sum_of(summands), "<=", presenter.one), end=",")
    if is_whole:
        yield from (presenter.say("where"), doc.show(*values))
    else:
        yield presenter.say("where the coefficients are gathered from the terms of the problem.")
    if presenter.full:
        yield _reading(presenter)


def _is_plain_rating(presenter: StatedPresenter) -> bool:
    """Is W just a sum of the problem's own matrices, each divided by its error?"""
    problem = presenter.problem
    return (
        bool(problem.matrices) and not problem.graph.constraints.square and all(_names(presenter))
    )


def _names(presenter: StatedPresenter) -> list[str | None]:
    """The name of each objective's matrix."""
    parts = presenter.problem.parts
    given = [name if name in parts else None for name in presenter.problem.criteria]
    if given and all(given):
        return given
    return [
        next((name for name, part in parts.items() if part is matrix), None)
        for matrix in presenter.problem.matrices
    ]


def _square(presenter: StatedPresenter, name: Name, value: Matrix) -> list[Node]:
    if not _is_plain_rating(presenter) or not presenter.problem.graph.constraints.constant.is_zero:
        return _if_readable(presenter, name, value)
    pairs = zip(presenter.errors, _names(presenter), strict=True)
    summands = (signs.times(signs.inverse(x), Name(str(matrix), bold=True)) for x, matrix in pairs)
    return [doc.equation(name, signs.plus(*summands))]


def _if_readable(presenter: StatedPresenter, name: Node, value: Matrix) -> list[Node]:
    if max(value.shape) > LARGEST_MATRIX or sum(map(size, value.entries)) > READABLE_TERMS:
        return []
    return [presenter.matrix(name, value)]


def _reading(presenter: StatedPresenter) -> doc.Paragraph:
    problem = presenter.problem
    nodes = "one node for each unknown"
    if problem.has_lower or problem.has_upper:
        nodes += ", and one more for the constant"
    return presenter.say(
        f"Read the coefficients as the edges of a graph, with {nodes}. An edge has a weight, and "
        "it costs the power of an error that it is divided by. The inequality has a regular "
        "solution exactly when "
        + presenter.either(
            "no elementary cycle weighs more than it costs.",
            "no elementary cycle weighs less than it costs.",
        )
    )


def conditions(presenter: StatedPresenter) -> doc.Step | None:
    problem = presenter.problem
    blocks: tuple[doc.Block, ...]
    if needs := [setting.inequality(bound, presenter) for bound in problem.conditions]:
        text = "A cycle of constraints costs nothing. So the constraints can be met exactly when"
        blocks = (
            presenter.say(text),
            doc.show(*needs[:READABLE_TERMS], end=","),
            presenter.say("which we take to hold."),
        )
        presenter.cut_short |= len(needs) > READABLE_TERMS
    elif problem.constraints and presenter.full:
        text = presenter.either(
            "A cycle of constraints costs nothing. None weighs more than {}, so they can be met.",
            "A cycle of constraints costs nothing. None weighs less than {}, so they can be met.",
        )
        blocks = (presenter.say(text, presenter.one),)
    else:
        return None
    return doc.Step("conditions", ("The constraints",), blocks)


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
        text = presenter.either(
            "Taken alone, the objectives have the least values",
            "Taken alone, the objectives have the greatest values",
        )
        pairs = zip((signs.ALPHA_MIN, signs.BETA_MIN), result.minima, strict=True)
        yield presenter.say(text)
        yield doc.show(*(presenter.value(name, least, final=True) for name, least in pairs))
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
    return doc.Step("front", ("The Pareto front",), tuple(_front(presenter)))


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


def star(presenter: StatedPresenter) -> doc.Step | None:
    if presenter.result.front.kind == "empty":
        return None
    if presenter.has_ratios:
        return doc.Step("star", ("The star matrix",), tuple(_star(presenter)))
    return doc.Step("star", ("The solutions",), tuple(_intervals(presenter)))


def _named_point(presenter: StatedPresenter) -> Iterator[doc.Block]:
    findings = presenter.findings
    if findings.chosen and (findings.choice or findings.compromise):
        yield presenter.say("We take the errors that were chosen above.")
    elif findings.chosen:
        is_sure = not findings.may_miss_front
        yield presenter.say("We take the point" if is_sure else "Where the front has it, we take")
        errors = findings.chosen.errors
        yield from presenter.with_definitions(presenter.point(errors), errors)


def _intervals(presenter: StatedPresenter) -> Iterator[doc.Block]:
    """With no edge between two unknowns, each has a range of its own."""
    found = presenter.findings.solutions
    yield from _named_point(presenter)
    text = "No term holds two unknowns, so each ranges over an interval of its own"
    if found is None:
        yield presenter.say(f"{text}.")
    elif ranges := parameters.bounds(
        presenter, presenter.problem.unknowns, found.lower, found.upper
    ):
        yield from (presenter.say(f"{text}:"), doc.show(*ranges))
        if len(ranges) < presenter.n:
            yield presenter.say("The other unknowns are free.")
    else:
        yield presenter.say("Every regular value of the unknowns is a solution.")


def _star(presenter: StatedPresenter) -> Iterator[doc.Block]:
    problem, letters, found = presenter.problem, _letters(presenter), presenter.findings.solutions
    product = doc.equation(presenter.unknown, signs.times(presenter.star, letters.parameter))
    opening = "The" if len(presenter.errors) == 1 else "At feasible errors, the"
    text = f"{opening} solutions are the vectors {{}} with a regular {{}}, where"
    yield presenter.say(text, product, letters.parameter)
    upper = signs.conjugate(signs.times(letters.row, presenter.star))
    ranges = signs.between(problem, letters.column, letters.parameter, upper)
    yield doc.show(doc.equation(presenter.star, signs.star(letters.square)), *ranges)
    yield from _named_point(presenter)
    if found and parameters.is_written_out(presenter):
        yield from _entries(presenter, found, letters.parameter.name)


def _entries(presenter: StatedPresenter, found: Solutions, letter: str) -> Iterator[doc.Block]:
    if sum(map(size, found.star.entries)) > READABLE_TERMS:
        yield presenter.say("An entry of {} is a sum over elementary paths.", presenter.star)
        return
    light = presenter.either("No cycle weighs more than {}", "No cycle weighs less than {}")
    yield presenter.say(f"{light}, and the star reduces to", presenter.one)
    matrix = presenter.matrix(presenter.star, found.star)
    yield from presenter.with_definitions([matrix], found.star.entries)
    if sum(map(size, found.lower.entries + found.upper.entries)) > READABLE_TERMS:
        return
    if ranges := parameters.bounds(presenter, letter, found.lower, found.upper):
        yield presenter.say("The parameters range over")
        yield from presenter.with_definitions(ranges, found.upper.entries)
