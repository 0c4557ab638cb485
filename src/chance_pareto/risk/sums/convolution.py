"""The tail of a sum, between two limits that close in on it.

The sum of the lattices is above the true sum by the items' raises, each less than a step. So its
tail at two points, for the least and the most that these add up to, brackets the true tail.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.marginals import Items, Marginals
from chance_pareto.model.totals import room_left
from chance_pareto.risk.sums.adding import tails_from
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
LEFT_OUT, LEAST_LEFT_OUT = 1e-5, 1e-290  # of each item's law, at first and at last
FAR = 1e-6  # a tail below which the laws are tilted
CLOSE = 8e-4  # relative


class _Pass(NamedTuple):
    step: float
    left_out: float
    is_tilted: bool

    def finer(self, least: float, most: float, size: int) -> "_Pass":
        """The bracket narrows with the step, and what is left out must stay a small part of it."""
        shrink = min(max(CLOSE * (least + most) / (most - least or 1), 1 / 16), 1 / 4)
        wanted = max(shrink * (most - least), 1e-7 * most) / 50 / size
        round_figure = 10.0 ** math.floor(math.log10(max(wanted, self.left_out**2, LEAST_LEFT_OUT)))
        step = power_of_two_above(self.step * shrink / 2)
        return _Pass(step, min(round_figure, self.left_out), most < FAR)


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
        yield from self._passes(total, most_cells)

    def _passes(self, total: _Sum, most_cells: int) -> Iterator[Tail]:
        ranges = self._ranges(total, LEFT_OUT)
        step = power_of_two_above(_width(ranges) / (FIRST_CELLS * len(total.kinds)))
        this, low, high = _Pass(self._usable(step, total), LEFT_OUT, False), 0.0, 1.0
        for _ in range(MOST_PASSES):
            least, most, doubt = self._bracket(total, ranges, this)
            low, high = max(low, least - doubt), min(high, most + doubt)
            yield Tail((low + high) / 2, abs(high - low) / 2)
            wished = this.finer(least, most, int(total.counts.sum()))
            ranges = self._ranges(total, wished.left_out)
            # A sum of like items is held once, and is about the root of their number as wide.
            cheapest = float((ranges.highs - ranges.lows) @ np.sqrt(total.counts)) / most_cells
            following = wished._replace(step=self._usable(max(wished.step, cheapest), total))
            is_finer = following.step <= this.step / 1.5
            is_surer = following.left_out < this.left_out and doubt >= (most - least) / 10
            if not (is_finer or is_surer or following.is_tilted != this.is_tilted):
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
        if raises == (0, step * rounded.sum()):  # these hold without Hoeffding's doubt
            doubt = 0
        doubt += counts @ (unders + aboves * (ranges.highs - ranges.lows <= spare))
        firsts = [math.floor((spare + raised) / step) + 1 for raised in raises]
        masses = [part.masses for part in parts]
        (most, least), noise = tails_from(
            masses, counts, firsts, this.left_out, is_tilted=this.is_tilted
        )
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
