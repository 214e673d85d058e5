"""The functions that the language provides."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from symtrop import limits
from symtrop.algebra import closure
from symtrop.algebra.logic import as_matrix
from symtrop.algebra.matrix import word_sums
from symtrop.errors import InputError
from symtrop.language import toolkit, values
from symtrop.language.toolkit import Arguments, Reporter
from symtrop.language.values import Operand
from symtrop.linear.inequalities import solve_above, solve_below, solve_between

if TYPE_CHECKING:
    from symtrop.language.evaluator import Evaluator


class Builtin(NamedTuple):
    """``usage`` shows the call, and so gives the number of arguments; ``...`` allows any.

    ``report``, if there is one, takes the place of ``run`` where the call is the whole result.
    """

    usage: str
    run: Callable[[Evaluator, Arguments], Operand]
    report: Reporter | None = None

    def accepts(self, count: int) -> bool:
        return "..." in self.usage or count == self.usage.count(",") + 1


def _radius(at: Evaluator, arguments: Arguments) -> Operand:
    matrix = values.loose(at.value(arguments[0]))
    matrix.order("the spectral radius")
    return closure.spectral_radius(matrix.rows, matrix.semifield, simplify=not at.scope.literal)


def _words(at: Evaluator, arguments: Arguments) -> Operand:
    first, second = map(as_matrix, values.fit([at.value(x) for x in arguments[::2]], "mix"))
    m, k = (at.integer(x) for x in arguments[1::2])
    if min(m, k) < 0:
        raise InputError("`words` takes numbers of factors from 0 up")
    limits.require((m + 1) * (k + 1), limits.SUM_RANGE, "the number of partial sums in `words`")
    return values.collapse(dict(word_sums(first, second, (m, k)))[m, k])


def _extremum(is_min: bool) -> Callable[[Evaluator, Arguments], Operand]:
    def run(at: Evaluator, arguments: Arguments) -> Operand:
        join = values.add if is_min == at.scope.semifield.is_min else values.meet
        return join([at.value(argument) for argument in arguments])

    return run


BUILTINS = {
    builtin.usage.partition("(")[0]: builtin
    for builtin in (
        Builtin("tr(A)", lambda at, x: values.loose(at.value(x[0])).trace()),
        Builtin("Tr(A)", lambda at, x: values.loose(at.value(x[0])).trace_sum()),
        Builtin("rho(A)", _radius),
        Builtin("star(A)", lambda at, x: at.star(x[0])),
        Builtin("words(A, m, B, k)", _words),
        Builtin("max(a, ...)", _extremum(is_min=False)),
        Builtin("min(a, ...)", _extremum(is_min=True)),
        Builtin("per(A)", toolkit.per),
        Builtin("charpoly(A, t)", toolkit.charpoly),
        Builtin("minor_sum(A, k)", toolkit.minor_sum),
        Builtin("residual(A, B)", toolkit.residual),
        Builtin("eigenvectors(A)", toolkit.generators, toolkit.eigenspace),
        Builtin("roots(p, t)", toolkit.root_column, toolkit.all_roots),
        Builtin("solve_below(A, d)", toolkit.only_alone, toolkit.solver(solve_below)),
        Builtin("solve_above(A, c)", toolkit.only_alone, toolkit.solver(solve_above)),
        Builtin("solve_between(A, c, d)", toolkit.only_alone, toolkit.solver(solve_between)),
    )
}
