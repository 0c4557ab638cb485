"""Greedy under linear limits: an item also pays for its part of them, and brings what it needs."""

import heapq
from collections.abc import Sequence

import numpy as np

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.linear import LinearLimits
from chance_pareto.problem import Problem
from chance_pareto.search.greedy import fill, gain_for_weight
from chance_pareto.search.monitor import Monitor

MOST_NEEDED = 200  # items; one that needs more is left to the passes that take one at a time


def greedy_within_limits(archive: Archive, problem: Problem, monitor: Monitor) -> None:
    """It sets out from the included items alone, and offers a set once that meets every limit."""
    linear, means = problem.limits.linear, np.asarray(problem.costs.means)
    assert linear
    budget = min(archive.budget, float(means.sum()))
    for weights in (means, means / (budget if budget > 0 else 1) + _shares_of_limits(linear)):
        walker = Walker(archive)
        walker.jump(problem.limits.include)
        if linear.needs:
            _add_with_needs(walker, archive.budget, linear, weights.tolist(), monitor)
        fill(walker, archive.budget, walker.glimpse(), weights.tolist(), monitor)


def _shares_of_limits(linear: LinearLimits) -> Floats:
    """For each item, how much it takes of the upper limits that cannot all be filled."""
    takes = linear.matrix.maximum(0)
    is_upper = (linear.highs > 0) & (takes.sum(axis=1) > 0)
    return np.asarray(np.divide(1, linear.highs, np.zeros(len(is_upper)), where=is_upper) @ takes)


def _add_with_needs(
    walker: Walker, budget: float, linear: LinearLimits, weights: Sequence[float], monitor: Monitor
) -> None:
    """By the ratio of an item together with what it still needs, taken afresh before each use."""
    held = set(walker.items())

    def lacking(item: int) -> list[int]:
        return [one for one in linear.with_needs(item, held, MOST_NEEDED) if one not in held]

    def rank(item: int) -> tuple[float, int]:
        bundle = lacking(item)
        gain = sum(map(walker.gain, bundle))
        return -gain_for_weight(gain, sum(weights[one] for one in bundle)) if gain > 0 else 0, item

    sees_all = walker.n_glimpsed >= len(weights)
    firsts = range(len(weights)) if sees_all else np.flatnonzero(walker.glimpse()).tolist()
    queue = sorted(map(rank, firsts))
    while queue and queue[0][0] < 0:
        monitor.check()
        if (fresh := rank(heapq.heappop(queue)[1]))[0] == 0:
            continue
        if queue and fresh > queue[0]:
            heapq.heappush(queue, fresh)
        elif walker.add_all(bundle := lacking(fresh[1]), budget):
            held.update(bundle)
