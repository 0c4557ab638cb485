"""Annealing for facility location where any sites of one number fit, as in the p-median."""

import math
import statistics
import time
from collections.abc import Callable, Sequence

from chance_pareto.kernel.local.relocation import Relocation
from chance_pareto.search.run import Run
from chance_pareto.store.hashes import digest

# Temperatures, as shares of what a typical site is missed by.
HOT, COLD = 0.04, 0.005
FEW_SITES = 40  # fewer must be hotter to find another layout, and their lists take long to make
STAGES, QUENCHES = 40, (0.5, 0.25, 0)
WORK_UNIT, MOST_UNITS = 100_000, 100  # between two pauses
WORK_A_MOVE = 0.5  # for each entry of an item
LAST_SHARE = 0.85  # of the time that is left, which one cooling may take
NEIGHBOURS = "element_starts", "element_items", "element_similarities"


class Relocator:
    def __init__(self, run: Run, pause: Callable[[], object]) -> None:
        self._run, self._pause, self._turns = run, pause, 0
        self._last: Relocation | None = None

    def _search_from(self, sites: Sequence[int]) -> Relocation:
        problem, self._turns = self._run.problem, self._turns + 1
        key = bytes.fromhex(digest(0, self._run.key, self._turns) + digest(1, self._turns))
        locked = [*problem.limits.include, *problem.limits.exclude]
        arrays = (problem.objective.stored.arrays[name] for name in NEIGHBOURS)
        return Relocation(key, problem.n_items, sites, locked, *arrays)

    def anneal(self, sites: Sequence[int], moves: int, heat: float) -> list[int]:
        """`heat` is a share of the usual. Under a time limit it cools faster, to end in time."""
        problem, monitor = self._run.problem, self._run.monitor
        if not (self._last and len(self._last.items()) == len(sites) < FEW_SITES):
            self._last = None  # so that its memory is free for the next
            self._last = self._search_from(sites)
        search, hot = self._last, max(heat * HOT * max(FEW_SITES / max(len(sites), 8), 1), COLD)
        scale = statistics.median(search.site_losses())
        cooling = STAGES - len(QUENCHES)
        shares = [hot * (COLD / hot) ** (stage / (cooling - 1)) for stage in range(cooling)]
        shares += (COLD * share for share in QUENCHES)
        work = WORK_A_MOVE * moves * problem.objective.entries_an_item
        units = math.ceil(work / STAGES / WORK_UNIT)
        started, seconds = time.perf_counter(), LAST_SHARE * monitor.seconds_left
        for stage, share in enumerate(shares, 1):
            for piece in monitor.pieces(units, MOST_UNITS):
                search.anneal(piece * WORK_UNIT, share * scale)
                self._pause()
                if time.perf_counter() - started > seconds * stage / STAGES:
                    break
        return search.items()
