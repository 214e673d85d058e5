"""How a proof cites each rule of the kernel."""

from typing import Any

from symtrop.kernel.general.branches import Branch
from symtrop.notation import tree
from symtrop.render.arranger import Arranger
from symtrop.render.document import Code, Inline, Phrase
from symtrop.terms.term import IDENTITY, SCALAR, Term


class Citations:
    def __init__(self, arranger: Arranger) -> None:
        self._arranger = arranger

    def of(self, branch: Branch, kind: str, arguments: list[Any]) -> tuple[str, Phrase]:
        """What to call the rule later, and the sentence that brings it in."""
        if kind == "lemma":
            return "that claim", ()
        if kind == "eigenvector":
            matrix, vector = (branch.term(text, branch.vectors) for text in arguments)
            equation = self._relation(
                _times(matrix, vector), "=", _times(_of("rho", matrix), vector)
            )
            return "the eigenvector", ("Take a regular eigenvector, with ", equation, ".")
        rule, texts = arguments
        terms = [branch.term(text, branch.vectors).bare for text in texts]
        if rule.startswith("induction"):
            return "induction", self._induction(rule == "induction_left", *terms)
        return self._law(rule, *terms)

    def lemma(self, branch: Branch, title: str, texts: dict[str, str] | None = None) -> Phrase:
        words: list[Inline] = []
        for name, text in (texts or {}).items():
            value = branch.term(text, branch.vectors)
            symbol = tree.Name(name, value.known_shape.is_wide)
            words += [
                " and " if words else ", with ",
                self._arranger.arrange(value),
                " for ",
                symbol,
            ]
        return "We use the claim ", Code(title), *words, "."

    def _relation(self, left: Term, sign: str, right: Term) -> tree.Node:
        return self._arranger.arrange(Term("relation", (left, right), (sign,)))

    def _law(self, rule: str, m: Term, y: Term | None = None) -> tuple[str, Phrase]:
        show, radius, star = self._arranger.arrange, _of("rho", m), _star(m)
        one, power = Term("one"), Term("power", (m, Term("index", datum="k")), shape=m.shape)
        if y is not None and rule == "words":
            law = self._relation(m, "<=", y)
            return "that inequality", (
                "We have ",
                law,
                ", since every word on the left is one on the right.",
            )
        if y is not None:
            sides = _times(radius, y), _times(m, y)
            law = self._relation(sides[0], "<=" if rule == "radius_at_most" else ">=", sides[1])
            return "that bound", ("As for any regular vector, ", law, " holds in some entry.")
        if rule == "traces":
            total = _of("Tr", m)
            below = self._relation(total, "<=", radius), " if ", self._relation(radius, "<=", one)
            above = self._relation(total, ">=", radius), " if ", self._relation(radius, ">=", one)
            return "that fact", ("Recall that ", *below, ", and ", *above, ".")
        if rule == "cycles":
            bound = Term("power", (radius, power.children[1]))
            law = self._relation(_of("tr", power), "<=", bound)
            return "the bound on cycles", ("Recall that ", law, " for every ", tree.Name("k"), ".")
        if rule == "powers":
            return "the bound on powers", (
                "Where it exists, ",
                show(star),
                " is at least every power of ",
                show(m),
                ".",
            )
        unfolded = Term("sum", (Term("identity", shape=IDENTITY), _times(m, star)), ("+",), m.shape)
        laws = (
            self._relation(star, "=", unfolded),
            " and ",
            self._relation(_times(star, star), "=", star),
        )
        return "the laws of the star", ("Where the star exists, ", *laws, ".")

    def _induction(self, is_left: bool, m: Term, y: Term, x: Term, n: Term) -> Phrase:
        def product(first: Term, second: Term) -> Term:
            return _times(first, second) if is_left else _times(second, first)

        def passed(first: Term, factor: Term) -> Term:
            """A scalar is written first, whichever side it acts from."""
            return product(first, factor) if factor.known_shape.is_wide else _times(factor, first)

        k = Term("index", datum="k")
        power, other = (Term("power", (base, k), shape=base.shape) for base in (m, n))
        other = n if n.operator == "one" else other
        conditions: Phrase = (self._relation(product(m, x), "<=", passed(x, n)),)
        if y != x:
            conditions = (self._relation(y, "<=", x), " and ", *conditions)
        law = self._relation(product(power, y), "<=", passed(x, other))
        ending = ", and so for the star."
        if n.operator != "one":
            ending = ", and so for the stars if they exist." if n.known_shape.is_wide else "."
        return (
            "If ",
            *conditions,
            ", then by induction ",
            law,
            " for every ",
            tree.Name("k"),
            ending,
        )


def _of(operator: str, matrix: Term) -> Term:
    return Term(operator, (matrix,), shape=SCALAR, written="call")


def _star(matrix: Term) -> Term:
    return Term("star", (matrix,), shape=matrix.shape)


def _times(left: Term, right: Term) -> Term:
    """The product as it would be written, with no factor ``I`` or ``one``."""
    if left.operator in ("identity", "one"):
        return right
    if right.operator in ("identity", "one"):
        return left
    factors = [
        x
        for side in (left, right)
        for x in (
            side.children if side.operator == "product" and "/" not in side.datum else (side,)
        )
    ]
    return Term("product", tuple(factors), ("*",) * (len(factors) - 1), right.shape)
