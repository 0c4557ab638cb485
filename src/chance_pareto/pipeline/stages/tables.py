"""Write a study's tables."""

from pathlib import Path

from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.summaries import Summary
from chance_pareto.report.catalog import tables_for
from chance_pareto.report.tables import write_tables


def run(recipe: Recipe, plan: str, runs: str, made_from: str) -> None:
    summary = Summary(recipe, plan, made_from)
    summary.require_collected()
    outputs = tables_for([task.cell for task in summary.tasks])
    write_tables(Path(runs), outputs, Path(summary.folder, "tables"))
    summary.finish(outputs)
