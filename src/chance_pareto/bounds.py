"""A proven limit on the value of any set that truly meets the chance constraint."""

import math
from collections.abc import Callable, Iterator
from typing import Any, Protocol

import numpy as np

from chance_pareto.fixed_point import Floats
from chance_pareto.greedy import fill
from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.surrogates import SURROGATES
from chance_pareto.kernel.walker import Walker
from chance_pareto.model import SetFunction, Weights
from chance_pareto.relaxation import Knapsack, relax
from chance_pareto.search import item_weights, make_objective
from chance_pareto.weight_models import independent

MAX_STEPS, MIN_STEPS = 1000, 100
WORK = 2e8  # matrix entries to visit in all
MOMENTUM = 0.9
FIRST_STEP, LAST_STEP = 0.1, 0.001  # as shares of an element's value


def upper_bound(
    function: SetFunction,
    weights: Weights,
    budget: float,
    alpha: float,
    on_progress: Callable[[float], object] | None = None,
) -> float:
    """It depends on the problem alone, not on any run."""
    knapsack = relax(weights, len(function.labels), budget, alpha)
    attained, bound = _submodular_bound(function, knapsack)
    dual = DUALS.get(function.kind)
    # No bound can fall below a value that the knapsack attains.
    good_enough = attained + (0.99 if function.integral else 1e-9 * abs(attained))
    if dual and bound > good_enough:
        steps = int(np.clip(WORK / len(function.arrays["elements"]), MIN_STEPS, MAX_STEPS))
        for step, candidate in enumerate(_descend(dual(function), knapsack, steps), 1):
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
    certain = independent("normal", np.zeros(len(costs)), np.zeros(len(costs)))
    certain.arrays["means"] = costs.data
    evaluator = SURROGATES["exact"](item_weights(certain), 0.5)
    walker = Walker(Archive(make_objective(function), evaluator, knapsack.capacity))
    gains = np.array(walker.gains()) * usable
    from_empty = walker.value + knapsack.best(gains)[0]
    fill(walker, knapsack.capacity, gains.tolist(), costs.tolist())
    from_greedy = walker.value + knapsack.best(np.array(walker.gains()))[0]
    return walker.value, min(from_empty, from_greedy, function.total)


class Dual(Protocol):
    """Grant each element a level for nothing, and pay items for what they add above the levels.

    Whatever the levels, their sum and the best knapsack of those profits bound f.
    """

    ceilings: Floats  # the most that each element can be worth

    def profits(self, levels: Floats) -> Floats: ...

    def claims(self, levels: Floats, items: Any, shares: Floats) -> Floats:
        """How many of these items are paid for each element."""


class CoverageDual:
    def __init__(self, function: SetFunction) -> None:
        self.matrix = _matrix(function, np.ones(len(function.arrays["elements"])))
        self.ceilings = np.asarray(function.arrays.get("values", np.ones(function.n_elements)))

    def profits(self, levels: Floats) -> Floats:
        return np.asarray(self.matrix @ (self.ceilings - levels))

    def claims(self, levels: Floats, items: Any, shares: Floats) -> Floats:
        return np.asarray(shares @ self.matrix[items])


class FacilityDual:
    def __init__(self, function: SetFunction) -> None:
        self.matrix = _matrix(function, np.asarray(function.arrays["similarities"]))
        self.ceilings = self.matrix.max(axis=0).toarray().ravel()
        self.surplus = self.matrix.copy()

    def profits(self, levels: Floats) -> Floats:
        self.surplus.data = np.maximum(self.matrix.data - levels[self.matrix.indices], 0)
        return np.asarray(self.surplus.sum(axis=1))

    def claims(self, levels: Floats, items: Any, shares: Floats) -> Floats:
        rows = self.matrix[items]
        rows.data = (rows.data >= levels[rows.indices]).astype(float)
        return np.asarray(shares @ rows)


DUALS: dict[str, Callable[[SetFunction], Dual]] = {
    "graph-coverage": CoverageDual,
    "set-coverage": CoverageDual,
    "facility-location": FacilityDual,
}


def _matrix(function: SetFunction, entries: Floats) -> Any:
    from scipy import sparse  # slow to load, and not needed where greedy reaches the optimum

    columns, starts = np.asarray(function.arrays["elements"]), np.asarray(function.arrays["starts"])
    shape = len(function.labels), function.n_elements
    return sparse.csr_array((entries, columns, starts), shape=shape, copy=True)


def _descend(dual: Dual, knapsack: Knapsack, steps: int) -> Iterator[float]:
    """Projected subgradient steps with momentum. Every step's value is a valid bound."""
    levels, direction = dual.ceilings / 2, np.zeros(len(dual.ceilings))
    for size in np.geomspace(FIRST_STEP, LAST_STEP, steps):
        profit, items, shares = knapsack.best(dual.profits(levels))
        yield float(levels.sum()) + profit
        direction += (1 - MOMENTUM) * (dual.claims(levels, items, shares) - 1 - direction)
        levels = np.clip(levels + size * dual.ceilings * direction, 0, dual.ceilings)
