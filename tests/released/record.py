"""What a release promises, as data. `python record.py` writes promises.json and result.pickle.

Run it with the released package on the path, never with the working tree's.
"""

import inspect
import itertools
import json
import pickle
from functools import reduce
from importlib import import_module
from pathlib import Path

import numpy as np

from chance_pareto import solve

HERE = Path(__file__).parent

# Each module that the release's README or docs name, and what a program would take from it.
NAMES = {
    "": "solve Result Result.plot Result.to_dict ChanceParetoError InputError StorageError",
    "api": "solve",
    "bounds": "upper_bound Dual.profits",
    "certification": "certified_prefix search_rows split",
    "cli": "main",
    "download": "fetch find_local verified_graph",
    "errors": "ChanceParetoError InputError StorageError",
    "fixed_point": "on_grid",
    "greedy": "greedy fill",
    "hybrid": "",
    "loading": "load_function load_weights",
    "model": "SetFunction SetFunction.load SetFunction.save Weights Weights.load Weights.save "
    "Samples Samples.load Samples.save",
    "objectives": "graph_coverage set_coverage facility_location python_function",
    "readers": "read_graph read_sets read_similarity read_values read_costs read_scenarios "
    "Graph Incidence CostTable Observations",
    "readers.limits": "",
    "records": "read_record write_record",
    "relaxation": "relax",
    "result": "Result",
    "risk": "Risk true_risk",
    "samples": "draw_samples",
    "search": "search make_objective make_evaluator",
    "settings": "Settings resolve",
    "solver": "answer describe",
    "storage": "load save digest",
    "tracing": "load_trace save_trace",
    "weight_models": "paper_model independent observed",
}
CHOICES = {
    "": "ALGORITHMS EVALUATORS",
    "model": "OBJECTIVES PAPER_WEIGHTS",
    "kernel.selection": "SELECTIONS",
    "kernel.surrogates": "SURROGATES",
}


def find(module, name):
    found = import_module(f"chance_pareto.{module}".rstrip("."))
    return reduce(getattr, name.split("."), found)


def parameters(function):
    """The name, kind and default of each. A required one has the default None."""
    if isinstance(function, type) and issubclass(function, Exception):
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def problems():
    """From raw bits, which no release of NumPy or networkx changes."""
    bits = np.random.PCG64(7).random_raw((60, 60))
    matrix = (bits % 9) * (bits % 101 < 8)
    sets = {item: np.flatnonzero(row).tolist() for item, row in enumerate(matrix)}
    costs = {"mean": 40.0 + bits[0] % 40, "std": 1.0 + bits[1] % 20}
    graph = import_module("scipy.sparse").csr_array(matrix)
    return {
        "iid": {"problem": graph, "weights": "iid"},
        "degree": {"problem": graph, "weights": "degree"},
        "sets": {"problem": sets, "objective": "set-coverage", "weights": costs},
        "facility": {"problem": matrix, "objective": "facility-location", "weights": "iid"},
    }


def seeded_run(name):
    problem, algorithm, evaluator, seed = name.split()
    options = {"algorithm": algorithm, "evaluator": evaluator, "seed": int(seed)}
    result = solve(**problems()[problem], **options, budget="9*n", alpha=0.1, iterations=1500)
    return [result.selection, result.value, result.population, round(result.weight, 6)]


def write_promises(folder, promises):
    """As JSON with a line for each entry."""
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        for title, entries in promises.items()
    )
    (folder / "promises.json").write_text("{\n" + "\n},\n".join(sections) + "\n}\n}\n")


def main():
    runs = itertools.product(
        problems(), ["gsemo", "sw-gsemo", "asw-gsemo"], ["sampling", "chebyshev", "chernoff"], "12"
    )
    result = solve(
        **problems()["iid"], budget=200, alpha=0.1, algorithm="gsemo", iterations=200, seed=3
    )
    promises = {
        "signatures": {
            f"{module}:{name}": parameters(find(module, name))
            for module, names in NAMES.items()
            for name in names.split()
        },
        "choices": {
            f"{module}:{name}": list(find(module, name))
            for module, names in CHOICES.items()
            for name in names.split()
        },
        "results": {"pickled": result.to_dict()},
        "runs": {name: seeded_run(name) for name in map(" ".join, runs)},
    }
    write_promises(HERE, promises)
    (HERE / "result.pickle").write_bytes(pickle.dumps(result))


if __name__ == "__main__":
    main()
