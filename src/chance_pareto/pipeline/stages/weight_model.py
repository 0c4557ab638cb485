"""Give a graph's items the weights of one of the paper's models."""

from chance_pareto.model import SetFunction
from chance_pareto.model.weights import paper_model
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.sources import Code


def run(code: Code, output: str, graph: str, model: str) -> None:
    keys.require(output, keys.model_key(code, graph, model))
    paper_model(model, SetFunction.load(graph)).save(output)
