"""A bound for facility location on many points.

Near sites are paid much the same, so a descent looks at a few of them: its core. That bounds the
core alone. Then all sites are paid once at the levels that it found, which gives a true bound, and
shows which sites the next core should have.
"""

import math

import numpy as np
from scipy.spatial import KDTree

from chance_pareto.kernel.spatial.dual import SpatialDual
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.spatial import points_of
from chance_pareto.problem import Problem
from chance_pareto.proof.duals import Dual, Effort, Prices
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.risk.knapsack import FREE, OUT, Knapsack, States
from chance_pareto.search.monitor import Monitor

NEWCOMERS, FEWEST = 16, 500  # to a core, for each site that is chosen; and at least so many
# A long descent would suit the levels to its core alone.
FIRST_STEPS, STEPS = 40, 25
FIRST_SIZE, SMALLER, LEAST_SIZE = 0.3, 0.4, 0.003  # of a round's first step
MOST_PAIRS = 2e10  # in one pass over all sites, without a time limit
PAIRS_AT_ONCE = 3e7  # after which Ctrl-C is heard


class CoreBound:
    def __init__(
        self,
        problem: Problem,
        knapsack: Knapsack,
        states: States,
        incumbent: Incumbent,
        monitor: Monitor,
    ) -> None:
        self._knapsack, self._states = knapsack, states
        self._incumbent, self._monitor = incumbent, monitor
        self._random, self._rounds = np.random.default_rng(0), 0
        self._size = len(incumbent.best.items) or max(knapsack.most_items, 1)
        self._n_newcomers = max(NEWCOMERS * self._size, FEWEST)
        arrays = problem.objective.stored.arrays
        self._n_ranks, self._pairs_a_site = (
            len(arrays["order"]),
            len(arrays["weights"]) / self._size,
        )
        self._compiled = SpatialDual(self._first_radii(problem).data, **arrays)
        self._dual = Dual(problem, monitor, is_as_released=False, compiled=self._compiled)
        levels = self._dual.first_levels(knapsack)
        self._prices = Prices(math.inf, levels, np.zeros(len(states)), 0, 0)
        self._core = self._random.permutation(np.flatnonzero(states == FREE))[: self._n_newcomers]

    def _first_radii(self, problem: Problem) -> Floats:
        """Between each place's nearest two sites of a good set."""
        stored = problem.objective.stored
        points, sites = points_of(stored), self._incumbent.best.items
        if len(sites) < 2:
            sites = self._random.choice(problem.n_items, max(self._size, 2)).tolist()
        places = np.reshape(stored.arrays["places"], (3, -1)).T[:, : points.straight.shape[1]]
        spans = KDTree(points.straight[sites]).query(places, k=2, p=points.norm)[0]
        return points.lengths(spans.mean(axis=1))

    def lower(self, rounds: float) -> None:
        """Until it has had so many in all."""
        is_too_dear = self._n_ranks * self._pairs_a_site > MOST_PAIRS
        if is_too_dear and not self._monitor.time_limit:
            return
        while self._rounds < rounds and self._monitor.bound >= self._incumbent.threshold:
            self._descend()
            self._pay_all()
            self._rounds += 1

    def _descend(self) -> None:
        states = np.where(self._states == FREE, OUT, self._states).astype(np.int8)
        core = np.r_[self._core, self._incumbent.best.items].astype(np.intp)
        states[core] = self._states[core]
        steps = STEPS if self._rounds else FIRST_STEPS
        effort = Effort(0, steps, steps, max(FIRST_SIZE * SMALLER**self._rounds, LEAST_SIZE))
        self._prices = self._dual.prices_after(self._knapsack, states, self._prices, effort)
        self._core = np.flatnonzero(states == FREE)

    def _pay_all(self) -> None:
        prices, done, monitor = self._prices, 0, self._monitor
        for piece in monitor.pieces(self._n_ranks, math.ceil(PAIRS_AT_ONCE / self._pairs_a_site)):
            self._compiled.prepay(prices.levels.data, done, piece)
            done += piece
        bound, surplus = self._dual.bound_at(self._knapsack, self._states, prices.levels)
        monitor.bound = min(monitor.bound, max(bound, self._incumbent.value))
        monitor.report(0)
        # Those that would do better than the core's worst that is in use.
        used = self._core[prices.usage[self._core] > 1e-3]
        others = np.setdiff1d(np.flatnonzero(self._states == FREE), used)
        ranked = others[np.argsort(-surplus[others], kind="stable")]
        least = np.median(surplus[used]) if len(used) else -np.inf
        count = max(np.count_nonzero(surplus[others] > least), self._n_newcomers)
        newcomers = self._random.permutation(ranked[:count])[: self._n_newcomers]
        self._core = np.r_[used, newcomers, ranked[: self._size]]
