"""Lazy greedy by gain for weight, guarded by the best single item."""

import itertools
import math
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.local.lazy import LazyGreedy
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model.registry import code_at
from chance_pareto.search.monitor import LEAST_GREEDY_SECONDS, Monitor
from chance_pareto.search.run import Run

MOST_STEPS = 100_000  # after which Ctrl-C is heard
CHOICE = 10  # items of a glimpse, for each that is added before the next
WITHIN_LIMITS = "search.limited_greedy:greedy_within_limits"  # it needs NumPy


def run_greedy(run: Run) -> None:
    greedy(run.archive, run.problem.costs.means.tolist(), run.monitor)
    if run.problem.limits.linear:
        code_at(WITHIN_LIMITS)(run.archive, run.problem, run.monitor)


def gain_for_weight(gain: float, weight: float) -> float:
    return gain / weight if weight > 0 else math.inf


def greedy(archive: Archive, means: Sequence[float], monitor: Monitor | None = None) -> None:
    """Offer the archive each prefix of the greedy orders, and the best item that fits alone.

    What an item adds to g depends on the set. In a large set it is near the item's mean, and in
    a small one near its own g, so there is a pass for each.
    """
    archive.keep_thin()
    empty, start = Walker(archive), archive.point(0).weight
    with monitor.part(1, at_least=LEAST_GREEDY_SECONDS) if monitor else nullcontext():
        gains = empty.glimpse()
        fill(Walker(archive), archive.budget, gains, means, monitor)
    if monitor:
        monitor.value = archive.point(-1).value
        monitor.check()
    together = [empty.weight_with(item) for item in range(len(means))]
    alone = [weight - start for weight in together]
    if len(set(zip(means, alone, strict=True))) > 1:
        fill(Walker(archive), archive.budget, gains, alone, monitor)
    if archive.max_items < len(means) and len(set(means)) > 1:
        # Each item also takes one of the places. Either limit, or both, may be what binds.
        share = archive.budget / max(archive.max_items, 1)
        for weights in ([mean + share for mean in means], [1.0] * len(means)):
            fill(Walker(archive), archive.budget, gains, weights, monitor)
    affordable = [item for item, weight in enumerate(together) if weight <= archive.budget]
    if affordable:
        empty.flip_within(max(affordable, key=gains.__getitem__), archive.budget)


def fill(
    walker: Walker,
    budget: float,
    gains: Sequence[float],
    weights: Sequence[float],
    monitor: Monitor | None = None,
) -> None:
    """Add the item of the best ratio that still fits, for as long as one gains anything.

    Where the gains are only a glimpse, it takes the best few of those, and looks again.
    """
    endless = sys.maxsize
    pieces = monitor.pieces(endless, MOST_STEPS) if monitor else itertools.repeat(MOST_STEPS)
    try:
        while True:
            most = walker.n_glimpsed // CHOICE if walker.n_glimpsed < len(weights) else None
            queue = LazyGreedy(walker, budget, gains, weights, most)
            while queue:
                queue.advance(min(next(pieces), most or endless))
            if most is None or queue.n_added < most:
                return
            gains = walker.glimpse()
    finally:
        walker.offer()
