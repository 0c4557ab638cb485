"""The order in which to buy the items of an answer."""

import heapq
import random
from collections.abc import Sequence

from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.claims import Gains
from chance_pareto.search.greedy import gain_for_weight


def in_any_order(problem: Problem, items: Sequence[int]) -> Gains:
    """Each item with its gain. That is enough to tell which add nothing, and takes one pass."""
    walker, gains = problem.objective.walker(), []
    for item in random.Random(0).sample(items, len(items)):
        gains.append((item, walker.gain(item)))
        walker.flip_within(item, 0, offer=False)
    return gains


def buying_order(problem: Problem, items: Sequence[int], costs: Sequence[float]) -> Gains:
    """Each item with its gain: first the included, then the one of most gain for its cost.

    What an item requires comes before it.
    """
    walker, linear = problem.objective.walker(), problem.limits.linear
    included, chosen, order = set(problem.limits.include), set(items), dict[int, float]()

    def rank(item: int) -> tuple[bool, float, float, int]:
        gain = walker.gain(item)
        return item not in included, -(gain and gain_for_weight(gain, costs[item])), -gain, item

    queue = sorted(map(rank, items))
    while queue:
        if (first := heapq.heappop(queue)[-1]) in order:
            continue
        fresh = rank(first)
        if queue and fresh > queue[0]:  # gains only fall, so one that still leads is the best
            heapq.heappush(queue, fresh)
            continue
        for item in linear.with_needs(first, order) if linear else [first]:
            if item in chosen:
                order[item] = -fresh[-2] if item == first and not linear else walker.gain(item)
                walker.flip_within(item, 0, offer=False)
    return list(order.items())
