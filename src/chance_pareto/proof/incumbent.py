"""The best set that is known to meet the chance constraint, and what would beat it."""

import math
import threading
from array import array
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.fixed_point import Floats, grid_unit
from chance_pareto.risk.tails import fits
from chance_pareto.search.assembly import certain_archive

MAX_DECIMALS = 6


class Incumbent:
    """The search and the proof both improve it, each from its own thread."""

    def __init__(
        self, function: SetFunction, weights: Weights, budget: float, alpha: float
    ) -> None:
        self._function, self._constraint = function, (weights, budget, alpha)
        self._lock = threading.RLock()
        self.best: tuple[float, Sequence[int]] = -math.inf, ()
        self.unsettled = -math.inf  # the most that a set may be worth which is not ruled out

    @property
    def value(self) -> float:
        return self.best[0]

    @property
    def threshold(self) -> float:
        """No better set is worth less."""
        return max(self.value + self.step, math.nextafter(self.value, math.inf))

    @cached_property
    def step(self) -> float:
        """The least difference between the values of two sets, or 0."""
        arrays = self._function.arrays
        worths = np.asarray(arrays.get("similarities", arrays.get("values", [])), dtype=float)
        if self._function.integral:
            is_exact = worths.size and worths.max() < 2**53
            return max(float(np.gcd.reduce(worths.astype(np.int64))), 1) if is_exact else 1.0
        # Decimals such as 0.1 are off by a rounding error each, which must add up to little.
        error = 4 * grid_unit(self._function.ceiling or self._function.total)
        for step in (10.0**-places for places in range(1, MAX_DECIMALS + 1) if worths.size):
            is_fine = error * self._function.n_elements < step / 1000
            if is_fine and all(_are_multiples(part, step, error) for part in (worths[:99], worths)):
                return 0.99 * step
        return 0.0

    def tie(self) -> float:
        """How much more a set may seem to be worth by a Python function's rounding alone."""
        calls = self._function.calls
        return calls.tie(self.value) / 4 if calls and self.value > -math.inf else 0.0

    def adopt(self, value: float, items: Sequence[int]) -> None:
        """A set that is known to be feasible."""
        with self._lock:
            if value > self.value:
                self.best = value, items

    def consider(self, items: Sequence[int]) -> bool:
        """Adopt the set if it is better and feasible. False if it is better, and is not adopted."""
        value = self.value_of(items)
        if value < self.threshold:
            return True
        if verdict := fits(items, *self._constraint):
            self.adopt(value, items)
        elif verdict is None:
            self.give_up_on(value)
        return bool(verdict)

    def give_up_on(self, value: float) -> None:
        with self._lock:
            self.unsettled = max(self.unsettled, value)

    def value_of(self, items: Sequence[int]) -> float:
        if self._function.function:
            return self._function.function(list(items))
        with self._lock:
            self._walker.jump(items)
            return self._walker.value

    def gains_over(self, items: Sequence[int]) -> Floats:
        with self._lock:
            self._walker.jump(items)
            return np.array(self._walker.gains())

    @cached_property
    def _walker(self) -> Walker:
        costless = memoryview(array("d", [0]) * len(self._function.labels))
        unlimited = self._function._replace(max_items=None, include=(), exclude=())
        return Walker(certain_archive(unlimited, costless, 0))


def _are_multiples(numbers: Floats, step: float, error: float) -> bool:
    return bool((np.abs(numbers - np.rint(numbers / step) * step) <= error).all())
