"""A linear budget, with limits on the number of items."""

import math
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from chance_pareto.kernel.bounds.descent import Descent
from chance_pareto.kernel.bounds.duals import CoverageDual
from chance_pareto.kernel.bounds.knapsack import FractionalKnapsack
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.fixed_point import Items as Items
from chance_pareto.model.limits import Limits

States = NDArray[np.int8]  # of each item
OUT, FREE, IN = -1, 0, 1

SLACK = 1e-8  # relative; covers the rounding of quantiles and sums


class Row(NamedTuple):
    """A linear constraint on the choice among all items."""

    coefficients: Floats
    low: float = -math.inf
    high: float = math.inf


class Packing(NamedTuple):
    profit: float
    items: Items
    shares: Floats  # of each of them


class Knapsack(NamedTuple):
    costs: Floats  # infinite for an item that is in no feasible set
    capacity: float
    most_items: int
    fewest_items: int = 0
    variances: tuple[float, float] = (0, math.inf)  # of the sets for which it stands
    detail: Any = None  # whatever else its relaxation keeps of it

    @property
    def is_a_count(self) -> bool:
        return bool((self.costs[np.isfinite(self.costs)] == 1).all())

    def limited(self, fewest: int, most: int) -> Self:
        most = min(most, self.most_items)
        capacity = min(self.capacity, most) if self.is_a_count else self.capacity
        return self._replace(capacity=capacity, fewest_items=fewest, most_items=most)

    def narrowed(self, states: States) -> States | None:
        """With the items out that no longer fit. None if no set is left."""
        inside = states == IN
        room, places = self.capacity - self.costs[inside].sum(), self.most_items - inside.sum()
        if room < 0 or places < 0:
            return None
        states = np.where((states == FREE) & ((self.costs > room) | (places == 0)), OUT, states)
        is_possible = self.fewest_items <= min(self.most_items, int((states != OUT).sum()))
        return states.astype(np.int8) if is_possible else None

    def rows(self) -> list[Row]:
        counts = Row(np.ones(len(self.costs)), self.fewest_items or -math.inf, self.most_items)
        return [Row(self.costs, high=self.capacity), counts]

    def compiled(self, states: States) -> FractionalKnapsack:
        limits = self.capacity, self.fewest_items, self.most_items
        return FractionalKnapsack(self.costs.data, *limits, states.data)

    def best(self, profits: Floats, states: States | None = None) -> Packing:
        """The fractional optimum, or just above it."""
        n = len(profits)
        states = (
            np.where(np.isfinite(self.costs), FREE, OUT).astype("b") if states is None else states
        )
        own = np.arange(n + 1, dtype=np.int32)  # each item covers one element, worth its profit
        dual = CoverageDual(n, own.data, own[:n].data, np.maximum(profits, 0.0).data)
        shares = np.zeros(n)
        profit = Descent(dual, self.compiled(states), np.zeros(n).data, shares.data).bound
        return Packing(profit, np.flatnonzero(shares), shares[shares > 0])


def knapsack(costs: Floats, capacity: float) -> Knapsack:
    capacity += SLACK * abs(capacity)
    costs = np.where(costs > capacity, np.inf, costs)
    cheapest = np.cumsum(np.sort(costs))
    most_items = int(np.searchsorted(cheapest, capacity, side="right"))
    finite = costs[np.isfinite(costs)]
    if finite.size and finite.min() == finite.max():  # then the budget is a count of items
        return Knapsack(np.where(np.isfinite(costs), 1.0, np.inf), most_items, most_items)
    return Knapsack(costs, capacity, most_items)


def hedged_knapsack(costs: Floats, capacity: float) -> Knapsack:
    """A knapsack takes no negative costs, so every set is credited all of those."""
    return knapsack(costs.clip(min=0), capacity - float(costs.clip(max=0).sum()))


def first_states(limits: Limits, n_items: int) -> States:
    states = np.full(n_items, FREE, dtype=np.int8)
    states[list(limits.include)], states[list(limits.exclude)] = IN, OUT
    return states


def limit_rows(limits: Limits, n_items: int) -> list[Row]:
    """What neither `first_states` nor the linear limits hold."""
    return [] if limits.max_items is None else [Row(np.ones(n_items), high=limits.max_items)]
