"""The first step: the problem, its data and the notation."""

from collections.abc import Iterator

from symtrop.algebra.logic import sides
from symtrop.exact.polynomial import Bound
from symtrop.exact.semifield import MAX_TIMES
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.render import document as doc
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.presenter import LARGEST_MATRIX, Presenter

_SOURCE = "N.\u00a0Krivulin, Kybernetika\u00a058 (2022), 665–690"


def problem(at: Presenter) -> doc.Step:
    blocks = [*_task(at), *doc.joined([*_structure(at), *_labels(at), *_assumptions(at)])]
    blocks += [*doc.joined(_notation(at)), *_reduction(at)]
    return doc.Step("problem", ("The problem",), tuple(blocks))


def _task(at: Presenter) -> Iterator[doc.Block]:
    problem, data = at.problem, _data(at)
    goal = tree.Row((z.error(z.A), z.error(z.B))) if problem.B else z.error(z.A)
    limits = z.between(problem, z.g, z.x, z.h)
    limits += [chain(z.times(z.C, z.x), "<=", z.x)] * (problem.C is not None)
    verb = "maximise" if at.is_mirrored else "minimise"
    ending = "with" if data else f"for the given data of {at.alternatives}."
    if at.full:
        search = at.say("We look for the regular vectors {} that solve", z.x)
        yield from doc.joined([*_semifield(at), search])
        words = zip((verb, "subject to", "and"), (goal, *limits), strict=False)
        yield doc.show(*(tree.Phrase(*line) for line in words), end="", label="eq:problem")
        yield at.say(ending)
    else:
        subject = " subject to {}" if limits else "{}"
        yield at.say(f"In the {at.field} semifield, {verb} {{}}{subject}, {ending}", goal, limits)
    if data:
        yield doc.show(*data)


def _semifield(at: Presenter) -> Iterator[doc.Paragraph]:
    a, b, field = Name("a"), Name("b"), at.field
    larger = "smaller" if field.is_min else "larger"
    product = "product" if field.is_times else "sum"
    if at.style.ordinary:
        sign = "" if field.is_times else " {}"
        yield at.say(
            f"We work in the {field} semifield. Operations on matrices are tropical: {{}} takes "
            f"the {larger} entry, and in a product{sign} it joins the usual {product}s of entries.",
            tree.Literal(r"\oplus", "⊕"),
            *[tree.Literal(r"\otimes", "⊗")] * (not field.is_times),
        )
    else:
        yield at.say(
            f"We work in the {field} semifield, where {{}} is the {larger} of {{}} and {{}}, and "
            f"{{}} is their usual {product}.",
            *(tree.Sum((a, b)), a, b, tree.Product((a, b))),
        )
    yield at.say("The zero is {} and the unit is {}.", tree.Extreme(), at.one)


def _data(at: Presenter) -> list[Node]:
    """The matrices and vectors, or nothing if one of them is too large to show."""
    problem, items = at.problem, list[Node]()
    absent = {"g": not problem.has_lower, "h": not problem.has_upper}
    parts = {name: part for name, part in problem.parts.items() if not absent.get(name)}
    for name, part in parts.items():
        head, found = Name(name, bold=True), at.structures[name]
        if found and at.n > 2:
            entry = Name(f"{found[0]}_{'i' if name in 'gh' else 'ij'}")
            items.append(doc.equation(head, tree.Row((entry,))))
        elif at.n <= LARGEST_MATRIX:
            items.append(at.matrix(head, part))
        else:
            return []
    hides_size = at.n > 2 and all(at.structures[name] for name in parts)
    return items + [z.literal(f"n = {at.n}")] * hides_size


def _structure(at: Presenter) -> Iterator[doc.Paragraph]:
    if stems := list(at.indexer.reciprocal) * (at.n > 2):
        same = tree.Chain((*(Name(f"{x}_ii") for x in stems), at.one), ("=",) * len(stems))
        back = [doc.equation(Name(f"{x}_ji"), z.inverse(Name(f"{x}_ij"))) for x in stems]
        yield at.say("The entries are reciprocal: {}.", [same, *back])


