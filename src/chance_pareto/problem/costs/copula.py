"""Costs of any law that move together: each is its own quantile at a correlated normal score."""

import math
from collections.abc import Collection
from functools import cached_property

import numpy as np
from scipy import special

from chance_pareto.model import Weights
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.marginals import Marginals
from chance_pareto.model.registry import code_at
from chance_pareto.problem.costs.drawn import DrawnCosts
from chance_pareto.risk.covariance import correlations_of
from chance_pareto.risk.knapsack import Items

# Many quantiles are slow to work out, so they are looked up, at scores that are this far apart.
REACH, MOST_STEPS, FEWEST_STEPS, MOST_ENTRIES = 4.5, 2048, 128, 1_000_000
SECONDS_A_CELL = 4e-8


class CopulaCosts(DrawnCosts):
    draws_every_item = False

    def __init__(self, stored: Weights, n_items: int) -> None:
        super().__init__(stored, n_items)
        self._correlations = correlations_of(stored, n_items)
        self._marginals = Marginals.of(stored) if stored.laws else _of_one_law(stored)
        self._kinds, self._places = np.unique(self._marginals.kinds, return_inverse=True)
        self._n_steps = min(MOST_ENTRIES // len(self._kinds), MOST_STEPS)

    @property
    def offers(self) -> Collection[str]:
        return ("variance",) if np.isfinite(self._marginals.moments[1]).all() else ()

    @property
    def variances(self) -> list[float]:
        is_finite = np.isfinite(self._marginals.moments[1])
        return np.where(is_finite, super().variances, math.inf).tolist()  # type: ignore[no-any-return]

    def rows_within(self, seconds: float) -> float:
        return max(seconds, 0) / (SECONDS_A_CELL * self.n_items)

    def rows(self, random: np.random.Generator, count: int, items: Items, side: int = 0) -> Floats:
        scores = self._correlations.scores(random, count, items)
        if self._n_steps < FEWEST_STEPS:
            return self._at_scores(items, scores)
        steps = (scores + REACH) * (self._n_steps / (2 * REACH)) + (1 + side) / 2
        places = steps.astype(np.intp).clip(0, self._n_steps)
        places += (self._n_steps + 1) * self._places[items, None]
        table = self._quantiles.take(places)
        owners, far = np.nonzero(np.abs(scores) >= REACH)
        table[owners, far] = self._at_scores(items[owners], scores[owners, far])
        return table

    @cached_property
    def _quantiles(self) -> Floats:
        scores = np.linspace(-REACH, REACH, self._n_steps + 1)
        return self._at_scores(self._kinds, scores[None, :]).ravel()

    def _at_scores(self, items: Items, scores: Floats) -> Floats:
        return self._marginals.at("isf", items, special.ndtr(-scores).clip(1e-300, 1 - 1e-16))


def _of_one_law(stored: Weights) -> Marginals:
    """For a law that is stored as its means and scales."""
    assert stored.law.family, "only a law with a family can be correlated"
    means, scales = (np.asarray(stored.own(name)) for name in ("means", "scales"))
    varies = scales > 0
    family = code_at(stored.law.family)(means[varies], scales[varies])
    return Marginals.of_families(means, [(np.flatnonzero(varies), family)])
