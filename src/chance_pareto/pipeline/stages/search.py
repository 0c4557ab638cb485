"""Run one or more seeds of a cell. There are thousands of these jobs, so this imports little."""

import os
from array import array
from collections.abc import Callable, Iterable

from chance_pareto import __version__
from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.model.registry import code_at
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.layout import cell_name, record_path, trace_path
from chance_pareto.pipeline.options import from_word
from chance_pareto.pipeline.sources import SCRATCH, Code, memoised
from chance_pareto.search.algorithms import PLUGIN, declared, file_and_name
from chance_pareto.search.assembly import for_budget
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.settings import Settings
from chance_pareto.search.solver import Answer, answer, describe
from chance_pareto.search.tracing import save_trace
from chance_pareto.search.verdict import verdict
from chance_pareto.store.atomic import write_text
from chance_pareto.store.records import write_record

SETTLE = "search.choices:settle"
BOUNDED_ANSWER = "proof.answering:bounded_answer"
SOLVER_VERSION = "pipeline.versions:solver_version"
DRAW_SAMPLES = "model.samples:draw_samples"
ESTIMATES = "proof.estimates:estimates"
READ_PLUGIN = "search.plugins.files:read_plugin"
BUILDS = f"{SCRATCH}/builds"


def run(
    code: Code,
    output: str,
    graph: str,
    instance: str,
    samples: str | None,
    budget: str,
    alpha: float,
    algorithm: str,
    evaluator: str,
    count: int | None,
    iterations: int,
    first_seed: int,
    last_seed: int,
    redo: bool = False,
    limits: str | None = None,
    plugin: str | None = None,
    problem: str | None = None,
) -> None:
    """`output` is a seed's record, a seed's trace, or the mark that a batch is done.

    `plugin` is the file of a user's algorithm, and `problem` names the cell where that fails.
    """
    folder = os.path.dirname(output)
    choices = budget, alpha, algorithm, evaluator, count, iterations
    ends = from_word(limits)
    is_bounded = declared(algorithm).proves or "gap" in ends
    solver = code_at(SOLVER_VERSION)() if is_bounded else None
    files = code_at(READ_PLUGIN)(plugin) if plugin else None
    decisive = *choices, limits, solver, files and files.digest
    cell = keys.cell_key(code, [graph, instance, samples], decisive)
    keys.require(folder, cell_name(algorithm, evaluator, cell))
    function, weights = SetFunction.load(graph), Weights.load(instance)
    stored = Samples.load(samples) if samples else None
    origin = {
        "package_version": __version__,
        "kernel": code.kernel_digest,
        "fingerprint": function.fingerprint,
        "weights_fingerprint": weights.fingerprint,
    }
    # The cell's first job works these out for the others: the budget's parser is slow to load.
    settled = memoised(
        cell, lambda: code_at(SETTLE)(function, weights, (*choices, first_seed))[:-1]
    )
    function, weights = for_budget(function, weights, *settled[:2])
    if stored and stored.weights_fingerprint != weights.fingerprint:
        stored = code_at(DRAW_SAMPLES)(weights, stored.scenarios)
    solve: Callable[..., Answer] = code_at(BOUNDED_ANSWER) if is_bounded else answer

    def solved(settings: Settings, watch: Monitor, trace: "array[float] | None" = None) -> Answer:
        problem_and_settings = function, weights, settings, stored
        if not files:
            return solve(*problem_and_settings, trace=trace, watch=watch)
        with code_at(PLUGIN.code)(files, file_and_name(algorithm)[1], BUILDS, problem) as own:
            return solve(*problem_and_settings, trace=trace, watch=watch, plugin=own)

    for seed in range(first_seed, last_seed + 1):
        settings = Settings._make((*settled, seed))
        record = record_path(folder, seed)
        watch = Monitor(
            function, ends.get("time_limit"), ends.get("gap", 0 if is_bounded else None)
        )
        if output == trace_path(folder, seed):
            solved(settings, watch, trace := array("d"))
            save_trace(output, memoryview(trace), settings, weights.distribution)
        elif redo or not os.path.exists(record):  # or else an earlier try of this batch made it
            found = solved(settings, watch)
            write_record(record, origin | _facts(function, weights, settings, found, watch.bound))
    if os.path.basename(output).startswith("seeds-"):
        write_text(output, "")


def _facts(
    function: SetFunction, weights: Weights, settings: Settings, found: Answer, bound: float
) -> dict[str, object]:
    def as_values(curve: Iterable[tuple[int, float]]) -> list[tuple[int, float]]:
        return [(when, function.value_at(score)) for when, score in curve]

    archive, claims = found.outcome.archive, verdict(function, weights, settings, found, bound)
    facts = {**describe(function, settings, found), "progress": as_values(found.outcome.progress)}
    facts |= {"upper_bound": claims.bound, "optimal": claims.is_optimal}
    if declared(settings.algorithm).counts_evaluations:
        facts |= {"evaluations": archive.evaluations, "improvements": as_values(archive.curve())}
    if function.cascades:
        facts |= code_at(ESTIMATES)(function, archive.items(found.place), bound, False)
    return facts
