"""A bound for facility location on many points.

Near sites are paid much the same, so a descent looks at a few of them: its core. That bounds the
core alone. Then all sites are paid once at the levels that it found, which gives a true bound, and
shows which sites the next core should have.
"""

import math

import numpy as np
from scipy.spatial import KDTree

from chance_pareto.kernel.spatial.dual import SpatialDual
from chance_pareto.model.fixed_point import Floats, Items, flat
from chance_pareto.model.spatial import LEAF, points_of
from chance_pareto.problem import Problem
from chance_pareto.proof.duals import Dual, Effort, Prices
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.risk.knapsack import FREE, OUT, Knapsack, States
from chance_pareto.search.monitor import Monitor

NEWCOMERS, FEWEST = 16, 200  # to a core, for each site that is chosen; and at least so many
# A long descent would suit the levels to its core alone.
FIRST_STEPS, STEPS = 70, 35
FIRST_SIZE, LEAST_SIZE, SMALLER, LARGER = 0.8, 0.002, 0.35, 1.3  # of a round's first step
KEPT_SHARE = 0.5  # of the gain that a core promised; where the true bound has less, steps shrink
LEAST_USAGE = 1e-3
GROUPS, FEWEST_GROUPS = 400, 50  # for each site that is chosen; fewer would be too wide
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
        self._random, self._rounds, self._step = np.random.default_rng(0), 0, FIRST_SIZE
        self._size = len(incumbent.best.items) or max(knapsack.most_items, 1)
        self._n_newcomers = max(NEWCOMERS * self._size, FEWEST)
        arrays = problem.objective.stored.arrays
        self._order = np.asarray(arrays["order"])
        self._pairs_a_site = len(arrays["weights"]) / self._size
        self._compiled = SpatialDual(self._first_radii(problem).data, **arrays)
        self._dual = Dual(problem, monitor, is_as_released=False, compiled=self._compiled)
        levels = self._dual.first_levels(knapsack)
        self._prices = Prices(math.inf, levels, np.zeros(len(states)), 0, 0)
        self._core = self._random.permutation(np.flatnonzero(states == FREE))[: self._n_newcomers]
        self._spread = self._core[: self._n_newcomers // 2]  # these stay, so no region is left out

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
        while self._rounds < rounds and self._monitor.bound >= self._incumbent.threshold:
            former = self._monitor.bound
            self._descend()
            bound, surplus = self._pay_all()
            self._adapt_step(former - bound, former - self._prices.bound)
            self._renew_core(surplus)
            self._rounds += 1

    def _descend(self) -> None:
        states = np.where(self._states == FREE, OUT, self._states).astype(np.int8)
        core = np.r_[self._core, self._incumbent.best.items].astype(np.intp)
        states[core] = self._states[core]
        steps = STEPS if self._rounds else FIRST_STEPS
        effort = Effort(0, steps, steps, self._step)
        self._prices = self._dual.prices_after(self._knapsack, states, self._prices, effort)
        self._core = np.flatnonzero(states == FREE)

    def _group_width(self) -> int:
        """A node of the sites' tree, or 1."""
        width = count = len(self._order)
        while width > LEAF and count // width < GROUPS * self._size:
            width //= 2
        return width if count // width >= FEWEST_GROUPS * self._size else 1

    def _pay(self, firsts: Items, width: int) -> tuple[float, Floats]:
        """Lower the bound, and return it with each item's surplus."""
        levels, done, monitor = self._prices.levels, 0, self._monitor
        for piece in monitor.pieces(len(firsts), math.ceil(PAIRS_AT_ONCE / self._pairs_a_site)):
            self._compiled.prepay(levels.data, flat(firsts[done : done + piece], np.int32), width)
            done += piece
        bound, surplus = self._dual.bound_at(self._knapsack, self._states, levels)
        monitor.bound = min(monitor.bound, max(bound, self._incumbent.value))
        monitor.report(0)
        return bound, surplus

    def _pay_all(self) -> tuple[float, Floats]:
        """Where each site serves very many places, first in groups, and then the best alone."""
        width = self._group_width()
        bound, surplus = self._pay(np.arange(0, len(self._order), width), width)
        if width == 1:
            return bound, surplus
        own = np.where(self._states == FREE, surplus, self._states * np.finfo(float).max)
        best = np.argsort(-own[self._order], kind="stable")[: 2 * len(self._order) // width]
        return self._pay(np.sort(best), 1)

    def _adapt_step(self, gain: float, promised: float) -> None:
        is_kept = self._rounds and gain > KEPT_SHARE * max(promised, 0)
        self._step = min(max(self._step * (LARGER if is_kept else SMALLER), LEAST_SIZE), FIRST_SIZE)

    def _renew_core(self, surplus: Floats) -> None:
        """Those in use stay. The newcomers are drawn from all that would do as well as they."""
        used = self._core[self._prices.usage[self._core] > LEAST_USAGE]
        others = np.setdiff1d(np.flatnonzero(self._states == FREE), used)
        ranked = others[np.argsort(-surplus[others], kind="stable")]
        least = np.median(surplus[used]) if len(used) else -np.inf
        count = max(np.count_nonzero(surplus[others] > least), self._n_newcomers)
        newcomers = self._random.permutation(ranked[:count])[: self._n_newcomers // 2]
        self._core = np.r_[self._spread, used, newcomers, ranked[: self._size]]
