"""Prove an upper bound for an instance, a budget and an alpha."""

from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.budget import budget_value
from chance_pareto.proof.bounds import upper_bound
from chance_pareto.store.records import write_record


def run(output: str, graph: str, instance: str, budget: str, alpha: float) -> None:
    function, weights = SetFunction.load(graph), Weights.load(instance)
    number = budget_value(budget, len(function.labels))
    bound = upper_bound(function, weights, number, alpha)
    write_record(output, {"budget": number, "alpha": alpha, "upper_bound": bound})
