"""Write a study's tables."""

from pathlib import Path

from chance_pareto.pipeline.layout import Task, read_plan, remove_outdated, write_captions
from chance_pareto.report.catalog import tables_for
from chance_pareto.report.tables import write_tables


def run(folder: str, files: list[str]) -> None:
    cells = [Task.from_json(task).cell for task in read_plan(folder)["tasks"]]
    outputs = tables_for(cells)
    write_tables(Path(folder, "runs.csv"), outputs, Path(folder, "tables"))
    write_captions(folder, "tables", {output.name: output.caption for output in outputs})
    remove_outdated(folder, "tables", files)
