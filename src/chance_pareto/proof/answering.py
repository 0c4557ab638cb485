"""An answer together with its bound, under one watch."""

from array import array
from typing import TYPE_CHECKING

from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.proof.bounds import BRIEF, THOROUGH, upper_bound
from chance_pareto.proof.duals import Effort
from chance_pareto.proof.prover import Prover
from chance_pareto.search.algorithms import declared
from chance_pareto.search.evaluators import default_evaluator
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.settings import Settings
from chance_pareto.search.solver import Answer, answer

if TYPE_CHECKING:
    from chance_pareto.search.plugins.plugin import Plugin

BOUND_SHARE = 1 / 3  # of the time that is left, where the bound comes before the search


def bounded_answer(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    samples: Samples | None = None,
    *,
    watch: Monitor,
    trace: "array[float] | None" = None,
    plugin: "Plugin | None" = None,
) -> Answer:
    """The bound is the watch's."""
    algorithm, function = declared(settings.algorithm), watch.guarded(function)

    def search(prover: type[Prover] | None = None) -> Answer:
        problem = function, weights, settings, samples
        return answer(*problem, trace=trace, watch=watch, make_prover=prover, plugin=plugin)

    def bound(share: float, effort: Effort, found: Answer | None = None) -> None:
        known, constraint = None, (weights, settings.budget, settings.alpha)
        if found and found.risk.probability <= settings.alpha:
            archive = found.outcome.archive
            known = archive.point(found.place)[0], archive.items(found.place)
        with watch.stoppable(), watch.part(share):
            upper_bound(function, *constraint, None, watch, effort, known)

    # The prover finds sets by their true risk, which only this evaluator stands for.
    is_default = settings.evaluator == default_evaluator(weights) and not weights.are_observed
    if algorithm.proves and is_default:
        return search(Prover)
    if weights.are_observed or not watch.gap:
        watch.gap = None  # a set in hand may yet fail its certificate; a study's run goes on
    if not algorithm.iterates:
        found = search()
        if watch.value < function.total:
            bound(1, THOROUGH if watch.time_limit else BRIEF, found)
        return found
    bound(BOUND_SHARE, THOROUGH)
    return search()
