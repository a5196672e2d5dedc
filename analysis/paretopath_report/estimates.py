"""Means and ratios with 95% confidence intervals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from .reader.results import Values

LEVEL = 0.95


@dataclass(frozen=True)
class Estimate:
    """Without enough data the bounds, or all three, are NaN."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan

    def known(self) -> bool:
        return math.isfinite(self.value)

    def times(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.low * factor, self.high * factor)


def t_quantile(freedom: float, level: float = LEVEL) -> float:
    """Student's t for a two-sided interval. It rounds the degrees of freedom down, which widens the interval."""
    from scipy.special import stdtrit  # type: ignore[import-untyped]

    return float(stdtrit(max(1, int(freedom + 1e-9)), (1 + level) / 2))


def _half_width(values: Values, level: float = LEVEL) -> float:
    count = len(values)
    return t_quantile(count - 1, level) * float(np.std(values, ddof=1)) / math.sqrt(count) if count > 1 else math.nan


def mean(values: Values | Sequence[float]) -> Estimate:
    """NaNs are left out. If no value is negative, neither is the interval."""
    numbers = np.asarray(values, dtype=float)
    numbers = numbers[np.isfinite(numbers)]
    if len(numbers) == 0:
        return Estimate()
    centre, half = float(numbers.mean()), _half_width(numbers)
    least = 0 if numbers.min() >= 0 else -math.inf
    return Estimate(centre, float(np.maximum(least, centre - half)), centre + half)


def share(flags: Values) -> Estimate:
    """With Wilson's interval, which stays honest at 0 and 1."""
    count = len(flags)
    if count == 0:
        return Estimate()
    found, z = float(np.mean(flags)), NormalDist().inv_cdf((1 + LEVEL) / 2)
    centre = (found + z * z / (2 * count)) / (1 + z * z / count)
    half = z * math.sqrt(found * (1 - found) / count + z * z / (4 * count * count)) / (1 + z * z / count)
    return Estimate(found, centre - half if found > 0 else 0, centre + half if found < 1 else 1)


def paired_ratio(top: Values, bottom: Values, level: float = LEVEL) -> Estimate:
    """The ratio of two totals over the same queries or graphs, with an interval by the delta method."""
    if len(top) == 0 or not bottom.sum() > 0:
        return Estimate()
    ratio = float(top.sum() / bottom.sum())
    half = _half_width(top - ratio * bottom, level) / float(bottom.mean())
    return Estimate(ratio, float(np.maximum(0, ratio - half)), ratio + half)


def independent_ratio(top: Sequence[float], bottom: Sequence[float], level: float = LEVEL) -> Estimate:
    """The ratio of the geometric means of two sets of runs, with Welch's interval on the logarithms.

    A single run is taken to be as noisy as those on the other side.
    """
    logs = [np.log(top), np.log(bottom)]
    ratio = math.exp(logs[0].mean() - logs[1].mean())
    fewer, more = sorted(logs, key=len)
    if len(more) < 2:
        return Estimate(ratio)
    parts = [float(np.var(some if len(some) > 1 else more, ddof=1)) / len(some) for some in logs]
    if sum(parts) == 0:
        return Estimate(ratio, ratio, ratio)
    freedom: float = len(more) - 1
    if len(fewer) > 1:
        freedom = sum(parts) ** 2 / (parts[0] ** 2 / (len(top) - 1) + parts[1] ** 2 / (len(bottom) - 1))
    factor = math.exp(min(t_quantile(freedom, level) * math.sqrt(sum(parts)), math.log(1e30)))
    return Estimate(ratio, ratio / factor, ratio * factor)


def sign_test(worse: int, better: int, level: float = LEVEL) -> bool:
    """Whether so many pairs that got worse are more than chance would give."""
    from scipy.special import bdtr

    return worse > better and float(bdtr(better, worse + better, 0.5)) < (1 - level) / 2


def karp_flatt(speed_up: Estimate, workers: float) -> Estimate:
    """The serial fraction that would explain a speed-up by Amdahl's law."""
    if workers <= 1:
        return Estimate()
    value, low, high = (
        (1 / s - 1 / workers) / (1 - 1 / workers) for s in (speed_up.value, speed_up.high, speed_up.low)
    )
    return Estimate(value, low, high)
