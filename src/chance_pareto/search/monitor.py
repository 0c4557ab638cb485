"""When a run must end, and how far it has come. The search and the proof share one."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

from chance_pareto.problem.objectives.base import OfItems

OnProgress = Callable[[float], object]  # is told the share of the work that is done

SECONDS_BETWEEN_CHECKS = 0.02
LEAST_GREEDY_SECONDS = 0.4  # seconds that greedy may take, however late it starts
CALLS_AN_ITEM = 4  # of a Python function, to tidy and rank an answer


class Stop(Exception):
    """The time is up, or the answer is good enough."""


class Scale(Protocol):
    """In which a run's value and bound are measured. An objective is one."""

    @property
    def total(self) -> float: ...

    @property
    def figure_name(self) -> str: ...

    def figure_at(self, score: float) -> float: ...

    def gap(self, score: float, bound: float) -> float: ...


class Monitor:
    """`gap` is None where a run goes on whatever has been proven, as the paper's do."""

    def __init__(
        self,
        objective: Scale,
        time_limit: float | None = None,
        gap: float | None = None,
        started: float | None = None,
    ) -> None:
        self.scale, self.time_limit, self.gap = objective, time_limit, gap
        self._started = time.perf_counter() if started is None else started
        self._deadline = self._started + (time_limit or math.inf)
        self._is_stoppable = False
        self.value, self.bound = -math.inf, objective.total
        self.on_progress: OnProgress | None = None
        self.is_cancelled = self.was_stopped = False
        self.outlives_ctrl_c = self.was_interrupted = False

    def measure_by(self, scale: Scale) -> None:
        """From now on, and afresh."""
        self.scale, self.value, self.bound = scale, -math.inf, scale.total

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.perf_counter()

    @property
    def is_out_of_time(self) -> bool:
        return self.is_cancelled or self.seconds_left <= 0

    @property
    def is_over(self) -> bool:
        if self.is_out_of_time:
            return True
        has_answer = self.gap is not None and self.value > -math.inf
        return has_answer and self.scale.gap(self.value, self.bound) <= (self.gap or 0)

    def check(self) -> None:
        if self.is_over:
            raise Stop

    def reserve(self, seconds: float) -> None:
        """For what follows the search."""
        self._deadline -= seconds

    def report(self, share: float) -> None:
        """Under a time limit, the share is that of the time."""
        if self.on_progress:
            spent = time.perf_counter() - self._started
            self.on_progress(min(spent / self.time_limit, 1) if self.time_limit else share)

    def pieces(self, count: int, most: int | None = None) -> Iterator[int]:
        """Cut so many steps into pieces, which depend on the clock only under a time limit."""
        most = most or count
        size = 1 if self.time_limit else most
        while count > 0:
            self.check()
            start = time.perf_counter()
            yield (size := min(size, count, most))
            count -= size
            spent = time.perf_counter() - start
            if (
                self.time_limit
                and not SECONDS_BETWEEN_CHECKS / 4 < spent < 4 * SECONDS_BETWEEN_CHECKS
            ):
                size = 4 * size if spent < SECONDS_BETWEEN_CHECKS else size // 4 + 1

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """Work that Stop ends quietly. So does Ctrl-C, if the monitor outlives it."""
        self._is_stoppable = True
        try:
            yield
        except Stop:
            self.was_stopped = True
        except KeyboardInterrupt:
            if not self.outlives_ctrl_c:
                raise
            self.is_cancelled = self.was_interrupted = True
        finally:
            self._is_stoppable = False

    def absorbs_ctrl_c(self) -> bool:
        """Between the steps that it may end, the first Ctrl-C is only noted, to keep the answer."""
        if self._is_stoppable or self.was_interrupted or self.value == -math.inf:
            return False
        self.is_cancelled = self.was_interrupted = True
        return True

    @contextmanager
    def part(self, share: float, at_least: float = 0) -> Iterator[None]:
        """Work that may take this share of the time that is left, or so many seconds."""
        deadline = self._deadline
        self._deadline = time.perf_counter() + max(share * self.seconds_left, at_least)
        try:
            yield
        finally:
            self._deadline = deadline

    def timed(self, of_items: OfItems) -> OfItems:
        """A Python function may be slow, so each call of it minds the time limit."""
        calls, seconds = 0, 0.0

        def in_time(items: list[int]) -> float:
            nonlocal calls, seconds
            needed = CALLS_AN_ITEM * len(items) * seconds / max(calls, 1)
            if self._is_stoppable and self.seconds_left <= needed:
                raise Stop
            start = time.perf_counter()
            value = of_items(items)
            calls, seconds = calls + 1, seconds + time.perf_counter() - start
            return value

        return in_time


class Aside(Monitor):
    """For work that has a value and a bound of its own. It ends when the whole run does."""

    def __init__(
        self, whole: Monitor, scale: Scale, is_needless: Callable[[Monitor], bool] = lambda _: False
    ) -> None:
        super().__init__(scale, whole.time_limit, started=whole._started)
        self._whole, self._deadline, self._is_needless = whole, whole._deadline, is_needless
        self.stoppable, self.report = whole.stoppable, whole.report  # type: ignore[method-assign]

    @property
    def is_out_of_time(self) -> bool:
        return super().is_out_of_time or self._whole.is_over

    @property
    def is_over(self) -> bool:
        return super().is_over or self._is_needless(self)
