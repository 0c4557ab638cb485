"""A study's own files, and what they need from the cache."""

import json
import os
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.pipeline.code import stage_digest
from chance_pareto.pipeline.config import cells_of
from chance_pareto.pipeline.layout import Task, record_path, stamp_path, trace_path
from chance_pareto.pipeline.plan import Plan, key
from chance_pareto.report.catalog import figures_for, tables_for

SUFFIXES = {"tables": ("csv", "md", "tex", "html"), "figures": ("png", "pdf")}


class Study:
    def __init__(self, name: str, plan: Plan, seeds_per_job: int) -> None:
        self.name, self.folder = name, f"results/{name}"
        self._plan, self._seeds_per_job = plan, seeds_per_job
        self._entry = plan.config["studies"][name]
        self.tasks = [
            plan.task(cell, grid["iterations"], grid["runs"])
            for cell, grid in cells_of(self._entry, plan.config).items()
        ]
        self._graphs = {task.cell.graph: plan.graph(task.cell.graph) for task in self.tasks}
        self._choice = dict(self._entry["figures"])
        self._traced_seed = self._choice.pop("seed")
        cells = [task.cell for task in self.tasks]
        try:
            self.outputs = {
                "tables": tables_for(cells),
                "figures": figures_for(cells, **self._choice),
            }
        except InputError as error:
            raise InputError(f"config, studies.{name}: {error}") from None

    @cached_property
    def description(self) -> str:
        """What the collecting and reporting jobs read: too long for a command line."""
        config, weights = self._plan.config, {task.cell.weights for task in self.tasks}
        resolved = {
            "graphs": {name: config["graphs"][name] for name in self._graphs},
            "weights": {
                name: table for name, table in config["weights"].items() if name in weights
            },
            "study": self._entry,
        }
        tasks = [task._asdict() for task in self.tasks]
        return json.dumps({"tasks": tasks, "graphs": self._graphs, "config": resolved})

    def key(self, stage: str) -> str:
        return key(self.description, stage_digest(stage))

    def stamp(self, stage: str) -> str:
        return stamp_path(self.folder, stage, self.key(stage))

    def files(self, stage: str) -> list[str]:
        return [
            f"{self.folder}/{stage}/{output.name}.{suffix}"
            for output in self.outputs[stage]
            for suffix in SUFFIXES[stage]
        ]

    def arguments(self, stage: str) -> dict[str, Any]:
        arguments: dict[str, Any] = {"folder": self.folder}
        if stage in SUFFIXES:
            arguments["files"] = self.files(stage)
        if stage == "figures":
            arguments |= {"choice": self._choice, "seed": self._traced_seed}
        return arguments

    @cached_property
    def collected(self) -> list[str]:
        """The files to ask Snakemake for before collecting."""
        bounds = [task.bound for task in self.tasks]
        runs = [path for task in self.tasks for path in self._runs(task)]
        return list(dict.fromkeys([*self._graphs.values(), *bounds, *runs]))

    @cached_property
    def traces(self) -> list[str]:
        folders = {task.cell: task.folder for task in self.tasks}
        traced = {folders[cell] for figure in self.outputs["figures"] for cell in figure.traces}
        return [trace_path(folder, self._traced_seed) for folder in sorted(traced)]

    def _runs(self, task: Task) -> Iterator[str]:
        paths = {seed: record_path(task.folder, seed) for seed in range(1, task.runs + 1)}
        if self._seeds_per_job == 1:
            yield from paths.values()
            return
        # Snakemake removes a job's outputs before it starts, so a batch's records are not its
        # outputs. It has a marker instead, and takes the missing seeds alone.
        missing = [seed for seed, path in paths.items() if not os.path.exists(path)]
        while missing:
            count = 1
            while count < min(self._seeds_per_job, len(missing)):
                if missing[count] != missing[0] + count:
                    break
                count += 1
            yield _unused_marker(task.folder, missing[0], missing[count - 1])
            del missing[:count]


def _unused_marker(folder: str, first: int, last: int) -> str:
    """A marker left by a study that failed later must not stand for records deleted since."""
    attempt = 1
    while os.path.exists(marker := f"{folder}/seeds-{first}-{last}.done{attempt}"):
        attempt += 1
    return marker
