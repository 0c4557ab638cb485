"""Facility location on many points, from the user's coordinates and by SciPy's k-d tree."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from chance_pareto.audit.objective import UnseenGain, Worth
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.geometry import Points
from chance_pareto.model.totals import total


class SpatialAudit:
    def __init__(self, points: Points, values: Floats | None) -> None:
        self._points = points
        self._values = np.ones(len(points.served)) if values is None else values

    def worth(self, items: Sequence[int]) -> Worth:
        if not items:
            return Worth(0, np.flatnonzero(self._values).tolist())
        points = self._points
        spans = KDTree(points.straight[list(items)]).query(points.straight_served, p=points.norm)[0]
        return Worth(total((points.lengths(spans) * self._values).tolist()))

    def along(self, order: Sequence[int]) -> Iterator[Worth]:
        """A site is measured against the band of places that may be nearer to it."""
        points = self._points
        axis = np.ptp(points.straight_served, axis=0).argmax()
        rows = np.argsort(points.straight_served[:, axis])
        places, values = points.straight_served[rows].T.copy(), self._values[rows]
        spans, stakes = np.full(len(rows), np.inf), np.zeros(len(rows))
        for site in points.straight[list(order)]:
            edges = site[axis] + np.array([-1.001, 1.001]) * spans.max()
            band = slice(*np.searchsorted(places[axis], edges))
            own = np.linalg.norm(places[:, band] - site[:, None], points.norm, axis=0)
            nearer = np.flatnonzero(own < spans[band])
            spans[band][nearer] = own[nearer]
            stakes[band][nearer] = points.lengths(own[nearer]) * values[band][nearer]
            yield Worth(float(stakes.sum()))

    def unseen_gain(self, items: Sequence[int], excluded: Sequence[int]) -> UnseenGain | None:
        """The grid's whole error is weighed against the total distance instead."""
        return None
