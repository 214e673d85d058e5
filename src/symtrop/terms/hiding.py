"""Refuse a bound name where the text around it suggests that something else was meant.

A definition and a name such as ``x_1`` never see an index, an unknown or a parameter. So
``minimum(x : n, f)`` with ``f = x^- A x`` would be the least value of a constant, and
``minimum(a, b)`` would be b. Each such form is refused, with a way to write each reading.
"""

import re
from collections.abc import Collection

from symtrop.errors import InputError, located
from symtrop.terms.names import KEYWORDS
from symtrop.terms.program import Define
from symtrop.terms.scope import Entry, Scope, with_bound_names
from symtrop.terms.term import BINDERS, SCALAR, Term, unknowns_of


def refuse(term: Term, scope: Scope, local: Collection[str] = ()) -> None:
    """Look at each binder in an untyped term, before ``scope`` has admitted its names."""
    if term.operator in BINDERS:
        _check_index(term, scope, local)
    for bound in unknowns_of(term):
        with located(bound.place):
            _check_unknown(bound, term, scope, local)
    for child, inside in with_bound_names(term, local):
        refuse(child, scope, inside)


def refuse_in_definition(definition: Define, scope: Scope) -> None:
    """Beside its parameter x, a function may use a symbol ``x_1``, but not in its place."""
    names = _free_names([definition.body], ())
    for parameter in definition.parameters:
        if parameter not in names:
            _refuse_entries(parameter, names - set(definition.parameters), "parameter")
    refuse(definition.body, scope, definition.parameters)
    for binder in definition.body.subterms():
        bounds = unknowns_of(binder)
        used = _free_names(binder.children[len(bounds) :], ()) if bounds else set()
        if used & set(definition.parameters) and used.isdisjoint(x.datum for x in bounds):
            raise InputError(
                f"the unknown `{bounds[0].datum}` is not used, and an argument cannot mention it: "
                f"write what depends on it inside `{binder.operator}`",
                binder.place,
            )


def _free_names(terms: Collection[Term], local: Collection[str]) -> set[str]:
    found = set()
    pending = [(term, local) for term in terms]
    while pending:
        term, bound = pending.pop()
        if term.operator in ("name", "call") and term.datum not in bound:
            found.add(term.datum)
        pending += with_bound_names(term, bound)
    return found


def _check_index(binder: Term, scope: Scope, local: Collection[str]) -> None:
    """``a_i`` would be one new symbol, the same for every i."""
    index = binder.datum
    for name in sorted(_free_names(binder.children[-1:], local) - scope.names.keys()):
        subscript = name.partition("_")[2]
        letters = set(re.findall("[A-Za-z]", subscript))
        if subscript == index or (index in letters and letters <= {*local, index}):
            raise InputError(
                f"`{name}` is one name, which does not run with `{index}`: write an entry as "
                "`x[i]` or `A[i, j]`, or declare the symbol with `scalar`",
                binder.place,
            )


def _check_unknown(bound: Term, binder: Term, scope: Scope, local: Collection[str]) -> None:
    name, bounds = bound.datum, unknowns_of(binder)
    body, inside = binder.children[len(bounds) :], (*local, *(x.datum for x in bounds))
    if name in KEYWORDS:
        raise InputError(f"`{name}` is a word of the language, so it cannot name an unknown")
    others = _free_names(body, inside)
    if bound.children:
        unclaimed = {x for x in others if x not in scope.names or _is_entry_of(name, x, scope)}
        _refuse_entries(name, unclaimed, "unknown")
    for other in sorted(others):
        used = scope.used_symbols([Term("name", datum=other)])
        if any(symbol.datum.name == name for symbol in used):
            raise InputError(
                f"`{other}` is ambiguous here, since it holds the symbol `{name}`, which the "
                f"unknown hides: give it a parameter, as in `f({name}) = ...`, or rename the "
                "unknown"
            )
    is_used = name in _free_names(body, ())
    if not bound.children:
        _check_sizeless(name, binder, is_used, scope, local)


def _check_sizeless(
    name: str, binder: Term, is_used: bool, scope: Scope, local: Collection[str]
) -> None:
    """A bare name is a scalar unknown, unless it may be an operand or a vector."""
    meaning = None if name in local else scope.names.get(name)
    has_meaning = name in local or meaning is not None
    is_scalar = isinstance(meaning, Term) and meaning.shape == SCALAR
    is_pair = binder.operator == "minimum" and len(binder.children) == 2
    if is_used and isinstance(meaning, Term) and meaning.known_shape.is_wide:
        other = f"`{name} : n` for a vector"
    elif is_pair and (has_meaning or not is_used):
        other = f"`min({name}, ...)` for the lesser of two values"
    elif not is_used or not (meaning is None or is_scalar):
        other = "`and` between two statements"
    else:
        return
    raise InputError(
        f"`{name}` is ambiguous in `{binder.operator}`: write `{name} : 1` for a scalar unknown, "
        f"or {other}"
    )


def _is_entry_of(owner: str, name: str, scope: Scope) -> bool:
    meaning = scope.names[name]
    return isinstance(meaning, Entry) and meaning.owner.datum.name == owner


def _refuse_entries(owner: str, names: Collection[str], role: str) -> None:
    for name in sorted(names):
        if re.fullmatch(rf"({owner}|{owner.lower()})_?[1-9][\d_]*", name):
            raise InputError(
                f"`{name}` is ambiguous, since it is no entry of the {role} `{owner}`: write an "
                f"entry with its index, as in `{owner}[1]`, or rename the {role}"
            )
