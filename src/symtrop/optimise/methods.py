"""Two customary methods of rating, for comparison. Everything here is in floating point."""

import numpy as np
from numpy.typing import NDArray

from symtrop.algebra.matrix import Matrix
from symtrop.errors import DomainError
from symtrop.exact.semifield import MAX_TIMES
from symtrop.optimise.comparison import Comparison
from symtrop.optimise.problem import Problem

_TOO_CLOSE = 1e-9
_RANGE = 1e100
Floats = NDArray[np.float64]


def comparisons(problem: Problem, weights: tuple[float, float]) -> tuple[Comparison, ...]:
    """The AHP eigenvector method and the weighted geometric mean."""
    if problem.symbols or problem.semifield is not MAX_TIMES:
        raise DomainError("the comparison with other methods needs numbers in max-times")
    matrices = [_floats(x) for x in (problem.A, problem.B) if x]
    for name, matrix in zip("AB", matrices, strict=False):
        for i, j in np.argwhere((matrix <= 1 / _RANGE) | (matrix >= _RANGE)):
            fault = "is 0" if problem.parts[name][int(i), int(j)].is_zero else "is out of range"
            raise DomainError(
                "the other methods need every entry positive, between 1e-100 and 1e100, but "
                f"entry ({i + 1}, {j + 1}) of {name} {fault}"
            )
    shares = np.array(weights[: len(matrices)]) / sum(weights[: len(matrices)])
    eigen = shares @ np.array([_perron(x) for x in matrices])
    means = np.exp(shares @ np.array([np.log(x).mean(axis=1) for x in matrices]))
    return (
        _judged("AHP eigenvector", eigen, matrices, problem),
        _judged("weighted geometric mean", means / means.sum(), matrices, problem),
    )


def _floats(matrix: Matrix) -> Floats:
    return np.array([[float(entry) for entry in row] for row in matrix.rows])


def _perron(matrix: Floats) -> Floats:
    """The principal eigenvector. Balancing first keeps its small entries accurate."""
    scale = np.exp(np.log(matrix).mean(axis=1))
    values, vectors = np.linalg.eig(matrix * scale / scale[:, None])
    vector: Floats = np.abs(vectors[:, np.argmax(values.real)].real) * scale
    return vector / float(vector.sum())


def _judged(method: str, x: Floats, matrices: list[Floats], problem: Problem) -> Comparison:
    ratios = x / x[:, None]
    errors = [float((matrix * ratios).max()) for matrix in matrices]

    def fits(bounds: Matrix | None) -> bool | None:
        if bounds is None:
            return True
        excess = _floats(bounds) * ratios
        np.fill_diagonal(excess, 0)  # The problem itself has been checked there, exactly.
        worst = float(excess.max())
        return None if abs(worst - 1) < _TOO_CLOSE else worst < 1

    beta = errors[1] if problem.B else None
    box = problem.g @ problem.h.conjugate()
    return Comparison(method, tuple(map(float, x)), errors[0], beta, fits(box), fits(problem.C))
