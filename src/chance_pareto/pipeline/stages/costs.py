"""Give a graph's items the costs in a user's table of costs or of scenarios, or in formulas."""

from chance_pareto.model import SetFunction
from chance_pareto.model.formulas import columns_from, need_degrees
from chance_pareto.model.registry import code_at
from chance_pareto.model.weights import degrees_of
from chance_pareto.pipeline.keys import CONTEST, Recipe, content_key, require
from chance_pareto.pipeline.user_files import private_copies
from chance_pareto.readers.loading import load_weights


def run(recipe: Recipe, output: str, **files: str) -> None:
    with private_copies(recipe, files) as copies:
        function = SetFunction.load(recipe.cached["graph"])
        options = {**recipe.settings, **copies.paths}
        options.pop("libraries", None)
        if formulas := options.pop("formulas", None):
            degrees = degrees_of(function) if need_degrees(formulas) else [0] * len(function.labels)
            options["weights"] = columns_from(formulas, degrees)
        if number := options.pop("ioh", None):
            options["weights"] = code_at(CONTEST)(number).costs
        weights = load_weights(function, **options)
        weights = copies.with_notes_about_originals(weights)
    require(output, copies.recipe.key, content_key(weights))
    weights.save(output)
