"""Check the workflow's config. Until `checked_config` returns, it is YAML of any shape."""

import copy
import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, cast

from jsonschema import Draft202012Validator, ValidationError
from jsonschema.exceptions import best_match

from chance_pareto.errors import InputError, require_known
from chance_pareto.model import PAPER_WEIGHTS
from chance_pareto.model.budget import canonical_budget
from chance_pareto.model.formulas import COLUMNS, formulas_of, need_degrees
from chance_pareto.model.laws import WEIGHT_MODEL_REGISTRY
from chance_pareto.model.objectives import DEFAULT_OBJECTIVE, objective_for, reads_a_graph
from chance_pareto.model.request import (
    CostOptions,
    Goal,
    LimitOptions,
    Request,
    checked_alpha,
    simulator_file,
)
from chance_pareto.model.targets import wish_of
from chance_pareto.options import changed, checked, options_of
from chance_pareto.pipeline.grids import IOH, Config, GraphEntry, Grid, Method, StudyEntry, cells_of
from chance_pareto.problem.costs.base import NO_FRESH_ROWS
from chance_pareto.report.variants import OPENING
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY, file_and_name, is_plugin
from chance_pareto.search.choices import MAX_ITERATIONS, PAPER_ITERATIONS, Search

Yaml = Any

STUDY_DEFAULTS = {"iterations": PAPER_ITERATIONS, "runs": 30}
GRAPH_DEFAULTS = {"objective": DEFAULT_OBJECTIVE, "largest_component": False}
GENERATOR_DEFAULTS = {"links": 3, "clustering": 0.7, "seed": 1}
SOURCES = {"path", "url", "generate", IOH}
_PARAMETER = " "  # in the place of a key, for the value of any parameter
MAX_RUNS = 1_000_000  # of a study
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_NUMERIC_KEYS = {"alpha", "samples", "iterations", "runs", "seeds_per_job", "seed", "vertices"}
# The options that are keys of each kind of entry.
_GROUPS = {
    "graph": [group for group in Request.__annotations__.values() if group is not CostOptions],
    "costs": [CostOptions],
    "method": [Search],
}
_KEYS = {
    entry: {
        name: option.form.schema
        for group in groups
        for name, option in options_of(group).items()
        if option.form.schema
    }
    for entry, groups in _GROUPS.items()
}
_KEYS["costs"] |= {
    name: {"type": ["number", "string"], "description": "a formula"} for name in COLUMNS
}
_NUMERIC_KEYS |= {"correlation"} | {
    name
    for keys in _KEYS.values()
    for name, schema in keys.items()
    if schema.get("type") in ("number", "integer")
}


def with_options(schema: Mapping[str, Any]) -> dict[str, Any]:
    """The schema file leaves the options to their declarations."""
    whole = copy.deepcopy(dict(schema))
    for entry, keys in _KEYS.items():
        whole["$defs"][entry]["properties"] |= keys
        whole["$defs"][entry]["additionalProperties"] = False
    return whole


def checked_config(given: Mapping[str, object], schema: Mapping[str, object]) -> Config:
    """The config with its defaults."""
    config = _plain(given)
    if error := best_match(Draft202012Validator(with_options(schema)).iter_errors(config)):
        raise InputError(_explain(error))
    config.setdefault("weights", {})
    for name in set(config["weights"]) & set(PAPER_WEIGHTS):
        raise InputError(f"config, weights: {name!r} is one of the paper's models; rename it")
    for section, check in {"graphs": _graph, "weights": _costs, "studies": _study}.items():
        for name, entry in config[section].items():
            try:
                config[section][name] = check(entry, config)
            except InputError as error:
                raise InputError(f"config, {section}.{name}: {error}") from None
    return cast(Config, config)


