"""The true risk of a set, from its law or from observations."""

from chance_pareto.risk.tails import DOUBT, Risk, true_risk

__all__ = ["DOUBT", "Risk", "true_risk"]
