"""Prove an upper bound for an instance, a budget and an alpha."""

from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.budget import budget_value
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.sources import Code
from chance_pareto.proof import upper_bound
from chance_pareto.proof.estimates import true_bound
from chance_pareto.search.assembly import for_budget
from chance_pareto.store.records import write_record


def run(code: Code, output: str, graph: str, instance: str, budget: str, alpha: float) -> None:
    keys.require(output, keys.bound_key(code, graph, instance, budget, alpha))
    function, weights = SetFunction.load(graph), Weights.load(instance)
    number = budget_value(budget, len(function.labels))
    origin = {"fingerprint": function.fingerprint, "weights_fingerprint": weights.fingerprint}
    function, weights = for_budget(function, weights, number, alpha)
    bound = true_bound(function, upper_bound(function, weights, number, alpha))
    write_record(output, {"budget": number, "alpha": alpha, "upper_bound": bound, **origin})
