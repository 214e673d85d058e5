"""What another method of rating gives. ``methods`` computes it, and alone needs NumPy."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """The approximate ``ratings`` of one ``method``, which add up to 1, and their errors.

    ``fits_box`` says whether some multiple of them lies in the box, and ``fits_ratios`` whether
    they meet ``C x <= x``. None means too close to tell in floating point.
    """

    method: str
    ratings: tuple[float, ...]
    alpha: float
    beta: float | None
    fits_box: bool | None
    fits_ratios: bool | None
