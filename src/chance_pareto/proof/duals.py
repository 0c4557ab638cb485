"""A bound on f within a linear budget, and the items that it rules in or out."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from chance_pareto.kernel.bounds import duals as kernel
from chance_pareto.kernel.bounds.descent import Descent, Saddle
from chance_pareto.kernel.bounds.limited import LimitedDual
from chance_pareto.model.fixed_point import Floats
from chance_pareto.problem import Problem
from chance_pareto.risk.knapsack import FREE, IN, OUT, Knapsack, States
from chance_pareto.search.monitor import Monitor

# Step sizes, as shares of an element's worth above its first level.
COLD_STEP, WARM_STEP, LAST_STEP = 0.6, 0.1, 0.002
SADDLE_SCALE, LAST_SADDLE_STEP = 0.5, 0.0005  # each element has a scale of its own there
SADDLE_WORK = 0.25  # of an effort's, since it comes as far in fewer steps
PIECE_WORK = 100_000_000  # after which Ctrl-C is heard

Floors = Mapping[int, float]  # elements, and what each must be worth more than


class Effort(NamedTuple):
    """Of one descent. It takes as many steps as the work allows, within these limits."""

    work: float
    fewest: int
    most: int
    first_step: float = COLD_STEP


WARM = Effort(work=5e7, fewest=30, most=100, first_step=WARM_STEP)
# Larger steps would undo more than a node gains on its parent, which would then keep its bound.
WARM_SADDLE = Effort(work=4e8, fewest=100, most=300, first_step=0.015)


class Prices(NamedTuple):
    """Where a descent ended."""

    bound: float
    levels: Floats
    usage: Floats  # of each item, in the linear relaxation
    price: float  # of a unit of cost
    entries: int  # of the objective, that are still in play


class Split(NamedTuple):
    """Either one of the items is chosen, and the element is worth more than the floor; or none."""

    element: int
    floor: float
    items: list[int]


class Dual:
    """The Lagrangian dual that the objective declares. kernel/bounds/duals.pxd has the idea."""

    def __init__(
        self,
        problem: Problem,
        monitor: Monitor,
        is_as_released: bool = True,
        compiled: kernel.Dual | None = None,
    ) -> None:
        """A search without a time limit finds other sets if its prover descends in another way."""
        self._monitor, self._dual = monitor, compiled or problem.objective.dual()
        if linear := problem.limits.linear:  # whose prices follow the elements' levels
            self._dual = LimitedDual(self._dual, *linear.compiled)
        self._scale = 1.0
        self._may_move_shares = problem.objective.has_levels and not (linear or is_as_released)

    def moves_shares(self, knapsack: Knapsack) -> bool:
        """Whether a descent ends with the usage close to the relaxation's optimum."""
        return self._may_move_shares and knapsack.is_a_count

    def warm_effort(self, knapsack: Knapsack) -> Effort:
        return WARM_SADDLE if self.moves_shares(knapsack) else WARM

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

    def require(self, floors: Floors) -> None:
        self._dual.require(floors)

    def widest_split(self, usage: Floats) -> Split | None:
        """Of the sets that meet the floors. Only shares that have settled point to one."""
        found = self._dual.widest_split(usage.data)
        return Split(*found) if found else None

    def without_overlaps(self, knapsack: Knapsack, states: States) -> float:
        """The bound at levels of zero. A descent only nears it where it is the best."""
        return self._at(knapsack, states, np.zeros(self._dual.n_elements)).bound

    def _at(self, knapsack: Knapsack, states: States, levels: Floats) -> Descent:
        """One that has taken no step. It may clip the levels, in place."""
        usage = np.zeros(len(states))
        return Descent(self._dual, knapsack.compiled(states), levels.data, usage.data)

    def bound_at(self, knapsack: Knapsack, states: States, levels: Floats) -> tuple[float, Floats]:
        """And each item's surplus."""
        descent = self._at(knapsack, states, levels := levels.copy())
        return descent.bound, self._surplus(descent, knapsack, states, levels)

    def _surplus(
        self, descent: Descent, knapsack: Knapsack, states: States, levels: Floats
    ) -> Floats:
        """To go against an item's costs the bound that much."""
        costs = np.where(states == FREE, knapsack.costs, 0)
        return self.profits(levels) - descent.price * costs - descent.count_price

    def prices_after(
        self, knapsack: Knapsack, states: States, start: Prices, effort: Effort
    ) -> Prices:
        """A descent that rules no item in or out."""
        return self._descent(knapsack, states, start, effort, -math.inf, lambda _: None)[1]

    def descend(
        self,
        knapsack: Knapsack,
        states: States,
        start: Prices,
        effort: Effort,
        target: float,
        on_bound: Callable[[float], object],
    ) -> tuple[Prices, States]:
        """And the states of the items in every set that can reach the target."""
        descent, prices = self._descent(knapsack, states, start, effort, target, on_bound)
        if descent.bound < target:
            return prices._replace(price=0), states
        surplus = self._surplus(descent, knapsack, states, prices.levels)
        room = descent.bound - target + 1e-12 * (abs(descent.bound) + abs(descent.count_price))
        is_settled = (states == FREE) & (np.abs(surplus) > room)
        states = np.where(is_settled, np.where(surplus > 0, IN, OUT), states).astype(np.int8)
        self.profits(prices.levels - room)  # no element of such a set falls further below its level
        return prices._replace(entries=self._dual.n_paid), states

    def _descent(
        self,
        knapsack: Knapsack,
        states: States,
        start: Prices,
        effort: Effort,
        target: float,
        on_bound: Callable[[float], object],
    ) -> tuple[Descent, Prices]:
        levels, usage, before = start.levels.copy(), start.usage.copy(), self.work
        method, scale, last = Descent, self._scale, LAST_STEP
        if self.moves_shares(knapsack):
            method, scale, last = Saddle, SADDLE_SCALE, LAST_SADDLE_STEP
            effort = effort._replace(work=effort.work * SADDLE_WORK)
        descent = method(self._dual, knapsack.compiled(states), levels.data, usage.data)
        step_work = self.work - before
        steps = int(np.clip(effort.work / step_work, effort.fewest, effort.most))
        size, decay = effort.first_step * scale, (last / effort.first_step) ** (1 / steps)
        for piece in self._monitor.pieces(steps, PIECE_WORK // step_work + 1):
            descent.advance(piece, size, decay, target)
            size *= decay**piece
            on_bound(descent.bound)
        return descent, Prices(descent.bound, levels, usage, descent.price, 0)