def _graph(given: Yaml, config: Config) -> GraphEntry:
    graph = GRAPH_DEFAULTS | given
    if is_plugin(graph["objective"]):
        return _own_objective(graph)
    if "items" in graph:
        raise InputError("items go with an objective of your own, as FILE.py:NAME")
    if not graph.keys() & SOURCES:
        raise InputError("give a path, a url or generate")
    if IOH in graph and len(graph.keys() & SOURCES) > 1:
        raise InputError("a problem of ioh has no other source")
    reading = Request.of(graph).reading
    objective = objective_for(
        graph["objective"],
        "values" in graph,
        graph["largest_component"],
        reading,
        demand="demand" in graph,
        quota="quota" in graph,
    )
    graph["objective"] = objective.name
    if objective.reads != "graph" and ("path" not in graph or "fingerprint" in graph):
        raise InputError(f"{objective.name} takes a path alone")
    if not graph.keys() & {"path", "url"} and reading.given():
        raise InputError(
            f"a generated graph is not read, so it takes no {', '.join(reading.given())}"
        )
    if "generate" in graph:
        graph["generate"] = GENERATOR_DEFAULTS | graph["generate"]
        if graph["generate"]["links"] >= graph["generate"]["vertices"]:
            raise InputError("generate needs more vertices than links")
    return cast(GraphEntry, graph)


def _own_objective(graph: Yaml) -> GraphEntry:
    if not file_and_name(graph["objective"], "an objective")[0].endswith(".py"):
        raise InputError("an objective of your own is a function in a .py file")
    if "items" not in graph:
        raise InputError("an objective of your own needs items: a list of labels, or their number")
    allowed = {*GRAPH_DEFAULTS, "items", *LimitOptions._fields, *Goal._fields}
    if (
        others := sorted(graph.keys() - allowed)
        + ["largest_component"] * graph["largest_component"]
    ):
        raise InputError(f"an objective of your own reads nothing, so it takes no {others[0]}")
    Request.of({name: value for name, value in graph.items() if name != "objective"})
    return cast(GraphEntry, graph)


def _costs(given: Yaml, config: Config) -> Yaml:
    checked(CostOptions, given)
    if ("path" in given) + ("scenarios" in given) + bool(formulas_of(given)) != 1:
        raise InputError(
            "give either a path, for a table of costs, or scenarios, or formulas for its columns"
        )
    if "scenarios" in given and given.keys() & {"distribution", "correlation"}:
        raise InputError("scenarios show their own law: give no distribution or correlation")
    simulator_file(given.get("scenarios"))
    return given


def _study(given: Yaml, config: Config) -> StudyEntry:
    main = STUDY_DEFAULTS | given
    figures = {"seed": 1} | main.pop("figures", {})
    variants: list[Yaml] = [{}, *main.pop("more_grids", [])]
    grids = [_grid(copy.deepcopy(main | changes), config) for changes in variants]
    if "budget" in figures:
        figures["budget"] = str(figures["budget"]).strip()
    study = StudyEntry(grids=grids, figures=figures)
    if sum(grid["runs"] for grid in cells_of(study, config).values()) > MAX_RUNS:
        raise InputError(f"it has more than {MAX_RUNS:,} runs; split it")
    return study


def _grid(grid: Yaml, config: Config) -> Grid:
    for graph in grid["graphs"]:
        require_known("graph", graph, config["graphs"])
    _check_goals(grid, config)
    grid = {"weights": [], "budgets": [], "chance": [{}]} | grid
    objectives = {config["graphs"][graph]["objective"] for graph in grid["graphs"]}
    for weights in grid["weights"]:
        if weights == IOH and IOH not in config["weights"]:
            if not all(IOH in config["graphs"][graph] for graph in grid["graphs"]):
                raise InputError("the weights ioh go with graphs that are problems of ioh")
        elif not re.search(r"[./]", weights):  # or else it is the path of a cost table
            require_known("weights", weights, [*PAPER_WEIGHTS, *config["weights"]])
        for objective in sorted(objectives) if weights in PAPER_WEIGHTS else ():
            if refusal := WEIGHT_MODEL_REGISTRY[weights].refusal(objective):
                raise InputError(refusal)
        entry = config["weights"].get(weights, {})
        if need_degrees(formulas_of(entry)) and not all(map(reads_a_graph, objectives)):
            raise InputError(f"the weights {weights!r} use degree, which only a graph has")
        are_rows = "scenarios" in entry and not simulator_file(entry["scenarios"])
        if are_rows and grid.get("fresh_samples") and entry.get("certify") is not False:
            raise InputError(f"with the weights {weights!r}, {NO_FRESH_ROWS}")
        usual = entry.get("certify", True)
        if are_rows and any(method.get("certify", usual) != usual for method in grid["methods"]):
            raise InputError(
                f"certify says whether the rows of {weights!r} are the whole law, so give it there"
            )
    grid["budgets"] = [str(budget).strip().lstrip("+") for budget in grid["budgets"]]
    for budget in grid["budgets"]:
        canonical_budget(budget)
    for chance in grid["chance"]:
        chance["alpha"] = checked_alpha(chance["alpha"]) if "alpha" in chance else 0.0
        if isinstance(chance.get("samples"), int):
            chance["samples"] = [chance["samples"]]
    grid["methods"] = list(map(_method, grid["methods"]))
    return cast(Grid, grid)


