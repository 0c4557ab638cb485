"""Each law in SciPy's terms, from the columns that a user gives. No spread is zero here."""

from typing import Any

import numpy as np

from chance_pareto.model.fixed_point import Floats

Family = tuple[Any, tuple[Floats, ...]]  # a name in scipy.stats, or a distribution; its arguments


def normal(mean: Floats, std: Floats) -> Family:
    return "norm", (mean, std)


def uniform(mean: Floats, dispersion: Floats) -> Family:
    return "uniform", (mean - dispersion, 2 * dispersion)


def lognormal(mean: Floats, std: Floats) -> Family:
    log_variance = np.log1p((std / mean) ** 2)
    return "lognorm", (np.sqrt(log_variance), 0 * mean, mean * np.exp(-log_variance / 2))


def gamma(mean: Floats, std: Floats) -> Family:
    return "gamma", ((mean / std) ** 2, 0 * mean, std * (std / mean))


def triangular(low: Floats, likely: Floats, high: Floats) -> Family:
    return "triang", ((likely - low) / (high - low), low, high - low)


def pert(low: Floats, likely: Floats, high: Floats) -> Family:
    """The beta law whose mean is (low + 4 likely + high) / 6."""
    peak = (likely - low) / (high - low)
    return "beta", (1 + 4 * peak, 5 - 4 * peak, low, high - low)
