"""Coverage by a radius: an item covers what is at most so far away."""

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.geometry import ROUNDING, Points


def within_radius(apart: Points | coo_array | Floats, radius: float, most_pairs: int) -> coo_array:
    """Items by elements, from points or distances. A pair with no route is beyond any radius."""
    if isinstance(apart, Points):
        return coo_array(apart.within(radius, most_pairs))
    if isinstance(apart, coo_array):
        return coo_array((apart.data <= radius * ROUNDING, apart.coords), apart.shape)
    return coo_array(np.less_equal(apart, radius * ROUNDING))
