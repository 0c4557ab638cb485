"""Build the weights of a graph's items."""

from chance_pareto.model import PAPER_WEIGHTS, SetFunction
from chance_pareto.model.weights import paper_model


def run(output: str, graph: str, weights: str | None, scenarios: str | None) -> None:
    function = SetFunction.load(graph)
    if weights in PAPER_WEIGHTS:
        paper_model(weights, function).save(output)
    else:
        from chance_pareto.readers.loading import load_weights  # the readers are slow to load

        load_weights(function, weights, scenarios).save(output)
