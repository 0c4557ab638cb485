"""Prove a sum of values by its relaxation's own search, in passes at ever lower targets."""

import math

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.risk.relaxation import SumSearch
from chance_pareto.search.monitor import Monitor

PIECE_WORK = 20_000_000  # after which Ctrl-C is heard
FIRST_STEP = 0.02  # of the gap
GROWTH = 2.5  # of the work, from pass to pass


class SumProof:
    def __init__(
        self,
        parts: SumSearch,
        values: Floats,
        is_integral: bool,
        incumbent: Incumbent,
        monitor: Monitor,
    ) -> None:
        self._search, self._free, self._inside, bound = parts
        self._base, self._is_integral = float(values[self._inside].sum()), is_integral
        self._incumbent, self._monitor = incumbent, monitor
        self.is_finished = False
        self._publish(bound)

    def _publish(self, bound: float) -> None:
        incumbent = self._incumbent
        if bound < incumbent.threshold:
            bound, self.is_finished = incumbent.value, True
        bound = max(bound, incumbent.unsettled)
        self._monitor.bound = min(self._monitor.bound, bound // 1 if self._is_integral else bound)

    def lower(self, work: float) -> None:
        """A pass that finds no set at its target has proven that none reaches it."""
        search, incumbent, monitor = self._search, self._incumbent, self._monitor
        last, earlier_work = search.work + work, 0
        step = FIRST_STEP * (monitor.bound - max(incumbent.value, self._base))
        while not self.is_finished:
            target, before = monitor.bound - step, search.work
            search.restart()
            while not search.is_finished:
                monitor.check()
                if search.work > last:
                    return
                places = search.advance(PIECE_WORK, max(target, incumbent.threshold) - self._base)
                if places is not None:
                    incumbent.consider(np.union1d(self._inside, self._free[places]).tolist())
            self._publish(math.nextafter(max(target, incumbent.threshold), -math.inf))
            growth = (search.work - before + 1e5) / (earlier_work + 1e5)
            step *= min(max(math.log(GROWTH) / math.log(max(growth, 1.01)), 0.5), 2)
            step, earlier_work = max(step, incumbent.step), search.work - before
