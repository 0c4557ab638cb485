"""From a problem to the kernel's parts."""

from collections.abc import Callable

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.model import Samples
from chance_pareto.model.registry import code_at
from chance_pareto.problem import Costs, Problem
from chance_pareto.search.evaluators import declared_evaluator
from chance_pareto.search.settings import Settings, sample_rank

# The sampling evaluator's code, by the type of the samples.
SAMPLERS = {
    "h": "kernel.evaluators.sampling:Sampling",
    "d": "kernel.evaluators.scenarios:Scenarios",
}


def make_archive(
    problem: Problem,
    settings: Settings,
    samples: Samples | None = None,
    vector_path: str | None = None,
    own: Evaluator | None = None,
) -> Archive:
    """It holds the limits' first set alone."""
    evaluator = own or evaluator_for(problem.costs, settings, samples, vector_path)
    return Archive(
        problem.objective.compiled(), evaluator, problem.budget, *problem.limits.compiled()
    )


def evaluator_for(
    costs: Costs, settings: Settings, samples: Samples | None = None, vector_path: str | None = None
) -> Evaluator:
    if not declared_evaluator(settings.evaluator).takes_samples:
        return costs.evaluator(settings.evaluator, settings.tail)
    if samples is None or samples[:2] != (settings.samples, costs.fingerprint):
        raise ValueError("the sampling evaluator needs the samples of these weights and settings")
    rank = sample_rank(samples.scenarios, settings.tail)
    sampler: Callable[..., Evaluator] = code_at(SAMPLERS[samples.table.format])
    vectors = [vector_path] if samples.table.format == "h" else []
    return sampler(costs.compiled(), samples.table, samples.scenarios, rank, *vectors)
