"""The entries of a star matrix, and the bounds on the parameters of the solutions."""

from collections.abc import Sequence

from symtrop.algebra.matrix import Matrix
from symtrop.notation.tree import Name, Node, chain
from symtrop.render.derivation.curves import end_formula
from symtrop.render.derivation.presenter import LARGEST_MATRIX, Presenter


def is_written_out(presenter: Presenter) -> bool:
    """Does the step for the star show its entries?"""
    wanted = presenter.full or bool(presenter.problem.symbols)
    return wanted and presenter.n <= LARGEST_MATRIX and len(presenter.findings.pieces) == 1


def bounds(
    presenter: Presenter, letter: str | Sequence[str], lower: Matrix, upper: Matrix
) -> list[Node]:
    """One inequality for each parameter that has a bound; ``letter`` may list their names."""
    items: list[Node] = []
    for i, (low, high) in enumerate(lower.paired(upper, "bound"), start=1):
        if isinstance(letter, str):
            name = Name(letter if len(lower.entries) == 1 else f"{letter}_{i}")
        else:
            name = Name(letter[i - 1])
        first, last = end_formula(presenter, low), end_formula(presenter, high)
        if first == last and (not low.is_constant or low == high):
            items.append(chain(name, "=", first))
        elif high.is_top:
            if not low.is_zero:
                items.append(chain(name, ">=", first))
        elif low.is_zero:
            items.append(chain(name, "<=", last))
        else:
            items.append(chain(first, "<=", name, "<=", last))
    return items
