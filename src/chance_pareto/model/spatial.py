"""Build facility location on more points than a matrix of their distances should hold.

The kernel gets two k-d trees, of the sites and of the places that count:

form     the metric's number, the sphere's diameter, the longest distance, and the grid's unit
sites    all x, all y and all z, in the tree's order. Some come twice, to fill its leaves evenly
order    the item of each of those
places   as the sites
weights  the value of each of those, or 0 where it comes again
"""

import numpy as np
import scipy  # which loads `spatial` on its first use

from chance_pareto.kernel.spatial.nearest import NearestSite
from chance_pareto.kernel.spatial.tree import PointTree
from chance_pareto.model.fixed_point import SAMPLE, Floats, Items, flat, grid_unit, on_grid
from chance_pareto.model.geometry import EARTH_RADIUS_KM, TREE_METRICS, Points
from chance_pareto.model.parts import SetFunction
from chance_pareto.model.structures import Incidence
from chance_pareto.store.hashes import digest

LEAF = 32  # points at most, as kernel/spatial/tree.pxd has it


def spatial_location(structure: Incidence, values: Floats | None = None) -> SetFunction:
    points, n_elements = structure.points, len(structure.elements)
    assert points
    weights = np.ones(n_elements) if values is None else values
    metric, diameter = TREE_METRICS.index(points.metric), 2 * EARTH_RADIUS_KM
    sites, order = _tree_of(points.straight)
    all_places = (sites, order) if points.demand is None else _tree_of(points.straight_served)
    longest = PointTree(sites, metric).longest_distance(PointTree(all_places[0], metric), diameter)
    counted = np.flatnonzero(weights) if weights.any() else np.arange(1)
    places, rows = all_places if weights.all() else _tree_of(points.straight_served[counted])
    with np.errstate(over="ignore"):
        ceilings = weights * (longest := longest or 1.0)
        reach = float(ceilings.sum())
    ceiling = float(on_grid(ceilings, reach, np.rint).sum())
    arrays = {
        "form": flat([metric, diameter, longest, grid_unit(reach)], np.float64),
        "sites": sites,
        "order": flat(order, np.int32),
        "places": places,
        "weights": flat(weights[counted[rows]] * (np.diff(rows, prepend=-1) != 0), np.float64),
    }
    own = {"coordinates": points.coordinates, "demand": points.demand, "values": values}
    given = {name: flat(array, np.float64) for name, array in own.items() if array is not None}
    total = NearestSite(n_elements, **arrays).score_of(scrambled(np.arange(len(structure.labels))))
    facts = digest("spatial", *arrays.values()), total, False, n_elements, structure.notes
    return SetFunction("facility-location", structure.labels, *facts, [], arrays)._replace(
        ceiling=ceiling, rounding=grid_unit(reach), given=given
    )


def points_of(function: SetFunction) -> Points:
    """As the user gave them."""
    given = {name: np.asarray(array) for name, array in (function.given or {}).items()}
    sites = given["coordinates"].reshape(len(function.labels), -1)
    demand = given["demand"].reshape(function.n_elements, -1) if "demand" in given else None
    return Points(sites, TREE_METRICS[int(function.arrays["form"][0])], demand)


def scrambled(items: Items) -> list[int]:
    """In such an order, each site takes few places from those before it."""
    return np.random.default_rng(0).permutation(items).tolist()  # type: ignore[no-any-return]


def typical_stake(points: Points, values: Floats | None) -> float:
    """What a place loses if it is served by the nearest site that is not right on it."""
    counted = np.arange(len(points.served)) if values is None else np.flatnonzero(values)
    sample = counted[:: len(counted) // SAMPLE + 1]
    sites = scipy.spatial.KDTree(np.unique(points.straight, axis=0))
    spans = sites.query(points.straight_served[sample], k=2, p=points.norm)[0]
    stakes = points.lengths(np.where(spans[:, 0] > 0, *spans.T))
    stakes = stakes if values is None else stakes * values[sample]
    return float(np.median(stakes)) if len(stakes) else np.inf


def _tree_of(points: Floats) -> tuple[memoryview, Items]:
    """The coordinates, and each one's row among the points. Its copy follows a row at once."""
    depth = ((len(points) - 1) // LEAF).bit_length()
    size = -(-len(points) >> depth) << depth
    spread = np.arange(size + 1) * len(points) // size
    rows = _kd_order(points, spread[:: size >> depth])[spread[:-1]]
    coordinates = np.zeros((3, size))
    coordinates[: points.shape[1]] = points[rows].T
    return flat(coordinates, np.float64), rows


def _kd_order(points: Floats, edges: Items) -> Items:
    """Halve each part along its widest axis, down to the leaves between these edges."""
    rows, leaves = np.arange(len(points)), len(edges) - 1
    for level in range(leaves.bit_length() - 1):
        cuts, own = edges[:: leaves >> level], points[rows]
        extents = np.maximum.reduceat(own, cuts[:-1]) - np.minimum.reduceat(own, cuts[:-1])
        for start, end, axis in np.c_[cuts[:-1], cuts[1:], extents.argmax(axis=1)].tolist():
            rows[start:end] = rows[start:end][own[start:end, axis].argsort(kind="stable")]
    return rows
