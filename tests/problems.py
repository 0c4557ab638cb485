"""Small problems, and their objectives written from the definitions."""

import itertools
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from chance_pareto.readers.loading import load_function

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared/data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the benchmark graphs are not here")


def collaboration_graph(n, seed=1):
    return nx.powerlaw_cluster_graph(n, 2, 0.7, seed=seed)


def covered_by(graph):
    return lambda items: len(set(items).union(*(graph[item] for item in items)))


def random_problem(objective, n, seed):
    """Arguments for `solve`, and f. Values are dyadic, so that plain sums are exact too."""
    random = np.random.default_rng(seed)
    if objective == "graph-coverage":
        graph = nx.gnm_random_graph(n, int(0.7 * n), seed=seed)
        return {"problem": graph}, covered_by(graph)
    matrix = random.integers(1, 9, (n, 3 * n)) / 4 * (random.random((n, 3 * n)) < 0.25)
    matrix[0, 0] = 1

    def facility(items):
        return matrix[list(items)].max(axis=0, initial=0).sum()

    if objective == "facility-location":
        return {"problem": matrix, "objective": objective}, facility
    if objective == "python":
        return {"problem": facility, "items": range(n)}, facility
    values = random.integers(0, 40, 3 * n) / 8
    arguments = {"problem": (matrix > 0) * 1, "objective": objective, "values": values}
    return arguments, lambda items: values[matrix[list(items)].any(axis=0)].sum()


def set_function(problem, objective="graph-coverage", **options):
    return load_function(problem, objective, **options)[0]


def subsets(n):
    return (s for size in range(n + 1) for s in itertools.combinations(range(n), size))
