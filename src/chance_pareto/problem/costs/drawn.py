"""Costs whose tail has no formula, but which can be drawn as often as need be."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model import Samples, Weights
from chance_pareto.model.fixed_point import Floats, Mask
from chance_pareto.model.laws import EMPIRICAL
from chance_pareto.model.samples import draw_table
from chance_pareto.model.weights import observed
from chance_pareto.problem.costs.base import DEFAULT_SAMPLES, Costs
from chance_pareto.problem.costs.empirical import EmpiricalCosts
from chance_pareto.problem.costs.totals import Total, TotalOfRows
from chance_pareto.risk.certification import SEARCH_ROWS_IN_TAIL
from chance_pareto.risk.fresh import BLOCK, share_to_allow
from chance_pareto.risk.knapsack import Items
from chance_pareto.risk.rows import MOST_CELLS
from chance_pareto.risk.tails import FRESH_CONFIDENCE, Tail
from chance_pareto.store.hashes import digest

LEAST_ALPHA = 1e-6
FEWEST_ROWS, BOUND_ROWS, CHOOSING_ROWS = 50, 2000, 50_000
SHOWN_ROWS, SECONDS_TO_SHOW = 200_000, 10  # for a result's quantiles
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

    def total_of(self, items: Sequence[int], seen: int = 0) -> Total:
        count = max(min(SHOWN_ROWS, MOST_SEARCH_CELLS // self.drawn_with(items)), FEWEST_ROWS)
        return TotalOfRows([*self.unseen_rows(items, count, seen, "shown", SECONDS_TO_SHOW)])

    def stand_in(self, alpha: float, samples: int | None, seed: int, seconds: float) -> Costs:
        count = min(
            max(CHOOSING_ROWS, 10 * self.sample_count(samples, alpha)), MOST_CELLS // self.n_items
        )
        count = int(max(min(count, self.rows_within(seconds)), FEWEST_ROWS))
        table = self.rows(self.random("choosing", seed), count, np.arange(self.n_items))
        return EmpiricalCosts(observed(table.T, law=EMPIRICAL), self.n_items)

    def unseen_rows(
        self, items: Sequence[int], wanted: int, seen: int, purpose: object, seconds: float
    ) -> Iterator[Floats]:
        """How many there are is settled before any is drawn."""
        random, chosen, width = (
            self.random(purpose),
            np.array(items, np.intp),
            self.drawn_with(items),
        )
        in_time = self.rows_within(seconds) * self.n_items / width
        count, step = int(max(min(wanted, in_time), FEWEST_ROWS)), max(BLOCK // width, 1)
        for start in range(0, count, step):
            size = min(step, count - start)
            yield self.rows(random, size, chosen, side=1) if items else np.zeros((0, size))

    def drawn_with(self, items: Sequence[int]) -> int:
        return self.n_items if self.draws_every_item else max(len(items), 1)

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
