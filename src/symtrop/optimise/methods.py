"""Two customary methods of rating, for comparison. Everything here is in floating point."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from symtrop.algebra.expression import scalar
from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError
from symtrop.exact.semifield import MAX_TIMES
from symtrop.optimise.comparison import Comparison, Consistency
from symtrop.optimise.graph import Layer
from symtrop.optimise.problem import Problem
from symtrop.optimise.stated import AnyProblem

_TOO_CLOSE = 1e-9
_RANGE = 1e100
_RANDOM_INDEX = dict(
    enumerate((0.58, 0.9, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59), 3)
)
"""The mean consistency index of random reciprocal matrices of each size, after Saaty (1980)."""
Floats = NDArray[np.float64]


def comparisons(problem: AnyProblem, weights: Sequence[object] | None) -> tuple[Comparison, ...]:
    """The AHP eigenvector method and the weighted geometric mean; None gives equal weights."""
    matrices = _positive_matrices(problem)
    shares = _shares([1] * len(matrices) if weights is None else weights[: len(matrices)])
    eigen = shares @ np.array([_perron(x)[1] for x in matrices])
    means = np.exp(shares @ np.array([np.log(x).mean(axis=1) for x in matrices]))
    box = problem.graph.constraints
    return (
        _judged("AHP eigenvector", eigen, matrices, box),
        _judged("weighted geometric mean", means / means.sum(), matrices, box),
    )


def consistencies(problem: AnyProblem) -> tuple[Consistency, ...]:
    """Saaty's index and ratio for each criterion."""
    n, found = problem.n, []
    for exact, matrix in zip(problem.matrices, _positive_matrices(problem), strict=True):
        eigenvalue = _perron(matrix)[0]
        if exact != exact.conjugate():
            found.append(Consistency(eigenvalue, None, None))
        elif n <= 2 or exact == exact[:, 0] @ exact[0, :]:  # Consistent, which floats would blur.
            found.append(Consistency(float(n), 0.0, 0.0))
        else:
            index = max(eigenvalue - n, 0.0) / (n - 1)
            ratio = index / _RANDOM_INDEX[n] if n in _RANDOM_INDEX else None
            found.append(Consistency(eigenvalue, index, ratio))
    return tuple(found)


def _shares(weights: Sequence[object]) -> Floats:
    """Weights that add up to 1. They are first divided by the largest exactly, to stay in range."""
    try:
        exact = [scalar(weight) for weight in weights]
    except DomainError:
        exact = []
    if not exact or any(x.is_zero or x.is_top or not x.is_constant for x in exact):
        raise DomainError("the weights of the criteria must be positive")
    shares: Floats = np.array([float(weight / max(exact)) for weight in exact])
    return shares / float(shares.sum())


def _positive_matrices(problem: AnyProblem) -> list[Floats]:
    if not problem.matrices:
        raise DomainError("the other methods need objectives of the form x^- A x")
    if problem.semifield is not MAX_TIMES or problem.symbols:
        raise DomainError("the comparison with other methods needs numbers in max-times")
    matrices = list(map(_floats, problem.matrices))
    for r, matrix in enumerate(matrices):
        name = "AB"[r] if isinstance(problem, Problem) else f"the matrix of objective {r + 1}"
        for i, j in np.argwhere((matrix <= 1 / _RANGE) | (matrix >= _RANGE)):
            fault = "is 0" if problem.matrices[r][int(i), int(j)].is_zero else "is out of range"
            raise DomainError(
                "the other methods need every entry positive, between 1e-100 and 1e100, but "
                f"entry ({i + 1}, {j + 1}) of {name} {fault}"
            )
    return matrices


def _floats(matrix: Matrix) -> Floats:
    return np.array([[float(entry) for entry in row] for row in matrix.rows])


def _perron(matrix: Floats) -> tuple[float, Floats]:
    """The principal eigenvalue and eigenvector. Balancing first keeps small entries accurate."""
    scale = np.exp(np.log(matrix).mean(axis=1))
    values, vectors = np.linalg.eig(matrix * scale / scale[:, None])
    vector: Floats = np.abs(vectors[:, np.argmax(values.real)].real) * scale
    return float(values.real.max()), vector / float(vector.sum())


def _judged(method: str, x: Floats, matrices: list[Floats], box: Layer) -> Comparison:
    ratios = x / x[:, None]
    alpha, *others = (float((matrix * ratios).max()) for matrix in matrices)

    def fits(bounds: Matrix | None) -> bool | None:
        if bounds is None:
            return True
        excess = _floats(bounds) * ratios
        np.fill_diagonal(excess, 0)  # The problem itself has been checked there, exactly.
        worst = float(excess.max())
        return None if abs(worst - 1) < _TOO_CLOSE else worst < 1

    verdicts = fits(box.column @ box.row), fits(box.square)
    beta = others[0] if others else None
    return Comparison(method, tuple(map(float, x)), alpha, beta, *verdicts, tuple(others[1:]))
