"""Independent costs, each of its own law. The tail of their sum comes from a convolution."""

import math
import time
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import islice
from weakref import WeakValueDictionary

import numpy as np
from scipy import special

from chance_pareto.audit.drawn import drawn_opinion
from chance_pareto.audit.tails import Opinion
from chance_pareto.callbacks import weakly
from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evaluators.skewed import ThreeMoments
from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples, Weights
from chance_pareto.model.affordable import refitted_moments
from chance_pareto.model.fixed_point import Floats, Mask, flat, on_grid
from chance_pareto.model.marginals import Marginals
from chance_pareto.model.samples import draw_table
from chance_pareto.model.totals import room_left
from chance_pareto.problem.costs.base import Costs, compiled_moments
from chance_pareto.risk.knapsack import SLACK, Row
from chance_pareto.risk.relaxation import Relaxation, tangent
from chance_pareto.risk.sums.convolution import Convolution
from chance_pareto.risk.sums.margins import ByMargins, Spectra
from chance_pareto.risk.tails import NEXT_STEP, Quantile, Tail

CELLS, ROUGH_CELLS = 1 << 22, 1 << 18  # in all the lattices of a pass
# In standard deviations, for each item. A set nearer the edge than this could not be told to fit.
CAUTION = 5e-5
MOST_SKEW, FAR_REACH = 20, 1e4  # for a law that has no third moment, and no upper end
LEAST_ALPHA = 1e-5  # for a quantile by whole passes; further out, one tilt suits too few budgets
MOST_KEPT = 2000  # sets, whose tails are remembered
QUICKLY_CHECKED, MOVES_AN_ITEM = 40, 2000


