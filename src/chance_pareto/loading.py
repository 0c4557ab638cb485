"""From a user's files or objects to a set function and its weights."""

from collections.abc import Hashable, Iterable, Sequence, Set
from typing import Any

from chance_pareto import objectives, readers, weight_models
from chance_pareto.errors import InputError, require_known
from chance_pareto.model import OBJECTIVES, PAPER_WEIGHTS, SetFunction, Weights


def load_function(
    source: Any,
    objective: str = "graph-coverage",
    *,
    values: Any = None,
    items: Iterable[Hashable] | None = None,
    largest_component: bool = False,
) -> tuple[SetFunction, Sequence[Hashable]]:
    """The function, and its labels in the order that the source gave them."""
    require_known("objective", objective, OBJECTIVES)
    if largest_component and (callable(source) or objective != "graph-coverage"):
        raise InputError("only a graph has a largest component")
    if values is not None and (callable(source) or objective == "facility-location"):
        raise InputError("values belong to graph-coverage and set-coverage alone")
    if callable(source):
        labels = _distinct_items(items)
        return objectives.python_function(source, labels), labels
    if items is not None:
        raise InputError("`items` goes with a Python function; other inputs name their own")
    if objective == "facility-location":
        similarity = readers.read_similarity(source)
        return objectives.facility_location(similarity), similarity.given_order
    if objective == "set-coverage":
        sets = readers.read_sets(source)
        notes = list(sets.notes)
        if values is not None:
            order = sets.given_elements
            values = readers.read_values(values, sets.elements, given_order=order, notes=notes)
        return objectives.set_coverage(sets, values)._replace(notes=notes), sets.given_order
    graph = readers.read_graph(source, largest_component=largest_component)
    return graph_function(graph, values), graph.given_order


def graph_function(graph: readers.Graph, values: Any) -> SetFunction:
    notes = list(graph.notes)
    if values is not None:
        values = readers.read_values(
            values, graph.labels, dropped=graph.dropped, given_order=graph.given_order, notes=notes
        )
    return objectives.graph_coverage(graph, values)._replace(notes=notes)


def load_weights(
    function: SetFunction,
    weights: Any = None,
    scenarios: Any = None,
    given_order: Sequence[Hashable] | None = None,
) -> Weights:
    if (weights is None) == (scenarios is None):
        raise InputError("give either weights (iid, degree or a table of costs) or scenarios")
    if isinstance(weights, str) and weights in PAPER_WEIGHTS:
        return weight_models.paper_model(weights, function)
    labels, dropped = list(function.labels), frozenset(function.dropped)
    if scenarios is not None:
        seen = readers.read_scenarios(scenarios, labels, dropped=dropped, given_order=given_order)
        return weight_models.observed(seen.rows, seen.notes)
    table = readers.read_costs(weights, labels, dropped=dropped, given_order=given_order)
    return weight_models.independent(table.distribution, table.mean, table.scale, table.notes)


def _distinct_items(items: Iterable[Hashable] | None) -> list[Hashable]:
    if items is None:
        raise InputError("a Python function needs `items`: the labels to choose among")
    # A set's order changes from process to process, and the result must not.
    labels = sorted(items, key=repr) if isinstance(items, Set) else list(items)
    if not labels or len(set(labels)) < len(labels):
        raise InputError("`items` must hold at least one label, and none twice")
    return labels
