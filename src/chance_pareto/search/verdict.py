"""What may be claimed of an answer, given a bound on the search's score."""

import math
from typing import NamedTuple

from chance_pareto.audit import objective_audit
from chance_pareto.model import SetFunction, Weights
from chance_pareto.search.settings import Settings
from chance_pareto.search.solver import Answer

MOST_ROUNDING = 1e-7  # of a value or a total distance that is called optimal


class Verdict(NamedTuple):
    bound: float  # infinite where there is none
    is_optimal: bool
    doubt: str | None = None
    distance_bound: float | None = None
    is_best_score: bool = False  # whatever the grid has lost


def verdict(
    function: SetFunction, weights: Weights, settings: Settings, found: Answer, bound: float
) -> Verdict:
    score, figures = found.outcome.archive.point(found.place)[0], found.figures
    noise, tie = (function.calls.noise(), function.calls.tie(score)) if function.calls else (0, 0)
    is_feasible = found.risk.probability <= settings.alpha
    # With observed costs, the true law may admit a set that the observations do not.
    to_reach = function.total if weights.are_observed else bound
    is_beyond = is_feasible and score > to_reach + noise
    if function.calls:
        beyond = "the answer is worth more than that allows" if is_beyond else None
        if example := function.calls.counterexample() or beyond:
            doubt = (
                f"The objective is not monotone and submodular: {example}. So nothing is proven."
            )
            return Verdict(math.inf, False, doubt)
    if is_beyond and not function.cascades:
        bound = function.total
    is_best = is_feasible and not function.cascades and not is_beyond and score >= to_reach - tie
    blur = _doubt_of_rounding(function, found) if is_best and function.rounding else None
    if is_best and not (blur or figures.unserved or function.is_capped_at(score)):
        return Verdict(figures.value, True, None, figures.total_distance, True)
    least = None
    if figures.total_distance is not None:
        least = function.distance_at(bound)
        least = min(least, figures.total_distance) if is_feasible else least
    return Verdict(function.value_limit(bound), False, blur, least, is_best)


def _doubt_of_rounding(function: SetFunction, found: Answer) -> str | None:
    """The score is the best. Is the value?"""
    items, figures = found.outcome.archive.items(found.place), found.figures
    figure = figures.value if figures.total_distance is None else figures.total_distance
    start = "The numbers span too many digits for a proof:"
    if (audit := objective_audit(function)) and (unseen := audit.unseen_gain(items)):
        label = function.labels[unseen.item]
        return f"{start} a gain of {unseen.gain:.3g} by {label!r} is lost in rounding."
    if figure and 2 * function.error > MOST_ROUNDING * figure:
        return f"{start} rounding may hide a difference of {2 * function.error:.3g}."
    return None
