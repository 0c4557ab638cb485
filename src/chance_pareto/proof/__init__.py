"""Limits on the value of any set that truly meets the chance constraint."""

from chance_pareto.proof.bounds import upper_bound

__all__ = ["upper_bound"]
