"""What to say of the problem at hand when its work passes a limit, and what can be had instead."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from symtrop.errors import LimitError, counted
from symtrop.optimise.graph import Graph

if TYPE_CHECKING:
    from symtrop.optimise.cycles import Posed

_OPENING = ". This problem has n = "
_LISTED_SYMBOLS = 6
_EVERY_N = "For every n at once, in matrix form, use `--generic n` or `size n = 1..`"


@contextmanager
def described(problem: Posed) -> Iterator[None]:
    """Add the sizes of ``problem`` to a ``LimitError`` from the block, once."""
    try:
        yield
    except LimitError as error:
        if _OPENING not in error.message:
            error.message += _OPENING + _description(problem.graph)
        raise


def _description(graph: Graph) -> str:
    sizes = f"{graph.size}, {counted(graph.count, 'objective')}"
    if not graph.symbols:
        return f"{sizes} and no symbols"
    weights = [x for layer in graph.layers for row in layer.rows for x in row if not x.is_zero]
    holders = sum(not weight.is_constant for weight in weights)
    symbols = counted(len(graph.symbols), "symbol")
    if len(graph.symbols) <= _LISTED_SYMBOLS:
        symbols += f" ({', '.join(sorted(graph.symbols))})"
    share = "all" if holders == len(weights) else f"{holders:,}"
    found = f"{sizes} and {symbols}, in {share} of its {len(weights):,} nonzero coefficients. "
    if len(graph.symbols) <= _LISTED_SYMBOLS:
        return found + "With values for the symbols, by `--set`, no cycle has to be listed"
    if 2 * holders < len(weights):
        return found + f"Values for some of the symbols, by `--set`, allow more. {_EVERY_N}"
    if graph.count > 2:
        return found + f"Fewer objectives, or more zeros and numbers, allow more. {_EVERY_N}"
    return found + (
        "With a symbol in every entry, the front can be had up to n = 6, and the spectral radius "
        f"up to n = 9 (`symtrop eval 'matrix A : 9 x 9; rho(A)'`). {_EVERY_N}"
    )
