"""Linear budgets for correlated normal costs, at an alpha of at most a half.

A set's variance is a + b². Here a is the items' independent part, which is linear in the choice,
and b is a norm of the rest. So its root is at least cos √a + sin b at any angle, √a is at least
its secant on a part's range, and b is at least any of its tangents.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.risk.covariance import Correlations
from chance_pareto.risk.knapsack import (
    FREE,
    SLACK,
    Knapsack,
    Row,
    States,
    hedged_knapsack,
    knapsack,
)
from chance_pareto.risk.relaxation import Relaxation

MOST_TURNS = 6  # of a part's tangent, while the same items are free
MOST_REFUSED = 40  # sets, at each of which the integer solver gets a tangent


class Tangent(NamedTuple):
    point: Floats  # a share of each item
    turns: int
    n_free: int


class ByTangents(Relaxation):
    """A part's `variances` are those of the independent part."""

    few_items, solver_rounds, solver_rounds_of_a_sum = 14, 60, 60

    def __init__(
        self,
        moments: Floats,
        correlations: Correlations,
        z: float,
        budget: float,
        most_items: int,
    ) -> None:
        """`moments` are rows of means and stds. An item in no set has an infinite mean."""
        self._means, self._stds = moments[0], np.where(np.isfinite(moments[0]), moments[1], 0)
        self._correlations, self._z = correlations, z
        self._own = correlations.own_shares * self._stds**2
        doubt = z * math.sqrt((correlations.deficit + 1e-15) * (self._stds**2).sum())
        self._budget = budget * (1 + SLACK) + doubt
        self._refused: deque[Floats] = deque(maxlen=MOST_REFUSED)
        by_means = knapsack(self._means, self._budget).limited(0, most_items)
        share = by_means.most_items / max(np.isfinite(by_means.costs).sum(), 1)
        point = share * np.isfinite(by_means.costs)
        most = by_means.best(self._own).profit
        self.whole = self._between((0, most), Tangent(point, 0, -1), by_means.most_items)

    def _shared(self, point: Floats) -> Floats:
        """Each item's covariance with the point, apart from the independent part."""
        scaled, correlations = self._stds * point, self._correlations
        together = correlations.times(scaled) + correlations.deficit * scaled
        return np.asarray(self._stds * together - self._own * point)

    def _row(self, variances: tuple[float, float], point: Floats) -> Row:
        low, high = variances
        own, shared = min(max(float(self._own @ point), low), high), self._shared(point)
        noise = 1e-14 * float(self._stds @ point) ** 2
        if not (norm := math.sqrt(own + max(float(shared @ point), 0) + noise)):
            return Row(self._means, high=self._budget)
        slope = math.sqrt(own) / (math.sqrt(low) + math.sqrt(high)) if high else 0.0
        costs = self._means + self._z / norm * (shared + slope * self._own)
        return Row(costs, high=self._budget - self._z / norm * slope * math.sqrt(low * high))

    def _between(self, variances: tuple[float, float], tangent: Tangent, most: int) -> Knapsack:
        costs, _, room = self._row(variances, tangent.point)
        part = hedged_knapsack(costs, room)
        return part.limited(0, most)._replace(variances=variances, detail=tangent)

    def _slack(self, part: Knapsack, point: Floats, shares: Floats) -> float:
        costs, _, room = self._row(part.variances, point)
        return room - float(costs[shares > 0] @ shares[shares > 0])

    def _undercharges(self, part: Knapsack, shares: Floats) -> tuple[float, float]:
        """What the secant forgives, and what the tangent does."""
        own = float(self._own @ shares)
        exact = self._slack(part._replace(variances=(own, own)), shares, shares)
        turned = self._slack(part, shares, shares)
        return turned - exact, self._slack(part, part.detail.point, shares) - turned

    def undercharge(self, part: Knapsack, shares: Floats) -> float:
        return max(sum(self._undercharges(part, shares)), 0)

    def split(self, part: Knapsack, states: States, shares: Floats) -> list[Knapsack]:
        by_secant, by_tangent = self._undercharges(part, shares)
        (low, high), own = part.variances, float(self._own @ shares)
        point, turns, n_free = part.detail
        now_free, least = int(np.count_nonzero(states == FREE)), 10 * SLACK * self._budget
        turns = turns if n_free == now_free else min(turns, 1)
        can_turn = by_tangent > least and turns < MOST_TURNS
        if by_secant > max(least, by_tangent * can_turn) and low < own < high:
            tangent = Tangent(point if turns else shares, 1, now_free)
            halves = (low, own), (own, high)
            return [self._between(half, tangent, part.most_items) for half in halves]
        if not can_turn:
            return []
        # An average of the points so far, since the last one alone may swing to and fro.
        tangent = Tangent((turns * point + shares) / (turns + 1), turns + 1, now_free)
        return [self._between(part.variances, tangent, part.most_items)]

    def refuse(self, shares: Floats) -> None:
        self._refused.append(shares)

    def rows(self, part: Knapsack) -> list[Row]:
        low, high = part.variances
        tangents = [
            self._row(part.variances, point) for point in (part.detail.point, *self._refused)
        ]
        return [Row(self._own, low * (1 - SLACK), high * (1 + SLACK)), *tangents]
