"""An item covers some elements, and a set is worth those that it covers."""

from chance_pareto.audit.coverage import CoverageAudit
from chance_pareto.problem.objectives.base import Objective


class Coverage(Objective):
    def audit(self) -> CoverageAudit:
        return CoverageAudit(self.stored)

    @property
    def counts_elements(self) -> bool:
        return "values" not in self.stored.arrays and self.total == self.n_elements
