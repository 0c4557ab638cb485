"""Draw the T scenarios that all algorithms and seeds of an instance share."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats, on_grid
from chance_pareto.model.parts import Samples, Weights
from chance_pareto.model.registry import code_at
from chance_pareto.store.hashes import digest

MAX_SAMPLE_BYTES = 16 << 30
# The kernel's 32-bit sums need this much room beyond any sum of samples.
MAX_REACH = (1 << 31) - (1 << 24)
MAX_NARROW_COUNT = 1 << 16  # it numbers scenarios in 16 bits
BLOCK = 1 << 20  # samples worked on at a time, so that only the table itself is large

Number = TypeVar("Number", bound=np.generic)
Quantiles = Callable[[Floats], Floats]  # of (cost − mean) / scale


def draw_samples(weights: Weights, count: int) -> Samples:
    """By their law's own class. A function of the costs and `count` alone."""
    samples: Samples = code_at(weights.code)(weights, len(weights.arrays["means"])).draw(count)
    return samples


def draw_costs(
    weights: Weights, count: int, standard: Quantiles, *, as_offsets: bool = False
) -> Samples:
    """Of independent costs. Uniform ones of one dispersion may be kept `as_offsets`, in 16 bits.

    It uses the generator's raw bits, which NumPy keeps the same from release to release.
    """
    scales = weights.arrays["scales"]
    size = len(scales) * count
    generator = _generator(weights, count)
    if as_offsets and count <= MAX_NARROW_COUNT:
        _require_room(size, 2)
        offsets = generator.random_raw(-(-size // 4)).view("<i2")[:size]
        if max(map(_reach, _by_scenarios(offsets.reshape(-1, count)))) <= MAX_REACH:
            return Samples(count, weights.fingerprint, offsets.data)
        del offsets
    _require_room(size, 8)
    table = _costs(weights, count, standard, generator)
    return Samples(count, weights.fingerprint, table.reshape(-1).data)


def draw_table(
    weights: Weights, n_items: int, count: int, draw: Callable[[np.random.Generator, int], Floats]
) -> Samples:
    """`draw` gives so many scenarios, as a row for each item. NumPy's version may change them."""
    _require_room(n_items * count, 8)
    random, step = np.random.Generator(_generator(weights, count)), max(BLOCK // n_items, 1)
    table = np.empty((n_items, count))
    for start in range(0, count, step):
        table[:, start : start + step] = draw(random, min(step, count - start))
    return Samples(count, weights.fingerprint, _gridded(table).reshape(-1).data)


def _generator(weights: Weights, count: int) -> np.random.PCG64:
    return np.random.PCG64(int(digest("samples", weights.fingerprint, count), 16))


def _costs(weights: Weights, count: int, standard: Quantiles, generator: np.random.PCG64) -> Floats:
    """A row for each item."""
    means, scales = np.asarray(weights.arrays["means"]), np.asarray(weights.arrays["scales"])
    table = np.empty((len(means), count))
    for items in _by_items(table):
        levels = ((generator.random_raw(table[items].shape) >> np.uint64(12)) + 0.5) / (1 << 52)
        table[items] = means[items, None] + scales[items, None] * standard(levels)
    return _gridded(table)


def _by_items(table: Floats) -> list[slice]:
    step = max(BLOCK // table.shape[1], 1)
    return [slice(start, start + step) for start in range(0, len(table), step)]


def _gridded(table: Floats) -> Floats:
    """In place, on a grid that keeps every sum exact."""
    reach = max(float(np.abs(part).sum(axis=0).max()) for part in _by_scenarios(table))
    for items in _by_items(table):
        table[items] = on_grid(table[items], reach, np.floor)
    return table


def _by_scenarios(table: NDArray[Number]) -> list[NDArray[Number]]:
    """Views of about a block each.

    Each has two columns or more, as NumPy adds a single one in another order, and so rounds it
    differently.
    """
    parts = min(table.size // BLOCK, table.shape[1] // 2)
    return np.array_split(table, max(parts, 1), axis=1)


def _reach(offsets: NDArray[np.int16]) -> int:
    """The largest magnitude that any set's sum can have in any scenario."""
    rising = np.maximum(offsets, 0).sum(axis=0, dtype=np.int64)
    falling = rising - offsets.sum(axis=0, dtype=np.int64)
    return int(max(rising.max(), falling.max()))


def _require_room(size: int, bytes_each: int) -> None:
    if size * bytes_each > MAX_SAMPLE_BYTES:
        raise InputError(
            f"the samples would take {size * bytes_each / 2**30:,.0f} GiB, and the limit is "
            f"{MAX_SAMPLE_BYTES >> 30} GiB: use fewer, or an evaluator that needs none"
        )
