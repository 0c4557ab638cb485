"""Draw and store the reverse-reachable sets of a network."""

from chance_pareto.model import SetFunction
from chance_pareto.model.influence import with_cascades
from chance_pareto.pipeline.keys import Recipe, require


def run(recipe: Recipe, output: str) -> None:
    require(output, recipe.key)
    with_cascades(SetFunction.load(recipe.cached["graph"]), **recipe.settings).save(output)
