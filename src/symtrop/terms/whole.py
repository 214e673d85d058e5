"""Polynomials in variables that stand for whole numbers: sizes, indices and exponents.

A form is a number, the name of a variable, or a set of pairs of a product of variables and its
coefficient. Each polynomial has just one form, so equal forms are equal values.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

from symtrop import limits, work

Rational = int | Fraction
Form = Rational | str | frozenset[tuple[tuple[str, ...], Rational]]
Facts = frozenset[Form]
"""Linear forms that are each at least 0."""


def parts(form: Form) -> dict[tuple[str, ...], Rational]:
    if isinstance(form, frozenset):
        return dict(form)
    if isinstance(form, str):
        return {(form,): 1}
    return {(): form} if form else {}


def form_of(summands: Iterable[tuple[tuple[str, ...], Rational]]) -> Form:
    total: dict[tuple[str, ...], Rational] = {}
    for names, coefficient in summands:
        total[names] = total.get(names, 0) + coefficient
    kept = [(names, c if c.denominator > 1 else c.numerator) for names, c in total.items() if c]
    if len(kept) == 1 and not kept[0][0]:
        return kept[0][1]
    if len(kept) == 1 and len(kept[0][0]) == 1 and kept[0][1] == 1:
        return kept[0][0][0]
    return frozenset(kept) or 0


@lru_cache(maxsize=16384)
def plus(left: Form, right: Form) -> Form:
    return form_of([*parts(left).items(), *parts(right).items()])


@lru_cache(maxsize=16384)
def times(left: Form, right: Form) -> Form:
    work.checkpoint()
    first, second = parts(left).items(), parts(right).items()
    limits.require(len(first) * len(second), limits.SUMMANDS, "the number of terms in an exponent")
    pairs = ((x, y) for x in first for y in second)
    return form_of((tuple(sorted(a + b)), c * d) for (a, c), (b, d) in pairs)


def product(forms: Iterable[Form]) -> Form:
    total: Form = 1
    for form in forms:
        total = times(total, form)
    return total


@lru_cache(maxsize=16384)
def minus(left: Form, right: Form) -> Form:
    return form_of([*parts(left).items(), *((names, -c) for names, c in parts(right).items())])


def opposite(fact: Form) -> Form:
    """The form that is at least 0 exactly when the whole number ``fact`` is not."""
    return minus(-1, fact)


def variables(form: Form) -> set[str]:
    return {name for names in parts(form) for name in names}


def is_linear(form: Form) -> bool:
    return all(len(names) < 2 for names in parts(form))


def is_whole(form: Form) -> bool:
    """Is it linear, with whole coefficients? Only such a form is an index or a fact."""
    return is_linear(form) and all(c.denominator == 1 for c in parts(form).values())


def substituted(form: Form, values: Mapping[str, Form]) -> Form:
    if isinstance(form, str):
        return values.get(form, form)
    if not isinstance(form, frozenset) or not any(x in values for names, _ in form for x in names):
        return form
    total: Form = 0
    for names, coefficient in form:
        total = plus(total, product([coefficient, *(values.get(name, name) for name in names)]))
    return total


def follows(facts: Facts, form: Form) -> bool:
    """Do ``facts`` show that a linear form is at least 0?"""
    if form in facts or (isinstance(form, int) and form >= 0):
        return True
    return is_whole(form) and conflict(facts | {opposite(form)}) is not None


def is_positive(facts: Facts, form: Form) -> bool:
    if isinstance(form, int | Fraction):
        return form > 0
    scale = lcm(*(coefficient.denominator for coefficient in parts(form).values()))
    return follows(facts, minus(times(scale, form), 1))


_Row = tuple[dict[str, int], int, Facts]
"""Coefficients, a constant, and the facts from which this inequality came."""


@lru_cache(maxsize=16384)
def conflict(facts: Facts) -> Facts | None:
    """Some of ``facts`` that no whole numbers meet, or None if none are found.

    This is Fourier and Motzkin's elimination: a variable goes by adding each lower bound on it to
    each upper bound. An inequality is divided by its coefficients' common factor and rounded.
    """
    rows = sorted(map(_row, facts), key=lambda row: (sorted(row[0].items()), row[1]))
    while True:
        for coefficients, constant, origin in rows:
            if not coefficients and constant < 0:
                return origin
        signs: dict[str, list[int]] = {}
        for row in rows:
            for name, coefficient in row[0].items():
                signs.setdefault(name, [0, 0])[0 if coefficient > 0 else 1] += 1
        if not signs:
            return None
        name = min(signs, key=lambda name: (signs[name][0] * signs[name][1], name))
        limits.require(signs[name][0] * signs[name][1], limits.INDEX_FACTS, "the number of bounds")
        lower = [row for row in rows if row[0].get(name, 0) > 0]
        upper = [row for row in rows if row[0].get(name, 0) < 0]
        rows = [row for row in rows if row[0] and name not in row[0]]
        rows += [_joined(low, high, name) for low in lower for high in upper]


@lru_cache(maxsize=16384)
def _row(fact: Form) -> _Row:
    assert is_whole(fact), "a fact is linear, with whole coefficients"
    found = parts(fact)
    constant = int(found.pop((), 0))
    return _rounded({name: int(c) for (name,), c in found.items()}, constant, frozenset([fact]))


def _joined(low: _Row, high: _Row, name: str) -> _Row:
    work.checkpoint()
    a, b = -high[0][name], low[0][name]
    sums = {x: a * low[0].get(x, 0) + b * high[0].get(x, 0) for x in (*low[0], *high[0])}
    return _rounded(sums, a * low[1] + b * high[1], low[2] | high[2])


def _rounded(coefficients: dict[str, int], constant: int, origin: Facts) -> _Row:
    common = gcd(*coefficients.values()) or 1
    return {x: c // common for x, c in coefficients.items() if c}, constant // common, origin


def solved(
    indices: tuple[str, ...], guards: tuple[Form, ...]
) -> tuple[tuple[str, ...], tuple[Form, ...], dict[str, Form]]:
    """Without the indices that two opposite guards fix: the rest, and the values of those."""
    values: dict[str, Form] = {}
    current = guards
    for position in range(len(guards)):
        work.checkpoint()
        guard = current[position]
        if not indices or minus(0, guard) not in current:
            continue
        for index in reversed(indices):
            if (factor := parts(guard).get((index,))) in (1, -1):
                value = {index: minus(index, times(factor, guard))}
                values = {x: substituted(old, value) for x, old in values.items()} | value
                current = tuple(substituted(other, value) for other in current)
                break
    left = dict.fromkeys(current)
    kept = tuple(guard for guard in left if not (isinstance(guard, int) and guard >= 0))
    return tuple(index for index in indices if index not in values), kept, values


def covers(conditions: list[tuple[Form, ...]], facts: Facts) -> bool:
    """Do all the guards of some one condition hold? Where one fails, the others must cover."""
    work.checkpoint()
    if not conditions:
        return False
    failures = (facts | {opposite(guard)} for guard in conditions[0])
    return all(conflict(known) or covers(conditions[1:], known) for known in failures)
