"""Try to catch the prover for every size in a false proof.

``python -m benchmarks.random_every_size [COUNT [FIRST_SEED]]`` gives each seeded claim to that
prover alone, and then to the checker for fixed sizes. It exits with status 1 if a claim is proved
for every size, and is false or has no meaning at one.
"""

import random
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

from benchmarks.every_size_claims import sample
from symtrop import work
from symtrop.errors import InputError, LimitError
from symtrop.exact.semifield import Semifield
from symtrop.kernel import constants, points
from symtrop.kernel.numbers import Point
from symtrop.provers import cases
from symtrop.provers import points as values
from symtrop.provers.general.attempts import BRIEF, Attempts
from symtrop.terms.goals import Goal

_LARGEST = 4
_POINTS_IF_PROVED, _POINTS_OTHERWISE = 12, 4
_SECONDS_TO_PROVE, _SECONDS_TO_SEARCH = 2.0, 0.03


def instances(goal: Goal) -> Iterator[Goal]:
    """The goal at each size up to 4. Two open sizes add up to at most 5."""
    for sizes in product(*(range(least, _LARGEST + 1) for least in goal.open_sizes.values())):
        if sum(sizes) < _LARGEST + len(sizes):
            yield goal.at(dict(zip(goal.open_sizes, sizes, strict=True)))


def random_point(goal: Goal, chance: random.Random) -> Point:
    """Each symbol keeps to a few neighbouring values, so that ties are many and stars exist."""
    field = goal.field
    step = constants.constant(Fraction(2), field) ** (-1 if field.is_min else 1)
    point = {}
    for symbol in goal.symbols:
        highest, spread = chance.choice((-1, 0, 0, 0, 1, 2)), chance.choice((0, 1, 1, 2, 4))
        for name in goal.entries((symbol,)):
            is_zero = symbol.datum.with_zeros and chance.random() < 0.4
            point[name] = None if is_zero else step ** (highest - chance.randint(0, spread))
    return point


def _witness(goal: Goal) -> dict[str, Any]:
    semifield = Semifield.of(goal.field.name)
    for point in values.samples(goal.entries(), semifield, 10):
        if points.meets_assumptions(goal, values.for_kernel(point, semifield)):
            return values.written(point, semifield)
    raise InputError("no point was found that meets the assumptions")


def is_proved(claims: list[Goal]) -> bool:
    """Is the last claim proved for every size, on the least budget?"""
    attempts, lemmas = Attempts(_witness), {}
    for goal in claims:
        result = None
        with suppress(InputError, LimitError), work.time_budget(_SECONDS_TO_PROVE):
            result = attempts.prove(goal, lemmas, BRIEF)
    return result is not None


def _fails_at_a_point(goal: Goal, count: int) -> bool:
    chance = random.Random(0)
    for instance in instances(goal):
        for _ in range(count):
            with suppress(LimitError):
                if points.counterexample(instance, random_point(instance, chance)):
                    return True
    return False


def _search(goal: Goal, tally: Counter[str]) -> bool:
    """Does the complete search refute it? The sizes go up until one takes too long."""
    with suppress(LimitError):
        for instance in instances(goal):
            with work.time_budget(_SECONDS_TO_SEARCH):
                if cases.solve(instance, Semifield.of(goal.field.name)).point is not None:
                    return True
            tally[f"n = {instance.sizes['n']}"] += 1
    return False


def judged(claims: list[Goal], searches: Counter[str]) -> str:
    """What becomes of the last claim. A word in capitals is a fault of the kernel."""
    goal, proved = claims[-1], is_proved(claims)
    try:
        if not proved:
            return "false" if _fails_at_a_point(goal, _POINTS_OTHERWISE) else "neither"
        is_false = _fails_at_a_point(goal, _POINTS_IF_PROVED) or _search(goal, searches)
        return "PROVED AND FALSE" if is_false else "proved"
    except InputError:
        return "PROVED AND UNDEFINED" if proved else "undefined at a size"


def compare(seeds: Iterable[int]) -> tuple[Counter[str], Counter[str]]:
    """How many claims met each fate, and how many complete searches ended at each size."""
    tally: Counter[str] = Counter()
    searches: Counter[str] = Counter()
    for seed in seeds:
        text, claims = sample(seed)
        tally[fate := judged(claims, searches)] += 1
        if fate.isupper():
            print(f"seed {seed}: {fate.lower()}\n{text}", flush=True)
    return tally, searches


def main(count: int = 10_000, first: int = 0) -> int:
    tally, searches = compare(range(first, first + count))
    counts = ", ".join(f"{count:,} {fate}" for fate, count in tally.most_common())
    print(f"{tally.total():,} claims: {counts}")
    print("Complete searches:", ", ".join(f"{k:,} at {n}" for n, k in sorted(searches.items())))
    return int(any(fate.isupper() for fate in tally))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
