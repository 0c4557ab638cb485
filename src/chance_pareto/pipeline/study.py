"""A study's own files, and what they need from the cache."""

import functools
import os
import time
from functools import cached_property
from pathlib import Path
from typing import Any, cast

from chance_pareto.errors import InputError
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.cache import Cache
from chance_pareto.pipeline.grids import Config, cells_of, has_fresh_samples
from chance_pareto.pipeline.layout import RESULTS, caption_path, made_from_path, trace_path
from chance_pareto.pipeline.packing import contents_of
from chance_pareto.pipeline.plan import Plan
from chance_pareto.pipeline.sources import SCRATCH
from chance_pareto.pipeline.summaries import SUFFIXES, StudyConfig, Task, describe, made_from
from chance_pareto.pipeline.trials import try_methods
from chance_pareto.report.catalog import figures_for, tables_for
from chance_pareto.store.atomic import write_text

STAGES = ("collect", *SUFFIXES, "pack")
PLANS = f"{SCRATCH}/plans"
LONG_AGO = 10**9


class Study:
    """Its files follow from the config. Nothing else is looked at until a target needs it."""

    def __init__(self, name: str, config: Config, plan: Plan, cache: Cache) -> None:
        self.name, self.folder = name, f"{RESULTS}/{name}"
        self._plan, self._cache = plan, cache
        entry = config["studies"][name]
        self.cells = cells_of(entry, config)
        weights = {cell.weights for cell in self.cells}
        self._config = StudyConfig(
            graphs={cell.graph: config["graphs"][cell.graph] for cell in self.cells},
            weights={name: table for name, table in config["weights"].items() if name in weights},
            study=entry,
        )
        choice, cells = entry["figures"], list(self.cells)
        try:
            figures = figures_for(
                cells,
                graph=choice.get("graph"),
                budget=choice.get("budget"),
                samples=choice.get("samples"),
                has_targets=True,
            )
        except InputError as error:
            raise InputError(f"config, studies.{name}: {error}") from None
        self.outputs = {"tables": tables_for(cells), "figures": figures}
        self.try_methods = functools.cache(lambda: try_methods(self.tasks, plan, cache))
        self._descriptions: dict[str, tuple[str, str]] = {}

    def collected(self) -> list[str]:
        names = "runs.csv", "progress.csv", "provenance.json", "targets.csv", "ioh"
        return [f"{self.folder}/{name}" for name in names]

    def files(self, stage: str) -> list[str]:
        return [
            f"{self.folder}/{stage}/{output.name}.{suffix}"
            for output in self.outputs[stage]
            for suffix in SUFFIXES[stage]
        ]

    def captions(self, stage: str) -> list[str]:
        return [caption_path(self.folder, stage, output.name) for output in self.outputs[stage]]

    def made_from(self, stage: str) -> str:
        return made_from_path(self.folder, stage)

    @cached_property
    def tasks(self) -> list[Task]:
        return [
            self._plan.task(
                cell,
                cast(int, grid["iterations"]),
                grid["runs"],
                grid["methods"][0],
                has_fresh_samples(grid),
            )._replace(name=grid["methods"][0].get("name", ""))
            for cell, grid in self.cells.items()
        ]

    def problems(self) -> list[str]:
        """The files of its graphs and instances."""
        cached = (self._plan.jobs[keys.key_of(path)].recipe.cached for path in self.bounds())
        return list(dict.fromkeys(path for paths in cached for path in paths.values()))

    def bounds(self) -> list[str]:
        return list(dict.fromkeys(task.bound for task in self.tasks))

    def traces(self) -> list[str]:
        folders = {task.cell: task.folder for task in self.tasks}
        traced = {folders[cell] for figure in self.outputs["figures"] for cell in figure.traces}
        seed = self._config["study"]["figures"]["seed"]
        return [trace_path(folder, seed) for folder in sorted(traced)]

    def description(self, stage: str) -> tuple[str, str]:
        """The stage's plan, and its key."""
        if stage not in self._descriptions:
            collected = None if stage == "collect" else self.description("collect")[1]
            on_disk = self._cache.on_disk
            tasks = [
                t._replace(folder=on_disk(t.folder), bound=on_disk(t.bound)) for t in self.tasks
            ]
            text = describe(
                on_disk(self.folder), tasks, self._config, collected, self._packed(stage)
            )
            self._descriptions[stage] = text, keys.study_key(self._plan.code(stage), text)
        return self._descriptions[stage]

    def _packed(self, stage: str) -> dict[str, Any] | None:
        if stage != "pack":
            return None
        outputs = [file for own in SUFFIXES for file in self.files(own)]
        outputs += [file for file in self.collected() if "." in os.path.basename(file)]
        made_by = [self.description(own)[1] for own in SUFFIXES]
        return contents_of(self.tasks, outputs, self._plan, self._cache) | {"made by": made_by}

    def is_current(self, stage: str) -> bool:
        return made_from(self._cache.on_disk(self.folder), stage) == self.description(stage)[1]

    def plan_path(self, stage: str) -> str:
        """In a folder of its own, since Snakemake lists a folder once and remembers it."""
        key = self.description(stage)[1]
        return os.path.abspath(f"{PLANS}/{key}/{key}.json")

    def write_plan(self, stage: str, *, redo: bool = False) -> str:
        """Write the stage's plan, which is its input.

        The plan is old if the stage's files were made from it, and newer than they are if not. So
        Snakemake redoes them exactly then, without hooks, metadata or any rerun trigger but time.
        """
        path, text = self.plan_path(stage), self.description(stage)[0]
        if self.is_current(stage) and not redo:
            write_text(path, f"{text}\n")
            os.utime(path, (LONG_AGO, LONG_AGO))
            return path
        # Snakemake forgives a newer input whose checksum it has seen, as after --touch.
        write_text(path, f"{text}\n{time.time_ns()}")
        if self._cache.exists(self.folder):
            # One old output is enough, should the others be dated in the future.
            mark = Path(self._cache.on_disk(self.made_from(stage)))
            if not mark.exists():
                write_text(mark, "")
            if mark.stat().st_mtime >= (planned := os.path.getmtime(path)):
                os.utime(mark, (planned - 1, planned - 1))
        return path
