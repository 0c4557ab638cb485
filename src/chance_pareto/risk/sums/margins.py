"""Linear budgets for independent costs of any law."""

import math
from collections.abc import MutableMapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakValueDictionary

import numpy as np

from chance_pareto.callbacks import weakly
from chance_pareto.kernel.evaluators.skewed import skewed_quantile
from chance_pareto.kernel.tails import normal_quantile
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.marginals import Marginals
from chance_pareto.risk.knapsack import FREE, IN, OUT, SLACK, Knapsack, Row, States, knapsack
from chance_pareto.risk.relaxation import ROUNDS, Relaxation
from chance_pareto.risk.sums.spectrum import Spectrum, has_spectrum

# A part's variances are cut into cells, each with its own margin.
CELL, MOST_CELLS = 0.01, 12  # the first is a share of the standard deviation
NARROW = 1.08  # the largest standard deviation of a part that is not split, over its least
MANY_ITEMS = 100  # whose spectra take so long that the next two savings pay
WIDE = 1.2  # the same, of a part whose line is too far below its margins for their digits to count
SIZE_BITS = 2  # a spectrum's size is rounded up to so many, so that near budgets share it

Spectra = MutableMapping[tuple[bytes, float, int, float, bool], Spectrum]


class Line(NamedTuple):
    slope: float
    intercept: float
    n_free: int  # when it was drawn; with fewer, a higher line may hold


class ByMargins(Relaxation):
    """A part is a range of variances, and its line lies below the margins of all its cells."""

    few_items, solver_rounds, solver_rounds_of_a_sum = 14, 3, 0
    follows_budget = True

    def __init__(
        self,
        marginals: Marginals,
        moments: Floats,
        budget: float,
        alpha: float,
        most_items: int,
        spectra: Spectra | None = None,
    ) -> None:
        """`moments` are rows of means and variances. An item in no set has an infinite mean."""
        self._marginals, self._moments, self._budget = marginals, moments, budget
        self._means, self._variances = moments
        self._alpha, self._z = alpha, max(normal_quantile(alpha), 0)
        self._is_uncertain = np.isfinite(self._means) & (self._variances > 0)
        self._skews = np.nan_to_num(marginals.moments[2], posinf=0, neginf=0)
        self._spectra = WeakValueDictionary() if spectra is None else spectra
        self._has_many = moments.shape[1] > MANY_ITEMS
        self._spectrum = lru_cache(6)(weakly(self._spectrum_for))
        has_variance = np.isfinite(marginals.moments[1, self._is_uncertain]).all()
        self._cantelli = math.sqrt(alpha / (1 - alpha)) + SLACK if has_variance else math.inf
        # All costs are above these together with a probability of more than alpha.
        floors = marginals.at(
            "ppf", np.arange(moments.shape[1]), (1 - alpha) / 2 / moments.shape[1]
        )
        shortfalls = np.where(self._is_uncertain, (self._means - floors).clip(min=0), 0)
        self._most_shortfall, most = shortfalls.sum(), self._variances[self._is_uncertain].sum()
        for _ in range(ROUNDS):
            credit = -float(self._sure_margins(np.array([most]))[0])
            whole = knapsack(self._means, budget + credit).limited(0, most_items)
            self._most_shortfall = min(self._most_shortfall, whole.best(shortfalls).profit)
            most = min(most, whole.best(self._variances * self._is_uncertain).profit)
        self.whole = whole._replace(variances=(0, float(most)), detail=Line(0, -credit, -1))

    def _sure_margins(self, variances: Floats) -> Floats:
        """Those that need no spectrum."""
        deviations = self._cantelli * np.sqrt(variances.clip(min=1e-300))
        return np.asarray(-np.minimum(deviations, self._most_shortfall * (1 + SLACK)))

    def _spectrum_for(self, half_octaves: int, is_rough: bool) -> Spectrum:
        items, size = np.flatnonzero(self._is_uncertain), max(self.whole.most_items, 1)
        unit = 1 << max(size.bit_length() - SIZE_BITS, 0) if self._has_many else 1
        std, size = 2 ** (half_octaves / 2), -(-size // unit) * unit
        if not (
            found := self._spectra.get(key := (items.tobytes(), std, size, self._alpha, is_rough))
        ):
            found = Spectrum(
                self._marginals, items, self._moments, std, size, self._alpha, is_rough
            )
            self._spectra[key] = found
        return found

    def _between(self, low: float, high: float, states: States, most_items: int) -> Knapsack:
        n_cells = min(int((1 - math.sqrt(low / high if high else 1)) / CELL) + 1, MOST_CELLS)
        edges = np.linspace(math.sqrt(low), math.sqrt(high), n_cells + 1) ** 2
        is_out = (states == OUT) | (self._variances > high * (1 + SLACK))
        line = Line(0, 0, int(np.count_nonzero(states == FREE)))
        if (self._is_uncertain & ~is_out).any():
            is_rough = self._has_many and high > WIDE**2 * low
            spectrum = self._spectrum(math.ceil(math.log2(high)), is_rough)
            self.work += spectrum.work
            margins = spectrum.margins(states == IN, (states == FREE) & ~is_out, edges)
            margins = np.maximum(margins, self._sure_margins(edges[1:]))
            slope = self._z / (math.sqrt(low) + math.sqrt(high))
            line = Line(slope, float((margins - slope * edges[1:]).min()), line.n_free)
        costs = np.where(is_out, np.inf, self._means + line.slope * self._variances)
        part = knapsack(costs, self._budget * (1 + SLACK) - line.intercept).limited(0, most_items)
        return part._replace(variances=(low, high), detail=line)

    def undercharge(self, part: Knapsack, shares: Floats) -> float:
        """As far as three moments tell."""
        variance, (slope, intercept, _) = float(shares @ self._variances), part.detail
        skew = float(shares @ (self._skews * (self._variances / (variance or 1)) ** 1.5))
        margin = skewed_quantile(normal_quantile(self._alpha), skew) * math.sqrt(variance)
        return float(max(margin - slope * variance - intercept, 0))

    def split(self, part: Knapsack, states: States, shares: Floats) -> list[Knapsack]:
        (low, high), line = part.variances, part.detail
        if not (has_spectrum(int(self._is_uncertain.sum())) and high):
            return []
        least = max(low, float(self._variances[states == IN].sum()) * (1 - SLACK))
        most = min(high, float(self._variances[states != OUT].sum()) * (1 + SLACK))
        if least > most:
            return [part._replace(capacity=-1)]
        ends = [least, most]
        if most > max(NARROW**2 * least, (1e-4 * self._budget) ** 2):
            bottom, top = np.sqrt(ends)
            limits = bottom + (top - bottom) * np.array([0.25, 0.75])
            ends.insert(1, float(np.sqrt(shares @ self._variances).clip(*limits)) ** 2)
        elif line.n_free == np.count_nonzero(states == FREE):
            return []
        return [self._between(*pair, states, part.most_items) for pair in pairwise(ends)]

    def branching_scores(self, shares: Floats) -> Floats:
        """The less variance is free, the closer are the margins."""
        widths = self._variances + 1e-9 * float(self._variances.max())
        return np.asarray(widths * (10 + super().branching_scores(shares)))

    def rows(self, part: Knapsack) -> list[Row]:
        low, high = part.variances
        return [Row(self._variances, low * (1 - SLACK), high * (1 + SLACK))]
