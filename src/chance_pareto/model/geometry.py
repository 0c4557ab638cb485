"""How far apart points are."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy  # which loads `spatial` on its first use
from scipy import sparse

from chance_pareto.errors import InputError, require_known
from chance_pareto.model.fixed_point import Floats

GREAT_CIRCLE = "great-circle"
EARTH_RADIUS_KM = 6371.0088  # the mean radius of WGS 84
# So that 0.4 and 0.3 are within 0.1 of each other, although 0.4 - 0.3 > 0.1 in binary.
ROUNDING = 1 + 1e-9

_ALIASES = {"haversine": GREAT_CIRCLE, "manhattan": "cityblock"}
_NORMS = {GREAT_CIRCLE: 2, "euclidean": 2, "cityblock": 1, "chebyshev": np.inf}  # of a k-d tree
TREE_METRICS = tuple(_NORMS)  # stored files have their numbers
METRICS = (
    *_NORMS,
    *_ALIASES,
    *("sqeuclidean", "cosine", "correlation", "canberra", "braycurtis", "hamming", "jaccard"),
)
_BLOCK_ENTRIES = 2**22


def metric_named(name: str) -> str:
    require_known("metric", name, METRICS)
    return _ALIASES.get(name, name)


@dataclass(frozen=True, eq=False)
class Points:
    coordinates: Floats  # a row a point; for great circles, latitude and longitude in degrees
    metric: str
    demand: Floats | None = None  # the points that are served, where they are other ones

    @property
    def served(self) -> Floats:
        return self.coordinates if self.demand is None else self.demand

    @property
    def fit_a_tree(self) -> bool:
        return self.metric in _NORMS and self.coordinates.shape[1] <= 3

    @property
    def norm(self) -> float:
        return _NORMS[self.metric]

    @cached_property
    def straight(self) -> Floats:
        """The points in a space where the nearer by that norm is the nearer by the metric."""
        return self._places(self.coordinates)

    @cached_property
    def straight_served(self) -> Floats:
        return self.straight if self.demand is None else self._places(self.demand)

    def lengths(self, spans: Floats) -> Floats:
        """By the metric, from those in that space."""
        if self.metric != GREAT_CIRCLE:
            return spans
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(spans / 2, 1))

    def distances(self, sources: slice | list[int] = slice(None)) -> Floats:
        """From these points to all that are served."""
        places, served = self.straight[sources], self.straight_served
        metric = "euclidean" if self.metric == GREAT_CIRCLE else self.metric
        apart: Floats = scipy.spatial.distance.cdist(places, served, metric)
        if not np.isfinite(apart).all():
            raise InputError(f"the {self.metric} distance of some points is not a finite number")
        apart = self.lengths(apart)
        if self.demand is None:
            apart[np.arange(len(apart)), np.arange(len(served))[sources]] = 0
        return apart

    def within(self, radius: float, most_pairs: int) -> sparse.csr_array:
        """Which points are at most `radius` apart. Memory grows with their number alone."""
        n, reach = len(self.coordinates), radius * ROUNDING
        too_many = InputError(
            f"more than the limit of {most_pairs:,} pairs of points are within {radius:g} of each "
            "other. Check the radius and its unit, or merge points that are close."
        )
        if self.metric not in _NORMS:
            blocks, count = [], 0
            for block in self._blocks():
                blocks.append(sparse.csr_array(self.distances(block) <= reach))
                if (count := count + blocks[-1].nnz) > most_pairs:
                    raise too_many
            return sparse.vstack(blocks, format="csr")
        if self.metric == GREAT_CIRCLE:  # the chord of that arc
            reach = 2 * np.sin(min(reach / EARTH_RADIUS_KM, np.pi) / 2) + 1e-15
        tree, norm = scipy.spatial.KDTree(self.straight), self.norm
        served = tree if self.demand is None else scipy.spatial.KDTree(self.straight_served)
        if n * served.n > most_pairs and tree.count_neighbors(served, reach, p=norm) > most_pairs:
            raise too_many
        if served is not tree:
            near = tree.sparse_distance_matrix(served, reach, p=norm, output_type="ndarray")
            pairs = np.ones(len(near), dtype=bool), (near["i"], near["j"])
            return sparse.csr_array(pairs, shape=(n, served.n))
        ends = tree.query_pairs(reach, p=norm, output_type="ndarray").astype(np.int32).T
        one_way = sparse.csr_array((np.ones(ends.shape[1], dtype=bool), tuple(ends)), shape=(n, n))
        return one_way + one_way.T + sparse.eye_array(n, dtype=bool, format="csr")

    def _blocks(self) -> Iterator[slice]:
        n = len(self.coordinates)
        height = max(_BLOCK_ENTRIES // len(self.served), 1)
        return (slice(start, start + height) for start in range(0, n, height))

    def _places(self, coordinates: Floats) -> Floats:
        """On the unit sphere, the nearer by a straight line is the nearer by a great circle."""
        if np.abs(coordinates).max() > 1e100:
            raise InputError("the coordinates are too large to square; use a larger unit")
        if self.metric != GREAT_CIRCLE:
            return coordinates
        latitude, longitude = np.radians(coordinates).T
        across = np.cos(latitude)
        x, y = across * np.cos(longitude), across * np.sin(longitude)
        return np.column_stack([x, y, np.sin(latitude)])
