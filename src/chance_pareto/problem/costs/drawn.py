"""Costs whose tail has no formula, but which can be drawn as often as need be."""

import math
from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model import Samples, Weights
from chance_pareto.model.fixed_point import Floats, Mask
from chance_pareto.model.laws import EMPIRICAL
from chance_pareto.model.samples import draw_table
from chance_pareto.model.weights import observed
from chance_pareto.problem.costs.base import DEFAULT_SAMPLES, Costs
from chance_pareto.problem.costs.empirical import EmpiricalCosts
from chance_pareto.risk.certification import SEARCH_ROWS_IN_TAIL
from chance_pareto.risk.fresh import share_to_allow
from chance_pareto.risk.knapsack import Items
from chance_pareto.risk.rows import MOST_CELLS
from chance_pareto.risk.tails import FRESH_CONFIDENCE, Tail
from chance_pareto.store.hashes import digest

LEAST_ALPHA = 1e-6
FEWEST_ROWS, BOUND_ROWS = 50, 2000
MOST_SEARCH_ROWS, MOST_SEARCH_CELLS = 200_000, 20_000_000
FAR_OVER = 1e6  # budgets; a higher cost is cut to this, or floats would lose the others beside it


def capped(table: Floats, budget: float) -> Floats:
    """In place."""
    return np.minimum(table, FAR_OVER * budget or math.inf, out=table)


class DrawnCosts(Costs):
    usual_evaluator, confidence = "sampling", FRESH_CONFIDENCE
    draws_every_item = True  # whichever are asked for

    def __init__(self, stored: Weights, n_items: int) -> None:
        super().__init__(stored, n_items)
        self.have_known_law = False

    @abstractmethod
    def rows(self, random: np.random.Generator, count: int, items: Items, side: int = 0) -> Floats:
        """So many scenarios, as a row for each item.

        They may be a little above true ones where `side` is 1, and a little below where it is -1.
        """

    def random(self, *purpose: object) -> np.random.Generator:
        return np.random.default_rng(int(digest(self.fingerprint, *purpose), 16))

    def tail(self, items: Sequence[int], budget: float) -> Tail:
        return Tail(0.5, error=0.5)

    def sample_count(self, wanted: int | None, alpha: float) -> int:
        if alpha < LEAST_ALPHA:
            raise InputError(
                f"these costs are certified by drawing, which needs an alpha of {LEAST_ALPHA:g} or "
                f"more, not {alpha:g}"
            )
        plenty = max(DEFAULT_SAMPLES, math.ceil(SEARCH_ROWS_IN_TAIL / alpha))
        return wanted or max(
            min(plenty, MOST_SEARCH_ROWS, MOST_SEARCH_CELLS // self.n_items), FEWEST_ROWS
        )

    def draw(self, count: int, budget: float = math.inf) -> Samples:
        def rows(random: np.random.Generator, count: int) -> Floats:
            return capped(self.rows(random, count, np.arange(self.n_items)), budget)

        return draw_table(self.stored, self.n_items, count, rows)

    def for_bound(
        self, budget: float, alpha: float, seed: int, seconds: float
    ) -> tuple[Costs, float]:
        """The best set is fixed before any row is drawn, so it breaks a binomial count of them."""
        count = min(max(BOUND_ROWS, self.sample_count(None, alpha)), MOST_CELLS // self.n_items)
        count = int(max(min(count, self.rows_within(seconds)), FEWEST_ROWS))
        table = self.rows(self.random("bound", seed), count, np.arange(self.n_items), side=-1)
        rows = EmpiricalCosts(observed(capped(table, budget).T, law=EMPIRICAL), self.n_items)
        return rows, min(share_to_allow(alpha, count), 1)

    def may_fit(self, budget: float, alpha: float, is_allowed: Mask) -> Mask:
        return np.ones(self.n_items, bool)
