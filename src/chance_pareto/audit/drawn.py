"""A second opinion on a convolved risk, by drawing. It finds a gross fault, and no small one."""

import math
import time
from collections.abc import Sequence

import numpy as np

from chance_pareto.audit.tails import Opinion
from chance_pareto.model.marginals import Marginals

MOST_ROWS, MOST_CELLS, FEWEST_ROWS = 4000, 400_000, 100
TRIAL_ROWS, SLOW = 40, 0.01  # seconds for those
DEVIATIONS = 8


def drawn_opinion(marginals: Marginals, items: Sequence[int], budget: float) -> Opinion | None:
    if not items or (count := min(MOST_CELLS // len(items), MOST_ROWS)) < FEWEST_ROWS:
        return None
    random, start = np.random.default_rng(0), time.perf_counter()
    marginals.draw(random, TRIAL_ROWS, np.array(items))
    if time.perf_counter() - start > SLOW:  # SciPy finds each draw of some laws by a search
        return None
    totals = marginals.draw(random, count, np.array(items)).sum(axis=0)
    surely, maybe = (float((totals > budget * (1 + edge)).mean()) for edge in (1e-9, -1e-9))
    risk = (surely + maybe) / 2
    noise = DEVIATIONS * math.sqrt(risk * (1 - risk) / count) + DEVIATIONS**2 / count
    return Opinion(risk, 0, slack=noise + (maybe - surely) / 2)
