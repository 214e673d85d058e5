"""What the steps of one theorem share: the notation, and which names the reader has met."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from symtrop.exact.semifield import Semifield
from symtrop.notation import tree
from symtrop.optimise.theorem.derivation import MatrixForm
from symtrop.render import document as doc
from symtrop.render.arranger import Arranger
from symtrop.terms.program import Define
from symtrop.terms.term import Term

Formula = Term | tree.Node
Filling = Formula | doc.Reference | Sequence[Formula]


class Page:
    """In ordinary notation for a min semifield the page ``is_mirrored``: least is greatest."""

    def __init__(self, form: MatrixForm, full: bool, ordinary: bool) -> None:
        self.form, self.stated, self.full, self.ordinary = form, form.stated, full, ordinary
        self.field = Semifield.of(form.stated.field.name)
        self.arranger = Arranger(self.field, ordinary)
        self.is_mirrored = ordinary and self.field.is_min
        self.least = "greatest" if self.is_mirrored else "least"
        self.errors = [tree.Name(error) for error in form.errors]
        self._met: set[str] = set()

    def node(self, formula: Formula) -> tree.Node:
        return self.arranger.arrange(formula) if isinstance(formula, Term) else formula

    def typed(self, name: str) -> Term:
        return self.stated.value(Term("name", datum=name))

    def say(self, text: str, *fillings: Filling) -> doc.Paragraph:
        """``text`` with one filling for each ``{}``. Several formulas read as ``a, b and c``."""
        first, *others = text.split("{}")
        parts: list[doc.Inline] = [first]
        for filling, words in zip(fillings, others, strict=True):
            if isinstance(filling, doc.Reference):
                parts.append(filling)
            else:
                formulas = filling if isinstance(filling, Sequence) else [filling]
                parts += doc.listed([self.node(formula) for formula in formulas])
            parts.append(words)
        return doc.say(*(part for part in parts if part != ""))

    def show(self, formulas: Iterable[Formula], end: str = ".") -> doc.Display:
        return doc.show(*map(self.node, formulas), end=end)

    def introduce(self, terms: Iterable[Term]) -> list[tree.Node]:
        """The definitions of the names in ``terms`` that the reader has not met, in order."""
        parts = (part for term in terms for part in term.subterms())
        used = {part.datum for part in parts if part.operator in ("defined", "applied")}
        return self.define(*(name for name in self.stated.definitions if name in used))

    def define(self, *names: str) -> list[tree.Node]:
        new = [name for name in names if name not in self._met]
        self._met.update(new)
        return [self.arranger.definition(_plain(self.stated.definitions[name])) for name in new]

    def auxiliaries(self) -> Iterator[doc.Block]:
        """The block matrices and the sums of words, unless they have been shown."""
        if blocks := self.define(*self.form.blocks):
            yield self.say("Unknowns that depend on each other are stacked, with the blocks")
            yield self.show(blocks)
        for name in self.form.mixtures.values():
            if definition := self.define(name):
                operands = self.stated.definitions[name].body.children
                counts = [self.arranger.ordinary(count) for count in operands[1::2]]
                factors = doc.listed(["{} factors {}"] * len(counts))
                fillings = (x for pair in zip(counts, operands[::2], strict=True) for x in pair)
                yield self.say(f"The sum of all products of {''.join(factors)} is", *fillings)
                yield self.show(definition)


def _plain(definition: Define) -> Define:
    """A zero block as a bare zero: on a page it need not tell its size, as ``zero ones(m, n)``."""

    def bare(block: Term) -> Term:
        is_zero = block.operator == "product" and block.children[0].operator == "zero"
        return block.children[0] if is_zero else block

    if definition.body.operator != "matrix":
        return definition
    return replace(definition, body=definition.body.map_children(bare))
