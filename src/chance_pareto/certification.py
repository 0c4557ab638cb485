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
from chance_pareto.fixed_point import Floats, flat
from chance_pareto.model import Samples, Weights
from chance_pareto.risk import Risk
from chance_pareto.weight_models import independent

DOUBT = 0.05
# Enough rows to place the quantile; more would slow the search and weaken the certificate.
SEARCH_ROWS, SEARCH_ROWS_IN_TAIL = 1000, 20


class Split(NamedTuple):
    weights: Weights  # the search rows' means
    samples: Samples
    alpha: float  # for the search: the share of rows over budget that can still be certified
    held_out: Floats  # items by rows


def search_rows(rows: int, alpha: float, wanted: int | None) -> int:
    to_certify = math.ceil(math.log(DOUBT) / math.log1p(-alpha))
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
    searched, held_out = table[:, :n_search], table[:, n_search:]
    rows = held_out.shape[1]
    passing_counts = int((special.bdtr(np.arange(rows), rows, alpha) <= DOUBT).sum())
    means = independent("uniform", searched.mean(axis=1), np.zeros(n_items))
    samples = Samples(n_search, means.fingerprint, flat(searched, np.float64))
    return Split(means, samples, max(passing_counts - 0.5, 0.5) / rows, held_out)


def certified_prefix(
    members: Iterable[Sequence[int]], held_out: Floats, budget: float, alpha: float
) -> list[Risk]:
    """The risk of each member up to the first that fails."""
    rows = held_out.shape[1]
    risks, previous, sums = [], set[int](), np.zeros(rows)
    for items in map(set, members):
        sums += held_out[list(items - previous)].sum(axis=0)
        sums -= held_out[list(previous - items)].sum(axis=0)
        previous = items
        over = int((sums > budget).sum())
        # Clopper and Pearson's upper limit.
        limit = float(special.betaincinv(over + 1, rows - over, 1 - DOUBT)) if over < rows else 1.0
        if items and limit > alpha:
            break
        risks.append(Risk(limit, "certified") if items else Risk(0.0, "exact"))
    return risks
