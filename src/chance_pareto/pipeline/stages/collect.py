"""Gather a study's records into its CSV files, provenance.json and ioh/."""

import csv
import io
import json
import statistics
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence

from chance_pareto.errors import StorageError
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.layout import record_path
from chance_pareto.pipeline.rows import Row, columns_of, rows_of
from chance_pareto.pipeline.standings import Record, keeps_alpha
from chance_pareto.pipeline.summaries import Summary, Task
from chance_pareto.pipeline.versions import versions
from chance_pareto.report.cells import Cell, distinct, grouped
from chance_pareto.report.curves import Curve, curve_of, infeasible_curve, shares_reached
from chance_pareto.report.ioh import ioh_files
from chance_pareto.store.atomic import write_text
from chance_pareto.store.folders import write_folder
from chance_pareto.store.hashes import digest
from chance_pareto.store.records import read_record

# After the occasional columns, which a program may find by place:
LAST = ("gap", "optimal", "expected_weight", "params", "name")


def run(
    recipe: Recipe,
    plan: str,
    runs: str,
    progress: str,
    provenance: str,
    targets: str,
    ioh: str,
    made_from: str,
) -> None:
    summary = Summary(recipe, plan, made_from)
    curves: list[Row] = []
    graphs: dict[str, Row] = {}
    kernels, broken = set(), 0
    read = [(task, _read(task)) for task in summary.tasks]
    rows = list(rows_of(read, read_record, summary.config["weights"]))
    for task, records in read:
        first = records[0]
        cell = columns_of(task.cell._replace(samples=first["samples"]))
        curves += [{**cell, **point} for point in _progress(records) if not task.cell.target]
        graphs[task.cell.graph] = {"n": first["n"], "fingerprint": first["fingerprint"]}
        kernels.add(first["kernel"])
        broken += sum(not keeps_alpha(record) for record in records)
    columns = distinct(name for row in rows for name in row if name not in LAST)
    _write_csv(runs, (*columns, *LAST), rows)
    _write_csv(progress, (*Cell._fields, "iteration", "mean", "low", "high", "params"), curves)
    _write_curves(
        {task.cell: records for task, records in read if not task.cell.target}, targets, ioh
    )
    origin = {
        "version": 1,
        "versions": versions(),
        "kernel": digest(*sorted(kernels)) if len(kernels) > 1 else kernels.pop(),
        "seeds": list(range(1, max(task.runs for task in summary.tasks) + 1)),
        "graphs": graphs,
        "config": summary.config,
    }
    write_text(provenance, json.dumps(origin, indent=2) + "\n")
    summary.finish()
    if broken:
        print(
            f"{summary.folder}: in {broken:,} of {len(rows):,} runs the true risk exceeds alpha. "
            "tables/methods.md says in which.",
            file=sys.stderr,
        )


def _read(task: Task) -> list[Record]:
    bound, records = read_record(task.bound), list[Record]()
    for seed in range(1, task.runs + 1):
        record = read_record(path := record_path(task.folder, seed))
        same_problem = all(record[f] == bound[f] for f in ("fingerprint", "weights_fingerprint"))
        if record["seed"] != seed or not same_problem:
            raise StorageError(
                f"{path} is not of seed {seed} on the problem of {task.bound}. Delete both, and "
                "the same command makes them again."
            )
        records.append(record)
    return records


def _progress(records: list[Record]) -> Iterator[Row]:
    for points in zip(*(record["progress"] for record in records), strict=True):
        values = [value for _, value in points]
        mean = statistics.fmean(values)
        yield {"iteration": points[0][0], "mean": mean, "low": min(values), "high": max(values)}


def _write_curves(records: Mapping[Cell, list[Record]], targets: str, ioh: str) -> None:
    curves = {cell: list(map(_curve, runs)) for cell, runs in records.items()}
    named = {cell: cell._replace(samples=runs[0]["samples"]) for cell, runs in records.items()}
    rows: list[Row] = []
    for cells in grouped(records, lambda cell: cell.instance).values():
        runs = [run for cell in cells for run in records[cell]]
        best = max((run["value"] for run in runs if keeps_alpha(run)), default=0)
        rows += [
            {**columns_of(named[cell]), "evaluations": count, "share": round(share, 6)}
            for cell in cells
            for count, share in shares_reached(curves[cell], best)
        ]
    _write_csv(targets, (*Cell._fields, "evaluations", "share", "params"), rows)
    dimensions = {cell.graph: runs[0]["n"] for cell, runs in records.items()}
    write_folder(ioh, ioh_files({named[cell]: curves[cell] for cell in curves}, dimensions))


def _curve(run: Record) -> Curve:
    evaluations = run.get("evaluations", run["iterations"])
    if not keeps_alpha(run):
        return infeasible_curve(run["seed"], evaluations)
    return curve_of(run["seed"], evaluations, run.get("improvements", ()), run["value"])


def _write_csv(path: str, columns: Iterable[str], rows: Sequence[Row]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_text(path, text.getvalue())
