"""A bound on f within a linear budget, and the items that it rules in or out."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from chance_pareto.kernel.bounds.descent import Descent
from chance_pareto.kernel.bounds.limited import LimitedDual
from chance_pareto.model.fixed_point import Floats
from chance_pareto.problem import Problem
from chance_pareto.risk.knapsack import FREE, IN, OUT, Knapsack, States
from chance_pareto.search.monitor import Monitor

# Step sizes, as shares of an element's worth above its first level.
COLD_STEP, WARM_STEP, LAST_STEP = 0.6, 0.1, 0.002
PIECE_WORK = 100_000_000  # after which Ctrl-C is heard


class Effort(NamedTuple):
    """Of one descent. It takes as many steps as the work allows, within these limits."""

    work: float
    fewest: int
    most: int
    first_step: float = COLD_STEP


class Prices(NamedTuple):
    """Where a descent ended."""

    bound: float
    levels: Floats
    usage: Floats  # of each item, in the linear relaxation
    price: float  # of a unit of cost
    entries: int  # of the objective, that are still in play


class Dual:
    """The Lagrangian dual that the objective declares. kernel/bounds/duals.pxd has the idea."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self._monitor, self._dual = monitor, problem.objective.dual()
        if linear := problem.limits.linear:  # whose prices follow the elements' levels
            self._dual = LimitedDual(self._dual, *linear.compiled)
        self._scale = 1.0

    @property
    def work(self) -> int:
        """So far, in steps of about a nanosecond. It is the same on any machine."""
        return self._dual.work

    def first_levels(self, knapsack: Knapsack) -> Floats:
        levels = np.zeros(self._dual.n_elements)
        self._scale = self._dual.guess(levels.data, max(knapsack.most_items, 1))
        return levels

    def profits(self, levels: Floats) -> Floats:
        """What each item that is still in play adds above the levels."""
        profits = np.zeros(self._dual.n_items)
        self._dual.write_profits(levels.data, profits.data)
        return profits

    def without_overlaps(self, knapsack: Knapsack, states: States) -> float:
        """The bound at levels of zero. A descent only nears it where it is the best."""
        levels, usage = np.zeros(self._dual.n_elements), np.zeros(len(states))
        return Descent(self._dual, knapsack.compiled(states), levels.data, usage.data).bound

    def descend(
        self,
        knapsack: Knapsack,
        states: States,
        levels: Floats,
        effort: Effort,
        target: float,
        on_bound: Callable[[float], object],
    ) -> tuple[Prices, States]:
        """And the states of the items in every set that can reach the target."""
        levels, usage, before = levels.copy(), np.zeros(len(states)), self.work
        descent = Descent(self._dual, knapsack.compiled(states), levels.data, usage.data)
        step_work = self.work - before
        steps = int(np.clip(effort.work / step_work, effort.fewest, effort.most))
        size, decay = (
            effort.first_step * self._scale,
            (LAST_STEP / effort.first_step) ** (1 / steps),
        )
        for piece in self._monitor.pieces(steps, PIECE_WORK // step_work + 1):
            descent.advance(piece, size, decay, target)
            size *= decay**piece
            on_bound(descent.bound)
        if descent.bound < target:
            return Prices(descent.bound, levels, usage, 0, 0), states
        # To go against an item's surplus costs the bound that much.
        costs = np.where(states == FREE, knapsack.costs, 0)
        surplus = self.profits(levels) - descent.price * costs - descent.count_price
        room = descent.bound - target + 1e-12 * (abs(descent.bound) + abs(descent.count_price))
        is_settled = (states == FREE) & (np.abs(surplus) > room)
        states = np.where(is_settled, np.where(surplus > 0, IN, OUT), states).astype(np.int8)
        self.profits(levels - room)  # no element of such a set can fall further below its level
        return Prices(descent.bound, levels, usage, descent.price, self._dual.n_paid), states
