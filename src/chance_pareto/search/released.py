"""The search as it was released, on a problem's stored parts. Nothing in the package calls it."""

from array import array
from typing import TYPE_CHECKING

from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.objective import Objective
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.problem import Problem, costs_of, objective_of
from chance_pareto.search.assembly import evaluator_for
from chance_pareto.search.engine import Outcome, Setup, execute, stream_key
from chance_pareto.search.monitor import Monitor, OnProgress
from chance_pareto.search.run import MakeProver
from chance_pareto.search.settings import Settings

if TYPE_CHECKING:
    from chance_pareto.search.plugins.plugin import Plugin


def search(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    samples: Samples | None = None,
    *,
    trace: "array[float] | None" = None,
    on_progress: OnProgress | None = None,
    vector_path: str | None = None,
    watch: Monitor | None = None,
    make_prover: MakeProver | None = None,
    plugin: "Plugin | None" = None,
) -> Outcome:
    problem = Problem.of(function, weights, settings.budget, settings.alpha)
    monitor = watch or Monitor(problem.objective)
    monitor.on_progress = on_progress or monitor.on_progress
    return execute(
        problem, settings, Setup(monitor, samples, trace, plugin, make_prover, vector_path)
    )


def run_key(function: SetFunction, weights: Weights, settings: Settings) -> bytes:
    return stream_key(Problem.of(function, weights, settings.budget, settings.alpha), settings)


def make_objective(function: SetFunction) -> Objective:
    return objective_of(function).compiled()


def item_weights(weights: Weights) -> ItemWeights:
    return costs_of(weights).compiled()


def make_evaluator(
    weights: Weights, settings: Settings, samples: Samples | None, vector_path: str | None = None
) -> Evaluator:
    return evaluator_for(costs_of(weights), settings, samples, vector_path)
