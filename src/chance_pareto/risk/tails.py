"""The true risk of a set: Pr[W(S) > B] under the weight model, whatever the search believed."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from chance_pareto.kernel.tails import normal_tail, uniform_sum_tail

DOUBT = 0.05  # the chance that a certified risk is too low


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
    room = budget - math.fsum(means)
    scales = [scale for scale in scales if scale > 0]
    if not scales:
        return Risk(float(room < 0), "exact")
    if distribution == "normal":
        return Risk(normal_tail(room / math.hypot(*scales)), "exact")
    if min(scales) == max(scales):
        return Risk(uniform_sum_tail(len(scales), room / scales[0]), "exact")
    from chance_pareto.risk.unequal_tail import unequal_tail  # needs NumPy

    probability, error = unequal_tail(scales, room)
    if error <= 1e-3 * probability:
        return Risk(probability, "exact")
    return Risk(min(probability + error, 1.0), "bound")
