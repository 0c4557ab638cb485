"""Round numbers so that all their sums are exact in double precision.

Multiples of a power of two add without error while the total stays below 2^53 of those units.
This is fixed-point arithmetic, carried in doubles. One huge number makes the grid coarse for all
the others; solver/refitting.py then looks for a finer one.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chance_pareto.errors import InputError

Floats = NDArray[np.float64]
Items = NDArray[np.intp]
Mask = NDArray[np.bool_]

MAX_REACH = 1e300
MAX_ENTRY = 1e290  # a larger one might overflow a sum, so it can only be set aside or capped
FINE = 1e-9  # of a number; a grid that moves it further is coarse
WORTH_REFITTING = 1024  # times finer
SAMPLE = 10_000  # entries, by which a large table is judged
BLOCK = 2**15


def on_grid(numbers: Floats, reach: float, rounding: Callable[[Floats], Floats]) -> Floats:
    """Round to the finest grid that is exact for every sum of magnitude up to `reach`."""
    if not reach < MAX_REACH:
        raise InputError("the numbers are too large to add up; use a larger unit")
    unit = grid_unit(reach)
    rounded = np.empty(np.shape(numbers))
    for part, into in zip(blocks(np.ravel(numbers)), blocks(rounded.ravel()), strict=True):
        np.multiply(rounding(part / unit), unit, out=into)
    return rounded


def blocks(numbers: Floats) -> Iterator[Floats]:
    """What is worked out on the way then stays in the processor's cache."""
    return (numbers[start : start + BLOCK] for start in range(0, len(numbers), BLOCK))


def grid_unit(reach: float) -> float:
    return math.ldexp(1.0, max(math.frexp(reach)[1] - 52, -1000))


def is_coarse_for(numbers: Floats, unit: float) -> bool:
    """Whether the smaller ones keep too few digits on a grid of this unit."""
    sample = numbers[:: len(numbers) // SAMPLE + 1]
    has_few_digits = unit > FINE * sample[sample > 0].min(initial=np.inf)
    return bool(has_few_digits or unit >= grid_unit(MAX_ENTRY))


def are_whole(numbers: Floats) -> bool:
    return all((np.rint(part) == part).all() for part in blocks(numbers))


def flat(array: ArrayLike, dtype: type[np.generic]) -> memoryview:
    """A copy as the kernel and the cache take it."""
    return np.array(array, dtype=dtype, order="C").reshape(-1).data
