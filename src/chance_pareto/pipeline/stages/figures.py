"""Draw a study's figures."""

from pathlib import Path
from typing import Any

from chance_pareto.pipeline.layout import (
    Task,
    read_plan,
    remove_outdated,
    trace_path,
    write_captions,
)
from chance_pareto.report.catalog import figures_for
from chance_pareto.report.figures import write_figures


def run(folder: str, files: list[str], choice: dict[str, Any], seed: int) -> None:
    tasks = [Task.from_json(task) for task in read_plan(folder)["tasks"]]
    outputs = figures_for([task.cell for task in tasks], **choice)
    traces = {task.cell: Path(trace_path(task.folder, seed)) for task in tasks}
    runs, progress = Path(folder, "runs.csv"), Path(folder, "progress.csv")
    write_figures(runs, progress, traces, outputs, Path(folder, "figures"))
    write_captions(folder, "figures", {output.name: output.caption for output in outputs})
    remove_outdated(folder, "figures", files)
