"""Give a graph's items the weights of one of the paper's models, or 1 each."""

from chance_pareto.model import SetFunction
from chance_pareto.model.laws import NO_WEIGHTS
from chance_pareto.model.weights import counting_weights, paper_model
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.sources import Code


def run(code: Code, output: str, graph: str, model: str) -> None:
    keys.require(output, keys.model_key(code, graph, model))
    function = SetFunction.load(graph)
    weights = counting_weights(function) if model == NO_WEIGHTS else paper_model(model, function)
    weights.save(output)
