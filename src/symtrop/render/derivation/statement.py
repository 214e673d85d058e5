"""The first step: the problem, its data and the notation."""

from collections.abc import Iterator

from symtrop.exact.semifield import MAX_TIMES
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.render import document as doc
from symtrop.render.derivation import setting, signs
from symtrop.render.derivation.presenter import LARGEST_MATRIX, PaperPresenter
from symtrop.render.derivation.setting import SOURCE


def problem(presenter: PaperPresenter) -> doc.Step:
    blocks = [
        *_task(presenter),
        *doc.joined(
            [*setting.reciprocity(presenter), *_labels(presenter), *_assumptions(presenter)]
        ),
    ]
    blocks += [*doc.joined(_notation(presenter)), *_reduction(presenter)]
    return doc.Step("problem", ("The problem",), tuple(blocks))


def _task(presenter: PaperPresenter) -> Iterator[doc.Block]:
    problem, data = presenter.problem, _data(presenter)
    goal = (
        tree.Row((signs.error(signs.A), signs.error(signs.B)))
        if problem.B
        else signs.error(signs.A)
    )
    limits = signs.between(problem, signs.g, signs.x, signs.h)
    if problem.C is not None:
        limits.append(chain(signs.times(signs.C, signs.x), "<=", signs.x))
    verb = "maximise" if presenter.is_mirrored else "minimise"
    ending = "with" if data else f"for the given data of {presenter.alternatives}."
    if presenter.full:
        search = presenter.say("We look for the regular vectors {} that solve", signs.x)
        yield from doc.joined([*setting.semifield(presenter), search])
        words = zip((verb, "subject to", "and"), (goal, *limits), strict=False)
        yield doc.show(*(tree.Phrase(*line) for line in words), end="", label="eq:problem")
        yield presenter.say(ending)
    else:
        subject = " subject to {}" if limits else "{}"
        yield presenter.say(
            f"In the {presenter.field} semifield, {verb} {{}}{subject}, {ending}", goal, limits
        )
    if data:
        yield doc.show(*data)


def _data(presenter: PaperPresenter) -> list[Node]:
    """The matrices and vectors, or nothing if one of them is too large to show."""
    problem, items = presenter.problem, list[Node]()
    absent = {"g": not problem.has_lower, "h": not problem.has_upper}
    parts = {name: part for name, part in problem.parts.items() if not absent.get(name)}
    for name, part in parts.items():
        head, found = Name(name, bold=True), presenter.structures[name]
        if found and presenter.n > 2:
            entry = Name(f"{found[0]}_{'i' if name in 'gh' else 'ij'}")
            items.append(doc.equation(head, tree.Row((entry,))))
        elif presenter.n <= LARGEST_MATRIX:
            items.append(presenter.matrix(head, part))
        else:
            return []
    if presenter.n > 2 and all(presenter.structures[name] for name in parts):
        items.append(signs.literal(f"n = {presenter.n}"))  # Nothing else shows the size.
    return items


def _labels(presenter: PaperPresenter) -> Iterator[doc.Paragraph]:
    problem = presenter.problem
    yield from setting.alternatives(presenter)
    for matrix, name in zip((signs.A, signs.B), problem.criteria, strict=False):
        if name:
            yield setting.criterion(presenter, matrix, name)
    is_complete = presenter.n > 1 and not any(entry.is_zero for entry in problem.A.entries)
    if presenter.field is MAX_TIMES and (problem.criteria or problem.labels or is_complete):
        yield presenter.say(
            "As a comparison, {} is how many times alternative {} is preferred to alternative {}.",
            *map(Name, ("a_ij", "i", "j")),
        )


def _assumptions(presenter: PaperPresenter) -> Iterator[doc.Paragraph]:
    problem = presenter.problem
    if problem.symbols and presenter.full:
        kind = "positive" if presenter.field.is_times else "real"
        if presenter.has_box and problem.g.symbols | problem.h.symbols:
            boxed = chain(signs.g, "<=", signs.h)
            yield presenter.say(f"Symbols stand for {kind} numbers such that {{}}.", boxed)
        else:
            yield presenter.say(f"Symbols stand for {kind} numbers.")
    yield from setting.assumptions(presenter)
    if needs := [setting.inequality(bound, presenter) for bound in problem.conditions]:
        yield presenter.say("The constraints can be met only if {}, which we take to hold.", needs)


def _notation(presenter: PaperPresenter) -> Iterator[doc.Paragraph]:
    yield from setting.order(presenter)
    if presenter.full:
        entry = tree.Product((signs.inverse(Name("x_i")), Name("a_ij"), Name("x_j")))
        total = tree.BigSum(signs.literal("1 <= i,j <= n"), entry)
        yield presenter.say(
            "A vector is regular if no entry is {}, and the row {} holds the inverses of its "
            f"entries, so that {{}} with {{}}. We solve {{}} by the method of {SOURCE}.",
            *(tree.Extreme(), signs.conjugate(signs.x), doc.equation(signs.error(signs.A), total)),
            *(signs.literal(f"n = {presenter.n}"), doc.Reference("eq:problem", "the problem")),
        )
    else:
        yield presenter.say(f"The notation is that of {SOURCE}.")
    yield from setting.shorthands(presenter)


def _reduction(presenter: PaperPresenter) -> Iterator[doc.Block]:
    if presenter.problem.C is None:
        return
    reduced, shown = presenter.problem.reduced.parts, presenter.full and presenter.n <= 5
    names = [name for name in "ABg" if name in reduced and not reduced[name].is_zero]
    heads = [Name(name, bold=True) for name in names]
    products = [signs.times(signs.star(signs.C), head) for head in heads]
    yield presenter.say(
        "The ratio constraints are the same as {}, so the optimal errors are those of a problem "
        "without them. In finding these errors we write {} for {}" + (":" if shown else "."),
        *(doc.equation(signs.x, signs.times(signs.star(signs.C), signs.x)), heads, products),
    )
    if shown:
        yield doc.show(
            *(presenter.matrix(x, reduced[k]) for k, x in zip(names, products, strict=True))
        )
