"""The cache as it is on disk, and which of its files to show Snakemake."""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import suppress

from chance_pareto.pipeline.layout import REDONE, RESULTS, SPARE, batch_path, record_path
from chance_pareto.pipeline.summaries import Task


def _spare(path: str) -> str:
    stem, suffix = os.path.splitext(path)
    return f"{stem}{SPARE}{suffix}"


class Cache:
    def __init__(self, results: Callable[[], str]) -> None:
        """`results` tells where that folder really is. Another workflow may have moved it."""
        self._results = results

    def on_disk(self, path: str) -> str:
        return self._results() + path.removeprefix(RESULTS)

    def exists(self, path: str) -> bool:
        return os.path.exists(self.on_disk(path))

    def _made_at(self, path: str) -> float | None:
        with suppress(FileNotFoundError):
            return os.path.getmtime(self.on_disk(path))
        return None

    def input_for(self, output: str, path: str) -> str:
        """The name under which a job gets a file of the cache.

        Snakemake redoes a job whose input is newer, or is about to be made again. But a file of
        the same key has the same content. So a finished job names a spare copy instead, which
        is made only if that job is forced. `ancient()` cannot do this: it needs the file to exist,
        and where the file's job runs again, Snakemake 9.27 overlooks all that follows.
        """
        finished, made = self._made_at(output), self._made_at(path)
        if finished is None:
            return _spare(path) if SPARE in output else path
        return path if made is not None and made <= finished else _spare(path)

    def any_copy(self, path: str) -> str:
        """For a job that is certain to run, as on a cluster's node: the copy that is there."""
        return _spare(path) if not self.exists(path) and self.exists(_spare(path)) else path

    def missing_or_newer(self, inputs: list[str], outputs: list[str]) -> list[str]:
        """Those inputs of a job that must be made, or for which it must run again."""
        oldest = min((at for at in map(self._made_at, outputs) if at is not None), default=math.inf)
        return [path for path in inputs if (at := self._made_at(path)) is None or at >= oldest]

    def runs(self, task: Task, seeds_per_job: int, *, redo: bool) -> Iterator[str]:
        """The files to ask for, to get all of a task's records.

        A rule's outputs are fixed in number, and Snakemake removes them before the job starts.
        So a record that exists is always the output of the rule for one run, and a batch makes
        those that do not, or all of them where they are to be redone.
        """
        batch: list[int] = []
        for seed in range(1, task.runs + 1):
            record = record_path(task.folder, seed)
            single = seeds_per_job == 1 or (not redo and self.exists(record))
            if batch and (single or len(batch) == seeds_per_job):
                yield self._unused_mark(task.folder, batch, redo)
                batch = []
            if single:
                yield record
            else:
                batch.append(seed)
        if batch:
            yield self._unused_mark(task.folder, batch, redo)

    def _unused_mark(self, folder: str, seeds: list[int], redo: bool) -> str:
        """A mark left by a study that failed later must not stand for records deleted since."""
        word, attempt = REDONE if redo else "done", 1
        while self.exists(mark := batch_path(folder, seeds[0], seeds[-1], f"{word}{attempt}")):
            attempt += 1
        return mark
