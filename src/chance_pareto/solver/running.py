"""Pose a problem, and run it. A study's run job comes through here, so this imports little."""

import math
from array import array
from collections.abc import Callable
from contextlib import nullcontext
from typing import TYPE_CHECKING

from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.model.inequality import Limit
from chance_pareto.model.registry import code_at
from chance_pareto.problem import Problem
from chance_pareto.problem.problem import AMPLE
from chance_pareto.search.choices import Search, settings_for
from chance_pareto.search.engine import Setup
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.run import MakeProver
from chance_pareto.search.settings import Settings
from chance_pareto.solver.answering import checked_answer
from chance_pareto.solver.solution import Answer, Solution, verdict_on

if TYPE_CHECKING:
    from chance_pareto.search.plugins.evaluator import OwnEvaluator
    from chance_pareto.search.plugins.plugin import Plugin

# These need NumPy.
BOUNDED_ANSWER = "solver.bounding:bounded_answer"
CHEAPEST_SOLUTION = "solver.aiming:cheapest_solution"
REFITTED = "solver.refitting:refitted"
STARTED = "solver.starting:started"
TARGET_FOR = "problem.targets:target_for"


def pose(
    function: SetFunction,
    weights: Weights,
    budget: float,
    alpha: float,
    seconds: float = math.inf,
    make_prover: MakeProver | None = None,
) -> Problem:
    """On grids that are fine enough for this budget. Most are, and need neither time nor prover."""
    problem = _started(Problem.of(function, weights, budget, alpha), seconds)
    if function.is_coarse or weights.is_coarse:
        problem = code_at(REFITTED)(problem, seconds, make_prover)
    return problem


def pose_target(
    function: SetFunction,
    weights: Weights,
    target: float | str,
    alpha: float,
    seconds: float = math.inf,
) -> Problem:
    problem = Problem.of(function, weights, AMPLE, alpha)
    aim = code_at(TARGET_FOR)(target, problem.objective, problem.limits)
    if aim.distance is not None and aim.score <= 0:  # the empty set has that score, and no distance
        some = Limit("one site or more", range(problem.n_items), [1] * problem.n_items, low=1)
        problem = problem._replace(limits=function._replace(linear=[*function.linear, some]).limits)
    return _started(problem, seconds)._replace(target=aim)


def _started(problem: Problem, seconds: float) -> Problem:
    if not problem.limits.linear_ones_allow(problem.limits.include):
        problem = code_at(STARTED)(problem, seconds)
    return problem


def run(
    problem: Problem,
    search: Search,
    monitor: Monitor | None = None,
    *,
    samples: Samples | None = None,
    trace: "array[float] | None" = None,
    plugin: "Plugin | None" = None,
    with_bound: bool = True,
    evaluator: "OwnEvaluator | None" = None,
) -> Solution:
    """Search, check the answer, and say what is proven of it.

    Samples that are needed and not given are drawn. A study proves one bound for all of a
    problem's runs, so it asks for none `with_bound`, and gets one only if the search needs it.
    """
    settings = settings_for(problem, search)
    monitor = monitor or Monitor(problem.objective, search.time_limit)
    search = search._replace(fresh_samples=search.fresh_samples and bool(settings.samples))
    setup = Setup(monitor, samples, trace, plugin, search=search, evaluator=evaluator)
    if search.fresh_samples:
        setup = setup._replace(samples=None).with_samples_of(problem.costs, settings)
    with evaluator.watched(monitor, settings) if evaluator else nullcontext():
        return _solution(problem, settings, setup, with_bound or search.needs_bound)


def _solution(problem: Problem, settings: Settings, setup: Setup, is_bounded: bool) -> Solution:
    if problem.target:
        solution: Solution = code_at(CHEAPEST_SOLUTION)(problem, settings, setup)
        return solution
    solve: Callable[..., Answer] = code_at(BOUNDED_ANSWER) if is_bounded else checked_answer
    answer = solve(problem, settings, setup)
    return Solution(problem, settings, answer, verdict_on(problem, answer, setup.monitor.bound))
