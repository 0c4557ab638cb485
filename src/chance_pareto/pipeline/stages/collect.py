"""Gather a study's records into runs.csv, progress.csv and provenance.json."""

import csv
import io
import json
import platform
import statistics
import sys
from collections.abc import Iterable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from chance_pareto import __version__
from chance_pareto.model import SetFunction
from chance_pareto.pipeline.layout import Task, read_plan, record_path
from chance_pareto.report.cells import Cell
from chance_pareto.store.atomic import write_text
from chance_pareto.store.records import read_record

RESULTS = ("seed", "value", "size", "weight", "population", "seconds", "risk", "risk_kind")
FACTS = ("n", "iterations", "fingerprint")
LIBRARIES = ("numpy", "scipy", "networkx", "pandas", "matplotlib", "snakemake", "Cython")


def run(folder: str) -> None:
    plan = read_plan(folder)
    runs, progress, kernels = [], [], set()
    for task in map(Task.from_json, plan["tasks"]):
        bound = read_record(task.bound)["upper_bound"]
        paths = [record_path(task.folder, seed) for seed in range(1, task.runs + 1)]
        records = [read_record(path) for path in paths]
        key = {**task.cell._asdict(), "samples": records[0]["samples"]}
        runs += [
            {
                **key,
                **{name: record[name] for name in RESULTS},
                "upper_bound": bound,
                "budget_value": record["budget"],
                **{name: record[name] for name in FACTS},
                "record": path,
            }
            | {"seconds": round(record["seconds"], 5)}
            for record, path in zip(records, paths, strict=True)
        ]
        progress += [{**key, **point} for point in _progress(records)]
        kernels |= {record["kernel"] for record in records}
    _write_csv(Path(folder, "runs.csv"), runs[0], runs)
    columns = (*Cell._fields, "iteration", "mean", "low", "high")
    _write_csv(Path(folder, "progress.csv"), columns, progress)
    provenance = _provenance(plan, sorted(kernels))
    write_text(Path(folder, "provenance.json"), json.dumps(provenance, indent=2) + "\n")
    if broken := sum(run["risk"] > run["alpha"] for run in runs):
        print(
            f"{folder}: in {broken:,} of {len(runs):,} runs the true risk exceeds alpha. "
            "tables/methods.md says in which.",
            file=sys.stderr,
        )


def _progress(records: list[dict[str, Any]]) -> Iterable[dict[str, float]]:
    for points in zip(*(record["progress"] for record in records), strict=True):
        values = [value for _, value in points]
        mean = statistics.fmean(values)
        yield {"iteration": points[0][0], "mean": mean, "low": min(values), "high": max(values)}


def _write_csv(path: Path, columns: Iterable[str], rows: list[dict[str, Any]]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_text(path, text.getvalue())


def _provenance(plan: dict[str, Any], kernels: list[str]) -> dict[str, Any]:
    versions = {"chance-pareto": __version__, "python": platform.python_version()}
    for name in LIBRARIES:
        with suppress(metadata.PackageNotFoundError):  # a wheel needs no Cython
            versions[name] = metadata.version(name)
    functions = {name: SetFunction.load(path) for name, path in plan["graphs"].items()}
    return {
        "version": 1,
        "versions": versions,
        "kernel": kernels[0],
        "seeds": list(range(1, max(task["runs"] for task in plan["tasks"]) + 1)),
        "graphs": {
            name: {"n": len(function.labels), "fingerprint": function.fingerprint}
            for name, function in functions.items()
        },
        "config": plan["config"],
    }
