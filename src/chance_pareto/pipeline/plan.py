"""From the config to the cache's files, and the job that makes each."""

import json
import os
from collections.abc import Callable, Sequence
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from chance_pareto.audit.figures import CERTIFIED_OPINION
from chance_pareto.errors import InputError
from chance_pareto.model import PAPER_WEIGHTS, SetFunction, Weights
from chance_pareto.model.budget import canonical_budget
from chance_pareto.model.laws import NO_WEIGHTS
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY
from chance_pareto.model.reading import Reading, reading_of
from chance_pareto.pipeline import keys, layout
from chance_pareto.pipeline.command import try_job
from chance_pareto.pipeline.graph_dir import find_local
from chance_pareto.pipeline.grids import Config, GraphEntry, Method
from chance_pareto.pipeline.launch import ROOT
from chance_pareto.pipeline.options import CONSTRAINTS, LIMITS, as_word, from_word
from chance_pareto.pipeline.sources import SCRATCH, Code, Sources
from chance_pareto.pipeline.stages.search import (
    BOUNDED_ANSWER,
    BUILDS,
    DRAW_SAMPLES,
    ESTIMATES,
    SETTLE,
    SOLVER_VERSION,
)
from chance_pareto.pipeline.summaries import Task
from chance_pareto.pipeline.user_files import file_hash
from chance_pareto.pipeline.versions import solver_version
from chance_pareto.report.cells import Cell
from chance_pareto.search.algorithms import PLUGIN, declared, file_and_name
from chance_pareto.search.assembly import REFITTED, SAMPLERS
from chance_pareto.search.plugins.building import built
from chance_pareto.search.plugins.files import PluginFiles, read_plugin

READINGS = f"{SCRATCH}/readings"
MODELS = (*PAPER_WEIGHTS, NO_WEIGHTS)  # the weights that come from no file


class Job(NamedTuple):
    path: str  # of its output, or of its cell's folder
    code: Code
    cached: dict[str, str | None]  # its inputs from the cache
    files: dict[str, str | None]  # the user's own
    params: dict[str, str | float | None]


class PlannedGraph(NamedTuple):
    path: str
    # Gives a file with the same content at once, where that takes no download.
    reading: Callable[[], str | None]


