"""The formulas of a proof for every size, as they would be written by hand."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, count

from symtrop.kernel.general.branches import Branch
from symtrop.kernel.general.formulas import (
    Atom,
    Below,
    Formula,
    Junction,
    Natural,
    Product,
    Quantified,
)
from symtrop.notation import tree
from symtrop.render.arranger import Arranger
from symtrop.render.document import Inline, Phrase, listed
from symtrop.terms import whole
from symtrop.terms.names import GREEK
from symtrop.terms.term import Term, free_indices, stripped, substitute
from symtrop.terms.whole import Form

_PLACES, _EXPONENTS = "ijklpqrstuw", "kmpqrlst"
Letters = dict[str, str]
"""The letter for each variable that has one."""


def is_exponent(variable: str) -> bool:
    """Does a bound variable count factors, or run in one of the author's own sums?"""
    return variable.partition(":")[2] not in ("", "row", "column")


class Scribe:
    def __init__(self, root: Branch, arranger: Arranger) -> None:
        self._terms, self._arranger = root.translator.terms, arranger
        goal = root.goal
        self._taken = {*goal.sizes, *goal.open_sizes, *(x.datum.name for x in goal.symbols)}
        self._taken |= {x.datum.name.lower() for x in goal.symbols}
        self._places: set[str] = set()

    def has_numerals(self, inequalities: Iterable[Below]) -> bool:
        heads = {atom.head for x in inequalities for atom in x.exponents() if atom.head}
        return any(self._terms[head].meant.operator == "numeral" for head in heads)

    def lettered(self, letters: Letters, variables: Iterable[str], binder: Quantified) -> Letters:
        """``letters`` and a free one for each of ``variables``, which stand for the bound ones.

        The row and the column of an entry come first, and the others as the formula is read.
        """
        letters = dict(letters)
        order = [x for x in binder.indices if x.endswith((":row", ":column"))]
        order += [*_appearances(binder.body), *binder.indices]
        pairs = zip(variables, binder.indices, strict=True)
        for variable, original in sorted(pairs, key=lambda pair: order.index(pair[1])):
            hint = original.partition(":")[2].rstrip("'")
            pool = [hint, *_EXPONENTS] if is_exponent(original) else list(_PLACES)
            numbered = (f"{pool[0]}_{k}" for k in count(1))
            used = self._taken.union(letters.values())
            letters[variable] = next(x for x in chain(pool, numbered) if x not in used)
            if not is_exponent(original):
                self._places.add(variable)
        return letters

    def number(self, form: Form, letters: Letters) -> tree.Literal:
        """A whole number, with its positive terms first."""
        summands = sorted(whole.parts(form).items(), key=lambda x: (x[1] < 0, not x[0], x[0]))
        latex = text = ""
        for names, coefficient in summands:
            words = [letters.get(name, name) for name in names]
            lead = "" if abs(coefficient) == 1 and names else str(abs(coefficient))
            sign = "-" if coefficient < 0 else "+" if text else ""
            latex += sign + lead + " ".join(map(_latex_name, words))
            text += sign + lead + " ".join(words)
        return tree.Literal(latex or "0", text or "0")

    def cited(self, number: int, power: Form, letters: Letters) -> Inline:
        """The inequality with this number, raised to a power."""
        label = f"({number})"
        if power == 1:
            return label
        exponent = self.number(power, letters)
        text = exponent.text if exponent.text.isalnum() else f"({exponent.text})"
        return tree.Literal(f"{label}^{{{exponent.latex}}}", f"{label}^{text}")

    def phrase(self, formula: Formula, letters: Letters, is_inner: bool = False) -> Phrase:
        if isinstance(formula, Below):
            low, high = _cancelled(formula)
            sides = self._product(low, letters), self._product(high, letters)
            return (tree.chain(sides[0], "<" if formula.strict else "<=", sides[1]),)
        if isinstance(formula, Natural):
            return (self._comparison(formula.form, letters),)
        if isinstance(formula, Junction):
            if not formula.parts:
                return ("nothing is asked",) if formula.is_all else ("an impossibility",)
            words: list[Inline] = []
            for part in formula.parts:
                joint = ", and " if formula.is_all else ", or "
                words += [joint, *self.phrase(part, letters, is_inner=True)]
            return ("(", *words[1:], ")") if is_inner else tuple(words[1:])
        letters = self.lettered(letters, formula.indices, formula)
        body = self.phrase(formula.body, letters, is_inner=True)
        conditions = self.conditions(formula.guards, formula.indices, letters)
        names = listed([tree.Name(x) for x in sorted(letters[index] for index in formula.indices)])
        if not formula.indices and not conditions:
            return body
        if not formula.indices:
            return (*body, " if ", *conditions) if formula.is_all else (*conditions, " and ", *body)
        where = (" with ", *conditions) if conditions else ()
        if isinstance(formula.body, Quantified):
            lead = "for each " if formula.is_all else "for some "
            return lead, *names, *where, ", ", *body
        return *body, " for all " if formula.is_all else " for some ", *names, *where

    def conditions(self, guards: Iterable[Form], bound: Iterable[str], letters: Letters) -> Phrase:
        """The guards, apart from those that only keep a row or a column within its matrix."""
        places = {index for index in bound if not is_exponent(index)}
        places |= {x for x in letters if x in self._places}
        shown = []
        for guard in guards:
            names = whole.variables(guard)
            if len(names & places) != 1 or any(x[0] in "@#" for x in names - places):
                shown.append(guard)
        nodes = []
        while shown:
            guard = shown.pop(0)
            is_equation = whole.minus(0, guard) in shown
            if is_equation:
                shown.remove(whole.minus(0, guard))
            nodes.append(self._comparison(guard, letters, "=" if is_equation else "<="))
        return tuple(listed(nodes))

    def _comparison(self, form: Form, letters: Letters, sign: str = "<=") -> tree.Literal:
        """Whole numbers compare in the usual order, whatever the semifield is."""
        parts = whole.parts(form).items()
        low = self.number(whole.form_of((names, -c) for names, c in parts if c < 0), letters)
        high = self.number(whole.form_of((names, c) for names, c in parts if c > 0), letters)
        latex = r"\leq" if sign == "<=" else sign
        return tree.Literal(f"{low.latex} {latex} {high.latex}", f"{low.text} {sign} {high.text}")

    def _product(self, product: Product, letters: Letters) -> tree.Node:
        factors = [self._power(self._atom(x, letters), e, letters) for x, e in product.powers]
        node = tree.product_of(factors) if factors else self._arranger.arrange(Term("one"))
        if not product.root or not factors:
            return node
        degree = self.number(whole.product(product.root), letters)
        if not degree.text.isalnum():
            degree = tree.Literal(f"({degree.latex})", f"({degree.text})")
        return self._arranger.raised(node, tree.Literal(f"1/{degree.latex}", f"1/{degree.text}"))

    def _power(self, base: tree.Node, exponent: Form, letters: Letters) -> tree.Node:
        if isinstance(exponent, int | Fraction):
            return tree.power_of(base, exponent)
        return self._arranger.raised(base, self.number(exponent, letters))

    def _atom(self, atom: Atom, letters: Letters) -> tree.Node:
        indices = tuple(self.number(index, letters).text for index in atom.indices[:2])
        if atom.counts:
            return tree.Entry(self._words(atom, letters), indices)
        term = self._terms[atom.head]
        shape = term.known_shape
        extents = (shape.rows, shape.columns)
        indices = tuple(x for x, extent in zip(indices, extents, strict=False) if extent != 1)
        if term.operator in ("symbol", "parameter") and indices:
            name = term.datum.name if term.operator == "symbol" else term.datum
            return tree.Entry(tree.Name(name.lower() if len(name) == 1 else name), indices)
        if further := atom.indices[2:]:
            texts = (self.number(form, letters).text for form in further)
            names = sorted(free_indices(stripped(term)))
            values = {x: Term("size", datum=text) for x, text in zip(names, texts, strict=True)}
            term = substitute(term, values)
        node = self._arranger.arrange(term)
        return tree.Entry(node, indices) if indices else node

    def _words(self, atom: Atom, letters: Letters) -> tree.Node:
        pairs = [
            (self._arranger.arrange(self._terms[x]), self.number(k, letters))
            for x, k in atom.counts
        ]
        if len(pairs) == 1:
            return tree.Script(pairs[0][0], pairs[0][1].text)
        operator = tree.Literal(r"\operatorname{words}", "words")
        return tree.Call(operator, tuple(part for pair in pairs for part in pair))


def _appearances(formula: Formula) -> Iterator[str]:
    """The variables in the atoms of a formula, from left to right."""
    if isinstance(formula, Below):
        for atom, _ in formula.low.powers + formula.high.powers:
            yield from (name for form in atom.indices for name in sorted(whole.variables(form)))
    elif isinstance(formula, Junction):
        yield from (name for part in formula.parts for name in _appearances(part))
    elif isinstance(formula, Quantified):
        yield from _appearances(formula.body)


def _latex_name(name: str) -> str:
    stem, _, index = name.partition("_")
    stem = f"\\{stem} " if stem in GREEK else stem
    return f"{stem}_{{{index}}}" if index else stem


def _cancelled(formula: Below) -> tuple[Product, Product]:
    """The two sides, each with its like factors gathered."""
    sides = []
    for side in (formula.low, formula.high):
        powers = Below(Product(side.powers), Product()).exponents()
        sides.append(Product(tuple(powers.items()), side.root))
    return sides[0], sides[1]
