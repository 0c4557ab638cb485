"""Linear limits as one matrix, whose rows each have an upper end and add up exactly."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import MAX_ENTRY, Floats, are_whole, flat, grid_unit, on_grid
from chance_pareto.model.inequality import Limit

EXACT = 2**52  # whole numbers that add up to less are not rounded
MOST_BLUR = 0.01  # of a typical amount, by which rounding may let a set pass its limit


class LinearLimits:
    """A set meets them if `matrix` · x <= `highs`. The search and the proof both go by that."""

    def __init__(self, given: Sequence[Limit], n_items: int) -> None:
        self.given = [Limit(*limit) for limit in given]  # a stored one is a plain list
        sides = [(at, *side) for at, limit in enumerate(self.given) for side in _sides(limit)]
        self.sources = np.array([at for at, _, _ in sides], np.intp)  # of each row, in `given`
        self.highs = np.array([high for _, _, high in sides], float)
        items = [np.asarray(self.given[at].items, np.int32) for at in self.sources]
        starts = np.cumsum([0, *map(len, items)])
        amounts = np.concatenate([[], *(amounts for _, amounts, _ in sides)])
        entries = amounts, np.concatenate([np.zeros(0, np.int32), *items]), starts
        self.matrix = sparse.csr_array(entries, shape=(len(sides), n_items))
        self.matrix.eliminate_zeros()

    @cached_property
    def compiled(self) -> tuple[memoryview, ...]:
        """The arrays of kernel/limits.pxd."""
        by_item = self.matrix.tocsc()
        places = flat(by_item.indptr, np.int32), flat(by_item.indices, np.int32)
        return *places, flat(by_item.data, np.float64), flat(self.highs, np.float64)

    def excess(self, items: Sequence[int]) -> Floats:
        held = np.zeros(self.matrix.shape[1])
        held[list(items)] = 1
        return np.asarray(self.matrix @ held - self.highs)

    def allows(self, items: Sequence[int]) -> bool:
        return not (self.excess(items) > 0).any()

    def broken_by(self, items: Sequence[int]) -> list[Limit]:
        return [self.given[at] for at in np.unique(self.sources[self.excess(items) > 0])]

    @cached_property
    def needs(self) -> dict[int, list[int]]:
        """The items that each one cannot be chosen without, where a row says just that."""
        matrix, needs = self.matrix, defaultdict(list)
        for row in np.flatnonzero((np.diff(matrix.indptr) == 2) & (self.highs == 0)):
            entries = slice(*matrix.indptr[row : row + 2])
            (less, needed), (more, item) = sorted(
                zip(matrix.data[entries], matrix.indices[entries].tolist(), strict=True)
            )
            if more == -less:
                needs[item].append(needed)
        return dict(needs)

    def with_needs(self, item: int, held: Container[int], most: float = math.inf) -> list[int]:
        """All that the item needs beyond those that are held, each before its own dependants; and
        then the item. Nothing where that is more than `most`."""
        order, seen, path = [], {item}, [(item, iter(self.needs.get(item, ())))]
        while path and len(seen) <= most:
            needed = next((one for one in path[-1][1] if one not in seen and one not in held), None)
            if needed is None:
                order.append(path.pop()[0])
            else:
                seen.add(needed)
                path.append((needed, iter(self.needs.get(needed, ()))))
        return [] if path else order


def _sides(limit: Limit) -> Iterator[tuple[Floats, float]]:
    """The amounts and the upper end of each side that some set breaks."""
    given = np.asarray(limit.amounts, float)
    for amounts, high in ((given, limit.high), (-given, -limit.low)):
        if high < math.inf and math.fsum([-high, *amounts[amounts > 0].tolist()]) > 0:
            yield _on_a_grid(limit, _clipped(amounts, high), high)


def _clipped(amounts: Floats, high: float) -> Floats:
    """An amount that decides the matter alone need not be so large as to blur the others."""
    smallest = np.abs(amounts[amounts != 0]).min(initial=MAX_ENTRY)
    amounts = amounts.clip(min=-2 * (amounts.clip(min=0).sum() - high) - smallest)
    return amounts.clip(max=2 * max(high - amounts.clip(max=0).sum(), 0) + smallest)


def _on_a_grid(limit: Limit, amounts: Floats, high: float) -> tuple[Floats, float]:
    """Toward leniency, so that amounts of 0.1 and 0.2 meet a limit of 0.3."""
    reach = float(np.abs(amounts).sum())
    if reach < EXACT and are_whole(amounts):
        return amounts, math.floor(max(high, -reach - 1))
    unit, sizes = grid_unit(reach), np.abs(amounts[amounts != 0])
    if (len(sizes) + 2) * unit > MOST_BLUR * np.median(sizes):
        raise InputError(
            f"the limit {limit} has amounts as large as {sizes.max():g}, to which floats cannot "
            f"add those such as {np.median(sizes):g}. Make the large ones smaller."
        )
    return on_grid(amounts, reach, np.floor), max(high, -2 * reach) + 2 * unit
