"""An item covers some elements, and a set is worth those that it covers."""

from chance_pareto.audit.coverage import CoverageAudit
from chance_pareto.problem.objectives.base import Objective


class Coverage(Objective):
    def audit(self) -> CoverageAudit:
        return CoverageAudit(self.stored)
