"""Bring the parts of a problem that carry pandas labels into one order."""

from collections.abc import Mapping
from typing import Any

from symtrop.algebra import containers
from symtrop.algebra.containers import Labels
from symtrop.errors import located


def align(parts: Mapping[str, Any], labels: Any) -> tuple[dict[str, Any], Labels | None]:
    """``parts`` in the order of ``labels``, or else of the labels of A, and those labels.

    If neither gives an order, A has to be read by position. The labels of the other parts are
    then taken only if they agree on one order.
    """
    carried = {}
    for name, part in parts.items():
        with located(name):
            if own := containers.labels_of(part):
                carried[name] = own
    named = {name: own for name, own in carried.items() if not containers.is_numbering(own)}
    if labels is not None:
        owner, order = "the problem", tuple(map(str, containers.names(labels, "the labels")))
    elif not carried:
        return dict(parts), None
    elif "A" in named or not named:
        owner, order = next(iter((named or carried).items()))
    else:
        owner, order = next(iter(named.items()))
        numbering = tuple(map(str, range(len(order))))
        if sorted(order) == sorted(numbering):  # A part was sorted, and its labels are positions.
            owner, order = "A", numbering
        else:
            containers.require_one_order(**named)
    found = {}
    for name, part in parts.items():
        with located(name):
            found[name] = containers.aligned(part, order, owner)
    return found, None if labels is None and containers.is_numbering(order) else order
