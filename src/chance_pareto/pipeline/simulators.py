"""A simulator in a study, whose results may depend on nothing outside its key."""

from collections.abc import Mapping
from typing import Any

from chance_pareto.model import SetFunction
from chance_pareto.model.objectives import SUM
from chance_pareto.pipeline.data_files import without_data_files
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.costs.simulator import Simulator
from chance_pareto.search.plugins.importing import within_the_key
from chance_pareto.search.plugins.simulator import stored_simulator


def simulator_for(function: SetFunction, source: Mapping[str, Any]) -> Simulator:
    """Only a sum keeps its items in the user's order, so only its columns may go by position."""
    with within_the_key(), without_data_files("simulator"):
        own = stored_simulator(source)

    def watched(random: Any, count: int) -> Any:
        with without_data_files("simulator"):
            return own(random, count)

    watched.__name__ = source["name"]
    matcher = Matcher(list(function.labels), frozenset(function.dropped), None, "item", "column")
    return Simulator(watched, matcher, by_position=function.kind == SUM)
