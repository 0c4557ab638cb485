"""The hybrid solver: greedy, then annealing at the budget's edge, then Pareto search with swaps.

All stages feed one archive, which never loses its best. So the result is never worse than greedy's.
"""

import heapq
import math
from collections.abc import Sequence

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.swaps import SwapSearch
from chance_pareto.kernel.walker import Walker
from chance_pareto.search.greedy import fill, gain_for_weight, greedy
from chance_pareto.search.run import Run

ANNEALING_SHARE = 0.88  # of the iterations; the rest are Pareto search
# Temperatures, as shares of the value that a typical item's weight buys.
HOT, COLD = 0.09, 0.015
SHORTLIST_PER_ITEM, MIN_SHORTLIST = 3, 100


def run_hybrid(run: Run) -> None:
    archive, iterations = run.archive, run.settings.iterations
    means = run.weights.arrays["means"].tolist()
    greedy(archive, means)
    walker = Walker(archive, from_best=True)
    swaps, item_weight = _priced_search(archive, walker, means, run.key)
    for stretch in run.stretches():
        if archive.point(-1)[0] >= run.function.total:
            continue  # nothing is left to gain
        share = stretch.start / max(iterations, 1) / ANNEALING_SHARE
        if share < 0.999:
            swaps.focus_on(_shortlist(archive, walker, means))
            temperature = HOT * (COLD / HOT) ** share * swaps.price * item_weight
            swaps.anneal(walker, len(stretch), temperature)
        else:
            swaps.polish(len(stretch))
        if stretch.stop == iterations:
            best = Walker(archive, from_best=True)
            fill(best, archive.budget, best.gains(), means)


def _shortlist(archive: Archive, walker: Walker, means: Sequence[float]) -> list[int]:
    ratios = [
        gain and gain_for_weight(gain, w) for gain, w in zip(walker.gains(), means, strict=True)
    ]
    length = max(SHORTLIST_PER_ITEM * archive.point(-1)[2], MIN_SHORTLIST)
    return heapq.nlargest(length, range(len(means)), key=ratios.__getitem__)


def _priced_search(
    archive: Archive, walker: Walker, means: Sequence[float], key: bytes
) -> tuple[SwapSearch, float]:
    """The search, with the best ratio that greedy left out as its price, and an item's weight."""
    _, weight, size, *_ = archive.point(-1)
    item_weight = (weight / size if size and weight > 0 else archive.budget) or 1.0
    ratios = (
        gain / max(mean, item_weight / 100)
        for gain, mean in zip(walker.gains(), means, strict=True)
    )
    price = max(ratios)
    return SwapSearch(archive, key, price if 0 < price < math.inf else 1, item_weight), item_weight
