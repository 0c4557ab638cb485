"""The exact tail of costs that each take a few amounts, as risk events and counts do."""

import math

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.marginals import Items, Marginals

MOST_SUMS = 1 << 16


def tail_of_atoms(marginals: Marginals, items: Items, room: float) -> float | None:
    """One item may be of any law. None where there are more such, or too many different sums."""
    is_discrete = marginals.is_discrete[items]
    *others, last = items[np.argsort(~is_discrete, kind="stable")].tolist()
    lows, highs = marginals.support[:, [*others, last]]
    if np.count_nonzero(~is_discrete) > 1 or not np.isfinite(lows[:-1]).all():
        return None
    masses: Floats
    sums, masses, tail = np.zeros(1), np.ones(1), 0.0
    for at, item in enumerate(others):
        # Above the first, a sum is over whatever the later items cost. Up to the second, it fits.
        most, safe = (room - math.fsum(ends[at + 1 :]) for ends in (lows, highs))
        top = most - float(sums[0])
        if (atoms := marginals.atoms(item, top, MOST_SUMS // len(sums))) is None:
            return None
        amounts, chances, beyond = atoms
        tail += beyond * masses.sum()
        sums, masses = np.add.outer(sums, amounts).ravel(), np.outer(masses, chances).ravel()
        tail += masses[sums > most].sum()
        is_open = (sums <= most) & (sums > safe)
        if not is_open.any():
            return float(tail)
        sums, places = np.unique(sums[is_open], return_inverse=True)
        masses = np.bincount(places, masses[is_open]).astype(float)
    return float(tail + masses @ marginals.at("sf", np.array([last]), room - sums[None, :])[0])
