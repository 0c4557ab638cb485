"""How far above its mean the quantile of any set must be, given only the set's variance.

Vaaler's trigonometric polynomial lies below the indicator of an arc. So a sum's tail is at least a
finite sum over its characteristic function. That function's log-modulus and phase add up over the
items, so a fractional knapsack on the variance bounds them for all sets at once.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from chance_pareto.model.fixed_point import Floats, Mask
from chance_pareto.model.marginals import Items, Marginals
from chance_pareto.risk.sums.lattice import Ranges, hoeffding_steps, lattices

LEFT, RIGHT = 6, 10  # of the circle, from a sum's mean, in the largest standard deviation
CLIP = 7  # of one item, in the same unit
MOST_TERMS, FEWEST_TERMS, MOST_ENTRIES = 512, 48, 1_000_000
ROUGH_CELLS, MOST_CELLS, MOST_CELLS_IN_ALL = 1 << 11, 1 << 15, 1 << 23
DOUBT = 1e-4  # of alpha, for each thing that is left out
FAINT = -40.0  # a log-modulus


def has_spectrum(n_items: int) -> bool:
    return 0 < n_items * FEWEST_TERMS <= MOST_ENTRIES


class Additive:
    """Figures that add up over a set's items: a row for each figure, and a column for each item."""

    def __init__(self, figures: Floats, variances: Floats) -> None:
        self._figures, self._variances = figures, variances
        self._order = np.argsort(-figures / variances, axis=1, kind="stable")
        self._ordered = np.take_along_axis(figures, self._order, axis=1)

    def limits(self, inside: Mask, free: Mask, edges: Floats) -> tuple[Floats, Floats]:
        """The least and the most of each figure, for the sets of a variance between two edges."""
        is_free, variances = free[self._order], self._variances[self._order]
        sums, spent = (np.cumsum(part * is_free, axis=1) for part in (self._ordered, variances))
        base, whole = self._figures[:, inside].sum(axis=1)[:, None], float(spent[0, -1])
        edges = (edges - self._variances[inside].sum()).clip(0, whole)
        peaks = (variances * (is_free & (self._ordered > 0))).sum(axis=1)[:, None]
        rows = np.arange(len(sums))[:, None]
        ladder = (spent / (2 * whole or 1) + rows).ravel()  # all rows, for one search

        def most(low: Floats, high: Floats) -> Floats:
            """The knapsack's value is concave, so the line of any of its pieces is above it."""
            wanted = peaks.clip(low, high)
            at = ladder.searchsorted(wanted / (2 * whole or 1) + rows) - rows * sums.shape[1]
            at = at.clip(0, sums.shape[1] - 1)
            slopes = self._ordered[rows, at] / variances[rows, at]
            return np.asarray(sums[rows, at] + slopes * (wanted - spent[rows, at]))

        rest = most(whole - edges[1:], whole - edges[:-1])
        noise = 1e-12 * np.abs(self._ordered).sum(axis=1)[:, None]
        return base + sums[:, -1:] - rest - noise, base + most(edges[:-1], edges[1:]) + noise


class Terms(NamedTuple):
    """Limits on a characteristic function: a row for each frequency, a column for each cell."""

    least_moduli: Floats
    most_moduli: Floats
    turns: NDArray[np.complex128]  # by the middle of the phases' range
    swings: Floats  # half of that range


