"""Normal costs that move together. Their sum is normal too, so its tail has a closed form."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from chance_pareto.audit.correlated import correlated_opinion
from chance_pareto.audit.tails import Opinion
from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evaluators.dependent import Covariances, OneCorrelation
from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.tails import normal_quantile, normal_tail
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples, Weights
from chance_pareto.model.affordable import moments_may_fit, refitted_moments
from chance_pareto.model.fixed_point import Floats, Mask, on_grid
from chance_pareto.model.samples import draw_table
from chance_pareto.model.totals import room_left
from chance_pareto.model.weights import independent
from chance_pareto.problem.costs.base import Costs, compiled_moments
from chance_pareto.problem.costs.totals import Total, TotalOfALaw, shares_of
from chance_pareto.risk.covariance import Matrix, correlations_of
from chance_pareto.risk.knapsack import SLACK, Row, hedged_knapsack
from chance_pareto.risk.relaxation import Relaxation
from chance_pareto.risk.tails import Tail
from chance_pareto.risk.tangents import ByTangents

HEDGED = 1e-7  # of the sum of a set's stds; a std below this is the noise of a perfect hedge


class CorrelatedNormalCosts(Costs):
    def __init__(self, stored: Weights, n_items: int) -> None:
        super().__init__(stored, n_items)
        self._correlations = correlations_of(stored, n_items)
        self._means, self._stds = (np.asarray(stored.own(name)) for name in ("means", "scales"))

    def _std_of(self, items: Sequence[int]) -> float:
        chosen = np.array(items, dtype=np.intp)
        unit = float(self._stds[chosen].sum()) or 1
        share = math.sqrt(self._correlations.variance(chosen, self._stds[chosen] / unit))
        return unit * share if share > HEDGED else 0.0

    def tail(self, items: Sequence[int], budget: float) -> Tail:
        room, std = room_left(budget, self._means[list(items)].tolist()), self._std_of(items)
        return Tail(normal_tail(room / std) if std else float(room < 0))

    @property
    def are_alike(self) -> bool:
        is_common = self.stored.common_scale and not isinstance(self._correlations, Matrix)
        return is_common and not np.ptp(self._means)

    def total_of(self, items: Sequence[int], seen: int = 0) -> Total:
        unit = self._std_of(items)
        stds = self._stds * np.bincount(items, minlength=self.n_items) / (unit or 1)
        covariances = (stds * self._correlations.times(stds))[list(items)]
        shares = shares_of(covariances, float(covariances.sum()) if unit else 0)
        as_one = independent("normal", np.array([self.expected_of(items)]), np.array([unit]))
        return TotalOfALaw(as_one, [0], shares)

    def second_opinion(self, items: Sequence[int], budget: float, samples: int) -> Opinion | None:
        return correlated_opinion(self.stored, items, budget)

    def is_monotone(self, alpha: float) -> bool:
        return alpha <= 0.5 and self._correlations.least >= 0

    @property
    def offers(self) -> Collection[str]:
        return "variance", "light tails", "symmetry", "quantile"

    def compiled(self) -> ItemWeights:
        return compiled_moments(self.stored)

    def evaluator(self, name: str, alpha: float) -> Evaluator:
        surrogate = SURROGATES[name](self.compiled(), alpha)
        if not isinstance(self._correlations, Matrix):
            return OneCorrelation(surrogate, self._correlations.least)
        stds = np.asarray(self.stored.arrays["scales"])
        matrix = self._correlations.matrix * np.outer(stds, stds)
        return Covariances(surrogate, on_grid(matrix, 4 * stds.sum() ** 2, np.rint).ravel().data)

    def draw(self, count: int) -> Samples:
        means, stds = (
            np.asarray(self.stored.arrays[name])[:, None] for name in ("means", "scales")
        )

        def rows(random: np.random.Generator, count: int) -> Floats:
            scores = self._correlations.scores(random, count, np.arange(self.n_items))
            return np.asarray(means + stds * scores)

        return draw_table(self.stored, self.n_items, count, rows)

    def tangent(self, items: Sequence[int], budget: float, alpha: float) -> Row:
        """Each item is charged the variance that its own flip would add or take off."""
        means, stds = (np.asarray(self.stored.arrays[name]) for name in ("means", "scales"))
        if not (std := self._std_of(items)):
            return Row(means, high=budget)
        held, z = np.bincount(items, minlength=self.n_items), normal_quantile(alpha)
        shared = stds * self._correlations.times(stds * held)
        own = self._correlations.own_shares * stds**2
        charges = z / std * (shared + own * (0.5 - held))
        return Row(means + charges, high=budget - z * std + float(charges @ held))

    def relaxation(self, budget: float, alpha: float, most_items: int) -> Relaxation:
        may_fit = self.may_fit(budget, alpha, np.ones(self.n_items, bool))
        means, z = np.where(may_fit, self._means, np.inf), normal_quantile(alpha) - SLACK
        if z > 0:
            moments = np.array([means, self._stds])
            return ByTangents(moments, self._correlations, z, budget, most_items)
        costs = means + z * self._stds  # no set's std passes the sum of its items'
        relaxation = Relaxation(hedged_knapsack(costs, budget).limited(0, most_items))
        relaxation.few_items = ByTangents.few_items
        return relaxation

    def may_fit(self, budget: float, alpha: float, is_allowed: Mask) -> Mask:
        z = normal_quantile(alpha)
        if self.is_monotone(alpha):
            return moments_may_fit(self.stored, z, budget, None)
        return moments_may_fit(self.stored, min(z, 0), budget, is_allowed)

    def refitted(
        self, is_usable: Mask, budget: float, alpha: float, labels: Sequence[object]
    ) -> Weights | None:
        return refitted_moments(self.stored, is_usable, alpha, labels)
