"""A proven limit on the value of any set that truly meets the chance constraint."""

import math

import numpy as np

from chance_pareto.kernel.walker import Walker
from chance_pareto.model import SetFunction, Weights
from chance_pareto.proof.duals import DUALS, descend
from chance_pareto.proof.relaxation import Knapsack, relax
from chance_pareto.search.assembly import certain_archive
from chance_pareto.search.greedy import fill
from chance_pareto.search.run import OnProgress

MAX_STEPS, MIN_STEPS = 1000, 100
WORK = 2e8  # matrix entries to visit in all


def upper_bound(
    function: SetFunction,
    weights: Weights,
    budget: float,
    alpha: float,
    on_progress: OnProgress | None = None,
) -> float:
    """It depends on the problem alone, not on any run."""
    knapsack = relax(weights, len(function.labels), budget, alpha)
    knapsack = knapsack.under(function.max_items, function.include, function.exclude)
    attained, bound = _submodular_bound(function, knapsack)
    dual = function.objective and function.objective.dual
    # No bound can fall below a value that the knapsack attains.
    good_enough = attained + (0.99 if function.integral else 1e-9 * abs(attained))
    if dual and bound > good_enough:
        steps = int(np.clip(WORK / len(function.arrays["elements"]), MIN_STEPS, MAX_STEPS))
        for step, candidate in enumerate(descend(DUALS[dual](function), knapsack, steps), 1):
            bound = min(bound, candidate)
            if bound <= good_enough:
                break
            if on_progress:
                on_progress(step / steps)
    bound = min(bound + 1e-9 * abs(bound), function.total)
    return math.floor(bound) if function.integral else bound


def _submodular_bound(function: SetFunction, knapsack: Knapsack) -> tuple[float, float]:
    """Greedy's value in the knapsack, and a bound: f(T) <= f(S) + the gains of T's items over S."""
    usable = np.isfinite(knapsack.costs)
    costs = np.where(usable, knapsack.costs, 0)
    walker = Walker(certain_archive(function, costs.data, knapsack.capacity))
    gains = np.array(walker.gains()) * usable
    from_empty = walker.value + knapsack.best(gains)[0]
    fill(walker, knapsack.capacity, gains.tolist(), costs.tolist())
    from_greedy = walker.value + knapsack.best(np.array(walker.gains()))[0]
    return walker.value, min(from_empty, from_greedy, function.total)
