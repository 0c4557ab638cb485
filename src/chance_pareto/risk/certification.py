"""Observed costs: search on some rows, and certify the answer on the others.

The front's members are tested from the lightest up, and testing stops at the first failure. A
member whose risk exceeds alpha is then chosen only if the first such member passed its test. The
order is fixed by the search rows alone, so that has probability at most 5%, however long the front.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from chance_pareto.errors import InputError
from chance_pareto.model import Samples, Weights
from chance_pareto.model.fixed_point import Floats, flat, grid_unit, on_grid
from chance_pareto.model.totals import room_left
from chance_pareto.model.weights import MAX_SCALE, independent
from chance_pareto.risk.tails import SIGNIFICANCE, Risk

# Enough rows to place the quantile; more would slow the search and weaken the certificate.
SEARCH_ROWS, SEARCH_ROWS_IN_TAIL = 1000, 20


class Split(NamedTuple):
    weights: Weights  # the search rows' means
    samples: Samples
    alpha: float  # for the search: the share of rows over budget that can still be certified
    held_out: Floats  # items by rows, as the user gave them

    def variances(self) -> list[float]:
        """In the search rows."""
        table = np.reshape(self.samples.table, (-1, self.samples.scenarios))
        return [float(own.clip(max=MAX_SCALE).var()) for own in table]

    def certified(
        self, members: Iterable[Sequence[int]], budget: float, alpha: float
    ) -> list[Risk]:
        return certified_prefix(members, self.held_out, budget, alpha)


def search_rows(rows: int, alpha: float, wanted: int | None) -> int:
    """How many observed rows the search takes. The others certify its answer."""
    to_certify = math.ceil(math.log(SIGNIFICANCE) / math.log1p(-alpha))
    to_search = wanted or math.ceil(1 / alpha)
    if rows < to_certify + to_search:
        raise InputError(
            f"there are {rows:,} scenarios, and alpha = {alpha:g} needs "
            f"{to_certify + to_search:,}: {to_search:,} to search on, and {to_certify:,} more to "
            "certify with 95% confidence"
        )
    plenty = max(SEARCH_ROWS, math.ceil(SEARCH_ROWS_IN_TAIL / alpha))
    return wanted or min(rows // 2, rows - to_certify, plenty)


def split(weights: Weights, n_items: int, n_search: int, alpha: float) -> Split:
    table = np.asarray(weights.arrays["observations"]).reshape(n_items, -1)
    searched = table[:, :n_search]
    held_out = np.asarray(weights.own("observations")).reshape(n_items, -1)[:, n_search:]
    rows = held_out.shape[1]
    passing_counts = int((special.bdtr(np.arange(rows), rows, alpha) <= SIGNIFICANCE).sum())
    means = independent("uniform", searched.mean(axis=1), np.zeros(n_items))
    samples = Samples(n_search, means.fingerprint, flat(searched, np.float64))
    return Split(means, samples, max(passing_counts - 0.5, 0.5) / rows, held_out)


def certified_prefix(
    members: Iterable[Sequence[int]], held_out: Floats, budget: float, alpha: float
) -> list[Risk]:
    """The risk of each member up to the first that fails."""
    rows = held_out.shape[1]
    risks, previous, sums = [], set[int](), np.zeros(rows)
    # On a grid, a member's sums follow exactly from those of the one before.
    capped = np.minimum(held_out, 2 * budget or 1)
    reach = float(capped.sum(axis=0).max())
    rounded = on_grid(capped, reach, np.floor)
    unit = 0 if np.array_equal(rounded, capped) and not budget % 1 else grid_unit(reach + budget)
    for items in map(set, members):
        sums += rounded[list(items - previous)].sum(axis=0)
        sums -= rounded[list(previous - items)].sum(axis=0)
        previous = items
        is_near = np.abs(sums - budget) < (len(items) + 2) * unit
        near = held_out[:, is_near][list(items)].T.tolist()
        over = int((sums[~is_near] > budget).sum()) + sum(
            room_left(budget, row) < 0 for row in near
        )
        # Clopper and Pearson's upper limit.
        limit = (
            float(special.betaincinv(over + 1, rows - over, 1 - SIGNIFICANCE))
            if over < rows
            else 1.0
        )
        if items and limit > alpha:
            break
        risks.append(Risk(limit, "certified") if items else Risk(0.0, "exact"))
    return risks
