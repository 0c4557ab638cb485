"""Linear budgets, one of which every set that truly meets the chance constraint also meets.

A set's quantile is its mean and a margin, which is concave in its variance or its size. On a part
of that axis a line stays below the margin, and the smaller the part, the closer.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from chance_pareto.model import Weights
from chance_pareto.model.fixed_point import FINE, Floats
from chance_pareto.risk.knapsack import SLACK as SLACK
from chance_pareto.risk.knapsack import Items, Knapsack, Row, States, knapsack

if TYPE_CHECKING:
    from chance_pareto.kernel.bounds.rows import RowSearch
    from chance_pareto.model.linear import LinearLimits

ROUNDS = 20  # each lowers the limit on a feasible set's variance or size

Margin = Callable[[int], float]  # of so many items' quantile over their mean, each of scale 1


class SumSearch(NamedTuple):
    """A search of its own, for an objective in which each item has its own value."""

    search: "RowSearch"
    free: Items  # in its order
    inside: Items
    bound: float


class Relaxation:
    """One budget for all sets. `shares` are a fraction for each item."""

    work = 0  # of its splits so far, where that counts, in the units of a dual
    few_items = 0  # free ones, whose sets are best all tried, where that is more than usual
    follows_budget = False  # whether a set that fits a smaller one has so much room in its knapsack
    # The integer solver's rounds on a node, after which branching is better.
    solver_rounds = solver_rounds_of_a_sum = math.inf

    def __init__(self, whole: Knapsack) -> None:
        self.whole = whole

    def undercharge(self, part: Knapsack, shares: Floats) -> float:
        """The cost which this part forgives these items, and which splitting it would not."""
        return 0.0

    def split(self, part: Knapsack, states: States, shares: Floats) -> list[Knapsack]:
        """Parts that together stand for its sets of these states; none if no split would tell."""
        return []

    def rows(self, part: Knapsack) -> list[Row]:
        """What the sets of this part meet besides its knapsack."""
        return []

    def branching_scores(self, shares: Floats) -> Floats:
        """The free item with the highest is branched on: by default, the least sure one."""
        return shares * (1.2 - shares)

    def refuse(self, shares: Floats) -> None:
        """It is told of each set that met its rows and does not fit."""

    def sum_search(
        self, values: Floats, states: States, linear: "LinearLimits | None"
    ) -> SumSearch | None:
        return None


class ByVariance(Relaxation):
    """Normal costs. The margin is z √V, and the line its secant."""

    follows_budget = True

    def __init__(
        self,
        means: Floats,
        variances: Floats,
        z: float,
        budget: float,
        most_items: int,
        squares: Floats,
    ) -> None:
        """`squares` are the variances on their grid, which the integer solver adds exactly."""
        self._squares = squares
        self._means, self._variances, self._z, self._budget = means, variances, z, budget
        most = float(variances.sum())
        for _ in range(ROUNDS):
            self.whole = self._between(0, most).limited(0, most_items)
            if (most := min(most, self.whole.best(variances).profit)) > 0.99 * self.whole.variances[
                1
            ]:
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

    def split(self, part: Knapsack, states: States, shares: Floats) -> list[Knapsack]:
        (low, high), variance = part.variances, float((shares * self._variances).sum())
        if self.undercharge(part, shares) < 10 * SLACK * self._budget or not low < variance < high:
            return []
        halves = self._between(low, variance), self._between(variance, high)
        return [half.limited(0, part.most_items) for half in halves]

    def rows(self, part: Knapsack) -> list[Row]:
        low, high = part.variances
        return [Row(self._squares, low * (1 - SLACK), high * (1 + SLACK))]


class BySize(Relaxation):
    """Uniform costs, or normal ones of one std.

    Of m scales with one sum, equal ones have the least margin, and the margin for each of them
    falls as m grows (Proschan, 1965). So every scale is charged as in the largest set of the part.
    """

    follows_budget = True

    def __init__(
        self, means: Floats, scales: Floats, margin: Margin, budget: float, most_items: int
    ) -> None:
        def rate(size: int) -> float:
            return max(margin(size) - SLACK * math.sqrt(size), 0) / max(size, 1)

        self._means, self._scales, self._budget, self._rate = means, scales, budget, cache(rate)
        self.whole = self._between(0, most_items)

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

    def split(self, part: Knapsack, states: States, shares: Floats) -> list[Knapsack]:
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


def affordable(weights: Weights, budget: float, margin: float) -> tuple[Floats, Floats]:
    """Means and scales, where no item lowers a quantile: one too dear alone is in no set."""
    means, scales = at_most(weights, "means"), at_most(weights, "scales")
    is_too_dear = means + scales * margin > budget + SLACK * (budget + scales)
    return np.where(is_too_dear, np.inf, means), scales


def by_means(
    weights: Weights,
    budget: float,
    most_items: int,
    deviations: float = 0,
    margin: Margin | None = None,
) -> Relaxation:
    """For a quantile that is at most so many standard deviations below the mean.

    Each set is credited those of the most variable one that fits. `margin` is for a common scale.
    """
    means = at_most(weights, "means")
    if not deviations:
        return Relaxation(knapsack(means, budget).limited(0, most_items))
    scales, z = at_most(weights, "scales"), deviations + SLACK
    variances = scales**2 / weights.law.squares_per_variance
    credit = z * math.sqrt(variances.sum())
    for _ in range(ROUNDS):
        relaxed = knapsack(means, budget + credit)
        credit = min(credit, z * math.sqrt(relaxed.best(variances).profit))
        if margin:
            size = relaxed.most_items
            credit = min(credit, scales[0] * (SLACK * size - margin(size)))
    return Relaxation(relaxed.limited(0, most_items))


def tangent(
    weights: Weights, items: Sequence[int], budget: float, margin_of: Callable[[Floats], float]
) -> Row:
    """At this set, to a margin that grows as the root of its squared scales."""
    means, squares = np.asarray(weights.arrays["means"]), np.asarray(weights.arrays["squares"])
    own = squares[list(items)]
    if not (total := float(own.sum())):
        return Row(means, high=budget)
    margin = margin_of(own)
    return Row(means + margin / 2 * squares / total, high=budget - margin / 2)
