"""A set to set out from, where the limits do not allow the included items alone."""

import math

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.inequality import Limit
from chance_pareto.model.sums import sum_of_values
from chance_pareto.problem import Problem, objective_of
from chance_pareto.problem.problem import AMPLE, Target
from chance_pareto.proof.allowed import allowed_set, conflict_among
from chance_pareto.proof.cheapest import Cheapest, Spending
from chance_pareto.proof.undercutting import Undercutter
from chance_pareto.search.choices import Search, settings_for
from chance_pareto.search.monitor import Aside, Monitor

MOST_NAMED = 6
LEAST_SECONDS, SECONDS_TO_EXPLAIN = 1, 5
ROWS_SHARE = 0.1  # of the time that is left


def started(problem: Problem, seconds: float) -> Problem:
    """With an allowed set that fits the budget. It depends on the problem alone, given time."""
    problem.check_alpha()
    monitor = Monitor(Spending(), None if seconds == math.inf else max(seconds, LEAST_SECONDS))
    stand_in = problem.costs.stand_in(problem.alpha, None, 0, ROWS_SHARE * monitor.seconds_left)
    judged = problem._replace(costs=stand_in)
    items, is_impossible = allowed_set(problem.limits, np.asarray(stand_in.expected), monitor)
    if is_impossible:
        raise InputError(_conflict(problem))
    if items is None:
        raise InputError(
            "no set was found that meets all the limits, though there may be one. Give a longer "
            "time_limit, or loosen them."
        )
    if problem.budget < AMPLE and not judged.fits(items):
        items = _fitting(judged, items, monitor)
    return problem._replace(limits=problem.limits._replace(start=items))


def _fitting(problem: Problem, first: list[int], monitor: Monitor) -> list[int]:
    """The least budget for a target that every set reaches tells whether any set fits."""
    anything = objective_of(
        sum_of_values([*problem.objective.labels], np.ones(problem.n_items), [])
    )
    aimed, budget = problem._replace(objective=anything, target=Target(0, 0)), problem.budget
    cheapest = Cheapest(aimed, monitor, first)
    aside = Aside(monitor, anything, lambda _: cheapest.needs.high <= budget)
    undercutter = Undercutter(aimed, settings_for(aimed, Search()), aside, cheapest)
    with monitor.stoppable():
        undercutter.begin()
        undercutter.close()
    if problem.fits(cheapest.best.items):
        return cheapest.best.items
    start, needs = f"that meets the limits fits the budget of {budget:,.10g}", cheapest.needs.high
    start += f" at alpha = {problem.alpha:g}" if problem.alpha else ""
    names = _named(_demands(problem))
    if cheapest.is_optimal:
        raise InputError(f"no set {start}: to meet {names}, the cheapest needs {needs:,.7g}.")
    verdict = "no set" if cheapest.floor > budget else "no set was found"
    raise InputError(f"{verdict} {start}: to meet {names}, the cheapest found needs {needs:,.7g}.")


def _demands(problem: Problem) -> list[Limit]:
    assert problem.limits.linear
    return problem.limits.linear.broken_by(problem.limits.include)


def _conflict(problem: Problem) -> str:
    monitor = Monitor(Spending(), SECONDS_TO_EXPLAIN)
    limits = conflict_among(problem.limits, problem.objective.labels, monitor)
    if len(limits) > 1:
        return f"no set meets these limits together: {_named(limits)}. Loosen one of them."
    amounts = np.asarray(limits[0].amounts, float)
    least, most = amounts.clip(max=0).sum(), amounts.clip(min=0).sum()
    reach = f"sets reach from {least:,.10g} to {most:,.10g}"
    is_between = least <= limits[0].high and most >= limits[0].low
    return f"no set meets the limit {limits[0]}: {'none adds up to that' if is_between else reach}."


def _named(limits: list[Limit]) -> str:
    more = len(limits) - MOST_NAMED
    return "; ".join(map(str, limits[:MOST_NAMED])) + (f"; and {more:,} more" if more > 0 else "")
