"""The figures of a set that the user has chosen, whatever constraint it breaks."""

import math
from collections.abc import Sequence

from chance_pareto.model.inequality import Limit
from chance_pareto.model.limits import NO_LIMITS, Limits
from chance_pareto.model.linear import LinearLimits
from chance_pareto.problem import Problem
from chance_pareto.problem.problem import AMPLE
from chance_pareto.risk.tails import Quantile
from chance_pareto.search.engine import Outcome
from chance_pareto.search.settings import Settings
from chance_pareto.solver.solution import Solution, checked, verdict_on
from chance_pareto.solver.unseen import Unseen

GIVEN = "given"  # in place of an algorithm's name, and of an evaluator's


def assessed(problem: Problem, items: list[int], seed: int, seconds: float) -> Solution:
    """Where the budget is `AMPLE`, it becomes the least that the set fits."""
    costs, unseen = problem.costs, Unseen(problem, 0, seed, seconds / 2)
    seconds += costs.seconds_for_a_risk
    if costs.have_known_law and problem.budget == AMPLE:
        needs = problem.needs(items, seconds=seconds) if items else Quantile(0.0, 0.0)
        problem, risk = (
            problem._replace(budget=needs.high),
            problem.risk_at_need(items, needs, seconds),
        )
    elif costs.have_known_law:
        risk = problem.risk(items, seconds)
    elif problem.budget == AMPLE:
        budget, risk = unseen.least_budget(items)
        problem = problem._replace(budget=budget)
    else:
        (risk,) = unseen.risks([items], problem.budget)
    if not costs.know_their_means:
        costs = costs.stand_in(problem.tail, None, seed, seconds / 2)
    settings = Settings(problem.budget, problem.alpha, GIVEN, GIVEN, None, 0, seed)
    outcome = Outcome(problem.objective.archive(Limits(start=items)), 0.0, [])
    answer = checked(problem._replace(limits=NO_LIMITS), settings, outcome, 0, risk, [risk], costs)
    verdict = verdict_on(problem, answer, problem.objective.total)
    return Solution(problem, settings, answer, verdict._replace(is_optimal=False))


def broken_limits(problem: Problem, items: Sequence[int]) -> list[str]:
    if not (each := problem.limits.one_by_one(problem.objective.labels)):
        return []
    chosen = set(items)
    return [
        _breach(limit, chosen) for limit in LinearLimits(each, problem.n_items).broken_by(items)
    ]


def _breach(limit: Limit, chosen: set[int]) -> str:
    """A lock or a link says it all; a sum is shown."""
    amounts = zip(limit.items, limit.amounts, strict=True)
    reached = math.fsum(amount for item, amount in amounts if item in chosen)
    return str(limit) if len(limit.items) <= 2 else f"{limit}, as the plan has {reached:,.10g}"
