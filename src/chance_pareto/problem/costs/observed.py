"""Costs that are known by a sample of scenarios alone."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from chance_pareto.audit.observed import certified_opinion
from chance_pareto.audit.tails import Opinion
from chance_pareto.errors import InputError
from chance_pareto.model import Samples, Weights
from chance_pareto.model.affordable import refitted_rows, rows_may_fit
from chance_pareto.model.fixed_point import Floats, Mask
from chance_pareto.model.laws import EMPIRICAL
from chance_pareto.model.weights import observed
from chance_pareto.problem.costs.base import NO_FRESH_ROWS, Costs
from chance_pareto.problem.costs.empirical import EmpiricalCosts
from chance_pareto.problem.costs.totals import Total, TotalOfRows
from chance_pareto.risk import certification
from chance_pareto.risk.tails import Tail


class ObservedCosts(Costs):
    """They are stored as `observations`: a row of them for each item, in shuffled order."""

    @property
    def _n_scenarios(self) -> int:
        return len(self.stored.arrays["observations"]) // self.n_items

    def tail(self, items: Sequence[int], budget: float) -> Tail:
        return Tail(0.5, error=0.5)

    def second_opinion(self, items: Sequence[int], budget: float, samples: int) -> Opinion:
        table = self.stored.own("observations")
        return certified_opinion(table, self.n_items, samples, items, budget)

    def total_of(self, items: Sequence[int], seen: int = 0) -> Total:
        return TotalOfRows([*self.unseen_rows(items, 0, seen, None, math.inf)])

    def stand_in(self, alpha: float, samples: int | None, seed: int, seconds: float) -> Costs:
        table = np.reshape(self.stored.own("observations"), (self.n_items, -1))
        searched = table[:, : self.sample_count(samples, alpha)]
        return EmpiricalCosts(observed(searched.T, law=EMPIRICAL), self.n_items)

    def unseen_rows(
        self, items: Sequence[int], wanted: int, seen: int, purpose: object, seconds: float
    ) -> Iterator[Floats]:
        yield np.reshape(self.stored.own("observations"), (self.n_items, -1))[list(items), seen:]

    def holdout(self, samples: int | None, alpha: float) -> certification.Split:
        return certification.split(
            self.stored, self.n_items, self.sample_count(samples, alpha), alpha
        )

    def draw_afresh(self, count: int, seed: int) -> Samples:
        raise InputError(NO_FRESH_ROWS)

    def sample_count(self, wanted: int | None, alpha: float) -> int:
        return certification.search_rows(self._n_scenarios, alpha, wanted)

    def for_bound(
        self, budget: float, alpha: float, seed: int, seconds: float
    ) -> tuple[Costs, float]:
        """The bound is of these rows alone."""
        return EmpiricalCosts(self.stored._replace(distribution=EMPIRICAL), self.n_items), alpha

    def may_fit(self, budget: float, alpha: float, is_allowed: Mask) -> Mask:
        return rows_may_fit(self.stored, self.n_items, budget, alpha)

    def refitted(
        self, is_usable: Mask, budget: float, alpha: float, labels: Sequence[object]
    ) -> Weights | None:
        return refitted_rows(self.stored, is_usable, budget, labels)
