"""Give a graph's items the costs in a user's table of costs or of scenarios."""

from chance_pareto.model import SetFunction
from chance_pareto.pipeline.keys import Recipe, content_key, require
from chance_pareto.pipeline.user_files import private_copies
from chance_pareto.readers.loading import load_weights


def run(recipe: Recipe, output: str, **files: str) -> None:
    with private_copies(recipe, files) as copies:
        function = SetFunction.load(recipe.cached["graph"])
        weights = load_weights(function, **copies.paths, **recipe.settings)
        weights = copies.with_notes_about_originals(weights)
    require(output, copies.recipe.key, content_key(weights))
    weights.save(output)
