"""The first step: the problem, its data and the notation."""

from collections.abc import Iterator

from symtrop.notation import tree
from symtrop.notation.tree import Name, Node
from symtrop.optimise.theorem.writing import ONE, number, total
from symtrop.render import document as doc
from symtrop.render.theorem.page import Page
from symtrop.terms.spelling import spell
from symtrop.terms.term import Extent, Term

_SOURCE = "N.\u00a0Krivulin, Kybernetika\u00a058 (2022), 665–690"
_NARROW = 40
"""The most characters in a line of a numbered display, which cannot be broken."""


def problem(page: Page) -> doc.Step:
    stated = page.stated
    blocks: list[doc.Block] = [*doc.joined([*_semifield(page), *_data(page)])]
    if given := [page.arranger.definition(item) for item in stated.given()]:
        blocks += [page.say("We put"), page.show(given)]
    unknowns = [x for x in stated.symbols if x.datum.name in stated.unknowns]
    verb = "maximise" if page.is_mirrored else "minimise"
    objectives = tuple(map(page.node, stated.objectives))
    lines = [tree.Phrase(verb, objectives[0] if len(objectives) == 1 else tree.Row(objectives))]
    for position, constraint in enumerate(stated.constraints):
        lines.append(tree.Phrase("and" if position else "subject to", page.node(constraint)))
    kinds = _phrases(page, unknowns, is_unknown=True)
    blocks.append(doc.say("The problem is to find ", *kinds, " so as to"))
    if max(len(spell(x)) for x in (*stated.constraints, total(stated.objectives))) <= _NARROW:
        blocks.append(doc.show(*lines, label="eq:problem"))
    else:
        blocks += [page.show([line], end="." if line is lines[-1] else "") for line in lines]
    blocks += doc.joined(_notation(page))
    return doc.Step("problem", ("The problem",), tuple(blocks))


def _semifield(page: Page) -> Iterator[doc.Paragraph]:
    a, b, field = Name("a"), Name("b"), page.field
    choice = "smaller" if field.is_min else "larger"
    product = "product" if field.is_times else "sum"
    if page.ordinary:
        yield page.say(
            f"We work in the {field} semifield. Operations on matrices are tropical: {{}} takes "
            f"the {choice} entry, and in a product it joins the usual {product}s of entries.",
            tree.Literal(r"\oplus", "⊕"),
        )
    else:
        yield page.say(
            f"We work in the {field} semifield, where {{}} is the {choice} of {{}} and {{}}, and "
            f"{{}} is their usual {product}.",
            *(tree.Sum((a, b)), a, b, tree.Product((a, b))),
        )
    yield page.say("The zero is {} and the unit is {}.", tree.Extreme(), ONE)
    if page.is_mirrored and len(page.errors) == 2:
        yield page.say("The subscript min follows the semifield's order, which is the reverse.")
    if field.is_min and not page.ordinary:
        yield page.say(
            "The semifield's order is the reverse of the usual one, and words such as “least” "
            "follow it."
        )


def _data(page: Page) -> Iterator[doc.Paragraph]:
    stated, scope = page.stated, page.stated.scope
    sizes = [tree.Literal(*_at_least(page, name, x)) for name, x in scope.open_sizes.items()]
    sizes += [
        tree.Literal(*(f"{x} = {size}" for x in _name(page, name)))
        for name, size in scope.sizes.items()
    ]
    if sizes:
        yield page.say("Let {}.", sizes)
    terms = (*stated.objectives, *stated.constraints, *stated.assumptions)
    used = {x.datum.name for term in terms for x in term.subterms() if x.operator == "symbol"}
    data = [x for x in stated.symbols if x.datum.name in used - stated.unknowns.keys()]
    if data:
        yield doc.say("We are given ", *_phrases(page, data, is_unknown=False), ".")
        sparse = [x for x in data if x.datum.with_zeros]
        entry = "free entry" if any(x.datum.structure for x in data) else "entry"
        if not sparse:
            yield page.say(f"No {entry} is {{}}.", tree.Extreme())
        else:
            yield page.say(f"Only in {{}} may any {entry} be {{}}.", sparse, tree.Extreme())
    if stated.assumptions:
        yield page.say("We assume that {}.", stated.assumptions)


def _name(page: Page, name: str) -> tuple[str, str]:
    written = page.arranger.ordinary(Term("name", datum=name))
    return written.latex, written.text


def _at_least(page: Page, name: str, least: int) -> tuple[str, str]:
    """Sizes compare as ordinary numbers in every semifield."""
    latex, text = _name(page, name)
    return rf"{latex} \geq {least}", f"{text} ≥ {least}"


def _extents(page: Page, *extents: Extent) -> Node:
    terms = [number(extent) for extent in extents]
    written = [(page.arranger.ordinary(x), len(terms) > 1 and x.operator == "sum") for x in terms]
    latex = r" \times ".join(f"({x.latex})" if is_sum else x.latex for x, is_sum in written)
    text = " × ".join(f"({x.text})" if is_sum else x.text for x, is_sum in written)
    return tree.Literal(latex, text)


def _phrases(page: Page, symbols: list[Term], is_unknown: bool) -> list[doc.Inline]:
    """``a matrix A of size n × n, vectors p and q of length n and a scalar r``."""
    groups: dict[tuple[int, str | None, tuple[Extent, ...]], list[Term]] = {}
    for symbol in symbols:
        rank, structure = symbol.datum.rank, symbol.datum.structure
        _, rows, columns = symbol.known_shape
        groups.setdefault((rank, structure, (rows, columns)[:rank]), []).append(symbol)
    phrases = []
    for (rank, structure, extents), members in groups.items():
        nouns = [("scalar", "scalars"), ("vector", "vectors"), ("matrix", "matrices")][rank]
        adjective = f"{structure} triangular" if structure in ("upper", "lower") else structure
        if is_unknown:
            adjective = "regular" if rank else "nonzero"
        noun = " ".join(filter(None, [adjective, nouns[len(members) > 1]]))
        if len(members) == 1:
            noun = f"an {noun}" if structure == "upper" else f"a {noun}"
        if rank:
            measure = "length" if rank == 1 else "size"
            phrases.append(
                page.say(f"{noun} {{}} of {measure} {{}}", members, _extents(page, *extents))
            )
        else:
            phrases.append(page.say(f"{noun} {{}}", members))
    joined = doc.listed(phrases)
    if len(phrases) > 1 and any(len(members) > 1 for members in groups.values()):
        joined[-2] = ", and "
    return [x for item in joined for x in ((item,) if isinstance(item, str) else item.parts)]


def _notation(page: Page) -> Iterator[doc.Paragraph]:
    if page.full:
        matrix = Name("M", bold=True)
        trace_sum = tree.Call(tree.Literal(r"\operatorname{Tr}", "Tr"), (matrix,))
        yield page.say(
            "A vector is regular if no entry is {}. The conjugate {} is the transpose with each "
            "nonzero entry inverted.",
            *(tree.Extreme(), tree.Script(matrix, "-")),
        )
        yield page.say(
            "For a square matrix, {} is the spectral radius, {} is the sum of the traces of as "
            "many powers as it has rows, and the Kleene star {} is the sum of all its powers. An "
            "empty sum is {}.",
            tree.Call(Name("rho"), (matrix,)),
            *(trace_sum, tree.Script(matrix, "*"), tree.Extreme()),
        )
    yield page.say(f"The method and the notation are those of {_SOURCE}.")
