"""Prove an upper bound for an instance, a budget and an alpha."""

from chance_pareto.pipeline.keys import Recipe, require
from chance_pareto.pipeline.stages.posing import origin_of, planned_problem
from chance_pareto.proof.bounds import lower_the_bound
from chance_pareto.search.monitor import Monitor
from chance_pareto.store.records import write_record


def run(recipe: Recipe, output: str) -> None:
    require(output, recipe.key)
    problem = planned_problem(recipe)
    lower_the_bound(problem, monitor := Monitor(objective := problem.objective))
    bound = objective.true_limit(objective.value_limit(monitor.bound))
    facts = {"budget": problem.budget, "alpha": problem.alpha, "upper_bound": bound}
    if problem.costs.confidence:
        facts["confidence"] = problem.costs.confidence
    write_record(output, facts | origin_of(problem))