class Spectrum:
    """For sets of these items, of at most this size and about this standard deviation or less."""

    def __init__(
        self,
        marginals: Marginals,
        items: Items,
        moments: Floats,
        std: float,
        size: int,
        alpha: float,
        is_rough: bool = False,
    ) -> None:
        """`moments` are rows of all means and all variances. Any positive variances will do."""
        self._items, self._std, self._alpha = items, std, alpha
        kinds, places = np.unique(marginals.kinds[items], return_inverse=True)
        n_cells = min(max(1 << (MOST_CELLS_IN_ALL // len(kinds)).bit_length() - 1, 256), MOST_CELLS)
        n_cells = min(n_cells, ROUGH_CELLS) if is_rough else n_cells
        self._n_terms = min(MOST_ENTRIES // len(items), MOST_TERMS, n_cells // 2)
        step, doubt, means = (LEFT + RIGHT) * std / n_cells, DOUBT * alpha, moments[0, kinds]
        ranges = Ranges.of(marginals, kinds, doubt / size)
        ranges = ranges._replace(lows=np.maximum(ranges.lows, means - CLIP * std))
        parts = lattices(marginals, ranges.below(means + CLIP * std), step)
        # A true sum is at least that of its lattices, less their raises.
        origins = ranges.lows - means - np.array([part.most_raise for part in parts])
        self._wander = step * min(hoeffding_steps(size, doubt), size)
        self._doubt = doubt + 1e-9
        waves = np.array([fft.rfft(p.masses, n_cells)[1 : self._n_terms + 1] for p in parts]).conj()
        waves *= np.exp(1j * np.outer(origins / std, self._frequencies))
        # For Chernoff's bound on the mass that comes round the circle from the left.
        lefts = [p.masses @ np.exp(-LEFT * step / std * np.arange(len(p.masses))) for p in parts]
        figures = [
            np.log(np.abs(waves.T).clip(min=math.exp(FAINT))),
            np.unwrap(np.angle(waves.T), axis=0),
            np.log(lefts) - LEFT * origins / std,
            [part.under for part in parts],
        ]
        self.work = 4 * self._n_terms * len(items)  # of a call of `margins`
        self._additive = Additive(np.vstack(figures)[:, places], moments[1, items])

    @property
    def _frequencies(self) -> Floats:
        return 2 * math.pi * np.arange(1, self._n_terms + 1) / (LEFT + RIGHT)

    def margins(self, inside: Mask, free: Mask, edges: Floats) -> Floats:
        """For each cell of variances: with no more room than this, no set of it fits."""
        least, most = self._additive.limits(inside[self._items], free[self._items], edges)
        count = self._n_terms
        moduli = np.exp(least[:count].clip(max=0)), np.exp(most[:count].clip(max=0))
        early, late = least[count:-2], most[count:-2]
        heard = np.flatnonzero(moduli[1].max(axis=1) > DOUBT * self._alpha / count)
        turns, swings = np.exp(0.5j * (early + late)[heard]), (late - early)[heard] / 2
        terms = Terms(moduli[0][heard], moduli[1][heard], turns, swings)
        unheard = moduli[1].sum(axis=0) - terms.most_moduli.sum(axis=0)  # no coefficient passes 1
        lost = self._doubt + unheard + np.exp((most[-2] - LEFT**2).clip(max=0)) + most[-1]
        low, high = (np.full(len(edges) - 1, float(end)) for end in (-LEFT, RIGHT))
        for _ in range(13):
            middle = (low + high) / 2
            is_too_little = self._least_tails(terms, heard, middle) - lost > self._alpha * (
                1 + 1e-8
            )
            low, high = np.where(is_too_little, middle, low), np.where(is_too_little, high, middle)
        return np.where(low > -LEFT, low * self._std - self._wander, -np.inf)

    def _least_tails(self, terms: Terms, heard: Items, rooms: Floats) -> Floats:
        """Of the arc from each room to the circle's right end."""
        degree, orders = self._n_terms + 1, heard[:, None] + 1.0
        shares, frequencies = orders / degree, self._frequencies[heard, None]
        sawtooth = (shares * (1 - shares) / np.tan(math.pi * shares) + shares / math.pi) / orders
        start, end = np.exp(-1j * frequencies * rooms), np.exp(-1j * frequencies * RIGHT)
        fejer = (1 - shares) / degree
        coefficients: NDArray[np.complex128] = 1j * sawtooth * (end - start) - fejer * (end + start)
        turn = np.abs(np.angle(coefficients * terms.turns))
        cosines = np.cos(np.minimum(turn + terms.swings, math.pi))
        moduli = np.where(cosines < 0, terms.most_moduli, terms.least_moduli)
        waves = (np.abs(coefficients) * moduli * cosines).sum(axis=0)
        return np.asarray((RIGHT - rooms) / (LEFT + RIGHT) - 1 / degree + waves)
