"""Where to look for a counterexample to a claim about every size."""

import random
from collections.abc import Iterator
from itertools import pairwise, product

from symtrop.exact.semifield import Semifield
from symtrop.provers.points import Values
from symtrop.terms.goals import Goal
from symtrop.terms.ordinary import Ordinary
from symtrop.terms.scope import free_entries
from symtrop.terms.term import NUMBER

_USUAL_REACH, _FARTHEST = 8, 16
_TRIES = 40
_MOST_SIZES = 30


def small_sizes(goal: Goal, count: int) -> list[dict[str, int]]:
    """The choices among the ``count`` least values of each open size, the largest step last.

    >>> from symtrop.readers.trop import read_program
    >>> from symtrop.terms.goals import goals
    >>> small_sizes(goals(read_program("size n = 2..; claim one = one"))[0], 3)
    [{'n': 2}, {'n': 3}, {'n': 4}]
    """
    least = goal.open_sizes
    if count ** len(least) > _MOST_SIZES:
        steps = [(step,) * len(least) for step in range(count)]
    else:
        steps = sorted(product(range(count), repeat=len(least)), key=lambda x: max(x, default=0))
    return [{n: least[n] + k for n, k in zip(least, step, strict=True)} for step in steps]


def cycle_samples(goal: Goal, semifield: Semifield) -> Iterator[tuple[Goal, Iterator[Values]]]:
    """At ever larger sizes, points where one long path or cycle is heavy and all else is light.

    A claim that holds at small sizes and fails later mostly overlooks such a walk. The sizes go on
    past the largest number in the claim.
    """
    terms = goal.claim.subterms() if goal.claim else ()
    numbers = [x.datum for x in terms if x.operator == "numeral" and x.shape == NUMBER]
    reach = min(max(_USUAL_REACH, int(max(numbers, default=0)) + 2), _FARTHEST)
    for size in range(2, reach + 1):
        instance = goal.at({name: max(size, least) for name, least in goal.open_sizes.items()})
        yield instance, _heavy_walks(instance, size, semifield)


def _heavy_walks(goal: Goal, size: int, semifield: Semifield) -> Iterator[Values]:
    chance, ordinary = random.Random(size), Ordinary(goal.sizes)
    step = semifield.step()
    for trial in range(_TRIES):
        nodes = list(range(1, size + 1))
        edges = set(pairwise(nodes if trial % 2 else [*nodes, 1]))
        heavy = step ** (trial // 2 % 2)
        share = 1 if trial < _TRIES // 4 else 0.7
        point = {}
        for symbol in goal.symbols:
            rows, columns = map(ordinary.extent, symbol.known_shape[1:])
            for name, indices in free_entries(symbol.datum, rows, columns):
                if len(indices) < 2:
                    point[name] = semifield.unit if trial < 4 else step ** chance.randint(-2, 2)
                elif indices in edges and chance.random() < share:
                    point[name] = heavy
                elif symbol.datum.structure == "reciprocal":
                    point[name] = heavy**-1 if indices[::-1] in edges else semifield.unit
                else:
                    point[name] = (
                        heavy if symbol.datum.structure and indices[::-1] in edges else step**-2
                    )
        yield point
