"""The problem of a run or of a bound, from the cache."""

from collections.abc import Callable, Mapping
from typing import Any

from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.joining import with_limits_of
from chance_pareto.model.registry import code_at
from chance_pareto.pipeline.keys import Recipe, key
from chance_pareto.pipeline.sources import memoised
from chance_pareto.problem import Problem
from chance_pareto.solver import pose, pose_target

BUDGET_VALUE = "model.budget:budget_value"
WITH_ITS_FUNCTION = "pipeline.objectives:with_its_function"
SIMULATOR_FOR = "pipeline.simulators:simulator_for"


def planned_problem(recipe: Recipe) -> Problem:
    def budget_of(formula: str, n_items: int) -> Any:
        """One job works it out for the others: the budget's parser is slow to load."""
        name = key("budget", recipe.code.digest, formula, n_items)
        return memoised(name, lambda: code_at(BUDGET_VALUE)(formula, n_items))

    return stored_problem(recipe.cached, recipe.settings, budget_of)


def stored_problem(
    paths: Mapping[str, str], settings: Mapping[str, Any], budget_of: Callable[[str, int], float]
) -> Problem:
    function, weights = SetFunction.load(paths["graph"]), Weights.load(paths["instance"])
    if function.source:
        function = code_at(WITH_ITS_FUNCTION)(function)
    if source := weights.simulator_source:
        weights = weights._replace(simulator=code_at(SIMULATOR_FOR)(function, source))
    function = with_limits_of(function, weights)
    if "target" in settings:
        return pose_target(function, weights, settings["target"], settings["alpha"])
    budget = budget_of(settings["budget"], len(function.labels))
    return pose(function, weights, budget, settings["alpha"])


def origin_of(problem: Problem) -> dict[str, str]:
    """For a record: which files it was made from."""
    objective, costs = problem.as_given.fingerprints
    return {"fingerprint": objective, "weights_fingerprint": costs}
