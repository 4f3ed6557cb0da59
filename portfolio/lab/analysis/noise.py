"""95% intervals from one value for each seed: Student's for a mean, Welch's for a difference."""

from collections.abc import Sequence
from math import sqrt
from statistics import fmean, variance
from typing import NamedTuple

# The 97.5% quantile of Student's t, by degrees of freedom. Between two rows the wider one holds.
_QUANTILES = {
    1: 12.706,
    2: 4.303,
    3: 3.182,
    4: 2.776,
    5: 2.571,
    6: 2.447,
    7: 2.365,
    8: 2.306,
    9: 2.262,
    10: 2.228,
    12: 2.179,
    15: 2.131,
    20: 2.086,
    30: 2.042,
    60: 2.000,
}


class Estimate(NamedTuple):
    mean: float
    margin: float | None  # half the interval; one seed gives none

    @property
    def is_clear_of_zero(self) -> bool:
        return self.margin is not None and abs(self.mean) > self.margin

    def text(self, digits: int) -> str:
        margin = "" if self.margin is None else f" ± {self.margin:.{digits}f}"
        return f"{self.mean:.{digits}f}{margin}"


def estimate(values: Sequence[float]) -> Estimate:
    count = len(values)
    margin = _quantile(count - 1) * sqrt(variance(values) / count) if count > 1 else None
    return Estimate(fmean(values), margin)


def difference(ones: Sequence[float], others: Sequence[float]) -> Estimate:
    gap = fmean(ones) - fmean(others)
    if min(len(ones), len(others)) < 2:
        return Estimate(gap, None)
    a, b = (variance(values) / len(values) for values in (ones, others))
    if a + b == 0:
        return Estimate(gap, 0.0)
    freedom = (a + b) ** 2 / (a**2 / (len(ones) - 1) + b**2 / (len(others) - 1))
    return Estimate(gap, _quantile(freedom) * sqrt(a + b))


def _quantile(freedom: float) -> float:
    return _QUANTILES[max(row for row in _QUANTILES if row <= freedom + 1e-9)]
