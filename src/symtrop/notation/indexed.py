"""Index notation: terms that differ only by a renaming of indices become one sum.

The indices of a sum run over 1 to n and are distinct, from each other and from the fixed ones.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from symtrop.exact.monomial import Monomial
from symtrop.exact.polynomial import Polynomial, Term
from symtrop.exact.semifield import Semifield
from symtrop.notation import layout, tree
from symtrop.terms.names import entry_name, indexed

LETTERS = "ijklmruvw"


class Orbit(NamedTuple):
    """All renamings of the ``free`` indices of ``term`` that follow the ``fixed`` ones."""

    term: Term
    free: int
    fixed: int


class Indexer:
    """For entries with indices up to ``size``. A ``reciprocal`` stem has ``a_ji = 1 / a_ij``."""

    def __init__(self, size: int, reciprocal: Collection[str] = ()) -> None:
        self.size, self.reciprocal = size, reciprocal

    def orbits(self, terms: Polynomial, fixed: int = 0) -> list[Orbit]:
        """A partition of ``terms``. A term whose renamings are not all there stands alone."""
        left = {self.oriented(key): value for key, value in terms.items()}
        found = []
        for key, value in list(left.items()):
            if key not in left:
                continue
            moving = [i for i in _indices(key) if i > fixed]
            members: list[Monomial] = []
            if all(i <= self.size for i in moving):
                for member in self._renamings(key, moving, fixed):
                    if left.get(member) != value:
                        members = []
                        break
                    members.append(member)
            if not moving or not members:
                found.append(Orbit((key, left.pop(key)), 0, fixed))
                continue
            last = fixed + len(moving)
            first = min((m for m in set(members) if max(_indices(m)) <= last), key=_reading)
            found.append(Orbit((first, value), len(moving), fixed))
            for member in members:
                left.pop(member, None)
        return sorted(found, key=_order)

    def oriented(self, key: Monomial) -> Monomial:
        """``key`` with ``a_21`` in the place of ``a_12^-1``, for a reciprocal matrix."""
        powers = []
        for name, power in key[1]:
            stem, indices = indexed(name)
            if power < 0 and stem in self.reciprocal and len(indices) == 2:
                name, power = entry_name(stem, indices[::-1], self.size), -power
            powers.append((name, power))
        return key[0], tuple(sorted(powers))

    def _renamings(self, key: Monomial, moving: Sequence[int], fixed: int) -> Iterator[Monomial]:
        parts = [(name, *indexed(name), power) for name, power in key[1]]
        for images in permutations(range(fixed + 1, self.size + 1), len(moving)):
            new = dict(zip(moving, images, strict=True))
            powers = (
                (f"{stem}_{''.join([str(new.get(i, i)) for i in indices])}" if indices else name, e)
                for name, stem, indices, e in parts
            )
            yield key[0], tuple(sorted(powers))


def sums(orbits: Sequence[Orbit], semifield: Semifield) -> tree.Node:
    """The orbits as a formula, with letters for their free and fixed indices."""
    items = []
    for term, free, fixed in orbits:
        node = tree.renamed(layout.flat(dict([term]), semifield), _lettered(fixed + free))
        below = ",".join(LETTERS[fixed : fixed + free])
        items.append(tree.BigSum(tree.Literal(below, below), node) if free else node)
    return tree.sum_of(items)


def _lettered(count: int) -> tree.Renaming:
    def rename(node: tree.Name) -> tree.Node:
        stem, indices = indexed(node.name)
        if not indices or max(indices) > count:
            return node
        return tree.Name(f"{stem}_{''.join(LETTERS[i - 1] for i in indices)}")

    return rename


def _indices(key: Monomial) -> list[int]:
    return sorted({i for name, _ in key[1] for i in indexed(name)[1]})


def _reading(key: Monomial) -> list[tuple[tuple[int, ...], str]]:
    """Least for the renaming whose indices come in order along the path."""
    return [indexed(name)[::-1] for name, _ in layout.along_path(key[1])]


def _order(orbit: Orbit) -> tuple[object, ...]:
    """Cycles before paths, short ones before long ones, and then by the number of indices."""
    key = orbit.term[0]
    kinds = [(len(indexed(name)[1]), abs(power)) for name, power in key[1]]
    length = sum(power for count, power in kinds if count == 2)
    stems = [stem for _, stem in _reading(key)]
    return any(count == 1 for count, _ in kinds), length, orbit.free, stems, _reading(key), key
