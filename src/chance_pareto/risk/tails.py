"""The true risk of a set: Pr[W(S) > B] under the weight model, whatever the search believed."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from chance_pareto.kernel.tails import normal_tail, uniform_sum_tail
from chance_pareto.model import Weights
from chance_pareto.model.totals import room_left

SIGNIFICANCE = 0.05  # the chance that a certified risk is too low
ROUNDING = 1e-9  # relative; the accuracy of an exact tail


class Risk(NamedTuple):
    probability: float
    kind: str  # exact; bound (never below the truth); or certified (a 95% confidence limit)


def true_risk(
    distribution: str, means: Sequence[float], scales: Sequence[float], budget: float
) -> Risk:
    """For independent weights, given the means and scales of the selected items.

    >>> true_risk("uniform", [1, 1], [1, 1], budget=3)
    Risk(probability=0.125, kind='exact')
    """
    probability, error = _tail(distribution, means, scales, budget)
    if error <= 1e-3 * probability:
        return Risk(probability, "exact")
    return Risk(min(probability + error, 1.0), "bound")


def risk_of(items: Sequence[int], weights: Weights, budget: float, alpha: float) -> Risk:
    """A risk that differs from alpha by rounding alone is alpha."""
    risk = true_risk(weights.distribution, *_moments(items, weights), budget)
    return risk._replace(probability=alpha) if 0 < risk[0] - alpha <= ROUNDING * alpha else risk


def fits(items: Sequence[int], weights: Weights, budget: float, alpha: float) -> bool | None:
    """Whether the true risk is within alpha. None where it is too close to tell."""
    probability, error = _tail(weights.distribution, *_moments(items, weights), budget)
    limit = alpha * (1 + ROUNDING)
    return None if probability - error <= limit < probability + error else probability <= limit


def _moments(items: Sequence[int], weights: Weights) -> tuple[list[float], list[float]]:
    means, scales = weights.own("means"), weights.own("scales")
    return [means[item] for item in items], [scales[item] for item in items]


def _tail(
    distribution: str, means: Sequence[float], scales: Sequence[float], budget: float
) -> tuple[float, float]:
    """The risk, and a limit on its error."""
    room = room_left(budget, means)
    scales = [scale for scale in scales if scale > 0]
    if not scales:
        return float(room < 0), 0.0
    if distribution == "normal":
        return normal_tail(room / math.hypot(*scales)), 0.0
    if min(scales) == max(scales):
        return uniform_sum_tail(len(scales), room / scales[0]), 0.0
    from chance_pareto.risk.unequal_tail import unequal_tail  # needs NumPy

    return unequal_tail(scales, room)
