"""Draw a study's figures."""

from functools import partial
from pathlib import Path

from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.layout import trace_path
from chance_pareto.pipeline.sharing_out import share_out
from chance_pareto.pipeline.summaries import Summary
from chance_pareto.report.catalog import figures_for
from chance_pareto.report.figures import write_figures


def run(
    recipe: Recipe, plan: str, runs: str, progress: str, made_from: str, cores: str = "1"
) -> None:
    summary = Summary(recipe, plan, made_from)
    summary.require_collected()
    choice = summary.config["study"]["figures"]
    graph, budget, samples = choice.get("graph"), choice.get("budget"), choice.get("samples")
    cells = [task.cell for task in summary.tasks]
    outputs = figures_for(cells, graph=graph, budget=budget, samples=samples, has_targets=True)
    traces = {task.cell: Path(trace_path(task.folder, choice["seed"])) for task in summary.tasks}
    folder = Path(summary.folder, "figures")
    write = partial(write_figures, Path(runs), Path(progress), traces, folder=folder)
    share_out(write, outputs, int(cores))
    summary.finish(outputs)
