"""The checked config's types, and the cells that a study's grids expand to."""

import itertools
from collections.abc import Iterator
from typing import NotRequired, TypedDict

from chance_pareto.errors import InputError
from chance_pareto.model.laws import NO_WEIGHTS
from chance_pareto.model.request import simulator_file
from chance_pareto.problem.costs.base import DEFAULT_SAMPLES
from chance_pareto.report.cells import TARGET, Cell
from chance_pareto.search.evaluators import EVALUATOR_REGISTRY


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
    target: NotRequired[float | str]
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
    # It may have any other option of search/choices.py.


class Grid(TypedDict):
    graphs: list[str]
    weights: list[str]
    budgets: list[str]
    targets: NotRequired[list[str]]
    chance: list[Chance]
    methods: list[Method]
    iterations: int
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


def cells_of(study: StudyEntry, config: Config) -> dict[Cell, Grid]:
    """Each cell once, with the first grid that has it, cut down to the cell's method."""
    cells: dict[Cell, Grid] = {}
    for grid in study["grids"]:
        for cell, method in _cells(grid, config):
            first = cells.setdefault(cell, {**grid, "methods": [method]})
            if (first["iterations"], first["runs"]) != (grid["iterations"], grid["runs"]):
                raise InputError(f"two grids give {cell} different iterations or runs")
            if first["methods"][0]["algorithm"] != method["algorithm"]:
                raise InputError(f"two algorithms have the name {cell.algorithm!r}")
            if first["methods"] != [method]:
                raise InputError(
                    f"{cell} has two time limits, or other options. Give each its own study"
                )
    return cells


def _own_goal(graph: GraphEntry) -> str:
    """Where the grid has none. Without costs, a budget counts items."""
    if "target" in graph:
        return TARGET + str(graph["target"]).strip()
    return str(graph.get("max_items", "n"))


def _cells(grid: Grid, config: Config) -> Iterator[tuple[Cell, Method]]:
    goals = [*grid["budgets"], *(TARGET + target for target in grid.get("targets", ()))]
    axes = (
        grid["graphs"],
        grid["weights"] or [NO_WEIGHTS],
        goals or [""],
        grid["chance"],
        grid["methods"],
    )
    for graph, weights, budget, chance, method in itertools.product(*axes):
        budget = budget or _own_goal(config["graphs"][graph])
        entry = config["weights"].get(weights, {})
        observed = "scenarios" in entry
        is_the_law = entry.get("certify") is False and not simulator_file(entry.get("scenarios"))
        evaluator = EVALUATOR_REGISTRY[method["evaluator"]]
        if observed and not is_the_law and (refusal := evaluator.refusal(offers=())):
            raise InputError(f"with the weights {weights!r}, {refusal}")
        default = [None if observed else DEFAULT_SAMPLES]
        for count in chance.get("samples", default) if evaluator.takes_samples else [None]:
            instance = graph, weights, budget, chance["alpha"]
            yield (
                Cell(*instance, count, method.get("name", method["algorithm"]), evaluator.name),
                method,
            )
