"""Bounds that need only f's values: for a few items, or for an objective without a dual."""

import math
from collections.abc import Sequence

import numpy as np

from chance_pareto.model.calls import NOISE
from chance_pareto.model.limits import Limits
from chance_pareto.problem import Problem
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.risk.knapsack import FREE, IN, OUT, Knapsack, States
from chance_pareto.search.greedy import fill, gain_for_weight
from chance_pareto.search.monitor import Monitor


def submodular_bound(
    problem: Problem, knapsack: Knapsack, states: States, monitor: Monitor
) -> tuple[float, list[int]]:
    """Lower the monitor's bound by f(T) <= f(S) + the gains of T's items over S.

    S is the included items, and then the set that greedy makes in the knapsack, which is returned
    with its value.
    """
    costs = np.where(states == OUT, 0, knapsack.costs)
    excluded = np.flatnonzero(states == OUT).tolist()
    limits = Limits(knapsack.most_items, problem.limits.include, excluded)
    walker = problem.objective.walker(limits, costs.data, knapsack.capacity)
    for is_last in (False, True):
        gains = np.array(walker.gains())
        bound = walker.value + knapsack.best(gains, states).profit
        bound += NOISE * abs(bound)
        monitor.bound = min(monitor.bound, bound // 1 if problem.objective.is_integral else bound)
        if not is_last:
            fill(walker, knapsack.capacity, gains.tolist(), costs.tolist(), monitor)
    return walker.value, walker.items()


class Enumeration:
    """Depth first, through every set in the knapsack that may beat the incumbent."""

    def __init__(self, knapsack: Knapsack, incumbent: Incumbent, monitor: Monitor) -> None:
        self._knapsack, self._incumbent, self._monitor = knapsack, incumbent, monitor
        self._costs: list[float] = knapsack.costs.tolist()
        self._calls_left, self._prunes = math.inf, False
        self._tie = 0.0

    def finishes(self, states: States, calls: float, *, prunes: bool) -> bool:
        """Within so many calls of f. Only pruning relies on f's being submodular."""
        self._calls_left, self._prunes = calls, prunes
        self._tie = self._incumbent.tie()
        inside, free = (np.flatnonzero(states == state).tolist() for state in (IN, FREE))
        room = self._knapsack.capacity - sum(self._costs[item] for item in inside)
        self._visit(inside, self._incumbent.value_of(inside), room, free)
        return self._calls_left >= 0

    def _visit(self, items: list[int], value: float, room: float, others: Sequence[int]) -> None:
        self._monitor.check()
        if value >= self._incumbent.threshold:
            self._incumbent.consider(sorted(items))
        places = self._knapsack.most_items - len(items)
        others = [item for item in others if self._costs[item] <= room and places]
        self._calls_left -= len(others)
        if self._calls_left < 0:
            return
        values = {item: self._incumbent.value_of([*items, item]) for item in others}
        gains = {item: max(values[item] - value, 0) for item in others}
        others.sort(
            key=lambda item: -(gains[item] and gain_for_weight(gains[item], self._costs[item]))
        )
        for at, item in enumerate(others):
            if self._prunes:
                most = value + self._most_gain(others[at:], gains, room, places)
                if most <= self._incumbent.value + self._tie:
                    return
            self._visit([*items, item], values[item], room - self._costs[item], others[at + 1 :])

    def _most_gain(
        self, items: Sequence[int], gains: dict[int, float], room: float, places: int
    ) -> float:
        total = 0.0
        for item in items:
            if self._costs[item] > room:
                total += gains[item] * room / self._costs[item]
                break
            total, room = total + gains[item], room - self._costs[item]
        return min(total, sum(sorted(gains[item] for item in items)[-places:]))
