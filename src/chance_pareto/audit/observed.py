"""A second opinion on a risk that is counted or certified, from the user's own rows."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from chance_pareto.audit.tails import Opinion
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.totals import room_left

CONFIDENCE = 0.95
NEAR = 1e-9  # of the budget; such a row is added up again, exactly


def certified_opinion(
    observations: memoryview, n_items: int, n_searched: int, items: Sequence[int], budget: float
) -> Opinion:
    if not items:
        return Opinion(0, 0)
    held_out = np.reshape(observations, (n_items, -1))[list(items), n_searched:]
    over = _rows_over(held_out, budget)
    within = held_out.shape[1] - over
    return Opinion(float(special.betaincinv(over + 1, within, CONFIDENCE)) if within else 1, 1e-9)


def counted_opinion(
    observations: memoryview, n_items: int, items: Sequence[int], budget: float
) -> Opinion:
    table = np.reshape(observations, (n_items, -1))[list(items)]
    return Opinion(_rows_over(table, budget) / table.shape[1], 0)


def _rows_over(table: Floats, budget: float) -> int:
    with np.errstate(over="ignore"):
        excess = table.sum(axis=0) - budget
    near = table[:, np.abs(excess) <= NEAR * budget].T.tolist()
    return int((excess > NEAR * budget).sum()) + sum(room_left(budget, row) < 0 for row in near)
