"""The checked config's types, and the cells that a study's grids expand to."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NotRequired, TypedDict

from chance_pareto.errors import InputError
from chance_pareto.model.laws import NO_WEIGHTS
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY, PYTHON_FUNCTION, ObjectiveKind
from chance_pareto.model.request import simulator_file
from chance_pareto.problem.costs.base import DEFAULT_SAMPLES
from chance_pareto.report.cells import TARGET, Cell
from chance_pareto.report.variants import Variant
from chance_pareto.search.algorithms import is_plugin
from chance_pareto.search.choices import ENDINGS
from chance_pareto.search.evaluators import declared_evaluator

MOST_VARIANTS = 10_000  # of one method
IOH = "ioh"  # the key of a competition's problem, and the name of its costs


class Generator(TypedDict):
    vertices: int
    links: int
    clustering: float
    seed: int


class GraphEntry(TypedDict):
    objective: str
    largest_component: bool
    path: NotRequired[str]
    url: NotRequired[str]
    generate: NotRequired[Generator]
    fingerprint: NotRequired[str]
    values: NotRequired[str]
    max_items: NotRequired[int]
    budget: NotRequired[float | str]
    target: NotRequired[float | str]
    ioh: NotRequired[int]
    items: NotRequired[list[str | int]]
    # It may have any other option of model/request.py.


class WeightsEntry(TypedDict, total=False):
    path: str
    scenarios: str
    certify: bool
    # It may have formulas, and any other option of the costs in model/request.py.


class Chance(TypedDict):
    alpha: float
    samples: NotRequired[list[int]]


class Method(TypedDict):
    algorithm: str
    evaluator: str
    name: NotRequired[str]
    params: NotRequired[dict[str, Any]]  # each list is swept
    # It may have any other option of search/choices.py.


class Grid(TypedDict):
    graphs: list[str]
    weights: list[str]
    budgets: list[str]
    targets: NotRequired[list[str]]
    chance: list[Chance]
    methods: list[Method]
    iterations: int | list[int]
    fresh_samples: NotRequired[bool]
    runs: int


class FigureChoice(TypedDict):
    seed: int
    graph: NotRequired[str]
    budget: NotRequired[str]
    samples: NotRequired[int]


class StudyEntry(TypedDict):
    grids: list[Grid]
    figures: FigureChoice


class Config(TypedDict):
    graphs: dict[str, GraphEntry]
    weights: dict[str, WeightsEntry]
    studies: dict[str, StudyEntry]
    graph_dir: NotRequired[str | None]
    seeds_per_job: NotRequired[int | None]


def objective_kind(graph: GraphEntry) -> ObjectiveKind:
    return OBJECTIVE_REGISTRY.get(graph["objective"], PYTHON_FUNCTION)


def cells_of(study: StudyEntry, config: Config) -> dict[Cell, Grid]:
    """Each cell once, with the first grid that has it, cut down to one variant of one method."""
    found = [pair for grid in study["grids"] for pair in _cells(grid, config)]
    telling, cells = _telling_options(found), dict[Cell, Grid]()
    for cell, grid in found:
        options, (method,) = _options(grid), grid["methods"]
        told = {name: options[name] for name in telling[cell.variant.algorithm, cell.evaluator]}
        told = {name: value for name, value in told.items() if value is not None}
        variant = Variant.of(cell.variant.algorithm, cell.variant.values | told)
        first = cells.setdefault(cell._replace(algorithm=variant.label), grid)
        if first["methods"][0]["algorithm"] != method["algorithm"]:
            raise InputError(f"two algorithms have the name {variant.algorithm!r}")
        if (first["runs"], _options(first)) != (grid["runs"], options):
            raise InputError(f"two grids give {cell} different iterations or runs")
    return cells


def _variants(grid: Grid) -> Iterator[Grid]:
    """A grid for each method, and for each combination of the values that it sweeps."""
    for method in grid["methods"]:
        given = {"iterations": grid["iterations"], **method.get("params", {})}
        lists = [values if isinstance(values, list) else [values] for values in given.values()]
        if math.prod(map(len, lists)) > MOST_VARIANTS:
            raise InputError(f"{method['algorithm']} has more than {MOST_VARIANTS:,} variants")
        for values in itertools.product(*lists):
            params = dict(zip(given, values, strict=True))
            iterations, single = params.pop("iterations"), method.copy()
            single.pop("params", None)
            if params:
                single["params"] = params
            yield {**grid, "methods": [single], "iterations": iterations}


def has_fresh_samples(grid: Grid) -> bool:
    """For a grid of one method. One that takes no samples shares its runs with any other study."""
    takes_samples = declared_evaluator(grid["methods"][0]["evaluator"]).takes_samples
    return grid.get("fresh_samples", False) and takes_samples


def _options(grid: Grid) -> dict[str, Any]:
    """Beside its params, all that may tell two runs of one method on one instance apart."""
    method: Mapping[str, Any] = grid["methods"][0]
    endings = {name: method.get(name) for name in ENDINGS}
    return {
        "iterations": grid["iterations"],
        "fresh_samples": has_fresh_samples(grid) or None,
        **endings,
    }


def _telling_options(found: list[tuple[Cell, Grid]]) -> dict[tuple[str, str], list[str]]:
    """For each algorithm and evaluator, the options that differ between cells otherwise alike."""
    firsts, telling = dict[Cell, dict[str, Any]](), defaultdict[tuple[str, str], list[str]](list)
    for cell, grid in found:
        first = firsts.setdefault(cell, options := _options(grid))
        names = telling[cell.variant.algorithm, cell.evaluator]
        names += [name for name in options if options[name] != first[name] and name not in names]
    return telling


def _own_goal(graph: GraphEntry) -> str:
    """Where the grid has none. Without costs, a budget counts items."""
    if "target" in graph:
        return TARGET + str(graph["target"]).strip()
    return str(graph.get("budget", graph.get("max_items", "n")))


def _label(method: Method) -> str:
    """A built-in algorithm keeps its own name, by which the paper's tables know it."""
    algorithm = method["algorithm"]
    name = method.get("name", algorithm) if is_plugin(algorithm) else algorithm
    return Variant.of(name, method.get("params", {})).label


def _cells(grid: Grid, config: Config) -> Iterator[tuple[Cell, Grid]]:
    goals = [*grid["budgets"], *(TARGET + target for target in grid.get("targets", ()))]
    axes = grid["graphs"], grid["weights"] or [NO_WEIGHTS], goals or [""], grid["chance"]
    for graph, weights, budget, chance, single in itertools.product(*axes, _variants(grid)):
        (method,) = single["methods"]
        evaluator = declared_evaluator(method["evaluator"])._replace(name=method["evaluator"])
        budget = budget or _own_goal(config["graphs"][graph])
        entry = config["weights"].get(weights, {})
        observed = "scenarios" in entry
        is_the_law = entry.get("certify") is False and not simulator_file(entry.get("scenarios"))
        if observed and not is_the_law and (refusal := evaluator.refusal(offers=())):
            raise InputError(f"with the weights {weights!r}, {refusal}")
        default = [None if observed else DEFAULT_SAMPLES]
        for count in chance.get("samples", default) if evaluator.takes_samples else [None]:
            instance = graph, weights, budget, chance["alpha"]
            yield Cell(*instance, count, _label(method), evaluator.name), single
