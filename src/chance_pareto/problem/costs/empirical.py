"""Rows of costs that are the whole law: each is as likely as any other."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from chance_pareto.audit.observed import counted_opinion
from chance_pareto.audit.tails import Opinion
from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evaluators.dependent import RowVariance
from chance_pareto.kernel.evaluators.scenarios import Scenarios
from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples, Weights
from chance_pareto.model.affordable import refitted_rows, rows_may_fit
from chance_pareto.model.fixed_point import Floats, Mask
from chance_pareto.model.laws import MIXED
from chance_pareto.model.samples import draw_table
from chance_pareto.model.totals import total
from chance_pareto.model.weights import MAX_SCALE, independent
from chance_pareto.problem.costs.base import Costs, compiled_moments
from chance_pareto.problem.costs.totals import Total, TotalOfRows
from chance_pareto.risk import rows
from chance_pareto.risk.knapsack import Row
from chance_pareto.risk.relaxation import Relaxation
from chance_pareto.risk.tails import Quantile, Tail


class EmpiricalCosts(Costs):
    def __init__(self, stored: Weights, n_items: int) -> None:
        super().__init__(stored, n_items)
        self._table = np.reshape(stored.own("observations"), (n_items, -1))
        self._searched = np.reshape(stored.arrays["observations"], (n_items, -1))
        self._n_rows = self.rows_in_a_weight = self._table.shape[1]
        self._depth = -float(self._table.min(axis=1).clip(max=0).sum())

    @cached_property
    def expected(self) -> list[float]:
        return (self._table / self._n_rows).sum(axis=1).tolist()  # type: ignore[no-any-return]

    def tail(self, items: Sequence[int], budget: float) -> Tail:
        return Tail(rows.rows_over(self._table, items, budget, self._depth) / self._n_rows)

    def quantile(
        self, items: Sequence[int], alpha: float, closeness: float, seconds: float
    ) -> Quantile:
        totals, place = rows.totals_of(self._table, items), -1 - rows.may_break(self._n_rows, alpha)
        costs = self._table[list(items), np.argpartition(totals, place)[place]].tolist()
        high, noise = total(costs), 2 * (len(costs) + 1) * math.ulp(total([*map(abs, costs)]))
        while self.tail(items, high).is_within(alpha) is False:  # rounding has misplaced the row
            high, noise = high + noise, 2 * noise
        return Quantile(high - 4 * noise, high)

    def total_of(self, items: Sequence[int], seen: int = 0) -> Total:
        return TotalOfRows([self._table[list(items)]])

    def second_opinion(self, items: Sequence[int], budget: float, samples: int) -> Opinion:
        return counted_opinion(self.stored.own("observations"), self.n_items, items, budget)

    def is_monotone(self, alpha: float) -> bool:
        return not self._depth

    @property
    def offers(self) -> Collection[str]:
        return "variance", "quantile"

    def sample_count(self, wanted: int | None, alpha: float) -> int:
        return wanted or self._n_rows

    @cached_property
    def _moments(self) -> Weights:
        stds = np.array([own.clip(max=MAX_SCALE).std() for own in self._searched])
        return independent(MIXED, self._searched.mean(axis=1).clip(min=0), stds)

    @property
    def means(self) -> memoryview:
        return self._moments.arrays["means"]

    @property
    def variances(self) -> list[float]:
        return self._moments.arrays["squares"].tolist()  # type: ignore[return-value]

    def compiled(self) -> ItemWeights:
        return compiled_moments(self._moments)

    def weighed_rows(self) -> tuple[memoryview, int]:
        """Those that an evaluator adds up, on their grid, and their number."""
        return self.stored.arrays["observations"], self._n_rows

    def evaluator(self, name: str, alpha: float) -> Evaluator:
        table, count = self.weighed_rows()
        if "quantile" in SURROGATES[name].needs:
            return Scenarios(self.compiled(), table, count, rows.may_break(count, alpha) + 1)
        return RowVariance(SURROGATES[name](self.compiled(), alpha), table, count)

    def draw(self, count: int) -> Samples:
        """The rows themselves, if as many are wanted."""
        if count == self._n_rows:
            return Samples(count, self.fingerprint, self.stored.arrays["observations"])

        def some(random: np.random.Generator, count: int) -> Floats:
            return self._searched[:, random.integers(self._n_rows, size=count)]

        return draw_table(self.stored, self.n_items, count, some)

    def tangent(self, items: Sequence[int], budget: float, alpha: float) -> Row:
        return rows.tangent_of_rows(self._searched, items, budget, alpha)

    def relaxation(self, budget: float, alpha: float, most_items: int) -> Relaxation:
        return rows.ByRows(self._table, budget, alpha, most_items)

    def may_fit(self, budget: float, alpha: float, is_allowed: Mask) -> Mask:
        return rows_may_fit(self.stored, self.n_items, budget + self._depth, alpha)

    def refitted(
        self, is_usable: Mask, budget: float, alpha: float, labels: Sequence[object]
    ) -> Weights | None:
        return refitted_rows(self.stored, is_usable, budget, labels)
