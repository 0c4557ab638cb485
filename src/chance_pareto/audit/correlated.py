"""A second opinion on the risk of correlated normal costs."""

import math
from collections.abc import Sequence

import numpy as np

from chance_pareto.audit.tails import Opinion, of_normals
from chance_pareto.model import Weights
from chance_pareto.model.totals import room_left

WELL_HEDGED = 1e-6  # of the variance that the set would have if all moved as one


def correlated_opinion(weights: Weights, items: Sequence[int], budget: float) -> Opinion | None:
    """None where the costs so nearly cancel that rounding decides."""
    means, stds = ([weights.own(name)[item] for item in items] for name in ("means", "scales"))
    unit = math.fsum(stds) or 1
    shares = np.array(stds) / unit
    if weights.correlation:
        variance = math.fsum(shares * (shares + weights.correlation * (1 - shares)))
    else:
        assert weights.parameters
        matrix = np.reshape(weights.parameters["correlations"], (len(weights.own("means")), -1))
        pairs = zip(shares, items, strict=True)
        variance = math.fsum(share * (matrix[item, list(items)] @ shares) for share, item in pairs)
    if variance < WELL_HEDGED:
        return None
    return of_normals([unit * math.sqrt(variance)], room_left(budget, means))._replace(
        tolerance=1e-6
    )
