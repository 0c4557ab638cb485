"""Each item has its own value."""

import numpy as np

from chance_pareto.audit.sums import SumAudit
from chance_pareto.problem.objectives.base import Objective


class Sum(Objective):
    def audit(self) -> SumAudit:
        return SumAudit(self.stored)

    @property
    def losses(self) -> memoryview | None:
        return self.stored.arrays.get("losses")

    def _gap_scale(self, score: float, bound: float) -> float:
        return float(np.abs([score, bound]).max())
