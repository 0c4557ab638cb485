"""The order in which to buy the items of an answer."""

import heapq
from array import array
from collections.abc import Sequence

from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model import SetFunction
from chance_pareto.search.assembly import certain_archive
from chance_pareto.search.greedy import gain_for_weight


def buying_order(
    function: SetFunction, items: Sequence[int], costs: Sequence[float]
) -> list[tuple[int, float]]:
    """Each item with its gain: first the included, then the one of most gain for its cost."""
    free = memoryview(array("d", [0]) * len(costs))
    walker = Walker(certain_archive(function._replace(include=()), free, 0))
    included, order = set(function.include), []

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