def _labels(at: Presenter) -> Iterator[doc.Paragraph]:
    problem = at.problem
    if at.labels is not None:
        names: list[doc.Inline] = []
        for i, label in enumerate(at.labels, start=1):
            names += [f"({i}) " if i == 1 else f", ({i}) ", doc.Label(label)]
        yield at.say("The alternatives are {}.", doc.say(*names))
    elif problem.labels is not None:
        yield at.say("The alternatives are numbered, since their names cannot be set.")
    for name, criterion in zip((z.A, z.B), problem.criteria, strict=False):
        if criterion and at.can_show(criterion):
            yield at.say("The matrix {} compares by “{}”.", name, doc.Label(criterion))
        elif criterion:
            yield at.say("The matrix {} compares by a criterion whose name cannot be set.", name)
    is_complete = at.n > 1 and not any(entry.is_zero for entry in problem.A.entries)
    if at.field is MAX_TIMES and (problem.criteria or problem.labels or is_complete):
        yield at.say(
            "As a comparison, {} is how many times alternative {} is preferred to alternative {}.",
            *map(Name, ("a_ij", "i", "j")),
        )


def _bound(bound: Bound, at: Presenter) -> Node:
    low, high = sides(bound, at.field)
    return chain(low.layout(), "<" if bound.strict else "<=", high.layout())


def _assumptions(at: Presenter) -> Iterator[doc.Paragraph]:
    problem = at.problem
    if problem.symbols and at.full:
        kind = "positive" if at.field.is_times else "real"
        boxed = [chain(z.g, "<=", z.h)] * bool(at.has_box and problem.g.symbols | problem.h.symbols)
        yield at.say(f"Symbols stand for {kind} numbers{' such that ' * len(boxed)}{{}}.", boxed)
    if not problem.assume.is_trivial:
        cases = [[_bound(bound, at) for bound in case] for case in problem.assume.cases]
        yield at.say("We assume that " + "; or that ".join(["{}"] * len(cases)) + ".", *cases)
    if needs := [_bound(bound, at) for bound in problem.conditions]:
        yield at.say("The constraints can be met only if {}, which we take to hold.", needs)


def _notation(at: Presenter) -> Iterator[doc.Paragraph]:
    a, b = Name("a"), Name("b")
    if at.is_mirrored:
        yield doc.say(
            "Signs and words have their usual sense, but the subscripts min and max follow the "
            "semifield's order, which is the reverse."
        )
    elif at.field.is_min:
        yield at.say(
            "The semifield's order is the reverse of the usual one: {} means {}, and words such as "
            "“least” follow it.",
            chain(a, "<=", b),
            doc.equation(tree.Sum((a, b)), b),
        )
    if at.full:
        entry = tree.Product((z.inverse(Name("x_i")), Name("a_ij"), Name("x_j")))
        total = tree.BigSum(z.literal("1 <= i,j <= n"), entry)
        yield at.say(
            "A vector is regular if no entry is {}, and the row {} holds the inverses of its "
            f"entries, so that {{}} with {{}}. We solve {{}} by the method of {_SOURCE}.",
            *(tree.Extreme(), z.conjugate(z.x), doc.equation(z.error(z.A), total)),
            *(z.literal(f"n = {at.n}"), doc.Reference("eq:problem", "the problem")),
        )
    else:
        yield at.say(f"The notation is that of {_SOURCE}.")
    if at.used_indices:
        yield at.say(
            "Indices that are listed without a range, such as {}, take all distinct values from 1 "
            f"to {at.n}.",
            z.literal("i,j,k"),
        )
    if at.used_rounding:
        yield at.say("All values are computed exactly; very long ones are shown to four digits.")
    if at.cut_short:
        yield at.say("Very long formulas are cut short; the JSON output has them whole.")


def _reduction(at: Presenter) -> Iterator[doc.Block]:
    if at.problem.C is None:
        return
    reduced, shown = at.problem.reduced.parts, at.full and at.n <= 5
    names = [name for name in "ABg" if name in reduced and not reduced[name].is_zero]
    heads = [Name(name, bold=True) for name in names]
    products = [z.times(z.star(z.C), head) for head in heads]
    yield at.say(
        "The ratio constraints are the same as {}, so the optimal errors are those of a problem "
        "without them. In finding these errors we write {} for {}" + (":" if shown else "."),
        *(doc.equation(z.x, z.times(z.star(z.C), z.x)), heads, products),
    )
    if shown:
        yield doc.show(*(at.matrix(x, reduced[k]) for k, x in zip(names, products, strict=True)))
