"""The one interface of all algorithms: each is a function of a `Run`."""

from array import array
from collections.abc import Callable, Iterator
from typing import NamedTuple

from chance_pareto.kernel.archive import Archive
from chance_pareto.model import SetFunction, Weights
from chance_pareto.search.settings import Settings

CHECKPOINTS = 50

OnProgress = Callable[[float], object]  # is told the share of the work that is done


def checkpoints(iterations: int) -> list[int]:
    return sorted({iterations * step // CHECKPOINTS for step in range(1, CHECKPOINTS + 1)})


class Run(NamedTuple):
    archive: Archive  # takes the sets that are found, and never loses its best
    function: SetFunction
    weights: Weights
    settings: Settings
    key: bytes  # the random generator's state
    trace: "array[float] | None"  # takes TRACE_COLUMNS for each offspring that enters
    on_progress: OnProgress | None
    progress: list[tuple[int, float]]  # iteration, and the best value by then

    def stretches(self) -> Iterator[range]:
        """The iterations, from checkpoint to checkpoint. The run's progress is noted after each."""
        done = 0
        for checkpoint in checkpoints(self.settings.iterations):
            yield range(done, checkpoint)
            done = checkpoint
            self.progress.append((done, self.archive.point(-1)[0]))
            if self.on_progress:
                self.on_progress(done / max(self.settings.iterations, 1))
