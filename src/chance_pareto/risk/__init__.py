"""The true risk of a set, from its law or from observations."""

from chance_pareto.risk.tails import SIGNIFICANCE, Risk, true_risk

DOUBT = SIGNIFICANCE  # as it was released

__all__ = ["DOUBT", "SIGNIFICANCE", "Risk", "true_risk"]
