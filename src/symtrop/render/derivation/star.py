"""The step for the star matrix and the bounds on its parameters."""

from collections.abc import Iterator

from symtrop.algebra.matrix import Matrix
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.optimise.cycles import scaled_sum
from symtrop.optimise.solutions import Solutions
from symtrop.render import document as doc
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.front import point
from symtrop.render.derivation.functions import end_formula
from symtrop.render.derivation.presenter import LARGEST_MATRIX, READABLE_TERMS, Presenter, size

_UPPER = z.conjugate(z.times(z.conjugate(z.h), z.S))


def star(at: Presenter) -> doc.Step | None:
    if at.result.front.kind == "empty":
        return None
    return doc.Step("star", ("The star matrix",), tuple(_star(at, at.findings.solutions)))


def is_written_out(at: Presenter) -> bool:
    """Does this step show the entries of S?"""
    wanted = at.full or bool(at.problem.symbols)
    return wanted and at.n <= LARGEST_MATRIX and len(at.findings.pieces) == 1


def bounds(at: Presenter, letter: str, lower: Matrix, upper: Matrix) -> list[Node]:
    """One inequality for each parameter that has a bound."""
    items: list[Node] = []
    for i, (low, high) in enumerate(lower.paired(upper, "bound"), start=1):
        name = Name(letter if len(lower.entries) == 1 else f"{letter}_{i}")
        first, last = end_formula(at, low), end_formula(at, high)
        if first == last and (not low.is_constant or low == high):
            items.append(chain(name, "=", first))
        elif high.is_top:
            items += [chain(name, ">=", first)] * (not low.is_zero)
        elif low.is_zero:
            items.append(chain(name, "<=", last))
        else:
            items.append(chain(first, "<=", name, "<=", last))
    return items


def _scaled(at: Presenter) -> Node:
    second = [z.times(z.inverse(z.BETA), z.B)] * bool(at.problem.B)
    return z.plus(z.times(z.inverse(z.ALPHA), z.A), *second, *[z.C] * bool(at.problem.C))


def _star(at: Presenter, found: Solutions | None) -> Iterator[doc.Block]:
    problem = at.problem
    yield at.say(
        ("At a point {} of the front, the" if problem.B else "{}The")
        + " solutions are the vectors {} with a regular {}, where"
        + (", with the matrices as they were given," if problem.C else ""),
        *([z.PAIR] * bool(problem.B), doc.equation(z.x, z.times(z.S, z.u)), z.u),
    )
    yield doc.show(doc.equation(z.S, z.star(_scaled(at))), *z.between(problem, z.g, z.u, _UPPER))
    if found is None:
        return
    if at.findings.chosen and at.findings.compromise:
        yield at.say("We take the weighted choice for {}.", z.PAIR)
    elif at.findings.chosen and at.result.front.kind != "point":
        is_sure = not at.findings.may_miss_front
        yield at.say(
            "We take the point" if is_sure else "Where the front has such a point, we take"
        )
        values = [value for value in (found.alpha, found.beta) if value is not None]
        yield from at.with_definitions(point(at, found.alpha, found.beta), values)
    elif at.findings.may_miss_front:
        asked = doc.equation(z.ALPHA_MIN, at.formula(found.start))
        yield at.say("The front has the chosen point only where {}.", asked)
    generic = problem.C is None and all(at.structures[k] for k in "AB" if k in at.structures)
    if found.region is None and generic:
        yield from _generic_star(at)
    elif is_written_out(at):
        yield from _explicit_star(at, found)


def _generic_star(at: Presenter) -> Iterator[doc.Block]:
    stem = at.problem.fresh("w")
    pairs = zip((z.ALPHA, z.BETA), (at.structures.get(name) for name in "AB"), strict=True)
    entry = tree.sum_of([tree.Product((z.inverse(x), Name(f"{s[0]}_ij"))) for x, s in pairs if s])
    yield at.say(
        "Write {}. No cycle weighs more than {} here, so an entry of {} is a sum over elementary "
        "paths. The diagonal entries are {}, and for {},",
        *(doc.equation(Name(f"{stem}_ij"), entry), at.one, z.S, at.one, z.literal("i != j")),
    )
    paths = Matrix.generic(stem, at.n, semifield=at.field).star()[0, 1]
    yield doc.show(doc.equation(Name("S_ij"), at.formula(paths, fixed=2)), end=",")
    differ = at.say("where the listed indices also differ from {} and {}.", Name("i"), Name("j"))
    if not at.problem.has_upper:
        yield differ
        return
    term = tree.Product((z.inverse(Name("h_i")), Name("S_ij")))
    total = tree.BigSum(z.literal("i=1"), term, z.literal(str(at.n)))
    yield from doc.joined([differ, at.say("The parameters range over")])
    yield doc.show(*z.between(at.problem, Name("g_j"), Name("u_j"), z.inverse(total)))


def _explicit_star(at: Presenter, found: Solutions) -> Iterator[doc.Block]:
    at_a_point = found.alpha.symbols != {"alpha"}
    if at_a_point and not at.problem.symbols and at.n <= 5:
        scaled = scaled_sum(at.problem, found.alpha, found.beta or found.alpha)
        yield at.say("Here")
        yield doc.show(at.matrix(_scaled(at), scaled), at.matrix(z.S, found.star))
    else:
        place = "Here" if at_a_point else "Along the front"
        yield at.say(place + " no cycle weighs more than {}, and the star reduces to", at.one)
        yield from at.with_definitions([at.matrix(z.S, found.star)], found.star.entries)
    if at.problem.has_upper and sum(map(size, found.upper.entries)) <= READABLE_TERMS:
        yield at.say("The parameters range over")
        yield doc.show(*bounds(at, "u", found.lower, found.upper))
