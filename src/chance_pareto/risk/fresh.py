"""Costs that can be drawn: certify sets on as many fresh rows as it takes.

The sets are fixed before any of these rows is drawn. Each set and each look at it has its own
share of the doubt, and the shares add up to less than the whole. So all the stated limits hold at
once, whichever set is then chosen.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from chance_pareto.model.fixed_point import Floats
from chance_pareto.risk.knapsack import Items
from chance_pareto.risk.tails import FRESH_CONFIDENCE, Risk

Draw = Callable[[int, Items], Floats]  # so many fresh scenarios, as a row for each of these items

DOUBT = 1 - FRESH_CONFIDENCE
LOOKS, GROWTH = 4, 4
FIRST_ROWS, FIRST_IN_TAIL = 20_000, 50
BLOCK = 1 << 20  # cells


def _doubts(n_sets: int) -> Floats:
    """For one look at each set. The last, which is the best, has half of all."""
    from_the_top = np.arange(n_sets, 0, -1)
    return DOUBT / LOOKS / (from_the_top * (from_the_top + 1.0))


def upper_limits(over: Floats, n_rows: int, doubts: Floats) -> Floats:
    """Clopper and Pearson's."""
    limits = special.betainccinv(over + 1, np.maximum(n_rows - over, 1), doubts)
    return np.where(over < n_rows, limits, 1.0)


def certifiable(alpha: float, n_rows: int) -> float:
    """The highest share of so many rows that the best set may break, and still be certified."""
    return max(float(special.bdtrik(_doubts(1)[0], n_rows, alpha)), 0) / n_rows


def share_to_allow(alpha: float, n_rows: int) -> float:
    """A set that truly fits breaks no more than this share of so many rows, but for the doubt."""
    counts = np.arange(n_rows + 1)
    return float(np.argmax(special.bdtrc(counts, n_rows, alpha) <= DOUBT) + 0.25) / n_rows


def certified_risks(
    sets: Sequence[Sequence[int]],
    draw: Draw,
    budget: float,
    alpha: float,
    most_rows: int,
    has_time: Callable[[], bool],
    block_rows: int,
) -> list[Risk]:
    """Of each set. It goes on drawing while one is in doubt that comes after all that pass."""
    over, limits, doubts = np.zeros(len(sets)), np.ones(len(sets)), _doubts(len(sets))
    limits[[not items for items in sets]] = 0
    is_open, done = limits > 0, 0
    for look in reversed(range(LOOKS)):
        wanted = max(most_rows // GROWTH**look, FIRST_ROWS, math.ceil(FIRST_IN_TAIL / alpha))
        if not is_open.any() or (done and not has_time()):
            break
        items, choices = _choices([sets[at] for at in np.flatnonzero(is_open).tolist()])
        step = min(max(BLOCK // max(choices.shape), 1), block_rows)
        edge = budget + (len(items) + 2) * math.ulp(budget)
        while (count := min(step, min(wanted, most_rows) - done)) > 0 and (not done or has_time()):
            over[is_open] += np.count_nonzero(choices @ draw(count, items) > edge, axis=1)
            done += count
        limits[is_open] = np.minimum(limits, upper_limits(over, done, doubts))[is_open]
        is_open &= 1 - upper_limits(done - over, done, doubts) <= alpha
        is_open[: np.flatnonzero(np.r_[True, limits <= alpha])[-1]] = False
    pairs = zip(limits.tolist(), sets, strict=True)
    return [Risk(limit, "certified" if items else "exact") for limit, items in pairs]


def _choices(sets: Sequence[Sequence[int]]) -> tuple[Items, Floats]:
    """All their items, and a row of 0 and 1 for each set."""
    items = np.unique(np.concatenate([np.array(own, dtype=np.intp) for own in sets]))
    return items, np.array([np.isin(items, own) for own in sets], dtype=float)
