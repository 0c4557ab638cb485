"""Gather a study's records into its CSV files, provenance.json and ioh/."""

import csv
import io
import json
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from chance_pareto.errors import StorageError
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.layout import record_path
from chance_pareto.pipeline.standings import Record, keeps_alpha, shared_bound
from chance_pareto.pipeline.summaries import Summary, Task
from chance_pareto.pipeline.versions import versions
from chance_pareto.report.cells import Cell, distinct, grouped
from chance_pareto.report.curves import Curve, curve_of, infeasible_curve, shares_reached
from chance_pareto.report.ioh import ioh_files
from chance_pareto.store.atomic import write_text
from chance_pareto.store.folders import write_folder
from chance_pareto.store.hashes import digest
from chance_pareto.store.records import read_record

OCCASIONAL = ("total_distance", "standard_error")  # columns
# After those, which a program may find by place:
LAST = ("gap", "optimal", "expected_weight", "params", "name")

Row = Mapping[str, object]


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
    rows: list[Row] = []
    curves: list[Row] = []
    graphs: dict[str, Row] = {}
    kernels, broken = set(), 0
    read = [(task, _read(task)) for task in summary.tasks]
    by_problem = defaultdict[str, list[Record]](list)
    for task, records in read:
        by_problem[task.bound] += records
    bounds = {path: shared_bound(read_record(path), own) for path, own in by_problem.items()}
    for task, records in read:
        first = records[0]
        cell = _columns_of(task.cell._replace(samples=first["samples"]))
        entry = summary.config["weights"].get(task.cell.weights, {})
        is_observed = "scenarios" in entry and entry.get("certify") is not False
        shared = bounds[task.bound]
        named = cell | {"name": task.name}
        rows += [_row(named, r, shared.columns(r, is_observed), task.folder) for r in records]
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


def _columns_of(cell: Cell) -> dict[str, object]:
    return cell._asdict() | cell.variant._asdict()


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


def _row(cell: Row, record: Record, standing: Row, folder: str) -> Row:
    return {
        **cell,
        "seed": record["seed"],
        "value": record["value"],
        "size": record["size"],
        "weight": record["weight"],
        "population": record["population"],
        "seconds": round(record["seconds"], 5),
        "risk": record["risk"],
        "risk_kind": record["risk_kind"],
        "upper_bound": standing["upper_bound"],
        "budget_value": record["budget"],
        "n": record["n"],
        "iterations": record["iterations"],
        "fingerprint": record["fingerprint"],
        "record": record_path(folder, record["seed"]),
        **{name: fact for name, fact in record.items() if name in OCCASIONAL},
        **standing,
        "expected_weight": record["expected_weight"],
    }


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
            {**_columns_of(named[cell]), "evaluations": count, "share": round(share, 6)}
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
