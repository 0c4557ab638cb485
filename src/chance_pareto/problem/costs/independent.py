"""Independent costs: each is its mean, plus its scale times a standard variable of mean 0."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from chance_pareto.kernel.tails import normal_quantile
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples, Weights
from chance_pareto.model.totals import room_left
from chance_pareto.problem.costs.base import Costs, compiled_moments
from chance_pareto.risk.tails import Tail

if TYPE_CHECKING:  # these modules need NumPy, so a method imports one only when it is called
    from chance_pareto.model.fixed_point import Floats, Mask
    from chance_pareto.risk.knapsack import Row
    from chance_pareto.risk.relaxation import Relaxation


class IndependentCosts(Costs):
    """A law gives `tail_above` and `standard_quantiles`. Its scale is its standard deviation."""

    @staticmethod
    @abstractmethod
    def tail_above(scales: Sequence[float], room: float) -> Tail:
        """Pr[costs of these positive scales pass their means by more than `room` in all]."""

    @staticmethod
    @abstractmethod
    def standard_quantiles(levels: Floats) -> Floats:
        """Of (cost − mean) / scale, at probabilities strictly between 0 and 1."""

    @classmethod
    def tail_of(cls, means: Sequence[float], scales: Sequence[float], budget: float) -> Tail:
        room, positive = room_left(budget, means), [scale for scale in scales if scale > 0]
        return cls.tail_above(positive, room) if positive else Tail(float(room < 0))

    def tail(self, items: Sequence[int], budget: float) -> Tail:
        return self.tail_of(*self.moments_of(items), budget)

    @property
    def plain_scales(self) -> list[float]:
        return list(self.stored.own("scales"))

    @property
    def are_alike(self) -> bool:
        return self.stored.common_scale and len(set(self.expected)) == 1

    def moments_of(self, items: Sequence[int]) -> tuple[list[float], list[float]]:
        means, scales = self.stored.own("means"), self.stored.own("scales")
        return [means[item] for item in items], [scales[item] for item in items]

    @property
    def offers(self) -> Collection[str]:
        return "variance", "independence"

    def compiled(self) -> ItemWeights:
        if self.stored.law.squares_per_variance != 1:  # the kernel would misjudge the variance
            raise NotImplementedError(f"the scale of {self.name} must be its standard deviation")
        return compiled_moments(self.stored)

    def draw(self, count: int) -> Samples:
        from chance_pareto.model.samples import draw_costs

        return draw_costs(self.stored, count, self.standard_quantiles)

    def least_margin(self, alpha: float) -> float:
        """In scales, over the mean. This one is from Cantelli's inequality.

        The margin of an item alone will do only where `is_monotone`. Otherwise no set's quantile
        may be below the sum of its items' means and margins.
        """
        return -math.sqrt(alpha / (1 - alpha))

    def margin_near(self, squares: Floats, alpha: float) -> float:
        """About that of a set with these squared scales. Nothing that is proven rests on it."""
        return normal_quantile(alpha) * math.sqrt(float(squares.sum()))

    def tangent(self, items: Sequence[int], budget: float, alpha: float) -> Row:
        from chance_pareto.risk.relaxation import tangent

        return tangent(self.stored, items, budget, lambda own: self.margin_near(own, alpha))

    def relaxation(self, budget: float, alpha: float, most_items: int) -> Relaxation:
        from chance_pareto.risk.relaxation import by_means

        deviations = 0 if self.are_certain else math.sqrt(alpha / (1 - alpha))  # Cantelli again
        return by_means(self.stored, budget, most_items, deviations)

    def may_fit(self, budget: float, alpha: float, is_allowed: Mask) -> Mask:
        from chance_pareto.model.affordable import moments_may_fit

        helpers = None if self.is_monotone(alpha) else is_allowed
        return moments_may_fit(self.stored, self.least_margin(alpha), budget, helpers)

    def refitted(
        self, is_usable: Mask, budget: float, alpha: float, labels: Sequence[object]
    ) -> Weights | None:
        from chance_pareto.model.affordable import refitted_moments

        return refitted_moments(self.stored, is_usable, alpha, labels)
