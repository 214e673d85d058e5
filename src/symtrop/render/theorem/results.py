"""What the theorem states: the least values or the front, and the solutions."""

from collections.abc import Iterator

from symtrop.notation import tree
from symtrop.notation.tree import Name, chain
from symtrop.optimise.theorem.elimination import Stage
from symtrop.render import document as doc
from symtrop.render.theorem.indices import ranges_in_words
from symtrop.render.theorem.page import Page


def errors(page: Page) -> doc.Step:
    blocks = [*page.auxiliaries(), *_consistency(page)]
    if len(page.errors) == 1:
        return doc.Step("errors", (f"The {page.least} value",), (*blocks, *_least_value(page)))
    blocks += _minima(page)
    blocks += _curve(page) if len(page.errors) == 2 else _sides(page)
    return doc.Step("errors", ("The Pareto front",), tuple(blocks))


def _consistency(page: Page) -> Iterator[doc.Block]:
    if page.form.consistency:
        yield page.say("The constraints can be met if and only if")
        yield page.show(page.form.consistency, end=",")
        yield page.say("which we assume from here on.")


def _least_value(page: Page) -> Iterator[doc.Block]:
    least, error = page.form.least[0], page.errors[0]
    if least is None:
        yield page.say(
            f"The objective has no {page.least} value: it comes as near to {{}} as one likes.",
            tree.Extreme(),
        )
        return
    if page.full:
        yield page.say(
            f"Solving each term for {{}} shows that a solution exists if and only if {{}}, where "
            f"the {page.least} value of the objective is",
            *(error, chain(error, ">=", page.node(least.name))),
        )
    else:
        yield page.say(f"The {page.least} value of the objective is")
    yield page.show(page.introduce([least.name]))
    if not least.is_regular:
        yield page.say(
            "We take it to differ from {}. Otherwise the objective comes as near to {} as one "
            "likes.",
            *[tree.Extreme()] * 2,
        )


def _minima(page: Page) -> Iterator[doc.Block]:
    form = page.form
    found = [least for least in form.least if least]
    if found:
        if page.full:
            lead = "The terms that hold one parameter are solved for it. They give"
        else:
            lead = "We find"
        which = "each objective" if len(found) > 1 else "one objective"
        yield page.say(f"{lead} the {page.least} value of {which} alone:")
    for position, least in enumerate(found, start=1):
        yield page.show(page.introduce([least.name]), end="." if position == len(found) else ";")
    sentences = []
    if free := [x for x, least in zip(page.errors, form.least, strict=True) if least is None]:
        verb = "it comes" if len(free) == 1 else "each comes"
        sentences.append(
            page.say(
                f"There is no {page.least} value of {{}}: {verb} as near to {{}} as one likes.",
                *(free, tree.Extreme()),
            )
        )
    if doubtful := [least.name for least in found if not least.is_regular]:
        sentences.append(page.say("We take {} to differ from {}.", doubtful, tree.Extreme()))
    yield from doc.joined(sentences)


def _curve(page: Page) -> Iterator[doc.Block]:
    form, (alpha, beta) = page.form, page.errors
    first, second = (page.node(least.name) if least else None for least in form.least)
    if not form.functions:
        if first and second:
            point = tree.Row((first, second))
            yield page.say("No term holds both parameters, so the front is the point {}.", point)
        else:
            yield page.say("No term holds both parameters, so the front is empty.")
        return
    yield page.say("The terms that hold both parameters give a function and its inverse,")
    yield page.show(page.define(*form.functions))
    yield page.say("The objectives can be held within {} together if and only if", page.errors)
    yield page.show(form.feasible)
    forward, backward = map(Name, form.functions)
    curve = chain(beta, "=", tree.Call(forward, (alpha,)))
    end = tree.Call(backward, (second,)) if second else None
    if first and second and end:
        yield page.say(
            "If {}, the front is the point {}. Otherwise it is the curve {} for {}.",
            *(chain(end, "<=", first), tree.Row((first, second))),
            *(curve, chain(first, "<=", alpha, "<=", end)),
        )
        return
    limits = [chain(alpha, ">=", first)] if first else [chain(alpha, "<=", end)] if end else []
    yield page.say(
        "Where {} is not an empty sum, the front is the curve {} for all nonzero {}.",
        *(forward, curve, limits or alpha),
    )


def _sides(page: Page) -> Iterator[doc.Block]:
    form = page.form
    pairs = zip(page.errors, form.least, strict=True)
    minima = [chain(error, ">=", page.node(least.name)) for error, least in pairs if least]
    if not form.sides:
        if len(minima) < len(page.errors):
            yield page.say("No term holds two parameters, so the front is empty.")
        else:
            point = tree.Row(tuple(bound.items[1] for bound in minima))
            yield page.say("No term holds two parameters, so the front is the point {}.", point)
        return
    lead = "The objectives can be held within {} together if and only if"
    yield page.say(f"{lead} {{}}, and" if minima else f"{lead}{{}}", page.errors, minima)
    for position, side in enumerate(form.sides, start=1):
        is_last = position == len(form.sides)
        bound = chain(page.node(side.product), ">=", page.node(side.bound))
        if side.ranges:
            yield page.show([bound], end="")
            ending = "." if is_last else ", and"
            yield ranges_in_words(page, side.ranges, ending)
        else:
            yield page.show([bound], end="." if is_last else ",")
    these = "In logarithms these" if page.field.is_times else "These"
    yield page.say(
        f"{these} inequalities describe a polyhedron. The front consists of the points in it at "
        "which no parameter can be improved alone."
    )


def solutions(page: Page) -> doc.Step:
    form, blocks = page.form, list[doc.Block]()
    if form.levels != form.errors:
        lead = page.say(f"The {page.least} value is attained exactly when")
    elif len(page.errors) == 1:
        lead = page.say("For each nonzero {}, the objective is within it exactly when", page.errors)
    else:
        lead = page.say(
            "At any such point {}, on the front or not, the objectives are within their bounds "
            "exactly when",
            tree.Row(tuple(page.errors)),
        )
    stages = [stage for stage in form.stages if form.description(stage)]
    if not stages:
        blocks.append(page.say("All regular values of the unknowns are solutions."))
    for position, stage in enumerate(stages):
        unknown = page.typed(stage.unknown)
        blocks.append(page.say("With these values, {} is given by", unknown) if position else lead)
        blocks += _stage(page, stage)
    free = [page.typed(stage.unknown) for stage in form.stages if stage not in stages]
    if free and stages:
        blocks.append(page.say("Here {} may take any regular value.", free))
    return doc.Step("solutions", ("The solutions",), tuple(blocks))


def _stage(page: Page, stage: Stage) -> Iterator[doc.Block]:
    relations = page.form.description(stage)
    if stage.star is None:
        yield page.show([*relations, *page.introduce(relations)])
        return
    parameter = page.typed(page.form.parameters[stage.unknown])
    yield page.show([relations[0], *page.introduce(relations), *relations[1:]], end="")
    yield page.say("for some regular vector {}.", parameter)
