"""The first step for a problem in the user's own words: its statement, data and notation."""

from collections.abc import Iterator

from symtrop.algebra.expression import Expression
from symtrop.exact.semifield import MAX_TIMES
from symtrop.notation import tree
from symtrop.notation.tree import Name, Node
from symtrop.render import document as doc
from symtrop.render.arranger import Arranger
from symtrop.render.derivation import setting, signs
from symtrop.render.derivation.presenter import LARGEST_MATRIX, StatedPresenter, counted
from symtrop.terms.spelling import spell

_NUMBERED_LENGTH = 70
"""A numbered display cannot be broken, so a longer statement has no number."""


def problem(presenter: StatedPresenter) -> doc.Step:
    about = [*setting.reciprocity(presenter), *_names(presenter), *_symbols(presenter)]
    blocks = (*_task(presenter), *doc.joined(about), *doc.joined(_notation(presenter)))
    return doc.Step("problem", ("The problem",), blocks)


def _task(presenter: StatedPresenter) -> Iterator[doc.Block]:
    problem = presenter.problem
    arrange = Arranger(presenter.field, presenter.style.ordinary).arrange
    goals = tuple(map(arrange, problem.objectives))
    verb = presenter.either("minimise", "maximise")
    if len(goals) == 1:
        lines = [tree.Phrase(verb, goals[0])]
    elif sum(len(spell(term)) for term in problem.objectives) <= _NUMBERED_LENGTH:
        lines = [tree.Phrase(verb, tree.Row(goals))]
    else:
        lines = [tree.Phrase("and" if r else verb, goal) for r, goal in enumerate(goals)]
    for position, term in enumerate(problem.constraints):
        lines.append(tree.Phrase("and" if position else "subject to", arrange(term)))
    if presenter.full:
        search = presenter.say("We look for the {} that solve", _unknowns(presenter))
        yield from doc.joined([*setting.semifield(presenter), search])
    else:
        text = f"In the {presenter.field} semifield, we look for the {{}} that solve"
        yield presenter.say(text, _unknowns(presenter))
    data, hidden = _data(presenter)
    terms = (*problem.objectives, *problem.constraints)
    is_narrow = all(len(spell(term)) <= _NUMBERED_LENGTH for term in terms) and len(lines) <= 12
    label = "eq:problem" if is_narrow else None
    yield doc.show(*lines, end="" if data or hidden else ".", label=label)
    if data:
        yield from (presenter.say("with"), doc.show(*data, end="," if hidden else "."))
    if hidden:
        yield presenter.say("and the given {}." if data else "for the given {}.", hidden)


def _unknowns(presenter: StatedPresenter) -> list[doc.Paragraph]:
    """``regular vectors x``, ``nonzero scalars t``, or both."""
    symbols = [term.datum for term in presenter.problem.variables]
    found = []
    if vectors := [Name(symbol.name, bold=True) for symbol in symbols if symbol.rank]:
        found.append(presenter.say("regular vectors {}", vectors))
    if scalars := [Name(symbol.name) for symbol in symbols if not symbol.rank]:
        found.append(presenter.say("regular scalars {}", scalars))
    return found


def _data(presenter: StatedPresenter) -> tuple[list[Node], list[Node]]:
    """An equation for each name of data, and the names of matrices that are too large to show."""
    items, hidden, sizes = list[Node](), list[Node](), set()
    for name, part in presenter.problem.parts.items():
        head, found = Name(name, bold=True), presenter.structures[name]
        if part.shape == (1, 1):
            if part[0, 0] != Expression.symbol(name, presenter.field):
                items.append(presenter.value(Name(name), part[0, 0]))
        elif found and part.shape[0] == presenter.indexer.size > 2:
            entry = Name(f"{found[0]}_{'i' if part.shape[1] == 1 else 'ij'}")
            items.append(doc.equation(head, tree.Row((entry,))))
            sizes.add(part.shape[0])
        elif max(part.shape) <= LARGEST_MATRIX:
            items.append(presenter.matrix(head, part))
        else:
            hidden.append(head)
    return items + [signs.literal(f"1 <= i,j <= {size}") for size in sizes], hidden


def _names(presenter: StatedPresenter) -> Iterator[doc.Paragraph]:
    problem = presenter.problem
    yield from setting.alternatives(presenter)
    for matrix, name in zip(problem.parts, problem.criteria, strict=False):
        if name and name not in problem.parts:
            yield setting.criterion(presenter, Name(matrix, bold=True), name)
    if presenter.is_rating and presenter.field is MAX_TIMES:
        yield presenter.say(
            "As a comparison, entry {} is how many times alternative {} is preferred to "
            "alternative {}.",
            *(tree.Row((Name("i"), Name("j"))), Name("i"), Name("j")),
        )
    if len(problem.variables) > 1:
        if presenter.n <= LARGEST_MATRIX:
            entries = tree.Script(tree.Row(tuple(map(Name, problem.unknowns))), "T")
            yield presenter.say("We write {}.", doc.equation(presenter.unknown, entries))
        else:
            text = f"The vector {{}} holds all {counted(presenter.n, 'unknown')}, in that order."
            yield presenter.say(text, presenter.unknown)


def _symbols(presenter: StatedPresenter) -> Iterator[doc.Paragraph]:
    problem = presenter.problem
    if problem.symbols and presenter.full:
        kind = "positive" if presenter.field.is_times else "real"
        yield presenter.say(f"Symbols stand for {kind} numbers.")
    yield from setting.assumptions(presenter)
    if divisors := [presenter.value(Name(name), x) for name, x in problem.divisors.items()]:
        yield presenter.say("For short, {}.", divisors)


def _notation(presenter: StatedPresenter) -> Iterator[doc.Paragraph]:
    yield from setting.order(presenter)
    if presenter.full and presenter.n == 1:
        yield presenter.say(
            "Regular means other than {}, and {} is the inverse of {}. The method extends that of "
            f"{setting.SOURCE}.",
            *(tree.Extreme(), signs.conjugate(presenter.unknown), presenter.unknown),
        )
    elif presenter.full:
        yield presenter.say(
            "An unknown is regular if no entry is {}. The conjugate {} is its transpose with the "
            f"entries inverted. The method extends that of {setting.SOURCE}.",
            tree.Extreme(),
            signs.conjugate(presenter.unknown),
        )
    else:
        yield presenter.say(f"The notation is that of {setting.SOURCE}.")
    yield from setting.shorthands(presenter)
