"""From the config to the cache's graphs and instances, and the job that makes each."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.model import PAPER_WEIGHTS, SetFunction, Weights
from chance_pareto.model.formulas import formulas_of
from chance_pareto.model.laws import NO_WEIGHTS
from chance_pareto.model.reading import Reading
from chance_pareto.model.request import (
    CascadeOptions,
    CostOptions,
    LimitOptions,
    ObjectiveOptions,
    is_one_quota,
    simulator_file,
)
from chance_pareto.options import among, changed, checked
from chance_pareto.pipeline import keys, layout
from chance_pareto.pipeline.command import try_job
from chance_pareto.pipeline.graph_dir import find_local
from chance_pareto.pipeline.grids import IOH, Config, GraphEntry, objective_kind
from chance_pareto.pipeline.keys import CONTEST, Recipe
from chance_pareto.pipeline.launch import ROOT
from chance_pareto.pipeline.on_demand import (
    of_plugin,
)
from chance_pareto.pipeline.planned_job import Job, job_for
from chance_pareto.pipeline.sources import BUILDS, SCRATCH, Code, Sources
from chance_pareto.pipeline.stages.posing import WITH_ITS_FUNCTION
from chance_pareto.pipeline.user_files import file_hash
from chance_pareto.released_paths import present_homes
from chance_pareto.search.algorithms import file_and_name, is_plugin
from chance_pareto.search.plugins.building import library_path
from chance_pareto.search.plugins.files import PluginFiles, read_plugin

READINGS = f"{SCRATCH}/readings"
MODELS = (*PAPER_WEIGHTS, NO_WEIGHTS)  # the weights that come from no file


class PlannedGraph(NamedTuple):
    path: str
    # Gives a file with the same content at once, where that takes no download.
    reading: Callable[[], str | None]


class ProblemPlan:
    """Asking for a problem registers its jobs in `jobs`, by their keys.

    What comes from a user's file is keyed by what was read from it, and not by the readers' code.
    So the plan has each such file read, once for each state of the file and the code. Where that
    fails, or needs a download, the key is made from the bytes and the code. It is as safe, and
    the job then gives the cause of a failure in the usual way.
    """

    def __init__(
        self,
        config: Config,
        folders: Sequence[str],
        exists: Callable[[str], bool],
        *,
        may_read: bool = True,
    ) -> None:
        """Relative paths are looked for in each of `folders`. `exists` is for the cache's paths."""
        self.config, self._folders, self._exists = config, folders, exists
        self._may_read = may_read
        self.jobs: dict[str, Job] = {}
        self.readings: set[str] = set()
        self.builds: set[str] = set()
        self.unreadable: list[str] = []  # the user's files in readings that failed
        self.places: dict[str, str] = {}  # where each path of the config was found
        self._sources = Sources()
        self._unlimited: set[str] = set()  # the paths of what was read, and has no linear limit
        self._may_have_limits: set[tuple[str, str]] = set()  # by the names of graph and weights
        self._graph_dir = self._located({"folder": config.get("graph_dir")}).get("folder")
        if self._graph_dir and not os.path.isdir(self._graph_dir):
            raise InputError(f"graph_dir: there is no folder {self._graph_dir}")
        self.code = cache(self._code)
        self._hash = cache(file_hash)
        self._graph, self._problem = cache(self._plan_graph), cache(self._plan_problem)
        self._plugins: dict[str, PluginFiles] = {}

    def _code(self, stage: str, *references: str) -> Code:
        modules = (
            home
            for name in filter(None, references)
            for home in present_homes(name.partition(":")[0])
        )
        return Code(self._sources, [f"pipeline.stages.{stage}", *dict.fromkeys(modules)])

    def plugin(self, path: str, noun: str = "algorithm") -> PluginFiles:
        """As it was when the plan first read it."""
        if path not in self._plugins:
            self._plugins[path] = files = read_plugin(path, noun)
            if files.is_cython:
                self.builds.add(str(library_path(files, BUILDS)))
        return self._plugins[path]

    def content_of(self, path: str) -> str:
        """The hash of a user's file that a job has been planned on."""
        return self._plugins[path].digest if path in self._plugins else self._hash(path)

    def _objective_file(self, entry: GraphEntry) -> str:
        return self._located({"source": file_and_name(entry["objective"])[0]}, ROOT)["source"]

    def _modules_of_objective(self, entry: GraphEntry) -> Iterator[str]:
        if is_plugin(entry["objective"]):
            yield WITH_ITS_FUNCTION
            yield from of_plugin(self.plugin(self._objective_file(entry), "objective"))

    def _own_objective(self, entry: GraphEntry) -> PlannedGraph:
        path = self._objective_file(entry)
        settings = {"function": file_and_name(entry["objective"])[1], "items": entry["items"]}
        code = self.code("objective", *self._modules_of_objective(entry))
        recipe = Recipe(code, {}, settings | among(LimitOptions, entry))
        recipe = recipe.with_hash("source", path, self.content_of(path))
        job = job_for(layout.GRAPH, recipe)._replace(files={"source": path})
        self._unlimited.add(job.path)  # but for the entry's own `limits`
        return PlannedGraph(self._add(job), cache(lambda: self._read(job)))

    def download(self, name: str) -> str:
        entry: Mapping[str, Any] = self.config["graphs"][name]
        settings = {key: entry.get(key) for key in ("url", "fingerprint", "largest_component")}
        recipe = Recipe(self.code("fetch"), {}, settings | {"reading": among(Reading, entry)})
        return self._add(Job(layout.DOWNLOAD.format(key=recipe.key_of_download), recipe, name=name))

    def _plan_problem(self, graph_name: str, weights: str) -> dict[str, str]:
        """The paths of the graph, with its cascades if it has any, and of its instance."""
        entry = self.config["graphs"][graph_name]
        costs = self._costs_entry(weights)
        graph = self._graph(graph_name, labels_count=bool(_files_of(costs)))
        if weights in MODELS:
            recipe = Recipe(self.code("weight_model"), {"graph": graph.path}, {"model": weights})
            instance = self._add(job_for(layout.INSTANCE, recipe))
        elif simulator := simulator_file(costs.get("scenarios")):
            instance = self._simulator(graph, *simulator)
        elif IOH in costs:
            problem = {IOH: entry["ioh"], "libraries": [IOH, "numpy", "scipy"]}
            recipe = Recipe(self.code("costs", CONTEST), {"graph": graph.path}, problem)
            instance = self._add(job_for(layout.INSTANCE, recipe))
        else:
            instance = self._costs(graph, costs, checked(Reading, entry).encoding)
        objective = objective_kind(entry)
        tables = {graph.path: objective.reads != "graph", instance: "path" in costs}
        if "limits" in entry or {path for path in tables if tables[path]} - self._unlimited:
            self._may_have_limits.add((graph_name, weights))
        if not objective.is_drawn:
            return {"graph": graph.path, "instance": instance}
        settings = changed(checked(CascadeOptions, entry))
        recipe = Recipe(self.code("cascades"), {"graph": graph.path}, settings)
        return {"graph": self._add(job_for(layout.CASCADES, recipe)), "instance": instance}

    def _costs_entry(self, weights: str) -> Mapping[str, Any]:
        unnamed: dict[str, Any] = {IOH: True} if weights == IOH else {"path": weights}
        return {} if weights in MODELS else self.config["weights"].get(weights, unnamed)

    def _simulator(self, graph: PlannedGraph, path: str, function: str) -> str:
        files = self._located({"scenarios": path}, ROOT)
        plugin = self.plugin(files["scenarios"], "simulator")
        settings = {"function": function, "libraries": ["numpy", "scipy"]}
        code = self.code("simulator", *plugin.package_modules())
        recipe = Recipe(code, {"graph": graph.path}, settings, {"scenarios": plugin.digest})
        return self._add(job_for(layout.INSTANCE, recipe)._replace(files=files))

    def _costs(self, graph: PlannedGraph, entry: Mapping[str, Any], encoding: str | None) -> str:
        files = self._located(_files_of(entry))
        settings = _without(changed(checked(CostOptions, entry)), files) | {"encoding": encoding}
        if formulas := formulas_of(entry):  # what is read from a file is keyed by its content
            settings |= {"formulas": formulas, "libraries": ["numpy", "scipy"]}

        def job_on(graph_path: str) -> Job:
            recipe = Recipe(self.code("costs"), {"graph": graph_path}, settings)
            return self._job_on_files(layout.INSTANCE, recipe, files)

        job = job_on(graph.path)
        readable = None if self._exists(job.path) or not files else graph.reading()
        if readable and (reading := self._read(job_on(readable))):
            job = job._replace(path=self._by_content(layout.INSTANCE, Weights, reading))
        return self._add(job)

    def _plan_graph(self, name: str, *, labels_count: bool) -> PlannedGraph:
        """A fingerprint says nothing of labels, by which costs and values are matched."""
        entry = self.config["graphs"][name]
        if is_plugin(entry["objective"]):
            return self._own_objective(entry)
        objective = objective_kind(entry)
        files = self._located({"source": entry.get("path"), **_tables_of(entry)})
        cached: dict[str, str] = {}
        if "source" not in files and "url" in entry:
            if local := self._graph_dir and find_local(self._graph_dir, name):
                files["source"] = str(local)
            else:
                cached["download"] = self.download(name)
        options: dict[str, Any] = {}
        if "fingerprint" in entry:
            options["fingerprint"] = entry["fingerprint"]
        for group in (ObjectiveOptions, Reading, LimitOptions):
            options |= _without(among(group, entry), files)
        on_demand = [objective.build]
        is_generated = not (cached or "source" in files)
        if IOH in entry:
            options |= {IOH: entry["ioh"], "libraries": [IOH]}
            on_demand.append(CONTEST)
        elif is_generated:
            options |= {"generate": entry["generate"], "libraries": ["networkx"]}
            on_demand.append("pipeline.generate")
        code = self.code("prepare", *on_demand)
        job = self._job_on_files(layout.GRAPH, Recipe(code, cached, options), files)
        reading = cache(lambda: None if cached else self._read(job))

        # A fingerprint does not cover the probabilities that arcs may have.
        is_vouched_for = is_generated or not ("path" in entry or labels_count or objective.is_drawn)
        path = job.path
        if is_vouched_for and (known := job.recipe.key_of_known_graph):
            path = layout.GRAPH.format(key=known)
        elif not self._exists(path) and (readable := reading()):
            path = self._by_content(layout.GRAPH, SetFunction, readable)
        return PlannedGraph(self._add(job._replace(path=path)), reading)

    def _job_on_files(self, pattern: str, recipe: Recipe, files: Mapping[str, str]) -> Job:
        for name, path in files.items():
            recipe = recipe.with_hash(name, path, self._hash(path))
        return job_for(pattern, recipe)._replace(files=files)

    def _read(self, job: Job) -> str | None:
        """Have the job's output among the readings, if the job can make it."""
        path = f"{READINGS}/{os.path.basename(job.path)}"
        self.readings.add(path)
        if self._may_read and not os.path.exists(path):
            words = {"output": path, **job.recipe.cached, **job.files, **job.words}
            try_job(job.recipe.code.names, words)
        if os.path.exists(path):
            return path
        self.unreadable += job.files.values()
        return None

    def _by_content(self, pattern: str, kind: type[SetFunction | Weights], reading: str) -> str:
        path = pattern.format(key=keys.content_key(part := kind.load(reading)))
        if not part.linear:
            self._unlimited.add(path)
        return path

    def _add(self, job: Job) -> str:
        self.jobs.setdefault(keys.key_of(job.path), job)
        return job.path

    def _located(self, paths: Mapping[str, str | None], *last_resort: str) -> dict[str, str]:
        """Those that are given."""
        folders, found = (*self._folders, *last_resort), {}
        for name, path in paths.items():
            if path:
                places = [Path(folder, os.path.expanduser(path)).absolute() for folder in folders]
                found[name] = self.places[path] = str(next(filter(Path.exists, places), places[0]))
        return found


def _files_of(costs: Mapping[str, Any]) -> dict[str, str]:
    paths = {"weights": costs.get("path"), "scenarios": costs.get("scenarios")}
    paths["correlation"] = costs.get("correlation")
    return {name: path for name, path in paths.items() if isinstance(path, str)}


def _tables_of(graph: Mapping[str, Any]) -> dict[str, str]:
    names = ["values", "demand", *([] if is_one_quota(graph.get("quota")) else ["quota"])]
    return {name: graph[name] for name in names if name in graph}


def _without(options: Mapping[str, Any], files: Iterable[str]) -> dict[str, Any]:
    """A file counts by its content, and not by its path."""
    return {name: value for name, value in options.items() if name not in files}
