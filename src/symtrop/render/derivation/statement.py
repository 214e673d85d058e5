"""The first step: the problem, its data and the notation."""

from collections.abc import Iterator

from symtrop.algebra.logic import sides
from symtrop.exact.polynomial import Bound
from symtrop.exact.semifield import MAX_TIMES
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.render import document as doc
from symtrop.render.derivation import signs
from symtrop.render.derivation.presenter import LARGEST_MATRIX, Presenter

_SOURCE = "N.\u00a0Krivulin, Kybernetika\u00a058 (2022), 665–690"


def problem(presenter: Presenter) -> doc.Step:
    blocks = [
        *_task(presenter),
        *doc.joined([*_structure(presenter), *_labels(presenter), *_assumptions(presenter)]),
    ]
    blocks += [*doc.joined(_notation(presenter)), *_reduction(presenter)]
    return doc.Step("problem", ("The problem",), tuple(blocks))


def _task(presenter: Presenter) -> Iterator[doc.Block]:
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
        yield from doc.joined([*_semifield(presenter), search])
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


def _semifield(presenter: Presenter) -> Iterator[doc.Paragraph]:
    a, b, field = Name("a"), Name("b"), presenter.field
    larger = "smaller" if field.is_min else "larger"
    product = "product" if field.is_times else "sum"
    if presenter.style.ordinary:
        sign = "" if field.is_times else presenter.say(" {}", tree.Literal(r"\otimes", "⊗"))
        yield presenter.say(
            f"We work in the {field} semifield. Operations on matrices are tropical: {{}} takes "
            f"the {larger} entry, and in a product{{}} it joins the usual {product}s of entries.",
            tree.Literal(r"\oplus", "⊕"),
            sign,
        )
    else:
        yield presenter.say(
            f"We work in the {field} semifield, where {{}} is the {larger} of {{}} and {{}}, and "
            f"{{}} is their usual {product}.",
            *(tree.Sum((a, b)), a, b, tree.Product((a, b))),
        )
    yield presenter.say("The zero is {} and the unit is {}.", tree.Extreme(), presenter.one)


def _data(presenter: Presenter) -> list[Node]:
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


def _structure(presenter: Presenter) -> Iterator[doc.Paragraph]:
    if presenter.n > 2 and (stems := presenter.indexer.reciprocal):
        same = tree.Chain((*(Name(f"{x}_ii") for x in stems), presenter.one), ("=",) * len(stems))
        back = [doc.equation(Name(f"{x}_ji"), signs.inverse(Name(f"{x}_ij"))) for x in stems]
        yield presenter.say("The entries are reciprocal: {}.", [same, *back])


def _labels(presenter: Presenter) -> Iterator[doc.Paragraph]:
    problem = presenter.problem
    if presenter.labels is not None:
        names: list[doc.Inline] = []
        for i, label in enumerate(presenter.labels, start=1):
            names += [f"({i}) " if i == 1 else f", ({i}) ", doc.Label(label)]
        yield presenter.say("The alternatives are {}.", doc.say(*names))
    elif problem.labels is not None:
        yield presenter.say("The alternatives are numbered, since their names cannot be set.")
    for name, criterion in zip((signs.A, signs.B), problem.criteria, strict=False):
        if criterion and presenter.can_show(criterion):
            yield presenter.say("The matrix {} compares by “{}”.", name, doc.Label(criterion))
        elif criterion:
            yield presenter.say(
                "The matrix {} compares by a criterion whose name cannot be set.", name
            )
    is_complete = presenter.n > 1 and not any(entry.is_zero for entry in problem.A.entries)
    if presenter.field is MAX_TIMES and (problem.criteria or problem.labels or is_complete):
        yield presenter.say(
            "As a comparison, {} is how many times alternative {} is preferred to alternative {}.",
            *map(Name, ("a_ij", "i", "j")),
        )


def _bound(bound: Bound, presenter: Presenter) -> Node:
    low, high = sides(bound, presenter.field)
    return chain(low.layout(), "<" if bound.strict else "<=", high.layout())


def _assumptions(presenter: Presenter) -> Iterator[doc.Paragraph]:
    problem = presenter.problem
    if problem.symbols and presenter.full:
        kind = "positive" if presenter.field.is_times else "real"
        if presenter.has_box and problem.g.symbols | problem.h.symbols:
            boxed = chain(signs.g, "<=", signs.h)
            yield presenter.say(f"Symbols stand for {kind} numbers such that {{}}.", boxed)
        else:
            yield presenter.say(f"Symbols stand for {kind} numbers.")
    if not problem.assume.is_trivial:
        cases = [[_bound(bound, presenter) for bound in case] for case in problem.assume.cases]
        yield presenter.say(
            "We assume that " + "; or that ".join(["{}"] * len(cases)) + ".", *cases
        )
    if needs := [_bound(bound, presenter) for bound in problem.conditions]:
        yield presenter.say("The constraints can be met only if {}, which we take to hold.", needs)


def _notation(presenter: Presenter) -> Iterator[doc.Paragraph]:
    a, b = Name("a"), Name("b")
    if presenter.is_mirrored:
        yield doc.say(
            "Signs and words have their usual sense, but the subscripts min and max follow the "
            "semifield's order, which is the reverse."
        )
    elif presenter.field.is_min:
        yield presenter.say(
            "The semifield's order is the reverse of the usual one: {} means {}, and words such as "
            "“least” follow it.",
            chain(a, "<=", b),
            doc.equation(tree.Sum((a, b)), b),
        )
    if presenter.full:
        entry = tree.Product((signs.inverse(Name("x_i")), Name("a_ij"), Name("x_j")))
        total = tree.BigSum(signs.literal("1 <= i,j <= n"), entry)
        yield presenter.say(
            "A vector is regular if no entry is {}, and the row {} holds the inverses of its "
            f"entries, so that {{}} with {{}}. We solve {{}} by the method of {_SOURCE}.",
            *(tree.Extreme(), signs.conjugate(signs.x), doc.equation(signs.error(signs.A), total)),
            *(signs.literal(f"n = {presenter.n}"), doc.Reference("eq:problem", "the problem")),
        )
    else:
        yield presenter.say(f"The notation is that of {_SOURCE}.")
    if presenter.used_indices:
        yield presenter.say(
            "Indices that are listed without a range, such as {}, take all distinct values from 1 "
            f"to {presenter.n}.",
            signs.literal("i,j,k"),
        )
    if presenter.used_rounding:
        yield presenter.say(
            "All values are computed exactly; very long ones are shown to four digits."
        )
    if presenter.cut_short:
        yield presenter.say("Very long formulas are cut short; the JSON output has them whole.")


def _reduction(presenter: Presenter) -> Iterator[doc.Block]:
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
