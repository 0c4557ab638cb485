"""A linear budget that every set which truly meets the chance constraint also meets."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from chance_pareto.kernel.surrogates import UNIFORM_TAIL_FACTOR
from chance_pareto.kernel.tails import normal_quantile, uniform_sum_quantile
from chance_pareto.model import Weights
from chance_pareto.model.fixed_point import Floats

Items = NDArray[np.intp]

SLACK = 1e-8  # relative; covers the rounding of quantiles and sums
FEE_HALVINGS = 12


class Knapsack(NamedTuple):
    costs: Floats  # infinite for an item that is in no feasible set
    capacity: float
    most_items: int  # that fit
    max_items: int | None = None  # that the user allows
    forced: Sequence[int] = ()  # taken as well, and paid for already

    def under(self, max_items: int | None, include: Sequence[int], exclude: Sequence[int]) -> Self:
        costs, taken = self.costs.copy(), len(include)
        capacity = max(self.capacity - float(costs[list(include)].sum()), 0)
        costs[[*include, *exclude]] = np.inf
        costs[costs > capacity + SLACK * self.capacity] = np.inf
        places = None if max_items is None else max_items - taken
        return type(self)(costs, capacity, max(self.most_items - taken, 0), places, include)

    def best(self, profits: Floats) -> tuple[float, Items, Floats]:
        """The fractional optimum, or just above: its profit, and the items with their shares."""
        profit, items, shares = self._best_fractions(profits)
        if self.max_items is not None and shares.sum() > self.max_items:
            profit, items, shares = self._best_few(profits, self.max_items)
        forced = np.array(self.forced, dtype=np.intp)
        profit += float(profits[forced].sum())
        return profit, np.append(items, forced), np.append(shares, np.ones(len(forced)))

    def _best_few(self, profits: Floats, count: int) -> tuple[float, Items, Floats]:
        """Charge each item a fee, and refund `count` of them. Any fee gives a valid limit."""
        profits = np.where(np.isfinite(self.costs), profits, 0)
        richest = np.argpartition(-profits, count)[:count]
        best = float(profits[richest].sum()), richest, np.ones(count)
        low, high = 0.0, float(profits.max())
        for _ in range(FEE_HALVINGS if self.costs[richest].sum() > self.capacity else 0):
            fee = (low + high) / 2
            profit, items, shares = self._best_fractions(profits - fee)
            best = min(best, (profit + fee * count, items, shares), key=lambda found: found[0])
            low, high = (fee, high) if shares.sum() > count else (low, fee)
        return best

    def _best_fractions(self, profits: Floats) -> tuple[float, Items, Floats]:
        ratios = profits / np.maximum(self.costs, 1e-200)
        count = min(self.most_items + 1, len(ratios))
        items = np.argpartition(-ratios, count - 1)[:count]
        items = items[np.argsort(-ratios[items])]
        items = items[ratios[items] > 0]
        costs = self.costs[items]
        left = self.capacity - (np.cumsum(costs) - costs)
        shares = np.where(costs > 0, np.clip(left, 0, costs) / np.maximum(costs, 1e-200), 1.0)
        return float(shares @ profits[items]), items, shares


def knapsack(costs: Floats, capacity: float) -> Knapsack:
    capacity *= 1 + SLACK
    costs = np.where(costs > capacity, np.inf, costs)
    cheapest = np.cumsum(np.sort(costs))
    most_items = int(np.searchsorted(cheapest, capacity, side="right"))
    finite = costs[np.isfinite(costs)]
    if finite.size and finite.min() == finite.max():  # then the budget is a count of items
        return Knapsack(np.where(np.isfinite(costs), 1.0, np.inf), most_items, most_items)
    return Knapsack(costs, capacity, most_items)


def relax(weights: Weights, n_items: int, budget: float, alpha: float) -> Knapsack:
    if weights.are_observed:
        return _from_observations(weights, n_items, budget, alpha)
    means, scales = np.asarray(weights.arrays["means"]), np.asarray(weights.arrays["scales"])
    if weights.are_certain:
        return knapsack(means, budget)
    normal = weights.distribution == "normal"
    if alpha <= 0.5:  # then adding an item never lowers the quantile
        alone = means + scales * (normal_quantile(alpha) if normal else 1 - 2 * alpha)
        means = np.where(alone > budget + SLACK * (budget + scales), np.inf, means)
    if weights.common_scale and not normal:
        return _from_sizes(means, scales[0], budget, alpha)
    variances = scales**2 / weights.law.squares_per_variance
    return _from_variances(means, variances, normal, budget, alpha)


def _from_sizes(means: Floats, scale: float, budget: float, alpha: float) -> Knapsack:
    """With one dispersion, a set's margin over its mean depends on its size alone."""

    def margin(size: int) -> float:
        return scale * (uniform_sum_quantile(size, alpha) - SLACK * math.sqrt(size))

    cheapest = np.concatenate([[0], np.cumsum(np.sort(means))]) * (1 - SLACK)
    if alpha < 0.5:
        sizes = range(len(cheapest))
        largest = bisect_left(sizes, True, key=lambda m: cheapest[m] + margin(m) > budget) - 1
        # The margin for each item falls as sets grow (Proschan, 1965), so the largest has least.
        share = max(margin(largest), 0) / largest if largest else math.inf
        return knapsack(means + share, budget)
    largest = len(means)
    while cheapest[largest] + margin(largest) > budget:
        largest = int(np.searchsorted(cheapest, budget - margin(largest), side="right")) - 1
    return knapsack(means, budget - margin(largest))


def _from_variances(
    means: Floats, variances: Floats, normal: bool, budget: float, alpha: float
) -> Knapsack:
    """The quantile is at least E + z std. Each round lowers the limit on a feasible std."""
    if normal:
        z = normal_quantile(alpha) - SLACK
    elif alpha <= 0.5:  # see GaussianBound for both facts
        z = (0.5 - alpha) * math.sqrt(6)
    else:
        z = -normal_quantile((1 - alpha) / UNIFORM_TAIL_FACTOR)
    most_std = math.sqrt(variances.sum())
    for _ in range(20):
        if z > 0 and most_std > 0:  # std >= Var / most_std
            relaxed = knapsack(means + z * variances / most_std, budget)
        else:
            relaxed = knapsack(means, budget - z * most_std)
        most_std = min(most_std, math.sqrt(relaxed.best(variances)[0]))
    return relaxed


def _from_observations(weights: Weights, n_items: int, budget: float, alpha: float) -> Knapsack:
    """A set that fits in k rows fits on their average, and so at its items' k lowest costs."""
    table = np.asarray(weights.arrays["observations"]).reshape(n_items, -1)
    rows = table.shape[1]
    fitting = max(rows - math.floor(alpha * rows * (1 + SLACK)), 1)
    return knapsack(np.partition(table, fitting - 1, axis=1)[:, :fitting].mean(axis=1), budget)
