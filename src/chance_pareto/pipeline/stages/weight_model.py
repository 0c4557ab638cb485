"""Give a graph's items the costs of one of the paper's models, or 1 each."""

from chance_pareto.model import SetFunction
from chance_pareto.model.laws import NO_WEIGHTS
from chance_pareto.model.weights import counting_weights, paper_model
from chance_pareto.pipeline.keys import Recipe, require


def run(recipe: Recipe, output: str) -> None:
    require(output, recipe.key)
    function, model = SetFunction.load(recipe.cached["graph"]), recipe.settings["model"]
    weights = counting_weights(function) if model == NO_WEIGHTS else paper_model(model, function)
    weights.save(output)
