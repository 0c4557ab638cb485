"""The best set that is known to meet the chance constraint, and what would beat it."""

import math
import threading
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.registry import code_at
from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.base import OfItems
from chance_pareto.search.run import Found


class Incumbent:
    """The search and the proof both improve it, each from its own thread."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._objective = problem, problem.objective
        self._lock = threading.RLock()
        self.best = Found(-math.inf, [])
        self.unsettled = -math.inf  # the most that a set may be worth which is not ruled out

    @property
    def value(self) -> float:
        return self.best.value

    @property
    def threshold(self) -> float:
        """No better set is worth less."""
        return max(self.value + self.step, math.nextafter(self.value, math.inf))

    @cached_property
    def step(self) -> float:
        return float(code_at(self._objective.kind.step)(self._objective))

    def tie(self) -> float:
        """How much more a set may seem to be worth by a Python function's rounding alone."""
        return self._objective.tie(self.value) / 4 if self.value > -math.inf else 0.0

    def adopt(self, value: float, items: Sequence[int]) -> None:
        """A set that is known to be feasible."""
        with self._lock:
            if value > self.value:
                self.best = Found(value, list(items))

    def consider(self, items: Sequence[int]) -> bool:
        """Adopt the set if it is better and feasible. False if it is better, and is not adopted."""
        value = self.value_of(items)
        if value < self.threshold:
            return True
        if not self._problem.limits.linear_ones_allow(items):
            return False
        if verdict := self._problem.fits(items):
            self.adopt(value, items)
        elif verdict is None:
            self.give_up_on(value)
        return bool(verdict)

    def give_up_on(self, value: float) -> None:
        with self._lock:
            self.unsettled = max(self.unsettled, value)

    def value_of(self, items: Sequence[int]) -> float:
        with self._lock:
            return self._score(list(items))

    def gains_over(self, items: Sequence[int], *, glimpse: bool = False) -> Floats:
        with self._lock:
            self._walker.jump(items)
            return np.array(self._walker.glimpse() if glimpse else self._walker.gains())

    @cached_property
    def _walker(self) -> Walker:
        return self._objective.walker()

    @cached_property
    def _score(self) -> OfItems:
        return self._objective.scorer()
