"""Give each name of a formula its meaning: a definition, an entry, a constant or a symbol."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from symtrop import limits
from symtrop.errors import InputError
from symtrop.manuscripts import arithmetic, surface
from symtrop.manuscripts.context import Context, Definition, Origin
from symtrop.manuscripts.draft import Choice, Draft, NeedsValues
from symtrop.manuscripts.surface import name, numeral
from symtrop.readers.latex.parser import is_wide_name
from symtrop.terms.program import Size
from symtrop.terms.term import Term

if TYPE_CHECKING:
    from symtrop.manuscripts.translation import Translator

Local = Mapping[str, Term]
"""The term for each index and parameter in force: a numeral, or the name that it is bound by."""
ORDER = "n"
"""The letter for the size of a matrix whose size is not given."""


class Names:
    """``order`` is the size of the given matrices that the formula uses, if it uses any."""

    def __init__(self, translator: Translator, context: Context, draft: Draft) -> None:
        self._translator, self._context, self._draft = translator, context, draft
        self._inside: list[Definition] = []
        self._open: list[object] = []
        self.order: int | None = None
        self.counters: set[str] = set()
        sizes = [x for x in context.stated.values() if isinstance(x, Size) and not x.start.children]
        self.least = {x.name: int(x.start.datum) for x in sizes if x.start.operator == "numeral"}
        self.written: set[str] = set()

    def lookup(self, key: str | None) -> Definition | None:
        if key is None:
            return None
        found = self._context.lookup(key)
        captured = self._inside[-1].captured.get(key) if self._inside else None
        if captured and captured is not found:
            is_replaced = found is not None and found.is_known
            if not (is_replaced and self._draft.chooses(Choice.LATEST_VALUES)):
                found = captured
        if self._draft.reading.recalls and not (found and found.is_known):
            found = self._context.recall(key) or found
        if found and found.rival and self._draft.chooses(Choice.RIVAL):
            found = found.rival
        if found and found.origin is Origin.UNREAD and not found.parameters:
            is_near = found.section == self._context.section
            if is_near and found not in self._draft.record.unread:
                self._draft.record.unread.append(found)
            return None
        return None if found and found.origin is Origin.FREE else found

    def survey(self, *terms: Term) -> None:
        """Find the given matrices that ``terms`` reach, before anything is declared."""
        pending, seen = list(terms), set[Definition]()
        while pending:
            for part in pending.pop(0).subterms():
                keys = [surface.key_of(part), surface.family_of(part)]
                if part.operator == "name":
                    self.written.add(part.datum)
                if part.operator == "subscript" and self._owners(part) and self.owner(part):
                    fixed = (int(x.datum) for x in part.children[1:] if x.operator == "numeral")
                    self.least[ORDER] = max([self.least.get(ORDER, 1), *fixed])
                if part.operator == "subscript" and not any(map(self.lookup, keys)):
                    keys = [*self._owners(part)]
                for found in filter(None, map(self.lookup, keys)):
                    if found not in seen and found.body:
                        seen.add(found)
                        pending.append(found.body)
                        self.order = self.order or _order_of(found.body)
        if self.order is None:
            self.order = next(
                filter(
                    None,
                    (_order_of(x) for t in terms for x in t.subterms() if x.operator == "matrix"),
                ),
                None,
            )

    def value(self, key: str, local: Local) -> Term:
        if key in local:
            return local[key]
        if found := self.lookup(key):
            return self._defined(found, key, {})
        if key in self.counters and (key not in surface.NUMBERED_INDICES or key in self.least):
            return self.number(key, local)
        if constant := self._constant(key):
            return constant
        if key.startswith(("set ", "cal ", "frak ")):
            raise InputError(f"{key.split()[1]} in that type is not a number or a matrix")
        return self._symbol(key, is_wide_name(key))

    def number(self, key: str, local: Local) -> Term:
        """A letter with no value is a size, which takes every value."""
        if key in local:
            return local[key]
        found = self.lookup(key)
        if found and found.body and (found.is_known or found.origin is Origin.GENERAL):
            with self._expanding(found, ("number", key)):
                number = self._translator.number(found.body, {})
            if key == ORDER and self.order and self._inside:
                return self.extent()
            return number
        if found or key in surface.CONSTANTS or (is_wide_name(key) and "bold " in key):
            raise InputError(f"{surface.shown(key)} is not read as an exponent or an index")
        if key == ORDER and self.order and (self._inside or self._is_extent(key)):
            return self.extent()
        for owner, extents in self._context.shapes.items():
            given = self.lookup(owner) if owner in self.written else None
            if given and given.body and given.body.operator == "matrix" and name(key) in extents:
                counts = len(given.body.children) // given.body.datum, given.body.datum
                return numeral(counts[extents.index(name(key))])
        is_extent = key == ORDER or any(name(key) in x for x in self._context.shapes.values())
        return self._draft.size(key, self.least.get(key, 1), is_extent)

    def _is_extent(self, key: str) -> bool:
        return key not in self._translator.exponents

    def extent(self) -> Term:
        """The size of a matrix that has no declaration."""
        return numeral(self.order) if self.order else self.number(ORDER, {})

    def _constant(self, key: str) -> Term | None:
        field, is_declared = self._draft.field, key in self._context.shapes
        if key in ("set 0", "cal E") or (key == "epsilon" and not field.is_times):
            return arithmetic.ZERO
        if key == "bold epsilon" or (key == "bold 0" and field.is_times and not field.is_min):
            return arithmetic.ZERO
        if key == "set 1" or (key == "e" and not field.is_times and not is_declared):
            return arithmetic.ONE
        if key == "∞":
            return name("inf")
        if key in surface.IDENTITIES:
            is_zero = key.endswith("E") and self._draft.chooses(Choice.E_IS_ZERO)
            return arithmetic.ZERO if is_zero else name("I")
        if key in ("bold 0", "bold 1", "\\top"):
            raise InputError(
                f"a bold {key[-1]} has several meanings" if "bold" in key else "⊤ is not read"
            )
        return None

    def _symbol(self, key: str, is_wide: bool, rank: int | None = None) -> Term:
        """A capital is a square matrix and a bold letter a vector, unless they are declared."""
        record = self._draft.record
        record.free.add(key)
        if self._inside and self._inside[-1].origin is Origin.DATA:
            record.in_data.add(key)
        stem = key.split("(")[0]
        declared = self._context.shapes.get(key, self._context.shapes.get(stem))
        is_vector = key in self._draft.reading.vectors
        fits = (
            declared is not None and rank in (None, len(declared)) and (declared or not is_vector)
        )
        if not (declared if fits else rank or is_wide or is_vector):
            record.scalars.add(key)
        if ("symbol", key) in self._draft.spellings:
            return name(self._draft.spellings["symbol", key])
        if declared is not None and fits and not self._draft.chooses(Choice.UNDECLARED):
            extents = tuple(self._declared_extent(extent) for extent in declared)
            return self._draft.declare(key, extents, self._context.stated.get(key))
        if rank is None:
            rank = 2 if is_wide and surface.looks_capital(key) else int(is_wide or is_vector)
        return self._draft.declare(key, tuple(self.extent() for _ in range(rank)))

    def _declared_extent(self, extent: Term) -> Term:
        """Beside given matrices, a declared size is theirs."""
        if self.order and extent.operator == "name":
            return self.extent()
        return self._translator.number(extent, {})

    @contextmanager
    def _expanding(self, definition: Definition, use: object) -> Iterator[None]:
        if use in self._open:
            raise InputError(f"{surface.shown(definition.key)} is defined by itself")
        limits.require(len(self._open), limits.NESTING // 2, "the depth of definitions")
        if definition not in self._draft.record.used:
            self._draft.record.used.append(definition)
        self._inside.append(definition)
        self._open.append(use)
        try:
            yield
        finally:
            self._inside.pop()
            self._open.pop()

    def _body(self, definition: Definition) -> Term:
        if definition.body is None:
            shown, line = surface.shown(definition.key), definition.span.line
            raise InputError(f"the definition of {shown} on line {line} is not read")
        return definition.body

    def _defined(self, definition: Definition, key: str, local: Local) -> Term:
        spellings = self._draft.spellings
        if (definition, key) not in spellings:
            with self._expanding(definition, (definition, key)):
                body = self._translator.value(self._body(definition), local)
            spellings[definition, key] = self._draft.define(key, body)
        return name(spellings[definition, key])

    def is_function(self, term: Term) -> bool:
        """Is ``f(x)`` a call or a term of a sequence, and not a product?"""
        arguments = term.children[1:]
        if self.lookup(surface.key_of(term)) or self.lookup(surface.family_of(term)):
            return True
        if term.datum == "above" or len(arguments) > 1:
            return not (term.datum is None and self._is_transposed_list(term))
        is_count = surface.is_arithmetic(arguments[0], surface.INDEX_LETTERS)
        is_lone = arguments[0].operator in ("name", "numeral", "subscript")
        is_signed = arguments[0].operator == "negative"
        return is_lone or (is_count and not is_signed)

    def _is_transposed_list(self, term: Term) -> bool:
        return self.lookup(surface.key_of(term.children[0])) is not None

    def indexed(self, term: Term, local: Local) -> Term:
        """A name with a subscript or an argument."""
        term = self.with_values(term, local)
        key, base = surface.key_of(term), term.children[0]
        if key and key in local:
            return local[key]
        is_fixed = surface.names_in(*term.children[1:]).isdisjoint(local)
        if key and is_fixed and (found := self.lookup(key)):
            return self._defined(found, key, {})
        family = self.lookup(surface.family_of(term))
        if family and (member := self._member(family, term, local)):
            return member
        if term.operator == "apply":
            return self._unknown_call(term, local, is_fixed)
        if key is None:
            return self._entry(self._translator.value(base, local), term, local)
        if base.operator == "name" and base.datum in surface.IDENTITIES and len(term.children) == 2:
            return self.value(base.datum, local)
        if entry := self._entry_of_owner(term, local):
            return entry
        if not is_fixed:
            raise NeedsValues
        return self._symbol(
            key, is_wide_name(surface.key_of(base) or key) and len(term.children) == 2
        )

    def with_values(self, term: Term, local: Local) -> Term:
        """The indices that have values, as numerals."""
        if term.operator not in ("subscript", "apply"):
            return term
        parts = list(term.children)
        known = {key for key, value in local.items() if value.operator == "numeral"}
        for position, part in enumerate(parts[1:], start=1):
            if surface.is_arithmetic(part, known) or surface.key_of(part) in known:
                parts[position] = self._translator.number(part, local)
        return Term(term.operator, tuple(parts), term.datum, span=term.span)

    def _member(self, family: Definition, term: Term, local: Local) -> Term | None:
        """None for a term of a recurrence that cannot be traced back to its start."""
        arguments, own = term.children[1:], surface.family_of(term)
        body = self._body(family)
        is_recurrence = any(surface.family_of(part) == own for part in body.subterms())
        is_counted = term.operator == "subscript" or is_recurrence or bool(family.guards)
        if is_counted and all(x.operator == "numeral" for x in arguments):
            branch: Definition | None = family
            while branch:
                pairs = zip(branch.parameters, arguments, strict=True)
                values = {key: numeral(x.datum - offset) for (key, offset), x in pairs}
                if is_recurrence and min(x.datum for x in arguments) <= 0:
                    return None
                if all(self._translator.ranges.holds(guard, values) for guard in branch.guards):
                    return self._defined(branch, surface.key_of(term) or "", values)
                branch = branch.earlier
            raise InputError(f"no case of {surface.shown(family.key)} applies")
        if is_recurrence and surface.names_in(*arguments).isdisjoint(local):
            return None
        if is_recurrence or family.guards or any(offset for _, offset in family.parameters):
            raise NeedsValues
        keys = [key for key, _ in family.parameters]
        counted = surface.counters_in(body) if term.operator == "apply" else set(keys)
        given = [
            self._translator.number(x, local)
            if key in counted
            else self._translator.value(x, local)
            for key, x in zip(keys, arguments, strict=True)
        ]
        with suppress(NeedsValues):
            return self._called(family, dict(zip(keys, given, strict=True)), counted)
        values = {
            k: numeral(self._draft.value_of(x)) if k in counted else x
            for k, x in zip(keys, given, strict=True)
        }
        with self._expanding(family, (family, tuple(given))):
            return self._translator.value(body, values)

    def _called(self, function: Definition, given: Local, counted: set[str]) -> Term:
        draft = self._draft
        bound = {
            k: draft.bind(k) if k in counted else draft.bind(k, draft.shape(x))
            for k, x in given.items()
        }
        use = function, tuple(bound.values())
        if use not in draft.spellings:
            with self._expanding(function, use), self._translator.counting(counted & set(given)):
                body = self._translator.value(
                    self._body(function), {k: name(x) for k, x in bound.items()}
                )
            draft.spellings[use] = draft.define(function.key, body, tuple(bound.values()))
        return arithmetic.call(draft.spellings[use], *given.values())

    def _unknown_call(self, term: Term, local: Local, is_fixed: bool) -> Term:
        """``x(k)`` is a symbol, and ``x_1(k)`` an entry of it if it has a value."""
        head, *arguments = term.children
        key = surface.key_of(term) or ""
        if head.operator == "subscript":
            whole = Term("apply", (head.children[0], *arguments), term.datum)
            if self.lookup(surface.key_of(whole)) or self.lookup(surface.family_of(whole)):
                return self._entry(self.indexed(whole, local), head, local)
        is_time = len(arguments) == 1 and surface.is_arithmetic(
            arguments[0], {"k", "n", "t", *local}
        )
        if not is_time or (
            term.datum == "above" and is_wide_name(key) and self.lookup(surface.key_of(head))
        ):
            raise InputError(f"the function {surface.shown(key).split('(')[0]} is not defined")
        if not is_fixed:
            raise NeedsValues
        return self._symbol(key, is_wide_name(surface.key_of(head) or "x"))

    def _owners(self, term: Term) -> list[str]:
        return surface.owners_of(term, self._context.entries)

    def may_be_entry(self, term: Term) -> bool:
        """A bold family such as F_km has matrices for members."""
        if surface.is_bold(term.children[0]) and self.lookup(surface.family_of(term)):
            return False
        return surface.key_of(term) is None or bool(self._owners(term))

    def owner(self, term: Term) -> str | None:
        """The matrix or the vector that ``term`` is an entry of, if there is one in sight."""
        owners = [] if numeral(0) in term.children else self._owners(term)
        if (
            not surface.names_in(*term.children[1:])
            <= surface.INDEX_LETTERS | self._translator.indices
        ):
            return None
        for key in owners:
            if found := self.lookup(key):
                parts = found.body.subterms() if found.body else ()
                if any(surface.key_of(part) == surface.key_of(term) for part in parts):
                    if found.origin is Origin.DATA:
                        self._draft.record.in_data.add(surface.key_of(term) or "")
                    return None
                if found not in self._inside:
                    return key
        return next((key for key in owners if self._is_in_sight(key, term)), None)

    def _is_in_sight(self, key: str, term: Term) -> bool:
        if self.lookup(key):
            return False
        is_declared = len(self._context.shapes.get(key, ())) == len(term.children) - 1
        is_varying = bool(surface.names_in(*term.children[1:]))
        is_written = key in self.written and key != surface.key_of(term.children[0])
        is_unknown = "bold " in key and key in self._context.variables
        return is_written or is_unknown or (is_declared and (is_varying or self.order is None))

    def _counting(self, local: Local) -> set[str]:
        return {*local, *self._translator.indices, *surface.INDEX_LETTERS}

    def matrix_of(self, term: Term, local: Local) -> Term | None:
        """What ``term`` is an entry of. A varying index makes a matrix of any letter."""
        base, *indices = term.children
        if surface.key_of(term) is None:
            return self._translator.value(base, local)
        key, rank = self.owner(term), len(indices)
        if key is None:
            letters = surface.names_in(*indices)
            owners = self._owners(term)
            if not owners or not letters or not letters <= self._counting(local):
                return None
            if any(map(self.lookup, owners)):
                return None
            key = owners[-1]
        found = self.value(key, {}) if self.lookup(key) else self._symbol(key, True, rank)
        shape = self._draft.shape(found)
        is_vector = 1 in (shape.rows, shape.columns)
        return found if shape.is_wide and is_vector == (rank == 1) else None

    def _entry_of_owner(self, term: Term, local: Local) -> Term | None:
        if surface.names_in(*term.children[1:]) - {*local, *self._translator.indices, ORDER}:
            return None
        matrix = self.matrix_of(term, local)
        return matrix and self._entry(matrix, term, local)

    def _entry(self, matrix: Term, term: Term, local: Local) -> Term:
        if not self._draft.is_wide(matrix):
            raise InputError("a scalar has a subscript")
        indices = [self._translator.number(index, local) for index in term.children[1:]]
        if len(indices) > 2:
            raise InputError("an entry has more than two indices")
        return Term("entry", (matrix, *indices))


def _order_of(body: Term) -> int | None:
    body = (
        body.bare.children[0]
        if body.bare.operator in ("transpose", "conjugate", "stated")
        else body.bare
    )
    if body.operator == "tuple":
        return len(body.children)
    if body.operator != "matrix":
        return None
    return int(body.datum if body.datum > 1 else len(body.children))
