"""Pose a problem, and run it. A study's run job comes through here, so this imports little."""

import math
from array import array
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.model.registry import code_at
from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.claims import Standing, Verdict
from chance_pareto.risk import SIGNIFICANCE
from chance_pareto.search.choices import Search, settings_for
from chance_pareto.search.engine import Setup
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.run import MakeProver
from chance_pareto.search.settings import Settings
from chance_pareto.solver.answering import Answer, checked_answer, facts_of

if TYPE_CHECKING:
    from chance_pareto.search.plugins.plugin import Plugin

# These need NumPy.
BOUNDED_ANSWER = "solver.bounding:bounded_answer"
REFITTED = "solver.refitting:refitted"


class Solution(NamedTuple):
    problem: Problem
    settings: Settings
    answer: Answer
    verdict: Verdict

    def facts(self) -> dict[str, Any]:
        """What a result and a stored record share."""
        verdict = self.verdict
        claims = {"upper_bound": verdict.bound, "optimal": verdict.is_optimal}
        if verdict.confidence:
            claims["confidence"] = verdict.confidence
        if self.answer.risk.kind == "certified":
            claims["risk_confidence"] = self.problem.costs.confidence or 1 - SIGNIFICANCE
        return facts_of(self.problem.objective.labels, self.settings, self.answer) | claims


def pose(
    function: SetFunction,
    weights: Weights,
    budget: float,
    alpha: float,
    seconds: float = math.inf,
    make_prover: MakeProver | None = None,
) -> Problem:
    """On grids that are fine enough for this budget. Most are, and need neither time nor prover."""
    problem = Problem.of(function, weights, budget, alpha)
    if function.is_coarse or weights.is_coarse:
        problem = code_at(REFITTED)(problem, seconds, make_prover)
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
) -> Solution:
    """Search, check the answer, and say what is proven of it.

    Samples that are needed and not given are drawn. A study proves one bound for all of a
    problem's runs, so it asks for none `with_bound`, and gets one only if the search needs it.
    """
    settings = settings_for(problem, search)
    monitor = monitor or Monitor(problem.objective, search.time_limit)
    is_bounded = with_bound or search.needs_bound
    solve: Callable[..., Answer] = code_at(BOUNDED_ANSWER) if is_bounded else checked_answer
    answer = solve(problem, settings, Setup(monitor, samples, trace, plugin, search=search))
    # The true law may admit a set that a sample of costs does not.
    to_reach = monitor.bound if problem.costs.have_known_law else problem.objective.total
    standing = Standing(
        answer.items,
        answer.score,
        answer.figures,
        is_feasible=answer.risk.probability <= problem.alpha,
        bound=monitor.bound,
        to_reach=to_reach,
        excluded=problem.limits.exclude,
    )
    verdict = problem.objective.verdict(standing)
    if problem.costs.confidence:
        verdict = verdict.resting_on(problem.costs.confidence, standing)
    return Solution(problem, settings, answer, verdict)
