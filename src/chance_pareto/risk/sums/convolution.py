"""The tail of a sum, between two limits that close in on it.

The sum of the lattices is above the true sum by the items' raises, each less than a step. So its
tail at two points, for the least and the most that these add up to, brackets the true tail.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import fft

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.marginals import Items, Marginals
from chance_pareto.model.totals import room_left
from chance_pareto.risk.sums.atoms import tail_of_atoms
from chance_pareto.risk.sums.lattice import (
    Lattice,
    Ranges,
    hoeffding_steps,
    lattices,
    power_of_two_above,
)
from chance_pareto.risk.tails import Tail

FIRST_CELLS, FEW_CELLS = 48, 2048  # for an item: in the first pass, and in a lattice that is kept
MOST_PASSES, MOST_KEPT, FEW_ITEMS = 14, 4000, 200
LEFT_OUT = 1e-5  # of each item's law, at first
NOISE = 2e-13  # that an item adds to a probability, by the transforms and by trimming
FAR = 1e-6  # a tail below which the laws are tilted
CLOSE = 8e-4  # relative


class _Pass(NamedTuple):
    step: float
    left_out: float
    is_tilted: bool


class _Sum(NamedTuple):
    """The uncertain items of a set, by kind, and what the fixed ones leave of the budget."""

    kinds: Items
    counts: Items
    room: float


class Convolution:
    def __init__(self, marginals: Marginals, means: Floats) -> None:
        self._marginals, self._means = marginals, means
        self._kept: dict[tuple[float, ...], Lattice] = {}
        self._all_ranges = lru_cache(8)(self._ranges_of_all)

    def tails(self, items: Sequence[int], budget: float, most_cells: int) -> Iterator[Tail]:
        """Each is within its error of the truth. They come closer, for as long as that is cheap."""
        marginals, chosen = self._marginals, np.array(items, dtype=np.intp)
        is_fixed = marginals.is_fixed[chosen]
        room = room_left(budget, self._means[chosen[is_fixed]].tolist())
        # As with fixed costs, amounts of 0.1 and 0.2 fit a budget of 0.3.
        noise = (len(chosen) + 1) * math.ulp(budget) * bool(marginals.is_discrete[chosen].any())
        known = self._known(chosen, chosen[~is_fixed], budget, room := room + min(noise, 0.25))
        if known is not None:
            yield Tail(known)
            return
        total = _Sum(*np.unique(marginals.kinds[chosen[~is_fixed]], return_counts=True), room)
        ranges = self._ranges(total, left_out := LEFT_OUT)
        step = power_of_two_above(_width(ranges) / (FIRST_CELLS * len(total.kinds)))
        this, low, high = _Pass(self._usable(step, total), left_out, False), 0.0, 1.0
        for _ in range(MOST_PASSES):
            least, most, doubt = self._bracket(total, ranges, this)
            low, high = max(low, least - doubt), min(high, most + doubt)
            yield Tail((low + high) / 2, abs(high - low) / 2)
            # The bracket narrows with the step, and the doubt should stay a small part of it.
            shrink = min(max(CLOSE * (least + most) / (most - least or 1), 1 / 16), 0.25)
            wanted = max(shrink * (most - least), 1e-7 * most) / 50 / len(chosen)
            left_out = max(
                10.0 ** math.floor(math.log10(wanted or 1e-290)), this.left_out**2, 1e-290
            )
            ranges = self._ranges(total, left_out := min(left_out, this.left_out))
            # A sum of like items is held once, and is about the root of their number as wide.
            cheapest = float((ranges.highs - ranges.lows) @ np.sqrt(total.counts)) / most_cells
            step = self._usable(max(power_of_two_above(this.step * shrink / 2), cheapest), total)
            following = _Pass(step, left_out, most < FAR)
            is_as_doubtful = left_out == this.left_out or doubt < (most - least) / 10
            if step > this.step / 1.5 and following.is_tilted == this.is_tilted and is_as_doubtful:
                return
            this = following

    def _usable(self, step: float, total: _Sum) -> float:
        """A power of two up to 1 rounds no cost that takes whole amounts."""
        is_whole = self._marginals.is_whole[total.kinds]
        step = 2.0 ** math.ceil(math.log2(step)) if is_whole.any() else step
        return max(step, 1.0) if is_whole.all() else step

    def _known(self, items: Items, uncertain: Items, budget: float, room: float) -> float | None:
        marginals = self._marginals
        lows, highs = marginals.support[:, items]
        if np.isfinite(highs).all() and room_left(budget, highs.tolist()) >= 0:
            return 0.0
        if np.isfinite(lows).all() and room_left(budget, lows.tolist()) < 0:
            return 1.0
        if (tail := tail_of_atoms(marginals, uncertain, room)) is not None:
            return min(tail, 1.0)
        is_symmetric = marginals.is_symmetric[uncertain].all()
        return 0.5 if is_symmetric and not room_left(budget, self._means[items].tolist()) else None

    def _ranges_of_all(self, left_out: float) -> Ranges:
        return Ranges.of(self._marginals, np.arange(len(self._means)), left_out)

    def _ranges(self, total: _Sum, left_out: float) -> Ranges:
        """A cost that breaks the budget whatever the others are is as bad as any higher one."""
        if len(self._means) <= FEW_ITEMS:
            ranges = self._all_ranges(left_out).part(total.kinds)
        else:
            ranges = Ranges.of(self._marginals, total.kinds, left_out)
        return ranges.below(ranges.lows + power_of_two_above(max(_spare(total, ranges), 0)))

    def _bracket(self, total: _Sum, ranges: Ranges, this: _Pass) -> tuple[float, float, float]:
        """Two limits on the tail, and the doubt about them."""
        step, counts, spare = this.step, total.counts, _spare(total, ranges)
        parts, size = self._lattices(ranges, step), int(counts.sum())
        aboves, unders, least_raises, most_raises = np.array([part[1:] for part in parts]).T
        is_exact = self._marginals.is_whole[total.kinds] & (step <= 1)
        rounded, doubt = counts * ~is_exact, min(size * this.left_out, 0.5)
        wander = step * hoeffding_steps(rounded.sum(), doubt)
        raises = (
            max(rounded @ least_raises - wander, 0),
            min(rounded @ most_raises + wander, step * rounded.sum()),
        )
        doubt *= raises != (0, step * rounded.sum())
        doubt += counts @ (unders + aboves * (ranges.highs - ranges.lows <= spare))
        firsts = [math.floor((spare + raised) / step) + 1 for raised in raises]
        masses = [part.masses for part in parts]
        (most, least), noise = _tails_from(masses, counts, firsts, this)
        return least, most, float(doubt + noise * size)

    def _lattices(self, ranges: Ranges, step: float) -> list[Lattice]:
        """Coarse ones are kept, since a proof tries many sets of the same items."""
        if _width(ranges) > FEW_CELLS * step * len(ranges.items):
            return lattices(self._marginals, ranges, step)
        keys = [(*ends, step) for ends in zip(*(part.tolist() for part in ranges), strict=True)]
        kept = self._kept = self._kept if len(self._kept) < MOST_KEPT else {}
        if missing := [at for at, key in enumerate(keys) if key not in kept]:
            made = lattices(self._marginals, ranges.part(np.array(missing)), step)
            kept.update(zip((keys[at] for at in missing), made, strict=True))
        return [kept[key] for key in keys]


def _width(ranges: Ranges) -> float:
    return float((ranges.highs - ranges.lows).sum())


def _spare(total: _Sum, ranges: Ranges) -> float:
    return math.fsum([total.room, *(-ranges.lows * total.counts).tolist()])


def _tails_from(
    masses: list[Floats], counts: Items, firsts: list[int], this: _Pass
) -> tuple[list[float], float]:
    """The sum's probability of being at each of these cells or above, and its noise for an item.

    A far tail would drown in the noise. Tilting each law by e^(tilt × cell) brings it to the
    middle, and is undone exactly.
    """
    if firsts[0] > sum((len(own) - 1) * count for own, count in zip(masses, counts, strict=True)):
        return [0.0 for _ in firsts], 0.0
    if this.is_tilted:
        adder = _Adder(NOISE, math.inf)
        tilt = _saddlepoint(masses, counts, firsts[0] - 0.5)
    else:
        adder, tilt = _Adder(max(NOISE, this.left_out), max(firsts[-1], 0)), 0.0
    tilted, logs = zip(*(_tilted(own, tilt) for own in masses), strict=True)
    parts = [adder.power(_Part(0, own), count) for own, count in zip(tilted, counts, strict=True)]
    while len(parts) > 1:
        parts.sort(key=lambda part: len(part.masses))
        parts = [*map(adder.add, parts[::2], parts[1::2]), *parts[len(parts) // 2 * 2 :]]
    start, total = parts[0]
    if tilt:
        total = total * np.exp(-tilt * (np.arange(len(total)) + start - firsts[0]).clip(min=0))
    scale = math.exp(min(counts @ np.array(logs) - tilt * firsts[0], 700))
    tails = [scale * float(total[max(at - start, 0) :].sum()) for at in firsts]
    return tails, adder.noise * scale


def _tilted(masses: Floats, tilt: float) -> tuple[Floats, float]:
    """And the logarithm of what it was divided by, to add up to 1."""
    if not tilt:
        return masses, 0.0
    with np.errstate(divide="ignore"):
        logs = np.log(masses) + tilt * np.arange(len(masses))
    weights = np.exp(logs - logs.max())
    return weights / weights.sum(), float(logs.max() + math.log(weights.sum()))


def _saddlepoint(masses: list[Floats], counts: Items, cell: float) -> float:
    """A tilt under which the sum's mean is a little below this cell. Any tilt is sound."""
    stride = max(sum(map(len, masses)) // len(masses) // FEW_CELLS, 1)
    coarse = [np.add.reduceat(own, np.arange(0, len(own), stride)) for own in masses]
    low, high = -20.0, 4.0
    for _ in range(12):
        middle = (low + high) / 2
        means = [_tilted(own, math.exp(middle))[0] @ np.arange(1, len(own) + 1) for own in coarse]
        is_short = counts @ (np.array(means) * stride - 1) < cell
        low, high = (middle, high) if is_short else (low, middle)
    return math.exp(low) / stride


class _Part(NamedTuple):
    start: int  # the cell of its first mass
    masses: Floats


class _Adder(NamedTuple):
    noise: float  # the most probability that each addition loses
    ceiling: float  # a cell that is as bad as any above it

    def power(self, part: _Part, count: int) -> _Part:
        if count == 1:
            return part
        half = self.power(part, count // 2)
        whole = self.add(half, half)
        return self.add(whole, part) if count % 2 else whole

    def add(self, one: _Part, other: _Part) -> _Part:
        start, length = one.start + other.start, len(one.masses) + len(other.masses) - 1
        if len(one.masses) * len(other.masses) < 100_000:
            masses = np.convolve(one.masses, other.masses)
        else:
            size = fft.next_fast_len(length, real=True)
            product = fft.rfft(one.masses, size) * fft.rfft(other.masses, size)
            masses = fft.irfft(product, size)[:length].clip(min=0)
        if start + length - 1 > self.ceiling:
            top = max(int(self.ceiling) - start, 0)
            masses = np.r_[masses[:top], masses[top:].sum()]
        if len(masses) < FIRST_CELLS:
            return _Part(start, masses)
        ends = (masses, masses[::-1])
        first, last = (int(np.cumsum(end).searchsorted(self.noise / 4)) for end in ends)
        return _Part(start + first, masses[first : len(masses) - last])
