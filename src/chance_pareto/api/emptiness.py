"""Why nothing was selected."""

import math

from chance_pareto.api.summary import number
from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model.limits import NO_LIMITS
from chance_pareto.problem import Problem
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.evaluators import EVALUATOR_REGISTRY
from chance_pareto.search.settings import Settings


def why_empty(problem: Problem, settings: Settings, members: int) -> str:
    start = "Nothing is selected:"
    if problem.target:
        return f"{start} the target is reached without any item."
    if problem.limits.max_items == 0:
        return f"{start} max_items is 0."
    if members > 1:
        return f"{start} no set could be certified on the held-out scenarios."
    if settings.samples or not problem.costs.have_known_law:
        return f"{start} no useful item was found that fits the budget in enough of the scenarios."
    if settings.evaluator not in EVALUATOR_REGISTRY:
        return f"{start} no useful item was found that {settings.evaluator} takes to fit."
    alone = _weights_alone(problem.as_given, settings)
    for item in problem.as_given.limits.exclude:
        alone[item] = math.inf
    if min(alone) == math.inf:
        return f"{start} every item is excluded."
    if min(alone) <= settings.budget:
        within = "the budget and the limits" if problem.limits.linear else "the budget"
        return f"{start} the search found no item that fits {within} and adds value."
    cheapest = alone.index(min(alone))
    label, needed = problem.objective.labels[cheapest], number(min(alone))
    if problem.fits([cheapest]):
        return (
            f"{start} the {settings.evaluator} evaluator is too cautious for any item. It asks "
            f"{needed} for the cheapest, {label}, which does fit the budget."
        )
    which = f"At alpha = {settings.alpha:g} the" if settings.alpha else "The"
    return (
        f"{start} the budget of {number(settings.budget)} affords no item. {which} cheapest, "
        f"{label}, needs {needed}."
    )


def _weights_alone(problem: Problem, settings: Settings) -> list[float]:
    """From the user's own numbers, where the evaluator needs no more than those."""
    costs = problem.costs
    if settings.evaluator in SURROGATES and (scales := costs.plain_scales):
        evaluator = SURROGATES[settings.evaluator](costs.compiled(), settings.tail)
        moments = zip(costs.expected, scales, strict=True)
        return [evaluator.weigh(1, mean, scale, scale * scale) for mean, scale in moments]
    walker = Walker(make_archive(problem._replace(limits=NO_LIMITS), settings))
    return [walker.weight_with(item) for item in range(problem.n_items)]
