"""An answer's figures, and the refusal of one that the search has got wrong."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from chance_pareto.audit.objective import ObjectiveAudit, Worth
from chance_pareto.audit.tails import Opinion, second_opinion
from chance_pareto.errors import ChanceParetoError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.registry import code_at
from chance_pareto.model.totals import room_left, total

CERTIFIED_OPINION = "audit.observed:certified_opinion"  # needs NumPy
NOISE = 1e-12  # relative
TINY_RISK = 1e-250  # below which floats lose digits


class Claim(NamedTuple):
    """What the search says of its answer."""

    items: Sequence[int]
    score: float
    risk: float
    budget: float
    n_searched: int | None = None  # of the observed rows; the others certify


class Figures(NamedTuple):
    value: float
    expected_cost: float
    total_distance: float | None  # None without distances, or where a place has no route
    unserved: Sequence[int]


def checked_figures(function: SetFunction, weights: Weights, claim: Claim) -> Figures:
    items = claim.items
    _check_limits(function, items)
    _check_risk(claim, _opinion(len(function.labels), weights, claim))
    expected = _expected_cost(len(function.labels), weights, items)
    if function.function:
        known = function.calls.value_of(items) if function.calls else None
        value = function.function(list(items)) if known is None else known
        return Figures(value, expected, None, ())
    audit = objective_audit(function)
    worth = audit.worth(items) if audit else Worth(claim.score)
    _check_score(function, claim.score, worth)
    has_distances = function.ceiling is not None
    value = claim.score if has_distances else worth.figure
    is_whole = function.integral and (has_distances or not function.offset)
    unserved = worth.unserved if items else ()
    distance = worth.figure if has_distances and items and not unserved else None
    return Figures(round(value) if is_whole else value, expected, _tidied(distance), unserved)


def objective_audit(function: SetFunction) -> ObjectiveAudit | None:
    reference = function.objective and function.objective.audit
    return code_at(reference)(function) if reference else None


def _check_limits(function: SetFunction, items: Sequence[int]) -> None:
    chosen, most = set(items), function.max_items
    if len(chosen) < len(items) or (most is not None and len(chosen) > most):
        raise _failed(f"it has {len(items):,} items, of which {len(chosen):,} differ")
    for item in sorted(set(function.include) - chosen | chosen.intersection(function.exclude)):
        raise _failed(f"it is wrong about whether {function.labels[item]!r} must be in or out")


def _opinion(n_items: int, weights: Weights, claim: Claim) -> Opinion | None:
    if weights.are_observed:
        rows = weights.own("observations"), n_items, claim.n_searched
        opinion: Opinion = code_at(CERTIFIED_OPINION)(*rows, claim.items, claim.budget)
        return opinion
    means, scales = weights.own("means"), weights.own("scales")
    room = room_left(claim.budget, [means[item] for item in claim.items])
    return second_opinion(weights.distribution == "normal", [scales[i] for i in claim.items], room)


def _check_risk(claim: Claim, opinion: Opinion | None) -> None:
    if opinion is None:
        return
    # A risk within 1e-9 of alpha is given as alpha.
    if not math.isclose(
        claim.risk, opinion.risk, rel_tol=opinion.tolerance + 2e-9, abs_tol=TINY_RISK
    ):
        raise _failed(f"its risk is {opinion.risk:.9g}, and was taken to be {claim.risk:.9g}")


def _expected_cost(n_items: int, weights: Weights, items: Sequence[int]) -> float:
    costs = weights.own("observations" if weights.are_observed else "means")
    rows = len(costs) // n_items
    if rows == 1:
        return total([costs[item] for item in items])
    return total([total(costs[item * rows : (item + 1) * rows]) / rows for item in items])


def _check_score(function: SetFunction, score: float, worth: Worth) -> None:
    """The score may flatter a set by rounding, and by any amount where its losses are capped."""
    if function.ceiling is None:
        noun, figure, seeming = "value", worth.figure, score + function.offset
        flattery = seeming - figure
    else:
        noun, figure = "total distance", math.inf if worth.unserved else worth.figure
        seeming = function.ceiling - score + function.offset
        flattery = figure - seeming if score else 0  # the empty set serves nobody
    tolerance = function.error + NOISE * seeming
    if flattery < -tolerance or (flattery > tolerance and not function.is_capped_at(score)):
        raise _failed(f"its {noun} is {figure:.15g}, and was taken to be {seeming:.15g}")


def _tidied(distance: float | None) -> float | None:
    """Without the noise of binary fractions in its last digit."""
    return float(f"{distance:.15g}") if distance and distance % 1 and distance < 1e12 else distance


def _failed(finding: str) -> ChanceParetoError:
    return ChanceParetoError(
        f"the answer failed its last check, and is withheld: {finding}. This is a fault in "
        "chance-pareto, or in a compiled part of your own. Please report it, with the input."
    )
