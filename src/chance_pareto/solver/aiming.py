"""The set that reaches a target with the least budget, and a proven limit below that budget."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.problem import Problem
from chance_pareto.proof.bounds import BRIEF, QUICK, lower_the_bound
from chance_pareto.proof.cheapest import Cheapest, Spending
from chance_pareto.proof.undercutting import Undercutter
from chance_pareto.search.algorithms import declared
from chance_pareto.search.engine import Outcome, Setup, execute
from chance_pareto.search.monitor import Aside, Monitor
from chance_pareto.search.settings import Settings
from chance_pareto.solver.reaching import first_reaching, reaches, topped_up
from chance_pareto.solver.refitting import with_finer_costs
from chance_pareto.solver.solution import Solution, checked, verdict_on
from chance_pareto.solver.unseen import Unseen

ROOM = 2  # times the first set's budget, within which an algorithm that cannot aim searches
# Shares of the time that is left.
ROWS_SHARE, SEARCH_SHARE, CERTIFYING_SHARE = 0.1, 0.5, 0.3
VALUE_BOUND_SHARE = 0.02  # of the time limit


class Choice(NamedTuple):
    outcome: Outcome
    items: list[int]
    cheapest: Cheapest
    notes: Sequence[str] = ()


def cheapest_solution(problem: Problem, settings: Settings, setup: Setup) -> Solution:
    monitor, costs, objective, target = (
        setup.monitor,
        problem.costs,
        problem.objective,
        problem.target,
    )
    assert target
    if monitor.time_limit:
        problem = problem._replace(objective=objective.timed_by(monitor.timed))
    # Or else the search sees a sample, and the bound needs one of its own.
    is_exact = costs.have_known_law and objective.as_reported is objective
    monitor.measure_by(Spending())
    monitor.gap = setup.search.gap if is_exact and setup.search.needs_bound else None
    monitor.reserve(VALUE_BOUND_SHARE * (monitor.time_limit or 0))
    seconds = ROWS_SHARE * monitor.seconds_left
    stand_in = costs.stand_in(problem.alpha, settings.samples, settings.seed, seconds)
    with monitor.part(1 if is_exact else SEARCH_SHARE):
        outcome, items, cheapest, notes = _choose(
            problem._replace(costs=stand_in), settings, setup, is_exact
        )

    archive, certified = outcome.archive, None
    if costs.have_known_law:
        seconds = max(monitor.seconds_left, 0) + costs.seconds_for_a_risk
        if items == cheapest.best.items:
            cheapest.sharpen(seconds)
            items, needs = cheapest.best.items, cheapest.needs
        else:
            needs = problem.needs(items, seconds=seconds)
        budget, risk = needs.high, problem.risk_at_need(items, needs, seconds)
        _end_with(archive, items, budget)
    else:
        seconds = CERTIFYING_SHARE * max(monitor.seconds_left, 0)
        unseen = Unseen(problem, settings.samples or 0, settings.seed, seconds)
        budget, risk = unseen.least_budget(items)
        _end_with(archive, items, budget)
        certified = [*unseen.risks([*map(archive.items, range(len(archive) - 1))], budget), risk]
    target = target._replace(notes=[*target.notes, *notes])
    problem = problem._replace(budget=budget, target=target, objective=objective)
    settings = settings._replace(budget=budget)
    answer = checked(
        problem,
        settings,
        outcome,
        len(archive) - 1,
        risk,
        certified,
        costs if costs.know_their_means else stand_in,
    )
    if not reaches(problem, answer.figures):
        raise InputError(
            "the numbers span too many digits to tell which sets reach the target, or a place "
            "would be left without a route. Ask for a little more, or make the largest smaller."
        )
    floor = cheapest.floor if is_exact else _floor_by_sample(problem, settings, monitor, items)
    verdict = verdict_on(problem, answer, _value_bound(problem, monitor, answer.score, items))
    is_optimal = is_exact and cheapest.is_optimal and items == cheapest.best.items
    floor = min(floor, budget) if verdict.bound < math.inf else 0.0
    verdict = verdict._replace(cost_bound=floor, is_optimal=is_optimal and not verdict.doubt)
    return Solution(problem, settings, answer, verdict)


def _choose(problem: Problem, settings: Settings, setup: Setup, proves: bool) -> Choice:
    """The costs have a known law."""
    whole, algorithm, costs = setup.monitor, declared(settings.algorithm), problem.costs
    setup = setup.with_samples_of(costs, settings)
    cheapest = Cheapest(problem, whole, first := first_reaching(problem, settings, setup))
    searched = with_finer_costs(problem._replace(budget=ROOM * cheapest.needs.high))
    setup = setup.with_samples_of(searched.costs, settings)
    settings = settings._replace(budget=searched.budget)

    def undercutter(monitor: Monitor) -> Undercutter:
        return Undercutter(searched, settings, monitor, cheapest, proves)

    monitor = Aside(whole, problem.objective)
    prover = undercutter(monitor)
    outcome = execute(
        searched, settings, setup._replace(monitor=monitor, make_prover=lambda *_: prover)
    )
    found, notes = _lightest_reaching(outcome.archive, cheapest.threshold), []
    if algorithm.aimed:
        cheapest.offer(found)
        found = cheapest.best.items
    elif cheapest.value_of(found) < cheapest.threshold:
        notes.append(
            f"{settings.algorithm} did not reach the target, so greedy completed its best set"
        )
    items = topped_up(problem, found)
    if items is None and (items := topped_up(problem, first)) is None:
        raise InputError(
            "no allowed set was found whose estimate reaches the target. Ask for less."
        )
    cheapest.offer(items)
    if proves and not algorithm.proves:
        with whole.stoppable():
            undercutter(Aside(whole, problem.objective)).bisect(QUICK)
    return Choice(outcome, items, cheapest, notes)


def _lightest_reaching(archive: Archive, score: float) -> list[int]:
    """Or else its best member."""
    reaching = (place for place in range(len(archive)) if archive.point(place).value >= score)
    return archive.items(next(reaching, -1))


def _end_with(archive: Archive, items: list[int], budget: float) -> None:
    archive.settle_at(budget)
    walker = Walker(archive)
    walker.jump(items)
    walker.end_archive()


def _floor_by_sample(
    problem: Problem, settings: Settings, whole: Monitor, items: list[int]
) -> float:
    """It holds with the confidence of the costs and of the objective."""
    objective, target = problem.objective, problem.target
    assert target
    if objective.as_reported is not objective:
        target = target._replace(score=objective.score_to_rule_out(target.value))
    cheapest = None
    with whole.stoppable():
        whole.check()
        bounded = problem._replace(target=target).for_bound(settings.seed, whole.seconds_left / 3)
        if bounded.alpha < 1:
            monitor = Aside(whole, Spending())
            cheapest = Cheapest(bounded, monitor, items)
            undercutter = Undercutter(bounded, settings, monitor, cheapest)
            undercutter.begin()
            if whole.time_limit and declared(settings.algorithm).proves:
                undercutter.close()
    return cheapest.floor if cheapest else 0.0


def _value_bound(problem: Problem, whole: Monitor, score: float, items: list[int]) -> float:
    """On the score of any set within the budget that was found."""
    objective = problem.objective
    monitor = Monitor(objective, whole.time_limit and VALUE_BOUND_SHARE * whole.time_limit)
    is_cheap = problem.costs.have_known_law and not objective.is_slow and not whole.was_interrupted
    if is_cheap and score < objective.total:
        lower_the_bound(problem, monitor, BRIEF, (score, items))
    return max(monitor.bound, score)
