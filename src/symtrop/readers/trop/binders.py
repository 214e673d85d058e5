"""Make the terms of the forms that bind names: indices with their ranges, and unknowns."""

from itertools import pairwise
from typing import NamedTuple

from symtrop.errors import InputError
from symtrop.terms.spelling import BINDER_WORDS
from symtrop.terms.term import Span, Term

_OPERATORS = {word: operator for operator, word in BINDER_WORDS.items()}
_USAGE = {
    "exists": "`exists(x : n, STATEMENT)`, or `exists(t, STATEMENT)` for a scalar",
    "minimum": "`minimum(x : n, OBJECTIVE)` or `minimum(x : n, OBJECTIVE, CONSTRAINT)`",
}


class Run(NamedTuple):
    """``name = start..stop``."""

    name: str
    start: Term
    stop: Term


def over_indices(word: str, runs: list[Run], body: Term, span: Span) -> Term:
    """Several ranges are one binder inside another."""
    operators = [_OPERATORS[word]] * len(runs)
    if word == "entries":
        if len(runs) > 2:
            raise InputError("the form is `entries(i = 1..m, j = 1..n, EXPR)`", span.place)
        operators = ["entries", "entries_across"][: len(runs)]
    if len({run.name for run in runs}) < len(runs):
        raise InputError(f"each range of `{word}` needs an index of its own", span.place)
    for operator, run in reversed(list(zip(operators, runs, strict=True))):
        body = Term(operator, (run.start, run.stop, body), run.name, span=span)
    return body


def call(name: str, arguments: list[Term], is_defined: bool, span: Span) -> Term:
    """A call. With ``is_defined`` the text has a function of this name."""
    has_bounds = any(argument.operator == "bound" for argument in arguments)
    if name in _USAGE and (has_bounds or not is_defined):
        return _over_unknowns(name, arguments, span)
    if has_bounds:
        raise InputError("only `exists` and `minimum` take an unknown such as `x : n`", span.place)
    return Term("call", tuple(arguments), name, span=span)


def _over_unknowns(name: str, arguments: list[Term], span: Span) -> Term:
    count = len(arguments) - 1
    if name == "minimum":
        sized = [k for k, argument in enumerate(arguments) if argument.operator == "bound"]
        count = max(sized, default=0) + 1
    heads, rest = arguments[:count], arguments[count:]
    is_named = heads and all(head.operator in ("name", "bound") for head in heads)
    if not is_named or not 1 <= len(rest) <= 2 or rest[-1].operator == "bound":
        raise InputError(f"the form is {_USAGE[name]}", span.place)
    for first, second in pairwise(heads):
        if first.operator == "name" and second.operator == "bound":
            raise InputError(
                f"`{first.datum}` is ambiguous before `{second.datum} : ...`: give it its own "
                f"size, which is `{first.datum} : 1` for a scalar",
                span.place,
            )
    if len({head.datum for head in heads}) < len(heads):
        raise InputError(f"each unknown of `{name}` needs a name of its own", span.place)
    bounds = (Term("bound", head.children, head.datum, span=head.span) for head in heads)
    return Term(name, (*bounds, *rest), span=span)
