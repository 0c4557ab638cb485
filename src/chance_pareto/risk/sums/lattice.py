"""Costs that are clipped to a range, and rounded up to whole steps from its low end."""

import math
from typing import NamedTuple

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.marginals import Items, Marginals

FAR_POINTS, CELLS_AT_ONCE = 24, 1 << 18


class Ranges(NamedTuple):
    items: Items
    lows: Floats
    highs: Floats

    @classmethod
    def of(cls, marginals: Marginals, items: Items, left_out: float) -> "Ranges":
        """Each leaves out at most this probability at either end."""
        ends = [marginals.at(method, items, left_out) for method in ("ppf", "isf")]
        # SciPy cannot find every quantile of every law. The mass that is left out is measured.
        means, variances, _ = marginals.moments[:, items]
        far = np.fmax(np.sqrt(variances), np.abs(means)) / math.sqrt(left_out)
        lows, highs = np.where(np.isfinite(ends), ends, [means - far, means + far])
        least, most = marginals.support[:, items]
        return cls(items, np.maximum(lows, least), np.minimum(np.maximum(highs, lows), most))

    def part(self, places: Items) -> "Ranges":
        return Ranges(self.items[places], self.lows[places], self.highs[places])

    def below(self, ceilings: Floats) -> "Ranges":
        return self._replace(highs=np.maximum(np.minimum(ceilings, self.highs), self.lows))


class Lattice(NamedTuple):
    """One item's cost."""

    masses: Floats  # at the low end, and at each step from there
    above: float  # the probability that the cost was clipped from above
    under: float
    least_raise: float  # of the rounding, on average
    most_raise: float


def lattices(marginals: Marginals, ranges: Ranges, step: float) -> list[Lattice]:
    items, lows, highs = ranges
    counts = np.ceil((highs - lows) / step).astype(np.intp) + 1
    if counts.sum() > CELLS_AT_ONCE and len(items) > 1:  # SciPy makes a dozen copies of them
        halves = np.array_split(np.arange(len(items)), 2)
        return [one for half in halves for one in lattices(marginals, ranges.part(half), step)]
    starts = np.cumsum(counts) - counts
    owners = np.repeat(np.arange(len(items)), counts)
    steps = np.arange(len(owners)) - starts[owners]
    is_whole = marginals.is_whole[items]
    firsts = lows + is_whole * min(step, 1) / 2  # clear of an amount that rounding might hide
    tails = marginals.at("sf", items[owners], firsts[owners] + step * steps).clip(0, 1)
    unders = marginals.at("cdf", items, np.where(is_whole, lows - 0.5, np.nextafter(lows, -np.inf)))
    means, variances, _ = marginals.moments[:, items]
    floors = marginals.support[0, items]
    tops, found = lows + step * (counts - 1), []
    # Upper sums of the tail, at points ever further past the top, limit the mean excess over it.
    points = tops[:, None] + (tops - lows + step)[:, None] * (1.15 ** np.arange(FAR_POINTS) - 1)
    beyond = marginals.at("sf", items, points).clip(0, 1)
    excesses = (beyond[:, :-1] * np.diff(points)).sum(axis=1)
    for at, own in enumerate(np.split(tails, starts[1:])):
        own = np.minimum.accumulate(own)
        above, under = float(own[-1]), float(unders[at])
        masses = np.r_[1, own[:-1]] - np.r_[own[:-1], 0]
        # The raise is the lattice's mean less the clipped cost's.
        surplus, variance = lows[at] - means[at] + step * own[:-1].sum(), variances[at]
        shortfall = _mean_excess(under, variance, lows[at] - means[at])
        least = surplus - min(shortfall, under and under * (lows[at] - floors[at]))
        most = surplus + excesses[at]
        most += _mean_excess(beyond[at, -1], variance, means[at] - points[at, -1])
        noise = 1e-9 * step + 8 * math.ulp(means[at])
        is_sound = -noise <= most and least <= step + noise
        raises = (max(least - noise, 0), min(most + noise, step)) if is_sound else (0, step)
        found.append(Lattice(masses, above, under, *raises))
    return found


def _mean_excess(chance: float, variance: float, past_mean: float) -> float:
    """A limit on the mean excess beyond a point, by Cauchy and Schwarz."""
    if not chance:
        return 0.0
    return math.sqrt(chance * variance) + chance * max(past_mean, 0) if variance >= 0 else math.inf


def hoeffding_steps(count: float, doubt: float) -> float:
    """So many raises pass their mean by more steps than this with at most this probability."""
    return math.sqrt(count * -math.log(doubt) / 2)


def power_of_two_above(number: float) -> float:
    return math.ldexp(1.0, math.frexp(number)[1])
