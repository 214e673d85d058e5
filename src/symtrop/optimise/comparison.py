"""What other methods of rating give. ``methods`` computes it, and alone needs NumPy."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """The approximate ``ratings`` of one ``method``, which add up to 1, and their errors.

    ``fits_box`` says whether some multiple of them lies in the box, and ``fits_ratios`` whether
    they meet ``C x <= x``. None means too close to tell in floating point. ``later`` has the errors
    after the second.

    >>> from symtrop import Problem, derive
    >>> found = derive(Problem([[1, 3], ["1/3", 1]])).compare()[0]
    >>> found.method, [round(rating, 2) for rating in found.ratings]
    ('AHP eigenvector', [0.75, 0.25])
    """

    method: str
    ratings: tuple[float, ...]
    alpha: float
    beta: float | None
    fits_box: bool | None
    fits_ratios: bool | None
    later: tuple[float, ...] = ()

    @property
    def errors(self) -> tuple[float, ...]:
        """The value of each objective."""
        return (self.alpha,) if self.beta is None else (self.alpha, self.beta, *self.later)


@dataclass(frozen=True)
class Consistency:
    """Saaty's measures of one matrix, from its ordinary principal ``eigenvalue``.

    ``index`` is ``(eigenvalue - n) / (n - 1)``, and ``ratio`` divides it by Saaty's random index.
    Both are None unless the matrix is reciprocal, and the ratio also past 15 alternatives.

    >>> from symtrop import Problem, derive
    >>> derive(Problem([[1, 3], ["1/3", 1]])).consistency()[0].ratio
    0.0
    """

    eigenvalue: float
    index: float | None
    ratio: float | None
