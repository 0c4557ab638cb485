"""The problem of a run or of a bound, from the cache."""

from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.joining import with_limits_of
from chance_pareto.model.registry import code_at
from chance_pareto.pipeline.keys import Recipe, key
from chance_pareto.pipeline.sources import memoised
from chance_pareto.problem import Problem
from chance_pareto.solver import pose, pose_target

BUDGET_VALUE = "model.budget:budget_value"
SIMULATOR_FOR = "pipeline.simulators:simulator_for"


def planned_problem(recipe: Recipe) -> Problem:
    function, settings = SetFunction.load(recipe.cached["graph"]), recipe.settings
    weights = Weights.load(recipe.cached["instance"])
    if source := weights.simulator_source:
        weights = weights._replace(simulator=code_at(SIMULATOR_FOR)(function, source))
    function = with_limits_of(function, weights)
    if "target" in settings:
        return pose_target(function, weights, settings["target"], settings["alpha"])
    # One job works it out for the others: the budget's parser is slow to load.
    formula, n_items = settings["budget"], len(function.labels)
    name = key("budget", recipe.code.digest, formula, n_items)
    budget = memoised(name, lambda: code_at(BUDGET_VALUE)(formula, n_items))
    return pose(function, weights, budget, settings["alpha"])


def origin_of(problem: Problem) -> dict[str, str]:
    """For a record: which files it was made from."""
    objective, costs = problem.as_given.fingerprints
    return {"fingerprint": objective, "weights_fingerprint": costs}
