"""Assemble the kernel's parts for a run, and run it."""

import time
from array import array
from collections.abc import Callable, Iterator
from typing import NamedTuple

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evolution import Evolution
from chance_pareto.kernel.objective import Objective, PythonFunction
from chance_pareto.kernel.selection import SELECTIONS
from chance_pareto.kernel.surrogates import SURROGATES
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.settings import Settings, sample_rank
from chance_pareto.storage import digest

CHECKPOINTS = 50


class Outcome(NamedTuple):
    archive: Archive
    seconds: float
    progress: list[tuple[int, float]]  # iteration, and the best value by then


def search(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    samples: Samples | None = None,
    *,
    trace: "array[float] | None" = None,
    on_progress: Callable[[float], object] | None = None,
    vector_path: str | None = None,
) -> Outcome:
    """`trace` gets TRACE_COLUMNS for each offspring that enters; `on_progress` the share done."""
    evaluator = make_evaluator(weights, settings, samples, vector_path)
    archive = Archive(make_objective(function), evaluator, settings.budget)
    key = run_key(function, weights, settings)
    if settings.algorithm in SELECTIONS:
        stages = _evolve(archive, settings, key, trace)
    else:
        from chance_pareto.hybrid import greedy_stages, hybrid_stages

        solver = hybrid_stages if settings.algorithm == "hybrid" else greedy_stages
        stages = solver(archive, function, weights, settings, key)
    progress = []
    start = time.perf_counter()
    for iteration in stages:
        progress.append((iteration, archive.point(-1)[0]))
        if on_progress:
            on_progress(iteration / max(settings.iterations, 1))
    return Outcome(archive, time.perf_counter() - start, progress)


def checkpoints(iterations: int) -> list[int]:
    return sorted({iterations * step // CHECKPOINTS for step in range(1, CHECKPOINTS + 1)})


def _evolve(
    archive: Archive, settings: Settings, key: bytes, trace: "array[float] | None"
) -> Iterator[int]:
    selection = SELECTIONS[settings.algorithm](settings.budget, settings.iterations)
    evolution = Evolution(archive, selection, key, trace)
    for iteration in checkpoints(settings.iterations):
        evolution.advance(iteration)
        yield iteration


def run_key(function: SetFunction, weights: Weights, settings: Settings) -> bytes:
    """The random generator's state: a hash of the whole cell and the seed.

    Two cells therefore share no stream, even at the same seed.
    """
    identity = (function.fingerprint, weights.fingerprint, *settings)
    return bytes.fromhex(digest(0, *identity) + digest(1, *identity))


def make_objective(function: SetFunction) -> Objective:
    arrays = function.arrays
    if function.function:
        return PythonFunction(function.function, len(function.labels))
    if function.kind == "facility-location":
        from chance_pareto.kernel.facility import FacilityLocation

        return FacilityLocation(
            (arrays["starts"], arrays["elements"], arrays["similarities"]),
            (arrays["element_starts"], arrays["element_items"], arrays["element_similarities"]),
        )
    from chance_pareto.kernel.coverage import Coverage

    return Coverage(arrays["starts"], arrays["elements"], function.n_elements, arrays.get("values"))


def item_weights(weights: Weights) -> ItemWeights:
    arrays, normal = weights.arrays, weights.distribution == "normal"
    return ItemWeights(arrays["means"], arrays["scales"], arrays["squares"], normal)


def make_evaluator(
    weights: Weights, settings: Settings, samples: Samples | None, vector_path: str | None = None
) -> Evaluator:
    if settings.evaluator != "sampling":
        return SURROGATES[settings.evaluator](item_weights(weights), settings.alpha)
    if samples is None or samples[:2] != (settings.samples, weights.fingerprint):
        raise ValueError("the sampling evaluator needs the samples of these weights and settings")
    rank = sample_rank(samples.scenarios, settings.alpha)
    if samples.table.format == "h":
        from chance_pareto.kernel.sampling import Sampling

        return Sampling(item_weights(weights), samples.table, samples.scenarios, rank, vector_path)
    from chance_pareto.kernel.scenarios import Scenarios

    return Scenarios(item_weights(weights), samples.table, samples.scenarios, rank)
