"""The strongly connected parts of a directed graph. ``heads[i]`` are the ends of i's edges."""

from collections.abc import Collection, Sequence
from math import gcd

from symtrop.algebra.matrix import Matrix

Heads = Sequence[Collection[int]]


def graph_of(matrix: Matrix) -> list[list[int]]:
    """An edge leads from i to j wherever entry (i, j) is not the zero."""
    return [[j for j, entry in enumerate(row) if not entry.is_zero] for row in matrix.rows]


def reachable(heads: Heads) -> list[int]:
    """For each node, the bit set of those that a walk of one edge or more leads to.

    This is Warshall's algorithm: each node in turn passes on what it reaches to all that reach it.
    """
    reach = [sum(1 << head for head in row) for row in heads]
    for middle in range(len(reach)):
        onward = reach[middle]
        reach = [row | onward if row >> middle & 1 else row for row in reach]
    return reach


def cyclic_components(heads: Heads) -> list[tuple[int, ...]]:
    """The components that hold a cycle, by least node."""
    groups: dict[int, list[int]] = {}
    for node, row in enumerate(reachable(heads)):
        if row >> node & 1:  # Two nodes on cycles reach the same nodes just when they share one.
            groups.setdefault(row, []).append(node)
    return [tuple(group) for group in groups.values()]


def period(heads: Heads, component: Sequence[int]) -> int:
    """The greatest common divisor of the lengths of the cycles in a component.

    A search gives each node a depth. The length of any cycle is the sum of the amounts by which
    its edges fail to go one level deeper, and each amount is a difference of two closed walks.
    """
    inside, depth, divisor = set(component), {component[0]: 0}, 0
    queue = [component[0]]
    for tail in queue:
        for head in inside.intersection(heads[tail]):
            if head not in depth:
                depth[head] = depth[tail] + 1
                queue.append(head)
            divisor = gcd(divisor, depth[tail] + 1 - depth[head])
    return divisor
