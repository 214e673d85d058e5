"""The calls of the language into linear algebra."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from symtrop.algebra.assumptions import NOTHING, Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import as_matrix, region
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError, InputError
from symtrop.language import syntax, values
from symtrop.language.syntax import Node
from symtrop.language.values import Identity, Operand
from symtrop.linear import eigen, inequalities, permanent
from symtrop.linear.roots import Roots, roots

if TYPE_CHECKING:
    from symtrop.language.evaluator import Evaluator

Arguments = tuple[Node, ...]
Report = Roots | eigen.Eigenspace | inequalities.SolvedInequality
"""A result that says more than a scalar or a matrix can."""
Reporter = Callable[["Evaluator", Arguments, Assumptions], Report]


def per(at: Evaluator, arguments: Arguments) -> Operand:
    return permanent.per(_matrix(at, arguments[0]))


def charpoly(at: Evaluator, arguments: Arguments) -> Operand:
    return permanent.charpoly(_matrix(at, arguments[0]), _scalar(at, arguments[1]))


def minor_sum(at: Evaluator, arguments: Arguments) -> Operand:
    return permanent.minor_sum(_matrix(at, arguments[0]), at.integer(arguments[1]))


def residual(at: Evaluator, arguments: Arguments) -> Operand:
    left, right = map(at.value, arguments)
    if isinstance(left, Matrix):
        return values.collapse(inequalities.residual(left, _beside(left, right)))
    # A scalar or a multiple of I acts on each entry alone.
    factor = values.loose(left)
    if isinstance(right, Identity) and factor.is_zero:
        values.sized(right)
    found = values.loose(right).map(lambda x: inequalities.residual(factor, x)[0, 0])
    return Identity(found[0, 0]) if isinstance(right, Identity) else values.collapse(found)


def eigenspace(at: Evaluator, arguments: Arguments, assume: Assumptions) -> eigen.Eigenspace:
    return eigen.eigenvectors(_matrix(at, arguments[0]), assume=assume)


def generators(at: Evaluator, arguments: Arguments) -> Operand:
    """``eigenvectors`` as part of a larger expression."""
    matrix = _matrix(at, arguments[0])
    if matrix.symbols and at.scope.literal:
        raise InputError(
            "in a proof, `eigenvectors` takes only a matrix of numbers; with symbols, write a "
            "column of `(A / rho(A))^*`"
        )
    assume = _assumed(at) if matrix.symbols else NOTHING
    return values.collapse(eigen.eigenvectors(matrix, assume=assume).generators)


def all_roots(at: Evaluator, arguments: Arguments, assume: Assumptions) -> Roots:
    return roots(_scalar(at, arguments[0]), _scalar(at, arguments[1]), assume=assume)


def root_column(at: Evaluator, arguments: Arguments) -> Operand:
    """``roots`` as part of a larger expression."""
    if at.scope.literal:
        raise InputError(
            "`roots` cannot be used in a proof; claim the factors instead, as in "
            "`t^2 + a^2 = (t + a)^2`"
        )
    listed = all_roots(at, arguments, NOTHING).repeated
    if not listed:
        raise DomainError(f"`{syntax.unparse(arguments[0])}` has no finite roots")
    return values.collapse(Matrix.of_rows([root] for root in listed))


def solver(solve: Callable[..., inequalities.SolvedInequality]) -> Reporter:
    def report(at: Evaluator, arguments: Arguments, assume: Assumptions) -> Report:
        first, *others = map(at.value, arguments)
        if isinstance(first, Identity):
            size = max(values.loose(item).shape[0] for item in others)
            first = Matrix.identity(size, at.scope.semifield) * first.scale
        matrix = as_matrix(first)
        return solve(matrix, *(_beside(matrix, item) for item in others), assume=assume)

    return report


def only_alone(at: Evaluator, arguments: Arguments) -> Operand:
    raise InputError(
        "a set of solutions is not a value: its call must be the whole last expression of `eval`"
    )


def _matrix(at: Evaluator, node: Node) -> Matrix:
    return as_matrix(values.sized(at.value(node)))


def _scalar(at: Evaluator, node: Node) -> Expression:
    if not isinstance(value := at.value(node), Expression):
        raise InputError(f"`{syntax.unparse(node)}` is a matrix, where a scalar is needed")
    return value


def _beside(matrix: Matrix, operand: Operand) -> Matrix:
    """``I``, the zero and the top take as many rows as ``matrix`` has."""
    size = matrix.shape[0]
    if isinstance(operand, Identity):
        return Matrix.identity(size, matrix.semifield) * operand.scale
    if isinstance(operand, Expression) and (operand.is_zero or operand.is_top):
        return Matrix.filled(operand, size, 1)
    return as_matrix(operand)


def _assumed(at: Evaluator) -> Assumptions:
    """The assumptions so far. They are read without each other, as one may hold this very call."""
    plain = type(at)(replace(at.scope, assumptions=[]))
    return Assumptions.all_of(region(plain.statement(x.body)) for x in at.scope.assumptions)
