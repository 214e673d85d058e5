"""The layout of a matrix, whole or cut short for display."""

from symtrop.algebra.rows import Rows
from symtrop.notation import tree

_SHOWN = 12


def layout(rows: Rows, neat: bool, most: int | None) -> tree.Node:
    """With ``most``, the entries share that many terms, and later rows and columns become dots."""
    if most is None:
        return tree.Grid(tuple(tuple(x.layout(neat) for x in row) for row in rows))
    height, width = len(rows), len(rows[0])
    share = max(2, 2 * most // (height * width))
    across, down = tree.Literal(r"\cdots", "..."), tree.Literal(r"\vdots", "...")
    lines = [tuple(x.layout(neat, share) for x in row[:_SHOWN]) for row in rows[:_SHOWN]]
    if width > _SHOWN:
        lines = [(*line, across) for line in lines]
    if height > _SHOWN:
        lines.append((down,) * len(lines[0]))
    return tree.Grid(tuple(lines))
