"""Evaluate a claim with numbers. This shares no expansion with the search, so it checks it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Relation, StarCondition, Statement, Value, as_matrix
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.polynomial import Point, term_at
from symtrop.proof.claim import Claim, Counterexample, Failure


def meets_assumptions(claim: Claim, point: Point) -> bool:
    return all(map(_is_sound, islice(claim.at(point), len(claim.premises))))


def counterexample_at(claim: Claim, point: Point) -> Counterexample | None:
    """What goes wrong at ``point``; None if the claim holds there, or an assumption does not."""
    statements = claim.at(point)
    if not all(map(_is_sound, islice(statements, len(claim.premises)))):
        return None
    statement = next(statements)
    if _is_sound(statement):
        return None
    holding: list[str] = []
    if star := _missing_star(statement):
        text = f"Tr({star.text}) <= one"
        condition = Relation(star.matrix.trace_sum(), "<=", Expression.one(claim.semifield), text)
        failures = [replace(failure, star=star.text) for failure in _failures(condition)]
    else:
        failures = []
        for relation in _deciding(statement):
            if failure := next(_failures(relation), None):
                failures.append(failure)
            else:
                holding.append(relation.text)
    values = {name: Expression.of_constant(point[name], claim.semifield) for name in claim.symbols}
    objects = {name: substituted(value, point) for name, value in claim.declared.items()}
    values |= dict.fromkeys(claim.unused, Expression.one(claim.semifield))
    return Counterexample(values, objects, tuple(dict.fromkeys(holding)), tuple(failures))


def substituted(value: Value, point: Point) -> Value:
    """A declared scalar, vector or matrix at ``point``. Each of its entries is a term or zero."""
    if isinstance(value, Matrix):
        return value.map(lambda entry: _entry_at(entry, point))
    return _entry_at(value, point)


def _entry_at(entry: Expression, point: Point) -> Expression:
    constants = (term_at(term, point) for term in entry.num.items())
    return Expression.of_constant(max(constants, default=None), entry.semifield)


def _is_sound(statement: Statement) -> bool:
    return _missing_star(statement) is None and _is_true(statement)


def _is_true(statement: Statement) -> bool:
    if isinstance(statement, Relation):
        return next(_failures(statement), None) is None
    truths = map(_is_true, statement.parts)
    if statement.word in ("and", "or"):
        return all(truths) if statement.word == "and" else any(truths)
    first, second = truths
    return first == second if statement.word == "iff" else second or not first


def _missing_star(statement: Statement) -> StarCondition | None:
    if isinstance(statement, Relation):
        return next((star for star in statement.conditions if not _is_true(star.relation())), None)
    for part in statement.parts:
        if star := _missing_star(part):
            return star
        if statement.word in ("and", "implies") and not _is_true(part):
            break
    return None


def _deciding(statement: Statement) -> Iterator[Relation]:
    """Relations whose truth or falsity settles that of ``statement``."""
    if isinstance(statement, Relation):
        yield statement
        return
    parts = statement.parts
    settling = {"and": [False] * len(parts), "or": [True] * len(parts), "implies": [False, True]}
    pairs = zip(parts, settling.get(statement.word, []), strict=False)
    alone = next(([part] for part, truth in pairs if _is_true(part) == truth), None)
    for part in alone or parts:
        yield from _deciding(part)


def _failures(relation: Relation) -> Iterator[Failure]:
    lefts, rights = as_matrix(relation.left), as_matrix(relation.right)
    for i, rows in enumerate(zip(lefts.rows, rights.rows, strict=True), start=1):
        for j, (left, right) in enumerate(zip(*rows, strict=True), start=1):
            if _order(left, right) not in relation.sign:
                entry = tuple(k for k, size in zip((i, j), lefts.shape, strict=True) if size > 1)
                yield Failure(relation.text, relation.sign, entry, left, right)


def _order(left: Expression, right: Expression) -> str:
    """``<``, ``=`` or ``>`` for two constants, either of which may be the zero or the top."""
    first, second = ((x.is_top, list(x.num.values())) for x in (left, right))
    return "=" if first == second else "<" if first < second else ">"
