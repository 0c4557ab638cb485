"""The items that linear limits force in or out, once some others are."""

from typing import TYPE_CHECKING

import numpy as np

from chance_pareto.risk.knapsack import FREE, IN, OUT, States

if TYPE_CHECKING:
    from chance_pareto.model.linear import LinearLimits

MOST_ROUNDS = 30


def propagated(linear: "LinearLimits | None", states: States) -> States | None:
    """None if no set of these states meets them."""
    if not linear:
        return states
    matrix = linear.matrix
    rows, items = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr)), matrix.indices
    for _ in range(MOST_ROUNDS):
        own, amounts = states[items], matrix.data
        counts = (own == IN) | ((own == FREE) & (amounts < 0))
        rooms = linear.highs - np.bincount(rows, amounts * counts, matrix.shape[0])
        if (rooms < 0).any():
            return None
        if not (is_forced := (own == FREE) & (np.abs(amounts) > rooms[rows])).any():
            break
        states = states.copy()
        states[items[is_forced]] = np.where(amounts[is_forced] > 0, OUT, IN)
    return states
