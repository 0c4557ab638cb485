"""For a target: the set that needs the least budget so far, and the proven limit below that.

To a prover it is an incumbent that falls just short of the target, and that no set replaces. So a
prover that finishes at some budget has shown it every set that reaches the target within that.
"""

import math
import time
from collections import deque
from collections.abc import Sequence
from itertools import islice

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.entries import decimal_step
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.risk.relaxation import Relaxation
from chance_pareto.risk.tails import EXACT, Quantile
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.run import Found

TIE = 1e-7  # relative; a budget that is lower by less is no better
TIE_OF_AN_ITEM = 1e-3  # of the cheapest item's cost, where that is less
WIDTHS = 4  # of the best set's own bracket, within which another cannot be told from it
ROUGH, CLOSER = 0.15, 0.015  # the relative error of a tail, at which a quantile is placed
ROUGH_SHARE, SHARPENING_SHARE = 0.1, 0.8  # of the time that is left
GLANCES = 2  # the tails that come quickly


class Spending:
    """A monitor's scale, on which a lower budget scores higher."""

    total, figure_name = 0.0, "budget"

    def figure_at(self, score: float) -> float:
        return 0 - score

    def gap(self, score: float, bound: float) -> float:
        return (bound - score) / (-score or 1)


class Cheapest(Incumbent):
    def __init__(self, problem: Problem, monitor: Monitor, first: Sequence[int]) -> None:
        """`first` is an allowed set that reaches the target. The monitor measures `Spending`."""
        super().__init__(problem)
        assert problem.target
        self._monitor, self._score_wanted = monitor, problem.target.score
        sizes = np.abs(problem.costs.expected)
        self._least_cost = float(sizes[sizes > 0].min(initial=math.inf))
        self._cost_step = decimal_step(sizes) if problem.costs.are_certain else 0.0
        self.needs = Quantile(math.inf, math.inf)  # of the best set
        self.below = math.inf  # the budget that a better one fits
        self._searched = -math.inf  # each set that fits this has been considered
        self._untold = math.inf  # the least that one may need which could not be told to be dearer
        # Those whose budgets are known only roughly, and may yet be below the best's.
        self._rivals: dict[tuple[int, ...], Quantile] = {}
        self.relaxations: deque[Relaxation] = deque(maxlen=3)  # kept for what the next can reuse
        self._take(first, self._needs_of(first, ROUGH, ROUGH_SHARE * monitor.seconds_left))

    @property
    def threshold(self) -> float:
        return self._score_wanted

    def tie(self) -> float:
        return 0.0

    def adopt(self, value: float, items: Sequence[int]) -> None:
        self.offer(items)

    def consider(self, items: Sequence[int]) -> bool:
        """True if it falls short of the target. Any other is not to be shown again."""
        if self.value_of(items) < self.threshold:
            return True
        self._weigh(items)
        return False

    def offer(self, items: Sequence[int]) -> bool:
        """Whether it has become the best."""
        return self.value_of(items) >= self.threshold and self._weigh(items)

    def _weigh(self, items: Sequence[int]) -> bool:
        problem, items = self._problem, sorted(items)
        if items == self.best.items or not problem.limits.allow(items) or self.below < 0:
            return False
        glances = islice(problem.costs.tails(items, self.below), GLANCES)
        if any(tail.is_within(problem.alpha) is False for tail in glances):
            return False
        if tuple(items) in self._rivals:
            return False
        needs = self._needs_of(items, ROUGH, ROUGH_SHARE * self._monitor.seconds_left)
        with self._lock:
            if is_better := needs.middle < self.needs.middle:
                self._take(items, needs)
            elif needs.low < self.below:
                self._rivals[tuple(items)] = needs
                self._is_sharp = False
        return is_better

    def _needs_of(self, items: Sequence[int], closeness: float, seconds: float) -> Quantile:
        seconds = max(seconds, self._problem.costs.seconds_for_a_risk)
        return self._problem.needs(items, closeness, seconds)

    def _take(self, items: Sequence[int], needs: Quantile, *, is_sharp: bool = False) -> None:
        if self.needs.low < needs.high and self.best.items != sorted(items):
            self._rivals[tuple(self.best.items)] = self.needs
        short = min(self.threshold - self.step, math.nextafter(self.threshold, -math.inf))
        is_sharp |= needs.high - needs.low <= TIE * needs.high or not needs.high
        self.best, below = Found(short, sorted(items)), self._below(items, needs, is_sharp)
        self._rivals = {own: known for own, known in self._rivals.items() if known.low < below}
        self.needs, self.below, self._is_sharp = needs, below, is_sharp and not self._rivals
        self._near_best: tuple[Floats, float] | None = None
        self._publish()

    def _below(self, items: Sequence[int], needs: Quantile, is_sharp: bool) -> float:
        problem, low, high = self._problem, needs.low, needs.high
        if not high:
            return -math.inf
        if self._cost_step > 64 * (high - low):
            return high - 0.99 * self._cost_step
        if problem.costs.are_alike and problem.costs.is_monotone(problem.tail):
            return (problem.needs(items[1:], ROUGH).high + low) / 2
        return (
            min(low, high - min(TIE * high, TIE_OF_AN_ITEM * self._least_cost))
            if is_sharp
            else high
        )

    def sharpen(self, seconds: float) -> None:
        """Work out the best set's budget closely. Once all is searched, its rivals' too."""
        with self._lock:
            if self._is_sharp:
                return
            deadline = time.perf_counter() + seconds
            rivals = dict(self._rivals) if self._searched >= self.below else {}
            best, needs = self.best.items, self._needs_of(self.best.items, EXACT, seconds / 2)
            needs = min(needs, self.needs, key=lambda own: own.high - own.low)
            for items, known in sorted(rivals.items(), key=lambda rival: rival[1].middle):
                del self._rivals[items]
                for closeness in (CLOSER, EXACT):
                    if known.low < needs.high and (left := deadline - time.perf_counter()) > 0:
                        known = self._needs_of(items, closeness, left)
                if known.high < needs.high:
                    best, needs, known = list(items), known, needs
                self._untold = min(self._untold, known.low)
            self.best, self.needs = self.best._replace(items=best), needs
            self._take(best, needs, is_sharp=True)

    def charges(self) -> Floats:
        """What each item adds to the budget of a set like the best."""
        return self._tangent()[0]

    def wanted(self) -> float:
        """What a better set is worth at least, where each item is worth minus its charge."""
        return self._tangent()[1]

    def _tangent(self) -> tuple[Floats, float]:
        with self._lock:
            if not self._near_best:
                items, high, problem = self.best.items, self.needs.high, self._problem
                charges = problem.costs.tangent(items, high, problem.tail).coefficients
                self._near_best = (
                    charges,
                    high - min(self.below, self.needs.middle) - float(charges[items].sum()),
                )
            return self._near_best

    def searched_to(self, budget: float) -> None:
        """Every set that reaches the target and fits this budget has been considered."""
        with self._lock:
            self._searched = max(self._searched, budget)
            if self._searched >= self.below:
                self.sharpen(SHARPENING_SHARE * self._monitor.seconds_left)
            self._publish()

    @property
    def is_searched(self) -> bool:
        return self._searched >= self.below and self._is_sharp

    @property
    def is_optimal(self) -> bool:
        low, high, _ = self.needs
        is_close = high - low <= EXACT * high and high - self._untold <= WIDTHS * (high - low)
        return not high or (self.is_searched and is_close)

    @property
    def floor(self) -> float:
        """No set that reaches the target needs less."""
        low, high, _ = self.needs
        rivals = [known.low for known in list(self._rivals.values())]
        least = min(
            low if self.is_searched else self._next_after(self._searched), self._untold, *rivals
        )
        return high if self.is_optimal and high - least <= TIE * high else max(least, 0.0)

    def _next_after(self, budget: float) -> float:
        if budget < 0 or not (step := self._cost_step):
            return min(budget, self.needs.low)
        return min(float(f"{(math.floor(budget / step - 1e-3) + 1) * step:.15g}"), self.needs.low)

    def _publish(self) -> None:
        high = self.needs.high
        self._monitor.value, self._monitor.bound = -high, -high if self.is_optimal else -self.floor
