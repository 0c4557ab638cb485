"""From the model to the kernel's parts."""

from array import array
from collections.abc import Callable

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.objective import Objective, PythonFunction
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY
from chance_pareto.model.registry import code_at
from chance_pareto.search.settings import Settings, sample_rank

# The sampling evaluator's code, by the type of the samples.
SAMPLERS = {
    "h": "kernel.evaluators.sampling:Sampling",
    "d": "kernel.evaluators.scenarios:Scenarios",
}
REFITTED = "search.refitting:refitted"  # needs NumPy


def for_budget(
    function: SetFunction, weights: Weights, budget: float, alpha: float, **effort: object
) -> tuple[SetFunction, Weights]:
    """The same problem, on grids that are fine enough for this budget. Most already are."""
    if function.is_coarse or weights.is_coarse:
        function, weights = code_at(REFITTED)(function, weights, budget, alpha, **effort)
    return function, weights


def make_archive(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    samples: Samples | None,
    vector_path: str | None = None,
) -> Archive:
    """It holds the set of the included items alone."""
    evaluator = make_evaluator(weights, settings, samples, vector_path)
    return _archive(function, evaluator, settings.budget)


def certain_archive(function: SetFunction, costs: memoryview, budget: float) -> Archive:
    """The same, under fixed costs, for a caller that needs no front."""
    zeros = memoryview(array("d", bytes(costs.nbytes)))
    evaluator = SURROGATES["exact"](ItemWeights(costs, zeros, zeros, True), 0.5)
    archive = _archive(function, evaluator, budget)
    archive.keep_thin()
    return archive


def _archive(function: SetFunction, evaluator: Evaluator, budget: float) -> Archive:
    constraints = function.max_items, function.include, function.exclude
    return Archive(make_objective(function), evaluator, budget, *constraints)


def make_objective(function: SetFunction) -> Objective:
    if function.function:
        return PythonFunction(function.function, len(function.labels))
    compiled: type[Objective] = code_at(OBJECTIVE_REGISTRY[function.kind].compiled)
    return compiled(function.n_elements, **function.arrays)


def item_weights(weights: Weights) -> ItemWeights:
    arrays, normal = weights.arrays, weights.distribution != "uniform"
    return ItemWeights(arrays["means"], arrays["scales"], arrays["squares"], normal)


def make_evaluator(
    weights: Weights, settings: Settings, samples: Samples | None, vector_path: str | None = None
) -> Evaluator:
    if settings.evaluator in SURROGATES:
        return SURROGATES[settings.evaluator](item_weights(weights), settings.tail)
    if samples is None or samples[:2] != (settings.samples, weights.fingerprint):
        raise ValueError("the sampling evaluator needs the samples of these weights and settings")
    rank = sample_rank(samples.scenarios, settings.tail)
    sampler: Callable[..., Evaluator] = code_at(SAMPLERS[samples.table.format])
    vectors = [vector_path] if samples.table.format == "h" else []
    return sampler(item_weights(weights), samples.table, samples.scenarios, rank, *vectors)
