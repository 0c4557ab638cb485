"""The rows of runs.csv, from a study's records."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from chance_pareto.pipeline.grids import WeightsEntry
from chance_pareto.pipeline.layout import record_path
from chance_pareto.pipeline.standings import Record, shared_bound
from chance_pareto.pipeline.summaries import Task
from chance_pareto.report.cells import Cell

OCCASIONAL = ("total_distance", "standard_error")  # columns

Row = Mapping[str, object]


def rows_of(
    read: Sequence[tuple[Task, list[Record]]],
    bound_at: Callable[[str], Record],
    weights: Mapping[str, WeightsEntry],
) -> Iterator[Row]:
    by_problem = defaultdict[str, list[Record]](list)
    for task, records in read:
        by_problem[task.bound] += records
    bounds = {path: shared_bound(bound_at(path), own) for path, own in by_problem.items()}
    for task, records in read:
        cell = columns_of(task.cell._replace(samples=records[0]["samples"])) | {"name": task.name}
        entry = weights.get(task.cell.weights, {})
        is_observed = "scenarios" in entry and entry.get("certify") is not False
        for record in records:
            yield _row(cell, record, bounds[task.bound].columns(record, is_observed), task.folder)


def columns_of(cell: Cell) -> dict[str, object]:
    return cell._asdict() | cell.variant._asdict()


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
