"""The first step: the problem, its data and the notation."""

from collections.abc import Iterator

from symtrop.algebra import monomial
from symtrop.algebra.expression import Expression
from symtrop.algebra.polynomial import Bound
from symtrop.algebra.printing import tree
from symtrop.algebra.printing.tree import Node, chain
from symtrop.algebra.semifield import MAX_TIMES
from symtrop.render import document as doc
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.presenter import Presenter
from symtrop.render.escape import can_set

_LARGEST_SHOWN = 12
_SOURCE = "N.\u00a0Krivulin, Kybernetika\u00a058 (2022), 665–690"


def problem(at: Presenter) -> doc.Step:
    facts = [*_structure(at), *_labels(at), *_assumptions(at)]
    blocks = [*_task(at), *_data(at), *_joined(facts), *_notation(at)]
    return doc.Step("problem", ("The problem",), tuple(blocks))


def _joined(paragraphs: list[doc.Paragraph]) -> list[doc.Paragraph]:
    parts = [part for paragraph in paragraphs for part in (*paragraph.parts, " ")]
    return [doc.say(*parts)] if parts else []


def _task(at: Presenter) -> Iterator[doc.Block]:
    problem = at.problem
    goal = tree.Row((z.error(z.A), z.error(z.B))) if problem.B else z.error(z.A)
    limits = z.between(problem, z.g, z.x, z.h)
    limits += [chain(z.times(z.C, z.x), "<=", z.x)] * (problem.C is not None)
    verb = "maximise" if at.field.is_min and at.style.ordinary else "minimise"
    if not at.full:
        subject = [" subject to ", *doc.listed(limits)] if limits else []
        yield doc.say(f"In the {at.field} semifield, {verb} ", goal, *subject, ", with")
        return
    yield doc.say(*_semifield(at), " We look for the regular vectors ", z.x, " that solve")
    lines = [tree.Phrase(verb, goal), *(tree.Phrase("subject to", x) for x in limits[:1])]
    yield doc.show(*lines, *(tree.Phrase("and", x) for x in limits[1:]), end="", label="eq:problem")
    yield doc.say("with")


def _semifield(at: Presenter) -> Iterator[doc.Inline]:
    a, b, field = tree.Name("a"), tree.Name("b"), at.field
    larger = "smaller" if field.is_min else "larger"
    product = "product" if field.is_times else "sum"
    yield f"We work in the {field} semifield"
    if at.style.ordinary:
        yield from (". Operations on matrices are tropical: ", tree.Literal(r"\oplus", "⊕"))
        yield f" takes the {larger} entry, and in a product"
        yield from () if field.is_times else (" ", tree.Literal(r"\otimes", "⊗"))
        yield f" it joins the usual {product}s of entries."
    else:
        yield from (", where ", tree.Sum((a, b)), f" is the {larger} of ", a, " and ", b, ", and ")
        yield from (tree.Product((a, b)), f" is their usual {product}.")
    yield from (" The zero is ", tree.Extreme(), " and the unit is ", at.one, ".")
    if field.is_min:
        yield from (" Its order is the reverse of the usual one: ", "words such as “largest” and ")
        yield from ("“least” follow it, and ", a, " lies below ", b, " when ")
        if not at.style.ordinary:
            yield from (doc.equation(tree.Sum((a, b)), b), ", written ")
        yield from (chain(a, "<=", b), ".")


def _data(at: Presenter) -> Iterator[doc.Block]:
    problem, items = at.problem, list[Node]()
    absent = {"g": not problem.has_lower, "h": not problem.has_upper}
    parts = {name: part for name, part in problem.parts.items() if not absent.get(name)}
    for name, part in parts.items():
        head, found = tree.Name(name, bold=True), at.structures[name]
        if found and at.n > 2:
            entry = tree.Name(f"{found[0]}_{'i' if name in 'gh' else 'ij'}")
            items.append(doc.equation(head, tree.Row((entry,))))
        elif at.n <= _LARGEST_SHOWN:
            items.append(at.matrix(head, part))
    if items:
        yield doc.show(
            *items,
            *[z.literal(f"n = {at.n}")] * (at.n > 2 and all(at.structures[k] for k in parts)),
        )
    if len(items) < len(parts):
        yield doc.say(f"the data of {at.n} alternatives, which are too many to repeat here.")


def _structure(at: Presenter) -> Iterator[doc.Paragraph]:
    stems = list(at.indexer.reciprocal) if at.n > 2 else []
    if stems:
        same = tree.Chain((*(tree.Name(f"{x}_ii") for x in stems), at.one), ("=",) * len(stems))
        back = [doc.equation(tree.Name(f"{x}_ji"), z.inverse(tree.Name(f"{x}_ij"))) for x in stems]
        yield doc.say("The entries are reciprocal: ", *doc.listed([same, *back]), ".")


