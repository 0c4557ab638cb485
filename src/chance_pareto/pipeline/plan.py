"""From the config to the cache's files, and the job that makes each.

A file's path holds a hash of all that determines its content: inputs, settings and code. So a
file that exists is up to date, whatever its time stamp and whichever study asked for it.
"""

import json
import os
from collections.abc import Sequence
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import xxhash

from chance_pareto.errors import InputError
from chance_pareto.kernel.freshness import source_listing
from chance_pareto.model import PAPER_WEIGHTS
from chance_pareto.model.budget import canonical_budget
from chance_pareto.pipeline.code import stage_digest
from chance_pareto.pipeline.config import Config
from chance_pareto.pipeline.graph_dir import find_local
from chance_pareto.pipeline.layout import CACHE, Task
from chance_pareto.report.cells import Cell
from chance_pareto.store.hashes import digest

# A fingerprint or a formula vouches for the result, whichever reader ran or none.
READERS = ("readers",)


class Job(NamedTuple):
    inputs: list[str]
    arguments: dict[str, Any]

    def inputs_for(self, output: str) -> list[str]:
        """The inputs to show Snakemake: not those that would make it redo a finished output.

        `ancient()` is not the way. When the job of an ancient input runs again, as after a crash,
        Snakemake 9.27 overlooks all that follows it and reports success.
        """
        if not os.path.exists(output):
            return self.inputs
        made = os.path.getmtime(output)
        return [
            path for path in self.inputs if os.path.exists(path) and os.path.getmtime(path) <= made
        ]


def key(*parts: object) -> str:
    return digest(json.dumps(parts, sort_keys=True))[:16]


@cache
def _content(path: str | None) -> str | None:
    """A missing file gets a key too. Snakemake names it, if a target needs it."""
    if path is None or not os.path.isfile(path):
        return path
    hasher = xxhash.xxh3_128()
    try:
        with open(path, "rb") as file:
            while chunk := file.read(1 << 20):
                hasher.update(chunk)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    return hasher.hexdigest()


class Plan:
    """Asking for a path registers its job in `jobs`, along with the jobs that it needs."""

    def __init__(self, config: Config, folders: Sequence[str]) -> None:
        """Relative paths are looked for in each of `folders`, in turn."""
        self.config, self.folders = config, folders
        self.jobs: dict[str, Job] = {}
        self.kernel = digest(source_listing())
        self._graphs: dict[str, str] = {}
        self._instances: dict[tuple[str, str], str] = {}
        self.graph_dir = self._locate(config.get("graph_dir"))
        if self.graph_dir and not os.path.isdir(self.graph_dir):
            raise InputError(f"graph_dir: there is no folder {self.graph_dir}")

    def task(self, cell: Cell, iterations: int, runs: int) -> Task:
        graph, instance = self.graph(cell.graph), self.instance(cell.graph, cell.weights)
        observed = self.jobs[instance].arguments["scenarios"]
        samples = self.samples(instance, cell.samples) if cell.samples and not observed else None
        settings = {
            "budget": canonical_budget(cell.budget),
            "alpha": cell.alpha,
            "algorithm": cell.algorithm,
            "evaluator": cell.evaluator,
            "samples": cell.samples,
            "iterations": iterations,
        }
        name = f"{cell.algorithm}_{cell.evaluator}_{key(instance, samples, settings)}"
        folder = f"{CACHE}/runs/{stage_digest('search')[:12]}/{name}"
        files = {"graph": graph, "instance": instance, "samples": samples}
        self.jobs[folder] = Job(
            [path for path in files.values() if path],
            {"kernel": self.kernel, **files, "cell": settings},
        )
        problem = {"graph": graph, "instance": instance, "alpha": cell.alpha}
        problem["budget"] = settings["budget"]
        bound = f"{CACHE}/bounds/{key(problem, stage_digest('bound'))}.json"
        return Task(cell, runs, folder, self._add(bound, [graph, instance], problem))

    def samples(self, instance: str, count: int) -> str:
        path = f"{CACHE}/samples/{key(instance, stage_digest('samples'))}-T{count}.bin"
        return self._add(path, [instance], {"instance": instance, "count": count})

    def instance(self, graph_name: str, name: str) -> str:
        if (graph_name, name) not in self._instances:
            graph, entry = self.graph(graph_name), self.config["weights"].get(name, {"path": name})
            table = None if name in PAPER_WEIGHTS else self._locate(entry.get("path"))
            scenarios = self._locate(entry.get("scenarios"))
            if name in PAPER_WEIGHTS:
                identity = [name, stage_digest("instance", ignoring=READERS)]
            else:
                identity = [
                    str(_content(table)),
                    str(_content(scenarios)),
                    stage_digest("instance"),
                ]
            self._instances[graph_name, name] = self._add(
                f"{CACHE}/instances/{key(graph, identity)}.bin",
                [graph, table, scenarios],
                {
                    "graph": graph,
                    "weights": name if name in PAPER_WEIGHTS else table,
                    "scenarios": scenarios,
                },
            )
        return self._instances[graph_name, name]

    def graph(self, name: str) -> str:
        if name not in self._graphs:
            self._graphs[name] = self._graph(name, self.config["graphs"][name])
        return self._graphs[name]

    def _graph(self, name: str, entry: Config) -> str:
        fingerprint, values = entry.get("fingerprint"), self._locate(entry.get("values"))
        checks = {"fingerprint": fingerprint, "largest_component": entry["largest_component"]}
        found = self.graph_dir and "url" in entry and find_local(self.graph_dir, name)
        file = self._locate(entry.get("path")) or (str(found) if found else None)
        downloaded = not file and "url" in entry
        if downloaded:
            download = f"{CACHE}/downloads/{key(entry['url'], checks)}.graph"
            file = self._add(download, [], {"name": name, "url": entry["url"], **checks})
        identity: object
        if not file:
            identity = [entry["generate"], metadata.version("networkx")]
        elif fingerprint and "url" in entry and "path" not in entry:
            identity = fingerprint  # so every copy of a published graph shares its runs
        else:
            identity = entry["url"] if downloaded else _content(file)
        code = stage_digest("prepare", ignoring=READERS if fingerprint and not values else ())
        arguments = {"objective": entry["objective"], **checks}
        path = f"{CACHE}/graphs/{key(identity, _content(values), arguments, code)}.bin"
        arguments |= {"source": file or entry["generate"], "downloaded": downloaded}
        return self._add(path, [file, values], {**arguments, "values": values})

    def _add(self, path: str, inputs: Sequence[str | None], arguments: dict[str, Any]) -> str:
        self.jobs[path] = Job([file for file in inputs if file], {"output": path, **arguments})
        return path

    def _locate(self, path: str | None) -> str | None:
        if not path:
            return None
        candidates = [Path(folder, os.path.expanduser(path)).absolute() for folder in self.folders]
        return str(next((found for found in candidates if found.exists()), candidates[0]))
