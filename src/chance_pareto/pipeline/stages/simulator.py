"""Give a graph's items a user's simulator. The instance holds its code, for each run to load."""

from chance_pareto.model import SetFunction
from chance_pareto.pipeline.keys import Recipe, require
from chance_pareto.pipeline.simulators import simulator_for
from chance_pareto.readers.costs.simulator import simulated
from chance_pareto.search.plugins.files import read_plugin
from chance_pareto.search.plugins.simulator import as_stored


def run(recipe: Recipe, output: str, scenarios: str) -> None:
    files = read_plugin(scenarios, "simulator")
    require(output, recipe.with_hash("scenarios", scenarios, files.digest).key)
    source = as_stored(files, recipe.settings["function"])
    weights = simulated(simulator_for(SetFunction.load(recipe.cached["graph"]), source))
    weights._replace(simulator=None, simulator_source=source).save(output)
