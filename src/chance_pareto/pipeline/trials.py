"""Try each method that has code of the user's own, before any of a study's jobs starts."""

import os
import tempfile
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from chance_pareto.errors import InputError
from chance_pareto.pipeline.cache import Cache
from chance_pareto.pipeline.command import try_job
from chance_pareto.pipeline.keys import key_of
from chance_pareto.pipeline.layout import record_path
from chance_pareto.pipeline.plan import Plan
from chance_pareto.pipeline.planned_job import Job
from chance_pareto.pipeline.sources import BUILDS, SCRATCH
from chance_pareto.pipeline.summaries import Task
from chance_pareto.report.cells import Method
from chance_pareto.report.names import method_name
from chance_pareto.search.plugins.building import built
from chance_pareto.store.atomic import write_text

PASSED = f"{SCRATCH}/trials"
MOST_SECONDS = 20  # for a job; one that takes longer proves nothing either way
AT_ONCE = min(os.cpu_count() or 1, 4)


def try_methods(tasks: list[Task], plan: Plan, files: Cache) -> None:
    """Plug-ins are compiled here too, so that no node of a cluster needs a compiler."""
    firsts: dict[Method, Job] = {}
    for task in tasks:
        job = plan.jobs[key_of(task.folder)]
        for own in filter(lambda own: own.is_cython, map(plan.plugin, job.files.values())):
            built(own, BUILDS)
        if job.files and not files.exists(record_path(task.folder, 1)):
            firsts.setdefault(task.cell.method, job)
    waiting = {method: job for method, job in firsts.items() if not os.path.exists(_mark(job))}
    with tempfile.TemporaryDirectory(prefix="chance-pareto-") as folder:
        inputs = _Inputs(plan, files, folder)
        given = [inputs.of(job) or {} for job in waiting.values()]
        with ThreadPoolExecutor(AT_ONCE) as pool:
            for method, cause in zip(
                waiting, pool.map(_tried, waiting.values(), given), strict=True
            ):
                if cause:
                    pool.shutdown(cancel_futures=True)
                    raise InputError(
                        f"the method {method_name(method)} fails, so no job was started:\n{cause}"
                    )


def _mark(job: Job) -> str:
    return f"{PASSED}/{key_of(job.path)}"


def _tried(job: Job, inputs: Mapping[str, str]) -> str | None:
    modules = ["pipeline.stages.trial", "model.samples", *job.recipe.code.names[1:]]
    if not (cause := try_job(modules, {**inputs, **job.files, **job.words}, MOST_SECONDS)):
        write_text(_mark(job), "")
    return cause


class _Inputs:
    """The cache's files, or else copies that are made in a folder. Nothing is downloaded."""

    def __init__(self, plan: Plan, files: Cache, folder: str) -> None:
        self._plan, self._files, self._folder = plan, files, folder
        self._at_hand = cache(self._find_or_make)

    def of(self, job: Job) -> dict[str, str] | None:
        """A run can draw its samples itself."""
        wanted = {name: path for name, path in job.recipe.cached.items() if name != "samples"}
        found = {name: self._at_hand(path, name == "download") for name, path in wanted.items()}
        return found if all(found.values()) else None

    def _find_or_make(self, path: str, is_download: bool) -> str:
        if self._files.exists(path):
            return self._files.on_disk(path)
        job, copy = (
            self._plan.jobs[key_of(path)],
            os.path.join(self._folder, os.path.basename(path)),
        )
        if not is_download and (inputs := self.of(job)) is not None:
            words = {"output": copy, **inputs, **job.files, **job.words}
            try_job(job.recipe.code.names, words, MOST_SECONDS)
        return copy if os.path.exists(copy) else ""
