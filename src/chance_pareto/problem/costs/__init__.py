"""A class for each kind of costs. model/laws.py declares them."""

from chance_pareto.model import Weights
from chance_pareto.model.registry import code_at
from chance_pareto.problem.costs.base import Costs

__all__ = ["Costs", "costs_of"]


def costs_of(weights: Weights, n_items: int | None = None) -> Costs:
    """Only observations need `n_items`: they are stored as one flat table."""
    kind: type[Costs] = code_at(weights.code)
    return kind(weights, n_items or len(weights.arrays["means"]))
