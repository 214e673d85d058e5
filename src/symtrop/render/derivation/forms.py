"""The steps for the spectral radii and for the terms that the box adds."""

from collections.abc import Iterator
from typing import NamedTuple

from symtrop.algebra.expression import Expression
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node
from symtrop.optimise.literal import Ladder
from symtrop.render import document as doc
from symtrop.render.derivation import signs
from symtrop.render.derivation.presenter import PaperPresenter, size


class Criterion(NamedTuple):
    """The names and the values that belong to one of the two matrices."""

    matrix: Name
    radius_name: Node
    radius: Expression
    term_name: Node
    term: Expression | None
    least_name: Name
    least: Expression


def criteria(presenter: PaperPresenter) -> list[Criterion]:
    r = presenter.result
    found = [
        Criterion(
            signs.A,
            presenter.greek("lambda"),
            r.lambda_,
            presenter.greek("gamma"),
            presenter.optional.gamma,
            signs.ALPHA_MIN,
            r.alpha_min,
        )
    ]
    if r.mu is not None and r.beta_min is not None:
        found.append(
            Criterion(
                signs.B,
                presenter.greek("mu"),
                r.mu,
                presenter.greek("delta"),
                presenter.optional.delta,
                signs.BETA_MIN,
                r.beta_min,
            )
        )
    return found


def shows_working(presenter: PaperPresenter) -> bool:
    """Are traces and the like few and short enough to be worth the page?"""
    count = len(presenter.problem.symbols)
    return (
        presenter.full
        and presenter.n > 1
        and presenter.n <= (10 if count == 0 else 6 if count < 4 else 4)
    )


def shows_matrices(presenter: PaperPresenter) -> bool:
    """The same for whole powers and products."""
    symbols = presenter.problem.A.symbols | (
        presenter.problem.B.symbols if presenter.problem.B else set()
    )
    return shows_working(presenter) and presenter.n <= (
        2 if len(symbols) > 1 else 4 - bool(symbols)
    )


def _ladders(presenter: PaperPresenter) -> list[tuple[Name, Ladder]]:
    if not shows_working(presenter):
        return []
    names = [criterion.matrix for criterion in criteria(presenter)]
    names = names[:1] if presenter.twins else names
    return [(name, found) for name in names if (found := presenter.optional.ladder(name.name))]


def _working(presenter: PaperPresenter, pairs: list[tuple[Node, Expression]]) -> list[Node]:
    """Equations for the pairs, or none if they would be too long to be read."""
    is_long = sum(size(value) for _, value in pairs) > (120 if presenter.structures["A"] else 60)
    return [] if is_long else [presenter.value(name, value) for name, value in pairs]


def radii(presenter: PaperPresenter) -> doc.Step:
    title = "The spectral radii" if presenter.problem.B else "The spectral radius"
    return doc.Step("radii", (title,), tuple(_radii(presenter)))


def _radii(presenter: PaperPresenter) -> Iterator[doc.Block]:
    for name, ladder in _ladders(presenter):
        steps = list(enumerate(zip(ladder.powers, ladder.traces, strict=True), start=1))
        traces = _working(
            presenter, [(signs.trace(signs.power(name, k)), trace) for k, (_, trace) in steps]
        )
        opening = presenter.say("The powers of {} have the traces", name)
        if shows_matrices(presenter):
            yield presenter.say(
                "The square of {} is" if presenter.n == 2 else "The powers of {} are", name
            )
            powers = [presenter.matrix(signs.power(name, k), power) for k, (power, _) in steps[1:]]
            yield doc.show(*powers, end="," if traces else ".")
            opening = presenter.say("and the traces are")
        if traces:
            yield from (opening, doc.show(*traces))
    if presenter.full:
        yield presenter.say(
            "Read a matrix as a graph, whose edge from {} to {} has the weight {}. "
            + presenter.either(
                "Its spectral radius is the greatest mean weight of a cycle:",
                "Its spectral radius is the least mean weight of a cycle:",
            ),
            *map(Name, ("i", "j", "a_ij")),
        )
    values = []
    for one in criteria(presenter):
        series = signs.root_series(signs.trace, one.matrix, presenter.n)
        values.append(
            presenter.value(one.radius_name, one.radius, *presenter.working(series), final=True)
        )
    yield doc.show(*values)


def box_terms(presenter: PaperPresenter) -> doc.Step:
    title = (
        presenter.either(
            "The least value of each objective", "The greatest value of each objective"
        )
        if presenter.problem.B
        else "The bound on the error"
    )
    return doc.Step("box", (title,), tuple(_box_terms(presenter)))


def _box_terms(presenter: PaperPresenter) -> Iterator[doc.Block]:
    both = criteria(presenter)
    if not presenter.has_box or presenter.n == 1:
        cause = (
            "With one alternative, the box adds nothing" if presenter.has_box else "There is no box"
        )
        if presenter.problem.has_lower != presenter.problem.has_upper:
            cause = "A box with one side only is met by scaling"
        zeros = tree.Chain((*(c.term_name for c in both), tree.Extreme()), ("=",) * len(both))
        equal = [doc.equation(c.least_name, c.radius_name) for c in both]
        yield presenter.say(cause + ", so its terms are {}. Hence {}.", zeros, equal)
        return
    pairs = [
        (signs.closing(signs.power(name, k)), value)
        for name, ladder in _ladders(presenter)
        for k, value in enumerate(ladder.closings, start=1)
    ]
    if presenter.n > 2 and (closings := _working(presenter, pairs)):
        ends = tree.Product((signs.inverse(Name("h_i")), Name("g_j")))
        text = "The box closes a walk from {} to {} with the factor {}. For each length this gives"
        yield presenter.say(text, Name("i"), Name("j"), ends)
        yield doc.show(*closings)
    if presenter.full:
        yield presenter.say(
            "So the box contributes" if presenter.n > 2 and closings else "The box contributes"
        )
    terms: list[Node] = []
    twins = presenter.twins if both[0].term and presenter.is_readable([both[0].term]) else None
    for one in both[:1] if twins else both:
        series = signs.root_series(signs.closing, one.matrix, presenter.n - 1)
        if one.term is None or not presenter.is_readable([one.term]):
            terms.append(doc.equation(one.term_name, series))
        else:
            terms.append(
                presenter.value(one.term_name, one.term, *presenter.working(series), final=True)
            )
    yield doc.show(*terms, end="," if twins else ".")
    if twins:
        first, second = (Name(f"{stem}_ij") for stem in twins)
        yield presenter.say("and {} is the same with {} for {}.", both[1].term_name, second, first)
    if presenter.full:
        yield presenter.say(
            presenter.either(
                "Taken alone, the objectives have the least values",
                "Taken alone, the objectives have the greatest values",
            )
            if len(both) > 1
            else "The error is therefore at best",
        )
    sums = [tree.Sum((c.radius_name, c.term_name)) for c in both]
    yield doc.show(
        *(
            presenter.value(c.least_name, c.least, x, final=True)
            for c, x in zip(both, sums, strict=True)
        )
    )
    drops = any(c.term and size(c.least) < size(c.radius) + size(c.term) for c in both)
    if presenter.full and drops and presenter.problem.symbols:
        yield presenter.say(
            presenter.either(
                "Throughout, a term is left out when it can never exceed all the others.",
                "Throughout, a term is left out when it can never undercut all the others.",
            )
        )
