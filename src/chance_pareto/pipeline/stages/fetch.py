"""Download a graph."""

from chance_pareto.model.reading import Reading
from chance_pareto.pipeline.keys import Recipe, require
from chance_pareto.readers.download import fetch


def run(recipe: Recipe, output: str, name: str) -> None:
    require(output, recipe.key_of_download)
    settings = {**recipe.settings, "reading": Reading(**recipe.settings["reading"])}
    fetch(destination=output, name=name, **settings)