class Plan:
    """Asking for a task registers its jobs in `jobs`, by their keys.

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
        self._sources = Sources()
        self._graph_dir = self._locate(config.get("graph_dir"))
        if self._graph_dir and not os.path.isdir(self._graph_dir):
            raise InputError(f"graph_dir: there is no folder {self._graph_dir}")
        self.code = cache(self._code)
        self._hash = cache(lambda path: path and file_hash(path))
        self._graph, self._problem = cache(self._plan_graph), cache(self._plan_problem)
        self._plugin = cache(self._read_plugin)

    def _code(self, stage: str, *references: str) -> Code:
        modules = (reference.partition(":")[0] for reference in references)
        return Code(self._sources, [f"pipeline.stages.{stage}", *modules])

    def task(self, cell: Cell, iterations: int, runs: int, method: Method | None = None) -> Task:
        graph, instance = self._problem(cell.graph, cell.weights)
        objective = OBJECTIVE_REGISTRY[self.config["graphs"][cell.graph]["objective"]]
        name, limits = (
            method["algorithm"] if method else cell.algorithm,
            as_word(method or {}, LIMITS),
        )
        compiled, algorithm = objective.compiled, declared(name)
        budget, alpha = canonical_budget(cell.budget), cell.alpha
        estimates = [ESTIMATES] * objective.is_drawn
        if objective.is_drawn:
            graph = self._cascades(graph, self.config["graphs"][cell.graph])
        problem: dict[str, str | None] = {"graph": graph, "instance": instance}

        observed = "scenarios" in self.config["weights"].get(cell.weights, {})
        checks = self._code_for_own_numbers(cell, observed)
        code = self.code("bound", compiled, *checks, *filter(None, [objective.dual]))
        bound = layout.BOUND.format(key=keys.bound_key(code, graph, instance, budget, alpha))
        self._add(Job(bound, code, problem, {}, {"budget": budget, "alpha": alpha}))

        samples = self._samples(instance, cell.samples) if cell.samples and not observed else None
        on_demand = [algorithm.code, compiled, SETTLE, *estimates, *checks]
        on_demand += filter(None, [objective.audit])
        is_bounded = algorithm.proves or "gap" in from_word(limits)
        if is_bounded:
            on_demand += [BOUNDED_ANSWER, SOLVER_VERSION]
            on_demand += filter(None, [objective.dual, objective.specialist])
        if samples or observed:
            on_demand += SAMPLERS.values()
        if samples and cell.weights not in MODELS:
            on_demand.append(DRAW_SAMPLES)
        file, plugin, words = None, None, None
        if algorithm is PLUGIN:
            path, name = file_and_name(name)
            plugin = self._plugin(file := self._locate(path, ROOT))
            name, words = f"{plugin.main}:{name}", f"graph {cell.graph}, weights {cell.weights}"
            on_demand += plugin.package_modules()
        code = self.code("search", *on_demand)
        choices: dict[str, str | float | None] = {
            "budget": budget,
            "alpha": alpha,
            "algorithm": name,
            "evaluator": cell.evaluator,
            "count": cell.samples,
            "iterations": iterations,
            "limits": limits,
        }
        solver = solver_version() if is_bounded else None
        decisive = *choices.values(), solver, plugin and plugin.digest
        key = keys.cell_key(code, [graph, instance, samples], decisive)
        folder = layout.CELL.format(
            code=code.digest[:12], key=layout.cell_name(name, cell.evaluator, key)
        )
        inputs = {**problem, "samples": samples}
        self._add(Job(folder, code, inputs, {"plugin": file}, choices | {"problem": words}))
        return Task(cell, runs, folder, bound)

    def _code_for_own_numbers(self, cell: Cell, observed: bool) -> list[str]:
        """What a job may load where the costs, or the objective's numbers, are the user's."""
        graph = self.config["graphs"][cell.graph]
        objective, names = OBJECTIVE_REGISTRY[graph["objective"]], []
        if observed:
            names += [REFITTED, "risk.certification", CERTIFIED_OPINION, *SAMPLERS.values()]
        elif cell.weights not in MODELS:
            names += [REFITTED, "risk.unequal_tail"]
        if objective.regrets and ("values" in graph or objective.reads == "similarities"):
            names += [REFITTED, *(declared(name).code for name in ("greedy", "hybrid"))]
            names += filter(None, [objective.regrets, objective.specialist, objective.audit])
        return names

    def _read_plugin(self, path: str) -> PluginFiles:
        """It is compiled here, so that a fault shows at once and no node needs a compiler."""
        files = read_plugin(path)
        if files.is_cython and self._may_read:
            self.builds.add(str(built(files, BUILDS)))
        return files

    def download(self, name: str) -> str:
        entry = self.config["graphs"][name]
        url, fingerprint = entry["url"], entry.get("fingerprint")
        reading = as_word(entry, Reading._fields)
        key = keys.download_key(url, fingerprint, entry["largest_component"], reading)
        params = {"name": name, "url": url, **_checks(entry)}
        return self._add(Job(layout.DOWNLOAD.format(key=key), self.code("fetch"), {}, {}, params))

    def _cascades(self, graph: str, entry: GraphEntry) -> str:
        code, count = self.code("cascades"), entry.get("cascades")
        probability = float(entry["probability"]) if "probability" in entry else None
        path = layout.CASCADES.format(key=keys.cascades_key(code, graph, probability, count))
        params = {"probability": probability, "count": count}
        return self._add(Job(path, code, {"graph": graph}, {}, {**params}))

    def _samples(self, instance: str, count: int) -> str:
        code = self.code("samples")
        path = layout.SAMPLES.format(key=keys.samples_key(code, instance, count))
        return self._add(Job(path, code, {"instance": instance}, {}, {"count": count}))

    def _plan_problem(self, graph_name: str, weights: str) -> tuple[str, str]:
        """The paths of the graph and of its instance."""
        graph = self._graph(graph_name, labels_count=weights not in MODELS)
        if weights in MODELS:
            code = self.code("weight_model")
            path = layout.INSTANCE.format(key=keys.model_key(code, graph.path, weights))
            job = Job(path, code, {"graph": graph.path}, {}, {"model": weights})
            return graph.path, self._add(job)

        entry, code = self.config["weights"].get(weights, {"path": weights}), self.code("costs")
        costs, scenarios = self._locate(entry.get("path")), self._locate(entry.get("scenarios"))
        files = {"costs": costs, "scenarios": scenarios}
        encoding = reading_of(self.config["graphs"][graph_name]).encoding

        def job_on(graph_path: str) -> Job:
            hashes = self._hash(costs), self._hash(scenarios)
            path = layout.INSTANCE.format(key=keys.costs_key(code, graph_path, *hashes, encoding))
            return Job(path, code, {"graph": graph_path}, files, {"encoding": encoding})

        job = job_on(graph.path)
        readable = None if self._exists(job.path) else graph.reading()
        if readable and (reading := self._read(job_on(readable))):
            job = job._replace(path=_by_content(layout.INSTANCE, Weights, reading))
        return graph.path, self._add(job)

    def _plan_graph(self, name: str, *, labels_count: bool) -> PlannedGraph:
        """A fingerprint says nothing of labels, by which costs and values are matched."""
        entry = self.config["graphs"][name]
        objective, largest = entry["objective"], entry["largest_component"]
        source, values = self._locate(entry.get("path")), self._locate(entry.get("values"))
        if not source and "url" in entry and self._graph_dir:
            source = str(find_local(self._graph_dir, name) or "") or None
        download = self.download(name) if not source and "url" in entry else None
        generate = None if source or download else json.dumps(entry["generate"], sort_keys=True)

        on_demand = [OBJECTIVE_REGISTRY[objective].build, *["pipeline.generate"] * bool(generate)]
        code = self.code("prepare", *on_demand)
        how, constraints = as_word(entry, Reading._fields), as_word(entry, CONSTRAINTS)
        params = {
            "generate": generate,
            "objective": objective,
            "constraints": constraints,
            **_checks(entry),
        }
        job = Job("", code, {"download": download}, {"source": source, "values": values}, params)

        # A fingerprint does not cover the probabilities that arcs may have.
        needs_more = labels_count or OBJECTIVE_REGISTRY[objective].is_drawn
        known = None if "path" in entry or needs_more else entry.get("fingerprint")
        if generate:
            known = origin = f"{generate} {metadata.version('networkx')} {entry.get('fingerprint')}"
        elif download:
            origin = keys.key_of(download)
        else:
            origin = f"{self._hash(source)} {Path(source or '').name} {entry.get('fingerprint')}"
        key = keys.graph_key(code, origin, self._hash(values), objective, largest, how, constraints)
        job = job._replace(path=layout.GRAPH.format(key=key))
        reading = cache(lambda: None if download else self._read(job))

        path = job.path
        if known and not (values or how or constraints):
            path = layout.GRAPH.format(
                key=keys.known_graph_key(code, f"{known} {objective}", largest)
            )
        elif not self._exists(path) and (readable := reading()):
            path = _by_content(layout.GRAPH, SetFunction, readable)
        return PlannedGraph(self._add(job._replace(path=path)), reading)

    def _read(self, job: Job) -> str | None:
        """Have the job's output among the readings, if the job can make it."""
        path = f"{READINGS}/{os.path.basename(job.path)}"
        self.readings.add(path)
        if self._may_read and not os.path.exists(path):
            try_job(job.code.names, {"output": path, **job.cached, **job.files, **job.params})
        if os.path.exists(path):
            return path
        self.unreadable += filter(None, job.files.values())
        return None

    def _add(self, job: Job) -> str:
        self.jobs.setdefault(keys.key_of(job.path), job)
        return job.path

    def _locate(self, path: str | None, *last_resort: str) -> str | None:
        if not path:
            return None
        folders = *self._folders, *last_resort
        candidates = [Path(folder, os.path.expanduser(path)).absolute() for folder in folders]
        return str(next((found for found in candidates if found.exists()), candidates[0]))


def _checks(entry: GraphEntry) -> dict[str, str | float | None]:
    return {
        "fingerprint": entry.get("fingerprint"),
        "largest_component": entry["largest_component"],
        "reading": as_word(entry, Reading._fields),
    }


def _by_content(pattern: str, kind: type[SetFunction | Weights], reading: str) -> str:
    return pattern.format(key=keys.content_key(kind.load(reading)))
