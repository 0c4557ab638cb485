"""Annealing for facility location where any sites of one number fit, as in the p-median."""

import math
import statistics
import time
from collections.abc import Callable, Sequence

from chance_pareto.kernel.local.relocation import Relocation
from chance_pareto.search.run import Run
from chance_pareto.store.hashes import digest

# Temperatures, as shares of what a typical site is missed by.
HOT, WARM, COLD = 0.04, 0.015, 0.005
COLD_STEP = 0.15  # over the items for each site; where those are many, a step changes very little
FEW_SITES = 40  # fewer must be hotter to find another layout, and their lists take long to make
STAGES, QUENCHES = 40, (0.5, 0.25, 0)
WORK_UNIT, MOST_UNITS = 100_000, 100  # between two pauses
WORK_A_MOVE = 0.5  # for each entry of an item
MOVES_A_SITE, MOST_COOLINGS = 2000, 4  # with more moves than that, it is better to cool again
LAST_SHARE = 0.85  # of the time that is left, which one call may take
NEIGHBOURS = "element_starts", "element_items", "element_similarities"


def _temperatures(hot: float, cold: float) -> list[float]:
    stages = STAGES - len(QUENCHES)
    falling = [hot * (cold / hot) ** (stage / (stages - 1)) for stage in range(stages)]
    return falling + [cold * share for share in QUENCHES]


class Relocator:
    def __init__(self, run: Run, pause: Callable[[], object]) -> None:
        self._run, self._pause, self._turns = run, pause, 0
        self._last: Relocation | None = None

    def _search_from(self, sites: Sequence[int]) -> Relocation:
        if self._last and len(self._last.items()) == len(sites) < FEW_SITES:
            self._last.become(sites)
            return self._last
        self._last = None  # so that its memory is free for the next
        problem, self._turns = self._run.problem, self._turns + 1
        key = bytes.fromhex(digest(0, self._run.key, self._turns) + digest(1, self._turns))
        locked = [*problem.limits.include, *problem.limits.exclude]
        arrays = (problem.objective.stored.arrays[name] for name in NEIGHBOURS)
        self._last = Relocation(key, problem.n_items, sites, locked, *arrays)
        return self._last

    def anneal(self, sites: Sequence[int], moves: int, heat: float) -> list[int]:
        """The best of one or more coolings. Each goes on from the best, at half the heat.

        `heat` is a share of the usual.
        """
        search, found = self._search_from(sites), []
        hot = heat * HOT * max(FEW_SITES / max(len(sites), 8), 1)
        coolings = min(max(moves // (MOVES_A_SITE * len(sites)), 1), MOST_COOLINGS)
        seconds = LAST_SHARE * self._run.monitor.seconds_left / coolings
        for _ in range(coolings):
            self._cool(search, moves // coolings, hot, seconds)
            found.append((search.value, search.items()))
            search.become(max(found)[1])
            hot = max(hot / 2, min(hot, WARM))
        return search.items()

    def _cool(self, search: Relocation, moves: int, hot: float, seconds: float) -> None:
        """It makes fewer moves where it would not end within `seconds`."""
        problem, losses = self._run.problem, search.site_losses()
        scale = statistics.median(losses)
        cold = min(COLD_STEP * len(losses) / problem.n_items, COLD)
        work = WORK_A_MOVE * moves * problem.objective.entries_an_item
        units, started = math.ceil(work / STAGES / WORK_UNIT), time.perf_counter()
        for stage, share in enumerate(_temperatures(max(hot, cold), cold), 1):
            for piece in self._run.monitor.pieces(units, MOST_UNITS):
                search.anneal(piece * WORK_UNIT, share * scale)
                self._pause()
                if time.perf_counter() - started > seconds * stage / STAGES:
                    break
