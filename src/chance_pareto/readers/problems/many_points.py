"""Facility location on points that were read without their distances."""

import math

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction
from chance_pareto.model.facility import facility_location
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.spatial import spatial_location, typical_stake
from chance_pareto.model.structures import Incidence
from chance_pareto.readers import limits
from chance_pareto.readers.problems.incidence import with_all_distances

COARSE, TOO_COARSE = 1e-6, 1  # the grid's unit, as a share of a typical place's stake


def many_points_function(structure: Incidence, values: Floats | None) -> SetFunction:
    """On a tree, unless its numbers span so many digits that they need a matrix's finer grid."""
    assert structure.points
    function, typical = spatial_location(structure, values), typical_stake(structure.points, values)
    fits_a_matrix = math.prod(structure.matrix.shape) <= limits.MAX_ENTRIES
    if fits_a_matrix and function.rounding > COARSE * typical:
        return facility_location(with_all_distances(structure), values)
    if function.rounding > TOO_COARSE * typical:
        raise InputError(
            f"the longest distance, {function.arrays['form'][2]:g}, times the sum of the places' "
            f"values is so large that floats cannot add numbers such as {typical:g} to it. Look "
            "for a point that is far from all others, or for a huge value."
        )
    return function
