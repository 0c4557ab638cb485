"""Store a user's own objective, for each run to load."""

from chance_pareto.model.request import LimitOptions
from chance_pareto.options import checked
from chance_pareto.pipeline.keys import Recipe, require
from chance_pareto.pipeline.objectives import NOUN, own_objective
from chance_pareto.readers.loading import load_function
from chance_pareto.search.plugins.files import read_plugin
from chance_pareto.search.plugins.simulator import as_stored


def run(recipe: Recipe, output: str, source: str) -> None:
    files, items = read_plugin(source, NOUN), recipe.settings["items"]
    require(output, recipe.with_hash("source", source, files.digest).key)
    items = list(range(items)) if isinstance(items, int) else items
    stored = as_stored(files, recipe.settings["function"]) | {"items": items}
    limits = checked(LimitOptions, recipe.settings)
    function, _ = load_function(own_objective(stored), items=items, limits=limits)
    labels = list(map(str, function.labels))
    function._replace(labels=labels, function=None, calls=None, source=stored).save(output)
