"""The order in which to buy the items of an answer."""

import heapq
from collections.abc import Sequence

from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.claims import Gains
from chance_pareto.search.greedy import gain_for_weight


def buying_order(problem: Problem, items: Sequence[int], costs: Sequence[float]) -> Gains:
    """Each item with its gain: first the included, then the one of most gain for its cost."""
    walker = problem.objective.walker(problem.limits._replace(include=()))
    included, order = set(problem.limits.include), []

    def rank(item: int) -> tuple[bool, float, float, int]:
        gain = walker.gain(item)
        return item not in included, -(gain and gain_for_weight(gain, costs[item])), -gain, item

    queue = sorted(map(rank, items))
    while queue:
        fresh = rank(heapq.heappop(queue)[-1])
        if queue and fresh > queue[0]:  # gains only fall, so one that still leads is the best
            heapq.heappush(queue, fresh)
        else:
            walker.flip_within(fresh[-1], 0, offer=False)
            order.append((fresh[-1], -fresh[-2]))
    return order
