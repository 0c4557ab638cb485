"""An answer together with its bound, under one monitor."""

from chance_pareto.problem import Problem
from chance_pareto.proof.bounds import BRIEF, THOROUGH, lower_the_bound
from chance_pareto.proof.duals import Effort
from chance_pareto.proof.improver import Improver
from chance_pareto.proof.prover import Prover
from chance_pareto.search.algorithms import declared
from chance_pareto.search.engine import Setup
from chance_pareto.search.evaluators import default_evaluator
from chance_pareto.search.settings import Settings
from chance_pareto.solver.answering import checked_answer
from chance_pareto.solver.solution import Answer

BOUND_SHARE = 1 / 3  # of the time that is left, where the bound comes before the search


def bounded_answer(problem: Problem, settings: Settings, setup: Setup) -> Answer:
    """The bound is the monitor's."""
    algorithm, monitor, costs = declared(settings.algorithm), setup.monitor, problem.costs
    if monitor.time_limit:
        problem = problem._replace(objective=problem.objective.timed_by(monitor.timed))

    def bound(share: float, effort: Effort, found: Answer | None = None) -> None:
        is_feasible = found and found.risk.probability <= problem.alpha and costs.have_known_law
        known = (found.score, found.items) if found and is_feasible else None
        with monitor.stoppable(), monitor.part(share):
            bounded = problem.for_bound(settings.seed, monitor.seconds_left / 2)
            lower_the_bound(bounded, monitor, effort, known)

    # The prover finds sets by their true risk, which only this evaluator stands for.
    if algorithm.proves and costs.have_known_law and settings.evaluator == default_evaluator(costs):
        monitor.gap = setup.search.gap
        return checked_answer(problem, settings, setup._replace(make_prover=Prover))
    if costs.have_known_law:  # or else a set in hand may yet fail its certificate
        monitor.gap = setup.search.gap or None  # without one, the paper's runs go on to their end
    if not algorithm.iterates:
        found = checked_answer(problem, settings, setup)
        if monitor.value < problem.objective.total:
            bound(1, THOROUGH if monitor.time_limit else BRIEF, found)
        return found
    bound(BOUND_SHARE, THOROUGH)
    improves = algorithm.proves and costs.confidence
    return checked_answer(
        problem, settings, setup._replace(make_prover=Improver if improves else None)
    )
