"""The mathematics of a chance constraint: tails, certificates, and linear budgets."""

from chance_pareto.risk.tails import SIGNIFICANCE, Risk, true_risk

DOUBT = SIGNIFICANCE  # as it was released

__all__ = ["DOUBT", "SIGNIFICANCE", "Risk", "true_risk"]
