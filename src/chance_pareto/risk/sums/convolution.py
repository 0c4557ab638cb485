"""The tail of a sum, between two limits that close in on it.

The sum of the lattices is above the true sum by the items' raises, each less than a step. So its
tail at two points, for the least and the most that these add up to, brackets the true tail.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from chance_pareto.callbacks import weakly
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
from chance_pareto.risk.tails import Quantile, Tail

FIRST_CELLS, FEW_CELLS = 48, 2048  # for an item: in the first pass, and in a lattice that is kept
MOST_PASSES, MOST_KEPT, FEW_ITEMS = 14, 4000, 200
LEFT_OUT, LEAST_LEFT_OUT = 1e-5, 1e-290  # of each item's law, at first and at last
FAR = 1e-6  # a tail below which the laws are tilted
CLOSE = 8e-4  # relative
BUDGETS = 1025  # at which a pass looks for a quantile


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
        self._all_ranges = lru_cache(8)(weakly(self._ranges_of_all))
        # A pass is planned, and then made.
        self._ranges_of_some = lru_cache(2)(weakly(self._ranges_of))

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
        this, low, high = self._first_pass(total), 0.0, 1.0
        for _ in range(MOST_PASSES):
            (least,), (most,), doubt = self._brackets(total, this, np.zeros(1))
            low, high = max(low, float(least - doubt)), min(high, float(most + doubt))
            yield Tail((low + high) / 2, abs(high - low) / 2)
            if not (following := self._next_pass(total, this, least, most, doubt, most_cells)):
                return
            this = following

    def quantiles(
        self, items: Sequence[int], alpha: float, known: Quantile, most_cells: int
    ) -> Iterator[Quantile]:
        """Ever closer than what is `known`, for costs that have a density or are fixed.

        A pass gives the tails at many budgets for the work of one.
        """
        marginals, chosen = self._marginals, np.array(items, dtype=np.intp)
        is_fixed, (low, high, tail) = marginals.is_fixed[chosen], known
        kinds = np.unique(marginals.kinds[chosen[~is_fixed]], return_counts=True)
        fixed = self._means[chosen[is_fixed]].tolist()
        this = self._first_pass(_Sum(*kinds, room_left(high, fixed)))
        for _ in range(MOST_PASSES):
            total, budgets = _Sum(*kinds, room_left(high, fixed)), np.linspace(low, high, BUDGETS)
            leasts, mosts, doubt = self._brackets(total, this, high - budgets)
            low = float(budgets[leasts - doubt > alpha].max(initial=low))
            if len(fitting := np.flatnonzero(mosts + doubt <= alpha)):
                high, ends = float(budgets[fitting[0]]), (leasts[fitting[0]], mosts[fitting[0]])
                least, most = max(float(ends[0]) - doubt, 0), float(ends[1]) + doubt
                tail = Tail((least + most) / 2, (most - least) / 2)
            yield Quantile(low, high, tail)
            at = min(int(np.count_nonzero(leasts + mosts > 2 * alpha)), BUDGETS - 1)
            if not (
                following := self._next_pass(total, this, leasts[at], mosts[at], doubt, most_cells)
            ):
                return
            this = following

    def _first_pass(self, total: _Sum) -> _Pass:
        width = _width(self._ranges(total, LEFT_OUT))
        step = power_of_two_above(width / (FIRST_CELLS * len(total.kinds)))
        return _Pass(self._usable(step, total), LEFT_OUT, False)

    def _next_pass(
        self, total: _Sum, this: _Pass, least: float, most: float, doubt: float, most_cells: int
    ) -> _Pass | None:
        wished = this.finer(float(least), float(most), int(total.counts.sum()))
        ranges = self._ranges(total, wished.left_out)
        # A sum of like items is held once, and is about the root of their number as wide.
        cheapest = float((ranges.highs - ranges.lows) @ np.sqrt(total.counts)) / most_cells
        following = wished._replace(step=self._usable(max(wished.step, cheapest), total))
        is_finer = following.step <= this.step / 1.5
        is_surer = following.left_out < this.left_out and doubt >= (most - least) / 10
        return following if is_finer or is_surer or following.is_tilted != this.is_tilted else None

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

    def _ranges_of(self, kinds: bytes, left_out: float) -> Ranges:
        return Ranges.of(self._marginals, np.frombuffer(kinds, np.intp), left_out)

    def _ranges(self, total: _Sum, left_out: float) -> Ranges:
        """A cost that breaks the budget whatever the others are is as bad as any higher one."""
        if len(self._means) <= FEW_ITEMS:
            ranges = self._all_ranges(left_out).part(total.kinds)
        else:
            ranges = self._ranges_of_some(total.kinds.astype(np.intp).tobytes(), left_out)
        return ranges.below(ranges.lows + power_of_two_above(max(_spare(total, ranges), 0)))

    def _brackets(self, total: _Sum, this: _Pass, cuts: Floats) -> tuple[Floats, Floats, float]:
        """Two limits on the tail for each of these falling cuts in the room, and their doubt."""
        ranges = self._ranges(total, this.left_out)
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
        firsts = (
            np.floor(np.add.outer(raises, spare - cuts) / step)
            .clip(-(2**62), 2**62)
            .astype(np.intp)
            + 1
        )
        masses = [part.masses for part in parts]
        tails, noise = tails_from(
            masses, counts, firsts.ravel(), this.left_out, is_tilted=this.is_tilted
        )
        most, least = tails.reshape(2, -1)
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
