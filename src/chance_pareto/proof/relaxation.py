"""Linear budgets, one of which every set that truly meets the chance constraint also meets.

A set's quantile is its mean and a margin, which is concave in its variance or its size. On a part
of that axis a line stays below the margin, and the smaller the part, the closer.
"""

import math
from functools import cache

import numpy as np

from chance_pareto.kernel.evaluators.surrogates import UNIFORM_TAIL_FACTOR
from chance_pareto.kernel.tails import normal_quantile, uniform_sum_quantile
from chance_pareto.model import Weights
from chance_pareto.model.fixed_point import FINE, Floats
from chance_pareto.proof.knapsack import SLACK, Knapsack, knapsack

ROUNDS = 20  # each lowers the limit on a feasible set's variance or size


class Relaxation:
    """One budget for all sets. `shares` are a fraction for each item."""

    def __init__(self, whole: Knapsack) -> None:
        self.whole = whole

    def undercharge(self, part: Knapsack, shares: Floats) -> float:
        """The cost which this part forgives these items, and which splitting it would not."""
        return 0.0

    def split(self, part: Knapsack, shares: Floats) -> list[Knapsack]:
        """Parts that together stand for the same sets, or none if no split would tell."""
        return []


class ByVariance(Relaxation):
    """Normal costs. The margin is z √V, and the line its secant."""

    def __init__(
        self, means: Floats, variances: Floats, z: float, budget: float, max_items: int
    ) -> None:
        self._means, self._variances, self._z, self._budget = means, variances, z, budget
        most = float(variances.sum())
        for _ in range(ROUNDS):
            self.whole = self._between(0, most).limited(0, max_items)
            if (most := min(most, self.whole.best(variances)[0])) > 0.99 * self.whole.variances[1]:
                break

    def _between(self, low: float, high: float) -> Knapsack:
        slope, intercept = self._secant(low, high)
        room = self._budget * (1 + SLACK) - intercept
        return knapsack(self._means + slope * self._variances, room)._replace(variances=(low, high))

    def _secant(self, low: float, high: float) -> tuple[float, float]:
        slope = self._z / (math.sqrt(low) + math.sqrt(high)) if high else 0.0
        return slope, slope * math.sqrt(low * high)

    def undercharge(self, part: Knapsack, shares: Floats) -> float:
        slope, intercept = self._secant(*part.variances)
        variance = float((shares * self._variances).sum())
        return max(self._z * math.sqrt(variance) - slope * variance - intercept, 0)

    def split(self, part: Knapsack, shares: Floats) -> list[Knapsack]:
        (low, high), variance = part.variances, float((shares * self._variances).sum())
        if self.undercharge(part, shares) < 10 * SLACK * self._budget or not low < variance < high:
            return []
        halves = self._between(low, variance), self._between(variance, high)
        return [half.limited(0, part.most_items) for half in halves]


class BySize(Relaxation):
    """Uniform costs, or normal ones of one std.

    Of m scales with one sum, equal ones have the least margin, and the margin for each of them
    falls as m grows (Proschan, 1965). So every scale is charged as in the largest set of the part.
    """

    def __init__(
        self,
        means: Floats,
        scales: Floats,
        normal: bool,
        budget: float,
        alpha: float,
        max_items: int,
    ) -> None:
        def rate(size: int) -> float:
            z = normal_quantile(alpha)
            margin = z * math.sqrt(size) if normal else uniform_sum_quantile(size, alpha)
            return max(margin - SLACK * math.sqrt(size), 0) / max(size, 1)

        self._means, self._scales, self._budget, self._rate = means, scales, budget, cache(rate)
        self.whole = self._between(0, max_items)

    def _between(self, fewest: int, most: int) -> Knapsack:
        """A smaller largest set has a higher rate, at which fewer items may fit."""
        while True:
            part = knapsack(self._means + self._rate(most) * self._scales, self._budget)
            if part.most_items >= most:
                return part.limited(fewest, most)
            most = part.most_items

    def _size(self, part: Knapsack, shares: Floats) -> int:
        return min(max(round(shares.sum()), part.fewest_items), part.most_items)

    def undercharge(self, part: Knapsack, shares: Floats) -> float:
        rates = self._rate(self._size(part, shares)), self._rate(part.most_items)
        return max(rates[0] - rates[1], 0) * float((shares * self._scales).sum())

    def split(self, part: Knapsack, shares: Floats) -> list[Knapsack]:
        fewest, most, size = part.fewest_items, part.most_items, self._size(part, shares)
        if size == most:
            return []
        size = (fewest + most) // 2 if size == fewest else size
        return [self._between(fewest, size), self._between(size + 1, most)]


