"""Costs that come out of the user's own function."""

import math
import time

import numpy as np

from chance_pareto.model import Weights
from chance_pareto.model.fixed_point import Floats
from chance_pareto.problem.costs.drawn import DrawnCosts
from chance_pareto.risk.knapsack import Items


class SimulatedCosts(DrawnCosts):
    def __init__(self, stored: Weights, n_items: int) -> None:
        super().__init__(stored, n_items)
        self._rows_drawn, self._seconds = 0, 0.0

    def rows(self, random: np.random.Generator, count: int, items: Items, side: int = 0) -> Floats:
        assert self.stored.simulator, "a stored simulator must be loaded first"
        start = time.perf_counter()
        table: Floats = self.stored.simulator(random, count)
        self._rows_drawn += count
        self._seconds += time.perf_counter() - start
        return table if len(items) == self.n_items else table[items]

    def rows_within(self, seconds: float) -> float:
        if seconds == math.inf:
            return seconds
        count = 8
        while self._seconds < seconds / 20 and self._rows_drawn * self.n_items < 1e5:
            self.rows(self.random("pace"), count := 2 * count, np.arange(self.n_items))
        return max(seconds, 0) * self._rows_drawn / (self._seconds or 1)
