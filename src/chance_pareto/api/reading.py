"""From a request to its problem. A study takes the same steps, each as a job of its own."""

import math
import time

from chance_pareto.errors import InputError
from chance_pareto.model.budget import budget_value
from chance_pareto.model.constraints import constrained
from chance_pareto.model.influence import with_cascades
from chance_pareto.model.request import Request
from chance_pareto.model.weights import counting_weights
from chance_pareto.problem import Problem, costs_of
from chance_pareto.proof.prover import Prover
from chance_pareto.readers.loading import load_function, load_weights
from chance_pareto.readers.sources import ProblemSource
from chance_pareto.solver import pose


def read_problem(source: ProblemSource, request: Request, time_limit: float | None) -> Problem:
    deadline = time.perf_counter() + (time_limit or math.inf)
    (budget, alpha), max_items = request.goal, request.limits.max_items
    if budget is None and max_items is None:
        raise InputError("give a budget with weights or scenarios, or max_items, or both")
    function, order = load_function(source, **request.objective._asdict(), reading=request.reading)
    function, n_items = constrained(function, **request.limits._asdict()), len(function.labels)
    weights = counts = counting_weights(function)
    if budget is not None or any(option is not None for option in request.costs):
        weights = load_weights(
            function,
            **request.costs._asdict(),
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
