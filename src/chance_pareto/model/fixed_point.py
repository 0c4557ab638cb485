"""Round numbers so that all their sums are exact in double precision.

Multiples of a power of two add without error while the total stays below 2^53 of those units.
This is fixed-point arithmetic, carried in doubles.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chance_pareto.errors import InputError

Floats = NDArray[np.float64]

MAX_ROUNDING = 1e-6  # of the median entry


def on_grid(numbers: Floats, reach: float, rounding: Callable[[Floats], Floats]) -> Floats:
    """Round to the finest grid that is exact for every sum of magnitude up to `reach`."""
    if not reach < 1e300:
        raise InputError("the numbers are too large to add up; use a larger unit")
    unit = grid_unit(reach)
    return rounding(numbers / unit) * unit


def grid_unit(reach: float) -> float:
    return math.ldexp(1.0, max(math.frexp(reach)[1] - 52, -1000))


def require_resolution(numbers: Floats, reach: float, name: str) -> None:
    """Refuse numbers that one outlier would force onto too coarse a grid."""
    positive = numbers[numbers > 0]
    if positive.size and grid_unit(reach) > MAX_ROUNDING * np.median(positive):
        raise InputError(
            f"the {name} span too wide a range to be added exactly: the largest is "
            f"{positive.max():g} and the median {np.median(positive):g}. Lower the outliers."
        )


def flat(array: ArrayLike, dtype: type[np.generic]) -> memoryview:
    """A copy as the kernel and the cache take it."""
    return np.array(array, dtype=dtype, order="C").reshape(-1).data
