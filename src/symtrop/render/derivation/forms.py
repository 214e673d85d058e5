"""The steps for the spectral radii and for the terms that the box adds."""

from collections.abc import Iterator
from typing import NamedTuple

from symtrop.algebra.expression import Expression
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node
from symtrop.optimise.literal import Ladder
from symtrop.render import document as doc
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.presenter import Presenter, size


class Criterion(NamedTuple):
    """The names and the values that belong to one of the two matrices."""

    matrix: Name
    radius_name: Node
    radius: Expression
    term_name: Node
    term: Expression | None
    least_name: Name
    least: Expression


def criteria(at: Presenter) -> list[Criterion]:
    r = at.result
    found = [
        Criterion(
            z.A, at.greek("lambda"), r.lambda_, at.greek("gamma"), r.gamma, z.ALPHA_MIN, r.alpha_min
        )
    ]
    if r.mu is not None and r.beta_min is not None:
        found.append(
            Criterion(z.B, at.greek("mu"), r.mu, at.greek("delta"), r.delta, z.BETA_MIN, r.beta_min)
        )
    return found


def shows_working(at: Presenter) -> bool:
    """Are traces and the like few and short enough to be worth the page?"""
    count = len(at.problem.symbols)
    return at.full and at.n > 1 and at.n <= (10 if count == 0 else 6 if count < 4 else 4)


def shows_matrices(at: Presenter) -> bool:
    """The same for whole powers and products."""
    symbols = at.problem.A.symbols | (at.problem.B.symbols if at.problem.B else set())
    return shows_working(at) and at.n <= (2 if len(symbols) > 1 else 4 - bool(symbols))


def _ladders(at: Presenter) -> list[tuple[Name, Ladder]]:
    names = [criterion.matrix for criterion in criteria(at)] * shows_working(at)
    names = names[:1] if at.twins else names
    return [(name, at.result.ladder(name.name)) for name in names]


def _working(at: Presenter, pairs: list[tuple[Node, Expression]]) -> list[Node]:
    """Equations for the pairs, or none if they would be too long to be read."""
    is_long = sum(size(value) for _, value in pairs) > (120 if at.structures["A"] else 60)
    return [] if is_long else [at.value(name, value) for name, value in pairs]


def radii(at: Presenter) -> doc.Step:
    title = "The spectral radii" if at.problem.B else "The spectral radius"
    return doc.Step("radii", (title,), tuple(_radii(at)))


def _radii(at: Presenter) -> Iterator[doc.Block]:
    for name, ladder in _ladders(at):
        steps = list(enumerate(zip(ladder.powers, ladder.traces, strict=True), start=1))
        traces = _working(at, [(z.trace(z.power(name, k)), trace) for k, (_, trace) in steps])
        opening = at.say("The powers of {} have the traces", name)
        if shows_matrices(at):
            yield at.say("The square of {} is" if at.n == 2 else "The powers of {} are", name)
            powers = [at.matrix(z.power(name, k), power) for k, (power, _) in steps[1:]]
            yield doc.show(*powers, end="," if traces else ".")
            opening = at.say("and the traces are")
        if traces:
            yield from (opening, doc.show(*traces))
    if at.full:
        yield at.say(
            "Read a matrix as a graph, whose edge from {} to {} has the weight {}. Its spectral "
            "radius is the greatest mean weight of a cycle:",
            *map(Name, ("i", "j", "a_ij")),
        )
    values = []
    for one in criteria(at):
        series = z.root_series(z.trace, one.matrix, at.n)
        values.append(at.value(one.radius_name, one.radius, *[series] * at.full, final=True))
    yield doc.show(*values)


def box_terms(at: Presenter) -> doc.Step:
    title = "The least value of each objective" if at.problem.B else "The bound on the error"
    return doc.Step("box", (at.worded(title),), tuple(_box_terms(at)))


def _box_terms(at: Presenter) -> Iterator[doc.Block]:
    both = criteria(at)
    if not at.has_box or at.n == 1:
        cause = "With one alternative, the box adds nothing" if at.has_box else "There is no box"
        if at.problem.has_lower != at.problem.has_upper:
            cause = "A box with one side only is met by scaling"
        zeros = tree.Chain((*(c.term_name for c in both), tree.Extreme()), ("=",) * len(both))
        equal = [doc.equation(c.least_name, c.radius_name) for c in both]
        yield at.say(cause + ", so its terms are {}. Hence {}.", zeros, equal)
        return
    pairs = [
        (z.closing(z.power(name, k)), value)
        for name, ladder in _ladders(at)
        for k, value in enumerate(ladder.closings, start=1)
    ]
    if at.n > 2 and (closings := _working(at, pairs)):
        ends = tree.Product((z.inverse(Name("h_i")), Name("g_j")))
        text = "The box closes a walk from {} to {} with the factor {}. For each length this gives"
        yield at.say(text, Name("i"), Name("j"), ends)
        yield doc.show(*closings)
    if at.full:
        yield at.say("So the box contributes" if at.n > 2 and closings else "The box contributes")
    terms: list[Node] = []
    twins = at.twins if both[0].term and at.is_readable([both[0].term]) else None
    for one in both[:1] if twins else both:
        series = z.root_series(z.closing, one.matrix, at.n - 1)
        if one.term is None or not at.is_readable([one.term]):
            terms.append(doc.equation(one.term_name, series))
        else:
            terms.append(at.value(one.term_name, one.term, *[series] * at.full, final=True))
    yield doc.show(*terms, end="," if twins else ".")
    if twins:
        first, second = (Name(f"{stem}_ij") for stem in twins)
        yield at.say("and {} is the same with {} for {}.", both[1].term_name, second, first)
    if at.full:
        yield at.say(
            "Taken alone, the objectives have the least values"
            if len(both) > 1
            else "The error is therefore at best",
        )
    sums = [tree.Sum((c.radius_name, c.term_name)) for c in both]
    yield doc.show(
        *(at.value(c.least_name, c.least, x, final=True) for c, x in zip(both, sums, strict=True))
    )
    drops = any(c.term and size(c.least) < size(c.radius) + size(c.term) for c in both)
    if at.full and drops and at.problem.symbols:
        yield at.say("Throughout, a term is left out when it can never exceed all the others.")
