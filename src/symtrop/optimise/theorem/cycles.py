"""Expand the cycles of a graph into families of words, and solve each for an error.

The errors are feasible when no cycle weighs more than it costs. Each vector unknown is eliminated,
which leaves the cycles inside it, and puts its star on the paths through it. What remains is a
small graph of scalars, whose elementary cycles are listed. A star of n rows is a sum of words of
fewer than n factors, and those with the same number of factors of each cost form one term.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from symtrop import limits, work
from symtrop.optimise.theorem import writing
from symtrop.optimise.theorem.edges import ORIGIN, Graph
from symtrop.optimise.theorem.words import (
    Cost,
    Letter,
    Loop,
    Word,
    bracketed,
    by_cost,
    multiplied,
    pruned,
    sum_term,
)
from symtrop.optimise.theorem.writing import Alphabet, call, name, over, raised, times, variable
from symtrop.terms.ordinary import as_extent, combination
from symtrop.terms.term import Extent, Linear, Term


class Cycles(NamedTuple):
    """Tr is at most one for each of ``constraints`` and ``loops``, and so is each of ``paths``.

    Only ``constraints`` are free of the errors. ``blocks`` defines the names of block matrices.
    """

    constraints: list[Term]
    loops: list[Loop]
    paths: list[Word]
    blocks: dict[str, Term]


def cycles_of(graph: Graph, alphabet: Alphabet) -> Cycles:
    graph, found = _through_scalars(graph), Cycles([], [], [], {})

    def vectors() -> list[str]:
        return [node for node in reversed(graph.sizes) if graph.sizes[node] != 1]

    def has_cost(node: str) -> bool:
        return any(word.cost for word in graph.edges.get((node, node), ()))

    while plain := [node for node in vectors() if not has_cost(node)]:
        _eliminate(graph, min(plain, key=lambda node: (node, node) in graph.edges), found)
    for component in _components(graph, vectors()[::-1]):
        if len(component) > 1:
            _stack(graph, component, found.blocks, alphabet)
    for node in vectors()[::-1]:
        _eliminate(graph, node, found)
    found.paths.extend(word for word in pruned(_elementary(graph)) if word != Word())
    return found


def _through_scalars(graph: Graph) -> Graph:
    """The same graph, with a scalar node in the middle of each edge of rank one."""
    found = Graph(dict(graph.sizes), {})
    middles: dict[tuple[Word, str], str] = {}
    for (start, end), words in graph.edges.items():
        for word in words:
            if word.halves is None:
                found.add(start, end, word)
                continue
            column, row = word.halves
            middle = middles.setdefault((row, end), f"#{len(middles)}")
            found.sizes[middle] = 1
            found.add(start, middle, column)
            found.add(middle, end, row)
    return found


def _eliminate(graph: Graph, node: str, found: Cycles) -> None:
    """With C for the part of the loop that costs nothing, (C ⊕ L)* = (C*L)*C*."""
    size = graph.sizes[node]
    loop, into, out = graph.remove(node)
    star = Word()
    if free := [word for word in loop if not word.cost]:
        found.constraints.append(sum_term(free))
        star = Word.of(Letter(writing.star(sum_term(free)), size, size))
    if costly := by_cost([word for word in loop if word.cost]):
        costly.sort(key=lambda word: word.cost)
        found.loops.append(Loop(size, tuple(star * word for word in costly)))
        star = Word.of(Letter(writing.star(name(node)), size, size, loop=found.loops[-1])) * star
    for start, before in into.items():
        for end, after in out.items():
            for word in multiplied(by_cost(before), [star], by_cost(after)):
                graph.add(start, end, word)


def _components(graph: Graph, nodes: Sequence[str]) -> list[tuple[str, ...]]:
    """The classes of ``nodes`` that reach each other without leaving ``nodes``."""
    reach = {x: {x} | {y for y in nodes if (x, y) in graph.edges} for x in nodes}
    for middle in nodes:
        for node in nodes:
            if middle in reach[node]:
                reach[node] |= reach[middle]
    classes = (tuple(y for y in nodes if y in reach[x] and x in reach[y]) for x in nodes)
    return list(dict.fromkeys(classes))


def _stack(graph: Graph, nodes: Sequence[str], blocks: dict[str, Term], alphabet: Alphabet) -> None:
    """Join ``nodes`` into one long vector, whose edges are block matrices."""
    sizes, edges, joined = dict(graph.sizes), dict(graph.edges), "#" + nodes[0]
    for node in nodes:
        graph.remove(node)
    parts = {node: [node] for node in graph.sizes} | {joined: list(nodes)}
    graph.sizes[joined] = as_extent(combination(*((1, sizes[node]) for node in nodes)))
    for start, end in [(x, y) for x in parts for y in parts if joined in (x, y)]:
        cells = [(x, y) for x in parts[start] for y in parts[end]]
        for cost in dict.fromkeys(word.cost for cell in cells for word in edges.get(cell, ())):
            sums = [[w.free for w in edges.get(cell, ()) if w.cost == cost] for cell in cells]
            entries = _blocks(dict(zip(cells, sums, strict=True)), sizes)
            shape = graph.sizes[start], graph.sizes[end]
            label = alphabet.take(*("KLMNPQ" if 1 not in shape else "abcdef"))
            blocks[label] = Term("matrix", tuple(entries), len(parts[end]))
            full = [
                x for x, words in zip(cells, sums, strict=True) if any(w.is_regular for w in words)
            ]
            is_regular = {x for x, _ in full} == {*parts[start]} and {y for _, y in full} == {
                *parts[end]
            }
            letter = Letter(name(label), *shape, is_regular)
            graph.add(start, end, Word(cost=cost) * Word.of(letter))


def _blocks(cells: Mapping[tuple[str, str], list[Word]], sizes: Mapping[str, Extent]) -> list[Term]:
    """``zero`` and ``I`` stand alone only where other blocks tell their extents."""
    firm = [cell for cell, words in cells.items() if any(word.letters for word in words)]
    found = []
    for (row, column), words in cells.items():
        height, width = writing.number(sizes[row]), writing.number(sizes[column])
        has_height, has_width = any(x == row for x, _ in firm), any(y == column for _, y in firm)
        if words:
            unit = (
                writing.IDENTITY if has_height and has_width else call("diag", call("ones", height))
            )
            term = bracketed(words).term(unit=unit)
            found.append(writing.group(term) if term.operator == "product" else term)
        elif has_height and has_width:
            found.append(writing.ZERO)
        else:
            found.append(times(writing.ZERO, call("ones", height, width)))
        if not (has_height and has_width):
            firm.append((row, column))
    return found


def _elementary(graph: Graph) -> Iterator[Word]:
    """The words of the elementary cycles in a graph of scalars, each from its first node."""
    nodes = sorted(graph.sizes, key=lambda node: node != ORIGIN)

    def onward(path: list[str], words: list[Word], free: list[str]) -> Iterator[Word]:
        work.checkpoint()
        yield from multiplied(words, graph.edges.get((path[-1], path[0]), ()))
        for node in free:
            if step := graph.edges.get((path[-1], node)):
                rest = [other for other in free if other != node]
                yield from onward([*path, node], multiplied(words, step), rest)

    limits.require(len(nodes) - 1, limits.THEOREM_SCALARS, "the number of scalars in a theorem")
    for position, node in enumerate(nodes):
        yield from onward([node], [Word()], nodes[position + 1 :])


@dataclass(frozen=True)
class Family:
    """The inequalities ∏ αᵣ^powers[r] ≥ ``bound``, for all values of the indices in ``ranges``.

    Each range is an index with its first and last value. A radius is ρ of one matrix.
    """

    ranges: tuple[tuple[str, Extent, Extent], ...]
    powers: Mapping[int, Linear]
    bound: Word
    is_radius: bool = False

    def weight(self, errors: Sequence[str]) -> Term:
        """The largest ratio of weight to cost, which must be at most one."""
        divisors = [raised(name(errors[k]), _negated(x)) for k, x in self.powers.items()]
        return over(self.ranges, self.bound.term_with(divisors))

    def solved(self, error: int, errors: Sequence[str] = ()) -> Term:
        """The least value of one error that the others allow."""
        root = self.powers[error]
        others = {k: power for k, power in self.powers.items() if k != error}
        divisors = [raised(name(errors[k]), _negated(x), root) for k, x in others.items()]
        if root.parts:
            return over(self.ranges, times(*divisors, raised(self.bound.term(), 1, root)))
        return over(self.ranges, (self.bound ** (1 / root.constant)).term_with(divisors))


def _negated(power: Linear) -> Linear:
    return combination((-1, power))


Slot = tuple[int, int]
"""A star of a cycle by its position, and one of the words in its loop."""
Mixture = Callable[[Sequence[Term], Sequence[Term]], Term]
"""Writes the sum of all products with the given numbers of the given matrices."""


class Expansion:
    """The families of one cycle: the traces of a loop, or a word with stars in it."""

    def __init__(self, cycle: Loop | Word, alphabet: Alphabet, mixture: Mixture) -> None:
        self._alphabet, self._mixture = alphabet, mixture
        self._is_trace = isinstance(cycle, Loop)
        if isinstance(cycle, Loop):
            cycle = Word(scalars=(((Letter(writing.ONE, loop=cycle),), Fraction(1)),))
        self._word = cycle
        self._stars = [(x.loop, w) for scalar, w in cycle.scalars for x in scalar if x.loop]
        self._costs: dict[Slot, Cost] = {
            (i, j): tuple((error, power * repeats) for error, power in word.cost)
            for i, (loop, repeats) in enumerate(self._stars)
            for j, word in enumerate(loop.words)
        }

    @property
    def whole(self) -> Family:
        """All of them as one family."""
        is_single_trace = self._is_trace and len(self._costs) == 1
        return self._family(dict.fromkeys(self._costs, 1 if is_single_trace else 0))

    def within(self, errors: set[int]) -> Iterator[Family]:
        """The part that costs only ``errors``, in families whose members hold the same errors."""
        if _support(self._word.cost) <= errors:
            slots = [slot for slot, cost in self._costs.items() if _support(cost) <= errors]
            yield from self._split({}, slots, _support(self._word.cost))

    def _split(self, least: dict[Slot, int], rest: list[Slot], held: set[int]) -> Iterator[Family]:
        """A word that brings a new error is either absent, or there at least once."""
        matrices = [(i, self._stars[i][0].words[j].free) for i, j in least]
        if len(set(matrices)) < len(matrices):
            return  # One matrix at two costs: either cost alone is the harder to meet.
        for slot in rest:
            if self._is_trace or not _support(self._costs[slot]) <= held:
                others = [other for other in rest if other != slot]
                yield from self._split(least, others, held)
                yield from self._split(
                    least | {slot: 1}, others, held | _support(self._costs[slot])
                )
                return
        if self._is_trace and len(least) == 1:
            yield self._radius(self._stars[0][0].words[min(least)[1]])
        elif least or not self._is_trace:
            yield self._family(least | dict.fromkeys(rest, 0))

    def _radius(self, word: Word) -> Family:
        """tr(Aᵏ) ≤ αᵏ holds for all k up to n exactly when ρ(A) ≤ α."""
        radius = Letter(call("rho", Word(word.letters).term()), is_regular=word.is_regular)
        powers = {error: combination((power, 1)) for error, power in word.cost}
        return Family((), powers, word.free.coefficient * Word.of(radius), is_radius=True)

    def _indices(self, slots: list[Slot]) -> dict[Slot, str]:
        """In the order of summation. With two matrices, the first index counts the second."""
        alphabet = self._alphabet.copy()
        if len(slots) > 2:
            return dict(zip(slots, alphabet.take_numbered(len(slots), *"kmlji"), strict=True))
        if len({star for star, _ in slots}) == 1:
            slots = slots[::-1]
        return {slot: alphabet.take(*"kmlji") for slot in slots}

    def _family(self, least: dict[Slot, int]) -> Family:
        """``least`` has the fewest factors of each word that takes part."""
        indices = self._indices(sorted(least))
        powers = {error: combination((power, 1)) for error, power in self._word.cost}
        for slot, index in indices.items():
            for error, power in self._costs[slot]:
                powers[error] = combination((1, powers.get(error, 0)), (power, variable(index)))
        ranges, stars = [], []
        for position, (loop, _) in enumerate(self._stars):
            own = {slot: index for slot, index in indices.items() if slot[0] == position}
            longest = combination((1, loop.size), (0 if self._is_trace else -1, 1))
            left = combination((1, longest), (-1, sum(least[slot] for slot in own)))
            for slot, index in own.items():
                last = combination((1, left), (1, least[slot]))
                ranges.append((index, least[slot], as_extent(last)))
                left = combination((1, last), (-1, variable(index)))
            stars.append(self._products(loop, {slot[1]: own[slot] for slot in sorted(own)}))
        return Family(tuple(ranges), dict(sorted(powers.items())), self._filled(stars))

    def _products(self, loop: Loop, counts: dict[int, str]) -> Word:
        """The sum of the products with the given number of each word of ``loop``."""
        if not counts:
            return Word()
        matrices = [loop.words[k].free.term() for k in counts]
        if len(counts) == 1:
            term = raised(matrices[0], variable(*counts.values()))
        else:
            term = self._mixture(matrices, [name(index) for index in counts.values()])
        is_regular = all(loop.words[k].is_regular for k in counts)
        if self._is_trace:
            return Word.of(Letter(call("tr", term), is_regular=is_regular))
        return Word.of(Letter(term, loop.size, loop.size, is_regular))

    def _filled(self, stars: list[Word]) -> Word:
        """The word of the cycle, with one of ``stars`` in the place of each of its own."""
        found, rest = Word(), iter(stars)
        for scalar, power in self._word.scalars:
            factor = Word()
            for letter in scalar:
                factor *= next(rest) if letter.loop else Word.of(letter)
            found *= factor**power
        return replace(found, cost=())


def _support(cost: Cost) -> set[int]:
    return {error for error, _ in cost}
