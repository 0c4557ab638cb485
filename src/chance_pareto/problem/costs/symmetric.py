"""Uniform, normal and fixed costs. Their sums are symmetric, which gives much closer bounds."""

from __future__ import annotations

import math
from array import array
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from chance_pareto.audit import tails as audit
from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evaluators.surrogates import SURROGATES, UNIFORM_TAIL_FACTOR
from chance_pareto.kernel.tails import (
    normal_quantile,
    normal_tail,
    uniform_sum_quantile,
    uniform_sum_tail,
)
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples
from chance_pareto.model.registry import code_at
from chance_pareto.model.totals import room_left
from chance_pareto.problem.costs.independent import IndependentCosts
from chance_pareto.risk.tails import Tail

if TYPE_CHECKING:  # these modules need NumPy, so a method imports one only when it is called
    from chance_pareto.model.fixed_point import Floats
    from chance_pareto.risk.relaxation import Relaxation


SKEWED = "kernel.evaluators.skewed:ThreeMoments"
FAR_REACH = 64  # scales, which no quantile passes


class SymmetricCosts(IndependentCosts):
    def is_monotone(self, alpha: float) -> bool:
        return alpha <= 0.5

    @property
    def offers(self) -> Collection[str]:
        return *super().offers, "light tails", "symmetry", "skew"

    def evaluator(self, name: str, alpha: float) -> Evaluator:
        if name in SURROGATES:
            return super().evaluator(name, alpha)
        reach = 1 if self.stored.law.scale_is_reach else FAR_REACH
        shapes = array(
            "d", (f for scale in self.stored.arrays["scales"] for f in (0, reach * scale))
        )
        estimate: Evaluator = code_at(SKEWED)(self.compiled(), alpha, shapes, 1, 0)
        return estimate


class NormalCosts(SymmetricCosts):
    @staticmethod
    def tail_above(scales: Sequence[float], room: float) -> Tail:
        return Tail(normal_tail(room / math.hypot(*scales)))

    @staticmethod
    def standard_quantiles(levels: Floats) -> Floats:
        from scipy import special

        quantiles: Floats = special.ndtri(levels)
        return quantiles

    def second_opinion(self, items: Sequence[int], budget: float, samples: int) -> audit.Opinion:
        means, scales = self.moments_of(items)
        return audit.of_normals(scales, room_left(budget, means))

    @property
    def offers(self) -> Collection[str]:
        return *super().offers, "quantile"

    def least_margin(self, alpha: float) -> float:
        return normal_quantile(alpha)

    def relaxation(self, budget: float, alpha: float, most_items: int) -> Relaxation:
        from chance_pareto.risk import relaxation as linear

        if self.are_certain or alpha == 0.5:  # the median is the mean
            return linear.by_means(self.stored, budget, most_items)
        if alpha > 0.5:
            return linear.by_means(self.stored, budget, most_items, normal_quantile(1 - alpha))
        z = normal_quantile(alpha)
        means, scales = linear.affordable(self.stored, budget, least := z - linear.SLACK)
        if least > 0 and not self.stored.common_scale:
            squares = linear.squares_of(self.stored)
            return linear.ByVariance(means, scales**2, least, budget, most_items, squares)
        return linear.BySize(means, scales, lambda size: z * math.sqrt(size), budget, most_items)


class FixedCosts(NormalCosts):
    """Every scale is 0."""

    def remarks(self, alpha: float) -> list[str]:
        return ["the costs were read as fixed, so alpha has no effect"] if alpha else []


class UniformCosts(SymmetricCosts):
    """On mean ± scale."""

    @staticmethod
    def tail_above(scales: Sequence[float], room: float) -> Tail:
        if min(scales) == max(scales):
            return Tail(uniform_sum_tail(len(scales), room / scales[0]))
        from chance_pareto.risk.unequal_tail import unequal_tail

        return Tail(*unequal_tail(scales, room))

    @staticmethod
    def standard_quantiles(levels: Floats) -> Floats:
        return 2 * levels - 1

    def second_opinion(
        self, items: Sequence[int], budget: float, samples: int
    ) -> audit.Opinion | None:
        means, scales = self.moments_of(items)
        return audit.of_uniforms(scales, room_left(budget, means))

    @property
    def offers(self) -> Collection[str]:
        return *super().offers, *(["quantile"] if self.stored.common_scale else [])

    def compiled(self) -> ItemWeights:
        arrays = self.stored.arrays
        return ItemWeights(arrays["means"], arrays["scales"], arrays["squares"], normal=False)

    def draw(self, count: int) -> Samples:
        from chance_pareto.model.samples import draw_costs

        is_narrow = self.stored.common_scale and not self.are_certain
        return draw_costs(self.stored, count, self.standard_quantiles, as_offsets=is_narrow)

    def least_margin(self, alpha: float) -> float:
        return 1 - 2 * alpha if alpha <= 0.5 else -1

    def margin_near(self, squares: Floats, alpha: float) -> float:
        """As for equal dispersions, of the same variance and kurtosis."""
        import numpy as np

        total = float(squares.sum())
        count = 1 / float(((squares / total) ** 2).sum())
        counts = [max(math.floor(count), 1), math.floor(count) + 1]
        margins = [uniform_sum_quantile(m, alpha) * math.sqrt(total / m) for m in counts]
        return float(np.interp(count, counts, margins))

    def relaxation(self, budget: float, alpha: float, most_items: int) -> Relaxation:
        from chance_pareto.risk import relaxation as linear

        def margin(size: int) -> float:
            return uniform_sum_quantile(size, alpha)

        if self.are_certain or alpha == 0.5:  # the median is the mean
            return linear.by_means(self.stored, budget, most_items)
        if alpha > 0.5:
            z = normal_quantile((1 - alpha) / UNIFORM_TAIL_FACTOR)
            by_size = margin if self.stored.common_scale else None
            return linear.by_means(self.stored, budget, most_items, z, by_size)
        means, scales = linear.affordable(self.stored, budget, self.least_margin(alpha))
        return linear.BySize(means, scales, margin, budget, most_items)
