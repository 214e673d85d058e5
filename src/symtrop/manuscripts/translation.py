"""Write a formula of a manuscript in the terms of the language.

In a manuscript ``+``, ``-`` and ``max`` are ordinary. Where the product of the semifield is a sum,
they become its product, its inverse and its sum, so the kernel does this arithmetic too.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from enum import Enum, auto

from symtrop import work
from symtrop.errors import InputError
from symtrop.manuscripts import arithmetic, ellipsis, stated, surface
from symtrop.manuscripts.context import Context
from symtrop.manuscripts.draft import Choice, Draft
from symtrop.manuscripts.naming import Local, Names
from symtrop.manuscripts.ranges import Ranges
from symtrop.manuscripts.surface import name, numeral
from symtrop.terms.term import Term

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_CANONICAL = {"≼": "<=", "≽": ">=", "≺": "<", "≻": ">", ":=": "=", "=:": "="}
_MARKS = {"star": "star", "closure": "plus", "conjugate": "conjugate", "transpose": "transpose"}


class Within(Enum):
    """The kind of sum that a product stands in, which tells what kind of product it is."""

    NOTHING = auto()
    ORDINARY = auto()
    TROPICAL = auto()


class Translator:
    """Adds to ``draft`` what the terms that it returns need.

    ``indices`` are the letters that are bound as whole numbers, and ``exponents`` those that the
    relation itself has in exponents.
    """

    def __init__(self, context: Context, draft: Draft) -> None:
        self._context, self._draft, self._field = context, draft, draft.field
        self.names, self.ranges = Names(self, context, draft), Ranges(self, draft)
        self.indices: set[str] = set()
        self.exponents: set[str] = set()

    @contextmanager
    def counting(self, letters: Collection[str]) -> Iterator[None]:
        outer, self.indices = self.indices, {*self.indices, *letters}
        try:
            yield
        finally:
            self.indices = outer

    def statement(self, link: Term, conditions: Sequence[Term] = ()) -> Term:
        """A relation of two sides, for all the values of its indices that ``conditions`` allow."""
        for side in link.children:
            if side.operator == "unread":
                raise InputError(side.datum)
        self.names.counters = surface.counters_in(link)
        if link.operator == "stated":
            return self.value(link, {})
        powers = (x for side in link.children for x in side.subterms() if x.operator == "power")
        has_dots = any(x.operator in ("dots", "big") for x in link.subterms())
        self.exponents = set() if has_dots else surface.names_in(*(x.children[1] for x in powers))
        return self.ranges.for_all(conditions, link, lambda local: self._relation(link, local))

    def _relation(self, link: Term, local: Local) -> Term:
        left, right = (self.value(side, local) for side in link.children)
        (sign,) = link.datum
        if sign in _MIRRORED and self._field.is_min and self._draft.chooses(Choice.USUAL_ORDER):
            sign = _MIRRORED[sign]
        if link.children[1].operator == "tuple":
            right = self._facing(right, left)
        elif link.children[0].operator == "tuple":
            left = self._facing(left, right)
        return arithmetic.relation(left, _CANONICAL.get(sign, sign), right)

    def _facing(self, listed: Term, other: Term) -> Term:
        """A list in brackets is a row beside a row, and a column beside a column."""
        is_row = self._draft.shape(other).rows == 1
        return replace(listed, datum=len(listed.children) if is_row else 1)

    def number(self, term: Term, local: Local) -> Term:
        """An exponent, an index or a bound."""
        match term.operator:
            case "numeral":
                return numeral(term.datum)
            case "stated":
                return stated.resolved(term.children[0], local, self, self._draft, is_number=True)
            case "given":
                return term.children[0]
            case "name":
                return self.names.number(term.datum, local)
            case "group":
                return self.number(term.children[0], local)
            case "subscript" if key := surface.key_of(self.names.with_values(term, local)):
                return self.names.number(key, local)
            case "apply" if len(term.children) == 2 and term.children[1].operator == "plus":
                return self.number(Term("product", term.children, ("",)), local)
            case "plus" if any(part.operator == "dots" for part in term.children):
                parts = [
                    self.number(x, inner) for x, inner in self.ranges.each(term.children, local)
                ]
                made = Term("sum", (numeral(0), *parts), ("+",) * len(parts))
            case "plus":
                made = Term("sum", self._numbers(term, local), term.datum)
            case "product" if set(term.datum) <= {"", "·", "/"}:
                signs = tuple("/" if sign == "/" else "*" for sign in term.datum)
                made = Term("product", self._numbers(term, local), signs, written=signs)
            case "fraction":
                made = Term("product", self._numbers(term, local), ("/",))
            case "negative" | "power" if not term.datum:
                made = Term(term.operator, self._numbers(term, local))
            case "call" if term.datum in ("max", "min"):
                made = arithmetic.call(term.datum, *self._numbers(term, local))
            case _:
                raise InputError("an exponent or an index is not ordinary arithmetic")
        return made if surface.names_in(made) else numeral(self._draft.value_of(made))

    def _numbers(self, term: Term, local: Local) -> tuple[Term, ...]:
        return tuple(self.number(child, local) for child in term.children)

    def _is_count(self, term: Term) -> bool:
        """Is it arithmetic on numerals, indices and sizes?"""
        counters = {x for x in self.names.counters if not self.names.lookup(x)}
        return surface.is_arithmetic(term, counters | self.indices)

    def value(self, term: Term, local: Local, within: Within = Within.NOTHING) -> Term:
        work.checkpoint()
        if span := self._context.overridden.get(
            term.datum if term.operator == "call" else term.operator
        ):
            raise InputError(f"line {span.line} gives an operator here a meaning of its own")
        if term.operator != "product" and len(parts := self._parted(term)) > 1:
            term = Term("product", tuple(parts), ("",))
        match term.operator:
            case "numeral":
                return numeral(term.datum)
            case "name":
                return self.names.value(term.datum, local)
            case "stated":
                return stated.resolved(term.children[0], local, self, self._draft)
            case "unread":
                raise InputError(term.datum)
            case "group":
                inner = self.value(term.children[0], local, within)
                is_sum = (
                    inner.operator in ("sum", "product") and term.children[0].operator != "plus"
                )
                return Term("group", (inner,)) if is_sum else inner
            case "oplus":
                return self._sum(term, local)
            case "plus":
                return self._ordinary_sum(term, local)
            case "negative":
                return self._negative(self.value(term.children[0], local, within))
            case "product":
                return self._product(term, local, within)
            case "fraction":
                top, bottom = term.children
                return self._product(
                    Term("product", (Term("group", (top,)), Term("group", (bottom,))), ("/",)),
                    local,
                    within,
                )
            case "power":
                return self._power(term, local, within)
            case "repeated":
                return self._repeated(term, local)
            case "apply" if self._is_radius(term):
                return arithmetic.call("rho", self.value(term.children[1], local))
            case "subscript" | "apply":
                return self.names.indexed(term, local)
            case "call":
                return self._call(term, local)
            case "big":
                return self._big(term, local)
            case "matrix" | "tuple":
                return self._matrix(term, local)
            case "row" | "column":
                selectors = numeral(term.datum), Term("range")
                whole = self.value(term.children[0], local)
                return Term(
                    "slice", (whole, *(selectors if term.operator == "row" else selectors[::-1]))
                )
            case mark if mark in _MARKS:
                return self._marked(term, local)
        what = {
            "set": "a set",
            "list": "a list",
            "cases": "a choice of cases",
            "dots": "a row of dots",
        }
        raise InputError(f"{what.get(term.operator, 'a relation')} is not read as a value")

    def _marked(self, term: Term, local: Local) -> Term:
        """A star on a letter that is not a matrix makes another name, as in ``x^*``."""
        base = term.children[0]
        if term.operator == "transpose" and base.operator == "tuple":
            return replace(self.value(base, local), datum=1)
        if (key := surface.key_of(term)) and self.names.lookup(key):
            return self.names.value(key, local)
        inner = self.value(base, local)
        shape = self._draft.shape(inner)
        if term.operator in ("star", "closure"):
            is_square = shape.is_wide and shape.rows == shape.columns
            if not is_square and base.operator in ("name", "subscript"):
                raise InputError("a star or a plus on a scalar or a vector has several meanings")
            self._note_star(inner)
        return Term(_MARKS[term.operator], (inner,))

    def _note_star(self, matrix: Term) -> None:
        if surface.names_in(matrix).isdisjoint(self._draft.parameters):
            self._draft.stars.append(matrix)

    def _sum(self, term: Term, local: Local) -> Term:
        if any(part.operator == "plus" for part in term.children):
            self._draft.record.guesses.append("⊕ and + stand together without brackets")

        def summand(part: Term, inner: Local) -> Term:
            if part.operator == "run":
                return self.ranges.run("oplus", part, inner, summand)
            return self.value(part, inner, Within.TROPICAL)

        return arithmetic.total([summand(part, local) for part in ellipsis.resolved(term.children)])

    def _ordinary_sum(self, term: Term, local: Local) -> Term:
        if self._field.is_times:
            if not surface.is_arithmetic(term):
                raise InputError(f"an ordinary sum has no meaning in {self._field}")
            return self.number(term, local)
        if any(part.operator == "dots" for part in term.children):
            if "-" in term.datum:
                raise InputError("the rule behind the dots is not clear")
            parts = [
                self.value(x, inner, Within.ORDINARY)
                for x, inner in self.ranges.each(term.children, local)
            ]
        else:
            parts = [self.value(part, local, Within.ORDINARY) for part in term.children]
            parts = [
                self._negative(x) if sign == "-" else x
                for sign, x in zip(("+", *term.datum), parts, strict=True)
            ]
        wide = [part for part in parts if self._draft.is_wide(part)]
        if len(wide) > 1:
            self._draft.record.guesses.append("+ between matrices is read entry by entry")
            parts = [*(x for x in parts if x not in wide), arithmetic.call("hadamard", *wide)]
        return arithmetic.product(parts)

    def _negative(self, term: Term) -> Term:
        if self._field.is_times:
            raise InputError(f"{self._field} has no negative values")
        if term.operator == "numeral":
            return numeral(-term.datum)
        if term == name("inf"):
            return Term("negative", (term,))
        if self._draft.is_wide(term):
            self._draft.record.guesses.append("the minus of a matrix is read as keeping its zeros")
            return Term("transpose", (Term("conjugate", (term,)),))
        return arithmetic.inverse(term)

    def _is_radius(self, term: Term) -> bool:
        """``λ(A ⊕ B)`` may also be a product, and an author's own formula comes first."""
        if not surface.is_radius(term):
            return False
        own = self.names.lookup(surface.family_of(term)) or self.names.lookup(surface.key_of(term))
        if own and own.body:
            return False
        is_lone = term.children[1].operator == "name"
        return is_lone or not self._draft.chooses(Choice.RADIUS_IS_FACTOR)

    def _parted(self, factor: Term) -> list[Term]:
        """``a(b ⊕ c)^2`` is two factors, unless ``a`` is a function."""
        if factor.operator in (*surface.SCRIPTS, "negative"):
            first, *rest = self._parted(factor.children[0])
            if not rest:
                return [factor]
            if factor.operator == "negative":
                return [replace(factor, children=(first,)), *rest]
            return [first, replace(factor, children=(rest[0], *factor.children[1:]))]
        if factor.operator != "apply" or self._is_radius(factor) or self.names.is_function(factor):
            return [factor]
        head, *arguments = factor.children
        return [head, Term("group" if len(arguments) == 1 else "tuple", tuple(arguments))]

    def _product(self, term: Term, local: Local, within: Within) -> Term:
        """Factors with a circled sign between them bind less tightly than those without."""
        if any(part.operator == "dots" for part in term.children):
            if not set(term.datum) <= {"", "⊗", "·"}:
                raise InputError("the rule behind the dots is not clear")
            parts = self.ranges.each(term.children, local, widest=3)
            return arithmetic.product([self.value(x, inner, Within.TROPICAL) for x, inner in parts])
        runs: list[tuple[str, list[tuple[str, Term]]]] = []
        for sign, child in zip(("⊗", *term.datum), term.children, strict=True):
            first, *rest = self._parted(child)
            if sign in ("⊗", "⊘", "⧵"):
                runs.append((sign, [("", first)]))
            else:
                runs[-1][1].append((sign, first))
            runs[-1][1].extend(("", part) for part in rest)
        inside = Within.NOTHING if len(runs) > 1 else within
        values = [self._plain_product(run, local, inside) for _, run in runs]
        signs = [sign for sign, _ in runs]
        if "⧵" in signs:
            if len(runs) > 2:
                raise InputError("a residual stands in a product without brackets")
            return arithmetic.call("residual", *values)
        if "⊘" in signs[:-1] or any(
            s == "⊘" and self._draft.is_wide(x) for s, x in zip(signs, values, strict=True)
        ):
            raise InputError("it is not clear what ⊘ divides by")
        return arithmetic.product(
            [arithmetic.inverse(x) if s == "⊘" else x for s, x in zip(signs, values, strict=True)]
        )

    def _plain_product(self, run: list[tuple[str, Term]], local: Local, within: Within) -> Term:
        """Factors with no sign, a dot or a stroke between them."""
        if len(run) == 1:
            return self.value(run[0][1], local, within)
        if len(run) >= 2 and run[1][0] == "/" and all(map(_is_number, (run[0][1], run[1][1]))):
            fraction = self.number(Term("fraction", (run[0][1], run[1][1])), local)
            return self._plain_product([("", fraction), *run[2:]], local, within)
        counts = [self._is_count(factor) for _, factor in run]
        if not self._field.is_times and self._is_ordinary(run, counts, within):
            return self._multiple(run, counts, local, within)
        values = [self.value(factor, local, within) for _, factor in run]
        is_explicit = Choice.ORDINARY_PRODUCTS in self._draft.reading.choices
        if is_explicit and not self._field.is_times and within is not Within.TROPICAL:
            self._draft.record.has_bare_product = True
        for position, (sign, _) in enumerate(run):
            if sign == "/" and self._draft.is_wide(values[position]):
                raise InputError("a quotient of matrices is not read")
            if sign == "/":
                values[position] = arithmetic.inverse(values[position])
        return arithmetic.product(values)

    def _is_ordinary(self, run: list[tuple[str, Term]], counts: list[bool], within: Within) -> bool:
        if within is Within.ORDINARY or any(factor.bare.operator == "plus" for _, factor in run):
            return any(counts) or not any(map(surface.looks_wide, (factor for _, factor in run)))
        if any(surface.looks_wide(factor) for _, factor in run):
            return False
        is_quotient = any(sign == "/" for sign, _ in run)
        if within is Within.TROPICAL and not is_quotient:
            return False
        return (any(counts) or is_quotient) and self._draft.chooses(Choice.ORDINARY_PRODUCTS)

    def _multiple(
        self, run: list[tuple[str, Term]], counts: list[bool], local: Local, within: Within
    ) -> Term:
        """An ordinary multiple is a tropical power."""
        others = [k for k, is_count in enumerate(counts) if not is_count]
        if len(others) > 1:
            others = [k for k in others if not self._is_given_number(run[k][1])] or others[:1]
        position = others[0] if others else 0
        if len(others) > 1 or run[position][0] == "/":
            raise InputError(
                f"an ordinary product or quotient of symbols has no meaning in {self._field}"
            )
        base = self.value(run[position][1], local, Within.ORDINARY)
        if self._draft.is_wide(base):
            raise InputError("an ordinary multiple of a matrix is not read")
        rest = [pair for k, pair in enumerate(run) if k != position]
        factors = (numeral(1), *(factor for _, factor in rest))
        multiple = Term("product", factors, tuple(sign for sign, _ in rest))
        if rest[0][0] != "/":
            multiple = (
                factors[1] if len(rest) == 1 else Term("product", factors[1:], multiple.datum[1:])
            )
        return arithmetic.power(base, self.number(multiple, local))

    def _is_given_number(self, term: Term) -> bool:
        found = self.names.lookup(surface.key_of(term))
        return bool(found and found.body and surface.is_arithmetic(found.body))

    def _power(self, term: Term, local: Local, within: Within) -> Term:
        base, exponent = term.children
        is_trace = base.written == "brackets" and base.datum in ("tr", "Tr")
        is_whole = exponent.operator in ("numeral", "name")
        if is_trace and is_whole and self._draft.chooses(Choice.POWER_IN_TRACE):
            inside = replace(term, children=(Term("group", base.children), exponent))
            return self.value(replace(base, children=(inside,)), local)
        inner = self.value(base, local)
        if not self._field.is_times and not term.datum and not self._draft.is_wide(inner):
            is_number = surface.is_arithmetic(base)
            if (
                within is Within.NOTHING
                and is_number
                and self._draft.chooses(Choice.ORDINARY_PRODUCTS)
            ):
                within = Within.ORDINARY
            if within is Within.ORDINARY and is_number and surface.is_arithmetic(exponent):
                return self.number(term, local)
            if within is Within.ORDINARY or inner == arithmetic.ONE:
                raise InputError(f"an ordinary power has no meaning in {self._field}")
        return arithmetic.power(inner, self.number(exponent, local))

    def _repeated(self, term: Term, local: Local) -> Term:
        """Equal terms under a brace that counts them."""
        formula, count = term.children
        parts = {part for part in formula.children if part.operator != "dots"}
        if len(parts) > 1:
            return self.value(formula, local)
        is_sum = (
            formula.operator == "plus" and "-" not in formula.datum and not self._field.is_times
        )
        if not is_sum and not (formula.operator == "product" and set(formula.datum) <= {"", "⊗"}):
            raise InputError("the rule behind the dots is not clear")
        return arithmetic.power(self.value(parts.pop(), local), self.number(count, local))

    def _call(self, term: Term, local: Local) -> Term:
        arguments = [self.value(x, inner) for x, inner in self.ranges.each(term.children, local)]
        if (
            term.datum in ("max", "min")
            and len(arguments) == 1
            and self._draft.is_wide(arguments[0])
        ):
            raise InputError(f"the {term.datum} of one vector is not read")
        if term.datum == "diag" and len(arguments) > 1:
            arguments = [Term("matrix", tuple(arguments), 1)]
        return arithmetic.call(term.datum, *arguments)

    def _big(self, term: Term, local: Local) -> Term:
        """An ordinary sum is the product of a plus semifield."""
        kind, within = (
            term.datum,
            Within.TROPICAL if term.datum in ("oplus", "otimes") else Within.NOTHING,
        )
        if kind in ("plus", "times"):
            if self._field.is_times != (kind == "times"):
                raise InputError(f"an ordinary sum or product has no meaning in {self._field}")
            kind, within = "otimes", Within.ORDINARY

        def build(body: Term, inner: Local) -> Term:
            made = self.value(body, inner, within)
            if within is Within.ORDINARY and self._draft.is_wide(made):
                raise InputError("an ordinary sum or product of matrices is not read")
            return made

        return self.ranges.big(replace(term, datum=kind), local, build)

    def _matrix(self, term: Term, local: Local) -> Term:
        if any(part.operator == "dots" for part in term.children):
            cells = tuple(
                self.value(x, inner) for x, inner in self.ranges.each(term.children, local)
            )
        else:
            cells = tuple(self.value(cell, local) for cell in term.children)
        if not cells:
            raise InputError("the matrix is empty")
        if term.operator == "matrix":
            return Term("matrix", cells, term.datum)
        if any(map(self._draft.is_wide, cells)):
            raise InputError("a list of matrices is not read as a value")
        return Term("matrix", cells, len(cells) if self._draft.chooses(Choice.ROW_TUPLES) else 1)


def _is_number(term: Term) -> bool:
    term = term.bare
    return (term.children[0] if term.operator == "negative" else term).operator == "numeral"
