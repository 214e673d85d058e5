"""The operations of the language on its values: scalars, matrices and the sizeless identity."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Value, as_matrix
from symtrop.algebra.matrix import Matrix
from symtrop.errors import IncompatibleError, InputError


@dataclass(frozen=True)
class Identity:
    """``scale`` times the identity matrix of whichever size fits."""

    scale: Expression


Operand = Value | Identity


def collapse(matrix: Matrix) -> Value:
    """A 1x1 matrix is a scalar."""
    return matrix[0, 0] if matrix.shape == (1, 1) else matrix


def sized(operand: Operand) -> Value:
    if isinstance(operand, Identity):
        raise InputError("the size of `I` cannot be told here; write `A^0` for a matrix A")
    return operand


def loose(operand: Operand) -> Matrix:
    """A matrix for an operation such as the trace, to which the size of ``I`` makes no odds."""
    return as_matrix(operand.scale if isinstance(operand, Identity) else operand)


def fit(operands: Sequence[Operand], verb: str) -> list[Value]:
    """Give ``I`` and ``zero`` the shape of the matrix that they stand beside."""
    model = next((item for item in operands if isinstance(item, Matrix)), None)
    if model is None:
        return [loose(item)[0, 0] for item in operands]

    def shaped(item: Operand) -> Matrix:
        if isinstance(item, Identity):
            return Matrix.identity(model.order("`I`"), model.semifield) * item.scale
        if isinstance(item, Matrix):
            model.paired(item, verb)
            return item
        if item.is_zero or item.is_top:
            return Matrix.filled(item, *model.shape)
        raise IncompatibleError(f"cannot {verb} a scalar and a {model.dimensions} matrix")

    return [shaped(item) for item in operands]


def comparable(left: Operand, sign: str, right: Operand) -> list[Value]:
    """The sides of a relation. Its truth may not hang on the size of an ``I`` that has none."""
    sides = fit([left, right], "compare")
    if _is_sizeless([left, right]) and (sign in "<>" or any(loose(x)[0, 0].is_top for x in sides)):
        sized(left if isinstance(left, Identity) else right)
    return sides


def _is_sizeless(operands: Sequence[Operand]) -> bool:
    """Is there an ``I``, and beside it nothing but values that fit every size?"""
    others = [item for item in operands if not isinstance(item, Identity)]
    fitting = (isinstance(x, Expression) and (x.is_zero or x.is_top) for x in others)
    return len(others) < len(operands) and all(fitting)


def add(operands: Sequence[Operand]) -> Operand:
    fitted = fit(operands, "add")
    if isinstance(first := fitted[0], Matrix):
        columns = zip(*(as_matrix(item).entries for item in fitted), strict=True)
        return first.map(lambda _: Expression.sum(next(columns), first.semifield))
    total = Expression.sum((as_matrix(item)[0, 0] for item in fitted), first.semifield)
    return Identity(total) if _is_sizeless(operands) and not total.is_top else total


def meet(operands: Sequence[Operand]) -> Operand:
    matrices = [as_matrix(item) for item in fit(operands, "compare")]
    columns = zip(*(matrix.entries for matrix in matrices), strict=True)
    least = matrices[0].map(lambda _: reduce(Expression.meet, next(columns)))
    return Identity(least[0, 0]) if _is_sizeless(operands) else collapse(least)


def multiply(left: Operand, right: Operand) -> Operand:
    if isinstance(left, Matrix) and isinstance(right, Matrix):
        return collapse(left @ right)
    if isinstance(left, Matrix):
        return left * loose(right)[0, 0]
    if isinstance(right, Matrix):
        return right * loose(left)[0, 0]
    product = loose(left)[0, 0] * loose(right)[0, 0]
    return Identity(product) if Identity in (type(left), type(right)) else product


def entry(operand: Operand, indices: Sequence[int]) -> Expression:
    """``A[i, j]`` or ``x[i]``, counted from 1."""
    matrix = as_matrix(sized(operand))
    if len(indices) == 1 and 1 not in matrix.shape:
        raise InputError(f"a {matrix.dimensions} matrix takes two indices")
    extents = matrix.shape if len(indices) == 2 else (len(matrix.entries),)
    if not all(1 <= i <= extent for i, extent in zip(indices, extents, strict=True)):
        raise InputError(
            f"the index {list(indices)} lies outside a {matrix.dimensions} matrix; "
            "indices count from 1"
        )
    return matrix[indices[0] - 1, indices[1] - 1] if len(indices) == 2 else matrix[indices[0] - 1]
