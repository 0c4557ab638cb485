"""Run one or more seeds of a cell. There are thousands of these jobs, so this imports little."""

import os
from array import array
from collections.abc import Iterable
from contextlib import nullcontext

from chance_pareto import __version__, solver
from chance_pareto.model import Samples
from chance_pareto.model.registry import code_at
from chance_pareto.pipeline.keys import Recipe, require
from chance_pareto.pipeline.layout import REDONE, record_path, trace_path
from chance_pareto.pipeline.sources import BUILDS
from chance_pareto.pipeline.stages.posing import origin_of, planned_problem
from chance_pareto.search.algorithms import PLUGIN, declared, file_and_name
from chance_pareto.search.choices import Search
from chance_pareto.search.tracing import save_trace
from chance_pareto.store.atomic import write_text
from chance_pareto.store.records import write_record

READ_PLUGIN = "search.plugins.files:read_plugin"


def run(
    recipe: Recipe, output: str, seeds: str, plugin: str | None = None, name: str | None = None
) -> None:
    """`output` is a seed's record, a seed's trace, or the mark that a batch is done.

    `plugin` is the file of a user's algorithm, and `name` names the problem where that fails.
    """
    folder, file = os.path.split(output)
    files = code_at(READ_PLUGIN)(plugin) if plugin else None
    recipe = recipe.with_hash("plugin", plugin, files.digest) if plugin and files else recipe
    require(folder, recipe.key)
    problem, search = planned_problem(recipe), Search(**recipe.settings["search"])
    samples = Samples.load(recipe.cached["samples"]) if "samples" in recipe.cached else None
    if samples and samples.weights_fingerprint != problem.costs.fingerprint:
        samples = problem.costs.draw(samples.scenarios)  # the costs were refitted
    origin = {"package_version": __version__, "kernel": recipe.code.kernel_digest}

    def solved(seed: int, trace: "array[float] | None" = None) -> solver.Solution:
        loading = files and code_at(PLUGIN.code)(
            files, file_and_name(search.algorithm)[1], BUILDS, name
        )
        with loading or nullcontext() as own:
            seeded = search._replace(seed=seed)
            return solver.run(
                problem, seeded, samples=samples, trace=trace, plugin=own, with_bound=False
            )

    first, last = map(int, seeds.split("-"))
    for seed in range(first, last + 1):
        record = record_path(folder, seed)
        if output == trace_path(folder, seed):
            settings = solved(seed, trace := array("d")).settings
            save_trace(output, memoryview(trace), settings, problem.costs.name)
        elif REDONE in file or not os.path.exists(record):  # or an earlier try of the batch made it
            write_record(record, origin | origin_of(problem) | _facts(solved(seed)))
    if file.startswith("seeds-"):
        write_text(output, "")


def _facts(solution: solver.Solution) -> dict[str, object]:
    def as_values(curve: Iterable[tuple[int, float]]) -> list[tuple[int, float]]:
        return [(when, solution.problem.objective.value_at(score)) for when, score in curve]

    archive, _, progress = solution.answer.outcome
    facts = solution.facts() | {"progress": as_values(progress)}
    if declared(solution.settings.algorithm).counts_evaluations:
        facts |= {"evaluations": archive.evaluations, "improvements": as_values(archive.curve())}
    return facts
