"""What release c40e9eb promises, as data. `python record.py` writes the other files here.

Run it with the released package on the path, never with the working tree's.
"""

import contextlib
import io
import itertools
import pickle
import re
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import yaml
from scipy import sparse

from chance_pareto import ALGORITHMS, EVALUATORS, solve
from chance_pareto.cli import main as command
from chance_pareto.pipeline.launch import SNAKEFILE

HERE = Path(__file__).parent
N = 40

WITH_ALL = ["", "api", "model", "proof", "readers", "risk", "search"]
IN_THE_DOCS = {
    "": "BlackBox.evaluate Result.map Result.plot Result.to_dict",
    "model": "SetFunction.load Weights.load Samples.load",
    "model.coverage": "set_coverage",
    "model.fixed_point": "on_grid",
    "model.objectives": "Objective OBJECTIVE_REGISTRY",
    "model.parts": "SetFunction",
    "model.structures": "Incidence",
    "pipeline.launch": "SNAKEFILE",
    "search.trace_table": "load_trace",
    "store.hashes": "digest",
    "store.records": "read_record",
}
PLUGINS = ["Swap", "Thrifty", "Wide", "Sliding", "Adaptive"]


def flags():
    with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.suppress(SystemExit):
        command(["solve", "--help"])
    return sorted(set(re.findall(r"--[a-z][a-z-]*[a-z]", shown.getvalue().partition("\n\n")[0])))


def config_keys(completed=dict):
    """Each key of the schema, after that of the object which holds it."""

    def within(part, owner):
        if isinstance(part, list):
            for member in part:
                yield from within(member, owner)
        elif isinstance(part, dict):
            for name, member in part.items():
                if name in ("properties", "$defs", "definitions"):
                    for key, inner in member.items():
                        yield from [f"{owner}.{key}"] * (name == "properties")
                        yield from within(inner, key)
                else:
                    yield from within(member, owner)

    schema = Path(SNAKEFILE).parent / "workflow/schemas/config.schema.yaml"
    return sorted(set(within(completed(yaml.safe_load(schema.read_text())), "")))


def problems():
    """From raw bits, which no release of NumPy changes."""
    bits = np.random.PCG64(11).random_raw((N + 210, N))
    matrix = (bits[:N] % 9) * (bits[:N] % 101 < 10)
    graph, points = sparse.csr_array(matrix), (bits[N : N + 2] % 1000).T / 10
    means, values = (300 + bits[N + 2] % 900) / 100, (1 + bits[N + 3] % 500) / 10
    spreads = means * (1 + bits[N + 4] % 8) / 16
    objectives = {
        "graph": {"problem": graph},
        "locked": {"problem": graph, "max_items": 5, "include": [3], "exclude": [0, 7]},
        "sets": {
            "problem": (matrix > 0) * 1,
            "objective": "set-coverage",
            "layout": "matrix",
            "values": values,
        },
        "radius": {"problem": points, "kind": "points", "radius": 15, "metric": "cityblock"},
        "median": {
            "problem": points,
            "objective": "facility-location",
            "kind": "points",
            "metric": "cityblock",
        },
        "influence": {"problem": graph, "objective": "influence", "cascades": 500},
        "function": {
            "problem": lambda chosen: int(matrix[list(chosen)].max(axis=0, initial=0).sum()),
            "items": range(N),
        },
    }
    costs = {
        "fixed": {"weights": {"cost": means}},
        "normal": {"weights": {"mean": means, "std": spreads}, "alpha": 0.05},
        "uniform": {"weights": {"mean": means, "dispersion": np.full(N, 2.5)}, "alpha": 0.05},
        "unequal": {"weights": {"mean": means, "dispersion": spreads}, "alpha": 0.05},
        "observed": {"scenarios": means * (70 + bits[N + 10 :] % 60) / 100, "alpha": 0.2},
    }
    return objectives, costs


def own_search(run):
    while True:
        run.evaluate(run.random.random(run.n) < 0.1)


def run_names():
    """Objective, costs, algorithm and evaluator. A dash is the default."""
    objectives, costs = problems()
    yield from itertools.product(objectives, ["normal"], ALGORITHMS, "-")
    yield from itertools.product(["sets"], costs, [*ALGORITHMS, "own"], "-")
    yield from itertools.product(["graph"], ["uniform"], ["asw-gsemo", "hybrid"], EVALUATORS)
    yield from itertools.product(["graph"], ["uniform"], PLUGINS, "-")


def result_of(name):
    objective, costs, algorithm, evaluator = name.split()
    own = {"own": own_search} | {name: f"{HERE / 'plugins.pyx'}:{name}" for name in PLUGINS}
    return solve(
        **problems()[0][objective],
        **problems()[1][costs],
        budget=45,
        algorithm=own.get(algorithm, algorithm),
        evaluator=None if evaluator == "-" else evaluator,
        iterations=600,
        seed=5,
    )


def seeded_run(name):
    result = result_of(name)
    figures = result.value, result.weight, result.risk, result.upper_bound
    return [
        result.selection,
        result.population,
        result.optimal,
        *figures,
        result.total_distance or 0,
    ]


def offered_names():
    for module in WITH_ALL:
        for name in import_module(f"chance_pareto.{module}".rstrip(".")).__all__:
            yield module, name
    for module, names in IN_THE_DOCS.items():
        yield from itertools.product([module], names.split())


def store_objectives():
    """As a study stores them."""
    load_function = import_module("chance_pareto.readers.loading").load_function
    reading = import_module("chance_pareto.model.reading").Reading(kind="distances")
    trips = np.array([[0.1, 5, 2.5], [4, 0.2, 3], [1, 1.5, 1.25]])
    median, _ = load_function(trips, "facility-location", values=[1, 2, 3], reading=reading)
    median._replace(max_items=2, exclude=[1]).save(HERE / "median.bin")
    network, _ = load_function(sparse.eye_array(4, k=1), "influence")
    with_cascades = import_module("chance_pareto.model.influence").with_cascades
    with_cascades(network, 0.5, 50).save(HERE / "cascades.bin")


def main():
    sys.path.append(str(HERE.parents[1]))
    first = import_module("released.record")
    offered = {f"{module}:{name}": first.find(module, name) for module, name in offered_names()}
    pickled = result_of("median normal greedy -")
    promises = {
        "signatures": {
            name: first.parameters(found) if callable(found) else []
            for name, found in offered.items()
        },
        "choices": {name: found for name, found in offered.items() if isinstance(found, tuple)},
        "words": {"flags": flags(), "config keys": config_keys()},
        "results": {"pickled": pickled.to_dict(), "ranking": pickled.ranking.to_dict("list")},
        "runs": {name: seeded_run(name) for name in map(" ".join, run_names())},
    }
    first.write_promises(HERE, promises)
    (HERE / "result.pickle").write_bytes(pickle.dumps(pickled))
    store_objectives()


if __name__ == "__main__":
    main()
