"""From a user's files or objects to a set function and its weights."""

from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from dataclasses import replace
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.model import PAPER_WEIGHTS, SetFunction, Weights
from chance_pareto.model.callback import python_function
from chance_pareto.model.correlation import correlated
from chance_pareto.model.laws import EMPIRICAL, OBSERVED
from chance_pareto.model.objectives import DEFAULT_OBJECTIVE, OBJECTIVE_REGISTRY, SUM, objective_for
from chance_pareto.model.parts import Places
from chance_pareto.model.reading import AS_FOUND, Reading
from chance_pareto.model.registry import code_at
from chance_pareto.model.structures import Graph, Incidence
from chance_pareto.model.weights import independent, observed, paper_model
from chance_pareto.readers.costs.correlations import read_correlation
from chance_pareto.readers.costs.estimates import read_costs, read_values
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.costs.scenarios import scenarios_for
from chance_pareto.readers.costs.simulator import Simulator, simulated
from chance_pareto.readers.problems.graph import read_graph
from chance_pareto.readers.problems.incidence import read_sets, read_similarity
from chance_pareto.readers.problems.worths import Worths, read_worths
from chance_pareto.readers.sources import CostSource, ProblemSource, ScenarioSource, TableSource


def load_function(
    source: ProblemSource,
    objective: str = DEFAULT_OBJECTIVE,
    *,
    values: TableSource | None = None,
    items: Iterable[Hashable] | None = None,
    largest_component: bool = False,
    reading: Reading = AS_FOUND,
) -> tuple[SetFunction, Sequence[Hashable]]:
    """The function, and its labels in the order that the source gave them."""
    declared = objective_for(objective, values is not None, largest_component, reading)
    if callable(source) and not isinstance(source, Set):  # as a graph's `edges` are both
        if declared.is_drawn:
            raise InputError(f"{objective} takes a graph, and no Python function")
        if values is not None or largest_component or reading.given():
            raise InputError("a Python function takes no values, and no option for reading")
        labels = _distinct_items(items)
        return python_function(source, labels), labels
    if items is not None:
        raise InputError("`items` goes with a Python function; other inputs name their own")
    if declared.reads == "values":
        worths = read_worths(source, reading)
        return sum_function(worths), worths.labels
    structure: Graph | Incidence
    if declared.reads == "graph":
        structure = read_graph(
            source,
            largest_component=largest_component,
            reading=reading,
            probabilities=declared.is_drawn,
        )
    else:
        structure = (read_sets if declared.reads == "sets" else read_similarity)(source, reading)
    return graph_function(structure, values, declared.name, reading), structure.given_order


def sum_function(worths: Worths, *, notes_the_rest: bool = True) -> SetFunction:
    rest = worths.rest
    if notes_the_rest:
        rest.note_unused(rest.positions[1:], "values")
    build: Callable[..., SetFunction] = code_at(OBJECTIVE_REGISTRY[SUM].build)
    return build(list(worths.labels), worths.values, [*worths.notes, *rest.origin.notes])


def graph_function(
    graph: Graph | Incidence,
    values: TableSource | None,
    objective: str = DEFAULT_OBJECTIVE,
    reading: Reading = AS_FOUND,
) -> SetFunction:
    """The objective on a graph, or on a bipartite one of items and elements."""
    build: Callable[..., SetFunction] = code_at(OBJECTIVE_REGISTRY[objective].build)
    notes, worth, places = list(graph.notes), None, None
    if values is not None:
        if isinstance(graph, Graph):
            elements, dropped, order = graph.labels, graph.dropped, graph.given_order
        else:
            elements, dropped, order = graph.elements, frozenset(), graph.given_elements
        code_page = reading.encoding
        worth = read_values(
            values, elements, dropped=dropped, given_order=order, notes=notes, encoding=code_page
        )
    points = graph.points if isinstance(graph, Incidence) else None
    if isinstance(graph, Incidence) and graph.worth and values is None:
        notes.append(f"each place counts as 1; to use {graph.worth}, give the table as values too")
    if points and points.coordinates.shape[1] == 2:
        sizes = None if worth is None else worth.tolist()
        places = Places(points.coordinates.tolist(), points.metric, sizes, reading.radius)
    function = build(graph) if worth is None else build(graph, worth)
    return function._replace(notes=notes, places=places)


def load_weights(
    function: SetFunction,
    weights: CostSource | None = None,
    scenarios: ScenarioSource | None = None,
    given_order: Sequence[Hashable] | None = None,
    encoding: str | None = None,
    states_risk: bool = True,
    *,
    distribution: str | None = None,
    correlation: Any = None,
    certify: bool | None = None,
) -> Weights:
    if (weights is None) == (scenarios is None):
        raise InputError("give either weights (iid, degree or a table of costs) or scenarios")
    labels, dropped = list(function.labels), frozenset(function.dropped)
    matcher = Matcher(labels, dropped, given_order, noun="item", record="column")
    if scenarios is not None:
        if distribution or correlation is not None:
            raise InputError("scenarios show their own law: give no distribution or correlation")
        if callable(scenarios):
            return simulated(Simulator(scenarios, matcher))
        seen = scenarios_for(scenarios, matcher, encoding)
        return observed(seen.rows, seen.notes, EMPIRICAL if certify is False else OBSERVED)
    if isinstance(weights, str) and weights in PAPER_WEIGHTS:
        if distribution not in (None, "uniform"):
            raise InputError(f"{weights} costs are uniform. For {distribution} ones, give a table")
        costs = paper_model(weights, function)
    else:
        table = read_costs(
            weights,
            labels,
            dropped=dropped,
            given_order=given_order,
            encoding=encoding,
            states_risk=states_risk,
            distribution=distribution,
            is_correlated=correlation is not None,
        )
        costs = table.stored or independent(table.distribution, table.mean, table.scale)
        costs = costs._replace(notes=table.notes)
    return with_correlation(costs, correlation, matcher, encoding)


def with_correlation(
    costs: Weights, source: Any, matcher: Matcher, encoding: str | None = None
) -> Weights:
    if source is None:
        return costs
    matcher = replace(matcher, record="correlation", states_risk=False)
    correlation, notes = read_correlation(source, matcher, encoding)
    return correlated(costs._replace(notes=[*costs.notes, *notes]), correlation, matcher.labels)


def _distinct_items(items: Iterable[Hashable] | None) -> list[Hashable]:
    if items is None:
        raise InputError("a Python function needs `items`: the labels to choose among")
    # A set's order changes from process to process, and the result must not.
    labels = sorted(items, key=repr) if isinstance(items, Set) else list(items)
    if not labels or len(set(labels)) < len(labels):
        raise InputError("`items` must hold at least one label, and none twice")
    return labels
