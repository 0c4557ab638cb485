"""In the prover's place, where costs are drawn: it finds sets on many rows, and proves nothing.

The search weighs a set on a few rows. Here the integer solver is given the quantile's tangent at
each set that turns out not to fit all of them.
"""

import math
from collections.abc import Sequence

import numpy as np

from chance_pareto.problem import Problem
from chance_pareto.proof.core import most_valuable
from chance_pareto.proof.enumeration import Enumeration
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.recombination import Recombination
from chance_pareto.risk.knapsack import FREE, first_states
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.run import Found
from chance_pareto.search.settings import Settings

FEW_ITEMS = 10  # free ones, whose sets are simply all tried


class Improver:
    """The interface is that of a `Prover` in search/run.py."""

    def __init__(self, problem: Problem, settings: Settings, monitor: Monitor) -> None:
        self._problem, self._monitor, self._incumbent = problem, monitor, Incumbent(problem)
        self._recombination = Recombination(problem, self._incumbent, monitor, learns=True)
        self._core = most_valuable(problem, self._incumbent, monitor)
        self.is_finished, self.is_thread_safe = False, problem.objective.has_dual

    @property
    def best(self) -> Found:
        return self._incumbent.best

    def learn(self, value: float, items: Sequence[int]) -> None:
        self._incumbent.adopt(value, items)

    def suggest(self, items: Sequence[int]) -> None:
        self._recombination.suggest(items)

    def refine(self, work: float) -> None:
        self._core.search(work)

    def begin(self) -> None:
        problem = self._problem
        states = first_states(problem.limits, problem.n_items)
        if np.count_nonzero(states == FREE) <= FEW_ITEMS and not problem.objective.is_slow:
            whole = problem.costs.relaxation(
                problem.budget, problem.alpha, problem.most_items
            ).whole
            Enumeration(whole, self._incumbent, self._monitor).finishes(
                states, math.inf, prunes=False
            )
            self.is_finished = True

    def close(self) -> None:
        self._recombination.until_idle()
