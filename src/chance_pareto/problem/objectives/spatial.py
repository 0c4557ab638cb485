"""The p-median on more points than a matrix of their distances should hold."""

from functools import cached_property

import numpy as np

from chance_pareto.audit.spatial import SpatialAudit
from chance_pareto.kernel.spatial.nearest import NearestSite
from chance_pareto.model.spatial import points_of, scrambled
from chance_pareto.problem.objectives.base import OfItems
from chance_pareto.problem.objectives.facility import TotalDistance

PLACES_A_MOVE, SITES_A_MOVE = 200, 2000  # that one of the usual cost looks at


class Spatial(TotalDistance):
    usual_work = 5e5  # moves of that cost
    cost_of_copy, is_slow_to_rank = 10, True

    def cost_of_move(self, size: int) -> int:
        return max(self.n_elements // size // PLACES_A_MOVE, size // SITES_A_MOVE, 1)

    def scorer(self) -> OfItems:
        nearest = NearestSite(self.n_elements, **self.stored.arrays)
        return lambda items: nearest.score_of(scrambled(np.array(items, np.intp)))

    def audit(self) -> SpatialAudit:
        return self._audit

    @cached_property
    def _audit(self) -> SpatialAudit:
        values = (self.stored.given or {}).get("values")
        return SpatialAudit(points_of(self.stored), None if values is None else np.asarray(values))
