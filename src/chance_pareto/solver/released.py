"""A run as it was released, on a problem's stored parts. Nothing in the package calls it."""

from array import array
from typing import Any

from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.problem import Problem
from chance_pareto.search.engine import Setup
from chance_pareto.search.monitor import Monitor, OnProgress
from chance_pareto.search.settings import Settings
from chance_pareto.solver.answering import checked_answer
from chance_pareto.solver.solution import Answer, facts_of


def answer(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    samples: Samples | None = None,
    *,
    trace: "array[float] | None" = None,
    on_progress: OnProgress | None = None,
) -> Answer:
    problem = Problem.of(function, weights, settings.budget, settings.alpha)
    monitor = Monitor(problem.objective)
    monitor.on_progress = on_progress
    return checked_answer(problem, settings, Setup(monitor, samples, trace))


def describe(function: SetFunction, settings: Settings, found: Answer) -> dict[str, Any]:
    return facts_of(function.labels, settings, found)
