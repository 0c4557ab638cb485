"""The one interface of all algorithms: each is a function of a `Run`."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.evolution import Loop
from chance_pareto.model import SetFunction, Weights
from chance_pareto.problem import Problem
from chance_pareto.search.choices import Search
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.settings import Settings

CHECKPOINTS = 50
MOST_ITERATIONS = 1_000_000  # between two looks at the gap


def checkpoints(iterations: int) -> list[int]:
    return sorted({iterations * step // CHECKPOINTS for step in range(1, CHECKPOINTS + 1)})


class Found(NamedTuple):
    value: float
    items: list[int]


class Prover(Protocol):
    """What the proof layer offers an algorithm. It lowers the monitor's bound."""

    @property
    def is_finished(self) -> bool:
        """Whether nothing is left to look at."""

    @property
    def is_thread_safe(self) -> bool:
        """Whether `close` may run in a thread of its own, beside the other calls."""

    @property
    def best(self) -> Found:
        """The best set that it has found or learned of."""

    def learn(self, value: float, items: Sequence[int]) -> None: ...

    def begin(self) -> None:
        """A first, quick bound. Where there is a dual, it too may run in a thread of its own."""

    def suggest(self, items: Sequence[int]) -> None:
        """A good set, whose items it may recombine with those of others."""

    def refine(self, work: float) -> None:
        """Look for better sets near the linear relaxation, where that suits the problem."""

    def close(self) -> None:
        """Branch and bound."""


MakeProver = Callable[[Problem, Settings, Monitor], Prover]


class _Run(NamedTuple):
    archive: Archive  # takes the sets that are found, and never loses its best
    function: SetFunction
    weights: Weights
    settings: Settings
    key: bytes  # the random generator's state
    trace: "array[float] | None"  # takes TRACE_COLUMNS for each offspring that enters
    watch: Monitor
    make_prover: MakeProver | None
    progress: list[tuple[int, float]]  # iteration, and the best value by then


class Run(_Run):
    """`function`, `weights` and `watch` are as released. Use `problem` and `monitor` instead."""

    search = Search()  # the user's options, as given

    @cached_property
    def problem(self) -> Problem:
        return Problem.of(self.function, self.weights, self.settings.budget, self.settings.alpha)

    @property
    def monitor(self) -> Monitor:
        return self.watch

    def drive(self, loop: Loop) -> None:
        for stretch in self.stretches():
            loop.advance(stretch.stop)

    def stretches(self) -> Iterator[range]:
        """The iterations, in pieces. The run's progress is noted after each."""
        done = 0
        for checkpoint in checkpoints(self.settings.iterations):
            for piece in self.monitor.pieces(checkpoint - done, MOST_ITERATIONS):
                yield range(done, done := done + piece)
                self.note(done)

    def note(self, done: int) -> None:
        """The best value after so many iterations, for the monitor and for each new checkpoint."""
        iterations = self.settings.iterations
        self.monitor.value = value = self.archive.best_value
        waiting = checkpoints(iterations)[len(self.progress) :]
        self.progress.extend((checkpoint, value) for checkpoint in waiting if checkpoint <= done)
        self.monitor.report(max(done, 0) / max(iterations, 1))
