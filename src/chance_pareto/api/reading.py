"""From a request to its problem. A study takes the same steps, each as a job of its own."""

import math
import time
from collections.abc import Hashable, Sequence

from chance_pareto.errors import InputError
from chance_pareto.model.budget import budget_value
from chance_pareto.model.constraints import constrained
from chance_pareto.model.influence import with_cascades
from chance_pareto.model.objectives import SUM, UNNAMED, objective_for
from chance_pareto.model.request import Request, simulator_file
from chance_pareto.model.weights import counting_weights
from chance_pareto.problem import Problem, costs_of
from chance_pareto.proof.prover import Prover
from chance_pareto.readers.loading import load_function, load_weights, sum_function
from chance_pareto.readers.problems.worths import Worths, read_worths, recognised_worths
from chance_pareto.readers.sources import ProblemSource
from chance_pareto.search.plugins.files import read_plugin
from chance_pareto.search.plugins.simulator import simulator_from
from chance_pareto.solver import pose


def read_problem(source: ProblemSource, request: Request, time_limit: float | None) -> Problem:
    deadline = time.perf_counter() + (time_limit or math.inf)
    (budget, alpha), max_items = request.goal, request.limits.max_items
    if budget is None and max_items is None:
        raise InputError("give a budget with weights or scenarios, or max_items, or both")
    costs = request.costs
    if found := simulator_file(costs.scenarios):
        path, name = found
        costs = costs._replace(scenarios=simulator_from(read_plugin(path, "simulator"), name))
    has_costs = costs.weights is not None or costs.scenarios is not None
    order: Sequence[Hashable]
    if worths := _worths(source, request, may_be_a_graph=has_costs or budget is None):
        if takes_its_own := not has_costs and (worths.has_costs or budget is not None):
            costs = costs._replace(weights=worths.own_costs())
        function, order = sum_function(worths, notes_the_rest=not takes_its_own), worths.labels
    else:
        function, order = load_function(
            source, **request.objective._asdict(), reading=request.reading
        )
    function, n_items = constrained(function, **request.limits._asdict()), len(function.labels)
    weights = counts = counting_weights(function)
    if budget is not None or any(option is not None for option in costs._replace(certify=None)):
        weights = load_weights(
            function,
            **costs._asdict(),
            given_order=order,
            encoding=request.reading.encoding,
            states_risk=budget is not None,
        )
    if function.objective and function.objective.is_drawn:
        function = with_cascades(function, **request.cascades._asdict(), seconds=time_limit)
    effort = deadline - time.perf_counter(), Prover
    if budget is not None:
        return pose(function, weights, budget_value(budget, n_items), alpha or 0.0, *effort)
    problem = pose(function, counts, float(function.limits.most_of(n_items)), alpha or 0.0, *effort)
    return problem._replace(reported_costs=costs_of(weights, n_items))


def _worths(source: ProblemSource, request: Request, may_be_a_graph: bool) -> Worths | None:
    """Where each item has its own value. Its table is read once, as it may hold the costs too."""
    name, values, items, largest_component = request.objective
    if callable(source) or values is not None or items is not None or largest_component:
        return None
    if name == SUM:
        objective_for(SUM, False, False, request.reading)
        return read_worths(source, request.reading)
    return recognised_worths(source, request.reading, may_be_a_graph) if name is UNNAMED else None
