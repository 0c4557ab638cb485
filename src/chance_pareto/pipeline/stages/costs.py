"""Give a graph's items the weights in a user's table of costs or of scenarios."""

from chance_pareto.model import SetFunction
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.sources import Code
from chance_pareto.pipeline.user_files import private_copies
from chance_pareto.readers.loading import load_weights


def run(
    code: Code,
    output: str,
    graph: str,
    costs: str | None,
    scenarios: str | None,
    encoding: str | None,
) -> None:
    with private_copies() as copies:
        costs, costs_hash = copies.take(costs) if costs else (None, None)
        scenarios, scenarios_hash = copies.take(scenarios) if scenarios else (None, None)
        weights = load_weights(SetFunction.load(graph), costs, scenarios, encoding=encoding)
        weights = copies.with_notes_about_originals(weights)
    planned = keys.costs_key(code, graph, costs_hash, scenarios_hash, encoding)
    keys.require(output, planned, keys.content_key(weights))
    weights.save(output)
