"""Tell a comparison of whole numbers, such as ``i < j + 1``, from a relation between values.

The two differ: a sum of values is their maximum, and a min semifield reverses the order. A
relation that holds an index, and otherwise only numerals and sizes, is a comparison. One with sizes
and no index is a relation between values, since stored files rely on that, unless both readings
agree or only the comparison has a meaning. As a part of a larger statement, where it may be a
guard, it is then refused.
"""

from dataclasses import dataclass, field
from itertools import pairwise

from symtrop.errors import InputError
from symtrop.terms.local import Argument, Local
from symtrop.terms.program import Define
from symtrop.terms.scope import Scope
from symtrop.terms.spelling import spell
from symtrop.terms.term import BINDERS, Term, whole

_ARITHMETIC = ("negative", "sum", "product", "power")
_ANY_NUMBER = whole(1)
"""Stands for a name that is bound inside a side, and so says nothing about the relation."""


@dataclass
class _Contents:
    """What the sides of a relation are made of, through definitions and arguments."""

    scope: Scope
    has_other: bool = False
    has_index: bool = False
    has_size: bool = False
    has_difference: bool = False
    has_sum: bool = False
    is_indirect: bool = False
    """There is a call or a binder, which whole numbers do not have."""
    is_plain: bool = True
    arguments: list[Argument] = field(default_factory=list)
    seen: set[int] = field(default_factory=set)

    def add(self, term: Term, local: Local) -> None:
        is_extreme = term.operator == "call" and term.datum in ("max", "min")
        if term.operator == "name":
            self._add_name(term.datum, local)
        elif term.operator == "numeral":
            self.is_plain &= term.datum > 0 or not self.scope.semifield.is_times
        elif term.operator in ("group", *_ARITHMETIC) or is_extreme:
            self.is_plain &= term.operator == "group" or is_extreme
            self.has_sum |= term.operator == "sum"
            self.has_difference |= term.operator == "sum" and "-" in term.datum
            for child in term.children:
                if not self.has_other:
                    self.add(child, local)
        elif term.operator in BINDERS:
            self.is_indirect = True
            for end in term.children[:2]:
                self.add(end, local)
            self.add(term.children[2], {**local, term.datum: _ANY_NUMBER})
        elif term.operator == "call" and isinstance(self.scope.names.get(term.datum), Define):
            self._add_call(term, local)
        else:
            self.has_other = True

    def _add_call(self, call: Term, local: Local) -> None:
        function = self.scope.names[call.datum]
        assert isinstance(function, Define)
        self.is_indirect = True
        if id(function) not in self.seen:
            self.seen.add(id(function))
            self.add(function.body, dict.fromkeys(function.parameters, _ANY_NUMBER))
        for argument in call.children:
            self.add(argument, local)

    def _add_name(self, name: str, local: Local) -> None:
        meaning = local[name] if name in local else self.scope.names.get(name)
        if meaning is _ANY_NUMBER or id(meaning) in self.seen:
            return
        self.seen.add(id(meaning))
        if isinstance(meaning, Argument):
            self.arguments.append(meaning)
            self.has_index |= meaning.is_index
            self.add(meaning.term, meaning.local)
        elif isinstance(meaning, Define) and not meaning.parameters:
            self.add(meaning.body, {})
        elif isinstance(meaning, Term) and meaning.operator == "index":
            self.has_index = True
        elif isinstance(meaning, Term) and meaning.operator == "size":
            self.has_size = True
        else:
            self.has_other = True


def _contents(sides: tuple[Term, ...], scope: Scope, local: Local) -> _Contents:
    found = _Contents(scope)
    for side in sides:
        found.add(side, local)
    return found


def is_comparison(relation: Term, scope: Scope, local: Local, is_part: bool) -> bool:
    """Is the untyped ``relation`` one between whole numbers? It may be a part of a statement."""
    found = _contents(relation.children, scope, local)
    if found.has_other or found.is_indirect:
        for link in pairwise(relation.children):
            part = _contents(link, scope, local)
            if part.has_index and part.is_indirect and not part.has_other:
                raise InputError(
                    f"`{spell(relation)}` is ambiguous, since an index may be a whole number or a "
                    "value: write whole numbers with no call, and a value as `i one`"
                )
            if part.has_index and not part.has_other:
                raise InputError(
                    f"`{spell(relation)}` is ambiguous, since it compares both indices and values: "
                    "join the two by `and`"
                )
        return False
    if found.has_index or (found.has_size and found.has_difference):
        return True
    is_same_order = not scope.semifield.is_min or set(relation.datum) <= {"=", "!="}
    if found.has_size and found.is_plain and is_same_order:
        return not scope.as_format_1
    is_same_arithmetic = scope.semifield.is_times and not found.has_sum
    may_mislead = is_part and not scope.as_format_1 and not (is_same_order and is_same_arithmetic)
    if found.has_size and (local or may_mislead) and not found.arguments:
        raise InputError(
            f"`{spell(relation)}` is ambiguous, since a size may be a whole number or a value: "
            "write whole numbers with an index or a difference, as in `n - 3 <= 0`, and a value "
            "as `n one`"
        )
    for argument in found.arguments:
        argument.is_compared = True
    return found.has_size and bool(found.arguments)
