"""An element wants an amount, and counts for the share of it that the set gives."""

from chance_pareto.audit.quota import QuotaAudit
from chance_pareto.model.quota import common_step
from chance_pareto.problem.objectives.base import Objective


class Quota(Objective):
    def audit(self) -> QuotaAudit:
        return QuotaAudit(self.stored)

    def tie(self, score: float) -> float:
        """Sets of one value may differ in score, since each of their entries was rounded."""
        return self.stored.error


def least_step(objective: Objective) -> float:
    step, error = common_step(objective.stored), objective.stored.error
    return step if not error else 0.99 * step if error < step / 1000 else 2 * error
