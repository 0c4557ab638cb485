"""From a user's files or objects to a set function and its weights."""

from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from dataclasses import replace
from typing import Any, NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.model import PAPER_WEIGHTS, SetFunction, Weights
from chance_pareto.model.callback import python_function
from chance_pareto.model.correlation import correlated
from chance_pareto.model.coverage import closed_neighbourhoods
from chance_pareto.model.labels import LabelFinder
from chance_pareto.model.laws import EMPIRICAL, OBSERVED
from chance_pareto.model.objectives import DEFAULT_OBJECTIVE, OBJECTIVE_REGISTRY, SUM, objective_for
from chance_pareto.model.parts import Places
from chance_pareto.model.quota import quota_coverage
from chance_pareto.model.reading import AS_FOUND, Reading
from chance_pareto.model.registry import code_at
from chance_pareto.model.request import LimitOptions
from chance_pareto.model.structures import Graph, Incidence
from chance_pareto.model.weights import independent, observed, paper_model
from chance_pareto.readers.constraints.item_table import ItemTable
from chance_pareto.readers.constraints.reading import limited
from chance_pareto.readers.costs.correlations import read_correlation
from chance_pareto.readers.costs.estimates import read_costs, read_values
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.costs.quotas import read_quotas
from chance_pareto.readers.costs.scenarios import scenarios_for
from chance_pareto.readers.costs.simulator import Simulator, simulated
from chance_pareto.readers.problems.graph import read_graph
from chance_pareto.readers.problems.incidence import Extras, read_sets, read_similarity
from chance_pareto.readers.problems.many_points import many_points_function
from chance_pareto.readers.problems.worths import Worths, read_worths
from chance_pareto.readers.sources import CostSource, ProblemSource, ScenarioSource, TableSource

UNLIMITED = LimitOptions()


class Loaded(NamedTuple):
    function: SetFunction
    order: Sequence[Hashable]  # of its labels, as the source gave them


def load_function(
    source: ProblemSource,
    objective: str = DEFAULT_OBJECTIVE,
    *,
    values: TableSource | None = None,
    items: Iterable[Hashable] | None = None,
    largest_component: bool = False,
    demand: TableSource | None = None,
    quota: Any = None,
    reading: Reading = AS_FOUND,
    limits: LimitOptions = UNLIMITED,
) -> Loaded:
    has = {"demand": demand is not None, "quota": quota is not None}
    declared = objective_for(objective, values is not None, largest_component, reading, **has)
    if callable(source) and not isinstance(source, Set):  # as a graph's `edges` are both
        if declared.is_drawn:
            raise InputError(f"{objective} takes a graph, and no Python function")
        if values is not None or largest_component or reading.given() or any(has.values()):
            raise InputError(
                "a Python function takes no values or quota, and no option for reading"
            )
        labels = _distinct_items(items)
        return Loaded(limited(python_function(source, labels), limits, labels)[0], labels)
    if items is not None:
        raise InputError("`items` goes with a Python function; other inputs name their own")
    if declared.reads == "values":
        return sum_function(read_worths(source, reading), limits)
    structure: Graph | Incidence
    own = None
    if declared.reads == "graph":
        structure = read_graph(
            source,
            largest_component=largest_component,
            reading=reading,
            probabilities=declared.is_drawn,
        )
    else:
        extras = Extras(demand, values is None, amounts=has["quota"], takes_a_tree=True)
        read = read_sets if declared.reads == "sets" else read_similarity
        structure = read(source, reading, extras)
        if structure.listing:
            own = ItemTable(*structure.listing, structure.labels, LabelFinder(structure.labels))
    function = graph_function(structure, values, declared.name, reading, quota)
    return Loaded(limited(function, limits, structure.given_order, own)[0], structure.given_order)


def sum_function(worths: Worths, limits: LimitOptions, *, notes_the_rest: bool = True) -> Loaded:
    labels, rest = worths.labels, worths.rest
    build: Callable[..., SetFunction] = code_at(OBJECTIVE_REGISTRY[SUM].build)
    finder = Matcher(labels, frozenset(), labels, "item", "value").finder()
    own = ItemTable(worths.whole, range(len(labels)), labels, finder)
    function, said = limited(build(list(labels), worths.values, worths.notes), limits, labels, own)
    if notes_the_rest:
        used = [worths.whole.heading(at) for at in said.columns if at is not None]
        rest.note_unused(
            (at for at in rest.positions[1:] if rest.heading(at) not in used), "values"
        )
    return Loaded(function._replace(notes=[*function.notes, *rest.origin.notes]), labels)


def graph_function(
    graph: Graph | Incidence,
    values: TableSource | None,
    objective: str = DEFAULT_OBJECTIVE,
    reading: Reading = AS_FOUND,
    quota: Any = None,
) -> SetFunction:
    """The objective on a graph, or on a bipartite one of items and elements."""
    build: Callable[..., SetFunction] = code_at(OBJECTIVE_REGISTRY[objective].build)
    notes, worth, places, points = list(graph.notes), None, None, None
    if isinstance(graph, Graph):
        elements, dropped, order = graph.labels, graph.dropped, graph.given_order
    else:
        elements, dropped, order = graph.elements, frozenset(), graph.given_elements
        worth, points = graph.values, graph.points
        if graph.worth and values is None:
            notes.append(
                f"each place counts as 1; to use {graph.worth}, give the table as values too"
            )
    code_page = reading.encoding
    if values is not None:
        worth = read_values(
            values, elements, dropped=dropped, given_order=order, notes=notes, encoding=code_page
        )
    if points and points.coordinates.shape[1] == 2:
        sizes, demand = (None if own is None else own.tolist() for own in (worth, points.demand))
        places = Places(points.coordinates.tolist(), points.metric, sizes, reading.radius, demand)
    if isinstance(graph, Incidence) and points and reading.radius is None and not graph.ceiling:
        return many_points_function(graph, worth)._replace(notes=notes, places=places)
    if quota is None:
        function = build(graph) if worth is None else build(graph, worth)
        return function._replace(notes=notes, places=places)
    amounts = closed_neighbourhoods(graph) if isinstance(graph, Graph) else graph.matrix
    matcher = Matcher(elements, dropped, order, "element", "quota", states_risk=False)
    quotas, remarks = read_quotas(quota, matcher, amounts.sum(axis=0, dtype=float), code_page)
    function = quota_coverage(objective, graph.labels, amounts, quotas, worth, elements)
    return function._replace(notes=notes + remarks, places=places, dropped=sorted(dropped, key=str))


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
            function=function,
        )
        costs = table.stored or independent(table.distribution, table.mean, table.scale)
        costs = costs._replace(notes=table.notes)
        if said := table.said:
            costs = costs._replace(include=said.include, exclude=said.exclude, linear=said.linear)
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
