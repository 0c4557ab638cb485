"""Prove a bound for an instance: on the value within a budget, or on a target's cost."""

import math
from typing import Any

from chance_pareto import solver
from chance_pareto.pipeline.keys import Recipe, require
from chance_pareto.pipeline.stages.posing import origin_of, planned_problem
from chance_pareto.problem import Problem
from chance_pareto.proof.bounds import lower_the_bound
from chance_pareto.search.choices import Search
from chance_pareto.search.monitor import Monitor
from chance_pareto.store.records import write_record


def run(recipe: Recipe, output: str) -> None:
    require(output, recipe.key)
    problem = planned_problem(recipe)
    facts = _cost_bound(problem) if problem.target else _upper_bound(problem)
    write_record(output, facts | origin_of(problem))


def _upper_bound(problem: Problem) -> dict[str, Any]:
    lower_the_bound(problem, monitor := Monitor(objective := problem.objective))
    bound = objective.true_limit(objective.value_limit(monitor.bound))
    if (log := objective.stored.calls) and log.counterexample():
        bound = math.inf
    facts = {"budget": problem.budget, "alpha": problem.alpha, "upper_bound": bound}
    if problem.costs.confidence:
        facts["confidence"] = problem.costs.confidence
    return facts


def _cost_bound(problem: Problem) -> dict[str, Any]:
    """Greedy's set shows where to look for it."""
    facts = solver.run(problem, Search(algorithm="greedy")).facts()
    kept = "alpha", "target", "cost_bound", "upper_bound", "confidence"
    return {name: facts[name] for name in kept if name in facts}
