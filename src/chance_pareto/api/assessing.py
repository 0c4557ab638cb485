"""A verdict on the user's own plan."""

import inspect
import time
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from chance_pareto.api.collecting import result_of
from chance_pareto.api.job import Job
from chance_pareto.api.reading import Parts
from chance_pareto.api.result import Interrupted, Result
from chance_pareto.api.solving import solve
from chance_pareto.api.summary import is_fixed, number
from chance_pareto.errors import InputError
from chance_pareto.interrupts import ctrl_c_after_imports
from chance_pareto.model.budget import budget_value
from chance_pareto.model.request import Goal
from chance_pareto.model.weights import counting_weights
from chance_pareto.problem import Problem, costs_of
from chance_pareto.problem.problem import AMPLE
from chance_pareto.problem.targets import target_for
from chance_pareto.readers.messages import examples
from chance_pareto.readers.plans import read_plan
from chance_pareto.readers.sources import CostSource, ProblemSource, TableSource
from chance_pareto.risk.tails import EXACT
from chance_pareto.solver import Solution
from chance_pareto.solver.assessing import assessed, broken_limits
from chance_pareto.solver.reaching import reaches

USUAL_ALPHA = 0.1  # where neither it nor a budget is given
ALPHAS_TO_COMPARE_AT = 1e-4, 0.5  # the plan's own risk is brought within these
PLAN_SHARE = 0.2  # of a time limit
CLOSE = 1e-9  # relative


@ctrl_c_after_imports()
def assess(
    selection: Iterable[Hashable] | TableSource | Result,
    problem: ProblemSource,
    weights: CostSource | None = None,
    **options: Any,
) -> Result:
    """The value and the risk of a plan of your own, even one that breaks the budget or a limit.

    Args:
        selection: The plan's labels; or a table or a file that lists them, or marks them in a
            column such as `chosen`; or a `Result`.
        problem: As for `solve`.
        weights: As for `solve`.
        **options: Those of `solve`. Without `alpha`, the plan is compared with the best that is
            no riskier. Without `budget`, its budget is the least that it fits at alpha.

    Returns:
        The plan's own figures, with `broken_limits`. `best` is what `solve` finds on the same
        terms, and `upper_bound`, `gap` and `optimal` say how far the plan is from any such set.

    >>> projects = {"item": ["a", "b", "c"], "value": [5, 4, 2], "cost": [3, 2, 1]}
    >>> plan = assess(["a"], projects, budget=3)
    >>> plan.value, plan.best.selection, plan.best.value
    (5, ['b', 'c'], 6)
    """
    started, arguments = (
        time.perf_counter(),
        inspect.signature(solve).bind(problem, weights, **options),
    )
    arguments.apply_defaults()
    job = Job(arguments.arguments, started)
    parts = job.read(problem, for_a_plan=True)
    selection = selection.selection if isinstance(selection, Result) else selection
    items, notes = read_plan(selection, parts.function, job.request.reading.encoding)
    posed = _posed(parts, job.request.goal, bool(job.request.limits.limits), notes)
    solution = assessed(posed, items, job.search.seed, PLAN_SHARE * max(job.seconds_left, 0))
    broken = broken_limits(posed, items)
    plan = _alone(solution, [*notes, *_remarks(solution)], broken)
    try:
        best = job.solved(parts, _rival_goal(job.request.goal, plan, solution))
    except InputError as error:
        return replace(plan, notes=[*plan.notes, f"There is no best to compare with: {error}"])
    except Interrupted as interruption:
        raise Interrupted(_beside(plan, interruption.result, solution)) from None
    return _beside(plan, best, solution)


def _posed(parts: Parts, goal: Goal, has_limits: bool, notes: list[str]) -> Problem:
    function, weights, _ = parts
    n_items = len(function.labels)
    problem = Problem.of(function, weights, AMPLE, goal.alpha or 0.0)
    if goal.budget is not None:
        return problem._replace(budget=budget_value(goal.budget, n_items))
    if goal.target is not None:
        target = target_for(goal.target, problem.objective, problem.limits)
        problem = problem._replace(target=target)
    elif has_limits or function.max_items is not None:  # as in `solve`, these alone hold
        counts = costs_of(counting_weights(function), n_items)
        return problem._replace(costs=counts, budget=float(n_items), reported_costs=problem.costs)
    if not (problem.alpha or problem.costs.are_certain):
        notes.append(f"took alpha = {USUAL_ALPHA}, as neither it nor a budget is given")
        problem = problem._replace(alpha=USUAL_ALPHA)
    return problem


def _remarks(solution: Solution) -> Iterator[str]:
    problem, _, answer, _ = solution
    if unserved := answer.figures.unserved:
        yield f"No chosen site has a route to {examples(unserved)}, so there is no total distance."
    elif problem.target and not reaches(problem, answer.figures):
        shortfall = problem.target.value - answer.figures.value
        yield f"The plan misses the target by {number(shortfall)}."


def _alone(solution: Solution, notes: list[str], broken: list[str]) -> Result:
    """Its weight is the budget that it needs at alpha; without one, its expected cost."""
    plan = result_of(solution, lambda _: notes)
    weight = plan.expected_weight if plan.budget is not None else float(plan.size)
    if plan.alpha and plan.budget is not None:
        weight = plan.quantile(1 - plan.alpha) if 1 - plan.alpha < 1 else weight
    ((value, _, *rest),) = plan._members.points
    members = replace(plan._members, points=[(value, weight, *rest)])
    return replace(plan, weight=weight, broken_limits=broken, _members=members)


def _rival_goal(goal: Goal, plan: Result, solution: Solution) -> Goal:
    alpha, (problem, _, answer, _) = plan.alpha, solution
    if not alpha and plan.budget is not None and not is_fixed(plan):
        least, most = ALPHAS_TO_COMPARE_AT
        # The plan must be seen to fit, though its risk may be known only so closely.
        is_sharp = not problem.costs.tail(answer.items, problem.budget).error
        alpha = min(max(plan.risk * (1 + (CLOSE if is_sharp else 3 * EXACT)), least), most)
    return Goal(plan.budget if goal.target is None else None, alpha or None, goal.target)


def _beside(plan: Result, best: Result, solution: Solution) -> Result:
    problem, _, answer, _ = solution
    is_allowed = not plan.broken_limits and plan.risk <= best.alpha
    notes = list(dict.fromkeys([*plan.notes, *best.notes]))
    plan = replace(plan, best=best, confidence=best.confidence, calls=best.calls, notes=notes)
    if problem.target:
        is_as_good = reaches(problem, answer.figures) and (plan.budget or 0) <= (best.budget or 0)
        return replace(
            plan, cost_bound=best.cost_bound, optimal=best.optimal and is_allowed and is_as_good
        )
    is_as_good = plan.value >= best.value
    if best.total_distance is not None:
        is_as_good = plan.total_distance is not None and plan.total_distance <= best.total_distance
    # A bound with a confidence may be too low, and a plan that is allowed shows that.
    bound, distance = best.upper_bound, best.distance_bound
    if is_allowed and is_as_good:
        bound = max(bound, plan.value)
        distance = distance and min(distance, plan.total_distance or 0)
    return replace(
        plan,
        upper_bound=bound,
        distance_bound=distance,
        optimal=best.optimal and is_allowed and is_as_good,
    )
