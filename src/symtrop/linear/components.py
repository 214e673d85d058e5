"""The strongly connected parts of a directed graph."""

from collections.abc import Collection, Sequence


def cyclic_components(heads: Sequence[Collection[int]]) -> list[tuple[int, ...]]:
    """The components that hold a cycle, by least node. ``heads[i]`` are the ends of i's edges.

    Warshall's algorithm, on bit sets, finds the nodes that each node reaches.
    """
    reach = [sum(1 << head for head in row) for row in heads]
    for middle in range(len(reach)):
        onward = reach[middle]
        reach = [row | onward if row >> middle & 1 else row for row in reach]
    groups: dict[int, list[int]] = {}
    for node, row in enumerate(reach):
        if row >> node & 1:  # Two nodes on cycles reach the same nodes just when they share one.
            groups.setdefault(row, []).append(node)
    return [tuple(group) for group in groups.values()]
