"""Check the workflow's config, and expand its studies into cells."""

import copy
import itertools
import json
import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from jsonschema import Draft202012Validator, ValidationError
from jsonschema.exceptions import best_match

from chance_pareto.errors import InputError, require_known
from chance_pareto.model import PAPER_WEIGHTS
from chance_pareto.model.budget import canonical_budget
from chance_pareto.report.cells import Cell
from chance_pareto.search import ALGORITHMS, EVALUATORS
from chance_pareto.search.settings import DEFAULT_SAMPLES, PAPER_ITERATIONS, checked_alpha

Config = dict[str, Any]

STUDY_DEFAULTS: Config = {"iterations": PAPER_ITERATIONS, "runs": 30}
GRAPH_DEFAULTS: Config = {"objective": "graph-coverage", "largest_component": False}
GENERATOR_DEFAULTS: Config = {"links": 3, "clustering": 0.7, "seed": 1}
MAX_RUNS = 1_000_000  # of a study
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_NUMERIC_KEYS = {"alpha", "samples", "iterations", "runs", "seeds_per_job", "seed", "vertices"}


def checked_config(given: Config, schema: Config) -> Config:
    """The config with its defaults. A study becomes {"grids": [...], "figures": {...}}."""
    config = _with_numbers(json.loads(json.dumps(given, default=str)))
    if error := best_match(Draft202012Validator(schema).iter_errors(config)):
        raise InputError(_explain(error))
    config.setdefault("weights", {})
    for name in set(config["weights"]) & set(PAPER_WEIGHTS):
        raise InputError(f"config, weights: {name!r} is one of the paper's models; rename it")
    config["graphs"] = {name: _graph(name, graph) for name, graph in config["graphs"].items()}
    for name, study in config["studies"].items():
        try:
            config["studies"][name] = _study(study, config)
        except InputError as error:
            raise InputError(f"config, studies.{name}: {error}") from None
    return dict(config)


def cells_of(study: Config, config: Config) -> dict[Cell, Config]:
    """Each cell once, with the first grid that has it."""
    cells: dict[Cell, Config] = {}
    for grid in study["grids"]:
        for cell in _cells(grid, config):
            first = cells.setdefault(cell, grid)
            if (first["iterations"], first["runs"]) != (grid["iterations"], grid["runs"]):
                raise InputError(f"two grids give {cell} different iterations or runs")
    return cells


def _cells(grid: Config, config: Config) -> Iterator[Cell]:
    axes = (grid[axis] for axis in ("graphs", "weights", "budgets", "chance"))
    for graph, weights, budget, chance in itertools.product(*axes):
        observed = "scenarios" in config["weights"].get(weights, {})
        for method in grid["methods"]:
            algorithm, evaluator = method["algorithm"], method["evaluator"]
            if observed and evaluator != "sampling":
                raise InputError(f"the scenarios {weights!r} need the sampling evaluator")
            counts = chance.get("samples", [None if observed else DEFAULT_SAMPLES])
            for count in counts if evaluator == "sampling" else [None]:
                yield Cell(graph, weights, budget, chance["alpha"], count, algorithm, evaluator)


def _graph(name: str, given: Config) -> Config:
    graph = GRAPH_DEFAULTS | given
    if not graph.keys() & {"path", "url", "generate"}:
        raise InputError(f"config, graphs.{name}: give a path, a url or generate")
    if graph["objective"] != "graph-coverage" and ("path" not in graph or "fingerprint" in graph):
        raise InputError(f"config, graphs.{name}: {graph['objective']} takes a path alone")
    if "generate" in graph:
        graph["generate"] = GENERATOR_DEFAULTS | graph["generate"]
        if graph["generate"]["links"] >= graph["generate"]["vertices"]:
            raise InputError(f"config, graphs.{name}: generate needs more vertices than links")
    return graph


def _study(given: Config, config: Config) -> Config:
    main = STUDY_DEFAULTS | given
    figures = main.pop("figures", {})
    variants: list[Config] = [{}, *main.pop("more_grids", [])]
    grids = [_grid(copy.deepcopy(main | changes), config) for changes in variants]
    if "budget" in figures:
        figures["budget"] = str(figures["budget"]).strip()
    study = {"grids": grids, "figures": {"seed": 1} | figures}
    if sum(grid["runs"] for grid in cells_of(study, config).values()) > MAX_RUNS:
        raise InputError(f"it has more than {MAX_RUNS:,} runs; split it")
    return study


def _grid(grid: Config, config: Config) -> Config:
    for graph in grid["graphs"]:
        require_known("graph", graph, config["graphs"])
    for weights in grid["weights"]:
        if not re.search(r"[./]", weights):  # or else it is the path of a cost table
            require_known("weights", weights, [*PAPER_WEIGHTS, *config["weights"]])
    grid["budgets"] = [str(budget).strip().lstrip("+") for budget in grid["budgets"]]
    for budget in grid["budgets"]:
        canonical_budget(budget)
    for chance in grid["chance"]:
        chance["alpha"] = checked_alpha(chance["alpha"])
        if isinstance(chance.get("samples"), int):
            chance["samples"] = [chance["samples"]]
    for method in grid["methods"]:
        require_known("algorithm", method["algorithm"], ALGORITHMS)
        require_known("evaluator", method["evaluator"], EVALUATORS)
    return grid


def _with_numbers(node: Any, key: str = "") -> Any:
    """YAML 1.1 reads 1e-3 and 1.5e6 as text."""
    if isinstance(node, dict):
        return {name: _with_numbers(value, name) for name, value in node.items()}
    if isinstance(node, list):
        return [_with_numbers(value, key) for value in node]
    if key in _NUMERIC_KEYS and isinstance(node, str) and _NUMBER.fullmatch(node):
        node = float(node)
    whole = key in _NUMERIC_KEYS and isinstance(node, float) and node.is_integer()
    return int(node) if whole else node


def _explain(error: ValidationError) -> str:
    place = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in error.absolute_path)
    schema, message = error.schema, error.message
    if isinstance(schema, dict) and isinstance(error.instance, dict):
        known = list(schema.get("properties", ()))
        unknown = [key for key in error.instance if known and key not in known]
        if unknown:  # which also explains a required key that is missing
            close = get_close_matches(unknown[0], known, n=1)
            hint = f"Did you mean {close[0]!r}?" if close else f"The keys are: {', '.join(known)}"
            message = f"unknown key {unknown[0]!r}. {hint}"
    elif isinstance(schema, dict) and "description" in schema:
        message = f"{error.instance!r} is not {schema['description']}"
    return f"config{', ' if place else ''}{place[1:]}: {message}"
