"""What goes into a study's archive, as the plan knows it. docs/sharing.md describes the archive."""

from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import Any

from chance_pareto.pipeline.cache import Cache
from chance_pareto.pipeline.keys import key_of
from chance_pareto.pipeline.layout import CONFIG, MANIFEST, README, RESULTS, record_path
from chance_pareto.pipeline.plan import Plan
from chance_pareto.pipeline.planned_job import Job
from chance_pareto.pipeline.summaries import Task


def contents_of(
    tasks: Sequence[Task], outputs: list[str], plan: Plan, cache: Cache
) -> dict[str, Any]:
    jobs = [plan.jobs[key_of(task.folder)] for task in tasks]
    used = {path for job in jobs for own in _with_inputs(job, plan) for path in own.files.values()}
    given = sorted(path for path, place in plan.places.items() if place in used)
    names = {path: _name_in_archive(path, count) for count, path in enumerate(given, 1)}
    by_place = {plan.places[path]: name for path, name in names.items()}
    cells = [
        {
            "cell": task.cell,
            "runs": task.runs,
            "folder": task.folder,
            "bound": task.bound,
            "name": task.name,
            "settings": job.recipe.settings,
            "problem": {name: job.recipe.cached[name] for name in ("graph", "instance")},
            "code": {word: by_place[path] for word, path in job.files.items()},
        }
        for task, job in zip(tasks, jobs, strict=True)
    ]
    stored = [path for job in jobs for path in map(job.recipe.cached.get, ("graph", "instance"))]
    stored += [task.bound for task in tasks]
    stored += [record_path(task.folder, seed + 1) for task in tasks for seed in range(task.runs)]
    return {
        "cells": cells,
        "results": {path: cache.on_disk(path) for path in [*outputs, *filter(None, stored)]},
        "inputs": {
            path: (name, plan.places[path], plan.content_of(plan.places[path]))
            for path, name in names.items()
        },
    }


def _with_inputs(job: Job, plan: Plan) -> Iterator[Job]:
    yield job
    for path in job.recipe.cached.values():
        yield from _with_inputs(plan.jobs[key_of(path)], plan)


def _name_in_archive(given: str, count: int) -> str:
    """As the config has it, unless that would lead out of the archive or onto its own files."""
    path = PurePosixPath(given)
    is_taken = path.parts[0] in (RESULTS, CONFIG, MANIFEST, README, "elsewhere")
    if path.is_absolute() or ".." in path.parts or given.startswith("~") or is_taken:
        return f"elsewhere/{count}/{path.name}"
    return given