def at_most(weights: Weights, name: str) -> Floats:
    """The search rounds toward safety, and a bound must not, by more than SLACK covers."""
    rounded, own = np.asarray(weights.arrays[name]), np.asarray(weights.own(name))
    return np.where(rounded - own > FINE * own, own, rounded)


def squares_of(weights: Weights) -> Floats:
    """Of the scales that the linear budgets use."""
    rounded, own = np.asarray(weights.arrays["squares"]), at_most(weights, "scales") ** 2
    return np.where(np.abs(rounded - own) > FINE * own, own, rounded)


def relax(weights: Weights, n_items: int, budget: float, alpha: float) -> Knapsack:
    return relaxation_of(weights, n_items, budget, alpha).whole


def relaxation_of(
    weights: Weights, n_items: int, budget: float, alpha: float, max_items: int | None = None
) -> Relaxation:
    most = n_items if max_items is None else min(max_items, n_items)
    if weights.are_observed:
        return Relaxation(_from_observations(weights, n_items, budget, alpha).limited(0, most))
    means, scales = at_most(weights, "means"), at_most(weights, "scales")
    if weights.are_certain or alpha == 0.5:  # the median is the mean
        return Relaxation(knapsack(means, budget).limited(0, most))
    if alpha > 0.5:
        return Relaxation(_below_the_mean(weights, budget, alpha).limited(0, most))
    normal, z = weights.distribution == "normal", normal_quantile(alpha) - SLACK
    # Adding an item never lowers the quantile, so one that is too dear alone is in no set.
    alone = means + scales * (z if normal else 1 - 2 * alpha)
    means = np.where(alone > budget + SLACK * (budget + scales), np.inf, means)
    if normal and not weights.common_scale and z > 0:
        return ByVariance(means, scales**2, z, budget, most)
    return BySize(means, scales, normal, budget, alpha, most)


def _below_the_mean(weights: Weights, budget: float, alpha: float) -> Knapsack:
    """For an alpha above a half: credit each set the margin of the most variable one that fits."""
    means, scales = at_most(weights, "means"), at_most(weights, "scales")
    normal = weights.distribution == "normal"
    variances = scales**2 / weights.law.squares_per_variance
    z = normal_quantile((1 - alpha) / (1 if normal else UNIFORM_TAIL_FACTOR)) + SLACK
    credit = z * math.sqrt(variances.sum())
    for _ in range(ROUNDS):
        relaxed = knapsack(means, budget + credit)
        credit = min(credit, z * math.sqrt(relaxed.best(variances)[0]))
        if weights.common_scale and not normal:
            size = relaxed.most_items
            credit = min(credit, scales[0] * (SLACK * size - uniform_sum_quantile(size, alpha)))
    return relaxed


def _from_observations(weights: Weights, n_items: int, budget: float, alpha: float) -> Knapsack:
    """A set that fits in k rows fits on their average, and so at its items' k lowest costs."""
    table = at_most(weights, "observations").reshape(n_items, -1)
    rows = table.shape[1]
    fitting = max(rows - math.floor(alpha * rows * (1 + SLACK)), 1)
    return knapsack(np.sort(table, axis=1)[:, :fitting].mean(axis=1), budget)
