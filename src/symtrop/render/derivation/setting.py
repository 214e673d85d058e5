"""What every statement of a problem says: the semifield, the names, and the assumptions."""

from collections.abc import Iterator

from symtrop.algebra.logic import sides
from symtrop.exact.polynomial import Bound
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.render import document as doc
from symtrop.render.derivation import signs
from symtrop.render.derivation.presenter import Presenter

SOURCE = "N.\u00a0Krivulin, Kybernetika\u00a058 (2022), 665–690"


def semifield(presenter: Presenter) -> Iterator[doc.Paragraph]:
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


def reciprocity(presenter: Presenter) -> Iterator[doc.Paragraph]:
    if presenter.n > 2 and (stems := presenter.indexer.reciprocal):
        same = tree.Chain((*(Name(f"{x}_ii") for x in stems), presenter.one), ("=",) * len(stems))
        back = [doc.equation(Name(f"{x}_ji"), signs.inverse(Name(f"{x}_ij"))) for x in stems]
        yield presenter.say("The entries are reciprocal: {}.", [same, *back])


def inequality(bound: Bound, presenter: Presenter) -> Node:
    low, high = sides(bound, presenter.field)
    return chain(low.layout(), "<" if bound.strict else "<=", high.layout())


def alternatives(presenter: Presenter) -> Iterator[doc.Paragraph]:
    if presenter.labels is not None:
        names: list[doc.Inline] = []
        for i, label in enumerate(presenter.labels, start=1):
            names += [f"({i}) " if i == 1 else f", ({i}) ", doc.Label(label)]
        yield presenter.say("The alternatives are {}.", doc.say(*names))
    elif presenter.problem.labels is not None:
        yield presenter.say("The alternatives are numbered, since their names cannot be set.")


def criterion(presenter: Presenter, matrix: Node, name: str) -> doc.Paragraph:
    if presenter.can_show(name):
        return presenter.say("The matrix {} compares by “{}”.", matrix, doc.Label(name))
    return presenter.say("The matrix {} compares by a criterion whose name cannot be set.", matrix)


def assumptions(presenter: Presenter) -> Iterator[doc.Paragraph]:
    assume = presenter.problem.assume
    if not assume.is_trivial:
        cases = [[inequality(bound, presenter) for bound in case] for case in assume.cases]
        text = "We assume that " + "; or that ".join("{}" for _ in cases) + "."
        yield presenter.say(text, *cases)


def order(presenter: Presenter) -> Iterator[doc.Paragraph]:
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


def shorthands(presenter: Presenter) -> Iterator[doc.Paragraph]:
    """What the other steps have done to keep their formulas short."""
    if presenter.used_indices:
        yield presenter.say(
            "Indices that are listed without a range, such as {}, take all distinct values from 1 "
            f"to {presenter.indexer.size}.",
            signs.literal("i,j,k"),
        )
    if presenter.used_rounding:
        yield presenter.say(
            "All values are computed exactly; very long ones are shown to four digits."
        )
    if presenter.cut_short:
        yield presenter.say("Very long formulas are cut short; the JSON output has them whole.")
