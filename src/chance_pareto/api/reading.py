"""From a request to its problem. A study takes the same steps, each as a job of its own."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.budget import budget_value
from chance_pareto.model.influence import with_cascades
from chance_pareto.model.joining import with_limits_of
from chance_pareto.model.objectives import SUM, UNNAMED, objective_for
from chance_pareto.model.request import Goal, Request, simulator_file
from chance_pareto.model.weights import counting_weights
from chance_pareto.problem import Problem, costs_of
from chance_pareto.proof.prover import Prover
from chance_pareto.readers.loading import load_function, load_weights, sum_function
from chance_pareto.readers.problems.worths import Worths, read_worths, recognised_worths
from chance_pareto.readers.sources import ProblemSource
from chance_pareto.search.plugins.files import read_plugin
from chance_pareto.search.plugins.simulator import simulator_from
from chance_pareto.solver import pose, pose_target


class Parts(NamedTuple):
    function: SetFunction
    weights: Weights  # 1 for each item, where no costs were given
    has_costs: bool

    def posed(self, goal: Goal, seconds: float) -> Problem:
        function, weights, _ = self
        n_items, alpha = len(function.labels), goal.alpha or 0.0
        if goal.target is not None:
            return pose_target(function, weights, goal.target, alpha, seconds)
        if goal.budget is not None:
            budget = budget_value(goal.budget, n_items)
            return pose(function, weights, budget, alpha, seconds, Prover)
        count = float(n_items if function.max_items is None else min(function.max_items, n_items))
        problem = pose(function, counting_weights(function), count, alpha, seconds, Prover)
        return problem._replace(reported_costs=costs_of(weights, n_items))


def read_parts(
    source: ProblemSource, request: Request, time_limit: float | None, *, for_a_plan: bool = False
) -> Parts:
    (budget, _, target), limits, costs = request.goal, request.limits, request.costs
    is_open = target is not None or for_a_plan  # no budget need be given, and yet a risk is stated
    if budget is None and limits.max_items is None and not (limits.limits or is_open):
        raise InputError(
            "give a budget with weights or scenarios, or max_items, or both; or else a target"
        )
    if found := simulator_file(costs.scenarios):
        path, name = found
        costs = costs._replace(scenarios=simulator_from(read_plugin(path, "simulator"), name))
    has_costs = costs.weights is not None or costs.scenarios is not None
    may_be_a_graph = has_costs or budget is None
    order: Sequence[Hashable]
    if worths := _worths(source, request, may_be_a_graph, is_open or bool(limits.limits)):
        if takes_its_own := not has_costs and (worths.has_costs or budget is not None):
            costs = costs._replace(weights=worths.own_costs())
        function, order = sum_function(worths, limits, notes_the_rest=not takes_its_own)
    else:
        function, order = load_function(
            source, **request.objective._asdict(), reading=request.reading, limits=limits
        )
    weights = counting_weights(function)
    options = costs._replace(certify=None)
    if has_costs := budget is not None or any(option is not None for option in options):
        weights = load_weights(
            function,
            **costs._asdict(),
            given_order=order,
            encoding=request.reading.encoding,
            states_risk=budget is not None or is_open,
        )
    if function.objective and function.objective.is_drawn:
        function = with_cascades(function, **request.cascades._asdict(), seconds=time_limit)
    return Parts(with_limits_of(function, weights), weights, has_costs)


def _worths(
    source: ProblemSource, request: Request, may_be_a_graph: bool, looks_closely: bool
) -> Worths | None:
    """Where each item has its own value. Its table is read once, as it may hold the costs too."""
    name, values, items, largest_component, demand, quota = request.objective
    has_more = any(option is not None for option in (values, items, demand, quota))
    if callable(source) or has_more or largest_component:
        return None
    if name == SUM:
        objective_for(SUM, False, False, request.reading)
        return read_worths(source, request.reading)
    if name is not UNNAMED:
        return None
    return recognised_worths(source, request.reading, may_be_a_graph, looks_closely=looks_closely)
