"""Draw and store an instance's samples."""

from chance_pareto.model import Weights
from chance_pareto.model.samples import draw_samples
from chance_pareto.pipeline.keys import Recipe, require


def run(recipe: Recipe, output: str) -> None:
    require(output, recipe.key)
    draw_samples(Weights.load(recipe.cached["instance"]), recipe.settings["count"]).save(output)
