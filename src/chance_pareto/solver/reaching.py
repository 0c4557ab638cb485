"""Sets that reach a target, whatever they cost."""

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.weights import counting_weights
from chance_pareto.problem import Problem, costs_of
from chance_pareto.problem.objectives.claims import Figures
from chance_pareto.problem.targets import all_of_use
from chance_pareto.search.choices import Search, settings_for
from chance_pareto.search.engine import Setup, execute
from chance_pareto.search.greedy import gain_for_weight
from chance_pareto.search.monitor import Aside, Monitor
from chance_pareto.search.settings import Settings
from chance_pareto.solver.bounding import bounded_answer

MOST_SHORTFALL = 1e-9  # relative; of a value that is said to reach its target


def first_reaching(problem: Problem, settings: Settings, setup: Setup) -> list[int]:
    """Greedy's, if it finds one. Only a slow objective lets the time limit cut that short."""
    objective, target, whole = problem.objective, problem.target, setup.monitor
    assert target
    everything = all_of_use(objective, problem.limits)
    if not objective.is_slow and (most := objective.scorer()(everything)) < target.score:
        raise _out_of_reach(problem, most, most)
    monitor = Aside(whole, objective) if objective.is_slow else Monitor(objective)
    greedy = Setup(monitor, setup.samples, evaluator=setup.evaluator)
    archive = execute(problem, settings._replace(algorithm="greedy"), greedy).archive
    if archive.point(-1).value >= target.score:
        return archive.items(-1)
    if problem.limits.allow(everything) and objective.scorer()(everything) >= target.score:
        return everything
    return _most_valuable(problem, target.score, whole)


def _most_valuable(problem: Problem, score: float, whole: Monitor) -> list[int]:
    """Within the limits alone. The search ends once a set has this score."""
    counts = costs_of(counting_weights(problem.function), problem.n_items)
    free = problem._replace(costs=counts, budget=float(problem.most_items), target=None)
    monitor = Aside(whole, problem.objective, lambda own: own.value >= score)
    answer = bounded_answer(free, settings_for(free, Search()), Setup(monitor))
    if answer.score < score:
        raise _out_of_reach(problem, answer.score, monitor.bound)
    return answer.items


def _out_of_reach(problem: Problem, found: float, bound: float) -> InputError:
    objective, target = problem.objective, problem.target
    assert target
    wanted, name, shown = target.value, "value", objective.value_at
    if target.distance is not None:
        wanted, name, shown = target.distance, "total distance", objective.figure_at
    start, best = f"the target of {wanted:,.10g}", f"a {name} of {shown(found):,.10g}"
    if bound >= target.score:
        return InputError(
            f"no allowed set was found that reaches {start}, though there may be one. The best "
            f"has {best}. Give a longer time_limit, or ask for less."
        )
    which = "allowed set" if bound <= found else "allowed set that was found"
    return InputError(f"{start} is out of reach: the best {which} has {best}.")


def topped_up(problem: Problem, items: list[int]) -> list[int] | None:
    """With more items, until its value as it will be stated reaches the target. None if it cannot.

    Where that value is a fresh estimate, it has a say in the choice only as a last resort.
    """
    objective, target, means = problem.objective, problem.target, problem.costs.means
    assert target
    is_estimate = objective.as_reported is not objective
    wanted = objective.as_reported.score_to_reach(target.value) if is_estimate else target.score
    stated = objective.as_reported.walker(problem.limits)
    stated.jump(items)
    searched = objective.walker(problem.limits) if is_estimate else stated
    while stated.value < wanted:
        searched.jump(stated.items())
        gains = searched.glimpse()
        gains = gains if max(gains) > 0 else stated.gains()
        useful = np.flatnonzero(np.array(gains) > 0).tolist()
        useful.sort(key=lambda item: -gain_for_weight(gains[item], means[item]))
        if not any(stated.flip_within(item, 0, offer=False) for item in useful):
            return None
    return stated.items()


def reaches(problem: Problem, figures: Figures) -> bool:
    """By the user's own numbers."""
    target = problem.target
    assert target
    if target.distance is None:
        return figures.value >= target.value - MOST_SHORTFALL * abs(target.value)
    distance = figures.total_distance
    return distance is not None and distance <= target.distance * (1 + MOST_SHORTFALL)
