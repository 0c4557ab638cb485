"""One search, and the set that comes of it: tidied, certified or cut back, and checked."""

import math
from typing import TYPE_CHECKING

from chance_pareto.errors import InputError
from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.problem import Costs, Problem, costs_of
from chance_pareto.risk import Risk
from chance_pareto.search.algorithms import declared
from chance_pareto.search.cutting import cut_back
from chance_pareto.search.engine import Outcome, Setup, execute
from chance_pareto.search.evaluators import declared_evaluator
from chance_pareto.search.settings import Settings
from chance_pareto.solver.solution import Answer, checked

if TYPE_CHECKING:
    from chance_pareto.risk.certification import Split


def checked_answer(problem: Problem, settings: Settings, setup: Setup) -> Answer:
    costs, certified = problem.costs, None
    if holdout := costs.holdout(settings.samples, problem.alpha):
        outcome, certified = _certified_search(problem, settings, setup, holdout)
        place, risk = len(certified) - 1, certified[-1]
    elif not costs.have_known_law:
        outcome, certified, costs = _drawn_search(problem, settings, setup)
        place, risk = len(certified) - 1, certified[-1]
    else:
        outcome, risk = _search(problem, settings, setup)
        place = len(outcome.archive) - 1
    return checked(problem, settings, outcome, place, risk, certified, costs)


def _search(problem: Problem, settings: Settings, setup: Setup) -> tuple[Outcome, Risk]:
    monitor = setup.monitor
    risk = problem.risk(problem.limits.first_set, monitor.seconds_left / 10)
    if risk.probability > problem.alpha:
        chance = "" if problem.costs.are_certain else f" with probability {risk.probability:.3g}"
        raise _cannot_fit(problem, f"exceed it{chance}")
    outcome = execute(problem, settings, setup.with_samples_of(problem.costs, settings))
    archive = outcome.archive
    if not (monitor.was_interrupted and problem.objective.is_slow):
        _tidy(archive, -1, problem, settings)

    def final_risk() -> Risk:
        seconds = 0 if monitor.was_interrupted else monitor.seconds_left
        return problem.risk(archive.items(-1), max(seconds, 0) + problem.costs.seconds_for_a_risk)

    risk = final_risk()
    if risk.probability > problem.alpha:
        cut_back(archive, problem, settings.evaluator, bool(setup.search.certify))
        risk, monitor.value = final_risk(), archive.point(-1).value
    return outcome, risk


def _certified_search(
    problem: Problem, settings: Settings, setup: Setup, holdout: "Split"
) -> tuple[Outcome, list[Risk]]:
    """And the risk of each member, up to the last that the held-out rows confirm."""
    searched = problem._replace(costs=costs_of(holdout.weights), alpha=holdout.alpha)
    settings = settings._replace(alpha=holdout.alpha)
    if setup.plugin or setup.evaluator:  # nothing else looks at them
        searched.costs.variances = holdout.variances()

    def certified(archive: Archive) -> list[Risk]:
        members = map(archive.items, range(len(archive)))
        return holdout.certified(members, problem.budget, problem.alpha)

    # It is the first of the fixed order in which sets are tested.
    if not (first := holdout.certified([problem.limits.first_set], problem.budget, problem.alpha)):
        raise _cannot_fit(problem, "exceed it in too many scenarios")
    setup = setup._replace(samples=holdout.samples, make_prover=None)
    outcome = execute(searched, settings, setup)
    if not (risks := certified(outcome.archive)):
        # Sets of the same weight had replaced the first, and the lightest of them failed.
        return outcome._replace(archive=setup.new_archive(searched, settings)), first
    last = len(risks) - 1
    if not setup.monitor.was_interrupted and _tidy(outcome.archive, last, searched, settings):
        # A part of a certified set costs no more in any scenario, so it passes too.
        risks = certified(outcome.archive)
    return outcome, risks


def _drawn_search(
    problem: Problem, settings: Settings, setup: Setup
) -> tuple[Outcome, list[Risk], Costs]:
    """And the risk of each member up to the chosen one, and the rows that were searched on."""
    from chance_pareto.solver import certifying  # needs NumPy

    monitor, must_pass = setup.monitor, setup.search.certify is not False
    searched, samples, fresh_rows = certifying.tuned(problem, settings, setup)
    search, improver = setup.search._replace(certify=must_pass), must_pass and setup.make_prover
    setup = setup._replace(samples=samples, search=search, make_prover=improver or None)
    with monitor.part(certifying.SEARCH_SHARE):
        archive = (outcome := execute(searched, settings, setup)).archive
    if not monitor.was_interrupted:
        _tidy(archive, -1, searched, settings)
    cut_back(archive, searched, settings.evaluator, must_pass)
    sets = list(map(archive.items, range(len(archive))))
    risks = certifying.fresh_risks(problem, sets, fresh_rows, settings.seed, monitor)
    while must_pass and risks and risks[-1].probability > problem.alpha:
        risks.pop()
    if not risks and problem.limits.first_set:
        raise _cannot_fit(problem._replace(costs=searched.costs), "exceed it in too many scenarios")
    if not risks:  # free items had replaced the empty set
        outcome = outcome._replace(archive=setup.new_archive(searched, settings))
    return outcome, risks or [Risk(0.0, "exact")], searched.costs


def _cannot_fit(problem: Problem, fault: str) -> InputError:
    included = problem.limits.first_set
    which, cure = "included items", "Include fewer"
    if problem.limits.start is not None:
        which, cure = "cheapest items that were found to meet the limits", "Loosen the limits"
    names = ", ".join(repr(problem.objective.labels[item]) for item in included[:3])
    names += ", ..." if len(included) > 3 else ""
    cost = problem.costs.expected_of(included)
    return InputError(
        f"the {which} ({names}) do not fit the "
        f"budget of {problem.budget:,.10g}: at an expected cost of {cost:,.10g}, they {fault}. "
        f"{cure}, or raise the budget."
    )


def _tidy(archive: Archive, place: int, problem: Problem, settings: Settings) -> bool:
    """Drop a member's items that add nothing, the dearest first. If any goes, it ends the archive.

    An algorithm whose answers are not tidied loses only those that cost nothing either.
    """
    means, is_tidied = problem.costs.means, declared(settings.algorithm).is_tidied
    items = [item for item in archive.items(place) if is_tidied or not means[item]]
    walker, dropped = Walker(archive, place=place), False
    # A part of a feasible set is feasible, even where the prover found it and the evaluator balks.
    is_monotone = is_tidied and problem.costs.is_monotone(problem.tail) and not settings.samples
    limit = math.inf if is_monotone else archive.budget
    must_check = declared_evaluator(settings.evaluator).is_estimate and not is_monotone

    def drops(item: int) -> bool:
        is_idle = walker.loss(item) <= 0 and (
            not must_check or problem.fits(_without(walker, item))
        )
        return bool(is_idle and walker.flip_within(item, limit, offer=False))

    items.sort(key=lambda item: -means[item])
    while len(kept := [item for item in items if not drops(item)]) < len(items):
        # Under linear limits, an item that has gone may have been all that kept another in.
        items, dropped = kept if problem.limits.linear else [], True
    if dropped:
        walker.end_archive()
    return dropped


def _without(walker: Walker, item: int) -> list[int]:
    return [other for other in walker.items() if other != item]
