"""Released functions whose modules are gone. `released_paths` leads here, and nothing else does."""

from typing import Any

from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.budget import budget_value
from chance_pareto.model.request import checked_alpha
from chance_pareto.options import checked
from chance_pareto.problem import Problem, costs_of, objective_of
from chance_pareto.risk.knapsack import Knapsack
from chance_pareto.search.algorithms import DEFAULT_ALGORITHM
from chance_pareto.search.choices import Search, settings_for
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.settings import Settings


def resolve(
    function: SetFunction,
    weights: Weights,
    *,
    budget: str | float,
    alpha: str | float | None,
    algorithm: str = DEFAULT_ALGORITHM,
    evaluator: str | None = None,
    samples: int | None = None,
    iterations: int | None = None,
    seed: int = 1,
) -> Settings:
    search = checked(Search, locals())
    goal = (
        budget_value(budget, len(function.labels)),
        0.0 if alpha is None else checked_alpha(alpha),
    )
    return settings_for(Problem.of(function, weights, *goal), search)


def relax(weights: Weights, n_items: int, budget: float, alpha: float) -> Knapsack:
    return costs_of(weights, n_items).relaxation(budget, alpha, n_items).whole


def Watch(function: SetFunction, *limits: Any, **named: Any) -> Monitor:
    return Monitor(objective_of(function), *limits, **named)
