"""A second opinion on a certified risk, from the user's own rows."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from chance_pareto.audit.tails import Opinion
from chance_pareto.model.totals import room_left

CONFIDENCE = 0.95
NEAR = 1e-9  # of the budget; such a row is added up again, exactly


def certified_opinion(
    observations: memoryview, n_items: int, n_searched: int, items: Sequence[int], budget: float
) -> Opinion:
    if not items:
        return Opinion(0, 0)
    held_out = np.reshape(observations, (n_items, -1))[list(items), n_searched:]
    with np.errstate(over="ignore"):
        excess = held_out.sum(axis=0) - budget
    near = held_out[:, np.abs(excess) <= NEAR * budget].T.tolist()
    over = int((excess > NEAR * budget).sum()) + sum(room_left(budget, row) < 0 for row in near)
    within = len(excess) - over
    return Opinion(float(special.betaincinv(over + 1, within, CONFIDENCE)) if within else 1, 1e-9)