def _labels(at: Presenter) -> Iterator[doc.Paragraph]:
    parts: list[doc.Inline] = []
    if at.labels is not None:
        names = ", ".join(f"({i}) {label}" for i, label in enumerate(at.labels, start=1))
        parts.append(f"The alternatives are {names}. ")
    elif at.problem.labels is not None:
        parts.append("The alternatives are numbered, since pdflatex cannot set their names. ")
    for name, criterion in zip((z.A, z.B), at.problem.criteria, strict=False):
        if criterion and (not at.style.latex or can_set(criterion)):
            parts += ["The matrix ", name, f" compares by “{criterion}”. "]
    if at.field is MAX_TIMES:
        parts += ["As a comparison, ", tree.Name("a_ij"), " is how many times alternative "]
        parts += [tree.Name("i"), " is preferred to alternative ", tree.Name("j"), "."]
    if parts:
        yield doc.say(*parts)


def _bound(bound: Bound, at: Presenter) -> Node:
    """``a <= 2 b`` for ``a b^-1 / 2 <= one``."""
    (root, powers), coefficient = bound.term
    low, high = (tuple((name, side * e) for name, e in powers if side * e > 0) for side in (1, -1))
    constants = (at.field.unit, coefficient**-root) if low else (coefficient**root, at.field.unit)
    sides = zip((low, high), constants, strict=True)
    left, right = (Expression(at.field, {monomial.reduced(1, p): c}).layout() for p, c in sides)
    return chain(left, "<" if bound.strict else "<=", right)


def _assumptions(at: Presenter) -> Iterator[doc.Paragraph]:
    problem, parts = at.problem, list[doc.Inline]()
    if problem.symbols and at.full:
        parts.append(f"Symbols stand for {'positive' if at.field.is_times else 'real'} numbers")
        if at.has_box and problem.g.symbols | problem.h.symbols:
            parts += [" such that ", chain(z.g, "<=", z.h)]
        if problem.C is not None and problem.region != problem.assume:
            parts.append(" for which the constraints can be met")
        parts.append(". ")
    if not problem.assume.is_trivial:
        parts.append("We assume that ")
        for i, case in enumerate(problem.assume.cases):
            parts += ["; or that "] * bool(i) + doc.listed([_bound(bound, at) for bound in case])
        parts.append(".")
    if parts:
        yield doc.say(*parts)


def _notation(at: Presenter) -> Iterator[doc.Block]:
    parts: list[doc.Inline] = []
    if at.full:
        entry = tree.Product((z.inverse(tree.Name("x_i")), tree.Name("a_ij"), tree.Name("x_j")))
        total = tree.BigSum(z.literal(f"1 <= i,j <= {at.n}"), entry)
        parts += [
            "A vector is regular if no entry is ",
            tree.Extreme(),
            ", and the row ",
            z.conjugate(z.x),
        ]
        parts += [" holds the inverses of its entries, so that ", doc.equation(z.error(z.A), total)]
        parts += [". We solve ", doc.Reference("eq:problem", "the problem")]
        parts += [f" by the method of {_SOURCE}. "]
    if at.used_indices:
        parts += ["Indices that are listed without a range, such as ", z.literal("i,j,k")]
        parts += [f", take all distinct values from 1 to {at.n}. "]
    if at.used_rounding:
        parts += ["All values are computed exactly; very long ones are shown rounded. "]
    if at.cut_short:
        parts += ["Very long formulas are cut short; the JSON output has them whole. "]
    if parts:
        yield doc.say(*parts)
    if at.problem.C is not None:
        yield from _reduction(at)


def _reduction(at: Presenter) -> Iterator[doc.Block]:
    reduced = at.problem.reduced.parts
    names = [name for name in "ABg" if name in reduced and not reduced[name].is_zero]
    heads = [tree.Name(name, bold=True) for name in names]
    products = [z.times(z.star(z.C), head) for head in heads]
    yield doc.say(
        "The ratio constraints are the same as ", doc.equation(z.x, z.times(z.star(z.C), z.x)),
        ". Up to the star matrix, we therefore drop them and write ", *doc.listed(heads), " for ",
        *doc.listed(products), ":" if (shown := at.full and at.n <= 5) else ".",
    )  # fmt: skip
    if shown:
        yield doc.show(*(at.matrix(x, reduced[k]) for k, x in zip(names, products, strict=True)))