def _check_goals(grid: Yaml, config: Config) -> None:
    if "targets" in grid:
        grid["targets"] = [str(target).strip() for target in grid["targets"]]
    for target in grid.get("targets", ()):
        wish_of(target)
    if "budgets" in grid and "weights" not in grid:
        raise InputError("budgets need weights")
    has_goals = bool(grid.keys() & {"budgets", "targets"})
    for name in grid["graphs"]:
        given = config["graphs"][name].keys()
        if has_goals and "target" in given:
            raise InputError(f"the graph {name} has its own target, so give no budgets or targets")
        is_limited = given & {"max_items", "limits"} and "weights" not in grid
        has_own = "target" in given or ("budget" in given and "weights" in grid)
        if not (has_goals or has_own or is_limited):
            raise InputError(
                "give budgets and weights, or neither and max_items for each graph; or else targets"
            )


def _method(given: Yaml) -> Method:
    """Without the options that it gives their defaults."""
    algorithm, name = given["algorithm"], given.get("name")
    try:
        options = changed(search := checked(Search, given))
        _check_params(search)
    except InputError as error:
        raise InputError(f"in the method {name or algorithm}, {error}") from None
    if is_plugin(given["evaluator"]):
        file_and_name(given["evaluator"], "an evaluator")
    if is_plugin(algorithm):
        file_and_name(algorithm)
    if name and name.casefold() in ALGORITHM_REGISTRY.keys() - {algorithm}:
        raise InputError(f"{name!r} is a built-in algorithm; give {algorithm} another name")
    if OPENING in (name or algorithm):
        raise InputError(f"a method's name may not hold {OPENING!r}, as {name or algorithm} does")
    return cast(Method, {"algorithm": algorithm, **options, **({"name": name} if name else {})})


def _check_params(search: Search) -> None:
    """Each list is swept, and `iterations` is the length of the run."""
    params = dict(search.params or {})
    for name in (name for name, values in params.items() if values == []):
        raise InputError(f"the parameter {name} has no values. For an empty list, write [[]]")
    lengths = params.pop("iterations", [])
    for length in lengths if isinstance(lengths, list) else [lengths]:
        if type(length) is not int or not 0 < length <= MAX_ITERATIONS:
            raise InputError(f"iterations must be a whole number from 1 to 1e12, not {length!r}")
    search._replace(params=params).check_params()


def _plain(node: Yaml, key: str = "", parent: str = "") -> Yaml:
    """YAML 1.1 reads 1e-3 and 1.5e6 as text, and names such as 12 or 2024-01-01 as no text."""
    are_params = key == "params" and parent == "methods"
    if isinstance(node, Mapping) and (are_params or key == _PARAMETER):
        for name in (name for name in node if not isinstance(name, str)):
            raise InputError(
                f"config, params: YAML reads a key as {name!r}, and a study's keys must be text. "
                "Put it in quotes, or give a list of pairs"
            )
    if are_params and isinstance(node, Mapping):
        keys = {name: name if name == "iterations" else _PARAMETER for name in node}
        return {str(name): _plain(value, keys[name]) for name, value in node.items()}
    if isinstance(node, Mapping):
        return {
            str(name): _plain(own, key if key == _PARAMETER else name, key)
            for name, own in node.items()
        }
    if key == _PARAMETER and isinstance(node, str) and (number := _NUMBER.fullmatch(node)):
        return float(node) if number[2] else node
    if isinstance(node, list | tuple):
        return [_plain(value, key) for value in node]
    if not isinstance(node, str | int | float | None):
        node = str(node)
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
