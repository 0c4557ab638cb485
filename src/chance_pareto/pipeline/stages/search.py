"""Run one or more seeds of a cell. There are thousands of these jobs, so this imports little."""

import os
from array import array
from functools import partial

from chance_pareto import __version__
from chance_pareto.model import Samples
from chance_pareto.pipeline.cell_runs import CellRuns, record_of
from chance_pareto.pipeline.keys import Recipe, require
from chance_pareto.pipeline.layout import REDONE, record_path, trace_path
from chance_pareto.pipeline.sources import BUILDS
from chance_pareto.pipeline.stages.posing import origin_of, planned_problem
from chance_pareto.search.choices import Search
from chance_pareto.search.tracing import save_trace
from chance_pareto.store.atomic import write_text
from chance_pareto.store.records import write_record


def run(recipe: Recipe, output: str, seeds: str, name: str = "", **paths: str) -> None:
    """`output` is a seed's record, a seed's trace, or the mark that a batch is done.

    `paths` are those of a user's algorithm and evaluator, and `name` names the problem.
    """
    folder, file = os.path.split(output)
    cell = CellRuns(Search(**recipe.settings["search"]), paths, BUILDS, name)
    recipe = recipe._replace(hashes={word: files.digest for word, files in cell.files.items()})
    require(folder, recipe.key)
    pose = partial(planned_problem, recipe)
    samples = Samples.load(recipe.cached["samples"]) if "samples" in recipe.cached else None
    origin = {"package_version": __version__, "kernel": recipe.code.kernel_digest}
    first, last = map(int, seeds.split("-"))
    for seed in range(first, last + 1):
        record = record_path(folder, seed)
        if output == trace_path(folder, seed):
            problem, settings, *_ = cell.solved(pose, seed, samples, trace := array("d"))
            save_trace(output, memoryview(trace), settings, problem.costs.name)
        elif REDONE in file or not os.path.exists(record):  # or an earlier try of the batch made it
            solution = cell.solved(pose, seed, samples)
            write_record(record, origin | origin_of(cell.problem) | record_of(solution))
    if file.startswith("seeds-"):
        write_text(output, "")
