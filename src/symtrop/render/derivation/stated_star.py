"""The step for all the solutions of a stated problem: its star matrix, or plain intervals."""

from collections.abc import Iterator

from symtrop.algebra.matrix import Matrix
from symtrop.notation import tree
from symtrop.notation.tree import Name
from symtrop.optimise.solutions import Solutions
from symtrop.render import document as doc
from symtrop.render.derivation import parameters, signs
from symtrop.render.derivation.presenter import (
    StatedPresenter,
    flowing,
    size,
)
from symtrop.render.derivation.stated_graph import letters_of

_STAR_TERMS = 60
"""A star with more terms than this, and than two for each entry, is not written out."""
_WORKED_SIZE = 6


def star(presenter: StatedPresenter) -> doc.Step | None:
    if presenter.result.front.kind == "empty":
        return None
    if presenter.has_ratios:
        return doc.Step("star", ("The star matrix",), flowing(_star(presenter)))
    return doc.Step("star", ("The solutions",), flowing(_intervals(presenter)))


def _named_point(presenter: StatedPresenter) -> Iterator[doc.Block]:
    findings = presenter.findings
    if findings.chosen and (findings.choice or findings.compromise):
        yield presenter.say("We take the errors that were chosen above.")
    elif findings.chosen:
        is_sure = not findings.may_miss_front
        yield presenter.say("We take the point" if is_sure else "Where the front has it, we take")
        errors = findings.chosen.errors
        yield from presenter.with_definitions(presenter.point(errors), errors)


def _intervals(presenter: StatedPresenter) -> Iterator[doc.Block]:
    """With no edge between two unknowns, each has a range of its own."""
    found = presenter.findings.solutions
    yield from _named_point(presenter)
    text = "No term holds two unknowns, so each ranges over an interval of its own"
    if found is None:
        yield presenter.say(f"{text}.")
    elif ranges := parameters.bounds(
        presenter, presenter.problem.unknowns, found.lower, found.upper
    ):
        yield from (presenter.say(f"{text}:"), doc.show(*ranges))
        if len(ranges) < presenter.n:
            yield presenter.say("The other unknowns are free.")
    else:
        yield presenter.say("Every regular value of the unknowns is a solution.")


def _star(presenter: StatedPresenter) -> Iterator[doc.Block]:
    problem, letters, found = presenter.problem, letters_of(presenter), presenter.findings.solutions
    product = doc.equation(presenter.unknown, signs.times(presenter.star, letters.parameter))
    opening = "The" if len(presenter.errors) == 1 else "At feasible errors, the"
    text = f"{opening} solutions are the vectors {{}} with a regular {{}}, where"
    yield presenter.say(text, product, letters.parameter)
    upper = signs.conjugate(signs.times(signs.conjugate(letters.row), presenter.star))
    ranges = signs.between(problem, letters.column, letters.parameter, upper)
    yield doc.show(doc.equation(presenter.star, signs.star(letters.square)), *ranges)
    yield from _named_point(presenter)
    if found and parameters.is_written_out(presenter):
        yield from _entries(presenter, found, letters.parameter.name)


def _paths(presenter: StatedPresenter) -> Iterator[doc.Block]:
    """An entry of the star in index notation, in the entries of W."""
    square = letters_of(presenter).square
    stem = square.name.lower()
    if (
        not 2 < presenter.n == presenter.indexer.size <= _WORKED_SIZE
        or presenter.letter(stem) != stem
    ):
        return
    entries = doc.equation(square, tree.Row((Name(f"{stem}_ij"),)))
    text = "The diagonal entries are {}. With {}, for {},"
    yield presenter.say(text, presenter.one, entries, signs.literal("i != j"))
    paths = Matrix.generic(stem, presenter.n, semifield=presenter.field).star()[0, 1]
    entry = Name(f"{presenter.star.name}_ij")
    yield doc.show(doc.equation(entry, presenter.formula(paths, fixed=2)), end=",")
    yield presenter.say(
        "where the listed indices also differ from {} and {}.", Name("i"), Name("j")
    )


def _entries(presenter: StatedPresenter, found: Solutions, letter: str) -> Iterator[doc.Block]:
    light = presenter.either("No cycle weighs more than {}", "No cycle weighs less than {}")
    if sum(map(size, found.star.entries)) > max(_STAR_TERMS, 2 * presenter.n**2):
        text = f"{light}, so an entry of {{}} is a sum over elementary paths."
        yield presenter.say(text, presenter.one, presenter.star)
        yield from _paths(presenter)
        return
    yield presenter.say(f"{light}, and the star reduces to", presenter.one)
    matrix = presenter.matrix(presenter.star, found.star)
    yield from presenter.with_definitions([matrix], found.star.entries)
    if sum(map(size, found.lower.entries + found.upper.entries)) > _STAR_TERMS:
        return
    if ranges := parameters.bounds(presenter, letter, found.lower, found.upper):
        yield presenter.say("The parameters range over")
        yield from presenter.with_definitions(ranges, found.upper.entries)
