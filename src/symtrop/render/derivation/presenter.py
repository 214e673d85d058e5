"""How the values of a derivation are written: index notation, decimals, and what to cut short."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from symtrop.algebra.abbreviated import Abbreviated, definitions_of
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.notation import tree
from symtrop.notation.indexed import LETTERS, Indexer, Orbit, sums
from symtrop.notation.tree import Node
from symtrop.optimise.derivation import Derivation
from symtrop.optimise.optional import PaperParts
from symtrop.optimise.problem import Problem
from symtrop.optimise.stated import AnyProblem, StatedProblem
from symtrop.render import document as doc
from symtrop.render.derivation.findings import Findings
from symtrop.render.numbers import digit_count, is_plain, rounded
from symtrop.render.scripts import is_settable
from symtrop.terms.names import GREEK, fresh, indexed

EXACT_DIGITS = 60
"""A number with more digits is shown rounded; the JSON output always has it exactly."""
ENTRY_DIGITS = 20
"""The same for the entries of a matrix or a table."""

READABLE_TERMS = 200
"""Working with more written terms than this is left out."""
LARGEST_MATRIX = 12

Filling = doc.Inline | doc.Paragraph | Sequence[Node | doc.Paragraph]


@dataclass(frozen=True)
class Style:
    """``most`` is the number of terms after which a sum is cut short."""

    full: bool
    ordinary: bool = False
    latex: bool = False
    most: int = 4000


def structure(matrix: Matrix) -> tuple[str, str | None] | None:
    """The stem and the structure of a matrix that ``Matrix.generic`` would give, if it is one."""
    n, corner = matrix.shape[0], matrix.rows[0][-1].symbols
    if len(corner) != 1 or not (parts := indexed(min(corner)))[1]:
        return None
    stem, field = parts[0], matrix.semifield
    if len(parts[1]) == 1 or matrix.shape[1] < n:
        return (stem, None) if matrix == Matrix.generic_vector(stem, n, field) else None
    kinds = (None, "reciprocal")
    same = (k for k in kinds if matrix == Matrix.generic(stem, n, structure=k, semifield=field))
    return next(((stem, kind) for kind in same), None)


class Presenter:
    """The state shared by the steps of one document."""

    def __init__(self, findings: Findings, style: Style) -> None:
        self.findings, self.style, self.full = findings, style, style.full
        self.result = findings.result
        self.problem: AnyProblem = findings.result.problem
        self.errors = [tree.Name(name) for name in self.result.errors]
        self.n, self.field = self.problem.n, self.problem.semifield
        parts = self.problem.parts
        self.structures = {name: structure(part) for name, part in parts.items()}
        reciprocal = [found[0] for found in self.structures.values() if found and found[1]]
        sizes = {max(parts[name].shape) for name, found in self.structures.items() if found}
        self.indexer = Indexer(sizes.pop() if len(sizes) == 1 else self.n, reciprocal)
        self.has_box = self.problem.has_lower and self.problem.has_upper
        self.one = Expression.one(self.field).layout()
        self.used_indices = self.used_rounding = self.cut_short = False
        self._defined = {"alpha_min", "beta_min"}
        self._taken = set(self.problem.symbols)
        self.unknown: Node = tree.Name("x", bold=True)
        if isinstance(self.problem, StatedProblem):
            names = [term.datum.name for term in self.problem.variables]
            self._taken |= {*names, *parts, *self.problem.divisors}
            name = names[0] if len(names) == 1 else self.letter("z", "y", "xi")
            self.unknown = tree.Name(name, bold=self.n > 1)
            self._taken.add(name)
        self.star = self.bold("S", "K")

    @property
    def is_rating(self) -> bool:
        """Are the unknowns the ratings of alternatives, rather than some other quantities?"""
        if isinstance(self.problem, Problem):
            return True
        matrices = self.problem.matrices
        is_complete = bool(matrices) and not any(x.is_zero for x in matrices[0].entries)
        return bool(self.problem.labels) or (is_complete and self.field.is_times)

    @property
    def is_mirrored(self) -> bool:
        """In ordinary notation for a min semifield, what is least is the greatest."""
        return self.style.ordinary and self.field.is_min

    def either(self, text: str, mirrored: str) -> str:
        """``text``, which follows the semifield's order, or its twin where that is mirrored."""
        return mirrored if self.is_mirrored else text

    def say(self, text: str, *fillings: Filling) -> doc.Paragraph:
        """``text`` with one filling for each ``{}``. Several formulas read as ``a, b and c``."""
        first, *others = text.split("{}")
        parts: list[doc.Inline] = [first]
        for filling, words in zip(fillings, others, strict=True):
            items: Sequence[doc.Inline | doc.Paragraph] = (
                [filling] if isinstance(filling, doc.Inline | doc.Paragraph) else filling
            )
            for item in doc.listed(items):
                parts += item.parts if isinstance(item, doc.Paragraph) else [item]
            parts.append(words)
        return doc.say(*(part for part in parts if part != ""))

    @property
    def optimum(self) -> str:
        """What to call the best value of a single objective."""
        if self.is_rating:
            return self.either("least error", "greatest error")
        return self.either("least value", "greatest value")

    def working(self, *steps: Node) -> tuple[Node, ...]:
        """``steps`` in a full derivation, and nothing in a brief one."""
        return steps if self.full else ()

    def letter(self, *stems: str) -> str:
        """The first of ``stems`` that the problem does not use for its own symbols."""
        return fresh(stems, self._taken)

    def bold(self, *stems: str) -> tree.Name:
        """The same for a matrix or a vector."""
        return tree.Name(self.letter(*stems), bold=True)

    def point(self, values: Sequence[Expression | None]) -> list[Node]:
        """An equation for each error."""
        pairs = zip(self.errors, values, strict=False)
        return [self.value(name, value, final=True) for name, value in pairs if value is not None]

    def greek(self, name: str) -> Node:
        """A letter of the derivation, with a prime if the problem has a symbol of that name."""
        if name not in self.problem.symbols | self.problem.assume.symbols:
            return tree.Name(name)
        return tree.Literal(rf"\{name}'", GREEK[name] + "'")

    def formula(self, value: Expression, fixed: int = 0) -> Node:
        """``value``, in index notation where that is shorter."""
        if isinstance(value, Abbreviated):
            return value.layout()
        least = value.simplify()
        if orbits := self._orbits(least, fixed):
            self.used_indices = True
            return sums(orbits, self.field)
        self.cut_short |= len(least.num) > self.style.most
        return least.layout(most=self.style.most)

    def is_readable(self, values: Iterable[Expression]) -> bool:
        """Are ``values`` short enough that a reader would want them on the page?"""
        counts = (len(self._orbits(x.simplify()) or x.simplify().num) for x in values)
        return sum(counts) <= READABLE_TERMS

    def _orbits(self, least: Expression, fixed: int = 0) -> list[Orbit]:
        """The sums of index notation, or none where it would not be shorter."""
        if (
            not least.is_polynomial
            or len(least.num) < 2
            or not 2 < self.indexer.size <= len(LETTERS)
        ):
            return []
        orbits = self.indexer.orbits(least.num, fixed)
        return orbits if fixed or 3 * len(orbits) <= 2 * len(least.num) else []

    def value(self, name: Node, value: Expression, *between: Node, final: bool = False) -> Node:
        """``name = ... = value``. A ``final`` value has a decimal beside it, where that helps."""
        head = doc.equation(name, *between)
        if value.is_constant and digit_count(value) > (EXACT_DIGITS if final else ENTRY_DIGITS):
            self.used_rounding = True
            return tree.Chain((*head.items, rounded(value)), (*head.signs, "~"))
        whole = doc.equation(*head.items, self.formula(value))
        if final and not is_plain(value):
            return tree.Chain((*whole.items, rounded(value)), (*whole.signs, "~"))
        return whole

    def cell(self, value: Expression) -> Node:
        """``value`` for a table: exact, with a decimal beside it, or only the decimal if long."""
        if is_plain(value):
            return self.formula(value)
        if digit_count(value) > ENTRY_DIGITS:
            self.used_rounding = True
            return tree.chain(tree.Literal("", ""), "~", rounded(value))
        return tree.chain(self.formula(value), "~", rounded(value))

    def grid(self, matrix: Matrix) -> tuple[str, Node]:
        """``"="`` and the matrix, or ``"~"`` and its rounded entries where they are very long."""
        if not matrix.symbols and max(map(digit_count, matrix.entries)) > ENTRY_DIGITS:
            self.used_rounding = True
            return "~", tree.Grid(tuple(tuple(map(rounded, row)) for row in matrix.rows))
        if self.style.most < len(matrix.entries):
            self.cut_short = True
            return "=", matrix.layout(most=self.style.most)
        most = self.style.most // self.n
        self.cut_short |= any(size(entry) > most for entry in matrix.entries)
        return "=", tree.Grid(tuple(tuple(x.layout(most=most) for x in row) for row in matrix.rows))

    def matrix(self, name: Node, matrix: Matrix) -> Node:
        return tree.chain(name, *self.grid(matrix))

    def define(self, name: str) -> None:
        """Record that a step has introduced ``name`` itself."""
        self._defined.add(name)

    def where(self, values: Iterable[Expression]) -> list[Node]:
        """The definitions of the named parts of ``values`` that the reader has not yet seen."""
        new = {k: x for k, x in definitions_of(values).items() if k not in self._defined}
        self._defined |= new.keys()
        return [self.value(tree.Name(name), new[name]) for name in sorted(new, key=_numerically)]

    def with_definitions(
        self, items: Sequence[Node], values: Iterable[Expression]
    ) -> list[doc.Block]:
        """A display of ``items``, followed by the definitions that ``values`` need."""
        if parts := self.where(values):
            return [doc.show(*items, end=","), self.say("where"), doc.show(*parts)]
        return [doc.show(*items)]

    def ratings(
        self,
        header: Sequence[doc.Inline],
        columns: Sequence[Sequence[Node]],
        *more: Sequence[doc.Inline],
    ) -> doc.Table:
        """A table with a row for each alternative or unknown, and then the rows ``more``."""
        if not self.is_rating:
            unknowns = map(tree.Name, self.problem.unknowns)
            return doc.table(["Unknown", *header], [*zip(unknowns, *columns, strict=True), *more])
        numbers = [str(i + 1) for i in range(self.n)]
        names: Sequence[doc.Inline] = numbers
        if self.labels:
            names = [doc.Label(x, f"({i})") for x, i in zip(self.labels, numbers, strict=True)]
        return doc.table(["Alternative", *header], [*zip(names, *columns, strict=True), *more])

    @property
    def alternatives(self) -> str:
        """``three alternatives``."""
        return counted(self.n, "alternative")

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The labels, unless this is LaTeX and none of them can be set."""
        labels = self.problem.labels
        return labels if labels and any(map(self.can_show, labels)) else None

    @property
    def criteria(self) -> list[doc.Inline]:
        """The name of each criterion, or else its number."""
        names = dict(enumerate(self.problem.criteria, start=1))
        return [
            doc.Label(name, f"({r})") if (name := names.get(r)) else str(r)
            for r in range(1, len(self.errors) + 1)
        ]

    def can_show(self, label: str) -> bool:
        return not self.style.latex or is_settable(label)


class PaperPresenter(Presenter):
    """For the published problem, whose steps use its letters."""

    result: Derivation
    problem: Problem

    @property
    def optional(self) -> PaperParts:
        assert isinstance(self.findings.optional, PaperParts)
        return self.findings.optional

    @property
    def twins(self) -> tuple[str, str] | None:
        """The stems of A and B, if the formulas for B are those for A in other letters."""
        first, second = self.structures["A"], self.structures.get("B")
        plain = self.problem.assume.is_trivial and self.problem.C is None and self.n > 2
        box = self.problem.g.symbols | self.problem.h.symbols
        shared = any(box & x.symbols for x in (self.problem.A, self.problem.B) if x is not None)
        if first and second and first[1] == second[1] and plain and not shared:
            return first[0], second[0]
        return None


class StatedPresenter(Presenter):
    """For a problem in the user's own words."""

    problem: StatedProblem

    @property
    def has_ratios(self) -> bool:
        """Does an edge join two unknowns? If none does, the star is the identity."""
        return any(layer.square for layer in self.problem.graph.layers)


def flowing(blocks: Iterable[doc.Block]) -> tuple[doc.Block, ...]:
    """``blocks`` with each run of sentences as one paragraph."""
    found: list[doc.Block] = []
    for block in blocks:
        if (
            found
            and isinstance(last := found[-1], doc.Paragraph)
            and isinstance(block, doc.Paragraph)
        ):
            found[-1:] = doc.joined([last, block])
        else:
            found.append(block)
    return tuple(found)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """``three alternatives``."""
    words = "no one two three four five six seven eight nine ten".split()
    if count == 1:
        return f"one {noun}"
    return f"{words[count] if count <= 10 else f'{count:,}'} {plural or noun + 's'}"


def size(value: Expression) -> int:
    """The number of terms that are written for ``value``."""
    shown = value.body if isinstance(value, Abbreviated) else value.simplify()
    return len(shown.num) + len(shown.den or ())


def _numerically(name: str) -> tuple[str, int, str]:
    return name.rstrip("0123456789"), len(name), name