class ConvolvedCosts(Costs):
    seconds_for_a_risk = 0.7

    def __init__(self, stored: Weights, n_items: int) -> None:
        super().__init__(stored, n_items)
        self._marginals, self._means = Marginals.of(stored), np.asarray(stored.own("means"))
        self._convolution = Convolution(self._marginals, self._means)
        self._kept: dict[tuple[float, bytes], tuple[list[Tail], bool]] = {}
        self._spectra: Spectra = WeakValueDictionary()
        self._rough_risk = lru_cache(1)(weakly(self._roughly))

    def tail(self, items: Sequence[int], budget: float) -> Tail:
        for tail in self._convolution.tails(items, budget, ROUGH_CELLS):
            if tail.is_exact or tail.is_negligible(1):
                break
        return tail

    def tails(self, items: Sequence[int], budget: float) -> Iterator[Tail]:
        room = room_left(budget, self._means[list(items)].tolist())
        if 0 < (variance := float(self._marginals.moments[1, list(items)].sum())) < math.inf:
            cantelli = (1 + SLACK) / (1 + room / variance * room)
            if cantelli < 0.99:
                yield Tail(cantelli / 2 if room > 0 else 1 - cantelli / 2, cantelli / 2, False)
        # Sets of like items have one tail, and a search asks about many such.
        laws = budget, np.sort(self._marginals.kinds[list(items)]).tobytes()
        kept = self._kept = self._kept if len(self._kept) < MOST_KEPT else {}
        known, is_whole = kept.get(laws, ([], False))
        yield from known
        if not is_whole:
            for tail in islice(self._convolution.tails(items, budget, CELLS), len(known), None):
                kept[laws] = (known := [*known, tail]), False
                yield tail
            kept[laws] = known, True

    def quantile(
        self, items: Sequence[int], alpha: float, closeness: float, seconds: float
    ) -> Quantile:
        varying = [item for item in items if not self._marginals.is_fixed[item]]
        mean, spread = self.expected_of(items), math.hypot(*self.spreads_of(items))
        is_smooth = len(varying) > 1 and not self._marginals.is_discrete[varying].any()
        if not (is_smooth and 1e-9 * abs(mean) < spread < math.inf and alpha >= LEAST_ALPHA):
            return super().quantile(items, alpha, closeness, seconds)
        odds = math.sqrt((1 - alpha) / alpha)  # for Cantelli's limits
        known = Quantile(mean - 1.001 * spread / odds, mean + 1.001 * spread * odds)
        deadline = (last := time.perf_counter()) + seconds
        for found in self._convolution.quantiles(items, alpha, known, CELLS):
            earlier, last = last, time.perf_counter()
            error = (
                found.tail.error / min(found.tail.probability or 1e-300, 1 - alpha)
                if found.tail
                else math.inf
            )
            is_late = last + NEXT_STEP * (last - earlier) > deadline
            if (
                error <= closeness
                or (is_late and error <= 0.25)
                or (last > deadline and found.tail)
            ):
                break
        return found

    @property
    def are_alike(self) -> bool:
        return not self._marginals.kinds.any()

    def spreads_of(self, items: Sequence[int]) -> list[float]:
        variances = self._marginals.moments[1, list(items)]
        return np.sqrt(np.where(np.isnan(variances), np.inf, variances)).tolist()  # type: ignore[no-any-return]

    def moves_in_a_check(self, size: int) -> int:
        return MOVES_AN_ITEM * min(size, 500) if size > QUICKLY_CHECKED else 0

    def second_opinion(self, items: Sequence[int], budget: float, samples: int) -> Opinion | None:
        return drawn_opinion(self._marginals, items, budget)

    def is_monotone(self, alpha: float) -> bool:
        return bool((self._marginals.support[0] >= 0).all())

    @property
    def offers(self) -> Collection[str]:
        has = {
            "variance": np.isfinite(self._marginals.moments[1]).all(),
            "light tails": np.isfinite(self._marginals.support).all(),
        }
        return "independence", "skew", *(name for name in has if has[name])

    @property
    def variances(self) -> list[float]:
        is_finite = np.isfinite(self._marginals.moments[1])
        return np.where(is_finite, super().variances, math.inf).tolist()  # type: ignore[no-any-return]

    def compiled(self) -> ItemWeights:
        return compiled_moments(self.stored)

    def evaluator(self, name: str, alpha: float) -> Evaluator:
        if name not in SURROGATES:
            return ThreeMoments(self.compiled(), alpha, *self._shapes(), CAUTION)
        if "light tails" not in SURROGATES[name].needs:
            return super().evaluator(name, alpha)
        # These take a cost's farthest reach from its mean for its dispersion.
        reaches = np.abs(self._marginals.support - self._means).max(axis=0)
        scales, squares = (
            flat(on_grid(own, own.sum(), np.ceil), np.float64) for own in (reaches, reaches**2)
        )
        return SURROGATES[name](ItemWeights(self.means, scales, squares, normal=True), alpha)

    def _shapes(self) -> tuple[memoryview, float]:
        """Each item's third moment and upward reach, and the unit of the first."""
        stds = np.asarray(self.stored.arrays["scales"])
        skews = np.where(np.isfinite(skews := self._marginals.moments[2]), skews, MOST_SKEW)
        thirds = skews.clip(-1e3, 1e3) * (stds / (unit := float(stds.max()) or 1)) ** 3
        reaches = (self._marginals.support[1] - self._means).clip(0, FAR_REACH * stds)
        figures = [on_grid(own, np.abs(own).sum(), np.ceil) for own in (thirds, reaches)]
        return flat(np.column_stack(figures), np.float64), unit

    def draw(self, count: int) -> Samples:
        def rows(random: np.random.Generator, count: int) -> Floats:
            return self._marginals.draw(random, count, np.arange(self.n_items))

        return draw_table(self.stored, self.n_items, count, rows)

    def _roughly(self, items: Sequence[int], budget: float) -> float:
        """The middle of two limits is much closer than they are."""
        for tail in self._convolution.tails(items, budget, ROUGH_CELLS):
            if tail.error <= tail.probability / 10 or tail.is_negligible(1):
                break
        return tail.probability

    def tangent(self, items: Sequence[int], budget: float, alpha: float) -> Row:
        """From this set's room and its true risk, as if the rest of the way were normal."""

        def margin(squares: Floats) -> float:
            risk, std = self._rough_risk(tuple(items), budget), math.sqrt(squares.sum())
            if not alpha / 10 < risk < (1 + alpha) / 2:
                return float(-special.ndtri(alpha) * std)
            further = float(special.ndtri(risk) - special.ndtri(alpha))
            return budget - self.expected_of(items) + std * further

        return tangent(self.stored, items, budget, margin)

    def relaxation(self, budget: float, alpha: float, most_items: int) -> Relaxation:
        may_fit = self.may_fit(budget, alpha, np.ones(self.n_items, bool))
        variances = np.where(may_fit, self._true_squares, 0)
        moments = np.array([np.where(may_fit, self._means, np.inf), variances])
        return ByMargins(self._marginals, moments, budget, alpha, most_items, self._spectra)

    @cached_property
    def _true_squares(self) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(np.square(self.stored.own("scales")))

    def may_fit(self, budget: float, alpha: float, is_allowed: Mask) -> Mask:
        """The other costs add up to no less than their negative floors, but for a small doubt."""
        marginals, items = self._marginals, np.arange(self.n_items)
        doubt = 0 if self.is_monotone(alpha) else min(alpha, 1 - alpha) / 10
        credit = (
            marginals.at("ppf", items, doubt / self.n_items).clip(max=0) if doubt else 0 * items
        )
        room = budget * (1 + SLACK) - float(credit[is_allowed].sum())
        risks = np.where(marginals.is_fixed, self._means > room, marginals.at("sf", items, room))
        return np.asarray(~(risks > alpha * (1 + SLACK) + doubt))

    def refitted(
        self, is_usable: Mask, budget: float, alpha: float, labels: Sequence[object]
    ) -> Weights | None:
        return refitted_moments(self.stored, is_usable, alpha, labels)
